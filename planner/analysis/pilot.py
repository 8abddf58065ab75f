"""From pilot to plan: a design that takes its assumptions, dependence included, from observed data."""

import contextlib
import math
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from planner.analysis.compute import analyse
from planner.analysis.observed import observe
from planner.analysis.pilot_population import PilotPopulation, pilot_population
from planner.analysis.results import Analysis
from planner.common.errors import Caution, DesignError, InputError
from planner.common.records import plain
from planner.common.text import counted, number, significant
from planner.design.document import parse_design, to_document, vary
from planner.design.endpoints import (
    ENDPOINTS,
    PREDICTIVE_VALUES,
    RATES,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
    is_mixed,
)
from planner.design.needs import GROUPS
from planner.design.schema import Design
from planner.model import dependence
from planner.model.group import as_stated
from planner.model.patterns import by_pair
from planner.sampling.table import Table
from planner.solver.formula.allocation import set_up
from planner.solver.sizing import closed_form


@dataclass(frozen=True)
class Pilot:
    design: Design
    # What was done about empty cells, and what to check before relying on the design.
    warnings: tuple[Caution, ...]


@np.errstate(all="ignore")
def design_from(analysis: Analysis, *, rounded: bool = True) -> Pilot:
    """A design for 80% power on the analysis's endpoints. Raises InputError where the data cannot give one.

    Its values are rounded as a protocol would state them, unless `rounded` is false.
    """
    asked = analysis.settings
    if "endpoints" not in asked.model_fields_set and all(e.value is None for e in analysis.estimates["npv"]):
        # With no negatives verified, only one of the default endpoints can be planned for.
        analysis = analyse(
            analysis.data, asked.model_copy(update={"endpoints": ("ppv",), "margin": None, "covariates": ()})
        )
    settings = analysis.settings.model_copy(update={"missing": "ml"})
    observed = observe(analysis.data, settings)
    table, sampling, each = observed.table, observed.sampling, analysis.procedures.comparisons
    world = pilot_population(table, each.hypothesis.measures)
    form = _form(each.hypothesis.measures, screening=world.screening)
    stated = [
        {"name": name} | {e: significant(float(world.values[e][i])) for e in form}
        for i, name in enumerate(analysis.tests)
    ]
    for name, hits, alarms in zip(analysis.tests, *world.rates, strict=True):
        if hits <= alarms + 1e-6:
            raise InputError(
                f"No design can be made: in these data {name} is no better than chance. Is its coding reversed?"
            )
    paired = not (each.hypothesis.single_test or each.in_arms)
    study: dict[str, Any] = {"design": sampling.name, "agreement": settings.agreement or None}
    study["prevalence"] = significant(world.prevalence) if paired or not world.screening else None
    if sampling.allocation:
        rates = sampling.allocation.observed(table).value
        study[sampling.allocation.key] = (*rates[:-1], 0.0) if world.screening and isinstance(rates, tuple) else rates
    if analysis.arms:
        ratio = float(f"{np.mean(analysis.arms[:-1]) / analysis.arms[-1]:.2g}")
        study["arm_ratio"] = None if abs(ratio - 1) < 0.2 else min(max(ratio, 0.01), 100)
    hypothesis: dict[str, Any] = {
        "endpoints": list(settings.endpoints),
        "alpha": each.hypothesis.alpha if each.hypothesis.single_test or "alpha" in settings.model_fields_set else None,
    }
    hypothesis |= {"rule": "all" if is_mixed(settings.endpoints) else None, "target": plain(each.hypothesis.target)}
    hypothesis["scale"] = each.method.scale if each.hypothesis.by_detection else None
    rare = min([1.0, *(4 * world.values[e][0] for e in settings.endpoints if e in RATES)])
    # A likelihood ratio's is on the log scale, where this is a factor of 1.5.
    width = float(f"{0.05 * rare:.1g}") if ENDPOINTS[settings.endpoints[0]].is_proportion else 0.4
    study["source"] = "A working value, which the pilot could not estimate" if paired and world.screening else None
    document = {
        "title": f"A study planned from a pilot of {counted(analysis.n, 'subject')}",
        "study": study,
        "tests": stated,
        "dependence": _dependence(world) if paired else None,
        "hypothesis": hypothesis,
        "goal": {"power": 0.8} if each.hypothesis.testable else {"half_width": width},
        "uncertainty": {
            "prevalence_sample": settings.prevalence_sample,
            "evidence": analysis.n if each.hypothesis.testable else None,
        },
    }
    design = _rounded(parse_design(document), f"A pilot of {counted(analysis.n, 'subject')}", rounded)
    design, dropped = _with_question(design, analysis)
    try:
        closed_form(set_up(design))
    except DesignError as error:
        dropped.append(Caution("pilot_effect", f"As it stands, this design has no size. {error.problems[0].message}"))
    dropped += [caution for caution in analysis.data.cautions if caution.code in ("cutoff", "left_out_leans")]
    return Pilot(
        design,
        (_handling(world, table), *_working_prevalence(world) * paired, *dropped, _advice(each.hypothesis.single_test)),
    )


def _rounded(exact: Design, source: str, wanted: bool) -> Design:
    """With the fewest digits that leave it possible, and each test's errors and the gaps between tests in sight."""
    set_up(exact)
    document, sources = to_document(exact), {f"tests.{i}.source": source for i in range(1, len(exact.tests) + 1)}
    sources |= {"dependence.source": source} if exact.has_dependence else {}
    for digits in range(2, 6) if wanted else ():
        changes: dict[str, Any] = dict(sources)
        for key in exact.tests[0].given:
            values = [getattr(test, key) for test in exact.tests]
            leeway = 1 if key in exact.hypothesis.endpoints or key in RATES else 10
            gaps = [leeway * abs(a - b) for a, b in combinations(values, 2) if abs(a - b) > 1e-6]
            places = max(_places(min(values), digits + 1), _places(min(*gaps, *(1 - v for v in values), 1), digits))
            changes |= {f"tests.{i}.{key}": round(value, places) for i, value in enumerate(values, 1)}
        if (p := exact.study.prevalence) and exact.study.design != "case-control":
            changes |= {
                "study.prevalence": round(p, _places(min(p, 1 - p), digits)),
                "study.source": exact.study.source or source,
            }
        for group in GROUPS * exact.has_dependence:
            changes[f"dependence.{group}"] = np.round(document["dependence"][group], digits).tolist()
        with contextlib.suppress(DesignError):
            return set_up(vary(exact, changes)).design
    return vary(exact, sources)


def _places(value: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(value))


def _form(measures: tuple[str, ...], *, screening: bool) -> tuple[str, str]:
    if screening or not set(measures).isdisjoint(RATES):
        return SCREENING_RATES
    return PREDICTIVE_VALUES if measures[0] in PREDICTIVE_VALUES else SENSITIVITY_SPECIFICITY


def _dependence(world: PilotPopulation) -> dict[str, Any]:
    links: dict[str, Any] = {"scale": "correlation"}
    for key, group, rate in zip(GROUPS, world.cells, world.rates, strict=True):
        both, pairs = by_pair(group / group.sum())[0, 0, :, :, 0], combinations(range(len(rate)), 2)
        found = (dependence.from_joint("correlation", float(both[a, b]), rate[a], rate[b]) for a, b in pairs)
        links[key] = as_stated([dependence.rounded(value, "correlation") for value in found], len(rate))
    return links


def _handling(world: PilotPopulation, table: Table) -> Caution:
    if not world.padded:
        return Caution("no_empty_cells", "The pilot has no empty cell, so its counts were used as they are.")
    added = number(table.layout.padding(table.tests), 6)
    return Caution("empty_cells", f"The pilot has empty cells, so {added} was added to every verified cell.")


def _working_prevalence(world: PilotPopulation) -> list[Caution]:
    message = (
        "No one who was negative on every test was verified, so the prevalence is a working value: it counts as many "
        "missed by all as independent tests would miss. It serves only to state the dependence: keep the two together."
    )
    return [Caution("prevalence_assumed", message)] * world.screening


def _advice(alone: bool) -> Caution:
    return Caution(
        "pilot_effect",
        "A pilot's values are noisy, and often flatter a test. Plan for values a little worse."
        if alone
        else "A pilot's difference is noisy. Keep the rest, but set the new test to the smallest gain worth detecting.",
    )


def _with_question(design: Design, analysis: Analysis) -> tuple[Design, list[Caution]]:
    """The analysis's direction, margin and method, as far as a design can take them."""
    settings, each = analysis.settings, analysis.procedures.comparisons
    steps: dict[str, dict[str, Any]] = {}
    if settings.scale:
        steps["scale"] = {"scale": settings.scale}
    if each.hypothesis.single_test and each.hypothesis.testable and each.hypothesis.sides == 2:
        steps["two sides"] = {"sides": 2}
    if each.hypothesis.sides == 1 and not each.hypothesis.single_test:
        margin = plain(each.hypothesis.margin)
        steps["one-sided hypothesis"] = {
            "sides": 1,
            "alpha": each.hypothesis.alpha,
            "margin": margin,
            "rule": None if each.hypothesis.single_comparison else "all",
            "scale": each.method.scale,
        }
    if each.method.imputed:
        steps["imputation"] = {"missing": "mi", "imputation_model": each.method.imputation_model}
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
