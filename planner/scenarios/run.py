"""Plans each scenario, here or on any executor."""

import math
import threading
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, wait
from dataclasses import replace
from typing import Any

from planner.common import limits
from planner.common.errors import Cancelled, Caution, DesignError, InputError
from planner.common.records import FrozenMap
from planner.design.document import Document, get_value, parse_design, to_document
from planner.design.grid import PREVALENCE_KEY, Grid, combinations_of, read_grid, saved_grid, scenario_document
from planner.design.schema import ACCURACY, Design, read_hold
from planner.scenarios.held import with_accuracy_held
from planner.sentences.scenarios import NO_SAFE_SIZE
from planner.solver import cautions, level
from planner.solver.formula.allocation import set_up, wants_cheapest
from planner.solver.hopeless import hopeless
from planner.solver.readers.findings import reader_cautions, reader_findings
from planner.solver.results import Formula, Plan, Scenario, Sweep, values_of
from planner.solver.safe_size import formula_safe_size
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Progress, Runner
from planner.solver.sizing import closed_form, find_sizes
from planner.solver.stage_results import Safe
from planner.solver.what_if import budget, detectable, resizing
from planner.solver.what_if.assurance import assurance_at, wants_assurance
from planner.solver.what_if.worst_case import worst_case


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def plan_scenario(
    document: Document,
    changes: dict[str, Any],
    hold: str,
    simulate: bool,
    threads: int | None,
    cancel: threading.Event | None,
) -> Scenario:
    values = FrozenMap({key: _frozen(value) for key, value in changes.items()})
    try:
        design = parse_design(scenario_document(document, changes))
        read = to_document(design)
        values = FrozenMap({key: _frozen(get_value(read, key)) for key in changes})
        if hold == ACCURACY:
            design = with_accuracy_held(design, stated_at=get_value(document, PREVALENCE_KEY))
        with Runner(threads=threads, cancel=cancel) as runner:
            answer = _by_simulation if simulate else _by_formula
            return answer(set_up(design), values, runner)
    except DesignError as error:
        return Scenario(values=values, reason=" ".join(map(str, error.problems)))


def _by_formula(setup: Setup, values: FrozenMap[Any], runner: Runner) -> Scenario:
    formula = closed_form(setup)
    further = _cheapest_allocation(setup) | _worst_case_size(setup, formula, runner) | _reads(setup, formula.enrol)
    warnings = (*cautions.design_cautions(setup), *_no_safe_size_by_formula(setup))
    return Scenario(values=values, formula=formula, further=FrozenMap(further) if further else None, warnings=warnings)


def _no_safe_size_by_formula(setup: Setup) -> Iterator[Caution]:
    if setup.design.goal.safe and formula_safe_size(setup) is None:
        yield from cautions.safe_size_cautions(Safe(reason=NO_SAFE_SIZE))


def _by_simulation(as_stated: Setup, values: FrozenMap[Any], runner: Runner) -> Scenario:
    sizes = find_sizes(as_stated, runner, until=1.0)
    setup, recommended = sizes.setup, sizes.recommended
    detected = detectable.detectable_values(setup, runner)
    warnings = (
        *cautions.hopeless_cautions(sizes, hopeless(setup, recommended, runner)),
        *reader_cautions(setup, reader_findings(setup, recommended.n)),
        *level.level_cautions(sizes, level.remedies_for(sizes, runner)),
        *cautions.design_cautions(as_stated),
        *cautions.simulation_cautions(sizes),
        *cautions.group_cautions(sizes, runner),
        *detectable.detectable_cautions(setup, detected, recommended),
    )
    further = _cheapest_allocation(setup) | _reads(setup, recommended.enrol)
    for endpoint, value in (values_of(detected) or {}).items():
        further[f"detectable.{endpoint}"] = value
    if setup.design.hypothesis.calibrate:
        further["hypothesis.nominal_alpha"] = setup.procedure.nominal_alpha
    if wants_assurance(setup):
        assurance = assurance_at(setup, recommended.n, runner)
        further |= {"assurance.value": assurance.value, "assurance.se": assurance.se}
    if setup.design.costs is not None:
        further["budget"] = budget.budget(setup, recommended)
    further |= _worst_case_size(setup, sizes.formula, runner)
    return Scenario(
        values=values,
        formula=sizes.formula,
        recommended=recommended,
        further=FrozenMap(further) if further else None,
        warnings=warnings,
    )


def _reads(setup: Setup, enrol: int) -> dict[str, object]:
    readers = setup.design.readers
    return {"readers.enrol_reads": enrol * readers.count * len(setup.design.tests)} if readers else {}


def _cheapest_allocation(setup: Setup) -> dict[str, object]:
    allocation = setup.sampling.allocation
    if allocation is None or not wants_cheapest(setup):
        return {}
    return {f"allocation.{allocation.key}": allocation.value}


def _worst_case_size(setup: Setup, formula: Formula, runner: Runner) -> dict[str, object]:
    sizer = resizing.sizer_for(setup, formula) if setup.design.uncertainty.dependence else None
    if sizer is None:
        return {}
    worst = worst_case(sizer, None, runner)
    return {"worst_case.n": None if worst is None else worst.n}


def sweep(
    design: Design,
    vary: Mapping[str, Iterable[Any]] | Iterable[tuple[str, Iterable[Any]]],
    *,
    hold: str | None = None,
    simulate: bool = True,
    executor: Executor | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Sweep:
    """Plan a design under every combination of some values.

    Each scenario uses the design's seed, so the result is the same on every executor and agrees with `plan`.

    Parameters
    ----------
    design : Design
        The design to vary.
    vary : mapping, or iterable of pairs
        The values to try, by dotted key.
    hold : {"accuracy", "stated"}, optional
        What each test keeps as the prevalence is varied: its sensitivity and specificity, or the values that state it.
        With "accuracy", a test's values are those at the design's own prevalence, even where they are varied too.
        The default is the design's `[scenarios] hold`, or else "stated".
    simulate : bool, optional
        If false, only the formula is used, which is far quicker.
    executor : concurrent.futures.Executor, optional
        Where to plan the scenarios. The default is one after another, in this process.
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.
    cancel : threading.Event, optional
        Set it to stop the work.

    Returns
    -------
    Sweep
        Its `scenarios`. One that is impossible has a `reason` in place of its figures.

    Raises
    ------
    InputError
        If a key or `hold` is unknown, or there are too many combinations.
    Cancelled
        If `cancel` is set.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> result = planner.sweep(design, {"tests.1.ppv": [0.82, 0.86]}, simulate=False)
    >>> smaller_gain, larger_gain = result.scenarios
    >>> smaller_gain.formula.n > larger_gain.formula.n
    True
    """
    try:
        held = design.hold if hold is None else read_hold(hold)
    except ValueError as error:
        raise InputError(str(error)) from None
    document = to_document(design)
    grid = read_grid(document, vary)
    jobs = combinations_of(grid)
    if executor is None:
        results: Iterator[Scenario] = (plan_scenario(document, job, held, simulate, None, cancel) for job in jobs)
    else:
        results = _on_executor(executor, document, jobs, held, simulate, cancel)
    scenarios: list[Scenario] = []
    for scenario in results:
        scenarios.append(scenario)
        if executor is None and cancel is not None and cancel.is_set():
            raise Cancelled
        if progress is not None:
            progress(len(scenarios) / len(jobs), f"Scenario {len(scenarios):,} of {len(jobs):,}")
    return Sweep(tuple(grid), tuple(scenarios), design, held if PREVALENCE_KEY in grid else None)


def is_simulated(design: Design, grid: Grid) -> bool:
    is_slow = design.has_scores or design.readers is not None
    most = limits.SIMULATED_SLOW_SCENARIOS if is_slow else limits.SIMULATED_SCENARIOS
    return math.prod(map(len, grid.values())) <= most


def with_scenarios(plan: Plan, *, progress: Progress | None = None, cancel: threading.Event | None = None) -> Plan:
    """The plan with its design's own scenarios: simulated where they are few, and else by formula."""
    if plan.scenarios is not None or not (grid := saved_grid(plan.design)):
        return plan
    at_the_end = (lambda share, stage: progress(1.0, stage)) if progress else None
    return replace(
        plan,
        scenarios=sweep(
            plan.design, grid, simulate=is_simulated(plan.design, grid), progress=at_the_end, cancel=cancel
        ),
    )


def _on_executor(
    executor: Executor,
    document: Document,
    jobs: list[dict[str, Any]],
    hold: str,
    simulate: bool,
    cancel: threading.Event | None,
) -> Iterator[Scenario]:
    """Each job takes one thread, since the executor decides how many run at once."""
    futures = [executor.submit(plan_scenario, document, job, hold, simulate, 1, None) for job in jobs]
    try:
        for future in futures:
            while not (cancel and cancel.is_set()) and not wait([future], timeout=0.05).done:
                pass
            if cancel and cancel.is_set():
                raise Cancelled
            yield future.result()
    finally:
        for future in futures:
            future.cancel()
