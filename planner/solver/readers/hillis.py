"""Hillis's power for the mean of r readers on n subjects.

For one reader's value d, with T its variance over readers, and `same` and `other` its covariance from one subject with
the same reader and with another:

    variance of mean(d) = [T + (same + (r - 1) other) / n] / r
    degrees of freedom  = (r - 1) (r x that variance)^2 / [T + (same - other) / n]^2
    power               = P(noncentral t > the central t's critical value), with noncentrality effect / sqrt(variance)

For two tests T, `same` and `other` are twice the papers' var_test_reader, Var - Cov1 and Cov2 - Cov3. No number of
subjects removes T / r, so too few readers never reach the goal.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from planner.inference.boundaries import comparison_alpha
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.solver.formula import power as formulas
from planner.solver.formula.approximation import LARGEST_SIZE, Approximation, errors_and_correlation
from planner.solver.readers.covariances import Covariances

_NEARLY_CERTAIN = 1 - 1e-12
# The log of a chi-square is followed over so many of its SDs. Its lower tail is the long one.
_LOG_GRID = np.linspace(-24, 8, 1_281)


def power_of_t(noncentrality: float, degrees: float, alpha: float, sides: int) -> float:
    """With two sides, it is that of the noncentral F on 1 and `degrees` degrees of freedom.

    t = (Z + noncentrality) / s, so the power is the mean over s of a normal probability. SciPy's noncentral t gives NaN
    in places, which a search for a size cannot step round.
    """
    critical = -stdtrit(degrees, alpha / sides)
    log_variance = _LOG_GRID * math.sqrt(2 / degrees)
    density = np.exp(degrees / 2 * (log_variance - np.expm1(log_variance)))
    hurdle = critical * np.exp(log_variance / 2)
    rejects = ndtr(noncentrality - hurdle)
    if sides == 2:
        rejects += ndtr(-noncentrality - hurdle)
    return float(density @ rejects / density.sum())


@dataclass(frozen=True, kw_only=True)
class Hillis(Approximation):
    readers: int
    # [comparison]: same - other.
    disagreement: Array

    @classmethod
    def of(cls, procedure: Procedure, contrasts: Array, covariances: Covariances, readers: int) -> "Hillis":
        same, other = covariances.same_reader, covariances.other_reader
        return cls(
            procedure,
            contrasts,
            per_subject=(same + (readers - 1) * other) / readers,
            fixed=covariances.of_readers / readers,
            readers=readers,
            disagreement=(same - other).diagonal(),
        )

    @np.errstate(all="ignore")
    def degrees(self, n: float) -> Array:
        """[comparison]."""
        r = self.readers
        var_d = r * self.fixed.diagonal() + self.disagreement / n
        return np.asarray((r - 1) * (r * self.covariance(n).diagonal()) ** 2 / var_d**2)

    def power_of_each(self, n: float) -> Array | None:
        hypothesis = self.procedure.hypothesis
        errors = np.sqrt(np.maximum(self.covariance(n).diagonal(), 0))
        if not (hypothesis.testable and (errors > 0).all()):
            return None
        effects, _ = self._towards_alternative()
        alpha = comparison_alpha(self.procedure)
        terms = zip(effects / errors, self.degrees(n), strict=True)
        return np.array([power_of_t(noncentrality, df, alpha, hypothesis.sides) for noncentrality, df in terms])

    def power(self, n: float) -> float:
        """Several comparisons are joined as normals that have each one's own power, and their correlation."""
        each = self.power_of_each(n)
        if each is None:
            return math.nan
        if len(each) == 1:
            return float(each.item())
        _, signs = self._towards_alternative()
        _, correlation = errors_and_correlation(self.covariance(n), signs)
        z_beta = ndtri(np.clip(each, 1 - _NEARLY_CERTAIN, _NEARLY_CERTAIN))
        ones = np.ones(len(each))
        if self.procedure.hypothesis.co_primary:
            return formulas.power_of_all(z_beta, ones, ones, correlation, z_alpha=0.0)
        return formulas.power_of_any(z_beta, ones, ones, correlation, z_alpha=0.0, sides=1)

    def size_for_power(self, power: float) -> float:
        return math.nan if math.isnan(self.power(1.0)) else self._size_by_root_finding(power)

    def half_widths(self, n: float) -> Array:
        """[comparison]: t se."""
        t = -stdtrit(self.degrees(n), self.procedure.interval_alpha / 2)
        return np.asarray(t * np.sqrt(self.covariance(n).diagonal()))

    def half_width(self, n: float) -> float:
        return float(self.half_widths(n).max())

    def size_for_half_width(self, half_width: float) -> float:
        from scipy.optimize import brentq

        def excess(log_n: float) -> float:
            return math.log(self.half_width(math.exp(log_n)) / half_width)

        if not self.half_width(1.0) > 0:
            return math.nan
        if excess(math.log(LARGEST_SIZE)) >= 0:
            return math.inf
        return 1.0 if excess(0.0) <= 0 else math.exp(brentq(excess, 0.0, math.log(LARGEST_SIZE), xtol=1e-9))
