"""The rows of a CSV or TSV file."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from planner.common.errors import InputError

# The comma comes last, since in a file with either of the others it is a decimal mark.
_DELIMITERS = "\t;|,"
_QUOTED = re.compile(r'"[^"]*"')
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_BLOCK = 1 << 20


def _lines(text: str, start: int) -> Iterator[str]:
    """Split a block at a time, so that a large file is not held twice."""
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield from re.findall(r"[^\n]*\n|[^\n]+", text[start:end])
        start = end


def delimiter_of(text: str) -> str:
    declared = _DECLARED.match(text)
    if declared and declared[1] != '"':
        return declared[1]
    lines = [line for line in islice(_QUOTED.sub("x", text[:200_000]).split("\n"), 500) if line.strip()]
    for least in (2, 1):
        scores = {mark: sum(line.count(mark) >= least for line in lines) for mark in _DELIMITERS}
        if (best := max(scores.values())) > len(lines) / 10:
            return next(mark for mark in _DELIMITERS if scores[mark] >= 0.8 * best)
    # What R's write.table and SPSS's text export use.
    return " "


def delimited_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """Every row, blank ones too, so that a row's position is its number in a spreadsheet."""
    declared = _DECLARED.match(text)
    start = 0
    lines_skipped = 0
    if declared:
        start = declared.end()
        lines_skipped = 1
        yield []
    lines_read = 0
    reader = csv.reader(_lines(text, start), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        for row in reader:
            if reader.line_num > lines_read + 1:
                _check_quotes(row, delimiter, lines_skipped + lines_read + 1)
            lines_read = reader.line_num
            yield row
    except csv.Error as error:
        message = f"Line {lines_skipped + lines_read + 1} cannot be read ({error}). Is a quotation mark left open?"
        raise InputError(message) from None


def _check_quotes(row: list[str], delimiter: str, line: int) -> None:
    """A quotation mark left open swallows the rows after it, which would otherwise vanish without a word."""
    for cell in row:
        for part in cell.split("\n")[1:]:
            fields = part.split(delimiter)
            if (
                len(fields) >= max(3, len(row))
                and sum(len(field.strip()) <= 8 and " " not in field for field in fields) >= 3
            ):
                raise InputError(
                    f"Line {line} opens a quotation mark that takes in the rows below it. Close or remove that mark."
                )
