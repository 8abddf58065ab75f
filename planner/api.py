"""The functions that scripts call. `planner` exports them."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from planner.analysis.compute import analyse
from planner.analysis.marginal import covariate_columns
from planner.analysis.results import Analysis
from planner.analysis.settings import names_in, read_settings
from planner.common.errors import DesignError, Problem
from planner.common.files import PathLike
from planner.data.coding import Coding
from planner.data.counts import count_sheet, typed_counts
from planner.data.scores import read_cutoff
from planner.data.sheet import read_sheet
from planner.design.document import parse_design, vary
from planner.design.file import Warn, read_document
from planner.design.grid import saved_grid
from planner.design.schema import Design
from planner.report.words.full_paragraph import full_paragraph
from planner.report.words.short_paragraph import short_paragraph
from planner.scenarios.run import with_scenarios
from planner.solver import planning, sizing
from planner.solver.formula.allocation import set_up
from planner.solver.results import Formula, Plan, Power
from planner.solver.setup import stated_setup
from planner.solver.simulation.runner import Progress, Runner

Names = str | Sequence[str] | None


def load_design(path: PathLike, *, warn: Warn | None = None) -> Design:
    """Read a design file, or the one attached to a report's PDF. `warn` is told of any doubt about its letters.

    Raises InputError if it cannot be read, or states something impossible.
    """
    design = parse_design(read_document(path, warn))
    stated_setup(design)
    saved_grid(design)
    return design


def closed_form(design: Design) -> Formula:
    """The formula's answer alone, with no simulation."""
    return sizing.closed_form(set_up(design))


def plan(
    design: Design,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    scenarios: bool = True,
) -> Plan:
    """The size by formula and by simulation, its sensitivity to the prevalence, warnings and the paragraph.

    The result depends on the design's seed and never on `threads`. `progress(share, stage)` is called as the
    work goes on, and setting `cancel` makes it raise Cancelled. Without `scenarios`, the design's own are left out.
    """
    if scenarios:
        saved_grid(design)
    with Runner(threads=threads, progress=progress, cancel=cancel) as runner:
        result = planning.make_plan(design, runner)
    result = replace(result, justification=full_paragraph(result), short_justification=short_paragraph(result))
    return with_scenarios(result, progress=progress, cancel=cancel) if scenarios else result


def simulate(
    design: Design,
    n: int,
    *,
    replicates: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Power:
    """The simulated power with `n` subjects. `replicates` and `seed` default to the design's."""
    changes = {"simulation.replicates": replicates, "simulation.seed": seed}
    try:
        size = vary(design, {"goal": {"n": n}}).goal.n
        design = vary(design, {key: value for key, value in changes.items() if value is not None})
    except DesignError as error:
        # These are arguments here, not keys of the file.
        raise DesignError(*(Problem(p.field.rpartition(".")[2], p.message) for p in error.problems)) from None
    assert size is not None
    with Runner(threads=threads, progress=progress, cancel=cancel) as runner:
        return planning.power_at(set_up(design), size, runner)


def analyze(
    path: PathLike,
    *,
    tests: Names = None,
    reference: str | None = None,
    count: str | None = None,
    arm: str | None = None,
    arms: Names = None,
    positive: Names = None,
    negative: Names = None,
    ignore: Names = None,
    cutoff: str | Sequence[str] | None = None,
    row: str | int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> Analysis:
    """Analyse a data file. Every option of `pvplanner analyze` is a keyword here, with underscores for hyphens.

    Raises InputError where the file cannot be read, or holds something that would have to be guessed.
    """
    settings, table = read_settings(options), read_sheet(path, sheet=sheet, encoding=encoding)
    coding = Coding(*(_values(given) for given in (positive, negative, ignore)))

    counts = count_sheet(
        table,
        tests=names_in(tests),
        reference=reference,
        count=count,
        arm=arm,
        arms=names_in(arms),
        coding=coding,
        cutoffs=[read_cutoff(text) for text in _values(cutoff)],
        row=None if row is None else str(row),
        besides=list(covariate_columns(table, settings).values()),
    )
    return analyse(counts, settings)


def _values(given: object) -> tuple[str, ...]:
    return () if given is None else tuple(map(str, given)) if isinstance(given, list | tuple | set) else (str(given),)


def analyze_counts(
    diseased: Sequence[int],
    non_diseased: Sequence[int],
    unverified: Sequence[int] | None = None,
    *,
    names: Sequence[str] | None = None,
    in_arms: bool = False,
    **options: Any,
) -> Analysis:
    """As `analyze`, from counts by pattern of results: 11, 10, 01, 00 for two tests.

    With `in_arms`, each row holds the first arm's positives and negatives, then the next arm's.
    """
    rows = [None if row is None else list(row) for row in (diseased, non_diseased, unverified)]
    return analyse(typed_counts(rows, names, in_arms=in_arms), read_settings(options))
