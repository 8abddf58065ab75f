"""The smallest effect that a given size can detect: test 1's value at which the simulated power meets the goal."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from planner.common.errors import Caution
from planner.common.records import finite
from planner.common.text import percent, proportion
from planner.design.endpoints import ENDPOINTS
from planner.inference.hypothesis import Comparison
from planner.model.accuracy import Unattainable
from planner.solver.formula.approximation import NO_EFFECT, formula_power
from planner.solver.results import Detected
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.batches import Rate
from planner.solver.simulation.outcomes import search_replicates, simulate_power
from planner.solver.simulation.runner import Runner

# The search runs over whole numbers, and expects power to rise with their square root. So step k stands for the
# share sqrt(k / _STEPS) of the way from the null value to the furthest one.
_STEPS = 10**12
_SURVEY = tuple(_STEPS * i * i // 400 for i in range(21))
# The furthest likelihood ratio that is tried, as a multiple of the null value.
_RATIO_REACH = 1000


@dataclass(frozen=True)
class _Path:
    """Test 1's value, from the null boundary outwards, with the other value of its pair held."""

    setup: Setup
    comparison: Comparison
    # Whether the dependence keeps its stated value, rather than its fraction of the maximum.
    keep_stated: bool

    def value(self, step: int) -> float:
        setup, endpoint = self.setup, self.comparison.endpoint
        null, share = setup.boundary(self.comparison), math.sqrt(step / _STEPS)
        assumed = setup.population.value(endpoint, 0) - null
        either_way = setup.hypothesis.sides == 2 and abs(assumed) > NO_EFFECT
        rising = assumed > 0 if either_way else ENDPOINTS[endpoint].better > 0
        end = setup.population.tests[0].useful_range(endpoint, setup.population.prevalence)[rising]
        if ENDPOINTS[endpoint].is_proportion:
            return null + (end - null) * share * 0.9999
        end = min(max(end, null / _RATIO_REACH), null * _RATIO_REACH)
        return null * math.pow(end / null, share * 0.9999)

    def at(self, step: int) -> Setup | None:
        targets = {0: {self.comparison.endpoint: self.value(step)}}
        try:
            return replace(self.setup, population=self.setup.population.moved(targets, keep_stated=self.keep_stated))
        except Unattainable:
            return None

    def edge(self, inside: int, outside: int) -> int:
        """The last step on the way from `inside` to `outside` at which a table exists."""
        for _ in range(10):
            middle = (inside + outside) // 2
            inside, outside = (middle, outside) if self.at(middle) else (inside, middle)
        return inside


def _solve(path: _Path, n: int, goal: float, runner: Runner) -> Detected | str:
    """The answer, or why there is none: "met" with no effect at all, or "beyond" reach."""
    possible: dict[int, Setup] = {}
    for step in _SURVEY:
        runner.advance(0)
        if setup := path.at(step):
            possible[step] = setup
        elif possible:
            break
    if not possible:
        return "beyond"
    low, high = min(possible), max(possible)
    low = path.edge(low, _SURVEY[_SURVEY.index(low) - 1]) if low else low
    high = path.edge(high, _SURVEY[_SURVEY.index(high) + 1]) if high < _STEPS else high
    latest: dict[int, Rate] = {}

    def chance(step: int) -> float:
        setup = path.at(step)
        latest[step] = simulate_power(setup, n, search_replicates(setup), runner).rejected if setup else Rate(0, 0, 0)
        return latest[step].value

    powers = {step: finite(formula_power(setup, n)) or 0.0 for step, setup in possible.items()}
    start = next((step for step, power in powers.items() if power >= goal), max(powers, key=lambda step: powers[step]))
    found = search.smallest_reaching(chance, goal, start=max(start, 1), low=max(low, 1), high=max(high, 1))
    if found is None or (found == low > 0):
        return "beyond"
    if found == 1:
        return "met"
    moved, power = path.at(found), latest[found]
    assert moved is not None
    return Detected(
        endpoint=path.comparison.endpoint,
        value=path.value(found),
        effect=moved.effect(path.comparison),
        power=power.value,
        power_se=power.se,
        formula_power=finite(formula_power(moved, n)),
        dependence_held=path.keep_stated,
    )


def detectable_by_formula(setup: Setup) -> float | None:
    """The first endpoint's smallest detectable value, by the closed form alone."""
    goal, procedure = setup.design.goal, setup.procedure
    assert goal.n and goal.power
    path = _Path(
        setup, Comparison(procedure.hypothesis.endpoints[0], 0, procedure.hypothesis.comparator), keep_stated=True
    )

    def chance(step: int) -> float:
        moved = path.at(step) or replace(path, keep_stated=False).at(step)
        return (finite(formula_power(moved, goal.n or 0)) or 0.0) if moved else 0.0

    found = search.smallest_reaching(chance, goal.power, start=_STEPS // 5, low=1, high=_STEPS)
    return None if found in (None, 1) else path.value(found or 0)


def detectable_values(setup: Setup, runner: Runner, *, until: float) -> tuple[Detected, ...] | None:
    """One for each endpoint, where the goal gives both a size and a power."""
    goal, procedure, results = setup.design.goal, setup.procedure, []
    if goal.n is None or goal.power is None:
        return None
    runner.stage(
        "Finding the smallest detectable effect",
        until,
        search.STEPS * search_replicates(setup) * len(procedure.hypothesis.endpoints),
    )
    for endpoint in procedure.hypothesis.endpoints:
        path = _Path(setup, Comparison(endpoint, 0, procedure.hypothesis.comparator), keep_stated=True)
        found = _solve(path, goal.n, goal.power, runner)
        can_give = setup.design.has_dependence and setup.design.dependence.scale not in (
            "fraction_of_max",
            "odds_ratio",
        )
        if found == "beyond" and can_give:
            found = _solve(replace(path, keep_stated=False), goal.n, goal.power, runner)
        results.append(Detected(endpoint=endpoint, met_without=found == "met") if isinstance(found, str) else found)
    return tuple(results)


def detectable_cautions(setup: Setup, results: tuple[Detected, ...] | None) -> Iterator[Caution]:
    goal = setup.design.goal
    for found in results or ():
        subject = f"{setup.design.terms[found.endpoint].label} of {setup.design.names[0]}"
        aim = f"a power of {percent(goal.power or 0)} with {goal.n:,} subjects"
        if found.met_without:
            yield Caution(
                "not_detectable",
                f"The other assumed differences already give {aim}, so there is no smallest detectable {subject}. "
                "To find one, test this measure alone, with no more than two tests.",
            )
        elif found.value is None:
            yield Caution("not_detectable", f"No {subject} gives {aim}. Enrol more, or ask for less power.")
        elif not found.dependence_held:
            yield Caution(
                "dependence_changed",
                f"The stated dependence is out of reach when the {subject} is {proportion(found.value)}, so its "
                "fraction of the maximum was held instead. State the dependence on that scale to reproduce it.",
            )
