"""What the study costs, in words and as a table."""

from dataclasses import replace

from planner.common.text import capital, listed, money, number, rate
from planner.design.schema import Costs
from planner.report.blocks import Block, Grid, Text
from planner.report.words import phrases
from planner.report.words.designs import allocation_rows
from planner.sampling import sampling_of
from planner.sampling.allocation import FEWEST
from planner.sentences import cost as say
from planner.sentences.plan import unchecked
from planner.solver.results import Cheapest, Plan, size_of
from planner.solver.what_if.budget import NOISE


def sentences(plan: Plan) -> list[str]:
    found = []
    if plan.allocation:
        found.append(_how_chosen(plan))
        if saving := _saving(plan, plan.allocation):
            found.append(saving)
    if plan.budget is not None:
        total = say.TOTAL if plan.allocation else say.TOTAL_AT_PRICES
        size = phrases.size_in(plan.design, plan.recommended.enrol)
        found.append(total.format(prices=prices(plan), size=size, total=money(plan.budget)))
    return found


def prices(plan: Plan) -> str:
    costs = plan.design.costs or Costs()
    size = plan.recommended
    enrolled = {"case": size.cases, "control": size.controls}
    return listed(
        plan.design.wording.fill(say.PRICES[key], price=number(getattr(costs, key), 15))
        for key in plan.setup.sampling.cost_keys
        if enrolled.get(key) != 0
    )


def _how_chosen(plan: Plan) -> str:
    sampling, size = plan.setup.sampling, plan.recommended
    has_floor = size.verified != 0 if sampling.partly_verified else size.n >= 2 * FEWEST
    chosen = say.CHOSEN_WITH_FLOOR if has_floor else say.CHOSEN
    return chosen[sampling.allocation_key].format(prices=prices(plan), fewest=FEWEST)


def _saving(plan: Plan, cheapest: Cheapest) -> str:
    if cheapest.saving is None or cheapest.plain_n is None:
        return ""
    outcomes = say.EXACT if plan.recommended.exact else say.SIMULATED
    if plan.recommended.unchecked:
        outcomes = unchecked.SAVING
    if cheapest.saving > NOISE:
        outcome = outcomes["less"]
    elif cheapest.saving < -NOISE:
        outcome = outcomes["more"]
    else:
        outcome = outcomes["same"]
    return outcome.format(
        share=rate(abs(cheapest.saving), 0),
        plain=say.PLAIN[plan.setup.sampling.allocation_key],
        size=phrases.size_in(plan.design, cheapest.plain_n),
    )


def blocks(plan: Plan) -> list[Block | None]:
    words = " ".join(sentences(plan))
    if plan.allocation is None:
        return [Text(words)] if words else []
    allocation = Grid((), tuple(allocation_rows(plan.setup)), text_columns=2)
    return [Text(words), allocation, _against_plain(plan, plan.allocation)]


def _against_plain(plan: Plan, cheapest: Cheapest) -> Grid:
    rows = [(say.CHEAPEST, phrases.size_phrase(plan.recommended, plan.design.wording), money(cheapest.cost))]
    if cheapest.plain_n is not None and cheapest.plain_cost is not None:
        size = size_of(replace(plan.setup, sampling=sampling_of(plan.design)), cheapest.plain_n)
        name = capital(say.PLAIN[plan.setup.sampling.allocation_key])
        rows.append((name, phrases.size_phrase(size, plan.design.wording), money(cheapest.plain_cost)))
    return Grid(say.HEADER, tuple(rows), say.NOTE, text_columns=2, marked=0)
