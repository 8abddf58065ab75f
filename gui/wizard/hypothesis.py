"""Step 4: the question, the goal and the method."""

from collections.abc import Callable

from gui.document.answers import Answers
from gui.widgets import options
from gui.widgets.basics import Fold, Label
from gui.widgets.fields import Choice, Entry, Share, source
from gui.wizard.endpoint import EndpointPanel
from gui.wizard.page import Page
from planner.design.document import Document
from planner.editing import question, shape
from planner.editing.preview import Preview
from planner.editing.projection import counts_enrolled
from planner.report.words.method_names import interval_label, method_label

_RULES = {
    "global": "The tests differ somewhere (one global test)",
    "any": "At least one comparison is significant",
    "all": "Every comparison is significant (co-primary)",
}
_GOALS = {
    "power": "The size, for a given power",
    "power,n": "What the size that I can afford can detect",
    "n": "The power, for a given size",
    "half_width": "The size, for a confidence interval of a given width",
}
_ESTIMATING = {"half_width": _GOALS["half_width"], "n": "The width of the interval, for a given size"}


class HypothesisPage(Page):
    name, title = "Hypothesis", "What should the study show?"
    keys = ("hypothesis", "goal", "study.loss", "simulation")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._question()
        self._goal()
        self._method()

    def _rephrased(self, key: str) -> Callable[[object], Document]:
        return lambda value: question.with_hypothesis(self.draft.document, {key: value})

    def _question(self) -> None:
        draft = self.draft
        self.endpoints = [EndpointPanel(draft, index) for index in range(2)]
        self._rule = Choice(
            draft,
            "hypothesis.rule",
            "The study succeeds if",
            "There are several comparisons, so success needs a rule.",
            _RULES,
            write=self._rephrased("rule"),
            layout="bare",
        )
        self._multiplicity = Choice(draft, "hypothesis.multiplicity", *options.MULTIPLICITY)
        self._pairs = Choice(
            draft,
            "hypothesis.comparisons",
            "Comparisons",
            "All pairs need more subjects, so ask for them only if you will report them.",
            {"against_last": "Each test against the comparator", "all_pairs": "All pairs of tests"},
        )
        self._written = Label(role="box", selectable=True)
        self._scale = Choice(
            draft,
            "hypothesis.scale",
            "Compare as a",
            "A difference is usual for a proportion, and a ratio for a rate.",
            {"difference": "Difference", "log_ratio": "Ratio"},
            read=lambda: "log_ratio" if question.margin_is_ratio(draft.document) else "difference",
            write=self._rephrased("scale"),
            layout="row",
        )
        self.add(*self.endpoints, self._scale, self._rule, self._multiplicity, self._pairs, self._written)

    def _goal(self) -> None:
        draft = self.draft
        self._solve_for = Choice(
            draft,
            "goal",
            "Find",
            "Most grant applications ask for the size.",
            _GOALS,
            read=lambda: ",".join(key for key in question.GOAL_KEYS if draft.get(f"goal.{key}") is not None),
            write=lambda keys: question.with_goal(draft.document, keys.split(",")),
            layout="bare",
        )
        self._goals = [
            Share(
                draft,
                "goal.power",
                "Power",
                "The chance of success if your assumptions hold. Funders expect 80% or 90%.",
            ),
            Entry(draft, "goal.n", "Subjects enrolled", "How many your budget or your clinic allows, before any loss."),
            Entry(
                draft,
                "goal.half_width",
                "Half-width",
                "The ± that readers would find precise enough: 0.05 is 5 percentage points, or about 5% for a ratio.",
            ),
        ]
        self._chance = Share(
            draft,
            "goal.chance",
            "Chance of that width",
            "How often the study's own interval should be at least that narrow. Most formulas give about 50%.",
            empty="0.5",
        )
        alpha = Entry(
            draft,
            "hypothesis.alpha",
            "Significance level",
            "The risk of a false claim. By convention 0.05 for two sides, and 0.025 for one.",
            empty="0.05",
        )
        loss = Share(
            draft,
            "study.loss",
            "Loss to drop-out",
            "The share who drop out or give no usable result. Similar studies often lose 5% to 15%.",
            empty="0",
        )
        self.add(self._solve_for, *self._goals, self._chance, alpha, loss)

    def _method(self) -> None:
        draft = self.draft
        self._methods = Choice(
            draft,
            "hypothesis.statistic",
            "Method",
            "The statistical test that your protocol will name.",
            {"": "Default"},
            read=self._read_method,
            write=self._write_method,
        )
        self._methods.also = ("hypothesis.scale",)
        replicates = Entry(
            draft,
            "simulation.replicates",
            "Replicates",
            "Simulated studies in each check. More are slower and more exact.",
            empty="20000",
        )
        seed = Entry(
            draft, "simulation.seed", "Seed", "Any whole number. The same seed gives the same result.", empty="1"
        )
        sparse = Choice(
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
            write=self._rephrased("missing"),
        )
        self._imputation = [
            Entry(draft, "hypothesis.imputations", *options.IMPUTATIONS, empty="20"),
            Choice(draft, "hypothesis.imputation_model", *options.IMPUTATION_MODEL),
        ]
        more = Fold("More options", self._missing, *self._imputation, replicates, seed, sparse)
        self.add(self._methods, source(draft, "hypothesis", "Where the margin or the target comes from."), more)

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
        if not method and self._scale.isVisibleTo(self):
            scale = self.draft.get("hypothesis.scale")
        return question.with_hypothesis(document, {"statistic": statistic or None, "scale": scale or None})

    def arrange(self) -> None:
        draft, document = self.draft, self.draft.document
        alone, precision = shape.layout_in(document) == shape.ONE, shape.for_precision(document)
        endpoints, margins = draft.get("hypothesis.endpoints"), question.worse_by(document)
        for panel in self.endpoints:
            panel.arrange()
        partly_verified = shape.sampling_in(document) == shape.PARTLY_VERIFIED
        # Elsewhere the scale makes no difference to the default test.
        self._scale.setVisible(
            not alone and (bool(margins) or precision or (partly_verified and "sensitivity" in endpoints))
        )
        several, rule = shape.has_several_comparisons(document), draft.get("hypothesis.rule", "global")
        self._rule.setVisible(several and not precision)
        joint = shape.has_global_test(document)
        self._rule.options = {
            key: text for key, text in _RULES.items() if key != "global" or joint or key == draft.get(self._rule.key)
        }
        if "global" not in self._rule.options:
            self._rule.options = dict(reversed(self._rule.options.items()))
        self._multiplicity.setVisible(not self._rule.isHidden() and rule == "any")
        every_pair = draft.get("hypothesis.comparisons") == "all_pairs"
        self._pairs.setVisible(len(draft.names) > 2 and rule != "global" and (not margins or every_pair))
        imputed = draft.get("hypothesis.missing") == "mi"
        self._missing.setVisible(imputed or partly_verified)
        for each in self._imputation:
            each.setVisible(imputed)
        self._solve_for.options = (
            _ESTIMATING if alone and not question.targets(document) and draft.get("goal.power") is None else _GOALS
        )
        for field in self._goals:
            field.setVisible(draft.get(field.key) is not None)
        enrolled = counts_enrolled(document) or draft.get("goal.n") is None
        self._goals[1].label.setText("Subjects enrolled" if enrolled else "Subjects with usable results")
        self._chance.setVisible(precision or draft.get(self._chance.key) is not None)

    def show_preview(self, preview: Preview) -> None:
        for panel in self.endpoints:
            panel.show_line(preview.lines.get(panel.endpoint))
        pair = preview.hypotheses
        self._written.say(f"Null: {pair[0]}\nAlternative: {pair[1]}" if pair else "")
        if preview.methods and preview.sampling:
            label = interval_label if shape.for_precision(self.draft.document) else method_label
            choices = {
                f"{method.method.statistic},{method.method.scale}": label(method, preview.sampling)
                for method in preview.methods
            }
            self._methods.options = {"": f"Default: {preview.recommended}"} | choices
            self._methods.explain(f"The first is the default because {preview.reason}.")
        self._methods.load()
