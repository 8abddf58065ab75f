"""Each limit in docs/limits.md is refused with its number."""

import io
import struct
import zipfile

import openpyxl
import pytest
import xlwt

import planner
from planner.common import limits
from tests.helpers import by_values, codes, design


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tests": by_values(*[(0.8, 0.9)] * 9)}, "1 to 8 tests"),
        ({"goal": {"n": 10**7 + 1}}, "10,000,000"),
        ({"tests__1__ppv": 0.72001}, "10,000,000"),
        ({"simulation__replicates": 10**8 + 1}, "100,000,000"),
        ({"title": "x" * 501}, "500"),
    ],
)
def test_designs(changes, words):
    with pytest.raises(planner.DesignError, match=words):
        planner.plan(design(**changes))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("#" * 1_000_001, "1 MB"),
        ("a = " + "[" * 200_000, "nested too deeply"),
        ("a = " + "{a = " * 20 + "1" + "}" * 20, "nested too deeply"),
        ("a." * 400_000 + "a = 1", "nested too deeply"),
        ("[" + "a." * 400_000 + "a]", "nested too deeply"),
        ("a = " + "9" * 100_000, "thousands of digits"),
    ],
    ids=range(6),
)
def test_design_files(tmp_path, content, words):
    (tmp_path / "d.toml").write_text(content)
    with pytest.raises(planner.InputError, match=words):
        planner.load_design(tmp_path / "d.toml")


def refused(path, words):
    with pytest.raises(planner.InputError, match=words):
        planner.analyze(path)


def test_a_data_file_of_too_many_bytes_or_rows(tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(200_000_001)
    refused(tmp_path / "large.csv", "200 MB")
    (tmp_path / "long.csv").write_bytes(b"a,b,disease\n" + b"1,0,1\n" * 5_001_000)
    refused(tmp_path / "long.csv", "5,000,000 rows")


def test_a_workbook_that_unpacks_too_far(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(10**6))
    refused(tmp_path / "b.xlsx", "unpacked")


def test_a_stray_cell_far_from_the_table(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "b.xlsx")
    refused(tmp_path / "b.xlsx", "row 1,048,576 and column 16,384")


def test_a_stray_cell_in_an_xls_file(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([("test", "disease"), (1, 1), ("", ""), (0, 0), (1, 0)]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.write(300, 255, 1234.56789)
    book.save(path := tmp_path / "b.xls")
    found = planner.analyze(path, tests="test")
    assert (found.data.rows[:2], "short_rows" in codes(found)) == (((1, 0), (1, 1)), False)
    # The format has 256 columns, so a cell further out is damage.
    path.write_bytes(path.read_bytes().replace(struct.pack("<HH", 300, 255), struct.pack("<HH", 300, 9000)))
    refused(path, "damaged")


def test_an_ods_row_repeated_beyond_the_limit(tmp_path):
    from tests.data.workbooks import ods

    source = zipfile.ZipFile(io.BytesIO(ods({"Data": [[1, 0, 1]]})))
    repeated = f'<table:table-row table:number-rows-repeated="{2 * limits.DATA_ROWS}">'.encode()
    with zipfile.ZipFile(tmp_path / "b.ods", "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"<table:table-row>", repeated))
    refused(tmp_path / "b.ods", "5,000,000 rows")
