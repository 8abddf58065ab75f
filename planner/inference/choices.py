"""From a design to its procedure, with the default for each choice that it leaves open."""

from typing import NamedTuple

from planner.common.errors import refuse
from planner.design.endpoints import AUC, ENDPOINTS, OUTCOME_RATE, PREDICTIVE_VALUES, is_mixed
from planner.design.needs import by_detection
from planner.design.schema import DELONG, EXACT, FIRST_FORMAT, FORMAT, LOGIT, OBUCHOWSKI_ROCKETTE, RESTRICTED, Design
from planner.inference.checks import check_direction, check_method, check_nulls
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import PAIRWISE_ONLY, UNDER_EQUALITY, Method
from planner.inference.nulls import read_margin, read_minimum, read_target
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling
from planner.sampling.measures import out_of_everyone
from planner.sampling.table import ARMS


class DefaultMethod(NamedTuple):
    scale: str
    statistic: str
    # A clause that says why.
    reason: str


def natural_scale(endpoints: tuple[str, ...]) -> str:
    return "difference" if all(ENDPOINTS[endpoint].is_proportion for endpoint in endpoints) else "log_ratio"


def depends_on_scale(hypothesis: Hypothesis) -> bool:
    """Whether it would be another hypothesis as a ratio than as a difference. Equality is the same on both."""
    return hypothesis.margin is not None or hypothesis.by_detection


def in_first_format(procedure: Procedure, sampling: Sampling) -> bool:
    """Whether the first release could state this question."""
    hypothesis = procedure.hypothesis
    if AUC in hypothesis.endpoints or hypothesis.random_readers or hypothesis.readers_to_succeed:
        return False
    new_endpoints = is_mixed(hypothesis.endpoints) or any(map(out_of_everyone, hypothesis.measures))
    return not (hypothesis.single_test or sampling.layout is ARMS or new_endpoints)


def is_binomial(hypothesis: Hypothesis, sampling: Sampling) -> bool:
    """Whether each test's measure is a plain proportion of subjects."""
    if AUC in hypothesis.endpoints or hypothesis.random_readers:
        return False
    return all(sampling.is_binomial(measure, hypothesis.tests) for measure in hypothesis.measures)


def default_method(
    procedure: Procedure, sampling: Sampling, *, intervals: bool = False, format: int = FORMAT
) -> DefaultMethod:
    """The recommended scale and statistic, given what the procedure already states of its method."""
    hypothesis, method = procedure.hypothesis, procedure.method
    scale = natural_scale(hypothesis.endpoints)
    if hypothesis.random_readers:
        return DefaultMethod(scale, OBUCHOWSKI_ROCKETTE, "it allows for both readers and subjects being a sample")
    if AUC in hypothesis.endpoints:
        return DefaultMethod(LOGIT if hypothesis.single_test else scale, DELONG, "it assumes no shape for the scores")
    if method.imputed:
        return DefaultMethod(scale, "wald", "the imputation already fills in empty cells")
    if method.scale == LOGIT:
        return DefaultMethod(LOGIT, "wald", "the logit scale is for the Wald test")
    if sampling.cluster_size:
        return DefaultMethod(scale, RESTRICTED, "with few clusters it keeps its error rate far better than Wald's")
    if hypothesis.single_test and hypothesis.testable and not intervals and is_binomial(hypothesis, sampling):
        reason = "it never exceeds its error rate, as the score test of one proportion often does"
        return DefaultMethod(scale, EXACT, reason)
    if format <= FIRST_FORMAT and not method.restricted and in_first_format(procedure, sampling):
        scale, statistic = _default_of_first_format(hypothesis, sampling, intervals=intervals)
        return DefaultMethod(scale, statistic, "it was so when this design was saved")
    if hypothesis.joint and hypothesis.tests > 2 and not intervals:
        reason = "with three or more tests it keeps its error rate as well as the score test does"
        return DefaultMethod(scale, "adjusted", reason)
    reason = "it keeps its error rate best when counts are small, and its interval agrees with its p value"
    return DefaultMethod(scale, RESTRICTED, reason)


def _default_of_first_format(hypothesis: Hypothesis, sampling: Sampling, *, intervals: bool) -> tuple[str, str]:
    """The scale and the statistic, which a design saved in that format keeps."""
    two_predictive_values = hypothesis.tests == 2 and hypothesis.endpoints[0] in PREDICTIVE_VALUES
    if two_predictive_values and hypothesis.margin is None and not intervals:
        if sampling.external_prevalence:
            return "difference", "wald"
        if not sampling.partly_verified and hypothesis.single_comparison:
            return "difference", "pooled"
        if not sampling.partly_verified and hypothesis.joint:
            return "ratio", "wald"
    return natural_scale(hypothesis.endpoints), "adjusted"


def to_default_method(procedure: Procedure, *, intervals: bool) -> dict[str, object]:
    """The changes that give a design today's default method, for the same question."""
    hypothesis, method = procedure.hypothesis, procedure.method
    naturally_logarithmic = natural_scale(hypothesis.endpoints) != "difference"
    scale_matters = not hypothesis.single_test and (intervals or depends_on_scale(hypothesis))
    scale = method.scale if scale_matters and method.logarithmic != naturally_logarithmic else None
    return {"format": FORMAT, "hypothesis.statistic": None, "hypothesis.scale": scale}


def resolve(design: Design, sampling: Sampling, *, intervals: bool | None = None) -> Procedure:
    """The procedure that the design means under this sampling, or a DesignError that says what clashes."""
    stated = design.hypothesis
    if intervals is None:
        intervals = design.for_precision
    check_nulls(len(design.tests), margin=stated.margin is not None, target=stated.target is not None)
    if stated.missing == "mi" and not sampling.partly_verified:
        raise refuse("hypothesis.missing", '"mi" is for a two-phase study, or partly verified arms. Remove it.')

    hypothesis = _stated_hypothesis(design, intervals=intervals)
    procedure = Procedure(hypothesis, _stated_method(design, sampling))
    default = default_method(procedure, sampling, intervals=intervals, format=design.format)
    procedure = procedure.with_method(
        scale=stated.scale or default.scale, statistic=stated.statistic or default.statistic
    )

    if not intervals:
        check_direction(hypothesis)
    check_method(procedure, sampling, intervals=intervals)
    return procedure


def _stated_hypothesis(design: Design, *, intervals: bool) -> Hypothesis:
    stated = design.hypothesis
    one_sided_by_default = stated.target is not None and "sides" not in stated.model_fields_set
    rule = _rule(design, intervals=intervals)
    # With a margin the default scale is always the natural one, so the margin can be read on it.
    scale_of_margin = stated.scale or natural_scale(stated.endpoints)
    return Hypothesis(
        endpoints=stated.endpoints,
        tests=len(design.tests),
        alpha=stated.alpha,
        sides=1 if one_sided_by_default else stated.sides,
        target=read_target(stated.target, stated.endpoints),
        margin=read_margin(stated.margin, stated.endpoints, scale_of_margin),
        minimum_observed=read_minimum(stated.minimum_observed, stated.endpoints),
        outcome_better=design.terms[OUTCOME_RATE].better,
        rule=rule,
        random_readers=design.readers is not None and design.readers.succeed is None,
        readers_to_succeed=design.readers.succeed if design.readers else None,
        # Holm's and Hochberg's steps have no boundaries for looks.
        multiplicity="bonferroni" if rule == "any" and design.interim and design.interim.looks else stated.multiplicity,
        comparisons="against_last" if rule == "global" else stated.comparisons,
        sensitivity_measure="detection_rate" if by_detection(design) else "sensitivity",
    )


def _rule(design: Design, *, intervals: bool) -> str:
    """The stated rule. "all" replaces a global test that does not exist, unless the user asked to run that test."""
    stated = design.hypothesis
    single_test = len(design.tests) == 1
    if stated.rule != "global":
        return stated.rule
    if intervals and (single_test or is_mixed(stated.endpoints) or _only_pair_by_pair(design)):
        return "all"
    if design.readers or (single_test and "rule" not in stated.model_fields_set):
        return "all"
    return "global"


def _only_pair_by_pair(design: Design) -> bool:
    """Whether there are several comparisons, and the statistic has no global test of them."""
    statistic = design.hypothesis.statistic
    if len(design.tests) > 2:
        return statistic in UNDER_EQUALITY
    return statistic in PAIRWISE_ONLY and len(design.hypothesis.endpoints) > 1


def _stated_method(design: Design, sampling: Sampling) -> Method:
    """With an empty scale or statistic where the design leaves it to the default."""
    stated = design.hypothesis
    imputed = stated.missing == "mi"
    return Method(
        scale=stated.scale or "",
        statistic=stated.statistic or "",
        missing=stated.missing if sampling.partly_verified else None,
        imputations=stated.imputations if imputed else None,
        imputation_model=stated.imputation_model if imputed else None,
    )
