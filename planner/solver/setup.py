"""A design with everything derived from it: the population, the sampling and the procedure."""

from dataclasses import dataclass

import numpy as np

from planner.common.errors import refuse
from planner.common.text import listed, number, percent, proportion
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, RATES, SCREENING_RATES
from planner.design.schema import Design
from planner.inference.choices import is_binomial, resolve
from planner.inference.hypothesis import Comparison, Hypothesis
from planner.inference.method import RATE_TOLERANCE, Method
from planner.inference.nulls import check_points, margin_key
from planner.inference.procedure import Procedure
from planner.model.group import attainable_part
from planner.model.patterns import Array
from planner.model.population import Population, population_of
from planner.sampling import sampling_of
from planner.sampling.allocation import Allocation, patterns_used
from planner.sampling.base import Sampling
from planner.sampling.drawing import merged
from planner.sampling.loss import Enrolment


@dataclass(frozen=True)
class Setup:
    design: Design
    population: Population
    sampling: Sampling
    procedure: Procedure
    # Where the cheapest allocation is wanted and the size is still open: the one before any floor on its counts.
    optimum: Allocation | None = None

    @property
    def hypothesis(self) -> Hypothesis:
        return self.procedure.hypothesis

    @property
    def method(self) -> Method:
        return self.procedure.method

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
        every_cell = self.procedure.method.imputed or self.design.simulation.sparse_tables != "keep"
        return cells if every_cell else merged(self.sampling, cells, self.procedure.hypothesis.measures)

    def enrolment(self, n: int) -> Enrolment:
        return self.sampling.enrolment(n, self.design.study.loss)

    def boundary(self, comparison: Comparison) -> float:
        """The first test's value at which this comparison's null hypothesis is just true."""
        null = self.procedure.null_value(comparison.endpoint)
        if comparison.b is None:
            return null
        other = self.population.value(comparison.endpoint, comparison.b)
        return other * null if self.procedure.method.logarithmic else other + null

    def effect(self, comparison: Comparison) -> float:
        """The assumed difference or ratio, against the other test or the target."""
        endpoint = comparison.endpoint
        first = self.population.value(endpoint, comparison.a)
        other = self.boundary(comparison) if comparison.b is None else self.population.value(endpoint, comparison.b)
        return first / other if self.procedure.link(endpoint) == "log" else first - other

    def field_of(self, comparison: Comparison) -> str:
        """The key that the user would change to move this comparison."""
        endpoint, pair = comparison.endpoint, self.design.tests[comparison.a].form
        if endpoint not in pair:
            # Few false positives make a good PPV and LR+; few false negatives, a good NPV and LR-.
            rules_in = endpoint in ("ppv", "specificity", "lr_positive", "recall_rate")
            endpoint = pair[rules_in != (pair == PREDICTIVE_VALUES)]
        return f"tests.{comparison.a + 1}.{endpoint}"


def stated_setup(design: Design) -> Setup:
    """The checked setup, or a DesignError. An "optimal" allocation is still the plain one: `set_up` works it out."""
    population, sampling = population_of(design), sampling_of(design)
    procedure = resolve(design, sampling)
    setup = Setup(design, population, sampling, procedure)
    _check_verification(setup)
    _check_margins(setup)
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
    return setup


def check_size(sampling: Sampling, n: int, field: str) -> None:
    if n < sampling.smallest():
        raise refuse(field, f"{n} is too few for this design: use {sampling.smallest():,} or more.")


def _check_verification(setup: Setup) -> None:
    procedure, layout, rates = setup.procedure, setup.sampling.layout, setup.sampling.verification(setup.cells.shape[1])
    if rates is None:
        return
    never = (rates == 0) & (setup.cells.sum(axis=0) > 0)

    def blocked(measure: str) -> Array:
        return np.asarray(never & patterns_used((measure,), procedure.hypothesis.tests, layout))

    for endpoint in procedure.hypothesis.endpoints:
        if not (needed := blocked(procedure.hypothesis.measure(endpoint))).any():
            continue
        who = f"the results {layout.labels(procedure.hypothesis.tests)[int(needed.argmax())]}"
        if not setup.design.has_dependence:
            who = f"a {('positive', 'negative')[needed.argmax() % 2]} result"
        allowed = [ENDPOINTS[e].label for e in ("ppv", "npv", *SCREENING_RATES) if not blocked(e).any()]
        other = f", or use the {listed(allowed, 'or')}, which do without them"
        if endpoint == "sensitivity" and not procedure.hypothesis.single_test and not blocked("detection_rate").any():
            other = ". Or compare the detection rates, whose ratio is that of the sensitivities"
            other += ': compare them as a ratio (scale = "log_ratio")' * setup.design.has_dependence
        raise refuse(
            "study.verification",
            f"The {procedure.terms[endpoint].label} cannot be estimated: it depends on how many subjects with {who} "
            f"are diseased, and none of them would be verified. Give them a rate above 0 and up to 1{other}.",
        )


def margin_limits(setup: Setup, comparison: Comparison) -> list[float]:
    """The ends of the margins whose null lies between chance and the assumed effect."""
    endpoint, population = comparison.endpoint, setup.population
    low, high = population.tests[comparison.a].useful_range(endpoint, population.prevalence)
    assert comparison.b is not None
    chance, other = low if ENDPOINTS[endpoint].better > 0 else high, population.value(endpoint, comparison.b)
    limit = chance / other if setup.method.logarithmic else chance - other
    return sorted((round(limit, 12), round(setup.effect(comparison), 12)))


def margin_range(setup: Setup, comparison: Comparison) -> str:
    ends = margin_limits(setup, comparison)
    return f"above {number(ends[0])} and below {number(ends[1])}"


def _check_margins(setup: Setup) -> None:
    population, procedure = setup.population, setup.procedure
    for comparison in procedure.hypothesis.family:
        endpoint = comparison.endpoint
        null, margin = setup.boundary(comparison), procedure.null_value(endpoint)
        # A rate's range turns on the other rate, so a null that the comparator could have will do too.
        tests = comparison.tests if endpoint in RATES else (comparison.a,)
        ranges = (population.tests[test].useful_range(endpoint, population.prevalence) for test in tests)
        if (
            procedure.hypothesis.single_test
            or margin == procedure.method.equality
            or any(a + 1e-12 < null < b - 1e-12 for a, b in ranges)
        ):
            continue
        too_lax = procedure.handicap(endpoint) > 0
        check_points(procedure, endpoint)
        looks_like_ratio = not procedure.method.logarithmic and margin > 0.5
        useless = "is no better than chance" if population.knows("lr_positive") else "no test can have"
        raise refuse(
            margin_key(procedure, endpoint),
            f"{number(margin, 6)} puts the null {procedure.terms[endpoint].label} at {number(null)}, which "
            f"{useless if too_lax else 'no test can exceed'}. "
            f"Use a margin {margin_range(setup, comparison)}."
            + (' For a ratio, say so (scale = "log_ratio").' if looks_like_ratio else ""),
        )


def check_positive_rates(setup: Setup) -> None:
    """The discordant-pairs test compares predictive values only where both tests are positive equally often."""
    if setup.method.statistic != "discordant":
        return
    population = setup.population
    p = population.prevalence
    rates = [test.value("recall_rate", p) for test in population.tests]
    for a, b in setup.hypothesis.pairs:
        if abs(rates[a] - rates[b]) > RATE_TOLERANCE + 1e-12:
            npv = 1 - (p - rates[b] * population.value("ppv", a)) / (1 - rates[b])
            way_out = f"An NPV of {proportion(npv)} for test {a + 1} would match them"
            raise refuse(
                "hypothesis.statistic",
                f'"discordant" is valid only where both tests are positive equally often, but test {a + 1} is '
                f"positive in {percent(rates[a], 3)} and test {b + 1} in {percent(rates[b], 3)}. "
                f'{way_out if npv < 1 else "No NPV below 1 would match them"}; or use "pooled".',
            )
