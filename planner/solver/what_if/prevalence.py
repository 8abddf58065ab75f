"""What a wrong prevalence does, with sensitivity, specificity and dependence held at what the design implies."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from planner.common.records import FrozenMap, finite
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.design.needs import PREVALENCE
from planner.inference.contrasts import value_intervals
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import SIMULATION
from planner.inference.restricted.score import Contrast, plain_values, score
from planner.model.accuracy import Unattainable
from planner.model.patterns import Array
from planner.sampling.estimates import estimate
from planner.sampling.table import Table
from planner.solver.estimates import estimate_goal, estimate_power, power_result, range_replicates
from planner.solver.formula.approximation import formula_power
from planner.solver.nulls import MOVED
from planner.solver.prevalence_range import at_prevalence, stated_prevalences
from planner.solver.results import ByTest, NullCheck, Power, PrevalenceRow, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation.batches import by_batch, mean_and_error
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import row_replicates, run_chunks, side_table_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.studies import Chunk
from planner.solver.simulation.width import estimate_width, side_table_width_replicates

FACTORS = (0.8, 0.9, 0.95, 1.0, 1.05, 1.1, 1.2)


def prevalence_rows(setup: Setup, recommended: Recommended, runner: Runner) -> tuple[PrevalenceRow, ...]:
    """Over the stated range, or else at `FACTORS` times the assumed prevalence."""
    assumed = setup.population.prevalence
    if stated := stated_prevalences(setup.design):
        points = [(prevalence, prevalence / assumed) for prevalence in stated]
    else:
        points = [(assumed if factor == 1 else float(f"{assumed * factor:.14g}"), factor) for factor in FACTORS]
    possible = [(prevalence, factor) for prevalence, factor in points if prevalence < 1 - 1e-9]
    rows = runner.each(lambda point: _row(setup, recommended, *point, runner), possible)
    return tuple(row for row in rows if row)


def applies(setup: Setup) -> bool:
    """Whether enough was stated to tell what more or less disease would do."""
    population = setup.population
    if setup.sampling.external_prevalence:
        return population.knows("npv") and all(setup.sampling.sizes(None))
    if not (population.knows(PREVALENCE) or population.knows("detection_rate")):
        return False
    if {"accuracy", "outcome_rate"} & set(setup.hypothesis.endpoints):
        return population.knows("sensitivity", "specificity")
    # Only the recall rate and the PPV turn on how many of the other positives there are.
    return population.knows("ppv") or "recall_rate" not in setup.hypothesis.endpoints


def _row(
    setup: Setup, recommended: Recommended, prevalence: float, factor: float, runner: Runner
) -> PrevalenceRow | None:
    n = recommended.n
    try:
        wrong = at_prevalence(setup, prevalence)
    except Unattainable:
        return None
    found = recommended if factor == 1 else _power(wrong, n, runner)
    error = _type_i_error(wrong, recommended, None if factor == 1 else prevalence, runner)
    without_stages = None if setup.schedule.fixed else estimate_goal(wrong.as_fixed(), n, runner)
    row = PrevalenceRow(
        prevalence=prevalence if setup.population.knows(PREVALENCE) else None,
        factor=factor,
        formula_power=finite(formula_power(wrong, n)),
        power=found.power,
        power_se=found.power_se,
        least_power=found.least_power,
        type_i_error=error.moved,
        type_i_error_se=error.moved_se,
        worst_type_i_error=error.highest,
        worst_type_i_error_se=error.highest_se,
        half_width=found.half_width,
        half_width_se=found.half_width_se,
        chance=found.chance if setup.design.uncertainty.prevalence else None,
        fixed_power=without_stages.power if without_stages else None,
        fixed_half_width=without_stages.half_width if without_stages else None,
        mean_n=found.mean_n,
    )
    if setup.kind.tabulated and setup.sampling.external_prevalence and not setup.design.study.agreement:
        return _with_bias(row, wrong, n, runner)
    return row


def _power(setup: Setup, n: int, runner: Runner) -> Power:
    """Over a stated range it is on the same studies as the three choices, so that the two agree."""
    if setup.design.uncertainty.prevalence:
        power, width = estimate_power(setup, n, range_replicates(setup), runner), estimate_width(setup, n, runner)
    else:
        power = estimate_power(setup, n, row_replicates(setup), runner)
        width = estimate_width(setup, n, runner, side_table_width_replicates(setup))
    return power_result(setup, n, power, width)


class _Errors(NamedTuple):
    moved: float | None
    moved_se: float | None
    highest: float | None
    highest_se: float | None


def _type_i_error(setup: Setup, recommended: Recommended, prevalence: float | None, runner: Runner) -> _Errors:
    """The recommended size was already checked at the assumed prevalence, which is None, and over a cohort's range."""
    tried = [null for null in recommended.nulls if null.prevalence == prevalence]
    if tried or prevalence is None:
        return _Errors(*_highest([null for null in tried if null.kind == MOVED]), *_highest(tried))
    error = type_i_error(setup, recommended.n, side_table_replicates(setup), runner)
    return _Errors(error.moved, error.moved_se, error.highest, error.highest_se)


def _highest(nulls: list[NullCheck]) -> tuple[float | None, float | None]:
    top = max(nulls, key=lambda null: null.type_i_error, default=None)
    return (top.type_i_error, top.type_i_error_se) if top else (None, None)


def _covered(table: Table, procedure: Procedure, values: Array, truth: Array) -> Array:
    """[predictive value, test, study]: whether each test's own interval holds its true value."""
    quantile = float(-ndtri(procedure.interval_alpha / 2))
    if procedure.method.inverts:
        # The interval holds just what the test does not reject, so its ends are not needed.
        effort, scores = replace(SIMULATION, critical=(quantile,)), np.empty(values.shape)
        for (i, test), true in np.ndenumerate(truth[..., 0]):
            scores[i, test] = score(table, Contrast(PREDICTIVE_VALUES[i], test), values[i, test] - true, true, effort)
        return np.asarray(np.abs(scores) <= quantile)
    used = estimate(table, PREDICTIVE_VALUES, adjusted=procedure.method.statistic == "adjusted")
    errors = np.array([np.sqrt(np.einsum("aar->ar", used.covariance(e, e))) for e in PREDICTIVE_VALUES])
    centres = np.array(list(used.values.values()))
    low, high = value_intervals(centres, quantile * errors, procedure.link("ppv"))
    return np.asarray((low <= truth) & (truth <= high))


def _with_bias(row: PrevalenceRow, setup: Setup, n: int, runner: Runner) -> PrevalenceRow:
    """With the bias, relative root mean squared error and coverage of each predictive value."""
    procedure = setup.procedure.for_intervals()
    truth = np.array(
        [[[setup.population.value(e, t)] for t in range(procedure.hypothesis.tests)] for e in PREDICTIVE_VALUES]
    )

    def analyse(chunk: Chunk) -> Array:
        table = setup.tables(chunk, setup.cells, n)
        values = np.array(list(plain_values(table, PREDICTIVE_VALUES).values()))
        covered = _covered(table, procedure, values, truth)
        known = ~np.isnan(values)
        error = np.where(known, values - truth, 0.0)
        return np.array([by_batch(part) for part in (np.ones_like(known), known, error, error**2, covered)])

    totals = sum(run_chunks(setup, analyse, row_replicates(setup), runner), np.zeros((5, 1, 1, 1)))
    drawn, known, errors, squared_errors, covered = totals
    bias, bias_se = mean_and_error(errors, known)
    coverage, coverage_se = mean_and_error(covered, drawn)
    mse, mse_se = mean_and_error(squared_errors, known)
    with np.errstate(all="ignore"):
        rrmse = np.sqrt(mse) / truth[..., 0]
        rrmse_se = mse_se / np.sqrt(mse) / 2 / truth[..., 0]
    return replace(
        row,
        bias=_by_test(bias),
        bias_se=_by_test(bias_se),
        coverage=_by_test(coverage),
        coverage_se=_by_test(coverage_se),
        rrmse=_by_test(rrmse),
        rrmse_se=_by_test(rrmse_se),
    )


def _by_test(values: Array) -> ByTest:
    """From [predictive value, test]."""
    return FrozenMap({e: tuple(map(finite, row)) for e, row in zip(PREDICTIVE_VALUES, values, strict=True)})
