"""Scores and readers on the Data page."""

import csv
import itertools
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QLabel

from planner.report.blocks import Grid
from planner.report.figures.chart import Chart
from tests.gui.test_data import judge_at_a_cutoff, open_data, set_role
from tests.gui.test_interim import open_design
from tests.gui.test_pilot_to_plan import check_fits, press
from tests.gui.test_reading import cut_off, pick
from tests.helpers import pdf_text, write_csv

EXAMPLES = Path(__file__).parents[2] / "examples"
SCORES = EXAMPLES / "scores-pilot.csv"
READERS = EXAMPLES / "readers-pilot.csv"


def records(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def auc(rows, column):
    """The share of pairs of a case and a control that are in order, with ties as halves."""
    cases, controls = ([float(row[column]) for row in rows if row["disease"] == status] for status in "10")
    return np.mean([(1 + np.sign(case - control)) / 2 for case, control in itertools.product(cases, controls)])


def aucs_by_reader(rows, column):
    return [auc([row for row in rows if row["reader"] == reader], column) for reader in "ABCDE"]


def values(page, endpoint="auc"):
    return {estimate.test: estimate.value for estimate in page.analysis.estimates[endpoint]}


def roles(page):
    return [combo.currentText() for combo in page.file.roles.values()]


def on_screen(page):
    text = " ".join(label.text() for label in page.findChildren(QLabel) if label.isVisible())
    assert "--" not in text
    return text


def visible_fields(page):
    return [field.editor.accessibleName() for field in page.fields if field.isVisible()]


def from_the_start_page(user, path):
    user.window.show_start()
    user.file = path
    press(user, "I have pilot data")
    press(user, "Open a data file")
    return user.window.data


def exported(user, path):
    user.file = path
    press(user, "Export…")
    text = " ".join(pdf_text(path))
    assert "--" not in text
    return text


def long_rows(rows):
    return [[r["patient"], r["reader"], test, r[test], r["disease"]] for r in rows for test in ("With AI", "Unaided")]


def test_a_pilot_of_scores_goes_from_the_start_page_to_a_report_and_a_plan(user, rough, tmp_path):
    page = from_the_start_page(user, SCORES)
    assert roles(page) == ["Not used", "Test", "Comparator", "Reference"]
    assert "56 diseased and 104 non-diseased" in on_screen(page)
    press(user, "Analyse")
    expected = {name: auc(records(SCORES), name) for name in ("New marker", "Standard marker")}
    assert values(page) == pytest.approx(expected)
    assert "ROC curves" in [block.title for block in page.result_view.blocks if isinstance(block, Chart)]
    press(user, "Detail for the statistician")
    assert "DeLong" in on_screen(page)
    assert "DeLong" in exported(user, tmp_path / "analysis.pdf")

    press(user, "Plan a study")
    assert "the AUC was 0.901 for New marker and 0.859 for Standard marker" in on_screen(page)
    for typed, refusal in (("5", "out of range"), ("0.2", "no room")):
        user.type("Gain in AUC worth finding", typed)
        press(user, "Make the plan")
        assert refusal in user.field("Gain in AUC worth finding").error.text()
    user.type("Gain in AUC worth finding", "0.07")
    design = press(user, "Make the plan").design
    assert [(test.name, test.auc) for test in design.tests] == [("New marker", 0.93), ("Standard marker", 0.86)]
    assert design.study.prevalence == 0.35


def test_a_pilot_of_readers_goes_from_the_start_page_to_a_report_and_a_plan(user, rough, tmp_path):
    page = from_the_start_page(user, READERS)
    assert roles(page) == ["Patient ID", "Reader", "Test", "Comparator", "Reference"]
    press(user, "Analyse")
    each = aucs_by_reader(records(READERS), "With AI")
    table = next(block for block in page.result_view.blocks if isinstance(block, Grid) and "Reader" in block.header)
    assert [row[:2] for row in table.rows] == [
        (name, f"{value:.3f}") for name, value in zip([*"ABCDE", "Mean"], [*each, np.mean(each)], strict=True)
    ]
    assert "Each reader" in exported(user, tmp_path / "analysis.pdf")

    press(user, "Plan a study")
    user.type("Gain in AUC worth finding", "0.08")
    design = press(user, "Make the plan").design
    new, comparator = design.tests
    assert comparator.auc == pytest.approx(np.mean(aucs_by_reader(records(READERS), "Unaided")), abs=0.005)
    assert new.auc == pytest.approx(comparator.auc + 0.08)
    assert design.readers.count == 5
    assert design.readers.spread > 0
    assert 0 < design.readers.correlation < 1
    assert "pilot of 80 subjects" in design.readers.source


def test_a_score_that_runs_the_other_way_stays_so_when_the_tests_are_swapped(user, tmp_path):
    rows = records(SCORES)
    turned = [[-float(row["New marker"]), row["Standard marker"], row["disease"]] for row in rows]
    page = open_data(user, write_csv(tmp_path / "turned.csv", "Falling,Rising,disease", turned))
    press(user, "Analyse")
    assert values(page)["Falling"] == pytest.approx(1 - auc(rows, "New marker"))
    assert "worse than the 0.5 of chance. Whether higher or lower is more suspicious is set" in on_screen(page)
    pick(user, page.file.judging.directions["Falling"], "Lower is more suspicious")
    press(user, "Analyse")
    press(user, "Swap the tests")
    (compared,) = page.analysis.comparisons
    assert compared.tests == ("Rising", "Falling")
    assert compared.estimate == pytest.approx(auc(rows, "Standard marker") - auc(rows, "New marker"))


def test_one_of_three_arms_of_scores_is_set_against_the_comparator(user, tmp_path):
    rows = records(SCORES)
    arms = {name: rows[start::3] for start, name in enumerate("XYZ")}
    lines = [[name, row["New marker"], row["disease"]] for name, own in arms.items() for row in own]
    page = open_data(user, write_csv(tmp_path / "arms.csv", "arm,marker,disease", lines))
    pick(user, page.file.compared, "Test: Y")
    press(user, "Analyse")
    press(user, "Swap the tests")
    assert page.analysis.tests == ("Z", "Y")
    assert values(page) == pytest.approx({name: auc(arms[name], "New marker") for name in "YZ"})
    cut_off(user, 1, "20")
    assert sorted(page.counts.names) == ["X", "Y", "Z"]


def test_scores_in_clusters_are_analysed_but_not_planned(user, tmp_path):
    lines = [[i // 2, row["New marker"], row["disease"]] for i, row in enumerate(records(SCORES))]
    page = open_data(user, write_csv(tmp_path / "lesions.csv", "patient,marker,disease", lines))
    press(user, "Change the question")
    user.type("Target", "0.75")
    press(user, "Analyse")
    assert (page.analysis.clusters, page.analysis.targets[0].target) == (80, 0.75)
    press(user, "Plan a study")
    assert user.field("Goal for AUC").editor.text() == "0.75"
    press(user, "Make the plan")
    assert "one score a subject" in on_screen(page)


def test_a_row_for_each_read_and_a_missing_one(user, tmp_path):
    rows = records(READERS)
    lines = [line for line in long_rows(rows) if line[:3] != ["P07", "C", "Unaided"]]
    page = open_data(user, write_csv(tmp_path / "long.csv", "case,radiologist,modality,rating,disease", lines))
    assert roles(page) == ["Subject ID", "Reader", "Name of test", "Test", "Reference"]
    assert 'Missing: case "P07", reader "C", test "Unaided"' in on_screen(page)
    press(user, "Analyse")
    complete = [row for row in rows if row["patient"] != "P07"]
    assert values(page) == pytest.approx({t: np.mean(aucs_by_reader(complete, t)) for t in ("With AI", "Unaided")})


def test_columns_with_other_names_are_given_their_roles(user, tmp_path):
    lines = [[row["patient"], row["reader"], row["With AI"], row["disease"]] for row in records(READERS)]
    page = open_data(user, write_csv(tmp_path / "odd.csv", "film,who,rating,disease", lines))
    set_role(user, 1, "Reader")
    assert "Set its role to Patient ID" in page.file.question.text()
    set_role(user, 0, "Patient ID")
    assert (page.counts.n, page.counts.readers) == (80, tuple("ABCDE"))


def test_ratings_of_four_steps_are_called_scores_once(user, tmp_path):
    rows = [row | {test: min(row[test], "4") for test in ("With AI", "Unaided")} for row in records(READERS)]
    page = open_data(user, write_csv(tmp_path / "four.csv", ",".join(rows[0]), [row.values() for row in rows]))
    press(user, "It is a score")
    press(user, "Analyse")
    assert values(page)["Unaided"] == pytest.approx(np.mean(aucs_by_reader(rows, "Unaided")))


def test_a_word_among_the_scores_is_given_a_rank(user, styled, tmp_path):
    user.window.resize(800, 600)
    rows = records(SCORES)
    lines = [["see note" if i == 0 else row["New marker"], row["disease"]] for i, row in enumerate(rows)]
    page = open_data(user, write_csv(tmp_path / "word.csv", "marker,disease", lines))
    check_fits(user, page)
    press(user, "It is the least suspicious")
    press(user, "Analyse")
    assert '"see note" is less suspicious than any score' in on_screen(page)
    assert values(page)["marker"] == pytest.approx(auc([rows[0] | {"New marker": -1}, *rows[1:]], "New marker"))


def test_ratings_that_may_be_counted_are_asked_about(user, tmp_path):
    lines = [[rating, status, rating if status else 6 - rating] for rating in range(1, 6) for status in (0, 1)]
    page = open_data(user, write_csv(tmp_path / "counted.csv", "rating,disease,n", lines))
    assert 'Does column "n" hold the number of subjects?' in page.file.question.text()
    set_role(user, 2, "Count")
    assert page.counts.n == 30


def test_binary_reads_and_the_rule_that_so_many_must_succeed(user):
    page = open_data(user, READERS)
    cut_off(user, 2, "3")
    cut_off(user, 3, "3")
    press(user, "Change the question")
    assert user.field("Endpoint").editor.count() == 4
    user.choose("Endpoint", "Sensitivity")
    user.choose("Second endpoint", "None")
    press(user, "Analyse")
    cases = [row for row in records(READERS) if row["disease"] == "1"]
    assert values(page, "sensitivity")["Unaided"] == pytest.approx(np.mean([int(r["Unaided"]) >= 3 for r in cases]))
    press(user, "Must several readers each succeed?")
    user.choose("Readers to succeed", "At least 2 of the 5")
    user.wait()
    assert (page.analysis.criterion.needed, page.analysis.criterion.of) == (2, 5)


def test_what_does_not_apply_is_hidden_and_has_no_effect(user):
    page = open_data(user, EXAMPLES / "pilot.csv")
    for fold in ("Change the question", "More options"):
        press(user, fold)
    of_a_table = visible_fields(page)
    assert "AUC" not in on_screen(page)
    assert user.field("Endpoint").editor.findData("auc") < 0
    assert not page.file.judging.isVisible()
    user.choose("Endpoint", "LR+")
    user.choose("Statistic", "Wald")
    user.type("Covariates", "age")
    user.type("At most how much worse?", "10%")

    open_data(user, READERS)
    assert visible_fields(page) == ["At most how much worse?", "Significance level"]
    press(user, "Must several readers")
    user.choose("Readers to succeed", "At least 3")
    press(user, "Analyse")
    assert page.analysis.settings.margin is None
    cut_off(user, 2, "3")
    cut_off(user, 3, "3")
    press(user, "Analyse")
    assert list(page.analysis.estimates) == ["ppv", "npv"]

    open_data(user, EXAMPLES / "pilot.csv")
    assert visible_fields(page) == of_a_table
    user.type("Covariates", "")
    press(user, "Analyse")
    assert page.analysis.criterion is None


def test_an_interim_has_no_auc_and_no_readers(user, tmp_path):
    open_design(user, tmp_path, {"looks": [0.5]})
    page = open_data(user, SCORES)
    assert "At what cut-off" in page.file.question.text()
    open_data(user, READERS)
    assert "a reader study cannot have" in page.file.question.text()
    press(user, "Analyse these data in full")
    assert page.counts.scored


def test_the_page_fits_a_small_window(user, styled):
    user.window.resize(800, 600)
    page = open_data(user, READERS)
    for name in (
        "Change the question",
        "More options",
        "Must several",
        "Were cases",
        "Analyse",
        "Detail for",
        "Plan a",
    ):
        press(user, name)
        check_fits(user, page)
    on_screen(page)
    judge_at_a_cutoff(user)
    check_fits(user, page)


def test_the_notice_of_too_few_readers_goes_once_there_are_enough(user, rough):
    open_data(user, READERS)
    press(user, "Analyse")
    press(user, "Plan a study")
    user.type("Gain in AUC worth finding", "0.06")
    press(user, "Make the plan")
    notice = user.window.page.notice
    assert notice.isVisible() and "no size" in notice.text()
    user.window.draft.set("readers.count", 12)
    assert not notice.isVisible()
