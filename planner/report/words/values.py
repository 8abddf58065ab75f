"""A plan's measures and contrasts, each in one unit throughout, and with no more digits than mean something."""

import math
from collections.abc import Mapping

from planner.common.text import listed, number, percent
from planner.inference.hypothesis import Comparison
from planner.report.words import digits, phrases
from planner.sentences.questions import minimum, precision
from planner.solver.results import Detected
from planner.solver.setup import Setup

# What the user typed is shown to this many digits.
AS_TYPED = 6
# A ratio has at most this many more decimals than the values compared.
_RATIO_DECIMALS = 3


def stated(setup: Setup, endpoint: str, value: float) -> str:
    """A value that the user typed."""
    per = digits.decimals(setup, endpoint).per
    if per == 100:
        return percent(value, AS_TYPED)
    if per == 1000:
        return f"{number(1000 * value, AS_TYPED)} per 1,000"
    return phrases.measure_value(endpoint, value, AS_TYPED)


def derived(setup: Setup, endpoint: str, value: float) -> str:
    """A value that was worked out, with the decimals that tell it from its neighbours and from the end of its range.

    A table gives a whole column the decimals that its neediest value needs, but in a sentence they would be noise.
    """
    population, hypothesis = setup.population, setup.hypothesis
    neighbours = [population.value(endpoint, i) for i, test in enumerate(population.tests) if endpoint in test.known]
    if hypothesis.testable and endpoint in hypothesis.endpoints:
        neighbours.append(setup.boundary(Comparison(endpoint, 0, hypothesis.comparator)))
    gap = min((abs(other - value) for other in neighbours if other != value), default=1)
    in_a_column = digits.decimals(setup, endpoint)
    needed = digits.decimals_for(endpoint, [value])
    if needed.per != in_a_column.per:
        return digits.fixed(endpoint, value, in_a_column)
    for_the_gap = 1 - math.floor(math.log10(needed.per * gap) + 1e-9)
    count = min(in_a_column.count, max(needed.count, for_the_gap))
    decimals = digits.without_idle_zero(digits.Decimals(count, needed.per), [value, *neighbours])
    return digits.fixed(endpoint, value, decimals)


def of_test(setup: Setup, endpoint: str, test: int) -> str:
    """As typed, if it was."""
    typed = setup.design.tests[test]
    if endpoint in phrases.typed_keys(typed):
        return stated(setup, phrases.written_like(endpoint), getattr(typed, endpoint))
    if endpoint in typed.facts:
        return stated(setup, endpoint, typed.facts[endpoint])
    return derived(setup, endpoint, setup.population.value(endpoint, test))


def contrast(setup: Setup, endpoint: str, value: float, significant: int = AS_TYPED) -> str:
    """A difference in the unit of the values compared, or a ratio."""
    per = digits.decimals(setup, endpoint).per
    if setup.procedure.link(endpoint) == "log" or per == 1:
        return phrases.signed(value, significant)
    if per == 1000:
        return f"{phrases.signed(1000 * value, significant)} per 1,000"
    return phrases.percentage_points(value, significant)


def half_width(setup: Setup, value: float | None, significant: int = 3) -> str:
    """A result's single one. Where the endpoints' goals differ, it says whose it is."""
    if setup.leading_endpoint and value is not None:
        return half_widths(setup, {setup.leading_endpoint: value}, significant)
    return half_width_of(setup, setup.hypothesis.endpoints[0], value, significant)


def half_widths(setup: Setup, widths: Mapping[str, float | None], significant: int = 3) -> str:
    """'7 percentage points for the sensitivity and 3 percentage points for the specificity'."""
    return listed(
        precision.WIDTH_FOR.format(
            width=half_width_of(setup, endpoint, width, significant), measure=setup.design.terms[endpoint].label
        )
        for endpoint, width in widths.items()
    )


def width_goal(setup: Setup) -> str:
    """As it was typed: one half-width, or one for each endpoint."""
    if phrases.has_width_for_each(setup.design):
        return half_widths(setup, setup.half_widths, AS_TYPED)
    return half_width(setup, setup.half_width, AS_TYPED)


def minimum_of(setup: Setup, endpoint: str) -> str:
    """'an observed sensitivity of at least 95%', or nothing."""
    value = setup.hypothesis.minimum(endpoint)
    if value is None:
        return ""
    phrase = minimum.AT_LEAST if setup.hypothesis.better(endpoint) > 0 else minimum.AT_MOST
    return phrase.format(measure=setup.design.terms[endpoint].label, value=stated(setup, endpoint, value))


def minimums(setup: Setup) -> str:
    return listed(filter(None, (minimum_of(setup, endpoint) for endpoint in setup.hypothesis.endpoints)))


def half_width_of(setup: Setup, endpoint: str, value: float | None, significant: int = 3) -> str:
    if value is None or setup.procedure.link(endpoint) == "log":
        return phrases.half_width(setup.procedure, value, significant)
    return contrast(setup, endpoint, value, significant)


def effect(setup: Setup, endpoint: str, value: float, decimals: digits.Decimals | None = None) -> str:
    """A difference or ratio that was worked out. One too small to show in the values compared is no effect."""
    decimals = decimals or digits.decimals(setup, endpoint)
    if setup.procedure.link(endpoint) == "log":
        return phrases.effect_value(setup.procedure, endpoint, round(value, decimals.count + _RATIO_DECIMALS))
    count = decimals.count if setup.design.terms[endpoint].decimal else decimals.count + 1
    return contrast(setup, endpoint, round(value * decimals.per, count) / decimals.per, 3)


def null(setup: Setup, endpoint: str) -> str:
    """The target, or the difference or ratio under the null hypothesis."""
    value = setup.procedure.null_value(endpoint)
    if setup.hypothesis.single_test:
        return stated(setup, endpoint, value)
    return contrast(setup, endpoint, value) if value else "0"


def _decimals_from_null(setup: Setup, endpoint: str, value: float) -> digits.Decimals:
    boundary = setup.boundary(Comparison(endpoint, 0, setup.hypothesis.comparator))
    return digits.in_plan(setup, endpoint, [(value, boundary)])


def detectable(setup: Setup, endpoint: str, value: float) -> str:
    return digits.fixed(endpoint, value, _decimals_from_null(setup, endpoint, value))


def detectable_with_effect(setup: Setup, found: Detected) -> str:
    """'83.1% (a difference of 11.1 percentage points)'."""
    if found.value is None or found.effect is None:
        return "any" if found.met_without else "none"
    endpoint = found.endpoint
    value = detectable(setup, endpoint, found.value)
    size = effect(setup, endpoint, found.effect, _decimals_from_null(setup, endpoint, found.value))
    is_ratio = setup.procedure.link(endpoint) == "log"
    if setup.hypothesis.single_test:
        gap = f"a ratio of {size} to the target" if is_ratio else f"a difference of {size} from the target"
    else:
        gap = f"a ratio of {size}" if is_ratio else f"a difference of {size}"
    return f"{value} ({gap})"


def sharing_unit(shown: list[str]) -> str:
    """'6 and 5 per 1,000', from values that are all in one unit."""
    *first, last = shown
    return listed([*(value.split(" ")[0] for value in first), last])
