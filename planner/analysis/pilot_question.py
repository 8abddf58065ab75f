"""What every design from a pilot shares: its hypothesis, its goal, and the warnings that go with it."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.analysis.pilot_aim import Aim
from planner.analysis.results import Analysis
from planner.common.errors import Caution, DesignError
from planner.common.records import plain
from planner.common.text import sentences
from planner.design.document import Document, vary
from planner.design.endpoints import (
    is_mixed,
)
from planner.design.schema import Design
from planner.sentences import pilot as says
from planner.solver.formula.allocation import set_up
from planner.solver.sizing import closed_form

_POWER = 0.8


@dataclass(frozen=True)
class Draft:
    design: Design
    # What was done to the pilot's values; and what is assumed of the effect, which is said last.
    on_values: list[Caution]
    on_effect: list[Caution]


def stated_goal(analysis: Analysis, aim: Aim, usual_half_width: float) -> Document:
    if aim.half_width:
        return {"half_width": _one_if_alike(aim.half_width)}
    if analysis.procedures.comparisons.hypothesis.testable:
        return {"power": _POWER}
    return {"half_width": usual_half_width}


def _one_if_alike(by_endpoint: dict[str, float]) -> float | dict[str, float]:
    first, *others = set(by_endpoint.values())
    return by_endpoint if others else first


def stated_hypothesis(analysis: Analysis) -> Document:
    procedure = analysis.procedures.comparisons
    hypothesis = procedure.hypothesis
    stated: Document = {"endpoints": list(hypothesis.endpoints), "target": plain(hypothesis.target)}
    if hypothesis.single_test or analysis.settings.states("alpha"):
        stated["alpha"] = hypothesis.alpha
    if analysis.settings.rule or is_mixed(hypothesis.endpoints):
        stated["rule"] = analysis.settings.rule or "all"
    if analysis.settings.rule and hypothesis.tests > 2:
        stated["comparisons"] = hypothesis.comparisons
    if analysis.settings.rule == "any":
        stated["multiplicity"] = hypothesis.multiplicity
    stated["minimum_observed"] = plain(hypothesis.minimum_observed)
    if hypothesis.by_detection:
        stated["scale"] = procedure.method.scale
    return stated


def with_question(design: Design, analysis: Analysis, *, needs_margin: bool) -> tuple[Design, list[Caution]]:
    """The design with as much of the analysis's question as it can take, and a warning for each part left out."""
    left_out = []
    for setting, changes in _question(analysis).items():
        try:
            wanted = vary(design, {f"hypothesis.{key}": value for key, value in changes.items()})
            design = set_up(wanted).design
        except DesignError as error:
            if needs_margin and "margin" in changes:
                raise
            message = sentences(says.SETTING_LEFT_OUT.format(setting=setting), error.problems[0].message)
            left_out.append(Caution("unused_setting", message))
    return design, left_out


def _question(analysis: Analysis) -> dict[str, Document]:
    """The analysis's direction, margin and method as keys of [hypothesis], under the name that a warning gives each."""
    settings, procedure = analysis.settings, analysis.procedures.comparisons
    hypothesis, method = procedure.hypothesis, procedure.method
    parts: dict[str, Document] = {}
    if settings.scale:
        parts["scale"] = {"scale": settings.scale}
    if hypothesis.single_test and hypothesis.testable and hypothesis.sides == 2:
        parts["two sides"] = {"sides": 2}
    if hypothesis.sides == 1 and not hypothesis.single_test:
        parts["one-sided hypothesis"] = {
            "sides": 1,
            "alpha": hypothesis.alpha,
            "margin": plain(hypothesis.margin),
            "rule": None if hypothesis.single_comparison else settings.rule or "all",
            "scale": method.scale,
        }
    if method.imputed:
        parts["imputation"] = {"missing": "mi", "imputation_model": method.imputation_model}
    if settings.statistic:
        parts["statistic"] = {"statistic": settings.statistic}
    return parts


def no_size(design: Design) -> Iterator[Caution]:
    try:
        closed_form(set_up(design))
    except DesignError as error:
        yield Caution("pilot_effect", sentences(says.NO_SIZE, error.problems[0].message))
