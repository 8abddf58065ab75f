"""Small files as text, and their counts."""

from planner.data.counts import count_sheet
from planner.data.sheet import parse_sheet


def lines(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def counted(text, **options):
    return count_sheet(parse_sheet(text.encode()), **options)


def said(counts, code):
    return " ".join(caution.message for caution in counts.cautions if caution.code == code)
