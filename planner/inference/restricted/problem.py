"""A table and a null hypothesis, reduced to the cells and the sums that the fit needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling.measures import OUTSIDE, Total, measure_of
from planner.sampling.table import Table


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


@dataclass(frozen=True)
class Problem:
    """Cells that the hypothesis cannot tell apart are merged, and those that it ignores are left out.

    The first cells are the diseased of the partly verified columns, and the next their non-diseased.
    """

    # [cell, table], and [partly verified column, table].
    counts: Array
    unverified: Array
    # [total, cell]: the sums of cells that the measures are made of.
    totals: Array
    # [measure, total], and [measure, 1]: a measure's natural link is powers . log(totals) + offset.
    powers: Array
    offsets: Array
    # For each measure, its link and whether it is a proportion.
    links: tuple[tuple[str, bool], ...]
    # [constraint, measure], and [constraint, table].
    signs: Array
    shifts: Array
    # [group, column]: the cell that each of the table's became, or -1.
    places: Array

    def of_tables(self, chosen: Array) -> "Problem":
        counts, unverified, shifts = (part.take(chosen, axis=1) for part in (self.counts, self.unverified, self.shifts))
        return replace(self, counts=counts, unverified=unverified, shifts=shifts)

    def linked(self, sums: Array) -> tuple[Array, Array, Array]:
        """[measure, table]: each on the scale of its link, with two derivatives in the natural link."""
        natural = times(self.powers, np.log(sums)) + self.offsets
        if len(set(self.links)) == 1:
            return _link(natural, *self.links[0])
        value, slope, bend = zip(
            *(_link(row, *link) for row, link in zip(natural, self.links, strict=True)), strict=True
        )
        return np.array(value), np.array(slope), np.array(bend)

    def pearson(self, fitted: Array) -> Array:
        """[table]: X² of the counts against fitted complete cells, verified at the rates that were seen."""
        k = len(self.unverified)
        total: Array = ((self.counts[2 * k :] - fitted[2 * k :]) ** 2 / fitted[2 * k :]).sum(axis=0)
        if k:
            counts, cells = (part[: 2 * k].reshape(2, k, -1) for part in (self.counts, fitted))
            verified, whole = counts[0] + counts[1], cells[0] + cells[1]
            # Where no one is unverified the rate is 1, even in a column that is empty.
            rate = (verified + 1e-100) / (verified + self.unverified + 1e-100)
            parts = ((counts - rate * cells) ** 2 / cells).sum(axis=0) / rate
            total += (parts + (1 - rate) * (verified + self.unverified - whole) ** 2 / whole).sum(axis=0)
        return total


def times(matrix: Array, stack: Array) -> Array:
    """`matrix @ stack`, in pieces too small for BLAS to start threads of its own, which would fight with ours."""
    found, width = np.empty((len(matrix), stack.shape[1])), max(1, 200_000 // matrix.size)
    for start in range(0, stack.shape[1], width):
        np.matmul(matrix, stack[:, start : start + width], out=found[:, start : start + width])
    return found


def _link(natural: Array, link: str, proportion: bool) -> tuple[Array, Array, Array]:
    if link == "natural" or (link == "log" and not proportion):
        return natural, np.ones_like(natural), np.zeros_like(natural)
    if not proportion:
        return (np.exp(natural),) * 3
    rest = 1 / (1 + np.exp(natural))
    value = 1 / (1 + np.exp(-natural))
    if link == "log":
        return np.log(value), rest, -value * rest
    return value, value * rest, value * rest * (rest - value)


def problem_of(table: Table, constraints: Sequence[Constraint]) -> Problem:
    columns, stack = table.counts.shape[1:]
    results, outside = table.layout.results(table.tests), table.prevalence is not None
    measures = [(c, test) for c in constraints for test in (c.a, c.b) if test is not None]
    signs = np.array([[(c is own) * (1.0 if test == c.a else -1.0) for c, test in measures] for own in constraints])

    def cells_in(total: Total, test: int) -> Array:
        """[group, column], with one more column for a survey."""
        inside = np.zeros((2, columns + 1))
        for group, result in total:
            inside[group] += (
                np.append(np.zeros(columns), 1) if result == OUTSIDE else np.append(results[result, test], 0)
            )
        return inside

    sums: dict[bytes, Array] = {}
    powers: dict[bytes, Array] = {}
    offsets = np.zeros((len(measures), 1))
    for i, (constraint, test) in enumerate(measures):
        for total, power in measure_of(constraint.endpoint, outside=outside).powers:
            if total[0][1] == OUTSIDE and not table.survey:
                share = float(np.ravel(table.prevalence or 0)[0])
                offsets[i] += power * np.log(share if total[0][0] == DISEASED else 1 - share)
                continue
            inside = cells_in(total, test)
            sums[inside.tobytes()] = inside
            powers.setdefault(inside.tobytes(), np.zeros(len(measures)))[i] += power
    # What two tests share, such as the number of cases, drops out of a difference on the natural link.
    natural = all(c.link == "natural" for c in constraints)
    keys = [key for key in sums if not natural or (signs @ powers[key]).any()]
    totals = np.array([sums[key] for key in keys])

    counts = np.zeros((2, columns + 1, stack)) if table.survey else table.counts
    if table.survey and table.prevalence is not None:
        counts[:, :columns] = table.counts
        counts[DISEASED, -1], counts[NON_DISEASED, -1] = (
            table.survey * table.prevalence,
            table.survey * (1 - table.prevalence),
        )
    unverified = table.counts[UNVERIFIED:].sum(axis=0) if table.partly_verified else np.zeros((columns, 0))
    split = (totals[:, DISEASED, :columns] != totals[:, NON_DISEASED, :columns]).any(axis=0)
    partial = np.flatnonzero(unverified.any(axis=1) & split).tolist()
    if table.partly_verified:
        # Where the hypothesis does not ask who is diseased, the unverified are simply counted.
        counts = np.stack([counts[DISEASED], counts[NON_DISEASED] + unverified * ~split[:, None]])
    merged: dict[object, list[tuple[int, int]]] = {(g, c): [(g, c)] for g in (DISEASED, NON_DISEASED) for c in partial}
    for group, column in np.argwhere(totals.any(axis=0)).tolist():
        if column not in partial:
            merged.setdefault(totals[:, group, column].tobytes(), []).append((group, column))
    places = np.full((2, columns + 1), -1)
    for place, members in enumerate(merged.values()):
        places[tuple(np.transpose(members))] = place
    return Problem(
        counts=np.array([sum(counts[member] for member in members) for members in merged.values()]),
        unverified=unverified[partial].reshape(len(partial), stack),
        totals=np.array([totals[:, *members[0]] for members in merged.values()]).T,
        powers=np.array([powers[key] for key in keys]).T,
        offsets=offsets,
        links=tuple((c.link, measure_of(c.endpoint).odds) for c, _ in measures),
        signs=signs,
        shifts=np.array([np.broadcast_to(c.shift, stack) for c in constraints]),
        places=places[:, :columns],
    )
