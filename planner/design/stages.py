"""What a range of prevalence, the safe size and [interim] cannot be combined with. Each refusal gives the way round."""

from collections.abc import Iterator

from planner.common.errors import Problem
from planner.common.text import percent
from planner.design.schema import Design, Interim

_OF_REESTIMATION = ("at", "most")
_OF_LOOKS = ("spending", "futility")


def clashes(design: Design) -> Iterator[Problem]:
    yield from _range(design)
    yield from _safe(design)
    if design.interim is not None:
        yield from _interim(design, design.interim)


def _range(design: Design) -> Iterator[Problem]:
    if design.uncertainty.prevalence is None:
        return
    low, high = design.uncertainty.prevalence
    assumed = design.study.prevalence
    if assumed is None:
        yield Problem("study.prevalence", "A range of prevalence needs a best guess within it. Give one here.")
    elif not low <= assumed <= high:
        yield Problem(
            "uncertainty.prevalence",
            f"{percent(low)} to {percent(high)} does not hold the assumed prevalence, {percent(assumed)}. Widen the "
            "range, or change the prevalence.",
        )


def _safe(design: Design) -> Iterator[Problem]:
    if not design.goal.safe:
        return
    if design.uncertainty.prevalence is None:
        message = "A safe size is for a range of prevalence. Give the lowest and the highest that it could be."
        yield Problem("uncertainty.prevalence", message)
    if design.goal.n is not None:
        message = "A safe size is solved for, and here the size is given. Ask for a power or a half-width alone."
        yield Problem("goal.safe", message)
    if design.interim and design.interim.reestimate:
        message = "Re-estimation starts from the planned size, in place of the safe one. Choose one of the two."
        yield Problem("goal.safe", message)


def _interim(design: Design, interim: Interim) -> Iterator[Problem]:
    if interim.reestimate and interim.looks:
        yield Problem(
            "interim.looks",
            "Looks cannot be combined with re-estimation. To stop early and guard against a wrong prevalence too, keep "
            "the looks, give a range of prevalence, and take the safe size.",
        )
        return
    if not (interim.reestimate or interim.looks):
        yield Problem("interim", 'Say what happens part way: reestimate = ["prevalence"], or looks = [0.5].')
        return
    if design.simulation.sparse_tables != "keep":
        message = 'A study in stages is simulated as it would be run, so this must be "keep".'
        yield Problem("simulation.sparse_tables", message)
    if interim.looks:
        stray, message = _OF_REESTIMATION, "This is for re-estimation, and the design has looks. Remove it."
    else:
        stray, message = _OF_LOOKS, "This is for looks, and the design re-estimates its size. Remove it."
    for key in stray:
        if getattr(interim, key) != Interim.model_fields[key].default:
            yield Problem(f"interim.{key}", message)
    if interim.looks and design.for_precision:
        yield Problem(
            "interim.looks",
            "Looks test a hypothesis, and this study is for the width of an interval. To guard that width against a "
            "wrong prevalence, re-estimate the size instead.",
        )
    if "prevalence" in interim.reestimate and design.study.design == "case-control":
        yield Problem(
            "interim.reestimate",
            "Cases and controls are chosen, so they do not show the prevalence. With two tests the dependence can be "
            "re-estimated; for the prevalence, give a range.",
        )
    if "dependence" in interim.reestimate and (obstacle := dependence_obstacle(design)):
        yield Problem("interim.reestimate", obstacle)


def dependence_obstacle(design: Design) -> str | None:
    """Why the dependence cannot be re-estimated, if it cannot."""
    rates = design.study.verification
    if not design.has_dependence:
        reason = "No one has two tests, so there is no dependence to re-estimate."
    elif len(design.tests) > 2 or len(design.hypothesis.endpoints) > 1:
        reason = "The dependence is re-estimated only for two tests and one endpoint."
    elif any(test.by_rates for test in design.tests):
        reason = "The dependence is not re-estimated for tests that are stated by their rates."
    elif isinstance(rates, tuple) and 0 in rates:
        reason = "The dependence cannot be re-estimated where some results are never verified."
    else:
        return None
    if design.study.design == "case-control":
        return f"{reason} Plan a fixed size."
    return f"{reason} Re-estimate the prevalence alone."
