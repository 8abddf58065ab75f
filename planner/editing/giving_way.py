"""The choices that a study of scores, or one with readers, cannot have. Each gives way, and comes back afterwards.

Single values that such a study cannot have stay in the draft, and `projection.py` leaves them out.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from planner.common.text import listed
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.design.readers import READER_ENDPOINTS
from planner.editing import groups, question, shape, study
from planner.editing.projection import keys_ruled_out
from planner.editing.unused_values import Slot, unused_value, with_unused
from planner.sentences import reader_pages as words

# By the choice's name: the user's own, and the one to which it gave way.
_GIVEN_WAY = Slot("given way")


class _Choice(NamedTuple):
    read: Callable[[Document], Any]
    write: Callable[[Document, Any], Document]
    # The choice itself, or the nearest one that such a study can have.
    nearest: Callable[[Any], Any]
    for_scores: bool
    for_readers: bool


def _instead(replacements: dict[str, str]) -> Callable[[str], str]:
    return lambda chosen: replacements.get(chosen, chosen)


def _ratio_is_optimal(document: Document) -> bool:
    return study.allocation_key(document) == groups.PER_CASE and study.is_optimal(document)


def _with_optimal_ratio(document: Document, on: bool) -> Document:
    return study.with_optimal(document, on) if study.allocation_key(document) == groups.PER_CASE else document


def _with_groups(document: Document, kind: str) -> Document:
    return groups.with_groups(document, kind) if shape.sampling_in(document) == shape.CASE_CONTROL else document


def _with_count(document: Document, count: int) -> Document:
    return document if shape.layout_in(document) == shape.ONE else study.with_count(document, count)


def _with_sampling(document: Document, sampling: str) -> Document:
    return document if shape.is_of_outcome(document) else study.with_sampling(document, sampling)


def _endpoints(document: Document) -> Document:
    return {"endpoints": document["hypothesis"]["endpoints"], "margins": list(question.worse_by(document))}


def _with_endpoints(document: Document, chosen: Document) -> Document:
    after = with_values(document, {"hypothesis.endpoints": chosen["endpoints"]})
    if shape.layout_in(document) == shape.ONE:
        return question.reconciled(document, after)
    return question.reconciled(document, after, margins=chosen["margins"] if shape.is_one_sided(document) else [])


def _endpoints_for_readers(chosen: Document) -> Document:
    endpoints = [each for each in chosen["endpoints"] if each in READER_ENDPOINTS] or list(SENSITIVITY_SPECIFICITY)
    return {"endpoints": endpoints, "margins": [each for each in chosen["margins"] if each in endpoints]}


_BOTH_GROUPS = _instead({shape.CASES_ONLY: shape.IN_RATIO, shape.CONTROLS_ONLY: shape.IN_RATIO})
# In the order in which they give way.
_CHOICES = {
    "layout": _Choice(
        shape.layout_in,
        study.with_layout,
        _instead({shape.ARMS: shape.SAME_PEOPLE}),
        for_scores=False,
        for_readers=True,
    ),
    "sampling": _Choice(
        shape.sampling_in,
        _with_sampling,
        _instead({shape.PARTLY_VERIFIED: shape.COHORT}),
        for_scores=True,
        for_readers=True,
    ),
    "count": _Choice(
        lambda document: len(document["tests"]),
        _with_count,
        lambda count: min(count, 2),
        for_scores=True,
        for_readers=True,
    ),
    "groups": _Choice(shape.groups_in, _with_groups, _BOTH_GROUPS, for_scores=True, for_readers=False),
    "optimal": _Choice(_ratio_is_optimal, _with_optimal_ratio, lambda _: False, for_scores=False, for_readers=True),
    "endpoints": _Choice(_endpoints, _with_endpoints, _endpoints_for_readers, for_scores=False, for_readers=True),
}


def fitted(document: Document, *, scores: bool, readers: bool) -> Document:
    """With the choices that such a study can have. One that the user has changed since it gave way stays changed."""
    limited = {
        name for name, choice in _CHOICES.items() if (scores and choice.for_scores) or (readers and choice.for_readers)
    }
    if scores:
        # The AUC takes the place of the user's own endpoints, whatever they are.
        limited.discard("endpoints")
    given_way = dict(unused_value(document, _GIVEN_WAY, {}))
    for name, choice in reversed(_CHOICES.items()):
        if name in given_way and name not in limited:
            own, imposed = given_way.pop(name)
            if choice.read(document) == imposed:
                document = choice.write(document, own)
    for name, choice in _CHOICES.items():
        own = choice.read(document)
        if name in limited and choice.nearest(own) != own:
            document = choice.write(document, choice.nearest(own))
            given_way[name] = [own, choice.read(document)]
    return with_unused(document, {_GIVEN_WAY: given_way or None})


def for_good(document: Document) -> Document:
    """The choices that gave way no longer come back by themselves. Their values still wait."""
    return with_unused(document, {_GIVEN_WAY: None})


def notice(document: Document) -> str:
    """Says what has been set aside, if anything has."""
    waiting = [*unused_value(document, _GIVEN_WAY, {})]
    waiting += [key for key in keys_ruled_out(document) if get_value(document, key)]
    names = [name for key, name in words.NAMES_OF_CHOICES.items() if key in waiting]
    return words.SET_ASIDE.format(choices=listed(names)) if names else ""
