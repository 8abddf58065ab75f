"""The analysis that a design states, of the finished study's data."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from planner.analysis.interim.clusters import check_ids
from planner.analysis.interim.matching import in_design_order
from planner.analysis.interim.so_far import check_layout
from planner.analysis.of_reads.as_planned import check_kind
from planner.analysis.settings import OPTIONS, Settings, read_settings
from planner.common.errors import InputError, refuse
from planner.common.records import plain
from planner.data.counts import Counts
from planner.design.endpoints import OUTCOME_RATE, PREVALENCE
from planner.design.schema import FIRST_FORMAT
from planner.model.patterns import UNVERIFIED
from planner.solver.setup import Setup


def planned_settings(setup: Setup, options: Mapping[str, Any]) -> Settings:
    """Of the user's `options`, only a seed and a calibrated level can stand beside a design."""
    design = setup.design
    given = {key: value for key, value in options.items() if value is not None}
    if design.interim and design.interim.looks:
        raise refuse(
            "design",
            "The design has interim looks, so its last analysis has a bound of its own. Use interim, with --last.",
        )
    if design.hypothesis.calibrate and "alpha" not in given:
        raise refuse("alpha", "The design calibrates its test. Give the nominal level that its plan found.")
    free = {"seed", "alpha"} if design.hypothesis.calibrate else {"seed"}
    if settled := (given.keys() & OPTIONS) - free:
        raise refuse(min(settled), "The design settles the analysis. Leave this out, or leave out the design.")
    return read_settings(_question(setup) | _method(setup) | _study(setup) | given)


def _question(setup: Setup) -> dict[str, Any]:
    hypothesis = setup.hypothesis
    question = {
        "endpoints": hypothesis.endpoints,
        "alpha": hypothesis.alpha,
        "sides": hypothesis.sides,
        "margin": plain(hypothesis.margin),
        "target": plain(hypothesis.target),
        "minimum_observed": plain(hypothesis.minimum_observed),
        "multiplicity": hypothesis.multiplicity,
    }
    is_judged = not setup.design.for_precision or hypothesis.minimum_observed is not None
    if not is_judged or hypothesis.joint:
        return question
    if hypothesis.rule == "any":
        return question | {"rule": "any", "comparisons": hypothesis.comparisons}
    return question | {"rule": "all", "comparisons": hypothesis.comparisons, "multiplicity": None}


def _method(setup: Setup) -> dict[str, Any]:
    """An analysis has today's defaults, so those of an older design must be named."""
    design, method = setup.design, setup.method
    if design.has_scores or design.readers:
        return {"succeed": setup.hypothesis.readers_to_succeed}
    named = method if design.format == FIRST_FORMAT else design.hypothesis
    return {
        "scale": named.scale,
        "statistic": named.statistic,
        "missing": method.missing,
        "imputations": method.imputations,
        "imputation_model": method.imputation_model,
    }


def _study(setup: Setup) -> dict[str, Any]:
    design = setup.design
    study: dict[str, Any] = {"agreement": design.study.agreement}
    if OUTCOME_RATE in design.hypothesis.endpoints:
        study |= {"outcome": design.study.outcome, "outcome_better": design.study.outcome_better}
    if _has_outside_prevalence(setup):
        study |= {"prevalence": setup.population.prevalence, "prevalence_sample": design.uncertainty.prevalence_sample}
    return study


def _has_outside_prevalence(setup: Setup) -> bool:
    return setup.sampling.external_prevalence and setup.population.knows(PREVALENCE)


def planned_counts(setup: Setup, counts: Counts, *, order_given: bool) -> Counts:
    """With the tests in the design's order, so that its comparator is the last."""
    check_kind(setup.design, scored=False, with_readers=False)
    check_ids(setup.design, counts)
    check_layout(setup, counts)
    if setup.sampling.external_prevalence and not _has_outside_prevalence(setup) and any(counts.rows[UNVERIFIED]):
        raise InputError(
            "The design has cases and controls, but some in these data have no reference standard, and so are neither. "
            "Fill that in, or delete their rows."
        )
    ordered, cautions = in_design_order(counts, setup.design.names, order_given=order_given)
    return replace(ordered, cautions=(*counts.cautions, *cautions))
