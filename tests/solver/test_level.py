"""Sizes under the default test, and designs on which the papers' tests do not keep their level."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import planner
from planner.cli import main
from planner.examples import examples
from planner.report.words.answer_panel import headline, of_plan
from planner.solver.formula.allocation import set_up
from planner.solver.nulls import NEAREST, nulls_of
from tests import oracle, score_oracle
from tests.helpers import (
    BOTH,
    CASE_CONTROL,
    THREE,
    TWO_PHASE,
    by_accuracy,
    by_values,
    codes,
    design,
    first_format,
    first_page,
    within_error,
)

pytestmark = pytest.mark.usefixtures("remembered")

CELLS = oracle.two_tests()
ONE_SIDED = {"hypothesis__sides": 1, "hypothesis__alpha": 0.025}
WEAK = {"dependence": {"diseased": 0.3, "non_diseased": 0.2}, "simulation": {}}
NPV_MARGIN = ONE_SIDED | {
    "tests": by_values((0.9, 0.99), (0.9, 0.99)),
    "dependence": {"diseased": 0.6, "non_diseased": 0.6},
    "hypothesis__endpoints": ["npv"],
    "hypothesis__margin": -0.05,
    "simulation": {},
}
FEW_VERIFIED = (
    ONE_SIDED
    | WEAK
    | {
        "study": {"design": "two-phase", "prevalence": 0.02, "verification": [1, 1, 1, 0.02]},
        "tests": by_accuracy((0.85, 0.9), (0.85, 0.9)),
        "hypothesis__endpoints": ["sensitivity"],
        "hypothesis__margin": -0.1,
    }
)
RARE = WEAK | {"study__prevalence": 0.005, "tests": by_accuracy((0.9, 0.95), (0.9, 0.85))}
SURVEYED = (
    WEAK
    | BOTH
    | {
        "study": {"design": "case-control", "prevalence": 0.03},
        "tests": by_accuracy((0.9, 0.95), (0.85, 0.9), (0.8, 0.9)),
        "goal__power": 0.9,
        "uncertainty": {"prevalence_sample": 2000, "evidence": 200, "tornado": False},
    }
)


@pytest.mark.parametrize(("endpoint", "margin"), [("ppv", 0), ("npv", -0.02), ("specificity", 0), ("lr_positive", 0)])
@pytest.mark.parametrize("kind", ["paired", "case-control", "two-phase"])
def test_the_closed_form_uses_both_variances(kind, endpoint, margin):
    changes, counts, options = {
        "paired": ({}, oracle.cohort(CELLS), {}),
        "case-control": (CASE_CONTROL, CELLS / 2, {"prevalence": 0.3}),
        "two-phase": (TWO_PHASE, oracle.cohort(CELLS, verification=TWO_PHASE["study__verification"]), {}),
    }[kind]
    n = score_oracle.size(counts, endpoint, margin=margin, log=endpoint.startswith("lr"), **options)
    found = planner.closed_form(
        design(**changes, **ONE_SIDED, hypothesis__endpoints=[endpoint], hypothesis__margin=margin or None)
    )
    assert found.n == (2 * math.ceil(n / 2) if kind == "case-control" else math.ceil(n))


def test_without_a_margin_the_size_is_the_same_on_every_scale():
    assert planner.closed_form(design(hypothesis__scale="ratio")) == planner.closed_form(design())


def test_mcnemars_test_has_connors_size_and_its_exact_power():
    # Sensitivities of 0.8 and 0.7 that disagree on 30% are both positive in 60%, a covariance of 0.04.
    dependence = {"scale": "covariance", "diseased": 0.04, "non_diseased": 0}
    tests = by_accuracy((0.8, 0.9), (0.7, 0.9))
    plan = planner.plan(
        design(**CASE_CONTROL, tests=tests, dependence=dependence, hypothesis__endpoints=["sensitivity"])
    )
    assert plan.formula.cases == 234
    assert "McNemar's test" in plan.short_justification
    first, second = np.mgrid[:150, :150]
    chance = stats.binom.pmf(first + second, plan.recommended.cases, 0.3) * stats.binom.pmf(
        first, first + second, 2 / 3
    )
    exact = chance[(first - second) ** 2 > 3.841459 * (first + second)].sum()
    assert within_error(plan.recommended.power, exact, plan.recommended.power_se)


@pytest.mark.parametrize(
    ("changes", "statistic"),
    [
        ({}, "restricted"),
        (BOTH, "restricted"),
        ({"tests": THREE}, "adjusted"),
        ({"tests": THREE, "hypothesis__rule": "any"}, "restricted"),
        (TWO_PHASE | {"hypothesis__missing": "mi"}, "wald"),
    ],
)
def test_default_methods(changes, statistic):
    assert set_up(design(**changes)).procedure.method.statistic == statistic


@pytest.mark.parametrize(("changes", "size"), [(NPV_MARGIN, 154), (FEW_VERIFIED, 8000), (RARE, 970)])
def test_the_default_keeps_its_level_in_the_command_and_the_pdf(changes, size, tmp_path, capsys, remembered):
    planner.save_design(design(**changes), tmp_path / "d.toml")
    assert (
        main(["plan", str(tmp_path / "d.toml"), "--json"])
        == main(["report", str(tmp_path / "d.toml"), "-o", str(tmp_path / "r.pdf")])
        == 0
    )
    found = json.JSONDecoder().raw_decode(capsys.readouterr().out)[0]
    chosen = found["recommended"]
    assert chosen["n"] == pytest.approx(size, rel=0.03)
    assert chosen["worst_type_i_error"] <= 1.2 * found["hypothesis"]["alpha"]
    assert f"{chosen['n']:,} subjects to enrol" in first_page(tmp_path / "r.pdf")
    assert found["environment"]["numpy"] == np.__version__


def test_a_liberal_test_is_owned_up_to_everywhere_with_the_size_under_the_default(brief):
    plan, default = planner.plan(first_format(**NPV_MARGIN)), planner.plan(design(**NPV_MARGIN))
    assert plan.recommended.worst_type_i_error > 0.08
    for text in (headline(plan).detail, plan.justification, plan.short_justification):
        assert "liberal" in text
        assert f"{default.recommended.n} subjects" in text
    assert "makes a false claim in up to" in of_plan(plan).caveat
    assert f"{default.recommended.n} subjects" in of_plan(plan).caveat
    assert 'statistic = "restricted"' in plan.warnings[0].message
    assert "liberal_test" not in codes(default), "the advice leads to no further advice"


def test_the_nearest_null_shows_what_the_moved_one_hides():
    chosen = planner.plan(first_format(**RARE, goal={"n": 491})).recommended
    assert within_error(chosen.type_i_error, 0.034, 0.0013, 0.0005)
    assert within_error(chosen.worst_type_i_error, 0.139, 0.0025, 0.0005)


def test_a_size_that_rests_on_five_cases_says_so():
    plan = planner.plan(design(**RARE))
    assert plan.recommended.expected.diseased == pytest.approx(0.005 * plan.recommended.n)
    assert "few_diseased" in codes(plan)
    assert all(
        "Only about 4.8 are" in text or "Only about 4.9 are" in text
        for text in (plan.justification, plan.short_justification)
    )


def test_one_side_with_no_alpha_is_warned_of(rough):
    assert "one_sided_alpha" in codes(planner.plan(design(hypothesis__sides=1)))
    assert "one_sided_alpha" not in codes(planner.plan(design(hypothesis__sides=1, hypothesis__alpha=0.05)))


def test_endpoints_that_fix_each_other_still_have_a_null():
    either = {"endpoints": ["ppv", "lr_positive"], "rule": "any", "sides": 1, "alpha": 0.025, "scale": "log_ratio"}
    stated = design(hypothesis=either | {"margin": 0.95}, goal={"n": 3000}, simulation=None)
    (cells,) = (null.cells for null in nulls_of(set_up(stated)) if null.kind == NEAREST)
    ppv, lr = (np.divide(*oracle.measures(cells, endpoint)) for endpoint in either["endpoints"])
    assert ppv == pytest.approx(0.95) and lr < 0.9
    # The LR+ is far from its margin, so only the PPV's half of alpha is spent.
    found = planner.plan(stated).recommended
    assert within_error(found.worst_type_i_error, 0.0125, found.worst_type_i_error_se, 0.001)


def test_the_assurance_never_passes_its_ceiling(whole, rough):
    whole("assurance")
    plan = planner.plan(design(**SURVEYED))
    far = planner.plan(design(**SURVEYED | {"goal": {"n": 100_000}})).assurance
    assert max(point.value for point in plan.assurance.curve) <= plan.assurance.ceiling
    assert within_error(far.value, plan.assurance.ceiling, far.se), "it is what a very large study comes to"


def test_the_cheapest_study_has_thirty_cases(rough):
    cheapest = {
        "study__controls_per_case": "optimal",
        "costs": {"case": 500, "control": 100},
        "uncertainty__evidence": None,
    }
    assert planner.plan(design(**SURVEYED | cheapest)).recommended.cases >= 30


def test_the_cheapest_rates_verify_thirty_of_a_pattern_and_the_paragraph_says_what_is_thin():
    stated = design(
        **WEAK | BOTH | {"simulation": {"replicates": 500}},
        study={"design": "two-phase", "prevalence": 0.08, "verification": "optimal"},
        tests=by_accuracy((0.9, 0.9), (0.8, 0.85)),
        costs={"subject": 20, "verification": 600},
    )
    plan = planner.plan(stated)
    cells = np.array([oracle.pair_cells(0.9, 0.8, 0.3), oracle.pair_cells(0.1, 0.15, 0.2)])
    patterns = plan.recommended.n * oracle.cohort(cells, 0.08).sum(axis=0)
    assert np.all(patterns * plan.allocation.verification >= np.minimum(30, patterns) - 1e-9)
    assert "verified false negatives" in plan.justification


def test_the_default_plan_gives_moskowitz_and_pepes_size_beside_its_own():
    # Their own example, for which they give 192.
    theirs = planner.load_design(examples()["moskowitz-pepe"])
    plan = planner.plan(planner.vary(theirs, {"hypothesis.statistic": None}))
    assert plan.moskowitz_pepe.n == 192
    assert "Moskowitz and Pepe's formula gives 192 subjects, because it is for the Wald test" in plan.justification
