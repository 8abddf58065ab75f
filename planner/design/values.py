"""Single values as people type them, in a file or in a field of the app.

Each reader returns the clean value or raises ValueError with the value found and what would work.
"""

import contextlib
import math
import numbers
import re
import unicodedata
from collections.abc import Callable

from planner.common import limits
from planner.common.errors import suggestion
from planner.common.text import CONTROL_CHARACTERS, listed, number, quoted

_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([ ,.'_])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_OUT_OF = re.compile(r"(.+?)\s*(?:/|per|in|of|out of)\s*([1-9][0-9 ,.']*)", re.IGNORECASE)
_POINTS = re.compile(r"(?:percentage )?points?$", re.IGNORECASE)
# Typographic minus signs, the Lancet's raised decimal point, and Arabic and Swiss separators.
_PUNCTUATION = str.maketrans("−–·٫٬٪’", "--.. %'")


def _tidy(words: str) -> str:
    words = unicodedata.normalize("NFKC", words).translate(_PUNCTUATION)
    kept = (c for c in words if unicodedata.category(c) != "Cf")
    return "".join(str(unicodedata.decimal(c)) if c.isdecimal() else c for c in kept).strip()


def read_number(value: object, *, thousands: bool | None = None) -> float:
    """A finite number from 0.3, "0.3", ".3", "0,3", "30%" or "30 points", whatever the system's locale.

    "1,000" is a thousand where `thousands` is true, one where it is false, and refused where it is None.
    """
    result = math.nan
    if isinstance(value, dict | list | tuple):
        raise ValueError(f'This must be one number, such as 0.3 or "30%", and it is {quoted(value)}.')
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        with contextlib.suppress(OverflowError):
            result = float(value)
    elif isinstance(value, str):
        result = _read_typed(_tidy(value), thousands)
    if not abs(result) < 1e300:
        raise ValueError(f"{quoted(value)} is not a number.")
    return result


def _read_typed(words: str, thousands: bool | None) -> float:
    if not words:
        raise ValueError("A number is needed here.")
    words = _POINTS.sub("%", words.removeprefix("±").lstrip())
    in_percent = words.endswith("%") or words.startswith("%")
    words = (words[:-1] if words.endswith("%") else words.removeprefix("%")).strip()
    grouped = _GROUPED.fullmatch(words)
    if grouped and _DECIMAL.fullmatch(words):
        if thousands is None and not in_percent and "," in words:
            either = f"{words.replace(',', '')} or {words.replace(',', '.')}"
            raise ValueError(f"{quoted(words)} can be read in two ways. Write {either}.")
        if in_percent or not thousands:
            grouped = None
    if grouped:
        words = words.replace(grouped[1], "")
    if not _DECIMAL.fullmatch(words):
        return math.nan
    result = float(words.replace(",", "."))
    # Through text, so that "29%" is the same float as 0.29.
    return float(f"{result / 100:.15g}") if in_percent else result


def read_ratio(value: object, *, thousands: bool | None = False) -> float:
    """As `read_number`, and also "6 per 1,000", "6‰" and "1/16"."""
    parts = None
    if isinstance(value, str) and len(value) < 99:
        parts = _OUT_OF.fullmatch(_tidy(value).replace("‰", "/1000"))
    if not parts or "%" in parts[1]:
        return read_number(value, thousands=thousands)
    try:
        return float(f"{read_number(parts[1]) / read_number(parts[2], thousands=True):.15g}")
    except ValueError:
        raise ValueError(f'{quoted(value)} is not a number. Write a rate as "6 per 1000".') from None


def share(low: float = 0, high: float = 1, *, ends: str = "()", rate: bool = False) -> Callable[[object], float]:
    """A reader of proportions between `low` and `high`; `ends` says in brackets which are allowed.

    A `rate` is as often quoted per thousand as per cent.
    """
    low_allowed = ends.startswith("[")
    high_allowed = ends.endswith("]")
    lower = f"at least {number(low)}" if low_allowed else f"above {number(low)}"
    upper = f"at most {number(high)}" if high_allowed else f"below {number(high)}"

    def inside(x: float) -> bool:
        return low < x < high or (x == low and low_allowed) or (x == high and high_allowed)

    def read(value: object) -> float:
        x = read_ratio(value)
        if inside(x):
            if 0 < x < 1e-9 or 0 < 1 - x < 1e-9:
                raise ValueError(f"{quoted(value)} is too close to {round(x)}: keep 0.000000001 or more away.")
            return x
        if rate and 1 <= x < 1000 and str(value).replace(".", "").isdecimal():
            message = '{value} is out of range: it must be {lower} and {upper}; write "{x} per 1000" or "{x}%".'
        elif x > 1 and inside(x / 100) and "%" not in str(value):
            message = "{value} is out of range: it must be {lower} and {upper} (did you mean {meant}?)."
        else:
            message = "{value} is out of range: it must be {lower} and {upper}."
        raise ValueError(
            message.format(value=quoted(value), lower=lower, upper=upper, x=number(x), meant=as_decimal(x / 100))
        )

    return read


def as_decimal(value: float) -> str:
    """A proportion with at least two decimals, for "did you mean 0.30?"."""
    return f"{value:.2f}" if abs(round(value, 2) - value) < 1e-12 else number(value, 10)


def amount(low: float, high: float, *, money: bool = False, ratio: bool = False) -> Callable[[object], float]:
    """A reader of numbers from `low` to `high`."""

    def read(value: object) -> float:
        if money and isinstance(value, str) and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", value.strip()):
            either = f"{value.replace('.', '')} or {value}0"
            raise ValueError(f"{quoted(value)} can be read in two ways. Write {either}.")
        x = read_ratio(value, thousands=None) if ratio else read_number(value)
        if not low <= x <= high:
            raise ValueError(f"{quoted(value)} is out of range: use {number(low)} to {number(high)}.")
        return x

    return read


def whole(low: int, high: int) -> Callable[[object], int]:
    """A reader of whole numbers from `low` to `high`."""

    def read(value: object) -> int:
        x = read_number(value, thousands=True)
        if x != int(x) or not low <= x <= high:
            raise ValueError(f"{quoted(value)} is out of range: use a whole number from {low:,} to {high:,}.")
        return int(x)

    return read


def keyword(words: str) -> str:
    """A key or a choice, whatever its case and whichever of space, hyphen and underscore it uses."""
    return re.sub(r"[\s_\-–]+", "_", unicodedata.normalize("NFKC", words).strip().casefold())


def choice(*options: str) -> Callable[[object], str]:
    """A reader of one of `options`."""
    by_keyword = {keyword(option): option for option in options}

    def read(value: object) -> str:
        if isinstance(value, str) and keyword(value) in by_keyword:
            return by_keyword[keyword(value)]
        hint = suggestion(value.casefold()[:60], options) if isinstance(value, str) else ""
        raise ValueError(f"{quoted(value)} is not one of {listed(map(quoted, options), 'or')}.{hint}")

    return read


def flag(value: object) -> bool:
    """true or false."""
    return value if isinstance(value, bool) else choice("true", "false")(value) == "true"


def words(value: object) -> str:
    """A title or a name, kept as typed."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"This must be text in quotes, not {quoted(value)}.")
    result = (value if isinstance(value, str) else quoted(value)).replace("\r\n", "\n").replace("\r", "\n")
    if len(result) > limits.TEXT_LENGTH:
        raise ValueError(f"This has {len(result):,} characters; the most is {limits.TEXT_LENGTH}.")
    if control := CONTROL_CHARACTERS.search(result):
        raise ValueError(f"This holds the control character U+{ord(control[0]):04X}. Please remove it.")
    return result
