"""The sizes with which a reader will compare the plan's: from another tool, or under the other design."""

import contextlib
import math
from dataclasses import replace
from typing import Any

import numpy as np

from planner.common import limits
from planner.common.errors import DesignError
from planner.design.document import vary
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import UNPAIRED, Design
from planner.inference.method import UNDER_EQUALITY
from planner.model.patterns import DISEASED
from planner.sampling import Paired
from planner.sampling.allocation import ArmVerification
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
# The most trials either side of the formula's number among which the exact test's is sought.
_EXACT_WINDOW = 20_000


def has_random_groups(setup: Setup) -> bool:
    """Whether most tools would plan this as cases and controls, although a cohort's numbers of them are random."""
    sampling = setup.sampling
    cohort = not (sampling.external_prevalence or sampling.partly_verified)
    return (
        cohort
        and setup.kind.independent
        and setup.design.goal.n is None
        and set(setup.hypothesis.endpoints) <= set(SENSITIVITY_SPECIFICITY)
    )


def applies(setup: Setup) -> bool:
    """Other tools' sizes are for a fixed design of independent subjects, at the assumed prevalence."""
    return setup.schedule.fixed and setup.kind.independent and not setup.design.goal.safe


def fixed_group(setup: Setup, runner: Runner) -> FixedGroup | None:
    """For one sensitivity or specificity, or one comparison of them."""
    goal = setup.design.goal
    if not has_random_groups(setup) or not setup.hypothesis.single_comparison:
        return None
    (endpoint,) = setup.hypothesis.endpoints
    (group,) = ENDPOINTS[endpoint].groups
    prevalence = setup.population.prevalence
    share = prevalence if group == DISEASED else 1 - prevalence
    in_group = unrounded_size(setup) * share
    # Each arm's count is rounded up by itself.
    counts = [math.ceil(in_group * arm_share - 1e-6) for arm_share in setup.sampling.sizes(None)]
    if setup.method.exact and goal.power and exact_sums.applies(setup, setup.procedure):
        (by_formula,) = counts
        counts = [_exact_trials(setup, goal.power, by_formula)]
    n = sum(math.ceil(count / share - 1e-6) for count in counts)
    if not setup.sampling.smallest() <= n <= limits.SIZE:
        return None
    power = None if goal.half_width else simulate_power(setup, n, row_replicates(setup), runner).rejected.value
    narrow_enough = estimate_width(setup, n, runner).narrow_enough
    chance = narrow_enough.value if narrow_enough else None
    return FixedGroup(n=n, power=power, chance=chance, group=GROUPS[group], count=sum(counts))


def _exact_trials(setup: Setup, power: float, by_formula: int) -> int:
    """The first number of trials at which the exact binomial test has this power."""
    fewest = max(1, by_formula - _EXACT_WINDOW)
    most = by_formula + min(2 * by_formula + 50, _EXACT_WINDOW)
    trials = np.arange(fewest, most, dtype=float)
    (proportion,) = exact_sums.proportions(setup, setup.procedure, setup.cells)
    powers = exact_sums.power_of_trials(proportion, setup.procedure, trials)
    return int(trials[(powers >= power).argmax()])


def wald_formula(setup: Setup) -> Formula | None:
    """Buderer's size for one test's precision, where the plan uses a better interval."""
    precision_of_one_test = setup.hypothesis.single_test and setup.design.goal.half_width
    if not (precision_of_one_test and setup.method.inverts and has_random_groups(setup)):
        return None
    wald = setup.procedure.with_method(statistic="wald", scale="difference")
    wald = wald.with_hypothesis(alpha=setup.procedure.interval_alpha)
    try:
        return closed_form(replace(setup, procedure=wald))
    except DesignError:
        return None


def moskowitz_pepe(setup: Setup) -> Formula | None:
    """Their size for one predictive value of two paired tests, where the plan uses the default test.

    It is the Wald test of the log ratio, so it cannot take a margin on the difference.
    """
    design, hypothesis = setup.design, setup.hypothesis
    one_predictive_value = hypothesis.single_comparison and hypothesis.endpoints[0] in PREDICTIVE_VALUES
    paired_cohort = isinstance(setup.sampling, Paired) and design.has_dependence
    for_power = design.goal.power and not design.goal.n
    if not (paired_cohort and one_predictive_value and for_power and setup.method.restricted):
        return None
    if hypothesis.margin is not None and not setup.method.logarithmic:
        return None
    try:
        return closed_form(replace(setup, procedure=setup.procedure.with_method(statistic="wald", scale="log_ratio")))
    except DesignError:
        return None


def _verification_rates(setup: Setup) -> tuple[float, float] | None:
    """After results that are all positive, and all negative."""
    rates = setup.sampling.verification(setup.cells.shape[1])
    return None if rates is None else (float(rates[0]), float(rates[-1]))


def _in_arms(setup: Setup) -> Design:
    hypothesis = setup.hypothesis
    changes: dict[str, Any] = {"study.design": UNPAIRED, "dependence": None, "uncertainty.dependence": None}
    if rates := _verification_rates(setup):
        changes["study.verification"] = list(rates)
    if hypothesis.by_detection:
        changes["hypothesis.endpoints"] = list(hypothesis.measures)
        changes["hypothesis.margin"] = {
            hypothesis.measure(endpoint): setup.procedure.null_value(endpoint) for endpoint in hypothesis.endpoints
        }
    # The statistics that take their variance under equality are for paired tests, so arms use their default.
    statistic = setup.method.statistic
    changes["hypothesis.statistic"] = None if statistic in UNDER_EQUALITY or setup.method.by_influence else statistic
    return vary(setup.design, changes)


def _paired(setup: Setup, fraction: float) -> Design:
    changes: dict[str, Any] = {
        "study.design": "paired",
        "study.arm_ratio": None,
        "dependence": {"scale": "fraction_of_max", "diseased": fraction, "non_diseased": fraction},
    }
    if rates := _verification_rates(setup):
        after_positive, after_negative = rates
        changes["study.design"] = "two-phase"
        # By the number of positive results, from all down to none.
        changes["study.verification"] = [after_positive] * setup.hypothesis.tests + [after_negative]
    return vary(setup.design, changes)


def other_designs(setup: Setup) -> tuple[OtherDesign, ...] | None:
    """Separate arms for a paired cohort; and for arms, a paired cohort under independence and each preset."""
    goal = setup.design.goal
    if setup.hypothesis.single_test or setup.sampling.external_prevalence or (goal.n and goal.power):
        return None
    allocation = setup.sampling.allocation
    if isinstance(allocation, ArmVerification) and allocation.differs_by_arm:
        return None
    fractions = (0.0, *PRESETS.values()) if setup.design.in_arms else (None,)
    found = []
    for fraction in fractions:
        with contextlib.suppress(DesignError):
            design = _in_arms(setup) if fraction is None else _paired(setup, fraction)
            found.append(OtherDesign(design.study.design, fraction, closed_form(set_up(design))))
    return tuple(found) or None
