"""A pilot's values, rounded as a protocol would state them."""

import contextlib
import math
from itertools import combinations

import numpy as np

from planner.common.errors import DesignError
from planner.design.document import to_document, vary
from planner.design.endpoints import RATES
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE, Design
from planner.solver.formula.allocation import set_up

_DIGITS_TRIED = (2, 3, 4, 5)
_SAME_VALUE = 1e-6


def with_fewest_digits(exact: Design, source: str) -> Design:
    """The design with the fewest digits that leave it possible; as it is, if five are too few."""
    for digits in _DIGITS_TRIED:
        changes = _test_values(exact, digits) | _prevalence(exact, digits, source) | _dependence(exact, digits)
        with contextlib.suppress(DesignError):
            return set_up(vary(exact, changes)).design
    return exact


def _decimals(value: float, digits: int) -> int:
    """As many as show so many significant digits of the value."""
    return digits - 1 - math.floor(math.log10(value))


def _test_values(exact: Design, digits: int) -> dict[str, object]:
    """Each test's errors, and the gaps between the tests, stay in sight."""
    changes: dict[str, object] = {}
    for key in exact.tests[0].given:
        values = [getattr(test, key) for test in exact.tests]
        gaps = [abs(a - b) for a, b in combinations(values, 2) if abs(a - b) > _SAME_VALUE]
        if key not in exact.hypothesis.endpoints and key not in RATES:
            # The size hardly depends on this gap, so it may have one digit fewer.
            gaps = [10 * gap for gap in gaps]
        error_rates = [1 - value for value in values]
        smallest = min(*gaps, *error_rates, 1)
        decimals = max(_decimals(min(values), digits + 1), _decimals(smallest, digits))
        for i, value in enumerate(values, 1):
            changes[f"tests.{i}.{key}"] = round(value, decimals)
    return changes


def _prevalence(exact: Design, digits: int, source: str) -> dict[str, object]:
    """A case-control study's prevalence was given by the user, and stays as it is."""
    prevalence = exact.study.prevalence
    if prevalence is None or exact.study.design == "case-control":
        return {}
    decimals = _decimals(min(prevalence, 1 - prevalence), digits)
    return {"study.prevalence": round(prevalence, decimals), "study.source": exact.study.source or source}


def _dependence(exact: Design, digits: int) -> dict[str, object]:
    if not exact.has_dependence:
        return {}
    stated = to_document(exact)["dependence"]
    groups = [group for group in GROUPS if getattr(exact.dependence, group) is not None]
    if exact.dependence.scale == DISCORDANT_RATE:
        return {f"dependence.{group}": _rounded_rates(stated[group], digits + 1) for group in groups}
    return {f"dependence.{group}": np.round(stated[group], digits).tolist() for group in groups}


def _rounded_rates(rates: float | list[list[float]], digits: int) -> object:
    smallest = np.min(rates, where=np.greater(rates, 0), initial=1.0)
    return np.round(rates, _decimals(float(smallest), digits)).tolist()
