"""What happens if the assumptions are wrong: assurance, the worst case and the tornado."""

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.results.panel import Panel
from gui.widgets.fields import Entry, Switch, as_text
from planner.design.document import Document, with_values
from planner.editing import assumptions, shape
from planner.report.blocks import Block
from planner.report.sections import uncertainty
from planner.sampling import SAMPLINGS
from planner.solver.results import Plan

_RANGE = "uncertainty.dependence"


class RangeEnd(Entry):
    """One end of the range of dependence. With both ends blank there is no range."""

    def __init__(self, draft: Draft, end: int, label: str, help_text: str) -> None:
        super().__init__(draft, f"{_RANGE}.{end + 1}", label, help_text, empty="")
        self._end = end

    def written(self, text: str) -> Document:
        ends = [self.draft.get(f"{_RANGE}.{i}", "") for i in (1, 2)]
        ends[self._end] = text
        return with_values(self.draft.document, {_RANGE: ends if any(as_text(end).strip() for end in ends) else None})


class UncertaintyPanel(Panel):
    name = "Uncertainty"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        draft = self.draft
        evidence = Entry(
            draft,
            "uncertainty.evidence",
            "Evidence",
            "For assurance: the subjects in the pilot or the papers that your values come from.",
            empty="",
        )
        low = RangeEnd(draft, 0, "Lowest dependence", "For the worst case: the least that published studies suggest.")
        high = RangeEnd(draft, 1, "Highest dependence", "And the most. Both are on the Dependence page's scale.")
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
            "A tornado plot, which tells you what a pilot should measure.",
            lambda: assumptions.shows_tornado(draft.document),
            lambda on: assumptions.with_tornado(draft.document, on),
        )
        self._range = low, high
        self.add(evidence, low, high, self._survey, tornado)

    def arrange(self) -> None:
        paired = shape.layout_in(self.draft.document) == shape.SAME_PEOPLE
        for end in self._range:
            end.setVisible(paired or self.draft.get(_RANGE) is not None)
        stated = self.draft.get(self._survey.key) is not None
        self._survey.setVisible(stated or SAMPLINGS[self.draft.get("study.design")].external_prevalence)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return uncertainty.blocks(plan)
