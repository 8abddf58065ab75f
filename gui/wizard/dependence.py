"""Step 3: how far the tests' results go together."""

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.pictures.overlap import OverlapPicture
from gui.widgets.basics import Label
from gui.widgets.blocks import BlockView
from gui.widgets.fields import Choice, Entry, Field, FieldGrid, Share, Source, Switch
from gui.widgets.layouts import column, stack
from gui.widgets.wrapping import WrappingFold
from gui.wizard.page import Page
from gui.wizard.unknown import UnknownCards
from planner.common.text import number, percent, sentences
from planner.design.document import Document, with_values
from planner.design.schema import DISCORDANT_RATE
from planner.editing import assumptions, list_of_tests, scores, shape, sources
from planner.editing.preview import Preview
from planner.editing.projection import dependence_scale, number_at
from planner.report.blocks import Heading
from planner.solver.what_if.other_sizes import PRESETS

_GROUPS = {"diseased": "Among the diseased", "non_diseased": "Among the others"}
_SCALES = {
    "correlation": "Correlation (0 if the tests err independently)",
    "fraction_of_max": "Fraction of the maximum (the most alike possible)",
    "discordance": "Share of each group on whom the tests disagree",
    "discordant_rate": "Share of everyone on whom the tests disagree",
    "odds_ratio": "Odds ratio (1 if the tests err independently)",
    "covariance": "Covariance (0 if the tests err independently)",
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
_ABOUT_PRESETS = (
    "The maximum is the most alike that tests of this accuracy can be. The answers are rough, by formula, and for the "
    "question as it stands on the Hypothesis page. The safest card is the one that asks most of the study."
)
_INTRO = (
    "Tests that work alike tend to miss the same patients and to raise the same false alarms. The more alike they "
    "are, the smaller the study that it usually takes to tell them apart."
)
_INTRO_TO_SCORES = (
    "Tests that work alike tend to give their high scores to the same patients. The higher the correlation of the two "
    "scores, the smaller the study that it takes to tell the tests apart."
)
_WITH_READERS = "This is about one reader, who reads the same subjects with each test."
_ABOUT_SCORE_PRESETS = (
    "The answers are rough, by formula, and for the question as it stands on the Hypothesis page. The safest card is "
    "the one that asks most of the study."
)
_HELP_WITH_SCORES = "The correlation of the two scores in this group: 0 if they are unrelated, and near 1 if alike."


def _with_preset(document: Document, name: str) -> Document:
    return assumptions.with_preset(document, PRESETS[name])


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
        self._intro = Label(_INTRO, "soft")
        self._scale = Choice(
            draft,
            "dependence.scale",
            "Stated as",
            "Use the measure that your source reports. The values are converted when you change it.",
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
            lambda on: sources.after_edit(draft.document, list_of_tests.with_pairwise(draft.document, on)),
        )
        self._pairs = FieldGrid(2)
        self._unknown = UnknownCards(draft, PRESETS, _with_preset, "Low")
        self._unknown.advice.say(_ABOUT_PRESETS)
        self.presets = self._unknown.cards
        for name, card in self.presets.items():
            card.retitle(f"{name}: {percent(PRESETS[name])} of the maximum")
        self.score_presets = UnknownCards(draft, scores.PRESETS, scores.with_preset, "Low")
        self.score_presets.advice.say(_ABOUT_SCORE_PRESETS)
        for name, card in self.score_presets.cards.items():
            card.retitle(f"{name}: a correlation of {number(scores.PRESETS[name])}")
        self._cells = BlockView()
        self._body = QWidget()
        self.overlaps = {group: (OverlapPicture(), Label()) for group in _GROUPS}
        groups = [stack(self._common[g], *self.overlaps[g], spacing=3) for g in _GROUPS]
        self._source = WrappingFold("", Source(draft, "dependence", "Source"))
        column(
            self._intro,
            self._unknown,
            self.score_presets,
            Label("From a pilot or a paper", "heading"),
            self._scale,
            *groups,
            self._pairwise,
            self._pairs,
            self._source,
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

    def arrange(self) -> None:
        draft = self.draft
        pairwise = list_of_tests.is_pairwise(draft.document)
        self._body.setVisible(self.applies)
        self._does_not_apply.setVisible(not self.applies)
        has_scores = shape.has_scores(draft.document)
        intro = _INTRO_TO_SCORES if has_scores else _INTRO
        self._intro.say(sentences(intro, _WITH_READERS) if shape.has_readers(draft.document) else intro)
        self._scale.setVisible(not has_scores)
        self.score_presets.setVisible(has_scores)
        self.score_presets.arrange(scores.preset_in(draft.document))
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
        in_fractions = dependence_scale(draft.document) == "fraction_of_max"
        self._unknown.arrange(next((name for name in PRESETS if in_fractions and stated == {PRESETS[name]}), None))
        self._source.retitle(sources.summary(draft.document, ["dependence"]))

    def show_preview(self, preview: Preview) -> None:
        has_scores = shape.has_scores(self.draft.document)
        self._unknown.setVisible(preview.has_presets and not has_scores)
        help_text = _PER_PERSON_HELP if self._per_person else _HELP
        if has_scores:
            help_text = _HELP_WITH_SCORES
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
