"""Estimates, comparisons, the global test and confidence regions for one table of counts."""

from dataclasses import replace

import numpy as np
from scipy.special import chdtrc, ndtri

from planner.analysis import by_score, by_variance, results
from planner.analysis.clustering import design_effects
from planner.analysis.criteria import with_criteria
from planner.analysis.doubts import doubts
from planner.analysis.marginal import regress
from planner.analysis.observed import Observed, observe
from planner.analysis.one_group import for_the_groups_present
from planner.analysis.reasons import explain
from planner.analysis.results import Analysis, Interval
from planner.analysis.settings import Settings
from planner.common.errors import Caution
from planner.common.records import FrozenMap, finite
from planner.data.counts import ROW_NAMES, Counts
from planner.design.endpoints import PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY, is_mixed
from planner.inference import contrasts, imputed_global, pooling
from planner.inference.decision import pooled_global
from planner.inference.hypothesis import Hypothesis
from planner.inference.multiplicity import adjust
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.score import global_chi_square
from planner.model.patterns import DISEASED, UNVERIFIED, Array, of_pair

_OUTLINE_POINTS = 73


@np.errstate(all="ignore")
def analyse(counts: Counts, settings: Settings) -> Analysis:
    settings, about_groups = for_the_groups_present(counts, settings)
    observed = observe(counts, settings)
    methods = observed.methods
    cells = observed.table.counts
    rows = counts.rows if settings.of_outcome else counts.rows[: len(cells)]
    several_tests = len(counts.names) > 1
    clustering = observed.clustering
    regression = None
    regression_cautions: list[Caution] = []
    if settings.covariates:
        regression, regression_cautions = regress(counts, settings, observed)
    analysis = Analysis(
        design=observed.sampling.name,
        n=int(cells.sum()),
        clusters=clustering.number if clustering else None,
        arms=_arm_sizes(observed) if counts.in_arms else None,
        verified=sum(map(sum, counts.rows[:UNVERIFIED])),
        rows_left_out=observed.left_out,
        left_out_by_status=FrozenMap(dict(zip(ROW_NAMES, counts.left_out_by_status, strict=True))),
        tests=counts.names,
        reference=counts.reference,
        counts=FrozenMap(dict(zip(ROW_NAMES, rows, strict=False))),
        methods=named_methods(comparisons=methods.comparisons, intervals=methods.intervals, global_=methods.joint),
        interval_level=round(1 - methods.intervals.interval_alpha, 15),
        estimates=FrozenMap({e: _estimates(observed, e) for e in _estimated_endpoints(observed, settings)}),
        comparisons=_comparisons(observed) if several_tests else (),
        targets=None if settings.target is None else _targets(observed, settings),
        global_=_global(observed) if several_tests and not is_mixed(settings.endpoints) else None,
        regions=_regions(observed) if several_tests and len(settings.endpoints) == 2 else (),
        discordant=_discordant(observed) if methods.comparisons.method.statistic == "discordant" else None,
        regression=regression,
        warnings=(),
        data=counts,
        settings=settings,
        procedures=methods,
        nouns=clustering.nouns if clustering else None,
    )
    analysis = with_criteria(analysis)
    warnings = (
        *observed.cautions,
        *about_groups,
        *explain(analysis, observed),
        *doubts(analysis, observed),
        *regression_cautions,
    )
    return replace(analysis, warnings=warnings)


def _arm_sizes(observed: Observed) -> tuple[int, ...]:
    by_arm_and_result = observed.table.counts.sum(axis=0).reshape(len(observed.names), 2)
    return tuple(int(size) for size in by_arm_and_result.sum(axis=1))


def named_methods(
    *, comparisons: Procedure, intervals: Procedure, global_: Procedure | None = None
) -> FrozenMap[FrozenMap[str]]:
    used = {"comparisons": comparisons.method, "intervals": intervals.method}
    if global_:
        used["global"] = global_.method
    return FrozenMap({key: FrozenMap({"scale": m.scale, "statistic": m.statistic}) for key, m in used.items()})


def _estimated_endpoints(observed: Observed, settings: Settings) -> tuple[str, ...]:
    """One test with nothing asked of it gets all four of its proportions."""
    procedure = observed.methods.intervals
    if procedure.hypothesis.can_succeed or settings.states("endpoints"):
        return settings.endpoints
    if procedure.method.exact and observed.sampling.partly_verified:
        # The sensitivity and the specificity are then not plain proportions.
        return settings.endpoints
    return PREDICTIVE_VALUES + SENSITIVITY_SPECIFICITY


def _signed_like_the_estimate(z: float, endpoint: str, hypothesis: Hypothesis) -> float:
    """The engine's z is positive where the first test is better; a result's, where its value is higher."""
    # Adding zero turns -0.0 into 0.0.
    return z * hypothesis.better(endpoint) + 0.0


def interval_of(lower: float, upper: float, *, may_be_open: bool = False) -> Interval:
    if lower < upper and (may_be_open or np.isfinite(upper - lower)):
        return finite(lower), finite(upper)
    return None


def _estimates(observed: Observed, endpoint: str) -> tuple[results.Estimate, ...]:
    """The plain estimate and its standard error, with the interval of the chosen method."""
    procedure = observed.methods.intervals
    plain = observed.measure(endpoint, adjusted=False)
    if procedure.method.inverts:
        limits = by_score.own_intervals(observed.table, procedure, endpoint)
    else:
        limits = by_variance.own_intervals(observed, endpoint)
    # One cluster shows nothing of how clusters vary.
    alone = observed.clusters_behind(endpoint) == 1
    variances = np.where(alone, np.nan, plain.variance[:, 0])
    limits = np.where(alone[:, None], np.nan, limits)
    return tuple(
        results.Estimate(
            test=name,
            value=finite(plain.estimate[test, 0]),
            se=finite(np.sqrt(variances[test])),
            interval=interval_of(*limits[test], may_be_open=procedure.method.inverts),
        )
        for test, name in enumerate(observed.names)
    )


def _targets(observed: Observed, settings: Settings) -> tuple[results.Targeted, ...]:
    procedure = observed.methods.comparisons
    if procedure.method.inverts:
        scores = by_score.against_targets(observed.table, procedure)
    else:
        scores = contrasts.normal_scores(observed.pooled(procedure), procedure)
    scores = np.where(_rests_on_one_cluster(observed)[:, None], np.nan, scores)
    p = contrasts.p_values(scores, procedure.hypothesis.sides)
    is_adjusted = settings.rule == "any" and not procedure.hypothesis.single_comparison
    p_adjusted = adjust(p, procedure.hypothesis.multiplicity) if is_adjusted else np.full_like(p, np.nan)
    inflation = _design_effects(observed, scores[:, 0])
    return tuple(
        results.Targeted(
            endpoint=endpoint,
            target=procedure.null_value(endpoint),
            z=finite(_signed_like_the_estimate(scores[i, 0], endpoint, procedure.hypothesis)),
            p=finite(p[i, 0]),
            p_adjusted=finite(p_adjusted[i, 0]),
            design_effect=finite(inflation[i]),
        )
        for i, endpoint in enumerate(procedure.hypothesis.endpoints)
    )


def _rests_on_one_cluster(observed: Observed) -> Array:
    """[comparison]: whether either of its values does."""
    family = observed.methods.comparisons.hypothesis.family
    behind = {endpoint: observed.clusters_behind(endpoint) for endpoint in {c.endpoint for c in family}}
    return np.array([(behind[c.endpoint][list(c.tests)] == 1).any() for c in family])


def _design_effects(observed: Observed, z: Array) -> Array:
    """[comparison]: NaN where there is no z, no clusters, or a method that ignores them."""
    if not observed.clustered:
        return np.full(len(z), np.nan)
    return np.where(np.isnan(z), np.nan, design_effects(observed.table, observed.methods.comparisons))


def _plain_effects(observed: Observed) -> Array:
    """[comparison]: the difference or the ratio of the two tests' own estimates."""
    procedure = observed.methods.comparisons
    hypothesis = procedure.hypothesis
    own = {e: observed.measure(hypothesis.measure(e), adjusted=False).estimate[:, 0] for e in hypothesis.endpoints}
    first, second = np.array([own[c.endpoint][list(c.tests)] for c in hypothesis.family]).T
    return np.asarray(first / second if procedure.method.logarithmic else first - second)


def _comparisons(observed: Observed) -> tuple[results.Compared, ...]:
    procedure = observed.methods.comparisons
    hypothesis, method = procedure.hypothesis, procedure.method
    effects = _plain_effects(observed)
    if method.restricted:
        scored = by_score.compared(observed.table, procedure)
        if method.logarithmic:
            # A finite value over an infinite one is still a ratio.
            effects = np.where(scored.estimates == -np.inf, 0.0, effects)
        limits = scored.limits
        statistics = normal_scores = scored.z[:, None]
        degrees = None
    else:
        pooled = observed.pooled(procedure)
        limits = by_variance.intervals(observed)
        statistics = contrasts.standardised(pooled, procedure)
        # After imputation the statistic is t, and its normal score is the z with the same p value.
        normal_scores = contrasts.normal_scores(pooled, procedure)
        degrees = pooled.degrees
    if method.logarithmic:
        limits = np.exp(limits)
    alone = _rests_on_one_cluster(observed)[:, None]
    limits, statistics, normal_scores = (np.where(alone, np.nan, x) for x in (limits, statistics, normal_scores))
    inflation = _design_effects(observed, statistics[:, 0])
    p = contrasts.p_values(normal_scores, hypothesis.sides)
    p_adjusted = adjust(p, hypothesis.multiplicity)
    found = []
    for i, comparison in enumerate(hypothesis.family):
        first, second = (observed.names[test] for test in comparison.tests)
        z = _signed_like_the_estimate(statistics[i, 0], comparison.endpoint, hypothesis)
        found.append(
            results.Compared(
                endpoint=comparison.endpoint,
                tests=(first, second),
                estimate=finite(effects[i]),
                interval=interval_of(*limits[i], may_be_open=method.restricted),
                z=finite(z),
                chi2=finite(z**2),
                p=finite(p[i, 0]),
                p_adjusted=finite(p_adjusted[i, 0]),
                df=None if degrees is None or np.isnan(z) else finite(degrees[i, 0]),
                design_effect=finite(inflation[i]),
            )
        )
    return tuple(found)


def _global(observed: Observed) -> results.ChiSquare | results.Imputed:
    if observed.completed is not None:
        return _imputed_global(observed)
    procedure = observed.methods.joint
    if procedure.method.restricted:
        chi2 = global_chi_square(observed.table, procedure, ANALYSIS)
    else:
        chi2 = contrasts.chi_square(observed.contrasts(procedure, joint=True), procedure)
    df = len(procedure.hypothesis.family)
    if observed.too_few_clusters_for(df) or _rests_on_one_cluster(observed).any():
        return results.ChiSquare(chi2=None, df=df, p=None)
    p = contrasts.never_zero(chdtrc(df, chi2))
    return results.ChiSquare(chi2=finite(chi2[0]), df=df, p=finite(p[0]))


def _imputed_global(observed: Observed) -> results.Imputed:
    assert observed.completed is not None
    procedure = observed.methods.joint
    df = len(procedure.hypothesis.family)
    found = observed.contrasts(procedure, joint=True)
    combined = _pooled(pooled_global(found, procedure), df)
    likelihood_ratio = None
    if observed.has_likelihood_ratio_test and not np.isnan(found.estimate).any():
        likelihood_ratio = imputed_global.pooled_likelihood_ratio(observed.completed)
    return results.Imputed(
        f=combined.f,
        df=df,
        df2=combined.df2,
        p=combined.p,
        wald=_pooled(imputed_global.pooled_wald(found, procedure), df),
        combined_p=combined,
        likelihood_ratio=_pooled(likelihood_ratio, df),
    )


def _pooled(test: pooling.FTest | None, df: int) -> results.Pooled:
    if test is None or not np.isfinite(test.f.item()):
        return results.Pooled(f=None, df=df, df2=None, p=None)
    return results.Pooled(f=test.f.item(), df=df, df2=finite(test.df2.item()), p=finite(test.p.item()))


def _regions(observed: Observed) -> tuple[results.Region, ...]:
    """For each test against the comparator, where it can be had."""
    if observed.too_few_clusters_for(2) or _rests_on_one_cluster(observed).any():
        return ()
    procedure = observed.methods.intervals
    angles = np.linspace(0, 2 * np.pi, _OUTLINE_POINTS)
    if procedure.method.restricted:
        outlines = by_score.outlines(observed.table, procedure, angles)
    else:
        outlines = by_variance.outlines(observed, angles)
    if procedure.method.logarithmic:
        outlines = np.exp(outlines)
    *names, comparator = observed.names
    regions = []
    for name, outline in zip(names, outlines, strict=True):
        if np.isfinite(outline).all():
            boundary = dict(zip(procedure.hypothesis.endpoints, map(tuple, outline.tolist()), strict=True))
            regions.append(results.Region((name, comparator), FrozenMap(boundary)))
    return tuple(regions)


def _discordant(observed: Observed) -> tuple[results.Discordant, ...]:
    """The ratio that Moskowitz & Pepe's log-link model for discordant pairs estimates, in their section 6."""
    hypothesis = observed.methods.comparisons.hypothesis
    z = -ndtri(hypothesis.alpha / 2)
    found = []
    for a, b in hypothesis.pairs:
        _, first_only, second_only, _ = of_pair(observed.table.counts, a, b)[..., 0].T
        diseased_first, total_first = first_only[DISEASED], first_only.sum()
        diseased_second, total_second = second_only[DISEASED], second_only.sum()
        ratio = (diseased_second / total_second) / (diseased_first / total_first)
        variance_of_log = (1 / diseased_first - 1 / total_first) + (1 / diseased_second - 1 / total_second)
        factor = np.exp(z * np.sqrt(variance_of_log))
        names = (observed.names[a], observed.names[b])
        found.append(results.Discordant(names, finite(ratio), interval_of(ratio / factor, ratio * factor)))
    return tuple(found)
