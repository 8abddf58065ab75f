"""One function for each command, named after it."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from planner import api
from planner.analysis.pilot import design_from
from planner.cli import terminal
from planner.common.errors import Caution, InputError
from planner.common.files import check_folder, suffix_of
from planner.common.text import counted
from planner.design.document import vary
from planner.design.file import save_design
from planner.design.grid import read_option
from planner.design.schema import Design
from planner.report.blocks import Heading, Text
from planner.report.documents import export, spreadsheet
from planner.report.documents.sweep_table import write_sweep
from planner.report.figures import design_tables, plan_tables
from planner.report.sections.analysis import full_blocks
from planner.report.sections.scenarios import sweep_grid
from planner.report.words import answer_panel, method_names, other_sizes, phrases
from planner.scenarios import run as scenarios
from planner.solver.level import newer_default
from planner.solver.results import Plan
from planner.solver.setup import stated_setup
from planner.validation import run as validation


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
        newer = newer_default(result.setup)
        terminal.print_blocks(
            [
                Heading(result.design.title) if result.design.title else None,
                answer_panel.headline(result),
                plan_tables.detectable(result),
                Text(
                    method_names.old_method_notice(result.setup.procedure, newer, result.setup.sampling)
                    + " To take it, set format = 2 and leave out any statistic."
                )
                if newer
                else None,
                design_tables.accuracy(result.setup),
                plan_tables.formula_against_simulation(result),
                plan_tables.comparisons(result.recommended, result.setup.procedure),
                other_sizes.other_tools(result),
                other_sizes.other_designs(result),
                plan_tables.methods(result),
                Heading(f"If the {phrases.prevalence_name(result.design)} is wrong")
                if result.prevalence_sensitivity
                else None,
                plan_tables.prevalence(result),
                plan_tables.estimation(result),
                Heading("Other scenarios") if result.scenarios else None,
                sweep_grid(result.scenarios) if result.scenarios else None,
                Heading("Justification"),
                Text(result.justification),
            ]
        )
    terminal.warn(result.warnings)


def simulate(options: Namespace) -> None:
    design = _design(options)
    with terminal.progress_bar() as progress:
        result = api.simulate(design, options.n, replicates=options.replicates, seed=options.seed, progress=progress)
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(
            [plan_tables.power_alone(result, design), plan_tables.comparisons(result, stated_setup(design).procedure)]
        )


def report(options: Namespace) -> None:
    suffix_of(options.output, export.FORMATS)
    _check_output(options.design, options.output)
    result = _planned(options)
    terminal.warn((*result.warnings, *export.write_report(result, options.output, paper=options.paper)))
    print(f"Wrote {options.output}")


def sweep(options: Namespace) -> None:
    suffix_of(options.output, spreadsheet.FORMATS)
    _check_output(options.design, options.output)
    design, lists = _design(options), [read_option(option) for option in options.vary]
    with terminal.progress_bar() as progress:
        result = scenarios.sweep(design, lists, simulate=not options.formula_only, progress=progress)
    write_sweep(result, options.output)
    if impossible := [scenario for scenario in result.scenarios if scenario.reason]:
        count = f"{len(impossible):,} of {counted(len(result.scenarios), 'scenario')}"
        terminal.warn([Caution("impossible_scenarios", f"{count} could not be planned. The table gives the reasons.")])
    print(f"Wrote {options.output}")


def analyze(options: Namespace) -> None:
    settings = {k: v for k, v in vars(options).items() if k not in ("command", "data", "json", "to_design", "report")}
    for output in filter(None, (options.to_design, options.report)):
        _check_output(options.data, output)
    result = api.analyze(options.data, **settings)
    notes = export.write_report(result, options.report) if options.report else ()
    if options.to_design:
        pilot = design_from(result)
        save_design(pilot.design, options.to_design, notes=[caution.message for caution in pilot.warnings])
        notes += pilot.warnings
    result = replace(result, warnings=(*result.warnings, *notes))
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(full_blocks(result))
    terminal.warn(result.warnings)


def validate(options: Namespace) -> int:
    with terminal.progress_bar() as progress:
        result = validation.validate(progress=progress)
    if options.json:
        terminal.print_json(result)
    else:
        terminal.print_blocks(result.blocks())
    return 0 if result.ok else 1
