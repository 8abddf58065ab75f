"""The report as a Word document, in Word's own styles, so that it can be pasted into a grant."""

import io
from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor

from planner.common.text import printable
from planner.report.blocks import Block, Equation, Grid, Heading, Headline, Text
from planner.report.documents.content import Report, in_turn
from planner.report.documents.language import english_for, users_language
from planner.report.documents.office_math import displayed
from planner.report.drawing import rendering
from planner.report.figures.chart import Chart
from planner.report.figures.flow import Flow
from planner.solver.simulation.runner import Progress

_PAPERS = {"a4": (210, 297), "letter": (215.9, 279.4)}
_MARGIN = 22
# In characters.
_WIDEST_CELL = 48
_LONGEST_PROPERTY = 255
# The rows of the longest table that is kept to one page.
_LONGEST_UNBROKEN = 17
_ACCENT, _SOFT, _TINT = "0B5C8F", "4D5B69", "E6F0F7"
_TEXT_STYLES = {"note": "Note", "intro": "Note", "warning": "Warning", "code": "Code", "reference": "Bibliography"}
# That of Word 2013 and later. A file with any lower number opens in "Compatibility Mode".
_CURRENT_MODE = "15"
# Word keeps a language for each of these scripts beside that of the Latin text, and chooses their fonts by it.
_SCRIPTS = {"ja": "eastAsia", "ko": "eastAsia", "zh": "eastAsia", "ar": "bidi", "fa": "bidi", "he": "bidi"}
# Name, size, colour, and the space before and after, in points.
_STYLES = (
    ("Normal", 10.5, "000000", 0, 7),
    ("Title", 18, "000000", 0, 4),
    ("Subtitle", 10, _SOFT, 0, 10),
    ("Heading 1", 13, _ACCENT, 12, 4),
    ("Caption", 9, _SOFT, 0, 10),
    ("Footer", 8, _SOFT, 0, 0),
    ("Note", 8.5, _SOFT, 3, 8),
    ("Warning", 9.5, "000000", 4, 4),
    ("Code", 8.5, "000000", 0, 7),
    ("Bibliography", 9.5, "000000", 0, 4),
    ("Table Text", 9.5, "000000", 1.5, 1.5),
)


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _shading(colour: str) -> Any:
    return _element("shd", val="clear", color="auto", fill=colour)


def _define_styles(document: Document) -> None:
    styles: Any = document.styles
    for name, size, colour, before, after in _STYLES:
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        if name == "Warning":
            style.element.get_or_add_pPr().append(_shading("FDF3E3"))
        style.font.name = "Consolas" if name == "Code" else "Calibri"
        style.font.size = Pt(size)
        style.font.color.rgb = RGBColor.from_string(colour)
        style.font.bold = name in ("Title", "Heading 1")
        style.font.italic = False
        style.paragraph_format.space_before = Pt(before)
        style.paragraph_format.space_after = Pt(after)
        style.paragraph_format.line_spacing = 1.0
    hanging = styles["Bibliography"].paragraph_format
    hanging.left_indent = Mm(5)
    hanging.first_line_indent = Mm(-5)


def _bring_up_to_date(document: Document) -> None:
    """The template of python-docx is an old Word's, and carries a picture of its own first page."""
    settings = document.settings.element
    (mode,) = settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']")
    mode.set(qn("w:val"), _CURRENT_MODE)
    (zoom,) = settings.xpath("w:zoom")
    settings.replace(zoom, _element("zoom", percent="100"))
    related = document.part.package.rels
    for key in [key for key, each in related.items() if each.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del related[key]


def _set_language(document: Document) -> None:
    language = users_language()
    english = english_for(language)
    own_script = {}
    if script := _SCRIPTS.get(language.partition("-")[0]):
        own_script[script] = language
    (proofing,) = document.styles.element.xpath("w:docDefaults//w:lang")
    proofing.getparent().replace(proofing, _element("lang", val=english, **own_script))
    (editing,) = document.settings.element.xpath("w:themeFontLang")
    editing.getparent().replace(
        editing, _element("themeFontLang", val=english if own_script else language, **own_script)
    )
    document.core_properties.language = english


def _add_field(paragraph: Any, instruction: str, shown: str) -> None:
    """A number that Word keeps up to date."""
    field = _element("fldSimple", instr=instruction)
    field.append(paragraph.add_run(shown).element)
    paragraph._p.append(field)


def _column_widths(grid: Grid, width: int) -> list[Emu]:
    """Shared out by need. A heading may wrap between its words; a cell should not, up to a point."""
    if grid.even:
        return [Emu(width // len(grid.header))] * len(grid.header)
    needs = []
    for column, heading in enumerate(grid.header or grid.rows[0]):
        longest_cell = max(len(row[column]) for row in grid.rows)
        longest_word = max(map(len, heading.split()), default=0)
        needs.append(3 + max(min(longest_cell, _WIDEST_CELL), longest_word))
    return [Emu(width * need // sum(needs)) for need in needs]


class _Writer:
    def __init__(self, report: Report, paper: str) -> None:
        self.document = docx.Document()
        self._figures = 0
        self._width = Mm(_PAPERS[paper][0] - 2 * _MARGIN)
        _bring_up_to_date(self.document)
        _set_language(self.document)
        _define_styles(self.document)

        section = self.document.sections[0]
        section.page_width, section.page_height = map(Mm, _PAPERS[paper])
        self._table_width = self._width
        if report.landscape:
            section.orientation = WD_ORIENT.LANDSCAPE
            section.page_height, section.page_width = map(Mm, _PAPERS[paper])
            self._table_width = Mm(_PAPERS[paper][1] - 2 * _MARGIN)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(_MARGIN)
        section.footer.paragraphs[0].text = f"{report.footer}, page "
        _add_field(section.footer.paragraphs[0], "PAGE", "1")

        about = self.document.core_properties
        about.title = report.title[:_LONGEST_PROPERTY]
        about.author = report.author[:_LONGEST_PROPERTY]
        about.subject = report.kind
        about.comments = report.footer
        about.created = about.modified = datetime.now(UTC)

        self.document.add_paragraph(report.title, "Title")
        self.document.add_paragraph(f"{report.kind} · {report.byline}", "Subtitle")

    def add(self, block: Block) -> None:
        if isinstance(block, Heading):
            self.document.add_heading(block.text, 1).paragraph_format.page_break_before = block.new_page or None
        elif isinstance(block, Text):
            self._text(block)
        elif isinstance(block, Headline):
            self._headline(block)
        elif isinstance(block, Equation):
            self.document.add_paragraph()._p.append(displayed(block.math))
        elif isinstance(block, Grid):
            self._table(block)
        else:
            self._figure(block)

    def _text(self, block: Text) -> None:
        for index, words in enumerate(block.paragraphs):
            paragraph = self.document.add_paragraph(style=_TEXT_STYLES.get(block.style))
            paragraph.paragraph_format.keep_with_next = block.style in ("lead", "intro") or None
            if block.style == "warning" and index == 0:
                paragraph.add_run("Warning. ", "Strong")
            paragraph.add_run(printable(words))

    def _headline(self, block: Headline) -> None:
        paragraph = self.document.add_paragraph()
        number = paragraph.add_run(block.value, "Strong")
        number.font.size = Pt(26)
        number.font.color.rgb = RGBColor.from_string(_ACCENT)
        paragraph.add_run(f" {block.unit}").font.size = Pt(13)
        if block.verdict:
            paragraph.add_run(f"\n{printable(block.verdict)}", "Strong")
        paragraph.add_run(f"\n{block.detail}")

    def _figure(self, chart: Chart | Flow) -> None:
        holder = self.document.add_paragraph()
        holder.paragraph_format.keep_with_next = True
        picture = holder.add_run().add_picture(io.BytesIO(rendering.render(chart, "png", dpi=300)), width=self._width)
        picture._inline.docPr.set("descr", chart.title)
        self._figures += 1
        caption = self.document.add_paragraph("Figure ", "Caption")
        _add_field(caption, "SEQ Figure \\* ARABIC", str(self._figures))
        caption.add_run(f". {chart.title}. ", "Strong")
        caption.add_run(chart.caption)

    def _table(self, grid: Grid) -> None:
        lines = [grid.header, *grid.rows] if grid.header else list(grid.rows)
        table = self.document.add_table(len(lines), len(lines[0]))
        table.autofit = False
        borders = _element("tblBorders")
        borders.extend(_element(side, val="single", sz="4", color="C9D2DB") for side in ("bottom", "insideH"))
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
        widths = _column_widths(grid, self._table_width)
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        # Set by name, a style is searched for again in every cell.
        plain, strong = (self.document.styles[name].style_id for name in ("Table Text", "Strong"))
        header_rows = 1 if grid.header else 0
        for index, (row, words) in enumerate(zip(table.rows, lines, strict=True)):
            is_header = index < header_rows
            row._tr.get_or_add_trPr().append(_element("cantSplit"))
            if is_header:
                row._tr.get_or_add_trPr().append(_element("tblHeader"))
            for i, (cell, text) in enumerate(zip(row.cells, words, strict=True)):
                cell.width = widths[i]
                paragraph = cell.paragraphs[0]
                paragraph._p.style = plain
                run = paragraph.add_run(printable(text))
                is_label = i == 0 and not grid.header
                if is_header or is_label:
                    run._r.style = strong
                paragraph.alignment = None if i < grid.text_columns else WD_ALIGN_PARAGRAPH.RIGHT
                paragraph.paragraph_format.keep_with_next = len(lines) <= _LONGEST_UNBROKEN
                if index - header_rows == grid.marked:
                    cell._tc.get_or_add_tcPr().append(_shading(_TINT))
        # Also where there is no note, or Word would join two tables into one.
        self.document.add_paragraph(grid.note, "Note")


def word_file(report: Report, paper: str, progress: Progress | None = None) -> bytes:
    writer = _Writer(report, paper)
    for block in in_turn(report.blocks, progress):
        writer.add(block)
    stream = io.BytesIO()
    writer.document.save(stream)
    return stream.getvalue()
