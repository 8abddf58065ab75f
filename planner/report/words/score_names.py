"""The restricted score test under the name that reviewers know, wherever it has one."""

from dataclasses import dataclass

from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.inference.procedure import Procedure


@dataclass(frozen=True)
class ScoreName:
    # As it stands in a sentence, with any article.
    phrase: str
    # The key of its reference.
    source: str
    # What a reviewer must be told besides.
    note: str = ""

    @property
    def label(self) -> str:
        return self.phrase.removeprefix("the ")


def score_name(procedure: Procedure, *, interval: bool = False) -> ScoreName:
    noun, complete = "interval" if interval else "test", procedure.missing is None
    if procedure.joint and not interval:
        if complete and procedure.tests == len(procedure.endpoints) == 2:
            note = "the sum of McNemar's statistics for sensitivity and specificity"
            return ScoreName("the global restricted score test", "mcnemar", note)
        return ScoreName("the global restricted score test", "aitchison_silvey")
    if complete and set(procedure.endpoints) <= set(SENSITIVITY_SPECIFICITY):
        if procedure.margin is None and not interval:
            return ScoreName("McNemar's test", "mcnemar", "without continuity correction")
        if procedure.logarithmic:
            return ScoreName(f"Nam and Blackwelder's score {noun}", "nam_blackwelder")
        return ScoreName(f"Tango's score {noun}", "tango")
    # The scale matters only with a margin or for an interval.
    scale = "ratio" if procedure.logarithmic else "difference"
    where = f" for the {scale}" if interval else f" of the {scale}" * (procedure.margin is not None)
    return ScoreName(f"the restricted score {noun}{where}", "lang" if interval else "aitchison_silvey")
