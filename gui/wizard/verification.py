"""The part of the Design page that says who gets the reference standard."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label
from gui.widgets.fields import Entry, Field, FieldGrid, Switch
from gui.widgets.layouts import column
from planner.editing import arms, shape, study
from planner.editing.nouns import nouns_in
from planner.editing.projection import number_at
from planner.model.patterns import labels

KEY = "study.verification"
_HELP = "The share of these subjects who will get the reference standard, such as 100%. Your protocol sets it."
_HELP_IN_CLUSTERS = "The share of these {units} that will get the reference standard, each chosen by itself."
_IN_AN_ARM = ("{test}: after a positive result", "{test}: after a negative result")
_TWO_TESTS = ("Both positive", "Only test 1 positive", "Only test 2 positive", "Both negative")


def _group_names(tests: int, groups: int) -> list[str]:
    if tests == 1:
        return ["After a positive result", "After a negative result"]
    if groups != 2**tests:
        return [f"{count} of {tests} positive" for count in range(tests, -1, -1)]
    if tests == 2:
        return list(_TWO_TESTS)
    return [f"Results {' '.join(label)}" for label in labels(tests)]


class VerificationRates(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._grid = FieldGrid(4)
        self._screening = Switch(
            draft,
            "Verify only those with a positive result",
            "The usual screening design. It gives the PPV and the rates of detection and recall.",
            lambda: number_at(draft.document, f"{KEY}.{len(self._rates())}") == 0,
            lambda on: study.with_no_negatives_verified(draft.document, on),
        )
        self._screening.key = KEY
        self._by_pattern = Switch(
            draft,
            "Give a rate for each pattern of results",
            "Otherwise it depends only on how many tests are positive.",
            lambda: len(self._rates()) == 2 ** len(draft.names),
            lambda on: study.with_rates_by_pattern(draft.document, on),
        )
        self._by_arm = Switch(
            draft,
            "Give each arm its own rates",
            "Such as a biopsy for everyone in one arm, and only after a positive result in the other.",
            lambda: arms.has_own_rates(draft.document),
            lambda on: arms.with_own_rates(draft.document, on),
        )
        self._by_arm.other_keys = (KEY,)
        self._cheapest = Switch(
            draft,
            "Choose the cheapest rates for me",
            "Give the costs, and see the rates, under Results on the Cost tab.",
            lambda: study.is_optimal(draft.document),
            lambda on: study.with_optimal(draft.document, on),
        )
        self._about = Label(_HELP, "note")
        heading = Label("Who gets the reference standard?", "heading")
        column(
            heading,
            self._about,
            self._grid,
            self._screening,
            self._by_pattern,
            self._by_arm,
            self._cheapest,
            spacing=6,
            parent=self,
        )

    def _rates(self) -> list[object]:
        rates = self._draft.get(KEY)
        return rates if isinstance(rates, list) else []

    def _fields_by_arm(self, about: str) -> list[Field]:
        return [
            Entry(self._draft, f"{KEY}.{arm}.{result}", label.format(test=name), about, layout="stacked")
            for arm, name in enumerate(self._draft.names[: len(self._rates())], 1)
            for result, label in enumerate(_IN_AN_ARM, 1)
        ]

    def arrange(self) -> None:
        draft = self._draft
        rates = self._rates()
        tests = shape.tests_each(draft.document)
        self.setVisible(shape.sampling_in(draft.document) == shape.PARTLY_VERIFIED)
        clustered = shape.is_clustered(draft.document)
        about = nouns_in(draft.document).fill(_HELP_IN_CLUSTERS) if clustered else _HELP
        self._about.say(about)
        names = _group_names(tests, len(rates))

        def build() -> list[Field]:
            shown = names if len(names) == len(rates) else []
            return [Entry(draft, f"{KEY}.{i}", name, about, layout="stacked") for i, name in enumerate(shown, 1)]

        by_arm = arms.has_own_rates(draft.document)
        if by_arm:
            self._grid.shape((draft.names, len(rates), about), lambda: self._fields_by_arm(about))
        else:
            self._grid.shape((tests, len(rates), about), build)
        stated = not study.is_optimal(draft.document)
        two_tests_by_pattern = tests == 2 and len(rates) == len(_TWO_TESTS)
        self._screening.setVisible(stated and not by_arm)
        self._by_arm.setVisible(by_arm or (stated and shape.layout_in(draft.document) == shape.ARMS))
        self._by_pattern.setVisible(stated and tests > 1 and not two_tests_by_pattern)
