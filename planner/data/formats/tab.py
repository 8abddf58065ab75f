"""One table of a file that may hold several, as its reader gives it."""

import math
import struct
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from planner.common.errors import Caution, InputError

PROTECTED = "The file is protected by a password. Open it, and save a copy without one."
# Enough to reach below any header.
_MOST_NOTED = 1000
_SINGLE = struct.Struct("f")


@dataclass
class Marks:
    """What a sheet says beside its values. Rows and columns are counted from 0."""

    # Top, left, bottom and right.
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    # The first and last of each run of rows.
    hidden: list[tuple[int, int]] = field(default_factory=list)
    # By column, the rows of formulas that have no stored value.
    uncalculated: dict[int, list[int]] = field(default_factory=dict)
    # The row, column and text of each error, such as #DIV/0!, which the reader gives as a blank.
    errors: list[tuple[int, int, str]] = field(default_factory=list)

    def note_formula(self, row: int, column: int) -> None:
        if len(rows := self.uncalculated.setdefault(column, [])) < _MOST_NOTED:
            rows.append(row)


@dataclass(frozen=True)
class Tab:
    # Every row from the first. A cell is text, a number, a boolean or a date.
    rows: Callable[[], Iterator[list[Any]]]
    visible: bool = True
    marks: Callable[[], Marks] = Marks
    # A statistics package keeps the names apart from the rows, and for each column a label for each code.
    header: tuple[str, ...] = ()
    labels: tuple[dict[str, str], ...] = ()
    # The code page that was assumed, if one was.
    assumed: str | None = None
    # Text that is separated by something else is free to use the comma as its decimal mark.
    decimal_commas: bool = False
    cautions: tuple[Caution, ...] = ()


class Catalog(NamedTuple):
    """The file in which SAS keeps a data set's value labels. It has no content if it could not be opened."""

    name: str
    content: bytes


def damaged(kind: str) -> InputError:
    return InputError(f"The file cannot be read: it is damaged, or not {kind}. Save it again as XLSX or CSV.")


@contextmanager
def reading(kind: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # The workbook reader is in Rust, and its panics are not Exceptions.
        raise (InputError(PROTECTED) if "assword" in str(error) else damaged(kind)) from error


def as_typed(number: float) -> float:
    """0.7 for 0.699999988079071, which is what single precision makes of it, in whatever format it is later saved."""
    if number.is_integer() or not math.isfinite(number):
        return number
    single = _in_single_precision(number)
    if math.isclose(single, number, rel_tol=1e-14):
        for digits in (6, 7):
            typed = float(f"{number:.{digits}g}")
            if _in_single_precision(typed) == single:
                return typed
    return number


def _in_single_precision(number: float) -> float:
    return float(_SINGLE.unpack(_SINGLE.pack(number))[0])


def cell_text(cell: object) -> str:
    return f"{as_typed(cell):.15g}" if isinstance(cell, float) else str(cell)


def coded(cells: Iterable[str]) -> tuple[list[str], list[int]]:
    """A column as its distinct cells, and each row's place among them."""
    places: dict[str, int] = {}
    codes = [places.setdefault(cell, len(places)) for cell in cells]
    return list(places), codes
