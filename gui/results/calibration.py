"""Offers the calibrated plan where a test rejects too often, and says when it is in use."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column
from planner.common.text import percent, rate
from planner.design.document import Document, with_values
from planner.editing.readers import COUNT
from planner.sentences import calibration_offer as words
from planner.solver.results import Plan


def _notice(plan: Plan) -> str:
    if plan.calibrated:
        nominal = percent(plan.calibrated.nominal_alpha)
        size = plan.calibrated.recommended
        if plan.design.goal.n:
            return words.OFFER_AT_THIS_SIZE.format(power=rate(size.power), nominal=nominal)
        return plan.design.wording.fill(words.OFFER, enrol=f"{size.enrol:,}", nominal=nominal)
    if cure := plan.calibrated_with_more_readers:
        enrol, nominal = f"{cure.recommended.enrol:,}", percent(cure.nominal_alpha)
        return plan.design.wording.fill(
            words.OFFER_WITH_READERS, readers=str(cure.readers), enrol=enrol, nominal=nominal
        )
    if not plan.design.hypothesis.calibrate:
        return ""
    alpha = plan.setup.hypothesis.alpha
    nominal_alpha = plan.setup.procedure.nominal_alpha
    if nominal_alpha < alpha:
        return words.IN_USE.format(nominal=percent(nominal_alpha), alpha=percent(alpha))
    return words.NOT_NEEDED.format(alpha=percent(alpha))


class CalibrationBar(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._readers: int | None = None
        self.notice = Label(role="box", selectable=True)
        self.take = button("Calibrate the test", self._take, "primary")
        column(self.notice, self.take, parent=self)
        self.hide()

    def show_plan(self, plan: Plan | None) -> None:
        notice = _notice(plan) if plan else ""
        self.notice.say(notice)
        cure = (plan.calibrated or plan.calibrated_with_more_readers) if plan else None
        self._readers = cure.readers if cure else None
        self.take.setVisible(cure is not None)
        self.setVisible(bool(notice))

    def _take(self) -> None:
        changes: Document = {"hypothesis.calibrate": True}
        if self._readers:
            changes[COUNT] = self._readers
        self._draft.edit(with_values(self._draft.document, changes))
