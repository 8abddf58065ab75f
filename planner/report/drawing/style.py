"""What every drawing shares: its width, its colours, and labels that stay text."""

import textwrap
from dataclasses import dataclass

from matplotlib.figure import Figure
from matplotlib.text import Text

from planner.report.drawing.fonts import drawable, fonts_for

WIDTH = 6.5


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    soft: str
    rule: str
    # Okabe and Ito's colours, which stay distinct with every common kind of colour blindness.
    tones: tuple[str, ...]


LIGHT = Theme(
    "#ffffff", "#1b2733", "#566574", "#e1e6ec",
    ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c8c"),
)  # fmt: skip
DARK = Theme(
    "#222a33", "#e8edf2", "#a5b2bf", "#38434f",
    ("#56b4e9", "#e69f00", "#2fc79c", "#cc79a7", "#f0e442", "#f07c34", "#ffffff", "#9d9d9d"),
)  # fmt: skip


def wrap(label: str, width: int, lines: int = 3) -> str:
    """A long label on a few lines, keeping its own line breaks."""
    wrapped = [part for line in label.split("\n") for part in textwrap.wrap(line, width) or [""]]
    return "\n".join(wrapped[:lines]) + ("…" if len(wrapped) > lines else "")


def keep_as_text(figure: Figure) -> None:
    """No label is parsed as maths, and each character gets a font that has it."""
    texts = figure.findobj(Text)
    families = list(fonts_for("".join(text.get_text() for text in texts)).families)
    for text in texts:
        text.set(parse_math=False, usetex=False, fontfamily=families, text=drawable(text.get_text()))
