"""Step 2: the prevalence, and what each test is expected to do."""

from PySide6.QtWidgets import QFrame, QWidget

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.widgets.basics import Fold, Label, button
from gui.widgets.blocks import GridView
from gui.widgets.fields import NARROW_LABEL, Choice, Entry, Field, FieldGrid, Share, discard, flag, source
from gui.widgets.layouts import Beside, column, row, stack
from gui.widgets.ranges import PrevalenceRange
from gui.wizard.page import Page
from planner.common import limits
from planner.common.errors import Problem
from planner.common.text import capital
from planner.design.document import Document
from planner.design.endpoints import FORMS, named
from planner.editing import assumptions, list_of_tests, prevalence_range, shape, study
from planner.editing.nouns import nouns_in
from planner.editing.preview import Preview
from planner.editing.projection import CELLS, COUNTS
from planner.editing.stages_in_use import allows_safe_size
from planner.report.blocks import Grid

_PAIRS = {form[0]: form for form in FORMS}
_HELP = {
    "ppv": "Of those who test positive, the share with the disease. Take it from a study at a similar prevalence.",
    "npv": "Of those who test negative, the share without the disease. Take it from a study at a similar prevalence.",
    "sensitivity": "Of those with the disease, the share who test positive. Reviews and package inserts give it.",
    "specificity": "Of those without the disease, the share who test negative. Reviews and package inserts give it.",
    "detection_rate": 'Of everyone screened, the share in whom it finds the disease. Write "6 per 1000" or 0.6%.',
    "recall_rate": "Of everyone screened, the share who test positive. Screening programmes report both.",
}


_COUNT_LABELS = dict(
    zip(CELLS, ("True positives", "False negatives", "False positives", "True negatives"), strict=True)
)
_FORMS = {
    "ppv": "PPV and NPV",
    "sensitivity": "Sensitivity and specificity",
    "detection_rate": "Detection and recall rates",
    COUNTS: "A published study's four counts",
}


def _heading(number: int, count: int) -> str:
    if count > 1 and number == count:
        return f"Test {number}, the comparator"
    if count == 2:
        return f"Test {number}, the new test"
    return f"Test {number}"


class TestCard(QFrame):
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
        given = Choice(
            draft,
            key,
            "Given as",
            "Use whichever you know. The other measures follow from it and the prevalence.",
            _FORMS,
            read=lambda: COUNTS if COUNTS in self._test else list_of_tests.form_in(self._test)[0],
            write=lambda first: assumptions.with_form(draft.document, index, _PAIRS.get(first, (COUNTS,))),
            layout="bare",
        )
        self.values = [Share(draft, "", "Value", "", narrow=True) for _ in range(2)]
        self._counts = FieldGrid(4)
        self._source = source(draft, key, "Where this test's values come from.")
        for field in (name, given, self._source):
            field.label.setFixedWidth(NARROW_LABEL)
        heading = Label(_heading(index + 1, count), "strong")
        heading.setWordWrap(False)
        remove = button("Remove", lambda: draft.edit(study.without_test(draft.document, index)), "quiet")
        remove.setAccessibleName(f"Remove test {index + 1}")
        self.table = GridView(Grid((), ()))
        self.implied = Label(role="note")
        self.table.hide()
        inputs = stack(name, given, *self.values, self._counts, self._source, spacing=4)
        body = Beside(inputs, stack(self.table, self.implied), least_width=660, shares=(11, 7))
        top = row(heading, None, remove) if count > 2 else row(heading, None)
        layout = column(top, body, spacing=4, parent=self)
        layout.setContentsMargins(14, 8, 14, 10)
        name.line.setAccessibleName(f"Name of test {index + 1}")
        given.combo.setAccessibleName(f"Test {index + 1} is given as")
        self._source.line.setAccessibleName(f"Source of test {index + 1}")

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
        terms = named(agreement=bool(self._draft.get("study.agreement")))
        by_counts = COUNTS in self._test
        self._counts.shape(by_counts, self._count_fields)
        self._counts.setVisible(by_counts)
        for field, key in zip(self.values, list_of_tests.form_in(self._test), strict=True):
            field.setVisible(not by_counts)
            field.key = f"tests.{self._index + 1}.{key}"
            field.label.setText(capital(terms[key].label))
            field.line.setAccessibleName(f"{field.label.text()} of test {self._index + 1}")
            field.line.setAccessibleDescription(_HELP[key])
            field.line.setToolTip(_HELP[key])


class TestsPage(Page):
    name = "Tests"
    title = "What do you expect of the tests?"
    keys = ("study.prevalence", "study.source", "tests")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._prevalence = Share(self.draft, "study.prevalence", "Prevalence", " ")
        origin = source(self.draft, "study", "Where the prevalence comes from.")
        origin.line.setAccessibleName("Source of the prevalence")
        for field in (self._prevalence, origin):
            field.label.setFixedWidth(NARROW_LABEL + 15)
        self._range = PrevalenceRange(self.draft)
        self._safe = flag(
            self.draft,
            "goal.safe",
            "Enrol enough for the whole range (the safe size)",
            "Results compares this with the other choices, under Wrong prevalence.",
        )
        self._unsure = Fold(prevalence_range.summary(self.draft.document), self._range, self._safe)
        self.cards: list[TestCard] = []
        holder = QWidget()
        self._list = column(parent=holder)
        self._add = button("Add a test", self._add_test)
        advice = Label(
            "Take the comparator's values from published studies or a pilot. For the new test, use the smallest "
            "gain that would change practice. Write 0.84 or 84%. Leave blank what you do not know: it is asked for "
            "only if it affects the answer.",
            "note",
        )
        # Says where the values came from, until another design is opened.
        self.notice = Label(role="box")
        self.draft.replaced.connect(self.notice.hide)
        self._meanings = Label(role="note")
        prevalence = stack(self._prevalence, origin, self._unsure, spacing=4)
        self.add(self.notice, prevalence, holder, advice, self._meanings, self._add)

    def owns(self, problem: Problem) -> bool:
        return super().owns(problem) or prevalence_range.is_about_range(problem)

    def _add_test(self) -> None:
        self.draft.edit(study.with_count(self.draft.document, len(self.draft.names) + 1))

    def arrange(self) -> None:
        count = len(self.draft.names)
        if count != len(self.cards):
            discard(self.cards)
            self.cards = [TestCard(self.draft, i) for i in range(count)]
            for card in self.cards:
                self._list.addWidget(card)
        for card in self.cards:
            card.arrange()
        used = dict.fromkeys(key for test in self.draft.document["tests"] for key in list_of_tests.form_in(test))
        self._meanings.say("\n".join(f"{capital(named(agreement=False)[key].label)}. {_HELP[key]}" for key in used))
        self._add.setVisible(count > 1)
        self._add.setEnabled(count < limits.TESTS)
        if shape.sampling_in(self.draft.document) == shape.CASE_CONTROL:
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
        self._safe.setVisible(allows_safe_size(self.draft.document))

    def show_preview(self, preview: Preview) -> None:
        for card, implied, table in zip(self.cards, preview.implied, preview.tables, strict=True):
            card.implied.say(implied)
            card.table.show_grid(table)
