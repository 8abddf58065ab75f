"""The examples' JSON, held still while the code is reshaped. Run as a script, it writes them anew."""

import json
from pathlib import Path

import pytest

from planner.examples import examples
from tests.helpers import example_plan

HERE = Path(__file__).parent
PARAGRAPHS = ("justification", "short_justification")


def current(name):
    text = json.dumps(example_plan(name).to_dict() | {"environment": None})
    return json.loads(text, parse_float=lambda digits: float(f"{float(digits):.7g}"))


def pruned(value, like):
    """Without the keys that have been added since."""
    if isinstance(value, dict) and isinstance(like, dict):
        return {key: pruned(each, like[key]) for key, each in value.items() if key in like}
    if isinstance(value, list) and isinstance(like, list) and len(value) == len(like):
        return list(map(pruned, value, like))
    return value


def pinned(name):
    return json.loads((HERE / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", examples())
def test_the_figures_are_unchanged(name):
    without_words = dict.fromkeys(PARAGRAPHS)
    assert pruned(current(name), pinned(name)) | without_words == pinned(name) | without_words


if __name__ == "__main__":
    for example in examples():
        (HERE / f"{example}.json").write_text(json.dumps(current(example)) + "\n", encoding="utf-8")
