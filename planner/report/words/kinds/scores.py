"""The words for tests that give a score."""

from planner.common.text import listed, number, sentences
from planner.design.schema import Design
from planner.report.words.kinds.counts import OfCounts, Row
from planner.report.words.values import AS_TYPED
from planner.sentences.plan import check
from planner.sentences.plan import scores as say
from planner.solver.setup import Setup


def _with_sd_ratios(design: Design, if_equal: str, otherwise: str) -> str:
    ratios = [number(test.sd_ratio or 1, AS_TYPED) for test in design.tests]
    if set(ratios) == {"1"}:
        return if_equal
    if len(set(ratios)) == 1:
        shown = ratios[0]
    else:
        each = zip(ratios, design.names, strict=True)
        shown = listed(say.RATIO_FOR.format(ratio=ratio, test=name) for ratio, name in each)
    first, second = design.wording.adjectives
    return otherwise.format(first=first, second=second, ratios=shown)


class BySubject(OfCounts):
    """What the kinds share that are simulated subject by subject. Their results may be scores."""

    tabulated = False
    size_simulated = check.SIZE_SIMULATED_BY_SUBJECT
    power_simulated = check.POWER_SIMULATED_BY_SUBJECT
    random_numbers = say.COMMON_NUMBERS

    def assumed(self) -> str:
        return _with_sd_ratios(self.design, say.BINORMAL, say.BINORMAL_WITH_RATIOS) if self.design.has_scores else ""

    def meaning(self) -> str:
        return say.NO_TIES if self.design.has_scores else ""

    def input_names(self) -> dict[str, str]:
        return say.DEPENDENCE_INPUTS if self.design.has_scores else {}

    def rows(self) -> list[Row]:
        if not self.design.has_scores:
            return []
        return [(say.ROW_MODEL, _with_sd_ratios(self.design, say.MODEL, say.MODEL_WITH_RATIOS))]

    def references(self) -> list[str]:
        return ["delong"] if self.design.has_scores else []

    def at_the_null(self) -> str:
        if self.design.has_scores and self.design.has_dependence:
            return say.KEEPS_CORRELATIONS
        return super().at_the_null()


class OfScores(BySubject):
    def pairs(self) -> str:
        return say.PAIRS

    def meaning(self) -> str:
        first, second = self.design.wording.groups
        return sentences(say.MEANING.format(first=first, second=second), super().meaning())

    def references(self) -> list[str]:
        return [*super().references(), "obuchowski_mcclish"]

    def intervals_note(self, setup: Setup) -> str:
        return say.INTERVALS

    def flow_results(self, subjects: float | None) -> tuple[str, tuple[str, ...]]:
        return say.FLOW_RESULTS, (say.FLOW_TWO if self.design.has_dependence else say.FLOW_ONE,)

    def drawn(self) -> str:
        return say.DRAWN

    def formula_name(self) -> str:
        return say.FORMULA
