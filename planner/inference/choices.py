"""From a stated hypothesis to its procedure: the default methods, and which choices go together."""

import math
from collections.abc import Iterator
from dataclasses import replace

from planner.design.endpoints import ENDPOINTS, LIKELIHOOD_RATIOS, PREDICTIVE_VALUES
from planner.design.schema import SCALES, STATISTICS, Hypothesis, Margins
from planner.errors import Caution, DesignError, refuse
from planner.inference.procedure import PAIRWISE_ONLY, UNDER_EQUALITY, Procedure
from planner.records import FrozenMap
from planner.sampling.base import Sampling
from planner.text import number


def default_method(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> tuple[str, str, str]:
    """The recommended scale and statistic, and a clause that says why."""
    pair = ENDPOINTS[procedure.endpoints[0]].pair
    scale = "log_ratio" if pair == LIKELIHOOD_RATIOS else "difference"
    if procedure.imputed:
        return scale, "wald", "the imputation already fills in empty cells"
    plain = procedure.tests == 2 and pair == PREDICTIVE_VALUES and procedure.margin is None and not intervals
    if plain and sampling.external_prevalence:
        return "difference", "wald", "it is the published test for case-control sampling"
    if plain and not sampling.partly_verified and procedure.single:
        return "difference", "pooled", "it did best among nine published methods"
    if plain and not sampling.partly_verified and procedure.joint:
        return "ratio", "wald", "it did best among nine published global tests"
    return scale, "adjusted", "it keeps its error rate in small or sparse tables, where the plain Wald test does not"


def resolve(hypothesis: Hypothesis, sampling: Sampling, tests: int, *, intervals: bool = False) -> Procedure:
    """The procedure that `hypothesis` means under this sampling, or a DesignError that says what clashes."""
    h = hypothesis
    if h.missing == "mi" and not sampling.partly_verified:
        raise refuse("hypothesis.missing", '"mi" is for design = "two-phase". Remove it, or change the design.')
    procedure = Procedure(
        h.endpoints,
        h.scale or "",
        h.statistic or "",
        h.alpha,
        h.sides,
        rule=h.rule,
        multiplicity=h.multiplicity,
        comparisons="against_last" if h.rule == "global" else h.comparisons,
        missing=h.missing if sampling.partly_verified else None,
        imputations=h.imputations if h.missing == "mi" else None,
        imputation_model=h.imputation_model if h.missing == "mi" else None,
        tests=tests,
    )
    # With a margin the default scale does not depend on anything else, so the margin can be read on it.
    marginal = h.scale or default_method(replace(procedure, margin=math.nan), sampling)[0]
    procedure = replace(procedure, margin=read_margin(h.margin, h.endpoints, marginal))
    scale, statistic, _ = default_method(procedure, sampling, intervals=intervals)
    procedure = replace(procedure, scale=h.scale or scale, statistic=h.statistic or statistic)
    if not intervals:
        _check_direction(procedure)
    check_method(procedure, sampling, intervals=intervals)
    return procedure


def read_margin(
    margin: float | Margins | None, endpoints: tuple[str, ...], scale: str
) -> float | FrozenMap[float] | None:
    """The margin with a value for every endpoint, or None where it only restates equality."""
    if margin is None:
        return None
    equality = 0.0 if scale == "difference" else 1.0
    stated = margin.model_dump(exclude_none=True) if isinstance(margin, Margins) else dict.fromkeys(endpoints, margin)
    if extra := stated.keys() - set(endpoints):
        raise refuse("hypothesis.margin", f"There is a margin for {min(extra)}, which is not among the endpoints.")
    if all(value == equality for value in stated.values()):
        return None
    if endpoints == LIKELIHOOD_RATIOS and (not isinstance(margin, Margins) or len(stated) < 2):
        raise refuse(
            "hypothesis.margin",
            "A larger LR+ is better but a smaller LR− is, so each needs its own margin: "
            "for example, {lr_positive = 0.9, lr_negative = 1.1}.",
        )
    for value in stated.values():
        if equality and value <= 0:
            raise refuse(
                "hypothesis.margin",
                f"{number(value)} is out of range: on the {scale} scale the margin is a ratio above 0, such as 0.95. "
                'For a difference, set scale = "difference".',
            )
    return FrozenMap({e: stated.get(e, equality) for e in endpoints}) if isinstance(margin, Margins) else margin


def _check_direction(procedure: Procedure) -> None:
    if procedure.joint and (procedure.sides == 1 or procedure.margin is not None):
        raise refuse(
            "hypothesis.margin" if procedure.margin is not None else "hypothesis.sides",
            "A global test has no direction: it needs sides = 2 and no margin. To show that every comparison "
            'is better or non-inferior, use rule = "all".',
        )
    if procedure.margin is not None and procedure.sides == 2:
        raise refuse("hypothesis.sides", "A margin needs sides = 1; found 2. Alpha is then usually 0.025.")
    if procedure.margin is not None and len(procedure.pairs) >= procedure.tests:
        raise refuse(
            "hypothesis.comparisons",
            'A margin is measured against the comparator, so it needs comparisons = "against_last".',
        )


def check_method(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> None:
    """Raise DesignError where the scale or the statistic does not apply."""
    statistic, joint, reason = procedure.statistic, procedure.joint and not intervals, ""
    if statistic in UNDER_EQUALITY:
        complete = not (sampling.external_prevalence or sampling.partly_verified)
        if ENDPOINTS[procedure.endpoints[0]].pair != PREDICTIVE_VALUES:
            reason = "is only for predictive values"
        elif not (complete or (procedure.imputed and statistic in ("pooled", "score"))):
            reason = f"is for the paired design, not the {sampling.name} one"
        elif procedure.margin is not None:
            reason = "tests equality and takes no margin"
        elif joint and statistic in PAIRWISE_ONLY:
            reason = "has no global form"
        elif joint and procedure.tests > 2:
            reason = "has no global form for more than two tests"
    if reason:
        raise refuse("hypothesis.statistic", f'"{statistic}" {reason}. Use "adjusted" or "wald".')
    if joint and procedure.tests > 2 and procedure.scale == "ratio":
        raise refuse(
            "hypothesis.scale",
            '"ratio" has no global form for more than two tests. Use "difference" or "log_ratio".',
        )


def margin_cautions(procedure: Procedure, name: str) -> Iterator[Caution]:
    """A clinician who types 0.05 usually means -0.05."""
    for endpoint in procedure.endpoints:
        if procedure.handicap(endpoint) < 0:
            margin = procedure.null_value(endpoint)
            mirrored = 1 / margin if procedure.logarithmic else -margin
            yield Caution(
                "superiority_margin",
                f"The {ENDPOINTS[endpoint].label} margin of {number(margin)} asks {name} to be better by at least that "
                f"much. If you meant non-inferiority, the margin is {number(mirrored)}.",
            )


def alternatives(procedure: Procedure, sampling: Sampling) -> list[Procedure]:
    """Every method that tests the same hypothesis under this sampling, `procedure` among them."""
    found = []
    for statistic in STATISTICS:
        for scale in [procedure.scale] if statistic in PAIRWISE_ONLY else SCALES:
            other = replace(procedure, scale=scale, statistic=statistic)
            # A margin on a difference is another hypothesis than a margin on a ratio.
            if procedure.margin is not None and other.logarithmic != procedure.logarithmic:
                continue
            try:
                check_method(other, sampling)
            except DesignError:
                continue
            found.append(other)
    return found
