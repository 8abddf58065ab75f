"""The population that a study samples: prevalence, accuracy, dependence, and the cells that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.common.errors import DesignError, Problem
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS, PREVALENCE
from planner.design.schema import Design
from planner.model.accuracy import Accuracy, Unattainable
from planner.model.group import Group, build_group, independent, pair_values, why_unattainable
from planner.model.patterns import Array
from planner.model.stated import accuracy_of, working_prevalence


@dataclass(frozen=True)
class Population:
    prevalence: float
    tests: tuple[Accuracy, ...]
    groups: tuple[Group, Group]

    @property
    def cells(self) -> Array:
        """[group, pattern]: the chance of each pattern given the disease status."""
        return np.array([group.cells for group in self.groups])

    @property
    def joint(self) -> Array:
        """[group, pattern]: the chance of each cell in the whole population."""
        return np.asarray(self.cells * [[self.prevalence], [1 - self.prevalence]])

    def value(self, endpoint: str, test: int) -> float:
        return self.tests[test].value(endpoint, self.prevalence)

    def knows(self, *measures: str) -> bool:
        """Whether these follow, for every test, from what was stated. The prevalence counts as a measure."""
        return all(test.known.issuperset(measures) for test in self.tests)

    @property
    def stated_groups(self) -> list[Group]:
        return [group for group in self.groups if group.stated]

    def at_prevalence(self, prevalence: float) -> "Population":
        """The same tests where the disease is more or less common; raises Unattainable where there are none.

        A placeholder for the prevalence says nothing of how many are healthy, so there the false positives stay.
        """
        if self.knows(PREVALENCE):
            return replace(self, prevalence=prevalence)
        false_positives = [(1 - test.specificity) * (1 - self.prevalence) for test in self.tests]
        specificities = [1 - share / (1 - prevalence) for share in false_positives]
        moved = self.moved({i: {"specificity": value} for i, value in enumerate(specificities)})
        return replace(moved, prevalence=prevalence)

    def moved(self, targets: dict[int, dict[str, float]], *, keep_stated: bool = False) -> "Population":
        """The population with new values for some tests; raises Unattainable where there is none.

        An odds ratio stays. Any other dependence keeps its fraction of the maximum, which two tests can always
        attain, or with `keep_stated` its value on the user's scale.
        """
        tests = tuple(
            test.moved(targets[i], self.prevalence) if i in targets else test for i, test in enumerate(self.tests)
        )
        diseased, others = (
            group.with_rates(rates, keep_stated=keep_stated)
            for group, rates in zip(self.groups, positive_rates(tests), strict=True)
        )
        return Population(self.prevalence, tests, (diseased, others))


def positive_rates(tests: Sequence[Accuracy]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Each test's chance of a positive result among the diseased, and among the others."""
    return tuple(test.sensitivity for test in tests), tuple(1 - test.specificity for test in tests)


def population_of(design: Design) -> Population:
    """The population that the design assumes, or a DesignError that names what is impossible."""
    prevalence = working_prevalence(design)
    tests = _stated_tests(design, prevalence)
    return Population(prevalence, tests, _stated_groups(design, tests))


def _stated_tests(design: Design, prevalence: float) -> tuple[Accuracy, ...]:
    tests, problems = [], []
    for i, test in enumerate(design.tests, 1):
        try:
            tests.append(accuracy_of(test, prevalence, prevalence_stated=design.study.prevalence is not None))
        except Unattainable as error:
            problems.append(Problem(f"tests.{i}.{error.key}", str(error)))
    if problems:
        raise DesignError(*problems)
    return tuple(tests)


def _stated_groups(design: Design, tests: Sequence[Accuracy]) -> tuple[Group, Group]:
    scale = design.dependence.scale
    groups, problems = [], []
    for key, rates, measure in zip(GROUPS, positive_rates(tests), SENSITIVITY_SPECIFICITY, strict=True):
        stated = getattr(design.dependence, key)
        if stated is None or not all(measure in test.known for test in tests):
            groups.append(independent(key, rates))
            continue
        values = pair_values(stated, len(tests), f"dependence.{key}")
        try:
            groups.append(build_group(key, rates, scale, values))
        except Unattainable:
            problems.append(Problem(f"dependence.{key}", why_unattainable(rates, scale, values)))
    if problems:
        raise DesignError(*problems)
    diseased, others = groups
    return diseased, others
