"""What is asked on the way from a pilot to a plan: which test is the new one, and what the study is to show."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button
from gui.widgets.fields import Choice, Entry, discard
from gui.widgets.layouts import column, row
from planner.analysis.results import Analysis
from planner.common.text import capital, sentences
from planner.design.endpoints import ENDPOINTS
from planner.editing import pilot_plan
from planner.editing.pilot_plan import GAIN, HALF_WIDTH, NO_WORSE, OBSERVED, PREFIX, TARGET, Question
from planner.sentences import data_page as says

_AIMS_OF_SEVERAL = {
    GAIN: "The new test is better",
    NO_WORSE: "The new test is no worse",
    OBSERVED: "The difference that the pilot saw",
}
_AIMS_OF_ONE = {HALF_WIDTH: "How accurate the test is", TARGET: "The test beats a goal"}
_LABELS = {
    GAIN: "Gain in {measure} worth finding",
    NO_WORSE: "{measure}: at most how much worse?",
    HALF_WIDTH: "Half-width for {measure}",
    TARGET: "Goal for {measure}",
}


class PlanForm(QWidget):
    accepted = Signal()
    # The answers have changed, or the form has closed.
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.analysis: Analysis | None = None
        draft = self.draft = Draft({}, self)
        self._new_test = Choice(draft, "new_test", "Which test is the new one?", "", {"": ""}, layout="bare")
        self._aim = Choice(draft, "aim", "The study should show", "", {"": ""}, layout="bare")
        self._measures = Choice(draft, "measures", "Judged by", "", {"": ""}, layout="bare")
        self._seen = Label(role="box")
        self.doubt = Label(role="warning")
        self._entries: list[Entry] = []
        self._amounts = column()
        self._assumes = Label(role="soft")
        self.error = Label(role="error")
        actions = row(button("Make the plan", self.accepted.emit, "primary"), button("Cancel", self.dismiss), None)
        above = [Label("Plan a study from these data", "heading"), self._new_test, self._aim, self._measures]
        above += [self._seen, self.doubt]
        column(*above, self._assumes, self.error, actions, parent=self).insertLayout(len(above), self._amounts)
        draft.changed.connect(self._arrange)
        self.hide()

    @property
    def question(self) -> Question:
        return pilot_plan.question_in(self.draft.document)

    def ask(self, analysis: Analysis) -> None:
        """What was typed stays for as long as the tests and the analysis's question do."""
        before, self.analysis = self.analysis, analysis
        names = {name: name for name in analysis.tests}
        self._new_test.options = names if len(names) == 2 else {"": f"All but {analysis.tests[-1]}"} | names
        self._new_test.setVisible(len(names) > 1)
        self._aim.options = _AIMS_OF_ONE if len(names) == 1 else _AIMS_OF_SEVERAL
        self._measures.options = pilot_plan.measures_on_offer(analysis)
        self._measures.setVisible(len(self._measures.options) > 1)
        if before != analysis:
            self.draft.reset(pilot_plan.first_answers(analysis), None)
        self.show()

    def focus_first(self) -> None:
        first = self._aim if self._new_test.isHidden() else self._new_test
        first.editor.setFocus()

    def dismiss(self) -> None:
        self.hide()
        self.changed.emit()

    def _arrange(self) -> None:
        assert self.analysis is not None
        question = self.question
        self._seen.say(pilot_plan.in_the_pilot(self.analysis, question))
        self.doubt.say(pilot_plan.doubt(self.analysis, question))
        of_readers = says.READERS_AS_IN_THE_PILOT if self.analysis.readers else ""
        self._assumes.say(sentences(says.PLAN_HELP[question.aim], of_readers))
        endpoints = [] if question.aim == OBSERVED else list(question.amounts)
        keys = [f"{PREFIX}.{question.aim}.{endpoint}" for endpoint in endpoints]
        if keys != [entry.key for entry in self._entries]:
            discard(self._entries)
            self._entries = [Entry(self.draft, key, " ", " ") for key in keys]
            previous: QWidget = self._measures.editor
            for entry in self._entries:
                self._amounts.addWidget(entry)
                entry.show()
                entry.line.returnPressed.connect(self.accepted)
                self.setTabOrder(previous, entry.editor)
                previous = entry.editor
        for entry, endpoint in zip(self._entries, endpoints, strict=True):
            label = _LABELS[question.aim].format(measure=self.analysis.label(endpoint))
            entry.relabel(capital(label))
            entry.explain(self._help(question, endpoint))
        for field in (self._new_test, self._aim, self._measures, *self._entries):
            field.load()
        self.changed.emit()

    def _help(self, question: Question, endpoint: str) -> str:
        assert self.analysis is not None
        measure = ENDPOINTS[endpoint]
        if question.aim == NO_WORSE and pilot_plan.margin_is_ratio(self.analysis, question):
            return says.MARGIN_AS_RATIO
        if measure.decimal:
            return says.AMOUNT_OF_AUC[question.aim]
        if not measure.is_proportion:
            return says.AMOUNT_OF_RATIO[question.aim]
        return says.AMOUNT_OF_RATE[question.aim] if measure.per_thousand else says.AMOUNT[question.aim]
