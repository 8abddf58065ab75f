"""Run as a program: an XLS workbook on standard input, its sheets as JSON on standard output.

A damaged XLS file can make the reader loop or take all memory, which only a process of its own can be stopped from.
"""

import contextlib
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def main() -> None:
    content = sys.stdin.buffer.read()
    if sys.platform == "linux":
        import resource

        # A full sheet of 65,536 x 256 cells takes half a gigabyte.
        most = 10**9 + 40 * len(content)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [
        (
            sheet.name,
            sheet.visible == SheetVisibleEnum.Visible,
            book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False),
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    sys.stdout.write(json.dumps(sheets, default=str))


if __name__ == "__main__":
    main()
