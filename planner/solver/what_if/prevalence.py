"""What a wrong prevalence does, with sensitivity, specificity and dependence held at what the design implies."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from planner.design.endpoints import PREDICTIVE_VALUES
from planner.inference.contrasts import value_intervals
from planner.model.patterns import Array
from planner.records import FrozenMap, finite
from planner.sampling.estimates import estimate
from planner.solver.formula.approximation import formula_power
from planner.solver.results import PrevalenceRow, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation.batches import by_batch, mean_and_error
from planner.solver.simulation.outcomes import Chunk, row_replicates, run_chunks, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import error_fields, width_fields

FACTORS = (0.8, 0.9, 0.95, 1.0, 1.05, 1.1, 1.2)


def prevalence_rows(setup: Setup, recommended: Recommended, runner: Runner) -> tuple[PrevalenceRow, ...]:
    n, replicates, rows = recommended.n, row_replicates(setup), []
    for factor in FACTORS:
        prevalence = (
            setup.population.prevalence if factor == 1 else float(f"{setup.population.prevalence * factor:.14g}")
        )
        if prevalence >= 1 - 1e-9:
            continue
        sampling, population = setup.sampling.with_wrong_prevalence(setup.population, prevalence)
        wrong = replace(setup, sampling=sampling, population=population)
        keys = ("power", "power_se", "type_i_error", "type_i_error_se", "half_width", "half_width_se")
        fields: dict[str, Any] = {key: getattr(recommended, key) for key in keys}
        if factor != 1:
            # The rows share their random numbers, so that their differences are less noisy than each of them.
            power = simulate_power(wrong, n, replicates, runner).rejected
            fields = {"power": power.value, "power_se": power.se}
            fields |= error_fields(wrong, n, replicates, runner)
            fields |= width_fields(wrong, n, runner)
        if sampling.external_prevalence:
            fields |= _estimation(wrong, n, replicates, runner)
        rows.append(PrevalenceRow(prevalence=prevalence, formula_power=finite(formula_power(wrong, n)), **fields))
    return tuple(rows)


def _estimation(setup: Setup, n: int, replicates: int, runner: Runner) -> dict[str, Any]:
    """Bias, relative root mean squared error and coverage of each predictive value."""
    procedure = setup.procedure.for_intervals()
    truth = np.array([[[setup.population.value(e, t)] for t in range(procedure.tests)] for e in PREDICTIVE_VALUES])
    quantile = -ndtri(procedure.alpha / 2)

    def analyse(chunk: Chunk) -> Array:
        table = chunk.tables(setup.cells, n)
        plain = estimate(table, PREDICTIVE_VALUES)
        used = estimate(table, PREDICTIVE_VALUES, adjusted=True) if procedure.statistic == "adjusted" else plain
        errors = np.array([np.sqrt(np.einsum("aar->ar", used.covariance(e, e))) for e in PREDICTIVE_VALUES])
        centres = np.array(list(used.values.values()))
        low, high = value_intervals(centres, quantile * errors, logarithmic=procedure.logarithmic)
        miss = np.array(list(plain.values.values())) - truth
        known = ~np.isnan(miss)
        miss[~known] = 0.0
        covered = (low <= truth) & (truth <= high)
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
