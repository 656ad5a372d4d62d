"""The old binary xls, read by xlrd, which unlike calamine keeps error cells."""

import datetime
import io
import re
from typing import Any

from core.common.errors import Refusal
from core.common.progress import Progress, patiently
from core.sheets.cells import Cell, Sheet, Tally, from_cells
from core.sheets.delimited import wrong_kind

# A compound file, or the bare records of Excel 2 to 5.
STARTS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")


def protected() -> Refusal:
    return Refusal(
        "The file is protected by a password. Open it in Excel, "
        "save a copy without the password, and import the copy."
    )


def read_xls(data: bytes, progress: Progress) -> list[Sheet]:
    import xlrd

    # A protected xlsx is wrapped in the same container as an xls.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise protected()
    try:
        options = {"formatting_info": True, "ragged_rows": True, "logfile": io.StringIO()}
        book = patiently(lambda: xlrd.open_workbook(file_contents=data, **options), progress)
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise protected() from None
        if "WordDocument".encode("utf-16-le") in data:
            raise wrong_kind("a word-processor document") from None
        raise

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != xlrd.XL_CELL_DATE:
            return cell.value
        pattern = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        if not re.search("[dy]|mmm", re.sub(r'\[[^]]{3,}\]|"[^"]*"', "", pattern.lower())):
            return datetime.timedelta(seconds=round(cell.value * 86400))
        if not 0 <= cell.value < 2_900_000:  # Excel itself shows these as ####
            return cell.value
        return xlrd.xldate_as_datetime(cell.value, book.datemode)

    sheets, tally = [], Tally()
    for done, source in enumerate(book.sheets()):
        cells: dict[tuple[int, int], Cell] = {}
        for row in range(source.nrows):
            line = {(row, n): value(c) for n, c in enumerate(source.row(row)) if c.value != ""}
            tally.add(bool(line), len(line))
            cells.update(line)
            if row % 2000 == 0:
                progress(done / book.nsheets, None)
        merged = [((r0, c0), (r1 - 1, c1 - 1)) for r0, r1, c0, c1 in source.merged_cells]
        sheets.append(from_cells(source.name, cells, merged))
        sheets[-1].hidden = bool(source.visibility)
    return sheets
