"""The words for a reader study: of the readers' mean, or of so many readers who must each succeed."""

from planner.common.text import counted, in_words, listed, number, percent, sentences
from planner.design.endpoints import AUC, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import groups_needed
from planner.design.schema import Readers
from planner.report.words import phrases
from planner.report.words.kinds.counts import Row
from planner.report.words.kinds.scores import BySubject
from planner.report.words.values import AS_TYPED
from planner.sentences.plan import readers as say
from planner.solver.results import Plan
from planner.solver.setup import Setup


def reads_in_all(setup: Setup, n: int) -> str:
    """Of all who are enrolled to leave `n`. Those who are lost may never be read."""
    design = setup.design
    reads = counted(setup.enrolment(n).total * _OfReaders(design).reads_of_a_subject, "read")
    return say.UP_TO.format(reads=reads) if design.study.loss else reads


class _OfReaders(BySubject):
    effect_leads = False

    @property
    def readers(self) -> Readers:
        assert self.design.readers
        return self.design.readers

    @property
    def reads_of_a_subject(self) -> int:
        return self.readers.count * len(self.design.tests)

    def label(self, sampling: str) -> str:
        return say.LABEL.format(sampling=sampling)

    def to_enrol(self, caption: str) -> str:
        return say.TO_ENROL.format(to_enrol=caption, count=self.readers.count)

    def conduct(self) -> str:
        return say.CONDUCT.format(count=self.readers.count)

    def pairs(self) -> str:
        return say.PAIRS_OF_SCORES if self.design.has_scores else say.PAIRS_OF_RESULTS

    def assumed(self) -> str:
        if self.design.has_scores:
            agreement = say.SCORES_AGREE_OF_TWO if self.design.has_dependence else say.SCORES_AGREE
        else:
            agreement = say.RESULTS_AGREE_OF_TWO if self.design.has_dependence else say.RESULTS_AGREE
        return sentences(agreement.format(correlation=number(self.readers.correlation, AS_TYPED)), super().assumed())

    def work(self, setup: Setup, n: int) -> str:
        return say.READS.format(reads=reads_in_all(setup, n))

    def rows(self) -> list[Row]:
        return [
            *super().rows(),
            (say.ROW_COUNT, str(self.readers.count)),
            (say.ROW_CORRELATION, number(self.readers.correlation, AS_TYPED)),
        ]

    def inputs(self) -> list[str]:
        return ["readers.count", "readers.correlation"]

    def input_names(self) -> dict[str, str]:
        return super().input_names() | {
            "readers.count": say.ROW_COUNT,
            "readers.correlation": say.ROW_CORRELATION,
            "readers.spread": say.ROW_SPREAD.format(measures=self._varying),
            "readers.consistency": say.ROW_CONSISTENCY,
            "readers.succeed": say.ROW_RULE,
        }

    def sources(self) -> list[Row]:
        return [(say.SOURCE, self.readers.source)]

    def expected(self, n: int) -> dict[str, float]:
        return {say.EXPECTED_READS: n * self.reads_of_a_subject}

    def flow_tested(self) -> str:
        line = say.FLOW_TESTED_TWICE if self.design.has_dependence else say.FLOW_TESTED
        return line.format(count=self.readers.count)

    def flow_results(self, subjects: float | None) -> tuple[str, tuple[str, ...]]:
        each = self.reads_of_a_subject
        title = say.EXPECTED_READS if subjects is None else counted(round(subjects) * each, "read")
        return title, (say.FLOW_EACH.format(each=each),)

    @property
    def _varying(self) -> str:
        """The measures in which readers differ, and that bear on the endpoints."""
        design = self.design
        measures = [AUC] if design.has_scores else [SENSITIVITY_SPECIFICITY[group] for group in groups_needed(design)]
        return listed(phrases.plural(design.terms[measure].label) for measure in measures)


class OfRandomReaders(_OfReaders):
    accuracy_note = say.MEAN_NOTE

    def assumed(self) -> str:
        spread = say.SPREAD_OF_TWO if self.design.has_dependence else say.SPREAD
        consistency = number(self.readers.consistency, AS_TYPED)
        return sentences(
            super().assumed(), spread.format(measures=self._varying, spread=self._spread, consistency=consistency)
        )

    def meaning(self) -> str:
        pooled = not set(self.design.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES)
        return sentences(say.MEANING, say.POOLED if pooled else "", super().meaning())

    def verdict(self, setup: Setup, n: int) -> str:
        return say.VERDICT.format(count=self.readers.count, reads=reads_in_all(setup, n))

    def instead_of_more_subjects(self, plan: Plan, power: float) -> str:
        assert plan.readers
        most = plan.readers.most_power
        held_back = most is not None and most < power and self.readers.spread
        return say.MORE_READERS.format(goal=percent(power)) if held_back else ""

    def rows(self) -> list[Row]:
        rows = [*super().rows(), (say.ROW_SPREAD.format(measures=self._varying), self._spread)]
        if self.design.has_dependence:
            rows.append((say.ROW_CONSISTENCY, number(self.readers.consistency, AS_TYPED)))
        return rows

    def inputs(self) -> list[str]:
        return [*super().inputs(), "readers.spread", *(["readers.consistency"] if self.design.has_dependence else [])]

    def references(self) -> list[str]:
        return ["hillis", "hillis_power", *super().references()]

    def intervals_note(self, setup: Setup) -> str:
        return say.INTERVALS

    def drawn(self) -> str:
        return say.DRAWN

    def formula_name(self) -> str:
        return say.FORMULA

    @property
    def _spread(self) -> str:
        spread = self.readers.spread or 0
        return number(spread, AS_TYPED) if self.design.has_scores else phrases.percentage_points(spread, AS_TYPED)


class OfEachReader(_OfReaders):
    accuracy_note = say.RULE_NOTE

    def assumed(self) -> str:
        return sentences(super().assumed(), say.ALL_AS_ASSUMED)

    def rule(self, setup: Setup, method: str) -> str:
        hypothesis = setup.hypothesis
        if self.readers.succeed == 1:
            sentence = say.RULE_OF_ONE_READER
        else:
            sentence = say.RULE if hypothesis.single_comparison else say.RULE_OF_TWO_ENDPOINTS
        return self._filled(sentence, method=method, sides=in_words(hypothesis.sides), alpha=percent(hypothesis.alpha))

    def meaning(self) -> str:
        return sentences(self._filled(say.RULE_MEANING), super().meaning())

    def verdict(self, setup: Setup, n: int) -> str:
        return self._filled(say.RULE_VERDICT, reads=reads_in_all(setup, n))

    def rows(self) -> list[Row]:
        return [*super().rows(), (say.ROW_RULE, self._filled(say.RULE_CELL))]

    def inputs(self) -> list[str]:
        return [*super().inputs(), "readers.succeed"]

    def intervals_note(self, setup: Setup) -> str:
        return say.RULE_INTERVALS

    def drawn(self) -> str:
        return self._filled(say.RULE_DRAWN)

    def at_the_null(self) -> str:
        return sentences(super().at_the_null(), self._filled(say.RULE_NULL))

    def type_i_error(self, error: str, alpha: str, *, plain: bool = False) -> str:
        found = self._filled(say.RULE_ERROR_IN_PLAIN_WORDS if plain else say.RULE_ERROR, error=error)
        if self.design.hypothesis.calibrate:
            return found
        return sentences(found, say.LEVEL_IS_EACH_READERS.format(alpha=alpha))

    def formula_name(self) -> str:
        return self._filled(say.RULE_FORMULA)

    def _filled(self, sentence: str, **blanks: str) -> str:
        count, succeed = self.readers.count, self.readers.succeed
        assert succeed
        return sentence.format(count=count, succeed=succeed, failing=count - succeed + 1, **blanks)
