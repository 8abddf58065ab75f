"""A pilot's design with the new test set from the comparator: better by the gain worth finding, or its equal."""

import math
from itertools import combinations

from planner.analysis.pilot_aim import Aim, shown
from planner.common.errors import Caution, DesignError, refuse
from planner.common.text import listed, sentences
from planner.design.document import Document, vary
from planner.design.endpoints import ENDPOINTS
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE, Design
from planner.model import dependence
from planner.model.accuracy import Unattainable
from planner.model.group import Group, as_stated
from planner.model.population import Population
from planner.sentences import pilot as says
from planner.solver.formula.allocation import set_up

# The pilot's dependence is kept while it is within this share of the most that the new values allow. At the very
# limit one test would never be wrong where the other is right, which gives the smallest study of all.
_NEAR_THE_LIMIT = 0.9
# Values that each pair can have may be more than three tests can have together.
_SHRINKAGES = (1.0, 0.9, 0.75, 0.5, 0.25, 0.0)


def with_gain(design: Design, aim: Aim) -> tuple[Design, list[Caution]]:
    pilot = set_up(design).population
    stated = _new_values(design, pilot, aim.gain)
    source = says.GAIN_SOURCE if any(aim.gain.values()) else says.EQUAL_SOURCE
    # The difference no longer comes from the pilot, so the pilot's size says nothing of how sure it is.
    changes: Document = {"uncertainty.evidence": None}
    new_tests = aim.new_tests(design.names)
    for name in new_tests:
        place = design.names.index(name) + 1
        changes |= {f"tests.{place}.{key}": value for key, value in stated.items()}
        changes[f"tests.{place}.source"] = source
    cautions = [Caution("pilot_effect", _what_is_assumed(design, pilot, aim.gain, new_tests))]
    try:
        if not design.has_dependence:
            return set_up(vary(design, changes)).design, cautions
        changed, moved = _with_attainable_dependence(design, pilot, changes)
    except DesignError as error:
        raise _too_large(design, aim.gain) if any(aim.gain.values()) else error from None
    if moved:
        cautions.append(Caution("dependence_adjusted", says.DEPENDENCE_ADJUSTED))
    return changed, cautions


def _new_values(design: Design, pilot: Population, gain: dict[str, float]) -> dict[str, float]:
    """In the measures that state the comparator. The other of an endpoint's pair stays as the comparator's."""
    comparator = pilot.tests[-1]
    stated = {key: getattr(design.tests[-1], key) for key in design.tests[-1].given}
    if not any(gain.values()):
        return stated
    targets = {}
    for endpoint in design.hypothesis.endpoints:
        term = design.terms[endpoint]
        if endpoint not in comparator.known:
            raise refuse(
                f"gain.{endpoint}",
                f"The pilot cannot tell the {term.label}, so no gain can be added to it. Choose another measure.",
            )
        value = comparator.value(endpoint, pilot.prevalence)
        targets[endpoint] = round(value + term.better * gain.get(endpoint, 0.0), 10)
        if targets[endpoint] <= 0 or (term.is_proportion and targets[endpoint] >= 1):
            (present,) = shown(endpoint, value)
            raise refuse(
                f"gain.{endpoint}",
                f"The {term.label} of {design.names[-1]} is already {present}, which leaves no room for so large a "
                "gain. Give a smaller one.",
            )
    if targets.keys() <= stated.keys():
        return stated | targets
    try:
        new = comparator.moved(targets, pilot.prevalence)
    except Unattainable:
        raise _too_large(design, gain) from None
    return {key: _rounded(new.value(key, pilot.prevalence)) for key in stated}


def _rounded(share: float) -> float:
    """To four digits of its distance from the nearer end."""
    distance = min(share, 1 - share)
    return round(share, 3 - math.floor(math.log10(distance))) if distance > 0 else share


def _too_large(design: Design, gain: dict[str, float]) -> DesignError:
    endpoint = next(endpoint for endpoint, amount in gain.items() if amount)
    return refuse(
        f"gain.{endpoint}",
        f"No test can gain this much on {design.names[-1]} and be like it otherwise. Give a smaller gain, or choose "
        "other measures.",
    )


def _with_attainable_dependence(design: Design, pilot: Population, changes: Document) -> tuple[Design, bool]:
    """The changed design, and whether its dependence had to move."""
    groups = [(key, group) for key, group in zip(GROUPS, pilot.groups, strict=True) if group.stated]
    by_rates = design.dependence.scale == DISCORDANT_RATE
    new = vary(design, changes)
    if by_rates:
        wanted = {key: _discordant_rates(group, _positives(design, key), _positives(new, key)) for key, group in groups}
    else:
        independent = set_up(vary(new, {f"dependence.{key}": 0.0 for key, _ in groups})).population
        rates = {key: group.rates for key, group in zip(GROUPS, independent.groups, strict=True)}
        wanted = {key: _correlations(group, rates[key]) for key, group in groups}

    def shrunk(factor: float) -> tuple[Design, bool]:
        moved: Document = {
            f"dependence.{key}": as_stated([round(factor * value, 10) for value in wanted[key]], len(design.tests))
            for key, group in groups
            if factor < 1 or wanted[key] != list(group.as_stated)
        }
        if moved:
            moved["dependence.source"] = says.ADJUSTED_SOURCE.format(source=design.dependence.source)
        return set_up(vary(new, moved)).design, bool(moved)

    *first_tries, last_try = (1.0,) if by_rates else _SHRINKAGES
    for factor in first_tries:
        try:
            return shrunk(factor)
        except DesignError:
            continue
    return shrunk(last_try)


def _correlations(group: Group, rates: tuple[float, ...]) -> list[float]:
    """Each pair keeps its correlation; or where that is too much, its fraction of the largest possible."""
    found = []
    pairs = zip(group.values, group.on_scale("fraction_of_max"), combinations(rates, 2), strict=True)
    for correlation, fraction, (a, b) in pairs:
        low, high = dependence.attainable("correlation", a, b)
        limit = high if correlation >= 0 else low
        if abs(correlation) <= max(_NEAR_THE_LIMIT, abs(fraction)) * abs(limit) + 1e-12:
            found.append(correlation)
        else:
            found.append(math.trunc(100 * abs(fraction) * limit) / 100)
    return found


def _positives(design: Design, group: str) -> list[float]:
    """By test: those of this group who are positive, as a share of everyone."""
    facts = [test.facts for test in design.tests]
    if group == "diseased":
        return [its["detection_rate"] for its in facts]
    return [its["recall_rate"] - its["detection_rate"] for its in facts]


def _discordant_rates(group: Group, before: list[float], after: list[float]) -> list[float]:
    """Each pair keeps its rate; or where it cannot, its overlap: the share of the rarer positives that both find."""

    def overlap(discordant: float, a: float, b: float) -> float:
        both = (a + b - discordant) / 2
        return both / min(a, b)

    found = []
    for discordant, old, (a, b) in zip(group.as_stated, combinations(before, 2), combinations(after, 2), strict=True):
        in_pilot = overlap(discordant, *old)
        if 0 <= overlap(discordant, a, b) <= max(_NEAR_THE_LIMIT, in_pilot) + 1e-12:
            found.append(discordant)
        else:
            found.append(_rounded(a + b - 2 * in_pilot * min(a, b)))
    return found


def _what_is_assumed(design: Design, pilot: Population, gain: dict[str, float], new_tests: tuple[str, ...]) -> str:
    comparator = design.names[-1]
    gains = [
        says.GAIN_IN.format(gain=_amount_in_words(endpoint, amount), measure=design.terms[endpoint].label)
        for endpoint, amount in gain.items()
        if amount
    ]
    sentence = says.ASSUMES_GAIN if gains else says.ASSUMES_EQUAL
    assumed = sentence.format(comparator=comparator, new=listed(new_tests), gains=listed(gains))
    endpoints = design.hypothesis.endpoints
    held = pilot.tests[-1].held_with(endpoints[0])
    if gains and len(endpoints) == 1 and endpoints != ("accuracy",) and held in pilot.tests[-1].known:
        assumed = sentences(assumed, says.HELD.format(measure=design.terms[held].label, comparator=comparator))
    others = [name for name in design.names[:-1] if name not in new_tests]
    return sentences(assumed, says.OTHERS_AS_SEEN.format(others=listed(others)) if others else "")


def _amount_in_words(endpoint: str, amount: float) -> str:
    """A difference, in the unit in which its measure is quoted."""
    if not ENDPOINTS[endpoint].in_percent:
        return f"{amount:g}"
    if ENDPOINTS[endpoint].per_thousand and amount < 0.01:
        return f"{1000 * amount:g} per 1,000"
    return "1 percentage point" if amount == 0.01 else f"{100 * amount:g} percentage points"
