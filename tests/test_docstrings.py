"""Everything that `planner` exports is documented, and its examples give what they show."""

import doctest
import inspect
import re

import pytest

import planner
from planner.analysis.settings import OPTIONS
from planner.cli.arguments import parser
from planner.validation import checks, run

pytestmark = pytest.mark.usefixtures("remembered")

FUNCTIONS = [name for name in planner.__all__ if inspect.isfunction(getattr(planner, name))]


def entries(documented, heading):
    """The unindented lines of one section, up to any colon: 'a, b : int' gives a and b."""
    _, *parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(documented), flags=re.MULTILINE)
    section = dict(zip(parts[::2], parts[1::2], strict=True)).get(heading, "")
    lines = re.findall(r"^\S[^:\n]*", section, flags=re.MULTILINE)
    return [name.strip(" *") for line in lines for name in line.split(",")]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_and_result_is_documented(name):
    function = getattr(planner, name)
    signature = inspect.signature(function)
    assert entries(function, "Parameters") == list(signature.parameters)
    assert bool(entries(function, "Returns")) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The whole validation has a test of its own.
    monkeypatch.setattr(run, "SOURCES", {"second": checks.second_table})
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(getattr(planner, name)), {}, name, None, None)
    assert any(f"planner.{name}(" in line.source for line in example.examples)
    report = []
    assert doctest.DocTestRunner(verbose=False).run(example, out=report.append).failed == 0, "".join(report)


@pytest.mark.parametrize("name", ["Analysis", "Design", "Plan", "Sweep"])
def test_the_documented_attributes_exist(name):
    kind = getattr(planner, name)
    documented = set(entries(kind, "Attributes"))
    assert documented
    assert documented <= {*inspect.get_annotations(kind), *dir(kind)}


def test_an_analysis_takes_the_commands_options_and_documents_each():
    flags = vars(parser().parse_args(["analyze", "data.csv"])).keys()
    for_reading = inspect.signature(planner.analyze).parameters.keys()
    for_planning = inspect.signature(planner.design_from).parameters.keys() - {"target"}
    assert flags - for_reading - for_planning - {"command", "data", "json", "to_design", "report"} == set(OPTIONS)
    assert not [name for name in OPTIONS if f"`{name}`" not in planner.analyze.__doc__ + planner.analyze_counts.__doc__]


@pytest.mark.parametrize("key", ["calibrate", "source"])
def test_a_key_that_is_for_planning_is_no_option_of_an_analysis(key):
    with pytest.raises(TypeError, match=f"no option '{key}'"):
        planner.analyze_counts([46, 4], [7, 143], **{key: True})
