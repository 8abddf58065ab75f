"""The part of the Design page in which arms are compared on an outcome other than a test's accuracy."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.fields import Choice, Entry, Switch
from gui.widgets.layouts import column
from planner.design.schema import HIGHER, LOWER
from planner.editing import question, shape


class OutcomeChoices(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        switch = Switch(
            draft,
            "Compare the arms on another yes-or-no outcome",
            "Such as biopsies avoided or late-stage cancers. It needs no prevalence and no reference standard.",
            lambda: shape.is_of_outcome(draft.document),
            lambda on: question.with_outcome(draft.document, on),
        )
        self._words = Entry(
            draft,
            "study.outcome",
            "The outcome",
            'In your own words, as they would follow "the rate of".',
            empty="Such as: late-stage cancer",
            layout="wide",
        )
        self._better = Choice(
            draft,
            "study.outcome_better",
            "A better arm has",
            "This decides which way a one-sided test, or a margin, points.",
            {HIGHER: "A higher rate of it", LOWER: "A lower rate of it"},
            write=lambda better: question.with_outcome_better(draft.document, better),
            layout="bare",
        )
        column(switch, self._words, self._better, parent=self)

    def arrange(self) -> None:
        document = self._draft.document
        self.setVisible(shape.layout_in(document) == shape.ARMS and not shape.has_scores(document))
        for field in (self._words, self._better):
            field.setVisible(shape.is_of_outcome(document))
