"""The three answers to an unsure prevalence, in a few words each, and what to do where the plan falls short."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from planner.common.text import money, percent, rate, sentences
from planner.report.words import phrases, reestimation, values
from planner.sentences.plan import choices as say
from planner.solver.results import Plan
from planner.solver.size_search import goal_chance
from planner.solver.stage_results import PLANNED, SAFE, Choice, ChoicePoint

# A power, or a chance of meeting the half-width, that is no further than this under its goal needs no remedy.
_NEAR_THE_GOAL = 0.02


@dataclass(frozen=True)
class ChoiceWords:
    """For a card. One that is not offered has no power and no cost, and its `note` gives the reason."""

    title: str
    size: str
    power: str
    cost: str
    note: str


def span_of(figures: Iterable[float], show: Callable[[float], str]) -> str:
    """'54% to 96%', or one figure where the ends read the same."""
    ordered = sorted(figures)
    low, high = show(ordered[0]), show(ordered[-1])
    return low if low == high else f"{low} to {high}"


def whole_percent(share: float) -> str:
    return rate(share, 0)


def whole_number(count: float) -> str:
    return f"{count:,.0f}"


def achieved(plan: Plan, point: ChoicePoint) -> float | None:
    """The power, or the chance of meeting the half-width. None for the width at a given size, which has no goal."""
    return point.chance if plan.design.for_precision else point.power


def achieved_over_range(plan: Plan, choice: Choice) -> list[float]:
    return [share for point in choice.points if (share := achieved(plan, point)) is not None]


def shortfall(plan: Plan, choice: Choice) -> ChoicePoint | None:
    """The worst point of the range, if it is well under the goal for which the size was solved."""
    if plan.design.goal.n or not choice.points:
        return None
    worst = min(choice.points, key=lambda point: achieved(plan, point) or 0)
    return worst if (achieved(plan, worst) or 0) < goal_chance(plan.setup) - _NEAR_THE_GOAL else None


def has_alternatives(plan: Plan) -> bool:
    """Where the planned size is already safe, the safe size is no alternative to it."""
    return len({(choice.enrol, choice.most_enrol) for choice in plan.choices or () if choice.points}) > 1


def choice_words(plan: Plan, choice: Choice) -> ChoiceWords:
    title = say.TITLES[choice.kind]
    if not choice.points:
        return ChoiceWords(title, say.NOT_OFFERED, "", "", choice.reason or "")
    return ChoiceWords(title, _size(plan, choice), _power(plan, choice), _cost(plan, choice), _note(plan, choice))


def _size(plan: Plan, choice: Choice) -> str:
    if choice.most_enrol:
        return say.SIZE_REESTIMATED.format(enrol=f"{choice.enrol:,}", most=f"{choice.most_enrol:,}")
    sentence = say.SIZE_WITH_LOOKS if phrases.has_looks(plan.design) else say.SIZE
    return sentence.format(enrol=plan.design.wording.of_subjects(f"{choice.enrol:,}"))


def _power(plan: Plan, choice: Choice) -> str:
    if shares := achieved_over_range(plan, choice):
        sentence = say.CHANCE if plan.design.for_precision else say.POWER
        return sentence.format(range=span_of(shares, whole_percent))
    widths = [point.half_width for point in choice.points if point.half_width]
    if len(widths) < len(choice.points):
        return say.NO_INTERVAL
    return say.WIDTH.format(width=values.half_width(plan.setup, max(widths)))


def money_over_range(choice: Choice) -> str:
    costs = [point.cost for point in choice.points if point.cost is not None]
    return span_of(costs, money) if costs else ""


def _cost(plan: Plan, choice: Choice) -> str:
    planned = next(other for other in plan.choices or () if other.kind == PLANNED)
    assert choice.enrol and planned.enrol
    extra = choice.enrol - planned.enrol
    wording = plan.design.wording
    if choice.most_enrol or phrases.has_looks(plan.design):
        means = span_of((point.mean_enrol for point in choice.points), whole_number)
        subjects = say.ON_AVERAGE.format(range=wording.of_subjects(means))
    elif extra > 0:
        subjects = say.MORE.format(count=wording.of_subjects(f"{extra:,}"), share=whole_percent(extra / planned.enrol))
    else:
        subjects = wording.fill(say.NO_MORE)
    price = money_over_range(choice)
    return say.WITH_MONEY.format(enrolment=subjects, money=price) if price else subjects


def safe_over_dependence(plan: Plan) -> str:
    """Why the safe size's power, which is shown at the assumed dependence, may nowhere come down to the goal."""
    return say.SAFE_OVER_DEPENDENCE if plan.design.uncertainty.dependence and plan.safe and plan.safe.n else ""


def _note(plan: Plan, choice: Choice) -> str:
    name, worst = phrases.prevalence_name(plan.design), shortfall(plan, choice)
    if choice.kind == SAFE:
        assert plan.safe and plan.safe.prevalence
        note = say.SAFE_NOTE.format(name=name, prevalence=percent(plan.safe.prevalence))
        return sentences(note, safe_over_dependence(plan))
    if choice.kind == PLANNED:
        if worst:
            return say.PLANNED_FALLS_SHORT.format(name=name, prevalence=percent(worst.prevalence))
        return say.PLANNED_IS_GIVEN.format(name=name) if plan.design.goal.n else say.PLANNED_HOLDS
    parts = [say.REESTIMATED_NOTE]
    if worst:
        parts.append(say.REESTIMATED_FALLS_SHORT.format(name=name, prevalence=percent(worst.prevalence)))
    if reestimation.guards_the_count(plan.setup):
        parts.append(say.GUARDS_THE_COUNT)
    return sentences(*parts)


def own_shortfall(plan: Plan) -> ChoicePoint | None:
    own = next((choice for choice in plan.choices or () if choice.chosen), None)
    return shortfall(plan, own) if own and own.kind != SAFE else None


def loss_in_range(plan: Plan) -> str:
    """Where the plan falls furthest short of its goal. Nothing if it never does."""
    worst = own_shortfall(plan)
    if worst is None:
        return ""
    if plan.setup.sampling.external_prevalence:
        sentence = say.CHANCE_FALLS_IN_ANALYSIS if plan.design.for_precision else say.POWER_FALLS_IN_ANALYSIS
    else:
        sentence = say.CHANCE_FALLS if plan.design.for_precision else say.POWER_FALLS
    name, lowest = phrases.prevalence_name(plan.design), rate(achieved(plan, worst), 0)
    return sentence.format(name=name, prevalence=percent(worst.prevalence), lowest=lowest)


def _remedy(plan: Plan) -> str:
    """For a plan that falls short: only those of the other choices that do not."""
    if own_shortfall(plan) is None:
        return ""
    assert plan.choices
    _, safe, reestimated = plan.choices
    reestimation_protects = reestimated.points and shortfall(plan, reestimated) is None
    if safe.enrol and reestimated.chosen:
        return say.SAFE_INSTEAD.format(safe=phrases.size_in(plan.design, safe.enrol))
    if safe.enrol:
        sentence = say.EITHER_PROTECTS if reestimation_protects else say.SAFE_PROTECTS
        return sentence.format(safe=phrases.size_in(plan.design, safe.enrol))
    return say.REESTIMATION_PROTECTS if reestimation_protects else ""


def _why_no_safe_size(plan: Plan) -> str:
    """With its advice. A design that asks for the safe size has it as a warning instead."""
    goal = plan.design.goal
    if plan.safe is None or goal.safe or goal.n:
        return ""
    return plan.safe.reason or ""


def advice(plan: Plan) -> str:
    """What to do about the range. Nothing where the plan needs nothing."""
    return sentences(_why_no_safe_size(plan), _remedy(plan))
