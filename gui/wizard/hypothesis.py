"""Step 4: the question, the goal and the method."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.widgets import options
from gui.widgets.fields import Choice, Entry, Share, discard
from gui.widgets.layouts import column
from gui.wizard.by_endpoint import HALF_WIDTH, EndpointEntries
from gui.wizard.endpoint import EndpointPanel
from gui.wizard.method import MethodChoices
from gui.wizard.page import Page
from gui.wizard.stages import StageChoices
from gui.wizard.swap import SwapOffer
from planner.common.errors import Problem
from planner.design.document import Document
from planner.design.endpoints import OUTCOME_RATE
from planner.editing import groups, question, shape
from planner.editing.nouns import nouns_in
from planner.editing.preview import Preview
from planner.editing.projection import counts_enrolled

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
_ALPHA = "The risk of a false claim. By convention 5% if either test may win, and 2.5% for a claim in one direction."
_ALPHA_OF_AN_INTERVAL = "5% gives the usual 95% confidence interval."
_LOSS = "The share who drop out or give no usable result. Similar studies often lose 5% to 15%."
_LOSS_OF_CLUSTERS = "The share of {subjects} lost with all their {units}. If single {units} are lost, lower their mean."
_ESTIMATING = {"half_width": _GOALS["half_width"], "n": "The width of the interval, for a given size"}
_OF_GIVEN_GROUPS = {"n": "The power of these cases and controls", "power,n": "What these cases and controls can detect"}
_ESTIMATING_IN_GIVEN_GROUPS = {"n": "The width of the interval, for these cases and controls"}


class HypothesisPage(Page):
    name = "Hypothesis"
    title = "What should the study show?"
    keys = ("hypothesis", "goal", "study.loss", "simulation", "interim")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._add_question()
        self._add_goal()
        self.stages = StageChoices(self.draft)
        self._method = MethodChoices(answers)
        self.add(self.stages, self._method)

    def owns(self, problem: Problem) -> bool:
        return super().owns(problem) and problem.field not in (groups.CASES, groups.CONTROLS)

    def _rephrased(self, key: str) -> Callable[[object], Document]:
        return lambda value: question.with_hypothesis(self.draft.document, {key: value})

    def _add_question(self) -> None:
        draft = self.draft
        self.endpoints: list[EndpointPanel] = []
        panels = QWidget()
        self._panels = column(spacing=12, parent=panels)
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
            "All pairs need a larger study, so ask for them only if you will report them.",
            {"against_last": "Each test against the comparator", "all_pairs": "All pairs of tests"},
        )
        self._swap = SwapOffer(draft)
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
        self.add(self._swap, panels, self._scale, self._rule, self._multiplicity, self._pairs)

    def _add_goal(self) -> None:
        draft = self.draft
        self._solve_for = Choice(
            draft,
            "goal",
            "Find",
            "Most grant applications ask for the size.",
            _GOALS,
            read=lambda: ",".join(question.goal_keys(draft.document)),
            write=lambda keys: question.with_goal(draft.document, keys.split(",")),
            layout="bare",
        )
        self._size = Entry(
            draft, "goal.n", "Subjects enrolled", "How many your budget or your clinic allows, before any loss."
        )
        self._goals = [
            Share(
                draft,
                "goal.power",
                "Power",
                "The chance of success if your assumptions hold. Funders expect 80% or 90%.",
            ),
            self._size,
        ]
        self._widths = EndpointEntries(draft, HALF_WIDTH)
        self._alpha = Entry(
            draft,
            "hypothesis.alpha",
            "Significance level",
            _ALPHA,
            empty="5%",
        )
        self._loss = Share(draft, "study.loss", "Loss to drop-out", _LOSS, empty="0%")
        self.add(self._solve_for, *self._goals, self._widths, self._alpha, self._loss)

    def arrange(self) -> None:
        self._arrange_endpoints()
        scale_matters = self._scale_matters()
        self._scale.setVisible(scale_matters)
        self._arrange_rule()
        self._arrange_goal()
        self.stages.arrange()
        self._method.arrange(scale_is_offered=scale_matters)

    def _arrange_endpoints(self) -> None:
        """A panel for each, and one more while another can be added."""
        document = self.draft.document
        chosen = document["hypothesis"]["endpoints"]
        others = set(question.endpoints_on_offer(document)) - {*chosen, OUTCOME_RATE}
        count = len(chosen) + 1 if others and not shape.is_of_outcome(document) else len(chosen)
        discard(self.endpoints[count:])
        del self.endpoints[count:]
        for index in range(len(self.endpoints), count):
            self.endpoints.append(EndpointPanel(self.draft, index))
            self._panels.addWidget(self.endpoints[index])
            self.endpoints[index].show()
        for panel in self.endpoints:
            panel.arrange()

    def _scale_matters(self) -> bool:
        """Whether it makes a difference to the default test."""
        document = self.draft.document
        if shape.layout_in(document) == shape.ONE or shape.has_scores_or_readers(document):
            return False
        if question.worse_by(document) or shape.for_precision(document):
            return True
        partly_verified = shape.sampling_in(document) == shape.PARTLY_VERIFIED
        return partly_verified and "sensitivity" in self.draft.get("hypothesis.endpoints")

    def _arrange_rule(self) -> None:
        draft = self.draft
        document = draft.document
        needs_rule = shape.has_several_comparisons(document) and not shape.for_precision(document)
        # A reader who must succeed does so on every endpoint.
        self._rule.setVisible(needs_rule and not shape.readers_must_succeed(document))
        if shape.has_global_test(document) or draft.get("hypothesis.rule") == "global":
            self._rule.options = _RULES
        else:
            self._rule.options = {key: _RULES[key] for key in ("all", "any")}
        rule = draft.get("hypothesis.rule", "global")
        self._multiplicity.setVisible(needs_rule and rule == "any")
        every_pair = draft.get("hypothesis.comparisons") == "all_pairs"
        has_margins = bool(question.worse_by(document))
        self._pairs.setVisible(len(draft.names) > 2 and rule != "global" and (every_pair or not has_margins))

    def _arrange_goal(self) -> None:
        draft = self.draft
        document = draft.document
        single_test = shape.layout_in(document) == shape.ONE
        only_estimates = single_test and not question.targets(document) and draft.get("goal.power") is None
        if shape.groups_in(document) == shape.BOTH_GIVEN:
            self._solve_for.options = _ESTIMATING_IN_GIVEN_GROUPS if only_estimates else _OF_GIVEN_GROUPS
        else:
            self._solve_for.options = _ESTIMATING if only_estimates else _GOALS
        self._widths.arrange(shown=draft.get(HALF_WIDTH.key) is not None)
        for field in self._goals:
            field.setVisible(draft.get(field.key) is not None)
        enrolled = counts_enrolled(document) or draft.get("goal.n") is None
        nouns = nouns_in(document)
        self._size.relabel(nouns.fill("{Subjects} enrolled"))
        if not enrolled:
            self._size.label.setText(nouns.fill("{Subjects} with usable results"))
        self._loss.explain(nouns.fill(_LOSS_OF_CLUSTERS) if shape.is_clustered(document) else _LOSS)
        self._alpha.explain(_ALPHA_OF_AN_INTERVAL if shape.for_precision(document) else _ALPHA)

    def show_preview(self, preview: Preview) -> None:
        for panel in self.endpoints:
            panel.show_line(preview.lines.get(panel.endpoint))
        self._swap.show_preview(preview)
        self._method.show_preview(preview)
