"""Each measure of accuracy as products of sums of one test's four counts.

A measure depends on a cell only through the disease group and that test's result, and does not change when a
sample's cells are scaled. The delta method and the restricted fit both work from this one definition.
"""

from dataclasses import dataclass
from functools import cache

from planner.design.endpoints import ENDPOINTS, OUTCOME_RATE
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, POSITIVE

# Stands in the place of a result, for a group's share of a population that was measured outside the study.
OUTSIDE = 2

# A group and a result.
Count = tuple[int, int]
# Counts that are added up.
Total = tuple[Count, ...]

TRUE_POSITIVE, FALSE_NEGATIVE = (DISEASED, POSITIVE), (DISEASED, NEGATIVE)
FALSE_POSITIVE, TRUE_NEGATIVE = (NON_DISEASED, POSITIVE), (NON_DISEASED, NEGATIVE)
_CASES: Total = (TRUE_POSITIVE, FALSE_NEGATIVE)
_CONTROLS: Total = (FALSE_POSITIVE, TRUE_NEGATIVE)
_PREVALENCE: Total = ((DISEASED, OUTSIDE),)
_ONE_LESS_PREVALENCE: Total = ((NON_DISEASED, OUTSIDE),)


@dataclass(frozen=True)
class Measure:
    """The product of the totals `above` over that of those `below`: the measure itself, or a proportion's odds."""

    above: tuple[Total, ...]
    below: tuple[Total, ...]
    odds: bool = True

    @property
    def is_plain_proportion(self) -> bool:
        """Whether it is hits / (hits + misses), each a count of subjects."""
        return len(self.above) == len(self.below) == 1

    @property
    def powers(self) -> list[tuple[Total, int]]:
        """Each total, with its exponent in the product."""
        return [(total, 1) for total in self.above] + [(total, -1) for total in self.below]


class WeightedMean(Measure):
    """Each group's own proportion, above / (above + below), weighted by the group's share of the population."""

    @property
    def by_group(self) -> list[tuple[int, Measure]]:
        parts = zip((DISEASED, NON_DISEASED), self.above, self.below, strict=True)
        return [(group, Measure((hits,), (misses,))) for group, hits, misses in parts]


def _likelihood_ratio(result: int) -> Measure:
    """(cases with the result / cases) / (controls with the result / controls)."""
    cases_with_result: Total = ((DISEASED, result),)
    controls_with_result: Total = ((NON_DISEASED, result),)
    return Measure(above=(cases_with_result, _CONTROLS), below=(controls_with_result, _CASES), odds=False)


def _share(hit: Count, miss: Count) -> Measure:
    """hit / (hit + miss)."""
    hits: Total = (hit,)
    misses: Total = (miss,)
    return Measure(above=(hits,), below=(misses,))


def _rate(*hits: Count) -> Measure:
    """hits / everyone."""
    misses = tuple(count for count in _CASES + _CONTROLS if count not in hits)
    return Measure(above=(hits,), below=(misses,))


_IN_A_COHORT = {
    "ppv": _share(TRUE_POSITIVE, FALSE_POSITIVE),
    "npv": _share(TRUE_NEGATIVE, FALSE_NEGATIVE),
    "sensitivity": _share(TRUE_POSITIVE, FALSE_NEGATIVE),
    "specificity": _share(TRUE_NEGATIVE, FALSE_POSITIVE),
    "lr_positive": _likelihood_ratio(POSITIVE),
    "lr_negative": _likelihood_ratio(NEGATIVE),
    "detection_rate": _rate(TRUE_POSITIVE),
    "recall_rate": _rate(TRUE_POSITIVE, FALSE_POSITIVE),
    "missed_rate": _rate(FALSE_NEGATIVE),
    "accuracy": _rate(TRUE_POSITIVE, TRUE_NEGATIVE),
    OUTCOME_RATE: _rate(TRUE_POSITIVE, FALSE_POSITIVE),
}
# p Se + q Sp.
_ACCURACY_OF_CASES_AND_CONTROLS = WeightedMean(
    above=((TRUE_POSITIVE,), (TRUE_NEGATIVE,)), below=((FALSE_NEGATIVE,), (FALSE_POSITIVE,))
)


@cache
def measure_of(endpoint: str, *, outside: bool = False) -> Measure:
    """With a prevalence from `outside`, a predictive value's odds are the prior odds times a likelihood ratio."""
    if outside and endpoint == "accuracy":
        return _ACCURACY_OF_CASES_AND_CONTROLS
    if not outside or endpoint not in ("ppv", "npv"):
        return _IN_A_COHORT[endpoint]
    ratio = _likelihood_ratio(POSITIVE if endpoint == "ppv" else NEGATIVE)
    diseased = (*ratio.above, _PREVALENCE)
    others = (*ratio.below, _ONE_LESS_PREVALENCE)
    return Measure(diseased, others) if endpoint == "ppv" else Measure(others, diseased)


def totals_used(endpoint: str) -> list[Total]:
    """The parts of a test's 2 x 2 table that must not be thin, if its measure is to be estimated."""
    measure = measure_of(endpoint)
    if endpoint == "accuracy":
        return [*measure.above, *measure.below]
    if measure.odds:
        return [measure.above[0], *(total for total in measure.below if len(total) == 1)]
    return [(count,) for count in _CASES + _CONTROLS]


def results_used(endpoint: str) -> list[int]:
    """The results after which the measure needs the reference standard."""
    return list(ENDPOINTS[endpoint].verifies)


def within_one_result(endpoint: str) -> bool:
    """A predictive value in a cohort, which the verified alone estimate however few of them there are."""
    return len({result for total, _ in measure_of(endpoint).powers for _, result in total}) == 1


def out_of_everyone(endpoint: str) -> bool:
    """Whether, in a cohort, it is a share of all the subjects."""
    measure = measure_of(endpoint)
    counted = {count for total, _ in measure.powers for count in total}
    return measure.is_plain_proportion and counted == {*_CASES, *_CONTROLS}
