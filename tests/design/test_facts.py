"""A test stated by any facts. The expected values are worked out here from whole-number tables."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import tomli_w
from scipy import stats

import planner
from planner.design.facts import Unattainable, tables_that_fit
from planner.model.population import population_of
from tests.helpers import by_accuracy, design, document


def measures(tp, fn, fp, tn):
    n = tp + fn + fp + tn
    se, sp = tp / (tp + fn), tn / (fp + tn)
    return {
        "prevalence": (tp + fn) / n,
        "sensitivity": se,
        "specificity": sp,
        "ppv": tp / (tp + fp),
        "npv": tn / (fn + tn),
        "detection_rate": tp / n,
        "recall_rate": (tp + fp) / n,
        "negative_rate": (fn + tn) / n,
        "missed_rate": fn / n,
        "accuracy": (tp + tn) / n,
        "lr_positive": se / (1 - sp),
        "lr_negative": (1 - se) / sp,
    }


def random_table(seed):
    rng = np.random.default_rng(seed)
    cases, controls = int(rng.integers(50, 900)), int(rng.choice([1009, 10_007, 100_003]))
    tp, tn = round(cases * rng.uniform(0.6, 0.97)), round(controls * rng.uniform(0.6, 0.99))
    return tp, cases - tp, controls - tn, tn


def rank(table, keys):
    """Of the measures' gradients, by exact differences along each cell."""
    cells, step = [Fraction(cell) for cell in table], Fraction(1, 10**12)
    here = measures(*cells)
    moved = [measures(*(cell * (1 + step) if i == j else cell for j, cell in enumerate(cells))) for i in range(4)]
    rows = np.array([[float((there[key] - here[key]) / step) for there in moved] for key in keys])
    return np.linalg.matrix_rank(rows / np.linalg.norm(rows, axis=1, keepdims=True), tol=1e-9)


def one_test(facts, endpoint="npv", **goal):
    facts = dict(facts)
    study = {"design": "cohort", "prevalence": facts.pop("prevalence", None)}
    return {"study": study, "tests": [facts], "hypothesis": {"endpoints": [endpoint]}, "goal": goal}


@pytest.mark.parametrize("seed", range(4))
def test_what_is_known_is_what_the_gradients_span(seed):
    table = random_table(seed)
    truth = measures(*table)
    for keys in (keys for count in (1, 2, 3) for keys in combinations(truth, count)):
        fit = tables_that_fit({key: truth[key] for key in keys})
        known = {key: value for key, value in fit.known.items() if key in truth}
        assert known == pytest.approx({key: truth[key] for key in known}, rel=1e-7), keys
        if len(fit.sets) == 1 and seed == 0:
            follows = {key for key in truth if rank(table, [*keys, key]) == rank(table, keys)}
            # A likelihood ratio that fixes nothing else is not used.
            assert follows - {key for key in keys if key.startswith("lr_")} <= set(known) <= follows, keys


@pytest.mark.parametrize("seed", range(3))
def test_every_sufficient_set_of_facts_gives_one_size(seed):
    table = random_table(seed)
    truth = measures(*table)
    sizes = {}
    for keys in combinations(truth, 3):
        if len(tables_that_fit({key: truth[key] for key in keys}).known) > len(truth):
            stated = one_test({key: truth[key] for key in keys}, "sensitivity", half_width=0.05)
            stated["hypothesis"]["statistic"] = "wald"
            sizes[keys] = planner.closed_form(planner.parse_design(stated)).n
    se, p = truth["sensitivity"], truth["prevalence"]
    # Buderer's formula.
    assert set(sizes.values()) == {int(np.ceil(stats.norm.ppf(0.975) ** 2 * se * (1 - se) / 0.05**2 / p))}
    assert len(sizes) > 150


def test_a_likelihood_ratio_can_leave_two_tables():
    tables = [measures(*table) for table in ((8, 2, 4, 6), (9, 3, 3, 5))]
    facts = {key: tables[0][key] for key in ("recall_rate", "accuracy", "lr_positive")}
    assert facts == pytest.approx({key: tables[1][key] for key in facts})
    assert "prevalence" not in tables_that_fit(facts).known
    with pytest.raises(planner.DesignError, match="Two different tests"):
        planner.parse_design(one_test(facts, "sensitivity", half_width=0.05))
    assert tables_that_fit(facts | {"prevalence": tables[1]["prevalence"]}).known["ppv"] == pytest.approx(
        tables[1]["ppv"]
    )


def test_a_rule_out_test_needs_only_its_npv_and_the_share_ruled_out():
    stated = one_test({"npv": 0.997, "negative_rate": 0.5}, power=0.8)
    stated["hypothesis"] |= {"target": 0.99, "alpha": 0.025}
    plan = planner.plan(planner.parse_design(stated))
    n = plan.recommended.n
    negatives = np.arange(n + 1)
    # The exact test allows so many misses; the number of negatives is itself binomial.
    allowed = stats.binom.ppf(0.025, negatives, 0.01)
    allowed -= stats.binom.cdf(allowed, negatives, 0.01) > 0.025
    power = stats.binom.pmf(negatives, n, 0.5) @ stats.binom.cdf(allowed, negatives, 0.003)
    assert (n, plan.recommended.power) == (2334, pytest.approx(power, abs=1e-6))
    test = plan.tests[0]
    assert (test.ppv, test.sensitivity, test.specificity, plan.prevalence_sensitivity) == (None, None, None, ())


def test_a_missing_fact_is_named_with_those_that_would_do():
    with pytest.raises(planner.DesignError) as caught:
        planner.parse_design(one_test({"prevalence": 0.1, "ppv": 0.5}, half_width=0.01))
    (problem,) = caught.value.problems
    assert problem.field == "tests.1.npv"
    assert "sensitivity" in problem.message
    assert "LR+" not in problem.message


# 85, 15, 90 and 810 of 1,000 have a PPV of 0.4857 and an NPV of 0.98182.
ROUNDED = {"prevalence": 0.1, "sensitivity": 0.85, "specificity": 0.9}


@pytest.mark.parametrize("spare", [{"ppv": 0.49}, {"ppv": 0.47}, {"ppv": 0.486, "npv": 0.982, "lr_positive": 8.5}])
def test_spare_facts_that_fit_within_their_rounding_change_nothing(spare):
    assert tables_that_fit(ROUNDED | spare).known["ppv"] == pytest.approx(85 / 175)


@pytest.mark.parametrize("spare", [{"ppv": 0.55}, {"ppv": 0.51, "recall_rate": 0.18, "detection_rate": 0.081}])
def test_spare_facts_that_no_table_fits_are_refused(spare):
    with pytest.raises(Unattainable, match=r"does not agree.* is 0\.(4857|085)\."):
        tables_that_fit(ROUNDED | spare)


def test_one_tests_facts_give_the_prevalence_for_all():
    first = {"sensitivity": 0.85, "specificity": 0.9, "ppv": 85 / 175}
    implied = design(study__prevalence=None, tests=[first, *by_accuracy((0.8, 0.8))])
    stated = design(study__prevalence=0.1, tests=by_accuracy((0.85, 0.9), (0.8, 0.8)))
    assert planner.closed_form(implied).n == planner.closed_form(stated).n


def test_a_test_that_is_never_wrong_in_a_group_needs_no_dependence_there():
    perfect = design(tests=by_accuracy((0.8, 1), (0.8, 0.9)), dependence__non_diseased=None)
    plan = planner.plan(perfect)
    assert (plan.tests[0].ppv, plan.cells.non_diseased) == (1, pytest.approx((0, 0, 0.1, 0.9)))


def test_everyone_biopsied_is_an_ordinary_arm():
    arms = design(
        study={"design": "unpaired", "verification": [1, 0]},
        tests=[{"detection_rate": 0.2, "recall_rate": 0.5}, {"detection_rate": 0.2, "recall_rate": 1}],
        dependence=None,
        hypothesis={"endpoints": ["detection_rate"], "alpha": 0.025, "sides": 1, "margin": -0.1},
    )
    # Blackwelder's formula gives 251.2 an arm, and Farrington and Manning's a little more.
    assert 2 * 252 <= planner.closed_form(arms).n <= 2 * 256


@pytest.mark.parametrize("endpoint", ["detection_rate", "recall_rate", "ppv"])
def test_paired_screening_needs_no_prevalence(endpoint):
    tests = [{"detection_rate": 0.007, "recall_rate": 0.04}, {"detection_rate": 0.006, "recall_rate": 0.05}]
    common = {"tests": tests, "hypothesis__endpoints": [endpoint]}
    shares = {"scale": "discordant_rate", "diseased": 0.002, "non_diseased": 0.03}
    without = planner.closed_form(design(study__prevalence=None, dependence=shares, **common)).n
    for prevalence in (0.01, 0.05):
        within = {"scale": "discordance", "diseased": 0.002 / prevalence, "non_diseased": 0.03 / (1 - prevalence)}
        assert planner.closed_form(design(study__prevalence=prevalence, dependence=within, **common)).n == without
    if endpoint == "detection_rate":
        # Connor's formula for McNemar's test.
        z_alpha, z_beta = stats.norm.ppf([0.975, 0.8])
        assert without == np.ceil((z_alpha * 0.002**0.5 + z_beta * (0.002 - 0.001**2) ** 0.5) ** 2 / 0.001**2)


def fields_refused(tmp_path, **changes):
    (tmp_path / "design.toml").write_text(tomli_w.dumps(document(**changes)))
    with pytest.raises(planner.DesignError) as caught:
        planner.load_design(tmp_path / "design.toml")
    return [problem.field for problem in caught.value.problems]


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"tests__1__npv": None, "hypothesis__margin": -0.05}, ["tests.1.npv", "hypothesis.sides"]),
        ({"tests__1__npv": None, "study__arm_ratio": 2}, ["study.arm_ratio", "tests.1.npv"]),
        ({"tests__1__npv": 90, "hypothesis__margin": -0.05}, ["tests.1.npv", "hypothesis.sides"]),
        ({"study__loss": 2, "dependence__diseased": None}, ["study.loss", "dependence.diseased"]),
        ({"dependence__diseased": 1.5, "hypothesis__margin": -0.05}, ["dependence.diseased", "hypothesis.sides"]),
        ({"hypothesis__margin": "x", "tests__1__npv": None}, ["hypothesis.margin", "tests.1.npv"]),
        ({"goal__power": 80, "tests__1__npv": None}, ["goal.power", "tests.1.npv"]),
        ({"tests__1__npv": None, "tests__2__ppv": 0.2}, ["tests.1.npv", "tests.2.ppv"]),
        ({"study__prevalence": 30}, ["study.prevalence"]),
        ({"goal__power": 80}, ["goal.power"]),
    ],
)
def test_problems_come_together_and_none_comes_of_another(tmp_path, changes, fields):
    assert fields_refused(tmp_path, **changes) == fields


@pytest.mark.parametrize(
    ("key", "value", "allowed"),
    [
        ("study.prevalence", {"low": 0.1}, "must be one number"),
        ("tests.1.ppv", [0.8, 0.9], "must be one number"),
        ("hypothesis.margin", [-0.1, -0.2], "one number, or a table"),
        ("goal.half_width", [0.1, 0.2], "one number, or a table"),
        ("study.verification", {"positive": 1}, "a list of rates"),
        ("study.verification", [[1, 0], 1], "a list of rates"),
        ("dependence.diseased", {"a": 1}, "one number, or a matrix"),
    ],
)
def test_a_wrong_shape_is_told_the_right_ones(key, value, allowed):
    with pytest.raises(planner.DesignError, match=allowed):
        design(**{key: value})


ENDPOINTS = ("ppv", "npv", "sensitivity", "specificity", "detection_rate", "recall_rate", "missed_rate", "accuracy")
STUDIES = (
    {"design": "paired"},
    {"design": "unpaired"},
    {"design": "unpaired", "verification": [1, 0.4]},
    {"design": "unpaired", "verification": [0.6, 1]},
    {"design": "case-control"},
    {"design": "two-phase", "verification": [1, 1, 0.5]},
)


def comparison_stated_by(keys, study, endpoint, margin):
    new, old = measures(85, 15, 72, 828), measures(75, 25, 117, 783)
    facts = [{key: truth[key] for key in keys if key != "prevalence"} for truth in (new, old)]
    worse = -1 if endpoint in ("recall_rate", "missed_rate") else 1
    return design(
        study=study | {"prevalence": 0.1 if "prevalence" in keys else None},
        tests=facts,
        dependence=None if study["design"] == "unpaired" else {"diseased": 0.3, "non_diseased": 0.2},
        hypothesis={"endpoints": [endpoint], "sides": 1, "margin": -worse * margin or None},
    )


@pytest.mark.parametrize(
    ("study", "endpoint"),
    [(s, e) for s in STUDIES for e in ENDPOINTS if not (s["design"] == "case-control" and e.endswith("rate"))],
)
def test_facts_that_are_accepted_give_the_size_of_the_whole_table(study, endpoint):
    """So no placeholder reaches a size."""
    names = list(measures(1, 1, 1, 1))
    whole = {
        margin: planner.closed_form(comparison_stated_by(names[:3], study, endpoint, margin)).n for margin in (0, 0.004)
    }
    # Only sets that give the endpoint itself can be enough.
    truth = measures(85, 15, 72, 828)
    for keys in (keys for count in (1, 2) for keys in combinations(names, count)):
        if endpoint not in tables_that_fit({key: truth[key] for key in keys}).known:
            continue
        try:
            stated = {margin: comparison_stated_by(keys, study, endpoint, margin) for margin in whole}
        except planner.DesignError as error:
            assert all(problem.message.startswith("A value is needed") for problem in error.problems), keys
        else:
            assert {margin: planner.closed_form(each).n for margin, each in stated.items()} == whole, keys


def test_a_perfect_test_among_three_leaves_the_others_their_own_table():
    three = design(
        tests=by_accuracy((0.9, 0.9), (0.9, 1), (0.9, 0.8)), dependence={"diseased": 0.1, "non_diseased": 0.25}
    )
    # The others are both positive in 0.1 x 0.2 + 0.25 x sqrt(0.09 x 0.16) = 0.05 of the non-diseased.
    assert population_of(three).groups[1].cells == pytest.approx((0, 0, 0.05, 0.05, 0, 0, 0.15, 0.75))


def test_an_outcome_in_clusters_has_the_usual_design_effect():
    stated = {
        "study": {"design": "unpaired"},
        "tests": [{"outcome_rate": 0.1}, {"outcome_rate": 0.15}],
        "dependence": None,
        "hypothesis__endpoints": ["outcome_rate"],
    }
    alone = planner.closed_form(design(**stated)).n
    clinics = planner.closed_form(design(**stated, clusters={"mean": 20, "sd": 0, "results": 0.05})).n
    assert clinics == pytest.approx(alone * (1 + 19 * 0.05) / 20, abs=2)


def test_a_prevalence_that_another_arm_implies_is_explained_and_has_a_way_round():
    arms = {"study": {"design": "unpaired"}, "dependence": None, "hypothesis__endpoints": ["detection_rate"]}
    scan = {"detection_rate": 0.38, "recall_rate": 0.72}
    with pytest.raises(planner.DesignError, match=r"prevalence \(0.26\).*follows from another test's values"):
        planner.closed_form(design(**arms, tests=[scan, {"detection_rate": 0.26, "recall_rate": 1}]))
    assert planner.closed_form(design(**arms, tests=[scan, {"detection_rate": 0.26}])).n > 0


def test_an_outcome_is_not_charged_for_a_reference_standard():
    arms = {"study": {"design": "unpaired"}, "dependence": None, "hypothesis__endpoints": ["outcome_rate"]}
    stated = design(
        **arms, tests=[{"outcome_rate": 0.1}, {"outcome_rate": 0.15}], goal={"n": 200}, costs={"subject": 3}
    )
    assert planner.plan(stated).budget == 600
