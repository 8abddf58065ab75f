"""The small pictures that stand beside the app's fields, as plain data."""

from dataclasses import dataclass

from planner.common.text import capital
from planner.design.endpoints import ENDPOINTS
from planner.design.needs import GROUPS, PREVALENCE
from planner.design.wording import Wording
from planner.inference.hypothesis import Comparison
from planner.model.patterns import of_pair
from planner.model.population import Population
from planner.report.blocks import Grid
from planner.report.words import digits, meaning
from planner.solver.setup import Setup


def two_by_two(population: Population, wording: Wording) -> Grid | None:
    """The first test's table: for so many people, or with no prevalence for 100 of each group."""
    test, p, rates = (
        population.tests[0],
        population.prevalence,
        population.knows("ppv") and not population.knows(PREVALENCE),
    )
    if rates:
        found, recalled = (100_000 * test.value(e, p) for e in ("detection_rate", "recall_rate"))
        rows = (("Positive", f"{found:,.0f}", f"{recalled - found:,.0f}"), ("Negative", "?", "?"))
        return Grid(("Of 100,000", *map(capital, wording.adjectives)), rows)
    people = 1000 if min(p, 1 - p) >= 0.02 else 100_000
    sizes = (round(people * p), people - round(people * p)) if population.knows(PREVALENCE) else (100, 100)
    known = [population.knows(measure) for measure in ("sensitivity", "specificity")]
    positives = [round(size * rate) for size, rate in zip(sizes, (test.sensitivity, 1 - test.specificity), strict=True)]
    negatives = [size - count for size, count in zip(sizes, positives, strict=True)]
    lines = tuple(
        (name, *(f"{count:,}" if sure else "?" for count, sure in zip(counts, known, strict=True)))
        for name, counts in (("Positive", positives), ("Negative", negatives))
    )
    corner = f"Of {people:,}" if population.knows(PREVALENCE) else "Of 100 each"
    return Grid((corner, *map(capital, wording.adjectives)), lines) if any(known) else None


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
    pair, found = of_pair(population.cells[..., None], 0, len(names) - 1)[..., 0].tolist(), []
    for group in population.stated_groups:
        index = GROUPS.index(group.key)
        both, first, second, _ = pair[index]
        people = next((count for count in (100, 1000) if count * (both + first + second) >= 15), 10_000)
        counts = tuple(f"{people * share:,.0f}" for share in (first, both, second))
        sentence = (
            f"Of {people:,} {wording.groups[index]}, both {('find', 'wrongly flag')[index]} {counts[1]}, "
            f"only {names[0]} {counts[0]}, and only {names[-1]} {counts[2]}."
        )
        found.append(Overlap(group.key, (names[0], names[-1]), (first, both, second), counts, sentence))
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
    procedure, population = setup.procedure, setup.population
    comparison, value = Comparison(endpoint, 0, procedure.hypothesis.comparator), population.value(endpoint, 0)
    boundary, marks = setup.boundary(comparison), []
    if procedure.hypothesis.single_test or procedure.handicap(endpoint):
        marks.append(
            (
                boundary,
                f"{'target' if procedure.hypothesis.single_test else 'margin'} {digits.shown(setup, endpoint, boundary)}",
            )
        )
    if comparison.b is not None:
        other = population.value(endpoint, comparison.b)
        marks.append((other, f"comparator {digits.shown(setup, endpoint, other)}"))
    side = -ENDPOINTS[endpoint].better * (procedure.hypothesis.sides == 1)
    assumed = value, f"assumed {digits.shown(setup, endpoint, value)}"
    return NumberLine(boundary, side, tuple(marks), assumed, meaning.margin(setup, endpoint))
