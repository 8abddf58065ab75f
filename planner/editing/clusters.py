"""Edits to a study whose subjects have several units each, and what the app says of it."""

from typing import NamedTuple

from planner.common.nouns import Noun
from planner.common.text import number
from planner.design.document import Document, with_values
from planner.editing import shape
from planner.editing.nouns import nouns_in
from planner.editing.projection import is_outcome_only, number_at
from planner.editing.question import reconciled
from planner.editing.unused_values import Slot, with_fields_in_use
from planner.sentences import planning_pages as words

DISEASE, RESULTS = "clusters.disease", "clusters.results"
_CLUSTERS = Slot("clusters")


class Presets(NamedTuple):
    """Correlations for someone who does not know them, by name, and the advice that goes with them."""

    correlations: dict[str, float]
    advice: str


# People who only share a clinic are far less alike than one person's lesions.
_WITHIN_A_PERSON = Presets({"Low": 0.1, "Moderate": 0.3, "High": 0.6}, words.PRESETS_WITHIN_A_PERSON)
_BETWEEN_PEOPLE = Presets({"Low": 0.01, "Moderate": 0.05, "High": 0.15}, words.PRESETS_BETWEEN_PEOPLE)


def with_clusters(document: Document, on: bool) -> Document:
    """A method that ignores clusters gives way while there are some."""
    if on == shape.is_clustered(document):
        return document
    if not on:
        return reconciled(document, with_fields_in_use(document, [_CLUSTERS], []))
    result = with_fields_in_use(document, [], [_CLUSTERS])
    if not shape.is_clustered(result):
        result = with_values(result, dict.fromkeys(("clusters.mean", DISEASE, RESULTS), ""))
    return reconciled(document, result)


def correlation_keys(document: Document) -> list[str]:
    """A case has only diseased units and a control none, and an outcome has no disease to be alike in."""
    one_group = shape.sampling_in(document) == shape.CASE_CONTROL or is_outcome_only(document)
    return [RESULTS] if one_group else [DISEASE, RESULTS]


def presets(document: Document) -> Presets:
    return _BETWEEN_PEOPLE if Noun(nouns_in(document).unit).is_person else _WITHIN_A_PERSON


def with_preset(document: Document, name: str) -> Document:
    return with_values(document, dict.fromkeys(correlation_keys(document), presets(document).correlations[name]))


def preset_in(document: Document) -> str | None:
    typed = {number_at(document, key) for key in correlation_keys(document)}
    return next((name for name, value in presets(document).correlations.items() if typed == {value}), None)


def summary(document: Document) -> str:
    """One line that says what is set, or asks."""
    if not shape.is_clustered(document):
        return words.ASK_FOR_CLUSTERS
    nouns = nouns_in(document)
    mean = number_at(document, "clusters.mean")
    if mean is None or mean < 1:
        return nouns.fill(words.CLUSTERS_UNFINISHED)
    if mean == 1:
        return nouns.fill(words.ONE_UNIT_EACH)
    same_in_each = number_at(document, "clusters.sd") == 0
    return nouns.fill(words.UNITS_IN_EACH if same_in_each else words.UNITS_ON_AVERAGE, mean=number(mean))
