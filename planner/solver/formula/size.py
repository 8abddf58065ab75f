"""The closed-form size, or why no size will do."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from planner.common import limits
from planner.common.errors import DesignError, refuse
from planner.common.text import number, proportion, rate, sentences
from planner.inference.hypothesis import Comparison
from planner.inference.nulls import margin_key
from planner.model.patterns import Array
from planner.solver.formula.approximation import LARGEST_SIZE, NO_EFFECT, approximate
from planner.solver.formula.held_group import holding, size_by_root
from planner.solver.formula.obstacles import check_minimum
from planner.solver.formula.precision import half_widths_at, sizes_for_half_width
from planner.solver.out_of_reach import fewest_that_could, power_out_of_reach, width_in_words, width_out_of_reach
from planner.solver.setup import Setup, margin_range

# A size at which only the variance from a survey of the prevalence is left.
_UNLIMITED = 1e15


def unrounded_size(setup: Setup, power: float | None = None) -> float:
    """The closed-form size for `power`, or for the design's own goal."""
    goal = setup.design.goal
    if power is None and goal.half_width is not None:
        return sizes_for_half_width([setup], setup.half_widths)[0]
    target = power or goal.power
    assert target is not None
    if setup.sampling.held:
        return size_by_root(setup, lambda study, n: approximate(study).goal_power(n) - target)
    return approximate(setup).size_for_power(target)


def formula_powers(setup: Setup, sizes: Sequence[int]) -> list[float]:
    if setup.sampling.held:
        return [approximate(setup, n).goal_power(n) for n in sizes]
    return list(map(approximate(setup).goal_power, sizes))


def formula_size(setup: Setup, power: float | None = None) -> int:
    """As `unrounded_size`, rounded up; a DesignError where no study could meet the goal."""
    by_width = power is None and setup.design.goal.half_width is not None
    if not by_width:
        check_effect(setup)
        check_minimum(setup)
    n = unrounded_size(setup, power)
    if math.isnan(n):
        raise no_variance()
    if n > limits.SIZE and (reason := setup.kind.why_no_size(setup)):
        raise reason
    if math.isinf(n) and setup.sampling.held:
        raise _widths_out_of_reach(setup) if by_width else _power_out_of_reach(setup, power)
    if n > limits.SIZE or setup.sampling.round_up(n) > limits.SIZE:
        raise _too_large(setup, n, by_width=by_width)
    return setup.sampling.round_up(n)


def no_variance() -> DesignError:
    return refuse(
        "dependence",
        "With this dependence one test's results fix the other's, so the comparison has no sampling error to test "
        "against. Use values inside the attainable range rather than at its end.",
    )


def _power_out_of_reach(setup: Setup, power: float | None) -> DesignError:
    goal = power or setup.design.goal.power
    assert goal is not None

    def most_power(count: int) -> float:
        return formula_powers(holding(setup, count), [limits.SIZE])[0]

    fewest = fewest_that_could(setup, lambda count: most_power(count) >= goal)
    return power_out_of_reach(setup, goal, most_power(setup.sampling.held), fewest, by_formula=True)


def _widths_out_of_reach(setup: Setup) -> DesignError:
    goals = setup.half_widths

    def narrowest(count: int) -> dict[str, float]:
        return {e: half_widths_at(holding(setup, count).only(e), [limits.SIZE]).item() for e in goals}

    fewest = fewest_that_could(setup, lambda count: all(width <= goals[e] for e, width in narrowest(count).items()))
    return width_out_of_reach(setup, narrowest(setup.sampling.held), fewest, by_formula=True)


def _too_large(setup: Setup, n: float, *, by_width: bool) -> DesignError:
    approximation = approximate(setup)
    if math.isinf(n) and approximation.fixed.any():
        return _survey_too_small(setup, by_width=by_width)
    if by_width:
        return _too_narrow(setup, n)
    weakest = setup.hypothesis.family[int(np.abs(approximation.effects).argmin())]
    power = rate(approximation.goal_power(limits.SIZE))
    subjects = setup.design.wording.subject.many
    if n < LARGEST_SIZE:
        message = (
            f"The effect is too small: it needs about {_roughly(n)} {subjects}, over the limit of {limits.SIZE:,}, "
            f"which would give a power of {power}. Assume a larger one."
        )
    else:
        message = (
            f"The effect is too small: it needs far more {subjects} than the limit of {limits.SIZE:,}, which would "
            f"give a power of {power}. Assume a larger one."
        )
    return refuse(setup.field_of(weakest), message)


def _roughly(n: float) -> str:
    two_digits = float(f"{n:.2g}")
    return f"{two_digits:,.0f}"


def _survey_too_small(setup: Setup, *, by_width: bool) -> DesignError:
    approximation = approximate(setup)
    survey = setup.design.uncertainty.prevalence_sample
    if by_width:
        problem = (
            f"With a prevalence from a survey of only {survey:,}, the half-width stays above "
            f"{width_in_words(setup, setup.hypothesis.endpoints[0], approximation.half_width(_UNLIMITED))} at any size."
        )
    else:
        problem = (
            f"With a prevalence from a survey of only {survey:,}, the power stays below "
            f"{rate(approximation.goal_power(_UNLIMITED))} at any size."
        )
    return refuse("uncertainty.prevalence_sample", sentences(problem, "Use a larger survey, or ask for less."))


def _too_narrow(setup: Setup, n: float) -> DesignError:
    subjects = setup.design.wording.subject.many
    if n < LARGEST_SIZE:
        problem = f"This needs about {_roughly(n)} {subjects}, over the limit of {limits.SIZE:,}."
    else:
        problem = f"This needs far more {subjects} than the limit of {limits.SIZE:,}."
    # A little wider than the narrowest, so that it still works once rounded.
    attainable = 1.01 * half_widths_at(setup, [limits.SIZE]).item()
    field = f"goal.half_width.{setup.leading_endpoint}" if setup.leading_endpoint else "goal.half_width"
    return refuse(field, sentences(problem, f"Ask for a half-width of {number(attainable, 3)} or more."))


def _in_alternative(setup: Setup) -> Array:
    effects = approximate(setup).effects
    if setup.hypothesis.sides == 2:
        effects = np.abs(effects)
    return effects > NO_EFFECT


def has_effect(setup: Setup) -> bool:
    """Whether the assumed values lie in the alternative hypothesis."""
    in_alternative = _in_alternative(setup)
    return bool(in_alternative.all() if setup.needs_every_comparison else in_alternative.any())


def check_effect(setup: Setup) -> None:
    """Raise DesignError unless `has_effect`."""
    if has_effect(setup):
        return
    first_without = int(_in_alternative(setup).argmin())
    comparison = setup.hypothesis.family[first_without]
    if comparison.b is None:
        raise _target_not_beaten(setup, comparison)
    if setup.procedure.handicap(comparison.endpoint):
        raise _margin_not_beaten(setup, comparison)
    raise _not_better(setup, comparison, equal=abs(approximate(setup).effects[first_without]) <= NO_EFFECT)


def _better_side(setup: Setup, comparison: Comparison) -> str:
    return "above" if setup.design.terms[comparison.endpoint].better > 0 else "below"


def _target_not_beaten(setup: Setup, comparison: Comparison) -> DesignError:
    endpoint = comparison.endpoint
    label = setup.design.terms[endpoint].label
    value = proportion(setup.population.value(endpoint, comparison.a))
    has_own_target = isinstance(setup.hypothesis.target, Mapping)
    return refuse(
        f"hypothesis.target.{endpoint}" if has_own_target else "hypothesis.target",
        f"The assumed {label} of {setup.design.names[comparison.a]}, {value}, does not beat the target of "
        f"{proportion(setup.boundary(comparison))}, so no size can show that it does. The test must be expected to "
        f"lie {_better_side(setup, comparison)} the target.",
    )


def _margin_not_beaten(setup: Setup, comparison: Comparison) -> DesignError:
    endpoint = comparison.endpoint
    label = setup.design.terms[endpoint].label
    effect = number(round(setup.effect(comparison), 12))
    side = _better_side(setup, comparison)
    margin = number(setup.procedure.null_value(endpoint), 6)
    return refuse(
        margin_key(setup.procedure, endpoint),
        f"The assumed effect on the {label}, {effect}, is not on the right side of the margin, {margin}, so no size "
        f"can show it. Use a margin {margin_range(setup, comparison)}, or make the {label} of "
        f"{setup.design.names[comparison.a]} {side} {proportion(setup.boundary(comparison))}.",
    )


def _not_better(setup: Setup, comparison: Comparison, *, equal: bool) -> DesignError:
    label = setup.design.terms[comparison.endpoint].label
    name, comparator = (setup.design.names[test] for test in comparison.tests)
    value = proportion(setup.population.value(comparison.endpoint, comparison.a))
    boundary = proportion(setup.boundary(comparison))
    side = "above or below" if setup.hypothesis.sides == 2 else _better_side(setup, comparison)
    if equal:
        message = (
            f"There is no effect to detect: the {label} of {name}, {value}, equals that of {comparator}. Make it "
            f"{side} {boundary}, or test non-inferiority with a margin."
        )
    else:
        message = (
            f"The effect is on the wrong side: a one-sided test shows that {name} is better, but its {label} is "
            f"{value}. Make it {side} {boundary}, swap the tests, or use two sides."
        )
    field = setup.field_of(comparison)
    if not field.endswith(comparison.endpoint):
        message = sentences(message, f"These figures are for the {label}, which follows from the value here.")
    return refuse(field, message)
