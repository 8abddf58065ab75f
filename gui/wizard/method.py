"""The part of the Hypothesis page that chooses the statistical test, and how it is simulated."""

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.widgets import options
from gui.widgets.basics import Label
from gui.widgets.fields import Choice, Entry, Share, Source, Switch, flag
from gui.widgets.layouts import column
from gui.widgets.wrapping import WrappingFold
from gui.wizard.by_endpoint import MINIMUM, EndpointEntries
from planner.design.document import Document, with_values
from planner.design.schema import EACH
from planner.editing import folds, question, shape
from planner.editing.preview import Preview
from planner.report.words.method_names import interval_label, method_label

_POWER_OF = "goal.power_of"
_HYPOTHESES = "To rule out (the null hypothesis): {null}\nTo show (the alternative): {alternative}"
_ONLY_METHOD = "Method: {method}"
_ABOUT_EACH = "Each then has that power by itself. The chance that the whole study succeeds is shown beside them."
_NOT_EACH = "That the tests differ somewhere has one power. To use this, choose another rule for success."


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
            "Simulated studies",
            "How many imaginary studies are run to check the size. More are slower and more exact.",
            empty="20000",
        )
        seed = Entry(
            draft,
            "simulation.seed",
            "Seed",
            "It starts the random draws. The same whole number gives the same result.",
            empty="1",
        )
        self._sparse = Choice(
            draft,
            "simulation.sparse_tables",
            "Simulated studies with a count of 0",
            "Change this only to reproduce a paper's simulation.",
            {
                "keep": "Keep them, as a real study would",
                "discard": "Discard those that cannot be analysed",
                "discard_empty": "Discard them all",
                "fill": "Replace each 0 by 0.05",
            },
        )
        self._missing = Choice(
            draft,
            "hypothesis.missing",
            "Unverified subjects",
            "How the analysis allows for those with no reference standard. The first is simpler, and quicker.",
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
        self._minimums = EndpointEntries(draft, MINIMUM)
        self._each = Switch(
            draft,
            "Give each comparison the power, separately",
            _ABOUT_EACH,
            lambda: draft.get(_POWER_OF) == EACH,
            lambda on: with_values(draft.document, {_POWER_OF: EACH if on else None}),
        )
        self._each.key = _POWER_OF
        self._chance = Share(
            draft,
            "goal.chance",
            "Chance of that width",
            "How often the study's own interval should be at least that narrow. Most formulas give about 50%.",
            empty="50%",
        )
        self._written = Label(role="box", selectable=True)
        self._source = Source(draft, "hypothesis", "Source of the margin or target")
        of_method = (self._written, self._methods, self._calibrate, self._missing, *self._imputation)
        of_question = (self._chance, self._minimums, self._each, self._source)
        of_simulation = (self._replicates, seed, self._sparse)
        self.more = WrappingFold("", *of_method, *of_question, *of_simulation)
        draft.replaced.connect(self._unfold_if_used)
        column(self.more, parent=self)

    def _unfold_if_used(self) -> None:
        if self.draft.get(MINIMUM.key) is not None or self.draft.get(_POWER_OF) == EACH:
            self.more.unfold()

    def _arrange_question(self) -> None:
        document = self.draft.document
        may_have_minimum = shape.layout_in(document) == shape.ONE or self.draft.get(MINIMUM.key) is not None
        self._minimums.arrange(shown=may_have_minimum and not shape.has_scores_or_readers(document))
        self._chance.setVisible(shape.for_precision(document) or self.draft.get(self._chance.key) is not None)
        has_bound = bool(question.worse_by(document) or question.targets(document))
        self._source.setVisible(has_bound or self.draft.get(self._source.key) is not None)
        self.more.retitle(folds.of_method(document))
        of_each = self.draft.get(_POWER_OF) == EACH
        has_several_powers = shape.has_several_comparisons(document) and not shape.for_precision(document)
        self._each.setVisible(of_each or (has_several_powers and not shape.readers_must_succeed(document)))
        possible = of_each or shape.allows_power_of_each(document)
        self._each.box.setEnabled(possible)
        self._each.explain(_ABOUT_EACH if possible else _NOT_EACH)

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
        self._arrange_question()
        self._calibrate.setVisible(shape.has_null(self.draft.document) or bool(self.draft.get(self._calibrate.key)))
        imputed = self.draft.get("hypothesis.missing") == "mi"
        clustered = shape.is_clustered(self.draft.document)
        partly_verified = shape.sampling_in(self.draft.document) == shape.PARTLY_VERIFIED
        self._missing.setVisible(imputed or (partly_verified and not clustered))
        has_one_method = shape.has_scores_or_readers(self.draft.document)
        self._methods.setVisible(not has_one_method)
        by_subject = clustered or has_one_method
        self._sparse.setVisible(not by_subject)
        self._replicates.line.setPlaceholderText("Automatic" if by_subject else "20000")
        for field in self._imputation:
            field.setVisible(imputed)

    def show_preview(self, preview: Preview) -> None:
        lines = []
        if preview.hypotheses:
            null, alternative = preview.hypotheses
            lines.append(_HYPOTHESES.format(null=null, alternative=alternative))
        if preview.recommended and shape.has_scores_or_readers(self.draft.document):
            lines.append(_ONLY_METHOD.format(method=preview.recommended))
        self._written.say("\n".join(lines))
        if preview.methods and preview.sampling:
            label = interval_label if shape.for_precision(self.draft.document) else method_label
            choices = {
                f"{method.method.statistic},{method.method.scale}": label(method, preview.sampling)
                for method in preview.methods
            }
            self._methods.options = {"": f"Default: {preview.recommended}"} | choices
            self._methods.explain(f"The first is the default because {preview.reason}.")
        self._methods.load()
