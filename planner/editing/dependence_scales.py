"""The dependence on any of a design's scales, as far as it follows from what was stated.

The model holds a discordant rate as a discordance within its group, whose share of everyone may be a placeholder.
The product of the two never is.
"""

from planner.design.endpoints import PREVALENCE, SCREENING_RATES, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE
from planner.model.group import Group, furthest_common, pairwise_range
from planner.model.population import Population

_DISCORDANCE = "discordance"


def share_of(population: Population, group: Group) -> float:
    return population.prevalence if group.key == "diseased" else 1 - population.prevalence


def knows_rates(population: Population, group: Group) -> bool:
    """Whether each test's chance of a positive result within the group is known."""
    return population.knows(SENSITIVITY_SPECIFICITY[GROUPS.index(group.key)])


def has_range(population: Population, group: Group, scale: str) -> bool:
    if scale != DISCORDANT_RATE:
        return knows_rates(population, group)
    return population.knows("detection_rate") if group.key == "diseased" else population.knows(*SCREENING_RATES)


def can_convert(population: Population, group: Group, scale: str) -> bool:
    """From the scale on which the group was stated."""
    involves_share = scale == DISCORDANT_RATE or group.share is not None
    return knows_rates(population, group) and (population.knows(PREVALENCE) or not involves_share)


def within_group(scale: str) -> str:
    """The model's own scale for one of a design's."""
    return _DISCORDANCE if scale == DISCORDANT_RATE else scale


def pair_range(population: Population, group: Group, scale: str, a: int, b: int) -> tuple[float, float]:
    rates = (group.rates[a], group.rates[b])
    low, high = pairwise_range(rates, within_group(scale))
    if scale != DISCORDANT_RATE:
        return low, high
    share = share_of(population, group)
    if not population.knows(PREVALENCE):
        # The group may be large enough for the two tests' positives not to overlap at all.
        high = sum(rates)
    return low * share, min(high * share, 1.0)


def common_range(population: Population, group: Group, scale: str, most: float) -> tuple[float, float]:
    """The values that all pairs can have at once. An odds ratio has no upper limit but `most`."""
    rates = group.rates
    if scale == DISCORDANT_RATE and not population.knows(PREVALENCE):
        pairs = [pair_range(population, group, scale, a, b) for b in range(len(rates)) for a in range(b)]
        return max(low for low, _ in pairs), min(high for _, high in pairs)
    own = within_group(scale)
    low, high = pairwise_range(rates, own)
    low = furthest_common(rates, own, low)
    high = min(high, most)
    if high != float("inf"):
        high = furthest_common(rates, own, high)
    share = share_of(population, group) if scale == DISCORDANT_RATE else 1.0
    return low * share, high * share
