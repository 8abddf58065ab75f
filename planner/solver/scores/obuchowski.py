"""The size by Obuchowski's variance function, which pROC and PASS print.

It is the variance of a binormal curve that is fitted to ratings, and is larger than that of Mann and Whitney's estimate
from continuous scores. R is the controls for each case, and a variance is that of a study with one case.
"""

import math

from scipy.special import ndtri

from planner.common import limits
from planner.design.endpoints import AUC
from planner.inference.boundaries import critical_value
from planner.solver.formula.power import size_of_one
from planner.solver.kinds.by_subject import group_shares
from planner.solver.results import Formula, size_of
from planner.solver.scores.kind import Scores
from planner.solver.scores.variance import scores_in
from planner.solver.setup import Setup


def variance_function(auc: float, ratio: float) -> float:
    """For equal SDs, with the rounded constants that the other tools use."""
    a = 1.414 * float(ndtri(auc))
    return 0.0099 * math.exp(-(a**2) / 2) * ((5 * a**2 + 8) + (a**2 + 8) / ratio)


def _terms(auc: float, b: float) -> tuple[float, float, float]:
    """The curve's intercept a, and the AUC's derivatives f and g by a and by the ratio of SDs b."""
    z, root = float(ndtri(auc)), math.hypot(1, b)
    a = z * root
    f = math.exp(-(z**2) / 2) / math.sqrt(2 * math.pi) / root
    return a, f, -f * a * b / root**2


def binormal_variance(auc: float, b: float, ratio: float) -> float:
    a, f, g = _terms(auc, b)
    return f**2 * (1 + b**2 / ratio + a**2 / 2) + g**2 * b**2 * (1 + ratio) / (2 * ratio)


def binormal_covariance(
    aucs: tuple[float, float], sd_ratios: tuple[float, float], correlations: tuple[float, float], ratio: float
) -> float:
    b1, b2 = sd_ratios
    (a1, f1, g1), (a2, f2, g2) = map(_terms, aucs, sd_ratios)
    r_diseased, r_others = correlations
    return (
        f1 * f2 * (r_diseased + r_others * b1 * b2 / ratio + r_diseased**2 * a1 * a2 / 2)
        + g1 * g2 * b1 * b2 * (r_others**2 + ratio * r_diseased**2) / (2 * ratio)
        + r_diseased**2 * (f1 * g2 * a1 * b2 + f2 * g1 * a2 * b1) / 2
    )


def variances(setup: Setup) -> tuple[float, float]:
    """Of the AUC or the difference, for one subject: under the null hypothesis, and as assumed.

    Under the null, both of two tests have the comparator's variance, with the covariance as assumed. pROC does the same
    when it is given the comparator first.
    """
    assert isinstance(setup.kind, Scores)
    tests = scores_in(setup.population)
    shares = group_shares(setup, None)
    ratio = shares[0][1] / shares[0][0]
    cases = [share for share, _ in shares]
    if setup.hypothesis.single_test:
        (test,) = tests

        def variance(auc: float) -> float:
            equal_sds = test.sd_ratio == 1
            return variance_function(auc, ratio) if equal_sds else binormal_variance(auc, test.sd_ratio, ratio)

        null = setup.procedure.null_value(AUC) if setup.hypothesis.testable else test.auc
        return variance(null) / cases[0], variance(test.auc) / cases[0]
    new, comparator = tests
    v1, v2 = (binormal_variance(test.auc, test.sd_ratio, ratio) for test in tests)
    aucs, sd_ratios = (new.auc, comparator.auc), (new.sd_ratio, comparator.sd_ratio)
    shared = 2 * binormal_covariance(aucs, sd_ratios, setup.kind.correlations, ratio) / cases[0]
    return v2 / cases[0] + v2 / cases[1] - shared, v1 / cases[0] + v2 / cases[1] - shared


def unrounded_size(setup: Setup) -> float:
    """n = ((z_alpha std_null + z_beta std_alternative) / effect)^2, or (z std / half-width)^2."""
    under_null, as_assumed = variances(setup)
    if not (under_null > 0 and as_assumed > 0):
        return math.inf
    if setup.half_width is not None:
        return float(ndtri(setup.procedure.interval_alpha / 2) / setup.half_width) ** 2 * as_assumed
    assert setup.design.goal.power is not None
    (comparison,) = setup.hypothesis.family
    effect = abs(setup.population.value(AUC, 0) - setup.boundary(comparison))
    z_alpha = critical_value(setup.procedure)
    return size_of_one(effect, math.sqrt(under_null), math.sqrt(as_assumed), z_alpha, setup.design.goal.power)


def obuchowski_formula(setup: Setup) -> Formula | None:
    """None but for scores with no readers, whose size is sought at the assumed prevalence with neither group fixed."""
    goal = setup.design.goal
    if not isinstance(setup.kind, Scores) or goal.n or goal.safe or setup.sampling.held:
        return None
    unrounded = unrounded_size(setup)
    if unrounded > limits.SIZE:
        return None
    n = setup.sampling.round_up(unrounded)
    return Formula(**vars(size_of(setup, n)), power=goal.power, enrol=setup.enrolment(n).total)
