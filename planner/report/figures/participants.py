"""The flow of a study's participants, as in a STARD diagram, with its expected counts where they are known."""

from collections.abc import Sequence

import numpy as np

from planner.common.text import percent, sentences
from planner.design.schema import Design
from planner.report.figures.branches import Branch, Counts, with_count
from planner.report.figures.flow import Box, Flow
from planner.report.words.designs import study_of
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.solver.setup import Setup

# As shares of the width: the space on each side of a box, and the edges of those at the top.
_GAP = 0.015
_LEFT = 0.24
_RIGHT = 0.76


def _boxes_under(boxes: list[Box], parent: int, branches: Sequence[Branch], left: float, right: float) -> list[Box]:
    cuts = np.linspace(left, right, len(branches) + 1).tolist()
    row = boxes[parent].row + 1
    return [
        Box(branch.title, branch.lines, row, cuts[i] + _GAP, cuts[i + 1] - _GAP, parent)
        for i, branch in enumerate(branches)
    ]


def flow_of(design: Design, setup: Setup | None = None, n: int = 0) -> Flow:
    """With no `setup` it has no numbers, and `design` need only have the right shape."""
    study = study_of(design)
    enrol = setup.enrolment(n).total if setup else None
    counts = Counts(design, setup, n)
    enrolled = with_count(enrol, "enrolled", design.wording.of_subjects)
    tested = (*counts.units_in(n), kind_words(design).flow_tested() or study.flow_tested)
    if enrol and design.study.loss:
        lost = f"{enrol - n:,} lost ({percent(design.study.loss)})"
        boxes = [
            Box(enrolled, (), 0, _LEFT, _RIGHT),
            Box(f"{n:,} with usable results", (lost, *tested), 1, _LEFT, _RIGHT, parent=0),
        ]
    else:
        boxes = [Box(enrolled, tested, 0, _LEFT, _RIGHT)]
    branches = study.flow_branches(counts)
    trunk = len(boxes) - 1
    boxes += _boxes_under(boxes, trunk, branches, 0, 1)
    for place, branch in enumerate(branches, trunk + 1):
        boxes += _boxes_under(boxes, place, branch.below, boxes[place].left - _GAP, boxes[place].right + _GAP)
    return Flow(tuple(boxes), sentences(study.flow_caption, schedule_words(design).flow))
