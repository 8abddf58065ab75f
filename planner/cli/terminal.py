"""Results, progress and warnings in the terminal. Users' text is never read as rich's markup."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from planner.common.errors import Caution
from planner.common.records import Record
from planner.report.blocks import Block, Grid, Heading, Headline, Text
from planner.solver.simulation.runner import Progress

if TYPE_CHECKING:
    from rich.table import Table

# Of output that goes to a file or a pipe.
_FILE_WIDTH = 160


def print_json(result: Record) -> None:
    print(json.dumps(result.to_dict(), indent=2, ensure_ascii=False, allow_nan=False))


def warn(cautions: Iterable[Caution], *, about: str = "") -> None:
    """`about` names the design, where there are several."""
    for caution in cautions:
        message = f"{about}: {caution.message}" if about else caution.message
        print(f"Warning ({caution.code}): {message}", file=sys.stderr)


def print_blocks(blocks: Iterable[Block | None]) -> None:
    from rich.console import Console
    from rich.text import Text as Plain

    console = Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else _FILE_WIDTH)
    for block in blocks:
        if isinstance(block, Heading):
            console.print(Plain(block.text, "bold underline"), soft_wrap=True)
        elif isinstance(block, Headline):
            answer = f"{block.value} {block.unit}"
            words = "\n".join(filter(None, (block.verdict, block.detail)))
            console.print(Plain.assemble((answer, "bold"), f"\n{words}\n"), soft_wrap=True)
        elif isinstance(block, Text):
            # Unwrapped, so that it can be pasted as one paragraph.
            console.print(Plain(f"{block.text}\n"), soft_wrap=True)
        elif isinstance(block, Grid):
            console.print(_table(block))
            console.print(Plain(f"{block.note}\n" if block.note else "", "dim"), soft_wrap=True)


def _table(grid: Grid) -> "Table":
    from rich import box
    from rich.table import Table
    from rich.text import Text as Plain

    table = Table(box=box.SIMPLE_HEAD, show_header=bool(grid.header), show_edge=False, pad_edge=False)
    for i, title in enumerate(grid.header or [""] * len(grid.rows[0])):
        table.add_column(Plain(title), justify="left" if i < grid.text_columns else "right", overflow="fold")
    for i, row in enumerate(grid.rows):
        table.add_row(*map(Plain, row), style="bold" if i == grid.marked else None)
    return table


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """Shown only to a person: a log file gets none."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=1.0)
        yield lambda share, stage: bar.update(task, completed=share, description=stage)
