"""What [clusters] must hold, and cannot be combined with."""

import math
from collections.abc import Iterator

from planner.common import limits
from planner.common.errors import Problem
from planner.common.text import number
from planner.design.endpoints import OUTCOME_RATE
from planner.design.schema import Design

# A stated SD may be this far under the least that is possible, as a rounded one can be.
_ROUNDING = 0.005


def least_sd(mean: float) -> float:
    """That of whole numbers which are all next to the mean."""
    fraction = mean % 1
    return math.sqrt(fraction * (1 - fraction))


def usual_sd(mean: float) -> float:
    """Where the units beyond the first are Poisson."""
    return math.sqrt(mean - 1)


def most_sd(mean: float) -> float:
    """Further out, nearly all the units would be in a few rare clusters. A mean of 1 leaves no room at all."""
    return max(5 * (mean - 1), 5 * usual_sd(mean))


def clashes(design: Design) -> Iterator[Problem]:
    clusters = design.clusters
    if clusters is None:
        return
    mean, sd = clusters.mean, clusters.sd
    if sd is not None and not least_sd(mean) - _ROUNDING <= sd <= most_sd(mean):
        yield Problem(
            "clusters.sd",
            f"{number(sd)} is out of range: with a mean of {number(mean)}, and at least one in each, the SD can be "
            f"from {number(least_sd(mean), 2)} to {number(most_sd(mean), 2)}.",
        )
    if OUTCOME_RATE in design.hypothesis.endpoints:
        if clusters.disease is not None:
            message = "An outcome has one intraclass correlation, which is given as results. Remove this."
            yield Problem("clusters.disease", message)
    elif clusters.disease is None and design.study.design != "case-control":
        yield Problem("clusters.disease", "A value is needed here.")
    if design.has_dependence and len(design.tests) > limits.CLUSTERED_TESTS:
        message = f"With clusters, a plan can have at most {limits.CLUSTERED_TESTS} tests on the same units."
        yield Problem("tests", message)
    if design.simulation.sparse_tables != "keep":
        yield Problem(
            "simulation.sparse_tables", 'A clustered study is simulated as it would be run, so this must be "keep".'
        )
    if design.interim and design.interim.reestimate:
        yield Problem(
            "interim.reestimate",
            "The size of a clustered study cannot be re-estimated. To guard it against a wrong prevalence, give a "
            "range and take the safe size.",
        )
