"""Builders shared by the tests."""

import re
import subprocess
import sys
from functools import cache
from itertools import product

import numpy as np
import pytest

import planner
from planner.design.document import with_values
from planner.examples import examples
from planner.sampling.table import Table
from tests.remembered import remember

BASE = {
    "study": {"design": "paired", "prevalence": 0.3},
    "tests": [{"name": "New", "ppv": 0.84, "npv": 0.9}, {"name": "Old", "ppv": 0.72, "npv": 0.88}],
    "dependence": {"scale": "correlation", "diseased": 0.4, "non_diseased": 0.3},
    "hypothesis": {"endpoints": ["ppv"]},
    "goal": {"power": 0.8},
    "simulation": {"replicates": 2000},
}


def document(**changes):
    """The base design, with `study__prevalence=0.2` for the key study.prevalence."""
    return with_values(BASE, {key.replace("__", "."): value for key, value in changes.items()})


def design(**changes):
    return planner.parse_design(document(**changes))


def first_format(**changes):
    """As saved by the first release, whose defaults are the papers' statistics."""
    return design(format=1, **changes)


def by_values(*pairs):
    return [{"ppv": ppv, "npv": npv} for ppv, npv in pairs]


def by_accuracy(*pairs):
    return [{"sensitivity": se, "specificity": sp} for se, sp in pairs]


THREE = by_values((0.85, 0.92), (0.8, 0.9), (0.72, 0.88))
CASE_CONTROL = {"study__design": "case-control"}
TWO_PHASE = {"study__design": "two-phase", "study__verification": [0.9, 0.7, 0.6, 0.3]}
AWKWARD = [
    "<b>A&amp;B</b> [bold]x[/bold]",
    "$\\frac{1$ #let *x* _y_ @z",
    '=1+1 "it\'s"',
    "_two\nlines",
    "Экспресс 迅速検査",
]
BOTH = {"hypothesis__endpoints": ["ppv", "npv"]}


def table(*rows, prevalence=None, survey=None):
    return Table(np.array(rows, dtype=float)[..., None], prevalence, survey)


@cache
def example_plan(name):
    with pytest.MonkeyPatch.context() as patch:
        remember(patch)
        return planner.plan(planner.load_design(examples()[name]))


def within_error(found, expected, se, slack=0.0):
    """Four Monte Carlo errors, plus the rounding of a published figure."""
    return abs(found - expected) <= 4 * se + slack


def run(*arguments, **options):
    command = [sys.executable, "-m", "planner", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def pdf_text(path, pages=None):
    from pypdf import PdfReader

    pages = (" ".join(page.extract_text().split()) for page in PdfReader(path).pages[:pages])
    # Without the footer, which would split a sentence that runs over two pages.
    return [re.sub(r" pvplanner [\d.]+ \d+ / \d+$", "", page) for page in pages]


def first_page(path):
    return pdf_text(path, 1)[0]


def subjects(*rows):
    """One row of 1 and 0 for each subject: the tests, then the reference, which is "" where unverified."""
    patterns = list(product("10", repeat=len(rows[0]).bit_length() - 1))
    cells = (zip(patterns, row, strict=True) for row in rows)
    return [
        [*pattern, status]
        for status, row in zip(("1", "0", ""), cells, strict=False)
        for pattern, count in row
        for _ in range(count)
    ]


def write_csv(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n", encoding="utf-8")
    return path


def codes(result):
    return [caution.code for caution in result.warnings]


# Weiner et al.; Hall et al.; Marín-Jiménez & Roldán-Nofuentes.
CASS = [473, 81, 29, 25], [22, 44, 46, 151]
ALZHEIMER = [31, 5, 3, 1], [25, 10, 19, 55], [22, 6, 65, 346]
STENOSIS = [457, 30, 84, 5, 34, 0, 7, 1], [41, 23, 5, 61, 16, 86, 32, 95], [92, 31, 85, 120, 42, 195, 88, 825]


def study(kind, tests, hypothesis, goal=None, dependence=None, **settings):
    """A design from its parts. `settings` go under [study], or with two underscores elsewhere."""
    parts = {"study": {"design": kind}, "tests": tests, "hypothesis": hypothesis, "goal": goal or {"power": 0.8}}
    changes = {(key.replace("__", ".") if "__" in key else f"study.{key}"): value for key, value in settings.items()}
    return planner.parse_design(with_values(parts | {"dependence": dependence}, changes))


def by_rates(*pairs):
    return [{"detection_rate": found, "recall_rate": recalled} for found, recalled in pairs]
