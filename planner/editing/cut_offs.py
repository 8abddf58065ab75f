"""The assumed ROC curves of a draft's scores, and the study of binary tests at one of their cut-offs."""

import math
from dataclasses import dataclass
from statistics import NormalDist

from planner.common.errors import DesignError
from planner.common.text import listed, number, percent, proportion, sentences
from planner.design.document import Document, validated, with_values
from planner.design.endpoints import AUC, ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import DiagnosticTest
from planner.design.scores import MOST_CORRELATION
from planner.editing import clusters, giving_way, list_of_tests, question, scores, shape, stages
from planner.editing.projection import COUNTS, FACT_KEYS, SCORE_KEYS, number_at
from planner.editing.stages_in_use import FIXED
from planner.model import dependence
from planner.model.accuracy import Accuracy
from planner.model.binormal import Binormal
from planner.sentences import score_pages as words
from planner.solver.formula.normal import covariance_of_events

# The cut-offs on offer, by the specificity that they give. Screening needs the last two.
SPECIFICITIES = (*(i / 100 for i in range(1, 100)), 0.995, 0.999)
USUAL_SPECIFICITY = 0.9
# Where a curve is drawn: evenly in the cut-off, which is close together where it turns sharply.
_DRAWN_AT = (1.0, *(NormalDist().cdf(-i / 10) for i in range(-45, 46)), 0.0)


@dataclass(frozen=True)
class Curve:
    name: str
    score: Binormal

    def at(self, specificity: float) -> Accuracy:
        """To the digits that are shown, so that the study which is planned there is the one that was seen."""
        return Accuracy(float(proportion(round(self.score.sensitivity_at(specificity), 6), 3)), specificity)

    @property
    def outline(self) -> list[tuple[float, float]]:
        """1 - specificity, and sensitivity."""
        return [(1 - specificity, self.score.sensitivity_at(specificity)) for specificity in _DRAWN_AT]

    @property
    def caption(self) -> str:
        return words.CURVE.format(test=self.name, auc=number(self.score.auc))


@dataclass(frozen=True)
class Curves:
    """Of the tests that are stated so far."""

    curves: tuple[Curve, ...]
    prevalence: float | None
    of_every_test: bool

    def heading(self, specificity: float) -> str:
        return words.AT_A_CUT_OFF.format(specificity=percent(specificity)) if self.curves else ""

    def reading(self, specificity: float) -> str:
        """A line for each test."""
        return "\n".join(self._point(curve, specificity) for curve in self.curves)

    def _point(self, curve: Curve, specificity: float) -> str:
        test = curve.at(specificity)
        shares = {"sensitivity": test.sensitivity}
        if self.prevalence:
            shares |= {measure: test.value(measure, self.prevalence) for measure in PREDICTIVE_VALUES}
        measures = [
            words.MEASURE.format(name=ENDPOINTS[key].label, share=percent(share, 3)) for key, share in shares.items()
        ]
        return words.POINT_OF_TEST.format(test=curve.name, measures=listed(measures))

    def remark(self, specificity: float) -> str:
        if not self.curves:
            return words.NO_CURVE_YET
        if not self._beat_chance(specificity):
            return words.NO_BETTER_THAN_CHANCE
        if self.prevalence is None:
            return words.ASK_FOR_THE_PREVALENCE
        return words.AT_THE_PREVALENCE.format(prevalence=percent(self.prevalence))

    def _beat_chance(self, specificity: float) -> bool:
        """A curve with unequal SDs dips below the diagonal near one end."""
        return all(curve.at(specificity).sensitivity + specificity > 1 + 1e-9 for curve in self.curves)

    def can_be_planned(self, specificity: float) -> bool:
        return self.of_every_test and self._beat_chance(specificity)


def _score(test: Document) -> Binormal | None:
    try:
        stated = validated(DiagnosticTest, {key: test[key] for key in SCORE_KEYS if key in test})
    except DesignError:
        return None
    return Binormal(0.5, 0.5, auc=stated.auc, sd_ratio=stated.sd_ratio or 1.0) if stated.auc else None


def curves_in(document: Document) -> Curves | None:
    if not shape.has_scores(document):
        return None
    named = zip(shape.names_in(document), map(_score, document["tests"]), strict=True)
    curves = tuple(Curve(name, score) for name, score in named if score)
    prevalence = number_at(document, "study.prevalence")
    if prevalence is not None and not 0 < prevalence < 1:
        prevalence = None
    return Curves(curves, prevalence, len(curves) == len(document["tests"]))


def correlation_of_results(first: float, second: float, correlation: float) -> float:
    """Of two binary results that are positive so often, where the scores behind them have this correlation."""
    variances = first * (1 - first) * second * (1 - second)
    if variances == 0:
        return 0.0
    z = NormalDist().inv_cdf
    covariance = float(covariance_of_events(z(first), z(second), correlation))
    low, high = dependence.attainable("correlation", first, second)
    return min(max(covariance / math.sqrt(variances), low), high)


def _correlations(document: Document) -> dict[str, float] | None:
    """Of the scores, by group, if someone has both and they are stated."""
    typed = {group: number_at(document, f"dependence.{group}") for group in GROUPS}
    usable = {group: value for group, value in typed.items() if value is not None and abs(value) <= MOST_CORRELATION}
    return usable if len(usable) == len(GROUPS) else None


def _dependence_at(tests: list[Accuracy], correlations: dict[str, float] | None) -> Document:
    if correlations is None:
        return {"scale": "correlation"} | dict.fromkeys(GROUPS, "")
    first, second = tests
    positive_rates = {
        "diseased": (first.sensitivity, second.sensitivity),
        "non_diseased": (1 - first.specificity, 1 - second.specificity),
    }
    table: Document = {"scale": "correlation"}
    for group, rates in positive_rates.items():
        # Towards 0, so that a value at its bound stays attainable.
        table[group] = math.trunc(1000 * correlation_of_results(*rates, correlations[group])) / 1000
    source = words.SOURCE_OF_DEPENDENCE.format(**{group: number(value) for group, value in correlations.items()})
    return table | {"source": source}


def _test_at(test: Document, curve: Curve, specificity: float) -> Document:
    others = {key: value for key, value in test.items() if key not in (*FACT_KEYS, COUNTS)}
    score = curve.score
    source = words.SOURCE_OF_A_POINT if score.sd_ratio == 1 else words.SOURCE_OF_A_POINT_WITH_RATIO
    return others | {
        "sensitivity": curve.at(specificity).sensitivity,
        "specificity": specificity,
        "source": source.format(auc=number(score.auc), ratio=number(score.sd_ratio)),
    }


def _with_same_question(before: Document, after: Document) -> Document:
    """Two tests at one specificity can differ only in their sensitivity, which takes the AUC's aim."""
    if shape.layout_in(after) == shape.ONE:
        return question.with_endpoints(after, SENSITIVITY_SPECIFICITY)
    result = question.with_endpoints(after, ["sensitivity"])
    return question.with_aim(result, "sensitivity", question.aim_of(before, AUC))


def with_cut_off(document: Document, specificity: float) -> Document:
    """The same study of binary tests, each at the cut-off that gives this specificity. The scores wait."""
    found = curves_in(document)
    if found is None or not found.can_be_planned(specificity):
        return document
    result = scores.with_scores(giving_way.for_good(document), False)
    # What was set aside for the scores is no part of this study.
    result = stages.with_kind(clusters.with_clusters(result, False), FIXED)
    changes: Document = dict.fromkeys(("study.agreement", "uncertainty.evidence", "uncertainty.dependence"))
    changes["tests"] = [
        _test_at(test, curve, specificity) for test, curve in zip(result["tests"], found.curves, strict=True)
    ]
    if shape.layout_in(result) == shape.SAME_PEOPLE:
        result = list_of_tests.with_pairwise(result, False)
        tests = [curve.at(specificity) for curve in found.curves]
        changes["dependence"] = _dependence_at(tests, _correlations(document))
    return _with_same_question(document, with_values(result, changes))


def notice(document: Document, specificity: float) -> str:
    """What `with_cut_off` makes of this study of scores."""
    planned = words.PLANNED_ONE_TEST if shape.layout_in(document) == shape.ONE else words.PLANNED_TWO_TESTS
    parts = [planned.format(specificity=percent(specificity))]
    if _correlations(document):
        parts.append(words.DEPENDENCE_FOLLOWS)
    if shape.has_readers(document) and not shape.readers_must_succeed(document):
        parts.append(words.SPREAD_IS_ANOTHER)
    return sentences(*parts, words.UNDO)
