"""The manual's examples run, and it names everything that the product offers."""

import dataclasses
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from planner.analysis.results import Analysis
from planner.cli import main
from planner.cli.arguments import parser
from planner.design.document import SECTIONS
from planner.design.file import loads
from tests.helpers import example_plan

pytestmark = pytest.mark.usefixtures("remembered")

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def page(name):
    return PAGES[ROOT / "docs" / f"{name}.md"]


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize(
    "path",
    [p for p, text in PAGES.items() if re.search("```(python|toml)|\npvplanner [a-z]+ ex", text)],
    ids=lambda path: path.stem,
)
def test_the_examples_run(path, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(PAGES[path], "sh")).splitlines():
        if line.startswith("pvplanner "):
            assert main(shlex.split(line)[1:]) == 0, line
    for script in blocks(PAGES[path], "python"):
        if "__main__" not in script:
            exec(script, {})
            continue
        Path("example.py").write_text(script)
        done = subprocess.run([sys.executable, "example.py"], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
    for text in blocks(PAGES[path], "toml"):
        assert planner.closed_form(planner.parse_design(loads(text.encode()))).n > 0


def test_the_tutorials_numbers():
    plan = example_plan("paired")
    assert f"enrol **{plan.recommended.enrol}** patients, to leave {plan.recommended.n} " in page("tutorial")
    assured = planner.plan(planner.vary(plan.design, {"uncertainty.evidence": 150})).assurance
    assert f"is then {assured.value:.0%}," in page("tutorial")


def test_every_link_leads_somewhere():
    for path, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / name).resolve() if name else path
            assert target.exists(), name
            if anchor:
                assert anchor in [
                    re.sub(r"[^\w-]", "", h.lower().replace(" ", "-"))
                    for h in re.findall(r"^#+ (.*)", PAGES[target], re.MULTILINE)
                ]


def test_every_key_option_function_and_warning_is_described():
    commands = parser()._subparsers._group_actions[0].choices.values()
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("planner/**/*.py"))
    fields = [
        f for kind in (planner.Plan, Analysis) for f in dataclasses.fields(kind) if f.metadata.get("json") != "hidden"
    ]
    wanted = {
        page("design-file"): [f"`{key}`" for section in SECTIONS.values() for key in section.model_fields],
        page("commands"): [f"`{field.name.rstrip('_')}`" for field in fields],
        page("commands") + page("data"): [
            flag for sub in commands for flag in sub._option_string_actions if flag not in ("-h", "--help")
        ],
        page("python"): [f"`{name}" for name in planner.__all__],
        "".join(PAGES.values()): [f"`{code}`" for code in re.findall(r'Caution\(\s*"(\w+)"', source)],
    }
    assert not [name for text, names in wanted.items() for name in names if name not in text]
