"""A design from a pilot with the gain worth finding; the planned precision; and the answer in plain words."""

import math
import random

import pytest
from scipy import stats

import planner
from planner.analysis.compute import analyse
from planner.analysis.order import in_order
from planner.cli import main
from planner.report.figures.forest import forest_chart
from planner.report.words.headline import headline, what_next, why_an_interval_differs
from tests.helpers import CASS, subjects, write_csv

# Rapid: 57 of 67 cases and 160 of 173 others right. Standard: 50 and 154.
PILOT = [43, 14, 7, 3], [7, 6, 12, 148]
ONE = [46, 4], [7, 143]


def pilot(**options):
    return planner.analyze_counts(*PILOT, names=["Rapid", "Standard"], **options)


def messages(made):
    return {caution.code: caution.message for caution in made.warnings}


def test_the_new_test_is_the_comparator_with_the_gain_and_does_not_cite_the_pilot():
    made = planner.design_from(pilot(), gain={"sensitivity": "10%"}, rounded=False)
    new, old = made.design.tests
    assert (old.sensitivity, old.specificity) == pytest.approx((50 / 67, 154 / 173), abs=1e-6)
    assert (new.sensitivity, new.specificity) == pytest.approx((50 / 67 + 0.1, 154 / 173), abs=1e-6)
    assert ("pilot" in new.source, "pilot" in old.source) == (False, True)
    assert made.design.hypothesis.endpoints == ("sensitivity",)
    assert made.design.uncertainty.evidence is None
    assert "pilot_favours_comparator" not in messages(made)


def test_a_pilot_that_favours_the_other_test_says_so():
    made = planner.design_from(pilot(), new_test="Standard", no_worse_by={"npv": 0.05})
    assert [(test.name, test.npv) for test in made.design.tests] == [("Standard", 0.941), ("Rapid", 0.941)]
    assert (made.design.hypothesis.margin.npv, made.design.hypothesis.sides) == (-0.05, 1)
    assert "favours Rapid in NPV: 94.1%, against 90.1%" in messages(made)["pilot_favours_comparator"]


def test_a_gain_in_a_measure_of_which_less_is_better():
    new, old = planner.design_from(pilot(), gain={"lr_negative": 0.1}).design.tests
    ratios = [(1 - test.sensitivity) / test.specificity for test in (new, old)]
    assert ratios[0] == pytest.approx(ratios[1] - 0.1, abs=1e-3)


def test_a_dependence_that_the_gain_rules_out_keeps_its_share_of_the_largest():
    analysis = planner.analyze_counts([68, 2, 2, 28], [10, 5, 5, 180])
    made = planner.design_from(analysis, gain={"sensitivity": 0.2})
    # Rates of 0.7 and 0.7 allow a correlation of 1, and the pilot's is (0.68 - 0.49) / 0.21.
    largest = math.sqrt(0.7 * 0.1 / (0.9 * 0.3))
    assert made.design.dependence.diseased == pytest.approx(0.19 / 0.21 * largest, abs=0.015)
    assert "adjusted" in made.design.dependence.source
    assert "dependence_adjusted" in messages(made)


def test_screening_tests_must_disagree_by_more_than_the_gain():
    analysis = planner.analyze_counts([40, 12, 6, 0], [100, 80, 90, 0], [0, 0, 0, 9000])
    design = planner.design_from(analysis, gain={"detection_rate": "3 per 1000"}).design
    # As in the pilot, the new test finds 40 of the comparator's 46.
    assert design.dependence.diseased == pytest.approx(0.003 + 2 * 6 / 9328, rel=0.01)
    with pytest.raises(planner.InputError, match="no test can have"):
        planner.design_from(analysis, no_worse_by={"detection_rate": 0.1})


@pytest.mark.parametrize("tests", [2, 3])
def test_any_sound_pilot_takes_a_gain(tests):
    draw = random.Random(tests)
    for _ in range(12):
        likeness = draw.uniform(0, 0.95)
        rows = []
        for rate in (0.7, 0.15):
            row = [0] * 2**tests
            for _ in range(150):
                shared = draw.random()
                negatives = [(shared if draw.random() < likeness else draw.random()) > rate for _ in range(tests)]
                row[int("".join(str(int(each)) for each in negatives), 2)] += 1
            rows.append(row)
        analysis = planner.analyze_counts(*rows, endpoints="sensitivity", statistic="wald")
        *new, old = planner.design_from(analysis, gain=0.15).design.tests
        assert [test.sensitivity for test in new] == pytest.approx([old.sensitivity + 0.15] * (tests - 1))


@pytest.mark.parametrize(
    ("aim", "refusal"),
    [
        ({"gain": 0.1}, "NPV of Standard is already 90.1%"),
        ({"gain": {"ppv": -0.1}}, "out of range"),
        ({"gain": "pvp=0.1"}, "not an endpoint"),
        ({"new_test": "Quick"}, "no test named"),
        ({"target": 0.8}, "one test alone"),
        ({"no_worse_by": 0}, "margin of zero"),
    ],
)
def test_an_aim_that_cannot_be_is_refused(aim, refusal):
    with pytest.raises(planner.InputError, match=refusal):
        planner.design_from(pilot(), **aim)


def test_reordered_counts_give_the_regression_of_a_file_read_in_that_order(tmp_path):
    rows = [[*row, i % 7] for i, row in enumerate(subjects(*CASS))]
    path = write_csv(tmp_path / "data.csv", "a,b,disease,age", rows)
    found = planner.analyze(path, tests="a,b", covariates="age")
    moved = analyse(in_order(found.data, ["b", "a"]), found.settings)
    assert moved.regression == planner.analyze(path, tests="b,a", covariates="age").regression


def test_a_finished_study_is_held_against_its_planned_half_widths(tmp_path):
    design = planner.design_from(planner.analyze_counts(*ONE), half_width="sensitivity=0.05,specificity=0.04").design
    found = planner.analyze(write_csv(tmp_path / "one.csv", "rapid,disease", subjects(*ONE)), design=design)
    wilson = [stats.binomtest(k, n).proportion_ci(method="wilson") for k, n in ((46, 50), (143, 150))]
    assert [width.observed for width in found.widths] == pytest.approx([(high - low) / 2 for low, high in wilson])
    assert [width.reached for width in found.widths] == [False, True]
    assert headline(found).startswith("The planned precision was not reached for the sensitivity")
    assert "more data" in what_next(found)


def test_the_headline_answers_the_question_that_was_asked():
    assert headline(pilot(margin=-0.05)) == (
        "Rapid is shown to be no worse than Standard in PPV and NPV, within the margin."
    )
    assert not what_next(pilot(margin=-0.05))
    assert "does not mean that the tests are equally good" in what_next(pilot())
    against = planner.analyze_counts(*ONE, target="sensitivity=0.9,specificity=0.8")
    assert headline(against) == (
        "These data do not show that Test 1 beats its target for sensitivity. "
        "Test 1 is shown to beat its target for specificity."
    )


def test_one_interval_needs_no_word_on_several():
    assert "several" not in forest_chart(pilot(endpoints="ppv")).caption
    assert "several" in forest_chart(pilot()).caption


def test_an_interval_that_clears_its_line_against_the_verdict_is_explained():
    # At this level the PPV's p of 0.07 passes by itself, and not after Holm's adjustment.
    assert "by chance" in why_an_interval_differs(pilot(alpha=0.1))
    assert not why_an_interval_differs(pilot())


def test_the_command_plans_for_a_gain(tmp_path, capsys):
    data = write_csv(tmp_path / "pilot.csv", "Rapid,Standard,disease", subjects(*PILOT))
    aim = ["--new-test", "Standard", "--gain", "ppv=0.1"]
    assert main(["analyze", str(data), "--to-design", str(tmp_path / "next.toml"), *aim]) == 0
    assert "favours Rapid" in capsys.readouterr().err
    assert [test.ppv for test in planner.load_design(tmp_path / "next.toml").tests] == [0.914, 0.814]
    assert main(["analyze", str(data), *aim]) == 2
    assert "--to-design" in capsys.readouterr().err


def test_several_new_tests_are_each_held_against_the_comparator():
    analysis = planner.analyze_counts([40, 5, 4, 3, 3, 2, 2, 5], [3, 4, 5, 8, 4, 9, 10, 120], rule="all")
    made = planner.design_from(analysis, gain=0.03)
    assert made.design.hypothesis.comparisons == "against_last"
    assert not any("no size" in caution.message for caution in made.warnings)
