"""Numbers and lists as people write them, the same in every message and report."""

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal

# What a terminal would obey or an XML document cannot hold. Tabs and line feeds are text.
CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NUMBER_WORDS = {1: "one", 2: "two", 3: "three", 4: "four", 5: "five", 6: "six", 7: "seven", 8: "eight"}


def number(value: float, digits: int = 4, *, zeros: bool = False) -> str:
    """`value` to so many significant digits, with no exponent. Trailing `zeros` are for a column that must line up."""
    if not 1e-12 < abs(value) < 1e15:
        return f"{value + 0.0:.{digits}g}"
    if abs(value) >= 10**digits:
        return f"{value:,.0f}"
    rounded = f"{value:#.{digits}g}" if zeros else f"{value:.{digits}g}"
    return format(Decimal(rounded), "f")


def significant(value: float) -> float:
    """A derived value rounded for a design file: six digits, and more where it is close to 1."""
    if abs(1 - value) > 0.01:
        return float(f"{value:.6g}")
    distance = float(f"{value - 1:.4g}")
    return float(f"{1 + distance:.15g}")


def proportion(value: float, digits: int = 4) -> str:
    """Like `number`, with more digits where fewer would hide how far 0.99945 is from 1."""
    nines = math.floor(-math.log10(1 - value)) if 0.99 < value < 1 else 0
    return number(value, max(digits, nines + 2))


def percent(value: float, digits: int = 4) -> str:
    """An assumed proportion, as short as it was typed: 0.3 is 30%."""
    return f"{number(100 * float(proportion(value, digits)), 15)}%"


def rate(value: float | None, decimals: int = 1) -> str:
    """A computed proportion with fixed decimals, never rounded to certainty."""
    if value is None:
        return "–"
    step = 10.0**-decimals
    if 100 - step / 2 <= 100 * value < 100:
        return f">{100 - step:.{decimals}f}%"
    if 0 < 100 * value < step / 2:
        return f"<{step:.{decimals}f}%"
    return f"{100 * value:.{decimals}f}%"


def error_rate(value: float | None, alpha: float) -> str:
    """A type I error, with enough decimals to be read against alpha."""
    return rate(value, _decimals_against(alpha))


def error_with_se(value: float | None, error: float | None, alpha: float) -> str:
    return rate_with_error(value, error, _decimals_against(alpha))


def _decimals_against(alpha: float) -> int:
    return max(1, -math.floor(math.log10(alpha)) - 1)


def rate_with_error(value: float | None, error: float | None, decimals: int = 1) -> str:
    """A simulated proportion and its Monte Carlo standard error, if it has one."""
    if value is None or not error:
        return rate(value, decimals)
    return f"{rate(value, decimals)} ± {100 * error:.{decimals + 1}f}"


def money(value: float) -> str:
    """A cost, in whatever currency the user thought in."""
    return f"{value:,.0f}" if value >= 100 else number(value, 3)


def rounded_inwards(low: float, high: float) -> tuple[float, float]:
    """A closed range's ends to three digits, or as many as keep nine tenths of it. Both lie inside the range."""

    def rounded(value: float, digits: int, step: Callable[[float], int]) -> float:
        if abs(value) < 1e-14:
            return 0.0
        unit = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
        return step(round(value / unit, 7)) * unit

    for digits in range(3, 12):
        start = rounded(low, digits, math.ceil)
        end = rounded(high, digits, math.floor)
        if end - start >= 0.9 * (high - low):
            break
    return start, end


def span(low: float, high: float) -> str:
    """A closed range, rounded inwards so that both printed ends work."""
    start, end = rounded_inwards(low, high)
    return f"{_in_full(start)} to {_in_full(end)}"


def _in_full(value: float) -> str:
    """Without the noise of binary fractions, and with commas in a whole number of thousands."""
    return number(value, 3) if value == round(value) and abs(value) >= 1000 else number(value, 12)


def listed(items: Iterable[str], word: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    *first, last = list(items) or [""]
    return f"{', '.join(first)} {word} {last}" if first else last


def some_of(items: Iterable[str], word: str = "and", *, most: int = 12, total: int = 0) -> str:
    """As `listed`, but a long list is cut, and says how many more there are."""
    each = list(items)
    more = max(total, len(each)) - min(most, len(each))
    return f"{', '.join(each[:most])} and {more:,} more" if more else listed(each, word)


def in_words(count: int) -> str:
    return _NUMBER_WORDS.get(count, str(count))


def sentences(*parts: str) -> str:
    """Those that are not empty, as one text."""
    return " ".join(filter(None, parts))


def paragraphs_of(text: str) -> list[str]:
    return text.split("\n\n")


def counted(amount: float, noun: str) -> str:
    """'1 case', '1,200 cases'."""
    return f"{amount:,.0f} {noun}{'' if round(amount) == 1 else 's'}"


def capital(words: str) -> str:
    """The first letter raised and the rest left alone, unlike `str.capitalize`."""
    return words[:1].upper() + words[1:]


def printable(words: str) -> str:
    """`words` with each control character replaced by a visible mark."""
    return CONTROL_CHARACTERS.sub("\ufffd", words)


def quoted(value: object) -> str:
    """A user's value, short and safe enough to stand in a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict | list | tuple):
        return "a table" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**30:
        return "a number of over 30 digits"
    words = printable(str(value))
    words = words if len(words) <= 60 else f"{words[:57]}..."
    return f'"{words}"' if isinstance(value, str) else words
