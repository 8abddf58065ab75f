"""A design's [readers], from a pilot's."""

import math

import numpy as np
from scipy.special import chdtri

from planner.analysis.of_reads.pilot_latent import Correlations
from planner.analysis.of_reads.readers import by_reader, components_of
from planner.analysis.results import Analysis
from planner.common.errors import Caution
from planner.common.text import listed, number
from planner.data.reads import Reads
from planner.design.document import Document
from planner.design.endpoints import AUC, ENDPOINTS, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.sentences import pilot as says
from planner.sentences.tests_page import NAMES_OF_VALUES, SOURCE_OF_SOME

# A variance between readers is told from the sampling noise if it is significant at this level.
_LEVEL = 0.1
# Readers are never taken to be all alike, which would promise too much of a study with few of them.
_LEAST_SPREAD = 0.01
_MOST_CONSISTENCY = 0.95
_MOST_SPREAD = 0.3
# Where the pilot cannot tell, nothing more hopeful than these is assumed.
_WORKING_SPREAD = {AUC: 0.03, "sensitivity": 0.05, "specificity": 0.05}
_WORKING_CONSISTENCY = 0.8


def stated_readers(
    analysis: Analysis, reads: Reads, correlations: Correlations, source: str, *, rounded: bool
) -> tuple[Document, list[Caution]]:
    """The `source` is cited only for the values that the pilot gave."""
    assert reads.readers is not None
    groups = sorted({group for endpoint in analysis.settings.endpoints for group in ENDPOINTS[endpoint].groups})
    correlation = correlations.between_readers({GROUPS[group] for group in groups})
    stated: Document = {
        "count": len(reads.readers),
        "correlation": round(correlation, 2 if rounded else 6),
        "source": source,
    }
    if analysis.settings.succeed is not None:
        return stated | {"succeed": analysis.settings.succeed}, []

    measures = [AUC] if reads.scored else [SENSITIVITY_SPECIFICITY[group] for group in groups]
    variances = _Variances(reads, measures)
    spread, on_spread = _spread(variances, _WORKING_SPREAD[measures[0]])
    stated["spread"] = float(number(spread, 2 if rounded else 6))
    on_consistency: list[Caution] = []
    if len(reads.names) > 1:
        consistency, on_consistency = _consistency(variances, spread)
        stated["consistency"] = round(consistency, 2 if rounded else 6)

    if on_spread:
        # The consistency is worked out at the spread, so it is not the pilot's either.
        return stated | {"source": _only_for(source, "correlation")}, [*on_spread, *on_consistency]
    if on_consistency:
        stated["source"] = _only_for(source, "spread", "correlation")
    estimated = Caution("pilot_readers", says.READERS_ESTIMATED.format(count=len(reads.readers)))
    return stated, [estimated, *on_consistency]


def _only_for(source: str, *keys: str) -> str:
    return SOURCE_OF_SOME.format(source=source, values=listed(NAMES_OF_VALUES[key] for key in keys))


class _Variances:
    """Means over the measures, since a design has one spread for the sensitivity and the specificity.

    With two tests, spread^2 = var_reader + var_test_reader, and consistency = var_reader / spread^2.
    """

    def __init__(self, reads: Reads, measures: list[str]) -> None:
        each = [components_of(by_reader(reads, measure)) for measure in measures]

        def mean(values: list[float | None]) -> float:
            return float(np.mean([value or 0.0 for value in values]))

        self.degrees = len(measures) * (len(reads.readers or ()) - 1)
        self.test_by_reader = mean([c.var_test_reader for c in each])
        self.between_readers = mean([c.var_reader for c in each]) + self.test_by_reader
        # What the choice of subjects alone adds to each.
        self.noise_between_readers = mean([c.var for c in each]) - mean([c.cov2 for c in each])
        self.noise_test_by_reader = (
            self.noise_between_readers - mean([c.cov1 for c in each]) + mean([c.cov3 for c in each])
        )

    def stands_out(self, variance: float, noise: float) -> bool:
        """If it were truly 0, the mean square over the noise would be about chi-square over its degrees of freedom."""
        return bool(noise > 0 and (variance + noise) / noise > chdtri(self.degrees, _LEVEL) / self.degrees)


def _spread(variances: _Variances, working: float) -> tuple[float, list[Caution]]:
    estimate = min(math.sqrt(max(variances.between_readers, 0)), _MOST_SPREAD)
    if not variances.stands_out(variances.between_readers, variances.noise_between_readers):
        spread = max(estimate, working)
        return spread, [Caution("spread_assumed", says.SPREAD_UNCLEAR.format(value=number(spread, 2)))]
    if estimate < _LEAST_SPREAD:
        message = says.SPREAD_RAISED.format(estimate=number(estimate, 2), value=_LEAST_SPREAD)
        return _LEAST_SPREAD, [Caution("spread_assumed", message)]
    return estimate, []


def _consistency(variances: _Variances, spread: float) -> tuple[float, list[Caution]]:
    """It keeps the pilot's var_test_reader, on which the size turns, whatever was done to the spread."""
    estimate = max(1 - variances.test_by_reader / spread**2, 0.0)
    if variances.stands_out(variances.test_by_reader, variances.noise_test_by_reader):
        return min(estimate, _MOST_CONSISTENCY), []
    consistency = min(estimate, _WORKING_CONSISTENCY)
    return consistency, [Caution("spread_assumed", says.CONSISTENCY_UNCLEAR.format(value=f"{consistency:.2f}"))]
