"""A pilot is cited only for the values that are still its own."""

import pytest

import planner
from planner.design.document import get_value, to_document, with_values
from planner.editing import assumptions, list_of_tests, measures, opening, prevalence_range, sources
from planner.editing.projection import design_of

PILOT = "A pilot of 871 subjects"


@pytest.fixture(scope="module")
def pilot():
    analysis = planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151])
    return opening.editable(to_document(planner.design_from(analysis).design))


def typed(document, key, text):
    return sources.after_edit(document, with_values(document, {key: text}))


def reopened(document):
    return opening.editable(to_document(design_of(document)))


def test_a_changed_value_leaves_the_others_cited_even_after_reopening(pilot):
    once = typed(pilot, "tests.1.ppv", "90%")
    assert get_value(once, "tests.1.source") == f"{PILOT} (only for the NPV)"
    assert get_value(once, "tests.2.source") == get_value(once, "study.source") == PILOT
    assert get_value(once, "uncertainty.evidence") is None
    assert get_value(typed(reopened(once), "tests.1.ppv", "91%"), "tests.1.source") == f"{PILOT} (only for the NPV)"
    assert get_value(typed(reopened(once), "tests.1.npv", "80%"), "tests.1.source") is None


def test_the_pilots_own_value_typed_again_is_cited_again(pilot):
    document = pilot
    for text in ("", "7", "70", "70%"):
        document = typed(document, "study.prevalence", text)
        assert (get_value(document, "study.source") == PILOT) == (text == "70%")
    assert design_of(document) == design_of(pilot)


def test_cards_counts_and_a_fixed_prevalence_are_changes(pilot):
    assert get_value(assumptions.with_preset(pilot, 0.25), "dependence.source") is None
    by_counts = sources.after_edit(pilot, measures.with_counts(pilot, 0, True))
    assert get_value(by_counts, "tests.1.source") is None
    assert design_of(sources.after_edit(by_counts, measures.with_counts(by_counts, 0, False))) == design_of(pilot)
    fixed = prevalence_range.with_prevalence_fixed(typed(pilot, "tests.1.ppv", "90%"), 0.6)
    assert [get_value(fixed, f"{part}.source") for part in ("study", "tests.1", "tests.2")] == [None, None, PILOT]


def test_another_scale_or_order_is_no_change(pilot):
    other = list_of_tests.swapped(assumptions.with_dependence_scale(pilot, "odds_ratio"), 0, 1)
    assert get_value(other, "dependence.source") == PILOT
    changed = typed(other, "dependence.diseased", "3")
    assert get_value(changed, "dependence.source") == f"{PILOT} (only for those without the disease)"


@pytest.mark.parametrize("own", ["Smith 2020", "A pilot of 40 subjects"])
def test_a_source_that_the_user_typed_stays(pilot, own):
    document = pilot
    for length in range(len(own) + 1):
        document = sources.with_source(document, "study", own[:length])
    assert get_value(typed(document, "study.prevalence", "60%"), "study.source") == own


def test_words_added_to_the_pilots_source_stay(pilot):
    document = sources.with_source(pilot, "study", f"{PILOT}, in Leeds")
    for text in ("6", "60%"):
        document = typed(document, "study.prevalence", text)
    assert get_value(document, "study.source") == f"{PILOT}, in Leeds (only for values that have since been changed)"


def test_words_added_after_a_change_stay(pilot):
    once = typed(pilot, "tests.1.ppv", "90%")
    added = sources.with_source(once, "tests.1", f"{PILOT} (only for the NPV); Smith 2020")
    assert get_value(typed(added, "tests.1.ppv", "91%"), "tests.1.source") == get_value(added, "tests.1.source")
    twice = typed(added, "tests.1.npv", "80%")
    assert get_value(twice, "tests.1.source") == f"{PILOT} (only for values that have since been changed); Smith 2020"


def test_a_pilot_of_clusters_is_known_by_its_nouns(pilot):
    source = "A pilot of 1,240 lymph nodes in 60 patients"
    changes = {"clusters.unit": "lymph node", "study.source": source, "uncertainty.evidence": 60}
    changed = typed(with_values(pilot, changes), "study.prevalence", "60%")
    assert get_value(changed, "study.source") is get_value(changed, "uncertainty.evidence") is None
