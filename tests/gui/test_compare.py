"""Pin and compare, as a user meets it."""

from datetime import UTC, datetime, timedelta

import docx
import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

import planner
from gui.compare.store import Pin, Store
from gui.shell import dialogs
from gui.shell.preferences import Preferences
from gui.shell.window import Window
from gui.widgets.focus import controls
from planner.examples import examples
from planner.report.blocks import Grid

ASSUMED = {
    "study.prevalence": "30%",
    "tests.1.ppv": "84%",
    "tests.1.npv": "90%",
    "tests.2.ppv": "72%",
    "tests.2.npv": "88%",
}


@pytest.fixture
def page(user):
    user.hurry()
    return user.window.compare


@pytest.fixture
def planned(monkeypatch):
    """The designs that are planned, in order."""
    designs = []
    plan = planner.plan

    def recorded(design, **options):
        designs.append(design)
        return plan(design, **options)

    monkeypatch.setattr(planner, "plan", recorded)
    return designs


def look(user):
    user.go("Compare")
    user.wait()
    user.wait()


def table(page):
    return next(block for block in page.view.blocks if isinstance(block, Grid))


def names(page):
    return list(table(page).header[1:])


def pin_powers(user, *powers):
    for power in powers:
        user.window.draft.set("goal.power", power)
        user.window.compare.pin()


def rename(user, position, name):
    line = user.window.compare.pins.lines[position].name
    line.selectAll()
    user.qtbot.keyClick(line, Qt.Key.Key_Delete)
    user.qtbot.keyClicks(line, name)
    user.qtbot.keyClick(line, Qt.Key.Key_Return)
    look(user)


def test_a_cohort_against_a_case_control_study_as_one_word_table(user, page, tmp_path):
    user.window.show_start()
    user.click("That a new test is better")
    user.hurry()
    look(user)
    assert "cannot be pinned" in page.guide.text()
    user.go("Tests")
    for field in user.window.page.fields:
        if field.key in ASSUMED:
            user.type(field.editor.accessibleName(), ASSUMED[field.key])
    user.go("Dependence")
    user.wait()
    user.click("Medium")
    before = user.window.draft.document
    look(user)
    assert page.guide.text().startswith("Pin the design on screen, change anything")
    user.click("Cohort or case-control?")
    look(user)
    assert user.window.draft.document == before
    user.file = tmp_path / "designs.docx"
    user.click("Export Word")
    assert page.exports.exporter.progress.isVisible()
    user.wait()
    assert page.exports.exporter.status.text() == f"Wrote {user.file}."
    assert not page.exports.exporter.progress.isVisible()

    (written,) = [each for each in docx.Document(user.file).tables if len(each.columns) == 3]
    header, *rows = [[cell.text for cell in row.cells] for row in written.rows]
    assert header[1:] == ["Cohort", "Case-control"]
    cohort = user.window.answers.plan
    case_control = planner.plan(planner.vary(cohort.design, {"study.design": "case-control"}), scenarios=False)
    sizes = [f"{plan.recommended.enrol:,}" for plan in (cohort, case_control)]
    assert sizes in [row[1:] for row in rows if "enrol" in row[0]]


def test_the_other_exports_and_a_file_that_cannot_be_written(user, page, tmp_path):
    pin_powers(user, 0.8, 0.9)
    look(user)
    rename(user, 0, "=<b>A</b> & #b")
    assert "=&lt;b&gt;A&lt;/b&gt; &amp; #b" in page.view.table.widget().children()[-1].text()
    for caption, name in [("PDF", "c.pdf"), ("spreadsheet", "c.xlsx"), ("Word", "missing/c.docx")]:
        user.file = tmp_path / name
        user.click(f"Export {caption}")
        user.wait()
    assert "=<b>A</b> & #b" in PdfReader(tmp_path / "c.pdf").pages[0].extract_text()
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "c.xlsx").active.rows for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).endswith("<b>A</b> & #b")} == {"s"}
    assert "its folder does not exist" in user.told[-1]
    assert not page.exports.exporter.status.text()


def test_the_design_on_screen_is_a_column_while_it_differs(user, page):
    user.wait()
    user.click("Pin to compare")
    look(user)
    assert not page.view.isVisible()
    assert f"enrols {user.window.answers.plan.recommended.enrol}" in page.stage.text()
    user.window.draft.set("study.prevalence", "25%")
    look(user)
    assert names(page) == ["Prevalence 30%", "Prevalence 25%"]
    assert "last column" in page.guide.text()
    user.window.draft.set("study.prevalence", "20%")
    assert not page.view.isVisible()
    assert not page.exports.isVisible()
    user.window.draft.set("study.prevalence", "30%")
    look(user)
    assert not page.view.isVisible()
    page.pin()
    assert "already pinned" in page.status.text()


def test_pins_are_planned_once_and_only_when_looked_at(user, page, planned):
    pin_powers(user, 0.7, 0.8, 0.9)
    user.wait()
    assert [design.goal.power for design in planned] == [0.9]
    look(user)
    rename(user, 0, "Cheap")
    user.go("Design")
    look(user)
    assert names(page) == ["Cheap", "80% power", "90% power"]
    assert [design.goal.power for design in planned] == [0.9, 0.7, 0.8]


def test_the_limit_is_six_columns(user, page):
    pin_powers(user, 0.6, 0.65, 0.7, 0.75, 0.85)
    user.window.draft.set("goal.power", 0.8)
    look(user)
    assert len(names(page)) == 6
    user.click("Paired or in arms?")
    assert "need two places" in page.status.text()
    assert len(page.store.pins) == 5
    user.click("Pin the design on screen")
    pin_powers(user, 0.9)
    assert "holds 6 designs at most" in page.status.text()
    look(user)
    assert "90% power" not in names(page)
    assert page.guide.text().startswith("The design on screen is not shown")


def test_naming_reopening_and_removing(user, page):
    pin_powers(user, 0.7, 0.9, 0.8)
    look(user)
    rename(user, 0, "Plan A")
    rename(user, 1, "Plan A")
    assert "Another pin is called" in page.status.text()
    assert [line.name.text() for line in page.pins.lines] == ["Plan A", "90% power", "80% power"]
    user.click("Remove Plan A")
    user.click("Remove all")
    assert not page.store.pins
    user.click("Undo the removal")
    user.click("Undo the removal")
    look(user)
    assert names(page) == ["Plan A", "90% power", "80% power"]
    rename(user, 0, "")
    user.click("Reopen 70% power")
    assert user.window.draft.get("goal.power") == 0.7
    assert user.window.example_bar.isVisible()
    look(user)
    assert names(page) == ["70% power", "90% power", "80% power"]


def test_pins_survive_a_restart_and_a_second_window(user, page):
    pin_powers(user, 0.9, 0.8)
    look(user)
    rename(user, 0, "For the funder")
    shown = table(page)
    first = user.window
    user.window = second = Window(Preferences(first.preferences.folder))
    try:
        second.show()
        second.draft.reset(first.draft.document, None)
        look(user)
        assert table(second.compare) == shown
        pin_powers(user, 0.7)
    finally:
        user.window = first
        second.close()
        second.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    pin_powers(user, 0.6)
    look(user)
    assert names(page) == ["For the funder", "80% power", "70% power", "60% power"]
    assert [planner.load_design(pin.path).goal.power for pin in page.store.pins] == [0.9, 0.8, 0.7, 0.6]


def test_a_pin_that_cannot_be_planned_says_why_beside_the_others(user, page):
    user.window.draft.set("dependence.diseased", 0.99)
    page.pin()
    user.window.draft.undo()
    pin_powers(user, 0.8, 0.9)
    look(user)
    assert len(names(page)) == 2
    assert "cannot be planned" in page.left_out.text()
    assert "0.99" in page.left_out.text()
    assert "dependence.diseased" not in page.left_out.text()


def test_a_damaged_or_too_new_pin_is_reported_and_kept(user, page):
    pin_powers(user, 0.8, 0.9)
    contents = {"damaged.toml": b"[study\x00", "newer.toml": b"format = 99\n", "empty.toml": b""}
    for name, content in contents.items():
        (page.store.folder / name).write_bytes(content)
    look(user)
    assert len(names(page)) == 2
    assert all(name in page.unreadable.label.text() for name in contents)
    assert "newer pvplanner" in page.unreadable.label.text()
    user.click("Remove all")
    user.click("Set the files aside")
    assert not page.unreadable.isVisible()
    assert {path.name: path.read_bytes() for path in page.store.aside.iterdir()} == contents


def test_a_pin_that_cannot_be_written_is_not_claimed(user, page):
    page.store.folder.write_text("a file in the folder's place")
    announced = []
    page.announced.connect(announced.append)
    user.answer = dialogs.Button.Ok
    page.pin()
    assert "Cannot keep pins" in user.told[-1]
    assert not announced


@pytest.mark.parametrize(("example", "days"), [("paired", 40), ("case-control", 0)])
def test_pins_of_other_work_can_be_cleared(user, page, example, days):
    design = planner.vary(planner.load_design(examples()[example]), {"simulation.replicates": 100})
    made = datetime.now(UTC) - timedelta(days=days)
    Store(page.store.folder).write(Pin(page.store.folder / f"{made:%Y%m%dT%H%M%S.%f%z}_a.toml", design, "Old", made))
    page.pin()
    assert "earlier work" in user.window.pinning.outcome.text()
    look(user)
    assert "“Old”" in page.earlier.label.text()
    user.click("Clear earlier pins")
    assert [pin.name for pin in page.store.pins] == [""]
    user.click("Undo the removal")
    user.click("Keep them")
    assert not page.earlier.isVisible()
    assert len(page.store.pins) == 2


def test_six_columns_fit_and_the_keyboard_reaches_everything(user, page, styled):
    pin_powers(user, 0.6, 0.65, 0.7, 0.75, 0.85, 0.8)
    look(user)
    area = user.window.stack.currentWidget()
    sideways = page.view.table.horizontalScrollBar()
    assert sideways.maximum() == area.horizontalScrollBar().maximum() == 0
    user.window.resize(800, 600)
    look(user)
    assert area.horizontalScrollBar().maximum() == 0
    user.qtbot.keyClick(page.view.table, Qt.Key.Key_Right)
    assert sideways.value() > 0
    reached = {widget.accessibleName(): widget for widget in controls(page)}
    assert {"Name of pin 6", "Reopen 60% power", "Paired or in arms?", "Export Word…"} <= set(reached)
    assert "Table of the designs" in reached
    user.qtbot.keyClick(reached["Remove 60% power"], Qt.Key.Key_Return)
    assert page.focusWidget().accessibleName() == "Undo the removal"
    user.qtbot.keyClick(page.focusWidget(), Qt.Key.Key_Return)
    assert len(page.store.pins) == 6


def test_a_name_that_is_still_being_typed_is_in_the_export(user, page, tmp_path):
    pin_powers(user, 0.9, 0.8)
    look(user)
    line = page.pins.lines[0].name
    user.qtbot.keyClicks(line, "Safer: ")
    line.editingFinished.emit()
    user.file = tmp_path / "c.docx"
    user.click("Export Word")
    user.wait()
    assert "Safer: 90% power" in [cell.text for cell in docx.Document(user.file).tables[0].rows[0].cells]


def test_a_long_name_widens_the_table_and_not_the_page(user, page, styled):
    pin_powers(user, 0.9, 0.8)
    user.window.resize(800, 600)
    look(user)
    rename(user, 1, "W" * 100)
    assert user.window.stack.currentWidget().horizontalScrollBar().maximum() == 0
    assert page.view.table.widget().width() > page.fontMetrics().horizontalAdvance("W" * 100)
