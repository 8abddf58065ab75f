"""The part of the Hypothesis page that says what happens part way through the study."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label
from gui.widgets.fields import Choice, Entry, Switch
from gui.widgets.layouts import column, stack
from gui.widgets.reestimation import ReestimationSettings
from gui.widgets.wrapping import WrappingFold
from planner.common.text import sentences
from planner.design.document import Document, with_values
from planner.design.schema import OBRIEN_FLEMING, POCOCK
from planner.editing import shape, stages
from planner.editing.nouns import nouns_in
from planner.editing.stages_in_use import FIXED, LOOKS, REESTIMATE, allows_futility, kind_in_use
from planner.sentences import question_pages

_KINDS = {
    FIXED: "Nothing: analyse once, at the end",
    REESTIMATE: "Re-estimate the size",
    LOOKS: "Look at the results, and stop early if they are clear",
}
_ABOUT = {
    FIXED: "A study can correct its size part way, or stop early. Either must be in the protocol from the start.",
    REESTIMATE: "The size is worked out again from the first subjects, blind to how well any test is doing.",
    LOOKS: "The study may end sooner, but needs more {subjects} if it runs to the end.",
}
_NOT_OFFERED = {
    REESTIMATE: (
        "Re-estimation is not offered: cases and controls do not show the prevalence, and this study has no "
        "dependence that can be re-estimated."
    ),
    LOOKS: "Stopping early is not offered: it needs a hypothesis to test, and this study is for an interval's width.",
}
_NOT_IN_CLUSTERS = (
    "Re-estimation is not offered with several {units} per {subject}. If the prevalence is unsure, take the safe size."
)
_ABOUT_LOOKS = "These shares of the {subjects}, such as 50%. For several looks, list them: 33%, 67%."
_SPENDING = {
    OBRIEN_FLEMING: "Only on very strong evidence (O'Brien-Fleming)",
    POCOCK: "About as readily at every look (Pocock)",
}
_ABOUT_FUTILITY = "This is called stopping for futility. It is advice, which the monitors may overrule."
_NO_FUTILITY = "This needs one comparison in one direction: that a test is better, is no worse, or beats a target."
_SPLIT_LEVEL = "With looks, the significance level is split equally among the comparisons (Bonferroni)."


def _why_not_offered(document: Document, offered: list[str]) -> list[str]:
    if obstacle := stages.obstacle(document):
        # Where stages are already in use, the refusal beside the field says it.
        return [obstacle] if offered == [FIXED] else []
    reasons = dict(_NOT_OFFERED)
    if no_looks := stages.obstacle_to_looks(document):
        reasons[LOOKS] = no_looks
    if shape.is_clustered(document):
        reasons[REESTIMATE] = _NOT_IN_CLUSTERS
    elif shape.is_of_outcome(document):
        reasons[REESTIMATE] = question_pages.NO_REESTIMATION_OF_AN_OUTCOME
    elif shape.groups_in(document) == shape.BOTH_GIVEN:
        reasons[REESTIMATE] = question_pages.NO_REESTIMATION_OF_GIVEN_GROUPS
    return [why for kind, why in reasons.items() if kind not in offered]


class _Looks(Entry):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, "interim.looks", "Look after", " ", layout="wide")

    def stored(self) -> str:
        return stages.looks_as_typed(self.draft.document)

    def written(self, text: str) -> Document:
        return stages.with_looks(self.draft.document, text)


class StageChoices(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._kind = Choice(
            draft,
            "interim",
            "Part way",
            _ABOUT[FIXED],
            _KINDS,
            read=lambda: kind_in_use(draft.document),
            write=lambda kind: stages.with_kind(draft.document, kind),
        )
        self._reestimation = ReestimationSettings(draft)
        spending = Choice(
            draft,
            "interim.spending",
            "Stop early",
            "The first is usual, and adds little to the size. The second stops sooner, but its largest size is larger.",
            _SPENDING,
        )
        self._futility = Switch(
            draft,
            "Also stop if success has become unlikely",
            _ABOUT_FUTILITY,
            lambda: allows_futility(draft.document) and bool(draft.get("interim.futility")),
            lambda on: with_values(draft.document, {"interim.futility": True if on else None}),
        )
        self._futility.key = "interim.futility"
        self._split = Label(_SPLIT_LEVEL, "note")
        self._shares = _Looks(draft)
        self._looks = stack(self._shares, spending, self._futility, self._split, spacing=10)
        self.fold = WrappingFold(stages.summary(draft.document), self._kind, self._reestimation, self._looks)
        column(self.fold, parent=self)

    def arrange(self) -> None:
        document = self._draft.document
        self.setVisible(not shape.has_scores_or_readers(document))
        kind = kind_in_use(document)
        offered = stages.kinds_on_offer(document)
        self.fold.retitle(stages.summary(document))
        self._kind.options = {each: _KINDS[each] for each in offered}
        nouns = nouns_in(document)
        not_offered = _why_not_offered(document, offered)
        self._kind.explain(sentences(*map(nouns.fill, (_ABOUT[kind], *not_offered))))
        self._shares.explain(nouns.fill(_ABOUT_LOOKS))
        self._reestimation.arrange()
        self._looks.setVisible(kind == LOOKS)
        self._futility.box.setEnabled(allows_futility(document))
        self._futility.explain(_ABOUT_FUTILITY if allows_futility(document) else _NO_FUTILITY)
        one_will_do = shape.has_several_comparisons(document) and self._draft.get("hypothesis.rule") == "any"
        self._split.setVisible(one_will_do and self._draft.get("hypothesis.multiplicity") != "none")
