"""xlsb, read by calamine. Its records are searched for the errors and merges that calamine omits.

Record numbers are those of Microsoft's [MS-XLSB] specification.
"""

import posixpath
import struct
import zipfile
from collections.abc import Iterator

from defusedxml import ElementTree

from core.common.errors import Refusal
from core.sheets.cells import Cell, Range, Sheet, Tally
from core.sheets.xlsx import is_scattered, read_with_calamine

_ROW, _SHEET, _MERGE = 0, 156, 176
_FILLED = range(2, 12)
_ERRORS = (3, 11)


def read_xlsb(archive: zipfile.ZipFile, data: bytes) -> Iterator[Sheet]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    targets = {link.get("Id"): link.get("Target") for link in links}
    tally = Tally()
    extras = {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            link, rest = _text(body[8:])
            name, _ = _text(rest)
            path = posixpath.join("xl", targets[link]).lstrip("/")
            extras[name] = _survey(name, archive.read(path), tally)
    return read_with_calamine(data, extras)


def _survey(
    name: str, data: bytes, tally: Tally
) -> tuple[dict[tuple[int, int], Cell], list[Range]]:
    errors: dict[tuple[int, int], Cell] = {}
    merged: list[Range] = []
    row, last_row, last_column, cells = 0, -1, 0, 0
    for kind, body in _records(data):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", body)
        elif kind in _FILLED:
            (column,) = struct.unpack_from("<I", body)
            tally.add(row != last_row, 1)
            last_row, last_column, cells = row, max(column, last_column), cells + 1
            if kind in _ERRORS:
                errors[row, column] = "#ERROR!"
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            merged.append(((top, left), (bottom, right)))
    if is_scattered(last_row + 1, last_column + 1, cells):
        raise Refusal(
            f"Sheet “{name}” has a stray cell far from its table, near row {last_row + 1:,}. "
            "Delete it (Ctrl+End finds it), or save the file as .xlsx."
        )
    return errors, merged


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, low bits first; the eighth says that more follow."""
    value = shift = 0
    while True:
        value |= (data[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
        if data[at - 1] < 0x80:
            return value, at


def _text(data: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * struct.unpack_from("<I", data)[0]
    return data[4:end].decode("utf-16-le"), data[end:]
