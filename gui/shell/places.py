"""Finds the page and the field that hold a value, and brings them into view."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QScrollArea

from gui.widgets.basics import Fold
from gui.widgets.fields import Field
from gui.wizard.page import Page
from gui.wizard.results import ResultsPage
from planner.common.errors import Problem

# How long a page that has changed takes to be laid out, in milliseconds.
_LAYOUT_TIME = 60
# In characters: what fits a button in the answer's panel.
_LONGEST_NAME = 31


def _overlap(key: str, other: str) -> bool:
    """Whether they are the same, or one is part of the other."""
    return f"{key}.".startswith(f"{other}.") or f"{other}.".startswith(f"{key}.")


def _field_for(page: Page, keys: Sequence[str]) -> Field | None:
    """The field of one of the keys, or failing that of a value that holds one or is part of one."""
    fields = [field for field in page.fields if not field.isHidden()]
    fields.sort(key=lambda field: not field.isVisibleTo(page))
    exact = (field for field in fields if field.key in keys)
    near = (field for field in fields for own in (field.key, *field.other_keys) for key in keys if _overlap(own, key))
    return next(exact, None) or next(near, None)


def _shows_any(page: Page, keys: Sequence[str]) -> bool:
    return any(page.owns(Problem(key, "")) or page.field_of(Problem(key, "")) for key in keys)


def _unfold_to(page: Page, field: Field) -> None:
    for fold in page.findChildren(Fold):
        if fold.isAncestorOf(field):
            fold.unfold()


def _scroll_to_focus(page: Page) -> None:
    def scroll() -> None:
        viewport = page.parentWidget()
        area = viewport.parentWidget() if viewport else None
        if isinstance(area, QScrollArea) and (focused := page.focusWidget()):
            area.ensureWidgetVisible(focused, 0, 80)

    QTimer.singleShot(_LAYOUT_TIME, page, scroll)


class Places(QObject):
    def __init__(self, pages: Sequence[Page], go_to: Callable[[Page], None], parent: QObject) -> None:
        super().__init__(parent)
        self._pages = pages
        self._go_to = go_to

    def place_of(self, problem: Problem) -> tuple[str, Callable[[], None]]:
        """The name of the field or the page where it is put right, and the action that goes there."""
        owners = (page for page in self._pages if page.owns(problem))
        page = next(owners, None) or next(page for page in self._pages if isinstance(page, ResultsPage))
        field = page.field_of(problem)

        def go() -> None:
            self._go_to(page)
            page.reveal(problem)
            _scroll_to_focus(page)

        if field and len(field.full_name) <= _LONGEST_NAME:
            return field.full_name, go
        return page.name, go

    def show_change(self, keys: Sequence[str], edited_on: str) -> None:
        """One choice may move values on several pages, so the page on which it was made comes first."""
        in_order = sorted(self._pages, key=lambda page: page.name != edited_on)
        page = in_order[0]
        # The Results page has buttons that set other pages' values, and it shows what comes of them.
        if not isinstance(page, ResultsPage):
            page = next((each for each in in_order if _shows_any(each, keys)), page)
        self._go_to(page)
        if field := _field_for(page, keys):
            page.reveal(Problem(field.key, ""))
            _unfold_to(page, field)
            if field.isVisible():
                field.editor.setFocus()
        _scroll_to_focus(page)
