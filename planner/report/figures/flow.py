"""The flow of participants as plain data: boxes in rows, and arrows between them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Box:
    # The first line, in bold, and the rest.
    title: str
    lines: tuple[str, ...]
    row: int
    # Its edges, as shares of the whole width.
    left: float
    right: float
    # The place among the boxes of the one whose arrow leads here.
    parent: int | None = None

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


@dataclass(frozen=True)
class Flow:
    boxes: tuple[Box, ...]
    caption: str
    title: str = "Flow of participants"

    @property
    def rows(self) -> list[list[Box]]:
        return [[box for box in self.boxes if box.row == row] for row in range(self.boxes[-1].row + 1)]

    @property
    def text(self) -> str:
        """For a screen reader."""
        return " ".join(f"{', '.join((box.title, *box.lines))}." for box in self.boxes)
