"""Runs the checks, and lays them out for the terminal, the app and the manual."""

import threading
from dataclasses import dataclass
from itertools import groupby

from planner.common.errors import Cancelled
from planner.common.records import Record
from planner.common.text import number
from planner.report.blocks import Block, Grid, Heading, Text
from planner.solver.simulation.runner import Progress
from planner.validation import checks as papers
from planner.validation import clusters, looks, readers, score_sizes, scores, textbook
from planner.validation.findings import Checked, judge
from planner.version import VERSION

SOURCES = {
    source: findings
    for module in (papers, textbook, looks, clusters, scores, score_sizes, readers)
    for source, findings in module.SOURCES.items()
}


@dataclass(frozen=True)
class Validation(Record):
    version: str
    ok: bool
    checks: tuple[Checked, ...]

    @property
    def verdict(self) -> str:
        off = sum(not check.ok for check in self.checks)
        if off:
            return f"{off} of {len(self.checks)} published values are NOT reproduced. Do not rely on this installation."
        return f"All {len(self.checks)} published values are reproduced."

    def blocks(self) -> list[Block]:
        blocks: list[Block] = []
        for source, checks in groupby(self.checks, key=lambda check: check.source):
            header = ("Quantity", "Published", "pvplanner", "Tolerance", "Verdict")
            blocks += [Heading(source), Grid(header, tuple(map(_row, checks)))]
        return [*blocks, Text(self.verdict, "body" if self.ok else "warning")]


def _row(check: Checked) -> tuple[str, ...]:
    digits = 8 if check.tolerance < 1e-4 else 5
    return (
        check.quantity,
        number(check.published, 8),
        "–" if check.ours is None else number(check.ours, digits),
        number(check.tolerance, 2),
        "agrees" if check.ok else "OFF",
    )


def validate(*, progress: Progress | None = None, cancel: threading.Event | None = None) -> Validation:
    """Recompute every published value on this installation, simulations included.

    Parameters
    ----------
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.
    cancel : threading.Event, optional
        Set it to stop the work.

    Returns
    -------
    Validation
        Whether all are `ok`, and the `checks`: each has the `published` value, `ours` and its `tolerance`.

    Raises
    ------
    Cancelled
        If `cancel` is set.

    Examples
    --------
    >>> import planner
    >>> planner.validate().ok
    True
    """
    checks = []
    for done, (source, findings) in enumerate(SOURCES.items()):
        if progress:
            progress(done / len(SOURCES), source.partition(" (")[0])
        for finding in findings():
            if cancel and cancel.is_set():
                raise Cancelled
            checks.append(judge(source, finding))
    return Validation(VERSION, all(check.ok for check in checks), tuple(checks))
