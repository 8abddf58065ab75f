"""No way of writing a file replaces one without asking."""

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from gui.shell import dialogs
from gui.shell.dialogs import Button, file_to_write
from tests.helpers import CASS, subjects, write_csv


def save_as(user):
    return user.window.files.save_as


def export(button):
    def prepare(user):
        user.go("Report")
        return lambda: user.click(button)

    return prepare


def save_plot(user):
    user.tab("Size")
    return lambda: user.click("Save the plot")


def export_scenarios(user):
    user.tab("Explore")
    user.window.draft.set("scenarios", {"study.loss": [0, 0.1]})
    return lambda: user.click("Export table")


def export_analysis(user):
    user.window.open_path(write_csv(user.window.preferences.folder / "pilot.csv", "a,b,disease", subjects(*CASS)))
    user.wait()
    user.click("Analyse")
    return lambda: user.click("Export…")


@pytest.mark.parametrize(
    ("prepare", "ending"),
    [
        (save_as, "toml"),
        (export("Export PDF"), "pdf"),
        (export("Export Word"), "docx"),
        (save_plot, "png"),
        (export_scenarios, "csv"),
        (export_analysis, "pdf"),
    ],
)
def test_a_file_that_the_ending_leads_to_is_replaced_only_on_a_yes(user, monkeypatch, tmp_path, prepare, ending):
    monkeypatch.setattr(dialogs, "file_to_write", file_to_write)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mine"), ""))
    existing = tmp_path / f"mine.{ending}"
    existing.write_bytes(b"a week's work")
    user.hurry()
    write = prepare(user)
    user.wait()

    user.answer = Button.No
    write()
    user.wait()
    assert user.told == [f"mine.{ending} already exists. Replace it?"]
    assert existing.read_bytes() == b"a week's work"

    user.answer = Button.Yes
    write()
    user.wait()
    assert existing.read_bytes() != b"a week's work"


@pytest.mark.parametrize(
    ("typed", "written", "asks"),
    [("plot.png", "plot.svg", True), ("other.png", "other.png", False), ("new", "new.svg", False)],
)
def test_the_kind_picked_from_the_list_gives_the_ending(user, monkeypatch, tmp_path, typed, written, asks):
    """The file dialog has asked about the name as typed, and is not repeated."""
    for name in ("plot.svg", "other.png"):
        (tmp_path / name).touch()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / typed), "SVG (*.svg)"))
    user.answer = Button.Yes
    assert file_to_write(user.window, "", tmp_path / "plot.png", {"png": "PNG", "svg": "SVG"}) == tmp_path / written
    assert bool(user.told) == asks


def test_the_file_dialog_asks_about_the_name_as_typed(user, tmp_path):
    if QApplication.platformName() != "offscreen":
        pytest.skip("The system's own dialog cannot be driven.")
    existing = tmp_path / "mine.toml"
    existing.touch()
    asked = []

    def refuse():
        question = QApplication.activeModalWidget()
        if isinstance(question, QMessageBox):
            asked.append(question.text())
            question.button(Button.No).click()

    def type_the_name():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(existing.name)
        QTimer.singleShot(0, refuse)
        dialog.accept()
        if dialog.isVisible():
            dialog.reject()

    QTimer.singleShot(0, type_the_name)
    assert file_to_write(user.window, "", tmp_path / "design.toml", {"toml": "Design"}) is None
    assert "mine.toml already exists" in asked[0]
