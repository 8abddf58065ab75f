"""From a stated hypothesis to its procedure: the default methods, and which choices go together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner.design.endpoints import ENDPOINTS, LIKELIHOOD_RATIOS, PREDICTIVE_VALUES
from planner.design.schema import FIRST_FORMAT, FORMAT, RESTRICTED, SCALES, STATISTICS, Design, Margins
from planner.errors import Caution, DesignError, refuse
from planner.inference.procedure import PAIRWISE_ONLY, UNDER_EQUALITY, Procedure
from planner.records import FrozenMap
from planner.sampling.base import Sampling
from planner.text import number


def natural_scale(endpoints: tuple[str, ...]) -> str:
    return "difference" if ENDPOINTS[endpoints[0]].is_proportion else "log_ratio"


def default_method(
    procedure: Procedure, sampling: Sampling, *, intervals: bool = False, format: int = FORMAT
) -> tuple[str, str, str]:
    """The recommended scale and statistic, and a clause that says why."""
    scale = natural_scale(procedure.endpoints)
    if procedure.imputed:
        return scale, "wald", "the imputation already fills in empty cells"
    if format > FIRST_FORMAT or procedure.restricted:
        if procedure.joint and procedure.tests > 2 and not intervals:
            return scale, "adjusted", "with three or more tests it keeps its error rate as well as the score test does"
        return scale, RESTRICTED, "it keeps its error rate in sparse tables, and its interval agrees with its p value"
    predictive = procedure.endpoints[0] in PREDICTIVE_VALUES
    plain = procedure.tests == 2 and predictive and procedure.margin is None and not intervals
    reason = "it was so when this design was saved"
    if plain and sampling.external_prevalence:
        return "difference", "wald", reason
    if plain and not sampling.partly_verified and procedure.single:
        return "difference", "pooled", reason
    if plain and not sampling.partly_verified and procedure.joint:
        return "ratio", "wald", reason
    return scale, "adjusted", reason


def resolve(design: Design, sampling: Sampling, *, intervals: bool | None = None) -> Procedure:
    """The procedure that the design means under this sampling, or a DesignError that says what clashes."""
    h, tests = design.hypothesis, len(design.tests)
    intervals = design.goal.half_width is not None if intervals is None else intervals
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
    # With a margin the default scale is always the natural one, so the margin can be read on it.
    marginal = h.scale or natural_scale(h.endpoints)
    procedure = replace(procedure, margin=read_margin(h.margin, h.endpoints, marginal))
    scale, statistic, _ = default_method(procedure, sampling, intervals=intervals, format=design.format)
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
    elif procedure.restricted and procedure.imputed:
        reason = 'takes in the unverified by maximum likelihood, so it needs missing = "ml"'
    if reason:
        others = '"wald" or "adjusted"' if procedure.imputed else '"restricted", "adjusted" or "wald"'
        raise refuse("hypothesis.statistic", f'"{statistic}" {reason}. Use {others}.')
    if joint and procedure.tests > 2 and procedure.scale == "ratio" and not procedure.restricted:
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


def _scales(procedure: Procedure, statistic: str, *, intervals: bool) -> Sequence[str]:
    """Those on which this statistic is a method of its own."""
    if statistic != RESTRICTED:
        return [procedure.scale] if statistic in PAIRWISE_ONLY else SCALES
    if intervals:
        return "difference", procedure.scale if procedure.logarithmic else "log_ratio"
    as_stated = procedure.restricted or procedure.margin is not None
    return [procedure.scale if as_stated else natural_scale(procedure.endpoints)]


def alternatives(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> list[Procedure]:
    """Every method that tests the same hypothesis under this sampling, `procedure` among them."""
    found = []
    for statistic in STATISTICS:
        for scale in _scales(procedure, statistic, intervals=intervals):
            other = replace(procedure, scale=scale, statistic=statistic)
            # A margin on a difference is another hypothesis than a margin on a ratio.
            if procedure.margin is not None and other.logarithmic != procedure.logarithmic:
                continue
            try:
                check_method(other, sampling, intervals=intervals)
            except DesignError:
                continue
            found.append(other)
    return found


def to_default_method(procedure: Procedure, *, intervals: bool) -> dict[str, object]:
    """The changes that give a design today's default method, for the same question."""
    keeps_scale = procedure.logarithmic != (natural_scale(procedure.endpoints) != "difference")
    scale = procedure.scale if keeps_scale and (intervals or procedure.margin is not None) else None
    return {"format": FORMAT, "hypothesis.statistic": None, "hypothesis.scale": scale}
