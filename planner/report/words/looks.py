"""Interim looks in words: for the paragraph, and for a data monitor to follow."""

from collections.abc import Iterable

from planner.common.text import in_words, listed, number, percent, sentences
from planner.inference.boundaries import comparison_alpha
from planner.report.words import phrases
from planner.sentences.plan import looks as say
from planner.solver.results import Plan
from planner.solver.setup import Setup
from planner.solver.stage_results import InterimPlan


def how_many(setup: Setup) -> str:
    """'two interim looks'."""
    assert setup.design.interim
    count = len(setup.design.interim.looks)
    return "one interim look" if count == 1 else f"{in_words(count)} interim looks"


def z_value(bound: float) -> str:
    return f"{bound:z.3f}".replace("-", "−")


def _sizes(sizes: Iterable[int]) -> str:
    return listed(f"{size:,}" for size in sizes)


def spending(setup: Setup) -> str:
    """It follows the sentence that gives the significance level. Nothing where there are no looks."""
    interim = setup.design.interim
    if not (interim and interim.looks):
        return ""
    shares = listed(percent(share) for share in interim.looks)
    spent = phrases.wording_of(setup.design).fill(
        say.SUMMARY, looks=how_many(setup), shares=shares, spending=say.SPENDING[interim.spending]
    )
    return sentences(spent, say.FUTILITY) if interim.futility else spent


def in_brief(plan: Plan, interim: InterimPlan) -> str:
    parts = [
        phrases.wording_of(plan.design).fill(
            say.BOUNDS, bounds=listed(map(z_value, interim.bounds or ())), sizes=_sizes(interim.sizes)
        )
    ]
    if interim.futility:
        parts.append(say.FUTILITY_BOUNDS.format(bounds=listed(map(z_value, interim.futility))))
    parts.append(say.MEAN_SIZE.format(mean=phrases.size_in(plan.design, interim.mean_n)))
    if interim.fixed_n:
        parts.append(say.WITHOUT_LOOKS.format(size=phrases.size_in(plan.design, interim.fixed_n)))
    return sentences(*parts)


def protocol(plan: Plan, interim: InterimPlan) -> list[str]:
    """Its paragraphs."""
    setup = plan.setup
    *early, largest = interim.sizes
    when = phrases.wording_of(setup.design).fill(
        say.WHEN, looks=how_many(setup), sizes=_sizes(early), largest=f"{largest:,}"
    )
    real_look = say.REAL_LOOK
    if plan.recommended.cases is not None or plan.recommended.arms:
        real_look = sentences(real_look, say.SMALLEST_SHARE)
    return [when, _bounds(setup, interim), _decision(setup, interim), real_look, say.REPEATED_INTERVAL, say.TOOL]


def _bounds(setup: Setup, interim: InterimPlan) -> str:
    assert interim.spending
    hypothesis = setup.hypothesis
    parts = [
        say.SPENDS.format(spending=say.SPENDING[interim.spending], function=say.FUNCTIONS[interim.spending]),
        say.LEVEL[hypothesis.sides].format(level=number(comparison_alpha(setup.procedure) / hypothesis.sides)),
    ]
    if not (hypothesis.single_comparison or hypothesis.co_primary) and phrases.multiplicity(setup) != "none":
        parts.append(say.SPLIT.format(count=in_words(len(hypothesis.family))))
    return sentences(*parts)


def _decision(setup: Setup, interim: InterimPlan) -> str:
    hypothesis = setup.hypothesis
    if hypothesis.single_comparison:
        parts = [say.SUCCESS]
    else:
        parts = [say.SUCCESS_OF_ALL if hypothesis.co_primary else say.SUCCESS_OF_ANY]
    if hypothesis.sides == 2:
        parts.append(say.OPPOSITE)
    if interim.futility:
        parts.append(say.FUTILE)
    return sentences(*parts, say.OTHERWISE)
