"""The part of the Design page for several lesions a patient, or several patients a clinic."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label
from gui.widgets.fields import Entry, Share, Switch
from gui.widgets.layouts import column, stack
from gui.widgets.wrapping import WrappingFold
from gui.wizard.unknown import UnknownCards
from planner.common.text import number, sentences
from planner.editing import clusters, shape
from planner.editing.nouns import Nouns, nouns_in

if TYPE_CHECKING:
    from planner.editing.preview import Preview

_ABOUT = (
    "Such as lesions or samples within patients, or patients within clinics. Those that belong together are alike, "
    "so each tells less than a new patient would."
)
_COUNTING = "The size then counts {subjects}. The prevalence, the accuracy and the dependence are per {unit}."
_CASES_AND_CONTROLS = (
    "The size then counts {subjects}. A case has only diseased {units}, and a control has none. The accuracy and the "
    "dependence are per {unit}."
)
# By key: the label, and the help.
_FIELDS = {
    "clusters.mean": ("{Units} per {subject}", "On average, from clinic records or a pilot. It need not be whole."),
    "clusters.sd": (
        "Their standard deviation",
        "How much that number varies: 0 if every {subject} has the same. Left blank, it varies as counts do by chance.",
    ),
    clusters.DISEASE: (
        "Alike in disease",
        "A correlation: 0 if one {unit} says nothing of the rest, and 1 if all or none are diseased.",
    ),
    clusters.RESULTS: (
        "Alike in test results",
        "A correlation: 0 if a test errs on each {unit} afresh, and 1 if it errs on all of them or none.",
    ),
}
_DESIGN_EFFECT = "The design effect is how many times as many {units} are needed because they are alike."


class ClusterChoices(QWidget):
    # The user has just asked for clusters, so their fields have appeared.
    begun = Signal()

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        switch = Switch(
            draft,
            "The results come in groups",
            _ABOUT,
            lambda: shape.is_clustered(draft.document),
            lambda on: clusters.with_clusters(draft.document, on),
        )
        switch.key = "clusters"
        switch.box.clicked.connect(self.begun)
        unit = Entry(
            draft,
            "clusters.unit",
            "Each result is of one",
            "In the singular: lesion, sample or tooth. In a trial of clinics, patient.",
            empty="lesion",
        )
        subject = Entry(
            draft, "clusters.of", "Several belong to one", "Such as patient; or clinic, or batch.", empty="patient"
        )
        self._fields = {
            field.key: field
            for field in (
                Entry(draft, "clusters.mean", "Mean", " "),
                Entry(draft, "clusters.sd", "SD", " ", empty="Optional"),
                Share(draft, clusters.DISEASE, "Disease", " "),
                Share(draft, clusters.RESULTS, "Results", " "),
            )
        }
        self._counting = Label(role="note")
        self.presets = UnknownCards(draft, clusters.presets(draft.document).correlations, clusters.with_preset, "High")
        self.effect = Label(role="box", selectable=True)
        self._settings = stack(
            unit, subject, self._counting, *self._fields.values(), self.effect, self.presets, spacing=6
        )
        self.fold = WrappingFold(clusters.summary(draft.document), switch, self._settings)
        column(self.fold, parent=self)
        self._word(Nouns("patient", "lesion"))

    def _word(self, nouns: Nouns) -> None:
        for key, (label, help_text) in _FIELDS.items():
            self._fields[key].relabel(nouns.fill(label))
            self._fields[key].explain(nouns.fill(help_text))

    def arrange(self) -> None:
        document = self._draft.document
        self.setVisible(not shape.has_scores_or_readers(document))
        self.fold.retitle(clusters.summary(document))
        self._settings.setVisible(shape.is_clustered(document))
        if not shape.is_clustered(document):
            return
        nouns = nouns_in(document)
        self._word(nouns)
        case_control = shape.sampling_in(document) == shape.CASE_CONTROL
        self._counting.say(nouns.fill(_CASES_AND_CONTROLS if case_control else _COUNTING))
        self._fields[clusters.DISEASE].setVisible(clusters.DISEASE in clusters.correlation_keys(document))
        presets = clusters.presets(document)
        for name, card in self.presets.cards.items():
            card.retitle(f"{name}: a correlation of {number(presets.correlations[name])}")
        self.presets.advice.say(nouns.fill(presets.advice))
        self.presets.arrange(clusters.preset_in(document))

    def show_preview(self, preview: "Preview") -> None:
        meaning = nouns_in(self._draft.document).fill(_DESIGN_EFFECT)
        self.effect.say(sentences(preview.clusters, meaning) if preview.clusters else "")
