"""The rows of a comparison: what each design states, and what it comes to.

Each design gives its own entries by label, and entries with the same label make a row. So a new kind of study needs
nothing here: it brings the rows of its own table of assumptions.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from planner.common.text import capital, listed, money, number, percent, rate
from planner.comparison.differences import spelt_out
from planner.comparison.results import Comparison
from planner.comparison.workload import Workload
from planner.design.schema import Design
from planner.report.figures import design_tables
from planner.report.figures.plan_charts import power_name, width_axis
from planner.report.sections import cost
from planner.report.words import phrases, values, verification
from planner.report.words.comparison import bounded
from planner.report.words.values import AS_TYPED
from planner.sentences import comparison as say
from planner.sentences.plan import unchecked
from planner.solver.results import Plan
from planner.solver.setup import Setup


@dataclass(frozen=True)
class Entry:
    text: str
    # What a spreadsheet holds in place of the text.
    number: float | None = None

    def same_as(self, other: "Entry") -> bool:
        """A value may be typed in one design, and worked out in another to other digits."""
        if self.number is None or other.number is None:
            return self.text == other.text
        return self.text == other.text or math.isclose(self.number, other.number, rel_tol=1e-9)


ABSENT = Entry(say.ABSENT)
Labelled = tuple[str, Entry]


@dataclass(frozen=True)
class Row:
    label: str
    entries: tuple[Entry, ...]

    @property
    def differs(self) -> bool:
        first, *others = self.entries
        return not all(map(first.same_as, others))


def stated_rows(comparison: Comparison) -> list[Row]:
    """The tests are given in each measure that any of the designs states or asks about."""
    plans = comparison.plans
    designs = [plan.design for plan in plans]
    stated = [measure for design in designs for test in design.tests for measure in test.facts]
    asked = [endpoint for design in designs for endpoint in design.hypothesis.endpoints]
    rows = _merged(_study(plan.setup) for plan in plans)
    for measure in dict.fromkeys([*stated, *asked]):
        rows += _merged(_accuracy(plan, measure, designs) for plan in plans)
    rows += _merged(_assumptions(plan.setup) for plan in plans)
    rows += _merged(_goal(plan.setup) for plan in plans)
    rows += _merged(map(_conduct, plans))
    # The kind of study leads the table, and is among the assumptions too.
    return list({row.label: row for row in rows}.values())


def result_rows(comparison: Comparison) -> list[Row]:
    plans = comparison.plans
    with_nouns = any(plan.design.clusters for plan in plans)
    return [
        *_merged(_sizes(plan, with_nouns=with_nouns) for plan in plans),
        *_merged(map(_work, plans, comparison.workloads)),
        *_merged(map(_power, plans)),
        *_merged(map(_widths, plans)),
        Row(say.WARNINGS, tuple(map(_warnings, plans))),
    ]


def _merged(entries: Iterable[Iterable[Labelled]]) -> list[Row]:
    """A label that is new goes just before the next one that is already placed, so each column keeps its order."""
    columns = [dict(column) for column in entries]
    labels: list[str] = []
    for column in columns:
        place = len(labels)
        for label in reversed(column):
            if label in labels:
                place = labels.index(label)
            else:
                labels.insert(place, label)
    return [Row(label, tuple(column.get(label, ABSENT) for column in columns)) for label in labels]


def _study(setup: Setup) -> Iterator[Labelled]:
    design = setup.design
    kind, *_ = _assumptions(setup)
    yield kind
    yield say.TESTS, Entry(listed(design.names))
    yield say.ENDPOINTS, Entry(capital(listed(design.terms[e].label for e in setup.hypothesis.endpoints)))


def _assumptions(setup: Setup) -> Iterator[Labelled]:
    """The alternative hypothesis implies the null."""
    for label, text in design_tables.assumption_rows(replace(setup, design=spelt_out(setup))):
        if label != design_tables.NULL_HYPOTHESIS:
            yield say.ROW_NAMES.get(label, label), Entry(text, _bare_number(text))


def _bare_number(text: str) -> float | None:
    """Of a cell that is nothing but a number or a percentage."""
    found = re.fullmatch(r"(\d[\d,]*(?:\.\d+)?)(%?)", text)
    if found is None:
        return None
    figure, percent_sign = found.groups()
    return float(figure.replace(",", "")) / (100 if percent_sign else 1)


def _test_names(design: Design, designs: Sequence[Design]) -> Sequence[str]:
    """Tests are matched by name where one design has them all, and otherwise by position."""
    every_name = {name for each in designs for name in each.names}
    if any(set(each.names) == every_name for each in designs):
        return design.names
    return [say.TEST_AT.format(position=position) for position in range(1, len(design.tests) + 1)]


def _accuracy(plan: Plan, measure: str, designs: Sequence[Design]) -> Iterator[Labelled]:
    design = plan.design
    for test, name in enumerate(_test_names(design, designs)):
        value = design.tests[test].facts.get(measure, getattr(plan.tests[test], measure, None))
        if value is not None:
            label = capital(phrases.measure_of(design, measure, name))
            yield label, Entry(values.of_test(plan.setup, measure, test), value)


def _goal(setup: Setup) -> Iterator[Labelled]:
    goal = setup.design.goal
    if goal.power and setup.powers_each:
        yield say.POWER_WANTED, Entry(say.POWER_OF_EACH.format(power=percent(goal.power, AS_TYPED)))
    elif goal.power:
        yield say.POWER_WANTED, Entry(percent(goal.power, AS_TYPED), goal.power)
    if goal.n:
        yield say.SIZE_GIVEN, _count(goal.n)
    if goal.safe:
        yield say.SAFE, Entry(say.YES)


def _conduct(plan: Plan) -> Iterator[Labelled]:
    design, simulation = plan.design, plan.design.simulation
    if plan.setup.sampling.partly_verified and (method := verification.method_for_unverified(plan.setup)):
        yield say.UNVERIFIED, Entry(capital(method))
    yield say.LOSS, Entry(percent(design.study.loss, AS_TYPED), design.study.loss)
    if design.uncertainty.evidence:
        yield say.EVIDENCE, _count(design.uncertainty.evidence)
    if design.costs:
        yield say.PRICES, Entry(cost.prices(plan))
    if plan.amended_from:
        yield say.READERS_STATED, _count(plan.amended_from["readers.count"])
    replicates = simulation.replicates if plan.setup.kind.tabulated else plan.setup.replicates
    simulated = say.REPLICATES.format(replicates=f"{replicates:,}", seed=simulation.seed)
    yield say.SIMULATION, Entry(unchecked.COMPARED if plan.recommended.unchecked else simulated)
    if simulation.sparse_tables in say.SPARSE_TABLES:
        yield say.SPARSE, Entry(say.SPARSE_TABLES[simulation.sparse_tables])


def _count(count: float) -> Entry:
    return Entry(f"{count:,.0f}", round(count))


def _sizes(plan: Plan, *, with_nouns: bool) -> Iterator[Labelled]:
    design, size, wording = plan.design, plan.recommended, plan.design.wording

    def subjects(count: float) -> str:
        return wording.size(count) if with_nouns else f"{count:,.0f}"

    yield say.TO_ENROL, Entry(capital(bounded(design, subjects(size.enrol))), size.enrol)
    if size.enrol_cases is not None and size.enrol_controls is not None:
        yield say.CASES, _count(size.enrol_cases)
        yield say.CONTROLS, _count(size.enrol_controls)
    if size.enrol_arms:
        yield say.ARMS, Entry(listed(f"{arm:,}" for arm in size.enrol_arms))
    if plan.interim and plan.interim.most_enrol:
        yield say.MOST_TO_ENROL, Entry(subjects(plan.interim.most_enrol), plan.interim.most_enrol)
    yield say.USABLE, Entry(capital(bounded(design, subjects(size.n))), size.n)
    if plan.interim:
        yield say.MEAN_USABLE, Entry(subjects(plan.interim.mean_n), round(plan.interim.mean_n))
    if size.units:
        yield wording.fill(say.UNITS), _count(size.units)
    diseased = size.expected.diseased
    if diseased is not None and not phrases.is_about_an_outcome(design):
        entry = Entry(wording.of_units(phrases.about(diseased)), round(diseased, 1))
        yield say.EXPECTED.format(predicate=wording.predicate), entry


def _work(plan: Plan, workload: Workload) -> Iterator[Labelled]:
    yield say.TESTS_DONE, _count(workload.tests)
    if workload.reads is not None:
        yield say.READS_DONE, _count(workload.reads)
    verified = workload.reference_standards
    label = say.COMPARATOR_DONE if plan.design.study.agreement else say.REFERENCE_STANDARDS_DONE
    yield label, Entry(say.NOT_KNOWN) if verified is None else _count(verified)
    if plan.budget is not None:
        yield say.COST, Entry(money(plan.budget), round(plan.budget, 2))


def _chance(value: float) -> Entry:
    return Entry(rate(value), round(value, 4))


def _power(plan: Plan) -> Iterator[Labelled]:
    design, size = plan.design, plan.recommended
    if size.power is not None and phrases.has_only_a_minimum(design):
        yield say.CHANCE_OF_PASSING, _chance(size.power)
    if design.for_precision:
        return
    if size.power is not None:
        yield say.POWER, _chance(size.power)
    if size.least_power is not None:
        yield power_name(plan.setup), _chance(size.least_power)
    own_points = [point for choice in plan.choices or () if choice.chosen for point in choice.points]
    if powers := [point.power for point in own_points if point.power is not None]:
        yield say.LOWEST_POWER, _chance(min(powers))
    if plan.assurance:
        yield say.AVERAGED_POWER, _chance(plan.assurance.value)
    for found in plan.detectable_checks or ():
        term = design.terms[found.endpoint]
        label = say.SMALLEST_DETECTABLE if term.better > 0 else say.HIGHEST_DETECTABLE
        entry = Entry(capital(values.detectable_with_effect(plan.setup, found)))
        if found.value is not None:
            entry = Entry(values.detectable(plan.setup, found.endpoint, found.value), found.value)
        yield label.format(measure=term.label), entry


def _widths(plan: Plan) -> Iterator[Labelled]:
    """The label gives the unit, so that widths in different units are never in one row."""
    if not plan.design.for_precision:
        return
    size = plan.recommended
    widths = size.half_widths or dict.fromkeys(plan.hypothesis.endpoints, size.half_width)
    for endpoint, width in widths.items():
        if width is not None:
            axis = width_axis(replace(plan.setup, leading_endpoint=endpoint))
            yield axis.label, Entry(number(axis.scale * width, 3, zeros=True), axis.scale * width)


def _warnings(plan: Plan) -> Entry:
    return Entry(say.SEE_BELOW.format(count=len(plan.warnings)) if plan.warnings else say.NO_WARNINGS)
