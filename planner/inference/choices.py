"""From a stated hypothesis to its procedure: the default methods, and which choices go together."""

from collections.abc import Sequence
from dataclasses import replace

from planner.common.errors import DesignError, refuse
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, RATES, is_mixed
from planner.design.needs import by_detection
from planner.design.schema import EXACT, FIRST_FORMAT, FORMAT, LOGIT, RESTRICTED, SCALES, STATISTICS, Design
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import PAIRWISE_ONLY, UNDER_EQUALITY, Method
from planner.inference.nulls import read_margin, read_target
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling
from planner.sampling.table import ARMS


def natural_scale(endpoints: tuple[str, ...]) -> str:
    return "difference" if all(ENDPOINTS[endpoint].is_proportion for endpoint in endpoints) else "log_ratio"


def in_first_format(procedure: Procedure) -> bool:
    """Whether the first release could state this question."""
    new_endpoints = is_mixed(procedure.hypothesis.endpoints) or not set(procedure.hypothesis.measures).isdisjoint(RATES)
    return not (procedure.hypothesis.single_test or procedure.in_arms or new_endpoints)


def is_binomial(hypothesis: Hypothesis, sampling: Sampling) -> bool:
    """Whether each test's measure is a plain proportion of subjects."""
    return all(sampling.is_binomial(measure, hypothesis.tests) for measure in hypothesis.measures)


def under(procedure: Procedure, sampling: Sampling) -> Procedure:
    """The procedure, with what the sampling settles."""
    binomial = is_binomial(procedure.hypothesis, sampling)
    return replace(procedure, binomial=binomial, in_arms=sampling.layout is ARMS)


def default_method(
    procedure: Procedure, sampling: Sampling, *, intervals: bool = False, format: int = FORMAT
) -> tuple[str, str, str]:
    """The recommended scale and statistic, and a clause that says why."""
    scale = natural_scale(procedure.hypothesis.endpoints)
    if procedure.method.imputed:
        return scale, "wald", "the imputation already fills in empty cells"
    if procedure.method.scale == LOGIT:
        return LOGIT, "wald", "the logit scale is for the Wald test"
    if procedure.hypothesis.single_test and procedure.hypothesis.testable and not intervals and procedure.binomial:
        return scale, EXACT, "it never exceeds its error rate, as the score test of one proportion often does"
    if format > FIRST_FORMAT or procedure.method.restricted or not in_first_format(procedure):
        if procedure.hypothesis.joint and procedure.hypothesis.tests > 2 and not intervals:
            return scale, "adjusted", "with three or more tests it keeps its error rate as well as the score test does"
        return (
            scale,
            RESTRICTED,
            "it keeps its error rate when counts are small, and its interval agrees with its p value",
        )
    predictive = procedure.hypothesis.endpoints[0] in PREDICTIVE_VALUES
    plain = procedure.hypothesis.tests == 2 and predictive and procedure.hypothesis.margin is None and not intervals
    reason = "it was so when this design was saved"
    if plain and sampling.external_prevalence:
        return "difference", "wald", reason
    if plain and not sampling.partly_verified and procedure.hypothesis.single_comparison:
        return "difference", "pooled", reason
    if plain and not sampling.partly_verified and procedure.hypothesis.joint:
        return "ratio", "wald", reason
    return scale, "adjusted", reason


def resolve(design: Design, sampling: Sampling, *, intervals: bool | None = None) -> Procedure:
    """The procedure that the design means under this sampling, or a DesignError that says what clashes."""
    h, tests = design.hypothesis, len(design.tests)
    intervals = design.for_precision if intervals is None else intervals
    check_nulls(tests, margin=h.margin is not None, target=h.target is not None)
    sides = 1 if h.target is not None and "sides" not in h.model_fields_set else h.sides
    # A global test is only for a pair of endpoints and a comparison, and intervals need no rule.
    no_global = tests == 1 or (intervals and (is_mixed(h.endpoints) or _only_pair_by_pair(design)))
    rule = "all" if no_global and h.rule == "global" and (intervals or "rule" not in h.model_fields_set) else h.rule
    if h.missing == "mi" and not sampling.partly_verified:
        raise refuse(
            "hypothesis.missing",
            '"mi" is for a two-phase study, or partly verified arms. Remove it.',
        )
    hypothesis = Hypothesis(
        h.endpoints,
        tests,
        h.alpha,
        sides,
        target=read_target(h.target, h.endpoints),
        rule=rule,
        multiplicity=h.multiplicity,
        comparisons="against_last" if rule == "global" else h.comparisons,
        sensitivity_measure="detection_rate" if by_detection(design) else "sensitivity",
    )
    method = Method(
        h.scale or "",
        h.statistic or "",
        missing=h.missing if sampling.partly_verified else None,
        imputations=h.imputations if h.missing == "mi" else None,
        imputation_model=h.imputation_model if h.missing == "mi" else None,
    )
    procedure = Procedure(hypothesis, method, agreement=design.study.agreement)
    # With a margin the default scale is always the natural one, so the margin can be read on it.
    marginal = h.scale or natural_scale(h.endpoints)
    procedure = under(procedure, sampling).with_hypothesis(margin=read_margin(h.margin, h.endpoints, marginal))
    scale, statistic, _ = default_method(procedure, sampling, intervals=intervals, format=design.format)
    procedure = procedure.with_method(scale=h.scale or scale, statistic=h.statistic or statistic)
    if not intervals:
        _check_direction(procedure)
    check_method(procedure, sampling, intervals=intervals)
    return procedure


def _only_pair_by_pair(design: Design) -> bool:
    """Whether there are several comparisons, and the statistic has no global test of them."""
    statistic = design.hypothesis.statistic
    if len(design.tests) > 2:
        return statistic in UNDER_EQUALITY
    return statistic in PAIRWISE_ONLY and len(design.hypothesis.endpoints) > 1


def check_nulls(tests: int, *, margin: bool, target: bool) -> None:
    if margin and tests == 1:
        message = "A margin is measured against a comparator, and there is only one test. Give the target to beat."
        raise refuse("hypothesis.margin", message)
    if target and tests > 1:
        message = "A target is for one test alone. Plan each test by itself, or compare them with a margin."
        raise refuse("hypothesis.target", message)


def _check_direction(procedure: Procedure) -> None:
    if procedure.hypothesis.joint and (procedure.hypothesis.single_test or is_mixed(procedure.hypothesis.endpoints)):
        what = (
            "One test against its targets has"
            if procedure.hypothesis.single_test
            else "Endpoints that are not a pair have"
        )
        raise refuse(
            "hypothesis.rule",
            f'{what} no global test. Use rule = "all" if both must be significant, or "any" if one will do.',
        )
    if procedure.hypothesis.joint and (procedure.hypothesis.sides == 1 or procedure.hypothesis.margin is not None):
        raise refuse(
            "hypothesis.margin" if procedure.hypothesis.margin is not None else "hypothesis.sides",
            "A global test has no direction: it needs sides = 2 and no margin. To show that every comparison "
            'is better or non-inferior, use rule = "all".',
        )
    if procedure.hypothesis.margin is not None and procedure.hypothesis.sides == 2:
        raise refuse("hypothesis.sides", "A margin needs sides = 1; found 2. Alpha is then usually 0.025.")
    if procedure.hypothesis.margin is not None and len(procedure.hypothesis.pairs) >= procedure.hypothesis.tests:
        raise refuse(
            "hypothesis.comparisons",
            'A margin is measured against the comparator, so it needs comparisons = "against_last".',
        )


def _check_scale(procedure: Procedure, *, intervals: bool) -> None:
    proportions = all(ENDPOINTS[endpoint].is_proportion for endpoint in procedure.hypothesis.endpoints)
    if procedure.method.scale == LOGIT and not (
        procedure.hypothesis.single_test and proportions and procedure.method.statistic in ("wald", "adjusted")
    ):
        message = '"logit" is for a proportion of one test, with statistic = "wald". Leave the scale out.'
        raise refuse("hypothesis.scale", message)
    if len(set(procedure.hypothesis.measures)) < len(procedure.hypothesis.endpoints):
        message = "The ratio of sensitivities is the ratio of detection rates. Keep one of the two."
        raise refuse("hypothesis.endpoints", message)
    if intervals and len(set(map(procedure.link, procedure.hypothesis.endpoints))) > 1:
        message = "A likelihood ratio's half-width is on the log scale and a proportion's is not. Plan each by itself."
        raise refuse("hypothesis.endpoints", message)


def check_method(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> None:
    """Raise DesignError where the scale or the statistic does not apply."""
    statistic, joint, reason = procedure.method.statistic, procedure.hypothesis.joint and not intervals, ""
    _check_scale(procedure, intervals=intervals)
    if procedure.method.exact and not procedure.hypothesis.single_test:
        reason = "is for one test alone"
    elif procedure.method.exact and (procedure.method.imputed or not procedure.binomial):
        reason = "is for a plain proportion of subjects, and here a measure is computed from several"
    elif statistic in UNDER_EQUALITY:
        complete = not (sampling.external_prevalence or sampling.partly_verified)
        if procedure.hypothesis.single_test or procedure.in_arms:
            reason = "compares tests on the same subjects"
        elif not set(procedure.hypothesis.endpoints) <= set(PREDICTIVE_VALUES):
            reason = "is only for predictive values"
        elif not (complete or (procedure.method.imputed and statistic in ("pooled", "score"))):
            reason = f"is for the paired design, not the {sampling.name} one"
        elif procedure.hypothesis.margin is not None:
            reason = "tests equality and takes no margin"
        elif joint and statistic in PAIRWISE_ONLY:
            reason = "has no global form"
        elif joint and procedure.hypothesis.tests > 2:
            reason = "has no global form for more than two tests"
    elif procedure.method.restricted and procedure.method.imputed:
        reason = 'takes in the unverified by maximum likelihood, so it needs missing = "ml"'
    if reason:
        others = '"wald" or "adjusted"' if procedure.method.imputed else '"restricted", "adjusted" or "wald"'
        raise refuse("hypothesis.statistic", f'"{statistic}" {reason}. Use {others}.')
    if (
        joint
        and procedure.hypothesis.tests > 2
        and procedure.method.scale == "ratio"
        and not procedure.method.restricted
    ):
        raise refuse(
            "hypothesis.scale",
            '"ratio" has no global form for more than two tests. Use "difference" or "log_ratio".',
        )


def _scales(procedure: Procedure, statistic: str, *, intervals: bool) -> Sequence[str]:
    """Those on which this statistic is a method of its own."""
    if procedure.hypothesis.single_test:
        natural = natural_scale(procedure.hypothesis.endpoints)
        if statistic == procedure.method.statistic and (
            procedure.method.inverts or procedure.method.scale not in (natural, LOGIT)
        ):
            return [procedure.method.scale]
        return (natural,) if statistic in (RESTRICTED, EXACT) else (natural, LOGIT)
    if statistic != RESTRICTED:
        return [procedure.method.scale] if statistic in PAIRWISE_ONLY else SCALES
    if intervals:
        return "difference", procedure.method.scale if procedure.method.logarithmic else "log_ratio"
    as_stated = (
        procedure.method.restricted or procedure.hypothesis.margin is not None or procedure.hypothesis.by_detection
    )
    return [procedure.method.scale if as_stated else natural_scale(procedure.hypothesis.endpoints)]


def alternatives(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> list[Procedure]:
    """Every method that tests the same hypothesis under this sampling, `procedure` among them."""
    found = []
    for statistic in STATISTICS:
        for scale in _scales(procedure, statistic, intervals=intervals):
            other = procedure.with_method(scale=scale, statistic=statistic)
            # A margin on a difference is another hypothesis than a margin on a ratio.
            if (
                procedure.hypothesis.margin is not None or procedure.hypothesis.by_detection
            ) and other.method.logarithmic != procedure.method.logarithmic:
                continue
            try:
                check_method(other, sampling, intervals=intervals)
            except DesignError:
                continue
            found.append(other)
    return found


def to_default_method(procedure: Procedure, *, intervals: bool) -> dict[str, object]:
    """The changes that give a design today's default method, for the same question."""
    keeps_scale = procedure.method.logarithmic != (natural_scale(procedure.hypothesis.endpoints) != "difference")
    matters = (
        intervals or procedure.hypothesis.margin is not None or procedure.hypothesis.by_detection
    ) and not procedure.hypothesis.single_test
    scale = procedure.method.scale if keeps_scale and matters else None
    return {"format": FORMAT, "hypothesis.statistic": None, "hypothesis.scale": scale}
