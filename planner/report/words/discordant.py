"""How many subjects paired tests will disagree on, in the groups that the comparison uses."""

from planner.design.endpoints import ENDPOINTS
from planner.model.patterns import DISEASED, NON_DISEASED
from planner.report.words import phrases
from planner.sentences.studies import paired
from planner.solver.cautions import FEW_SUBJECTS
from planner.solver.results import Plan


def _from_stated_rates(plan: Plan) -> dict[int, float]:
    """Two tests' disagreements, as shares of everyone, give their number even where no prevalence is known."""
    setup, size = plan.setup, plan.recommended
    if setup.hypothesis.tests != 2 or setup.sampling.external_prevalence:
        return {}
    tested = size.units or size.n
    groups = enumerate(setup.population.groups)
    return {index: tested * group.as_stated[0] for index, group in groups if group.share is not None}


def _counts(plan: Plan) -> dict[int, float]:
    """By group, since a total would hide how few of them tell two sensitivities apart. Empty unless all are known."""
    if not plan.setup.kind.tabulated:
        return {}
    expected = plan.recommended.expected
    by_group = {DISEASED: expected.discordant_diseased, NON_DISEASED: expected.discordant_non_diseased}
    by_group |= _from_stated_rates(plan)
    used = {group for endpoint in plan.setup.hypothesis.endpoints for group in ENDPOINTS[endpoint].groups}
    known = {group: count for group in used if (count := by_group[group]) is not None}
    return known if len(known) == len(used) else {}


def _in_words(plan: Plan, counts: dict[int, float]) -> str:
    groups = plan.design.wording.groups
    if len(counts) == 1:
        ((group, count),) = counts.items()
        return plan.design.wording.fill(paired.RESTS_ON_DISCORDANT, group=groups[group], count=phrases.about(count))
    return plan.design.wording.fill(
        paired.DISCORDANT_BY_GROUP,
        first=phrases.about(counts[DISEASED]),
        first_group=groups[DISEASED],
        second=phrases.about(counts[NON_DISEASED]),
        second_group=groups[NON_DISEASED],
    )


def _are_few(counts: dict[int, float]) -> bool:
    return sum(counts.values()) < FEW_SUBJECTS


def few(plan: Plan) -> str:
    """Where they are so few that it is a warning."""
    counts = _counts(plan)
    return _in_words(plan, counts) if counts and _are_few(counts) else ""


def expected(plan: Plan) -> str:
    """Where they are not."""
    counts = _counts(plan)
    return _in_words(plan, counts) if counts and not _are_few(counts) else ""
