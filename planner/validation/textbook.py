"""Published sizes for one test, two arms and paired proportions, each from the manual or vignette that is named."""

from collections.abc import Iterator
from typing import Any

from planner import api
from planner.design.document import parse_design, vary
from planner.design.schema import Design
from planner.solver.formula.allocation import set_up
from planner.solver.formula.size import unrounded_size
from planner.validation.findings import Finding

_CASES: dict[str, Any] = {"design": "case-control"}


def _design(study: dict[str, Any], tests: list[dict[str, float]], goal: dict[str, float], **hypothesis: Any) -> Design:
    hypothesis.setdefault("endpoints", ["sensitivity"])
    dependence = hypothesis.pop("dependence", None)
    return parse_design(
        {"study": study, "tests": tests, "dependence": dependence, "hypothesis": hypothesis, "goal": goal}
    )


def _cohort(prevalence: float) -> dict[str, Any]:
    return {"design": "cohort", "prevalence": prevalence}


def precision() -> Iterator[Finding]:
    design = _design(_cohort(0.1), [{"sensitivity": 0.8}], {"half_width": 0.07}, statistic="wald")
    yield Finding("Wald interval (Hajian-Tilaki, in epiR's manual): size", "1255", api.closed_form(design).n)
    design = _design(_CASES, [{"sensitivity": 0.95}], {"half_width": 0.05}, statistic="exact")
    yield Finding("exact interval (Bujang, from PASS): cases", "94", api.closed_form(design).cases)
    rounded = api.plan(vary(design, {"study": _cohort(0.1)})).fixed_group
    yield Finding("the same at a prevalence of 0.1, cases rounded first", "940", rounded.n if rounded else None)


def targets() -> Iterator[Finding]:
    design = _design(_CASES, [{"sensitivity": 0.9}], {"power": 0.8}, target=0.85, alpha=0.025, statistic="restricted")
    yield Finding("score test (mcradds's vignette): cases", "363", api.closed_form(design).cases)

    plan = api.plan(_design(_CASES, [{"sensitivity": 0.95}], {"power": 0.95}, target=0.85, alpha=0.05))
    first = plan.first_reached
    source = "exact test (Chu & Cole, in MKpower's manual)"
    yield Finding(f"{source}: cases that first reach the power", "93", first.cases if first else None)
    yield Finding("the power there", "0.957", first.power if first else None)
    yield Finding("cases from which it holds", "102", plan.recommended.cases)
    yield Finding("the power with those", "0.968", plan.recommended.power)

    design = _design(_cohort(0.2), [{"sensitivity": 0.824}], {"power": 0.9}, target=0.7, alpha=0.05)
    fixed = api.plan(design).fixed_group
    source = "exact test in a cohort (adaptDiag's vignette)"
    yield Finding(f"{source}: cases that first reach the power", "104", fixed.count if fixed else None)
    yield Finding("subjects for those cases", "520", fixed.n if fixed else None)
    yield Finding("their power, with the cases random", "0.887", fixed.power if fixed else None)
    yield Finding(
        "cases from which it holds, if fixed", "112", api.plan(vary(design, {"study": _CASES})).recommended.cases
    )

    goals = {"sensitivity": 0.7, "specificity": 0.65}
    test = {"sensitivity": 0.85, "specificity": 0.85}
    design = _design(
        _cohort(0.5), [test], {"power": 0.8}, endpoints=list(goals), target=goals, alpha=0.025, statistic="restricted"
    )
    yield Finding("co-primary score tests (DxPower's README): size", "134", api.closed_form(design).n)

    study = _CASES | {"prevalence": 1 / 16, "controls_per_case": (1 - 0.6747) / 0.6747}
    test = {"sensitivity": 0.8, "specificity": 0.95}
    design = _design(study, [test], {"power": 0.8}, endpoints=["npv"], target=0.98, scale="logit", statistic="wald")
    # The share of cases is given to four digits, and half a unit of the last moves the size by 0.018.
    size = unrounded_size(set_up(design))
    yield Finding("NPV from cases and controls (Steinberg, Fine & Chappell): size", "268.64", size, slack=0.018)


def comparisons() -> Iterator[Finding]:
    design = _design(
        {"design": "unpaired", "prevalence": 0.5}, [{"sensitivity": 0.75}, {"sensitivity": 0.5}], {"power": 0.9}
    )
    yield Finding("two arms (R's power.prop.test): cases in each", "76.7", unrounded_size(set_up(design)) / 4)

    dependence: dict[str, Any] = {"scale": "discordance", "diseased": 0.3}
    design = _design(_CASES, [{"sensitivity": 0.8}, {"sensitivity": 0.7}], {"power": 0.8}, dependence=dependence)
    yield Finding("McNemar's test (Connor, in MedCalc's manual): cases", "234", api.closed_form(design).cases)

    tests = [{"sensitivity": 0.9, "specificity": 0.8}, {"sensitivity": 0.81, "specificity": 0.66}]
    dependence = {"scale": "discordance", "diseased": 0.09, "non_diseased": 0.14}
    both = {"endpoints": list(tests[0]), "rule": "all", "sides": 1, "alpha": 0.025, "dependence": dependence}
    found = api.simulate(_design(_cohort(0.47), tests, {"power": 0.8}, **both), 133)
    yield Finding(
        "paired and co-primary (DxPower's manual): power of its 133",
        "0.81",
        found.power,
        slack=4 * (found.power_se or 0),
    )


SOURCES = {
    "The precision of one test": precision,
    "One test against a target": targets,
    "Two proportions, in arms or paired": comparisons,
}
