"""DeLong's type I error, and the formula's power against the simulated one, over seeded random designs.

    python benchmarks/survey_scores.py

It runs on one thread. Exits with 1 if any design over 1.2 alpha lacks its warning, or a calibrated remedy that holds on
a fresh seed.
"""

import statistics
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from survey import FRESH, LIBERAL, Cure
from survey_designs import designs_of_scores

import planner
from planner.solver import level
from planner.solver.amending import with_amendments
from planner.solver.formula.allocation import set_up
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes, find_sizes

DESIGNS = 48
# These studies are drawn subject by subject, so there are fewer than in the other surveys.
FRESH_REPLICATES = 40_000


@dataclass(frozen=True)
class Finding:
    design: planner.Design
    n: int
    # In alphas.
    level: float
    # At the formula's size, the simulated power less the formula's, in points.
    gap: float
    warned: bool
    cure: Cure | None
    cure_adds_readers: bool

    @property
    def mended(self) -> bool:
        return self.warned and self.cure is not None and self.cure.error <= 1 + 3 * self.cure.se


def on_a_fresh_seed(sizes: Sizes, remedies: level.Remedies, runner: Runner) -> Cure | None:
    if remedies.with_more_readers:
        setup, n = remedies.with_more_readers.found.setup, remedies.with_more_readers.size.n
    elif remedies.calibrated:
        procedure = sizes.setup.procedure.with_method(calibrated_alpha=remedies.calibrated.nominal_alpha)
        setup, n = replace(sizes.setup, procedure=procedure), remedies.calibrated.recommended.n
    else:
        return None
    fresh = replace(setup, design=planner.vary(setup.design, FRESH))
    error, alpha = type_i_error(fresh, n, FRESH_REPLICATES, runner), setup.hypothesis.alpha
    return Cure(error.highest / alpha, error.highest_se / alpha, n / sizes.recommended.n)


def finding(design: planner.Design) -> Finding:
    with Runner(threads=1) as runner:
        sizes, _ = with_amendments(design, lambda each: find_sizes(set_up(each), runner, until=1.0))
        remedies = level.remedies_for(sizes, runner)
        return Finding(
            design=sizes.setup.design,
            n=sizes.recommended.n,
            level=sizes.recommended.worst_type_i_error / design.hypothesis.alpha,
            gap=100 * (sizes.simulation.power - sizes.formula.power),
            warned=any(caution.code == "liberal_test" for caution in level.level_cautions(sizes, remedies)),
            cure=on_a_fresh_seed(sizes, remedies, runner),
            cure_adds_readers=remedies.with_more_readers is not None,
        )


def spread(values: Iterable[float], form: str) -> str:
    ordered = sorted(values)
    return f"{ordered[0]:{form}} to {ordered[-1]:{form}}, median {statistics.median(ordered):{form}}"


def print_groups(found: list[Finding], groups: dict[str, Callable[[planner.Design], bool]]) -> None:
    print(f"{'Designs':<26}{'Over 1.2 alpha':>19}{'Level, in alphas':>30}{'Simulated less formula power':>32}")
    for name, belongs in groups.items():
        group = [each for each in found if belongs(each.design)]
        liberal = sum(each.level > LIBERAL for each in group)
        levels, gaps = spread((f.level for f in group), ".2f"), spread((f.gap for f in group), "+.1f")
        print(f"{name:<26}{len(group):>4}{liberal:>15}{levels:>30}{gaps:>32}")
    print(f"Subjects: {spread((each.n for each in found), '.0f')}")


def check_remedies(found: list[Finding]) -> bool:
    liberal = [each for each in found if each.level > LIBERAL]
    unmended = sum(not each.mended for each in liberal)
    print(f"Liberal: {len(liberal)}. With no warning, or no remedy that holds: {unmended}")
    if cures := [each.cure for each in liberal if each.cure]:
        print(f"Calibrated, on a fresh seed, in alphas: {spread((cure.error for cure in cures), '.2f')}")
        print(f"The size grows by {spread((cure.growth - 1 for cure in cures), '.0%')}")
    return unmended == 0


def main() -> int:
    found = [finding(design) for design in designs_of_scores(DESIGNS)]
    groups = {
        "All": lambda design: True,
        "One AUC against a target": lambda design: len(design.tests) == 1,
        "Two, superiority": lambda design: len(design.tests) == 2 and not design.hypothesis.margin,
        "Two, with a margin": lambda design: bool(design.hypothesis.margin),
        "In arms": lambda design: design.in_arms,
        "An AUC of 0.9 or more": lambda design: design.tests[0].auc >= 0.9,
    }
    print_groups(found, groups)
    return int(not check_remedies(found))


if __name__ == "__main__":
    sys.exit(main())
