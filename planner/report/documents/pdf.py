"""The report as a PDF, set by Typst. All text reaches the template as JSON data, never as markup."""

import dataclasses
import json
from functools import lru_cache
from importlib.resources import files
from typing import Any

import typst

from planner.design.attachment import ATTACHMENT
from planner.report import equations
from planner.report.blocks import Block, Equation, Heading, Text
from planner.report.documents.content import Report, in_turn
from planner.report.drawing import fonts, rendering
from planner.report.figures.chart import Chart
from planner.report.figures.flow import Flow
from planner.solver.simulation.runner import Progress

_PLOT_ALONE = b"""
#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg")
"""


def _data(block: Block) -> dict[str, Any]:
    if isinstance(block, Equation):
        return {"kind": "Equation", "typst": equations.typst(block.math), "plain": equations.plain(block.math)}
    if isinstance(block, Chart | Flow):
        svg = rendering.render(block, "svg", live_text=True).decode()
        return {"kind": "Chart", "title": block.title, "caption": block.caption, "svg": svg}
    if isinstance(block, Text):
        return {"kind": "Text", "style": block.style, "text": block.text, "paragraphs": block.paragraphs}
    return {"kind": type(block).__name__} | dataclasses.asdict(block)


def _front(report: Report) -> int:
    """How many of its blocks make the page that stands alone."""
    if report.one_page:
        return len(report.blocks)
    return next((i for i, b in enumerate(report.blocks) if isinstance(b, Heading) and b.new_page), 0)


@lru_cache(maxsize=4)
def _font_book(families: tuple[str, ...]) -> typst.Fonts:
    """Searching the machine's fonts takes longer than setting a report, so it is done again only for other families."""
    return typst.Fonts(font_paths=[str(fonts.bundled_folder())])


def plot(chart: Chart) -> bytes:
    """Matplotlib's own PDFs have Type 3 fonts, which journals refuse, or else mislabel an OpenType font as TrueType."""
    svg = rendering.render(chart, "svg", live_text=True).decode()
    font_book = _font_book(fonts.fonts_for(repr(chart)).families)
    content = typst.compile(_PLOT_ALONE, format="pdf", font_paths=font_book, sys_inputs={"svg": svg})
    assert isinstance(content, bytes)
    return content


class Typeset:
    """A report ready to be turned into a PDF, or into pictures of its pages."""

    def __init__(self, report: Report, paper: str, progress: Progress | None = None) -> None:
        families = fonts.fonts_for(report.users_text).families
        data = {
            "title": report.title,
            "kind": report.kind,
            "footer": report.footer,
            "paper": "us-letter" if paper == "letter" else "a4",
            "landscape": report.landscape,
            "attachment": ATTACHMENT,
            "design": report.design_file,
            "fonts": families,
            "byline": report.byline,
            "author": report.author,
            "blocks": [_data(block) for block in in_turn(report.blocks, progress)],
            "front": _front(report),
        }
        self._source = files("planner.report.documents").joinpath("template.typ").read_bytes()
        self._options: dict[str, Any] = {
            "font_paths": _font_book(families),
            "sys_inputs": {"report": json.dumps(data)},
        }

    def pdf(self) -> bytes:
        content = typst.compile(self._source, format="pdf", **self._options)
        assert isinstance(content, bytes)
        return content

    def pages(self, ppi: float) -> list[bytes]:
        """One PNG for each page."""
        pages: Any = typst.compile(self._source, format="png", ppi=ppi, **self._options)
        return pages if isinstance(pages, list) else [pages]
