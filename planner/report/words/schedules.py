"""Each schedule as the report sees it: one analysis, re-estimation, or interim looks.

The report asks `schedule_words(design)` for what must be said beside a size, which means something else under each.
"""

from dataclasses import dataclass

from planner.common.text import listed, number, percent, rate, sentences
from planner.design.schema import Design, Interim
from planner.report.words import looks, phrases, reestimation
from planner.sentences import tables
from planner.sentences.plan import answer
from planner.sentences.plan import looks as of_looks
from planner.sentences.plan import reestimation as of_reestimation
from planner.sentences.questions import power
from planner.solver.results import Plan
from planner.solver.setup import Setup
from planner.solver.stage_results import InterimPlan

Row = tuple[str, str]


def _stages(plan: Plan) -> InterimPlan:
    assert plan.interim
    return plan.interim


def _stated(setup: Setup) -> Interim:
    assert setup.design.interim
    return setup.design.interim


@dataclass(frozen=True)
class FixedSize:
    """One analysis, at the recommended size, of which there is nothing more to say."""

    to_enrol = answer.TO_ENROL
    loss = power.LOSS
    short_loss = power.SHORT_LOSS
    # Notes for the flow of participants, the curve against size, the expected intervals and the account of the search.
    flow = ""
    curve = ""
    intervals = ""
    search = ""

    def rows(self, setup: Setup) -> list[Row]:
        """For the table of assumptions."""
        return []

    def headline(self, plan: Plan) -> str:
        return ""

    def size(self, plan: Plan) -> str:
        """The noun phrase for the plan's own size."""
        return phrases.size_required(plan.setup, plan.recommended)

    def summary(self, plan: Plan) -> str:
        """It follows the size, in every form of the paragraph."""
        return ""

    def after_loss(self, plan: Plan) -> str:
        """It follows the number to enrol."""
        return ""

    def in_brief(self, plan: Plan) -> str:
        """The rule, for the full paragraph."""
        return ""

    def simulated(self, plan: Plan) -> str:
        """It follows the simulated power."""
        return ""

    def formula(self, plan: Plan) -> str:
        """It follows the formula's answer."""
        return ""


class Reestimated(FixedSize):
    to_enrol = answer.AT_LEAST_TO_ENROL
    flow = of_reestimation.FLOW
    curve = of_reestimation.CURVE
    intervals = tables.AT_PLANNED_SIZE
    search = of_reestimation.SEARCH

    def rows(self, setup: Setup) -> list[Row]:
        stated = _stated(setup)
        what = reestimation.what_is_reestimated(setup)
        return [
            (
                of_reestimation.ROW,
                of_reestimation.CELL.format(what=what, at=percent(stated.at), most=number(stated.most)),
            )
        ]

    def headline(self, plan: Plan) -> str:
        stages = _stages(plan)
        first, _ = stages.sizes
        when = of_reestimation.HEADLINE.format(first=phrases.size_in(plan.design, first), most=f"{stages.most_enrol:,}")
        return sentences(when, of_reestimation.INCLUDED) if plan.design.goal.n else when

    def size(self, plan: Plan) -> str:
        """A given size is only where the study starts."""
        size = super().size(plan)
        return of_reestimation.PLANNED_SIZE.format(size=size) if plan.design.goal.n else size

    def summary(self, plan: Plan) -> str:
        summary = reestimation.summary(plan, _stages(plan))
        return sentences(summary, of_reestimation.INCLUDED) if plan.design.goal.n else summary

    def after_loss(self, plan: Plan) -> str:
        return of_reestimation.MOST_TO_ENROL.format(most=f"{_stages(plan).most_enrol:,}")

    def in_brief(self, plan: Plan) -> str:
        return reestimation.in_brief(plan, _stages(plan))

    def simulated(self, plan: Plan) -> str:
        fixed_power = _stages(plan).fixed_power
        if fixed_power is None or plan.design.goal.n:
            return of_reestimation.WHOLE_PROCEDURE
        return sentences(
            of_reestimation.WHOLE_PROCEDURE, of_reestimation.FIXED_POWER_FOUND.format(power=rate(fixed_power))
        )

    def formula(self, plan: Plan) -> str:
        return of_reestimation.FOR_A_FIXED_SIZE


class Looks(FixedSize):
    to_enrol = answer.AT_MOST_TO_ENROL
    loss = of_looks.LOSS
    short_loss = of_looks.SHORT_LOSS
    flow = of_looks.FLOW
    curve = of_looks.CURVE
    intervals = of_looks.UNADJUSTED
    search = of_looks.SEARCH

    def rows(self, setup: Setup) -> list[Row]:
        stated = _stated(setup)
        cell = of_looks.CELL_WITH_FUTILITY if stated.futility else of_looks.CELL
        shares = listed(map(percent, stated.looks))
        spending = of_looks.SPENDING[stated.spending]
        return [(of_looks.ROW, phrases.wording_of(setup.design).fill(cell, shares=shares, spending=spending))]

    def headline(self, plan: Plan) -> str:
        return of_looks.HEADLINE.format(
            looks=looks.how_many(plan.setup), mean=phrases.size_in(plan.design, _stages(plan).mean_n)
        )

    def size(self, plan: Plan) -> str:
        return of_looks.UP_TO.format(size=super().size(plan))

    def in_brief(self, plan: Plan) -> str:
        return looks.in_brief(plan, _stages(plan))

    def simulated(self, plan: Plan) -> str:
        if _stages(plan).futility:
            return sentences(of_looks.WHOLE_PROCEDURE, of_looks.FUTILITY_IN_SIMULATION)
        return of_looks.WHOLE_PROCEDURE

    def formula(self, plan: Plan) -> str:
        return of_looks.INFLATED.format(inflation=number(_stages(plan).inflation or 1))


def schedule_words(design: Design) -> FixedSize:
    if phrases.has_looks(design):
        return Looks()
    return Reestimated() if phrases.reestimates(design) else FixedSize()
