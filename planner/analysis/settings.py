"""The choices that an analysis takes, and the method that follows for each of its results."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator

from planner.common.errors import DesignError, Problem, refuse
from planner.design import values
from planner.design.document import validated
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.schema import FIRST_FORMAT, FORMAT, RESTRICTED, STATISTICS, Simulation, StatedHypothesis
from planner.inference.checks import check_method, check_nulls
from planner.inference.choices import default_method, under
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import PAIRWISE_ONLY, UNDER_EQUALITY, Method
from planner.inference.nulls import check_points, read_margin, read_target
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling
from planner.sampling.table import PATTERNS

ANALYSIS_STATISTICS = tuple(dict.fromkeys(STATISTICS + UNDER_EQUALITY))


def names_in(value: str | Sequence[str] | None) -> tuple[str, ...]:
    """A list of names, or one text with commas between them. A name that holds a comma goes in quotes."""
    if isinstance(value, str):
        return tuple(
            part.strip()
            for part in next(csv.reader([value.replace("\n", " ").replace("\r", " ")], skipinitialspace=True), [])
            if part.strip()
        )
    return tuple(value or ())


class Settings(StatedHypothesis):
    """The keys of [hypothesis] that apply to an analysis, and its own."""

    endpoints: Annotated[tuple[str, ...], StatedHypothesis.model_fields["endpoints"].metadata[0]] = PREDICTIVE_VALUES
    statistic: Annotated[str | None, BeforeValidator(values.choice(*ANALYSIS_STATISTICS))] = None
    missing: Annotated[str, BeforeValidator(values.choice("ml", "em", "mi"))] = "ml"
    seed: Annotated[int, Simulation.model_fields["seed"].metadata[0]] = 1
    prevalence: Annotated[float | None, BeforeValidator(values.share())] = None
    prevalence_sample: Annotated[int | None, BeforeValidator(values.whole(1, 10**10))] = None
    covariates: Annotated[tuple[str, ...], BeforeValidator(names_in)] = ()
    link: Annotated[str, BeforeValidator(values.choice("logit", "log"))] = "logit"
    agreement: Annotated[bool, BeforeValidator(values.flag)] = False


def read_settings(options: Mapping[str, Any]) -> Settings:
    """None stands for the default. A margin or a target for each endpoint may be written "ppv=0,npv=-0.05"."""
    given = {key: value for key, value in options.items() if value is not None}
    if unknown := given.keys() - (Settings.model_fields.keys() - {"rule", "comparisons"}):
        raise TypeError(f"An analysis has no option {min(unknown)!r}.")
    for name in ("margin", "target"):
        if isinstance(text := given.get(name), str) and "=" in text:
            parts = (part.partition("=") for part in re.split(r"[,;]\s*(?=[A-Za-z])", text))
            given[name] = {values.keyword(key): value for key, _, value in parts}
    if isinstance(given.get("target"), dict) and given["target"].keys() <= ENDPOINTS.keys():
        given.setdefault("endpoints", list(given["target"]))
    if given.get("agreement") is True:
        given.setdefault("endpoints", SENSITIVITY_SPECIFICITY)
    settings = validated(Settings, given)
    if settings.agreement and not set(settings.endpoints) <= set(SENSITIVITY_SPECIFICITY):
        raise refuse(
            "endpoints", "An agreement study has only sensitivity and specificity, which it calls PPA and NPA."
        )
    if settings.prevalence_sample and settings.prevalence is None:
        raise refuse("prevalence_sample", "This is for a case-control analysis: give the prevalence too.")
    return settings


@dataclass(frozen=True)
class Methods:
    comparisons: Procedure
    intervals: Procedure
    joint: Procedure
    sampling: Sampling


def choose_methods(settings: Settings, sampling: Sampling, tests: int) -> Methods:
    """The user's scale and statistic wherever they apply, and the recommended ones elsewhere."""
    try:
        return _choose(settings, sampling, tests)
    except DesignError as error:
        raise DesignError(*(Problem(p.field.removeprefix("hypothesis."), p.message) for p in error.problems)) from None


def _by_detection(s: Settings, sampling: Sampling, tests: int) -> bool:
    rates = sampling.verification(2**tests) if sampling.layout is PATTERNS and tests > 1 else None
    return rates is not None and not rates[-1] and "sensitivity" in s.endpoints and s.scale in ("log_ratio", "ratio")


def _choose(s: Settings, sampling: Sampling, tests: int) -> Methods:
    imputed = s.missing == "mi" and sampling.partly_verified
    hypothesis = Hypothesis(
        s.endpoints,
        tests,
        s.alpha,
        target=read_target(s.target, s.endpoints),
        multiplicity=s.multiplicity,
        sensitivity_measure="detection_rate" if _by_detection(s, sampling, tests) else "sensitivity",
    )
    method = Method(
        s.scale or "",
        "",
        missing=s.missing if sampling.partly_verified else None,
        imputations=s.imputations if imputed else None,
        imputation_model=s.imputation_model if imputed else None,
    )
    check_nulls(tests, margin=s.margin is not None, target=s.target is not None)
    joint = under(Procedure(hypothesis, method, agreement=s.agreement), sampling)
    # A statistic of the first release, asked for by name, brings that release's choices for the other results.
    default = partial(
        default_method, sampling=sampling, format=FORMAT if s.statistic in (None, RESTRICTED) else FIRST_FORMAT
    )
    scale, interval_statistic, _ = default(joint, intervals=True)
    scale = s.scale or scale
    margin = read_margin(s.margin, s.endpoints, scale)
    sides = s.sides if "sides" in s.model_fields_set else 2 if margin is None and s.target is None else 1
    if margin is not None and sides == 2:
        raise refuse("sides", "A margin needs one side; found 2.")
    each = joint.with_method(scale=scale).with_hypothesis(
        sides=sides, margin=margin, rule="any", comparisons="all_pairs"
    )
    for endpoint in s.endpoints * (tests > 1):
        check_points(each, endpoint)
    each = each.with_method(statistic=s.statistic or default(each)[1])
    if each.method.inverts and sides == 1 and "alpha" not in s.model_fields_set:
        each = each.with_hypothesis(alpha=s.alpha / 2)
    check_method(each, sampling)
    joint_scale, joint_statistic, _ = default(joint)
    if s.statistic and s.statistic not in PAIRWISE_ONLY and (s.statistic != "pooled" or tests == 2):
        joint_statistic = s.statistic
    joint_scale = "log_ratio" if s.scale == "ratio" and tests > 2 else s.scale or joint_scale
    return Methods(
        each,
        each.with_method(
            statistic=s.statistic or (each.method.statistic if tests == 1 else interval_statistic)
        ).for_intervals(),
        joint.with_method(scale=joint_scale, statistic=joint_statistic),
        sampling,
    )
