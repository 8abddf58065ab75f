"""An analysis's intervals, comparisons and regions by the restricted score test, or the exact test."""

import numpy as np

from planner.inference import exact
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.intervals import interval, region
from planner.inference.restricted.score import Contrast, contrast_of, family_estimates, family_scores
from planner.model.patterns import Array
from planner.sampling.table import Table


def own_intervals(table: Table, procedure: Procedure, endpoint: str) -> Array:
    """[test, lower and upper]."""
    if procedure.method.exact:
        return exact.interval(table, endpoint, procedure.interval_alpha).T
    contrasts = (Contrast(endpoint, test) for test in range(procedure.hypothesis.tests))
    return np.array([interval(table, contrast, procedure.interval_alpha, ANALYSIS)[:, 0] for contrast in contrasts])


def against_targets(table: Table, procedure: Procedure) -> Array:
    """[endpoint, 1]: z, where positive is better."""
    if procedure.method.exact:
        return exact.family_scores(table, procedure)
    return family_scores(table, procedure, family_estimates(table, procedure), ANALYSIS)


def compared(table: Table, procedure: Procedure) -> tuple[Array, Array, Array]:
    """By comparison: the estimate, z where positive is better, and the interval. A ratio is given as its log."""
    estimates, ends = family_estimates(table, procedure), []
    scores = family_scores(table, procedure, estimates, ANALYSIS)[:, 0]
    for comparison, z in zip(procedure.hypothesis.family, scores, strict=True):
        contrast, null = contrast_of(procedure, comparison)
        ends.append(interval(table, contrast, procedure.interval_alpha, ANALYSIS, (null, z))[:, 0])
    return estimates[:, 0], scores, np.array(ends)


def outline(table: Table, procedure: Procedure, test: int, angles: Array) -> Array:
    """[endpoint, angle]: of this test's joint region against the comparator. A ratio is given as its log."""
    contrasts = [
        Contrast(e, test, procedure.hypothesis.tests - 1, procedure.method.logarithmic)
        for e in procedure.hypothesis.measures
    ]
    return region(table, contrasts, procedure.interval_alpha, angles, ANALYSIS)
