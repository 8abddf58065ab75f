"""What the study costs, and the cheapest way to run it."""

from gui.document.answers import Answers
from gui.results.panel import Panel
from gui.widgets.fields import Entry, Switch
from planner.design.document import Document
from planner.editing import results_tabs, shape, study
from planner.editing.nouns import nouns_in
from planner.report.blocks import Block
from planner.report.sections import cost
from planner.report.words import tab_verdicts
from planner.sampling import SAMPLINGS
from planner.solver.results import Plan

_COSTS = {
    "case": ("Cost of a case", "To find, enrol and test one, in any currency. Your research office has the rates."),
    "control": ("Cost of a control", "The same for one control, who is usually easier to find."),
    "subject": ("Cost per {subject}", "To enrol and test one, in any currency. Your research office has the rates."),
    "verification": ("Cost of verifying", "The reference standard for one {unit}, from the hospital's tariff."),
}


class CostPanel(Panel):
    name = "Cost"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        draft = self.draft
        self._costs = {key: Entry(draft, f"costs.{key}", *words, empty="1") for key, words in _COSTS.items()}
        self._cheapest = Switch(
            draft,
            "Choose the cheapest allocation",
            "The controls per case, or the verification rates. Untick it to keep them as numbers that you can round.",
            lambda: study.is_optimal(draft.document),
            self._with_cheapest,
        )
        self._floor = Entry(
            draft,
            "study.min_verification",
            "Lowest verification rate",
            "No rate is set lower. Raise it if too few would be verified to analyse.",
            empty="0.05",
        )
        self.add(*self._costs.values(), self._cheapest, self._floor)

    def _with_cheapest(self, on: bool) -> Document:
        # The floors on the counts depend on the size, so the plan's allocation can differ from the formula's.
        shown = self.answers.plan or self.answers.preview
        allocation = shown.setup.sampling.allocation if shown and shown.setup else None
        found = allocation.value if allocation else None
        return study.with_optimal(self.draft.document, on, found)

    def arrange(self) -> None:
        sampling = SAMPLINGS[shape.sampling_in(self.draft.document)]
        nouns = nouns_in(self.draft.document)
        for key, field in self._costs.items():
            label, help_text = _COSTS[key]
            field.relabel(nouns.fill(label))
            field.explain(nouns.fill(help_text))
            field.setVisible(key in sampling.cost_keys)
        self._cheapest.setVisible(results_tabs.offers_the_cheapest(self.draft.document))
        stated = self.draft.get(self._floor.key) is not None
        self._floor.setVisible(stated or (sampling.partly_verified and study.is_optimal(self.draft.document)))

    def verdict_on(self, plan: Plan) -> str:
        return tab_verdicts.cost(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return cost.blocks(plan)
