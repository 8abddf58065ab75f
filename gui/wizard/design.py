"""Step 1: which tests each subject has, and how subjects are chosen."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.pictures.flow import FlowPicture
from gui.widgets.basics import Card, Label
from gui.widgets.fields import Choice, Entry, flag
from gui.widgets.layouts import Beside, stack
from gui.widgets.wrapping import WrappingFold
from gui.wizard.clusters import ClusterChoices
from gui.wizard.groups import GroupChoices
from gui.wizard.outcome import OutcomeChoices
from gui.wizard.page import Page
from gui.wizard.readers import ReaderChoices
from gui.wizard.verification import VerificationRates
from planner.common import limits
from planner.design.document import Document
from planner.editing import folds, shape, study
from planner.editing.nouns import nouns_in

if TYPE_CHECKING:
    from planner.editing.preview import Preview


class CardFace(NamedTuple):
    title: str
    text: str
    icon: str


LAYOUTS = {
    shape.ONE: CardFace("One test", "Estimate it, or show that it beats a goal.", "one"),
    shape.SAME_PEOPLE: CardFace("Tests on the same people", "Everyone has every test. Needs fewest people.", "paired"),
    shape.ARMS: CardFace("One test in each arm", "One test each, as in a randomised trial.", "arms"),
}
SAMPLINGS = {
    shape.COHORT: CardFace("Cohort", "As they come. All get the reference standard.", "cohort"),
    shape.CASE_CONTROL: CardFace("Case-control", "Known cases and controls, or stored samples.", "case-control"),
    shape.PARTLY_VERIFIED: CardFace("Partly verified", "Only some get the reference standard.", "two-phase"),
}
_ARM_RATIO = "{Subjects} in each other arm, for one in the comparator's."
_NO_CASE_CONTROL = "Not in arms: give them every test instead."
_NO_VERIFICATION = "An outcome needs no reference standard."
_VERIFY_ALL_SCORES = "Not for an AUC: everyone must be verified."
_VERIFY_ALL_READS = "Not with readers: all must be verified."
_NO_ARMS = "Not with readers: all have every test."
_COHORT_OF_OUTCOME = "As they come. The outcome is known for all."


def _ruled_out(document: Document) -> dict[str, str]:
    """The cards that cannot be chosen, each with the reason."""
    reasons = {}
    if shape.layout_in(document) == shape.ARMS:
        reasons[shape.CASE_CONTROL] = _NO_CASE_CONTROL
    if shape.is_of_outcome(document):
        reasons[shape.PARTLY_VERIFIED] = _NO_VERIFICATION
    if shape.has_scores(document):
        reasons[shape.PARTLY_VERIFIED] = _VERIFY_ALL_SCORES
    if shape.has_readers(document):
        reasons |= {shape.ARMS: _NO_ARMS, shape.PARTLY_VERIFIED: _VERIFY_ALL_READS}
    return reasons


class DesignPage(Page):
    name = "Design"
    title = "What kind of study is it?"
    keys = (
        "title",
        "author",
        "study.design",
        "study.controls_per_case",
        "study.verification",
        "study.arm_ratio",
        "study.agreement",
        "study.outcome",
        "goal.cases",
        "goal.controls",
        "clusters",
        "readers",
    )

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        draft = self.draft
        self.layouts = self._cards(LAYOUTS, study.with_layout)
        self.samplings = self._cards(SAMPLINGS, study.with_sampling)
        self._count = Choice(
            draft,
            "tests",
            "Number of tests",
            "Count the standard test too. It comes last, as the comparator.",
            {str(n): str(n) for n in range(2, limits.TESTS + 1)},
            read=lambda: str(len(draft.names)),
            write=lambda n: study.with_count(draft.document, int(n)),
            layout="row",
        )
        self._ratio = Entry(draft, "study.arm_ratio", "Arm ratio", " ", empty="1")
        self._groups = GroupChoices(draft)
        self._outcome = OutcomeChoices(draft)
        self._verification = VerificationRates(draft)
        # The questions that the last choice raised. They are brought into view once the picture has its new size.
        self._raised: QWidget | None = None
        self.samplings[shape.CASE_CONTROL].clicked.connect(partial(self._raise, self._groups))
        self.samplings[shape.PARTLY_VERIFIED].clicked.connect(partial(self._raise, self._verification))
        self.clusters = ClusterChoices(draft)
        self.clusters.begun.connect(lambda: self.scroll_to(self.clusters))
        self.readers = ReaderChoices(draft)
        self.readers.begun.connect(lambda: self.scroll_to(self.readers))
        self._agreement = flag(
            draft,
            "study.agreement",
            "This is an agreement study",
            "The reference is only another method, so sensitivity and specificity are reported as positive and "
            "negative percent agreement (PPA and NPA).",
        )
        title = Entry(draft, "title", "Study title", "It heads the report.", empty="Optional", layout="bare")
        author = Entry(
            draft, "author", "Author", "The report prints it, with the date.", empty="Optional", layout="bare"
        )
        self.more = WrappingFold("", self._agreement, author)
        self.flow = FlowPicture()
        self._counted = Label(role="note")
        reference = Label("The reference standard is what settles who has the disease, such as a biopsy.", "note")
        questions = stack(
            Label("Which tests?", "heading"),
            *self.layouts.values(),
            Label("How are people chosen?", "heading"),
            *self.samplings.values(),
            spacing=5,
        )
        picture = stack(Label("Your study", "heading"), self.flow, self._counted, reference)
        self.add(Beside(questions, picture, least_width=720, shares=(10, 11)), self._count, self._ratio, self._groups)
        self.add(self._verification, self._outcome, title, self.readers, self.clusters, self.more)

    def _raise(self, questions: QWidget) -> None:
        # A click on the card that is already chosen brings no preview.
        self._raised = questions if self.draft.answering else None

    def show_preview(self, preview: "Preview") -> None:
        if self._raised is not None:
            self.bring_into_view(self._raised)
            self._raised = None
        self.flow.show_flow(preview.flow)
        self.clusters.show_preview(preview)
        self.readers.show_preview(preview)
        self._counted.say(
            "Expected numbers, at a first estimate of the size."
            if preview.formula
            else "The numbers appear once the study is described."
        )

    def show_answers(self) -> None:
        super().show_answers()
        if plan := self.answers.plan:
            from planner.report.figures.participants import flow_of

            flow = flow_of(plan.design, plan.setup, plan.recommended.n)
            self.flow.show_flow(flow)
            self._counted.say(flow.caption)

    def _cards(self, kinds: dict[str, CardFace], edit: Callable[[Document, str], Document]) -> dict[str, Card]:
        def choose(key: str) -> None:
            self.draft.edit(edit(self.draft.document, key))
            self.arrange()

        cards = {key: Card(*face) for key, face in kinds.items()}
        for key, card in cards.items():
            card.clicked.connect(partial(choose, key))
        return cards

    def arrange(self) -> None:
        draft = self.draft
        layout = shape.layout_in(draft.document)
        sampling = shape.sampling_in(draft.document)
        ruled_out = _ruled_out(draft.document)
        for key, card in (self.layouts | self.samplings).items():
            card.setChecked(key in (layout, sampling))
            card.setEnabled(key not in ruled_out)
            card.text_label.say(ruled_out.get(key, (LAYOUTS | SAMPLINGS)[key].text))
        of_outcome = shape.is_of_outcome(draft.document)
        if of_outcome:
            self.samplings[shape.COHORT].text_label.say(_COHORT_OF_OUTCOME)
        self._count.setVisible(layout != shape.ONE and not shape.has_scores_or_readers(draft.document))
        self._ratio.setVisible(layout == shape.ARMS or draft.get(self._ratio.key) is not None)
        may_be_agreement = not of_outcome or bool(draft.get(self._agreement.key))
        self._agreement.setVisible(may_be_agreement and not shape.has_scores(draft.document))
        self.more.retitle(folds.of_design(draft.document))
        self._groups.arrange()
        self._outcome.arrange()
        self._ratio.explain(nouns_in(draft.document).fill(_ARM_RATIO))
        self._verification.arrange()
        self.readers.arrange()
        self.clusters.arrange()
