"""A design with everything derived from it: the population, the sampling and the procedure."""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from planner.common.errors import refuse
from planner.common.text import listed, number, percent, proportion, sentences
from planner.design.endpoints import (
    AUC,
    ENDPOINTS,
    PREDICTIVE_VALUES,
    PREVALENCE,
    RATES,
    SCREENING_RATES,
    driving_input,
)
from planner.design.schema import EACH, Design, Margins
from planner.inference.choices import is_binomial
from planner.inference.hypothesis import Comparison, Hypothesis
from planner.inference.method import RATE_TOLERANCE, Method
from planner.inference.nulls import check_points, margin_key
from planner.inference.procedure import Procedure
from planner.model.group import attainable_part
from planner.model.patterns import NEGATIVE, Array
from planner.model.population import Population
from planner.sampling.allocation import Allocation, ArmVerification, patterns_used
from planner.sampling.base import Sampling
from planner.sampling.drawing import merged
from planner.sampling.loss import Enrolment
from planner.sampling.table import Table
from planner.solver.kinds.protocol import StudyKind, TableKind
from planner.solver.schedules.base import FIXED, Schedule
from planner.solver.simulation.studies import Chunk


@dataclass(frozen=True)
class Setup:
    design: Design
    population: Population
    sampling: Sampling
    procedure: Procedure
    kind: StudyKind[Any]
    # Where the cheapest allocation is wanted and the size is still open: the one before any floor on its counts.
    optimum: Allocation | None = None
    schedule: Schedule = FIXED
    # Where the endpoints' goals for the half-width differ: the one that needs most subjects by formula. A result's
    # single `half_width` is then this endpoint's. Otherwise it is that of the widest interval.
    leading_endpoint: str | None = None

    def for_sizing(self) -> "Setup":
        """Under the schedule by which the size is found: for a re-estimated study, the fixed one."""
        return replace(self, schedule=self.schedule.for_sizing())

    def as_fixed(self) -> "Setup":
        """With one analysis, at a size that nothing changes."""
        return replace(self, schedule=FIXED)

    def only(self, endpoint: str) -> "Setup":
        """The same study with this one of its endpoints."""
        return replace(self, procedure=self.procedure.with_hypothesis(endpoints=(endpoint,)), leading_endpoint=None)

    @property
    def half_widths(self) -> dict[str, float]:
        """The goal for each endpoint. It is empty where the goal is not a half-width."""
        goal = self.design.goal.half_width
        if goal is None:
            return {}
        return {e: getattr(goal, e) if isinstance(goal, Margins) else goal for e in self.hypothesis.endpoints}

    @property
    def half_width(self) -> float | None:
        """The goal that goes with a result's single `half_width`."""
        goals = self.half_widths
        return goals[self.leading_endpoint] if self.leading_endpoint else max(goals.values(), default=None)

    @property
    def hypothesis(self) -> Hypothesis:
        return self.procedure.hypothesis

    @property
    def method(self) -> Method:
        return self.procedure.method

    @property
    def powers_each(self) -> bool:
        """Whether the goal's power is for each of several comparisons, and not for the study's rule of success."""
        design = self.design
        return design.goal.power_of == EACH and not (self.hypothesis.single_comparison or design.for_precision)

    @property
    def needs_every_comparison(self) -> bool:
        """Whether one comparison with no effect puts the goal out of reach."""
        return self.hypothesis.co_primary or self.powers_each

    @property
    def replicates(self) -> int:
        return self.kind.replicates(self.design.simulation)

    @property
    def binomial(self) -> bool:
        """Whether each test's measure is a plain proportion of subjects."""
        return is_binomial(self.hypothesis, self.sampling)

    @property
    def cells(self) -> Array:
        """[group, column]: what the samples are drawn from."""
        return self.sampling.cells(self.population)

    def drawn(self, cells: Array | None = None) -> Array:
        """The assumed cells or a null's, as they are best drawn for a verdict or an interval."""
        cells = self.cells if cells is None else cells
        alters_tables = self.method.imputed or self.design.simulation.sparse_tables != "keep"
        every_cell = alters_tables or self.schedule.reads_every_cell or not self.kind.independent
        return cells if every_cell else merged(self.sampling, cells, self.hypothesis.measures)

    @property
    def table_kind(self) -> TableKind:
        """For what a design can ask only of tables."""
        assert self.kind.tabulated
        return cast(TableKind, self.kind)

    def tables(self, chunk: Chunk, cells: Array, n: int) -> Table:
        """A chunk's studies of `n` subjects, drawn at once."""
        return self.table_kind.studies(self, chunk, cells, n)

    def enrolment(self, n: int) -> Enrolment:
        return self.sampling.enrolment(n, self.design.study.loss)

    def boundary(self, comparison: Comparison) -> float:
        """The first test's value at which this comparison's null hypothesis is just true."""
        null = self.procedure.null_value(comparison.endpoint)
        if comparison.b is None:
            return null
        other = self.population.value(comparison.endpoint, comparison.b)
        return other * null if self.method.logarithmic else other + null

    def effect(self, comparison: Comparison) -> float:
        """The assumed difference or ratio, against the other test or the target."""
        endpoint = comparison.endpoint
        first = self.population.value(endpoint, comparison.a)
        other = self.boundary(comparison) if comparison.b is None else self.population.value(endpoint, comparison.b)
        return first / other if self.procedure.link(endpoint) == "log" else first - other

    def field_of(self, comparison: Comparison) -> str:
        """The key that the user would change to move this comparison."""
        test = self.design.tests[comparison.a]
        return f"tests.{comparison.a + 1}.{test.key_of(driving_input(comparison.endpoint, list(test.facts)))}"


def check_setup(setup: Setup) -> None:
    """Raises DesignError where the population, the sampling and the procedure do not go together."""
    design, population, procedure = setup.design, setup.population, setup.procedure
    setup.kind.check(setup)
    _check_verification(setup)
    _check_margins(setup)
    _check_half_widths(setup)
    check_positive_rates(setup)
    if design.goal.n and design.goal.power and procedure.method.statistic == "discordant":
        raise refuse(
            "hypothesis.statistic",
            '"discordant" has no smallest detectable effect, because moving one predictive value makes the tests '
            'positive unequally often. Use "restricted" or "pooled".',
        )
    if design.uncertainty.dependence:
        for group in population.stated_groups:
            attainable_part(group, design.uncertainty.dependence)


def _check_half_widths(setup: Setup) -> None:
    """Every study meets a half-width of 1 or more on a proportion, so it was meant in points."""
    by_endpoint = isinstance(setup.design.goal.half_width, Margins)
    for endpoint, half_width in setup.half_widths.items():
        if half_width >= 1 and setup.procedure.link(endpoint) != "log":
            raise refuse(
                f"goal.half_width.{endpoint}" if by_endpoint else "goal.half_width",
                f"{number(half_width)} is wider than any interval of the {setup.design.terms[endpoint].label} can be. "
                f'If {number(half_width)} points are meant, write "{number(half_width)}%".',
            )


def check_size(sampling: Sampling, n: int, field: str) -> None:
    if n < sampling.smallest():
        raise refuse(field, f"{n} is too few for this design: use {sampling.smallest():,} or more.")


def _check_verification(setup: Setup) -> None:
    for endpoint in setup.hypothesis.endpoints:
        unverified = _never_verified(setup, setup.hypothesis.measure(endpoint))
        if not unverified:
            continue
        if setup.design.has_dependence:
            results = f"the results {setup.sampling.layout.labels(setup.hypothesis.tests)[unverified[0]]}"
        else:
            results = "a negative result" if unverified[0] % 2 == NEGATIVE else "a positive result"
        allocation = setup.sampling.allocation
        if isinstance(allocation, ArmVerification) and allocation.differs_by_arm:
            results = f"{results} of {setup.design.names[unverified[0] // 2]}"
        raise refuse(
            "study.verification",
            f"The {setup.design.terms[endpoint].label} cannot be estimated: it depends on how many "
            f"{setup.design.wording.unit.many} with {results} are diseased, and none of them would be verified. "
            f"{_way_round_verification(setup, endpoint)}",
        )


def _never_verified(setup: Setup, measure: str) -> list[int]:
    """The columns that the measure needs verified, and that have subjects, none of whom would be."""
    rates = setup.sampling.verification(setup.cells.shape[1])
    if rates is None:
        return []
    needed = patterns_used((measure,), setup.hypothesis.tests, setup.sampling.layout)
    return np.flatnonzero(needed & (rates == 0) & (setup.cells.sum(axis=0) > 0)).tolist()


def _way_round_verification(setup: Setup, endpoint: str) -> str:
    if endpoint == "sensitivity" and not setup.hypothesis.single_test and not _never_verified(setup, "detection_rate"):
        if setup.design.has_dependence:
            return (
                "Give them a rate above 0 and up to 1. Or compare the detection rates, whose ratio is that of the "
                'sensitivities: compare them as a ratio (scale = "log_ratio").'
            )
        return (
            "Give them a rate above 0 and up to 1. Or compare the detection rates, whose ratio is that of the "
            "sensitivities."
        )
    allowed = [ENDPOINTS[e].label for e in (*PREDICTIVE_VALUES, *SCREENING_RATES) if not _never_verified(setup, e)]
    return f"Give them a rate above 0 and up to 1, or use the {listed(allowed, 'or')}, which do without them."


def margin_limits(setup: Setup, comparison: Comparison) -> list[float]:
    """The ends of the margins whose null lies between chance and the assumed effect."""
    assert comparison.b is not None
    endpoint, population = comparison.endpoint, setup.population
    low, high = population.tests[comparison.a].useful_range(endpoint, population.prevalence)
    by_chance = low if setup.design.terms[endpoint].better > 0 else high
    comparator = population.value(endpoint, comparison.b)
    limit = by_chance / comparator if setup.method.logarithmic else by_chance - comparator
    return sorted((round(limit, 12), round(setup.effect(comparison), 12)))


def margin_range(setup: Setup, comparison: Comparison) -> str:
    ends = margin_limits(setup, comparison)
    return f"above {number(ends[0])} and below {number(ends[1])}"


def _check_margins(setup: Setup) -> None:
    if setup.hypothesis.single_test:
        return
    procedure = setup.procedure
    for comparison in setup.hypothesis.family:
        endpoint = comparison.endpoint
        margin = procedure.null_value(endpoint)
        if margin == setup.method.equality or _null_is_a_useful_test(setup, comparison):
            continue
        check_points(procedure, endpoint)
        puts = (
            f"{number(margin, 6)} puts the null {setup.design.terms[endpoint].label} at "
            f"{number(setup.boundary(comparison))}"
        )
        if procedure.handicap(endpoint) <= 0:
            problem = f"{puts}, which no test can exceed."
        elif setup.population.knows("lr_positive") or endpoint == AUC:
            problem = f"{puts}, which is no better than chance."
        else:
            problem = f"{puts}, which no test can have."
        looks_like_ratio = not setup.method.logarithmic and margin > 0.5
        hint = 'For a ratio, say so (scale = "log_ratio").' if looks_like_ratio else ""
        advice = f"Use a margin {margin_range(setup, comparison)}."
        raise refuse(margin_key(procedure, endpoint), sentences(problem, advice, hint))


def _null_is_a_useful_test(setup: Setup, comparison: Comparison) -> bool:
    population, null = setup.population, setup.boundary(comparison)
    # A rate's range turns on the other rate, so a null that the comparator could have will do too.
    tests = comparison.tests if comparison.endpoint in RATES else (comparison.a,)
    candidates = [population.tests[test] for test in tests]
    if comparison.endpoint in RATES and setup.design.study.prevalence is None:
        # A prevalence that only follows from the rates sets no floor under them.
        candidates = [replace(test, known=test.known - {PREVALENCE}) for test in candidates]
    ranges = (test.useful_range(comparison.endpoint, population.prevalence) for test in candidates)
    return any(low + 1e-12 < null < high - 1e-12 for low, high in ranges)


def check_positive_rates(setup: Setup) -> None:
    """The discordant-pairs test compares predictive values only where both tests are positive equally often."""
    if setup.method.statistic != "discordant":
        return
    population = setup.population
    positive = [population.value("recall_rate", test) for test in range(setup.hypothesis.tests)]
    for a, b in setup.hypothesis.pairs:
        if abs(positive[a] - positive[b]) <= RATE_TOLERANCE + 1e-12:
            continue
        # Test a's NPV, if it kept its PPV and were positive as often as test b.
        missed = population.prevalence - positive[b] * population.value("ppv", a)
        npv = 1 - missed / (1 - positive[b])
        if npv < 1:
            way_out = f'An NPV of {proportion(npv)} for test {a + 1} would match them; or use "pooled".'
        else:
            way_out = 'No NPV below 1 would match them; or use "pooled".'
        raise refuse(
            "hypothesis.statistic",
            f'"discordant" is valid only where both tests are positive equally often, but test {a + 1} is '
            f"positive in {percent(positive[a], 3)} and test {b + 1} in {percent(positive[b], 3)}. {way_out}",
        )
