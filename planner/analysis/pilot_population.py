"""The population that a pilot suggests."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from planner.common.errors import InputError
from planner.design.endpoints import BINARY_ENDPOINTS, OUTCOME_RATE, SENSITIVITY_SPECIFICITY, partner
from planner.model.accuracy import Accuracy, Unattainable
from planner.model.patterns import DISEASED, NON_DISEASED, POSITIVE, UNVERIFIED, Array, of_pair
from planner.sampling.allocation import patterns_used
from planner.sampling.estimates import completed, two_by_two, value_of
from planner.sampling.measures import measure_of
from planner.sampling.table import PATTERNS, Table

_FEWEST_MISSED = 0.5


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
    # Whether no negatives were verified, or none of some arm's, and the endpoints do without them.
    # The prevalence is then a guess.
    screening: bool
    # The group that holds everyone, if one does. Nothing is then known of the other, or of the prevalence.
    only_group: int | None = None


def pilot_population(table: Table, measures: tuple[str, ...]) -> PilotPopulation:
    layout, tests = table.layout, table.tests
    verified = table.counts[:UNVERIFIED]
    for group, measure in enumerate(SENSITIVITY_SPECIFICITY):
        one_measure = measures == (OUTCOME_RATE,) or (measures == (measure,) and layout is PATTERNS)
        if one_measure and table.counts[group].sum() == table.counts.sum():
            return _of_one_group(table, group)
    if not layout.by_test(verified[DISEASED]).sum(axis=0).all() or not verified[NON_DISEASED].any():
        raise InputError("No design can be made: the data need both diseased and non-diseased subjects.")

    # Each of these is a mask of the table's columns.
    all_negative = ~layout.results(tests)[POSITIVE].any(axis=0)
    none_verified = table.unseen(filled=True)[:, 0]
    needed = patterns_used(measures, tests, layout)
    skipped = all_negative & none_verified & ~needed
    screening = bool(skipped.any())
    unknown = none_verified & ~skipped
    if unknown.any():
        raise InputError(
            f"No design can be made: no one with the results {layout.labels(tests)[int(unknown.argmax())]} was "
            "verified, so the prevalence is unknown."
        )

    counts = table.counts.copy()
    padded = _has_empty_cells(table, skipped)
    if padded:
        counts[:UNVERIFIED, ~skipped] += layout.padding(tests)
    cells = completed(table.with_counts(counts))
    if screening:
        missed = np.minimum(_missed(table, cells, skipped), cells[NON_DISEASED, skipped] / 2)
        cells[DISEASED, skipped] = missed
        cells[NON_DISEASED, skipped] -= missed

    margins = two_by_two(table, cells)
    outside = table.prevalence is not None
    values = {e: value_of(measure_of(e, outside=outside), margins)[:, 0] for e in BINARY_ENDPOINTS}
    prevalence = table.prevalence if isinstance(table.prevalence, float) else float(cells[DISEASED].sum() / cells.sum())
    rates = [values["sensitivity"].tolist(), (1 - values["specificity"]).tolist()]
    if layout is not PATTERNS and not screening:
        values = _at_one_prevalence(values, measures, prevalence)
    return PilotPopulation(cells, prevalence, rates, values, padded, screening)


def _of_one_group(table: Table, group: int) -> PilotPopulation:
    layout, tests = table.layout, table.tests
    if not layout.by_test(table.counts[group]).sum(axis=0).all():
        raise InputError("No design can be made: an arm has no subjects.")
    cells = table.counts.copy()
    in_both_groups = table.with_counts(np.array([cells[group], cells[group]]))
    padded = _has_empty_cells(in_both_groups, skipped=np.zeros(cells.shape[1], dtype=bool))
    if padded:
        cells[group] += layout.padding(tests)
    margins = two_by_two(table, cells)
    values = {e: value_of(measure_of(e), margins)[:, 0] for e in (*SENSITIVITY_SPECIFICITY, OUTCOME_RATE)}
    rates = [values["sensitivity"].tolist(), (1 - values["specificity"]).tolist()]
    return PilotPopulation(cells, np.nan, rates, values, padded, screening=False, only_group=group)


def _has_empty_cells(table: Table, skipped: Array) -> bool:
    """Outside the `skipped` columns. Of paired tests, each pair's own table counts."""
    if table.unseen(filled=False)[~skipped].any():
        return True
    filled = table.counts[:UNVERIFIED].copy()
    filled[:, skipped] = 1
    if table.layout is PATTERNS and table.tests > 1:
        return not all(of_pair(filled, a, b).all() for a, b in combinations(range(table.tests), 2))
    return not filled.all()


def _missed(table: Table, cells: Array, skipped: Array) -> Array | float:
    """The diseased in the `skipped` columns. An arm that verified its negatives shows the prevalence in the others."""
    if table.layout is PATTERNS or skipped.sum() == table.tests:
        return _missed_by_all(table, cells)
    by_arm = cells.reshape(2, table.tests, 2).sum(axis=2)  # [group, arm]
    unseen = skipped.reshape(table.tests, 2).any(axis=1)
    prevalence = by_arm[DISEASED, ~unseen].sum() / by_arm[:, ~unseen].sum()
    expected = prevalence * by_arm[:, unseen].sum(axis=0)
    return np.asarray(np.maximum(expected - by_arm[DISEASED, unseen], _FEWEST_MISSED))[:, None]


def _missed_by_all(table: Table, cells: Array) -> float:
    """By capture and recapture between the first test and the others; with no others, a token number."""
    if table.layout is not PATTERNS or table.tests == 1:
        return _FEWEST_MISSED
    # In each half of the patterns, the last is the one in which every other test is negative.
    first_positive, first_negative = cells[DISEASED, :, 0].reshape(2, -1)
    by_both = first_positive[:-1].sum()
    by_first_only = first_positive[-1]
    by_others_only = first_negative[:-1].sum()
    return float(max(_FEWEST_MISSED, by_first_only * by_others_only / by_both))


def _at_one_prevalence(values: dict[str, Array], measures: tuple[str, ...], prevalence: float) -> dict[str, Array]:
    """Each arm saw its own prevalence, and a design has one. The first two endpoints keep the values seen."""
    kept = measures[:2] if len(set(measures[:2])) == 2 else (measures[0], partner(measures[0]))
    tests = []
    for arm in range(len(values["sensitivity"])):
        seen = Accuracy(float(values["sensitivity"][arm]), float(values["specificity"][arm]))
        try:
            tests.append(seen.moved({e: float(values[e][arm]) for e in kept}, prevalence))
        except Unattainable:
            raise InputError(
                f"No design can be made: arm {arm + 1}'s results are not possible at the prevalence of all the arms "
                "together. State the tests yourself."
            ) from None
    return {e: np.array([test.value(e, prevalence) for test in tests]) for e in BINARY_ENDPOINTS}
