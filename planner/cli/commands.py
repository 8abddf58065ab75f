"""One function for each command, named after it."""

import os
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from planner import api
from planner.analysis.pilot import design_from
from planner.cli import terminal
from planner.common.errors import Caution, DesignError, InputError
from planner.common.files import check_folder, suffix_of
from planner.common.text import counted, sentences
from planner.comparison.names import ComparedDesignError, check_count, names_of_files
from planner.design.document import vary
from planner.design.file import save_design
from planner.design.grid import read_option
from planner.design.schema import Design
from planner.report.blocks import Block, Heading, Text
from planner.report.documents import comparison as comparison_documents
from planner.report.documents import export, spreadsheet
from planner.report.documents.sweep_table import write_sweep
from planner.report.figures import design_tables, plan_tables, range_charts
from planner.report.sections import clusters, monitoring, readers, stages
from planner.report.sections.analysis import full_blocks
from planner.report.sections.comparison import comparison_blocks
from planner.report.sections.scenarios import sweep_grid, what_is_held
from planner.report.words import answer_panel, method_names, other_sizes, phrases
from planner.scenarios import run as scenarios
from planner.sentences import command as says
from planner.solver.kinds.stated import stated_setup
from planner.solver.level import newer_default
from planner.solver.results import Plan
from planner.validation import run as validation

_OF_THE_NEXT_STUDY = ("new_test", "gain", "no_worse_by", "half_width")


def _design(options: Namespace) -> Design:
    return api.load_design(options.design, warn=lambda caution: terminal.warn([caution]))


def _planned(options: Namespace) -> Plan:
    design = _design(options)
    if options.compare_methods:
        design = vary(design, {"simulation.compare_methods": True})
    with terminal.progress_bar() as progress:
        return api.plan(design, progress=progress)


def _check_output(source: str, output: str) -> None:
    """Before the work, so that none is wasted on a name that cannot be written."""
    check_folder(output)
    if Path(output).exists() and Path(source).exists() and Path(output).samefile(source):
        raise InputError(f"{output} is the file being read. Choose another name for the output.")


def plan(options: Namespace) -> None:
    result = _planned(options)
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(_plan_blocks(result))
    terminal.warn(result.warnings)


def _plan_blocks(result: Plan) -> Iterator[Block | None]:
    """None stands for a table that does not apply."""
    setup = result.setup
    if result.design.title:
        yield Heading(result.design.title)
    yield answer_panel.headline(result)
    yield plan_tables.detectable(result)
    if newer := newer_default(setup):
        notice = method_names.old_method_notice(setup.procedure, newer, setup.sampling)
        yield Text(sentences(notice, says.TAKE_NEWER_DEFAULT))
    yield design_tables.accuracy(setup)
    yield plan_tables.formula_against_simulation(result)
    yield plan_tables.comparisons(result.recommended, setup)
    yield plan_tables.widths(result)
    yield other_sizes.other_tools(result)
    yield other_sizes.other_designs(result)
    yield plan_tables.methods(result)
    if result.prevalence_sensitivity:
        yield Heading(says.WRONG_PREVALENCE.format(prevalence=phrases.prevalence_name(result.design)))
    yield range_charts.choices_table(result)
    yield plan_tables.prevalence(result)
    yield plan_tables.estimation(result)
    if result.clusters:
        yield Heading(clusters.heading(result))
    yield from clusters.blocks(result)
    if result.readers:
        yield Heading(readers.HEADING)
        yield from readers.blocks(result)
    yield from stages.blocks(result)
    if result.scenarios:
        yield Heading("Other scenarios")
        yield sweep_grid(result.scenarios)
    yield Heading("Justification")
    yield Text(result.justification)


def simulate(options: Namespace) -> None:
    design = _design(options)
    with terminal.progress_bar() as progress:
        result = api.simulate(design, options.n, replicates=options.replicates, seed=options.seed, progress=progress)
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(
            [plan_tables.power_alone(result, design), plan_tables.comparisons(result, stated_setup(design))]
        )


def report(options: Namespace) -> None:
    suffix_of(options.output, export.FORMATS)
    _check_output(options.design, options.output)
    result = _planned(options)
    terminal.warn((*result.warnings, *export.write_report(result, options.output, paper=options.paper)))
    print(f"Wrote {options.output}")


def compare(options: Namespace) -> None:
    paths = options.designs
    check_count(len(paths))
    if options.output is not None:
        suffix_of(options.output, comparison_documents.FORMATS)
        for path in paths:
            _check_output(path, options.output)
    designs = [_design_among_several(position, path) for position, path in enumerate(paths)]
    try:
        with terminal.progress_bar() as progress:
            result = api.compare(designs, names=names_of_files(designs, paths), progress=progress)
    except ComparedDesignError as error:
        raise ComparedDesignError(error.design, paths[error.design], *error.problems) from None
    for name, planned in zip(result.names, result.plans, strict=True):
        terminal.warn(planned.warnings, about=name)
    if options.output:
        terminal.warn(comparison_documents.write_comparison(result, options.output, paper=options.paper))
    if options.json:
        terminal.print_json(result)
    elif options.output:
        print(f"Wrote {options.output}")
    else:
        terminal.print_blocks(comparison_blocks(result))


def _design_among_several(position: int, path: str) -> Design:
    try:
        return api.load_design(path, warn=lambda caution: terminal.warn([caution], about=path))
    except DesignError as error:
        raise ComparedDesignError(position, path, *error.problems) from None


def sweep(options: Namespace) -> None:
    suffix_of(options.output, spreadsheet.FORMATS)
    _check_output(options.design, options.output)
    design = _design(options)
    lists = [read_option(option) for option in options.vary]
    with terminal.progress_bar() as progress:
        result = scenarios.sweep(design, lists, hold=options.hold, simulate=not options.formula_only, progress=progress)
    write_sweep(result, options.output)
    if impossible := [scenario for scenario in result.scenarios if scenario.reason]:
        total = counted(len(result.scenarios), "scenario")
        message = says.IMPOSSIBLE_SCENARIOS.format(count=len(impossible), scenarios=total)
        terminal.warn([Caution("impossible_scenarios", message)])
    if held := what_is_held(result):
        print(held)
    print(f"Wrote {options.output}")


def _check_analysis_outputs(options: Namespace) -> None:
    outputs = [output for output in (options.report, options.to_design) if output]
    for output in outputs:
        for source in filter(None, (options.data, options.design)):
            _check_output(source, output)
    if options.report:
        suffix_of(options.report, export.FORMATS)
    if len({os.path.realpath(output) for output in outputs}) < len(outputs):
        raise InputError(f"{options.report} is named for both the report and the design. Choose a name for each.")


def analyze(options: Namespace) -> None:
    _check_analysis_outputs(options)
    not_settings = ("command", "data", "design", "json", "to_design", "report", *_OF_THE_NEXT_STUDY)
    aim = {key: getattr(options, key) for key in _OF_THE_NEXT_STUDY}
    if not options.to_design and (given := [key for key, value in aim.items() if value is not None]):
        raise InputError(f"--{given[0].replace('_', '-')} is for the study that --to-design plans. Give that too.")
    settings = {key: value for key, value in vars(options).items() if key not in not_settings}
    result = api.analyze(options.data, design=_design(options) if options.design else None, **settings)
    notes = export.write_report(result, options.report) if options.report else ()
    if options.to_design:
        pilot = design_from(result, **aim)
        save_design(pilot.design, options.to_design, notes=[caution.message for caution in pilot.warnings])
        notes += pilot.warnings
    result = replace(result, warnings=(*result.warnings, *notes))
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(full_blocks(result))
    terminal.warn(result.warnings)


def interim(options: Namespace) -> None:
    if options.report:
        suffix_of(options.report, export.FORMATS)
        for source in (options.design, options.data):
            _check_output(source, options.report)
    not_keywords = ("command", "design", "data", "json", "report", "paper")
    keywords = {key: value for key, value in vars(options).items() if key not in not_keywords}
    design = _design(options)
    with terminal.progress_bar() as progress:
        result = api.interim(design, options.data, progress=progress, **keywords)
    if options.report:
        notes = export.write_report(result, options.report, paper=options.paper)
        result = replace(result, warnings=(*result.warnings, *notes))
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks([*monitoring.opening(result), *monitoring.details(result)])
    terminal.warn(result.warnings)


def validate(options: Namespace) -> int:
    with terminal.progress_bar() as progress:
        result = validation.validate(progress=progress)
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(result.blocks())
    return 0 if result.ok else 1
