"""Each reader's own sensitivity, specificity or predictive value, with each subject's influence on it.

Reads are [test, reader, study, subject], and `diseased` is [study, subject].
"""

import numpy as np

from planner.model.patterns import Array
from planner.solver.scores.delong import Estimate

_READERS = 1


def predictive_value(endpoint: str, se: Array, sp: Array, p: Array | float) -> tuple[Array, Array, Array, Array]:
    """Bayes' theorem, and its derivatives by the sensitivity, the specificity and the prevalence."""
    q = 1 - p
    if endpoint == "ppv":
        positive = p * se + q * (1 - sp)
        value = p * se / positive
        return value, p * (1 - value) / positive, q * value / positive, se * (1 - sp) / positive**2
    negative = q * sp + p * (1 - se)
    value = q * sp / negative
    return value, p * value / negative, q * (1 - value) / negative, -sp * (1 - se) / negative**2


def _share(hit: Array, counted: Array, precision: type[np.floating]) -> Estimate:
    """The share of hits among the m subjects who are counted. Its covariances are the jackknife's."""
    m = counted.sum(axis=-1)
    value = np.count_nonzero(hit & counted, axis=-1) / m
    weights = (counted / np.sqrt(m * (m - 1.0))[..., None]).astype(precision)
    return Estimate(value, (hit - value[..., None].astype(precision)) * weights)


@np.errstate(all="ignore")
def estimate_measure(
    endpoint: str,
    positive: Array,
    diseased: Array,
    prevalence: float | None = None,
    precision: type[np.floating] = np.float64,
) -> Estimate:
    """`prevalence` is the outside one, for cases and controls.

    A predictive value is that of the readers' pooled table. A reader's own is its first-order change toward that
    reader's table, so that the readers' mean is the pooled value.
    """
    if endpoint == "sensitivity":
        return _share(positive, diseased, precision)
    if endpoint == "specificity":
        return _share(~positive, ~diseased, precision)
    se, sp = _share(positive, diseased, precision), _share(~positive, ~diseased, precision)
    observed = _share(diseased, np.ones_like(diseased), precision)
    pooled_se, pooled_sp = (each.value.mean(axis=_READERS, keepdims=True) for each in (se, sp))
    p = observed.value if prevalence is None else prevalence
    pooled, by_se, by_sp, by_prevalence = predictive_value(endpoint, pooled_se, pooled_sp, p)

    def through(slope: Array, part: Estimate) -> Array:
        return np.asarray(slope[..., None].astype(precision) * part.influence)

    value = pooled + by_se * (se.value - pooled_se) + by_sp * (sp.value - pooled_sp)
    influence = through(by_se, se) + through(by_sp, sp)
    if prevalence is None:
        influence += through(by_prevalence, observed)
    return Estimate(value, influence)
