"""What a user with no manual meets on the way to a first plan."""

from PySide6.QtWidgets import QApplication, QScrollArea

from planner.examples import examples


def open_pilot(user):
    user.window.open_path(examples()["paired"].with_name("pilot.csv"))
    user.wait()


def test_a_percentage_without_its_sign_is_not_called_out_of_range(user):
    user.go("Tests")
    user.type("Prevalence", "15")
    assert user.wait() is None
    assert user.field("Prevalence").error.text() == "This needs a % sign: did you mean 15%?"


def test_what_is_still_to_fill_in_fits_a_small_screen(user, styled):
    user.window.draft.set("dependence", {"scale": "correlation", "diseased": "", "non_diseased": ""})
    assert user.wait() is None
    user.window.resize(800, 600)
    for _ in range(5):
        QApplication.processEvents()
    panel = user.window.answer
    assert panel.detail.text() == "Still to fill in:"
    assert panel.findChild(QScrollArea).horizontalScrollBar().maximum() == 0


def test_the_notice_of_a_pilot_goes_when_its_values_are_changed(user):
    open_pilot(user)
    user.click("Plan a study")
    user.wait()
    user.type("Gain in PPV worth finding", "8%")
    user.click("Make the plan")
    user.wait()
    notice = user.window.page.notice
    user.hurry()
    assert notice.isVisible()
    user.type("PPV of test 2", "70%")
    assert not notice.isVisible()


def test_the_export_of_an_analysis_shows_its_progress(user, tmp_path):
    open_pilot(user)
    user.click("Analyse")
    user.wait()
    exporter = user.window.data.exporter
    user.file = tmp_path / "analysis.docx"
    user.click("Export…")
    assert exporter.progress.isVisible()
    user.wait()
    assert user.file.exists()
    assert (exporter.status.text(), exporter.progress.isVisible()) == (f"Wrote {user.file}.", False)
