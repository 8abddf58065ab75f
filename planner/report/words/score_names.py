"""The restricted score test and the exact test, under the names that reviewers know."""

from dataclasses import dataclass

from planner.design.endpoints import PREDICTIVE_VALUES, is_mixed
from planner.inference.procedure import Procedure


@dataclass(frozen=True)
class ScoreName:
    # As it stands in a sentence, with any article.
    phrase: str
    # The key of its reference.
    source: str
    # What a reviewer must be told besides.
    note: str = ""


_UNCORRECTED = "without continuity correction"


def score_name(procedure: Procedure, *, interval: bool = False) -> ScoreName:
    noun = "interval" if interval else "test"
    if procedure.method.exact:
        return ScoreName(
            "the exact Clopper–Pearson interval" if interval else "the exact binomial test", "clopper_pearson"
        )
    if procedure.hypothesis.joint and not interval:
        paired = (
            procedure.method.missing is None and not procedure.in_arms and not is_mixed(procedure.hypothesis.endpoints)
        )
        if paired and procedure.hypothesis.tests == len(procedure.hypothesis.endpoints) == 2:
            note = "the sum of McNemar's statistics in the two groups"
            return ScoreName("the global restricted score test", "mcnemar", note)
        return ScoreName("the global restricted score test", "aitchison_silvey")
    if procedure.binomial and (known := _of_proportions(procedure, interval=interval)):
        return known
    # The scale matters only with a margin or for an interval.
    scale = "ratio" if procedure.method.logarithmic else "difference"
    where = f" for the {scale}" if interval else f" of the {scale}" * (procedure.hypothesis.margin is not None)
    return ScoreName(
        f"the restricted score {noun}{where * (not procedure.hypothesis.single_test)}",
        "lang" if interval else "aitchison_silvey",
    )


def _of_proportions(procedure: Procedure, *, interval: bool) -> ScoreName | None:
    noun, equality = "interval" if interval else "test", procedure.hypothesis.margin is None and not interval
    if procedure.hypothesis.single_test:
        return ScoreName("Wilson's score interval" if interval else "the score test of a proportion", "wilson")
    if procedure.in_arms and equality:
        return ScoreName("Pearson's chi-square test", "farrington_manning", _UNCORRECTED)
    if procedure.in_arms and not interval:
        return ScoreName("Farrington and Manning's score test", "farrington_manning")
    if procedure.in_arms:
        return ScoreName(
            *(
                ("Koopman's score interval", "koopman")
                if procedure.method.logarithmic
                else ("Mee's score interval", "mee")
            )
        )
    if not set(procedure.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES):
        return None
    if equality:
        return ScoreName("McNemar's test", "mcnemar", _UNCORRECTED)
    if procedure.method.logarithmic:
        return ScoreName(f"Nam and Blackwelder's score {noun}", "nam_blackwelder")
    return ScoreName(f"Tango's score {noun}", "tango")
