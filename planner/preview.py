"""What can be said about a design while it is being typed: as much as its valid parts allow, with no simulation."""

import contextlib
from dataclasses import dataclass, field

from planner import editing
from planner.design import values
from planner.design.document import Document, get_value, parse_design, with_values
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import Design, DiagnosticTest
from planner.design.wording import wording
from planner.errors import DesignError, Problem
from planner.inference.choices import alternatives, default_method, resolve, to_default_method
from planner.inference.procedure import Procedure
from planner.model.group import Group, describe_range, furthest_common, pairwise_range
from planner.model.population import Population
from planner.model.stated import accuracy_of
from planner.report.blocks import Grid
from planner.report.figures import design_tables
from planner.report.words import phrases
from planner.sampling import sampling_of
from planner.solver.formula.allocation import set_up
from planner.solver.level import newer_default
from planner.solver.results import Formula
from planner.solver.setup import Setup
from planner.solver.sizing import closed_form
from planner.text import counted, listed, rate

# For those who do not know the dependence: fractions of the maximum.
PRESETS = {"Low": 0.25, "Medium": 0.5, "High": 0.75}


@dataclass
class Preview:
    problems: tuple[Problem, ...] = ()
    design: Design | None = None
    setup: Setup | None = None
    formula: Formula | None = None
    # For each test, the other pair of measures and the counts in a thousand people.
    implied: list[str] = field(default_factory=list)
    # The attainable range, by group, or by group and pair such as "diseased.1.2".
    ranges: dict[str, str] = field(default_factory=dict)
    cells: Grid | None = None
    hypotheses: tuple[str, str] | None = None
    methods: list[Procedure] = field(default_factory=list)
    recommended: str = ""
    reason: str = ""
    # For a design of an earlier format: what it keeps, and the design with today's default method.
    upgrade: tuple[str, Document] | None = None


def preview(document: Document) -> Preview:
    result = Preview(implied=[_implied(document, test) for test in document["tests"]])
    try:
        result.design = parse_design(document)
        result.setup = set_up(result.design)
        if newer := newer_default(result.setup):
            changes = to_default_method(result.setup.procedure, intervals=result.design.goal.half_width is not None)
            result.upgrade = phrases.old_method_notice(result.setup.procedure, newer), with_values(document, changes)
        result.formula = closed_form(result.setup)
    except DesignError as error:
        result.problems = error.problems
    scale = get_value(document, "dependence.scale") or "correlation"
    population: Population | None = None
    try:
        for group in editing.population_in(document, independent=True).groups:
            result.ranges |= _ranges(group, scale)
        population = editing.population_in(document)
    except DesignError as error:
        # An impossible value is worth showing at once, while other fields are still empty.
        known = {problem.field for problem in result.problems}
        result.problems += tuple(problem for problem in error.problems if problem.field not in known)
    if population is not None:
        result.cells = design_tables.cells(population, wording(agreement=False))
        for group in population.groups:
            if scale != "correlation" and len(group.values) == 1:
                result.ranges[group.key] += (
                    f" This is a correlation of {phrases.signed(group.on_scale('correlation')[0], 2)}."
                )
    with contextlib.suppress(DesignError):
        _describe_hypothesis(document, result)
    return result


def _implied(document: Document, stated: Document) -> str:
    try:
        prevalence, test = values.share()(get_value(document, "study.prevalence")), DiagnosticTest(**stated)
        accuracy = accuracy_of(test, prevalence)
    except (ValueError, TypeError):
        return ""
    other = SENSITIVITY_SPECIFICITY if test.form == PREDICTIVE_VALUES else PREDICTIVE_VALUES
    people = 1000 if prevalence >= 0.02 else 100_000
    diseased = round(people * prevalence)
    found, alarms = round(diseased * accuracy.sensitivity), round((people - diseased) * (1 - accuracy.specificity))
    return (
        f"Implies {listed(f'{ENDPOINTS[e].label} {rate(accuracy.value(e, prevalence))}' for e in other)}. "
        f"Of {people:,} people, it finds {found:,} of the {diseased:,} with the disease, misses {diseased - found:,}, "
        f"and raises {counted(alarms, 'false alarm')}."
    )


def _ranges(group: Group, scale: str) -> dict[str, str]:
    rates = group.rates
    ends = pairwise_range(rates, scale)
    low, high = (end if scale == "odds_ratio" and end else furthest_common(rates, scale, end) for end in ends)
    ranges = {group.key: f"Attainable: {describe_range(low, high)}."}
    for a in range(len(rates)):
        for b in range(a + 1, len(rates)):
            ranges[f"{group.key}.{a + 1}.{b + 1}"] = describe_range(*pairwise_range((rates[a], rates[b]), scale))
    return ranges


def _describe_hypothesis(document: Document, result: Preview) -> None:
    """With stand-in assumptions, so that the question can be read before they are typed."""
    tests = [{"name": test.get("name", ""), "ppv": 0.9, "npv": 0.9} for test in document["tests"]]
    stand_in = {"study.prevalence": 0.5, "tests": tests, "dependence": dict.fromkeys(GROUPS, 0.0), "goal": {"n": 100}}
    design = parse_design(with_values(document, stand_in | {"hypothesis.statistic": None}))
    sampling, intervals = sampling_of(design), get_value(document, "goal.half_width") is not None
    procedure = resolve(design, sampling, intervals=intervals)
    result.hypotheses = phrases.hypotheses(procedure, design.names)
    result.methods = [
        m for m in alternatives(procedure, sampling, intervals=intervals) if not intervals or m.for_intervals() == m
    ]
    result.recommended = (phrases.interval_label if intervals else phrases.method_label)(procedure)
    result.reason = default_method(procedure, sampling, intervals=intervals, format=design.format)[2]


def preset_answers(document: Document) -> dict[str, str]:
    """The closed-form answer under each preset dependence, in a few words."""
    answers = {}
    for name, fraction in PRESETS.items():
        try:
            design = parse_design(with_preset(document, fraction))
            formula = closed_form(set_up(design))
        except DesignError:
            answers[name] = "no answer"
        else:
            answers[name] = f"power {rate(formula.power)}" if design.goal.n else f"{formula.enrol:,} to enrol"
    return answers


def with_preset(document: Document, fraction: float) -> Document:
    document = editing.with_dependence_scale(document, "fraction_of_max")
    return with_values(document, {f"dependence.{group}": fraction for group in GROUPS})
