"""A pilot's clusters as the [clusters] of a design: their sizes, and the two intraclass correlations."""

import math

import numpy as np

from planner.analysis.clustering import Clustering
from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import number, significant
from planner.design.clusters import least_sd, most_sd
from planner.design.document import Document
from planner.model.patterns import DISEASED, NON_DISEASED, Array
from planner.sampling.table import ARMS, Table
from planner.sentences import pilot as says

# For a correlation on which the pilot is silent.
_WORKING_CORRELATION = 0.5
_CODE = "pilot_clusters"


def intraclass_correlation(counts: Array) -> float:
    """The analysis-of-variance estimator, from [cluster, category]. It is NaN where nothing can tell it.

    With k clusters of n units each and N in all, and the sums of squares added over the categories' indicators,

        n0 = (N - sum n^2 / N) / (k - 1),        ICC = (MSB - MSW) / (MSB + (n0 - 1) MSW).
    """
    counts = counts[counts.any(axis=1)]
    n = counts.sum(axis=1)
    k, total = len(n), n.sum()
    if k < 2 or total == k or np.count_nonzero(counts.sum(axis=0)) < 2:
        return math.nan
    of_clusters = (counts**2 / n[:, None]).sum()
    between = (of_clusters - (counts.sum(axis=0) ** 2).sum() / total) / (k - 1)
    within = (total - of_clusters) / (total - k)
    n0 = (total - (n**2).sum() / total) / (k - 1)
    return float((between - within) / (between + (n0 - 1) * within))


def _pooled_correlation(strata: list[Array]) -> float:
    """The strata's own estimates, weighted by their degrees of freedom within clusters."""
    estimates = np.array([intraclass_correlation(counts) for counts in strata])
    degrees = np.array([counts.sum() - counts.any(axis=1).sum() for counts in strata])
    known = ~np.isnan(estimates)
    return float(np.average(estimates[known], weights=degrees[known])) if known.any() else math.nan


def stated_clusters(
    clustering: Clustering, table: Table, *, case_control: bool, rounded: bool
) -> tuple[Document, list[Caution]]:
    """The table of the design file, and the notes on how it was estimated."""
    if table.layout is not ARMS and table.tests > limits.CLUSTERED_TESTS:
        raise InputError(
            f"No design can be made: with clusters a plan can have at most {limits.CLUSTERED_TESTS} tests on the same "
            "units. Choose among them with --tests."
        )
    nouns = clustering.nouns
    stated: Document = {"unit": nouns.unit.one, "of": nouns.of.one}
    notes = [says.CLUSTERS_ESTIMATED.format(clusters=nouns.of.counted(clustering.number))]

    mean, sd = _mean_and_sd(clustering.sizes, rounded=rounded)
    allowed_sd = min(max(sd, least_sd(mean)), math.floor(1000 * most_sd(mean)) / 1000)
    stated |= {"mean": mean, "sd": significant(allowed_sd)}
    if not math.isclose(sd, allowed_sd, abs_tol=0.01):
        notes.append(says.CLIPPED.format(quantity=says.SD, estimate=number(sd, 3), value=number(allowed_sd, 3)))

    verified = clustering.verified_counts()
    for key, estimate in _correlations(verified, table, case_control=case_control).items():
        quantity = says.CORRELATIONS[key]
        if math.isnan(estimate):
            stated[key] = _WORKING_CORRELATION
            notes.append(says.NO_CORRELATION.format(quantity=quantity, value=_WORKING_CORRELATION))
            continue
        value = min(max(estimate, 0.0), 1.0)
        stated[key] = round(value, 2 if rounded else 6)
        if estimate < 0:
            notes.append(says.CLIPPED.format(quantity=quantity, estimate=number(estimate, 2), value=0))

    if table.partly_verified:
        notes.append(says.CORRELATIONS_OF_THE_VERIFIED)
    statuses = np.count_nonzero(verified.sum(axis=2), axis=1)
    if case_control and (mixed := int((statuses == 2).sum())):
        notes.append(says.MIXED_CLUSTERS.format(clusters=nouns.of.counted(mixed), unit=nouns.unit.one))
    return stated, [Caution(_CODE, note) for note in notes]


def _mean_and_sd(sizes: Array, *, rounded: bool) -> tuple[float, float]:
    mean = min(float(sizes.mean()), limits.CLUSTER_SIZE)
    sd = float(sizes.std(ddof=1)) if len(sizes) > 1 else 0.0
    if not rounded:
        return significant(mean), sd
    # A mean just over 1 must not become 1.
    decimals = max(2, -math.floor(math.log10(mean - 1)))
    return round(mean, decimals), round(sd, 2)


def _correlations(verified: Array, table: Table, *, case_control: bool) -> dict[str, float]:
    """Within each arm, so that a difference between the tests is not taken for one between clusters."""
    arms = np.split(verified, table.tests, axis=2) if table.layout is ARMS else [verified]
    results = _pooled_correlation([arm[:, group] for arm in arms for group in (DISEASED, NON_DISEASED)])
    if case_control:
        return {"results": results}
    return {"disease": _pooled_correlation([arm.sum(axis=2) for arm in arms]), "results": results}
