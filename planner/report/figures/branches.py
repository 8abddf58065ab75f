"""The lower boxes of the flow of participants: by result, by group or by arm, with the counts that are known."""

from collections.abc import Callable
from dataclasses import dataclass

from planner.common.text import capital
from planner.design.needs import PREVALENCE
from planner.design.schema import Design
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, POSITIVE, Array
from planner.report.words import phrases
from planner.report.words.kinds import kind_words
from planner.sampling.table import ARMS, PATTERNS
from planner.sentences.plan.clusters import FLOW_UNITS
from planner.sentences.studies import outcome
from planner.sentences.studies.case_control import FLOW_RESULTS
from planner.solver.expected import knows_group
from planner.solver.setup import Setup

# With the rates alone, the measures that give the number of each result in each group.
_COUNTED_FROM = {
    (POSITIVE, DISEASED): ("detection_rate",),
    (POSITIVE, NON_DISEASED): ("detection_rate", "recall_rate"),
    (NEGATIVE, DISEASED): ("missed_rate",),
    (NEGATIVE, NON_DISEASED): ("missed_rate", "recall_rate"),
}
_MOST_ARMS = 3


@dataclass(frozen=True)
class Branch:
    title: str
    lines: tuple[str, ...] = ()
    below: tuple["Branch", ...] = ()


class Counts:
    """The mean numbers among some columns of the table, each None where it rests on what was not stated."""

    def __init__(self, design: Design, setup: Setup | None, n: int) -> None:
        self.design = design
        self._setup = setup
        self._n = n
        # [result, test, column]: whether the column has that result on that test.
        self._results = (ARMS if design.in_arms else PATTERNS).results(len(design.tests))

    def sample_sizes(self, samples: int) -> tuple[float | None, ...]:
        return self._setup.sampling.sizes(self._n) if self._setup else (None,) * samples

    @property
    def prevalence(self) -> float | None:
        return self._setup.population.prevalence if self._setup else None

    def units_in(self, subjects: float | None) -> tuple[str, ...]:
        """A line for the box of so many subjects, if they are clusters."""
        if not (subjects and self.design.clusters):
            return ()
        return (FLOW_UNITS.format(count=self.design.wording.unit.counted(subjects * self.design.clusters.mean)),)

    def kinds(self, arm: int | None = None) -> dict[str, Array]:
        """The columns of each kind of result."""
        positive, negative = self._results if arm is None else self._results[:, [arm]]
        if len(positive) == 1 and phrases.is_about_an_outcome(self.design):
            return dict(zip(outcome.FLOW_RESULTS, (positive[0], negative[0]), strict=True))
        if len(positive) == 1:
            return {"positive": positive[0], "negative": negative[0]}
        every = "both" if len(positive) == 2 else "all"
        return {
            f"{every} positive": positive.all(axis=0),
            "discordant": positive.any(axis=0) & negative.any(axis=0),
            f"{every} negative": negative.all(axis=0),
        }

    def group(self, group: int, columns: Array) -> float | None:
        setup = self._setup
        if setup is None:
            return None
        if _knows_group_sizes(setup):
            known = knows_group(setup, group) or self._is_whole_sample(columns)
        else:
            known = not self.design.has_dependence and any(
                self._results[result][:, columns].any(axis=0).all()
                and setup.population.knows(*_COUNTED_FROM[result, group])
                for result in (POSITIVE, NEGATIVE)
            )
        return float(self._cells(setup)[group, columns].sum()) if known else None

    def total(self, columns: Array, *, verified: bool = False) -> float | None:
        setup = self._setup
        if setup is None:
            return None
        by_recall = not self.design.has_dependence and setup.population.knows("recall_rate")
        by_groups = _knows_group_sizes(setup) and knows_group(setup, DISEASED) and knows_group(setup, NON_DISEASED)
        if not (by_recall or by_groups):
            return None
        totals = self._cells(setup).sum(axis=0)
        if verified and (rates := setup.sampling.verification(len(columns))) is not None:
            totals = totals * rates
        return float(totals[columns].sum())

    def share_verified(self, columns: Array) -> str:
        """In words, for where the number is not known."""
        rates = self._setup.sampling.verification(len(columns)) if self._setup else None
        if rates is not None and (rates[columns] == 1).all():
            return "All verified"
        if rates is not None and (rates[columns] == 0).all():
            return "None verified"
        return "Some verified"

    def _cells(self, setup: Setup) -> Array:
        return setup.sampling.mean_cells(setup.cells, self._n)

    def _is_whole_sample(self, columns: Array) -> bool:
        """Whether these are all the columns, or both of one arm's."""
        has_both_results = self._results[:, :, columns].any(axis=2).all(axis=0).any()
        return bool(has_both_results and columns.sum() in (2, len(columns)))


def _knows_group_sizes(setup: Setup) -> bool:
    return setup.sampling.external_prevalence or setup.population.knows(PREVALENCE)


def with_count(count: float | None, words: str, named: Callable[[str], str] = str) -> str:
    """`named` puts a noun after the figure."""
    if count is None:
        return capital(words)
    figure = phrases.about(count) if count else "0"
    return f"{named(figure)} {words}"


def _outcomes(counts: Counts, columns: Array) -> tuple[str, ...]:
    """What the reference standard finds among these columns."""
    if phrases.is_about_an_outcome(counts.design) or counts.total(columns) == 0:
        return ()
    lines = []
    if counts.design.study.verification is not None:
        verified = counts.total(columns, verified=True)
        lines.append(counts.share_verified(columns) if verified is None else with_count(verified, "verified"))
    for group, name in enumerate(counts.design.wording.adjectives):
        if (count := counts.group(group, columns)) is not None:
            lines.append(with_count(count, name))
    return tuple(lines)


def _results(counts: Counts, arm: int | None = None) -> list[Branch]:
    return [
        Branch(with_count(counts.total(columns), kind, counts.design.wording.of_units), _outcomes(counts, columns))
        for kind, columns in counts.kinds(arm).items()
    ]


def by_result(counts: Counts) -> list[Branch]:
    results = _results(counts)
    if any(result.lines for result in results):
        return results
    reference = capital(counts.design.wording.reference.removeprefix("the "))
    return [Branch(result.title, (reference,)) for result in results]


def _statuses(counts: Counts, subjects: float | None) -> list[tuple[str, float | None]]:
    """Each group's name, and how many of so many subjects of a cohort are expected in it."""
    prevalence = counts.prevalence
    if subjects is None or prevalence is None:
        return [(name, None) for name in counts.design.wording.adjectives]
    diseased, others = counts.design.wording.adjectives
    return [(diseased, subjects * prevalence), (others, subjects * (1 - prevalence))]


def by_status(counts: Counts) -> list[Branch]:
    """For a cohort whose results are not a table."""
    (subjects,) = counts.sample_sizes(1)
    kind = kind_words(counts.design)
    return [
        Branch(with_count(size, name), below=(Branch(*kind.flow_results(size)),))
        for name, size in _statuses(counts, subjects)
    ]


def _results_of_group(counts: Counts, group: int, size: float | None) -> Branch:
    kind = kind_words(counts.design)
    if not kind.tabulated:
        return Branch(*kind.flow_results(size))
    results = tuple(with_count(counts.group(group, columns), name) for name, columns in counts.kinds().items())
    return Branch(counts.design.wording.fill(FLOW_RESULTS), results)


def _results_of_arm(counts: Counts, arm: int, size: float | None) -> tuple[Branch, ...]:
    if not kind_words(counts.design).tabulated:
        return tuple(Branch(with_count(count, name)) for name, count in _statuses(counts, size))
    positive, negative = _results(counts, arm)
    if len(counts.design.tests) > 2:
        # There is room for only one box under each.
        return (Branch(positive.title, (*positive.lines, negative.title)),)
    return positive, negative


def by_group(counts: Counts) -> list[Branch]:
    found = []
    for group, (name, size) in enumerate(zip(("cases", "controls"), counts.sample_sizes(2), strict=True)):
        if phrases.only_group(counts.design) not in (None, group):
            continue
        description = capital(counts.design.wording.groups[group])
        below = _results_of_group(counts, group, size)
        found.append(Branch(with_count(size, name), (description, *counts.units_in(size)), (below,)))
    return found


def by_arm(counts: Counts) -> list[Branch]:
    names = counts.design.names
    found = []
    for arm, size in enumerate(counts.sample_sizes(len(names))):
        below = _results_of_arm(counts, arm, size)
        title = with_count(size, f"in arm {arm + 1}", counts.design.wording.of_subjects)
        found.append(Branch(title, (names[arm], *counts.units_in(size)), below))
    if len(found) > _MOST_ARMS:
        return [found[0], Branch(f"Arms 2 to {len(names) - 1}", ("The same steps",)), found[-1]]
    return found
