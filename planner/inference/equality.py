"""Tests of equal predictive values for a fully verified cohort, with the variance taken under equality.

The formulas are written for the PPV. Reversing the order of the eight cells swaps positive with negative and
diseased with non-diseased, which turns them into those for the NPV (Martín Andrés & Femia Marzo, section 2).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.inference.contrasts import Contrasts
from planner.inference.procedure import Procedure
from planner.model.patterns import Array, of_pair


@dataclass(frozen=True)
class _Pair:
    """Two tests' table: `x` for the diseased and `y` for the others, each in the order 11, 10, 01, 00."""

    x: Array
    y: Array
    positives_a: Array
    positives_b: Array
    value_a: Array
    value_b: Array
    pooled: Array


def _pair(counts: Array, endpoint: str) -> _Pair:
    x, y = counts if endpoint == "ppv" else counts[::-1, ::-1]
    hits_a, hits_b = x[0] + x[1], x[0] + x[2]
    a, b = hits_a + y[0] + y[1], hits_b + y[0] + y[2]
    return _Pair(x, y, a, b, hits_a / a, hits_b / b, (hits_a + hits_b) / (a + b))


def _pooled(t: _Pair, logarithmic: bool) -> tuple[Array, Array]:
    """Kosinski's weighted generalised score: equations 14 and 15 there, with the concordant cells cancelled."""
    spread = (1 - t.pooled) ** 2 * (t.x[1] + t.x[2]) + t.pooled**2 * (t.y[1] + t.y[2])
    variance = spread / (t.positives_a * t.positives_b)
    if not logarithmic:
        return t.value_a - t.value_b, variance
    ratio = np.log(t.value_a / t.value_b)
    return np.where(np.isfinite(ratio), ratio, np.nan), variance / t.pooled**2


def _score(t: _Pair) -> Array:
    """Leisenring, Alonzo & Pepe's generalised score, as Moskowitz & Pepe write it in section 6."""
    share = t.positives_b / (t.positives_a + t.positives_b)
    weights = (2 * share - 1, share, share - 1)
    total = sum(w * t.x[i] for i, w in enumerate(weights))
    spread = sum(w**2 * ((1 - t.pooled) ** 2 * t.x[i] + t.pooled**2 * t.y[i]) for i, w in enumerate(weights))
    return _ratio(total + 0 * (t.value_a - t.value_b), spread)


def _discordant(t: _Pair) -> Array:
    """Moskowitz & Pepe's score test on the subjects whose two results differ."""
    x, y = t.x, t.y
    margins = (x[1] + y[1]) * (x[2] + y[2]) * (x[1] + x[2]) * (y[1] + y[2])
    return _ratio(x[1] * y[2] - x[2] * y[1], margins / (x[1] + x[2] + y[1] + y[2]))


def _bennett(correction: Callable[[Array], Array | float]) -> Callable[[_Pair], Array]:
    """Bennett's statistic and its variants, which differ in one term: Martín Andrés & Femia Marzo, appendix B."""

    def statistic(t: _Pair) -> Array:
        x, y = t.x, t.y
        cross = (x[0] + x[1]) * (y[0] + y[2]) - (x[0] + x[2]) * (y[0] + y[1])
        spread = sum(
            own[0] * (other[1] - other[2]) ** 2
            + own[1] * (other[0] + other[2]) ** 2
            + own[2] * (other[0] + other[1]) ** 2
            for own, other in ((x, y), (y, x))
        )
        n = x.sum(axis=0) + y.sum(axis=0)
        corrected = spread - correction(x.sum(axis=0) / n) * cross**2 / n
        return _ratio(cross, np.where(corrected > 1e-11 * spread, corrected, 0.0))

    return statistic


def _ratio(total: Array | float, variance: Array | float) -> Array:
    return np.where(np.greater(variance, 0), total / np.sqrt(variance), np.nan)


_SCORES: dict[str, Callable[[_Pair], Array]] = {
    "score": _score,
    "discordant": _discordant,
    "bennett": _bennett(lambda prevalence: 0.0),
    "bennett_unrestricted": _bennett(lambda prevalence: 4.0),
    "wu": _bennett(lambda prevalence: 1 / prevalence + 1 / (1 - prevalence) - 1),
}


def equality_contrasts(counts: Array, procedure: Procedure, *, joint: bool) -> Contrasts:
    """The contrasts of one of these statistics. One that has no scale gives its z with a variance of 1."""
    tables = [
        _pair(of_pair(counts, a, b), endpoint)
        for endpoint in procedure.hypothesis.endpoints
        for a, b in procedure.hypothesis.pairs
    ]
    if procedure.method.statistic != "pooled":
        scores = np.array([_SCORES[procedure.method.statistic](table) for table in tables])
        return Contrasts(scores, np.ones_like(scores))
    estimate, variance = map(np.array, zip(*(_pooled(t, procedure.method.logarithmic) for t in tables), strict=True))
    if not joint or procedure.hypothesis.single_comparison:
        return Contrasts(estimate, variance, variance[None] if joint else None)
    # Equation 3 at the pooled values.
    p, n = tables
    only_a, only_b = ((1 - p.pooled) * n.pooled * p.x[i] + p.pooled * (1 - n.pooled) * p.y[i] for i in (1, 2))
    mixed = only_a / (p.positives_a * n.positives_b) + only_b / (n.positives_a * p.positives_b)
    mixed = mixed / (p.pooled * n.pooled) if procedure.method.logarithmic else mixed
    return Contrasts(estimate, variance, np.array([[variance[0], mixed], [mixed, variance[1]]]))
