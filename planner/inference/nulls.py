"""The null values that a user states: a margin against the comparator, or one test's target."""

from collections.abc import Iterator, Mapping

from planner.common.errors import Caution, refuse
from planner.common.records import FrozenMap
from planner.common.text import number
from planner.design.endpoints import ENDPOINTS, LIKELIHOOD_RATIOS, Endpoint
from planner.design.schema import Margins
from planner.design.values import share
from planner.inference.procedure import Procedure


def _by_endpoint(value: float | Margins, endpoints: tuple[str, ...], key: str) -> dict[str, float]:
    stated = value.model_dump(exclude_none=True) if isinstance(value, Margins) else dict.fromkeys(endpoints, value)
    if extra := stated.keys() - set(endpoints):
        raise refuse(f"hypothesis.{key}", f"There is a {key} for {min(extra)}, which is not among the endpoints.")
    return stated


def read_margin(
    margin: float | Margins | None, endpoints: tuple[str, ...], scale: str
) -> float | FrozenMap[float] | None:
    """The margin with a value for every endpoint, or None where it only restates equality."""
    if margin is None:
        return None
    ratio = scale != "difference"
    equality = 1.0 if ratio else 0.0
    stated = _by_endpoint(margin, endpoints, "margin")
    if all(value == equality for value in stated.values()):
        return None
    if endpoints == LIKELIHOOD_RATIOS and not isinstance(margin, Margins):
        raise refuse(
            "hypothesis.margin",
            "A larger LR+ is better but a smaller LR− is, so each needs its own margin: "
            "for example, {lr_positive = 0.9, lr_negative = 1.1}.",
        )
    if len({ENDPOINTS[e].better for e in endpoints}) > 1 and not isinstance(margin, Margins):
        smaller = next(e for e in endpoints if ENDPOINTS[e].better < 0)
        raise refuse(
            "hypothesis.margin",
            f"A smaller {ENDPOINTS[smaller].label} is better, unlike the other endpoint, so one margin cannot serve "
            f"both. Give a table, such as {{{smaller} = {1.1 if ratio else 0.001}}}.",
        )
    for value in stated.values():
        if ratio and value <= 0:
            raise refuse(
                "hypothesis.margin",
                f"{number(value)} is out of range: on the {scale} scale the margin is a ratio above 0, such as 0.95. "
                'For a difference, say so (scale = "difference").',
            )
    return FrozenMap({e: stated.get(e, equality) for e in endpoints}) if isinstance(margin, Margins) else margin


def read_target(target: float | Margins | None, endpoints: tuple[str, ...]) -> float | FrozenMap[float] | None:
    """The target, once every endpoint is known to have one within its range."""
    if target is None:
        return None
    stated = _by_endpoint(target, endpoints, "target")
    for endpoint in endpoints:
        field = f"hypothesis.target.{endpoint}" if isinstance(target, Margins) else "hypothesis.target"
        if endpoint not in stated:
            raise refuse(field, "A value is needed here: each endpoint has its own target.")
        _check_target(stated[endpoint], endpoint, field)
    return FrozenMap({e: stated[e] for e in endpoints}) if isinstance(target, Margins) else target


def _check_target(value: float, endpoint: str, field: str) -> None:
    if not ENDPOINTS[endpoint].is_proportion:
        if not 1e-9 <= value <= 1e9:
            raise refuse(field, f"{number(value)} is out of range: a likelihood ratio is above 0.")
        return
    # The reader is given the number as a user would type it, so that its hints apply, and quotes it as text.
    read = share(rate=ENDPOINTS[endpoint].per_thousand)
    try:
        read(number(value, 15).replace(",", ""))
    except ValueError as error:
        raise refuse(field, str(error).replace('"', "", 2)) from None


def read_minimum(minimum: float | Margins | None, endpoints: tuple[str, ...]) -> float | FrozenMap[float] | None:
    """What the estimates must reach. Unlike a target, it can be a perfect result, and an endpoint can go without."""
    if minimum is None:
        return None
    stated = _by_endpoint(minimum, endpoints, "minimum_observed")
    for endpoint, value in stated.items():
        perfect = 1 if ENDPOINTS[endpoint].better > 0 else 0
        if not (ENDPOINTS[endpoint].is_proportion and value == perfect):
            _check_target(value, endpoint, minimum_key(endpoint, by_endpoint=isinstance(minimum, Margins)))
    if not isinstance(minimum, Margins):
        return minimum
    return FrozenMap({e: stated[e] for e in endpoints if e in stated}) if stated else None


def minimum_key(endpoint: str, *, by_endpoint: bool) -> str:
    return f"hypothesis.minimum_observed.{endpoint}" if by_endpoint else "hypothesis.minimum_observed"


def margin_cautions(procedure: Procedure, name: str, terms: Mapping[str, Endpoint]) -> Iterator[Caution]:
    """A clinician who types 0.05 usually means -0.05. `terms` are the study's names for the endpoints."""
    for endpoint in procedure.hypothesis.endpoints:
        if procedure.handicap(endpoint) < 0:
            margin = procedure.null_value(endpoint)
            mirrored = 1 / margin if procedure.method.logarithmic else -margin
            yield Caution(
                "superiority_margin",
                f"The {terms[endpoint].label} margin of {number(margin)} asks {name} to be better by at "
                f"least that much. If you meant non-inferiority, the margin is {number(mirrored)}.",
            )


def margin_key(procedure: Procedure, endpoint: str) -> str:
    """The dotted key under which the user stated this endpoint's margin."""
    if isinstance(procedure.hypothesis.margin, FrozenMap):
        return f"hypothesis.margin.{endpoint}"
    return "hypothesis.margin"


def in_points(value: float) -> str:
    """For a margin that was typed as a whole number."""
    if abs(value) == 1:
        return f"did you mean 1 point, {number(value / 100)}?"
    return f"did you mean {number(abs(value))} points, {number(value / 100)}?"


def check_points(procedure: Procedure, endpoint: str) -> None:
    """Refuse a margin that no difference of proportions can reach. It was probably typed in percentage points."""
    margin = procedure.null_value(endpoint)
    if not procedure.method.logarithmic and ENDPOINTS[endpoint].is_proportion and abs(margin) >= 1:
        hint = f" ({in_points(margin)})" if abs(margin) < 100 else ""
        message = f"{number(margin)} is out of range: a difference of proportions is above -1 and below 1{hint}."
        raise refuse(margin_key(procedure, endpoint), message)


def worse_and_margin(
    value: float, endpoint: str, *, ratio: bool, to_margin: bool, terms: Mapping[str, Endpoint] = ENDPOINTS
) -> float:
    """From how much worse a test may be to its margin, or back.

    0.05 worse is a margin of -0.05 as a difference, and of 0.95 as a ratio. Only the study's own `terms` tell which
    way an outcome is worse.
    """
    better = terms[endpoint].better
    equality = 1.0 if ratio else 0.0
    converted = equality - better * value if to_margin else better * (equality - value)
    # Adding zero turns -0.0 into 0.0.
    return round(converted, 12) + 0.0
