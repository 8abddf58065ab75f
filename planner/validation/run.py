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
from planner.validation import textbook
from planner.validation.checks import Checked, judge
from planner.version import VERSION

SOURCES = papers.SOURCES | textbook.SOURCES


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
            rows = tuple(
                (
                    c.quantity,
                    number(c.published, 8),
                    "–" if c.ours is None else number(c.ours, 8 if c.tolerance < 1e-4 else 5),
                    number(c.tolerance, 2),
                    "agrees" if c.ok else "OFF",
                )
                for c in checks
            )
            blocks += [Heading(source), Grid(("Quantity", "Published", "pvplanner", "Tolerance", "Verdict"), rows)]
        return [*blocks, Text(self.verdict, "body" if self.ok else "warning")]


def validate(*, progress: Progress | None = None, cancel: threading.Event | None = None) -> Validation:
    """Recompute every published value, simulations included."""
    checks = []
    for done, (source, findings) in enumerate(SOURCES.items()):
        if progress:
            progress(done / len(SOURCES), source.partition(" (")[0])
        for finding in findings():
            if cancel and cancel.is_set():
                raise Cancelled
            checks.append(judge(source, finding))
    return Validation(VERSION, all(check.ok for check in checks), tuple(checks))
