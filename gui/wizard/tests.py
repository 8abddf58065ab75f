"""Step 2: the prevalence, and what each test is expected to do."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from gui.answers import Answers
from gui.draft import Draft
from gui.widgets.basics import Label, button, column, row
from gui.widgets.fields import Choice, Entry, discard
from gui.wizard.page import Page
from planner import limits
from planner.design.endpoints import FORMS, named
from planner.editing import assumptions, roster, shape, study
from planner.preview import Preview
from planner.text import capital

_PAIRS = {form[0]: form for form in FORMS}
_HELP = {
    "ppv": "Of those who test positive, the share with the disease. Take it from a study at a similar prevalence.",
    "npv": "Of those who test negative, the share without the disease. Take it from a study at a similar prevalence.",
    "sensitivity": "Of those with the disease, the share who test positive. Reviews and package inserts give it.",
    "specificity": "Of those without the disease, the share who test negative. Reviews and package inserts give it.",
    "detection_rate": 'Of everyone screened, the share in whom it finds the disease. Write "6 per 1000" or 0.6%.',
    "recall_rate": "Of everyone screened, the share who test positive. Screening programmes report both.",
}


class TestCard(QFrame):
    def __init__(self, draft: Draft, index: int) -> None:
        super().__init__()
        self.setProperty("role", "panel")
        count, key = len(draft.names), f"tests.{index + 1}"
        self._draft, self._index = draft, index
        role = "" if count == 1 else "the comparator" if index == count - 1 else "the new test" if count == 2 else ""
        name = Entry(
            draft,
            f"{key}.name",
            "Name",
            "As it should read in the report.",
            empty=f"Test {index + 1}",
            layout="stacked",
        )
        given = Choice(
            draft,
            key,
            "Given as",
            "Use whichever pair you know. The other follows from it and the prevalence.",
            {
                "ppv": "PPV and NPV",
                "sensitivity": "Sensitivity, specificity",
                "detection_rate": "Detection, recall rates",
            },
            read=lambda: roster.form_in(draft.document["tests"][index])[0],
            write=lambda first: assumptions.with_form(draft.document, index, _PAIRS[first]),
            layout="stacked",
        )
        given.setFixedWidth(190)
        self.values = [Entry(draft, "", "Value", "", layout="stacked") for _ in range(2)]
        line = QHBoxLayout()
        line.setSpacing(12)
        line.addWidget(name, 1)
        for field in (given, *self.values):
            line.addWidget(field)
        heading = Label(f"Test {index + 1}{f', {role}' if role else ''}", "strong")
        heading.setWordWrap(False)
        remove = button("Remove", lambda: draft.edit(study.without_test(draft.document, index)), "quiet")
        remove.setAccessibleName(f"Remove test {index + 1}")
        self.implied = Label(role="soft")
        layout = column(row(heading, None, *([remove] if count > 2 else [])), spacing=6, parent=self)
        layout.setContentsMargins(14, 10, 14, 12)
        layout.addLayout(line)
        for field in (name, given, *self.values):
            # A message is too long for a narrow column, so it goes under the whole line.
            layout.addWidget(field.error)
            field.label.setProperty("role", "note")
        layout.addWidget(self.implied)
        name.line.setAccessibleName(f"Name of test {index + 1}")
        given.combo.setAccessibleName(f"Test {index + 1} is given as")

    def arrange(self) -> None:
        pair = roster.form_in(self._draft.document["tests"][self._index])
        for field, key in zip(self.values, pair, strict=True):
            field.key = f"tests.{self._index + 1}.{key}"
            field.setFixedWidth(100)
            field.label.setText(capital(named(agreement=bool(self._draft.get("study.agreement")))[key].label))
            field.line.setAccessibleName(f"{field.label.text()} of test {self._index + 1}")
            field.line.setAccessibleDescription(_HELP[key])
            field.line.setToolTip(_HELP[key])


class TestsPage(Page):
    name, title = "Tests", "What do you expect of the tests?"
    keys = ("study.prevalence", "tests")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._prevalence = Entry(self.draft, "study.prevalence", "Prevalence", " ")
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
        self.add(self.notice, self._prevalence, holder, advice, self._meanings, self._add)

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
        used = dict.fromkeys(key for test in self.draft.document["tests"] for key in roster.form_in(test))
        self._meanings.say("\n".join(f"{capital(named(agreement=False)[key].label)}. {_HELP[key]}" for key in used))
        self._add.setVisible(count > 1)
        self._add.setEnabled(count < limits.TESTS)
        if shape.sampling_in(self.draft.document) == shape.CASE_CONTROL:
            source = "In the population where the tests will be used, not in your sample. From a survey or a registry."
        else:
            source = "The share of the people you enrol who will have the disease. From clinic records or a pilot."
        self._prevalence.explain(source)

    def show_preview(self, preview: Preview) -> None:
        for card, implied in zip(self.cards, preview.implied, strict=True):
            card.implied.say(implied)
