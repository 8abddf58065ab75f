"""The data so far as a table of the design's own layout, and every way in which they can fail to fit it.

A re-estimation is blind, so no message here has a count or a rate that sets one test against another.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr, bdtrc, expit, logit

from planner.analysis.clustering import REPEATED, Clustering, clustering_of
from planner.analysis.interim.clusters import as_clusters_of_one, check_ids, unplanned_clusters
from planner.analysis.interim.matching import in_design_order
from planner.analysis.interim.reading import needs_only_the_reference
from planner.analysis.nouns import Nouns, nouns_of
from planner.common.errors import Caution, InputError
from planner.common.records import FrozenMap
from planner.common.text import counted, listed, percent, quoted, rate
from planner.data.counts import Counts
from planner.data.reading import Reading
from planner.design.endpoints import OUTCOME_RATE
from planner.design.groups import GROUP_KEYS, stated_groups
from planner.design.needs import PREVALENCE, groups_needed
from planner.design.schema import Design
from planner.model.patterns import DISEASED, POSITIVE, UNVERIFIED, Array
from planner.sampling.table import ARMS, Table
from planner.sentences import monitoring_warnings as says
from planner.solver.schedules.blinded import has_unverified_results
from planner.solver.setup import Setup

# With more than this share unverified, the rest cannot pass for a fully verified study.
_MOST_UNVERIFIED = 0.2
# A share is far from the plan if it is beyond chance, at this one-sided level, and off by one of these:
_BY_CHANCE = 0.005
_VERIFICATION_RATIO = 1.25
_PREVALENCE_ODDS_RATIO = 4.0
# A stage is far from its planned size if either is over this many times the other.
_STAGE_RATIO = 1.25


@dataclass(frozen=True)
class SoFar:
    table: Table
    # The subjects in each sample that has a planned size: the cases and the controls, each arm, or the one cohort.
    # In a design with clusters these count clusters, and the table counts their units.
    sizes: tuple[int, ...]
    left_out: int
    columns: FrozenMap[str]
    reference: str | None
    cautions: tuple[Caution, ...]
    reading: Reading | None
    # What the rows were read as, where they fall in clusters.
    nouns: Nouns | None
    # Whether the design has only cases, or only controls.
    one_group: bool

    @property
    def n(self) -> int:
        return sum(self.sizes)

    @property
    def groups(self) -> tuple[int, ...] | None:
        return self.sizes if len(self.sizes) > 1 and not self.one_group else None


def samples_needed(setup: Setup) -> list[int]:
    """The places, among the samples, of those that the endpoints need."""
    if setup.sampling.external_prevalence:
        return groups_needed(setup.design)
    return list(range(len(setup.sampling.sizes(None))))


def information_of(setup: Setup, sizes: tuple[int, ...], planned_n: int) -> float:
    """The smallest share of its planned size that a needed sample has reached."""
    planned = setup.sampling.sizes(planned_n)
    return min(sizes[sample] / max(planned[sample], 1) for sample in samples_needed(setup))


def is_far(reached: float, planned: float) -> bool:
    return reached > _STAGE_RATIO * planned or planned > _STAGE_RATIO * reached


def data_so_far(setup: Setup, counts: Counts, *, order_given: bool) -> SoFar:
    sampling = setup.sampling
    cautions = list(counts.cautions)
    check_ids(setup.design, counts)
    if OUTCOME_RATE in setup.hypothesis.endpoints:
        counts = counts.whatever_the_status()
    nouns = _nouns(setup, counts)
    if counts.names:
        check_layout(setup, counts)
        counts, matched = in_design_order(counts, setup.design.names, order_given=order_given)
        # Where no more than the reference is read, the order cannot matter.
        if not needs_only_the_reference(setup):
            cautions += matched
        cells = np.array(counts.rows, dtype=float)
    else:
        cells = _with_no_results(setup, counts)
    if OUTCOME_RATE in setup.hypothesis.endpoints and not cells.any():
        raise InputError("No subject has both an arm and an outcome yet, so nothing can be said.")
    if not cells[:UNVERIFIED].any():
        raise InputError(f"No subject has a result of {setup.design.wording.reference} yet, so nothing can be said.")

    left_out = counts.left_out
    if sampling.partly_verified:
        cautions += _verification_cautions(setup, cells)
    else:
        cautions += _unverified_cautions(setup, cells)
        left_out += int(cells[UNVERIFIED].sum())
        cells = cells[:UNVERIFIED]

    table = sampling.table(cells[..., None])
    sizes = _sample_sizes(setup, cells) if counts.names else (int(cells.sum()),)
    clustering = clustering_of(counts, with_unverified=sampling.partly_verified)
    if clustering and setup.design.clusters:
        table = clustering.added_to(table)
        sizes = _clusters_by_sample(setup, clustering)
    elif clustering:
        cautions = [*(caution for caution in cautions if caution.code != REPEATED), unplanned_clusters(clustering)]
    elif setup.design.clusters:
        table = as_clusters_of_one(table)
    if counts.names:
        _check_samples(setup, sizes)
    cautions += _prevalence_cautions(setup, cells)
    columns = FrozenMap(dict(zip(setup.design.names, counts.names, strict=False)))
    one_group = 0 in stated_groups(setup.design).values()
    return SoFar(table, sizes, left_out, columns, counts.reference, tuple(cautions), counts.reading, nouns, one_group)


def _nouns(setup: Setup, counts: Counts) -> Nouns | None:
    if setup.design.clusters:
        return Nouns(setup.design.wording.unit, setup.design.wording.subject)
    return nouns_of(counts) if counts.clusters else None


def _clusters_by_sample(setup: Setup, clustering: Clustering) -> tuple[int, ...]:
    if setup.sampling.external_prevalence:
        return clustering.cases_and_controls()
    if setup.sampling.layout is ARMS:
        return clustering.by_arm(setup.hypothesis.tests)
    return (clustering.number,)


def check_layout(setup: Setup, counts: Counts) -> None:
    check_tests(setup.design, counts.names, in_arms=counts.in_arms)


def check_tests(design: Design, names: tuple[str, ...], *, in_arms: bool, option: str = "--tests") -> None:
    """`names` and `in_arms` are the data's, and `option` is the one that names their columns."""
    tests = design.names
    if design.in_arms and not in_arms:
        raise InputError(
            f"The design has {counted(len(tests), 'arm')}, but the data do not say which arm each subject is in. They "
            "need one column of results, and one of arms. Name that column with --arm."
        )
    if in_arms and not design.in_arms:
        raise InputError("The data are in separate arms, but the design has none. Check that they are of one study.")
    if len(tests) == len(names):
        return
    found = listed(map(quoted, names))
    if in_arms:
        raise InputError(
            f"The design has {counted(len(tests), 'arm')} ({listed(tests)}), but the data have {len(names)} "
            f"({found}). Choose among them with --arms."
        )
    raise InputError(
        f"The design has {counted(len(tests), 'test')} ({listed(tests)}), but the data have {len(names)} "
        f"({found}). Name one column for each test with {option}."
    )


def _with_no_results(setup: Setup, counts: Counts) -> Array:
    """[group, column], with everyone in the first column, since only each group's total will be read."""
    if not needs_only_the_reference(setup):
        raise InputError("This design's interim needs the tests' results too, and the data have no column of them.")
    cells = np.zeros((len(counts.rows), setup.cells.shape[1]))
    cells[:, :1] = counts.rows
    return cells


def _sample_sizes(setup: Setup, cells: Array) -> tuple[int, ...]:
    if setup.sampling.external_prevalence:
        by_sample = cells.sum(axis=1)
    else:
        by_sample = cells.sum(axis=0).reshape(len(setup.sampling.sizes(None)), -1).sum(axis=1)
    return tuple(int(size) for size in by_sample)


def _check_samples(setup: Setup, sizes: tuple[int, ...]) -> None:
    if setup.sampling.external_prevalence:
        names = ["cases", "controls"]
    else:
        names = [f"{setup.design.wording.subject.many} in the arm of {name}" for name in setup.design.names]
    for sample in samples_needed(setup):
        if not sizes[sample]:
            raise InputError(f"The data have no {names[sample]}, and the design's endpoints need them.")
    for group, planned in stated_groups(setup.design).items():
        if sizes[group] and not planned:
            raise InputError(
                f"The design has no {GROUP_KEYS[group]}, but the data have {sizes[group]:,}. Check how the reference "
                "is coded, or leave those rows out with --ignore."
            )


def _unverified_cautions(setup: Setup, cells: Array) -> Iterator[Caution]:
    unverified, total = cells[UNVERIFIED].sum(), cells.sum()
    reference = setup.design.wording.reference
    unit = setup.design.wording.unit
    if unverified > _MOST_UNVERIFIED * total:
        raise InputError(
            f"The design gives everyone {reference}, but {unverified:,.0f} of the {unit.counted(total)} lack it. "
            "The rest would mislead if that depends on their results. If it is still to come, keep only those who were "
            "enrolled before some date. If it is not, this is a partly verified study, which needs another design."
        )
    if unverified:
        message = says.UNVERIFIED_LEFT_OUT.format(subjects=unit.counted(unverified), reference=reference)
        yield Caution("rows_left_out", message)


def _beyond_chance(count: float, n: float, low: float, high: float) -> bool:
    """Whether a binomial count is too small for a share of `low`, or too large for one of `high`."""
    count, n = round(count), round(n)
    at_least = bdtrc(count - 1, n, high) if count else 1.0
    return bool(min(bdtr(count, n, low), at_least) < _BY_CHANCE)


def _verification_strata(setup: Setup, rates: Array) -> Iterator[tuple[str, Array]]:
    """Each one's name and columns: by the number of positive results, and by arm only if the arms' rates differ."""
    by_result = setup.sampling.layout.results(setup.hypothesis.tests)
    positives = by_result[POSITIVE].sum(axis=0)
    for number in np.unique(positives)[::-1]:
        own = positives == number
        results = counted(number, "positive result") if number else "no positive result"
        if setup.sampling.layout is ARMS and np.ptp(rates[own]):
            for name, in_arm in zip(setup.design.names, np.logical_or(*by_result), strict=True):
                yield says.RESULTS_IN_ARM.format(results=results, test=name), own & in_arm
        else:
            yield results, own


def _verification_cautions(setup: Setup, cells: Array) -> Iterator[Caution]:
    rates = setup.sampling.verification(cells.shape[1])
    assert rates is not None
    for results, own in _verification_strata(setup, rates):
        verified, total = cells[:UNVERIFIED, own].sum(), cells[:, own].sum()
        low, high = float(rates[own].min()), float(rates[own].max())
        near = low * total / _VERIFICATION_RATIO <= verified <= high * total * _VERIFICATION_RATIO
        if near or not _beyond_chance(verified, total, low, high):
            continue
        message = says.VERIFICATION_DIFFERS.format(
            units=setup.design.wording.unit.many,
            results=results,
            observed=rate(verified / total, 0),
            planned=" to ".join(dict.fromkeys((percent(low, 2), percent(high, 2)))),
        )
        yield Caution("verification_differs", message)


def _prevalence_cautions(setup: Setup, cells: Array) -> Iterator[Caution]:
    """A reference that is coded backwards, or cases and controls given to a cohort's design, show here."""
    population = setup.population
    if setup.sampling.external_prevalence or has_unverified_results(setup) or not population.knows(PREVALENCE):
        return
    # Among the verified, which under partial verification is not the prevalence.
    expected = setup.sampling.expected(population).counts[:UNVERIFIED]
    assumed = float(expected[DISEASED].sum() / expected.sum())
    diseased, verified = cells[DISEASED].sum(), cells[:UNVERIFIED].sum()
    low, high = expit(logit(assumed) + np.array([-1, 1]) * math.log(_PREVALENCE_ODDS_RATIO))
    if low <= diseased / verified <= high or not _beyond_chance(diseased, verified, assumed, assumed):
        return
    message = says.PREVALENCE_FAR.format(
        units=setup.design.wording.unit.many,
        observed=rate(diseased / verified),
        assumed=percent(assumed, 2),
        adjective=setup.design.wording.adjectives[DISEASED],
    )
    yield Caution("prevalence_far", message)
