"""Prints each dependency at the lowest version that pyproject.toml allows, as constraints for pip."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path(__file__).resolve().parents[1].joinpath("pyproject.toml").read_text("utf-8"))["project"]
print(*(wanted.replace(">=", "==") for wanted in project["dependencies"]), sep="\n")
