"""What a study of scores, or one with readers, cannot be combined with. Each refusal gives the way round."""

from collections.abc import Iterator

from planner.common.errors import Problem
from planner.design.schema import Design

_OTHER_VALUES = "Remove it, and try other values under [scenarios]."


def clashes(design: Design, study: str) -> Iterator[Problem]:
    """`study` names its kind at the start of a sentence, such as "A reader study"."""
    stated, hypothesis, uncertainty = design.study, design.hypothesis, design.uncertainty
    if len(design.tests) > 2:
        yield Problem("tests", f"{study} has one test or two. Plan each comparison in a design of its own.")
    if stated.design == "two-phase" or stated.verification is not None:
        yield Problem(
            "study.design" if stated.design == "two-phase" else "study.verification",
            f"{study} needs the reference standard for everyone. To verify fewer, plan it from cases and controls.",
        )
    if design.interim is not None:
        yield Problem(
            "interim",
            f"{study} is analysed once, and has no stages. Remove this. To guard against a wrong prevalence, give a "
            "range and take the safe size.",
        )
    if design.clusters is not None:
        yield Problem(
            "clusters",
            f"{study} is planned with one result a subject. Remove this, and state the accuracy for each subject, "
            "such as that of the most suspicious lesion.",
        )
    if hypothesis.statistic is not None:
        yield Problem("hypothesis.statistic", f"{study} has one statistical test, so there is no choice. Remove this.")
    if hypothesis.minimum_observed is not None:
        message = f"{study} takes no minimum for its estimate. Remove this, and give a target for the lower limit."
        yield Problem("hypothesis.minimum_observed", message)
    if design.simulation.compare_methods:
        message = f"{study} has one statistical test, so there are no methods to compare. Remove this."
        yield Problem("simulation.compare_methods", message)
    if design.simulation.sparse_tables != "keep":
        message = f'{study} is simulated as it would be run, so this must be "keep".'
        yield Problem("simulation.sparse_tables", message)
    if uncertainty.evidence is not None:
        yield Problem("uncertainty.evidence", f"{study} is not averaged over earlier evidence. {_OTHER_VALUES}")
    if uncertainty.dependence is not None:
        yield Problem("uncertainty.dependence", f"{study} takes no range of dependence. {_OTHER_VALUES}")
    if uncertainty.tornado:
        yield Problem("uncertainty.tornado", f"{study} has no ranking of its assumptions. {_OTHER_VALUES}")
    if uncertainty.prevalence_sample is not None:
        message = f"{study} takes an outside prevalence as exact. Remove this, and give a range of prevalence."
        yield Problem("uncertainty.prevalence_sample", message)
