"""The critical values of a procedure. The formula, the simulation and the interim looks all take theirs from here."""

from scipy.special import chdtri, ndtri

from planner.inference.procedure import Procedure


def comparison_alpha(procedure: Procedure) -> float:
    """The level of one comparison. Under "any" it is Bonferroni's, which is also Holm's and Hochberg's strictest."""
    return procedure.nominal_alpha / _ways_to_succeed(procedure)


def _ways_to_succeed(procedure: Procedure) -> int:
    hypothesis = procedure.hypothesis
    return len(hypothesis.family) if hypothesis.rule == "any" and hypothesis.multiplicity != "none" else 1


def critical_value(procedure: Procedure) -> float:
    """z_alpha: a comparison that passes it is significant, whatever the others show."""
    return float(-ndtri(comparison_alpha(procedure) / procedure.hypothesis.sides))


def critical_values(procedure: Procedure) -> tuple[float, ...]:
    """Every z at which a comparison's verdict can turn. Holm's and Hochberg's steps have one each."""
    if procedure.hypothesis.multiplicity == "bonferroni":
        return (critical_value(procedure),)
    tail = procedure.nominal_alpha / procedure.hypothesis.sides
    return tuple(float(-ndtri(tail / step)) for step in range(1, _ways_to_succeed(procedure) + 1))


def critical_chi_square(procedure: Procedure) -> float:
    """Of the global test, which has a degree of freedom for each comparison."""
    return float(chdtri(len(procedure.hypothesis.family), procedure.nominal_alpha))
