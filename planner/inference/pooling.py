"""Rules that combine the analyses of imputed tables. Inputs end in the axes [imputation, replicate].

As in Roldán-Nofuentes, section 3, M is the number of imputations, and r the relative increase in variance that the
missing data cause. A global test is of k comparisons, where he has two.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from planner.inference.contrasts import Contrasts, never_zero
from planner.model.patterns import Array

# Stands for infinity where the imputations all agree.
_MOST_DEGREES = 1e12
# A variance between imputations below this is rounding error.
_NO_VARIANCE = 1e-24


@dataclass(frozen=True)
class FTest:
    f: Array
    df: int
    df2: Array

    @property
    def p(self) -> Array:
        return never_zero(fdtrc(self.df, self.df2, self.f))


def unstack(values: Array, imputations: int) -> Array:
    """Split the replicate axis of results on completed tables into [imputation, replicate]."""
    return values.reshape(*values.shape[:-1], imputations, -1)


@np.errstate(all="ignore")
def rubin(estimate: Array, variance: Array) -> Contrasts:
    """Rubin's rules (section 3.3), from the mean variance W within the imputations and the variance B between them.

    T = W + (1 + 1/M) B, on (M - 1) (1 + W / ((1 + 1/M) B))² degrees of freedom.
    """
    m = estimate.shape[-2]
    within = variance.mean(axis=-2)
    between = (1 + 1 / m) * estimate.var(axis=-2, ddof=1)
    between = np.where(between <= _NO_VARIANCE, 0.0, between)
    degrees = (m - 1) * (1 + within / between) ** 2
    return Contrasts(estimate.mean(axis=-2), within + between, degrees=np.fmin(degrees, _MOST_DEGREES))


@np.errstate(all="ignore")
def combined_p_values(chi2: Array, df: int) -> FTest:
    """Li, Meng, Raghunathan & Rubin's combination of the completed tables' chi-square statistics: equations 15 and 16.

    r = (1 + 1/M) Var(sqrt(chi2))
    F = (mean(chi2) / k - r (M + 1) / (M - 1)) / (1 + r), on k and k^(-3/M) (M - 1) (1 + 1/r)² degrees of freedom
    """
    m = len(chi2)
    r = (1 + 1 / m) * np.sqrt(chi2).var(axis=0, ddof=1)
    f = (chi2.mean(axis=0) / df - (m + 1) / (m - 1) * r) / (1 + r)
    degrees = df ** (-3 / m) * (m - 1) * (1 + 1 / r) ** 2
    return FTest(np.maximum(f, 0.0), df, np.minimum(degrees, _MOST_DEGREES))


@np.errstate(all="ignore")
def moment_test(statistic: Array, increase: Array, df: int, imputations: int) -> FTest:
    """Li, Raghunathan & Rubin's F = statistic / (k (1 + r)), where r is the `increase` (section 3.2)."""
    r = np.maximum(increase, 0.0)
    f = np.maximum(statistic, 0.0) / (df * (1 + r))
    t = df * (imputations - 1)
    degrees = 4 + (t - 4) * (1 + (1 - 2 / t) / r) ** 2 if t > 4 else t * (1 + 1 / df) * (1 + 1 / r) ** 2 / 2
    return FTest(f, df, np.minimum(degrees, _MOST_DEGREES))
