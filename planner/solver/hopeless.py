"""A given size at which even a perfect result would not be significant, and the sizes at which one would."""

import contextlib
import math
from itertools import product

import numpy as np
from scipy.special import ndtri

from planner.common import limits
from planner.common.errors import DesignError
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.inference.boundaries import comparison_alpha
from planner.inference.decision import Decision, decide
from planner.model.patterns import NEGATIVE, POSITIVE, Array
from planner.sampling.estimates import binomial_counts
from planner.solver.formula.size import formula_size
from planner.solver.results import Hopeless, Reached, Recommended, size_of
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sampler import Sampler
from planner.solver.size_search import size_by_simulation

# A cohort can be luckier than expected in who has the disease. Above this power, such luck is worth counting on.
_NO_POWER = 0.005
USUAL_POWER = 0.8


def hopeless(setup: Setup, chosen: Recommended, runner: Runner) -> Hopeless | None:
    """Only for the score and exact tests: a Wald statistic has no variance at a perfect result, so fails just there."""
    design = setup.design
    tests_a_given_size = design.goal.n and setup.schedule.fixed and setup.kind.independent and not design.for_precision
    if not tests_a_given_size or not setup.method.inverts or (chosen.goal_power or 0) > _NO_POWER:
        return None
    best = _at_best(setup, chosen.n)
    if _could_meet_goal(setup, best):
        return None
    never_significant = 0 if best.each is None else int(best.each.any(axis=1).argmin())
    endpoint = setup.hypothesis.family[never_significant].endpoint
    smallest = _smallest_that_could(setup, chosen.n)
    trials = _trials(setup, endpoint, chosen.n)
    return Hopeless(
        endpoint=endpoint,
        trials=trials,
        fewest_trials=None if trials is None else _fewest_trials(setup, endpoint),
        smallest=None if smallest is None else size_of(setup, smallest),
        adequate=_adequate(setup, runner),
    )


def _could_meet_goal(setup: Setup, best: Decision) -> bool:
    if setup.powers_each and best.each is not None:
        return bool(best.each.any(axis=1).all())
    return bool(best.rejected.any())


def _at_best(setup: Setup, n: int) -> Decision:
    """The verdicts on every table in which each test gives all of a group the same result."""
    results = setup.sampling.layout.results(setup.hypothesis.tests)
    shares = [setup.population.prevalence]
    predictive = not set(setup.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES)
    if predictive and setup.hypothesis.single_test and not setup.sampling.external_prevalence:
        # A perfect predictive value has as many subjects as are expected to give that result.
        shares.append(setup.population.value("recall_rate", 0))
    tables = []
    columns = _unanimous_columns(results)
    for share, in_diseased, in_others in product(shares, columns, columns):
        cells = np.array([share * in_diseased, (1 - share) * in_others])
        tables.append(setup.sampling.mean_table(cells, n).counts)
    table = setup.sampling.table(np.concatenate(tables, axis=-1))
    return decide(table, setup.procedure, Sampler(0))


def _unanimous_columns(results: Array) -> list[Array]:
    """[column] for each way in which the new tests can all give one result, and the comparator one of its own."""
    columns = []
    for of_new, of_comparator in product((POSITIVE, NEGATIVE), repeat=2):
        contradicts = results[1 - of_new, :-1].any(axis=0) | results[1 - of_comparator, -1]
        columns.append((~contradicts).astype(float))
    return columns


def _smallest_that_could(setup: Setup, n: int) -> int | None:
    def could(size: int) -> bool:
        return _could_meet_goal(setup, _at_best(setup, setup.sampling.round_up(size)))

    too_few, enough = n, limits.SIZE
    if not could(enough):
        return None
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if could(middle):
            enough = middle
        else:
            too_few = middle
    return setup.sampling.round_up(enough)


def _trials(setup: Setup, endpoint: str, n: int) -> int | None:
    if not (setup.hypothesis.single_test and setup.binomial):
        return None
    counts = binomial_counts(setup.sampling.expected(setup.population, n), endpoint)
    return None if counts is None else math.floor(np.sum(counts) + 1e-9)


def _fewest_trials(setup: Setup, endpoint: str) -> int:
    """With t the target, k of k has the exact p value t^k, and the score statistic z^2 = k (1 - t) / t."""
    target = setup.procedure.null_value(endpoint)
    if setup.hypothesis.better(endpoint) < 0:
        target = 1 - target
    level = comparison_alpha(setup.procedure) / setup.hypothesis.sides
    if setup.method.exact:
        return math.floor(math.log(level) / math.log(target)) + 1
    return math.floor(ndtri(level) ** 2 * target / (1 - target)) + 1


def _adequate(setup: Setup, runner: Runner) -> Reached | None:
    power = setup.design.goal.power or USUAL_POWER
    with contextlib.suppress(DesignError):
        n, _ = size_by_simulation(setup, power, formula_size(setup, power), runner)
        return Reached(**vars(size_of(setup, n)), power=power)
    return None
