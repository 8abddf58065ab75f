"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QStackedWidget, QWidget

from gui.data.page import DataPage
from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.document.files import Files
from gui.shell import dialogs, theme
from gui.shell.bars import PinBar
from gui.shell.manual import ManualDialog
from gui.shell.preferences import Preferences
from gui.shell.validation import ValidationDialog
from gui.wizard.page import Page
from planner.examples import CAPTIONS
from planner.version import VERSION

Key = QKeySequence.StandardKey


class Commands(Protocol):
    """What the menus need of the window."""

    files: Files
    preferences: Preferences
    answers: Answers
    draft: Draft
    data: DataPage
    pinning: PinBar
    pages: list[Page]
    stack: QStackedWidget

    @property
    def edited(self) -> Draft: ...
    def show_start(self) -> None: ...
    def go(self, index: int) -> None: ...
    def step(self, by: int) -> None: ...
    def export(self, kind: str) -> None: ...
    def open_data(self) -> None: ...
    def close(self) -> bool: ...
    def focusWidget(self) -> QWidget | None: ...


def _add(menu: QMenu, text: str, action: Callable[[], object], *keys: Key | str, icon: str = "") -> QAction:
    item = menu.addAction(text)
    shortcuts: list[QKeySequence] = []
    for key in keys:
        shortcuts += QKeySequence.keyBindings(key) if isinstance(key, Key) else [QKeySequence(key)]
    # Given twice, a shortcut would be ambiguous and do nothing.
    item.setShortcuts(list(dict.fromkeys(shortcuts)))
    if icon:
        item.setIcon(theme.icon(icon))
    item.triggered.connect(lambda: action())
    return item


def _file_menu(menu: QMenu, window: Commands) -> None:
    files = window.files
    _add(menu, "&New…", window.show_start, Key.New, icon="new")
    _add(menu, "&Open…", files.open, Key.Open, icon="open")
    recent = menu.addMenu("Open &recent")
    _add(menu, "Open &data…", window.open_data, "Ctrl+D", icon="data")
    _add(menu, "&Save", files.save, Key.Save, icon="save")
    _add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    exports = [
        _add(menu, "Export &PDF…", partial(window.export, "pdf"), "Ctrl+E", icon="export"),
        _add(menu, "Export &Word…", partial(window.export, "docx"), "Ctrl+Shift+E"),
    ]
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q", Key.Close)

    def list_recent() -> None:
        recent.clear()
        for number, path in enumerate(window.preferences.recent, 1):
            _add(recent, f"&{number}  {str(path).replace('&', '&&')}", partial(files.open_path, path))
        recent.setEnabled(not recent.isEmpty())

    def enable_exports() -> None:
        for item in exports:
            item.setEnabled(window.answers.plan is not None)

    menu.aboutToShow.connect(list_recent)
    window.answers.updated.connect(enable_exports)


def _edit_menu(menu: QMenu, window: Commands) -> None:
    undo = _add(menu, "&Undo", lambda: window.edited.undo(), Key.Undo)
    redo = _add(menu, "&Redo", lambda: window.edited.redo(), Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y")
    menu.addSeparator()

    def on_focused(method: str) -> None:
        if action := getattr(window.focusWidget(), method, None):
            action()

    _add(menu, "Cu&t", partial(on_focused, "cut"), Key.Cut)
    _add(menu, "&Copy", partial(on_focused, "copy"), Key.Copy)
    _add(menu, "&Paste", partial(on_focused, "paste"), Key.Paste)
    menu.addSeparator()
    pin = _add(menu, "Pin to co&mpare", window.pinning.button.click, "Ctrl+Shift+P", icon="pin")
    window.answers.updated.connect(lambda: pin.setEnabled(window.pinning.button.isEnabled()))

    def enable() -> None:
        undo.setEnabled(window.edited.can_undo)
        redo.setEnabled(window.edited.can_redo)

    for signal in (window.draft.changed, window.data.settings.draft.changed, window.stack.currentChanged):
        signal.connect(enable)


def _go_menu(menu: QMenu, window: Commands) -> None:
    _add(menu, "&Back", partial(window.step, -1), "Ctrl+PgUp", "Ctrl+[")
    _add(menu, "&Next", partial(window.step, 1), "Ctrl+PgDown", "Ctrl+]")
    menu.addSeparator()
    _add(menu, "&0  Start", window.show_start, "Ctrl+0")
    for index, page in enumerate(window.pages):
        _add(menu, f"&{index + 1}  {page.name}", partial(window.go, index), f"Ctrl+{index + 1}")


def _examples_menu(menu: QMenu, window: Commands) -> None:
    for name, caption in CAPTIONS.items():
        _add(menu, caption, partial(window.files.open_example, name))


def _help_menu(menu: QMenu, window: QWidget) -> None:
    about = f"pvplanner {VERSION}\n\nSample size and analysis for studies that compare diagnostic tests."

    def manual(page: str) -> None:
        (window.findChild(ManualDialog) or ManualDialog(window)).open_at(page)

    _add(menu, "&Manual", partial(manual, "guide"), "F1", Key.HelpContents)
    _add(menu, "&Tutorial", partial(manual, "tutorial"))
    _add(menu, "&Glossary", partial(manual, "glossary"), "Shift+F1")
    menu.addSeparator()
    _add(menu, "&Validate this installation…", lambda: ValidationDialog(window).show())
    _add(menu, "&About pvplanner", lambda: dialogs.inform(window, about))


def build_menus(bar: QMenuBar, window: Commands) -> None:
    _file_menu(bar.addMenu("&File"), window)
    _edit_menu(bar.addMenu("&Edit"), window)
    _go_menu(bar.addMenu("&Go"), window)
    _examples_menu(bar.addMenu("E&xamples"), window)
    _help_menu(bar.addMenu("&Help"), bar.window())
