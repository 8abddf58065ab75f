"""The small pictures that stand beside the app's fields, as plain data."""

from dataclasses import dataclass

from planner.common.text import capital
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS, PREVALENCE
from planner.design.wording import Wording
from planner.inference.hypothesis import Comparison
from planner.model.patterns import of_pair
from planner.model.population import Population
from planner.report.blocks import Grid
from planner.report.words import digits, meaning
from planner.sentences import diagrams as say
from planner.solver.setup import Setup

# People enough to show a rare disease.
_MANY = 100_000
# Enough to show how they overlap.
_FEWEST_POSITIVES = 15


def _row(population: Population, share: float, of_diseased: str) -> tuple[str, str]:
    """Those with one result, who are this share of everyone. `of_diseased` is the rate of the diseased among them."""
    if not population.knows(of_diseased):
        return "?", "?"
    diseased = _MANY * population.value(of_diseased, 0)
    return f"{diseased:z,.0f}", f"{_MANY * share - diseased:z,.0f}"


def two_by_two(population: Population, wording: Wording) -> Grid | None:
    """The first test's table: for so many people, or with no prevalence for 100 of each group."""
    test, prevalence = population.tests[0], population.prevalence
    groups = tuple(map(capital, wording.adjectives))
    has_a_row = population.knows("recall_rate", "detection_rate") or population.knows("recall_rate", "missed_rate")
    if has_a_row and not population.knows(PREVALENCE):
        positive_rate = test.value("recall_rate", prevalence)
        rows = (
            (say.POSITIVE, *_row(population, positive_rate, "detection_rate")),
            (say.NEGATIVE, *_row(population, 1 - positive_rate, "missed_rate")),
        )
        return Grid((say.OF_PEOPLE.format(people=_MANY), *groups), rows)
    if not (population.knows("sensitivity") or population.knows("specificity")):
        return None

    if population.knows(PREVALENCE):
        people = 1000 if min(prevalence, 1 - prevalence) >= 0.02 else _MANY
        diseased = round(people * prevalence)
        non_diseased = people - diseased
        corner = say.OF_PEOPLE.format(people=people)
    else:
        diseased = non_diseased = 100
        corner = say.OF_EACH_GROUP.format(people=100)

    def column(size: int, positive_rate: float, measure: str) -> tuple[str, str]:
        positives = round(size * positive_rate)
        return (f"{positives:,}", f"{size - positives:,}") if population.knows(measure) else ("?", "?")

    true_positives, false_negatives = column(diseased, test.sensitivity, "sensitivity")
    false_positives, true_negatives = column(non_diseased, 1 - test.specificity, "specificity")
    rows = ((say.POSITIVE, true_positives, false_positives), (say.NEGATIVE, false_negatives, true_negatives))
    return Grid((corner, *groups), rows)


@dataclass(frozen=True)
class Overlap:
    """How two tests' positives overlap in one group."""

    key: str
    names: tuple[str, str]
    # The shares positive on the first alone, on both and on the second alone, and the same as counts.
    shares: tuple[float, float, float]
    counts: tuple[str, ...]
    sentence: str


def overlaps(population: Population, names: tuple[str, ...], wording: Wording) -> list[Overlap]:
    """Of the first test and the comparator."""
    first, second = names[0], names[-1]
    pair = of_pair(population.cells[..., None], 0, len(names) - 1)[..., 0].tolist()
    found = []
    for group in population.stated_groups:
        index = GROUPS.index(group.key)
        if not population.knows(SENSITIVITY_SPECIFICITY[index]):
            continue
        both, first_only, second_only, _ = pair[index]
        shares = (first_only, both, second_only)
        people = next((count for count in (100, 1000) if count * sum(shares) >= _FEWEST_POSITIVES), 10_000)
        counts = {
            "first_only": f"{people * first_only:,.0f}",
            "both": f"{people * both:,.0f}",
            "second_only": f"{people * second_only:,.0f}",
        }
        sentence = say.OVERLAP[group.key].format(
            people=people, group=wording.groups[index], first=first, second=second, **counts
        )
        found.append(Overlap(group.key, (first, second), shares, tuple(counts.values()), sentence))
    return found


@dataclass(frozen=True)
class NumberLine:
    """The first test's value of one endpoint. The null hypothesis lies to one side of the boundary, or on it."""

    boundary: float
    # -1 where the null lies below, +1 above, and 0 where it is the boundary alone.
    null_side: int
    # Each is a value and its label.
    marks: tuple[tuple[float, str], ...]
    assumed: tuple[float, str]
    sentence: str


def number_line(setup: Setup, endpoint: str) -> NumberLine:
    def mark(label: str, value: float) -> tuple[float, str]:
        return value, label.format(value=digits.shown(setup, endpoint, value))

    hypothesis, population = setup.hypothesis, setup.population
    boundary = setup.boundary(Comparison(endpoint, 0, hypothesis.comparator))
    marks = []
    if hypothesis.comparator is None:
        marks.append(mark(say.TARGET, boundary))
    else:
        if setup.procedure.handicap(endpoint):
            marks.append(mark(say.MARGIN, boundary))
        marks.append(mark(say.COMPARATOR, population.value(endpoint, hypothesis.comparator)))
    # The null lies on the worse side.
    null_side = -hypothesis.better(endpoint) if hypothesis.sides == 1 else 0
    assumed = mark(say.ASSUMED, population.value(endpoint, 0))
    return NumberLine(boundary, null_side, tuple(marks), assumed, meaning.margin(setup, endpoint))
