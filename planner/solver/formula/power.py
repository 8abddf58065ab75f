"""The large-sample formulas for power and size, with numbers in and numbers out.

effect            a contrast's distance from its null value, positive towards the alternative
std_alternative   its standard deviation for one subject, under the assumed values
std_null          the same under the null hypothesis; for a Wald test it is std_alternative
se_...            the standard errors of the whole study: std / sqrt(n), if the prevalence is not from a survey
z_alpha, z_beta   the normal quantiles at 1 - alpha / sides, and at the power
least             the effect that the estimate itself must reach; minus infinity where there is no such rule
"""

import math

import numpy as np
from scipy.special import chdtri, chndtr, chndtrinc, ndtr, ndtri

from planner.model.patterns import Array
from planner.solver.formula import normal

# The power is 1 long before this, and SciPy's noncentral chi-square fails for far larger values.
_LARGEST_NONCENTRALITY = 1e4
# A power so low that no subjects are needed still has a size above zero.
_SMALLEST_Z_SUM = 1e-9


def power_of_one(effect: float, se_null: float, se_alternative: float, z_alpha: float) -> float:
    """One comparison. A two-sided test's rejections in the wrong direction do not count.

    power = Phi((effect - z_alpha se_null) / se_alternative)
    """
    z_beta = (effect - z_alpha * se_null) / se_alternative
    return float(ndtr(z_beta))


def power_of_each(
    effects: Array, se_null: Array, se_alternative: Array, z_alpha: float, least: Array | float = -math.inf
) -> Array:
    """Each comparison by itself. Its estimate must pass the critical value and the minimum, so the higher of the two.

    power = Phi((effect - max(z_alpha se_null, least)) / se_alternative)
    """
    return np.asarray(ndtr(-_hurdles(effects, se_null, se_alternative, z_alpha, least)))


def _hurdles(effects: Array, se_null: Array, se_alternative: Array, z_alpha: float, least: Array | float) -> Array:
    return np.asarray((np.maximum(z_alpha * se_null, least) - effects) / se_alternative)


def size_of_one(effect: float, std_null: float, std_alternative: float, z_alpha: float, power: float) -> float:
    """The inverse of `power_of_one`.

    n = ((z_alpha std_null + z_beta std_alternative) / effect)^2

    For McNemar's test this is Connor's formula (Biometrics 1987;43:207-211). With std_null = std_alternative and the
    log ratio of two predictive values, it is Moskowitz & Pepe's equations 6 and 7 (Clin Trials 2006;3:272-279), whose
    variances are also in Martín Andrés & Femia Marzo's appendix A.
    """
    if effect <= 0:
        return math.inf
    z_beta = float(ndtri(power))
    numerator = z_alpha * std_null + z_beta * std_alternative
    return (max(numerator, _SMALLEST_Z_SUM * std_alternative) / effect) ** 2


def variance_for_power(effect: float, z_alpha: float, power: float) -> float:
    """The largest variance of one contrast at which its Wald test has this power.

    variance = (effect / (z_alpha + z_beta))^2
    """
    z_beta = float(ndtri(power))
    return (max(effect, 0.0) / max(z_alpha + z_beta, _SMALLEST_Z_SUM)) ** 2


def power_of_global(noncentrality: float, degrees: int, alpha: float) -> float:
    """One chi-square test of several contrasts d with covariance S, whose noncentrality is d' S^-1 d.

    power = P(chi-square(degrees, noncentrality) > the central chi-square's quantile at 1 - alpha)

    Wald (Trans Am Math Soc 1943;54:426-482).
    """
    critical = chdtri(degrees, alpha)
    return float(1 - chndtr(critical, degrees, np.minimum(noncentrality, _LARGEST_NONCENTRALITY)))


def size_of_global(noncentrality_per_subject: float, degrees: int, alpha: float, power: float) -> float:
    """The inverse of `power_of_global`, where S is one subject's covariance.

    n = (the noncentrality that gives the power) / (d' S^-1 d)
    """
    if not noncentrality_per_subject > 0:
        return math.inf
    critical = chdtri(degrees, alpha)
    needed = float(chndtrinc(critical, degrees, 1 - power))
    return needed / noncentrality_per_subject


def power_of_all(
    effects: Array,
    se_null: Array,
    se_alternative: Array,
    correlation: Array,
    z_alpha: float,
    least: Array | float = -math.inf,
) -> float:
    """Co-primary comparisons, which must all succeed. Z is standard normal, with the contrasts' correlation.

    power = P(Z_k > (max(z_alpha se_null_k, least_k) - effect_k) / se_alternative_k for every k)

    The intersection-union test: Berger (Technometrics 1982;24:295-300).
    """
    lower = _hurdles(effects, se_null, se_alternative, z_alpha, least)
    upper = np.full(len(effects), np.inf)
    return normal.box_probability(normal.factor(correlation), lower, upper)


def power_of_any(
    effects: Array,
    se_null: Array,
    se_alternative: Array,
    correlation: Array,
    z_alpha: float,
    sides: int,
    least: Array | float = -math.inf,
) -> float:
    """Several comparisons, of which one must succeed. Z is as in `power_of_all`.

    power = 1 - P(lower_k < Z_k < upper_k for every k), between which comparison k does not reject

    The disjunctive power of Senn & Bretz (Pharm Stat 2007;6:161-170).
    """
    upper = _hurdles(effects, se_null, se_alternative, z_alpha, least)
    lower = (-z_alpha * se_null - effects) / se_alternative
    only_upwards = (sides == 1) | (np.asarray(least) > -np.inf)
    lower = np.where(only_upwards, -np.inf, lower)
    return 1 - normal.box_probability(normal.factor(correlation), lower, upper)
