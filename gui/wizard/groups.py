"""The part of the Design page that says how many cases and controls there are."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.fields import Choice, Entry
from gui.widgets.layouts import column
from planner.editing import groups, shape

_KINDS = {
    shape.IN_RATIO: "Find both, with so many controls per case",
    shape.CASES_GIVEN: "I have the cases: find the controls",
    shape.CONTROLS_GIVEN: "I have the controls: find the cases",
    shape.BOTH_GIVEN: "I have both",
    shape.CASES_ONLY: "Cases only, for the sensitivity",
    shape.CONTROLS_ONLY: "Controls only, for the specificity",
}
_RATIO = "Usually 1 to 4, set by how easily each is found."
_RATIO_OR_OPTIMAL = f'{_RATIO} Type "optimal" for the cheapest.'


class GroupChoices(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        kind = self._kind = Choice(
            draft,
            "goal.groups",
            "Cases and controls",
            "Where one group is already collected, the other is made as large as it takes.",
            _KINDS,
            read=lambda: shape.groups_in(draft.document),
            write=lambda chosen: groups.with_groups(draft.document, chosen),
            layout="bare",
        )
        kind.other_keys = (groups.CASES, groups.CONTROLS)
        self._ratio = Entry(draft, groups.PER_CASE, "Controls per case", _RATIO_OR_OPTIMAL, empty="1")
        self._numbers = [
            self._ratio,
            Entry(draft, groups.CASES, "Cases", "Those with the disease who will have usable results."),
            Entry(draft, groups.CONTROLS, "Controls", "Those without the disease who will have usable results."),
        ]
        column(kind, *self._numbers, spacing=12, parent=self)

    def arrange(self) -> None:
        document = self._draft.document
        self._kind.options = {kind: _KINDS[kind] for kind in groups.kinds_on_offer(document)}
        self._ratio.explain(_RATIO if shape.has_readers(document) else _RATIO_OR_OPTIMAL)
        # A file may state what its kind of study cannot have, which must then be in view to be put right.
        stated = [field.key for field in self._numbers if self._draft.get(field.key) not in (None, 0)]
        self.setVisible(shape.sampling_in(document) == shape.CASE_CONTROL or bool(stated))
        for field in self._numbers:
            field.setVisible(field.key in (*groups.FIELDS[shape.groups_in(document)], *stated))
