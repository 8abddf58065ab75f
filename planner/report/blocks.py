"""The pieces of which a report is made. The terminal, the app, the PDF and the Word file each lay them out."""

from dataclasses import dataclass

from planner.common.text import paragraphs_of
from planner.report.equations import Math
from planner.report.figures.chart import Chart
from planner.report.figures.flow import Flow


@dataclass(frozen=True)
class Heading:
    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    # "body", "lead" to stay on the page of what follows, "note" for small print, "intro" for both, "conclusion",
    # "warning", "code" or "reference".
    style: str = "body"

    @property
    def paragraphs(self) -> list[str]:
        """A blank line parts them, in any text but code."""
        return [self.text] if self.style == "code" else paragraphs_of(self.text)


@dataclass(frozen=True)
class Headline:
    """The answer, large, and a line that qualifies it. A `verdict` stands between them, and says what it means."""

    value: str
    unit: str
    detail: str
    verdict: str = ""


@dataclass(frozen=True)
class Grid:
    """A table of text. With no header, it is a list of labels and values."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""
    # The columns after these hold numbers, and are set to the right.
    text_columns: int = 1
    # The row that stands for the plan itself.
    marked: int | None = None
    # The columns that say what a row is of. They are repeated where a narrow page must split the table.
    key_columns: int = 1
    # The columns after the first are equally wide, and wrap, as for designs side by side.
    even: bool = False


@dataclass(frozen=True)
class Equation:
    """Never holds a user's text."""

    math: Math


Block = Heading | Text | Headline | Grid | Equation | Chart | Flow
