"""A formula as Office Math, which Word sets and lets its user edit."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from planner.report.equations import Brackets, Fraction, Math, Script, Words


def _element(tag: str, *children: Any) -> Any:
    element = OxmlElement(f"m:{tag}")
    element.extend(children)
    return element


def _run(text: str, *, upright: bool) -> Any:
    content = _element("t")
    content.text = text
    content.set(qn("xml:space"), "preserve")
    font = OxmlElement("w:rPr")
    font.append(OxmlElement("w:rFonts", {qn("w:ascii"): "Cambria Math", qn("w:hAnsi"): "Cambria Math"}))
    if upright:
        return _element("r", _element("rPr", _element("nor")), font, content)
    return _element("r", font, content)


def _parts(math: Math) -> list[Any]:
    def holding(tag: str, part: Math) -> Any:
        return _element(tag, *_parts(part))

    if isinstance(math, tuple):
        return [element for part in math for element in _parts(part)]
    if isinstance(math, Fraction):
        return [_element("f", holding("num", math.above), holding("den", math.below))]
    if isinstance(math, Script):
        scripts = {tag: part for tag, part in (("sub", math.below), ("sup", math.above)) if part}
        kind = "s" + "".join(map(str.title, scripts))
        return [_element(kind, holding("e", math.base), *(holding(tag, part) for tag, part in scripts.items()))]
    if isinstance(math, Brackets):
        return [_element("d", holding("e", math.inside))]
    if isinstance(math, Words):
        return [_run(math.text, upright=True)]
    # A summation sign with no limits is only a symbol.
    return [_run(symbol, upright=symbol in "∑⊤/") for symbol in math.split()]


def displayed(math: Math) -> Any:
    """To be put in a paragraph of its own."""
    return _element("oMathPara", _element("oMath", *_parts(math)))
