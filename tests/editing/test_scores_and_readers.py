"""Drafts of scores and of readers: what waits while they are chosen, and the binary study at a cut-off."""

import json
import random

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

import planner
from planner.common.errors import DesignError
from planner.design.document import get_value, to_document, with_values
from planner.editing import (
    clusters,
    cut_offs,
    giving_way,
    groups,
    list_of_tests,
    prevalence_range,
    question,
    reader_echoes,
    readers,
    scores,
    shape,
    sources,
    stages,
    study,
)
from planner.editing.card_answers import card_texts
from planner.editing.opening import editable, started
from planner.editing.preview import preview
from planner.editing.projection import design_of, stated
from planner.editing.stages_in_use import kind_in_use
from planner.editing.starts import STARTS
from planner.examples import examples
from tests.editing.test_draft import CONVENTIONS, forms, numbers, opened

TWO_SCORES = {
    "format": 2,
    "study": {"design": "case-control", "controls_per_case": 2},
    "tests": [{"name": "New", "auc": 0.85}, {"name": "Standard", "auc": 0.77, "sd_ratio": 0.7}],
    "dependence": {"diseased": 0.6, "non_diseased": 0.4},
    "hypothesis": {"endpoints": ["auc"]},
    "goal": {"power": 0.8},
}
READERS = TWO_SCORES | {"readers": {"count": 8, "correlation": 0.5, "spread": 0.03, "consistency": 0.8}}


def as_recovered(document):
    return json.loads(json.dumps(document))


def filled(document):
    """Whatever scores and readers still lack."""
    values = {}
    if shape.has_scores(document):
        values |= {f"tests.{i}.auc": 0.93 - 0.06 * i for i in range(1, len(document["tests"]) + 1)}
        if shape.layout_in(document) == shape.SAME_PEOPLE:
            values |= {"dependence.diseased": 0.41, "dependence.non_diseased": 0.43}
    if shape.has_readers(document):
        values |= {readers.COUNT: 9, readers.CORRELATION: 0.47}
        if shape.readers_must_succeed(document):
            values[readers.SUCCEED] = 6
        else:
            values[readers.SPREAD] = 0.011 if shape.has_scores(document) else 0.013
    return with_values(
        document, {key: value for key, value in values.items() if get_value(document, key) in (None, "")}
    )


@pytest.mark.parametrize(
    "file",
    [
        TWO_SCORES | {"scenarios": {"tests.1.sd_ratio": [0.5, 1], "tests.1.auc": [0.84, 0.86]}},
        READERS | {"scenarios": {"readers.count": [6, 8]}},
        with_values(READERS, {readers.SUCCEED: 5, "readers.source": "A paper", "study.prevalence": 0.1}),
    ],
)
def test_a_file_is_kept_whole(file):
    design = planner.parse_design(file)
    draft = editable(to_document(design))
    assert to_document(design_of(draft)) == to_document(design)
    assert preview(draft).formula.n == planner.closed_form(design).n


@pytest.mark.parametrize(
    "change",
    [
        {"uncertainty.evidence": 100},
        {"tests.1.sensitivity": 0.9},
        {"study.verification": [1, 1, 1, 0.5]},
        {"dependence.diseased": [[1, 0.5], [0.5, 1]]},
        {"hypothesis.endpoints": ["sensitivity"]},
        {"readers": {"count": 3, "correlation": 0.5, "succeed": 2, "spread": 5}},
    ],
)
def test_a_file_with_a_value_that_would_be_hidden_is_refused(change):
    with pytest.raises(DesignError):
        editable(with_values(TWO_SCORES, change))


@pytest.mark.parametrize("name", examples())
def test_every_example_comes_back_from_scores_and_readers(name):
    before = question.reconciled(opened(name), opened(name))
    switches = [(scores.with_scores, shape.has_scores(before)), (readers.with_readers, shape.has_readers(before))]
    for there in ([0], [1], [0, 1], [1, 0]):
        for back in (there, there[::-1]):
            document = before
            for edit, was_on in map(switches.__getitem__, there):
                document = as_recovered(filled(edit(document, not was_on)))
            for edit, was_on in map(switches.__getitem__, back):
                document = edit(document, was_on)
            assert design_of(document) == design_of(before), (there, back)


def choices(document):
    """Each choice that the pages offer, as the edit that makes it, the value now, and the values on offer."""
    layout, sampling = shape.layout_in(document), shape.sampling_in(document)
    limited = shape.has_scores_or_readers(document)
    for _ in range(2):
        yield readers.with_readers, shape.has_readers(document), [True, False]
        yield scores.with_scores, shape.has_scores(document), [True, False]
    layouts = [shape.ONE, shape.SAME_PEOPLE]
    if shape.has_readers(document):
        yield readers.with_rule, shape.readers_must_succeed(document), [True, False]
    else:
        layouts.append(shape.ARMS)
    yield study.with_layout, layout, layouts
    samplings = [shape.COHORT] if limited else [shape.COHORT, shape.PARTLY_VERIFIED]
    if not shape.is_of_outcome(document):
        yield study.with_sampling, sampling, samplings if layout == shape.ARMS else [*samplings, shape.CASE_CONTROL]
        offered = [[each] for each in question.endpoints_on_offer(document)]
        yield scores.with_endpoints, document["hypothesis"]["endpoints"], offered
    if sampling == shape.CASE_CONTROL:
        yield groups.with_groups, shape.groups_in(document), groups.kinds_on_offer(document)
    if layout != shape.ONE:
        yield lambda draft, _: list_of_tests.swapped(draft, 0, 1), None, [None]
    if not limited:
        yield stages.with_kind, kind_in_use(document), stages.kinds_on_offer(document)
        yield clusters.with_clusters, shape.is_clustered(document), [True, False]
        if layout != shape.ONE:
            yield study.with_count, len(document["tests"]), [2, 3]
        if layout == shape.SAME_PEOPLE and len(document["tests"]) > 2:
            yield list_of_tests.with_pairwise, list_of_tests.is_pairwise(document), [True, False]
        if layout == shape.ARMS:
            yield question.with_outcome, shape.is_of_outcome(document), [True, False]


@pytest.mark.parametrize("seed", range(40))
def test_through_any_sequence_of_choices(seed):
    draw = random.Random(seed)
    document = opened(draw.choice(sorted(examples()))) if seed % 4 else started(draw.choice(list(STARTS.values())))
    for _ in range(14):
        document = filled(document)
        edit, now, offered = draw.choice(list(choices(document)))
        after = as_recovered(edit(document, draw.choice(offered)))
        if now is not None:
            held = numbers(after)
            assert not [x for x in numbers(document) - CONVENTIONS - {3} if not forms(x) & held], "vanished"
        if edit in (scores.with_scores, readers.with_readers, readers.with_rule):
            back = stated(edit(after, now))
            for key in ("tests", "study", "dependence", "readers", "clusters", "interim", "hypothesis.endpoints"):
                assert get_value(back, key) == get_value(stated(document), key), key
        if shape.has_scores_or_readers(after):
            # Nothing that is hidden is refused.
            assert not [each for each in preview(after, sliding=True).problems if "Remove" in each.message]
        document = after


def test_what_is_set_aside_is_named():
    document = readers.with_readers(clusters.with_clusters(opened("two-phase"), True), True)
    assert "partial verification and results in groups" in giving_way.notice(document)
    assert giving_way.notice(readers.with_readers(opened("paired"), True)) == ""


def test_a_value_for_scores_is_never_taken_for_one_of_binary_tests():
    binary = scores.with_scores(editable(with_values(READERS, {"tests.1.source": "Smith"})), False)
    assert {get_value(stated(binary), key) for key in (readers.SPREAD, "tests.1.source")} == {None}
    assert get_value(binary, "dependence.diseased") == ""


def test_the_flow_draws_no_number_of_readers_that_was_not_typed():
    blank = started(STARTS["readers"])
    assert "readers" not in preview(blank).flow.text
    assert "7 readers" in preview(with_values(blank, {readers.COUNT: "7"})).flow.text


def test_fixing_the_prevalence_of_scores_leaves_the_waiting_measures_alone():
    document = filled(scores.with_scores(opened("paired"), True))
    assert prevalence_range.with_prevalence_fixed(document, 0.2)["tests"] == document["tests"]


def test_a_real_pilot_is_cited_only_for_its_own_values():
    pilot = examples()["readers"].with_name("readers-pilot.csv")
    design = planner.design_from(planner.analyze(pilot, scores=["With AI", "Unaided"], reader="reader")).design
    document = editable(to_document(design))
    assert design_of(document) == design
    own_auc = sources.after_edit(document, with_values(document, {"tests.2.auc": 0.6, "tests.2.sd_ratio": 1.234}))
    assert get_value(own_auc, "tests.2.source") is None
    own_spread = sources.after_edit(document, with_values(document, {readers.SPREAD: 0.0123}))
    back = readers.with_rule(readers.with_rule(own_spread, True), False)
    assert back["readers"]["source"].endswith("readers (only for the correlation and the consistency)")


def test_a_blank_rule_is_not_planned_as_the_mean():
    document = editable(with_values(READERS, {readers.SUCCEED: 5}))
    assert [each.field for each in preview(with_values(document, {readers.SUCCEED: ""})).problems] == [readers.SUCCEED]


def test_the_study_at_a_cut_off_is_the_binormal_models():
    document = editable(TWO_SCORES)
    planned = cut_offs.with_cut_off(document, 0.9)
    design = design_of(planned)
    # With a = z(AUC) sqrt(1 + b^2), the curve is sensitivity = Phi(a + b z(1 - specificity)).
    expected = [norm.cdf(norm.ppf(auc) * np.hypot(1, b) + b * norm.ppf(0.1)) for auc, b in ((0.85, 1), (0.77, 0.7))]
    assert [test.sensitivity for test in design.tests] == pytest.approx(expected, abs=5e-4)
    assert [test.specificity for test in design.tests] == [0.9, 0.9]
    assert design.hypothesis.endpoints == ("sensitivity",)
    for group, rates, r in (("diseased", expected, 0.6), ("non_diseased", [0.1, 0.1], 0.4)):
        p, q = rates
        both = multivariate_normal(cov=[[1, r], [r, 1]]).cdf(norm.ppf(rates))
        phi = (both - p * q) / np.sqrt(p * (1 - p) * q * (1 - q))
        assert getattr(design.dependence, group) == pytest.approx(phi, abs=1.5e-3)
    assert design_of(scores.with_scores(planned, True)) == design_of(document)


@pytest.mark.parametrize("correlation", [-0.99, 0, 0.99])
def test_the_dependence_at_every_cut_off_is_attainable(correlation):
    document = editable(with_values(TWO_SCORES, {"tests.1.auc": 0.97, "dependence.diseased": correlation}))
    for specificity in filter(cut_offs.curves_in(document).can_be_planned, cut_offs.SPECIFICITIES[::10]):
        problems = preview(cut_offs.with_cut_off(document, specificity), sliding=True).problems
        assert not [each for each in problems if each.field.startswith("dependence")]


@pytest.mark.parametrize("name", ["three-tests", "two-phase", "lesions"])
def test_what_was_set_aside_stays_out_of_the_study_at_a_cut_off(name):
    design = design_of(cut_offs.with_cut_off(filled(scores.with_scores(opened(name), True)), 0.8))
    assert (len(design.tests), design.study.verification, design.clusters) == (2, None, None)


def test_a_point_reads_its_predictive_values_at_the_prevalence():
    curves = cut_offs.curves_in(with_values(TWO_SCORES, {"study.prevalence": "20%"}))
    # 0.2 x 0.573 / (0.2 x 0.573 + 0.8 x 0.1), and 0.8 x 0.9 / (0.8 x 0.9 + 0.2 x 0.427).
    assert " ".join(curves.reading(0.9).split()).startswith("New: sensitivity 57.3%, PPV 58.9% and NPV 89.4%.")
    assert curves.can_be_planned(0.05)
    # Phi(0.77 + 0.3 z(0.95)) is 0.90, which is below the diagonal.
    assert not cut_offs.curves_in(with_values(TWO_SCORES, {"tests.2.sd_ratio": 0.3})).can_be_planned(0.05)


def test_the_echoes_agree_with_simulated_readers():
    draw = np.random.default_rng(1)
    first, second = draw.multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 200_000).T
    same_order = np.mean((np.diff(first) > 0) == (np.diff(second) > 0))
    assert reader_echoes.same_order(0.6) == pytest.approx(same_order, abs=0.004)
    same_result = np.mean((first < norm.ppf(0.8)) == (second < norm.ppf(0.8)))
    assert reader_echoes.same_result(0.8, 0.6) == pytest.approx(same_result, abs=0.004)
    gap = np.ptp(draw.normal(0, 0.03, (20_000, 10)), axis=1).mean()
    assert f"about {gap:.2f} apart" in reader_echoes.echoes(READERS, {})[readers.SPREAD]


def test_a_card_that_needs_more_readers_says_so_and_is_the_safest():
    document = with_values(READERS, {readers.COUNT: 3, "tests.2.auc": 0.8})
    names = readers.presets(document, readers.SPREAD)
    texts = card_texts({name: readers.tried_with_preset(document, name, readers.SPREAD) for name in names}, "Small")
    assert "to enrol" in texts["Small"]
    assert "readers or more" in texts["Large"] and "safest" in texts["Large"]


def test_a_changed_value_stops_citing_the_pilot():
    before = with_values(READERS, {"readers.source": "A pilot of 120 subjects"})
    changed = readers.with_preset(before, "Large", readers.SPREAD)
    assert changed["readers"]["source"] == "A pilot of 120 subjects (only for the correlation and the consistency)"
    assert sources.after_edit(changed, with_values(changed, {readers.SPREAD: 0.03}))["readers"] == before["readers"]
    assert sources.after_edit(before, with_values(before, {readers.COUNT: 12}))["readers"]["source"].endswith(
        "subjects"
    )
    assert scores.with_scores(scores.with_scores(before, False), True)["readers"] == before["readers"]


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("accuracy", {"goal.half_width.sensitivity", "goal.half_width.specificity"}),
        ("readers", {readers.COUNT, readers.SPREAD, readers.CORRELATION, "tests.1.auc", "dependence.diseased"}),
    ],
)
def test_every_blank_is_still_to_fill_in(start, expected):
    assert expected <= {problem.field for problem in preview(started(STARTS[start])).problems}
