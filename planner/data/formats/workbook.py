"""The sheets of an XLSX or ODS workbook."""

import io
import zipfile
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from planner.common import limits
from planner.common.errors import InputError
from planner.data.formats.extent import within_limits
from planner.data.formats.marks import ods_marks, xlsx_marks
from planner.data.formats.tab import PROTECTED, Marks, Tab, reading

_KIND = "a workbook"


@reading(_KIND)
def zipped_tabs(content: bytes) -> dict[str, Tab]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_unpacked(content)
    content = within_limits(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    loaded = cache(book.get_sheet_by_name)

    def rows(name: str) -> Iterator[list[Any]]:
        with reading(_KIND):
            sheet = loaded(name)
            if not sheet.height or not sheet.end:
                return
            _, last_column = sheet.end
            for row in sheet.iter_rows():
                # The reader leaves out the empty columns on the left.
                yield [""] * (last_column + 1 - len(row)) + row

    @cache
    def marks(name: str) -> Marks:
        with reading(_KIND), zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.namelist()
            if "content.xml" in parts:
                return ods_marks(archive, name)
            found = xlsx_marks(archive, name) if "xl/workbook.xml" in parts else Marks()
            found.merged = [(*first, *last) for first, last in loaded(name).merged_cell_ranges or ()]
            return found

    return {
        sheet.name: Tab(
            partial(rows, sheet.name), sheet.visible == SheetVisibleEnum.Visible, partial(marks, sheet.name)
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }


def _check_unpacked(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.DATA_BYTES:
            raise InputError(
                f"The workbook is too large: unpacked, it may hold at most {limits.DATA_BYTES // 10**6} MB. "
                "Save the sheet as CSV, which is far smaller."
            )
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise InputError(PROTECTED)
