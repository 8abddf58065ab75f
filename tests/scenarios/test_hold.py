"""What stays when the prevalence is varied, and scenarios of a design with a range or with stages."""

import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest

import planner
from planner.cli import main
from planner.editing.trend import proposed_list, trend
from planner.report.documents.sweep_table import sweep_rows
from planner.report.sections.scenarios import sweep_chart, sweep_grid
from planner.report.words.inputs import usual_inputs
from tests.helpers import by_accuracy, by_rates, by_values, design, document, study

ACCURACIES = ((0.85, 0.92), (0.85, 0.87))
PREVALENCES = {"study.prevalence": [0.02, 0.04, 0.08]}
RANGE = {"uncertainty__prevalence": [0.02, 0.08]}


def predictive_values(se, sp, p):
    return se * p / (se * p + (1 - sp) * (1 - p)), sp * (1 - p) / (sp * (1 - p) + (1 - se) * p)


FORMS = {
    "accuracy": by_accuracy(*ACCURACIES),
    "values": by_values(*(predictive_values(se, sp, 0.04) for se, sp in ACCURACIES)),
    "rates": by_rates(*((0.04 * se, 0.04 * se + 0.96 * (1 - sp)) for se, sp in ACCURACIES)),
}


def rare(form="accuracy", **changes):
    return design(**{"tests": FORMS[form], "study__prevalence": 0.04} | changes)


def sizes(stated, lists, **options):
    return [scenario.formula.n for scenario in planner.sweep(stated, lists, simulate=False, **options).scenarios]


@pytest.mark.parametrize("kind", ["paired", "case-control"])
@pytest.mark.parametrize("form", FORMS)
def test_the_same_tests_give_one_answer_however_they_were_stated(form, kind):
    expected = [planner.closed_form(rare(study__design=kind, study__prevalence=p)).n for p in (0.02, 0.04, 0.08)]
    assert sizes(rare(form, study__design=kind), PREVALENCES, hold="accuracy") == expected


def test_the_stated_values_are_held_unless_the_call_or_the_design_says_otherwise():
    lists = {"study.prevalence": [0.02]}
    as_stated = [planner.closed_form(rare("values", study__prevalence=0.02)).n]
    same_tests = [planner.closed_form(rare(study__prevalence=0.02)).n]
    holding = rare("values", scenarios={"hold": "Accuracy"})
    assert sizes(rare("values"), lists) == sizes(holding, lists, hold="stated") == as_stated
    assert sizes(holding, lists) == same_tests != as_stated


def test_a_simulated_row_is_the_plan_of_the_same_tests_on_any_executor():
    lists = {"study.prevalence": [0.08]}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        (found,) = planner.sweep(rare("values"), lists, hold="accuracy", executor=executor).scenarios
    assert found.recommended.n == planner.plan(rare(study__prevalence=0.08)).recommended.n


def test_a_varied_value_is_the_one_at_the_designs_own_prevalence():
    ppv, npv = predictive_values(0.8, 0.95, 0.04)
    lists = {"study.prevalence": [0.08], "tests.1.ppv": [ppv], "tests.1.npv": [npv]}
    (found,) = planner.sweep(rare("values"), lists, hold="accuracy", simulate=False).scenarios
    same = rare(tests=by_accuracy((0.8, 0.95), ACCURACIES[1]), study__prevalence=0.08)
    assert (found.formula.n, found.values["tests.1.ppv"]) == (planner.closed_form(same).n, ppv)


@pytest.mark.parametrize(
    ("key", "prevalence", "reason"),
    [("detection_rate", None, "only at a prevalence"), ("recall_rate", 0.1, "do not follow")],
)
def test_an_accuracy_that_does_not_follow_cannot_be_held(key, prevalence, reason):
    arms = study("unpaired", [{key: 0.02}, {key: 0.01}], {"endpoints": [key]}, prevalence=prevalence)
    (found,) = planner.sweep(arms, {"study.prevalence": [0.2]}, hold="accuracy", simulate=False).scenarios
    assert reason in found.reason


def test_an_unknown_hold_is_refused():
    with pytest.raises(planner.InputError, match='"accuracy" or "stated"'):
        planner.sweep(rare(), PREVALENCES, hold="ppv")
    with pytest.raises(planner.DesignError, match='"accuracy" or "stated"'):
        rare(scenarios={"hold": ["accuracy", "stated"]})


@pytest.mark.parametrize("lists", [{}, {"study.prevalence": [0.02]}])
def test_hold_is_saved_with_or_without_lists(lists, tmp_path):
    stated = rare("values", scenarios={"hold": "accuracy"} | lists, simulation__replicates=200)
    plan = planner.plan(stated)
    planner.save_design(stated, tmp_path / "d.toml")
    planner.write_report(plan, tmp_path / "d.pdf")
    assert planner.load_design(tmp_path / "d.toml") == planner.load_design(tmp_path / "d.pdf") == stated
    assert plan.to_dict().get("scenarios", {}).get("hold") == ("accuracy" if lists else None)


@pytest.mark.parametrize(
    ("form", "hold", "measures"),
    [
        ("values", "accuracy", "sensitivity and specificity"),
        ("values", "stated", "PPV and NPV"),
        ("rates", "stated", "detection rate and recall rate"),
        ("accuracy", "stated", "sensitivity and specificity"),
    ],
)
def test_every_table_and_plot_names_what_it_holds(form, hold, measures, tmp_path, capsys):
    result = planner.sweep(rare(form), PREVALENCES, hold=hold, simulate=False)
    planner.save_design(rare(form), tmp_path / "d.toml")
    out = tmp_path / "out.csv"
    options = ["--vary", "study.prevalence=0.04,0.05", "--hold", hold, "--formula-only", "-o", str(out)]
    assert main(["sweep", str(tmp_path / "d.toml"), *options]) == 0
    for text in (sweep_grid(result).note, sweep_chart(result).caption, capsys.readouterr().out):
        assert f"each test keeps its {measures}." in text
    assert {row["held"] for row in csv.DictReader(out.read_text().splitlines())} == {measures}


def test_nothing_is_said_to_be_held_where_the_prevalence_stays():
    result = planner.sweep(rare("values"), {"goal.power": [0.8, 0.9]}, hold="accuracy", simulate=False)
    assert "hold" not in result.to_dict()
    assert "held" not in sweep_rows(result)[0]
    assert "keeps" not in sweep_chart(result).caption


def test_the_live_curve_names_what_it_holds_and_meets_the_designs_answer():
    safe = {"uncertainty__prevalence": [0.25, 0.35], "uncertainty__dependence": [0.1, 0.5], "goal__safe": True}
    found = trend(document(**safe), "study.prevalence")
    assert found.caption.endswith("Prevalence, with PPV and NPV held")
    assert dict(found.points)[0.3] == planner.closed_form(design(**safe)).enrol


def test_the_range_is_widened_to_hold_a_scenario():
    result = planner.sweep(rare(goal__safe=True, **RANGE), {"study.prevalence": ["1%", 0.04, 0.1]}, simulate=False)
    at_lowest = [planner.closed_form(rare(study__prevalence=p)).n for p in (0.01, 0.02, 0.02)]
    assert [scenario.formula.n for scenario in result.scenarios] == at_lowest
    assert "widened" in sweep_chart(result).caption


def test_a_given_size_takes_the_place_of_the_safe_one():
    assert sizes(rare(goal__safe=True, **RANGE), {"goal.n": [500]}) == [500]


@pytest.mark.parametrize("simulate", [False, True])
def test_a_row_with_no_safe_size_says_so(simulate):
    hypothesis = {"endpoints": ["ppv"], "target": 0.2}
    settings = {"prevalence": 0.04, "goal__safe": True, "simulation__replicates": 200} | RANGE
    one = study("cohort", by_accuracy(ACCURACIES[0]), hypothesis, **settings)
    # The PPV is 0.18 at a prevalence of 2%, and 0.25 at 3%.
    result = planner.sweep(one, {"uncertainty.prevalence.1": [0.02, 0.03]}, simulate=simulate)
    assert ["no safe size" in row[-1].lower() for row in sweep_grid(result).rows] == [True, False]


@pytest.mark.parametrize(
    ("changes", "key", "typed", "shown"),
    [
        ({"interim__reestimate": ["prevalence"]}, "interim.at", "0.3,0.5", ["30%", "50%"]),
        ({"interim__reestimate": ["prevalence"]}, "interim.most", "2,3", ["2", "3"]),
        ({"interim__looks": [0.5]}, "interim.looks", "[0.5],[0.4,0.7]", ["50%", "40% and 70%"]),
        (RANGE, "goal.safe", "false,true", ["No", "Yes"]),
        (RANGE, "uncertainty.prevalence", "[0.02,0.08],[3%,5%]", ["2% to 8%", "3% to 5%"]),
        ({}, "hypothesis.calibrate", "false,true", ["No", "Yes"]),
    ],
)
def test_the_keys_of_a_range_and_of_stages_can_be_varied(changes, key, typed, shown):
    result = planner.sweep(rare(**changes), {key: typed}, simulate=False)
    assert [scenario.reason for scenario in result.scenarios] == [None, None]
    assert [row[0] for row in sweep_grid(result).rows] == shown
    assert sweep_chart(result) is not None


@pytest.mark.parametrize("changes", [{"interim__reestimate": ["prevalence"]}, {"interim__looks": [0.5]}])
def test_what_the_app_proposes_for_a_range_and_stages_can_be_planned(changes):
    stated = rare(**RANGE, **changes)
    keys = [key for key in usual_inputs(stated) if key.startswith(("interim", "uncertainty", "goal", "study.prev"))]
    for key in keys:
        result = planner.sweep(stated, {key: proposed_list(stated, key)}, simulate=False)
        assert [scenario.reason for scenario in result.scenarios if scenario.reason] == []


def test_rows_carry_the_mean_size_and_the_nominal_level():
    staged = design(interim__looks=[0.5], simulation__replicates=500)
    result = planner.sweep(staged, {"hypothesis.calibrate": [False, True]})
    header, plain, calibrated = sweep_rows(result)
    mean, level, largest = map(header.index, ("recommended.mean_n", "hypothesis.nominal_alpha", "recommended.n"))
    assert plain[largest] / 2 < plain[mean] < plain[largest]
    assert plain[level] is None
    assert 0 < calibrated[level] <= 0.05
    assert {"Mean size", "Nominal level"} <= set(sweep_grid(result).header)
