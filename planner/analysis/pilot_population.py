"""The population that a pilot suggests."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from planner.common.errors import InputError
from planner.design.endpoints import ENDPOINTS, partner
from planner.model.accuracy import Accuracy, Unattainable
from planner.model.patterns import DISEASED, NON_DISEASED, POSITIVE, UNVERIFIED, Array, of_pair
from planner.sampling.allocation import patterns_used
from planner.sampling.estimates import completed, two_by_two, value_of
from planner.sampling.measures import measure_of
from planner.sampling.table import PATTERNS, Table


@dataclass(frozen=True)
class PilotPopulation:
    # [group, column, 1]: the counts had everyone been verified.
    cells: Array
    prevalence: float
    # Each test's chance of a positive result among the diseased, and among the others.
    rates: list[list[float]]
    # By endpoint, [test].
    values: dict[str, Array]
    padded: bool
    # Whether no negatives were verified, and the endpoints do without them. The prevalence is then a guess.
    screening: bool


def pilot_population(table: Table, measures: tuple[str, ...]) -> PilotPopulation:
    layout, tests, verified = table.layout, table.tests, table.counts[:UNVERIFIED]
    if not layout.by_test(verified[DISEASED]).sum(axis=0).all() or not verified[NON_DISEASED].any():
        raise InputError("No design can be made: the data need both diseased and non-diseased subjects.")
    negatives, unseen = ~layout.results(tests)[POSITIVE].any(axis=0), table.unseen(filled=True)[:, 0]
    screening = bool(unseen[negatives].all() and not patterns_used(measures, tests, layout)[negatives].any())
    if (unseen := unseen & ~(negatives & screening)).any():
        raise InputError(
            f"No design can be made: no one with the results {layout.labels(tests)[int(unseen.argmax())]} was "
            "verified, so the prevalence is unknown."
        )
    skipped = (negatives & screening)[:, None]
    parts = [verified + skipped]
    if layout is PATTERNS and tests > 1:
        parts = [of_pair(parts[0], a, b) for a, b in combinations(range(tests), 2)]
    padded = not all(part.all() for part in parts) or bool((table.unseen(filled=False) & ~skipped).any())
    counts = table.counts.copy()
    counts[:UNVERIFIED] += padded * layout.padding(tests) * ~skipped
    cells = completed(table.with_counts(counts))
    if screening:
        missed = np.minimum(_missed_by_all(table, cells), cells[NON_DISEASED, negatives] / 2)
        cells[DISEASED, negatives] = missed
        cells[NON_DISEASED, negatives] -= missed
    margins, outside = two_by_two(table, cells), table.prevalence is not None
    values = {e: value_of(measure_of(e, outside=outside), margins)[:, 0] for e in ENDPOINTS}
    prevalence = table.prevalence if isinstance(table.prevalence, float) else float(cells[DISEASED].sum() / cells.sum())
    rates = [values["sensitivity"].tolist(), (1 - values["specificity"]).tolist()]
    if layout is not PATTERNS and not screening:
        values = _at_one_prevalence(values, measures, prevalence)
    return PilotPopulation(cells, prevalence, rates, values, padded, screening)


def _missed_by_all(table: Table, cells: Array) -> float:
    """By capture and recapture between the first test and the others; with no others, a token number."""
    if table.layout is not PATTERNS or table.tests == 1:
        return 0.5
    first, others = cells[DISEASED, :, 0].reshape(2, -1)
    return float(max(0.5, first[-1] * others[:-1].sum() / first[:-1].sum()))


def _at_one_prevalence(values: dict[str, Array], measures: tuple[str, ...], prevalence: float) -> dict[str, Array]:
    """Each arm saw its own prevalence, and a design has one. The endpoints keep the values that were seen."""
    tests = []
    for arm, seen in enumerate(zip(values["sensitivity"].tolist(), values["specificity"].tolist(), strict=True)):
        wanted = {e: float(values[e][arm]) for e in (*measures, partner(measures[0]))}
        try:
            tests.append(Accuracy(*seen).moved(dict(list(wanted.items())[:2]), prevalence))
        except Unattainable:
            message = f"arm {arm + 1}'s results are not possible at the prevalence of all the arms together"
            raise InputError(f"No design can be made: {message}. State the tests yourself.") from None
    return {e: np.array([test.value(e, prevalence) for test in tests]) for e in ENDPOINTS}
