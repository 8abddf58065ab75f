"""What follows from any facts about one test: a quantity is known if every table that fits them gives it one value.

Facts are used in the order of FACTS. One that the earlier ones already fix is spare, and is only checked.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np

from planner.common.text import listed, number, proportion
from planner.design.endpoints import ENDPOINTS, FACTS, LIKELIHOOD_RATIOS, OUTCOME_RATE, PREVALENCE
from planner.design.tables import EVERY_TABLE, Shares, Tables, quotient

MEASURES = (PREVALENCE, *FACTS)
_OTHER_LABELS = {PREVALENCE: "prevalence", "negative_rate": "negative rate"}


class Unattainable(ValueError):
    """No table of probabilities has these values. `key` names the value at fault."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def label_of(measure: str) -> str:
    return _OTHER_LABELS.get(measure) or ENDPOINTS[measure].label


@dataclass(frozen=True)
class Fit:
    """The tables that fit some facts: one convex set, or the two single tables that a likelihood ratio can leave."""

    sets: tuple[Tables, ...] = (EVERY_TABLE,)
    # The facts that are not spare.
    used: tuple[tuple[str, float], ...] = ()

    def samples(self) -> list[Shares]:
        return [table for tables in self.sets for table in tables.inside()]

    @cached_property
    def known(self) -> dict[str, float]:
        """Each measure that follows from the facts and is a finite number, with its value."""
        samples = self.samples()
        stated = dict(self.used)
        found = {}
        for measure in MEASURES:
            first = samples[0].value(measure)
            if math.isfinite(first) and all(_same(table.value(measure), first) for table in samples[1:]):
                found[measure] = stated.get(measure, first)
        return found

    def span(self, measure: str) -> tuple[float, float]:
        lows, highs = zip(*(tables.span(measure) for tables in self.sets), strict=True)
        return min(lows), max(highs)

    def fewest_to_add(self, wanted: Iterable[str]) -> list[tuple[str, ...]]:
        """Each smallest set of further facts from which all of `wanted` would follow. [()] if it does already."""
        return _fewest_to_add(self, frozenset(wanted))

    def would_give(self, keys: tuple[str, ...], wanted: frozenset[str]) -> bool:
        """Tried with the values of a table that fits, and that is better than chance if one of the samples is."""
        for table in sorted(self.samples(), key=lambda each: each.fp * each.fn - each.tp * each.tn):
            added = {key: table.value(key) for key in keys}
            if all(map(math.isfinite, added.values())) and (fit := _narrowed(dict(self.used) | added)):
                return wanted <= fit.known.keys()
        return False

    def where(self, measure: str, value: float) -> "Fit | None":
        """Narrowed by a proportion. None if no table is left."""
        sets = tuple(found for tables in self.sets if (found := tables.where(measure, value)))
        return replace(self, sets=sets) if sets else None


@lru_cache(maxsize=256)
def _fewest_to_add(fit: Fit, wanted: frozenset[str]) -> list[tuple[str, ...]]:
    if wanted <= fit.known.keys():
        return [()]
    unknown = [measure for measure in MEASURES if measure not in fit.known and measure != OUTCOME_RATE]
    for count in (1, 2, 3):
        if enough := [keys for keys in combinations(unknown, count) if fit.would_give(keys, wanted)]:
            return enough
    return []


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-10)


def tables_that_fit(facts: Mapping[str, float]) -> Fit:
    """Raises Unattainable where no test that is better than chance has these values."""
    return _checked_fit(tuple((measure, facts[measure]) for measure in MEASURES if measure in facts))


@lru_cache(maxsize=1024)
def _checked_fit(in_order: tuple[tuple[str, float], ...]) -> Fit:
    facts = dict(in_order)
    fit = Fit()
    for measure, value in in_order:
        if measure in fit.known:
            continue
        narrower = _with_fact(fit, measure, facts)
        if narrower is None or _no_better_than_chance(narrower.known):
            raise Unattainable(measure, _why_out_of_range(fit, measure, value))
        fit = narrower
    _check_spare_facts(fit, facts)
    return fit


def _narrowed(facts: Mapping[str, float]) -> Fit | None:
    """With no check of the spare facts, or of the test's worth."""
    fit: Fit | None = Fit()
    for measure in MEASURES:
        if fit and measure in facts and measure not in fit.known:
            fit = _with_fact(fit, measure, facts)
    return fit


def _with_fact(fit: Fit, measure: str, facts: Mapping[str, float]) -> Fit | None:
    value = facts[measure]
    narrower = _with_ratio(fit, measure, facts) if measure in LIKELIHOOD_RATIOS else fit.where(measure, value)
    # A PPV is no fact about a table with no positives, and so on.
    if narrower is None or any(math.isnan(narrower.sets[0].centre.value(earlier)) for earlier, _ in fit.used):
        return None
    return replace(narrower, used=(*fit.used, (measure, value)))


def _with_ratio(fit: Fit, measure: str, facts: Mapping[str, float]) -> Fit | None:
    """A likelihood ratio is not linear in the cells, but beside most other facts it comes to one that is."""
    ratio = facts[measure]
    if same_fact := _as_proportion(measure, ratio, fit.known):
        return fit.where(*same_fact) if 0 <= same_fact[1] <= 1 else None
    if measure == "lr_positive" and "lr_negative" in facts:
        # LR+ = se / (1 - sp) and LR- = (1 - se) / sp, solved for se and sp.
        negative = facts["lr_negative"]
        with_sensitivity = fit.where("sensitivity", ratio * (1 - negative) / (ratio - negative))
        return with_sensitivity and with_sensitivity.where("specificity", (ratio - 1) / (ratio - negative))
    (tables,) = fit.sets
    if ends := tables.ends():
        found = tuple(Tables((table,)) for table in _tables_between(*ends, measure, ratio))
        return replace(fit, sets=found) if found else None
    # Beside one fact or none it fixes nothing. It waits among the facts for another.
    return fit


def _as_proportion(measure: str, ratio: float, known: Mapping[str, float]) -> tuple[str, float] | None:
    """The proportion that a likelihood ratio fixes, given what is known. Posterior odds = prior odds x ratio."""
    positive = measure == "lr_positive"
    if PREVALENCE in known:
        diseased = known[PREVALENCE] * ratio
        well = 1 - known[PREVALENCE]
        return ("ppv", diseased / (diseased + well)) if positive else ("npv", well / (diseased + well))
    if "sensitivity" in known:
        se = known["sensitivity"]
        return "specificity", 1 - se / ratio if positive else quotient(1 - se, ratio)
    if "specificity" in known:
        sp = known["specificity"]
        return "sensitivity", ratio * (1 - sp) if positive else 1 - ratio * sp
    if positive and "ppv" in known:
        return PREVALENCE, known["ppv"] / (known["ppv"] + ratio * (1 - known["ppv"]))
    if not positive and "npv" in known:
        return PREVALENCE, quotient(1 - known["npv"], 1 - known["npv"] + ratio * known["npv"])
    return ("sensitivity", 1.0) if ratio == 0 else None


def _tables_between(first: Shares, last: Shares, measure: str, ratio: float) -> list[Shares]:
    """Along a line of tables, a likelihood ratio's equation is a quadratic."""

    def excess(step: float) -> float:
        tp, fn, fp, tn = first.towards(last, step)
        diseased, well = (tp, fp) if measure == "lr_positive" else (fn, tn)
        return diseased * (fp + tn) - ratio * well * (tp + fn)

    start, middle, end = excess(0), excess(0.5), excess(1)
    roots = np.roots([2 * start - 4 * middle + 2 * end, -3 * start + 4 * middle - end, start])
    steps = sorted({float(root.real) for root in roots if root.imag == 0 and 0 <= root.real <= 1})
    tables = (first.towards(last, step) for step in steps)
    return [table for table in tables if math.isclose(table.value(measure), ratio, rel_tol=1e-6)]


def _no_better_than_chance(known: Mapping[str, float]) -> bool:
    """As far as can be told. To call everyone positive, or no one, is a policy that a trial may well compare."""
    if known.get("recall_rate") in (0, 1):
        return False
    return (
        known.get("lr_positive", math.inf) < 1 + 1e-10
        or known.get("lr_negative", 0) > 1 - 1e-10
        or known.get("ppv", math.inf) + known.get("npv", math.inf) < 1 + 1e-10
    )


def _shown(measure: str, value: float, digits: int = 6) -> str:
    return number(value, digits) if measure in LIKELIHOOD_RATIOS else proportion(value, digits)


def _facts_in_words(facts: Iterable[tuple[str, float]]) -> str:
    return listed(f"the {label_of(measure)} ({_shown(measure, value)})" for measure, value in facts)


def _why_out_of_range(fit: Fit, measure: str, value: float) -> str:
    out_of_range = f"{_shown(measure, value)} is out of range"
    label = label_of(measure)
    low, high = _useful_span(fit, measure)
    if not fit.used:
        return f"{out_of_range}: no test that is better than chance has this {label}."
    given = _facts_in_words(fit.used)
    if not low < high or low < value < high:
        return f"{out_of_range}: given {given}, no test that is better than chance has this {label}."
    if math.isinf(high):
        between = f"above {_shown(measure, low, 4)}"
    else:
        between = f"between {_shown(measure, low, 4)} and {_shown(measure, high, 4)}"
    return f"{out_of_range}: given {given}, the {label} of a test that is better than chance lies {between}."


def _useful_span(fit: Fit, measure: str) -> tuple[float, float]:
    """The values that a measure can still have, without those at which the test is worse than chance."""
    tables = [corner for each in fit.sets for corner in each.corners if corner.tp * corner.tn >= corner.fp * corner.fn]
    by_chance = _as_proportion("lr_positive", 1.0, fit.known) or _as_proportion("lr_negative", 1.0, fit.known)
    if by_chance and (edge := fit.where(*by_chance)):
        tables += [corner for each in edge.sets for corner in each.corners]
    elif measure not in LIKELIHOOD_RATIOS:
        return fit.span(measure)
    found = [value for table in tables if not math.isnan(value := table.value(measure))]
    return min(found, default=math.nan), max(found, default=math.nan)


def half_last_digit(value: float) -> float:
    """How far a fact may be from the truth. At least two decimals are counted, since 0.90 is stored as 0.9."""
    decimals = -int(Decimal(f"{value:.9g}").as_tuple().exponent)
    return 0.5 * 10.0 ** -max(2, decimals)


def _check_spare_facts(fit: Fit, facts: Mapping[str, float]) -> None:
    checked = {measure: value for measure, value in facts.items() if measure in fit.known}
    gaps = {measure: abs(fit.known[measure] - value) / half_last_digit(value) for measure, value in checked.items()}
    if max(gaps.values(), default=0) <= 1 + 1e-6 or _fit_within_rounding(checked, fit.samples()[0]):
        return
    worst = max(gaps, key=gaps.__getitem__)
    others = [(measure, value) for measure, value in fit.used if measure != worst]
    raise Unattainable(
        worst,
        f"{_shown(worst, facts[worst])} does not agree with {_facts_in_words(others)}, by which the "
        f"{label_of(worst)} is {_shown(worst, fit.known[worst], 4)}. Correct one of them, or remove one.",
    )


def _fit_within_rounding(facts: Mapping[str, float], start: Shares) -> bool:
    """Whether some table near `start` is within half a last digit of every fact at once."""
    # Few designs come here, and the import is slow.
    from scipy.optimize import least_squares

    def excesses(point: np.ndarray) -> list[float]:
        table = Shares.of(*point.tolist())
        return [max(0, abs(table.value(key) - value) / half_last_digit(value) - 1) for key, value in facts.items()]

    first = np.clip([start.value(key) for key in (PREVALENCE, "sensitivity", "specificity")], 1e-9, 1 - 1e-9)
    nearest = least_squares(excesses, first, bounds=(1e-12, 1 - 1e-12), xtol=1e-12, ftol=1e-12, gtol=1e-12)
    return bool(max(nearest.fun) < 1e-3)
