"""The default test's type I error at the recommended size, over seeded random designs, and its cure.

    python benchmarks/survey.py [DESIGNS_OF_ONE_TEST]

Exits with 1 if over 3% of the ordinary designs exceed 1.2 alpha at the moved null, if any excess has no warning, or if
a calibrated design, simulated again on a fresh seed, is more than three standard errors over alpha.
"""

import sys
from collections import defaultdict
from dataclasses import dataclass

from survey_designs import KINDS, ORDINARY, designs

import planner
from planner.solver.formula.allocation import set_up
from planner.solver.results import Scenario
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.runner import Runner

LIBERAL, MOST_LIBERAL = 1.2 + 1e-9, 0.03
FRESH = {"simulation.seed": 20_000_003, "simulation.replicates": 100_000}


@dataclass(frozen=True)
class Cure:
    # Both in alphas, on the fresh seed.
    error: float
    se: float
    # The calibrated size over the plain one.
    growth: float


@dataclass(frozen=True)
class Finding:
    # Both in alphas.
    moved: float
    highest: float
    warned: bool
    cure: Cure | None


def planned(design: planner.Design, changes: dict[str, object]) -> Scenario:
    """A scenario has the plan's sizes and warnings, without its side tables."""
    (found,) = planner.sweep(design, {key: [value] for key, value in changes.items()}).scenarios
    return found


def cure_of(design: planner.Design, n: int) -> Cure:
    alpha = design.hypothesis.alpha
    cured = planned(design, {"hypothesis.calibrate": True}).recommended
    # As a reader of the protocol would check it: the plain test, at the stated level and size.
    protocol = planner.vary(design, {"hypothesis.alpha": cured.nominal_alpha, "goal": {"n": cured.n}} | FRESH)
    with Runner() as runner:
        error = type_i_error(set_up(protocol), cured.n, protocol.simulation.replicates, runner)
    return Cure(error.highest / alpha, error.highest_se / alpha, cured.n / n)


def finding(design: planner.Design) -> Finding:
    found, alpha = planned(design, {"simulation.seed": 1}), design.hypothesis.alpha
    chosen = found.recommended
    highest = chosen.worst_type_i_error / alpha
    warned = any(caution.code == "liberal_test" and "calibrate = true" in caution.message for caution in found.warnings)
    cure = cure_of(design, chosen.n) if highest > LIBERAL else None
    return Finding((chosen.type_i_error or chosen.worst_type_i_error) / alpha, highest, warned, cure)


def summary(ratios: list[float]) -> str:
    return f"{sum(ratio > LIBERAL for ratio in ratios)} over, up to {max(ratios):.2f} alpha"


def main() -> int:
    each = int(sys.argv[1]) if sys.argv[1:] else 60
    groups, ordinary = defaultdict(list), []
    for kind, (_, share) in KINDS.items():
        for design in designs(share * each, kind):
            groups[kind or design.study.design].append(found := finding(design))
            if kind in ORDINARY:
                ordinary.append(found)
    print(f"{'Designs':<22}{'Moved null':>26}{'Highest of the nulls':>26}")
    for name, group in groups.items():
        moved, highest = summary([f.moved for f in group]), summary([f.highest for f in group])
        print(f"{name:<17}{len(group):>5}{moved:>26}{highest:>26}")
    liberal = [found for group in groups.values() for found in group if found.cure]
    silent = sum(not found.warned for found in liberal)
    uncured = sum(found.cure.error > 1 + 3 * found.cure.se for found in liberal)
    print(f"Liberal: {len(liberal)}. With no warning and remedy: {silent}. Still over alpha once calibrated: {uncured}")
    if liberal:
        errors, growths = sorted(f.cure.error for f in liberal), sorted(f.cure.growth - 1 for f in liberal)
        print(f"Calibrated, on a fresh seed: {errors[0]:.2f} to {errors[-1]:.2f} alpha")
        print(f"The size grows by {growths[0]:.0%} to {growths[-1]:.0%}, median {growths[len(growths) // 2]:.0%}")
    too_many = sum(found.moved > LIBERAL for found in ordinary) > MOST_LIBERAL * len(ordinary)
    return int(bool(silent or uncured or too_many))


if __name__ == "__main__":
    sys.exit(main())
