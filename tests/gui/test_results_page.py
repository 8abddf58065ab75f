"""Each tab of the Results page opens with a verdict, folds its detail away, and fits a small screen."""

import re

from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication, QLabel, QScrollArea

from gui.widgets.blocks import GridView
from planner.design.document import with_values
from planner.report.blocks import Grid

EVERYTHING = {
    "study.design": "case-control",
    "uncertainty.evidence": 200,
    "costs.case": 100,
    "simulation.compare_methods": True,
    "interim.looks": [0.4, 0.7],
    "scenarios": {"hold": "accuracy", "study.prevalence": [0.2, 0.3]},
}


def tabs_of(user, changes):
    user.hurry()
    user.window.draft.edit(with_values(user.window.draft.document, changes))
    user.go("Results")
    assert user.wait()
    for panel in user.window.results.panels:
        if panel.applies:
            user.tab(panel.name)
            user.wait()
            yield panel


def words_in(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def is_cut(table):
    twin = QLabel(table.text(), wordWrap=True, font=table.font())
    twin.heightForWidth(table.width())
    document = twin.findChild(QTextDocument)
    document.setTextWidth(table.width())
    return document.size().width() > table.width()


def test_each_tab_opens_with_a_verdict_and_without_the_statisticians_detail(user):
    results = user.window.results
    assert results.tabs.tabText(results.tabs.currentIndex()) == "Size"
    for panel in tabs_of(user, EVERYTHING):
        assert panel.verdict.isVisible()
        assert panel.verdict.text().endswith("."), panel.name
        shown = words_in(panel) + words_in(user.window.answer)
        assert not re.search(r"% ± |Monte Carlo|\bnulls?\b|Sobol|[Tt]ornado|ceiling|replicates", shown), panel.name
    user.tab("Size")
    user.click("For the statistician")
    assert "Monte Carlo standard error" in words_in(results)


def test_nothing_is_cut_on_a_small_screen(user, styled):
    window = user.window
    window.resize(800, 600)
    for panel in tabs_of(user, EVERYTHING):
        panel.fold.unfold()
        for _ in range(3):
            QApplication.processEvents()
        areas = [area for area in window.findChildren(QScrollArea) if area.isVisible()]
        assert [area.horizontalScrollBar().maximum() for area in areas] == [0] * len(areas), panel.name
        assert not any(is_cut(table) for table in panel.findChildren(GridView) if table.isVisible()), panel.name
        assert window.results.chooser.list.currentText() == panel.name
    chooser = window.results.chooser
    assert chooser.list.isVisible()
    assert not chooser.tabs.isVisible()
    chooser.list.setCurrentIndex(1)
    chooser.list.activated.emit(1)
    assert [panel.name for panel in window.results.panels if panel.isVisible()] == ["Wrong prevalence"]


def test_a_wide_table_is_split_and_loses_nothing(qtbot):
    header = ("Prevalence", *(f"Heading{i}" for i in range(8)))
    cells = ("Row", *(f"{i}2.34%" for i in range(8)))
    table = GridView(Grid(header, (cells,)))
    qtbot.addWidget(table)
    table.resize(300, 400)
    assert is_cut(table)
    table.show()
    assert not is_cut(table)
    assert all(table.text().count(f">{cell}<") == 1 for cell in cells[1:])
    assert table.text().count(">Row<") == table.text().count("<table") > 1


def test_too_few_stored_cases_get_a_verdict_and_not_a_fault(user):
    changes = {"study.design": "case-control", "goal.cases": 10, "hypothesis.endpoints": ["npv"]}
    user.window.draft.edit(with_values(user.window.draft.document, changes))
    user.go("Results")
    assert user.wait() is None
    (top,) = user.window.results.top.blocks
    assert top.verdict == user.window.answer.verdict.text()
    assert top.verdict.startswith("With 10 cases, no number of controls gives a power of 80%")
    assert "Enrol more" in top.verdict
