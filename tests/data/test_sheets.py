"""What a workbook says beside its values: merged cells, formulas, hidden rows and passwords."""

import io
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text
from openpyxl.styles import Font

import planner
from planner.data.formats import xls as xls_reader
from tests.data.workbooks import WRITERS, _ods_cell, _saved

pytestmark = pytest.mark.usefixtures("remembered")

# Each subject's status is shared with the next; the table starts in the second column.
ROWS = [[None, "A", "B", "disease"], *([None, a, b, d] for d in (1, 0) for a in (1, 0) for b in (1, 0))]
EXPECTED = ((1, 1, 1, 1), (1, 1, 1, 1), (0, 0, 0, 0))


def xlsx(mark):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in ROWS:
        sheet.append(row)
    for row in (2, 4, 6, 8):
        if mark == "merged":
            sheet.merge_cells(f"D{row}:D{row + 1}")
        elif mark == "formula":
            sheet[f"D{row + 1}"] = f"=D{row}"
        sheet.row_dimensions[row + 1].hidden = mark == "hidden"
    return _saved(book)


def xls(mark):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(ROWS):
        lower = r > 0 and r % 2 == 0
        sheet.row(r).hidden = lower and mark == "hidden"
        for c, cell in enumerate(row[1:], 1):
            if c < 3 or r == 0 or mark == "hidden" or (mark == "formula" and not lower):
                sheet.write(r, c, cell)
            elif mark == "formula":
                sheet.write(r, c, xlwt.Formula(f"D{r}"))
            elif not lower:
                sheet.write_merge(r, r + 1, c, c, cell)
    return _saved(book)


def ods(mark):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for r, row in enumerate(ROWS):
        lower, cells = r > 0 and r % 2 == 0, [_ods_cell(value) for value in row]
        line = table.TableRow(visibility="collapse" if lower and mark == "hidden" else "visible")
        if mark == "merged" and r:
            cells[3].setAttribute("numberrowsspanned", 2)
        if lower and mark != "hidden":
            cells[3] = table.CoveredTableCell() if mark == "merged" else table.TableCell(formula=f"of:=[.D{r}]")
        if lower and mark == "hidden":
            # A calculated formula whose result is empty text.
            cells[0] = table.TableCell(formula='of:=""')
            cells[0].addElement(text.P())
        for cell in cells:
            line.addElement(cell)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    return _saved(book)


@pytest.fixture
def read(tmp_path):
    def analysed(content, **options):
        (tmp_path / "book").write_bytes(content)
        return planner.analyze(tmp_path / "book", **options).data

    return analysed


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_merged_cells_hidden_rows_and_formulas(read, write):
    assert read(write("merged")).rows == EXPECTED
    hidden = read(write("hidden"))
    assert hidden.rows == EXPECTED
    assert "hides 4 rows of data, from row 3 on" in hidden.cautions[0].message
    for named in ({}, {"tests": "A,B", "reference": "disease"}):
        with pytest.raises(planner.InputError, match='"disease", row 3, has a formula with no stored value'):
            read(write("formula"), **named)
    assert sum(map(sum, read(write("formula"), tests="A", reference="B").rows)) == 8


def test_a_zero_that_only_stands_in_for_a_formulas_value(read):
    for value, refused in ((0, True), (1, False)):
        with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            for r, row in enumerate(ROWS):
                sheet.write_row(r, 0, row)
            sheet.write_formula("D3", "=D2", value=value)
        if refused:
            with pytest.raises(planner.InputError, match="no stored value"):
                read(stream.getvalue())
        else:
            assert read(stream.getvalue()).rows == EXPECTED


def test_a_subject_that_is_two_rows_tall_counts_once(read):
    book = openpyxl.Workbook()
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row[1:], 1):
            book.active.cell(2 * r + 1, c, cell)
            book.active.merge_cells(start_row=2 * r + 1, end_row=2 * r + 2, start_column=c, end_column=c)
    assert read(_saved(book)).rows == EXPECTED


def test_a_password_is_called_that(read):
    plain = WRITERS["xls"]({"Data": ROWS})
    name = "EncryptedPackage\0".encode("utf-16-le")
    at = plain.index("Workbook".encode("utf-16-le"))
    modern = plain[:at] + name.ljust(64, b"\0") + len(name).to_bytes(2, "little") + plain[at + 66 :]
    # The record after the first, which opens the interface, becomes the one that holds the password's check.
    old = plain.replace(b"\xe1\x00\x02\x00", b"\x2f\x00\x02\x00", 1)
    with zipfile.ZipFile(open_document := io.BytesIO(), "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
        archive.writestr("content.xml", bytes(range(256)))
    for content in (modern, old, open_document.getvalue()):
        with pytest.raises(planner.InputError, match="protected by a password"):
            read(content)


def test_an_xls_cell_beyond_the_last_column_is_refused_before_the_sheet_is_built(monkeypatch):
    plain = WRITERS["xls"]({"Data": [["stray"]]})
    # The text cell's record: its kind, length, row and column.
    first = struct.pack("<HHHH", 0xFD, 10, 0, 0)
    assert xls_reader.read(plain.replace(first, first[:6] + struct.pack("<H", 255), 1))[0][2][0][255] == "stray"
    monkeypatch.setattr(xls_reader, "CalamineWorkbook", None)
    with pytest.raises(ValueError, match="beyond the format's last column"):
        xls_reader.read(plain.replace(first, first[:6] + struct.pack("<H", 256), 1))


def xlsx_with_error(error):
    return WRITERS["xlsx"]({"Data": [*ROWS, [None, 1, 0, error]]})


def xlsx_with_formula(error):
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate([*ROWS, [None, 1, 0]]):
            sheet.write_row(r, 0, row)
        sheet.write_formula("D10", "=1/0", value=error)
    return stream.getvalue()


def xls_with_error(error):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate([*ROWS, [None, 1, 0]]):
        for c, cell in enumerate(row[1:], 1):
            sheet.write(r, c, cell)
    sheet.row(9).set_cell_error(3, {"#DIV/0!": 0x07, "#N/A": 0x2A}[error])
    return _saved(book)


def ods_with_error(error):
    """As LibreOffice writes one."""
    plain = zipfile.ZipFile(io.BytesIO(WRITERS["ods"]({"Data": [*ROWS, [None, 1, 0, error]]})))
    opening = f'office:value-type="string"><text:p>{error}'
    marked = f'table:formula="of:=1/0" office:string-value="" calcext:value-type="error" {opening}'
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name in plain.namelist():
            archive.writestr(name, plain.read(name).replace(opening.encode(), marked.encode()))
    return stream.getvalue()


@pytest.mark.parametrize("write", [xlsx_with_error, xlsx_with_formula, xls_with_error, ods_with_error])
def test_an_error_cell_is_read_as_it_is_in_a_csv_file(read, write):
    with pytest.raises(planner.InputError, match=r'"disease", row 10: .*"#DIV/0!".*--unverified'):
        read(write("#DIV/0!"))
    one_unverified = (*EXPECTED[:2], (0, 1, 0, 0))
    assert read(write("#DIV/0!"), unverified="#DIV/0!").rows == read(write("#N/A")).rows == one_unverified


def xlsx_with_far_cell(value):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active.cell(1_048_576, 16_384, value).font = Font(bold=True)
    return _saved(book)


def xls_with_far_cell(value):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row[1:], 1):
            sheet.write(r, c, cell)
    sheet.write(65_535, 255, value, xlwt.easyxf("font: bold on"))
    return _saved(book)


def ods_with_far_cell(value):
    book = opendocument.load(io.BytesIO(WRITERS["ods"]({"Data": ROWS})))
    gap, last = table.TableRow(numberrowsrepeated=1_000_000), table.TableRow()
    gap.addElement(table.TableCell(numbercolumnsrepeated=16_384))
    last.addElement(table.TableCell(numbercolumnsrepeated=16_383))
    last.addElement(table.TableCell(stylename="bold") if value is None else _ods_cell(value))
    for row in (gap, last):
        book.spreadsheet.getElementsByType(table.Table)[0].addElement(row)
    return _saved(book)


@pytest.mark.parametrize("write", [xlsx_with_far_cell, xls_with_far_cell, ods_with_far_cell])
@pytest.mark.parametrize("blank", [None, ""])
def test_a_formatted_blank_far_away_is_no_part_of_the_table(read, write, blank):
    assert read(write(blank)).rows == EXPECTED


@pytest.mark.parametrize("write", [xlsx_with_far_cell, ods_with_far_cell])
def test_a_space_far_away_is_passed_over_but_a_value_is_refused(read, write):
    assert read(write(" ")).rows == EXPECTED
    for value in ("x", 0):
        with pytest.raises(planner.InputError, match="and column 16,384"):
            read(write(value))
