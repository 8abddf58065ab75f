"""The Report page: its exports show their progress, and it fits a small screen."""

import pytest


@pytest.mark.parametrize(("button", "name"), [("Export PDF", "r.pdf"), ("Export Word", "r.docx")])
def test_an_export_shows_its_progress_and_is_not_dropped_for_another(user, tmp_path, button, name):
    user.hurry()
    user.go("Report")
    user.wait()
    page, steps = user.window.report, []
    page.exporter.progress.valueChanged.connect(steps.append)
    user.file = tmp_path / name
    user.click(button)
    assert page.exporter.progress.isVisible()
    assert page.exporter.status.text() == "Writing the report…"
    user.click(button)
    assert "still being written" in user.told[0]
    user.wait()
    assert max(steps) > 90
    assert not page.exporter.progress.isVisible()
    assert page.exporter.status.text() == f"Wrote {user.file}."


def test_it_fits_a_small_screen_with_whole_pages(user, styled, previewing):
    user.hurry()
    user.go("Report")
    user.wait()
    user.window.resize(800, 600)
    user.click("Paper size")
    user.qtbot.wait(50)
    page = user.window.report
    assert page.width() <= page.parentWidget().width()
    sheet = page.preview.sheets.itemAt(0).widget()
    assert sheet.width() < sheet.pixmap().width()
    assert sheet.height() / sheet.width() == pytest.approx(sheet.pixmap().height() / sheet.pixmap().width(), abs=0.01)
