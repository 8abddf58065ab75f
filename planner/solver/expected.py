"""What the assumptions imply: each test in every measure, the cells, and the mean numbers in a study."""

from planner.common.records import FrozenMap, finite
from planner.design.endpoints import ENDPOINTS, OUTCOME_RATE, SENSITIVITY_SPECIFICITY
from planner.design.needs import PREVALENCE
from planner.model.patterns import DISEASED, NON_DISEASED, Array
from planner.solver.results import Cells, Expected, Profile
from planner.solver.setup import Setup


def profiles(setup: Setup) -> tuple[Profile, ...]:
    """The stated values are exactly as stated."""
    design, population = setup.design, setup.population

    def value(measure: str, test: int) -> float | None:
        stated: float | None = getattr(design.tests[test], measure, None)
        if stated is not None:
            return stated
        # An outcome is counted as a positive result is, but neither says anything of the other.
        if measure == OUTCOME_RATE or design.tests[test].outcome_rate is not None:
            return None
        return finite(population.value(measure, test)) if measure in population.tests[test].known else None

    return tuple(Profile(name, **{e: value(e, i) for e in ENDPOINTS}) for i, name in enumerate(design.names))


def knows_group(setup: Setup, group: int) -> bool:
    """Whether the chance of each pattern of results in this group follows from what was stated."""
    population = setup.population
    varying = sum(rate not in (0, 1) for rate in population.groups[group].rates)
    together = population.groups[group].stated or not setup.design.has_dependence or varying < 2
    return together and population.knows(SENSITIVITY_SPECIFICITY[group])


def stated_cells(setup: Setup) -> Cells:
    rows = (
        tuple(share for rate in group.rates for share in (rate, 1 - rate)) if setup.design.in_arms else group.cells
        for group in setup.population.groups
    )
    return Cells(*(row if knows_group(setup, i) else None for i, row in enumerate(rows)))


def expected_numbers(setup: Setup, n: int) -> Expected:
    population, sampling = setup.population, setup.sampling
    cells = sampling.mean_cells(setup.cells, n)
    positive, negative = sampling.layout.results(setup.hypothesis.tests)
    disagree = positive.any(axis=0) & negative.any(axis=0)
    knows_sizes = sampling.external_prevalence or population.knows(PREVALENCE)
    # The measures that fix the number of positives, and of true positives.
    if sampling.external_prevalence:
        of_positives, of_true_positives = "lr_positive", "sensitivity"
    else:
        of_positives, of_true_positives = "recall_rate", "detection_rate"

    def by_test(counts: Array, measure: str) -> tuple[float | None, ...]:
        pairs = zip(counts.tolist(), population.tests, strict=True)
        return tuple(count if measure in test.known else None for count, test in pairs)

    def discordant(*groups: int) -> float | None:
        if setup.design.has_dependence and all(knows_group(setup, group) for group in groups):
            return float(cells[list(groups)].sum(axis=0)[disagree].sum())
        return None

    return Expected(
        diseased=float(cells[DISEASED].sum()) if knows_sizes else None,
        non_diseased=float(cells[NON_DISEASED].sum()) if knows_sizes else None,
        positives=by_test(positive @ cells.sum(axis=0), of_positives),
        true_positives=by_test(positive @ cells[DISEASED], of_true_positives),
        discordant=discordant(DISEASED, NON_DISEASED),
        discordant_diseased=discordant(DISEASED) if knows_sizes else None,
        discordant_non_diseased=discordant(NON_DISEASED) if knows_sizes else None,
    )


def expected_intervals(setup: Setup, n: int) -> FrozenMap[tuple[tuple[float | None, float | None], ...]]:
    found = setup.kind.expected_intervals(setup, n)
    return FrozenMap(
        {measure: tuple((finite(low), finite(high)) for low, high in own) for measure, own in found.items()}
    )
