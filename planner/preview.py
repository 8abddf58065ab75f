"""What can be said about a design while it is being typed: as much as its valid parts allow, with no simulation."""

import contextlib
from dataclasses import dataclass, field
from itertools import combinations

from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import FORMS, SCREENING_RATES, named
from planner.design.needs import PREVALENCE
from planner.design.schema import Design
from planner.design.wording import wording
from planner.editing import assumptions, roster, shape
from planner.editing.projection import design_of, stated
from planner.editing.stand_in import population_in, question_alone
from planner.errors import DesignError, Problem
from planner.inference.choices import alternatives, default_method, resolve, to_default_method
from planner.inference.procedure import Procedure
from planner.model.group import Group, describe_range, furthest_common, pairwise_range
from planner.report.blocks import Grid
from planner.report.figures import design_tables
from planner.report.words import phrases
from planner.sampling import sampling_of
from planner.solver.formula.allocation import set_up
from planner.solver.level import newer_default
from planner.solver.results import Formula
from planner.solver.setup import Setup
from planner.solver.sizing import closed_form
from planner.solver.what_if.elsewhere import PRESETS
from planner.text import counted, listed, rate, sentences


@dataclass
class Preview:
    problems: tuple[Problem, ...] = ()
    design: Design | None = None
    setup: Setup | None = None
    formula: Formula | None = None
    # For each test, the other measures and the counts in a thousand people.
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


def preview(draft: Document) -> Preview:
    document = stated(draft)
    result = Preview(implied=[_implied(document, test) for test in document["tests"]])
    try:
        result.design = design_of(draft)
        result.setup = set_up(result.design)
        if newer := newer_default(result.setup):
            changes = to_default_method(result.setup.procedure, intervals=result.design.for_precision)
            result.upgrade = phrases.old_method_notice(result.setup.procedure, newer), with_values(draft, changes)
        result.formula = closed_form(result.setup)
    except DesignError as error:
        result.problems = error.problems
    try:
        _describe_population(document, result)
    except DesignError as error:
        # An impossible value is worth showing at once, while other fields are still empty.
        known = {problem.field for problem in result.problems}
        result.problems += tuple(problem for problem in error.problems if problem.field not in known)
    with contextlib.suppress(DesignError):
        _describe_hypothesis(document, result)
    return result


def _implied(document: Document, test: Document) -> str:
    try:
        population = population_in(document | {"tests": [test]}, independent=True)
    except DesignError:
        return ""
    agreement, form = bool(get_value(document, "study.agreement")), roster.form_in(test)
    others = [e for other in FORMS if other not in (form, SCREENING_RATES) for e in other if population.knows(e)]
    shown = listed(f"{named(agreement=agreement)[e].label} {rate(population.value(e, 0))}" for e in others)
    if agreement or not population.knows("ppv", PREVALENCE):
        return f"Implies {shown}." * bool(others and not agreement)
    people = 1000 if population.prevalence >= 0.02 else 100_000
    diseased = round(people * population.prevalence)
    found = round(diseased * population.value("sensitivity", 0))
    alarms = round((people - diseased) * (1 - population.value("specificity", 0)))
    return sentences(
        f"Implies {shown}.",
        f"Of {people:,} people, it finds {found:,} of the {diseased:,} with the disease, misses {diseased - found:,}, "
        f"and raises {counted(alarms, 'false alarm')}.",
    )


def _describe_population(document: Document, result: Preview) -> None:
    free, scale = population_in(document, independent=True), get_value(document, "dependence.scale") or "correlation"
    if shape.layout_in(document) != shape.SAME_PEOPLE:
        return
    for group, measure in zip(free.groups, ("sensitivity", "specificity"), strict=True):
        result.ranges |= _ranges(group, scale) if free.knows(measure) else {}
    population = population_in(document)
    result.cells = design_tables.cells(population, wording(agreement=bool(get_value(document, "study.agreement"))))
    for group in population.stated_groups:
        if scale != "correlation" and len(group.values) == 1:
            correlation = phrases.signed(group.on_scale("correlation")[0], 2)
            result.ranges[group.key] += f" This is a correlation of {correlation}."


def _ranges(group: Group, scale: str) -> dict[str, str]:
    rates = group.rates
    ends = pairwise_range(rates, scale)
    low, high = (end if scale == "odds_ratio" and end else furthest_common(rates, scale, end) for end in ends)
    ranges = {group.key: f"Attainable: {describe_range(low, high)}." if low < high else ""}
    for a, b in combinations(range(len(rates)), 2):
        ranges[f"{group.key}.{a + 1}.{b + 1}"] = describe_range(*pairwise_range((rates[a], rates[b]), scale))
    return ranges


def _describe_hypothesis(document: Document, result: Preview) -> None:
    """With stand-in assumptions, so that the question can be read before they are typed."""
    design, intervals = (
        question_alone(with_values(document, {"hypothesis.statistic": None})),
        shape.for_precision(document),
    )
    sampling = sampling_of(design)
    procedure = resolve(design, sampling, intervals=intervals)
    settled = not any(
        problem.field.startswith(("hypothesis.margin", "hypothesis.target")) for problem in result.problems
    )
    result.hypotheses = phrases.hypotheses(procedure, design.names) if settled and not intervals else None
    result.methods = [
        m for m in alternatives(procedure, sampling, intervals=intervals) if not intervals or m.for_intervals() == m
    ]
    result.recommended = (phrases.interval_label if intervals else phrases.method_label)(procedure)
    result.reason = default_method(procedure, sampling, intervals=intervals, format=design.format)[2]


def preset_answers(draft: Document) -> dict[str, str]:
    """The closed-form answer under each preset dependence, in a few words."""
    answers = {}
    for name, fraction in PRESETS.items():
        try:
            design = design_of(assumptions.with_preset(draft, fraction))
            formula = closed_form(set_up(design))
        except DesignError:
            answers[name] = "no answer"
        else:
            answers[name] = f"power {rate(formula.power)}" if design.goal.n else f"{formula.enrol:,} to enrol"
    return answers
