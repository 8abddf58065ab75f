"""Estimates, comparisons, the global test and confidence regions for one table of counts."""

from dataclasses import replace

import numpy as np
from scipy.special import chdtrc, ndtri

from planner.analysis import by_score, by_variance, results
from planner.analysis.marginal import regress
from planner.analysis.observed import Observed, observe
from planner.analysis.reasons import explain
from planner.analysis.results import Analysis, Interval
from planner.analysis.settings import Settings
from planner.common.errors import Caution
from planner.common.records import FrozenMap, finite
from planner.data.counts import ROW_NAMES, Counts
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY, is_mixed
from planner.inference import contrasts, imputed_global, pooling
from planner.inference.decision import pooled_global
from planner.inference.multiplicity import adjust
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.score import global_chi_square
from planner.model.patterns import of_pair

_OUTLINE_POINTS = 73


@np.errstate(all="ignore")
def analyse(counts: Counts, settings: Settings) -> Analysis:
    observed = observe(counts, settings)
    methods, table = observed.methods, observed.table.counts
    estimates = {endpoint: _estimates(observed, endpoint) for endpoint in _estimated(observed, settings)}
    alone, pair = len(counts.names) == 1, len(settings.endpoints) == 2
    regression, notes = regress(counts, settings, observed.sampling) if settings.covariates else (None, [])
    discordant = _discordant(observed) if methods.comparisons.method.statistic == "discordant" else None
    if discordant and any(pair.interval is None for pair in discordant):
        notes.append(Caution("not_estimable", "A discordant cell is empty, so the ratio or its interval is not given."))
    used = {"comparisons": methods.comparisons, "intervals": methods.intervals, "global": methods.joint}
    analysis = Analysis(
        design=observed.sampling.name,
        n=int(table.sum()),
        arms=tuple(table.reshape(len(table), -1, 2).sum(axis=(0, 2)).astype(int).tolist()) if counts.in_arms else None,
        verified=int(table[:2].sum()),
        rows_left_out=observed.left_out,
        left_out_by_status=FrozenMap(dict(zip(ROW_NAMES, counts.left_out_by_status, strict=True))),
        tests=counts.names,
        reference=counts.reference,
        counts=FrozenMap(dict(zip(ROW_NAMES, counts.rows[: len(table)], strict=False))),
        methods=FrozenMap(
            {key: FrozenMap({"scale": p.method.scale, "statistic": p.method.statistic}) for key, p in used.items()}
        ),
        interval_level=round(1 - methods.intervals.interval_alpha, 15),
        estimates=FrozenMap(estimates),
        comparisons=() if alone else _comparisons(observed),
        targets=None if settings.target is None else _targets(observed),
        global_=None if alone or is_mixed(settings.endpoints) else _global(observed),
        regions=_regions(observed) if pair and not alone else (),
        discordant=discordant,
        regression=regression,
        warnings=(),
        data=counts,
        settings=settings,
        procedures=methods,
    )
    return replace(analysis, warnings=(*observed.cautions, *explain(analysis, observed), *notes))


def _estimated(observed: Observed, settings: Settings) -> tuple[str, ...]:
    """One test with nothing asked of it gets all four of its proportions."""
    procedure = observed.methods.intervals
    open_question = not (procedure.hypothesis.testable or "endpoints" in settings.model_fields_set)
    if open_question and not (procedure.method.exact and observed.sampling.partly_verified):
        return PREDICTIVE_VALUES + SENSITIVITY_SPECIFICITY
    return settings.endpoints


def _targets(observed: Observed) -> tuple[results.Targeted, ...]:
    procedure = observed.methods.comparisons
    if procedure.method.inverts:
        scores = by_score.against_targets(observed.table, procedure)
    else:
        scores = contrasts.normal_scores(observed.pooled(procedure), procedure)
    return tuple(
        results.Targeted(e, procedure.null_value(e), finite(z * ENDPOINTS[e].better + 0.0), finite(p))
        for e, (z,), (p,) in zip(
            procedure.hypothesis.endpoints, scores, contrasts.p_values(scores, procedure.hypothesis.sides), strict=True
        )
    )


def _interval(low: float, high: float, *, may_be_open: bool = False) -> Interval:
    return (finite(low), finite(high)) if low < high and (may_be_open or np.isfinite(high - low)) else None


def _estimates(observed: Observed, endpoint: str) -> tuple[results.Estimate, ...]:
    """The plain estimate and its standard error, with the interval of the chosen method."""
    procedure, plain = observed.methods.intervals, observed.measure(endpoint, adjusted=False)
    if procedure.method.inverts:
        ends = by_score.own_intervals(observed.table, procedure, endpoint)
    else:
        ends = by_variance.own_intervals(observed, endpoint)
    return tuple(
        results.Estimate(
            name, finite(value), finite(np.sqrt(variance)), _interval(*own, may_be_open=procedure.method.inverts)
        )
        for name, (value,), (variance,), own in zip(observed.names, plain.estimate, plain.variance, ends, strict=True)
    )


def _comparisons(observed: Observed) -> tuple[results.Compared, ...]:
    procedure, degrees = observed.methods.comparisons, None
    own = {
        e: observed.measure(procedure.hypothesis.measure(e), adjusted=False).estimate[:, 0]
        for e in procedure.hypothesis.endpoints
    }
    first, second = np.array([own[c.endpoint][list(c.tests)] for c in procedure.hypothesis.family]).T
    values = first / second if procedure.method.logarithmic else first - second
    if procedure.method.restricted:
        plain, scores, ends = by_score.compared(observed.table, procedure)
        # A finite value over an infinite one is still a ratio.
        values, normal = np.where(procedure.method.logarithmic & (plain == -np.inf), 0.0, values), scores[:, None]
    else:
        tested, ends = observed.pooled(procedure), by_variance.intervals(observed)
        scores, degrees = contrasts.standardised(tested, procedure)[:, 0], tested.degrees
        normal = contrasts.normal_scores(tested, procedure)
    # Signed like the estimate, although for the LR- it is a lower value that is better.
    z = scores * [ENDPOINTS[c.endpoint].better for c in procedure.hypothesis.family] + 0.0
    p = contrasts.p_values(normal, procedure.hypothesis.sides)
    adjusted = adjust(p, procedure.hypothesis.multiplicity)
    return tuple(
        results.Compared(
            c.endpoint,
            (observed.names[c.a], observed.names[c.tests[1]]),
            finite(values[i]),
            _interval(
                *np.exp(ends[i]) if procedure.method.logarithmic else ends[i], may_be_open=procedure.method.restricted
            ),
            z=finite(z[i]),
            chi2=finite(z[i] ** 2),
            p=finite(p[i, 0]),
            p_adjusted=finite(adjusted[i, 0]),
            df=None if degrees is None or np.isnan(z[i]) else finite(degrees[i, 0]),
        )
        for i, c in enumerate(procedure.hypothesis.family)
    )


def _pooled(test: pooling.FTest | None, df: int) -> results.Pooled:
    if test is None or not np.isfinite(test.f.item()):
        return results.Pooled(None, df, None, None)
    return results.Pooled(test.f.item(), df, finite(test.df2.item()), finite(test.p.item()))


def _global(observed: Observed) -> results.ChiSquare | results.Imputed:
    procedure = observed.methods.joint
    df = len(procedure.hypothesis.family)
    if observed.completed is None:
        if procedure.method.restricted:
            chi2 = global_chi_square(observed.table, procedure, ANALYSIS)
        else:
            chi2 = contrasts.chi_square(observed.contrasts(procedure, joint=True), procedure)
        return results.ChiSquare(finite(chi2[0]), df, finite(contrasts.never_zero(chdtrc(df, chi2))[0]))
    found = observed.contrasts(procedure, joint=True)
    combined = _pooled(pooled_global(found, procedure), df)
    both = len(procedure.hypothesis.endpoints) == 2 and not procedure.in_arms and not np.isnan(found.estimate).any()
    return results.Imputed(
        *(combined.f, df, combined.df2, combined.p),
        wald=_pooled(imputed_global.pooled_wald(found, procedure), df),
        combined_p=combined,
        likelihood_ratio=_pooled(imputed_global.pooled_likelihood_ratio(observed.completed) if both else None, df),
    )


def _regions(observed: Observed) -> tuple[results.Region, ...]:
    """For each test against the comparator, where it can be had."""
    procedure, names, angles = observed.methods.intervals, observed.names, np.linspace(0, 2 * np.pi, _OUTLINE_POINTS)
    if procedure.method.restricted:
        outlines = np.array(
            [by_score.outline(observed.table, procedure, test, angles) for test in range(len(names) - 1)]
        )
    else:
        outlines = by_variance.outlines(observed, angles)
    return tuple(
        results.Region(
            (name, names[-1]),
            FrozenMap(dict(zip(procedure.hypothesis.endpoints, map(tuple, outline.tolist()), strict=True))),
        )
        for name, outline in zip(names, np.exp(outlines) if procedure.method.logarithmic else outlines, strict=False)
        if np.isfinite(outline).all()
    )


def _discordant(observed: Observed) -> tuple[results.Discordant, ...]:
    """The ratio that Moskowitz & Pepe's log-link model for discordant pairs estimates, in their section 6."""
    procedure, found = observed.methods.comparisons, []
    for a, b in procedure.hypothesis.pairs:
        cells = of_pair(observed.table.counts, a, b)[:, 1:3, 0]
        diseased, total = cells[0], cells.sum(axis=0)
        ratio = (diseased[1] / total[1]) / (diseased[0] / total[0])
        factor = np.exp(-ndtri(procedure.hypothesis.alpha / 2) * np.sqrt((1 / diseased - 1 / total).sum()))
        names = (observed.names[a], observed.names[b])
        found.append(results.Discordant(names, finite(ratio), _interval(ratio / factor, ratio * factor)))
    return tuple(found)
