"""Which choices of hypothesis and method go together. Each check raises a DesignError that says what clashes."""

from planner.common.errors import refuse
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, is_mixed
from planner.design.questions import ACCURACY_AS_A_RATIO, NO_GLOBAL_TEST_OF_MANY
from planner.design.schema import DELONG, LOGIT, RESTRICTED
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import PAIRWISE_ONLY, UNDER_EQUALITY, Method
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling
from planner.sampling.table import ARMS


def check_nulls(tests: int, *, margin: bool, target: bool) -> None:
    """A margin needs a comparator, and a target needs there to be none."""
    if margin and tests == 1:
        message = "A margin is measured against a comparator, and there is only one test. Give the target to beat."
        raise refuse("hypothesis.margin", message)
    if target and tests > 1:
        message = "A target is for one test alone. Plan each test by itself, or compare them with a margin."
        raise refuse("hypothesis.target", message)


def check_direction(hypothesis: Hypothesis) -> None:
    """The rule, the sides and the margin must make one question."""
    if hypothesis.joint:
        _check_global_test(hypothesis)
    if hypothesis.margin is None:
        return
    if hypothesis.sides == 2:
        raise refuse("hypothesis.sides", "A margin needs sides = 1; found 2. Alpha is then usually 0.025.")
    if any(b != hypothesis.comparator for _, b in hypothesis.pairs):
        message = 'A margin is measured against the comparator, so it needs comparisons = "against_last".'
        raise refuse("hypothesis.comparisons", message)


def _check_global_test(hypothesis: Hypothesis) -> None:
    advice = 'Use rule = "all" if both must be significant, or "any" if one will do.'
    if len(hypothesis.endpoints) > 2:
        raise refuse("hypothesis.rule", NO_GLOBAL_TEST_OF_MANY)
    if hypothesis.single_test:
        raise refuse("hypothesis.rule", f"One test against its targets has no global test. {advice}")
    if is_mixed(hypothesis.endpoints):
        raise refuse("hypothesis.rule", f"Endpoints that are not a pair have no global test. {advice}")
    no_direction = (
        "A global test has no direction: it needs sides = 2 and no margin. To show that every comparison "
        'is better or non-inferior, use rule = "all".'
    )
    if hypothesis.margin is not None:
        raise refuse("hypothesis.margin", no_direction)
    if hypothesis.sides == 1:
        raise refuse("hypothesis.sides", no_direction)


def check_method(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> None:
    """The scale and the statistic must apply to this hypothesis under this sampling."""
    hypothesis, method = procedure.hypothesis, procedure.method
    joint = hypothesis.joint and not intervals
    _check_scale(procedure, intervals=intervals)
    if sampling.external_prevalence and "accuracy" in hypothesis.endpoints and procedure.link("accuracy") == "log":
        raise refuse("hypothesis.scale", ACCURACY_AS_A_RATIO)
    if sampling.cluster_size:
        _check_clustered(procedure.method)
    if objection := _objection_to_statistic(procedure, sampling, joint=joint):
        advice = 'Use "wald" or "adjusted".' if method.imputed else 'Use "restricted", "adjusted" or "wald".'
        raise refuse("hypothesis.statistic", f"{objection} {advice}")
    if joint and hypothesis.tests > 2 and method.scale == "ratio" and not method.restricted:
        message = '"ratio" has no global form for more than two tests. Use "difference" or "log_ratio".'
        raise refuse("hypothesis.scale", message)


def _check_clustered(method: Method) -> None:
    if method.imputed:
        raise refuse("hypothesis.missing", 'Imputation ignores clusters. Use maximum likelihood (missing = "ml").')
    if method.statistic not in (RESTRICTED, "wald"):
        raise refuse("hypothesis.statistic", f'"{method.statistic}" ignores clusters. Use "restricted" or "wald".')


def _check_scale(procedure: Procedure, *, intervals: bool) -> None:
    hypothesis, method = procedure.hypothesis, procedure.method
    proportions = all(ENDPOINTS[endpoint].is_proportion for endpoint in hypothesis.endpoints)
    logit_applies = hypothesis.single_test and proportions and method.statistic in ("wald", "adjusted", DELONG)
    if method.scale == LOGIT and not logit_applies:
        message = '"logit" is for a proportion of one test, with statistic = "wald". Leave the scale out.'
        raise refuse("hypothesis.scale", message)
    if len(set(hypothesis.measures)) < len(hypothesis.endpoints):
        message = "The ratio of sensitivities is the ratio of detection rates. Keep one of the two."
        raise refuse("hypothesis.endpoints", message)
    if intervals and len({procedure.link(endpoint) for endpoint in hypothesis.endpoints}) > 1:
        message = "A likelihood ratio's half-width is on the log scale and a proportion's is not. Plan each by itself."
        raise refuse("hypothesis.endpoints", message)


def _objection_to_statistic(procedure: Procedure, sampling: Sampling, *, joint: bool) -> str | None:
    """A sentence that says why the statistic does not apply, if it does not."""
    method = procedure.method
    if method.exact:
        return _objection_to_exact_test(procedure, sampling)
    if method.statistic in UNDER_EQUALITY:
        return _objection_to_test_of_equality(procedure, sampling, joint=joint)
    if method.restricted and method.imputed:
        return '"restricted" takes in the unverified by maximum likelihood, so it needs missing = "ml".'
    return None


def _objection_to_exact_test(procedure: Procedure, sampling: Sampling) -> str | None:
    hypothesis = procedure.hypothesis
    if not hypothesis.single_test:
        return '"exact" is for one test alone.'
    if procedure.method.imputed or not all(sampling.is_binomial(measure, tests=1) for measure in hypothesis.measures):
        return '"exact" is for a plain proportion of subjects, and here a measure is computed from several.'
    return None


def _objection_to_test_of_equality(procedure: Procedure, sampling: Sampling, *, joint: bool) -> str | None:
    hypothesis, statistic = procedure.hypothesis, procedure.method.statistic
    verified_cohort = not (sampling.external_prevalence or sampling.partly_verified)
    completed_by_imputation = procedure.method.imputed and statistic in ("pooled", "score")
    if hypothesis.single_test or sampling.layout is ARMS:
        return f'"{statistic}" compares tests on the same subjects.'
    if not set(hypothesis.endpoints) <= set(PREDICTIVE_VALUES):
        return f'"{statistic}" is only for predictive values.'
    if not (verified_cohort or completed_by_imputation):
        return f'"{statistic}" is for the paired design, not the {sampling.name} one.'
    if hypothesis.margin is not None:
        return f'"{statistic}" tests equality and takes no margin.'
    if joint and statistic in PAIRWISE_ONLY:
        return f'"{statistic}" has no global form.'
    if joint and hypothesis.tests > 2:
        return f'"{statistic}" has no global form for more than two tests.'
    return None
