"""What must hold for any design and any file. Warnings are errors here, NumPy's included."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.design.document import to_document
from planner.design.file import dumps, loads
from planner.report.documents.content import report_of
from tests.data.workbooks import WRITERS
from tests.helpers import ALZHEIMER, document, subjects

one_of = st.sampled_from
ENDPOINTS = [
    ["ppv"],
    ["npv"],
    ["ppv", "npv"],
    ["sensitivity"],
    ["sensitivity", "specificity"],
    ["lr_positive"],
    ["lr_negative"],
    ["lr_positive", "lr_negative"],
]
NAMES = st.text(st.characters(exclude_categories=("Cs", "Cc", "Cn")) | one_of("\n\t\"'\\[],#="), max_size=12)


def maybe(*options):
    return one_of([None, *options])


@st.composite
def documents(draw):
    """Mostly valid designs, crowded at the edges of what is allowed."""
    count, kind = draw(one_of([2, 2, 2, 3])), draw(one_of(["paired", "case-control", "two-phase"]))
    accuracy, dependence = (
        one_of([0.8, 0.9, 0.7, 0.95, 0.6, 0.999, 0.999999]),
        one_of([0.3, 0, 1, 0.9] + [-1] * (count == 2)),
    )
    endpoints, sides = draw(one_of(ENDPOINTS)), draw(one_of([2, 1]))
    margins = {e: {"lr_positive": 0.9, "lr_negative": 1.1}.get(e, -0.0005) for e in endpoints}
    study = {"design": kind, "prevalence": draw(one_of([0.3, 0.001, 0.99, 0.05])), "loss": draw(maybe(0.1, 0.99))}
    if kind == "case-control":
        study["controls_per_case"] = draw(maybe(3, 0.01, 1000, "optimal"))
    elif kind == "two-phase":
        study["verification"] = draw(
            st.lists(one_of([1, 0.5, 0.001]), min_size=count + 1, max_size=count + 1) | st.just("optimal")
        )
    return {
        "format": draw(maybe(None, 1)),
        "title": draw(NAMES),
        "study": study,
        "tests": [
            {"name": draw(NAMES) + str(i), "sensitivity": draw(accuracy), "specificity": draw(accuracy)}
            for i in range(count)
        ],
        "dependence": {"scale": "fraction_of_max", "diseased": draw(dependence), "non_diseased": draw(dependence)},
        "hypothesis": {
            "endpoints": endpoints,
            "sides": sides,
            "scale": draw(maybe(None, "log_ratio", "ratio", "difference")),
            "statistic": draw(maybe(None, "restricted", "wald", "adjusted", *["pooled", "score"] * (kind == "paired"))),
            "rule": draw(one_of(["any", "all"] + ["global"] * (sides == 2))),
            "margin": draw(maybe(margins)) if sides == 1 else None,
            "missing": draw(maybe(None, None, "mi")) if kind == "two-phase" else None,
            "imputations": 2,
        },
        "goal": draw(
            one_of(
                [
                    {"power": 0.8},
                    {"power": 0.999},
                    {"n": 4},
                    {"n": 10**7},
                    {"n": 300, "power": 0.8},
                    {"half_width": 0.1},
                ]
            )
        ),
        "simulation": {"replicates": draw(one_of([200, 1]))},
        "costs": draw(maybe({"case": 5, "verification": 30}, {"control": 0, "subject": 0})),
        "uncertainty": draw(maybe({"evidence": 1}, {"evidence": 100, "prevalence_sample": 5}, {"dependence": [-1, 1]})),
    }


@settings(max_examples=40)
@given(documents())
def test_any_design_is_planned_or_refused_with_a_reason(stated):
    try:
        plan = planner.plan(planner.parse_design(stated))
    except planner.DesignError as error:
        assert all(problem.field and len(problem.message) > 20 for problem in error.problems)
        assert not re.search(r"\b(nan|inf)\b", str(error))
        return
    json.dumps(plan.to_dict(), allow_nan=False)
    assert 0 <= plan.recommended.power <= 1
    assert plan.recommended.enrol >= plan.recommended.n >= 4
    if set(stated["goal"]) == {"power"}:
        assert plan.recommended.power >= stated["goal"]["power"]
    if not re.search("nan|inf|None", report_of(plan).users_text):
        texts = [getattr(block, "text", "") + str(getattr(block, "rows", "")) for block in report_of(plan).blocks]
        assert not re.search(r"\b(nan|inf|None)\b", " ".join(texts))


@given(documents())
def test_save_then_open_gives_the_same_design(stated):
    design = planner.parse_design(stated)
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
def test_any_bytes_give_an_analysis_or_a_clear_error(kind, data, tmp_path):
    (tmp_path / "data").write_bytes(
        data.draw(damaged(SAMPLES[kind]) | st.binary() if kind == "csv" else damaged(SAMPLES[kind]))
    )
    try:
        assert json.dumps(planner.analyze(tmp_path / "data").to_dict(), allow_nan=False)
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
