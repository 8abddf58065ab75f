"""The null and the alternative hypothesis, written out."""

from planner.common.text import capital
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Design
from planner.inference.hypothesis import Hypothesis
from planner.inference.procedure import Procedure
from planner.report.words import phrases
from planner.report.words.values import AS_TYPED


def _signs(hypothesis: Hypothesis, endpoint: str) -> tuple[str, str]:
    """Under the null hypothesis, and under the alternative."""
    if hypothesis.sides == 2:
        return "=", "≠"
    return ("≤", ">") if ENDPOINTS[endpoint].better > 0 else ("≥", "<")


def _left_and_right(procedure: Procedure, design: Design, endpoint: str) -> tuple[str, str]:
    hypothesis, label = procedure.hypothesis, design.terms[endpoint].label
    first, other = design.names[0], design.names[-1]
    null = procedure.null_value(endpoint)
    if hypothesis.single_test:
        return f"{label} of {first}", phrases.measure_value(endpoint, null, AS_TYPED)
    if hypothesis.tests > 2:
        first = "a test"
        other = "another" if hypothesis.comparisons == "all_pairs" else other
    operator = "÷" if procedure.method.logarithmic else "−"
    return f"{label} of {first} {operator} {label} of {other}", phrases.signed(null, AS_TYPED)


def _joined(hypothesis: Hypothesis, statements: list[str], *, all_hold: bool) -> str:
    text = capital((", and " if all_hold else ", or ").join(statements))
    if hypothesis.tests <= 2:
        return text
    unit = "pair" if hypothesis.comparisons == "all_pairs" else "test"
    return f"{text}, for every {unit}" if all_hold else f"{text}, for at least one {unit}"


def hypotheses(procedure: Procedure, design: Design) -> tuple[str, str]:
    """The null, and then the alternative."""
    hypothesis = procedure.hypothesis
    nulls, alternatives = [], []
    for endpoint in hypothesis.endpoints:
        left, right = _left_and_right(procedure, design, endpoint)
        under_null, under_alternative = _signs(hypothesis, endpoint)
        nulls.append(f"{left} {under_null} {right}")
        alternatives.append(f"{left} {under_alternative} {right}")
    return (
        _joined(hypothesis, nulls, all_hold=not hypothesis.co_primary),
        _joined(hypothesis, alternatives, all_hold=hypothesis.co_primary),
    )
