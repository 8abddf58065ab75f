"""A design with everything derived from it: the population, the sampling and the procedure."""

from dataclasses import dataclass

from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.design.schema import Design
from planner.errors import refuse
from planner.inference.choices import resolve
from planner.inference.procedure import RATE_TOLERANCE, Comparison, Procedure
from planner.model.patterns import Array
from planner.model.population import Population, population_of, reachable, stated_pair
from planner.sampling import sampling_of
from planner.sampling.allocation import Allocation
from planner.sampling.base import Sampling
from planner.text import number, percent, proportion


@dataclass(frozen=True)
class Setup:
    design: Design
    population: Population
    sampling: Sampling
    procedure: Procedure
    # Where the cheapest allocation is wanted and the size is still open: the one before any floor on its counts.
    optimum: Allocation | None = None

    @property
    def cells(self) -> Array:
        """[group, column]: what the samples are drawn from."""
        return self.sampling.cells(self.population)

    def boundary(self, comparison: Comparison) -> float:
        """The first test's value at which this comparison's null hypothesis is just true."""
        other = self.population.value(comparison.endpoint, comparison.b)
        null = self.procedure.null_value(comparison.endpoint)
        return other * null if self.procedure.logarithmic else other + null

    def effect(self, comparison: Comparison) -> float:
        """The assumed difference or ratio."""
        first, other = (self.population.value(comparison.endpoint, t) for t in (comparison.a, comparison.b))
        return first / other if self.procedure.logarithmic else first - other

    def field_of(self, comparison: Comparison) -> str:
        """The key that the user would change to move this comparison."""
        endpoint, pair = comparison.endpoint, stated_pair(self.design.tests[comparison.a])
        if endpoint not in pair:
            # Few false positives make a good PPV and LR+; few false negatives, a good NPV and LR-.
            rules_in = endpoint in ("ppv", "specificity", "lr_positive")
            endpoint = pair[rules_in != (pair == PREDICTIVE_VALUES)]
        return f"tests.{comparison.a + 1}.{endpoint}"


def stated_setup(design: Design) -> Setup:
    """The checked setup, or a DesignError. An "optimal" allocation is still the plain one: `set_up` works it out."""
    population, sampling = population_of(design), sampling_of(design)
    procedure = resolve(design, sampling)
    sampling.check(population, procedure.endpoints)
    setup = Setup(design, population, sampling, procedure)
    _check_margins(setup)
    check_positive_rates(setup)
    if design.goal.n and design.goal.power and procedure.statistic == "discordant":
        raise refuse(
            "hypothesis.statistic",
            '"discordant" has no smallest detectable effect, because moving one predictive value makes the tests '
            'positive unequally often. Use "restricted" or "pooled".',
        )
    if design.uncertainty.dependence:
        for group in population.groups:
            reachable(group, design.uncertainty.dependence)
    return setup


def check_size(sampling: Sampling, n: int, field: str) -> None:
    if n < sampling.smallest():
        raise refuse(field, f"{n} is too few for this design: use {sampling.smallest():,} or more.")


def margin_range(setup: Setup, comparison: Comparison) -> str:
    """The margins whose null lies between chance and the assumed effect, in words."""
    endpoint, population = comparison.endpoint, setup.population
    low, high = population.tests[comparison.a].useful_range(endpoint, population.prevalence)
    chance, other = low if ENDPOINTS[endpoint].better > 0 else high, population.value(endpoint, comparison.b)
    limit = chance / other if setup.procedure.logarithmic else chance - other
    ends = sorted((round(limit, 12), round(setup.effect(comparison), 12)))
    return f"above {number(ends[0])} and below {number(ends[1])}"


def _check_margins(setup: Setup) -> None:
    population, procedure = setup.population, setup.procedure
    for comparison in procedure.family:
        endpoint = comparison.endpoint
        low, high = population.tests[comparison.a].useful_range(endpoint, population.prevalence)
        null, margin = setup.boundary(comparison), procedure.null_value(endpoint)
        if margin == procedure.equality or low + 1e-12 < null < high - 1e-12:
            continue
        too_lax = procedure.handicap(endpoint) > 0
        looks_like_ratio = not procedure.logarithmic and margin > 0.5
        raise refuse(
            "hypothesis.margin",
            f"{number(margin, 6)} puts the null {ENDPOINTS[endpoint].label} at {number(null)}, which "
            f"{'is no better than chance' if too_lax else 'no test can exceed'}. "
            f"Use a margin {margin_range(setup, comparison)}."
            + (' For a ratio, set scale = "log_ratio".' if looks_like_ratio else ""),
        )


def check_positive_rates(setup: Setup) -> None:
    """The discordant-pairs test compares predictive values only where both tests are positive equally often."""
    if setup.procedure.statistic != "discordant":
        return
    population = setup.population
    p = population.prevalence
    rates = [p * test.sensitivity + (1 - p) * (1 - test.specificity) for test in population.tests]
    for a, b in setup.procedure.pairs:
        if abs(rates[a] - rates[b]) > RATE_TOLERANCE + 1e-12:
            npv = 1 - (p - rates[b] * population.value("ppv", a)) / (1 - rates[b])
            way_out = f"An NPV of {proportion(npv)} for test {a + 1} would match them"
            raise refuse(
                "hypothesis.statistic",
                f'"discordant" is valid only where both tests are positive equally often, but test {a + 1} is '
                f"positive in {percent(rates[a], 3)} and test {b + 1} in {percent(rates[b], 3)}. "
                f'{way_out if npv < 1 else "No NPV below 1 would match them"}; or use "pooled".',
            )
