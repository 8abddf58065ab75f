"""An analysis's settings, from the Data page's fields. A margin is typed there as on the Hypothesis page."""

from dataclasses import dataclass

from planner.analysis.of_reads.question import BINARY_MEASURES
from planner.analysis.settings import ANALYSIS_STATISTICS, Settings, read_settings
from planner.common.errors import refuse
from planner.common.text import in_words, listed, percent
from planner.data.counts import Counts
from planner.data.reads import Reads
from planner.design import values
from planner.design.document import Document
from planner.design.endpoints import AUC, BINARY_ENDPOINTS, OUTCOME_RATE, named
from planner.design.schema import RESTRICTED
from planner.editing.question import typed_margin_problem
from planner.inference.choices import natural_scale
from planner.inference.nulls import worse_and_margin
from planner.sentences import data_page as says

# The places of the endpoints, and of what is typed for each. An outcome has a place of its own, as has the AUC.
PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
OUTCOME_PLACE = "outcome"
AUC_PLACE = "auc"
USUAL_ENDPOINTS = {"first": "ppv", "second": "npv"}
_OF_AN_OUTCOME = ("outcome", "outcome_better")
_OF_IMPUTATION = ("imputations", "imputation_model", "seed")
_OF_THE_UNVERIFIED = ("missing", *_OF_IMPUTATION)
_OF_ACCURACY = ("prevalence", "agreement", "covariates", "link", *_OF_THE_UNVERIFIED)
_OF_A_TABLE = ("scale", "statistic", "minimum", "covariates", "link", *_OF_THE_UNVERIFIED)
_OF_SEVERAL_ENDPOINTS = ("rule", "multiplicity")
_BY_PLACE = ("endpoint", "target", "minimum", "margin")


@dataclass(frozen=True)
class DataShape:
    """All that decides which settings apply to the data."""

    single_test: bool = False
    clustered: bool = False
    in_arms: bool = False
    of_outcome: bool = False
    scored: bool = False
    readers: int = 0

    @property
    def of_table(self) -> bool:
        return not (self.scored or self.readers)

    @property
    def own_endpoint(self) -> dict[str, str]:
        """By its place, the one that leaves no choice. It is empty where the user chooses."""
        if self.of_outcome:
            return {OUTCOME_PLACE: OUTCOME_RATE}
        return {AUC_PLACE: AUC} if self.scored else {}

    @property
    def endpoints_on_offer(self) -> tuple[str, ...]:
        if self.readers and not self.scored:
            return BINARY_MEASURES
        # An outcome rate is chosen by giving a column that role.
        return tuple(endpoint for endpoint in BINARY_ENDPOINTS if endpoint != OUTCOME_RATE)

    @property
    def statistics_on_offer(self) -> tuple[str, ...]:
        return (RESTRICTED, "wald") if self.clustered else ANALYSIS_STATISTICS


def shape_of(data: Counts | Reads | None, *, of_outcome: bool) -> DataShape:
    if data is None:
        return DataShape(of_outcome=of_outcome)
    return DataShape(
        single_test=len(data.names) == 1,
        clustered=bool(data.clusters),
        in_arms=data.in_arms,
        of_outcome=of_outcome,
        scored=isinstance(data, Reads) and data.scored,
        readers=len(data.readers or ()) if isinstance(data, Reads) else 0,
    )


def waiting(draft: Document, shape: DataShape) -> set[str]:
    """The settings that do not apply. What was typed for them waits, out of sight, until they do."""
    keys = set(_OF_ACCURACY if shape.of_outcome else _OF_AN_OUTCOME)
    if shape.clustered:
        keys.update(_OF_THE_UNVERIFIED)
    if draft.get("missing") != "mi":
        keys.update(_OF_IMPUTATION)
    if draft.get("rule") == "all":
        keys.add("multiplicity")
    if not shape.of_table:
        keys.update(_OF_A_TABLE)
    if shape.scored:
        keys.update(("agreement", *_OF_SEVERAL_ENDPOINTS))
    if shape.scored and shape.in_arms:
        keys.add("prevalence")
    if not shape.readers:
        keys.add("succeed")
    if readers_to_succeed(draft, shape):
        keys.update(_OF_SEVERAL_ENDPOINTS)
    return keys


def readers_to_succeed(draft: Document, shape: DataShape) -> int | None:
    """A number that was chosen for more readers than these data have is no longer on offer."""
    needed = int(draft.get("succeed") or 0)
    return needed if 1 <= needed <= shape.readers else None


def in_use(draft: Document, shape: DataShape) -> Document:
    """A method that ignores clusters waits while the data have some."""
    unused = waiting(draft, shape)
    if draft.get("statistic") not in shape.statistics_on_offer:
        unused.add("statistic")
    if not readers_to_succeed(draft, shape):
        unused.add("succeed")
    return {key: value for key, value in draft.items() if key not in unused}


def with_endpoints_on_offer(draft: Document, shape: DataShape) -> Document:
    """If these data cannot give one that was chosen, the choice starts afresh, as does what was typed for it."""
    if set(endpoints_by_place(draft, shape).values()) <= {*shape.endpoints_on_offer, *shape.own_endpoint.values()}:
        return draft
    return {key: value for key, value in draft.items() if key not in _BY_PLACE} | {"endpoint": dict(USUAL_ENDPOINTS)}


def endpoints_by_place(draft: Document, shape: DataShape) -> dict[str, str]:
    return shape.own_endpoint or {place: endpoint for place in PLACES if (endpoint := draft["endpoint"].get(place))}


def question_title(draft: Document, shape: DataShape) -> str:
    """The line that stands for the folded question, and says what is set."""
    chosen = endpoints_by_place(draft, shape)
    terms = named(agreement=bool(draft.get("agreement")))
    labels = [terms[endpoint].label for endpoint in chosen.values()]
    measures = listed(labels) if len(labels) <= 2 else f"{in_words(len(labels))} measures"
    return says.QUESTION.format(measures=measures)


def succeed_title(draft: Document, shape: DataShape) -> str:
    if needed := readers_to_succeed(draft, shape):
        return says.SUCCEED_SET.format(needed=needed, readers=shape.readers)
    return says.SUCCEED


def prevalence_title(draft: Document) -> str:
    try:
        return says.CASE_CONTROL_SET.format(prevalence=percent(values.share()(draft.get("prevalence"))))
    except ValueError:
        return says.CASE_CONTROL


def settings_of(draft: Document, shape: DataShape) -> Settings:
    draft = in_use(draft, shape)
    endpoints = endpoints_by_place(draft, shape)
    names = list(endpoints.values())
    for place, endpoint in reversed(endpoints.items()):
        if names.count(endpoint) > 1:
            raise refuse(f"endpoint.{place}", "This endpoint is chosen twice. Choose another, or None.")
    chosen = {key: value or None for key, value in draft.items() if key not in _BY_PLACE}

    def by_endpoint(key: str) -> Document:
        typed = draft.get(key) or {}
        return {endpoint: typed[place] for place, endpoint in endpoints.items() if typed.get(place)}

    if shape.single_test:
        criteria = {"target": by_endpoint("target"), "minimum_observed": by_endpoint("minimum")}
    else:
        criteria = {"margin": _margins(by_endpoint("margin"), names, chosen)}
    # Left as they are, they are the default, under which one test gets all four of its proportions.
    default = names == ["ppv", "npv"] and not (shape.single_test and any(criteria.values()))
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
