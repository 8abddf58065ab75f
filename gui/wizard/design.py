"""Step 1: how subjects are sampled, and how many tests there are."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from gui.answers import Answers
from gui.widgets.basics import Card
from gui.widgets.fields import Choice, Entry
from gui.wizard.page import Page
from gui.wizard.verification import VerificationRates
from planner import editing, limits
from planner.design.document import Document
from planner.report.words.designs import DESIGN_WORDS
from planner.sampling import SAMPLINGS
from planner.text import capital

SEVERAL = "several"
CARDS = {
    "paired": ("Paired cohort", "You enrol people as they come. Everyone has both tests and the reference standard."),
    "case-control": (
        "Case-control",
        "You pick people known to have the disease and people known not to. Good for a rare disease.",
    ),
    SEVERAL: ("Three or more tests", "Up to eight tests on the same people. You then choose how they are sampled."),
    "two-phase": (
        "Partial verification",
        "Everyone has both tests, but only some get the reference standard, because it is costly or invasive.",
    ),
}


class DesignPage(Page):
    name, title = "Design", "What kind of study is it?"
    keys = ("title", "study.design", "study.controls_per_case", "study.verification")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        # Tests taken off by choosing fewer, which come back if more are chosen again.
        self._set_aside: list[Document] = []
        holder, self.cards = QWidget(), {key: Card(*words, icon=key) for key, words in CARDS.items()}
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 0, 6)
        grid.setSpacing(12)
        for i, (key, card) in enumerate(self.cards.items()):
            grid.addWidget(card, *divmod(i, 2))
            card.clicked.connect(partial(self._choose, key))
        self._count = Choice(
            self.draft,
            "tests",
            "Number of tests",
            "Count the standard test too. It comes last, as the comparator.",
            {str(n): str(n) for n in range(3, limits.TESTS + 1)},
            read=lambda: str(len(self.draft.names)),
            write=lambda n: self._with_count(int(n)),
            layout="row",
        )
        self._sampling = Choice(
            self.draft,
            "study.design",
            "Sampling",
            "How you will find your subjects. The other cards say when each way suits.",
            {name: capital(words.label) for name, words in DESIGN_WORDS.items()},
            write=lambda name: editing.with_design(self.draft.document, name),
        )
        self._controls = Entry(
            self.draft,
            "study.controls_per_case",
            "Controls per case",
            'Usually 1 to 4, set by how easily each is found. Type "optimal" for the cheapest.',
            empty="1",
        )
        title = Entry(self.draft, "title", "Study title", "It heads the report.", empty="Optional", layout="wide")
        self._verification = VerificationRates(self.draft)
        self.add(holder, self._count, self._sampling, self._controls, self._verification, title)

    def _with_count(self, count: int) -> Document:
        """Tests come and go just before the comparator."""
        document = self.draft.document
        tests = document["tests"]
        self._set_aside = tests[count - 1 : -1] + self._set_aside
        added: list[Document] = []
        while len(tests) + len(added) < count:
            taken = [*tests, *added]
            self._set_aside = [t for t in self._set_aside if t.get("name") not in [o.get("name") for o in taken]]
            added.append(self._set_aside.pop(0) if self._set_aside else editing.new_test(document, taken))
        return editing.with_tests(document, [*range(min(count, len(tests)) - 1), *added, len(tests) - 1])

    def _choose(self, key: str) -> None:
        if key == SEVERAL:
            self.draft.edit(self._with_count(max(3, len(self.draft.names))))
        else:
            self.draft.edit(editing.with_design(self._with_count(2), key))
        self.arrange()

    def arrange(self) -> None:
        design, several = self.draft.get("study.design"), len(self.draft.names) > 2
        for key, card in self.cards.items():
            card.setChecked(key == (SEVERAL if several else design))
        self._count.setVisible(several)
        self._sampling.setVisible(several)
        stated = self.draft.get(self._controls.key) is not None
        self._controls.setVisible(stated or SAMPLINGS[design].allocation_key == "controls_per_case")
        self._verification.arrange()
