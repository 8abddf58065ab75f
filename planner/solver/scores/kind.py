"""A study of one score or two, as the solver sees it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit, ndtri

from planner.design.endpoints import AUC
from planner.design.needs import GROUPS
from planner.design.schema import Design
from planner.inference.contrasts import Contrasts, limits
from planner.inference.decision import Decision, decide_by_contrasts
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.solver.formula.approximation import Approximation
from planner.solver.kinds.by_subject import BySubject, group_shares
from planner.solver.kinds.protocol import Interval
from planner.solver.scores import delong
from planner.solver.scores.variance import auc_covariance, scores_in
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk
from planner.solver.simulation.subjects import Subjects, correlate, draw_subjects


class Scored(NamedTuple):
    """The subjects of one arm, or of the whole study."""

    # [test, ..., study, subject].
    scores: Array
    diseased: Array

    def auc(self) -> delong.Estimate:
        return delong.auc_of(delong.pairs_won_without_ties(self.scores, self.diseased), self.diseased)


def score_correlations(design: Design) -> tuple[float, float]:
    """Among the diseased, and among the others. Scores of different subjects have none."""
    diseased, others = (getattr(design.dependence, group) or 0.0 for group in GROUPS)
    return diseased, others


def to_scores(latent: Array, subjects: Subjects, mean_of_cases: Array | float, sds: tuple[float, float]) -> None:
    """Turn one test's standard normals into its scores, in place."""
    latent *= subjects.by_group(*sds)
    latent += np.float32(mean_of_cases) * subjects.diseased


@dataclass(frozen=True)
class OnLogitScale(Approximation):
    """One AUC. Its interval is found on the logit scale and turned back, so it is not symmetric."""

    def _turned_back(self, reach: float) -> float:
        centre = self.contrasts.item()
        return float(expit(centre + reach) - expit(centre - reach)) / 2

    def half_width(self, n: float) -> float:
        return self._turned_back(super().half_width(n))

    def size_for_half_width(self, half_width: float) -> float:
        from scipy.optimize import brentq

        furthest = abs(self.contrasts.item()) + 30
        if half_width >= self._turned_back(furthest):
            return 1.0
        reach = brentq(lambda each: self._turned_back(each) - half_width, 0, furthest, xtol=1e-14)
        return super().size_for_half_width(reach)


@dataclass(frozen=True)
class Scores(BySubject):
    correlations: tuple[float, float]
    tests_per_subject: int

    @classmethod
    def of(cls, design: Design) -> "Scores":
        return cls(score_correlations(design), 1 if design.in_arms else len(design.tests))

    @property
    def results_per_subject(self) -> int:
        return self.tests_per_subject

    def studies(self, setup: Setup, chunk: Chunk, cells: Array, n: int) -> list[Scored]:
        tests = iter(scores_in(setup.population))
        arms = draw_subjects(setup.sampling, setup.population.prevalence, chunk, n, self.tests_per_subject)
        for subjects in arms:
            correlate(subjects.normals, subjects.by_group(*self.correlations))
            for latent, test in zip(subjects.normals, tests, strict=False):
                to_scores(latent, subjects, ndtri(test.auc), test.sds)
        return [Scored(subjects.normals, subjects.diseased) for subjects in arms]

    def _contrasts(self, arms: list[Scored], procedure: Procedure) -> Contrasts:
        first, *others = (arm.auc().contrast() for arm in arms)
        value = first.value - sum(other.value for other in others)
        variance = first.variance + sum(other.variance for other in others)
        return delong.contrasts(value, variance, procedure.method.scale)

    def decide(self, studies: list[Scored], procedure: Procedure, rng: Random) -> Decision:
        return decide_by_contrasts(self._contrasts(studies, procedure), procedure)

    def limits(self, studies: list[Scored], procedure: Procedure, rng: Random) -> Array:
        return limits(self._contrasts(studies, procedure), procedure)

    def _covariance(self, setup: Setup, n: int | None) -> Array:
        return auc_covariance(scores_in(setup.population), self.correlations, group_shares(setup, n))

    def approximate(self, setup: Setup, n: int | None) -> Approximation:
        aucs = np.array([test.auc for test in scores_in(setup.population)])
        covariance = self._covariance(setup, n)
        none_fixed = np.zeros((1, 1))
        if setup.hypothesis.single_test:
            return OnLogitScale(setup.procedure, logit(aucs), covariance / (aucs * (1 - aucs)) ** 2, none_fixed)
        signs = np.array([[1.0, -1.0]])
        return Approximation(setup.procedure, signs @ aucs, signs @ covariance @ signs.T, none_fixed)

    def expected_intervals(self, setup: Setup, n: int) -> dict[str, list[Interval]]:
        z = -ndtri(setup.procedure.interval_alpha / 2)
        intervals = []
        for test, variance in zip(scores_in(setup.population), self._covariance(setup, n).diagonal(), strict=True):
            reach = z * math.sqrt(variance / n) / (test.auc * (1 - test.auc))
            intervals.append((float(expit(logit(test.auc) - reach)), float(expit(logit(test.auc) + reach))))
        return {AUC: intervals}
