"""No figure has more digits than mean something, nor so few that it says something false."""

import pytest

from planner.common.text import rounded_inwards, span
from planner.report.figures.chart import Axis
from planner.report.words import digits
from planner.solver.kinds.stated import stated_setup
from tests.helpers import by_accuracy, design


def together(endpoint, *values):
    decimals = digits.decimals_for(endpoint, values)
    return [digits.fixed(endpoint, value, decimals) for value in values]


@pytest.mark.parametrize(
    ("endpoint", "values", "shown"),
    [
        ("npv", (0.99945, 0.99888), ["99.945%", "99.888%"]),
        ("sensitivity", (0.775862, 0.775869), ["77.6%", "77.6%"]),
        ("sensitivity", (0.98, 0.849045, 0.999941), ["98.0%", "84.9%", ">99.9%"]),
        ("sensitivity", (1, 0.8843), ["100.0%", "88.4%"]),
        ("ppv", (0.00002, 0.2), ["<0.1%", "20.0%"]),
        ("lr_negative", (0.002, 0.31), ["<0.01", "0.31"]),
        ("detection_rate", (0.006, 0.005), ["6.0 per 1,000", "5.0 per 1,000"]),
        ("detection_rate", (0.2, 0.1), ["20.0%", "10.0%"]),
        ("detection_rate", (0.02, 0.045), ["2.0%", "4.5%"]),
    ],
)
def test_values_that_are_read_together_share_a_unit_and_decimals(endpoint, values, shown):
    assert together(endpoint, *values) == shown


def test_an_interval_runs_from_its_lower_limit_to_its_upper():
    for endpoint, ends, shown in [
        ("ppv", (0.224, 0.39), "22.4% to 39.0%"),
        ("detection_rate", (0.00057, 0.00141), "0.57 to 1.41 per 1,000"),
    ]:
        assert digits.interval(endpoint, *ends, digits.decimals_for(endpoint, ends)) == shown


def test_a_range_is_rounded_inwards():
    assert rounded_inwards(-0.12345, 0.98765) == pytest.approx((-0.123, 0.987))
    assert span(0.12345, 12345.6) == "0.124 to 12,300"


def test_each_assumed_value_keeps_two_digits_of_its_own():
    setup = stated_setup(design(tests=by_accuracy((0.98, 0.9), (0.85, 0.9)), dependence__diseased=0.1))
    assert [digits.shown(setup, "lr_negative", value) for value in (0.02 / 0.9, 0.15 / 0.9)] == ["0.022", "0.167"]


def test_an_axis_shows_two_digits_of_the_distance_from_certainty():
    assert [Axis("", "percent").show(value, 3) for value in (0.83126, 0.992183, 0.999451)] == [
        "83.1%",
        "99.22%",
        "99.945%",
    ]
