"""The choices that an analysis takes, and the method that follows for each of its results."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Annotated, Any

from pydantic import BeforeValidator

from planner.common import limits
from planner.common.errors import DesignError, Problem, refuse
from planner.design import values
from planner.design.document import validated
from planner.design.endpoints import (
    ENDPOINTS,
    OUTCOME_RATE,
    PREDICTIVE_VALUES,
    SENSITIVITY_SPECIFICITY,
    Endpoint,
    named,
)
from planner.design.schema import (
    FIRST_FORMAT,
    FORMAT,
    HIGHER,
    LOWER,
    RESTRICTED,
    STATISTICS,
    Simulation,
    StatedHypothesis,
    Text,
)
from planner.design.wording import Wording, wording
from planner.inference.checks import check_method, check_nulls
from planner.inference.choices import default_method
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import PAIRWISE_ONLY, UNDER_EQUALITY, Method
from planner.inference.nulls import check_points, read_margin, read_minimum, read_target
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling
from planner.sampling.table import PATTERNS

ANALYSIS_STATISTICS = tuple(dict.fromkeys(STATISTICS + UNDER_EQUALITY))

# The other keys of [hypothesis] are about planning, and an analysis refuses them.
OPTIONS = (
    "endpoints",
    "scale",
    "statistic",
    "alpha",
    "sides",
    "margin",
    "target",
    "minimum_observed",
    "rule",
    "comparisons",
    "multiplicity",
    "missing",
    "imputations",
    "imputation_model",
    "seed",
    "prevalence",
    "prevalence_sample",
    "covariates",
    "link",
    "agreement",
    "outcome",
    "outcome_better",
    "succeed",
)


def names_in(value: str | Sequence[str] | None) -> tuple[str, ...]:
    """A list of names, or one text with commas between them. A name that holds a comma goes in quotes."""
    if not isinstance(value, str):
        return tuple(value or ())
    one_line = re.sub(r"[\r\n]", " ", value)
    parts = next(csv.reader([one_line], skipinitialspace=True), [])
    return tuple(part.strip() for part in parts if part.strip())


class Settings(StatedHypothesis):
    """The values of an analysis's OPTIONS. Those that are keys of [hypothesis] too are read in the same way."""

    endpoints: Annotated[tuple[str, ...], StatedHypothesis.model_fields["endpoints"].metadata[0]] = PREDICTIVE_VALUES
    statistic: Annotated[str | None, BeforeValidator(values.choice(*ANALYSIS_STATISTICS))] = None
    # With none, each comparison has its verdict and the study as a whole has none.
    rule: Annotated[str, BeforeValidator(values.choice("all", "any"))] = ""
    comparisons: Annotated[str, BeforeValidator(values.choice("against_last", "all_pairs"))] = "all_pairs"
    missing: Annotated[str, BeforeValidator(values.choice("ml", "em", "mi"))] = "ml"
    seed: Annotated[int, Simulation.model_fields["seed"].metadata[0]] = 1
    prevalence: Annotated[float | None, BeforeValidator(values.share())] = None
    prevalence_sample: Annotated[int | None, BeforeValidator(values.whole(1, 10**10))] = None
    covariates: Annotated[tuple[str, ...], BeforeValidator(names_in)] = ()
    link: Annotated[str, BeforeValidator(values.choice("logit", "log"))] = "logit"
    agreement: Annotated[bool, BeforeValidator(values.flag)] = False
    outcome: Text = ""
    outcome_better: Annotated[str, BeforeValidator(values.choice(HIGHER, LOWER))] = HIGHER
    succeed: Annotated[int | None, BeforeValidator(values.whole(1, limits.READERS))] = None

    @property
    def of_outcome(self) -> bool:
        return OUTCOME_RATE in self.endpoints

    @property
    def terms(self) -> Mapping[str, Endpoint]:
        better = 1 if self.outcome_better == HIGHER else -1
        return named(agreement=self.agreement, outcome=" ".join(self.outcome.split()), outcome_better=better)

    @property
    def wording(self) -> Wording:
        return wording(agreement=self.agreement)

    def states(self, option: str) -> bool:
        """Whether it was given, rather than left to its default."""
        return option in self.model_fields_set


def table_by_endpoint(text: str) -> dict[str, str]:
    """From "ppv=0,npv=-0.05". A comma before a digit is a decimal comma."""
    parts = (part.partition("=") for part in re.split(r"[,;]\s*(?=[A-Za-z])", text))
    return {values.keyword(endpoint): value for endpoint, _, value in parts}


def read_settings(options: Mapping[str, Any]) -> Settings:
    """None stands for the default. A value for each endpoint may be written "ppv=0,npv=-0.05"."""
    given = {key: value for key, value in options.items() if value is not None}
    if unknown := given.keys() - OPTIONS:
        raise TypeError(f"An analysis has no option {min(unknown)!r}.")
    for name in ("margin", "target", "minimum_observed"):
        if isinstance(given.get(name), str) and "=" in given[name]:
            given[name] = table_by_endpoint(given[name])
    tables = [given[name] for name in ("target", "minimum_observed") if isinstance(given.get(name), dict)]
    in_tables = [endpoint for table in tables for endpoint in table]
    if tables and set(in_tables) <= ENDPOINTS.keys():
        given.setdefault("endpoints", in_tables)
    if given.keys() & {"outcome", "outcome_better"}:
        given.setdefault("endpoints", OUTCOME_RATE)
    if given.get("agreement") is True:
        given.setdefault("endpoints", SENSITIVITY_SPECIFICITY)
    settings = validated(Settings, given)
    if settings.agreement and not set(settings.endpoints) <= set(SENSITIVITY_SPECIFICITY):
        raise refuse(
            "endpoints", "An agreement study has only sensitivity and specificity, which it calls PPA and NPA."
        )
    if settings.prevalence_sample and settings.prevalence is None:
        raise refuse("prevalence_sample", "This is for a case-control analysis: give the prevalence too.")
    _check_question(settings)
    return settings


def _check_question(settings: Settings) -> None:
    if settings.of_outcome and len(settings.endpoints) > 1:
        raise refuse("endpoints", "An outcome rate must be the only endpoint. Analyse the others by themselves.")
    for option in ("outcome", "outcome_better"):
        if settings.states(option) and not settings.of_outcome:
            raise refuse(option, "This is for the endpoint outcome_rate. Choose that, or leave this out.")
    if "accuracy" in settings.endpoints and settings.prevalence_sample:
        raise refuse(
            "prevalence_sample",
            "From cases and controls, overall accuracy is weighted by a prevalence that is taken as exact. Leave out "
            "the survey, or that endpoint.",
        )
    if settings.rule == "all" and settings.states("multiplicity") and settings.multiplicity != "none":
        raise refuse("multiplicity", "Where every comparison must be significant, none is adjusted. Leave this out.")


@dataclass(frozen=True)
class Methods:
    """The procedure for each kind of result: the p values, the intervals and regions, and the global test."""

    comparisons: Procedure
    intervals: Procedure
    joint: Procedure
    sampling: Sampling


def choose_methods(settings: Settings, sampling: Sampling, tests: int) -> Methods:
    """The user's scale and statistic wherever they apply, and the recommended ones elsewhere."""
    with keyed_as_options():
        return _choose(settings, sampling, tests)


@contextmanager
def keyed_as_options() -> Iterator[None]:
    """The checks that a design shares name the keys of its [hypothesis]."""
    try:
        yield
    except DesignError as error:
        raise DesignError(*(Problem(p.field.removeprefix("hypothesis."), p.message) for p in error.problems)) from None


def _choose(settings: Settings, sampling: Sampling, tests: int) -> Methods:
    equality = _test_of_equality(settings, sampling, tests)
    # A statistic of the first release, asked for by name, brings that release's choices for the other results.
    format = FORMAT if settings.statistic in (None, RESTRICTED) else FIRST_FORMAT
    scale, interval_statistic, _ = default_method(equality, sampling, intervals=True, format=format)
    comparisons = _comparisons(settings, equality.with_method(scale=settings.scale or scale), sampling, format)
    if settings.statistic or tests == 1:
        interval_statistic = comparisons.method.statistic
    return Methods(
        comparisons=comparisons,
        intervals=comparisons.with_method(statistic=interval_statistic).for_intervals(),
        joint=_global_test(settings, equality, sampling, format),
        sampling=sampling,
    )


def _test_of_equality(settings: Settings, sampling: Sampling, tests: int) -> Procedure:
    """Two-sided and with no margin. Its statistic, and its scale unless one was asked for, are still to be chosen."""
    hypothesis = Hypothesis(
        settings.endpoints,
        tests,
        settings.alpha,
        target=read_target(settings.target, settings.endpoints),
        minimum_observed=read_minimum(settings.minimum_observed, settings.endpoints),
        outcome_better=settings.terms[OUTCOME_RATE].better,
        multiplicity="none" if settings.rule == "all" else settings.multiplicity,
        sensitivity_measure="detection_rate" if _by_detection(settings, sampling, tests) else "sensitivity",
    )
    method = Method(scale=settings.scale or "", statistic="")
    if sampling.partly_verified:
        method = replace(method, missing=settings.missing)
    if method.imputed:
        method = replace(method, imputations=settings.imputations, imputation_model=settings.imputation_model)
    check_nulls(tests, margin=settings.margin is not None, target=settings.target is not None)
    _check_criteria(settings, hypothesis, method)
    return Procedure(hypothesis, method)


def _check_criteria(settings: Settings, hypothesis: Hypothesis, method: Method) -> None:
    if settings.rule and not hypothesis.can_succeed:
        raise refuse("rule", "One test needs a target or a minimum, if a rule is to judge it. Give one.")
    if hypothesis.minimum_observed is None:
        return
    if not hypothesis.single_test:
        raise refuse("minimum_observed", "A minimum for the estimate is for one test alone. Analyse each by itself.")
    if method.imputed:
        raise refuse("missing", 'A minimum is held against the maximum-likelihood estimate, so it needs "ml".')


def _by_detection(settings: Settings, sampling: Sampling, tests: int) -> bool:
    """With no one verified who is negative on every test, a ratio of sensitivities is one of detection rates."""
    if "sensitivity" not in settings.endpoints or settings.scale not in ("log_ratio", "ratio"):
        return False
    if tests == 1 or sampling.layout is not PATTERNS:
        return False
    rates = sampling.verification(2**tests)
    if rates is None:
        return False
    *_, all_negative = rates
    return bool(all_negative == 0)


def with_direction(equality: Procedure, settings: Settings) -> Procedure:
    """With the margin and the sides that were asked for."""
    margin = read_margin(settings.margin, settings.endpoints, equality.method.scale)
    default_sides = 2 if margin is None and settings.target is None else 1
    sides = settings.sides if settings.states("sides") else default_sides
    if margin is not None and sides == 2:
        raise refuse("sides", "A margin needs one side; found 2.")
    procedure = equality.with_hypothesis(sides=sides, margin=margin, rule="any", comparisons=settings.comparisons)
    if not procedure.hypothesis.single_test:
        for endpoint in settings.endpoints:
            check_points(procedure, endpoint)
    return procedure


def _comparisons(settings: Settings, equality: Procedure, sampling: Sampling, format: int) -> Procedure:
    procedure = with_direction(equality, settings)
    default = default_method(procedure, sampling, format=format)
    procedure = procedure.with_method(statistic=settings.statistic or default.statistic)
    if procedure.method.inverts and procedure.hypothesis.sides == 1 and not settings.states("alpha"):
        # The test then agrees with the usual 95% interval.
        procedure = procedure.with_hypothesis(alpha=settings.alpha / 2)
    check_method(procedure, sampling)
    return procedure


def _global_test(settings: Settings, equality: Procedure, sampling: Sampling, format: int) -> Procedure:
    """The scale and the statistic that were asked for, where they have a global form for so many tests."""
    tests = equality.hypothesis.tests
    scale, statistic, _ = default_method(equality, sampling, format=format)
    has_global_form = settings.statistic not in PAIRWISE_ONLY and (settings.statistic != "pooled" or tests == 2)
    if settings.statistic and has_global_form:
        statistic = settings.statistic
    if settings.scale == "ratio" and tests > 2:
        scale = "log_ratio"
    elif settings.scale:
        scale = settings.scale
    return equality.with_method(scale=scale, statistic=statistic)
