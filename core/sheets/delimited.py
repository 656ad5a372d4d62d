"""csv, tsv and pasted cells: the encoding and the separator are worked out from the content."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter, deque
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.sheets import size_check
from core.sheets.cells import Cell, Sheet, Tally

if TYPE_CHECKING:
    from _csv import Reader

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac_roman")
_OTHER_PAGES = ("cp1251", "cp1253", "gbk", "cp932", "cp949", "big5")


def wrong_kind(kind: str) -> Refusal:
    return Refusal(
        f"This is {kind}, not a spreadsheet. Choose an Excel, OpenDocument or csv file instead."
    )


def decode(data: bytes, known_words: Iterable[str] = ()) -> str:
    text = _decode(data, known_words)
    sample = text[:20_000]
    if len(re.findall("[\x01-\x08\x0e-\x19\x1c-\x1f]", sample)) > len(sample) / 50:
        raise wrong_kind("a program or some other binary file")
    # NULs pad fixed-width exports, and Ctrl+Z ends old DOS files.
    return text.replace("\0", "").replace("\ufeff", "").rstrip("\x1a")


def _decode(data: bytes, known_words: Iterable[str]) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    start = data[:400]
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[zeros::2].count(0) > len(start) / 4 > 10 * start[others::2].count(0):
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    escaped = data.decode("utf-8", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    sample = escaped[:2_000_000]
    if len(re.findall("[\x80-\ud7ff]", sample)) > 2 * len(stray.findall(sample)):
        # UTF-8 with a few letters typed in another editor.
        return stray.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), escaped)
    return data.decode(_code_page(data[:500_000], known_words), "replace")


def _code_page(data: bytes, known_words: Iterable[str]) -> str:
    if declared := re.search(rb"(?:charset|encoding)=[\"']?([\w-]+)", data[:2000]):
        try:
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith("utf"):  # it is not, or we would not be here
                return "cp1252" if name in ("iso8859-1", "ascii") else name
        except LookupError:
            pass
    # The ship's own names are the best witness: the right page is the one that spells them.
    telling = [word.casefold() for word in known_words if not word.isascii()]
    if telling:
        texts = {p: data.decode(p, "replace").casefold() for p in _LATIN_PAGES + _OTHER_PAGES}
        found = {page: sum(word in text for word in telling) for page, text in texts.items()}
        if any(found.values()):
            return max(found, key=lambda page: found[page])
    # Latin scripts have an accent here and there; the others have whole words of high bytes.
    runs = re.findall(rb"[\x80-\xff]{4,}", data)
    if runs:
        from charset_normalizer import from_bytes

        lines = b"\n".join(dict.fromkeys(re.findall(rb"[\x80-\xff][^\n,;\t\"]*", data)))
        if best := from_bytes(lines, cp_isolation=list(_OTHER_PAGES)).best():
            return best.encoding
    return "cp1252"


def read_delimited(name: str, text: str, progress: Progress) -> Sheet:
    told = re.match(r'"?sep=(.)"?\s*?(\r\n?|\n)', text)
    if told:
        text = text[told.end() :]  # Excel does not number this line either
    separator = told[1] if told else _separator(text[:100_000])
    size_check.check_delimited(text, separator)
    sheet, tally = Sheet(name, comma_is_decimal=separator == ";"), Tally()
    shared: dict[str, Cell] = {}
    number, lines = 0, max(text.count("\n"), text.count("\r")) + 1
    try:
        for number, line in enumerate(_rows(text, separator), 1):
            if number % 5000 == 0:
                progress(number / lines, None)
            if any(line) and not line[0].startswith("```"):
                _check_quotes(line, separator, number)
                tally.add(1, len(line) - line.count(""))
                sheet.rows.append([shared.setdefault(cell, cell) for cell in line])
                sheet.numbers.append(number)
    except csv.Error:
        raise _overlong(text, separator, number + 1) from None
    return sheet


def _overlong(text: str, separator: str, row: int) -> Refusal:
    """The reader stops at a very long cell. If that runs over lines, a quotation mark made it."""
    reader = _rows(text, separator)
    deque(itertools.islice(reader, row - 1), 0)
    start = reader.line_num
    with suppress(csv.Error):
        next(reader)
    if reader.line_num > start + 1:
        return _open_quote(row, ", or else a cell is far too long")
    return Refusal(
        f"A cell in this row has more than {csv.field_size_limit():,} characters, which is the"
        " limit. Shorten it and save again.",
        Place(row=row),
    )


def _check_quotes(line: list[str], separator: str, number: int) -> None:
    """One stray quotation mark swallows the rows after it into a single cell."""
    for cell in line:
        if "\n" in cell:
            last = cell.rstrip().rpartition("\n")[2]
            if "\n" in cell.rstrip() and last.count(separator) >= max(3, len(line) - 1):
                raise _open_quote(number)


def _open_quote(row: int, or_else: str = "") -> Refusal:
    return Refusal(
        f"A quotation mark is opened in this row and never closed{or_else}. Correct it and save"
        " again.",
        Place(row=row),
    )


def _rows(text: str, separator: str) -> "Reader":
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _separator(sample: str) -> str:
    """The one that cuts most rows into the same number of cells. A comma loses a tie."""

    def score(separator: str) -> tuple[int, int]:
        try:
            rows = list(itertools.islice(_rows(sample, separator), 200))
        except csv.Error:
            return 0, 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            return 0, 0
        width, alike = widths.most_common(1)[0]
        # Rows may be ragged, as when blank cells at the end are left off.
        return alike + widths.total(), width if separator != "," else 0

    best = max("\t;|,", key=score)
    if best == "," and score(best) > (0, 0):
        # One column of numbers such as 802,5 under a heading with no comma in it.
        lines = sample.split()
        if "," not in sample.splitlines()[0] and all(
            re.fullmatch(r"\d+,\d+|[^,]*", line) for line in lines
        ):
            return ";"
    return best
