"""The panel that keeps the answer in view on every page."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from gui.answers import Answers
from gui.widgets.basics import Label, button, clear, column, named, restyle, scrolling
from planner.errors import Problem
from planner.report.words import answer_panel
from planner.text import counted


class AnswerPanel(QWidget):
    def __init__(self, answers: Answers, place_of: Callable[[Problem], tuple[str, Callable[[], None]]]) -> None:
        """`place_of` names a problem's field, and gives the action that goes to it."""
        super().__init__()
        named(self, "answer")
        self._answers, self._place_of = answers, place_of
        self.caption, self.number = Label("Answer", "strong"), Label("…", "provisional", selectable=True)
        self.number.setAccessibleName("The answer")
        self.detail, self.stage, self.warnings = Label(), Label(role="note"), Label(role="warning")
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setAccessibleName("Progress of the simulation")
        body, self._lines = named(QWidget(), "aside"), column(spacing=4)
        layout = column(self.caption, self.number, self.detail, self.progress, self.stage, spacing=6, parent=body)
        layout.setContentsMargins(18, 22, 16, 16)
        layout.addLayout(self._lines)
        layout.addSpacing(6)
        layout.addWidget(self.warnings)
        layout.addStretch(1)
        column(scrolling(body), parent=self).setContentsMargins(1, 0, 0, 0)
        answers.updated.connect(self._update)
        answers.simulation.progressed.connect(self._progress)

    def _progress(self, share: float, stage: str) -> None:
        self.progress.setValue(round(1000 * share))
        self.stage.say(f"{stage}…")

    def _update(self) -> None:
        answers = self._answers
        plan, preview, problems = answers.plan, answers.preview, answers.problems
        clear(self._lines)
        self.progress.setValue(0)
        self.progress.setVisible(plan is None and not problems)
        self.stage.say("" if plan or problems else "Checking by simulation…")
        self.warnings.say(f"{counted(len(plan.warnings), 'warning')}: see Results." if plan and plan.warnings else "")
        if problems:
            shown = answer_panel.Summary("No answer yet", "–", "")
            for problem in problems[:4]:
                name, go = self._place_of(problem)
                self._lines.addWidget(button(name, go, "quiet", "warning"))
                self._lines.addWidget(Label(problem.message, "error"))
        elif plan:
            shown = answer_panel.of_plan(plan)
        elif preview and preview.setup and preview.formula:
            shown = answer_panel.of_formula(preview.setup, preview.formula)
        else:
            shown = answer_panel.Summary(self.caption.text(), "…", "")
        restyle(self.number, "role", "number" if plan else "provisional")
        self.caption.say(shown.caption)
        # A size in the millions must still fit the panel.
        restyle(self.number, "long", len(shown.value) > 5)
        self.number.say(shown.value)
        self.detail.say(shown.detail)
        if shown.caveat:
            self._lines.addWidget(Label(shown.caveat, "warning"))
        for name, value in shown.lines:
            self._lines.addSpacing(6)
            self._lines.addWidget(Label(name, "note"))
            self._lines.addWidget(Label(value, selectable=True))
