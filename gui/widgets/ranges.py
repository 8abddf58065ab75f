"""Fields for the two ends of a range."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import button
from gui.widgets.fields import LABEL_WIDTH, Entry, as_text
from gui.widgets.layouts import column, row
from planner.design.document import Document, with_values
from planner.editing import prevalence_range


class RangeEnd(Entry):
    """With both ends blank there is no range."""

    def __init__(self, draft: Draft, key: str, label: str, help_text: str) -> None:
        """`key` is that of the range, followed by 1 or 2."""
        super().__init__(draft, key, label, help_text, empty="")

    def written(self, text: str) -> Document:
        whole = self.key.rpartition(".")[0]
        ends = [text if key == self.key else self.draft.get(key, "") for key in (f"{whole}.1", f"{whole}.2")]
        return with_values(self.draft.document, {whole: ends if any(as_text(end).strip() for end in ends) else None})


class PrevalenceRange(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        lowest = RangeEnd(draft, prevalence_range.LOWEST, "Lowest prevalence", "The least that it could plausibly be.")
        highest = RangeEnd(
            draft, prevalence_range.HIGHEST, "Highest prevalence", "The most that it could plausibly be."
        )
        highest.other_keys = (prevalence_range.RANGE,)
        widen = button("Widen the range to hold it", lambda: draft.edit(prevalence_range.widened(draft.document)))
        self._offer = row(widen, None)
        self._offer.setContentsMargins(LABEL_WIDTH + lowest.grid.horizontalSpacing(), 0, 0, 0)
        column(lowest, highest, self._offer, spacing=4, parent=self)

    def arrange(self) -> None:
        self._offer.setVisible(prevalence_range.end_passed(self._draft.document) is not None)
