"""Edits to where the values come from. A pilot is cited only for those values that are still its own.

The source itself says which these are, so that it holds in a saved design too.
"""

import re
from typing import Any, NamedTuple

from planner.common.text import listed
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.facts import label_of
from planner.design.needs import GROUPS
from planner.editing import shape
from planner.editing.nouns import nouns_in
from planner.editing.projection import COUNTS, FACT_KEYS, SCORE_KEYS, dependence_scale, facts_in, from_counts, number_at
from planner.editing.unused_values import Slot, unused_value, with_unused
from planner.sentences import pilot
from planner.sentences import tests_page as say

# The starts of the keys whose values a pilot can give.
ASSUMPTIONS = ("study.prevalence", "tests.", "dependence.", "readers.")
_OF_READERS = ("spread", "correlation", "consistency")
_EVIDENCE = "uncertainty.evidence"
_COUNT = re.compile(r"\d+(?:,\d{3})*")
_PILOT = re.compile(pilot.SOURCE.format(subjects=r"\d"))
# The source, the values for which it is cited, and whatever the user has added.
_LIMITED = re.compile(
    re.escape(say.SOURCE_OF_SOME).replace(r"\{source\}", "(.*?)").replace(r"\{values\}", "(.*?)") + "(.*)"
)
_NAMES = {key: f"the {label_of(key)}" for key in FACT_KEYS if key != "positive_rate"} | say.NAMES_OF_VALUES

# The sources that the user has typed from nothing, which are left alone whatever they say.
_TYPED = Slot("typed sources")
# The pilot's size, with the parts that have stopped citing it in full.
_FORMER_EVIDENCE = Slot(_EVIDENCE, "the pilot's values")


class _Citation(NamedTuple):
    source: str
    # The values for which it is cited, by key.
    values: dict[str, Any]
    addition: str = ""


def _parts(document: Document) -> list[str]:
    """Those that have a source for their assumed values."""
    return ["study", *(f"tests.{place}" for place in range(1, len(document["tests"]) + 1)), "dependence", "readers"]


def _source(document: Document, part: str) -> str:
    return str(get_value(document, f"{part}.source") or "")


def _as_number(typed: Any) -> Any:
    """A matrix whose pairs all agree is that one number. What is no number stays as typed."""
    if isinstance(typed, list):
        pairs = [_as_number(each) for place, row in enumerate(typed) for each in row[place + 1 :]]
        return pairs[0] if len(set(pairs)) == 1 else pairs
    try:
        return values.read_ratio(typed)
    except ValueError:
        return typed


def _values(document: Document, part: str) -> dict[str, Any]:
    table = get_value(document, part) or {}
    if part == "study":
        typed = {"prevalence": table.get("prevalence")}
    elif part == "dependence":
        typed = {group: table.get(group) for group in GROUPS}
    elif part == "readers":
        typed = {key: table.get(key) for key in _OF_READERS}
    elif shape.has_scores(document):
        typed = {key: table.get(key) for key in SCORE_KEYS}
    else:
        typed = facts_in(from_counts(table) if COUNTS in table else table)
    return {key: _as_number(value) for key, value in typed.items() if value is not None and str(value).strip()}


def _slot(document: Document, part: str) -> Slot:
    """A test is known by its name, since it may move. The dependence has other numbers on another scale."""
    if part.startswith("tests."):
        cited = "cited score" if shape.has_scores(document) else "cited test"
        return Slot(cited, str(get_value(document, f"{part}.name") or part))
    if part == "dependence":
        return Slot("cited dependence", "scores" if shape.has_scores(document) else dependence_scale(document))
    return Slot(f"cited {part}")


def _is_of_a_pilot(document: Document, source: str) -> bool:
    if source in unused_value(document, _TYPED, []):
        return False
    return bool(_PILOT.match(source)) or source == pilot.WORKING_PREVALENCE_SOURCE


def _citation(document: Document, part: str) -> _Citation | None:
    """As the part's source reads now."""
    source = _source(document, part)
    if not _is_of_a_pilot(document, source):
        return None
    stated = _values(document, part)
    if limited := _LIMITED.fullmatch(source):
        names = re.split(r",? and |, ", limited[2])
        return _Citation(limited[1], {key: value for key, value in stated.items() if _NAMES[key] in names}, limited[3])
    return _Citation(source, stated)


def _is_all_the_apps(document: Document, source: str) -> bool:
    """Whether it has no word of the user's."""
    nouns = nouns_in(document)
    in_clusters = nouns.fill("# {units} in # {subjects}")
    with_readers = pilot.SUBJECTS_AND_READERS.format(subjects="# subjects", readers="#")
    plain = [pilot.SOURCE.format(subjects=size) for size in ("# subjects", in_clusters, with_readers)]
    adjusted = [pilot.ADJUSTED_SOURCE.format(source=each) for each in plain]
    return _COUNT.sub("#", source) in (*plain, *adjusted, pilot.WORKING_PREVALENCE_SOURCE)


def _as_cited(document: Document, first: _Citation, cited: list[str], stated: list[str]) -> str:
    if cited and cited == stated and not first.addition:
        return first.source
    if not cited and _is_all_the_apps(document, first.source + first.addition):
        return ""
    names = listed(_NAMES[key] for key in cited) if cited else say.EARLIER_VALUES
    return say.SOURCE_OF_SOME.format(source=first.source, values=names) + first.addition


def _with_part_cited(before: Document, after: Document, part: str) -> Document:
    """The pilot's own values wait in a slot, so that typing one of them again cites the pilot again."""
    citation = _citation(before, part)
    slot = _slot(before, part)
    first = unused_value(before, slot)
    if first is None or first["written"] != _source(before, part):
        if citation is None:
            return after
        first = {"citation": citation._asdict()}
    still_cited = citation.values if citation else {}
    stated = _values(after, part)
    cited = [
        key for key, value in stated.items() if value in (first["citation"]["values"].get(key), still_cited.get(key))
    ]
    source = _as_cited(after, _Citation(**first["citation"]), cited, list(stated))
    result = with_unused(with_values(after, {f"{part}.source": source or None}), {slot: first | {"written": source}})
    original = first["citation"]["source"]
    return _with_evidence(result, slot, original, in_full=source == original)


def _with_evidence(document: Document, part: Slot, source: str, *, in_full: bool) -> Document:
    """The pilot's size says how sure the values are only while they are all the pilot's."""
    former = unused_value(document, _FORMER_EVIDENCE)
    if former is None:
        size = number_at(document, _EVIDENCE)
        sizes_cited = [values.read_number(count, thousands=True) for count in _COUNT.findall(source)]
        if in_full or size not in sizes_cited:
            return document
        former = {"size": get_value(document, _EVIDENCE), "parts": []}
        document = with_values(document, {_EVIDENCE: None})
    changed = [name for name in former["parts"] if name != part.name]
    if not in_full:
        changed.append(part.name)
    if changed:
        return with_unused(document, {_FORMER_EVIDENCE: former | {"parts": changed}})
    if get_value(document, _EVIDENCE) is None:
        document = with_values(document, {_EVIDENCE: former["size"]})
    return with_unused(document, {_FORMER_EVIDENCE: None})


def after_edit(before: Document, after: Document) -> Document:
    """`after`, in which the user has changed values of `before`, with no changed value credited to a pilot."""
    for part in _parts(before):
        after = after_edit_of(before, after, part)
    return after


def after_edit_of(before: Document, after: Document, part: str) -> Document:
    return after if _values(before, part) == _values(after, part) else _with_part_cited(before, after, part)


def is_cited_for_some(document: Document, part: str) -> bool:
    return bool(_LIMITED.fullmatch(_source(document, part)))


def with_source(document: Document, part: str, typed: str) -> Document:
    """Adding to the pilot's source leaves it the pilot's."""
    former = _source(document, part)
    if typed == former:
        return document
    result = with_values(document, {f"{part}.source": typed if typed.strip() else None})
    if _is_of_a_pilot(document, former):
        return result
    in_use = {_source(result, each) for each in _parts(result)}
    own = [source for source in unused_value(document, _TYPED, []) if source != former or source in in_use]
    if _PILOT.match(typed):
        own.append(typed)
    return with_unused(result, {_TYPED: own or None})


def summary(document: Document, parts: list[str]) -> str:
    """One line that says which sources are given, or asks."""
    given = dict.fromkeys(" ".join(_source(document, part).split()) for part in parts)
    given.pop("", None)
    if not given:
        return say.ASK_FOR_SOURCES
    if len(given) == 1 and len(source := next(iter(given))) <= say.LONGEST_SOURCE_SHOWN:
        return say.ONE_SOURCE.format(source=source)
    return say.SOURCES_GIVEN
