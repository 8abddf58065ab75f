"""The restricted score test where units come in clusters.

The restricted table m is fitted to the summed counts x, as for independent subjects. With g the constraint's gradient
at m, and y a cluster's counts,

    design effect = sum over clusters of (g . y)^2 / sum over cells of g^2 x,        z^2 = X2 / design effect.

With several constraints G and s = G x, X2 is multiplied by s' B^-1 s / s' A^-1 s, where B sums (G y)(G y)' and
A = G diag(x) G'. With one unit a cluster B = A, and the test is unchanged. For paired sensitivities it is
(sum d)^2 / sum d^2, Obuchowski's statistic (Stat Med 1998;17:1495-1507) without its factor (K - 1) / K.

No constraint changes when a sample is scaled, so g . m = 0 in each sample, and g needs no centring.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.inference.restricted.fit import Effort, fit
from planner.inference.restricted.problem import Constraint, Problem, problem_of
from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling.estimates import observed_gradient
from planner.sampling.table import Table

# This share of a constraint's variance at the fit is added to A and B, so that one with no counts drops out.
_RIDGE = 1e-11


@np.errstate(all="ignore")
def clustered_chi_square(table: Table, constraints: Sequence[Constraint], effort: Effort) -> tuple[Array, Array]:
    """[table]: the statistic, and the design effect by which Pearson's X2 was divided."""
    problem = problem_of(table, constraints)
    # The gradient needs the fit itself, so no table may stop at a rough verdict.
    fitted, roots = fit(problem, replace(effort, critical=()))
    in_cells = _gradient(problem, fitted)
    gradient, counts = _in_table(problem, table, fitted, in_cells), table.counts.reshape(-1, len(roots))

    # A surveyed prevalence is a sample of independent people, in the cells that are not the table's.
    survey = np.setdiff1d(np.arange(len(fitted)), problem.places)
    of_survey = np.einsum("ckr,dkr,kr->rcd", in_cells[:, survey], in_cells[:, survey], problem.counts[survey])
    ridge = _RIDGE * np.einsum("ckr,kr->rc", in_cells**2, fitted)[:, None] * np.eye(len(constraints))
    s = np.einsum("ckr,kr->rc", gradient, counts) + np.einsum("ckr,kr->rc", in_cells[:, survey], problem.counts[survey])
    a = np.einsum("ckr,dkr->rcd", gradient * counts, gradient) + of_survey + ridge
    b = np.moveaxis(table.over_clusters(gradient, gradient), -1, 0) + of_survey + ridge
    design_effect = (b / a)[:, 0, 0] if len(constraints) == 1 else _in_direction(s, a, b)
    return roots**2 / design_effect, design_effect


def _in_direction(s: Array, a: Array, b: Array) -> Array:
    """s' A^-1 s / s' B^-1 s, for [table, constraint] and [table, constraint, constraint]."""
    ratio = np.full(len(s), np.nan)
    known = np.isfinite(a).all(axis=(1, 2)) & np.isfinite(b).all(axis=(1, 2))
    independent, clustered = (
        np.einsum("rc,rc->r", s[known], np.linalg.solve(matrix[known], s[known, :, None])[..., 0]) for matrix in (a, b)
    )
    ratio[known] = np.where(clustered > 0, independent / clustered, 1.0)
    return ratio


def _gradient(problem: Problem, fitted: Array) -> Array:
    """[constraint, cell, table]: in the problem's complete cells."""
    sums = problem.totals @ fitted
    _, slopes, _ = problem.linked(sums)
    in_totals = (problem.powers.T * problem.signs[:, None]) @ slopes / sums
    return np.asarray(problem.totals.T @ in_totals)


def _in_table(problem: Problem, table: Table, fitted: Array, in_cells: Array) -> Array:
    """[constraint, cell, table]: the same in the table's own counts, the unverified included."""
    places = problem.places
    complete = np.where(places[..., None] >= 0, in_cells[:, places], 0.0)
    if not table.partly_verified:
        return complete.reshape(len(complete), -1, complete.shape[-1])
    # Where a column's two cells were not fitted apart, its gradient is the same in both, or it has no unverified.
    apart = (
        (places[DISEASED] != places[NON_DISEASED]) & (places >= 0).all(axis=0) & table.counts[UNVERIFIED].any(axis=1)
    )
    diseased, others = fitted[places]
    return observed_gradient(complete, table, np.where(apart[:, None], diseased / (diseased + others), 0.0))
