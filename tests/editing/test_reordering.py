"""Tests that change places take with them all that is theirs."""

import random

import numpy as np
import pytest

import planner
from planner.design.document import get_value, with_values
from planner.editing import arms, list_of_tests, study
from planner.editing.list_of_tests import swapped, with_order
from planner.editing.preview import preview
from planner.editing.projection import design_of


def draft(tests=2, **changes):
    document = {
        "format": 2,
        "study": {"design": "paired", "prevalence": 0.3},
        "tests": [
            {"name": name, "sensitivity": 0.9 - i / 20, "specificity": 0.85 - i / 50, "source": f"Paper {name}"}
            for i, name in enumerate("ABCDEFGH"[:tests])
        ],
        "dependence": {"scale": "correlation", "diseased": 0.2, "non_diseased": 0.1},
        "hypothesis": {"endpoints": ["sensitivity"]},
        "goal": {"power": 0.8},
    }
    return with_values(document, {key.replace("__", "."): value for key, value in changes.items()})


def matrix(tests):
    """Each pair has a value of its own."""
    return [[1.0 if a == b else (2**a + 2**b) / 1000 for b in range(tests)] for a in range(tests)]


def by_names(document):
    names = [test["name"] for test in document["tests"]]
    pairs = np.array(document["dependence"]["diseased"])
    rates = np.reshape(document["study"]["verification"], [2] * len(names))
    order = np.argsort(names)
    return pairs[np.ix_(order, order)].tolist(), rates.transpose(order).tolist()


@pytest.mark.parametrize("tests", range(2, 9))
def test_pairs_and_patterns_keep_their_values(tests):
    rates = [1 - pattern / 500 for pattern in range(2**tests)]
    before = draft(tests, dependence__diseased=matrix(tests), study__design="two-phase", study__verification=rates)
    order = random.Random(tests).sample(range(tests), tests)
    after = with_order(before, order)
    assert after["tests"] == [before["tests"][place] for place in order]
    assert by_names(after) == by_names(before)
    assert with_order(after, np.argsort(order).tolist()) == before


@pytest.mark.parametrize(
    "changes",
    [
        {"study__design": "two-phase", "study__verification": [1, 0.9, 0.4, 0.2]},
        {"study__design": "unpaired", "dependence": None, "study__arm_ratio": 3},
        {"study__design": "unpaired", "dependence": None, "study__verification": [[1, 0.5], [0.8, 0.2]]},
    ],
)
def test_a_two_sided_question_has_the_same_power_either_way_round(changes):
    before = draft(goal={"n": 4000}, **changes)
    powers = [planner.closed_form(design_of(each)).power for each in (before, swapped(before, 0, 1))]
    assert powers[1] == pytest.approx(powers[0], abs=1e-6)


def test_scenarios_follow_their_tests():
    lists = {"tests.1.sensitivity": "0.8, 0.9", "dependence.diseased.1.2": [0.1], "study.verification.2": [0.5]}
    before = draft(3, study__design="two-phase", study__verification=[1] * 8) | {"scenarios": lists}
    # The second pattern is + + -, and becomes - + +.
    expected = {"tests.3.sensitivity": "0.8, 0.9", "dependence.diseased.3.2": [0.1], "study.verification.5": [0.5]}
    assert swapped(before, 0, 2)["scenarios"] == expected
    in_arms = draft(study__design="unpaired", dependence=None) | {"scenarios": {"study.arm_ratio": "1, 2, 3"}}
    assert swapped(in_arms, 0, 1)["scenarios"] == {"study.arm_ratio": [1, 0.5, "1/3"]}


def test_waiting_values_come_back_to_their_tests():
    paired = draft(3, dependence__diseased=matrix(3), dependence__non_diseased=matrix(3))
    expected = swapped(paired, 0, 2)["dependence"]
    in_arms = swapped(study.with_layout(paired, "arms"), 0, 2)
    assert study.with_layout(in_arms, "same-people")["dependence"] == expected
    common = swapped(list_of_tests.with_pairwise(paired, False), 0, 2)
    assert list_of_tests.with_pairwise(common, True)["dependence"] == expected
    assert study.with_count(swapped(study.with_count(paired, 2), 0, 1), 3)["dependence"] == expected

    verified = draft(study__design="two-phase", study__verification=[1, 0.9, 0.4, 0.2])
    cohort = swapped(study.with_sampling(verified, "paired"), 0, 1)
    assert get_value(study.with_sampling(cohort, "two-phase"), "study.verification") == [1, 0.4, 0.9, 0.2]
    cheapest = swapped(study.with_optimal(verified, True), 0, 1)
    assert get_value(study.with_optimal(cheapest, False), "study.verification") == [1, 0.4, 0.9, 0.2]

    own = draft(study__design="unpaired", dependence=None, study__verification=[[1, 0.5], [0.8, 0.2]])
    shared = swapped(arms.with_own_rates(own, False), 0, 1)
    assert get_value(arms.with_own_rates(shared, True), "study.verification") == [[0.8, 0.2], [1, 0.5]]


def test_names_that_only_say_the_role_stay_in_place():
    after = swapped(draft(tests__1__name="New test", tests__2__name="Standard test"), 0, 1)
    assert [(test["name"], test["source"]) for test in after["tests"]] == [
        ("New test", "Paper B"),
        ("Standard test", "Paper A"),
    ]


def test_the_swap_is_offered_only_where_the_comparator_is_favoured_against_the_question():
    backwards = swapped(draft(), 0, 1)
    assert not preview(draft()).swap_hint
    assert "favour A, the comparator, over B" in preview(backwards).swap_hint
    no_worse = with_values(backwards, {"hypothesis.sides": 1, "hypothesis.margin": -0.1})
    assert not preview(no_worse).swap_hint
    assert preview(with_values(no_worse, {"hypothesis.margin": -0.02})).swap_hint
    # Fewer recalls are better, and B has fewer: 0.3 x 0.85 + 0.7 x 0.17 against 0.3 x 0.99 + 0.7 x 0.15.
    assert preview(draft(tests__1__sensitivity=0.99, hypothesis__endpoints=["recall_rate"])).swap_hint
