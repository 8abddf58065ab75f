"""An impossible design never gets a number: it gets the field, and what would work."""

import pytest

import planner
from tests.helpers import BOTH, CASE_CONTROL, THREE, TWO_PHASE, by_accuracy, by_rates, design

ONE_TEST = {"tests": THREE[:1], "dependence": None}
ONE_SIDED = {"hypothesis__sides": 1}


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"tests__1__ppv": 0.25}, "tests.1.ppv", r"0.25 .* the prevalence \(0.3\).* between 0.3 and 1"),
        ({"tests__2__npv": 0.7}, "tests.2.npv", "better than chance lies between 0.7 and 1"),
        ({"tests__1__ppv": 1.001}, "tests.1.ppv", "at most 1"),
        ({"tests": by_accuracy((0.4, 0.5), (0.8, 0.8))}, "tests.1.specificity", "between 0.6 and 1"),
        # Of 1,000, 240 true positives have 45.7 false ones, which leaves 654.3 true negatives of 714.3.
        ({"tests__1__sensitivity": 0.8}, "tests.1.npv", "0.9 does not agree.* the NPV is 0.916"),
        ({"tests__2__name": "New"}, "tests.2.name", "Two tests"),
        ({"tests": []}, "tests", "1 to 8"),
        ({"tests": THREE[:1]}, "dependence", "only one test"),
        (ONE_TEST, "hypothesis.target", "only against a target"),
        (ONE_TEST | {"hypothesis__target": 80}, "hypothesis.target", r"80 is out of range.*did you mean 0.80"),
        (ONE_TEST | {"hypothesis__target": 0.9}, "hypothesis.target", "does not beat the target of 0.9"),
        (ONE_TEST | BOTH | {"hypothesis__target": {"ppv": 0.7}}, "hypothesis.target.npv", "its own target"),
        (ONE_TEST | BOTH | {"hypothesis__target": 0.7, "hypothesis__rule": "global"}, "hypothesis.rule", "no global"),
        (ONE_TEST | {"hypothesis__target": 0.7, "hypothesis__margin": -0.1}, "hypothesis.margin", "only one test"),
        (ONE_TEST | {"hypothesis__target": 0.7, "study__design": "unpaired"}, "study.design", '"cohort"'),
        ({"hypothesis__target": 0.7}, "hypothesis.target", "one test alone"),
        ({"hypothesis__statistic": "exact"}, "hypothesis.statistic", "one test alone"),
        ({"hypothesis__scale": "logit"}, "hypothesis.scale", "one test"),
        ({"study__design": "unpaired"}, "dependence", "no one has two tests"),
        ({"study__arm_ratio": 2}, "study.arm_ratio", "unpaired"),
        ({"study__agreement": True}, "hypothesis.endpoints", "no PPV.*PPA and NPA"),
        ({"goal__chance": 0.8}, "goal.chance", "half_width"),
        ({"hypothesis__endpoints": ["recall_rate"], **CASE_CONTROL}, "hypothesis.endpoints", "Use the specificity"),
        ({"tests__1": {"detection_rate": 6, "recall_rate": 0.4}}, "tests.1.detection_rate", '"6 per 1000"'),
        ({"tests__1": {"detection_rate": 0.35, "recall_rate": 0.4}}, "tests.1.detection_rate", "between 0 and 0.3"),
        ({"tests__1": {"detection_rate": 0.2, "recall_rate": 0.1}}, "tests.1.recall_rate", "between 0.2 and 0.6667"),
        ({"hypothesis__endpoints": ["ppv", "npv", "sensitivity"]}, "hypothesis.rule", "no global test"),
        ({"tests": THREE * 3}, "tests", "Found 9"),
        # With positive rates of 0.0617 and 0.12, the greatest correlation is sqrt(0.0617 x 0.88 / (0.12 x 0.9383)).
        ({"dependence__non_diseased": 0.9}, "dependence.non_diseased", "0.9 is out of reach.* -0.0947 to 0.694"),
        ({"dependence__diseased": [[1, 0.2], [0.3, 1]]}, "dependence.diseased", "symmetric"),
        ({"dependence__diseased": [[1, 0.2]]}, "dependence.diseased", "2 x 2"),
        ({"tests__1__ppv": 0.72}, "tests.1.ppv", "no effect"),
        ({"tests__1__ppv": 0.72, "goal": {"n": 300}}, "tests.1.ppv", "no effect"),
        ({"tests__1__ppv": 0.72001}, "tests.1.ppv", "limit of 10,000,000"),
        ({"tests__1__ppv": 0.7, **ONE_SIDED}, "tests.1.ppv", "wrong side.* above 0.72"),
        (
            {"tests__1__ppv": 0.65, "hypothesis__margin": -0.05, **ONE_SIDED},
            "hypothesis.margin",
            "above -0.42 and below -0.07",
        ),
        ({"hypothesis__margin": -0.5, **ONE_SIDED}, "hypothesis.margin", "chance.* above -0.42 and below 0.12"),
        ({"hypothesis__margin": 0.95, **ONE_SIDED}, "hypothesis.margin", "For a ratio"),
        ({"hypothesis__margin": -0.05, "hypothesis__scale": "ratio", **ONE_SIDED}, "hypothesis.margin", "above 0"),
        ({"hypothesis__margin": -0.05}, "hypothesis.sides", "sides = 1"),
        ({**BOTH, **ONE_SIDED}, "hypothesis.sides", 'rule = "all"'),
        ({**BOTH, "hypothesis__margin": -0.05}, "hypothesis.margin", 'rule = "all"'),
        ({"hypothesis__statistic": "pooled", **CASE_CONTROL}, "hypothesis.statistic", "paired"),
        ({"hypothesis__statistic": "pooled", "tests": THREE}, "hypothesis.statistic", "more than two"),
        (
            {"hypothesis__statistic": "pooled", "hypothesis__margin": -0.05, **ONE_SIDED},
            "hypothesis.statistic",
            "no margin",
        ),
        ({"hypothesis__scale": "ratio", "tests": THREE}, "hypothesis.scale", "log_ratio"),
        ({"hypothesis__endpoints": ["ppv", "sensitivity"]}, "hypothesis.rule", 'not a pair.*"all"'),
        ({"study__prevalance": 0.3}, "study.prevalance", 'Did you mean "prevalence"'),
        ({"study__alpha": 0.05}, "study.alpha", r"under \[hypothesis\]"),
        ({"study__design": "pared"}, "study.design", 'Did you mean "paired"'),
        ({"study__controls_per_case": 2}, "study.controls_per_case", "case-control"),
        ({"study__prevalence": float("nan")}, "study.prevalence", "not a number"),
        ({"study__prevalence": True}, "study.prevalence", "not a number"),
        ({"study__loss": 1}, "study.loss", "below 1"),
        ({"goal__power": 0.03}, "goal.power", "above alpha"),
        ({"goal": {"n": 10.5}}, "goal.n", "whole number"),
        ({"dependence": None}, "dependence", "missing"),
        ({"format": 3, "future": {"key": 1}}, "format", "newer pvplanner"),
    ],
)
def test_refusal(changes, field, words):
    with pytest.raises(planner.DesignError, match=words) as caught:
        planner.plan(design(**changes))
    assert caught.value.problems[0].field == field


@pytest.mark.parametrize("end", [-0.0947, 0.694])
def test_the_ends_of_a_stated_range_work(end):
    assert planner.closed_form(design(dependence__non_diseased=end)).n > 0


def test_designs_and_plans_are_immutable():
    stated = design()
    with pytest.raises(ValueError, match="frozen"):
        stated.study.prevalence = 0.5
    with pytest.raises(AttributeError):
        planner.closed_form(stated).n = 1
    assert hash(stated) == hash(design())


LOOKS = {"interim__looks": [0.5]}
REESTIMATED = {"interim__reestimate": ["prevalence"]}
THE_DEPENDENCE = {"interim__reestimate": ["dependence"]}
SAFE = {"uncertainty__prevalence": [0.2, 0.4], "goal__safe": True}
FUTILITY = LOOKS | {"interim__futility": True}
NEVER_VERIFIED = {"study__design": "two-phase", "study__verification": [1, 1, 1, 0]}
BY_RATES = {"tests": by_rates((0.25, 0.3), (0.22, 0.32))}
ALL = {"hypothesis__rule": "all"}


@pytest.mark.parametrize(
    ("changes", "field", "words", "way_round"),
    [
        ({"uncertainty__prevalence": [0.35, 0.4]}, "uncertainty.prevalence", "Widen", SAFE),
        ({"goal__safe": True}, "uncertainty.prevalence", "lowest and the highest", SAFE),
        (SAFE | {"goal__n": 300}, "goal.safe", "power or a half-width alone", {"goal__n": None}),
        (SAFE | REESTIMATED, "goal.safe", "Choose one", {"goal__safe": None}),
        (LOOKS | REESTIMATED, "interim.looks", "take the safe size", SAFE | {"interim__reestimate": None}),
        (LOOKS | BOTH, "interim.looks", 'rule = "all"', ALL),
        (LOOKS | {"tests": THREE}, "interim.looks", '"any"', {"hypothesis__rule": "any"}),
        (
            LOOKS | {"goal": {"half_width": 0.05}},
            "interim.looks",
            "re-estimate",
            REESTIMATED | {"interim__looks": None},
        ),
        (FUTILITY, "interim.futility", "sides = 1", ONE_SIDED),
        (FUTILITY | ONE_SIDED | BOTH | ALL, "interim.futility", "one endpoint", {"hypothesis__endpoints": ["ppv"]}),
        (LOOKS | {"interim__most": 2}, "interim.most", "Remove it", {"interim__most": None}),
        (REESTIMATED | {"interim__futility": True}, "interim.futility", "Remove it", {"interim__futility": None}),
        ({"interim__at": 0.4}, "interim", "reestimate", REESTIMATED),
        (REESTIMATED | CASE_CONTROL, "interim.reestimate", "dependence can be", THE_DEPENDENCE),
        (THE_DEPENDENCE | BOTH, "interim.reestimate", "prevalence alone", REESTIMATED),
        (THE_DEPENDENCE | {"tests": THREE}, "interim.reestimate", "prevalence alone", REESTIMATED),
        (THE_DEPENDENCE | NEVER_VERIFIED, "interim.reestimate", "prevalence alone", REESTIMATED),
        (THE_DEPENDENCE | BY_RATES, "interim.reestimate", "prevalence alone", REESTIMATED),
        (
            THE_DEPENDENCE | ONE_TEST | {"hypothesis__target": 0.7},
            "interim.reestimate",
            "prevalence alone",
            REESTIMATED,
        ),
        (THE_DEPENDENCE | CASE_CONTROL | BOTH, "interim.reestimate", "fixed size", {"interim": None}),
    ],
)
def test_a_refusal_of_stages_gives_a_way_round_that_works(changes, field, words, way_round):
    with pytest.raises(planner.DesignError, match=words) as caught:
        planner.closed_form(design(**changes))
    assert caught.value.problems[0].field == field
    assert planner.closed_form(design(**changes | way_round)).n > 0


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("interim.looks", looks) for looks in ([0], [1.5], [0.5, 0.5], [float("nan")], "half", [[0.5]])),
        *(("uncertainty.prevalence", ends) for ends in ([0, 0.4], [0.2, 1], [0.2], [0.1, 0.3, 0.4], 0.3)),
        ("interim.reestimate", ["sensitivity"]),
        ("interim.at", 0),
        ("interim.most", 0.5),
        ("interim.spending", "linear"),
    ],
)
def test_an_impossible_range_or_stage_names_its_key(key, value):
    with pytest.raises(planner.DesignError) as caught:
        design(**{key: value})
    assert caught.value.problems[0].field == key


CLUSTERS = {"clusters": {"mean": 3, "disease": 0.3, "results": 0.3}}


@pytest.mark.parametrize(
    ("changes", "field", "way_round"),
    [
        ({"clusters__mean": 0.5}, "clusters.mean", {"clusters__mean": 1}),
        ({"clusters__mean": 2.5, "clusters__sd": 0}, "clusters.sd", {"clusters__sd": 0.5}),
        ({"clusters__mean": 1, "clusters__sd": 1}, "clusters.sd", {"clusters__sd": 0}),
        ({"clusters__sd": 11}, "clusters.sd", {"clusters__sd": 10}),
        ({"clusters__results": 1.1}, "clusters.results", {"clusters__results": 1}),
        ({"clusters__results": None}, "clusters.results", {"clusters__results": 0}),
        ({"clusters__disease": -0.1}, "clusters.disease", {"clusters__disease": 0}),
        ({"clusters__disease": None}, "clusters.disease", CASE_CONTROL),
        (REESTIMATED, "interim.reestimate", SAFE | {"interim": None}),
        ({"simulation__sparse_tables": "fill"}, "simulation.sparse_tables", {"simulation__sparse_tables": "keep"}),
        ({"hypothesis__statistic": "adjusted"}, "hypothesis.statistic", {"hypothesis__statistic": "wald"}),
        ({"hypothesis__statistic": "pooled"}, "hypothesis.statistic", {"hypothesis__statistic": "restricted"}),
        (TWO_PHASE | {"hypothesis__missing": "mi"}, "hypothesis.missing", {"hypothesis__missing": "ml"}),
    ],
)
def test_a_refusal_of_clusters_has_a_way_round(changes, field, way_round):
    with pytest.raises(planner.DesignError) as caught:
        planner.closed_form(design(**CLUSTERS | changes))
    assert caught.value.problems[0].field == field
    assert planner.closed_form(design(**CLUSTERS | changes | way_round)).units > 0
