"""Counts rows and cells without parsing, so that a file past a limit is refused at once."""

import re
from collections.abc import Iterator
from typing import IO

from core.common import limits
from core.sheets.cells import Tally

_BLOCK = 1 << 18  # small enough to stay in the processor's cache
_FILLED_HTML_ROW = re.compile(r"<tr[^>]*>\s*<t[dh][^>]*>\s*[^<\s&]", re.IGNORECASE)


def whole_rows(stream: IO[bytes], row_end: bytes) -> Iterator[bytes]:
    """XML in blocks that are cut between rows."""
    rest = b""
    while block := stream.read(_BLOCK):
        xml = rest + block
        cut = xml.rfind(row_end) + len(row_end) if row_end in xml else len(xml)
        yield xml[:cut]
        rest = xml[cut:]
    yield rest


def count(xml: bytes, row_end: bytes, marks: tuple[bytes, ...], tally: Tally) -> list[bytes]:
    """Adds a block to the tally, and returns its filled rows. Each filled cell has one mark."""
    cells = {mark: times for mark in marks if (times := xml.count(mark))}
    rows = xml.split(row_end) if cells else []
    first, last = min(cells, default=b""), max(cells, default=b"")
    filled = [row for row in rows if first in row or last in row]
    tally.add(len(filled), sum(cells.values()))
    return filled


def check_xml(stream: IO[bytes], row_end: bytes, mark: bytes) -> None:
    tally = Tally()
    for xml in whole_rows(stream, row_end):
        count(xml, row_end, (mark,), tally)


def check_html(text: str) -> None:
    if text.count("<tr") + text.count("<TR") > limits.ROWS:
        Tally().add(sum(1 for _ in _FILLED_HTML_ROW.finditer(text)), 0)


def check_delimited(text: str, separator: str) -> None:
    lines = max(text.count("\n"), text.count("\r")) + 1
    if lines <= limits.ROWS and lines + text.count(separator) <= limits.CELLS:
        return
    # Every cell's content becomes x's, so that "x," and "x\n" mark the ends of filled cells.
    ends = {ord(separator): ord(","), ord("\n"): ord("\n"), ord("\r"): ord("\n")}
    as_marks = bytes(ends.get(byte, ord("x")) for byte in range(256))
    tally, rest = Tally(), b""
    for block in _outside_quotes(text + "\n", separator):
        marks, end, rest = (rest + block.translate(as_marks, b' "')).rpartition(b"\n")
        marks += end
        cells = marks.count(b"x,") + marks.count(b"x\n")
        tally.add(marks.translate(None, b",").count(b"x\n"), cells)


def _outside_quotes(text: str, separator: str) -> Iterator[bytes]:
    """The text in blocks, without the separators and line ends that stand within quotes."""
    import numpy as np  # slow to load, and needed only for the largest files

    is_open = False
    for start in range(0, len(text), _BLOCK):
        block = np.frombuffer(text[start : start + _BLOCK].encode("ascii", "replace"), np.uint8)
        quoted = np.logical_xor.accumulate(block == ord('"')) ^ is_open
        is_open = bool(quoted[-1])
        is_end = (block == ord(separator)) | (block == ord("\n")) | (block == ord("\r"))
        yield block[~(quoted & is_end)].tobytes()
