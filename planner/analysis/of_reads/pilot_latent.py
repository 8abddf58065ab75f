"""A pilot's latent correlations and its ratio of SDs, held to what a design can state."""

import math

import numpy as np

from planner.analysis.of_reads.latent import NormalScores, log_sd_ratio
from planner.analysis.of_reads.tables import results_of
from planner.common.errors import Caution
from planner.data.reads import Reads
from planner.design.needs import GROUPS
from planner.design.scores import MOST_CORRELATION
from planner.model.patterns import Array
from planner.sentences import pilot as says

# Reads that never disagree put a correlation at 1, which in a small pilot is mostly chance.
_MOST_FROM_CATEGORIES = 0.95
_WORKING_CORRELATION = 0.5
# With a standard error above this on the log scale, a ratio of SDs is not known to within a factor of two.
_VAGUE_SD_RATIO = 0.35
_SD_RATIOS = (0.2, 5.0)
# Scores are as good as ratings where two subjects tie this often, as with twenty equally common values.
_MANY_TIES = 0.05


def has_many_ties(reads: Reads) -> bool:
    """Whether two subjects of one group often have the same result."""
    chances = []
    for test in range(len(reads.names)):
        by_reader, diseased = results_of(reads, test)
        for group in (diseased, ~diseased):
            if group.sum() > 1:
                chances += [_chance_of_a_tie(results[group]) for results in by_reader]
    return bool(chances) and bool(np.mean(chances) > _MANY_TIES)


def _chance_of_a_tie(results: Array) -> float:
    _, sizes = np.unique(results, return_counts=True)
    return float(sizes @ (sizes - 1) / (len(results) * (len(results) - 1)))


class Correlations:
    """Each is estimated when it is asked for, and `cautions` gathers what had to be done to it."""

    def __init__(self, reads: Reads) -> None:
        groups = zip(GROUPS, (reads.diseased, ~reads.diseased), strict=True)
        self._groups = {key: NormalScores.of(reads.results[..., group]) for key, group in groups if group.any()}
        self._most = _MOST_FROM_CATEGORIES if has_many_ties(reads) else MOST_CORRELATION
        self.cautions: list[Caution] = []

    def between_tests(self) -> dict[str, float]:
        """By group."""
        return {
            key: self._usable(scores.between_tests(self._most), says.LATENT_CORRELATIONS[key], lowest=-self._most)
            for key, scores in self._groups.items()
        }

    def between_readers(self, groups: set[str]) -> float:
        """A design has one, so it is the mean of those in the groups on which the endpoints depend."""
        each = [scores.between_readers(self._most) for key, scores in self._groups.items() if key in groups]
        known = [correlation for correlation in each if not math.isnan(correlation)]
        mean = sum(known) / len(known) if known else math.nan
        return self._usable(mean, says.LATENT_CORRELATIONS["readers"], lowest=0.0)

    def _usable(self, estimate: float, quantity: str, *, lowest: float) -> float:
        if math.isnan(estimate):
            message = says.NO_CORRELATION.format(quantity=quantity, value=_WORKING_CORRELATION)
            self.cautions.append(Caution("correlation_assumed", message))
            return _WORKING_CORRELATION
        value = max(estimate, lowest)
        if value in (lowest, self._most):
            self.cautions.append(
                Caution("correlation_assumed", says.AT_ITS_LIMIT.format(quantity=quantity, value=value))
            )
        return value


def sd_ratio_of(reads: Reads, test: int) -> float | None:
    """None where the pilot cannot tell. Readers share their subjects, so they are taken to tell no more than one."""
    by_reader, diseased = results_of(reads, test)
    estimates, information = np.array([log_sd_ratio(scores, diseased) for scores in by_reader]).T
    if not information.mean() > 1 / _VAGUE_SD_RATIO**2:
        return None
    return float(np.clip(np.exp(np.average(estimates, weights=information)), *_SD_RATIOS))
