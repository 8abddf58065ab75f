"""Offers the calibrated plan where a test rejects too often, and says when it is in use."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column
from planner.common.text import percent, rate
from planner.sentences import calibration_offer as words
from planner.solver.results import Plan


def _notice(plan: Plan) -> str:
    if plan.calibrated:
        nominal = percent(plan.calibrated.nominal_alpha)
        size = plan.calibrated.recommended
        if plan.design.goal.n:
            return words.OFFER_AT_THIS_SIZE.format(power=rate(size.power), nominal=nominal)
        return plan.design.wording.fill(words.OFFER, enrol=f"{size.enrol:,}", nominal=nominal)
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
        self.notice = Label(role="box", selectable=True)
        self.take = button("Calibrate the test", lambda: draft.set("hypothesis.calibrate", True), "primary")
        column(self.notice, self.take, parent=self)
        self.hide()

    def show_plan(self, plan: Plan | None) -> None:
        notice = _notice(plan) if plan else ""
        self.notice.say(notice)
        self.take.setVisible(plan is not None and plan.calibrated is not None)
        self.setVisible(bool(notice))
