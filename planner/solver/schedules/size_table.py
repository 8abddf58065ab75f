"""The rule of re-estimation as a table that a data monitor can read: from a count at the interim to the final size."""

import math
from itertools import groupby

import numpy as np
from scipy.special import expit, logit

from planner.design.needs import GROUPS, groups_needed
from planner.model.patterns import Array
from planner.solver.schedules import blinded
from planner.solver.schedules.blinded import BlindedEstimates
from planner.solver.schedules.reestimation import SizeRule
from planner.solver.stage_results import SizeRow, SizeTable

# The table covers odds from a quarter to four times those assumed, the stated range, and chance beyond them.
_ODDS_RATIO, _DEVIATIONS = 4.0, 3.0
_MOST_COUNTS, _MOST_ROWS = 400, 24


def size_table(rule: SizeRule) -> SizeTable:
    return _by_share(rule) if rule.schedule.prevalence else _by_discordance(rule)


def _by_share(rule: SizeRule) -> SizeTable:
    setup, assumed = rule.setup, rule.assumed_share
    among = rule.schedule.first_stage(rule.n)
    factors = [end / setup.population.prevalence for end in setup.design.uncertainty.prevalence or ()]
    counts = _plausible_counts(among, assumed, [min(1.0, assumed * factor) for factor in factors])
    sizes = rule.sizes(BlindedEstimates(blinded.share_from(counts, among, assumed), None))
    return _table(rule, rule.counted.value, among, assumed, counts, sizes)


def _by_discordance(rule: SizeRule) -> SizeTable:
    """In the smaller of the groups that the endpoint uses, since its estimate is the one that varies most."""
    setup = rule.setup
    expected = setup.sampling.mean_cells(setup.cells, rule.schedule.first_stage(rule.n)).sum(axis=1)
    group = min(groups_needed(setup.design), key=lambda each: expected[each])
    among, assumed = max(1, round(expected[group])), blinded.assumed_discordance(setup)
    counts = _plausible_counts(among, assumed[group].item(), [])
    in_group = np.full((2, len(counts)), float(among))
    discordant = assumed * in_group
    discordant[group] = counts
    sizes = rule.sizes(BlindedEstimates(None, blinded.discordance_from(setup, discordant, in_group)))
    return _table(rule, f"discordant_{GROUPS[group]}", among, assumed[group].item(), counts, sizes)


def _plausible_counts(among: int, assumed: float, also: list[float]) -> Array:
    log_odds = logit(assumed)
    shares = [*expit([log_odds - math.log(_ODDS_RATIO), log_odds + math.log(_ODDS_RATIO)]).tolist(), *also]
    low, high = among * min(shares), among * max(shares)
    first = max(0, math.floor(low - _DEVIATIONS * math.sqrt(low)))
    last = min(among, math.ceil(high + _DEVIATIONS * math.sqrt(high)) + 1)
    return np.unique(np.linspace(first, last, _MOST_COUNTS).round())


def _table(rule: SizeRule, counted: str, among: int, assumed: float, counts: Array, sizes: Array) -> SizeTable:
    rows = []
    for n, run in groupby(zip(counts.astype(int).tolist(), sizes.tolist(), strict=True), key=lambda pair: pair[1]):
        own = [count for count, _ in run]
        rows.append(SizeRow(own[0], own[-1], n, rule.setup.enrolment(n).total))
    if len(rows) > _MOST_ROWS:
        rows = [rows[i] for i in np.linspace(0, len(rows) - 1, _MOST_ROWS).round().astype(int)]
    complete = sum(row.high - row.low + 1 for row in rows) == rows[-1].high - rows[0].low + 1
    return SizeTable(counted=counted, among=among, assumed_share=assumed, rows=tuple(rows), complete=complete)
