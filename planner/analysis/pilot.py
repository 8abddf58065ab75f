"""From pilot to plan: a design that takes its assumptions, dependence included, from observed data."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from planner.analysis.compute import analyse
from planner.analysis.observed import Observed, observe
from planner.analysis.pilot_aim import Amounts, aimed, doubts_of, read_aim
from planner.analysis.pilot_clusters import stated_clusters
from planner.analysis.pilot_gain import with_gain
from planner.analysis.pilot_population import PilotPopulation, pilot_population
from planner.analysis.pilot_rounding import with_fewest_digits
from planner.analysis.pilot_verification import rates_in_arms
from planner.analysis.results import Analysis
from planner.common.errors import Caution, DesignError, InputError
from planner.common.records import plain
from planner.common.text import number, sentences, significant
from planner.data.counts import Counts
from planner.design.document import Document, parse_design, vary
from planner.design.endpoints import (
    ENDPOINTS,
    PREDICTIVE_VALUES,
    RATES,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
    is_mixed,
)
from planner.design.groups import GROUP_KEYS
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE, Design
from planner.model import dependence
from planner.model.group import as_stated
from planner.model.patterns import NEGATIVE, POSITIVE, by_pair
from planner.sampling.table import Table
from planner.sentences import pilot as says
from planner.solver.formula.allocation import set_up
from planner.solver.sizing import closed_form

_POWER = 0.8
_HALF_WIDTH = 0.05
# For a likelihood ratio. On the log scale this is a factor of 1.5.
_LOG_HALF_WIDTH = 0.4
# Arms whose ratio is this near 1 were meant to be equal.
_EQUAL_ARMS = 0.2
# The warnings about the data that bear on the design too.
_CARRIED_OVER = ("cutoff", "left_out_leans")


@dataclass(frozen=True)
class Pilot:
    design: Design
    # What was done about empty cells, and what to check before relying on the design.
    warnings: tuple[Caution, ...]


@np.errstate(all="ignore")
def design_from(
    analysis: Analysis,
    *,
    rounded: bool = True,
    new_test: str | None = None,
    gain: Amounts = None,
    no_worse_by: Amounts = None,
    target: Amounts = None,
    half_width: Amounts = None,
) -> Pilot:
    """Make a design that takes its assumptions from a pilot's data.

    The prevalence, each test's accuracy and the dependence between the tests are the pilot's. The goal is 80% power
    for the analysis's question; or for one test with no target, the width of an interval. A pilot with several units
    in a cluster gives a design with `[clusters]`, whose sizes and correlations are estimated too.

    A pilot's difference is noisy, so it is better to give the `gain` worth finding. That and the three amounts after
    it are each one number for all the analysis's endpoints, or a table such as `{"ppv": 0.1}`, which then names the
    study's endpoints.

    Parameters
    ----------
    analysis : Analysis
        From `analyze` or `analyze_counts`.
    rounded : bool, optional
        Round the values as a protocol would state them.
    new_test : str, optional
        It is put first, and the last of the others is the comparator. By default every test but the last is new.
    gain : float or mapping, optional
        The new test is taken to be like the comparator, but better by this difference. The dependence stays the
        pilot's if such tests can well have it, and is otherwise adjusted, with a warning.
    no_worse_by : float or mapping, optional
        Plan to show non-inferiority by this margin: a difference, or on a ratio scale a share of the comparator's
        value. With no `gain`, the new test is taken to equal the comparator.
    target : float or mapping, optional
        For one test, the value that it is to beat.
    half_width : float or mapping, optional
        Plan for intervals of this half-width, in place of power.

    Returns
    -------
    Pilot
        Its `design`, and `warnings` that say what was done about empty cells and what to check before relying on it.

    Raises
    ------
    InputError
        If the data cannot give a design, as when a test is no better than chance.

    Examples
    --------
    >>> import planner
    >>> pilot = planner.design_from(planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151]))
    >>> pilot.design.study.prevalence
    0.7
    >>> [test.npv for test in pilot.design.tests]
    [0.785, 0.648]
    >>> analysis = planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151])
    >>> [test.npv for test in planner.design_from(analysis, gain={"npv": 0.1}).design.tests]
    [0.748, 0.648]
    """
    analysis = with_plannable_endpoints(analysis)
    aim = read_aim(
        analysis, new_test=new_test, gain=gain, no_worse_by=no_worse_by, target=target, half_width=half_width
    )
    analysis = aimed(analysis, aim)
    hypothesis = analysis.procedures.comparisons.hypothesis
    assert isinstance(analysis.data, Counts)
    observed = observe(analysis.data, analysis.settings.model_copy(update={"missing": "ml"}))
    population = pilot_population(observed.table, hypothesis.measures)
    if _states_prevalence(observed, population):
        _check_better_than_chance(analysis.tests, population)

    source = says.SOURCE.format(subjects=analysis.size)
    document = _document(analysis, observed, population, source)
    if aim.half_width:
        document["goal"]["half_width"] = _one_if_alike(aim.half_width)
        document["goal"].pop("power", None)
        document["uncertainty"]["evidence"] = None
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
    design, left_out = _with_question(design, analysis, needs_margin=bool(aim.no_worse_by))
    if aim.sets_new_test:
        design, on_effect = with_gain(design, aim)
    else:
        on_effect = [Caution("pilot_effect", says.NOISY_VALUES if hypothesis.single_test else says.NOISY_DIFFERENCE)]

    warnings = [*doubts_of(analysis, aim), _empty_cells(population, observed.table), *on_clusters]
    if population.screening and design.study.prevalence is not None:
        warnings.append(Caution("prevalence_assumed", says.WORKING_PREVALENCE))
    warnings += left_out
    warnings += _no_size(design)
    warnings += [caution for caution in analysis.data.cautions if caution.code in _CARRIED_OVER]
    return Pilot(design, (*warnings, *on_effect))


def _one_if_alike(by_endpoint: dict[str, float]) -> float | dict[str, float]:
    first, *others = set(by_endpoint.values())
    return by_endpoint if others else first


def _states_prevalence(observed: Observed, population: PilotPopulation) -> bool:
    """A screening pilot cannot tell it. Only a plan with clusters then needs one, and gets a working value."""
    return population.only_group is None and (not population.screening or observed.clustering is not None)


def with_plannable_endpoints(analysis: Analysis) -> Analysis:
    """With none of some test's negatives verified, only one of the default endpoints can be planned for."""
    settings = analysis.settings
    if not isinstance(analysis.data, Counts) or settings.states("endpoints"):
        return analysis
    if all(estimate.value is not None for estimate in analysis.estimates["npv"]):
        return analysis
    return analyse(analysis.data, settings.model_copy(update={"endpoints": ("ppv",), "margin": None, "covariates": ()}))


def _check_better_than_chance(names: tuple[str, ...], population: PilotPopulation) -> None:
    for name, true_positive_rate, false_positive_rate in zip(names, *population.rates, strict=True):
        if true_positive_rate <= false_positive_rate + 1e-6:
            raise InputError(
                f"No design can be made: in these data {name} is no better than chance. Is its coding reversed?"
            )


def _document(analysis: Analysis, observed: Observed, population: PilotPopulation, source: str) -> Document:
    """The design file's tables. A key whose value is None is left out."""
    hypothesis = analysis.procedures.comparisons.hypothesis
    paired = not (hypothesis.single_test or observed.in_arms)
    form = _form(hypothesis.measures, population)
    goal: Document = {"power": _POWER} if hypothesis.testable else {"half_width": _half_width(analysis, population)}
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
        "hypothesis": _hypothesis(analysis),
        "goal": goal,
        "uncertainty": {
            "prevalence_sample": analysis.settings.prevalence_sample,
            "evidence": (analysis.clusters or analysis.n) if hypothesis.testable else None,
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
        *new_arms, comparator_arm = (
            observed.clustering.by_arm(len(analysis.tests)) if observed.clustering else analysis.arms
        )
        ratio = float(f"{np.mean(new_arms) / comparator_arm:.2g}")
        if abs(ratio - 1) >= _EQUAL_ARMS:
            study["arm_ratio"] = min(max(ratio, 0.01), 100)
    return study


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


def _hypothesis(analysis: Analysis) -> Document:
    procedure = analysis.procedures.comparisons
    hypothesis = procedure.hypothesis
    stated: Document = {"endpoints": list(hypothesis.endpoints), "target": plain(hypothesis.target)}
    if hypothesis.single_test or analysis.settings.states("alpha"):
        stated["alpha"] = hypothesis.alpha
    if analysis.settings.rule or is_mixed(hypothesis.endpoints):
        stated["rule"] = analysis.settings.rule or "all"
    if analysis.settings.rule and hypothesis.tests > 2:
        stated["comparisons"] = hypothesis.comparisons
    if analysis.settings.rule == "any":
        stated["multiplicity"] = hypothesis.multiplicity
    stated["minimum_observed"] = plain(hypothesis.minimum_observed)
    if hypothesis.by_detection:
        stated["scale"] = procedure.method.scale
    return stated


def _half_width(analysis: Analysis, population: PilotPopulation) -> float:
    """Five points, or a fifth of a rate where that is less, to one digit."""
    endpoints = analysis.settings.endpoints
    if not ENDPOINTS[endpoints[0]].is_proportion:
        return _LOG_HALF_WIDTH
    fifths = [population.values[endpoint][0] / 5 for endpoint in endpoints if endpoint in RATES]
    return float(f"{min([_HALF_WIDTH, *fifths]):.1g}")


def _with_question(design: Design, analysis: Analysis, *, needs_margin: bool) -> tuple[Design, list[Caution]]:
    """The design with as much of the analysis's question as it can take, and a warning for each part left out."""
    left_out = []
    for setting, changes in _question(analysis).items():
        try:
            wanted = vary(design, {f"hypothesis.{key}": value for key, value in changes.items()})
            design = set_up(wanted).design
        except DesignError as error:
            if needs_margin and "margin" in changes:
                raise
            message = sentences(says.SETTING_LEFT_OUT.format(setting=setting), error.problems[0].message)
            left_out.append(Caution("unused_setting", message))
    return design, left_out


def _question(analysis: Analysis) -> dict[str, Document]:
    """The analysis's direction, margin and method as keys of [hypothesis], under the name that a warning gives each."""
    settings, procedure = analysis.settings, analysis.procedures.comparisons
    hypothesis, method = procedure.hypothesis, procedure.method
    parts: dict[str, Document] = {}
    if settings.scale:
        parts["scale"] = {"scale": settings.scale}
    if hypothesis.single_test and hypothesis.testable and hypothesis.sides == 2:
        parts["two sides"] = {"sides": 2}
    if hypothesis.sides == 1 and not hypothesis.single_test:
        parts["one-sided hypothesis"] = {
            "sides": 1,
            "alpha": hypothesis.alpha,
            "margin": plain(hypothesis.margin),
            "rule": None if hypothesis.single_comparison else settings.rule or "all",
            "scale": method.scale,
        }
    if method.imputed:
        parts["imputation"] = {"missing": "mi", "imputation_model": method.imputation_model}
    if settings.statistic:
        parts["statistic"] = {"statistic": settings.statistic}
    return parts


def _empty_cells(population: PilotPopulation, table: Table) -> Caution:
    if not population.padded:
        return Caution("no_empty_cells", says.NO_EMPTY_CELLS)
    padding = number(table.layout.padding(table.tests), 6)
    return Caution("empty_cells", says.EMPTY_CELLS.format(padding=padding))


def _no_size(design: Design) -> Iterator[Caution]:
    try:
        closed_form(set_up(design))
    except DesignError as error:
        yield Caution("pilot_effect", sentences(says.NO_SIZE, error.problems[0].message))
