"""The sizes that a reader will meet elsewhere: from another tool, or under the other design."""

import contextlib
import math
from dataclasses import replace
from typing import Any

import numpy as np

from planner.common import limits
from planner.common.errors import DesignError
from planner.design.document import vary
from planner.design.endpoints import ENDPOINTS, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import UNPAIRED, Design
from planner.solver import exact_sums
from planner.solver.formula.allocation import set_up
from planner.solver.formula.size import unrounded_size
from planner.solver.results import FixedGroup, Formula, OtherDesign
from planner.solver.setup import Setup
from planner.solver.simulation.outcomes import row_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import estimate_width
from planner.solver.sizing import closed_form

# For those who do not know the dependence: fractions of its maximum.
PRESETS = {"Low": 0.25, "Medium": 0.5, "High": 0.75}


def has_random_groups(setup: Setup) -> bool:
    """Whether most tools would plan this as cases and controls, although a cohort's numbers of them are random."""
    sampling = setup.sampling
    cohort = not (sampling.external_prevalence or sampling.partly_verified)
    return cohort and setup.design.goal.n is None and set(setup.hypothesis.endpoints) <= set(SENSITIVITY_SPECIFICITY)


def fixed_group(setup: Setup, runner: Runner) -> FixedGroup | None:
    """For one sensitivity or specificity, or one comparison of them."""
    procedure, goal = setup.procedure, setup.design.goal
    if not has_random_groups(setup) or not procedure.hypothesis.single_comparison:
        return None
    (group,) = ENDPOINTS[procedure.hypothesis.endpoints[0]].groups
    share = (setup.population.prevalence, 1 - setup.population.prevalence)[group]
    # Each arm's count is rounded up by itself.
    parts = setup.sampling.sizes(None)
    counts = [math.ceil(unrounded_size(setup) * share * part - 1e-6) for part in parts]
    if procedure.method.exact and goal.power and exact_sums.applies(setup, procedure):
        trials = np.arange(max(1, counts[0] - 20_000), counts[0] + min(2 * counts[0] + 50, 20_000), dtype=float)
        powers = exact_sums.power_of_trials(exact_sums.proportions(setup, procedure, setup.cells)[0], procedure, trials)
        counts = [int(trials[(powers >= goal.power).argmax()])]
    n = sum(math.ceil(count / share - 1e-6) for count in counts)
    if not setup.sampling.smallest() <= n <= limits.SIZE:
        return None
    power = None if goal.half_width else simulate_power(setup, n, row_replicates(setup), runner).rejected.value
    narrow_enough = estimate_width(setup, n, runner).narrow_enough
    chance = narrow_enough.value if narrow_enough else None
    return FixedGroup(n=n, power=power, chance=chance, group=GROUPS[group], count=sum(counts))


def wald_formula(setup: Setup) -> Formula | None:
    """Buderer's size for one test's precision, where the plan uses a better interval."""
    procedure = setup.procedure
    if (
        procedure.hypothesis.single_test
        and procedure.method.inverts
        and setup.design.goal.half_width
        and has_random_groups(setup)
    ):
        with contextlib.suppress(DesignError):
            wald = procedure.with_method(statistic="wald", scale="difference").with_hypothesis(
                alpha=procedure.interval_alpha
            )
            return closed_form(replace(setup, procedure=wald))
    return None


def _in_arms(setup: Setup) -> Design:
    rates = setup.sampling.verification(setup.cells.shape[1])
    changes: dict[str, Any] = {"study.design": UNPAIRED, "dependence": None, "uncertainty.dependence": None}
    if rates is not None:
        changes["study.verification"] = [float(rates[0]), float(rates[-1])]
    if setup.hypothesis.by_detection:
        changes["hypothesis.endpoints"] = list(setup.hypothesis.measures)
        changes["hypothesis.margin"] = {
            setup.hypothesis.measure(e): setup.procedure.null_value(e) for e in setup.hypothesis.endpoints
        }
    return vary(setup.design, changes | {"hypothesis.statistic": _statistic(setup)})


def _statistic(setup: Setup) -> str | None:
    return setup.method.statistic if setup.procedure.for_intervals() == setup.procedure else None


def _paired(setup: Setup, fraction: float) -> Design:
    rates = setup.sampling.verification(setup.cells.shape[1])
    changes: dict[str, Any] = {"study.design": "paired" if rates is None else "two-phase", "study.arm_ratio": None}
    if rates is not None:
        changes["study.verification"] = [*[float(rates[0])] * setup.hypothesis.tests, float(rates[-1])]
    return vary(setup.design, changes | {"dependence": {"scale": "fraction_of_max"} | dict.fromkeys(GROUPS, fraction)})


def other_designs(setup: Setup) -> tuple[OtherDesign, ...] | None:
    """Separate arms for a paired cohort; and for arms, a paired cohort under independence and each preset."""
    goal = setup.design.goal
    if setup.hypothesis.single_test or setup.sampling.external_prevalence or (goal.n and goal.power):
        return None
    found = []
    for fraction in (0.0, *PRESETS.values()) if setup.design.in_arms else (None,):
        with contextlib.suppress(DesignError):
            design = _in_arms(setup) if fraction is None else _paired(setup, fraction)
            found.append(OtherDesign(design.study.design, fraction, closed_form(set_up(design))))
    return tuple(found) or None
