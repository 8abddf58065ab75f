"""An analysis's intervals, comparisons and regions by the restricted score test, or the exact test."""

from dataclasses import dataclass

import numpy as np

from planner.inference import exact
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.intervals import interval, region
from planner.inference.restricted.score import Contrast, contrast_of, family_estimates, family_scores
from planner.model.patterns import Array
from planner.sampling.table import Table


@dataclass(frozen=True)
class Scored:
    """By comparison. A ratio is given as its log."""

    estimates: Array
    # Positive where the first test is better.
    z: Array
    # [comparison, lower and upper]
    limits: Array


def own_intervals(table: Table, procedure: Procedure, endpoint: str) -> Array:
    """[test, lower and upper]."""
    alpha = procedure.interval_alpha
    if procedure.method.exact:
        return exact.interval(table, endpoint, alpha).T
    contrasts = [Contrast(endpoint, test) for test in range(procedure.hypothesis.tests)]
    return np.array([interval(table, contrast, alpha, ANALYSIS)[:, 0] for contrast in contrasts])


def against_targets(table: Table, procedure: Procedure) -> Array:
    """[endpoint, 1]: z, where positive is better."""
    if procedure.method.exact:
        return exact.family_scores(table, procedure)
    return family_scores(table, procedure, family_estimates(table, procedure), ANALYSIS)


def compared(table: Table, procedure: Procedure) -> Scored:
    estimates = family_estimates(table, procedure)
    scores = family_scores(table, procedure, estimates, ANALYSIS)[:, 0]
    limits = []
    for comparison, z in zip(procedure.hypothesis.family, scores, strict=True):
        contrast, null = contrast_of(procedure, comparison)
        limits.append(interval(table, contrast, procedure.interval_alpha, ANALYSIS, (null, z))[:, 0])
    return Scored(estimates[:, 0], scores, np.array(limits))


def outlines(table: Table, procedure: Procedure, angles: Array) -> Array:
    """[test, endpoint, angle]: each test's joint region against the comparator. A ratio is given as its log."""
    hypothesis = procedure.hypothesis
    comparator = hypothesis.tests - 1
    found = []
    for test in range(comparator):
        contrasts = [Contrast(e, test, comparator, procedure.method.logarithmic) for e in hypothesis.measures]
        found.append(region(table, contrasts, procedure.interval_alpha, angles, ANALYSIS))
    return np.array(found)
