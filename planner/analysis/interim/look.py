"""The decision at a look. Alpha is spent by the share of the information that has really been reached."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from planner.analysis.chance import worse_than_chance
from planner.analysis.interim.earlier import EarlierSizes, Reached, earlier_looks
from planner.analysis.interim.repeated import own_values, repeated_limits
from planner.analysis.interim.results import Look, LookComparison, Stage
from planner.analysis.interim.so_far import SoFar, information_of, is_far
from planner.common.errors import Caution
from planner.common.records import finite
from planner.common.text import listed, rate
from planner.inference import sequential
from planner.inference.boundaries import comparison_alpha
from planner.inference.decision import estimates_and_scores
from planner.inference.hypothesis import Hypothesis
from planner.model.patterns import Array
from planner.sentences import analysis_warnings
from planner.sentences import monitoring_warnings as says
from planner.solver.cautions import FEW_CLUSTERS
from planner.solver.schedules.base import Verdict
from planner.solver.schedules.looks import Looks, verdict_at_look
from planner.solver.setup import Setup
from planner.solver.simulation.sampler import Sampler

# A study may overshoot its largest size by this factor before that is remarked on.
_OVERSHOOT = 1.1


@np.errstate(all="ignore")
def look_at(
    setup: Setup, schedule: Looks, planned_n: int, data: SoFar, earlier: EarlierSizes | None, *, last: bool
) -> Look:
    hypothesis = setup.hypothesis
    information = information_of(setup, data.sizes, planned_n)
    last = last or information >= 1
    before, assumptions = earlier_looks(setup, schedule, planned_n, data, earlier, last=last)
    stages = _stages(setup, schedule, [*before, Reached(data.n, data.groups, information)], last=last)
    now = stages[-1]

    _, scores = estimates_and_scores(data.table, setup.procedure, Sampler(setup.design.simulation.seed), critical=())
    z = schedule.towards_success(hypothesis, scores)
    verdict = Verdict(verdict_at_look(hypothesis, z, now.bound, now.futility, last=last).item())
    comparisons = _comparisons(setup, data, z[:, 0], now.bound)
    deciding = _deciding(hypothesis, z[:, 0], verdict)

    goes_on = verdict in (Verdict.CONTINUE, Verdict.FUTILE)
    cautions = (
        *data.cautions,
        *assumptions,
        *worse_than_chance(data.table, setup.design.names, setup.design.terms),
        *_few_clusters(setup, data),
        *_timing_cautions(setup, schedule, planned_n, stages, last=last),
        *_comparison_cautions(setup, comparisons, scores[:, 0], now.bound),
    )
    return Look(
        n_so_far=data.n,
        units_so_far=int(data.table.counts.sum()) if setup.design.clusters else None,
        groups_so_far=data.groups,
        rows_left_out=data.left_out,
        planned_n=planned_n,
        columns=data.columns,
        reference=data.reference,
        warnings=cautions,
        setup=setup,
        reading=data.reading,
        nouns=data.nouns,
        decision=verdict.name.lower(),
        last=last,
        information=information,
        bound=now.bound,
        futility=now.futility,
        nominal_alpha=now.nominal_alpha,
        interval_level=float(1 - 2 * ndtr(-now.bound)),
        z=comparisons[deciding].z,
        estimate=comparisons[deciding].estimate,
        interval=comparisons[deciding].interval,
        deciding=deciding,
        comparisons=comparisons,
        looks=stages,
        next_n=_next_size(schedule, planned_n, stages) if goes_on else None,
    )


def _stages(setup: Setup, schedule: Looks, looks: list[Reached], *, last: bool) -> tuple[Stage, ...]:
    """The last look spends all the alpha that is left, and has no bound for futility."""
    information = [look.information for look in looks]
    alpha, sides = comparison_alpha(setup.procedure), setup.hypothesis.sides
    efficacy = sequential.efficacy_bounds(information, alpha, sides, schedule.spending, ends=last)
    futility: list[float | None] = [None] * len(looks)
    if schedule.futility:
        drift = schedule.boundaries(setup.procedure).drift
        futility = list(sequential.futility_bounds(information, efficacy, drift, 1 - schedule.power, schedule.spending))
    if last:
        futility[-1] = None
    return tuple(
        Stage(
            n=look.n,
            groups=look.groups,
            information=look.information,
            bound=bound,
            futility=lower,
            nominal_alpha=float(sides * ndtr(-bound)),
        )
        for look, bound, lower in zip(looks, efficacy, futility, strict=True)
    )


def _comparisons(setup: Setup, data: SoFar, z: Array, bound: float) -> tuple[LookComparison, ...]:
    procedure = setup.procedure
    values = own_values(setup, data.table)
    limits = repeated_limits(setup, data.table, bound)
    found = []
    for comparison, score, (lower, upper) in zip(setup.hypothesis.family, z, limits, strict=True):
        own = values[comparison.endpoint][list(comparison.tests)]
        if comparison.b is None:
            (estimate,) = own
        else:
            first, second = own
            estimate = first / second if procedure.method.logarithmic else first - second
        has_interval = lower < upper and np.isfinite([lower, upper]).any() and not np.isnan(score)
        found.append(
            LookComparison(
                endpoint=comparison.endpoint,
                tests=tuple(setup.design.names[test] for test in comparison.tests),
                values=tuple(map(finite, own)),
                estimate=finite(estimate),
                interval=(finite(lower), finite(upper)) if has_interval else None,
                # Adding zero turns -0.0 into 0.0.
                z=finite(score + 0.0),
            )
        )
    return tuple(found)


def _deciding(hypothesis: Hypothesis, z: Array, verdict: Verdict) -> int:
    """The weakest comparison where all must succeed, and the strongest where any will do."""
    if verdict is Verdict.OPPOSITE:
        return int(np.nanargmin(z))
    strength = np.where(np.isnan(z), -np.inf, z)
    return int(strength.argmin() if hypothesis.co_primary else strength.argmax())


def _next_size(schedule: Looks, planned_n: int, stages: tuple[Stage, ...]) -> int:
    """The planned stage after the look that this one is nearest."""
    *interim, _ = schedule.information
    nearest = min(interim, key=lambda share: abs(share - stages[-1].information))
    if stages[-1].information < nearest and is_far(stages[-1].information, nearest):
        return round(nearest * planned_n)
    return round(planned_n * next(share for share in schedule.information if share > nearest))


def _few_clusters(setup: Setup, data: SoFar) -> Iterator[Caution]:
    if setup.design.clusters and data.n < FEW_CLUSTERS:
        clusters = setup.design.wording.subject.counted(data.n)
        yield Caution("few_clusters", analysis_warnings.FEW_CLUSTERS.format(clusters=clusters, fewest=FEW_CLUSTERS))


def _timing_cautions(
    setup: Setup, schedule: Looks, planned_n: int, stages: tuple[Stage, ...], *, last: bool
) -> Iterator[Caution]:
    now, share = stages[-1], rate(stages[-1].information, 0)
    *interim, _ = schedule.information
    if now.information > _OVERSHOOT:
        subjects = setup.design.wording.subject.counted(now.n)
        yield Caution("beyond_largest", says.BEYOND_LARGEST.format(subjects=subjects, largest=planned_n))
    elif last and now.information * _OVERSHOOT < 1:
        yield Caution("interim_early", says.ENDED_EARLY.format(share=share))
    elif not last and all(is_far(now.information, planned) for planned in interim):
        planned = listed(rate(planned, 0) for planned in interim)
        message = says.LOOK_UNPLANNED.format(share=share, planned=planned)
        if now.information < max(interim):
            yield Caution("interim_early", message)
        else:
            yield Caution("interim_late", message)
    taken = len(stages) - 1 if last else len(stages)
    if taken > len(interim):
        yield Caution("extra_looks", says.EXTRA_LOOKS.format(taken=taken, planned=len(interim)))


def _comparison_cautions(
    setup: Setup, comparisons: tuple[LookComparison, ...], scores: Array, bound: float
) -> Iterator[Caution]:
    """`scores` are positive where the first test is better."""
    terms = setup.design.terms
    lacking = dict.fromkeys(terms[each.endpoint].label for each in comparisons if each.z is None)
    if lacking:
        yield Caution("not_estimable", says.NO_STATISTIC.format(measures=listed(lacking)))
    if any(_disagrees(setup, each, score, bound) for each, score in zip(comparisons, scores, strict=True)):
        yield Caution("interval_disagrees", says.INTERVAL_DISAGREES)


def _disagrees(setup: Setup, comparison: LookComparison, score: float, bound: float) -> bool:
    """A statistic that has no interval of its own borrows one, which near the bound can tell another story."""
    if comparison.interval is None:
        return False
    lower, upper = comparison.interval
    null = setup.procedure.null_value(comparison.endpoint)
    above = lower is not None and lower > null
    below = upper is not None and upper < null
    better, worse = (above, below) if setup.hypothesis.better(comparison.endpoint) > 0 else (below, above)
    return bool(better != (score > bound) or (setup.hypothesis.sides == 2 and worse != (score < -bound)))
