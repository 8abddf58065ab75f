"""The design that a draft states. A draft also holds what is set aside, and some values as the app asks for them."""

from planner.design import values
from planner.design.document import Document, get_value, parse_design
from planner.design.schema import Design
from planner.editing.aside import ASIDE


def stated(document: Document) -> Document:
    """As a design file holds it."""
    return {key: value for key, value in document.items() if key != ASIDE}


def design_of(document: Document) -> Design:
    return parse_design(stated(document))


def number_at(document: Document, key: str) -> float | None:
    try:
        return values.read_ratio(get_value(document, key))
    except ValueError:
        return None
