"""The closed-form size, or why no size will do."""

import math
from collections.abc import Mapping

import numpy as np

from planner.common import limits
from planner.common.errors import DesignError, refuse
from planner.common.text import number, proportion, rate
from planner.inference.nulls import margin_key
from planner.model.patterns import Array
from planner.solver.formula.approximation import NO_EFFECT, approximate
from planner.solver.formula.precision import half_widths_at, sizes_for_half_width
from planner.solver.setup import Setup, margin_range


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
        best = (
            f"the half-width stays above {number(approximation.half_width(1e15), 3)}"
            if by_width
            else f"the power stays below {rate(approximation.power(1e15))}"
        )
        message = f"With a prevalence from a survey of only {setup.design.uncertainty.prevalence_sample:,}, {best}"
        return refuse("uncertainty.prevalence_sample", f"{message} at any size. Use a larger survey, or ask for less.")
    needed = f"about {float(f'{n:.2g}'):,.0f} subjects, over" if n < 1e12 else "far more subjects than"
    if by_width:
        advice = f"Ask for a half-width of {number(1.01 * half_widths_at(setup, [limits.SIZE])[0], 3)} or more."
        return refuse("goal.half_width", f"This needs {needed} the limit of {limits.SIZE:,}. {advice}")
    weakest = setup.hypothesis.family[int(np.abs(approximation.effects).argmin())]
    return refuse(
        setup.field_of(weakest),
        f"The effect is too small: it needs {needed} the limit of {limits.SIZE:,}, which would give a power of "
        f"{rate(approximation.power(limits.SIZE))}. Assume a larger one.",
    )


def _in_alternative(setup: Setup) -> Array:
    effects = approximate(setup).effects
    return (np.abs(effects) if setup.hypothesis.sides == 2 else effects) > NO_EFFECT


def has_effect(setup: Setup) -> bool:
    """Whether the assumed values lie in the alternative hypothesis."""
    shown = _in_alternative(setup)
    return bool(shown.all() if setup.hypothesis.co_primary else shown.any())


def check_effect(setup: Setup) -> None:
    """Raise DesignError unless `has_effect`."""
    if has_effect(setup):
        return
    procedure, effects, shown = setup.procedure, approximate(setup).effects, _in_alternative(setup)
    comparison = procedure.hypothesis.family[int(shown.argmin())]
    endpoint, names = procedure.terms[comparison.endpoint], setup.design.names
    value = proportion(setup.population.value(comparison.endpoint, comparison.a))
    boundary = proportion(setup.boundary(comparison))
    subject = f"{endpoint.label} of {names[comparison.a]}"
    side = "above" if endpoint.better > 0 else "below"
    if comparison.b is None:
        raise refuse(
            "hypothesis.target" + f".{comparison.endpoint}" * isinstance(procedure.hypothesis.target, Mapping),
            f"The assumed {subject}, {value}, does not beat the target of {boundary}, so no size can show that it "
            f"does. The test must be expected to lie {side} the target.",
        )
    if procedure.handicap(comparison.endpoint):
        raise refuse(
            margin_key(procedure, comparison.endpoint),
            f"The assumed effect on the {endpoint.label}, {number(round(setup.effect(comparison), 12))}, is not on the "
            f"right side of the margin, {number(procedure.null_value(comparison.endpoint), 6)}, so no size can show "
            f"it. Use a margin {margin_range(setup, comparison)}, or make the {subject} {side} {boundary}.",
        )
    if abs(effects[shown.argmin()]) <= NO_EFFECT:
        message = (
            f"There is no effect to detect: the {subject}, {value}, equals that of {names[comparison.b]}. Make it "
            f"{'above or below' if procedure.hypothesis.sides == 2 else side} {boundary}, or test non-inferiority with a margin."
        )
    else:
        message = (
            f"The effect is on the wrong side: a one-sided test shows that {names[comparison.a]} is better, but its "
            f"{endpoint.label} is {value}. Make it {side} {boundary}, swap the tests, or use two sides."
        )
    field = setup.field_of(comparison)
    if not field.endswith(comparison.endpoint):
        message += f" These figures are for the {endpoint.label}, which follows from the value here."
    raise refuse(field, message)
