"""What happens if the assumptions are wrong: assurance, the worst case and the tornado."""

from gui.document.answers import Answers
from gui.results.panel import Panel
from gui.widgets.fields import Entry, Switch
from gui.widgets.ranges import RangeEnd
from planner.design.schema import DISCORDANT_RATE
from planner.editing import assumptions, shape
from planner.editing.nouns import nouns_in
from planner.editing.projection import dependence_scale
from planner.report.blocks import Block, Text
from planner.report.sections import uncertainty
from planner.report.words import tab_verdicts
from planner.sampling import SAMPLINGS
from planner.solver.results import Plan

_RANGE = "uncertainty.dependence"
_EVIDENCE = (
    "The number of {subjects} in the pilot or the papers that your values come from. The fewer, the less sure they are."
)


class UncertaintyPanel(Panel):
    name = "Uncertainty"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        draft = self.draft
        self._evidence = Entry(draft, "uncertainty.evidence", "Size of the earlier study", " ", empty="")
        low = RangeEnd(
            draft,
            f"{_RANGE}.1",
            "Lowest dependence",
            "The least alike that the tests' results could be, going by published studies.",
        )
        high = RangeEnd(
            draft, f"{_RANGE}.2", "Highest dependence", "The most alike. Give both as on the Dependence page."
        )
        high.other_keys = (_RANGE,)
        self._survey = Entry(
            draft,
            "uncertainty.prevalence_sample",
            "Size of the survey",
            "If the prevalence comes from a survey, the people in it. Its error is then allowed for.",
            empty="",
        )
        tornado = Switch(
            draft,
            "Show which assumption matters most",
            "Moves each one up and down in turn, which tells you what a pilot should measure.",
            lambda: assumptions.shows_tornado(draft.document),
            lambda on: assumptions.with_tornado(draft.document, on),
        )
        self._range = low, high
        self.add(self._evidence, low, high, self._survey, tornado)

    @property
    def applies(self) -> bool:
        return not shape.has_scores_or_readers(self.draft.document)

    def arrange(self) -> None:
        self._evidence.explain(nouns_in(self.draft.document).fill(_EVIDENCE))
        paired = shape.layout_in(self.draft.document) == shape.SAME_PEOPLE
        has_range = paired and dependence_scale(self.draft.document) != DISCORDANT_RATE
        for end in self._range:
            end.setVisible(has_range or self.draft.get(_RANGE) is not None)
        stated = self.draft.get(self._survey.key) is not None
        self._survey.setVisible(stated or SAMPLINGS[self.draft.get("study.design")].external_prevalence)

    def verdict_on(self, plan: Plan) -> str:
        return uncertainty.verdict(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        note = tab_verdicts.formula_sizes(plan) if plan.worst_case or plan.tornado else ""
        return [Text(note, "note") if note else None, *uncertainty.blocks(plan)]
