"""What must hold for any design and any file. Warnings are errors here, NumPy's included."""

import json
import random
import re

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import planner
from planner.design.document import to_document
from planner.design.file import dumps, loads
from planner.report.blocks import Grid
from planner.report.documents.content import report_of
from tests.data.test_packages import sample, spoiled
from tests.data.workbooks import WRITERS
from tests.helpers import ALZHEIMER, AWKWARD, document, subjects
from tests.random_designs import (
    documents,
    extreme_clustered_documents,
    new_documents,
    staged_documents,
    whole_documents,
    without_the_needless,
)

one_of = st.sampled_from
QUICK_CLUSTERED_SEEDS = (0, 2, 5, 8, 12, 16, 21, 22, 23, 25, 32, 34, 36, 40, 42, 45, 47, 49)
NAMES = st.text(st.characters(exclude_categories=("Cs", "Cc", "Cn")) | one_of("\n\t\"'\\[],#="), max_size=12)


@pytest.mark.usefixtures("rough")
@pytest.mark.parametrize("kind", [documents, new_documents])
@pytest.mark.parametrize("seed", range(25))
def test_any_design_is_planned_or_refused_with_a_reason(kind, seed):
    """By seed, since Hypothesis would spend its examples on near copies of each other."""
    rng = random.Random(seed)
    stated = kind(rng, rng.sample(["", *AWKWARD], 4))
    try:
        plan = planner.plan(planner.parse_design(stated))
    except planner.DesignError as error:
        assert all(problem.field and len(problem.message) > 20 for problem in error.problems)
        assert not re.search(r"\b(nan|inf)\b", str(error))
        return
    json.dumps(plan.to_dict(), allow_nan=False)
    assert 0 <= plan.recommended.power <= 1 if plan.setup.hypothesis.testable else plan.recommended.power is None
    assert plan.recommended.enrol >= plan.recommended.n >= 4
    if set(stated["goal"]) == {"power"}:
        assert plan.recommended.power >= stated["goal"]["power"]
    if not re.search("nan|inf|None", report_of(plan).users_text):
        texts = [
            getattr(block, "text", "") + str(block.rows if isinstance(block, Grid) else "")
            for block in report_of(plan).blocks
        ]
        assert not re.search(r"\b(nan|inf|None(?! of th))\b", " ".join(texts))


@pytest.mark.usefixtures("rough")
@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        *((staged_documents, seed) for seed in range(20, 44)),
        *(
            (extreme_clustered_documents, seed)
            for seed in (0, 2, 5, 8, 12, 16, 21, 22, 23, 25, 32, 34, 36, 40, 42, 45, 47, 49)
        ),
    ],
)
def test_any_design_with_a_range_stages_or_clusters_is_answered_or_refused_with_a_reason(kind, seed):
    rng = random.Random(seed)
    stated = kind(rng, "abcd")
    for answer in (
        planner.closed_form,
        lambda design: planner.simulate(design, rng.choice([4, 9, 1000])),
        planner.plan,
    ):
        try:
            found = answer(planner.parse_design(stated))
        except planner.DesignError as error:
            assert all(problem.field and len(problem.message) > 20 for problem in error.problems)
            assert not re.search(r"\b(nan|inf)\b", str(error))
        else:
            assert json.dumps(found.to_dict(), allow_nan=False)


def test_a_value_that_may_be_left_out_cannot_change_the_size():
    def size(stated):
        try:
            formula = planner.closed_form(planner.parse_design(stated))
        except planner.DesignError:
            return None
        return formula.n, formula.power or 0, formula.half_width or 0

    compared = 0
    for seed in [*range(60), 420, 1950, 3179, 3259]:
        whole = whole_documents(random.Random(seed), "abcd")
        if (fewer := without_the_needless(whole)) != whole and (expected := size(fewer)):
            assert size(whole) == pytest.approx(expected, rel=1e-4), fewer
            compared += 1
    assert compared >= 8


@given(one_of([documents, new_documents]), st.randoms(), st.lists(NAMES, min_size=4, max_size=4))
def test_save_then_open_gives_the_same_design(kind, rng, names):
    stated = kind(rng, names)
    try:
        design = planner.parse_design(stated)
    except planner.DesignError:
        assert kind is new_documents, "only these have keys that may not go together"
        reject()
    assert planner.parse_design(loads(dumps(to_document(design)).encode())) == design


@st.composite
def damaged(draw, sample):
    content = bytearray(sample)
    pieces = st.binary(max_size=4) | one_of(
        [b'"', b",", b"\n", b"[", b"]", b"=", b".", b"-", b"1e999", b"\xff" * 4, b"{}"]
    )
    for _ in range(draw(st.integers(1, 4))):
        at, piece = draw(st.integers(0, len(content))), draw(pieces)
        content[at : at + draw(one_of([len(piece), len(piece), 0, 9]))] = piece
    return bytes(content)


TABLE = [["a", "b", "disease"], *subjects(*ALZHEIMER)[::25]]
SAMPLES = {"csv": "\n".join(map(",".join, TABLE)).encode()} | {
    kind: write({"S": TABLE}) for kind, write in WRITERS.items()
}


@settings(max_examples=300)
@given(st.binary() | damaged(dumps(document()).encode()))
def test_any_bytes_give_a_design_or_a_clear_error(content):
    try:
        assert planner.closed_form(planner.parse_design(loads(content))).n >= 4
    except planner.InputError as error:
        assert 10 < len(str(error)) < 5000


@pytest.mark.parametrize("kind", SAMPLES)
@settings(max_examples=80)
@given(data=st.data())
def test_any_bytes_give_an_analysis_or_a_clear_error(kind, data, tmp_path, remembered):
    (tmp_path / "data").write_bytes(
        data.draw(damaged(SAMPLES[kind]) | st.binary() if kind == "csv" else damaged(SAMPLES[kind]))
    )
    try:
        assert json.dumps(planner.analyze(tmp_path / "data").to_dict(), allow_nan=False)
    except planner.InputError as error:
        assert 10 < len(str(error)) < 5000


@pytest.mark.parametrize("kind", ["sav", "dta", "sas7bdat", "xpt", "rds", "rda"])
@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_of_a_package_give_an_analysis_or_a_clear_error(kind, seed, tmp_path, remembered):
    """Few, since each starts a process."""
    path = tmp_path / "data"
    path.write_bytes(spoiled(sample(kind, tmp_path), random.Random(f"{kind} {seed}")))
    try:
        assert json.dumps(planner.analyze(path).to_dict(), allow_nan=False)
    except planner.InputError as error:
        assert 10 < len(str(error)) < 5000


def test_an_xls_file_whose_sectors_form_a_loop(tmp_path, capfd):
    content = bytearray(SAMPLES["xls"])
    table = 512 * (1 + int.from_bytes(content[76:80], "little"))
    content[table + 4 : table + 8] = bytes(4)
    (tmp_path / "loop.xls").write_bytes(content)
    with pytest.raises(planner.InputError, match="damaged"):
        planner.analyze(tmp_path / "loop.xls")
    assert capfd.readouterr().err == ""
