"""The null and the alternative hypothesis, written out."""

from planner.common.text import capital
from planner.design.endpoints import ENDPOINTS, OUTCOME_RATE
from planner.design.schema import Design
from planner.inference.hypothesis import Hypothesis
from planner.inference.procedure import Procedure
from planner.report.words import phrases, values
from planner.report.words.values import AS_TYPED
from planner.solver.setup import Setup


def _signs(hypothesis: Hypothesis, endpoint: str) -> tuple[str, str]:
    """Under the null hypothesis, and under the alternative."""
    if phrases.counts_either_way(hypothesis):
        return "=", "≠"
    return ("≤", ">") if hypothesis.better(endpoint) > 0 else ("≥", "<")


def _null(procedure: Procedure, endpoint: str, setup: Setup | None) -> str:
    """A rate has more than one unit, and takes the one that it has in the rest of the plan."""
    if setup and (ENDPOINTS[endpoint].per_thousand or endpoint == OUTCOME_RATE):
        return values.null(setup, endpoint)
    null = procedure.null_value(endpoint)
    if procedure.hypothesis.single_test:
        return phrases.measure_value(endpoint, null, AS_TYPED)
    return phrases.signed(null, AS_TYPED)


def _compared(procedure: Procedure, design: Design, endpoint: str) -> str:
    hypothesis = procedure.hypothesis
    first, other = design.names[0], design.names[-1]
    if hypothesis.single_test:
        return phrases.measure_of(design, endpoint, first)
    if hypothesis.tests > 2:
        first = "a test"
        other = "another" if hypothesis.comparisons == "all_pairs" else other
    operator = "÷" if procedure.method.logarithmic else "−"
    return f"{phrases.measure_of(design, endpoint, first)} {operator} {phrases.measure_of(design, endpoint, other)}"


def _joined(hypothesis: Hypothesis, statements: list[str], *, all_hold: bool) -> str:
    text = capital((", and " if all_hold else ", or ").join(statements))
    if hypothesis.tests <= 2:
        return text
    unit = "pair" if hypothesis.comparisons == "all_pairs" else "test"
    return f"{text}, for every {unit}" if all_hold else f"{text}, for at least one {unit}"


def hypotheses(procedure: Procedure, design: Design, setup: Setup | None = None) -> tuple[str, str]:
    """The null, and then the alternative."""
    hypothesis = procedure.hypothesis
    nulls, alternatives = [], []
    for endpoint in hypothesis.endpoints:
        left, right = _compared(procedure, design, endpoint), _null(procedure, endpoint, setup)
        under_null, under_alternative = _signs(hypothesis, endpoint)
        nulls.append(f"{left} {under_null} {right}")
        alternatives.append(f"{left} {under_alternative} {right}")
    return (
        _joined(hypothesis, nulls, all_hold=not hypothesis.co_primary),
        _joined(hypothesis, alternatives, all_hold=hypothesis.co_primary),
    )
