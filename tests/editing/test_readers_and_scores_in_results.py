"""The live curve, the rivals and the names of pins, for scores and readers."""

import pytest

import planner
from planner.design.document import with_values
from planner.design.grid import split_values
from planner.editing.default_names import default_names
from planner.editing.opening import editable
from planner.editing.results_tabs import prevalence_could_be_wrong
from planner.editing.rivals import rivals_of
from planner.editing.trend import proposed_list, trend

SCORES = {
    "format": 2,
    "study": {"design": "case-control"},
    "tests": [{"name": "New", "auc": 0.87}, {"name": "Old", "auc": 0.82}],
    "dependence": {"diseased": 0.6, "non_diseased": 0.6},
    "hypothesis": {"endpoints": ["auc"]},
    "goal": {"power": 0.8},
}
READERS = SCORES | {"readers": {"count": 8, "correlation": 0.5, "spread": 0.03}}
COHORT = {"study": {"design": "paired", "prevalence": 0.3}}


def varied(document, changes):
    return planner.parse_design(with_values(document, changes))


@pytest.mark.parametrize(
    ("key", "rises"),
    [
        ("tests.1.auc", False),
        ("tests.2.auc", True),
        ("dependence.diseased", False),
        ("readers.count", False),
        ("readers.spread", True),
        ("readers.correlation", True),
        ("readers.consistency", False),
    ],
)
def test_the_curve_follows_each_key_the_right_way(key, rises):
    curve = trend(editable(READERS), key)
    sizes = [size for _, size in curve.points if size]
    assert len(sizes) > 5
    assert sizes == sorted(sizes, reverse=not rises)
    assert sizes[0] != sizes[-1]
    assert "%" not in curve.x.show(curve.points[0][0])


def test_readers_are_whole_and_an_auc_stays_above_chance():
    assert [count for count, _ in trend(editable(READERS), "readers.count").points] == list(range(4, 13))
    assert split_values(proposed_list(varied(READERS, {}), "readers.count", 6)) == split_values("4 to 12 by 2")
    weak = editable(with_values(SCORES, {"tests.2.auc": 0.55}))
    assert all(auc > 0.5 and size for auc, size in trend(weak, "tests.2.auc").points)


def test_a_key_of_another_kind_of_study_has_no_curve():
    assert trend(editable(SCORES), "readers.consistency") is None
    assert trend(editable(SCORES), "tests.1.sd_ratio").points[0][1]


@pytest.mark.parametrize(
    ("document", "captions"),
    [
        (SCORES | COHORT, ["Cohort or case-control?", "Paired or in arms?", "80% or 90% power?"]),
        (READERS | COHORT, ["Cohort or case-control?", "8 or 12 readers?", "80% or 90% power?"]),
        (with_values(READERS, {"readers.succeed": 5}), ["80% or 90% power?"]),
    ],
)
def test_rivals_keep_the_tests_and_the_readers_rule(document, captions):
    own = planner.parse_design(document)
    offered = rivals_of(editable(document)).offered
    assert [rival.caption for rival in offered] == captions
    for rival in offered:
        assert rival.design.tests == own.tests
        assert (rival.design.readers is None) == (own.readers is None)


def test_a_power_that_the_readers_cannot_reach_is_explained():
    """With no error from subjects, t has a squared noncentrality of 38.7 on 2 df, and so a power of 86%."""
    rivals = rivals_of(editable(with_values(READERS | COHORT, {"readers.count": 3, "readers.spread": 0.022})))
    assert "80% or 90% power?" not in [rival.caption for rival in rivals.offered]
    assert rivals.hints == ("For a power of 90%, you would need at least 4 readers.",)


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({"readers.count": 5}, ["8 readers", "5 readers"]),
        ({"readers": None}, ["8 readers", "No readers"]),
        ({"readers.succeed": 5}, ["Readers' mean", "5 must succeed"]),
        ({"readers.spread": 0.05}, ["Readers' spread 0.03", "Readers' spread 0.05"]),
        ({"readers.correlation": 0.7}, ["Readers' correlation 0.5", "Readers' correlation 0.7"]),
        ({"readers.consistency": 0.6}, ["Readers' consistency 0.8", "Readers' consistency 0.6"]),
        ({"tests.1.auc": 0.9}, ["New AUC 0.87", "New AUC 0.90"]),
        ({"tests.2.sd_ratio": 0.7}, ["Old SD ratio 1", "Old SD ratio 0.7"]),
        ({"hypothesis.margin": -0.05, "hypothesis.sides": 1}, ["No margin", "Margin 0.05"]),
    ],
)
def test_pins_are_told_apart_by_the_new_keys(changes, names):
    assert default_names([varied(READERS, {}), varied(READERS, changes)]) == names


def test_only_a_study_that_uses_a_prevalence_can_have_a_wrong_one():
    binary = SCORES | {
        "tests": [{"sensitivity": 0.9, "specificity": 0.8}, {"sensitivity": 0.8, "specificity": 0.8}],
        "hypothesis": {"endpoints": ["sensitivity"]},
    }
    with_one = {"study.prevalence": 0.2}
    assert not prevalence_could_be_wrong(binary)
    assert not prevalence_could_be_wrong(with_values(SCORES, with_one))
    assert prevalence_could_be_wrong(with_values(binary, with_one))
    assert prevalence_could_be_wrong(with_values(binary, {"hypothesis.endpoints": ["ppv"]}))
    assert prevalence_could_be_wrong(SCORES | COHORT)
