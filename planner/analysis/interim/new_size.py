"""The final size of a study that is re-estimated blind, by the very rule that its plan simulated."""

from collections.abc import Iterator

from planner.analysis.interim.reading import kept_blind
from planner.analysis.interim.results import NewSize, Share
from planner.analysis.interim.so_far import SoFar, information_of, is_far
from planner.common.errors import Caution
from planner.common.records import FrozenMap
from planner.common.text import counted, rate
from planner.design.needs import GROUPS, PREVALENCE
from planner.model.patterns import Array
from planner.sampling.loss import Enrolment, allow_for_loss
from planner.sampling.table import ARMS
from planner.sentences import monitoring_warnings as says
from planner.solver.schedules import blinded
from planner.solver.schedules.blinded import Counted
from planner.solver.schedules.reestimation import Reestimated, SizeRule
from planner.solver.setup import Setup


def new_size(setup: Setup, schedule: Reestimated, planned_n: int, data: SoFar) -> NewSize:
    rule = schedule.rule(setup, planned_n)
    estimates = rule.estimates(data.table)
    rule_n = int(rule.sizes(estimates).item())
    sizes = _final_sizes(setup, rule_n, data)
    enrolment = _enrolment(setup, sizes)

    share = prevalence = discordant = discordance = None
    if estimates.share is not None:
        count = blinded.count_of(setup, data.table).item()
        share = Share(count, data.n, rule.assumed_share, estimates.share.item())
        if rule.counted in (Counted.DISEASED, Counted.FOUND) and setup.population.knows(PREVALENCE):
            prevalence = rule.prevalence_at(estimates.share).item()
    if estimates.discordance is not None:
        discordant = _discordant(setup, data, estimates.discordance)
        discordance = FrozenMap({group: each.estimate if each else None for group, each in discordant.items()})

    cases, controls = sizes if setup.sampling.external_prevalence else (None, None)
    cautions = (*_timing_cautions(rule, data), *_size_cautions(rule, rule_n, data, enrolment.total - sum(sizes)))
    return NewSize(
        n_so_far=data.n,
        groups_so_far=data.groups,
        rows_left_out=data.left_out,
        planned_n=planned_n,
        columns=data.columns,
        reference=data.reference,
        warnings=(*data.cautions, *cautions),
        setup=setup,
        reading=kept_blind(data.reading) if data.reading else None,
        nouns=data.nouns,
        planned_interim=schedule.first_stage(planned_n),
        most=schedule.largest(planned_n),
        counted=rule.counted.value if share else None,
        share=share,
        prevalence=prevalence,
        discordant=discordant,
        discordance=discordance,
        rule_n=rule_n,
        n=sum(sizes),
        enrol=enrolment.total,
        cases=cases,
        controls=controls,
        arms=sizes if setup.sampling.layout is ARMS else None,
        enrol_cases=enrolment.cases,
        enrol_controls=enrolment.controls,
        enrol_arms=enrolment.arms,
    )


def _final_sizes(setup: Setup, rule_n: int, data: SoFar) -> tuple[int, ...]:
    """Of each sample. No one who is already in the study is dropped from it."""
    if data.groups is None:
        return tuple(map(int, setup.sampling.sizes(max(rule_n, data.n))))
    return tuple(max(int(size), so_far) for size, so_far in zip(setup.sampling.sizes(rule_n), data.groups, strict=True))


def _enrolment(setup: Setup, sizes: tuple[int, ...]) -> Enrolment:
    if sizes == setup.sampling.sizes(sum(sizes)):
        return setup.enrolment(sum(sizes))
    each = tuple(allow_for_loss(size, setup.design.study.loss) for size in sizes)
    if setup.sampling.layout is ARMS:
        return Enrolment(sum(each), arms=each)
    cases, controls = each
    return Enrolment(cases + controls, cases=cases, controls=controls)


def _discordant(setup: Setup, data: SoFar, estimates: Array) -> FrozenMap[Share | None]:
    counts = blinded.completed_counts(setup, data.table)
    assumed = blinded.assumed_discordance(setup)
    shares: dict[str, Share | None] = dict.fromkeys(GROUPS)
    for group, name in enumerate(GROUPS):
        if setup.population.groups[group].stated:
            shares[name] = Share(
                count=float(counts[group, blinded.DISCORDANT].sum()),
                among=float(counts[group].sum()),
                assumed=assumed[group].item(),
                estimate=estimates[group].item(),
            )
    return FrozenMap(shares)


def _timing_cautions(rule: SizeRule, data: SoFar) -> Iterator[Caution]:
    planned, most = rule.schedule.first_stage(rule.n), rule.schedule.largest(rule.n)
    if data.n > most:
        yield Caution("beyond_largest", says.BEYOND_MOST.format(n=data.n, most=most))
        return
    reached = information_of(rule.setup, data.sizes, planned) if data.groups else data.n / planned
    if not is_far(reached, 1):
        return
    if reached > 1:
        yield Caution("interim_late", says.REESTIMATED_LATE.format(n=data.n, planned=planned))
    elif data.n < planned:
        message = says.REESTIMATED_EARLY.format(subjects=counted(data.n, "subject"), planned=planned)
        yield Caution("interim_early", message)
    else:
        yield Caution("interim_early", says.GROUP_BEHIND.format(share=rate(reached, 0)))


def _size_cautions(rule: SizeRule, rule_n: int, data: SoFar, allowed_loss: int) -> Iterator[Caution]:
    most = rule.schedule.largest(rule.n)
    if rule_n == most and most > rule.n:
        yield Caution("size_capped", says.SIZE_CAPPED.format(most=most))
    if data.left_out > allowed_loss:
        message = says.LOSS_EXCEEDED.format(left_out=counted(data.left_out, "subject"), allowed=allowed_loss)
        yield Caution("loss_exceeded", message)
