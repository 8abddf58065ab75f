"""Step 2: the prevalence, and what each test is expected to do."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.widgets.basics import Fold, Label, button
from gui.widgets.blocks import GridView
from gui.widgets.fields import NARROW_LABEL, Derivable, Entry, Field, FieldGrid, Source, Switch, discard, flag
from gui.widgets.layouts import Beside, column, row, stack
from gui.widgets.ranges import PrevalenceRange
from gui.widgets.wrapping import WrappingFold
from gui.wizard.page import Page
from gui.wizard.scores import ABOUT_AUC, RocPanel, ScoreChoice, ScoreFields
from gui.wizard.swap import SwapOffer
from planner.common import limits
from planner.common.errors import Problem
from planner.common.text import capital, sentences
from planner.design.document import Document
from planner.design.endpoints import OUTCOME_RATE, named
from planner.design.facts import label_of
from planner.editing import list_of_tests, measures, prevalence_range, shape, sources, study
from planner.editing.nouns import nouns_in
from planner.editing.preview import Preview
from planner.editing.projection import CELLS, COUNTS, facts_in, is_outcome_only, number_at, stated
from planner.editing.stages_in_use import allows_safe_size
from planner.report.blocks import Grid
from planner.sentences import tests_page as say

_HELP = {
    "ppv": "Of those who test positive, the share with the disease. Take it from a study at a similar prevalence.",
    "npv": "Of those who test negative, the share without the disease. Take it from a study at a similar prevalence.",
    "sensitivity": "Of those with the disease, the share who test positive. Reviews and package inserts give it.",
    "specificity": "Of those without the disease, the share who test negative. Reviews and package inserts give it.",
    "detection_rate": 'Of everyone screened, the share in whom it finds the disease. Write "6 per 1000" or 0.6%.',
    "recall_rate": "Of everyone screened, the share who test positive. Screening programmes report both.",
    "positive_rate": "Of everyone tested, the share who test positive.",
    "negative_rate": "Of everyone tested, the share who test negative, and so are ruled out.",
    "missed_rate": "Of everyone tested, the share who have the disease and test negative, such as interval cancers.",
    "accuracy": "Of everyone tested, the share whose result is right.",
    "lr_positive": "How many times likelier a positive result is with the disease than without it. It is above 1.",
    "lr_negative": "The same ratio for a negative result. It is below 1.",
    OUTCOME_RATE: "Of everyone in this arm, the share who will have the outcome.",
}
_ADVICE = (
    "Type whichever measures you know, such as 84%, and the others fill in. Take the comparator's from published "
    "studies or a pilot. For the new test, use the smallest gain that would change practice."
)
_ADVICE_ON_ONE_TEST = (
    "Type whichever measures you expect, such as 84%, and the others fill in. Take them from published studies or a "
    "pilot."
)
_ADVICE_ON_OUTCOME = (
    "Take the comparator's rate from published studies or an audit. For the new arm, use the smallest change that "
    "would alter practice. Write it as 25%."
)
_ADVICE_ON_A_SCORE = "Take it from published studies or a pilot, and write it as 0.85."
_ADVICE_ON_SCORES = (
    "Take the comparator's from published studies or a pilot, and write it as 0.80. For the new test, use the smallest "
    "gain that would change practice."
)
_ADVICE_ON_READERS = "Give each test's average over the readers."
_PREVALENCE_FOR_THE_CURVE = (
    "Optional. In the population where the tests will be used, it gives the PPV and NPV at each cut-off. It does not "
    "change the size."
)

_COUNT_LABELS = dict(
    zip(CELLS, ("True positives", "False negatives", "False positives", "True negatives"), strict=True)
)


def _heading(number: int, count: int) -> str:
    if count > 1 and number == count:
        return f"Test {number}, the comparator"
    if count == 2:
        return f"Test {number}, the new test"
    return f"Test {number}"


def _label(document: Document, key: str) -> str:
    if key == "positive_rate":
        return "Positive rate"
    study = document["study"]
    terms = named(agreement=bool(study.get("agreement")), outcome=str(study.get("outcome", "")).strip())
    return capital(terms[key].label if key in terms else label_of(key))


def _advice(document: Document) -> str:
    if is_outcome_only(document):
        return _ADVICE_ON_OUTCOME
    several = len(document["tests"]) > 1
    if shape.has_scores(document):
        parts = [ABOUT_AUC, _ADVICE_ON_SCORES if several else _ADVICE_ON_A_SCORE]
    else:
        parts = [_ADVICE if several else _ADVICE_ON_ONE_TEST]
    if shape.has_readers(document):
        parts.append(_ADVICE_ON_READERS)
    return sentences(*parts)


class Fact(Derivable):
    """One measure of one test."""

    def __init__(self, draft: Draft, index: int, measure: str) -> None:
        super().__init__(draft, "", "Value", "", narrow=True)
        self._index = index
        self._measure = measure
        self.own_key = measure
        self.other_keys = (f"tests.{index + 1}.{measure}",)

    def arrange(self) -> None:
        document = self.draft.document
        self.own_key = measures.key_in(document["tests"][self._index], self._measure)
        self.key = f"tests.{self._index + 1}.{self.own_key}"
        label = _label(document, self.own_key)
        self.relabel(f"{label} of test {self._index + 1}")
        self.label.setText(label)
        self.line.setAccessibleDescription(_HELP[self.own_key])
        self.line.setToolTip(_HELP[self.own_key])

    def written(self, text: str) -> Document:
        return measures.with_fact(self.draft.document, self._index, self.own_key, text)


class TestCard(QFrame):
    # From one place to another.
    moved = Signal(int, int)

    def __init__(self, draft: Draft, index: int) -> None:
        super().__init__()
        self.setProperty("role", "panel")
        count = len(draft.names)
        key = f"tests.{index + 1}"
        self._draft = draft
        self._index = index
        name = Entry(
            draft, f"{key}.name", "Name", "As it should read in the report.", empty=f"Test {index + 1}", layout="bare"
        )
        self.facts = {measure: Fact(draft, index, measure) for measure in measures.MEASURES}
        # Those at which a problem points. They are in view, however rare.
        self._asked: set[str] = set()
        self._by_counts = Switch(
            draft,
            "Use a study's four counts",
            "",
            lambda: COUNTS in self._test,
            lambda on: sources.after_edit(draft.document, measures.with_counts(draft.document, index, on)),
        )
        self._by_counts.box.setAccessibleName(f"Use a study's four counts for test {index + 1}")
        self._by_counts.box.setToolTip("The true and false positives and negatives of a published study.")
        self._counts = FieldGrid(4)
        self._more = Fold("More measures, or a study's counts", self._by_counts)
        self._more.toggle.setAccessibleName(f"More measures of test {index + 1}")
        self._more.toggle.toggled.connect(self._show_facts)
        name.label.setFixedWidth(NARROW_LABEL)
        heading = Label(_heading(index + 1, count), "strong")
        heading.setWordWrap(False)
        self.table = GridView(Grid((), ()))
        self.implied = Label(role="note")
        self.table.hide()
        self._score = ScoreFields(draft, index)
        inputs = stack(name, self._score, *self.facts.values(), self._counts, self._more, spacing=4)
        self._implications = stack(self.table, self.implied)
        body = Beside(inputs, self._implications, least_width=660, shares=(11, 7))
        top = row(heading, None, *self._buttons(count), spacing=0)
        layout = column(top, body, spacing=4, parent=self)
        layout.setContentsMargins(14, 8, 14, 10)
        name.line.setAccessibleName(f"Name of test {index + 1}")

    def _buttons(self, count: int) -> list[QPushButton]:
        draft = self._draft
        index = self._index
        buttons = []
        for direction, place in (("up", index - 1), ("down", index + 1)):
            if 0 <= place < count:
                caption = f"Move {direction}" if count == 2 else capital(direction)
                move = button(caption, partial(self.moved.emit, index, place), "quiet")
                move.setAccessibleName(f"Move test {index + 1} {direction}")
                move.setToolTip("The last test is the comparator, against which the others are judged.")
                buttons.append(move)
        if count > 2:
            remove = button("Remove", lambda: draft.edit(study.without_test(draft.document, index)), "quiet")
            remove.setAccessibleName(f"Remove test {index + 1}")
            buttons.append(remove)
        return buttons

    @property
    def _test(self) -> Document:
        test: Document = self._draft.document["tests"][self._index]
        return test

    def _count_fields(self) -> list[Field]:
        if COUNTS not in self._test:
            return []
        number = self._index + 1
        fields: dict[str, Field] = {}
        for cell, label in _COUNT_LABELS.items():
            key = f"tests.{number}.{COUNTS}.{cell}"
            field = fields[label] = Entry(self._draft, key, label, "From the study's 2 x 2 table.", layout="stacked")
            field.editor.setAccessibleName(f"{label} of test {number}")
            field.label.setProperty("role", "note")
            # A message is too long for so narrow a column.
            self._counts.under(field.error)
        fields["False negatives"].other_keys = (f"tests.{number}.sensitivity",)
        fields["False positives"].other_keys = (f"tests.{number}.specificity",)
        return list(fields.values())

    def arrange(self) -> None:
        is_score = shape.has_scores(self._draft.document)
        has_measures = not (is_score or is_outcome_only(self._draft.document))
        by_counts = COUNTS in self._test and has_measures
        self._score.arrange()
        self._implications.setVisible(not is_score)
        self._counts.shape(by_counts, self._count_fields if by_counts else list)
        self._counts.setVisible(by_counts)
        self._more.setVisible(has_measures)
        if by_counts:
            self._more.unfold()
        for field in self.facts.values():
            field.arrange()
        self._show_facts()

    def _show_facts(self) -> None:
        shown = measures.in_view(self._draft.document, self._index, more=self._more.toggle.isChecked())
        if COUNTS not in self._test and not shape.has_scores(self._draft.document):
            shown |= self._asked
        for measure, field in self.facts.items():
            field.setVisible(measure in shown)

    def show_preview(self, preview: Preview) -> None:
        at_fault = {problem.field for problem in preview.problems}
        # The field that has the cursor does not vanish under it.
        self._asked = {measure for measure, field in self.facts.items() if field.key in at_fault}
        self._asked |= {measure for measure, field in self.facts.items() if field.line.hasFocus()}
        self._show_facts()
        for measure, field in self.facts.items():
            field.show_derived(preview.derived[self._index].get(measure, ""))
        self.implied.say("" if self._counts.isHidden() else preview.implied[self._index])
        self.table.show_grid(preview.tables[self._index])


class TestsPage(Page):
    name = "Tests"
    title = "What do you expect of the tests?"
    keys = ("study.prevalence", "study.source", "tests")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._prevalence = Derivable(self.draft, "study.prevalence", "Prevalence", " ")
        self._prevalence.label.setFixedWidth(NARROW_LABEL + 15)
        self._range = PrevalenceRange(self.draft)
        self._safe = flag(
            self.draft,
            "goal.safe",
            "Enrol enough for the whole range (the safe size)",
            "Results compares this with the other choices, under Wrong prevalence.",
        )
        self._unsure = WrappingFold(prevalence_range.summary(self.draft.document), self._range, self._safe)
        self.cards: list[TestCard] = []
        holder = QWidget()
        self._list = column(parent=holder)
        self._add = button("Add a test", self._add_test)
        self._advice = Label(_ADVICE, "note")
        # Says where the values came from, until they are changed or another design is opened.
        self.notice = Label(role="box")
        self._values_noticed: object = None
        self.draft.replaced.connect(self.notice.hide)
        self.draft.changed.connect(self._withdraw_notice)
        self._meanings = Label(role="note")
        self._about_disease = stack(self._prevalence, self._unsure, spacing=4)
        self._sources = FieldGrid(1)
        self.cited = WrappingFold("", self._sources)
        self.swap = SwapOffer(self.draft)
        self._list.addWidget(self.swap)
        self._ratio_stays = Label(say.ARM_RATIO_STAYS, "note")
        self.scores = ScoreChoice(self.draft)
        self.roc = RocPanel(self.draft)
        self.roc.planned.connect(self._show_cut_off)
        self._list.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._tests = Beside(holder, self.roc, least_width=740)
        self.add(self.notice, self._about_disease, self.scores, self._advice, self._tests, self._ratio_stays)
        self.add(self._add, self.cited, self._meanings)

    def is_begun(self, problem: Problem) -> bool:
        if not problem.field.startswith("tests."):
            return super().is_begun(problem)
        test = self.draft.get(problem.field.rpartition(".")[0])
        return isinstance(test, dict) and any(str(value).strip() for value in facts_in(test).values())

    def give_notice(self, text: str) -> None:
        self._values_noticed = self._values()
        self.notice.say(text)

    def _show_cut_off(self, notice: str) -> None:
        self.give_notice(notice)
        # The button that had the focus is gone, and Qt would hand it to the foot of the page.
        self.scores.fold.toggle.setFocus()
        self.scroll_to(self.notice)

    def _values(self) -> object:
        return self.draft.get("tests"), self.draft.get("study.prevalence"), self.draft.get("readers")

    def _withdraw_notice(self) -> None:
        if self._values() != self._values_noticed:
            self.notice.hide()

    def _move(self, index: int, place: int) -> None:
        self.draft.edit(list_of_tests.swapped(self.draft.document, index, place))

    def _arrange_sources(self) -> None:
        draft = self.draft
        labels = {} if is_outcome_only(draft.document) else {"study": "Source of the prevalence"}
        labels |= {f"tests.{place}": f"Source of test {place}" for place in range(1, len(draft.names) + 1)}
        self._sources.shape(labels, lambda: [Source(draft, part, label) for part, label in labels.items()])
        self.cited.retitle(sources.summary(draft.document, list(labels)))

    def owns(self, problem: Problem) -> bool:
        return super().owns(problem) or prevalence_range.is_about_range(problem)

    def _add_test(self) -> None:
        self.draft.edit(study.with_count(self.draft.document, len(self.draft.names) + 1))

    def arrange(self) -> None:
        count = len(self.draft.names)
        if count != len(self.cards):
            for card in self.cards:
                self._list.removeWidget(card)
            discard(self.cards)
            self.cards = [TestCard(self.draft, i) for i in range(count)]
            for card in self.cards:
                card.moved.connect(self._move)
                self._list.addWidget(card)
            # Or a page that is hidden now would first be shown with no room for them.
            self._list.activate()
            self._tests.updateGeometry()
        for card in self.cards:
            card.arrange()
        document = self.draft.document
        outcome_only = is_outcome_only(document)
        self._about_disease.setVisible(not outcome_only)
        self.scores.arrange()
        self._advice.say(_advice(document))
        used = dict.fromkeys(key for test in stated(document)["tests"] for key in measures.keys_in(test))
        self._meanings.say("\n".join(f"{_label(document, key)}. {_HELP[key]}" for key in used))
        self._arrange_sources()
        self._ratio_stays.setVisible(count > 2 and number_at(document, "study.arm_ratio") not in (None, 1))
        self._add.setVisible(count > 1 and not shape.has_scores_or_readers(document))
        self._add.setEnabled(count < limits.TESTS)
        case_control = shape.sampling_in(document) == shape.CASE_CONTROL
        if case_control and shape.has_scores(document):
            meaning = _PREVALENCE_FOR_THE_CURVE
        elif case_control:
            meaning = "In the population where the tests will be used, not in your sample. From a survey or a registry."
        elif shape.is_clustered(self.draft.document):
            meaning = nouns_in(self.draft.document).fill(
                "The share of all the {units}, not of the {subjects}, that will have the disease. Each test's values "
                "are per {unit} too."
            )
        else:
            meaning = "The share of the people you enrol who will have the disease. From clinic records or a pilot."
        self._prevalence.explain(meaning)
        self._unsure.retitle(prevalence_range.summary(self.draft.document))
        self._range.arrange()
        changes_nothing = case_control and shape.has_scores(document)
        self._unsure.setVisible(not changes_nothing or self.draft.get(prevalence_range.RANGE) is not None)
        self._safe.setVisible(allows_safe_size(self.draft.document))

    def show_preview(self, preview: Preview) -> None:
        self._prevalence.show_derived(preview.prevalence, "Not needed" if preview.design else "")
        # Next to the refusal that it answers, or else below the tests, where it moves nothing that is being typed.
        is_refused = any(problem.field.startswith("tests.1.") for problem in preview.problems)
        place = 1 if is_refused else len(self.cards)
        if preview.swap_hint and self._list.indexOf(self.swap) != place:
            self._list.removeWidget(self.swap)
            self._list.insertWidget(place, self.swap)
        self.swap.show_preview(preview)
        self.roc.show_curves(preview.roc)
        for card in self.cards:
            card.show_preview(preview)
