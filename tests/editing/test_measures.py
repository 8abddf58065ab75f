import pytest

import planner
from planner.design.document import to_document, with_values
from planner.editing import assumptions
from planner.editing.attainable_range import stops_of
from planner.editing.opening import editable
from planner.editing.preview import preview
from planner.editing.projection import design_of, stated
from planner.editing.trend import trend


def study(*tests, endpoint="sensitivity", design="paired", prevalence=0.2, **tables):
    document = {
        "format": 2,
        "study": {"design": design, "prevalence": prevalence},
        "tests": list(tests),
        "hypothesis": {"endpoints": [endpoint]},
        "goal": {"power": 0.8},
    }
    return document | tables


def paired(**changes):
    tests = {"sensitivity": 0.9, "specificity": 0.8}, {"sensitivity": 0.8, "specificity": 0.8}
    dependence = {"scale": "discordance", "diseased": 0.2, "non_diseased": 0.1}
    return editable(study(*tests, dependence=dependence, **changes))


@pytest.mark.parametrize(
    ("endpoint", "first"),
    [
        ("ppv", {"lr_positive": 9, "lr_negative": 0.2}),
        ("ppv", {"positive_rate": 0.25, "missed_rate": 0.02}),
        ("specificity", {"sensitivity": 0.5, "specificity": 1}),
        ("sensitivity", {"missed_rate": 0, "accuracy": 0.9}),
    ],
)
def test_any_facts_open_whole_and_have_sliders_and_a_curve(endpoint, first):
    document = study(first, {"sensitivity": 0.7, "specificity": 0.7}, endpoint=endpoint, design="unpaired")
    draft = editable(document)
    assert stated(draft) == to_document(planner.parse_design(document))
    assert preview(draft).formula
    for measure, value in first.items():
        key = f"tests.1.{measure}"
        stops = stops_of(stated(draft))[key]
        assert stops[0] <= value <= stops[-1]
        answered = [x for x, size in trend(draft, key).points if size]
        assert min(answered) < max(answered)
        assert min(answered) <= value <= max(answered)


def test_a_file_that_mixes_an_outcome_with_other_facts_keeps_them_to_be_put_right():
    tests = {"outcome_rate": 0.3, "sensitivity": 0.9}, {"outcome_rate": 0.5}
    draft = editable(study(*tests, endpoint="outcome_rate", design="unpaired"))
    assert stated(draft)["tests"] == list(tests)
    assert "tests.1.sensitivity" in [problem.field for problem in preview(draft).problems]


def test_a_discordance_becomes_a_share_of_everyone_and_back():
    typed = paired(uncertainty={"dependence": [0.12, 0.25]})
    per_person = assumptions.with_dependence_scale(typed, "discordant_rate")
    design = design_of(per_person)
    assert (design.dependence.diseased, design.dependence.non_diseased) == pytest.approx((0.04, 0.08))
    assert design.uncertainty.dependence is None
    assert planner.closed_form(design).n == planner.closed_form(design_of(typed)).n
    assert design_of(assumptions.with_dependence_scale(per_person, "discordance")) == design_of(typed)
    # Between 0.1 and 0.3 of the fifth who are diseased.
    assert "2% to 6%" in preview(per_person).ranges["diseased"]
    edited = with_values(per_person, {"dependence.diseased": 0.03})
    assert assumptions.with_dependence_scale(edited, "discordance")["dependence"]["diseased"] == pytest.approx(0.15)


def test_no_conversion_rests_on_a_placeholder_prevalence():
    dependence = {"scale": "discordant_rate", "diseased": 0.002}
    tests = {"detection_rate": 0.006}, {"detection_rate": 0.005}
    draft = editable(study(*tests, endpoint="detection_rate", prevalence=None, dependence=dependence))
    found = preview(draft)
    assert (found.prevalence, found.tables, found.derived[0]) == ("", [None, None], {"detection_rate": "0.6%"})
    assert "correlation" not in found.ranges["diseased"]
    as_correlation = assumptions.with_dependence_scale(draft, "correlation")
    assert as_correlation["dependence"]["diseased"] == ""
    assert design_of(assumptions.with_dependence_scale(as_correlation, "discordant_rate")) == design_of(draft)
