"""The population that a study samples: prevalence, accuracy, dependence, and the cells that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.common.errors import DesignError, Problem
from planner.design.endpoints import AUC, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS, PREVALENCE
from planner.design.schema import DISCORDANT_RATE, Design, DiagnosticTest
from planner.design.stated import fits
from planner.model.accuracy import Accuracy, Unattainable
from planner.model.binormal import Binormal
from planner.model.group import Group, build_group, independent, pair_values, why_rate_unattainable, why_unattainable
from planner.model.patterns import Array
from planner.model.stated import accuracy_of, working_prevalence

# What gives the share of everyone who are in a group and positive.
_PER_PERSON = {"diseased": {"detection_rate"}, "non_diseased": {"detection_rate", "recall_rate"}}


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
    return Population(prevalence, tests, _stated_groups(design, tests, prevalence))


def _stated_tests(design: Design, prevalence: float) -> tuple[Accuracy, ...]:
    tests, problems = [], []
    for place, (test, fit) in enumerate(zip(design.tests, fits(design), strict=True), 1):
        try:
            tests.append(_with_any_score(accuracy_of(fit, prevalence), test))
        except Unattainable as error:
            problems.append(Problem(f"tests.{place}.{test.key_of(error.key)}", str(error)))
    if problems:
        raise DesignError(*problems)
    return tuple(tests)


def _with_any_score(accuracy: Accuracy, test: DiagnosticTest) -> Accuracy:
    if test.auc is None:
        return accuracy
    known = accuracy.known | {AUC}
    return Binormal(accuracy.sensitivity, accuracy.specificity, known, auc=test.auc, sd_ratio=test.sd_ratio or 1.0)


def _stated_groups(design: Design, tests: Sequence[Accuracy], prevalence: float) -> tuple[Group, Group]:
    per_person = design.dependence.scale == DISCORDANT_RATE
    scale = "discordance" if per_person else design.dependence.scale
    shares = (prevalence, 1 - prevalence)
    groups, problems = [], []
    for key, rates, share, measure in zip(GROUPS, positive_rates(tests), shares, SENSITIVITY_SPECIFICITY, strict=True):
        stated = getattr(design.dependence, key)
        rests_on = _PER_PERSON[key] if per_person else {measure}
        if stated is None or not all(rests_on <= test.known for test in tests):
            groups.append(independent(key, rates))
            continue
        values = pair_values(stated, len(tests), f"dependence.{key}")
        try:
            if per_person:
                within = tuple(value / share for value in values)
                groups.append(replace(build_group(key, rates, scale, within), share=share))
            else:
                groups.append(build_group(key, rates, scale, values))
        except Unattainable:
            if per_person:
                knows_share = all(PREVALENCE in test.known for test in tests)
                message = why_rate_unattainable(rates, values, share, knows_share=knows_share)
            else:
                message = why_unattainable(rates, scale, values)
            problems.append(Problem(f"dependence.{key}", message))
    if problems:
        raise DesignError(*problems)
    diseased, others = groups
    return diseased, others
