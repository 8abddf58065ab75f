"""A pilot whose arms were verified in different ways."""

import pytest

import planner
from tests.helpers import write_csv


def pilot(tmp_path, new_negatives, old_negatives, **options):
    """Each arm's negatives are given as the diseased, the others and the unverified."""
    rows = []
    for arm, positives, negatives in (("New", (45, 15, 0), new_negatives), ("Old", (40, 40, 0), old_negatives)):
        for result, counts in ((1, positives), (0, negatives)):
            rows += [(arm, result, status, count) for status, count in zip((1, 0, ""), counts, strict=True) if count]
    path = write_csv(tmp_path / "arms.csv", "arm,result,disease,count", rows)
    return planner.design_from(planner.analyze(path, arm="arm", arms="New,Old", count="count", **options)).design


def test_one_arm_verified_its_negatives_and_the_other_none(tmp_path):
    design = pilot(tmp_path, (0, 0, 440), (10, 410, 0))
    assert (design.study.verification, design.hypothesis.endpoints) == (((1, 0), (1, 1)), ("ppv",))
    assert [test.detection_rate for test in design.tests] == [45 / 500, 40 / 500]
    assert [test.recall_rate for test in design.tests] == [60 / 500, 80 / 500]
    with pytest.raises(planner.InputError, match="verified"):
        pilot(tmp_path, (0, 0, 440), (10, 410, 0), endpoints="npv")


@pytest.mark.parametrize(
    ("new", "old", "rates"),
    [
        ((2, 108, 330), (10, 410, 0), ((1, 0.25), (1, 1))),
        ((2, 208, 230), (5, 215, 200), (1, 0.5)),
        ((0, 0, 440), (0, 0, 420), (1, 0)),
    ],
)
def test_rates_are_pooled_unless_they_differ_by_design(tmp_path, new, old, rates):
    assert pilot(tmp_path, new, old).study.verification == rates


def test_with_clusters_the_working_prevalence_is_that_of_the_verified_arm(tmp_path):
    new = [(1, 1)] * 45 + [(1, 0)] * 15 + [(0, "")] * 440
    old = [(1, 1)] * 40 + [(1, 0)] * 40 + [(0, 1)] * 10 + [(0, 0)] * 410
    rows = [(f"{arm}{i % 250}", arm, *row) for arm, its in (("New", new), ("Old", old)) for i, row in enumerate(its)]
    path = write_csv(tmp_path / "lesions.csv", "patient_id,arm,result,disease", rows)
    found = planner.design_from(planner.analyze(path, arm="arm"))
    assert (found.design.study.prevalence, found.design.study.verification) == (50 / 500, ((1, 0), (1, 1)))
