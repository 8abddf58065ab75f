"""What must hold for any design and any file. Warnings are errors here, NumPy's included."""

import contextlib
import json
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.design.document import to_document, with_values
from planner.design.endpoints import ENDPOINTS as MEASURES
from planner.design.file import dumps, loads
from planner.model.accuracy import Accuracy
from planner.report.blocks import Grid
from planner.report.documents.content import report_of
from tests.data.test_packages import sample, spoiled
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


@st.composite
def new_documents(draw):
    """One test, separate arms and screening, with values left out and keys that may not go together."""
    count = draw(one_of([1, 1, 2, 2, 3]))
    kind = draw(one_of(["paired", "two-phase", *(["case-control"] if count == 1 else ["unpaired"] * 2)]))
    endpoints = draw(st.lists(one_of(list(MEASURES)), min_size=1, max_size=2, unique=True))
    form = draw(one_of([("sensitivity", "specificity"), ("detection_rate", "recall_rate")]))
    prevalence = draw(one_of([0.3, 0.001, 0.9, 0.05]))
    tests = [Accuracy(draw(one_of([0.8, 0.9, 0.7, 0.999])), draw(one_of([0.9, 0.8, 0.99]))) for _ in range(count)]
    tests[0] = Accuracy(1 - (1 - tests[-1].sensitivity) / 2, 1 - (1 - tests[-1].specificity) / 2)
    study = {"design": kind, "prevalence": prevalence, "loss": draw(maybe(0.1))}
    rates = [1] * (count - 1) * (kind != "unpaired") + [draw(one_of([1, 1, 0.5])), draw(one_of([0, 0.2, 1]))]
    if kind == "two-phase" or (kind == "unpaired" and draw(st.booleans())):
        study["verification"] = draw(one_of([rates, rates, "optimal"]))
    study["arm_ratio"] = draw(maybe(2, 0.3)) if kind == "unpaired" else None
    study["controls_per_case"] = draw(maybe(3, 0.2, "optimal")) if kind == "case-control" else None
    study["agreement"] = draw(maybe(True)) if set(endpoints) <= {"sensitivity", "specificity"} else None
    worse = Accuracy(2 * tests[0].sensitivity - 1, 2 * tests[0].specificity - 1)
    hypothesis = {"endpoints": endpoints, "rule": draw(one_of(["all", "any"])), "imputations": 2}
    hypothesis["statistic"] = draw(maybe(None, None, "restricted", "wald", "adjusted"))
    hypothesis["missing"] = draw(maybe(None, None, "mi")) if "verification" in study else None
    hypothesis["scale"] = draw(maybe(None, "log_ratio", *["logit"] * (count == 1)))
    if count == 1:
        hypothesis["target"] = draw(maybe(*[{e: worse.value(e, prevalence) for e in endpoints}] * 3))
    elif draw(st.booleans()):
        margins = {e: 1 - 0.001 * MEASURES[e].better for e in endpoints}
        hypothesis |= {"sides": 1, "scale": "log_ratio", "margin": margins}
    goals = [{"power": 0.8}] * 3 + [{"n": 500}, {"n": 3000, "power": 0.8}, {"half_width": 0.05, "chance": 0.8}]
    paired = count > 1 and kind != "unpaired"
    stated = {
        "format": draw(maybe(None, 1)),
        "study": study,
        "tests": [{key: test.value(key, prevalence) for key in form} for test in tests],
        "dependence": {"scale": "fraction_of_max", "diseased": 0.5, "non_diseased": 0.2} if paired else None,
        "hypothesis": hypothesis,
        "goal": draw(one_of(goals)),
        "simulation": {
            "replicates": 200,
            "compare_methods": draw(maybe(None, None, None, True)) if count == 1 else None,
        },
        "costs": draw(maybe(None, {"verification": 30})),
        "uncertainty": draw(maybe({"evidence": 100}, {"dependence": [0, 0.8]} if paired else {"tornado": True})),
    }
    # Whatever the design can do without is left out.
    omissible = [["study.prevalence"], *([f"tests.{i + 1}.{key}" for i in range(count)] for key in form)]
    for keys in omissible + [["dependence.diseased"], ["dependence.non_diseased"]] * paired:
        with contextlib.suppress(planner.DesignError):
            planner.parse_design(fewer := with_values(stated, dict.fromkeys(keys)))
            stated = fewer
    return stated


@pytest.mark.parametrize("kind", [documents, new_documents])
@settings(max_examples=40)
@given(data=st.data())
def test_any_design_is_planned_or_refused_with_a_reason(kind, data):
    stated = data.draw(kind())
    try:
        plan = planner.plan(planner.parse_design(stated))
    except planner.DesignError as error:
        assert all(problem.field and len(problem.message) > 20 for problem in error.problems)
        assert not re.search(r"\b(nan|inf)\b", str(error))
        return
    json.dumps(plan.to_dict(), allow_nan=False)
    assert 0 <= plan.recommended.power <= 1 if plan.hypothesis.testable else plan.recommended.power is None
    assert plan.recommended.enrol >= plan.recommended.n >= 4
    if set(stated["goal"]) == {"power"}:
        assert plan.recommended.power >= stated["goal"]["power"]
    if not re.search("nan|inf|None", report_of(plan).users_text):
        texts = [
            getattr(block, "text", "") + str(block.rows if isinstance(block, Grid) else "")
            for block in report_of(plan).blocks
        ]
        assert not re.search(r"\b(nan|inf|None)\b", " ".join(texts))


@given(documents() | new_documents().filter(lambda stated: stated["hypothesis"].get("target") or stated["tests"][1:]))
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


@pytest.mark.parametrize("kind", ["sav", "dta", "sas7bdat", "xpt", "rds", "rda"])
@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_of_a_package_give_an_analysis_or_a_clear_error(kind, seed, tmp_path):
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
