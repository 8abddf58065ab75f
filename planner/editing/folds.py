"""The titles of the folds of rarer options, which say what is set in them."""

from planner.design.document import SECTIONS, Document, get_value
from planner.design.schema import Design
from planner.editing import shape
from planner.editing.projection import number_at, stated
from planner.sentences import planning_pages as words


def _default(key: str) -> object:
    section, _, name = key.rpartition(".")
    return SECTIONS.get(section, Design).model_fields[name].default


def _is_set(document: Document, key: str) -> bool:
    typed = get_value(document, key)
    if typed is None:
        return False
    default = _default(key)
    is_number = isinstance(default, int | float) and not isinstance(default, bool)
    return bool((number_at(document, key) if is_number else typed) != default)


def _summary(document: Document, names: dict[str, str], otherwise: str) -> str:
    in_use = stated(document)
    chosen = [name for key, name in names.items() if _is_set(in_use, key)]
    return words.OPTIONS_IN_USE.format(options=", ".join(chosen)) if chosen else otherwise


def of_design(document: Document) -> str:
    ask = words.ASK_FOR_THE_AUTHOR if shape.has_scores(document) else words.ASK_FOR_OPTIONS_OF_DESIGN
    return _summary(document, words.OPTIONS_OF_DESIGN, ask)


def of_method(document: Document) -> str:
    return _summary(document, words.OPTIONS_OF_METHOD, words.ASK_FOR_OPTIONS_OF_METHOD)
