"""Estimates, tests and intervals for scores or for readers, by the very procedures that a plan simulates."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri, stdtrit

from planner.analysis import results
from planner.analysis.compute import analyse, interval_of, named_methods
from planner.analysis.criteria import with_criteria
from planner.analysis.nouns import nouns_of
from planner.analysis.of_reads.doubts import doubts
from planner.analysis.of_reads.measured import Measured
from planner.analysis.of_reads.question import BINARY_MEASURES, methods_for, settings_for
from planner.analysis.of_reads.readers import by_reader, components_of, measure_readers
from planner.analysis.of_reads.roc import roc_curves
from planner.analysis.of_reads.scores import measure_scores
from planner.analysis.of_reads.tables import counts_of, group_sizes, of_one_reader
from planner.analysis.results import Analysis
from planner.analysis.settings import Settings
from planner.common.records import FrozenMap, finite
from planner.data.counts import ROW_NAMES
from planner.data.reads import Reads
from planner.design.endpoints import AUC
from planner.design.schema import DELONG, LOGIT
from planner.inference import contrasts
from planner.inference.multiplicity import adjust
from planner.inference.procedure import Procedure
from planner.model.patterns import Array


@np.errstate(all="ignore")
def analyse_reads(reads: Reads, settings: Settings) -> Analysis:
    settings, about_groups = settings_for(reads, settings)
    methods = methods_for(reads, settings)
    procedure = methods.comparisons
    measured, components = _measure(reads, settings, procedure)
    sizes = [group_sizes(reads, arm) for arm in range(len(reads.names) if reads.in_arms else 1)]
    analysis = Analysis(
        design=methods.sampling.name,
        n=reads.n,
        clusters=reads.clusters.number if reads.clusters else None,
        arms=tuple(map(sum, sizes)) if reads.in_arms else None,
        readers=reads.readers,
        verified=reads.n,
        rows_left_out=reads.left_out,
        left_out_by_status=FrozenMap(dict(zip(ROW_NAMES, reads.left_out_by_status, strict=True))),
        tests=reads.names,
        reference=reads.reference,
        counts=FrozenMap(dict(zip(ROW_NAMES, zip(*sizes, strict=True), strict=False))),
        methods=named_methods(comparisons=procedure, intervals=procedure),
        interval_level=round(1 - procedure.interval_alpha, 15),
        estimates=FrozenMap({endpoint: _estimates(reads, each, procedure) for endpoint, each in measured.items()}),
        comparisons=_comparisons(reads, measured, procedure) if len(reads.names) > 1 else (),
        targets=None if settings.target is None else _targets(measured, procedure, settings),
        global_=None,
        regions=(),
        components=components,
        roc=roc_curves(reads) if reads.scored else None,
        warnings=(),
        data=reads,
        settings=settings,
        procedures=methods,
        nouns=nouns_of(reads) if reads.clusters else None,
    )
    analysis = with_criteria(analysis) if settings.succeed is None else _with_each_reader(analysis, reads)
    return replace(analysis, warnings=(*reads.cautions, *about_groups, *doubts(analysis, reads)))


def _measure(
    reads: Reads, settings: Settings, procedure: Procedure
) -> tuple[dict[str, Measured], FrozenMap[results.Components] | None]:
    if reads.readers is None:
        return {AUC: measure_scores(reads, procedure.method.scale)}, None
    # One test with nothing asked of it gets all four of its proportions.
    is_asked = procedure.hypothesis.testable or settings.states("endpoints")
    measured, components = {}, {}
    for endpoint in settings.endpoints if is_asked else BINARY_MEASURES:
        estimate = by_reader(reads, endpoint, settings.prevalence)
        measured[endpoint] = measure_readers(reads, endpoint, estimate, settings.prevalence)
        components[endpoint] = components_of(estimate)
    return measured, FrozenMap(components)


def _named(reads: Reads, values: Array) -> FrozenMap[float | None]:
    return FrozenMap(dict(zip(reads.readers or (), map(finite, values), strict=True)))


def _estimates(reads: Reads, measured: Measured, procedure: Procedure) -> tuple[results.Estimate, ...]:
    """One AUC has its interval on the logit scale. A mean over readers has Student's, cut to the possible values."""
    own = measured.own
    level = 1 - procedure.interval_alpha / 2
    quantile = ndtri(level) if own.degrees is None else stdtrit(own.degrees, level)
    se = np.sqrt(np.where(own.variance > 0, own.variance, np.nan))
    link = LOGIT if procedure.method.statistic == DELONG else "plain"
    lower, upper = np.clip(contrasts.value_intervals(own.estimate, quantile * se, link), 0, 1)
    return tuple(
        results.Estimate(
            test=name,
            value=finite(own.estimate[test, 0]),
            se=finite(se[test, 0]),
            interval=interval_of(lower[test, 0], upper[test, 0]),
            df=None if own.degrees is None else finite(own.degrees[test, 0]),
            by_reader=None if measured.by_reader is None else _named(reads, measured.by_reader[test]),
        )
        for test, name in enumerate(reads.names)
    )


def _family(measured: dict[str, Measured], procedure: Procedure) -> contrasts.Contrasts:
    each = [measured[endpoint].contrast for endpoint in procedure.hypothesis.endpoints]
    degrees = [contrast.degrees for contrast in each if contrast.degrees is not None]
    return contrasts.Contrasts(
        estimate=np.concatenate([contrast.estimate for contrast in each]),
        variance=np.concatenate([contrast.variance for contrast in each]),
        degrees=np.concatenate(degrees) if degrees else None,
    )


def _tested(family: contrasts.Contrasts, procedure: Procedure) -> tuple[Array, Array, Array, Array]:
    """Each [comparison]: z or t, its degrees of freedom, p, and the adjusted p."""
    hypothesis = procedure.hypothesis
    statistic = contrasts.standardised(family, procedure)
    degrees = np.where(np.isnan(statistic), np.nan, np.inf if family.degrees is None else family.degrees)
    p = contrasts.p_values(contrasts.normal_scores(family, procedure), hypothesis.sides)
    return statistic[:, 0], degrees[:, 0], p[:, 0], adjust(p, hypothesis.multiplicity)[:, 0]


def _targets(measured: dict[str, Measured], procedure: Procedure, settings: Settings) -> tuple[results.Targeted, ...]:
    z, degrees, p, p_adjusted = _tested(_family(measured, procedure), procedure)
    is_adjusted = settings.rule == "any" and not procedure.hypothesis.single_comparison
    return tuple(
        results.Targeted(
            endpoint=endpoint,
            target=procedure.null_value(endpoint),
            z=finite(z[i]),
            p=finite(p[i]),
            p_adjusted=finite(p_adjusted[i]) if is_adjusted else None,
            df=finite(degrees[i]),
            design_effect=finite(measured[endpoint].design_effect),
        )
        for i, endpoint in enumerate(procedure.hypothesis.endpoints)
    )


def _comparisons(reads: Reads, measured: dict[str, Measured], procedure: Procedure) -> tuple[results.Compared, ...]:
    family = _family(measured, procedure)
    z, degrees, p, p_adjusted = _tested(family, procedure)
    limits = np.clip(contrasts.limits(family, procedure), -1, 1)[..., 0]
    first, second = reads.names
    found = []
    for i, endpoint in enumerate(procedure.hypothesis.endpoints):
        values = measured[endpoint].by_reader
        found.append(
            results.Compared(
                endpoint=endpoint,
                tests=(first, second),
                estimate=finite(family.estimate[i, 0]),
                interval=interval_of(*limits[i]),
                z=finite(z[i]),
                chi2=finite(z[i] ** 2),
                p=finite(p[i]),
                p_adjusted=finite(p_adjusted[i]),
                df=finite(degrees[i]),
                design_effect=finite(measured[endpoint].design_effect),
                by_reader=None if values is None else _named(reads, values[0] - values[1]),
            )
        )
    return tuple(found)


def _with_each_reader(analysis: Analysis, reads: Reads) -> Analysis:
    """Each is tested alone by the usual test, at the full alpha, on every endpoint."""
    hypothesis = analysis.procedures.comparisons.hypothesis
    settings = analysis.settings.model_copy(
        update={
            "succeed": None,
            "scale": None,
            "rule": "all",
            "endpoints": hypothesis.endpoints,
            "alpha": hypothesis.alpha,
        }
    )
    each = []
    for reader, name in enumerate(reads.readers or ()):
        own = of_one_reader(reads, reader)
        alone = analyse_reads(own, settings) if reads.scored else analyse(counts_of(own), settings)
        each.append(results.ReaderAlone.of(name, alone))
    passed = sum(reader.succeeded for reader in each)
    needed = analysis.settings.succeed
    assert needed is not None
    criterion = results.Criterion(rule="readers", met=passed >= needed, passed=passed, of=len(each), needed=needed)
    return replace(analysis, each_reader=tuple(each), criterion=criterion)
