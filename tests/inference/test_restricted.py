"""The restricted score test, against published closed forms, a general optimiser, and its own intervals."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import planner
from planner.inference.decision import decide
from planner.inference.restricted import closed
from planner.inference.restricted.fit import ANALYSIS, fit
from planner.inference.restricted.problem import Constraint, problem_of
from planner.inference.restricted.score import family_estimates, family_scores
from planner.sampling.table import ARMS, Table
from planner.solver.formula.allocation import set_up
from planner.solver.simulation.studies import Chunk
from tests import oracle, score_oracle
from tests.helpers import ALZHEIMER, CASE_CONTROL, CASS, TWO_PHASE, codes, design, table

# Cells, prevalence, endpoint, X² for no difference and for -0.05, and the 95% interval. Each was found by two
# general optimisers, and nine of the statistics by R's cta 1.3.0 too.
REFERENCE = [
    ([[473, 81, 29, 25], [22, 44, 46, 151]], None, 'ppv', 0.8058, 17.7799, (-0.01535, 0.04169)),
    ([[473, 81, 29, 25], [22, 44, 46, 151]], None, 'npv', 22.4313, 40.0502, (0.08171, 0.19247)),
    ([[473, 81, 29, 25], [22, 44, 46, 151]], None, 'sensitivity', 24.5818, 54.5627, (0.05278, 0.11966)),
    ([[36, 0, 0, 2], [4, 0, 0, 0]], None, 'sensitivity', 0.0, 2.0, (-0.09181, 0.09181)),
    ([[2, 0, 0, 0], [11, 13, 62, 403]], None, 'ppv', 3.7615, 8.1102, (-0.00097, 0.16007)),
    ([[30, 8, 4, 10], [0, 0, 0, 50]], None, 'ppv', 0.0, 2.0, (-0.09181, 0.10151)),
    ([[30, 8, 4, 10], [0, 0, 0, 50]], None, 'npv', 1.3333, 5.0533, (-0.03587, 0.1328)),
    ([[30, 0, 0, 10], [8, 0, 0, 52]], None, 'ppv', 0.0, 2.5686, (-0.07252, 0.07252)),
    ([[30, 0, 0, 10], [8, 0, 0, 52]], None, 'npv', 0.0, 3.9299, (-0.04894, 0.04894)),
    ([[75, 12, 6, 7], [0, 0, 4, 96]], 0.01, 'ppv', 4.2847, 5.6932, (0.01911, 0.92358)),
    ([[75, 12, 6, 7], [0, 0, 4, 96]], 0.01, 'npv', 2.4332, None, (-0.00019, 0.00162)),
    ([[40, 9, 4, 7], [5, 6, 14, 95]], 0.1, 'ppv', 4.311, 7.4872, (0.00881, 0.31001)),
    ([[40, 9, 4, 7], [5, 6, 14, 95]], 0.1, 'npv', 2.6903, 48.1709, (-0.00257, 0.02762)),
    ([[31, 5, 3, 1], [25, 10, 19, 55], [22, 6, 65, 346]], None, 'ppv', 7.4166, 11.8016, (0.05336, 0.26895)),
    ([[31, 5, 3, 1], [25, 10, 19, 55], [22, 6, 65, 346]], None, 'npv', 0.1445, 4.7724, (-0.04442, 0.01993)),
    ([[31, 5, 3, 1], [25, 10, 19, 55], [22, 6, 65, 346]], None, 'sensitivity', 0.5836, 0.0436, (-0.28845, 0.09595)),
]  # fmt: skip
COUNTS = st.lists(st.sampled_from([0, 0, 1, 2, 5, 11, 40]), min_size=4, max_size=4)


@pytest.mark.parametrize(("rows", "prevalence", "endpoint", "equal", "shifted", "interval"), REFERENCE)
def test_reference_values(rows, prevalence, endpoint, equal, shifted, interval):
    (found,) = planner.analyze_counts(*rows, prevalence=prevalence, endpoints=endpoint).comparisons
    assert found.chi2 == pytest.approx(equal, rel=1e-4, abs=1e-4)
    assert found.interval == pytest.approx(interval, abs=2e-5)
    if shifted is not None:
        one_sided = planner.analyze_counts(*rows, prevalence=prevalence, endpoints=endpoint, margin=-0.05)
        assert one_sided.comparisons[0].chi2 == pytest.approx(shifted, rel=1e-4, abs=1e-4)
        assert (one_sided.interval_level, one_sided.comparisons[0].interval) == (
            0.95,
            pytest.approx(interval, abs=2e-5),
        )


def test_the_global_test_is_two_mcnemar_statistics():
    assert planner.analyze_counts(*CASS).global_.chi2 == pytest.approx((81 - 29) ** 2 / 110 + (44 - 46) ** 2 / 90)
    found = planner.analyze_counts([40, 9, 4, 7], [5, 6, 14, 95], prevalence=0.1)
    assert found.global_.chi2 == pytest.approx(5.1231, abs=1e-4)


@pytest.mark.parametrize(
    ("rows", "endpoint", "margin", "chi2"),
    [
        (([11, 0, 8, 0], [0, 4, 2, 3], [10, 7, 2, 43]), "ppv", -0.05, 4.52),
        (([14, 1, 0, 0], [0, 0, 1, 7], [8, 4, 2, 48]), "npv", -0.01, 3.04),
    ],
)
def test_tables_on_which_plain_iteration_cycles(rows, endpoint, margin, chi2):
    assert planner.analyze_counts(*rows, endpoints=endpoint, margin=margin).comparisons[0].chi2 == pytest.approx(
        chi2, abs=0.005
    )


def general(rows, *constraints):
    return fit(problem_of(table(*rows), constraints), ANALYSIS)[1][0]


@given(COUNTS, st.sampled_from([0, -0.1, -0.02, 0.3]))
def test_mcnemar_and_tango(cells, null):
    cells[0] += 1
    if null == 0:
        cells[1] += 1
    expected = score_oracle.tango(cells[1], cells[2], sum(cells), null)
    assert closed.paired_difference(np.array(cells), null) == pytest.approx(expected, abs=1e-4)
    rows = (cells, [3, 1, 2, 9])
    assert general(rows, Constraint("sensitivity", 0, 1, "plain", null)) == pytest.approx(abs(expected), abs=1e-3)
    if null == 0:
        found = planner.analyze_counts(*rows, endpoints="sensitivity").comparisons[0]
        assert found.chi2 == pytest.approx((cells[1] - cells[2]) ** 2 / (cells[1] + cells[2]))


@given(COUNTS, st.sampled_from([0.8, 0.95, 1.4]))
def test_nam_and_blackwelder_is_the_general_fit(cells, ratio):
    cells[0] += 1
    found = general((cells, [3, 1, 2, 9]), Constraint("sensitivity", 0, 1, "log", np.log(ratio)))
    assert abs(closed.paired_ratio(np.array(cells), ratio)) == pytest.approx(found, abs=1e-3)


@given(COUNTS, st.sampled_from([0, -0.1, 0.3]), st.sampled_from([0.8, 1.4]))
def test_farrington_and_manning_is_the_general_fit(cells, delta, ratio):
    hits = np.array([cells[0] + 1, cells[2]])
    misses = np.array([cells[1], cells[3] + 1])
    diseased = [hits[0], misses[0], hits[1], misses[1]]
    arms = Table(np.array([diseased, [3, 1, 2, 9]], dtype=float)[..., None], layout=ARMS)
    for z, constraint in [
        (closed.unpaired_difference(hits, misses, delta), Constraint("sensitivity", 0, 1, "plain", delta)),
        (closed.unpaired_ratio(hits, misses, ratio), Constraint("sensitivity", 0, 1, "log", np.log(ratio))),
    ]:
        _, (root,) = fit(problem_of(arms, [constraint]), ANALYSIS)
        assert abs(z) == pytest.approx(root, abs=1e-3)


def test_the_global_closed_form_is_the_general_fit_under_partial_verification():
    equal = [Constraint(endpoint, 0, 1, "natural") for endpoint in ("sensitivity", "specificity")]
    assert planner.analyze_counts(*ALZHEIMER).global_.chi2 == pytest.approx(general(ALZHEIMER, *equal) ** 2)


@pytest.mark.parametrize("endpoint", ["ppv", "npv", "specificity", "lr_positive", "lr_negative"])
@pytest.mark.parametrize(("rows", "prevalence"), [(CASS, None), (CASS, 0.05), (ALZHEIMER, None)])
def test_a_ratio_against_a_general_optimiser(rows, prevalence, endpoint):
    options = {"prevalence": prevalence, "endpoints": endpoint, "scale": "log_ratio"}
    found = planner.analyze_counts(*rows, **options, margin=0.97).comparisons[0]
    expected = score_oracle.chi_square(np.array(rows), endpoint, np.log(0.97), log=True, prevalence=prevalence)
    assert found.chi2 == pytest.approx(expected, rel=1e-4)


def test_a_plain_proportion_gets_wilsons_interval():
    found = planner.analyze_counts(*CASS).estimates["ppv"][0]
    assert found.interval == pytest.approx(tuple(stats.binomtest(554, 620).proportion_ci(method="wilson")), abs=1e-7)


@given(
    st.tuples(COUNTS, COUNTS, st.none() | COUNTS),
    st.sampled_from(["ppv", "npv", "sensitivity", "lr_positive", "lr_negative"]),
    st.sampled_from([None, 0.02]),
    st.sampled_from([("difference", None), ("difference", -0.1), ("log_ratio", None), ("log_ratio", 0.8)]),
)
def test_it_rejects_exactly_when_its_interval_excludes_the_null(rows, endpoint, prevalence, question):
    rows[0][0] += 1
    rows[1][3] += 1
    scale, margin = question
    found = planner.analyze_counts(*rows, endpoints=endpoint, prevalence=prevalence, scale=scale, margin=margin)
    (compared,) = found.comparisons
    equality = 0.0 if scale == "difference" else 1.0
    null = equality if margin is None else margin
    assert "not_converged" not in codes(found)
    for value, interval in [
        (compared.estimate, compared.interval),
        *((e.value, e.interval) for e in found.estimates[endpoint]),
    ]:
        if value is not None and interval is not None:
            assert (interval[0] is None or interval[0] <= value) and (interval[1] is None or value <= interval[1])
    if compared.p is not None and compared.interval is not None:
        low, high = compared.interval
        above = low is not None and low > null
        below = high is not None and high < null
        if margin is None:
            assert (compared.p < 0.05) == (above or below)
        else:
            assert (compared.p < 0.025) == (below if endpoint == "lr_negative" else above)


def test_the_region_is_where_the_joint_test_just_rejects():
    (region,) = planner.analyze_counts(*CASS).regions
    for point in np.array([region.boundary["ppv"], region.boundary["npv"]]).T[::15]:
        fitted = score_oracle.fit(
            CASS, lambda m, at=point: [-np.diff(oracle.measures(m, e))[0] for e in ("ppv", "npv")] - at
        )
        assert ((CASS - fitted) ** 2 / fitted).sum() == pytest.approx(stats.chi2.isf(0.05, 2), abs=0.01)


def test_a_test_with_no_errors_has_open_and_exact_ends():
    rows, ratios = ([30, 11, 0, 0], [0, 0, 6, 60]), "lr_positive,lr_negative"
    found = planner.analyze_counts(*rows, endpoints=ratios).to_dict()["estimates"]
    assert (found["lr_negative"][0]["value"], found["lr_negative"][0]["interval"][0]) == (0, 0)
    assert found["lr_positive"][0]["interval"][1] is None
    assert found["lr_positive"][0]["interval"][0] > 1
    assert "interval_excludes_estimate" in codes(planner.analyze_counts(*rows, endpoints=ratios, statistic="adjusted"))


def test_38_cases_that_never_disagree_do_not_show_non_inferiority():
    found = planner.analyze_counts([36, 0, 0, 2], [4, 0, 0, 0], endpoints="sensitivity", margin=-0.05)
    assert found.comparisons[0].p == pytest.approx(stats.norm.sf(2**0.5))


@pytest.mark.parametrize("sampling", [{}, CASE_CONTROL, TWO_PHASE])
@pytest.mark.parametrize("endpoint", ["ppv", "npv", "lr_positive"])
def test_a_simulations_quick_verdict_is_that_of_the_exact_fit(sampling, endpoint):
    setup = set_up(design(**sampling, hypothesis__endpoints=[endpoint]))
    with np.errstate(all="ignore"):
        tables = setup.tables(Chunk(setup.sampling, setup.design.simulation, 0, 2000), setup.cells, 150)
    exact = family_scores(tables, setup.procedure, family_estimates(tables, setup.procedure), ANALYSIS)[0]
    assert np.sum(decide(tables, setup.procedure, None).rejected != (np.abs(exact) > 1.959964)) <= 2
