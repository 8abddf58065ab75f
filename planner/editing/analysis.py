"""An analysis's settings, from the Data page's fields. A margin is typed there as on the Hypothesis page."""

from planner.analysis.settings import ANALYSIS_STATISTICS, Settings, read_settings
from planner.common.errors import refuse
from planner.common.text import in_words, listed, percent
from planner.design import values
from planner.design.document import Document
from planner.design.endpoints import OUTCOME_RATE, named
from planner.design.schema import RESTRICTED
from planner.editing.question import typed_margin_problem
from planner.inference.choices import natural_scale
from planner.inference.nulls import worse_and_margin
from planner.sentences import data_page as says

# The places of the endpoints, and of what is typed for each. An outcome has a place of its own.
PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
OUTCOME_PLACE = "outcome"
_OF_AN_OUTCOME = ("outcome", "outcome_better")
_OF_ACCURACY = ("prevalence", "agreement", "covariates", "link", "missing", "imputations", "imputation_model", "seed")
_BY_PLACE = ("endpoint", "target", "minimum", "margin")


def statistics_on_offer(*, clustered: bool) -> tuple[str, ...]:
    return (RESTRICTED, "wald") if clustered else ANALYSIS_STATISTICS


def in_use(draft: Document, *, clustered: bool) -> Document:
    """A method that ignores clusters waits while the data have some."""
    if not clustered:
        return draft
    waiting = {"missing", "imputations", "imputation_model", "seed"}
    if draft.get("statistic") not in statistics_on_offer(clustered=True):
        waiting.add("statistic")
    return {key: value for key, value in draft.items() if key not in waiting}


def endpoints_by_place(draft: Document, *, of_outcome: bool) -> dict[str, str]:
    if of_outcome:
        return {OUTCOME_PLACE: OUTCOME_RATE}
    return {place: endpoint for place in PLACES if (endpoint := draft["endpoint"].get(place))}


def question_title(draft: Document, *, of_outcome: bool) -> str:
    """The line that stands for the folded question, and says what is set."""
    chosen = endpoints_by_place(draft, of_outcome=of_outcome)
    terms = named(agreement=bool(draft.get("agreement")))
    labels = [terms[endpoint].label for endpoint in chosen.values()]
    measures = listed(labels) if len(labels) <= 2 else f"{in_words(len(labels))} measures"
    return says.QUESTION.format(measures=measures)


def prevalence_title(draft: Document) -> str:
    try:
        return says.CASE_CONTROL_SET.format(prevalence=percent(values.share()(draft.get("prevalence"))))
    except ValueError:
        return says.CASE_CONTROL


def settings_of(draft: Document, *, single_test: bool, of_outcome: bool) -> Settings:
    endpoints = endpoints_by_place(draft, of_outcome=of_outcome)
    names = list(endpoints.values())
    for place, endpoint in reversed(endpoints.items()):
        if names.count(endpoint) > 1:
            raise refuse(f"endpoint.{place}", "This endpoint is chosen twice. Choose another, or None.")
    waiting = _OF_ACCURACY if of_outcome else _OF_AN_OUTCOME
    chosen = {key: value or None for key, value in draft.items() if key not in (*waiting, *_BY_PLACE)}
    if chosen.get("rule") == "all":
        chosen["multiplicity"] = None

    def by_endpoint(key: str) -> Document:
        typed = draft.get(key) or {}
        return {endpoint: typed[place] for place, endpoint in endpoints.items() if typed.get(place)}

    if single_test:
        criteria = {"target": by_endpoint("target"), "minimum_observed": by_endpoint("minimum")}
    else:
        criteria = {"margin": _margins(by_endpoint("margin"), names, chosen)}
    # Left as they are, they are the default, under which one test gets all four of its proportions.
    default = names == ["ppv", "npv"] and not (single_test and any(criteria.values()))
    stated = {key: table for key, table in criteria.items() if table}
    return read_settings(chosen | stated | {"endpoints": None if default else names})


def _margins(worse_by: Document, endpoints: list[str], chosen: Document) -> Document:
    if OUTCOME_RATE in worse_by and not chosen.get("outcome_better"):
        raise refuse("outcome_better", "A margin needs to know which rate is better. Choose one.")
    terms = read_settings({key: chosen.get(key) for key in _OF_AN_OUTCOME}).terms
    ratio = (chosen.get("scale") or natural_scale(tuple(endpoints))) != "difference"
    margins = {}
    for endpoint, typed in worse_by.items():
        if message := typed_margin_problem(typed, endpoint, ratio=ratio):
            raise refuse(f"margin.{endpoint}", message)
        margins[endpoint] = worse_and_margin(
            values.read_ratio(typed), endpoint, ratio=ratio, to_margin=True, terms=terms
        )
    return margins
