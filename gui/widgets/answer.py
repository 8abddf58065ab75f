"""The panel that keeps the answer in view on every page."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy, QWidget

from gui.document.answers import Answers
from gui.pictures.live_curve import LiveCurve
from gui.results.choices import calls_for_a_choice
from gui.results.readers import FewestReaders
from gui.widgets.basics import Label, button, named, restyle
from gui.widgets.layouts import clear, column, scrolling, stack
from gui.widgets.wrapping import wrapped
from planner.common.errors import Problem
from planner.common.text import counted
from planner.report.words import answer_panel
from planner.report.words.on_screen import on_screen

_MOST_FAULTS = 4
_MOST_BLANKS = 9
# In pixels: what the panel's margins and scroll bar, and a link's padding and icon, leave unused by its text.
_BESIDE_A_LINK = 84
_AFTER_THE_SIZE = "Checking it, and filling in the tables…"


def _fitted(action: QPushButton) -> QPushButton:
    """As wide as the panel, which it would otherwise overflow on a small screen."""
    action.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return action


class AnswerPanel(QWidget):
    def __init__(
        self,
        answers: Answers,
        place_of: Callable[[Problem], tuple[str, Callable[[], None]]],
        show_choices: Callable[[], None],
    ) -> None:
        """`place_of` names a problem's field, and gives the action that goes to it."""
        super().__init__()
        named(self, "answer")
        self._answers = answers
        self._place_of = place_of
        self._show_choices = show_choices
        self.caption = Label("Answer", "strong")
        self.number = Label("…", "provisional", selectable=True)
        self.number.setAccessibleName("The answer")
        self.verdict = Label(role="strong", selectable=True)
        self.detail = Label()
        self.stage = Label(role="note")
        self.warnings = Label(role="warning")
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.curve = LiveCurve(answers)
        self.progress.setAccessibleName("Progress of the simulation")
        body = named(QWidget(), "aside")
        self._lines = column(spacing=4)
        self._judgement = stack(self.verdict, self.warnings, spacing=6)
        self.fewest = FewestReaders(answers)
        _fitted(self.fewest.take)
        top = (self.caption, self.number, self._judgement, self.fewest, self.detail)
        layout = column(*top, self.curve, spacing=6, parent=body)
        layout.setContentsMargins(18, 22, 16, 16)
        layout.addLayout(self._lines)
        layout.addStretch(1)
        # Outside what scrolls, so that a long simulation is seen to advance on a small screen.
        self._working = named(stack(self.progress, self.stage, spacing=4), "aside")
        self._working.setContentsMargins(18, 6, 16, 4)
        whole = column(spacing=0, parent=self)
        whole.setContentsMargins(1, 0, 0, 0)
        whole.addWidget(scrolling(body), 1)
        whole.addWidget(self._working)
        answers.updated.connect(self._update)
        answers.sized.connect(self._show_early_size)
        answers.simulation.progressed.connect(self._progress)

    def _progress(self, share: float, stage: str) -> None:
        self.progress.setValue(round(1000 * share))
        self.stage.say(_AFTER_THE_SIZE if self._answers.early else f"{stage}…")

    def _list_problems(self, problems: tuple[Problem, ...]) -> answer_panel.Summary:
        """Faults come with their reasons. Fields that are only empty are a list of things to do."""
        refusal = answer_panel.of_refusal(problems)
        faults = [problem for problem in problems if not self._answers.is_blank(problem)]
        for problem in faults[:_MOST_FAULTS] or problems[:_MOST_BLANKS]:
            name, go = self._place_of(problem)
            link = named(button(name, go, "quiet", "warning" if faults and not refusal else ""), "problem")
            self._wrap(link)
            self._lines.addWidget(link)
            if faults and not refusal:
                self._lines.addWidget(Label(on_screen(problem.message), "error"))
        return refusal or answer_panel.Summary("No answer yet", "–", "" if faults else "Still to fill in:")

    def _wrap(self, link: QPushButton) -> None:
        """A button does not wrap its own text, and a long name would widen the panel."""
        link.setText(wrapped(link.accessibleName(), self.fontMetrics(), self.width() - _BESIDE_A_LINK))

    def resizeEvent(self, event: QResizeEvent) -> None:
        for link in self.findChildren(QPushButton, "problem"):
            self._wrap(link)

    def _show_early_size(self) -> None:
        assert self._answers.early is not None
        restyle(self.number, "role", "number")
        self.stage.say(_AFTER_THE_SIZE)
        clear(self._lines)
        self._show(answer_panel.of_early_size(self._answers.early))

    def _update(self) -> None:
        answers = self._answers
        plan = answers.plan
        preview = answers.preview
        problems = answers.problems
        restyle(self.number, "role", "number" if plan else "provisional")
        if preview is None and answers.draft.sliding:
            # The last number stays for the moment that the next takes, so that it does not flicker.
            return
        # The curve below must not jump up while the next verdict is worked out.
        is_pending = plan is None and not problems and self.verdict.isVisible()
        self._judgement.setMinimumHeight(self._judgement.height() if is_pending else 0)
        clear(self._lines)
        self.progress.setValue(0)
        self._working.setVisible(plan is None and not problems)
        self.stage.say("" if plan or problems else "Checking by simulation…")
        self.warnings.say(f"{counted(len(plan.warnings), 'warning')}: see Results." if plan and plan.warnings else "")
        if problems:
            shown = self._list_problems(problems)
        elif plan:
            shown = answer_panel.of_plan(plan)
        elif preview and preview.answer:
            shown = preview.answer
        else:
            shown = answer_panel.Summary(self.caption.text(), "…", " ", verdict=" ")
        self._show(shown)

    def _show(self, shown: answer_panel.Summary) -> None:
        self.caption.say(shown.caption)
        # A size in the millions must still fit the panel.
        most_characters = 5 if self.width() < 200 else 7
        restyle(self.number, "long", len(shown.value) > most_characters)
        self.number.say(shown.value)
        self.verdict.say(shown.verdict)
        self.detail.say(shown.detail)
        if shown.caveat:
            self._lines.addWidget(Label(on_screen(shown.caveat), "warning"))
        if calls_for_a_choice(self._answers.plan):
            self._lines.addWidget(_fitted(button("See the choices", self._show_choices, "primary")))
        for name, value in shown.lines:
            self._lines.addSpacing(6)
            self._lines.addWidget(Label(name, "note"))
            self._lines.addWidget(Label(value, selectable=True))
