"""What can be said about a design while it is being typed: as much as its valid parts allow, with no simulation."""

import contextlib
import math
from dataclasses import dataclass, field, replace
from itertools import combinations

from planner.common.errors import DesignError, Problem
from planner.common.text import listed, number, percent
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import AUC, ENDPOINTS, PREDICTIVE_VALUES, PREVALENCE, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS, NEEDED
from planner.design.schema import DISCORDANT_RATE, Design
from planner.design.wording import wording
from planner.editing import (
    attainable_range,
    cut_offs,
    dependence_scales,
    measures,
    prevalence_range,
    question,
    reader_echoes,
    readers,
    shape,
    stages,
    units,
)
from planner.editing.placeholders import missing_assumptions, population_in, question_with_placeholders
from planner.editing.projection import dependence_scale, design_of, is_outcome_only, number_at, stated
from planner.inference.alternatives import alternatives
from planner.inference.choices import default_method, resolve, to_default_method
from planner.inference.hypothesis import Comparison
from planner.inference.nulls import worse_and_margin
from planner.inference.procedure import Procedure
from planner.model.group import Group, describe_range
from planner.model.patterns import of_pair
from planner.model.population import Population
from planner.report.blocks import Grid
from planner.report.figures import design_tables
from planner.report.figures.diagrams import NumberLine, Overlap, number_line, overlaps, two_by_two
from planner.report.figures.flow import Flow
from planner.report.figures.participants import flow_of
from planner.report.words import method_names, phrases
from planner.report.words.answer_panel import Summary, of_formula
from planner.report.words.clusters import formula_summary
from planner.report.words.hypotheses import hypotheses
from planner.sampling import sampling_of
from planner.sampling.base import Sampling
from planner.sentences import question_pages, score_pages
from planner.sentences import tests_page as say
from planner.solver.formula.allocation import set_up
from planner.solver.formula.approximation import NO_EFFECT
from planner.solver.kinds.stated import stated_setup
from planner.solver.level import newer_default
from planner.solver.readers.trade import TooFewReaders
from planner.solver.results import Formula
from planner.solver.setup import Setup, margin_limits
from planner.solver.sizing import closed_form

_ASSUMPTIONS = ("study.prevalence", "tests", "dependence")
_USELESS_WIDTH = 0.5


@dataclass
class Preview:
    problems: tuple[Problem, ...] = ()
    design: Design | None = None
    setup: Setup | None = None
    formula: Formula | None = None
    # For each test, the measures that follow from its facts, as they are shown.
    derived: list[dict[str, str]] = field(default_factory=list)
    # For each test, the usual ones of those in a sentence.
    implied: list[str] = field(default_factory=list)
    # Stated or implied, as it is shown.
    prevalence: str = ""
    # That the assumed values favour the comparator, where the question is whether another test is the better.
    swap_hint: str = ""
    # Whether a dependence can be stated within the groups, as the presets are.
    has_presets: bool = True
    # The attainable range, by group, or by group and pair such as "diseased.1.2".
    ranges: dict[str, str] = field(default_factory=dict)
    cells: Grid | None = None
    flow: Flow | None = None
    # For each test.
    tables: list[Grid | None] = field(default_factory=list)
    overlaps: list[Overlap] = field(default_factory=list)
    # By endpoint.
    lines: dict[str, NumberLine] = field(default_factory=dict)
    # By key; None while a slider moves, since the others can wait until it rests.
    stops: dict[str, attainable_range.Stops] | None = None
    answer: Summary | None = None
    # The design effect, and what one more unit is worth.
    clusters: str = ""
    # The assumed ROC curves of tests that give a score.
    roc: cut_offs.Curves | None = None
    # By key: what the readers' spread and correlation come to.
    echoes: dict[str, str] = field(default_factory=dict)
    hypotheses: tuple[str, str] | None = None
    methods: list[Procedure] = field(default_factory=list)
    # What the methods are named by.
    sampling: Sampling | None = None
    recommended: str = ""
    reason: str = ""
    # For a design of an earlier format: what it keeps, and the design with today's default method.
    upgrade: tuple[str, Document] | None = None

    @property
    def fewest_readers(self) -> int | None:
        """That will do, where the draft has too few."""
        return next((problem.fewest for problem in self.problems if isinstance(problem, TooFewReaders)), None)


def preview(draft: Document, *, sliding: bool = False) -> Preview:
    document = stated(draft)
    result = Preview(stops=None if sliding else attainable_range.stops_of(document))
    prevalence, known_of_each = measures.known_in(document)
    if prevalence is not None:
        result.prevalence = measures.as_shown(document["tests"][0], PREVALENCE, prevalence)
    _describe_tests(document, known_of_each, result, with_tables=not is_outcome_only(draft))
    result.roc = cut_offs.curves_in(document)
    if result.roc and result.roc.of_every_test:
        known_of_each = [{AUC: curve.score.auc} for curve in result.roc.curves]
    result.echoes = reader_echoes.echoes(document, known_of_each[-1])
    try:
        _describe_design(draft, result)
    except DesignError as error:
        result.problems = _in_app_terms(error.problems, draft)
    if result.design is None and not any(problem.field.startswith(_ASSUMPTIONS) for problem in result.problems):
        with contextlib.suppress(DesignError):
            result.problems = (*missing_assumptions(document), *result.problems)
    if result.design is None and _lacks_spread(draft, result.problems):
        result.problems = (*result.problems, Problem(readers.SPREAD, NEEDED))
    if result.setup and result.formula:
        result.flow = flow_of(result.setup.design, result.setup, result.formula.n)
    try:
        _describe_population(document, result)
    except DesignError as error:
        # An impossible value is worth showing at once, while other fields are still empty.
        known = {problem.field for problem in result.problems}
        result.problems += tuple(problem for problem in error.problems if problem.field not in known)
    with contextlib.suppress(DesignError):
        result.flow = result.flow or _flow_without_numbers(document)
        _describe_hypothesis(document, result)
    result.problems = tuple(
        replace(problem, message=units.refusal_as_typed(draft, problem.field, problem.message))
        for problem in sorted(result.problems, key=_place_in_the_app)
    )
    result.swap_hint = _swap_hint(document, known_of_each, result.problems)
    return result


def _flow_without_numbers(document: Document) -> Flow:
    """The readers join it once their number is known, since a placeholder must not be drawn."""
    if shape.has_readers(document) and readers.count_in(document) is None:
        document = with_values(document, {"readers": None})
    return flow_of(question_with_placeholders(document))


def _swap_hint(document: Document, known_of_each: list[dict[str, float]], problems: tuple[Problem, ...]) -> str:
    """A test that is only to be no worse may well be assumed a little worse, unless its margin is refused."""
    *others, comparator = known_of_each
    if not others or shape.for_precision(document):
        return ""
    margins = question.worse_by(document)
    terms = question.terms_in(document)
    for endpoint in document["hypothesis"]["endpoints"]:
        if any(endpoint not in known for known in known_of_each):
            return ""
        gains = [terms[endpoint].better * (known[endpoint] - comparator[endpoint]) for known in others]
        if max(gains) > -NO_EFFECT:
            return ""
    if margins and not any(problem.message.startswith("This must be over") for problem in problems):
        return ""
    first, *_, last = shape.names_in(document)
    return say.FAVOURS_COMPARATOR.format(comparator=last, first=first)


def _describe_design(draft: Document, result: Preview) -> None:
    """What was filled in before a DesignError stays."""
    result.design = design = design_of(draft)
    if too_wide := _useless_widths(draft):
        raise DesignError(*too_wide)
    result.setup = setup = set_up(design)
    if newer := newer_default(setup):
        changes = to_default_method(setup.procedure, intervals=design.for_precision)
        result.upgrade = (
            method_names.old_method_notice(setup.procedure, newer, setup.sampling),
            with_values(draft, changes),
        )
    if setup.hypothesis.testable:
        result.lines = {endpoint: number_line(setup, endpoint) for endpoint in setup.hypothesis.endpoints}
    result.formula = closed_form(setup)
    result.answer = of_formula(setup, result.formula)
    if design.clusters:
        result.clusters = formula_summary(setup)


def _useless_widths(draft: Document) -> list[Problem]:
    """An interval of ±50 points spans every proportion, so such a half-width was meant as a percentage."""
    by_endpoint = isinstance(get_value(draft, "goal.half_width"), dict)
    keys = [f"goal.half_width.{e}" for e in question.half_widths(draft)] if by_endpoint else ["goal.half_width"]
    too_wide = [key for key in keys if (number_at(draft, key) or 0) >= _USELESS_WIDTH]
    if shape.has_scores(draft):
        return [Problem(key, score_pages.TOO_WIDE) for key in too_wide]
    return [Problem(key, question_pages.TOO_WIDE) for key in too_wide if units.is_share(draft, key)]


def _lacks_spread(draft: Document, known: tuple[Problem, ...]) -> bool:
    """The design says so only once the readers' other values are there."""
    is_needed = shape.has_readers(draft) and not shape.readers_must_succeed(draft)
    is_blank = get_value(draft, readers.SPREAD) in (None, "")
    return is_needed and is_blank and all(problem.field != readers.SPREAD for problem in known)


def _place_in_the_app(problem: Problem) -> tuple[bool, bool]:
    """The readers are on the first page."""
    return _is_on_the_last_page(problem), not problem.field.startswith("readers.")


def _is_on_the_last_page(problem: Problem) -> bool:
    of_groups = problem.field in ("goal.cases", "goal.controls")
    return not of_groups and problem.field.startswith(("hypothesis", "goal", "interim", "simulation"))


def _in_app_terms(problems: tuple[Problem, ...], draft: Document) -> tuple[Problem, ...]:
    reworded = (stages.in_app_terms(_as_typed(problem, draft), draft) for problem in problems)
    by_end = (each for problem in reworded for each in prevalence_range.by_end(problem, draft))
    return tuple(each for problem in by_end for each in _by_blank_endpoint(problem, draft))


def _by_blank_endpoint(problem: Problem, draft: Document) -> list[Problem]:
    """Several half-widths that are all still blank are each a thing to do."""
    widths = question.half_widths(draft)
    blank = [endpoint for endpoint, width in widths.items() if not str(width).strip()]
    if problem.field != "goal.half_width" or len(blank) < 2:
        return [problem]
    return [replace(problem, field=f"{problem.field}.{endpoint}") for endpoint in blank]


def _as_typed(problem: Problem, draft: Document) -> Problem:
    """A margin's problem in the app's terms, which are how much worse a test may be."""
    amounts = question.worse_by(draft)
    endpoint = problem.field.removeprefix("hypothesis.margin").lstrip(".")
    if not problem.field.startswith("hypothesis.margin") or not amounts:
        return problem
    ratio = question.margin_is_ratio(draft)
    for each in [endpoint] if endpoint in amounts else amounts:
        if message := question.typed_margin_problem(amounts[each], each, ratio=ratio):
            several = len(draft["hypothesis"]["endpoints"]) > 1
            return Problem(f"hypothesis.margin.{each}" if several else problem.field, message)
    endpoint = endpoint or next(iter(amounts))
    with contextlib.suppress(DesignError, KeyError):
        design = design_of(question.with_worse_by(draft, dict.fromkeys(amounts, 1e-9)))
        setup = stated_setup(design)
        ends = margin_limits(setup, Comparison(endpoint, 0, setup.hypothesis.comparator))
        low, high = sorted(
            worse_and_margin(end, endpoint, ratio=ratio, to_margin=False, terms=design.terms) for end in ends
        )
        shown = percent if units.is_share(draft, f"hypothesis.margin.{endpoint}") else number
        if low > 0 and float(amounts[endpoint]) <= low:
            message = question_pages.MARGIN_TOO_SMALL.format(least=shown(low), test=design.names[0])
        else:
            message = question_pages.MARGIN_TOO_LARGE.format(most=shown(high))
        return Problem(problem.field, message)
    return problem


def _describe_tests(
    document: Document, known_of_each: list[dict[str, float]], result: Preview, *, with_tables: bool
) -> None:
    agreement = bool(get_value(document, "study.agreement"))
    for test, known in zip(document["tests"], known_of_each, strict=True):
        derived = {measure: measures.as_shown(test, measure, value) for measure, value in known.items()}
        result.derived.append(derived)
        result.implied.append("" if agreement else _implied_measures(derived))
        table = None
        if with_tables and known:
            with contextlib.suppress(DesignError):
                alone = with_values(document, {"tests": [test], "study.prevalence": known.get(PREVALENCE)})
                table = two_by_two(population_in(alone, independent=True), wording(agreement=agreement))
        result.tables.append(table)


def _implied_measures(derived: dict[str, str]) -> str:
    usual = (*SENSITIVITY_SPECIFICITY, *PREDICTIVE_VALUES)
    shown = [f"{ENDPOINTS[measure].label} {derived[measure]}" for measure in usual if measure in derived]
    return say.IMPLIES.format(measures=listed(shown)) if shown else ""


def _describe_population(document: Document, result: Preview) -> None:
    independent = population_in(document, independent=True)
    if shape.layout_in(document) != shape.SAME_PEOPLE:
        return
    scale = dependence_scale(document)
    if scale == DISCORDANT_RATE:
        result.has_presets = independent.knows(PREVALENCE)
    common = {}
    for group in independent.groups:
        if dependence_scales.has_range(independent, group, scale):
            result.ranges |= _ranges_of_pairs(document, independent, group)
            low, high = dependence_scales.common_range(independent, group, scale, math.inf)
            if low < high:
                common[group.key] = _range_as_typed(document, f"dependence.{group.key}", low, high)
                result.ranges[group.key] = say.ATTAINABLE.format(range=common[group.key])

    population = population_in(document)
    words = wording(agreement=bool(get_value(document, "study.agreement")))
    within_groups = [group for group in population.stated_groups if dependence_scales.knows_rates(population, group)]
    result.cells = design_tables.cells(population, words) if len(population.tests) > 2 else None
    names = question_with_placeholders(document).names
    per_person = [group for group in population.stated_groups if group not in within_groups]
    result.overlaps = overlaps(population, names, words)
    result.overlaps += [_overlap_in_everyone(population, group, names) for group in per_person]
    for group in within_groups:
        if scale != "correlation" and len(group.values) == 1 and group.key in common:
            correlation = phrases.signed(group.on_scale("correlation")[0], 2)
            result.ranges[group.key] = say.AS_CORRELATION.format(range=common[group.key], correlation=correlation)


def _range_as_typed(document: Document, key: str, low: float, high: float) -> str:
    if units.is_share(document, key):
        return units.span(low, high, units.unit_of(get_value(document, key)))
    return describe_range(low, high)


def _ranges_of_pairs(document: Document, population: Population, group: Group) -> dict[str, str]:
    ranges = {}
    for a, b in combinations(range(len(group.rates)), 2):
        pair = f"{group.key}.{a + 1}.{b + 1}"
        low, high = dependence_scales.pair_range(population, group, dependence_scale(document), a, b)
        ranges[pair] = _range_as_typed(document, f"dependence.{pair}", low, high)
    return ranges


def _overlap_in_everyone(population: Population, group: Group, names: tuple[str, ...]) -> Overlap:
    """Counted among all who are tested, which does not turn on the prevalence."""
    pair = of_pair(population.cells[..., None], 0, len(names) - 1)[..., 0].tolist()
    share = dependence_scales.share_of(population, group)
    both, first_only, second_only, _ = (share * cell for cell in pair[GROUPS.index(group.key)])
    shares = (first_only, both, second_only)
    people = 1000 if sum(shares) >= 0.1 else 100_000
    counts = {
        "first_only": f"{people * first_only:,.0f}",
        "both": f"{people * both:,.0f}",
        "second_only": f"{people * second_only:,.0f}",
    }
    sentence = say.OVERLAP_IN_EVERYONE[group.key].format(people=people, first=names[0], second=names[-1], **counts)
    return Overlap(group.key, (names[0], names[-1]), shares, tuple(counts.values()), sentence)


def _describe_hypothesis(document: Document, result: Preview) -> None:
    """With placeholders for the assumptions, so that the question can be read before they are typed."""
    design = question_with_placeholders(with_values(document, {"hypothesis.statistic": None}))
    intervals = shape.for_precision(document)
    sampling = sampling_of(design)
    procedure = resolve(design, sampling, intervals=intervals)
    settled = not any(
        problem.field.startswith(("hypothesis.margin", "hypothesis.target")) for problem in result.problems
    )
    result.hypotheses = hypotheses(procedure, design) if settled and not intervals else None
    if not shape.has_scores_or_readers(document):
        result.methods = list(alternatives(procedure, sampling, intervals=intervals))
    if intervals:
        result.methods = [method for method in result.methods if method.for_intervals() == method]
        result.recommended = method_names.interval_label(procedure, sampling)
    else:
        result.recommended = method_names.method_label(procedure, sampling)
    result.sampling = sampling
    result.reason = default_method(procedure, sampling, intervals=intervals, format=design.format)[2]
