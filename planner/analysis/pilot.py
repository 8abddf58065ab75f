"""From pilot to plan: a design that takes its assumptions, dependence included, from observed data."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from planner.analysis.observed import observe
from planner.analysis.results import Analysis
from planner.design.document import parse_design, vary
from planner.design.endpoints import PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.schema import Design
from planner.errors import Caution, DesignError, InputError
from planner.model import dependence
from planner.model.accuracy import Accuracy
from planner.model.patterns import Array, by_pair, by_test, labels, of_pair
from planner.model.population import GROUPS, as_stated
from planner.sampling.estimates import completed
from planner.sampling.table import Table
from planner.solver.formula.allocation import set_up
from planner.text import counted, number, significant


@dataclass(frozen=True)
class Pilot:
    design: Design
    # What was done about empty cells, and what to check before relying on the design.
    warnings: tuple[Caution, ...]


@np.errstate(all="ignore")
def design_from(analysis: Analysis) -> Pilot:
    """A design for 80% power on the analysis's endpoints. Raises InputError where the data cannot give one."""
    settings = analysis.settings.model_copy(update={"missing": "ml"})
    observed = observe(analysis.data, settings)
    table, sampling, tests = observed.table, observed.sampling, observed.table.tests
    _check_informative(table)
    pairs = list(combinations(range(tests), 2))
    empty = any(not of_pair(table.counts[:2], a, b).all() for a, b in pairs)
    empty |= bool(table.unseen(filled=False).any())
    cells = completed(table.adjusted() if empty else table)
    prevalence = settings.prevalence or float(cells[0].sum() / cells.sum())
    shares = cells / cells.sum(axis=1, keepdims=True)
    rates = [by_test(group)[0, :, 0].tolist() for group in shares]
    pair = PREDICTIVE_VALUES if settings.endpoints[0] in PREDICTIVE_VALUES else SENSITIVITY_SPECIFICITY
    stated = []
    for name, hits, alarms in zip(analysis.tests, *rates, strict=True):
        if hits <= alarms + 1e-6:
            raise InputError(
                f"No design can be made: in these data {name} is no better than chance. Is its coding reversed?"
            )
        stated.append({"name": name} | {e: significant(Accuracy(hits, 1 - alarms).value(e, prevalence)) for e in pair})
    links: dict[str, Any] = {"scale": "correlation"}
    for key, group, rate in zip(GROUPS, shares, rates, strict=True):
        both = by_pair(group)[0, 0, :, :, 0]
        found = (dependence.from_joint("correlation", float(both[a, b]), rate[a], rate[b]) for a, b in pairs)
        links[key] = as_stated([dependence.rounded(value, "correlation") for value in found], tests)
    study: dict[str, Any] = {"design": sampling.name, "prevalence": significant(prevalence)}
    if sampling.allocation:
        study[sampling.allocation.key] = sampling.allocation.observed(table).value
    document = {
        "title": f"A study planned from a pilot of {counted(analysis.n, 'subject')}",
        "study": study,
        "tests": stated,
        "dependence": links,
        "hypothesis": {"endpoints": list(settings.endpoints), "alpha": settings.alpha},
        "goal": {"power": 0.8},
        "uncertainty": {"prevalence_sample": settings.prevalence_sample} if settings.prevalence_sample else None,
    }
    design = parse_design(document)
    set_up(design)
    design, dropped = _with_question(design, analysis)
    handling = (
        f"The pilot has empty cells, so {number(2.0 ** (1 - tests), 6)} was added to every verified cell (four "
        f"subjects in all)."
        if empty
        else "No pair of tests has an empty cell, so the pilot's counts were used as they are."
    )
    advice = (
        "A pilot's difference is noisy. Keep its dependence, but set the new test to the smallest gain worth detecting."
    )
    return Pilot(
        design,
        (Caution("empty_cells" if empty else "no_empty_cells", handling), *dropped, Caution("pilot_effect", advice)),
    )


def _check_informative(table: Table) -> None:
    counts: Array = table.counts[..., 0]
    if not (counts[0].any() and counts[1].any()):
        raise InputError("No design can be made: the data need both diseased and non-diseased subjects.")
    if (unseen := table.unseen(filled=True)[:, 0]).any():
        pattern = labels(table.tests)[int(unseen.argmax())]
        raise InputError(
            f"No design can be made: no one with the results {pattern} was verified, so the prevalence is unknown."
        )


def _with_question(design: Design, analysis: Analysis) -> tuple[Design, list[Caution]]:
    """The analysis's direction, margin and method, as far as a design can take them."""
    settings, each = analysis.settings, analysis.procedures.comparisons
    steps: dict[str, dict[str, Any]] = {}
    if settings.scale:
        steps["scale"] = {"scale": settings.scale}
    if each.sides == 1:
        margin = each.to_dict()["margin"]
        steps["one-sided hypothesis"] = {
            "sides": 1,
            "alpha": each.alpha,
            "margin": margin,
            "rule": None if each.single else "all",
            "scale": each.scale,
        }
    if each.imputed:
        steps["imputation"] = {"missing": "mi", "imputation_model": each.imputation_model}
    if settings.statistic:
        steps["statistic"] = {"statistic": settings.statistic}
    dropped = []
    for name, changes in steps.items():
        try:
            wanted = vary(design, {f"hypothesis.{key}": value for key, value in changes.items()})
            design = set_up(wanted).design
        except DesignError as error:
            dropped.append(
                Caution("unused_setting", f"The design leaves out the analysis's {name}. {error.problems[0].message}")
            )
    return design, dropped
