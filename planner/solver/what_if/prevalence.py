"""What a wrong prevalence does, with sensitivity, specificity and dependence held at what the design implies."""

from dataclasses import replace
from typing import Any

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
from planner.solver.formula.approximation import formula_power
from planner.solver.results import PrevalenceRow, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation.batches import by_batch, mean_and_error
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import Chunk, row_replicates, run_chunks, sketch_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import simulate_widths
from planner.solver.sizing import power_fields, width_fields

FACTORS = (0.8, 0.9, 0.95, 1.0, 1.05, 1.1, 1.2)


def prevalence_rows(setup: Setup, recommended: Recommended, runner: Runner) -> tuple[PrevalenceRow, ...]:
    """None where too little was stated to tell what more or less disease would do."""
    n, replicates, population = recommended.n, row_replicates(setup), setup.population
    known, external = population.knows(PREVALENCE), setup.sampling.external_prevalence
    # Only the recall rate and the PPV turn on how many of the other positives there are.
    enough = population.knows("ppv") or "recall_rate" not in setup.hypothesis.endpoints
    if not (population.knows("npv") if external else enough):
        return ()

    def row(factor: float) -> PrevalenceRow | None:
        prevalence = population.prevalence if factor == 1 else float(f"{population.prevalence * factor:.14g}")
        try:
            sampling, other = setup.sampling.with_wrong_prevalence(population, prevalence)
        except Unattainable:
            return None
        wrong = replace(setup, sampling=sampling, population=other)
        figures = ("power", "type_i_error", "worst_type_i_error", "half_width")
        fields: dict[str, Any] = {key: getattr(recommended, key) for name in figures for key in (name, f"{name}_se")}
        if factor != 1:
            widths = simulate_widths(wrong, n, runner, sketch=True) if setup.design.for_precision else None
            found = power_fields(wrong, n, replicates, runner) | width_fields(wrong, n, runner, widths)
            found |= type_i_error(wrong, n, sketch_replicates(setup), runner).fields()
            fields = {key: found.get(key) for key in fields}
        if external and not setup.procedure.agreement:
            fields |= _estimation(wrong, n, replicates, runner)
        power = finite(formula_power(wrong, n))
        return PrevalenceRow(prevalence=prevalence if known else None, factor=factor, formula_power=power, **fields)

    return tuple(filter(None, runner.each(row, [f for f in FACTORS if population.prevalence * f < 1 - 1e-9])))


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


def _estimation(setup: Setup, n: int, replicates: int, runner: Runner) -> dict[str, Any]:
    """Bias, relative root mean squared error and coverage of each predictive value."""
    procedure = setup.procedure.for_intervals()
    truth = np.array(
        [[[setup.population.value(e, t)] for t in range(procedure.hypothesis.tests)] for e in PREDICTIVE_VALUES]
    )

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
