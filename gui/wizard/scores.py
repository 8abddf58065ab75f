"""The parts of the Tests page for tests that give a score: the choice, each one's AUC, and their ROC curves."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from gui.document.draft import Draft
from gui.pictures.roc import RocPicture
from gui.widgets.basics import Label, button
from gui.widgets.fields import NARROW_LABEL, Entry, Share, Switch
from gui.widgets.layouts import column
from gui.widgets.wrapping import WrappingFold
from planner.editing import cut_offs, giving_way, scores, shape

ABOUT_AUC = (
    "The AUC is the chance that someone with the disease scores as more suspicious than someone without it: 0.5 is a "
    "coin toss, and 1 is perfect."
)
_ABOUT_SCORES = (
    "Such as a blood marker, a risk score or a reader's rating. It is judged over every cut-off at once, by the area "
    "under its ROC curve (AUC)."
)
_ABOUT_RATIO = (
    "The score's standard deviation (SD) in those without the disease, divided by that in those with it. Below 1, the "
    "diseased vary more, as they often do. It changes the curve's shape, and not its AUC."
)
_ASK_FOR_RATIO = "Does it vary more in one group?"
_RATIO_IS_SET = "Ratio of SDs: {ratio}"
_HOW_TO_MOVE = "Choose a cut-off: click the curve, or use the arrow keys."


class ScoreChoice(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        switch = Switch(
            draft,
            "The result is a score, judged by its AUC",
            _ABOUT_SCORES,
            lambda: shape.has_scores(draft.document),
            lambda on: scores.with_scores(draft.document, on),
        )
        self._set_aside = Label(role="note")
        self.fold = WrappingFold("", switch, self._set_aside)
        column(self.fold, parent=self)

    def arrange(self) -> None:
        document = self._draft.document
        self.setVisible(not shape.is_of_outcome(document))
        self.fold.retitle(scores.summary(document))
        self._set_aside.say(giving_way.notice(document) if shape.has_scores(document) else "")


class ScoreFields(QWidget):
    """Of one test."""

    def __init__(self, draft: Draft, index: int) -> None:
        super().__init__()
        self._draft = draft
        number = index + 1
        auc = Share(draft, f"tests.{number}.auc", f"AUC of test {number}", ABOUT_AUC, narrow=True)
        auc.label.setText("AUC")
        self._ratio = Entry(
            draft, f"tests.{number}.sd_ratio", f"Ratio of SDs of test {number}", _ABOUT_RATIO, empty="1"
        )
        self._ratio.label.setText("Ratio of SDs")
        self._ratio.label.setFixedWidth(NARROW_LABEL)
        self._fold = WrappingFold(_ASK_FOR_RATIO, self._ratio)
        column(auc, self._fold, spacing=4, parent=self)

    def arrange(self) -> None:
        self.setVisible(shape.has_scores(self._draft.document))
        ratio = self._ratio.stored().strip()
        self._fold.retitle(_RATIO_IS_SET.format(ratio=ratio[:20]) if ratio else _ASK_FOR_RATIO)


class RocPanel(QFrame):
    # With a notice of what the study has become.
    planned = Signal(str)

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.setProperty("role", "panel")
        self._draft = draft
        self.picture = RocPicture()
        self.picture.moved.connect(self._read)
        self.heading = Label(role="strong")
        self.reading = Label(selectable=True)
        self._remark = Label(role="note")
        self._plan = button("Plan the study at this cut-off", self._plan_here)
        self._plan.setToolTip("The result is then positive or negative. Undo brings the scores back.")
        top = (Label("The ROC curve that you are assuming", "strong"), Label(_HOW_TO_MOVE, "note"))
        point = (self.heading, self.reading, self._remark, self._plan)
        column(*top, self.picture, *point, spacing=4, parent=self).setContentsMargins(14, 8, 14, 10)
        self.hide()

    def show_curves(self, curves: cut_offs.Curves | None) -> None:
        self.setVisible(curves is not None)
        self.picture.show_data(curves)
        self._read()

    def _read(self) -> None:
        curves = self.picture.shown
        if curves is None:
            return
        specificity = self.picture.specificity
        self.heading.say(curves.heading(specificity))
        self.reading.say(curves.reading(specificity))
        self._remark.say(curves.remark(specificity))
        self._plan.setEnabled(curves.can_be_planned(specificity))
        self.picture.setAccessibleDescription("\n".join((self.heading.text(), self.reading.text(), _HOW_TO_MOVE)))

    def _plan_here(self) -> None:
        before = self._draft.document
        self._draft.edit(cut_offs.with_cut_off(before, self.picture.specificity))
        if self._draft.document != before:
            self.hide()
            self.planned.emit(cut_offs.notice(before, self.picture.specificity))
