"""How often the simulation's quick verdict on a table differs from that of the analysis's exact fit.

python benchmarks/verdicts.py
"""

from dataclasses import replace

import numpy as np
from survey_designs import designs

from planner.inference.boundaries import critical_value
from planner.inference.restricted.fit import ANALYSIS, SIMULATION
from planner.inference.restricted.score import family_estimates, family_scores
from planner.solver.formula.allocation import set_up
from planner.solver.simulation.studies import Chunk
from planner.solver.sizing import closed_form

TABLES = 2_000


def main() -> None:
    rates = []
    unsettled = 0
    for design in designs(120):
        setup = set_up(design)
        procedure = setup.procedure
        if not procedure.method.restricted or procedure.hypothesis.joint:
            continue
        with np.errstate(all="ignore"):
            table = setup.tables(
                Chunk(setup.sampling, setup.design.simulation, 0, TABLES), setup.cells, closed_form(setup).n
            )
        critical, estimates = critical_value(procedure), family_estimates(table, procedure)
        quick, exact = (
            family_scores(table, procedure, estimates, effort)
            for effort in (replace(SIMULATION, critical=(critical,)), ANALYSIS)
        )
        unsettled += int((np.isnan(exact) & ~np.isnan(estimates)).sum())
        if procedure.hypothesis.sides == 2:
            quick, exact = np.abs(quick), np.abs(exact)
        rates.append(np.mean((quick > critical) != (exact > critical)))
    print(f"{len(rates)} designs of {TABLES:,} tables each. Exact fits that did not settle: {unsettled}.")
    print(f"Verdicts that differ: {np.mean(rates):.4%} on average, and {max(rates):.3%} in the worst design.")


if __name__ == "__main__":
    main()
