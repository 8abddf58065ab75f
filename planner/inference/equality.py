"""Tests of equal predictive values for a fully verified cohort, with the variance taken under equality.

The notation and the equations' numbers are those of Martín Andrés & Femia Marzo. The formulas are written for the
PPV. Reversing the order of the eight cells turns them into those for the NPV (their section 2).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.inference.contrasts import CANCELLED, Contrasts
from planner.inference.procedure import Procedure
from planner.model.patterns import Array, of_pair


@dataclass(frozen=True)
class _Pair:
    """The table of tests A and B."""

    # x1 to x4 are the diseased with results ++, +−, −+ and −−, and x5 to x8 the others.
    cells: tuple[Array, ...]
    # Each test's positives, and its PPV.
    n_a: Array
    n_b: Array
    p_a: Array
    p_b: Array
    # The pooled PPV: equation 13.
    p: Array


def _pair(counts: Array, endpoint: str) -> _Pair:
    diseased, others = counts if endpoint == "ppv" else counts[::-1, ::-1]
    cells = (*diseased, *others)
    x1, x2, x3, _, x5, x6, x7, _ = cells
    x_a = x1 + x2
    x_b = x1 + x3
    n_a = x_a + x5 + x6
    n_b = x_b + x5 + x7
    return _Pair(cells, n_a, n_b, p_a=x_a / n_a, p_b=x_b / n_b, p=(x_a + x_b) / (n_a + n_b))


def _kosinski(t: _Pair, *, logarithmic: bool) -> tuple[Array, Array]:
    """The estimate and variance of Kosinski's weighted generalised score: equation 14, or 15 for the log ratio.

    The concordant cells cancel there, which leaves ((1 - P)² (x2 + x3) + P² (x6 + x7)) / (nA nB).
    """
    _, x2, x3, _, _, x6, x7, _ = t.cells
    variance = ((1 - t.p) ** 2 * (x2 + x3) + t.p**2 * (x6 + x7)) / (t.n_a * t.n_b)
    if not logarithmic:
        return t.p_a - t.p_b, variance
    log_ratio = np.log(t.p_a / t.p_b)
    return np.where(np.isfinite(log_ratio), log_ratio, np.nan), variance / t.p**2


def _pooled_covariance(ppv: _Pair, npv: _Pair, *, logarithmic: bool) -> Array:
    """Between the two contrasts: equation 3, or 8 for the log ratios, at the pooled values P and N."""
    _, x2, x3, _, _, x6, x7, _ = ppv.cells
    p, n = ppv.p, npv.p
    only_a_positive = ((1 - p) * n * x2 + p * (1 - n) * x6) / (ppv.n_a * npv.n_b)
    only_b_positive = ((1 - p) * n * x3 + p * (1 - n) * x7) / (npv.n_a * ppv.n_b)
    covariance = only_a_positive + only_b_positive
    return np.asarray(covariance / (p * n) if logarithmic else covariance)


def _leisenring(t: _Pair) -> Array:
    """Leisenring, Alonzo & Pepe's generalised score, as Moskowitz & Pepe write it in section 6.

    z = sum w x / sqrt(sum w² ((1 - P)² x + P² y)), over the patterns with x diseased and y others. The weights w
    rest on test B's share of all the positive results.
    """
    x1, x2, x3, _, x5, x6, x7, _ = t.cells
    share = t.n_b / (t.n_a + t.n_b)
    patterns = [(2 * share - 1, x1, x5), (share, x2, x6), (share - 1, x3, x7)]
    score = sum(w * x for w, x, _ in patterns)
    variance = sum(w**2 * ((1 - t.p) ** 2 * x + t.p**2 * y) for w, x, y in patterns)
    both_have_values = (t.n_a > 0) & (t.n_b > 0)
    return np.where(both_have_values, _z(score, variance), np.nan)


def _discordant(t: _Pair) -> Array:
    """Moskowitz & Pepe's score test on the subjects whose two results differ (their section 6).

    It is the root of Pearson's X² for those subjects' 2 x 2 table of pattern by disease.
    """
    _, x2, x3, _, _, x6, x7, _ = t.cells
    margins = (x2 + x6) * (x3 + x7) * (x2 + x3) * (x6 + x7)
    return _z(x2 * x7 - x3 * x6, margins / (x2 + x3 + x6 + x7))


def _bennett(t: _Pair, correction: Array | float = 0.0) -> Array:
    """Bennett's statistic as appendix B corrects it: z = a / sqrt(b0 + b1 - correction a² / n)."""
    x1, x2, x3, _, x5, x6, x7, _ = t.cells
    a = (x1 + x2) * (x5 + x7) - (x1 + x3) * (x5 + x6)
    b0 = x1 * (x6 - x7) ** 2 + x2 * (x5 + x7) ** 2 + x3 * (x5 + x6) ** 2
    b1 = x5 * (x2 - x3) ** 2 + x6 * (x1 + x3) ** 2 + x7 * (x1 + x2) ** 2
    variance = b0 + b1 - correction * a**2 / sum(t.cells)
    return _z(a, np.where(variance > CANCELLED * (b0 + b1), variance, 0.0))


def _bennett_unrestricted(t: _Pair) -> Array:
    """B' of appendix B, whose variance is estimated without the null hypothesis."""
    return _bennett(t, correction=4.0)


def _wu(t: _Pair) -> Array:
    """Wu's correction of Bennett's statistic: appendix B."""
    prevalence = np.asarray(sum(t.cells[:4]) / sum(t.cells))
    return _bennett(t, correction=1 / prevalence + 1 / (1 - prevalence) - 1)


def _z(score: Array | float, variance: Array | float) -> Array:
    return np.where(np.greater(variance, 0), score / np.sqrt(variance), np.nan)


_WITHOUT_SCALE: dict[str, Callable[[_Pair], Array]] = {
    "score": _leisenring,
    "discordant": _discordant,
    "bennett": _bennett,
    "bennett_unrestricted": _bennett_unrestricted,
    "wu": _wu,
}


def equality_contrasts(counts: Array, procedure: Procedure, *, joint: bool) -> Contrasts:
    """The contrasts of one of these statistics. One that has no scale gives its z with a variance of 1."""
    hypothesis, method = procedure.hypothesis, procedure.method
    tables = [_pair(of_pair(counts, a, b), endpoint) for endpoint in hypothesis.endpoints for a, b in hypothesis.pairs]
    if method.statistic in _WITHOUT_SCALE:
        scores = np.array([_WITHOUT_SCALE[method.statistic](table) for table in tables])
        return Contrasts(scores, np.ones_like(scores))

    estimates, variances = zip(*(_kosinski(table, logarithmic=method.logarithmic) for table in tables), strict=True)
    estimate, variance = np.array(estimates), np.array(variances)
    if not joint:
        return Contrasts(estimate, variance)
    if hypothesis.single_comparison:
        return Contrasts(estimate, variance, covariance=variance[None])
    ppv, npv = tables
    of_ppv, of_npv = variance
    between = _pooled_covariance(ppv, npv, logarithmic=method.logarithmic)
    return Contrasts(estimate, variance, covariance=np.array([[of_ppv, between], [between, of_npv]]))
