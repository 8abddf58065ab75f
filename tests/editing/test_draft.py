"""Nothing that was typed changes, vanishes or appears unasked."""

import random
from functools import partial

import pytest

import planner
from planner.design.document import get_value, to_document, with_values
from planner.editing import (
    arms,
    assumptions,
    clusters,
    groups,
    list_of_tests,
    prevalence_range,
    question,
    shape,
    stages,
    study,
)
from planner.editing.opening import blank, editable
from planner.editing.projection import design_of, stated
from planner.editing.stages_in_use import kind_in_use
from planner.examples import examples

ENDPOINTS = [["ppv"], ["npv"], ["ppv", "npv"], ["sensitivity"], ["sensitivity", "specificity"], ["detection_rate"]]
# What the app may fill in: the format, sides, a one-sided alpha, the power, a width, "all" or "none" verified,
# and a look half way.
CONVENTIONS = {0, 1, 2, 0.025, 0.8, 0.05, 0.5}
# The pages offer other choices for scores and readers: see `test_scores_and_readers.py`.
BINARY_EXAMPLES = sorted(examples().keys() - {"two-scores", "readers"})


def opened(name):
    return editable(to_document(planner.load_design(examples()[name])))


def numbers(value):
    """A margin is held as a loss or as a ratio, so each number stands for those forms too."""
    if isinstance(value, dict | list | tuple):
        return {x for each in (value.values() if isinstance(value, dict) else value) for x in numbers(each)}
    return {round(abs(value), 9)} if isinstance(value, int | float) else set()


def forms(x):
    return {x, round(abs(1 - x), 9), round(1 + x, 9)}


def choices(document):
    """Each choice that the pages offer, as the edit that makes it, the value now, and the values on offer."""
    layout, endpoints = shape.layout_in(document), document["hypothesis"]["endpoints"]
    yield study.with_layout, layout, [shape.ONE, shape.SAME_PEOPLE, shape.ARMS]
    samplings = [shape.COHORT, shape.PARTLY_VERIFIED] + [shape.CASE_CONTROL] * (layout != shape.ARMS)
    if not shape.is_of_outcome(document):
        yield study.with_sampling, shape.sampling_in(document), samplings
        if shape.groups_in(document) not in question.ENDPOINT_OF_GROUP:
            yield question.with_endpoints, endpoints, ENDPOINTS
    if shape.sampling_in(document) == shape.CASE_CONTROL:
        yield groups.with_groups, shape.groups_in(document), list(groups.FIELDS)
    if layout == shape.ARMS:
        yield question.with_outcome, shape.is_of_outcome(document), [True, False]
        if isinstance(get_value(document, "study.verification"), list):
            yield arms.with_own_rates, arms.has_own_rates(document), [True, False]
    if layout != shape.ONE:
        yield study.with_count, len(document["tests"]), [2, 3, 4]
    if study.allocation_key(document):
        yield study.with_optimal, study.is_optimal(document), [True, False]
    yield stages.with_kind, kind_in_use(document), stages.kinds_on_offer(document)
    yield clusters.with_clusters, shape.is_clustered(document), [True, False]
    if layout != shape.ONE:
        yield question.with_goal, question.goal_keys(document), [["power"], ["n"], ["half_width"]]
    aims = (
        [question.TARGET, question.ESTIMATE]
        if layout == shape.ONE
        else [question.DIFFERS, question.BETTER, question.NOT_WORSE]
    )
    yield lambda d, aim: question.with_aim(d, endpoints[0], aim), question.aim_of(document, endpoints[0]), aims


def type_in_blanks(document, fresh):
    """Fills the empty fields, so that no typed value is overwritten."""
    for edit, shown in ((question.with_worse_by, question.worse_by), (question.with_targets, question.targets)):
        if "" in shown(document).values():
            document = edit(document, {e: fresh() if x == "" else x for e, x in shown(document).items()})

    settings = {"reestimate": ["interim.at", "interim.most"], "looks": ["interim.futility"], "fixed": ["goal.safe"]}
    for key in settings[kind_in_use(document)]:
        if get_value(document, key) is None:
            document = with_values(document, {key: fresh() if key in ("interim.at", "interim.most") else True})
    if get_value(document, "interim.looks") == [0.5]:
        document = with_values(document, {"interim.looks": [fresh(), fresh()]})
    if get_value(document, prevalence_range.RANGE) is None:
        document = with_values(document, {prevalence_range.RANGE: [fresh(), fresh()]})

    def filled(value):
        if isinstance(value, dict):
            return {key: filled(each) for key, each in value.items()}
        return list(map(filled, value)) if isinstance(value, list) else fresh() if value == "" else value

    tables = ("study", "tests", "dependence", "clusters", "goal")
    return document | {key: filled(document[key]) for key in tables if key in document}


@pytest.mark.parametrize("seed", range(80))
def test_through_any_sequence_of_choices(seed):
    draw = random.Random(seed)
    document = opened(draw.choice(BINARY_EXAMPLES)) if seed % 2 else blank()
    typed = numbers(document) - CONVENTIONS

    def fresh():
        typed.add(value := round(draw.uniform(0.1, 0.4), 7))
        return value

    for _ in range(15):
        document = type_in_blanks(document, fresh) if draw.random() < 0.7 else document
        edit, now, offered = draw.choice(list(choices(document)))
        after = edit(document, draw.choice(offered))
        held = numbers(after)
        assert not [x for x in typed if not forms(x) & held], "vanished"
        assert not [x for x in numbers(stated(after)) - CONVENTIONS if not forms(x) & typed], "appeared"
        # Every value that the user typed is back in its own place when the choice is taken back.
        back = stated(edit(after, now))
        assert [back[key] for key in ("tests", "study")] == [stated(document)[key] for key in ("tests", "study")]
        for key in ("dependence", "clusters", "interim", "goal.safe", prevalence_range.RANGE):
            assert get_value(back, key) == get_value(stated(document), key), key
        document = after


def test_margins_survive_a_visit_to_another_aim():
    document = question.with_endpoints(opened("paired"), ["ppv", "npv"])
    for endpoint in ("ppv", "npv"):
        document = question.with_aim(document, endpoint, question.NOT_WORSE)
    document = visited = question.with_worse_by(document, {"ppv": 0, "npv": 0.01})
    for aim in (question.BETTER, question.DIFFERS, question.NOT_WORSE):
        for endpoint in ("ppv", "npv"):
            visited = question.with_aim(visited, endpoint, aim)
    assert design_of(visited) == design_of(document)
    assert get_value(stated(visited), "hypothesis.margin") == {"ppv": 0, "npv": -0.01}


def test_case_control_keeps_every_test_and_an_added_one_is_blank():
    three = opened("three-tests")
    assert study.with_sampling(three, shape.CASE_CONTROL)["tests"] == three["tests"]
    assert not numbers(study.with_count(three, 4)["tests"][2])


def test_one_side_starts_at_half_the_alpha_unless_one_was_typed():
    better = partial(question.with_aim, endpoint="ppv", aim=question.BETTER)
    paired = with_values(opened("paired"), {"hypothesis.alpha": None})
    assert design_of(better(paired)).hypothesis.alpha == 0.025
    assert get_value(question.with_aim(better(paired), "ppv", question.DIFFERS), "hypothesis.alpha") is None
    assert design_of(better(with_values(paired, {"hypothesis.alpha": 0.1}))).hypothesis.alpha == 0.1


def test_the_size_that_i_can_afford_is_the_number_enrolled():
    document = with_values(question.with_goal(opened("paired"), ["power", "n"]), {"goal.n": "300"})
    assert design_of(document).goal.n == 270
    assert editable(stated(document))["goal"]["n"] == 300


def test_unused_values_in_a_recovery_file_of_release_1_0_come_back():
    matrix = [[1.0, 0.1, 0.2], [0.1, 1.0, 0.3], [0.2, 0.3, 1.0]]
    by_pattern = [1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]
    unused = {
        "sides of True": 2,
        "chance": 0.9,
        "verification of 3": [1.0, "", "", 0.3],
        "rates of 3 by pattern": by_pattern,
        "study.controls_per_case": "optimal",
        "study.controls_per_case of 3, fixed": 2.5,
        "pairs as correlation": {"diseased": matrix, "non_diseased": matrix},
        "one for all pairs as correlation": {"diseased": 0.45, "non_diseased": 0.15},
    }
    dependence = {"scale": "correlation", "diseased": 0.4, "non_diseased": 0.3}
    draft = opened("three-tests") | {"dependence": dependence, "set_aside": unused}

    assert study.with_layout(draft, shape.ONE)["hypothesis"]["sides"] == 2
    assert question.with_goal(draft, ["half_width"])["goal"]["chance"] == 0.9
    partly_verified = study.with_sampling(draft, shape.PARTLY_VERIFIED)
    assert study.with_rates_by_pattern(partly_verified, True)["study"]["verification"] == by_pattern
    case_control = study.with_sampling(draft, shape.CASE_CONTROL)
    assert study.with_optimal(case_control, False)["study"]["controls_per_case"] == 2.5
    assert list_of_tests.with_pairwise(draft, True)["dependence"]["diseased"] == matrix
    assert list_of_tests.with_pairwise(draft, False)["dependence"]["diseased"] == 0.45


def test_a_dependence_comes_back_as_typed_only_while_the_tests_are_the_same():
    tests = [{"sensitivity": 0.8, "specificity": 0.9}, {"sensitivity": 0.8, "specificity": 0.85}]
    typed = with_values(opened("paired"), {"tests": tests, "dependence.diseased": 0.4})
    fraction = assumptions.with_dependence_scale(typed, "fraction_of_max")
    assert assumptions.with_dependence_scale(fraction, "correlation")["dependence"] == typed["dependence"]
    # The largest correlation was 1, and is now sqrt(0.5 * 0.2 / (0.8 * 0.5)) = 0.5.
    edited = with_values(fraction, {"tests.1.sensitivity": 0.5})
    assert assumptions.with_dependence_scale(edited, "correlation")["dependence"]["diseased"] == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("changes", "has_field"),
    [
        ({"study.verification": [[1, 0], [1, 7]]}, True),
        ({"study.verification": [[1, 0], [1]]}, False),
        ({"study.verification": [[1, 0], [1, 0], [1, 0]]}, False),
        ({"goal": {"half_width": {"detection_rate": "narrow"}}}, True),
        ({"goal": {"half_width": {"detection_rate": 0.01, "npv": 0.01}}}, False),
        ({"goal.power_of": "some"}, False),
    ],
)
def test_a_faulty_file_opens_only_if_a_field_can_put_it_right(changes, has_field):
    document = with_values(to_document(planner.load_design(examples()["screening-arms"])), changes)
    if has_field:
        assert [get_value(editable(document), key) for key in changes] == list(changes.values())
    else:
        with pytest.raises(planner.DesignError):
            editable(document)


def test_a_bare_one_is_taken_for_a_point():
    assert "did you mean 1 point, 0.01?" in question.typed_margin_problem("1", "npv", ratio=False)


def test_what_clusters_refuse_waits_until_they_are_gone():
    refused = {
        "hypothesis.missing": "mi",
        "hypothesis.statistic": "adjusted",
        "simulation.sparse_tables": "fill",
    }
    for changes in (refused, {"interim.reestimate": ["prevalence"], "interim.at": 0.4}):
        plain = with_values(opened("two-phase"), changes)
        clustered = clusters.with_preset(clusters.with_clusters(plain, True), "High")
        clustered = with_values(clustered, {"clusters.mean": "2.5"})
        assert planner.closed_form(design_of(clustered)).units
        assert [get_value(stated(clustered), key) for key in changes] == [None] * len(changes)
        assert design_of(clusters.with_clusters(clustered, False)) == design_of(plain)


def test_cases_and_controls_have_no_correlation_of_the_disease():
    cohort = with_values(opened("lesions"), {"clusters.disease": "a lot"})
    case_control = clusters.with_preset(study.with_sampling(cohort, shape.CASE_CONTROL), "High")
    assert (design_of(case_control).clusters.disease, design_of(case_control).clusters.results) == (None, 0.6)
    assert stated(study.with_sampling(case_control, shape.COHORT))["clusters"]["disease"] == "a lot"


@pytest.mark.parametrize("name", ["paired", "case-control", "two-phase", "screening-arms", "one-test-precision"])
def test_the_highest_correlations_are_the_safe_ones(name):
    document = with_values(clusters.with_clusters(opened(name), True), {"clusters.mean": 3})
    if not get_value(document, "study.prevalence"):
        document = with_values(document, {"study.prevalence": 0.01})
    low, moderate, high = (
        planner.closed_form(design_of(clusters.with_preset(document, preset))).n
        for preset in ("Low", "Moderate", "High")
    )
    assert low < moderate < high
