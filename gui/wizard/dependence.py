"""Step 3: how far the tests' results go together."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.document.worker import Worker
from gui.pictures.overlap import OverlapPicture
from gui.widgets.basics import Card, Label
from gui.widgets.blocks import BlockView
from gui.widgets.fields import Choice, Entry, Field, FieldGrid, Share, Switch, source
from gui.widgets.layouts import column, row, stack
from gui.wizard.page import Page
from planner.common.text import percent
from planner.design.document import Document, with_values
from planner.design.schema import DISCORDANT_RATE
from planner.editing import assumptions, list_of_tests, shape
from planner.editing.preview import Preview, preset_answers
from planner.editing.projection import dependence_scale, number_at
from planner.report.blocks import Heading
from planner.solver.what_if.other_sizes import PRESETS

_GROUPS = {"diseased": "Among the diseased", "non_diseased": "Among the others"}
_SCALES = {
    "correlation": "Correlation",
    "fraction_of_max": "Fraction of the maximum",
    "discordance": "Share of each group on whom the tests disagree",
    "discordant_rate": "Share of everyone on whom the tests disagree",
    "odds_ratio": "Odds ratio",
    "covariance": "Covariance",
    "factor": "Factor: chance of two positives, relative to independence",
}
_PER_PERSON_LABELS = {"diseased": "Disagree, and diseased", "non_diseased": "Disagree, and not diseased"}
_PER_PERSON_HELP = 'Out of everyone tested, so it needs no prevalence. Write "2 per 1000" or 0.2%.'
_FULL_NAMES = {"diseased": "Dependence among the diseased", "non_diseased": "Dependence among the others"}
_PAIR_LABELS = {
    "diseased": "Tests {first} and {second}, among the diseased",
    "non_diseased": "Tests {first} and {second}, among the others",
}
_HELP = "Best taken from a pilot; or choose under “I don't know”."


class PairEntry(Entry):
    """One pair's value, which stands on both sides of the matrix's diagonal."""

    def __init__(self, draft: Draft, group: str, a: int, b: int) -> None:
        label = _PAIR_LABELS[group].format(first=a + 1, second=b + 1)
        super().__init__(draft, f"dependence.{group}.{a + 1}.{b + 1}", label, _HELP, layout="stacked")
        self._mirror = f"dependence.{group}.{b + 1}.{a + 1}"

    def written(self, text: str) -> Document:
        return with_values(self.draft.document, {self.key: text, self._mirror: text})


class DependencePage(Page):
    name = "Dependence"
    title = "How alike are the tests' results?"
    keys = ("dependence",)

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        draft = self.draft
        intro = Label(
            "Tests that work alike tend to miss the same patients and to raise the same false alarms. The more "
            "alike they are, the smaller the study that it usually takes to tell them apart.",
            "soft",
        )
        scale = Choice(
            draft,
            "dependence.scale",
            "Stated as",
            "Use the scale that your source reports. The values are converted when you change it.",
            _SCALES,
            write=lambda name: assumptions.with_dependence_scale(draft.document, name),
            layout="bare",
        )
        self._common = {group: Share(draft, f"dependence.{group}", label, _HELP) for group, label in _GROUPS.items()}
        for group, field in self._common.items():
            field.name_elsewhere = _FULL_NAMES[group]
        self._pairwise = Switch(
            draft,
            "Give a value for each pair of tests",
            "Useful where some of the tests work alike and others do not.",
            lambda: isinstance(draft.get("dependence.diseased"), list),
            lambda on: list_of_tests.with_pairwise(draft.document, on),
        )
        self._pairs = FieldGrid(2)
        self.presets = {name: Card(f"{name}: {percent(share)} of the maximum", "…") for name, share in PRESETS.items()}
        for name, card in self.presets.items():
            card.clicked.connect(partial(self._choose, name))
        self._sizes = Worker(self)
        self._cells = BlockView()
        self._sizes.done.connect(self._show_sizes)
        self._body = QWidget()
        note = Label(
            "The maximum is the most alike that tests of this accuracy can be. These answers are rough, by formula, "
            "and for the question as it stands on the Hypothesis page. If in doubt, choose the one with the largest "
            "size, or the least power.",
            "note",
        )
        cards = row(*self.presets.values(), spacing=12)
        self._unknown = stack(Label("I don't know", "heading"), cards, note, spacing=10)
        self.overlaps = {group: (OverlapPicture(), Label()) for group in _GROUPS}
        groups = [stack(self._common[g], *self.overlaps[g], spacing=3) for g in _GROUPS]
        origin = source(draft, "dependence", "Where the dependence comes from.")
        column(
            intro,
            scale,
            *groups,
            self._pairwise,
            self._pairs,
            self._unknown,
            origin,
            self._cells,
            spacing=10,
            parent=self._body,
        )
        self._does_not_apply = Label("No one has two tests in this study, so there is nothing to say here.", "box")
        self.add(self._does_not_apply, self._body)

    @property
    def applies(self) -> bool:
        return shape.layout_in(self.draft.document) == shape.SAME_PEOPLE

    @property
    def _per_person(self) -> bool:
        return dependence_scale(self.draft.document) == DISCORDANT_RATE

    def _choose(self, name: str) -> None:
        self.draft.edit(assumptions.with_preset(self.draft.document, PRESETS[name]))
        self.arrange()

    def arrange(self) -> None:
        draft = self.draft
        pairwise = list_of_tests.is_pairwise(draft.document)
        self._body.setVisible(self.applies)
        self._does_not_apply.setVisible(not self.applies)
        self._pairwise.setVisible(pairwise or len(draft.names) > 2)
        labels = _PER_PERSON_LABELS if self._per_person else _GROUPS
        for group, field in self._common.items():
            field.setVisible(not pairwise)
            field.relabel(labels[group])
        pairs = list_of_tests.pairs_in(draft.document) if pairwise else []

        def build() -> list[Field]:
            return [PairEntry(draft, group, a, b) for a, b in pairs for group in _GROUPS]

        self._pairs.shape(pairs, build)
        self._pairs.setVisible(pairwise)
        stated = {number_at(draft.document, f"dependence.{group}") for group in _GROUPS}
        for name, card in self.presets.items():
            card.setChecked(draft.get("dependence.scale") == "fraction_of_max" and stated == {PRESETS[name]})
        if not draft.sliding:
            self._size_presets()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._size_presets()

    def _size_presets(self) -> None:
        self._sizes.cancel()
        self._show_sizes(dict.fromkeys(PRESETS, "…"))
        if self.isVisible() and self.applies:
            document = self.draft.document
            self._sizes.start(lambda progress, cancel: preset_answers(document))

    def _show_sizes(self, answers: dict[str, str]) -> None:
        for name, card in self.presets.items():
            card.text_label.say(answers[name])
            card.setAccessibleDescription(answers[name])

    def show_preview(self, preview: Preview) -> None:
        self._unknown.setVisible(preview.has_presets)
        help_text = _PER_PERSON_HELP if self._per_person else _HELP
        for group, field in self._common.items():
            field.explain(f"{preview.ranges.get(group, '')} {help_text}".strip())
            field.line.setPlaceholderText("Not needed" if preview.design else "")
        for group, (picture, sentence) in self.overlaps.items():
            found = next((overlap for overlap in preview.overlaps if overlap.key == group), None)
            picture.show_data(found, found.sentence if found else "")
            sentence.say(found.sentence if found else "")
        for pair in self._pairs.fields:
            attainable = preview.ranges.get(pair.key.removeprefix("dependence."))
            pair.help.say(f"Attainable: {attainable}." if attainable else "")
        self._cells.show_blocks([Heading("The results that this implies"), preview.cells] if preview.cells else [])
