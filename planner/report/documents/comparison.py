"""Several designs side by side, as a PDF, a Word document or a workbook."""

from dataclasses import replace

from planner.common.errors import Caution
from planner.common.files import PathLike, suffix_of, write_bytes
from planner.common.text import capital, in_words
from planner.comparison.results import Comparison
from planner.design.document import to_document
from planner.design.file import dumps
from planner.report.blocks import Block, Grid, Text
from planner.report.documents import export
from planner.report.documents.comparison_workbook import workbook
from planner.report.documents.content import Report
from planner.report.sections.comparison import comparison_blocks
from planner.sentences import comparison as say
from planner.solver.simulation.runner import Progress
from planner.version import VERSION

FORMATS = {**export.FORMATS, "xlsx": "Excel workbook"}
_MOST_ON_AN_UPRIGHT_PAGE = 3


def write_comparison(
    comparison: Comparison, path: PathLike, *, paper: str = "a4", progress: Progress | None = None
) -> tuple[Caution, ...]:
    """Write a comparison: its verdict, one table with a column for each design, and their curves.

    Parameters
    ----------
    comparison : Comparison
        From `compare`.
    path : str or path-like
        Its ending, .pdf, .docx or .xlsx, chooses the format. A file that is already there is replaced.
    paper : {"a4", "letter"}, optional
        The size of a document's page, which is turned on its side for more than three designs.
    progress : callable, optional
        Called as a document is made, with the share done and the name of the stage.

    Returns
    -------
    tuple of Caution
        Warnings about the file, such as letters that no installed font has. Each has a `code` and a `message`.

    Raises
    ------
    InputError
        If the ending or the paper is unknown, or the file cannot be written. An earlier file is then left as it was.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> cohort = planner.load_design(examples()["paired"])
    >>> case_control = planner.vary(cohort, {"study.design": "case-control"})
    >>> comparison = planner.compare([cohort, case_control], names=["Cohort", "Case-control"])
    >>> planner.write_comparison(comparison, "designs.docx")
    ()
    """
    kind = suffix_of(path, FORMATS)
    if kind == "xlsx":
        write_bytes(path, workbook(comparison))
        return ()
    report = comparison_report(comparison)
    if kind == "docx":
        report = replace(report, blocks=tuple(map(_list_as_lines, report.blocks)))
    return export.write_document(report, path, paper=paper, progress=progress)


def _list_as_lines(block: Block) -> Block:
    """So that a Word file has just the one table, to be copied whole."""
    if isinstance(block, Grid) and not block.header:
        return Text("\n".join(say.SHARED_LINE.format(label=label, value=value) for label, value in block.rows))
    return block


def comparison_report(comparison: Comparison) -> Report:
    designs = [plan.design for plan in comparison.plans]
    authors = dict.fromkeys(design.author.strip() for design in designs)
    return Report(
        title=capital(say.TITLE.format(count=in_words(len(designs)))),
        kind=say.KIND,
        footer=f"pvplanner {VERSION}",
        blocks=tuple(comparison_blocks(comparison)),
        design_file="",
        users_text="".join([*comparison.names, *(dumps(to_document(design)) for design in designs)]),
        author=", ".join(filter(None, authors)),
        landscape=len(designs) > _MOST_ON_AN_UPRIGHT_PAGE,
    )
