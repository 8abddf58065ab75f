"""The questions that the Data page asks on the way from a pilot to a plan, and the design that the answers give."""

import contextlib
from dataclasses import dataclass, replace

from planner.analysis.pilot import Pilot, design_from, with_plannable_endpoints
from planner.analysis.pilot_aim import against_the_new_test, asking, shown, with_new_test_first
from planner.analysis.results import Analysis
from planner.common.errors import DesignError, InputError, Problem, refuse
from planner.common.records import FrozenMap
from planner.common.text import capital, listed, percent, sentences
from planner.design.document import Document
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.editing.data_roles import in_app_terms
from planner.inference.choices import natural_scale
from planner.inference.nulls import worse_and_margin
from planner.sentences import data_page as says

# What the study is to show. Each but OBSERVED is the argument of `design_from` that takes the amounts.
GAIN, NO_WORSE, OBSERVED, HALF_WIDTH, TARGET = "gain", "no_worse_by", "observed", "half_width", "target"
# The start of the key of each amount's field.
PREFIX = "plan"
_SAID_FIRST = ("pilot_favours_comparator", "pilot_effect")


@dataclass(frozen=True)
class Question:
    """The user's answers. The amounts are as typed, by endpoint."""

    aim: str
    # None for every test but the comparator.
    new_test: str | None
    amounts: dict[str, str]


def ready_to_plan(analysis: Analysis) -> Analysis:
    """Where the measures were left as they came, the sensitivity and the specificity are on offer too."""
    if analysis.settings.of_outcome and not analysis.settings.states("outcome_better"):
        raise refuse("outcome_better", "A plan needs to know which rate is better. Choose one.")
    analysis = with_plannable_endpoints(analysis)
    if analysis.settings.endpoints != PREDICTIVE_VALUES or analysis.settings.margin is not None:
        return analysis
    with contextlib.suppress(InputError):
        others = asking(analysis, endpoints=SENSITIVITY_SPECIFICITY, target=None, minimum_observed=None).estimates
        if all(each.value is not None for estimates in others.values() for each in estimates):
            return replace(analysis, estimates=FrozenMap({**analysis.estimates, **others}))
    return analysis


def measures_on_offer(analysis: Analysis) -> dict[str, str]:
    """Captions, by the endpoints with commas between them."""
    own = analysis.settings.endpoints
    others = tuple(endpoint for endpoint in analysis.estimates if endpoint not in own)
    offered = {}
    for group in filter(None, (own, others)):
        for endpoints in (*((endpoint,) for endpoint in group), group):
            offered[",".join(endpoints)] = _caption(analysis, endpoints)
    return offered


def _caption(analysis: Analysis, endpoints: tuple[str, ...]) -> str:
    first = analysis.settings.terms[endpoints[0]]
    if len(endpoints) == 1 and not first.in_full.endswith(first.label):
        return f"{capital(first.in_full)} ({first.label})"
    return capital(listed(map(analysis.label, endpoints)))


def first_answers(analysis: Analysis) -> Document:
    """They follow whatever the analysis has been told."""
    settings, procedure = analysis.settings, analysis.procedures.comparisons
    endpoints = settings.endpoints
    amounts: Document = {}
    if settings.target is not None:
        aim = TARGET
        amounts = {endpoint: procedure.null_value(endpoint) for endpoint in endpoints}
    elif len(analysis.tests) == 1:
        aim = HALF_WIDTH
    elif procedure.hypothesis.margin is not None:
        aim = NO_WORSE
        ratio = procedure.method.logarithmic
        amounts = {
            e: worse_and_margin(procedure.null_value(e), e, ratio=ratio, to_margin=False, terms=settings.terms)
            for e in endpoints
        }
    else:
        aim = GAIN
    amounts = {e: percent(amount, 10) if ENDPOINTS[e].in_percent else amount for e, amount in amounts.items()}
    measures = endpoints if amounts or settings.states("endpoints") else endpoints[:1]
    new_test = analysis.tests[0] if len(analysis.tests) == 2 else ""
    return {"aim": aim, "measures": ",".join(measures), "new_test": new_test, PREFIX: {aim: amounts}}


def question_in(draft: Document) -> Question:
    typed = draft[PREFIX].get(draft["aim"], {})
    amounts = {endpoint: str(typed.get(endpoint, "")) for endpoint in draft["measures"].split(",")}
    return Question(draft["aim"], draft["new_test"] or None, amounts)


def margin_is_ratio(analysis: Analysis, question: Question) -> bool:
    return (analysis.settings.scale or natural_scale(tuple(question.amounts))) != "difference"


def in_the_pilot(analysis: Analysis, question: Question) -> str:
    said = []
    for endpoint in question.amounts:
        known = {each.test: each.value for each in analysis.estimates[endpoint] if each.value is not None}
        written = zip(known, shown(endpoint, *known.values()), strict=True)
        if values := [says.VALUE_OF.format(value=value, test=test) for test, value in written]:
            said.append(says.IN_THE_PILOT.format(measure=analysis.label(endpoint), values=listed(values)))
    return sentences(*said)


def doubt(analysis: Analysis, question: Question) -> str:
    """That the pilot favours the other test, if it does."""
    new_tests = (question.new_test,) if question.new_test else analysis.tests[:-1]
    return against_the_new_test(analysis, new_tests, tuple(question.amounts))


def planned(analysis: Analysis, question: Question) -> Pilot:
    """A problem with an amount is given under the key of its field."""
    try:
        pilot = _planned(analysis, question)
    except DesignError as error:
        problems = (Problem(_field_of(problem, question), problem.message) for problem in error.problems)
        raise DesignError(*problems) from None
    # That the counts were used as they are is no news.
    news = [caution for caution in pilot.warnings if caution.code != "no_empty_cells"]
    news.sort(key=lambda caution: caution.code not in _SAID_FIRST)
    return replace(pilot, warnings=tuple(replace(caution, message=in_app_terms(caution.message)) for caution in news))


def _planned(analysis: Analysis, question: Question) -> Pilot:
    endpoints, amounts = tuple(question.amounts), question.amounts
    changes: Document = {"endpoints": endpoints}
    if question.aim in (GAIN, NO_WORSE, OBSERVED):
        changes["margin"] = None
    if question.aim in (GAIN, OBSERVED) and len(endpoints) > 1 and not analysis.settings.rule:
        # To be better in two measures is to be better in each.
        changes |= {"rule": "all", "multiplicity": None}
    if question.aim == OBSERVED:
        changes["comparisons"] = "against_last"
    if question.aim in (HALF_WIDTH, TARGET):
        changes["target"] = None
    analysis = asking(with_new_test_first(analysis, question.new_test), **changes)
    if question.aim == GAIN:
        return design_from(analysis, new_test=question.new_test, gain=amounts)
    if question.aim == NO_WORSE:
        return design_from(analysis, new_test=question.new_test, no_worse_by=amounts)
    if question.aim == HALF_WIDTH:
        return design_from(analysis, half_width=amounts)
    if question.aim == TARGET:
        return design_from(analysis, target=amounts)
    return design_from(analysis, new_test=question.new_test)


def _field_of(problem: Problem, question: Question) -> str:
    parts = problem.field.split(".")
    if question.aim == OBSERVED or not {question.aim, "margin"} & set(parts):
        return problem.field
    endpoint = parts[-1] if parts[-1] in question.amounts else next(iter(question.amounts))
    return f"{PREFIX}.{question.aim}.{endpoint}"
