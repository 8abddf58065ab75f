"""The unit in which a share is shown: a percentage, unless the user has typed it otherwise."""

import re

from planner.common.text import number, percent, proportion, rounded_inwards
from planner.design import values
from planner.design.document import Document, get_value
from planner.design.endpoints import AUC, LIKELIHOOD_RATIOS, RATES
from planner.design.schema import DISCORDANT_RATE
from planner.editing import shape
from planner.editing.projection import FACT_KEYS, dependence_scale
from planner.editing.question import margin_is_ratio
from planner.sentences import planning_pages

PERCENT, DECIMAL, PER_THOUSAND = "percent", "decimal", "per thousand"

_ALWAYS_SHARES = re.compile(
    r"study\.(prevalence|loss|min_verification|verification(\.\d+)+)|uncertainty\.prevalence\.\d"
    r"|goal\.(power|chance)|hypothesis\.alpha|interim\.at"
)
_DEPENDENCE = re.compile(r"dependence\.\w*diseased(\.\d)*|uncertainty\.dependence\.\d")
_SCALES_OF_SHARES = ("fraction_of_max", "discordance", DISCORDANT_RATE)
_BY_ENDPOINT = re.compile(r"(hypothesis\.(?:margin|target|minimum_observed)|goal\.half_width)(?:\.(\w+))?")
_PLAIN_NUMBER = re.compile(r"\s*±?\s*(\d*[.,]?\d+)\s*")
_IN_THOUSANDS = re.compile(r"‰|per\s*1[ ,.]?000\s*$")
# In a refusal: a proportion, or the 1 at which a range of proportions ends.
_PROPORTION = re.compile(r'(?<![\d".-])0\.\d+(?![\d%"])|(?:(?<=and )|(?<=below )|(?<=most ))1(?![\d%]|[.,]\d)')
_HAS_OTHER_NUMBERS = re.compile(r"LR|ratio|correlation| per |point")


def is_share(document: Document, key: str) -> bool:
    """Whether the value at a key can be read as a percentage."""
    if _ALWAYS_SHARES.fullmatch(key):
        return True
    if key == "readers.spread":
        return not shape.has_scores(document)
    if _DEPENDENCE.fullmatch(key):
        return dependence_scale(document) in _SCALES_OF_SHARES
    if key.startswith("tests."):
        measure = key.rpartition(".")[2]
        return measure in FACT_KEYS and measure not in LIKELIHOOD_RATIOS
    found = _BY_ENDPOINT.fullmatch(key)
    if found is None:
        return False
    quantity, endpoint = found.groups()
    is_ratio = shape.layout_in(document) != shape.ONE and margin_is_ratio(document)
    if is_ratio and quantity in ("hypothesis.margin", "goal.half_width"):
        # A margin is then a share of the comparator's value, and a half-width is on the log scale.
        return quantity == "hypothesis.margin"
    endpoints = [endpoint] if endpoint else document["hypothesis"]["endpoints"]
    return set(endpoints).isdisjoint((*LIKELIHOOD_RATIOS, AUC))


def plain_number(typed: object) -> float | None:
    """What was typed, if it is a number with no unit."""
    found = _PLAIN_NUMBER.fullmatch(typed) if isinstance(typed, str) else None
    return values.read_number(found[1], thousands=False) if found else None


def unit_of(typed: object) -> str:
    """A plain number above 1 can only have been meant as a percentage."""
    plain = plain_number(typed)
    if plain is not None and plain <= 1:
        return DECIMAL
    return PER_THOUSAND if isinstance(typed, str) and _IN_THOUSANDS.search(typed) else PERCENT


def unit_of_measure(test: Document, measure: str) -> str:
    """For one that is derived: that of the test's first typed share. Only rates are given per thousand."""
    shares = [typed for key, typed in test.items() if key in FACT_KEYS and key not in LIKELIHOOD_RATIOS]
    unit = unit_of(next((typed for typed in shares if str(typed).strip()), None))
    return PERCENT if unit == PER_THOUSAND and measure not in RATES else unit


def in_full(value: float, unit: str = PERCENT) -> str:
    """As it could be typed, with every digit."""
    if unit == PERCENT:
        return f"{100 * value:.13g}%"
    return f"{1000 * value:.13g} per 1000" if unit == PER_THOUSAND else f"{value:.15g}"


def rounded(value: float, unit: str) -> str:
    """To three digits, or as many as show how far it is from 1."""
    if unit == PERCENT:
        return percent(value, 3)
    return f"{number(1000 * value, 3)} per 1000" if unit == PER_THOUSAND else proportion(value, 3)


def span(low: float, high: float, unit: str) -> str:
    """Rounded inwards, so that both ends work."""
    start, end = rounded_inwards(low, high)
    return f"{in_full(start, unit)} to {in_full(end, unit)}"


def refusal_as_typed(document: Document, key: str, message: str) -> str:
    """The engine speaks in proportions, which beside a percentage are given as percentages too."""
    typed = get_value(document, key)
    if not is_share(document, key) or unit_of(typed) != PERCENT:
        return message
    # "15 must be below 100%" would seem to be satisfied.
    if "(did you mean" in message and (plain := plain_number(typed)):
        return planning_pages.NO_PERCENT_SIGN.format(typed=f"{plain:.13g}")
    # A margin's refusals are the app's own, and have their units already.
    if key.startswith("hypothesis.margin") or _HAS_OTHER_NUMBERS.search(message):
        return message
    return _PROPORTION.sub(lambda found: in_full(float(found[0])), message)


def meant_as_percentage(document: Document, key: str, typed: str) -> str | None:
    """What a refused number may have stood for. One below 1 is taken so only where less than 1% is usual."""
    plain = plain_number(typed)
    if plain is None or not 0 < plain <= 100 or not is_share(document, key):
        return None
    may_be_small = key.startswith(("hypothesis.margin", "goal.half_width", "study.prevalence", "uncertainty.prev"))
    is_rate = key.rpartition(".")[2] in RATES
    if key.startswith("dependence."):
        is_rate = dependence_scale(document) == DISCORDANT_RATE
    return f"{plain:.13g}%" if plain >= 1 or may_be_small or is_rate else None
