"""The few modal questions that the app asks."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, "", f"{kinds};;All files (*)")
    return Path(name) if name else None


def file_to_write(parent: QWidget, title: str, suggested: Path, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps each ending, such as "pdf", to its name. A name with none of them gets the chosen one."""
    filters = {f"{name} (*.{ending})": ending for ending, name in kinds.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters))
    if not name:
        return None
    named = Path(name)
    ending = filters.get(chosen, next(iter(kinds)))
    if named.name == suggested.name:
        # The suggested name still carries the first ending after another kind has been picked from the list.
        path = named.with_suffix(f".{ending}")
    elif named.suffix.lower().lstrip(".") in kinds:
        path = named
    else:
        path = named.with_name(f"{named.name}.{ending}")
    # The file dialog has asked only about the name that it was given.
    if path != named and path.exists():
        answer = ask(parent, f"{path.name} already exists. Replace it?", Button.Yes | Button.No)
        if answer != Button.Yes:
            return None
    return path


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, buttons: Button) -> Button:
    box = QMessageBox(icon, "pvplanner", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def ask(parent: QWidget, question: str, buttons: Button) -> Button:
    return _box(parent, QMessageBox.Icon.Question, question, buttons)


def complain(parent: QWidget, message: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, message, Button.Ok)


def inform(parent: QWidget, message: str) -> None:
    _box(parent, QMessageBox.Icon.NoIcon, message, Button.Ok)
