"""Power and level of studies in stages, with the true prevalence from half to twice the guess.

    python benchmarks/survey_stages.py

Exits with 1 if the level is over 1.2 alpha in over 3% of the designs whose fixed design keeps it, or if any excess
lacks its warning or a calibrated remedy that holds on a fresh seed.
"""

import statistics
import sys
from dataclasses import dataclass, replace

from survey import FRESH, LIBERAL, MOST_LIBERAL
from survey_designs import STAGES, designs_with_stages

import planner
from planner.solver import level
from planner.solver.estimates import estimate_goal
from planner.solver.formula.allocation import set_up
from planner.solver.formula.least_favourable import false_from
from planner.solver.prevalence_range import at_prevalence, stated_prevalences
from planner.solver.recommendation import recommend
from planner.solver.results import Calibrated
from planner.solver.setup import Setup
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes, find_sizes


@dataclass(frozen=True)
class Finding:
    # The highest type I error over the range, in alphas: with the stages, and of the fixed design.
    level: float
    fixed_level: float
    # Whether a liberal one has its warning, and a remedy that holds.
    mended: bool
    # The lowest power over the range, less the goal. None where the hypothesis is false in part of it.
    shortfall: float | None
    fixed_shortfall: float | None
    # The mean size over the fixed design's, if the guess is right.
    size: float


def shortfall(setup: Setup, n: int, runner: Runner) -> float | None:
    if false_from(setup) is not None:
        return None
    powers = runner.each(
        lambda p: estimate_goal(at_prevalence(setup, p), n, runner).power, stated_prevalences(setup.design)
    )
    return min(powers) - setup.design.goal.power


def holds_on_a_fresh_seed(setup: Setup, cure: Calibrated, runner: Runner) -> bool:
    procedure = setup.procedure.with_method(calibrated_alpha=cure.nominal_alpha)
    fresh = replace(setup, design=planner.vary(setup.design, FRESH), procedure=procedure)
    error = type_i_error(fresh, cure.recommended.n, fresh.design.simulation.replicates, runner, over_range=True)
    return error.highest <= setup.hypothesis.alpha + 3 * error.highest_se


def is_mended(sizes: Sizes, runner: Runner) -> bool:
    """Whether it keeps its level, or else has its warning and a remedy that holds."""
    if sizes.recommended.worst_type_i_error / sizes.setup.hypothesis.alpha <= LIBERAL:
        return True
    remedies = level.remedies_for(sizes, runner)
    warned = any(caution.code == "liberal_test" for caution in level.level_cautions(sizes, remedies))
    return warned and bool(remedies.calibrated) and holds_on_a_fresh_seed(sizes.setup, remedies.calibrated, runner)


def finding(design: planner.Design, runner: Runner) -> Finding:
    sizes = find_sizes(set_up(design), runner, until=1.0)
    setup, chosen, alpha = sizes.setup, sizes.recommended, design.hypothesis.alpha
    fixed = recommend(set_up(planner.vary(design, {"interim": None})), runner)
    return Finding(
        level=chosen.worst_type_i_error / alpha,
        fixed_level=fixed.size.worst_type_i_error / alpha,
        mended=is_mended(sizes, runner),
        shortfall=shortfall(setup, chosen.n, runner),
        fixed_shortfall=shortfall(fixed.found.setup, fixed.size.n, runner),
        size=chosen.mean_n / fixed.size.n,
    )


def spread(shortfalls: list[float | None]) -> str:
    points = sorted(100 * value for value in shortfalls if value is not None)
    tenth = points[len(points) // 10]
    return (
        f"median {statistics.median(points):+.1f}, tenth {tenth:+.1f}, lowest {points[0]:+.1f} ({len(points)} designs)"
    )


def main() -> int:
    everything = []
    for kind in STAGES:
        with Runner() as runner:
            found = [finding(design, runner) for design in designs_with_stages(kind)]
        everything += found
        liberal = [each for each in found if each.level > LIBERAL]
        beyond = sum(each.fixed_level <= LIBERAL for each in liberal)
        print(f"{kind}: {len(found)} designs")
        print(f"  Over 1.2 alpha: {len(liberal)}, of which {beyond} keep their level as fixed designs")
        print(f"  Highest: {max(f.level for f in found):.2f} alpha; fixed, {max(f.fixed_level for f in found):.2f}")
        print(f"  Lowest power less the goal, in points: {spread([each.shortfall for each in found])}")
        print(f"  The same for the fixed design: {spread([each.fixed_shortfall for each in found])}")
        print(f"  Mean size over the fixed one: median {statistics.median(f.size for f in found):.2f}", flush=True)
    beyond = sum(each.level > LIBERAL >= each.fixed_level for each in everything)
    unmended = sum(not each.mended for each in everything)
    print(f"Liberal through the stages alone: {beyond} of {len(everything)}. With no warning or remedy: {unmended}")
    return int(unmended > 0 or beyond > MOST_LIBERAL * len(everything))


if __name__ == "__main__":
    sys.exit(main())
