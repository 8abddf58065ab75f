"""A table and a null hypothesis, reduced to the cells and the sums that the fit needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling.measures import OUTSIDE, Total, WeightedMean, measure_of
from planner.sampling.table import Table

# BLAS starts threads of its own, which would fight with ours, for a product of more multiplications than about this.
_MOST_MULTIPLICATIONS = 200_000
# The survey of the prevalence is kept as one more column, after the table's own.
_SURVEY = -1


@dataclass(frozen=True)
class Constraint:
    """Test a's measure, less test b's if there is one, equals `shift` on the scale of `link`.

    The link is "plain", "log", or "natural": the logit of a proportion and the log of a likelihood ratio.
    """

    endpoint: str
    a: int
    b: int | None
    link: str
    # One value, or one for each table.
    shift: float | Array = 0.0


class Link(NamedTuple):
    """The scale on which one measure enters its constraint."""

    name: str
    proportion: bool

    def at(self, natural: Array) -> tuple[Array, Array, Array]:
        """The measure on this scale and its first two derivatives, as functions of it on the natural scale."""
        if self.name == "natural" or (self.name == "log" and not self.proportion):
            return natural, np.ones_like(natural), np.zeros_like(natural)
        if not self.proportion:
            ratio = np.exp(natural)
            return ratio, ratio, ratio
        p = 1 / (1 + np.exp(-natural))
        # Not 1 - p, which loses its digits as p nears 1.
        q = 1 / (1 + np.exp(natural))
        if self.name == "log":
            return np.log(p), q, -p * q
        slope = p * q
        return p, slope, slope * (q - p)


@dataclass(frozen=True)
class Problem:
    """The constraints are signs . link(powers . log(totals . cells) + offsets) = shifts.

    Cells that the hypothesis cannot tell apart are merged, and those that it ignores are left out. The first cells
    are the diseased of the partly verified columns, and the next their non-diseased.
    """

    # [cell, table].
    counts: Array
    # [partly verified column, table].
    unverified: Array
    # [total, cell]: the sums of cells that the measures are made of.
    totals: Array
    # [measure, total], and [measure, 1]: a measure's natural link is powers . log(totals) + offset.
    powers: Array
    offsets: Array
    # One for each measure.
    links: tuple[Link, ...]
    # [constraint, measure], and [constraint, table]. A measure in a weighted mean has its weight in its sign.
    signs: Array
    shifts: Array
    # [group, column]: the cell that each of the table's became, or -1.
    places: Array

    @property
    def partly_verified(self) -> bool:
        return len(self.unverified) > 0

    @property
    def diseased(self) -> slice:
        """The diseased cells of the partly verified columns."""
        return slice(len(self.unverified))

    @property
    def non_diseased(self) -> slice:
        """The non-diseased cells of those columns."""
        return slice(len(self.unverified), 2 * len(self.unverified))

    @property
    def partial(self) -> slice:
        """All the cells of those columns."""
        return slice(2 * len(self.unverified))

    @property
    def fully_verified(self) -> slice:
        return slice(2 * len(self.unverified), None)

    def by_column(self, cells: Array) -> Array:
        """[..., cell, table] summed to [..., partly verified column, table]."""
        total: Array = cells[..., self.diseased, :] + cells[..., self.non_diseased, :]
        return total

    def of_tables(self, chosen: Array) -> "Problem":
        counts, unverified, shifts = (part.take(chosen, axis=1) for part in (self.counts, self.unverified, self.shifts))
        return replace(self, counts=counts, unverified=unverified, shifts=shifts)

    def linked(self, sums: Array) -> tuple[Array, Array, Array]:
        """[measure, table]: each on the scale of its link, with two derivatives in the natural link."""
        natural = times(self.powers, np.log(sums)) + self.offsets
        if len(set(self.links)) == 1:
            return self.links[0].at(natural)
        by_measure = [link.at(row) for link, row in zip(self.links, natural, strict=True)]
        values, slopes, curvatures = zip(*by_measure, strict=True)
        return np.array(values), np.array(slopes), np.array(curvatures)

    def pearson(self, fitted: Array) -> Array:
        """[table]: X² of the counts against fitted complete cells, verified at the rates that were seen."""
        observed, expected = self.counts[self.fully_verified], fitted[self.fully_verified]
        total: Array = ((observed - expected) ** 2 / expected).sum(axis=0)
        if not self.partly_verified:
            return total
        verified, columns = self.by_column(self.counts), self.by_column(fitted)
        # Where no one is unverified the rate is 1, even in a column that is empty.
        rate = (verified + 1e-100) / (verified + self.unverified + 1e-100)
        of_diseased, of_non_diseased = (
            (self.counts[group] - rate * fitted[group]) ** 2 / fitted[group]
            for group in (self.diseased, self.non_diseased)
        )
        of_unverified = (1 - rate) * (verified + self.unverified - columns) ** 2 / columns
        total += ((of_diseased + of_non_diseased) / rate + of_unverified).sum(axis=0)
        return total


def times(matrix: Array, stack: Array) -> Array:
    """`matrix @ stack`, in pieces small enough for one thread."""
    product = np.empty((len(matrix), stack.shape[1]))
    width = max(1, _MOST_MULTIPLICATIONS // matrix.size)
    for start in range(0, stack.shape[1], width):
        np.matmul(matrix, stack[:, start : start + width], out=product[:, start : start + width])
    return product


def problem_of(table: Table, constraints: Sequence[Constraint]) -> Problem:
    columns, stack = table.counts.shape[1:]
    constraints = [_as_fitted(constraint, table) for constraint in constraints]
    measures, signs = _measures_in(constraints, table)
    totals, powers, offsets = _factors_of(measures, table)
    if all(constraint.link == "natural" for constraint in constraints):
        # What two tests share, such as the number of cases, drops out of a difference on the natural link.
        remains = (signs @ powers.T).any(axis=0)
        totals, powers = totals[remains], powers[remains]

    counts = _counts_with_survey(table)
    unverified = np.empty((0, stack))
    partial: list[int] = []
    if table.partly_verified:
        needs_disease = (totals[:, DISEASED, :columns] != totals[:, NON_DISEASED, :columns]).any(axis=0)
        unverified = table.counts[UNVERIFIED]
        partial = np.flatnonzero(unverified.any(axis=1) & needs_disease).tolist()
        # Where the hypothesis does not ask who is diseased, the unverified are simply counted.
        simply_counted = np.where(needs_disease[:, None], 0.0, unverified)
        counts = np.stack([counts[DISEASED], counts[NON_DISEASED] + simply_counted])

    merged = _merged_cells(totals, partial)
    places = np.full((2, columns + 1), -1)
    for place, members in enumerate(merged):
        for member in members:
            places[member] = place
    return Problem(
        counts=np.array([sum(counts[member] for member in members) for members in merged]),
        unverified=unverified[partial],
        totals=np.array([totals[:, *members[0]] for members in merged]).T,
        powers=powers.T,
        offsets=offsets,
        links=tuple(Link(constraint.link, measure_of(constraint.endpoint).odds) for constraint, _ in measures),
        signs=signs,
        shifts=np.array([np.broadcast_to(constraint.shift, stack) for constraint in constraints]),
        places=places[:, :columns],
    )


def _is_weighted(constraint: Constraint, table: Table) -> bool:
    return isinstance(measure_of(constraint.endpoint, outside=table.prevalence is not None), WeightedMean)


def _exact_shares(table: Table) -> tuple[float, float]:
    """Of the diseased and of the others, by a prevalence from outside that is taken as exact."""
    prevalence = float(np.ravel(table.prevalence or 0)[0])
    return prevalence, 1 - prevalence


def _as_fitted(constraint: Constraint, table: Table) -> Constraint:
    """A weighted mean is a sum of its parts only on the plain scale, so its constraint is restated there."""
    if not _is_weighted(constraint, table):
        return constraint
    if constraint.link == "log" or table.survey:
        raise ValueError("A weighted mean has no restricted fit as a ratio, or with a surveyed prevalence.")
    if constraint.b is None and constraint.link == "natural":
        return replace(constraint, link="plain", shift=1 / (1 + np.exp(-constraint.shift)))
    return replace(constraint, link="plain")


def _parts(constraint: Constraint, table: Table) -> list[tuple[Constraint, float]]:
    """The measures that add up to the constraint's, each with its weight."""
    if not _is_weighted(constraint, table):
        return [(constraint, 1.0)]
    parts = zip(SENSITIVITY_SPECIFICITY, _exact_shares(table), strict=True)
    return [(replace(constraint, endpoint=endpoint), share) for endpoint, share in parts]


def _measures_in(constraints: Sequence[Constraint], table: Table) -> tuple[list[tuple[Constraint, int]], Array]:
    """Each constraint with each of its tests, and their signs, [constraint, measure]."""
    measures: list[tuple[Constraint, int]] = []
    signs = np.zeros((len(constraints), 4 * len(constraints)))
    for row, constraint in enumerate(constraints):
        for part, weight in _parts(constraint, table):
            for test, sign in ((constraint.a, 1), (constraint.b, -1)):
                if test is not None:
                    signs[row, len(measures)] = sign * weight
                    measures.append((part, test))
    return measures, signs[:, : len(measures)].copy()


def _factors_of(measures: Sequence[tuple[Constraint, int]], table: Table) -> tuple[Array, Array, Array]:
    """The distinct totals, [total, group, column]; their powers, [total, measure]; and the offsets, [measure, 1]."""
    results = table.layout.results(table.tests)
    totals: dict[bytes, Array] = {}
    powers: dict[bytes, Array] = {}
    offsets = np.zeros((len(measures), 1))
    for row, (constraint, test) in enumerate(measures):
        for total, power in measure_of(constraint.endpoint, outside=table.prevalence is not None).powers:
            group, result = total[0]
            if result == OUTSIDE and not table.survey:
                # A prevalence that is taken as exact is a constant, not a cell.
                offsets[row] += power * np.log(_exact_shares(table)[group])
                continue
            cells = _cells_in(total, results[:, test])
            key = cells.tobytes()
            totals[key] = cells
            powers.setdefault(key, np.zeros(len(measures)))[row] += power
    return np.array(list(totals.values())), np.array(list(powers.values())), offsets


def _cells_in(total: Total, results: Array) -> Array:
    """[group, column and then the survey]: 1 in the total's cells. `results` are one test's, [result, column]."""
    inside = np.zeros((2, results.shape[1] + 1))
    for group, result in total:
        if result == OUTSIDE:
            inside[group, _SURVEY] += 1
        else:
            inside[group, :_SURVEY] += results[result]
    return inside


def _counts_with_survey(table: Table) -> Array:
    if not table.survey or table.prevalence is None:
        return table.counts
    columns, stack = table.counts.shape[1:]
    counts = np.zeros((2, columns + 1, stack))
    counts[:, :_SURVEY] = table.counts
    counts[DISEASED, _SURVEY] = table.survey * table.prevalence
    counts[NON_DISEASED, _SURVEY] = table.survey * (1 - table.prevalence)
    return counts


def _merged_cells(totals: Array, partial: list[int]) -> list[list[tuple[int, int]]]:
    """The groups and columns that make each cell. Those in the same totals are one, unless partly verified."""
    kept_apart = [[(group, column)] for group in (DISEASED, NON_DISEASED) for column in partial]
    alike: dict[bytes, list[tuple[int, int]]] = {}
    for group, column in np.argwhere(totals.any(axis=0)).tolist():
        if column not in partial:
            alike.setdefault(totals[:, group, column].tobytes(), []).append((group, column))
    return [*kept_apart, *alike.values()]
