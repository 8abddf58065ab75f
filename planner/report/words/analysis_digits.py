"""The digits of an analysis's conclusion. Rounding never moves a figure onto or across what it is held against."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

from planner.analysis.results import Analysis, Compared, Estimate, Interval
from planner.common.text import number
from planner.inference.procedure import Procedure
from planner.report.words import digits
from planner.report.words.digits import Decimals

_SMALLEST_P = 0.0001
_LARGEST_P = 0.99
_MOST_DIGITS = 7
# Closer than this, two figures differ only by the error of computing them.
_SAME = 1e-9
# Of a difference, by `Decimals.per`.
_UNITS = {1: "", 100: " percentage points", 1000: " per 1,000"}


@dataclass(frozen=True)
class EffectFormat:
    """How one comparison is written: its difference or ratio, and the two tests' `own` values."""

    effect: Decimals
    own: Decimals

    def bare(self, value: float) -> str:
        return f"{self.effect.per * value:z,.{self.effect.count}f}".replace("-", "−")

    def with_unit(self, value: float) -> str:
        return self.bare(value) + _UNITS[self.effect.per]

    def stated(self, margin: float) -> str:
        """As short as it was typed."""
        amount = number(self.effect.per * margin, 6).replace("-", "−")
        if self.effect.per == 100 and amount in ("1", "−1"):
            return f"{amount} percentage point"
        return amount + _UNITS[self.effect.per]


def effect_format(analysis: Analysis, compared: Compared) -> EffectFormat:
    procedure = analysis.procedures.comparisons
    return format_of(procedure, compared.endpoint, analysis.values_of(compared), compared.interval)


def format_of(procedure: Procedure, endpoint: str, values: Iterable[float | None], interval: Interval) -> EffectFormat:
    """From the two tests' own values, and the interval of their difference or ratio."""
    own = digits.decimals_for(endpoint, [value for value in values if value is not None])
    limits = [limit for limit in interval or () if limit is not None]

    per = 1 if procedure.method.logarithmic else own.per
    effect = Decimals(count=2 if per == 1 else 1, per=per)
    if len(limits) == 2:
        lower, upper = limits
        two_digits_of_width = 1 - math.floor(math.log10(per * (upper - lower)))
        effect = replace(effect, count=min(max(effect.count, two_digits_of_width), _MOST_DIGITS))
    if not procedure.method.logarithmic:
        # A gap that is lost in the interval's width earns the two values no more digits.
        own = min(own, effect)
    marks = (0.0, procedure.method.equality, procedure.null_value(endpoint))
    return EffectFormat(_kept_apart(effect, product(limits, marks)), own)


def own_decimals(endpoint: str, estimate: Estimate, target: float | None, minimum: float | None = None) -> Decimals:
    """For one test's estimate and its limits."""
    limits = [limit for limit in estimate.interval or () if limit is not None]
    figures = limits if estimate.value is None else [estimate.value, *limits]
    decimals = digits.decimals_for(endpoint, figures)
    pairs = [] if target is None else [(limit, target) for limit in limits]
    if minimum is not None and estimate.value is not None:
        pairs.append((estimate.value, minimum))
    return _kept_apart(decimals, pairs) if pairs else decimals


def stated_target(target: float, decimals: Decimals) -> str:
    """As short as it was typed, in the unit of the estimate beside it."""
    return number(decimals.per * target, 6) + decimals.suffix


def p_value(p: float, alpha: float) -> str:
    """'= 0.031' or '< 0.0001': two digits, or as many as show on which side of alpha it lies."""
    if p < _SMALLEST_P <= alpha:
        return f"< {_SMALLEST_P}"
    if p > _LARGEST_P:
        return f"> {_LARGEST_P}"
    for count in range(2, _MOST_DIGITS + 1):
        shown = number(p, count)
        if float(shown) != alpha and (float(shown) < alpha) == (p < alpha):
            break
    return f"= {shown}"


def _kept_apart(decimals: Decimals, limits_and_marks: Iterable[tuple[float, float]]) -> Decimals:
    """With more decimals, until every limit shows on its true side of its mark."""
    pairs = [(limit, mark) for limit, mark in limits_and_marks if abs(limit - mark) > _SAME]
    for count in range(decimals.count, _MOST_DIGITS):
        if all(_keeps_its_side(decimals.per * limit, decimals.per * mark, count) for limit, mark in pairs):
            return replace(decimals, count=count)
    return replace(decimals, count=_MOST_DIGITS)


def _keeps_its_side(limit: float, mark: float, count: int) -> bool:
    gap = round(limit, count) - mark
    return gap > _SAME if limit > mark else gap < -_SAME
