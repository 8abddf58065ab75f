"""The flow of a study's participants, as in a STARD diagram, with its expected counts where they are known."""

import numpy as np

from planner.common.text import capital, in_words, percent
from planner.design.needs import PREVALENCE
from planner.design.schema import Design
from planner.model.patterns import DISEASED, NON_DISEASED, POSITIVE, Array
from planner.report.figures.flow import Box, Flow
from planner.report.words import phrases
from planner.sampling.table import ARMS, PATTERNS
from planner.solver.expected import knows_group
from planner.solver.setup import Setup

_GAP = 0.015
# A box's title and its lines.
Text = tuple[str, tuple[str, ...]]


class _Counts:
    """The mean numbers among some columns, each None where it rests on what was not stated."""

    def __init__(self, design: Design, setup: Setup | None, n: int) -> None:
        self.design, self._setup = design, setup
        self.results = (ARMS if design.in_arms else PATTERNS).results(len(design.tests))
        self.cells = setup.sampling.mean_cells(setup.cells, n) if setup else None

    def _knows(self, group: int) -> bool:
        setup = self._setup
        if setup is None:
            return False
        return knows_group(setup, group) and (setup.sampling.external_prevalence or setup.population.knows(PREVALENCE))

    def group(self, group: int, columns: Array) -> float | None:
        setup = self._setup
        if setup is None or self.cells is None:
            return None
        whole = self.results[:, :, columns].any(axis=2).all(axis=0).any() and columns.sum() in (2, len(columns))
        sized = setup.sampling.external_prevalence or setup.population.knows(PREVALENCE)
        positive = not self.design.has_dependence and self.results[POSITIVE][:, columns].any(axis=0).all()
        by_rates = positive and setup.population.knows(("detection_rate", "ppv")[group]) and not sized
        return float(self.cells[group, columns].sum()) if self._knows(group) or (whole and sized) or by_rates else None

    def total(self, columns: Array, *, verified: bool = False) -> float | None:
        setup = self._setup
        if setup is None or self.cells is None:
            return None
        recalled = not self.design.has_dependence and setup.population.knows("recall_rate")
        if not (recalled or (self._knows(DISEASED) and self._knows(NON_DISEASED))):
            return None
        rates = setup.sampling.verification(len(columns)) if verified else None
        return float((self.cells.sum(axis=0) * (1 if rates is None else rates))[columns].sum())


def _with(count: float | None, words: str) -> str:
    return capital(words) if count is None else f"{phrases.about(count) if count else 0} {words}"


def _outcomes(counts: _Counts, columns: Array) -> tuple[str, ...]:
    """What the reference standard finds among these columns."""
    design, lines = counts.design, []
    if design.study.verification is not None:
        verified = counts.total(columns, verified=True)
        lines.append("Some verified" if verified is None else _with(verified, "verified"))
    found = [(counts.group(g, columns), name) for g, name in enumerate(design.wording.adjectives)]
    return (*lines, *(_with(count, name) for count, name in found if count is not None))


def _kinds(counts: _Counts, arm: int | None = None) -> dict[str, Array]:
    """The columns of each kind of result."""
    positive, negative = counts.results if arm is None else counts.results[:, arm : arm + 1]
    if len(positive) == 1:
        return {"positive": positive[0], "negative": negative[0]}
    which, mixed = "both" if len(positive) == 2 else "all", positive.any(axis=0) & negative.any(axis=0)
    return {f"{which} positive": positive.all(axis=0), "discordant": mixed, f"{which} negative": negative.all(axis=0)}


def _children(boxes: list[Box], parent: int, texts: list[Text], edges: tuple[float, float]) -> list[Box]:
    cuts, row = np.linspace(*edges, len(texts) + 1).tolist(), boxes[parent].row + 1
    return [Box(*text, row, cuts[i] + _GAP, cuts[i + 1] - _GAP, parent) for i, text in enumerate(texts)]


def _branches(counts: _Counts, sizes: tuple[float | None, ...]) -> list[tuple[Text, list[Text]]]:
    """The groups that are sampled apart, each with the boxes under it."""
    design, found = counts.design, list[tuple[Text, list[Text]]]()
    for i, size in enumerate(sizes):
        if design.in_arms:
            kinds, title = _kinds(counts, i), (_with(size, f"in arm {i + 1}"), (design.names[i],))
            leaves = [
                (_with(counts.total(columns), kind), _outcomes(counts, columns)) for kind, columns in kinds.items()
            ]
        else:
            title = (_with(size, ("cases", "controls")[i]), (capital(design.wording.groups[i]),))
            leaves = [
                ("Results", tuple(_with(counts.group(i, columns), kind) for kind, columns in _kinds(counts).items()))
            ]
        found.append((title, leaves))
    return found


def flow_of(design: Design, setup: Setup | None = None, n: int = 0) -> Flow:
    """With no `setup` it has no numbers, and `design` need only have the right shape."""
    counts, tests, loss = _Counts(design, setup, n), len(design.tests), design.study.loss
    enrol = setup.enrolment(n).total if setup else None
    given = {1: "the test", 2: "both tests"}.get(tests, f"all {in_words(tests)} tests")
    tested = ("Each has one test" if design.in_arms else f"All have {given}",)
    boxes = [Box(_with(enrol, "enrolled"), () if enrol and loss else tested, 0, 0.24, 0.76)]
    if enrol and loss:
        lost = f"{enrol - n:,} lost ({percent(loss)})"
        boxes.append(Box(f"{n:,} with usable results", (lost, *tested), 1, 0.24, 0.76, 0))
    last = len(boxes) - 1
    if not (design.in_arms or design.study.design == "case-control"):
        leaves = [
            (_with(counts.total(columns), kind), _outcomes(counts, columns)) for kind, columns in _kinds(counts).items()
        ]
        if not any(lines for _, lines in leaves):
            leaves = [(title, (capital(design.wording.reference.removeprefix("the ")),)) for title, _ in leaves]
        boxes += _children(boxes, last, leaves, (0, 1))
    else:
        sizes = setup.sampling.sizes(n) if setup else (None,) * (tests if design.in_arms else 2)
        branches = _branches(counts, sizes)
        if len(branches) > 3:
            branches = [branches[0], ((f"Arms 2 to {tests - 1}", ("The same steps",)), []), branches[-1]]
        boxes += _children(boxes, last, [title for title, _ in branches], (0, 1))
        for i, (_, leaves) in enumerate(branches, last + 1):
            # Three arms leave room for only one box under each.
            leaves = [(leaves[0][0], (*leaves[0][1], leaves[1][0]))] if len(branches) > 2 and leaves else leaves
            boxes += _children(boxes, i, leaves, (boxes[i].left - _GAP, boxes[i].right + _GAP))
    caption = "Counts are expected numbers, each rounded. Those with and without the disease include any unverified."
    return Flow(
        tuple(boxes),
        caption.partition(" Those")[0] if design.study.verification is None or design.study.agreement else caption,
    )
