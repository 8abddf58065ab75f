"""Writes the report in the format that the file's name asks for."""

from planner.analysis.interim.results import Look, NewSize
from planner.analysis.results import Analysis
from planner.common.errors import Caution, InputError
from planner.common.files import PathLike, suffix_of, write_bytes
from planner.design.values import choice
from planner.report.documents.content import Report, analysis_report, interim_report, report_of
from planner.report.documents.spreadsheet import write_table
from planner.report.figures.chart import Chart
from planner.solver.results import Plan
from planner.solver.simulation.runner import Progress

FORMATS = {"pdf": "PDF", "docx": "Word document"}
CHART_FORMATS = {"png": "PNG picture", "svg": "SVG drawing", "pdf": "PDF", "csv": "The numbers, as CSV"}
PAPERS = ("a4", "letter")


def write_report(
    result: Plan | Analysis | NewSize | Look, path: PathLike, *, paper: str = "a4", progress: Progress | None = None
) -> tuple[Caution, ...]:
    """Write the report of a plan, of an analysis or of an interim.

    Parameters
    ----------
    result : Plan, Analysis or InterimAnalysis
        What to report.
    path : str or path-like
        Its ending, .pdf or .docx, chooses the format. A file that is already there is replaced.
    paper : {"a4", "letter"}, optional
        The size of the page.
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.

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
    >>> analysis = planner.analyze_counts([46, 4], [7, 143])
    >>> planner.write_report(analysis, "accuracy.docx", paper="letter")
    ()
    """
    if isinstance(result, Plan):
        report = report_of(result)
    elif isinstance(result, Analysis):
        report = analysis_report(result)
    else:
        report = interim_report(result)
    return write_document(report, path, paper=paper, progress=progress)


def write_document(
    report: Report, path: PathLike, *, paper: str, progress: Progress | None = None
) -> tuple[Caution, ...]:
    kind = suffix_of(path, FORMATS)
    try:
        paper = choice(*PAPERS)(paper)
    except ValueError as error:
        raise InputError(f"paper: {error}") from None
    from planner.report.drawing import fonts

    fonts.find_new_fonts(report.users_text)

    if kind == "docx":
        from planner.report.documents.word import word_file

        write_bytes(path, word_file(report, paper, progress))
    else:
        from planner.report.documents import pdf

        write_bytes(path, pdf.Typeset(report, paper, progress).pdf())
    return fonts.font_cautions(report.users_text)


def write_chart(chart: Chart, path: PathLike) -> None:
    """The plot, or its numbers, in the format that the file's name asks for."""
    kind = suffix_of(path, CHART_FORMATS)
    if kind == "csv":
        write_table(chart.numbers(), path)
    elif kind == "pdf":
        from planner.report.documents import pdf

        write_bytes(path, pdf.plot(chart))
    else:
        from planner.report.drawing import rendering

        write_bytes(path, rendering.render(chart, kind, dpi=300))


def preview_pages(plan: Plan, *, paper: str, ppi: float) -> list[bytes]:
    """The PDF's pages as PNG pictures."""
    from planner.report.documents import pdf

    return pdf.Typeset(report_of(plan), paper).pages(ppi)
