"""The settings of a re-estimation, which the Hypothesis page and the Wrong prevalence tab share."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.fields import Choice, Entry
from gui.widgets.layouts import column
from planner.editing import shape, stages
from planner.editing.stages_in_use import REESTIMATE, kind_in_use

_FROM = {
    "prevalence": "The prevalence",
    "prevalence,dependence": "The prevalence, and the dependence too",
    "dependence": "The dependence alone",
}
_ABOUT_ESTIMATES = "What the first subjects show takes the place of your guess."
_ABOUT_DEPENDENCE = (
    "The dependence is how alike the tests' results are. Re-estimating it helps if your guess was too high, but "
    "rests on few subjects, and can cost some power if the guess was right."
)


class ReestimationSettings(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._from = Choice(
            draft,
            "interim.reestimate",
            "Re-estimate from",
            _ABOUT_DEPENDENCE,
            _FROM,
            read=lambda: ",".join(stages.reestimated_in(draft.document)),
            write=lambda names: stages.with_reestimated(draft.document, names.split(",")),
        )
        when = Entry(
            draft,
            "interim.at",
            "Re-estimate after",
            "This share of the planned size. Later gives a steadier estimate, and less notice.",
            empty="50%",
        )
        most = Entry(
            draft,
            "interim.most",
            "Grow to at most",
            "This many times the planned size: what you could afford. It never shrinks.",
            empty="3",
        )
        column(self._from, when, most, parent=self)

    def arrange(self) -> None:
        document = self._draft.document
        in_use = kind_in_use(document) == REESTIMATE
        self.setVisible(in_use)
        if not in_use:
            return
        possible = set(stages.reestimable_now(document))
        chosen = ",".join(stages.reestimated_in(document))
        self._from.options = {
            names: caption for names, caption in _FROM.items() if names == chosen or set(names.split(",")) <= possible
        }
        if "dependence" in possible:
            self._from.explain(_ABOUT_DEPENDENCE)
        elif shape.layout_in(document) == shape.SAME_PEOPLE and "dependence" not in chosen:
            self._from.explain(stages.dependence_obstacle(document) or _ABOUT_ESTIMATES)
        else:
            self._from.explain(_ABOUT_ESTIMATES)
