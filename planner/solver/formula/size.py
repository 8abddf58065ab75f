"""The closed-form size, or why no size will do."""

import math
from collections.abc import Mapping

import numpy as np

from planner.common import limits
from planner.common.errors import DesignError, refuse
from planner.common.text import number, proportion, rate, sentences
from planner.design.endpoints import ENDPOINTS
from planner.inference.hypothesis import Comparison
from planner.inference.nulls import margin_key
from planner.model.patterns import Array
from planner.solver.formula.approximation import LARGEST_SIZE, NO_EFFECT, approximate
from planner.solver.formula.precision import half_widths_at, sizes_for_half_width
from planner.solver.setup import Setup, margin_range

# A size at which only the variance from a survey of the prevalence is left.
_UNLIMITED = 1e15


def unrounded_size(setup: Setup, power: float | None = None) -> float:
    """The closed-form size for `power`, or for the design's own goal."""
    goal = setup.design.goal
    if power is None and goal.half_width is not None:
        return sizes_for_half_width([setup], goal.half_width)[0]
    target = power or goal.power
    assert target is not None
    return approximate(setup).size_for_power(target)


def formula_size(setup: Setup, power: float | None = None) -> int:
    """As `unrounded_size`, rounded up; a DesignError where no study could meet the goal."""
    by_width = power is None and setup.design.goal.half_width is not None
    if not by_width:
        check_effect(setup)
    n = unrounded_size(setup, power)
    if math.isnan(n):
        raise no_variance()
    if n > limits.SIZE or setup.sampling.round_up(n) > limits.SIZE:
        raise _too_large(setup, n, by_width=by_width)
    return setup.sampling.round_up(n)


def no_variance() -> DesignError:
    return refuse(
        "dependence",
        "With this dependence one test's results fix the other's, so the comparison has no sampling error to test "
        "against. Use values inside the attainable range rather than at its end.",
    )


def _too_large(setup: Setup, n: float, *, by_width: bool) -> DesignError:
    approximation = approximate(setup)
    if math.isinf(n) and approximation.fixed.any():
        return _survey_too_small(setup, by_width=by_width)
    if by_width:
        return _too_narrow(setup, n)
    weakest = setup.hypothesis.family[int(np.abs(approximation.effects).argmin())]
    power = rate(approximation.power(limits.SIZE))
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
            f"{number(approximation.half_width(_UNLIMITED), 3)} at any size."
        )
    else:
        problem = (
            f"With a prevalence from a survey of only {survey:,}, the power stays below "
            f"{rate(approximation.power(_UNLIMITED))} at any size."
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
    return refuse("goal.half_width", sentences(problem, f"Ask for a half-width of {number(attainable, 3)} or more."))


def _in_alternative(setup: Setup) -> Array:
    effects = approximate(setup).effects
    if setup.hypothesis.sides == 2:
        effects = np.abs(effects)
    return effects > NO_EFFECT


def has_effect(setup: Setup) -> bool:
    """Whether the assumed values lie in the alternative hypothesis."""
    in_alternative = _in_alternative(setup)
    return bool(in_alternative.all() if setup.hypothesis.co_primary else in_alternative.any())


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


def _better_side(comparison: Comparison) -> str:
    return "above" if ENDPOINTS[comparison.endpoint].better > 0 else "below"


def _target_not_beaten(setup: Setup, comparison: Comparison) -> DesignError:
    endpoint = comparison.endpoint
    label = setup.design.terms[endpoint].label
    value = proportion(setup.population.value(endpoint, comparison.a))
    has_own_target = isinstance(setup.hypothesis.target, Mapping)
    return refuse(
        f"hypothesis.target.{endpoint}" if has_own_target else "hypothesis.target",
        f"The assumed {label} of {setup.design.names[comparison.a]}, {value}, does not beat the target of "
        f"{proportion(setup.boundary(comparison))}, so no size can show that it does. The test must be expected to "
        f"lie {_better_side(comparison)} the target.",
    )


def _margin_not_beaten(setup: Setup, comparison: Comparison) -> DesignError:
    endpoint = comparison.endpoint
    label = setup.design.terms[endpoint].label
    effect = number(round(setup.effect(comparison), 12))
    margin = number(setup.procedure.null_value(endpoint), 6)
    return refuse(
        margin_key(setup.procedure, endpoint),
        f"The assumed effect on the {label}, {effect}, is not on the right side of the margin, {margin}, so no size "
        f"can show it. Use a margin {margin_range(setup, comparison)}, or make the {label} of "
        f"{setup.design.names[comparison.a]} {_better_side(comparison)} {proportion(setup.boundary(comparison))}.",
    )


def _not_better(setup: Setup, comparison: Comparison, *, equal: bool) -> DesignError:
    label = setup.design.terms[comparison.endpoint].label
    name, comparator = (setup.design.names[test] for test in comparison.tests)
    value = proportion(setup.population.value(comparison.endpoint, comparison.a))
    boundary = proportion(setup.boundary(comparison))
    side = "above or below" if setup.hypothesis.sides == 2 else _better_side(comparison)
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
