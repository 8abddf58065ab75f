"""The three answers to an unsure prevalence, side by side."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QSizePolicy, QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button, restyle
from gui.widgets.layouts import column
from planner.common.text import percent, sentences
from planner.editing import prevalence_range, stages
from planner.report.words.choices import choice_words, loss_in_range
from planner.report.words.on_screen import on_screen
from planner.sentences import planning_pages as words
from planner.solver.results import Plan
from planner.solver.stage_results import PLANNED, REESTIMATED, SAFE, Choice

_ACTIONS = {PLANNED: "Go back to this", SAFE: "Use the safe size", REESTIMATED: "Re-estimate part way"}
_CHOSEN = "✓ Your present choice"
_ALREADY_FIXED = "✓ Your prevalence is that one"
_LEAST_WIDTH_SIDE_BY_SIDE = 600


def _prevalence_to_fix(plan: Plan) -> float | None:
    """The least favourable one, where a case-control study should fix it and has not yet."""
    least_favourable = plan.safe.least_favourable if plan.safe else None
    if least_favourable is None or least_favourable.prevalence == plan.design.study.prevalence:
        return None
    return least_favourable.prevalence


def calls_for_a_choice(plan: Plan | None) -> bool:
    """Whether the study is not protected over its range."""
    return plan is not None and bool(loss_in_range(plan) or _prevalence_to_fix(plan))


class ChoiceCard(QFrame):
    def __init__(self, draft: Draft, kind: str) -> None:
        super().__init__()
        self._draft = draft
        self._kind = kind
        # What the button fixes in the protocol, where no size is safe.
        self._least_favourable: float | None = None
        self.setProperty("role", "panel")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.title = Label(role="strong")
        self.size_label = Label(role="figure", selectable=True)
        self.power = Label(selectable=True)
        self.cost = Label(selectable=True)
        self.note = Label(role="note", selectable=True)
        self.mark = Label(role="mark")
        self.take = button(_ACTIONS[kind], self._take, "" if kind == PLANNED else "primary")
        layout = column(self.title, self.size_label, self.power, self.cost, self.note, spacing=5, parent=self)
        layout.setContentsMargins(12, 10, 12, 10)
        layout.addStretch(1)
        layout.addWidget(self.mark)
        layout.addWidget(self.take)

    def _take(self) -> None:
        document = self._draft.document
        if self._least_favourable is None:
            self._draft.edit(prevalence_range.with_choice(document, self._kind))
        else:
            self._draft.edit(prevalence_range.with_prevalence_fixed(document, self._least_favourable))

    def show_choice(self, plan: Plan, choice: Choice) -> None:
        said = choice_words(plan, choice)
        on_offer = choice.reason is None and not choice.chosen
        note = on_screen(said.note)
        if on_offer and choice.kind == REESTIMATED and stages.has_earlier_settings(self._draft.document):
            note = sentences(note, words.EARLIER_SETTINGS)
        self.title.say(said.title)
        self.size_label.say(said.size)
        self.power.say(said.power)
        self.cost.say(said.cost)
        self.note.say(note)
        self.mark.say(_CHOSEN if choice.chosen else "")
        restyle(self, "chosen", choice.chosen)

        offers_to_fix = choice.kind == SAFE and plan.safe is not None and plan.safe.least_favourable is not None
        self._least_favourable = _prevalence_to_fix(plan) if offers_to_fix else None
        if offers_to_fix and self._least_favourable is None:
            self.mark.say(_ALREADY_FIXED)
        if self._least_favourable is None:
            action = _ACTIONS[choice.kind]
        else:
            action = words.FIX_THE_PREVALENCE.format(prevalence=percent(self._least_favourable))
        self.take.setText(action)
        self.take.setAccessibleName(action)
        self.take.setAccessibleDescription(sentences(said.size, said.power, said.cost, note))
        self.take.setVisible(on_offer or self._least_favourable is not None)


class ChoiceCards(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.cards = {kind: ChoiceCard(draft, kind) for kind in _ACTIONS}
        self._box = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.setSpacing(10)
        for card in self.cards.values():
            self._box.addWidget(card, 1)
        self.hide()

    def show_plan(self, plan: Plan | None) -> None:
        self.setVisible(bool(plan and plan.choices))
        if plan and plan.choices:
            for choice in plan.choices:
                self.cards[choice.kind].show_choice(plan, choice)
            # Only a table of counts can have stages.
            self.cards[REESTIMATED].setVisible(plan.setup.kind.tabulated)

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = event.size().width() >= _LEAST_WIDTH_SIDE_BY_SIDE
        self._box.setDirection(QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom)
