"""The part of the Hypothesis page that chooses the statistical test, and how it is simulated."""

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.widgets import options
from gui.widgets.basics import Fold
from gui.widgets.fields import Choice, Entry, flag, source
from gui.widgets.layouts import column
from planner.design.document import Document
from planner.editing import question, shape
from planner.editing.preview import Preview
from planner.report.words.method_names import interval_label, method_label


class MethodChoices(QWidget):
    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self.answers = answers
        draft = self.draft = answers.draft
        # Whether the scale is a choice of its own on the page, which the default method then leaves alone.
        self._scale_is_offered = False
        self._methods = Choice(
            draft,
            "hypothesis.statistic",
            "Method",
            "The statistical test that your protocol will name.",
            {"": "Default"},
            read=self._read_method,
            write=self._write_method,
        )
        self._methods.other_keys = ("hypothesis.scale",)
        self._replicates = Entry(
            draft,
            "simulation.replicates",
            "Replicates",
            "Simulated studies in each check. More are slower and more exact.",
            empty="20000",
        )
        seed = Entry(
            draft, "simulation.seed", "Seed", "Any whole number. The same seed gives the same result.", empty="1"
        )
        self._sparse = Choice(
            draft,
            "simulation.sparse_tables",
            "Sparse tables",
            "Change this only to reproduce a paper's simulation.",
            {
                "keep": "Analyse each as it fell",
                "discard": "Discard those that cannot be analysed",
                "discard_empty": "Discard those with an empty cell",
                "fill": "Replace empty cells by 0.05",
            },
        )
        self._missing = Choice(
            draft,
            "hypothesis.missing",
            "Unverified subjects",
            "Maximum likelihood is the simpler, and is quicker to simulate.",
            {"ml": "Maximum likelihood", "mi": "Multiple imputation"},
            write=lambda missing: question.with_hypothesis(draft.document, {"missing": missing}),
        )
        self._imputation = [
            Entry(draft, "hypothesis.imputations", *options.IMPUTATIONS, empty="20"),
            Choice(draft, "hypothesis.imputation_model", *options.IMPUTATION_MODEL),
        ]
        self._calibrate = flag(
            draft,
            "hypothesis.calibrate",
            "Calibrate the test, so that it keeps its significance level",
            "Some tests make false claims more often than their level says. Such a test is then run at a stricter "
            "level, which takes a larger size or costs power. Results says when this is needed.",
        )
        more = Fold(
            "More options", self._calibrate, self._missing, *self._imputation, self._replicates, seed, self._sparse
        )
        origin = source(draft, "hypothesis", "Where the margin or the target comes from.")
        column(self._methods, origin, more, spacing=12, parent=self)

    def _read_method(self) -> str:
        statistic = self.draft.get("hypothesis.statistic")
        if statistic is None:
            return ""
        preview = self.answers.preview
        scale = preview.setup.method.scale if preview and preview.setup else self.draft.get("hypothesis.scale")
        exact = f"{statistic},{scale}"
        same = (key for key in self._methods.options if key.startswith(f"{statistic},"))
        return exact if exact in self._methods.options else next(same, "")

    def _write_method(self, method: str) -> Document:
        statistic, _, scale = method.partition(",")
        document = self.draft.document
        if not method and self._scale_is_offered:
            scale = self.draft.get("hypothesis.scale")
        return question.with_hypothesis(document, {"statistic": statistic or None, "scale": scale or None})

    def arrange(self, *, scale_is_offered: bool) -> None:
        self._scale_is_offered = scale_is_offered
        self._calibrate.setVisible(shape.has_null(self.draft.document) or bool(self.draft.get(self._calibrate.key)))
        imputed = self.draft.get("hypothesis.missing") == "mi"
        clustered = shape.is_clustered(self.draft.document)
        partly_verified = shape.sampling_in(self.draft.document) == shape.PARTLY_VERIFIED
        self._missing.setVisible(imputed or (partly_verified and not clustered))
        self._sparse.setVisible(not clustered)
        self._replicates.line.setPlaceholderText("Automatic" if clustered else "20000")
        for field in self._imputation:
            field.setVisible(imputed)

    def show_preview(self, preview: Preview) -> None:
        if preview.methods and preview.sampling:
            label = interval_label if shape.for_precision(self.draft.document) else method_label
            choices = {
                f"{method.method.statistic},{method.method.scale}": label(method, preview.sampling)
                for method in preview.methods
            }
            self._methods.options = {"": f"Default: {preview.recommended}"} | choices
            self._methods.explain(f"The first is the default because {preview.reason}.")
        self._methods.load()
