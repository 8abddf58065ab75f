"""What a wrong prevalence does, with sensitivity, specificity and dependence held at what the design implies."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from planner.design.endpoints import PREDICTIVE_VALUES
from planner.inference.contrasts import value_intervals
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import SIMULATION
from planner.inference.restricted.score import Contrast, plain_values, score
from planner.model.patterns import Array
from planner.records import FrozenMap, finite
from planner.sampling.estimates import estimate
from planner.sampling.table import Table
from planner.solver.formula.approximation import formula_power
from planner.solver.results import PrevalenceRow, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation.batches import by_batch, mean_and_error
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import Chunk, row_replicates, run_chunks, simulate_power, sketch_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import width_fields

FACTORS = (0.8, 0.9, 0.95, 1.0, 1.05, 1.1, 1.2)


def prevalence_rows(setup: Setup, recommended: Recommended, runner: Runner) -> tuple[PrevalenceRow, ...]:
    n, replicates, assumed = recommended.n, row_replicates(setup), setup.population.prevalence

    def row(prevalence: float) -> PrevalenceRow:
        sampling, population = setup.sampling.with_wrong_prevalence(setup.population, prevalence)
        wrong = replace(setup, sampling=sampling, population=population)
        figures = ("power", "type_i_error", "worst_type_i_error", "half_width")
        fields: dict[str, Any] = {key: getattr(recommended, key) for name in figures for key in (name, f"{name}_se")}
        if prevalence != assumed:
            power = simulate_power(wrong, n, replicates, runner).rejected
            fields = {"power": power.value, "power_se": power.se}
            fields |= type_i_error(wrong, n, sketch_replicates(setup), runner).fields()
            fields |= width_fields(wrong, n, runner)
        if sampling.external_prevalence:
            fields |= _estimation(wrong, n, replicates, runner)
        return PrevalenceRow(prevalence=prevalence, formula_power=finite(formula_power(wrong, n)), **fields)

    values = (assumed if factor == 1 else float(f"{assumed * factor:.14g}") for factor in FACTORS)
    return tuple(runner.each(row, [value for value in values if value < 1 - 1e-9]))


def _covered(table: Table, procedure: Procedure, values: Array, truth: Array) -> Array:
    """[predictive value, test, study]: whether each test's own interval holds its true value."""
    quantile = float(-ndtri(procedure.interval_alpha / 2))
    if procedure.restricted:
        # The interval holds just what the test does not reject, so its ends are not needed.
        effort, scores = replace(SIMULATION, critical=(quantile,)), np.empty(values.shape)
        for (i, test), true in np.ndenumerate(truth[..., 0]):
            scores[i, test] = score(table, Contrast(PREDICTIVE_VALUES[i], test), values[i, test] - true, true, effort)
        return np.asarray(np.abs(scores) <= quantile)
    used = estimate(table, PREDICTIVE_VALUES, adjusted=procedure.statistic == "adjusted")
    errors = np.array([np.sqrt(np.einsum("aar->ar", used.covariance(e, e))) for e in PREDICTIVE_VALUES])
    centres = np.array(list(used.values.values()))
    low, high = value_intervals(centres, quantile * errors, logarithmic=procedure.logarithmic)
    return np.asarray((low <= truth) & (truth <= high))


def _estimation(setup: Setup, n: int, replicates: int, runner: Runner) -> dict[str, Any]:
    """Bias, relative root mean squared error and coverage of each predictive value."""
    procedure = setup.procedure.for_intervals()
    truth = np.array([[[setup.population.value(e, t)] for t in range(procedure.tests)] for e in PREDICTIVE_VALUES])

    def analyse(chunk: Chunk) -> Array:
        table = chunk.tables(setup.cells, n)
        values = np.array(list(plain_values(table, PREDICTIVE_VALUES).values()))
        covered, miss = _covered(table, procedure, values, truth), values - truth
        known = ~np.isnan(miss)
        miss[~known] = 0.0
        return np.array([by_batch(part) for part in (np.ones_like(known), known, miss, miss * miss, covered)])

    drawn, known, misses, squares, covered = sum(run_chunks(setup, analyse, replicates, runner), np.zeros((5, 1, 1, 1)))
    (square, square_se), results = mean_and_error(squares, known), {}
    results["bias"], results["bias_se"] = mean_and_error(misses, known)
    results["coverage"], results["coverage_se"] = mean_and_error(covered, drawn)
    with np.errstate(all="ignore"):
        results["rrmse"] = np.sqrt(square) / truth[..., 0]
        results["rrmse_se"] = square_se / np.sqrt(square) / 2 / truth[..., 0]
    return {
        key: FrozenMap({e: tuple(map(finite, row)) for e, row in zip(PREDICTIVE_VALUES, values, strict=True)})
        for key, values in results.items()
    }
