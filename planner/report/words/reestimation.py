"""Blinded re-estimation in words: for the paragraph, and for a data monitor to follow."""

from planner.common.text import listed, number, sentences
from planner.design.needs import GROUPS, PREVALENCE
from planner.report.words import phrases
from planner.report.words.references import REESTIMATION_SOURCES, REFERENCES
from planner.sentences.plan import reestimation as say
from planner.solver.formula.size import unrounded_size
from planner.solver.results import Plan
from planner.solver.schedules import blinded
from planner.solver.schedules.blinded import Counted
from planner.solver.setup import Setup
from planner.solver.stage_results import InterimPlan

# Enough for a monitor to get the table's sizes from the rule.
_DIGITS = 5


def guards_the_count(setup: Setup) -> bool:
    return blinded.what_is_counted(setup) in (Counted.POSITIVES, Counted.NEGATIVES)


def _of_prevalence(interim: InterimPlan) -> bool:
    return "prevalence" in (interim.reestimate or ())


def of_dependence(interim: InterimPlan) -> bool:
    return "dependence" in (interim.reestimate or ())


def _count(setup: Setup) -> say.Count:
    match blinded.what_is_counted(setup):
        case Counted.POSITIVES:
            return say.POSITIVES
        case Counted.NEGATIVES:
            return say.NEGATIVES
        case Counted.FOUND:
            return say.FOUND if setup.population.knows(PREVALENCE) else say.DETECTED
    return say.DISEASED_PARTLY_VERIFIED if setup.sampling.partly_verified else say.DISEASED


def what_is_reestimated(setup: Setup) -> str:
    assert setup.design.interim
    shares = {say.POSITIVES: say.SHARE_POSITIVE, say.NEGATIVES: say.SHARE_NEGATIVE, say.DETECTED: say.DETECTION}
    names = {
        "prevalence": shares.get(_count(setup), f"the {phrases.prevalence_name(setup.design)}"),
        "dependence": say.DEPENDENCE,
    }
    return listed(names[each] for each in setup.design.interim.reestimate)


def blanks(plan: Plan, interim: InterimPlan) -> dict[str, str]:
    first, planned = interim.sizes
    wording = plan.design.wording
    status, _ = wording.adjectives
    return {
        "first": phrases.size_in(plan.design, first),
        "among": f"{first:,}",
        "planned": f"{planned:,}",
        "most": f"{interim.most:,}",
        "name": phrases.prevalence_name(plan.design),
        "predicate": wording.predicate,
        "reference": wording.reference,
        "status": status,
        "assumed": number(blinded.assumed_share(plan.setup), _DIGITS),
        "sources": "; ".join(REFERENCES[REESTIMATION_SOURCES[each]].cited for each in interim.reestimate or ()),
    }


def summary(plan: Plan, interim: InterimPlan) -> str:
    """For every form of the paragraph."""
    setup = plan.setup
    sentence = say.SUMMARY_OF_ONE_TEST if setup.hypothesis.single_test else say.SUMMARY
    what = sentence.format(what=what_is_reestimated(setup), **blanks(plan, interim))
    return sentences(what, say.GUARDS_THE_COUNT) if guards_the_count(setup) else what


def in_brief(plan: Plan, interim: InterimPlan) -> str:
    rule = say.COUNT_RULE_IN_BRIEF if guards_the_count(plan.setup) else say.RULE_IN_BRIEF
    parts = [rule.format(**blanks(plan, interim))]
    if not guards_the_count(plan.setup):
        parts.append(_held(plan.setup, interim))
    parts.append(say.MEAN_SIZE.format(mean=f"{interim.mean_n:,.0f}"))
    if of_dependence(interim):
        parts.append(say.DEPENDENCE_IS_A_CHOICE)
    return sentences(*parts)


def count_heading(plan: Plan, interim: InterimPlan) -> str:
    if _of_prevalence(interim):
        return _count(plan.setup).heading.format(**blanks(plan, interim))
    assert interim.table
    statuses = dict(zip((f"discordant_{group}" for group in GROUPS), plan.design.wording.adjectives, strict=True))
    return say.DISCORDANT_HEADING.format(among=f"{interim.table.among:,}", status=statuses[interim.table.counted])


def protocol(plan: Plan, interim: InterimPlan) -> list[str]:
    """Its paragraphs."""
    filled = blanks(plan, interim)
    when = say.WHEN.format(**filled)
    if plan.design.study.loss:
        first_enrolled, _ = interim.enrol
        when = sentences(when, say.ENROLLED_BY_THEN.format(enrol=f"{first_enrolled:,}"))
    final = say.FINAL_INTERVAL if plan.design.for_precision else say.FINAL_ANALYSIS
    return [when, _what_is_counted(plan.setup, interim, filled), _rule(plan.setup, interim, filled), final, say.TOOL]


def _what_is_counted(setup: Setup, interim: InterimPlan, filled: dict[str, str]) -> str:
    parts = [say.WHAT_IS_COUNTED]
    if _of_prevalence(interim):
        count = _count(setup)
        parts.append(count.what.format(**filled))
        if setup.design.in_arms:
            parts.append(say.POOLED)
        parts.append(count.estimate.format(**filled))
    if of_dependence(interim):
        parts.append(say.DISCORDANT.format(shares=_assumed_discordance(setup), **filled))
        if setup.sampling.partly_verified:
            parts.append(say.DISCORDANT_PARTLY_VERIFIED)
    parts.append(say.BLIND_OF_ONE_TEST if setup.hypothesis.single_test else say.BLIND)
    return sentences(*parts)


def _assumed_discordance(setup: Setup) -> str:
    shares = blinded.assumed_discordance(setup).ravel().tolist()
    return listed(
        say.SHARE_IN_GROUP.format(share=number(share, _DIGITS), status=status)
        for group, share, status in zip(setup.population.groups, shares, setup.design.wording.adjectives, strict=True)
        if group.stated
    )


def _rule(setup: Setup, interim: InterimPlan, filled: dict[str, str]) -> str:
    limits = say.LIMITS.format(**filled)
    if guards_the_count(setup):
        rule = say.COUNT_RULE if setup.hypothesis.single_comparison else say.COUNT_RULE_OF_BOTH
        return sentences(rule.format(**filled), limits, say.VALUE_IS_HELD.format(**filled))
    parts = [say.RULE.format(**filled), _denominator(setup), _held(setup, interim), limits]
    if not setup.design.for_precision:
        parts.append(say.IF_FALSE.format(**filled))
    if of_dependence(interim):
        parts.append(say.DEPENDENCE_IS_A_CHOICE)
    return sentences(*parts, say.AFTER.format(**filled))


def _denominator(setup: Setup) -> str:
    goal = setup.design.goal
    if setup.design.for_precision and not goal.half_width:
        return say.KEEPS_THE_WIDTH
    if not (goal.power or goal.half_width):
        return say.KEEPS_THE_POWER
    return say.DENOMINATOR.format(size=f"{unrounded_size(setup.as_fixed()):,.2f}")


def _held(setup: Setup, interim: InterimPlan) -> str:
    if _count(setup) is say.DETECTED:
        return say.FALSE_POSITIVES_HELD
    held = phrases.held_values(setup, dependence=not of_dependence(interim))
    sentence = say.HELD if len(held) > 1 else say.HELD_ALONE
    return sentence.format(held=listed(held))
