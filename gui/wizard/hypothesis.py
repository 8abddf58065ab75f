"""Step 4: the question, the goal and the method."""

from collections.abc import Callable

from gui import options
from gui.answers import Answers
from gui.widgets.basics import Fold, Label
from gui.widgets.fields import Choice, Entry
from gui.wizard.margin import MarginEntry
from gui.wizard.page import Page
from planner import editing
from planner.design.document import Document, with_values
from planner.preview import Preview
from planner.report.words.phrases import interval_label, method_label
from planner.sampling import SAMPLINGS

_RULES = {
    "global": "The tests differ somewhere (one global test)",
    "any": "At least one comparison is significant",
    "all": "Every comparison is significant (co-primary)",
}
_GOALS = {
    "power": "The size, for a given power",
    "n": "The power, for a given size",
    "power,n": "The smallest effect that a given size can detect",
    "half_width": "The size, for a confidence interval of a given width",
}
_STARTING_GOALS = {"power": 0.8, "n": 400, "half_width": 0.05}


class HypothesisPage(Page):
    name, title = "Hypothesis", "What should the study show?"
    keys = ("hypothesis", "goal", "study.loss", "simulation")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._question()
        self._goal()
        self._method()

    def _rephrased(self, key: str) -> Callable[[object], Document]:
        return lambda value: editing.rephrased(self.draft.document, {f"hypothesis.{key}": value})

    def _question(self) -> None:
        draft = self.draft
        endpoints = Choice(
            draft,
            "hypothesis.endpoints",
            "Compare the",
            "PPV matters where a positive result starts treatment; NPV where a negative one ends the search.",
            options.ENDPOINTS,
            read=lambda: ",".join(draft.get("hypothesis.endpoints")),
            write=lambda names: self._rephrased("endpoints")(names.split(",")),
        )
        self._aim = Choice(
            draft,
            "hypothesis.sides",
            "To show that",
            "As the protocol's primary objective states it.",
            {},
            read=self._read_aim,
            write=self._write_aim,
        )
        self._margins = [MarginEntry(draft), MarginEntry(draft)]
        self._rule = Choice(
            draft,
            "hypothesis.rule",
            "The study succeeds if",
            "There are several comparisons, so success needs a rule.",
            _RULES,
            write=self._rephrased("rule"),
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
        self.add(endpoints, self._aim, *self._margins, self._rule, self._multiplicity, self._pairs, self._written)

    def _read_aim(self) -> str:
        if self.draft.get("hypothesis.margin") is not None:
            return "margin"
        return "better" if self.draft.get("hypothesis.sides") == 1 else "differ"

    def _write_aim(self, aim: str) -> Document:
        sides = 2 if aim == "differ" else 1
        return editing.rephrased(self.draft.document, {"hypothesis.sides": sides}, margin=aim == "margin")

    def _goal(self) -> None:
        draft = self.draft
        self._solve_for = Choice(
            draft,
            "goal",
            "Find",
            "Most grant applications ask for the size.",
            _GOALS,
            read=lambda: ",".join(key for key in _STARTING_GOALS if draft.get(f"goal.{key}") is not None),
            write=self._write_goal,
        )
        self._goals = [
            Entry(
                draft,
                "goal.power",
                "Power",
                "The chance of success if your assumptions hold. Funders expect 80% or 90%.",
            ),
            Entry(draft, "goal.n", "Subjects", "How many with usable results your budget or your clinic allows."),
            Entry(
                draft,
                "goal.half_width",
                "Half-width",
                "The ± that readers would find precise enough: 0.05 is 5 percentage points, or about 5% for a ratio.",
            ),
        ]
        alpha = Entry(
            draft,
            "hypothesis.alpha",
            "Significance level",
            "The risk of a false claim. By convention 0.05 for two sides, and 0.025 for one.",
            empty="0.05",
        )
        loss = Entry(
            draft,
            "study.loss",
            "Loss",
            "The share who drop out or give no usable result. Similar studies often lose 5% to 15%.",
            empty="0",
        )
        self.add(self._solve_for, *self._goals, alpha, loss)

    def _write_goal(self, keys: str) -> Document:
        plan = self.answers.plan
        starting = _STARTING_GOALS | ({"n": plan.recommended.n} if plan else {})
        goal = {key: self.draft.get(f"goal.{key}", starting[key]) for key in keys.split(",")}
        return with_values(self.draft.document, {"goal": goal})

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
        self._scale = Choice(
            draft,
            "hypothesis.scale",
            "Margin is on the",
            "A difference is the usual scale for a proportion.",
            {"difference": "Difference", "log_ratio": "Ratio"},
            read=lambda: "log_ratio" if editing.margin_is_ratio(draft.document) else "difference",
            write=self._rephrased("scale"),
        )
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
        more = Fold("More options", self._scale, self._missing, *self._imputation, replicates, seed, sparse)
        self.add(self._methods, more)

    def _read_method(self) -> str:
        statistic = self.draft.get("hypothesis.statistic")
        if statistic is None:
            return ""
        preview = self.answers.preview
        scale = preview.setup.procedure.scale if preview and preview.setup else self.draft.get("hypothesis.scale")
        exact = f"{statistic},{scale}"
        same = (key for key in self._methods.options if key.startswith(f"{statistic},"))
        return exact if exact in self._methods.options else next(same, "")

    def _write_method(self, method: str) -> Document:
        statistic, _, scale = method.partition(",")
        if not method and self._read_aim() == "margin":
            scale = self.draft.get("hypothesis.scale")
        changes = {"hypothesis.statistic": statistic or None, "hypothesis.scale": scale or None}
        return with_values(self.draft.document, changes)

    def arrange(self) -> None:
        draft, aim = self.draft, self._read_aim()
        endpoints, names = draft.get("hypothesis.endpoints"), draft.names
        first = names[0] if len(names) == 2 else "A new test"
        self._aim.options = {
            "differ": "The tests differ (two-sided)",
            "better": f"{first} is better (one-sided)",
            "margin": f"{first} is not much worse (non-inferiority)",
        }
        for i, entry in enumerate(self._margins):
            entry.stand_for(endpoints[i] if aim == "margin" and i < len(endpoints) else "", named=len(endpoints) > 1)
        self._scale.setVisible(aim == "margin")
        self._rule.setVisible(len(endpoints) * (len(names) - 1) > 1)
        rule = draft.get("hypothesis.rule", "global")
        self._rule.options = {
            key: text for key, text in _RULES.items() if key != "global" or key == rule or aim == "differ"
        }
        self._multiplicity.setVisible(not self._rule.isHidden() and rule == "any")
        every_pair = draft.get("hypothesis.comparisons") == "all_pairs"
        self._pairs.setVisible(len(names) > 2 and rule != "global" and (aim != "margin" or every_pair))
        imputed = draft.get("hypothesis.missing") == "mi"
        self._missing.setVisible(imputed or SAMPLINGS[draft.get("study.design")].partly_verified)
        for each in self._imputation:
            each.setVisible(imputed)
        for field in self._goals:
            field.setVisible(draft.get(field.key) is not None)

    def show_preview(self, preview: Preview) -> None:
        pair = preview.hypotheses if self.draft.get("goal.half_width") is None else None
        self._written.say(f"Null: {pair[0]}\nAlternative: {pair[1]}" if pair else "")
        if preview.methods:
            label = method_label if self.draft.get("goal.half_width") is None else interval_label
            choices = {f"{method.statistic},{method.scale}": label(method) for method in preview.methods}
            self._methods.options = {"": f"Default: {preview.recommended}"} | choices
            self._methods.explain(f"The first is the default because {preview.reason}.")
        self._methods.load()
