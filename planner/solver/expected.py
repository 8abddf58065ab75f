"""What the assumptions imply: each test in every measure, the cells, and the mean numbers in a study."""

from planner.common.records import FrozenMap, finite
from planner.design.endpoints import ENDPOINTS, SENSITIVITY_SPECIFICITY
from planner.design.needs import PREVALENCE
from planner.inference import exact
from planner.inference.restricted.fit import Effort
from planner.inference.restricted.intervals import interval
from planner.inference.restricted.score import Contrast
from planner.model.patterns import DISEASED, NON_DISEASED
from planner.solver.results import Cells, Expected, Profile
from planner.solver.setup import Setup

# An expected table has no empty cell to need several starts.
_EFFORT = Effort(1e-6, 1e-3)


def profiles(setup: Setup) -> tuple[Profile, ...]:
    """The stated values are exactly as stated."""
    design, population = setup.design, setup.population
    return tuple(
        Profile(
            name,
            **{e: getattr(test, e, None) or (population.value(e, i) if e in known.known else None) for e in ENDPOINTS},
        )
        for i, (name, test, known) in enumerate(zip(design.names, design.tests, population.tests, strict=True))
    )


def knows_group(setup: Setup, group: int) -> bool:
    """Whether the chance of each pattern of results in this group follows from what was stated."""
    population = setup.population
    together = population.groups[group].stated or not setup.design.has_dependence
    return together and population.knows(SENSITIVITY_SPECIFICITY[group])


def stated_cells(setup: Setup) -> Cells:
    rows = (
        tuple(share for rate in group.rates for share in (rate, 1 - rate)) if setup.design.in_arms else group.cells
        for group in setup.population.groups
    )
    return Cells(*(row if knows_group(setup, i) else None for i, row in enumerate(rows)))


def expected_numbers(setup: Setup, n: int) -> Expected:
    cells, population, chosen = (
        setup.sampling.mean_cells(setup.cells, n),
        setup.population,
        setup.sampling.external_prevalence,
    )
    columns, (positive, negative) = cells.sum(axis=0), setup.sampling.layout.results(setup.hypothesis.tests)
    diseased, others = cells.sum(axis=1).tolist() if chosen or population.knows(PREVALENCE) else (None, None)

    def by_test(counts: list[float], measure: str) -> tuple[float | None, ...]:
        return tuple(
            count if measure in test.known else None for count, test in zip(counts, population.tests, strict=True)
        )

    paired = setup.design.has_dependence and knows_group(setup, DISEASED) and knows_group(setup, NON_DISEASED)
    return Expected(
        diseased,
        others,
        by_test((positive @ columns).tolist(), "lr_positive" if chosen else "recall_rate"),
        by_test((positive @ cells[DISEASED]).tolist(), "sensitivity" if chosen else "detection_rate"),
        float(columns[positive.any(axis=0) & negative.any(axis=0)].sum()) if paired else None,
    )


def expected_intervals(setup: Setup, n: int) -> FrozenMap[tuple[tuple[float | None, float | None], ...]]:
    """Each test's own score interval, or its exact one, if the study came out just as expected."""
    table, procedure, found = setup.sampling.expected(setup.population, n), setup.procedure, {}
    for measure in procedure.hypothesis.measures:
        if procedure.method.exact:
            ends = [exact.interval(table, measure, procedure.interval_alpha)]
        else:
            ends = [
                interval(table, Contrast(measure, t), procedure.interval_alpha, _EFFORT) for t in range(table.tests)
            ]
        found[measure] = tuple((finite(low.item()), finite(high.item())) for low, high in ends)
    return FrozenMap(found)
