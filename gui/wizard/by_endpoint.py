"""Numbers of which each endpoint has its own: half-widths, and minimums for the estimate."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.fields import Entry, discard
from gui.widgets.layouts import column
from planner.design.document import Document
from planner.editing import question, shape, units


class Quantity(NamedTuple):
    key: str
    label: str
    # Where there are several endpoints. Its blank is `measure`.
    label_of_each: str
    help_text: str
    read: Callable[[Document], Mapping[str, question.Amount]]
    write: Callable[[Document, str, str], Document]
    # What a blank means, if it is allowed.
    empty: str | None = None


HALF_WIDTH = Quantity(
    "goal.half_width",
    "Half-width",
    "Half-width for {measure}",
    "The ± of the confidence interval: 5% means to within 5 percentage points either way.",
    question.half_widths,
    question.with_half_width,
)
_WIDTH_OF_A_RATIO = "The ± of the ratio's logarithm: 0.1 is to within about a tenth of it, and 0.4 a factor of 1.5."
_WIDTH_OF_AN_AUC = "The ± of the confidence interval, as a decimal: 0.05 means to within 0.05 either way."
MINIMUM = Quantity(
    "hypothesis.minimum_observed",
    "Minimum observed",
    "Minimum observed {measure}",
    "If a regulator asks that the estimate itself reach a value, whatever its confidence interval.",
    question.minimums,
    question.with_minimum,
    empty="None",
)


def _about_width(document: Document, key: str) -> str:
    if shape.has_scores(document):
        return _WIDTH_OF_AN_AUC
    return HALF_WIDTH.help_text if units.is_share(document, key) else _WIDTH_OF_A_RATIO


class _EndpointEntry(Entry):
    def __init__(self, draft: Draft, quantity: Quantity, endpoint: str) -> None:
        super().__init__(draft, f"{quantity.key}.{endpoint}", quantity.label, quantity.help_text, empty=quantity.empty)
        self.other_keys = (quantity.key,)
        self._quantity = quantity
        self._endpoint = endpoint

    def stored(self) -> str:
        return self.as_shown(self._quantity.read(self.draft.document).get(self._endpoint))

    def written(self, text: str) -> Document:
        return self._quantity.write(self.draft.document, self._endpoint, text)


class EndpointEntries(QWidget):
    def __init__(self, draft: Draft, quantity: Quantity) -> None:
        super().__init__()
        self._draft = draft
        self._quantity = quantity
        self._entries: dict[str, Entry] = {}
        self._list = column(parent=self)

    def arrange(self, *, shown: bool) -> None:
        document = self._draft.document
        endpoints = document["hypothesis"]["endpoints"] if shown else []
        self.setVisible(shown)
        if endpoints != list(self._entries):
            discard(self._entries.values())
            self._entries = {endpoint: _EndpointEntry(self._draft, self._quantity, endpoint) for endpoint in endpoints}
            for place, entry in enumerate(self._entries.values()):
                self._list.addWidget(entry)
                entry.show()
                if place > 0:
                    entry.help.say("")
        if self._quantity is HALF_WIDTH and endpoints:
            first = self._entries[endpoints[0]]
            first.explain(_about_width(document, first.key))
        if len(endpoints) > 1:
            terms = question.terms_in(document)
            for endpoint, entry in self._entries.items():
                entry.relabel(self._quantity.label_of_each.format(measure=terms[endpoint].label))
