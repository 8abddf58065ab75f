"""The Data page when the open design has stages."""

import planner
from tests.gui.test_data import open_data, set_role
from tests.helpers import design, first_page, subjects, write_csv

ROWS = [27, 9, 1, 3], [5, 4, 13, 138]


def open_design(user, tmp_path, interim):
    staged = design(interim=interim, hypothesis__endpoints=["npv"], goal={"n": 400}, simulation__replicates=200)
    planner.save_design(staged, tmp_path / "design.toml")
    user.window.open_path(tmp_path / "design.toml")
    user.wait()
    return staged


def is_blind(page):
    rows_hidden = all(page.file.table.isRowHidden(line) for line in range(1, page.file.table.rowCount()))
    return rows_hidden and not (page.count_view.blocks or page.result_view.blocks or page.settings.isVisible())


def test_a_reestimation_stays_blind_until_the_user_says_otherwise(user, tmp_path):
    path = write_csv(tmp_path / "so-far.csv", "New,Old,disease", subjects(*ROWS))
    page = open_data(user, path)
    user.click("Analyse")
    user.wait()
    assert page.analysis
    assert not page.interim.isVisible()

    staged = open_design(user, tmp_path, {"reestimate": ["prevalence"]})
    user.go("Data")
    assert is_blind(page)
    user.click("Re-estimate the size")
    user.wait()
    expected = planner.interim(staged, path)
    assert page.interim.result.n == expected.n > 400
    assert is_blind(page)
    user.file = tmp_path / "interim.pdf"
    user.click("Export the report")
    user.wait()
    assert expected.conclusion in first_page(user.file)

    for position in (0, 1):
        set_role(user, position, "Not used")
    assert page.interim.result is None
    user.click("Re-estimate the size")
    user.wait()
    assert page.interim.result.n == expected.n

    open_data(user, path)
    user.click("Analyse these data in full")
    user.wait()
    assert page.count_view.blocks
    assert not page.interim.isVisible()
    assert is_blind(open_data(user, path))


def test_a_look_follows_its_fields_and_the_design(user, tmp_path):
    staged = open_design(user, tmp_path, {"looks": [0.25, 0.5]})
    path = write_csv(tmp_path / "so-far.csv", "New,Old,disease", subjects(*ROWS))
    page = open_data(user, path)
    user.type("Sizes at earlier looks", "250")
    user.click("Decide at this look")
    user.wait()
    assert "not earlier than this one" in user.field("Sizes at earlier looks").error.text()
    user.type("Sizes at earlier looks", "110")
    user.tick("The study ends at this look")
    user.click("Decide at this look")
    user.wait()
    assert page.interim.result.looks == planner.interim(staged, path, earlier=[110], last=True).looks
    assert " z " not in page.interim.result_view.blocks[0].text
    assert "z is" in page.interim.detail_view.blocks[1].text
    user.window.draft.set("goal.n", 500)
    assert page.interim.result is None
    user.wait()
