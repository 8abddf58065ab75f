"""Edits to a study in which several people read the images, and what the app says of it."""

from planner.common import limits
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.editing import giving_way, shape, sources
from planner.editing.projection import number_at
from planner.editing.question import reconciled
from planner.editing.unused_values import Slot, with_fields_in_use
from planner.sentences import reader_pages as words

COUNT, SUCCEED = "readers.count", "readers.succeed"
SPREAD, CORRELATION, CONSISTENCY = "readers.spread", "readers.correlation", "readers.consistency"

# For someone who does not know them. The middle one stands in for a blank while the other's cards are worked out.
_MIDDLE = "Moderate"
_CORRELATIONS = {"Low": 0.3, _MIDDLE: 0.5, "High": 0.7}
_SPREADS_OF_AUCS = {"Small": 0.015, _MIDDLE: 0.03, "Large": 0.05}
_SPREADS_OF_SHARES = {"Small": 0.03, _MIDDLE: 0.05, "Large": 0.08}

_READERS = Slot("readers")
_SUCCEED = Slot(SUCCEED)


def _spread_slot(document: Document) -> Slot:
    """A spread of AUCs is not one of sensitivities."""
    return Slot(SPREAD, "scores" if shape.has_scores(document) else "binary tests")


def with_spread_waiting(document: Document) -> Document:
    """Before an edit that may change what it is the spread of. `with_spread_back` follows it."""
    if get_value(document, SPREAD) is None:
        return document
    return with_fields_in_use(document, [_spread_slot(document)], [])


def with_spread_back(document: Document) -> Document:
    if not shape.has_readers(document) or shape.readers_must_succeed(document):
        return document
    return with_fields_in_use(document, [], [_spread_slot(document)])


def with_readers(document: Document, on: bool) -> Document:
    if on == shape.has_readers(document):
        return document
    scores = shape.has_scores(document)
    if not on:
        result = reconciled(document, with_fields_in_use(with_spread_waiting(document), [_READERS], []))
        return giving_way.fitted(result, scores=scores, readers=False)
    before = giving_way.fitted(document, scores=scores, readers=True)
    result = with_fields_in_use(before, [], [_READERS])
    if not shape.has_readers(result):
        result = with_values(result, {COUNT: "", CORRELATION: ""})
    return reconciled(before, with_spread_back(result))


def with_rule(document: Document, on: bool) -> Document:
    """That so many readers must each succeed. They are then taken to be alike, so the spread waits."""
    if on == shape.readers_must_succeed(document):
        return document
    if on:
        result = with_fields_in_use(with_spread_waiting(document), [], [_SUCCEED])
        result = with_values(result, {SUCCEED: get_value(result, SUCCEED) or ""})
    else:
        result = with_spread_back(with_fields_in_use(document, [_SUCCEED], []))
    return reconciled(document, sources.after_edit_of(document, result, "readers"))


def uses_consistency(document: Document) -> bool:
    """Or has one that is at fault, which must stay in view to be put right."""
    is_used = len(document["tests"]) > 1 and not shape.readers_must_succeed(document)
    consistency = number_at(document, CONSISTENCY)
    is_valid = get_value(document, CONSISTENCY) is None or (consistency is not None and 0 <= consistency <= 1)
    return is_used or not is_valid


def presets(document: Document, key: str) -> dict[str, float]:
    """Of the spread or of the correlation, by name."""
    if key == CORRELATION:
        return _CORRELATIONS
    return _SPREADS_OF_AUCS if shape.has_scores(document) else _SPREADS_OF_SHARES


def with_preset(document: Document, name: str, key: str) -> Document:
    return sources.after_edit(document, with_values(document, {key: presets(document, key)[name]}))


def tried_with_preset(document: Document, name: str, key: str) -> Document:
    """The draft whose answer a card shows."""
    blank = [each for each in (SPREAD, CORRELATION) if get_value(document, each) in (None, "")]
    middles = {each: presets(document, each)[_MIDDLE] for each in blank}
    return with_values(document, middles | {key: presets(document, key)[name]})


def preset_in(document: Document, key: str) -> str | None:
    typed = number_at(document, key)
    return next((name for name, value in presets(document, key).items() if value == typed), None)


def _whole_at(document: Document, key: str) -> int | None:
    try:
        return values.whole(1, limits.READERS)(get_value(document, key))
    except ValueError:
        return None


def count_in(document: Document) -> int | None:
    count = _whole_at(document, COUNT)
    return count if count is not None and count >= 2 else None


def summary(document: Document) -> str:
    """One line that says what is set, or asks."""
    if not shape.has_readers(document):
        return words.ASK_FOR_READERS
    count = count_in(document)
    if count is None:
        return words.READERS_UNFINISHED
    if not shape.readers_must_succeed(document):
        return words.READERS_BY_THEIR_MEAN.format(count=count)
    succeed = _whole_at(document, SUCCEED)
    if succeed is None:
        return words.RULE_UNFINISHED.format(count=count)
    return words.READERS_EACH_ALONE.format(count=count, succeed=succeed)
