import pytest

import planner
from planner.design.document import to_document, with_values
from planner.design.file import read_document
from planner.editing import opening, shape, study
from planner.editing.default_names import default_names
from planner.editing.projection import design_of
from planner.editing.rivals import rivals_of
from planner.examples import examples

SAMPLING, LAYOUT, POWER = "Cohort or case-control?", "Paired or in arms?", "80% or 90% power?"


def draft_of(name, changes=None):
    return with_values(opening.editable(read_document(examples()[name])), changes or {})


def offered(draft):
    return {rival.caption: rival.design for rival in rivals_of(draft).offered}


@pytest.mark.parametrize(
    ("name", "captions"),
    [
        ("paired", [SAMPLING, LAYOUT, POWER]),
        # Arms cannot be cases and controls.
        ("case-control", [SAMPLING, POWER]),
        ("one-test-precision", [SAMPLING]),
        # Cases and controls show no detection rate.
        ("screening-paired", [LAYOUT, POWER]),
        ("screening-arms", [POWER]),
    ],
)
def test_only_the_rivals_that_apply_are_offered(name, captions):
    assert list(offered(draft_of(name))) == captions


@pytest.mark.parametrize("name", examples())
def test_a_rival_asks_the_same_of_the_same_tests(name):
    draft = draft_of(name)
    own = design_of(draft)
    for caption, rival in offered(draft).items():
        assert (rival.tests, rival.hypothesis) == (own.tests, own.hypothesis)
        assert (rival.study.prevalence, rival.study.loss) == (own.study.prevalence, own.study.loss)
        assert (rival.study.design != own.study.design) == (caption in (SAMPLING, LAYOUT))
        assert (rival.readers != own.readers) == caption.endswith("readers?")
        assert (rival.goal.power == own.goal.power) == (caption != POWER)
        assert planner.closed_form(rival).n > 0
    assert draft == draft_of(name)


def test_an_unusual_power_has_both_usual_ones_as_rivals():
    rivals = offered(draft_of("paired", {"goal.power": "85%"}))
    assert rivals["80% or 85% power?"].goal.power == 0.8
    assert rivals["85% or 90% power?"].goal.power == 0.9


def test_a_draft_that_is_not_valid_has_no_rivals():
    assert not offered(draft_of("paired", {"tests.1.ppv": ""}))


def test_no_dependence_is_made_up_for_a_paired_rival():
    in_arms = study.with_layout(draft_of("paired"), shape.ARMS)
    assert offered(in_arms)[LAYOUT].dependence.diseased == 0.4
    from_a_file = rivals_of(opening.editable(to_document(design_of(in_arms))))
    assert [rival.caption for rival in from_a_file.offered] == [POWER]
    assert "Dependence page" in from_a_file.hints[0]


def test_the_paired_rival_of_arms_is_a_cohort_whatever_the_draft_once_was():
    in_arms = study.with_layout(draft_of("case-control"), shape.ARMS)
    assert offered(in_arms)[LAYOUT].study.design == "paired"


def test_no_prevalence_is_made_up_for_a_cohort():
    rivals = rivals_of(draft_of("one-test-target"))
    assert [rival.caption for rival in rivals.offered] == [POWER]
    assert "give the prevalence" in rivals.hints[0]


def test_a_rival_has_a_cost_only_from_the_users_prices():
    cohort_prices = {"costs.subject": 50, "costs.verification": 200}
    assert offered(draft_of("paired", cohort_prices))[SAMPLING].costs is None
    assert offered(draft_of("paired", cohort_prices))[POWER].costs.subject == 50
    assert (
        offered(draft_of("paired", cohort_prices | {"costs.case": 300, "costs.control": 9}))[SAMPLING].costs.case == 300
    )


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ([{}], ["Cohort"]),
        ([{}, {"goal.power": 0.9}], ["80% power", "90% power"]),
        ([{}, {"study.design": "unpaired", "dependence": None}], ["Paired", "In arms"]),
        (
            [{}, {"goal.power": 0.9}, {"study.design": "case-control"}],
            ["Cohort, 80% power", "90% power", "Case-control"],
        ),
        (
            [
                {},
                {"goal.power": 0.9},
                {"study.loss": 0.2},
                {"study.prevalence": 0.2},
                {"goal.power": 0.9, "study.loss": 0},
            ],
            ["Original design", "90% power", "20% loss", "Prevalence 20%", "90% power, 0% loss"],
        ),
        ([{}, {"study.prevalence": 0.25}], ["Prevalence 30%", "Prevalence 25%"]),
        ([{}, {"study.loss": None}], ["10% loss", "0% loss"]),
        (
            [{"tests.1.name": "mpMRI"}, {"tests.1.name": "mpMRI", "tests.1.ppv": 0.86}],
            ["mpMRI PPV 84%", "mpMRI PPV 86%"],
        ),
        ([{}, {"hypothesis.sides": 1, "hypothesis.margin": -0.05}], ["No margin", "Margin 5 points"]),
        ([{"title": "Pilot"}, {"title": "Main", "goal.power": 0.9}], ["Pilot", "Main"]),
    ],
)
def test_default_names_say_what_tells_designs_apart(changes, names):
    design = planner.load_design(examples()["paired"])
    assert default_names([planner.vary(design, each) for each in changes]) == names


def test_any_designs_can_be_named_together():
    designs = [planner.vary(planner.load_design(path), {"title": None}) for path in examples().values()]
    assert len(set(default_names(designs))) == len(designs)
