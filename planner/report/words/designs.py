"""Each kind of study as the report sees it: its whole sentences, its rows of assumptions and its participants.

The report asks `study_of(design)` for these, and never tests what kind of study it has.
"""

from dataclasses import dataclass

from planner.common.text import capital, counted, in_words, listed, number, percent, sentences
from planner.design.groups import GROUP_KEYS, stated_groups
from planner.design.schema import UNPAIRED, Design
from planner.model.patterns import DISEASED, NON_DISEASED, POSITIVE
from planner.report.figures import branches
from planner.report.figures.branches import Branch, Counts
from planner.report.words import phrases, verification, wrong_prevalence
from planner.report.words.kinds import kind_words
from planner.report.words.values import AS_TYPED
from planner.sampling.allocation import ControlRatio
from planner.sampling.unpaired import Unpaired
from planner.sentences.plan import assumptions, choices
from planner.sentences.studies import agreement, arms, case_control, cohort, outcome, paired, partly_verified
from planner.solver.cautions import few_subjects
from planner.solver.expected import expected_numbers
from planner.solver.results import Plan
from planner.solver.setup import Setup

Row = tuple[str, str]


@dataclass(frozen=True)
class Cohort:
    """One cohort, in which everyone has every test and the reference standard. The others override what differs."""

    design: Design

    @staticmethod
    def sampling_label(tests: int) -> str:
        return cohort.LABEL if tests == 1 else paired.LABEL

    @property
    def label(self) -> str:
        return self._labelled(self.sampling_label(len(self.design.tests)))

    @property
    def short_label(self) -> str:
        return self.label

    @property
    def drawn(self) -> str:
        """What a simulated study is."""
        return cohort.DRAWN.format(status=self._status)

    @property
    def variance(self) -> str:
        """Where the variance comes from."""
        return cohort.VARIANCE.format(status=self._status)

    @property
    def sources(self) -> tuple[str, ...]:
        """The keys of the papers that extend the paired tests to this kind of study."""
        return ()

    @property
    def reference(self) -> str:
        """What is taken on trust."""
        return agreement.REFERENCE if self.design.study.agreement else agreement.REFERENCE_OTHERWISE

    @property
    def weighting(self) -> str:
        """How the groups are put together, where the sample does not do it."""
        return ""

    def conduct(self, setup: Setup) -> str:
        """Who gets which test, and who gets the reference standard."""
        return self.design.wording.fill(cohort.CONDUCT, tests=self._tests, reference=self.design.wording.reference)

    def short_conduct(self, setup: Setup) -> str:
        """As much of the conduct as the size rests on, and its groups do not show."""
        if not setup.sampling.partly_verified:
            return ""
        who = self.design.wording.fill(partly_verified.SHORT_CONDUCT, verified=verification.verified(setup, short=True))
        method = verification.method_for_unverified(setup)
        return sentences(who, partly_verified.SHORT_UNVERIFIED.format(method=method)) if method else who

    def unverified(self, setup: Setup) -> str:
        """How those without the reference standard are analysed."""
        if setup.hypothesis.by_detection:
            return partly_verified.BY_DETECTION
        if setup.sampling.partly_verified and (method := verification.method_for_unverified(setup)):
            return self.design.wording.fill(partly_verified.UNVERIFIED, method=method, status=self._status)
        return ""

    def prevalence(self, value: str) -> str:
        return cohort.PREVALENCE.format(name=self.design.wording.prevalence, value=value)

    def short_prevalence(self, value: str) -> str:
        return cohort.PREVALENCE.format(name=phrases.prevalence_name(self.design), value=value)

    def prevalence_rows(self) -> list[Row]:
        prevalence = self.design.study.prevalence
        if prevalence is None:
            return []
        cell = self._prevalence_cell(percent(prevalence, AS_TYPED))
        if self.design.uncertainty.prevalence:
            cell = choices.RANGE_CELL.format(assumed=cell, **phrases.range_blanks(self.design))
        name = capital(phrases.prevalence_name(self.design))
        return [(self.design.wording.fill(assumptions.ROW_PREVALENCE, name=name), cell)]

    def allocation_rows(self, setup: Setup) -> list[Row]:
        return [verification.row(setup)] if setup.sampling.partly_verified else []

    def expected_groups(self, setup: Setup, n: int) -> str:
        """How many of `n` subjects will have the disease, and whether either group is too small to rest on."""
        expected = expected_numbers(setup, n)
        if expected.diseased is None:
            if None in expected.true_positives or setup.hypothesis.endpoints == ("recall_rate",):
                return ""
            verified = setup.sampling.layout.by_test(setup.sampling.expected(setup.population, n).counts[DISEASED])
            return self._cases_detected(listed(map(phrases.about, verified[POSITIVE, :, 0].tolist())))
        few = few_subjects(setup, expected)
        wording = self.design.wording
        count = phrases.about(expected.diseased)
        if count == "1":
            sentence = assumptions.ONE_EXPECTED
        elif DISEASED in few:
            sentence = assumptions.FEW_EXPECTED
        else:
            sentence = assumptions.EXPECTED
        diseased = sentence.format(count=wording.of_units(count), predicate=wording.predicate)
        if NON_DISEASED not in few:
            return diseased
        others = wording.of_units(phrases.about(few[NON_DISEASED]))
        return sentences(diseased, assumptions.FEW_OTHERS_EXPECTED.format(count=others, predicate=wording.predicate))

    def wrong_prevalence(self, plan: Plan) -> str:
        return wrong_prevalence.of_cohort(plan)

    def bias(self, plan: Plan) -> str:
        """What a wrong prevalence does to the estimates. A cohort estimates its own."""
        return ""

    @property
    def flow_tested(self) -> str:
        return self.design.wording.fill(cohort.FLOW_TESTED, tests=self._tests)

    @property
    def flow_caption(self) -> str:
        if self.design.study.verification is None:
            return cohort.FLOW_CAPTION
        first, second = self.design.wording.groups
        return partly_verified.FLOW_CAPTION.format(first_group=first, second_group=second)

    def flow_branches(self, counts: Counts) -> list[Branch]:
        return branches.by_result(counts) if kind_words(self.design).tabulated else branches.by_status(counts)

    @property
    def _tests(self) -> str:
        count = len(self.design.tests)
        return {1: "the test", 2: "both tests"}.get(count, f"all {in_words(count)} tests")

    @property
    def _status(self) -> str:
        return agreement.STATUS if self.design.study.agreement else agreement.STATUS_OTHERWISE

    def _labelled(self, sampling: str) -> str:
        label = agreement.LABEL.format(sampling=sampling) if self.design.study.agreement else sampling
        return kind_words(self.design).label(label)

    def _prevalence_cell(self, value: str) -> str:
        return value

    def _cases_detected(self, counts: str) -> str:
        return self.design.wording.fill(cohort.CASES_DETECTED, counts=counts)


class CaseControl(Cohort):
    @staticmethod
    def sampling_label(tests: int) -> str:
        return case_control.LABEL_OF_ONE_TEST if tests == 1 else case_control.LABEL

    @property
    def drawn(self) -> str:
        return case_control.DRAWN

    @property
    def variance(self) -> str:
        return case_control.VARIANCE

    @property
    def weighting(self) -> str:
        if "accuracy" not in self.design.hypothesis.endpoints:
            return ""
        return case_control.ACCURACY_IS_WEIGHTED.format(name=phrases.prevalence_name(self.design))

    @property
    def sources(self) -> tuple[str, ...]:
        return ("roldan_nofuentes_case_control",) if self.design.has_dependence else ()

    def conduct(self, setup: Setup) -> str:
        ratio = self._ratio(setup)
        sentence = case_control.CONDUCT_EQUAL if ratio == 1 else case_control.CONDUCT
        return self._conduct(sentence, ratio=number(ratio))

    def _conduct(self, sentence: str, **blanks: str) -> str:
        wording = self.design.wording
        diseased = wording.adjectives[DISEASED]
        return wording.fill(sentence, tests=self._tests, reference=wording.reference, diseased=diseased, **blanks)

    def prevalence(self, value: str) -> str:
        name = self.design.wording.prevalence
        if survey := self.design.uncertainty.prevalence_sample:
            return self.design.wording.fill(
                case_control.PREVALENCE_SURVEYED, name=name, value=value, survey=f"{survey:,}"
            )
        return case_control.PREVALENCE_KNOWN.format(name=name, value=value)

    def short_prevalence(self, value: str) -> str:
        if survey := self.design.uncertainty.prevalence_sample:
            name = phrases.prevalence_name(self.design)
            return case_control.SHORT_PREVALENCE_SURVEYED.format(name=name, value=value, survey=f"{survey:,}")
        return super().short_prevalence(value)

    def allocation_rows(self, setup: Setup) -> list[Row]:
        return [(case_control.ROW_RATIO, number(self._ratio(setup), AS_TYPED))]

    def expected_groups(self, setup: Setup, n: int) -> str:
        few = few_subjects(setup, expected_numbers(setup, n))
        wording = self.design.wording
        groups = [
            wording.fill(
                case_control.FEW_IN_A_GROUP,
                cases_or_controls=counted(count, case_control.GROUPS[group]),
                count=wording.unit.counted(count),
                group=wording.groups[group],
            )
            for group, count in few.items()
        ]
        return case_control.FEW.format(groups=listed(groups)) if groups else ""

    def wrong_prevalence(self, plan: Plan) -> str:
        return wrong_prevalence.in_analysis(plan)

    def bias(self, plan: Plan) -> str:
        return wrong_prevalence.bias(plan)

    def flow_branches(self, counts: Counts) -> list[Branch]:
        return branches.by_group(counts)

    def _prevalence_cell(self, value: str) -> str:
        if survey := self.design.uncertainty.prevalence_sample:
            return case_control.ROW_PREVALENCE_SURVEYED.format(value=value, survey=f"{survey:,}")
        return value

    @staticmethod
    def _ratio(setup: Setup) -> float:
        allocation = setup.sampling.allocation
        assert isinstance(allocation, ControlRatio)
        return allocation.value


class GivenGroups(CaseControl):
    """The number of cases is given, or of controls, or both. There is no ratio to speak of."""

    def conduct(self, setup: Setup) -> str:
        conduct = self._conduct(case_control.CONDUCT_OF_GIVEN_GROUPS)
        return sentences(conduct, self.short_conduct(setup))

    def short_conduct(self, setup: Setup) -> str:
        """Without clusters, the size itself says which group was given."""
        if not (setup.sampling.held and self.design.clusters):
            return ""
        ((group, count),) = stated_groups(self.design).items()
        return case_control.GROUP_IS_FIXED.format(group=case_control.GROUPS[group], count=f"{count:,}")

    def allocation_rows(self, setup: Setup) -> list[Row]:
        cells = {None: case_control.ROW_SOLVED, 0: case_control.ROW_NONE}
        counts = [getattr(self.design.goal, key) for key in GROUP_KEYS]
        if self.design.given_size and None in counts:
            counts = list(map(int, setup.sampling.sizes(self.design.given_size)))
        return [
            (capital(key), cells.get(count) or case_control.ROW_GIVEN.format(count=f"{count:,}"))
            for key, count in zip(GROUP_KEYS, counts, strict=True)
        ]


class OneGroup(GivenGroups):
    """Cases alone, or controls alone."""

    @property
    def label(self) -> str:
        phrase = case_control.LABEL_OF_ONE_GROUP
        if self.design.has_dependence:
            phrase = case_control.PAIRED_LABEL_OF_ONE_GROUP
        return self._labelled(phrase.format(group=self._group))

    @property
    def drawn(self) -> str:
        return case_control.DRAWN_OF_ONE_GROUP.format(group=self._group)

    @property
    def variance(self) -> str:
        return case_control.VARIANCE_OF_ONE_GROUP.format(group=self._group)

    def conduct(self, setup: Setup) -> str:
        of_cases = phrases.only_group(self.design) == DISEASED
        return self._conduct(case_control.CONDUCT_OF_CASES if of_cases else case_control.CONDUCT_OF_CONTROLS)

    @property
    def _group(self) -> str:
        group = phrases.only_group(self.design)
        assert group is not None
        return case_control.GROUPS[group]


class PartlyVerified(Cohort):
    @staticmethod
    def sampling_label(tests: int) -> str:
        return partly_verified.LABEL

    @property
    def short_label(self) -> str:
        return self._labelled(partly_verified.SHORT_LABEL)

    @property
    def drawn(self) -> str:
        return partly_verified.DRAWN.format(status=self._status)

    @property
    def variance(self) -> str:
        return partly_verified.VARIANCE

    @property
    def sources(self) -> tuple[str, ...]:
        return ("roldan_nofuentes_missing", "marin_jimenez") if self.design.has_dependence else ()

    def conduct(self, setup: Setup) -> str:
        return self.design.wording.fill(
            partly_verified.CONDUCT,
            tests=self._tests,
            reference=self.design.wording.reference,
            verified=verification.verified(setup),
        )


class Arms(Cohort):
    @staticmethod
    def sampling_label(tests: int) -> str:
        return arms.LABEL

    @property
    def drawn(self) -> str:
        phrase = arms.DRAWN if self.design.study.verification is None else arms.DRAWN_PARTLY_VERIFIED
        return phrase.format(status=self._status)

    @property
    def variance(self) -> str:
        return arms.VARIANCE

    def conduct(self, setup: Setup) -> str:
        shares, reference = self._shares(setup), self.design.wording.reference
        if not setup.sampling.partly_verified:
            return self.design.wording.fill(arms.CONDUCT, shares=shares, reference=reference)
        verified = verification.verified(setup)
        return self.design.wording.fill(
            arms.CONDUCT_PARTLY_VERIFIED, shares=shares, reference=reference, verified=verified
        )

    def allocation_rows(self, setup: Setup) -> list[Row]:
        return [(arms.ROW_ARMS, arms.ROW_SHARES.format(shares=self._shares(setup))), *super().allocation_rows(setup)]

    @property
    def flow_tested(self) -> str:
        return self.design.wording.fill(arms.FLOW_TESTED)

    def flow_branches(self, counts: Counts) -> list[Branch]:
        return branches.by_arm(counts)

    def _cases_detected(self, counts: str) -> str:
        return self.design.wording.fill(arms.CASES_DETECTED, counts=counts)

    @staticmethod
    def _shares(setup: Setup) -> str:
        sampling = setup.sampling
        assert isinstance(sampling, Unpaired)
        if sampling.ratio == 1:
            return "equal numbers"
        least = min(sampling.ratio, 1)
        other_arms = [number(sampling.ratio / least)] * (sampling.arms - 1)
        return f"the ratio {':'.join([*other_arms, number(1 / least)])}"


class OutcomeInArms(Arms):
    @property
    def drawn(self) -> str:
        return outcome.DRAWN

    @property
    def variance(self) -> str:
        return outcome.VARIANCE

    @property
    def reference(self) -> str:
        return ""

    def conduct(self, setup: Setup) -> str:
        return self.design.wording.fill(outcome.CONDUCT, shares=self._shares(setup))

    def prevalence_rows(self) -> list[Row]:
        return []

    def expected_groups(self, setup: Setup, n: int) -> str:
        return ""

    @property
    def flow_tested(self) -> str:
        return self.design.wording.fill(outcome.FLOW_TESTED)


STUDIES: dict[str, type[Cohort]] = {
    "paired": Cohort,
    "case-control": CaseControl,
    "two-phase": PartlyVerified,
    UNPAIRED: Arms,
}


def study_of(design: Design) -> Cohort:
    if design.in_arms and phrases.is_about_an_outcome(design):
        return OutcomeInArms(design)
    if design.study.design == "case-control" and stated_groups(design):
        return GivenGroups(design) if phrases.only_group(design) is None else OneGroup(design)
    return STUDIES[design.study.design](design)


def words_for(setup: Setup) -> Cohort:
    return study_of(setup.design)


def design_label(name: str, tests: int) -> str:
    return STUDIES[name].sampling_label(tests)


def allocation_rows(setup: Setup) -> list[Row]:
    return words_for(setup).allocation_rows(setup)
