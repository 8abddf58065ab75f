"""What the study costs, in words and as a table."""

from dataclasses import replace

from planner.common.text import capital, counted, listed, money, number, rate
from planner.design.schema import Costs
from planner.report.blocks import Block, Grid, Text
from planner.report.words import phrases
from planner.report.words.designs import CHOSEN, allocation_rows
from planner.sampling import sampling_of
from planner.sampling.allocation import FEWEST, ControlRatio, Verification
from planner.solver.results import Plan, size_of
from planner.solver.what_if.budget import NOISE, PLAIN

_UNITS = {"case": "case", "control": "control", "subject": "subject tested", "verification": "reference standard"}
_FLOORS = {
    ControlRatio.key: f"at least {FEWEST} in each group",
    Verification.key: f"at least {FEWEST} verified in each pattern of results that is used, or all of it",
}


def _prices(plan: Plan) -> str:
    costs, keys = plan.design.costs or Costs(), plan.setup.sampling.cost_keys
    return listed(f"{number(getattr(costs, key), 15)} per {_UNITS[key]}" for key in keys)


def sentences(plan: Plan) -> list[str]:
    found, sampling = plan.allocation, plan.setup.sampling
    total = "" if plan.budget is None else f"enrolling {counted(plan.recommended.enrol, 'subject')}"
    if found is None:
        return [f"At {_prices(plan)}, {total} will cost {money(plan.budget or 0)}."] if total else []
    chosen = f"The {CHOSEN[sampling.allocation_key]} chosen to minimise the cost by formula, at {_prices(plan)}"
    chosen += f", with {_FLOORS[sampling.allocation_key]}" * (
        plan.recommended.verified != 0 if sampling.partly_verified else plan.recommended.n >= 2 * FEWEST
    )
    result = [f"{chosen}."]
    if found.saving is not None and found.plain_n is not None:
        outcome = "costs about the same as"
        if abs(found.saving) > NOISE:
            outcome = f"costs {rate(abs(found.saving), 0)} {'less' if found.saving > 0 else 'more'} than"
        result = [
            f"{chosen}; {'' if plan.recommended.exact else 'in simulation '}this {outcome} "
            f"{PLAIN[sampling.allocation_key]}, which would need {counted(found.plain_n, 'subject')}."
        ]
    return result + ([capital(f"{total} will cost {money(plan.budget or 0)}.")] if total else [])


def blocks(plan: Plan) -> list[Block | None]:
    words, found, setup = sentences(plan), plan.allocation, plan.setup
    if found is None:
        return [Text(words[0])] if words else []
    plain = replace(setup, sampling=sampling_of(plan.design))
    rows = [("Cheapest by formula", phrases.size_phrase(plan.recommended), money(found.cost))]
    if found.plain_n is not None and found.plain_cost is not None:
        size = size_of(plain, found.plain_n)
        name = capital(PLAIN[setup.sampling.allocation_key])
        rows.append((name, phrases.size_phrase(size), money(found.plain_cost)))
    note = "Each size was found as the plan's was, for the same goal. These costs are before the allowance for loss."
    return [
        Text(" ".join(words)),
        Grid((), tuple(allocation_rows(setup)), text_columns=2),
        Grid(("Allocation", "Size", "Cost"), tuple(rows), note, text_columns=2, marked=0),
    ]
