"""What the user says of a value, and what is asked. Every expected count can be read off the rows above it."""

import pandas as pd
import pyreadstat
import pytest

import planner
from planner.data import guess
from planner.data.questions import Unsettled
from planner.data.sheet import parse_sheet
from tests.helpers import codes


@pytest.fixture
def read(tmp_path):
    def analysed(header, rows, **options):
        """From the number of times that each row comes."""
        lines = [header, *(row for row, times in rows.items() for _ in range(times))]
        (tmp_path / "data.csv").write_text("\n".join(lines))
        return planner.analyze(tmp_path / "data.csv", statistic="wald", **options)

    return analysed


def verified(analysis):
    """The positives and negatives among the diseased, and among the others."""
    return analysis.data.rows[:2]


MIXED = {"2,1": 18, "1,1": 2, "2,0": 3, "1,0": 27}


@pytest.mark.parametrize("answers", [{"positive": "2", "negative": "1"}, {"negative": "1"}, {"positive": "2"}])
def test_a_value_that_settles_one_column_does_not_turn_another_over(read, answers):
    found = read("rapid,disease", MIXED, **answers)
    assert verified(found) == ((18, 2), (3, 27))
    assert ("answer_not_applied" in codes(found)) == ("negative" in answers)
    assert verified(read("disease,rapid", MIXED, **answers)) == ((18, 3), (2, 27))


def test_nor_one_that_has_a_stray_value_of_its_own(read):
    found = read("rapid,disease", MIXED | {"1,not done": 4}, positive="2", negative="1", unverified="not done")
    assert found.data.rows == ((18, 2), (3, 27), (0, 4))


def test_nor_does_it_leave_out_the_rows_of_another(read):
    found = read("rapid,disease", MIXED | {"0,1": 5}, positive="2", ignore="0")
    assert (verified(found), found.rows_left_out) == (((18, 2), (3, 27)), 5)


def test_nor_does_it_change_a_score(read):
    rows = {"5,2": 8, "2,2": 2, "1,1": 9, "4,1": 1}
    for answers in ({"positive": "2", "negative": "1"}, {"positive": "disease=2"}):
        assert verified(read("rating,disease", rows, cutoff="rating>=4", **answers)) == ((8, 2), (1, 9))


def test_a_clear_column_is_turned_over_when_that_is_what_was_meant(read):
    assert verified(read("rapid,disease", MIXED, positive=["2", "disease=0"])) == ((3, 27), (18, 2))
    rows = {"0,0": 9, "1,0": 1, "0,1": 2, "1,1": 8}
    assert verified(read("rapid,disease", rows, positive="0")) == ((9, 1), (2, 8))


def test_a_column_of_ones_could_be_in_either_coding(read):
    with pytest.raises(Unsettled, match='holds for column "disease" too'):
        read("rapid,disease", {"2,1": 18, "1,1": 2}, positive="2", negative="1")


def test_a_word_that_is_explained_does_not_turn_a_number_over(read):
    assert verified(read("rapid,disease", {"1,1": 5, "weak,0": 3}, positive="weak")) == ((5, 0), (3, 0))


MARKER = {"52,1": 8, "7,1": 2, "45,0": 2, "9,0": 13}


@pytest.mark.parametrize(
    ("written", "named"), [("-99", "-99"), ("-99.0", "marker=-99"), ("999", "999"), ("0", "marker=0.0")]
)
def test_an_ignored_value_is_no_score(read, written, named):
    found = read("marker,disease", MARKER | {f"{written},1": 5, f"{written},0": 1}, cutoff="marker>=40", ignore=named)
    assert (found.n, verified(found)) == (25, ((8, 2), (2, 13)))


def test_a_named_score_overrules_its_cutoff(read):
    found = read("ct,disease", {"22.5,1": 4, "0.00,1": 1, "0.00,0": 6, "38,0": 2}, cutoff="ct<35", negative="ct=0")
    assert verified(found) == ((4, 1), (0, 8))


def test_what_looks_like_a_code_for_missing_is_asked_about(read):
    with pytest.raises(Unsettled, match=r'"-99".*may be a code for a missing one'):
        read("marker,disease", MARKER | {"-99,1": 5}, cutoff="marker>=40")
    assert verified(read("marker,disease", MARKER | {"99,1": 5}, cutoff="marker>=40"))[0] == (13, 2)


def test_a_code_that_is_also_a_score_is_asked_about(read):
    rows = MARKER | {"52,9": 3}
    with pytest.raises(Unsettled, match='holds for column "marker" too'):
        read("marker,disease", rows, cutoff="marker>=40", ignore="9")
    assert read("marker,disease", rows, cutoff="marker>=40", unverified="9").data.rows == ((8, 2), (2, 13), (3, 0))


def test_lists_of_scores_are_not_decimals(read):
    rows = dict.fromkeys(["5,1", "4,1", '"2,4",1', '"3,5",1', "2,1", "2,0", "1,0", '"2,2",0', "4,0", "3,0"], 1)
    with pytest.raises(Unsettled, match=r'"2,4".*may be a list'):
        read("lesions,disease", rows, cutoff="lesions>=4")
    found = read("lesions,disease", rows, cutoff="lesions>=4", positive=["2,4", "3,5"], negative="2,2")
    assert verified(found) == ((4, 1), (1, 4))


def test_decimal_commas_are_still_read(read):
    assert verified(read("x;disease", {"2,4;1": 1, "5;1": 2, "1;0": 3}, cutoff="x>=4")) == ((2, 1), (0, 3))
    quoted = {'"36,9",1': 4, '"38,2",1': 5, "37,0": 1, '"36,5",0': 6}
    assert verified(read("x,disease", quoted, cutoff="x>=37")) == ((5, 4), (1, 6))


def test_a_number_that_the_cutoff_leaves_undecided_is_not_taken_for_a_1(read):
    with pytest.raises(Unsettled, match='whether "1,000"'):
        read("crp;disease", {"1,000;1": 1, "3;0": 1, "800;1": 1}, cutoff="crp>10")


@pytest.mark.parametrize("kind", ["dta", "sav", "xport", "csv", "xlsx"])
def test_a_single_precision_score_on_the_cutoff(tmp_path, kind):
    ratio = pd.Series([0.7] * 4 + [0.9] * 4 + [0.4] * 2 + [0.7] + [0.3] * 9, dtype="float32").astype(float)
    frame = pd.DataFrame({"ratio": ratio, "disease": [1] * 10 + [0] * 10})
    path = tmp_path / f"pilot.{kind}"
    if kind == "csv":
        frame.to_csv(path, index=False)
    elif kind == "xlsx":
        frame.to_excel(path, index=False)
    else:
        getattr(pyreadstat, f"write_{kind}")(frame, path)
    assert verified(planner.analyze(path, cutoff="ratio>=0.7")) == ((8, 2), (1, 9))


def test_a_score_just_short_of_the_cutoff_stays_so(read):
    assert verified(read("x,disease", {"0.69999999999,1": 1, "0.7,1": 2, "0.1,0": 1}, cutoff="x>=0.7"))[0] == (2, 1)


def rated(path, labels, extra=()):
    scores = [1, 2, 3, 4, 5, 4, 5, 5, 1, 1, 2, 2, 3, 4, *extra]
    frame = pd.DataFrame({"score": scores, "disease": [1] * 8 + [0] * (6 + len(extra))})
    pyreadstat.write_sav(frame, path, variable_value_labels={"score": labels})
    return path


ENDS = {1: "very unlikely", 5: "very likely"}


@pytest.mark.parametrize("labels", [ENDS, ENDS | {3: "equivocal"}, ENDS | {2: "unlikely", 3: "unsure", 4: "likely"}])
def test_the_labelled_steps_of_a_scale_are_scores_and_other_labels_are_not(tmp_path, labels):
    assert verified(planner.analyze(rated(tmp_path / "a.sav", labels), cutoff="score>=4")) == ((5, 3), (1, 5))
    path = rated(tmp_path / "b.sav", labels | {6: "not done"}, [6])
    with pytest.raises(Unsettled, match='whether "not done"'):
        planner.analyze(path, cutoff="score>=4")
    assert verified(planner.analyze(path, cutoff="score>=4", ignore="6")) == ((5, 3), (1, 5))


def test_labels_beyond_a_scale_are_not_its_ends(tmp_path):
    path = rated(tmp_path / "a.sav", {0: "nicht gemacht", 9: "unlesbar"}, [0, 9])
    with pytest.raises(Unsettled, match='whether "nicht gemacht"'):
        planner.analyze(path, cutoff="score>=4")


def test_not_done_in_the_reference_is_first_offered_as_unverified(read):
    rows = {"pos,yes": 40, "pos,no": 20, "neg,yes": 2, "neg,no": 18, "neg,not done": 180}
    with pytest.raises(Unsettled, match=r"--unverified.*--ignore") as asked:
        read("screen,disease", rows)
    assert asked.value.answers[0] == "unverified"
    assert "call it unverified" in asked.value.question
    for answer in ("not done", "disease=Not done"):
        found = read("screen,disease", rows, unverified=answer).estimates
        # A tenth of the negatives were verified, so they hold 20 diseased and 180 others.
        assert (found["sensitivity"][0].value, found["specificity"][0].value) == pytest.approx((40 / 60, 180 / 200))


def test_unverified_says_nothing_of_a_test(read):
    with pytest.raises(Unsettled, match='Column "screen"') as asked:
        read("screen,disease", {"pos,yes": 4, "neg,no": 4, "not done,not done": 1}, unverified="not done")
    assert "unverified" not in asked.value.answers


TWO_REFERENCES = {"0,0,0": 15, "0,0,1": 1, "0,1,0": 3, "1,0,0": 2, "1,0,1": 8, "1,1,1": 1}


@pytest.mark.parametrize("tests", [None, "smear"])
@pytest.mark.parametrize(("named", "method"), [("Dx", "Biopsy"), ("diagnosis", "PCR"), ("disease", "histology result")])
def test_two_columns_that_could_be_the_reference(read, named, method, tests):
    header = f"smear,{named},{method}"
    with pytest.raises(Unsettled, match=f'could be "{named}" or "{method}"'):
        read(header, TWO_REFERENCES, tests=tests)
    assert verified(read(header, TWO_REFERENCES, tests="smear", reference=method))[0] == (9, 1)
    sheet = parse_sheet("\n".join([header, *TWO_REFERENCES]).encode())
    assert guess.propose_roles(sheet) == [guess.TEST, guess.UNUSED, guess.UNUSED]


@pytest.mark.parametrize("header", ["smear,biopsy,gold standard", "smear,pcr,disease", "smear,biopsy done,Dx"])
def test_a_name_with_no_rival_is_taken(read, header):
    assert read(header, TWO_REFERENCES).reference == header.split(",")[-1]


@pytest.mark.parametrize("tests", [None, "A"])
def test_an_empty_test_column_is_named(read, tests):
    found = read("A,B,notes,disease", {"1,,,1": 3, "0,NA,,0": 3}, tests=tests)
    assert [c.message for c in found.warnings if c.code == "empty_column"] == [
        'Column "B" is empty, so it was not taken as a test.'
    ]


def test_a_shared_heading_is_said_at_once(read):
    header = "Value,Result,Value,Result"
    rows = {
        "1.5,pos,2.5,pos": 1,
        "1.6,neg,2.1,pos": 1,
        "1.7,pos,2.2,neg": 1,
        "1.8,neg,2.3,neg": 1,
        "1.9,neg,2.4,neg": 1,
    }
    with pytest.raises(planner.InputError, match="columns 2 and 4 share that heading"):
        read(header, rows)
    with pytest.raises(planner.InputError, match="columns 2 and 4 share that heading"):
        guess.reference_question(parse_sheet("\n".join([header, *rows]).encode()))
