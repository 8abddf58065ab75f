"""The design that a pilot's table of counts gives."""

from itertools import combinations

import numpy as np

from planner.analysis.observed import Observed, observe
from planner.analysis.pilot_aim import Aim
from planner.analysis.pilot_clusters import stated_clusters
from planner.analysis.pilot_gain import with_gain
from planner.analysis.pilot_population import PilotPopulation, pilot_population
from planner.analysis.pilot_question import Draft, stated_goal, stated_hypothesis, with_question
from planner.analysis.pilot_rounding import with_fewest_digits
from planner.analysis.pilot_verification import rates_in_arms
from planner.analysis.results import Analysis
from planner.common.errors import Caution, InputError
from planner.common.text import number, significant
from planner.data.counts import Counts
from planner.design.document import Document, parse_design
from planner.design.endpoints import (
    ENDPOINTS,
    PREDICTIVE_VALUES,
    RATES,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.groups import GROUP_KEYS
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE
from planner.model import dependence
from planner.model.group import as_stated
from planner.model.patterns import NEGATIVE, POSITIVE, by_pair
from planner.sampling.table import Table
from planner.sentences import pilot as says
from planner.solver.formula.allocation import set_up

_HALF_WIDTH = 0.05
# For a likelihood ratio. On the log scale this is a factor of 1.5.
_LOG_HALF_WIDTH = 0.4
# Arms whose ratio is this near 1 were meant to be equal.
_EQUAL_ARMS = 0.2


def design_from_table(analysis: Analysis, aim: Aim, source: str, *, rounded: bool) -> Draft:
    hypothesis = analysis.procedures.comparisons.hypothesis
    assert isinstance(analysis.data, Counts)
    observed = observe(analysis.data, analysis.settings.model_copy(update={"missing": "ml"}))
    population = pilot_population(observed.table, hypothesis.measures)
    if _states_prevalence(observed, population):
        _check_better_than_chance(analysis.tests, population)

    document = _document(analysis, aim, observed, population, source)
    on_clusters: list[Caution] = []
    if observed.clustering:
        case_control = observed.sampling.external_prevalence or population.only_group is not None
        document["clusters"], on_clusters = stated_clusters(
            observed.clustering, observed.table, case_control=case_control, rounded=rounded
        )
        if analysis.settings.of_outcome:
            # With one status throughout each cluster, `results` is the outcome's own correlation.
            document["clusters"].pop("disease", None)
    design = parse_design(document)
    set_up(design)  # This refuses values that no population has.
    if rounded:
        design = with_fewest_digits(design, source)
    design, left_out = with_question(design, analysis, needs_margin=bool(aim.no_worse_by))
    if aim.sets_new_test:
        design, on_effect = with_gain(design, aim)
    else:
        on_effect = [Caution("pilot_effect", says.NOISY_VALUES if hypothesis.single_test else says.NOISY_DIFFERENCE)]

    warnings = [_empty_cells(population, observed.table), *on_clusters]
    if population.screening and design.study.prevalence is not None:
        warnings.append(Caution("prevalence_assumed", says.WORKING_PREVALENCE))
    return Draft(design, [*warnings, *left_out], on_effect)


def _states_prevalence(observed: Observed, population: PilotPopulation) -> bool:
    """A screening pilot cannot tell it. Only a plan with clusters then needs one, and gets a working value."""
    return population.only_group is None and (not population.screening or observed.clustering is not None)


def _check_better_than_chance(names: tuple[str, ...], population: PilotPopulation) -> None:
    for name, true_positive_rate, false_positive_rate in zip(names, *population.rates, strict=True):
        if true_positive_rate <= false_positive_rate + 1e-6:
            raise InputError(
                f"No design can be made: in these data {name} is no better than chance. Is its coding reversed?"
            )


def _document(analysis: Analysis, aim: Aim, observed: Observed, population: PilotPopulation, source: str) -> Document:
    """The design file's tables. A key whose value is None is left out."""
    hypothesis = analysis.procedures.comparisons.hypothesis
    paired = not (hypothesis.single_test or observed.in_arms)
    form = _form(hypothesis.measures, population)
    goal = stated_goal(analysis, aim, _half_width(analysis, population))
    if population.only_group is not None and not analysis.settings.of_outcome:
        goal[GROUP_KEYS[1 - population.only_group]] = 0
    tests = [
        {"name": name, "source": source} | {key: significant(float(population.values[key][i])) for key in form}
        for i, name in enumerate(analysis.tests)
    ]
    return {
        "title": says.TITLE.format(subjects=analysis.size),
        "study": _study(analysis, observed, population),
        "tests": tests,
        "dependence": _dependence(observed, population, source) if paired else None,
        "hypothesis": stated_hypothesis(analysis),
        "goal": goal,
        "uncertainty": {
            "prevalence_sample": analysis.settings.prevalence_sample,
            "evidence": (analysis.clusters or analysis.n) if "power" in goal else None,
        },
    }


def _form(measures: tuple[str, ...], population: PilotPopulation) -> tuple[str, ...]:
    """The measures in which the design states each test."""
    if population.only_group is not None:
        return measures
    if population.screening or not set(measures).isdisjoint(RATES):
        return SCREENING_RATES
    return PREDICTIVE_VALUES if measures[0] in PREDICTIVE_VALUES else SENSITIVITY_SPECIFICITY


def _study(analysis: Analysis, observed: Observed, population: PilotPopulation) -> Document:
    study: Document = {"design": observed.sampling.name}
    if analysis.settings.agreement:
        study["agreement"] = True
    if analysis.settings.of_outcome:
        study |= {"outcome": analysis.settings.outcome, "outcome_better": analysis.settings.outcome_better}
    elif population.only_group is not None:
        return study | {"design": "case-control"}
    if _states_prevalence(observed, population):
        study["prevalence"] = significant(population.prevalence)
        if population.screening:
            study["source"] = says.WORKING_PREVALENCE_SOURCE
    if observed.in_arms and observed.sampling.partly_verified:
        study["verification"] = rates_in_arms(observed.table)
    elif allocation := observed.sampling.allocation:
        shares = allocation.observed(observed.table).value
        if population.screening and isinstance(shares, tuple):
            *with_a_positive, _ = shares
            shares = (*with_a_positive, 0.0)
        study[allocation.key] = shares
    if analysis.arms:
        sizes = observed.clustering.by_arm(len(analysis.tests)) if observed.clustering else analysis.arms
        study["arm_ratio"] = arm_ratio(sizes)
    return study


def arm_ratio(sizes: tuple[int, ...]) -> float | None:
    """None where the arms were meant to be equal."""
    *new_arms, comparator_arm = sizes
    ratio = float(f"{np.mean(new_arms) / comparator_arm:.2g}")
    return min(max(ratio, 0.01), 100) if abs(ratio - 1) >= _EQUAL_ARMS else None


def _dependence(observed: Observed, population: PilotPopulation, source: str) -> Document:
    if population.screening and not _states_prevalence(observed, population):
        return _discordant_rates(population) | {"source": source}
    return _correlations(population) | {"source": source}


def _discordant_rates(population: PilotPopulation) -> Document:
    stated: Document = {"scale": DISCORDANT_RATE}
    for group, cells, rates in zip(GROUPS, population.cells, population.rates, strict=True):
        only_first = by_pair(cells / population.cells.sum())[POSITIVE, NEGATIVE, :, :, 0]
        pairs = combinations(range(len(rates)), 2)
        stated[group] = as_stated(
            [significant(float(only_first[a, b] + only_first[b, a])) for a, b in pairs], len(rates)
        )
    return stated


def _correlations(population: PilotPopulation) -> Document:
    stated: Document = {"scale": "correlation"}
    for group, cells, rates in zip(GROUPS, population.cells, population.rates, strict=True):
        if not cells.any():
            continue
        both_positive = by_pair(cells / cells.sum())[POSITIVE, POSITIVE, :, :, 0]
        correlations = [
            dependence.from_joint("correlation", float(both_positive[a, b]), rates[a], rates[b])
            for a, b in combinations(range(len(rates)), 2)
        ]
        stated[group] = as_stated([dependence.rounded(value, "correlation") for value in correlations], len(rates))
    return stated


def _half_width(analysis: Analysis, population: PilotPopulation) -> float:
    """Five points, or a fifth of a rate where that is less, to one digit."""
    endpoints = analysis.settings.endpoints
    if not ENDPOINTS[endpoints[0]].is_proportion:
        return _LOG_HALF_WIDTH
    fifths = [population.values[endpoint][0] / 5 for endpoint in endpoints if endpoint in RATES]
    return float(f"{min([_HALF_WIDTH, *fifths]):.1g}")


def _empty_cells(population: PilotPopulation, table: Table) -> Caution:
    if not population.padded:
        return Caution("no_empty_cells", says.NO_EMPTY_CELLS)
    padding = number(table.layout.padding(table.tests), 6)
    return Caution("empty_cells", says.EMPTY_CELLS.format(padding=padding))
