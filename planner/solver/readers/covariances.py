"""The covariances of readers' estimates under the model, which are the inputs of Hillis's formula.

Two reads are both right with the chance Phi2(z1, z2; R + L). R is the part of the correlation that comes from having
the same reader, and L the part from having the same subject. So

    covariance of the readers' true values = Phi2(z1, z2; R) - Phi(z1) Phi(z2)
    covariance from one subject            = Phi2(z1, z2; R + L) - Phi2(z1, z2; R)

For an AUC, "right" is a case that outscores a control, and only one of those two is shared. Predictive values follow
from the sensitivity, the specificity and a cohort's prevalence by the delta method.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.design.endpoints import AUC, SENSITIVITY_SPECIFICITY
from planner.model.patterns import Array
from planner.solver.formula.normal import covariance_of_events
from planner.solver.kinds.by_subject import group_shares
from planner.solver.readers.measures import predictive_value
from planner.solver.readers.model import Panel, Skill
from planner.solver.scores.variance import correlation_matrix, scores_in
from planner.solver.setup import Setup


@dataclass(frozen=True)
class Covariances:
    """Each is a square matrix over some estimates. The last two are for a study of one subject."""

    of_readers: Array
    same_reader: Array
    other_reader: Array

    def __add__(self, other: "Covariances") -> "Covariances":
        return Covariances(
            self.of_readers + other.of_readers,
            self.same_reader + other.same_reader,
            self.other_reader + other.other_reader,
        )

    def combined(self, weights: Array) -> "Covariances":
        """Of the weighted sums that are the rows of `weights`."""
        return Covariances(*(weights @ each @ weights.T for each in vars(self).values()))


def _of_skill(panel: Panel, skill: Skill, groups: list[tuple[float, Array]]) -> Covariances:
    """[test, test]. Each group that bears on the measure has its share, and the correlation that its subject lends."""
    z = skill.z
    same_reader = correlation_matrix(panel.tests, panel.consistency) * np.sqrt(np.outer(skill.rho, skill.rho))
    left_for_subjects = np.sqrt(np.outer(1 - skill.rho, 1 - skill.rho))

    def both_right(correlation: Array) -> Array:
        return covariance_of_events(z[:, None], z, correlation)

    of_readers = both_right(same_reader)
    same, other = np.zeros_like(of_readers), np.zeros_like(of_readers)
    for share, correlation in groups:
        if share > 0:
            same_subject = correlation * left_for_subjects
            same += (both_right(same_reader + same_subject) - of_readers) / share
            other += both_right(panel.correlation * same_subject) / share
    return Covariances(of_readers, same, other)


def _of_aucs(panel: Panel, setup: Setup, shares: tuple[float, float]) -> Covariances:
    tests = scores_in(setup.population)
    groups = []
    for group, a in enumerate(panel.between_tests(setup.population.groups)):
        sds = [test.sds[group] for test in tests]
        groups.append((shares[group], correlation_matrix(panel.tests, a) * np.outer(sds, sds)))
    return _of_skill(panel, Skill.of([test.auc for test in tests], panel.spread), groups)


def _parts_of_binary_tests(panel: Panel, setup: Setup, shares: tuple[float, float]) -> Iterator[Covariances]:
    """Of the sensitivities, of the specificities, and of the prevalence. These three are independent."""
    population = setup.population
    for measure, share, a in zip(SENSITIVITY_SPECIFICITY, shares, panel.between_tests(population.groups), strict=True):
        skill = Skill.of([getattr(test, measure) for test in population.tests], panel.spread)
        yield _of_skill(panel, skill, [(share, correlation_matrix(panel.tests, a))])
    p = population.prevalence
    common = np.full((panel.tests, panel.tests), 0.0 if setup.sampling.external_prevalence else p * (1 - p))
    yield Covariances(np.zeros_like(common), common, common)


def _value_and_slopes(setup: Setup, endpoint: str) -> Array:
    """[value, then its derivatives by the three parts; test]."""
    se, sp = (
        np.array([getattr(test, measure) for test in setup.population.tests]) for measure in SENSITIVITY_SPECIFICITY
    )
    one, none = np.ones_like(se), np.zeros_like(se)
    if endpoint == "sensitivity":
        return np.array([se, one, none, none])
    if endpoint == "specificity":
        return np.array([sp, none, one, none])
    return np.array(
        predictive_value(endpoint, se, sp, setup.sampling.outside_prevalence or setup.population.prevalence)
    )


def of_endpoints(panel: Panel, setup: Setup, n: int | None, signs: Array) -> tuple[Array, Covariances]:
    """[endpoint]: the sums of the tests' values with these signs, and their covariances."""
    shares, *_ = group_shares(setup, n)
    if setup.hypothesis.endpoints == (AUC,):
        aucs = np.array([[test.auc for test in scores_in(setup.population)]])
        return aucs @ signs, _of_aucs(panel, setup, shares).combined(signs[None])
    values, *slopes = np.stack([_value_and_slopes(setup, e) for e in setup.hypothesis.endpoints], axis=1)
    parts = _parts_of_binary_tests(panel, setup, shares)
    of_se, of_sp, of_prevalence = (part.combined(slope * signs) for part, slope in zip(parts, slopes, strict=True))
    return values @ signs, of_se + of_sp + of_prevalence


def contrast_signs(tests: int) -> Array:
    """One test's own value, or the first's less the second's."""
    return np.array([1.0, -1.0][:tests])
