"""What the report says, in order."""

import pprint
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from planner.analysis.interim.results import Look, NewSize
from planner.analysis.results import Analysis
from planner.common.text import in_words, listed, sentences
from planner.design.document import to_document
from planner.design.file import dumps
from planner.design.schema import Design
from planner.report.blocks import Block, Heading, Text
from planner.report.figures import design_tables, plan_charts, plan_tables, range_charts
from planner.report.figures.assumed_roc import roc_chart
from planner.report.figures.participants import flow_of
from planner.report.sections import (
    clusters,
    cost,
    formula,
    monitoring,
    readers,
    scenarios,
    simulation,
    stages,
    uncertainty,
)
from planner.report.sections.analysis import full_blocks
from planner.report.words import answer_panel, caveats, choices, other_sizes, phrases
from planner.report.words.full_paragraph import parts
from planner.report.words.on_screen import on_screen
from planner.report.words.reading import reading_in_words, what_was_read
from planner.report.words.references import references_of
from planner.sentences.plan.check import TO_REPRODUCE
from planner.solver.results import Plan
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Progress
from planner.version import VERSION

# The report is in English, whatever the system's language.
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


@dataclass(frozen=True)
class Report:
    title: str
    kind: str
    footer: str
    blocks: tuple[Block, ...]
    # Attached to the PDF, where there is one.
    design_file: str
    # All the text that the user wrote, for which fonts must be found.
    users_text: str
    author: str = ""
    # Whether all of it is set smaller, where that keeps it to one page.
    one_page: bool = False
    landscape: bool = False

    @property
    def byline(self) -> str:
        today = date.today()
        return " · ".join(filter(None, (self.author, f"{today.day} {_MONTHS[today.month - 1]} {today.year}")))


def in_turn(blocks: tuple[Block, ...], progress: Progress | None) -> Iterator[Block]:
    """The blocks, for a writer that tells how far it has come."""
    for done, block in enumerate(blocks):
        if progress:
            progress(done / len(blocks), "Writing the report")
        yield block


def _section(title: str, blocks: list[Block | None]) -> list[Block | None]:
    return [Heading(title), *blocks] if any(blocks) else []


def script_for(design: Design) -> str:
    """It holds the whole design, so that it needs no file. No line is so long that a page would wrap it."""
    lines = ["import planner", "", "design = planner.parse_design({"]
    for key, value in to_document(design).items():
        shown = pprint.pformat(value, width=76, compact=True, sort_dicts=False).replace("\n", "\n        ")
        lines.append(f"    {key!r}: {shown},")
    return "\n".join([*lines, "})", "plan = planner.plan(design)", "planner.write_report(plan, 'report.pdf')"])


def _made_with(plan: Plan) -> str:
    used = plan.environment
    return TO_REPRODUCE.format(version=plan.version, python=used.python, numpy=used.numpy, scipy=used.scipy)


def _assumed_results(setup: Setup) -> list[Block | None]:
    if not setup.kind.tabulated:
        return [roc_chart(setup)]
    return [design_tables.cells(setup.population, setup.design.wording), design_tables.pairwise_dependence(setup)]


def report_of(plan: Plan) -> Report:
    """Page one stands alone: the number, the paragraph and the assumptions."""
    setup = plan.setup
    advice = sentences(caveats.no_safe_size(plan), choices.loss_in_range(plan), choices.advice(plan))
    wrong_prevalence: list[Block | None] = [
        Text(advice, "lead") if advice else None,
        range_charts.choices_table(plan),
        range_charts.choices_chart(plan) if choices.has_alternatives(plan) else None,
        plan_charts.prevalence_chart(plan),
        plan_tables.prevalence(plan),
        plan_charts.bias_chart(plan),
        plan_tables.estimation(plan),
    ]
    blocks: list[Block | None] = [
        answer_panel.headline(plan),
        plan_tables.detectable(plan),
        Heading("Justification"),
        *map(Text, parts(plan)),
        Heading("Assumptions"),
        design_tables.accuracy(setup),
        design_tables.assumptions(setup),
        *(Text(on_screen(caution.message), "warning") for caution in plan.warnings),
        Heading("Participants", new_page=True),
        flow_of(plan.design, setup, plan.recommended.n),
        plan_tables.expected(plan),
        plan_tables.expected_intervals(plan),
        *_section(clusters.heading(plan), [*clusters.blocks(plan)]),
        *_section(readers.HEADING, [*readers.blocks(plan)]),
        *stages.blocks(plan),
        Heading("Size"),
        plan_charts.size_chart(plan),
        plan_tables.widths(plan),
        other_sizes.other_tools(plan),
        other_sizes.other_designs(plan),
        *_section("Other scenarios", scenarios.blocks(plan.scenarios, most=40) if plan.scenarios else []),
        *_section(f"If the {phrases.prevalence_name(plan.design)} is wrong", wrong_prevalence),
        *_section("If other assumptions are wrong", uncertainty.blocks(plan)),
        *_section("Cost", cost.blocks(plan)),
        Heading(simulation.heading(plan)),
        *simulation.blocks(plan),
        plan_tables.comparisons(plan.recommended, plan.setup),
        *_section("Methods compared", [plan_tables.methods(plan)]),
        Heading("Formula"),
        *formula.blocks(plan),
        *_section("Assumed results", _assumed_results(setup)),
        Heading("To reproduce this report"),
        Text(_made_with(plan), "intro"),
        Text(script_for(plan.design), "code"),
        *_section("References", [Text(str(reference), "reference") for reference in references_of(setup).values()]),
    ]
    return Report(
        title=_title(plan.design),
        kind="Sample size report",
        footer=f"pvplanner {plan.version}",
        blocks=tuple(block for block in blocks if block is not None),
        design_file=dumps(to_document(plan.design)),
        users_text=dumps(to_document(plan.design)),
        author=plan.design.author.strip(),
    )


def analysis_report(analysis: Analysis) -> Report:
    blocks = (*full_blocks(analysis), *(Text(caution.message, "warning") for caution in analysis.warnings))
    terms = "".join(term.term for terms in (analysis.regression or {}).values() for term in terms)
    users_text = "".join(analysis.tests) + (analysis.reference or "") + terms + what_was_read(analysis.data)
    users_text += analysis.settings.outcome + "".join(analysis.readers or ())
    return Report(_untitled(analysis.tests), "Analysis report", f"pvplanner {VERSION}", blocks, "", users_text)


def interim_report(result: NewSize | Look) -> Report:
    design = result.setup.design
    design_file = dumps(to_document(design))
    warnings = [Text(on_screen(caution.message), "warning") for caution in result.warnings]
    read = reading_in_words(result.reading, result.nouns)
    return Report(
        title=_title(design),
        kind="Interim look" if isinstance(result, Look) else "Blinded re-estimation of the size",
        footer=f"pvplanner {result.version}",
        blocks=(*monitoring.opening(result), *warnings, *monitoring.details(result, most_comparisons=6)),
        design_file=design_file,
        users_text="".join([design_file, *result.columns.values(), result.reference or "", read]),
        author=design.author.strip(),
        one_page=True,
    )


def _title(design: Design) -> str:
    if title := design.title.strip():
        return title
    if phrases.is_about_an_outcome(design) and len(design.tests) > 2:
        return f"Comparison of {in_words(len(design.tests))} arms"
    return _untitled(design.names)


def _untitled(names: tuple[str, ...]) -> str:
    if len(names) == 1:
        return f"A study of {names[0]}"
    if len(names) == 2:
        return f"Comparison of {listed(names)}"
    return f"Comparison of {in_words(len(names))} diagnostic tests"
