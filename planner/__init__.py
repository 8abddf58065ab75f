"""Sample size and analysis for studies that compare the predictive values of diagnostic tests.

    design = planner.load_design("study.toml")
    result = planner.plan(design)
    print(result.recommended.enrol, result.justification)

The names are imported on first use, so that the command and the window start without waiting for SciPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from planner.common.errors import Cancelled, DesignError, InputError
from planner.version import VERSION

if TYPE_CHECKING:
    from planner.analysis.interim.results import InterimAnalysis
    from planner.analysis.pilot import design_from
    from planner.analysis.results import Analysis
    from planner.api import analyze, analyze_counts, closed_form, compare, interim, load_design, plan, simulate
    from planner.comparison.results import Comparison
    from planner.design.document import parse_design, vary
    from planner.design.file import save_design
    from planner.design.schema import Design
    from planner.report.documents.comparison import write_comparison
    from planner.report.documents.export import write_report
    from planner.report.documents.sweep_table import write_sweep
    from planner.report.words.markup import paragraph, references
    from planner.scenarios.run import sweep
    from planner.solver.results import Plan, Sweep
    from planner.validation.run import validate

__version__ = VERSION
__all__ = [
    "Analysis",
    "Cancelled",
    "Comparison",
    "Design",
    "DesignError",
    "InputError",
    "InterimAnalysis",
    "Plan",
    "Sweep",
    "analyze",
    "analyze_counts",
    "closed_form",
    "compare",
    "design_from",
    "interim",
    "load_design",
    "paragraph",
    "parse_design",
    "plan",
    "references",
    "save_design",
    "simulate",
    "sweep",
    "validate",
    "vary",
    "write_comparison",
    "write_report",
    "write_sweep",
]

# Where each name is found on first use.
_MODULES = {
    "Analysis": "analysis.results",
    "Comparison": "comparison.results",
    "Design": "design.schema",
    "InterimAnalysis": "analysis.interim.results",
    "Plan": "solver.results",
    "Sweep": "solver.results",
    "analyze": "api",
    "analyze_counts": "api",
    "closed_form": "api",
    "compare": "api",
    "design_from": "analysis.pilot",
    "interim": "api",
    "load_design": "api",
    "paragraph": "report.words.markup",
    "parse_design": "design.document",
    "plan": "api",
    "references": "report.words.markup",
    "save_design": "design.file",
    "simulate": "api",
    "sweep": "scenarios.run",
    "validate": "validation.run",
    "vary": "design.document",
    "write_comparison": "report.documents.comparison",
    "write_report": "report.documents.export",
    "write_sweep": "report.documents.sweep_table",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'planner' has no attribute {name!r}")
    return getattr(import_module(f"planner.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
