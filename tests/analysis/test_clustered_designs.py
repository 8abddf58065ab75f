"""A pilot with IDs as a clustered design, and a look at a clustered study."""

import numpy as np
import pytest

import planner
from planner.report.sections.monitoring import opening
from planner.validation.clusters import as_csv
from tests.analysis.test_clusters import LARGE, REPEATED, warning
from tests.analysis.test_interim_looks import staged
from tests.helpers import write_csv

pytestmark = pytest.mark.usefixtures("remembered", "rough")


def pilot(tmp_path, patients, **options):
    """Of one test. Each lesion is a letter: T and F are diseased, found or not; P and N are the others."""
    cells = {"T": (1, 1), "F": (0, 1), "P": (1, 0), "N": (0, 0)}
    rows = [[i, j, *cells[cell]] for i, patient in enumerate(patients.split(), 1) for j, cell in enumerate(patient)]
    path = write_csv(tmp_path / "pilot.csv", "patient,nodule_id,CT,disease", rows)
    analysis = planner.analyze(path, tests="CT", endpoints="sensitivity", target=0.3, **options)
    return planner.design_from(analysis, rounded=False)


def test_a_pilots_clusters_agree_with_a_hand_calculation(tmp_path):
    # Disease, 3/3, 2/3, 0/2 and 0/4: MSB = (13/3 - 25/12) / 3 = 3/4, MSW = (2/3) / 8, n0 = (12 - 38/12) / 3 = 53/18.
    disease = (3 / 4 - 1 / 12) / (3 / 4 + (53 / 18 - 1) / 12)
    # Found among the diseased, 3/3 and 1/2: MSB = 3/10, MSW = 1/6 on 3 degrees of freedom, n0 = 12/5.
    diseased = (3 / 10 - 1 / 6) / (3 / 10 + (12 / 5 - 1) / 6)
    # Among the others, 0/1, 2/2 and 1/4: MSB = (9/4 - 9/7) / 2 = 27/56, MSW = 3/16 on 4, n0 = 2.
    others = (27 / 56 - 3 / 16) / (27 / 56 + 3 / 16)
    design = pilot(tmp_path, "TTT TFN PP PNNN").design
    clusters = design.clusters
    assert (clusters.unit, clusters.of, design.uncertainty.evidence) == ("nodule", "patient", 4)
    expected = (3, (2 / 3) ** 0.5, disease, (3 * diseased + 4 * others) / 7)
    assert (clusters.mean, clusters.sd, clusters.disease, clusters.results) == pytest.approx(expected, abs=1e-5)


def test_a_correlation_that_is_negative_or_unknown_is_replaced_with_a_note(tmp_path):
    found = pilot(tmp_path, "TN TN FN TP TN")
    assert (found.design.clusters.disease, found.design.clusters.results) == (0, 0.5)
    assert "disease at -1" in warning(found, "pilot_clusters")
    assert "cannot estimate the intraclass correlation of results" in warning(found, "pilot_clusters")


def test_cases_and_controls_need_no_correlation_of_disease(tmp_path):
    found = pilot(tmp_path, "TTT TF FF TT NN PN NNN TN", prevalence=0.1)
    assert found.design.clusters.disease is None
    assert "1 patient of the pilot" in warning(found, "pilot_clusters")


def test_a_large_pilot_recovers_the_values_that_made_it(tmp_path):
    rng = np.random.default_rng(3)
    chances = np.array([[0.7, 0.15, 0.05, 0.1], [0.08, 0.07, 0.15, 0.7]])
    patients = []
    # A mean of 3 and an SD of 2, and correlations of 0.2 for disease and 0.4 for results.
    for size in 1 + rng.negative_binomial(2, 0.5, 6000):
        diseased = rng.binomial(size, rng.beta(0.4 * 4, 0.6 * 4))
        groups = zip((diseased, size - diseased), chances, strict=True)
        cells = np.concatenate([rng.multinomial(n, rng.dirichlet(1.5 * p)) for n, p in groups])
        patients.append("".join(str(cell) * count for cell, count in enumerate(cells)))
    path = tmp_path / "pilot.csv"
    path.write_text(as_csv(" ".join(patients)))
    clusters = planner.design_from(planner.analyze(path, endpoints="ppv")).design.clusters
    assert (clusters.mean, clusters.sd) == pytest.approx((3, 2), abs=0.1)
    assert (clusters.disease, clusters.results) == pytest.approx((0.2, 0.4), abs=0.025)


CLUSTERS = {"unit": "node", "mean": 3, "disease": 0.3, "results": 0.3}


def so_far(tmp_path, patients, header="patient,New,Old,disease"):
    _, *rows = as_csv(patients).splitlines()
    return write_csv(tmp_path / "so-far.csv", header, [[row] for row in rows])


@pytest.mark.parametrize(("header", "sign"), [("patient,New,Old,disease", 1), ("patient,Old,New,disease", -1)])
def test_a_look_counts_clusters_and_uses_their_test(tmp_path, header, sign):
    look = planner.interim(staged(clusters=CLUSTERS, goal={"n": 180}), so_far(tmp_path, LARGE, header))
    assert (look.n_so_far, look.units_so_far, look.information) == (90, 219, 0.5)
    # Obuchowski's statistic from clust.bin.pair, without its factor for the 60 patients with a diseased lesion.
    assert look.z == pytest.approx(sign * (13.1475308642 * 60 / 59) ** 0.5)
    assert "219 nodes in 90 patients" in repr(opening(look))


def test_a_clustered_design_needs_ids(tmp_path):
    design = staged(clusters=CLUSTERS, goal={"n": 40})
    with pytest.raises(planner.InputError, match="which patient each row belongs to"):
        planner.interim(design, so_far(tmp_path, REPEATED, "lot,New,Old,disease"))
    look = planner.interim(design, so_far(tmp_path, " ".join(patient[0] for patient in REPEATED.split())))
    assert (look.n_so_far, look.z) == (20, pytest.approx(3**0.5))


def test_a_design_without_clusters_says_that_ids_repeat(tmp_path):
    path = so_far(tmp_path, LARGE)
    assert "The design has no clusters" in warning(planner.interim(staged(), path), "repeated_subjects")
    with pytest.raises(planner.InputError, match="the design has no clusters"):
        planner.interim(staged(), path, cluster="patient")


def test_a_blind_result_does_not_say_that_a_test_was_never_positive(tmp_path):
    design = staged(interim__looks=None, interim__reestimate=["prevalence"])
    path = so_far(tmp_path, " ".join("1" * 50 + "3" * 10 + "7" * 140))
    said = repr(opening(planner.interim(design, path)))
    assert 'The file has 200 rows, read as 200 subjects. Positive means "1" in disease.' in said
    assert "No value" not in said
