"""Step 1: which tests each subject has, and how subjects are chosen."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from gui.document.answers import Answers
from gui.pictures.flow import FlowPicture
from gui.widgets.basics import Card, Label
from gui.widgets.fields import Choice, Entry, flag
from gui.widgets.layouts import Beside, stack
from gui.wizard.page import Page
from gui.wizard.verification import VerificationRates
from planner.common import limits
from planner.design.document import Document
from planner.editing import shape, study

if TYPE_CHECKING:
    from planner.editing.preview import Preview

# Each card's title, sentence and icon.
LAYOUTS = {
    shape.ONE: ("One test", "Estimate it, or show that it beats a goal.", "one"),
    shape.SAME_PEOPLE: ("Tests on the same people", "Everyone has every test. Needs fewest people.", "paired"),
    shape.ARMS: ("One test in each arm", "One test each, as in a randomised trial.", "arms"),
}
SAMPLINGS = {
    shape.COHORT: ("Cohort", "As they come. All get the reference standard.", "cohort"),
    shape.CASE_CONTROL: ("Case-control", "People known to have the disease, and not to.", "case-control"),
    shape.PARTLY_VERIFIED: ("Partly verified", "Only some get the reference standard.", "two-phase"),
}
_NO_CASE_CONTROL = "Not in arms: give them every test instead."


class DesignPage(Page):
    name, title = "Design", "What kind of study is it?"
    keys = (
        "title",
        "author",
        "study.design",
        "study.controls_per_case",
        "study.verification",
        "study.arm_ratio",
        "study.agreement",
    )

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        draft = self.draft
        self.layouts, self.samplings = (
            self._cards(LAYOUTS, study.with_layout),
            self._cards(SAMPLINGS, study.with_sampling),
        )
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
        self._ratio = Entry(
            draft, "study.arm_ratio", "Arm ratio", "Subjects in each other arm, for one in the comparator's.", empty="1"
        )
        self._controls = Entry(
            draft,
            "study.controls_per_case",
            "Controls per case",
            'Usually 1 to 4, set by how easily each is found. Type "optimal" for the cheapest.',
            empty="1",
        )
        self._verification = VerificationRates(draft)
        agreement = flag(
            draft,
            "study.agreement",
            "This is an agreement study",
            "The reference is only another method, so sensitivity and specificity are reported as PPA and NPA.",
        )
        title = Entry(draft, "title", "Study title", "It heads the report.", empty="Optional", layout="bare")
        author = Entry(
            draft, "author", "Author", "The report prints it, with the date.", empty="Optional", layout="bare"
        )
        self.flow, self._counted = FlowPicture(), Label(role="note")
        questions = stack(
            Label("Which tests?", "heading"),
            *self.layouts.values(),
            Label("How are people chosen?", "heading"),
            *self.samplings.values(),
            spacing=5,
        )
        picture = stack(Label("Your study", "heading"), self.flow, self._counted)
        self.add(Beside(questions, picture, least=720, shares=(10, 11)), self._count, self._ratio, self._controls)
        self.add(self._verification, agreement, title, author)

    def show_preview(self, preview: "Preview") -> None:
        self.flow.show_flow(preview.flow)
        self._counted.say(
            "Expected numbers, at the formula's size."
            if preview.formula
            else "The numbers appear once the study is described."
        )

    def show_answers(self) -> None:
        super().show_answers()
        if plan := self.answers.plan:
            from planner.report.figures.participants import flow_of

            self.flow.show_flow(flow := flow_of(plan.design, plan.setup, plan.recommended.n))
            self._counted.say(flow.caption)

    def _cards(
        self, kinds: dict[str, tuple[str, str, str]], edit: Callable[[Document, str], Document]
    ) -> dict[str, Card]:
        def choose(key: str) -> None:
            self.draft.edit(edit(self.draft.document, key))
            self.arrange()

        cards = {key: Card(*words) for key, words in kinds.items()}
        for key, card in cards.items():
            card.clicked.connect(partial(choose, key))
        return cards

    def arrange(self) -> None:
        draft = self.draft
        layout, sampling = shape.layout_in(draft.document), shape.sampling_in(draft.document)
        for key, card in (self.layouts | self.samplings).items():
            card.setChecked(key in (layout, sampling))
        chosen_groups = self.samplings[shape.CASE_CONTROL]
        chosen_groups.setEnabled(layout != shape.ARMS)
        chosen_groups.text_label.say(_NO_CASE_CONTROL if layout == shape.ARMS else SAMPLINGS[shape.CASE_CONTROL][1])
        self._count.setVisible(layout != shape.ONE)
        self._ratio.setVisible(layout == shape.ARMS or draft.get(self._ratio.key) is not None)
        self._controls.setVisible(sampling == shape.CASE_CONTROL or draft.get(self._controls.key) is not None)
        self._verification.arrange()
