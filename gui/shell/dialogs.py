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
    path, ending = Path(name), filters.get(chosen, next(iter(kinds)))
    # The suggested name still carries the first ending after another kind has been picked from the list.
    if path.name == suggested.name:
        final = path.with_suffix(f".{ending}")
    else:
        final = path if path.suffix.lower().lstrip(".") in kinds else path.with_name(f"{path.name}.{ending}")
    if final != path and final.exists():
        return (
            final
            if ask(parent, f"{final.name} already exists. Replace it?", Button.Yes | Button.No) == Button.Yes
            else None
        )
    return final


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
