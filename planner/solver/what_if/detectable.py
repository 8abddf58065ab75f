"""The smallest effect that a given size can detect: test 1's value at which the simulated power meets the goal."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from planner.common.errors import Caution
from planner.common.records import finite
from planner.common.text import number, percent, proportion, rate, sentences
from planner.design.endpoints import ENDPOINTS
from planner.inference.hypothesis import Comparison
from planner.model.accuracy import Unattainable
from planner.sentences import what_if_warnings as words
from planner.solver.formula.approximation import NO_EFFECT, formula_goal_power
from planner.solver.results import ComparisonPower, Detected, Power
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.batches import Rate
from planner.solver.simulation.outcomes import goal_rate, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner

# The search runs over whole numbers, and expects power to rise with their square root. So step k stands for the
# share sqrt(k / _STEPS) of the way from the null value to the furthest one.
_STEPS = 10**12
# Evenly spaced values, at which a table is first looked for.
_GRID = tuple(_STEPS * i * i // 400 for i in range(21))
# The furthest likelihood ratio that is tried, as a multiple of the null value.
_FURTHEST_RATIO = 1000
# The range is open, so the path stops just short of its end.
_ALMOST_ALL = 0.9999
# The scales on which two tests can keep their dependence, whatever their accuracy.
_ALWAYS_ATTAINABLE = ("fraction_of_max", "odds_ratio")


class _NoValue(Enum):
    MET_WITHOUT_EFFECT = auto()
    UNATTAINABLE = auto()


@dataclass(frozen=True)
class _Path:
    """Test 1's value, from the null boundary outwards, with the other value of its pair held."""

    setup: Setup
    endpoint: str
    # Whether the dependence keeps its stated value, rather than its fraction of the maximum.
    keep_stated: bool = True

    @property
    def comparison(self) -> Comparison:
        return Comparison(self.endpoint, 0, self.setup.hypothesis.comparator)

    @property
    def limited_by_dependence(self) -> bool:
        """Whether holding the stated dependence may rule out values that its fraction of the maximum allows."""
        design = self.setup.design
        return self.keep_stated and design.has_dependence and design.dependence.scale not in _ALWAYS_ATTAINABLE

    def value(self, step: int) -> float:
        null = self.setup.boundary(self.comparison)
        end = self._end(null)
        share = math.sqrt(step / _STEPS)
        if ENDPOINTS[self.endpoint].is_proportion:
            return null + (end - null) * share * _ALMOST_ALL
        end = min(max(end, null / _FURTHEST_RATIO), null * _FURTHEST_RATIO)
        return null * math.pow(end / null, share * _ALMOST_ALL)

    def _end(self, null: float) -> float:
        """On the better side; or for a two-sided test, on the side of the assumed value."""
        population = self.setup.population
        lowest, highest = population.tests[0].useful_range(self.endpoint, population.prevalence)
        assumed_effect = population.value(self.endpoint, 0) - null
        if self.setup.hypothesis.sides == 2 and abs(assumed_effect) > NO_EFFECT:
            return highest if assumed_effect > 0 else lowest
        return highest if self.setup.hypothesis.better(self.endpoint) > 0 else lowest

    def at(self, step: int) -> Setup | None:
        targets = {0: {self.endpoint: self.value(step)}}
        try:
            return replace(self.setup, population=self.setup.population.moved(targets, keep_stated=self.keep_stated))
        except Unattainable:
            return None

    def edge(self, inside: int, outside: int) -> int:
        """The last step on the way from `inside` to `outside` at which a table exists."""
        for _ in range(10):
            middle = (inside + outside) // 2
            if self.at(middle):
                inside = middle
            else:
                outside = middle
        return inside


def _attainable_stretch(path: _Path, runner: Runner) -> dict[int, Setup]:
    """The first unbroken run of the grid's steps at which a table exists."""
    stretch: dict[int, Setup] = {}
    for step in _GRID:
        runner.advance(0)
        if setup := path.at(step):
            stretch[step] = setup
        elif stretch:
            break
    return stretch


def _solve(path: _Path, n: int, goal: float, runner: Runner) -> Detected | _NoValue:
    stretch = _attainable_stretch(path, runner)
    if not stretch:
        return _NoValue.UNATTAINABLE
    low, high = min(stretch), max(stretch)
    if low > 0:
        low = path.edge(low, _GRID[_GRID.index(low) - 1])
    if high < _STEPS:
        high = path.edge(high, _GRID[_GRID.index(high) + 1])
    simulated: dict[int, Rate] = {}

    def chance(step: int) -> float:
        setup = path.at(step)
        if setup is None:
            return 0.0
        simulated[step] = goal_rate(setup, simulate_power(setup, n, search_replicates(setup), runner))
        return simulated[step].value

    by_formula = {step: finite(formula_goal_power(setup, n)) or 0.0 for step, setup in stretch.items()}
    most_powerful = max(by_formula, key=lambda step: by_formula[step])
    start = next((step for step, power in by_formula.items() if power >= goal), most_powerful)
    found = search.smallest_reaching(chance, goal, start=max(start, 1), low=max(low, 1), high=max(high, 1))
    if found is None:
        return _NoValue.UNATTAINABLE
    # A goal that is met as soon as a table exists may be met by less, with a dependence that gives way.
    if low > 0 and found == low and path.limited_by_dependence:
        return _NoValue.UNATTAINABLE
    if found == 1:
        return _NoValue.MET_WITHOUT_EFFECT
    moved = path.at(found)
    assert moved is not None
    return Detected(
        endpoint=path.endpoint,
        value=path.value(found),
        effect=moved.effect(path.comparison),
        power=simulated[found].value,
        power_se=simulated[found].se,
        formula_power=finite(formula_goal_power(moved, n)),
        dependence_held=path.keep_stated,
    )


def _detectable(setup: Setup, endpoint: str, n: int, goal: float, runner: Runner) -> Detected:
    path = _Path(setup, endpoint)
    found = _solve(path, n, goal, runner)
    if found is _NoValue.UNATTAINABLE and path.limited_by_dependence:
        found = _solve(replace(path, keep_stated=False), n, goal, runner)
    if found is _NoValue.MET_WITHOUT_EFFECT:
        return Detected(endpoint=endpoint, met_without=True)
    if found is _NoValue.UNATTAINABLE:
        return Detected(endpoint=endpoint, value_as_sole_endpoint=_as_sole_endpoint(setup, endpoint, n, goal, runner))
    return found


def _as_sole_endpoint(setup: Setup, endpoint: str, n: int, goal: float, runner: Runner) -> float | None:
    """What the same subjects could detect without the other co-primary endpoint."""
    if not setup.needs_every_comparison or len(setup.hypothesis.endpoints) == 1:
        return None
    sole = replace(setup, procedure=setup.procedure.with_hypothesis(endpoints=(endpoint,)))
    found = _solve(_Path(sole, endpoint), n, goal, runner)
    return found.value if isinstance(found, Detected) else None


def detectable_by_formula(setup: Setup) -> float | None:
    """The first endpoint's smallest detectable value, by the closed form alone."""
    n, goal = setup.design.goal.n, setup.design.goal.power
    assert n and goal
    path = _Path(setup, setup.hypothesis.endpoints[0])

    def chance(step: int) -> float:
        moved = path.at(step) or replace(path, keep_stated=False).at(step)
        if moved is None:
            return 0.0
        return finite(formula_goal_power(moved, n)) or 0.0

    found = search.smallest_reaching(chance, goal, start=_STEPS // 5, low=1, high=_STEPS)
    if found is None or found == 1:
        return None
    return path.value(found)


def applies(setup: Setup) -> bool:
    goal = setup.design.goal
    return bool(goal.n and goal.power)


def detectable_values(setup: Setup, runner: Runner) -> tuple[Detected, ...] | None:
    """One for each endpoint, where the goal gives both a size and a power."""
    n, goal = setup.design.goal.n, setup.design.goal.power
    if n is None or goal is None:
        return None
    return tuple(_detectable(setup, endpoint, n, goal, runner) for endpoint in setup.hypothesis.endpoints)


def detectable_cautions(setup: Setup, results: tuple[Detected, ...] | None, assumed: Power) -> Iterator[Caution]:
    """`assumed` is the power at the given size and the assumed values."""
    design = setup.design
    test = design.names[0]
    n, goal = design.goal.n, percent(design.goal.power or 0)
    for found in results or ():
        label = design.terms[found.endpoint].label
        if found.met_without:
            yield Caution(
                "not_detectable",
                design.wording.fill(words.MET_WITHOUT_EFFECT, endpoint=label, test=test, goal=goal, n=n),
            )
        elif found.value is None:
            yield Caution("not_detectable", _why_not_detectable(setup, found, assumed))
        elif not found.dependence_held:
            message = words.DEPENDENCE_CHANGED.format(endpoint=label, test=test, value=proportion(found.value))
            yield Caution("dependence_changed", message)


def _why_not_detectable(setup: Setup, found: Detected, assumed: Power) -> str:
    design = setup.design
    label = design.terms[found.endpoint].label
    test = design.names[0]
    blanks = {"endpoint": label, "test": test, "goal": percent(design.goal.power or 0), "n": design.goal.n}
    obstacle = _obstacle(setup, found, assumed)
    if obstacle is None:
        return design.wording.fill(words.NOT_DETECTABLE, **blanks)
    other = design.terms[obstacle.endpoint].label
    blanks |= {"other": other, "own_power": rate(obstacle.power), "power": rate(assumed.goal_power)}
    if setup.hypothesis.tests > 2:
        first, second = obstacle.tests
        reason = design.wording.fill(words.HELD_DOWN_BY_COMPARISON, first=first, second=second, **blanks)
    else:
        reason = design.wording.fill(words.HELD_DOWN_BY_ENDPOINT, **blanks)
    if found.value_as_sole_endpoint is None:
        return sentences(reason, words.ENROL_OR_SHOW_LESS)
    value = _shown(found.endpoint, found.value_as_sole_endpoint)
    return sentences(reason, words.DETECTABLE_AS_SOLE_ENDPOINT.format(value=value, **blanks))


def _obstacle(setup: Setup, found: Detected, assumed: Power) -> ComparisonPower | None:
    """The weakest co-primary comparison in which this value has no part, if it is what stands in the way."""
    if not setup.needs_every_comparison or not assumed.comparisons:
        return None
    powers = dict(zip(setup.hypothesis.family, assumed.comparisons, strict=True))
    of_other_endpoint = [power for comparison, power in powers.items() if comparison.endpoint != found.endpoint]
    if found.value_as_sole_endpoint is not None:
        return min(of_other_endpoint, key=lambda each: each.power)
    of_other_tests = [power for comparison, power in powers.items() if 0 not in comparison.tests]
    too_weak = [each for each in of_other_endpoint + of_other_tests if each.power < (setup.design.goal.power or 0)]
    return min(too_weak, key=lambda each: each.power, default=None)


def _shown(endpoint: str, value: float) -> str:
    return percent(value, 3) if ENDPOINTS[endpoint].is_proportion else number(value, 3)
