"""The keys in which designs differ: those that are written differently, and that also come to different things."""

from collections.abc import Iterator, Sequence
from typing import Any

from planner.design.document import Document, get_value, to_document, with_values
from planner.design.schema import Design, Section
from planner.solver.clusters.model import Clustering
from planner.solver.setup import Setup

_NOT_OF_SUBSTANCE = ("title", "author", "source", "scenarios")


def differing_keys(setups: Sequence[Setup]) -> tuple[str, ...]:
    written = [to_document(setup.design) for setup in setups]
    meant = [_as_planned(setup) for setup in setups]
    return tuple(key for key in _keys(written) if _differs(written, key) and _differs(meant, key))


def _differs(documents: Sequence[Document], key: str) -> bool:
    first, *others = (get_value(document, key) for document in documents)
    return any(other != first for other in others)


def _keys(tables: Sequence[Document], prefix: str = "") -> Iterator[str]:
    """Every dotted key that any of them has. One that is a number here and a table there is a single key."""
    for name in dict.fromkeys(name for table in tables for name in table):
        if name in _NOT_OF_SUBSTANCE:
            continue
        values = [table[name] for table in tables if name in table]
        if name == "tests":
            values = [{str(position): test for position, test in enumerate(tests, 1)} for tests in values]
        if all(isinstance(value, dict) for value in values):
            yield from _keys(values, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}"


def spelt_out(setup: Setup) -> Design:
    """The design with the defaults that depend on its other values stated, and equal half-widths as one."""
    design, hypothesis, method = setup.design, setup.hypothesis, setup.method
    test = {"scale": method.scale, "statistic": method.statistic, "alpha": hypothesis.alpha, "sides": hypothesis.sides}
    tables: dict[str, Section] = {"hypothesis": design.hypothesis.model_copy(update=test)}
    if len(set(setup.half_widths.values())) == 1:
        tables["goal"] = design.goal.model_copy(update={"half_width": setup.half_width})
    if design.clusters and design.clusters.sd is None:
        sd = float(f"{Clustering.of(design.clusters).sd:.3g}")
        tables["clusters"] = design.clusters.model_copy(update={"sd": sd})
    return design.model_copy(update=tables)


def _as_planned(setup: Setup) -> Document:
    """With every default, and one way to write each thing."""
    design, hypothesis = spelt_out(setup), setup.hypothesis
    minimums = {e: hypothesis.minimum(e) for e in hypothesis.endpoints if hypothesis.minimum(e) is not None}
    nulls = {e: setup.procedure.null_value(e) for e in hypothesis.endpoints} if hypothesis.testable else None
    filled: dict[str, Any] = {
        # The format decides only the default method.
        "format": [setup.method.statistic, setup.method.scale],
        "study.controls_per_case": design.study.controls_per_case or 1,
        "study.arm_ratio": design.study.arm_ratio or 1,
        "hypothesis.target" if hypothesis.single_test else "hypothesis.margin": nulls,
        "hypothesis.minimum_observed": minimums or None,
        "goal.half_width": setup.half_widths or None,
    }
    for position, (name, test) in enumerate(zip(design.names, design.tests, strict=True), 1):
        filled[f"tests.{position}.name"] = name
        filled[f"tests.{position}.sd_ratio"] = test.sd_ratio or 1
        filled[f"tests.{position}.recall_rate"] = test.facts.get("recall_rate")
        filled[f"tests.{position}.positive_rate"] = test.facts.get("recall_rate")
    return with_values(design.model_dump(mode="json", exclude_none=True), filled)
