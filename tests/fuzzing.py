"""Seeded changes to our own sample files. Whatever is made of them must be a result or a refusal.

Every spreadsheet under tests/data and resources/examples is a sample, so a new reader is fuzzed
as soon as it has one. What is imported must also store, read back and go through the commands.
"""

import datetime
import io
import random
import re
import zipfile
from contextlib import nullcontext, redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path
from unittest import mock

from core.common.errors import Refusal
from core.common.packaged import RESOURCES
from core.load import gather
from core.sheets.cells import NO_VALUE, Sheet
from core.sheets.read import read_sheets
from core.store.shipfile import load_ship, write_ship
from desktop.cli import main
from tests.support import DATA, LOGBOOKS

RESULT, REFUSAL = "result", "refusal"

# fmt: off
ODD_CELLS = (
    "", " ", "-", "?", "0", "-1", "1e308", "1e-308", "1e999", "nan", "inf", "9" * 400, "²", "½",
    "1,2.3", "1-", "1-99999999", "0/0", "%", "1e5%", "12:60", "99999:59", "31/02/2020", "1/1/1",
    "9999-12-31", "0000-00-00", "Feb", "0 h", "0 months", "99999 years", "every 0.0001 days",
    "No. 0", "No.99999999999999999999", "#REF!", NO_VALUE, "=1+1", "(", "[a-", "\\", "{0}", "%s",
    "\uffff", "\u202e", "İ", "ß", "😀", "a\nb", "x" * 5000, "٣", "all", "total", True, False,
    0.0, -1.0, 0.5, 1e-308, 1e-9, 1e9, 1e15, 1e308, -1e308, 2958466.0,
    datetime.date.min, datetime.date.max, datetime.date(1900, 1, 1),
    datetime.datetime(2020, 2, 29, 23, 59), datetime.time(0), datetime.timedelta(days=-1),
    datetime.timedelta(days=10**6),
)
# fmt: on
ODD_BYTES = (b'"', b"\0", b"\r", b"\n", b";", b",", b"<", b"&#x0;", b"\xff\xfe", b"-1", b"9" * 12)


def samples(*folders):
    endings = (".xlsx", ".xls", ".ods", ".csv")
    folders = folders or (DATA, RESOURCES / "examples")
    return sorted(p for folder in folders for p in Path(folder).rglob("*") if p.suffix in endings)


@cache
def _sheets(path):
    return read_sheets(path.name, path.read_bytes())


@cache
def _ship_beside(path):
    beside = path.with_name("ship.xlsx")
    return gather([beside if beside.exists() else LOGBOOKS / "ship.xlsx"]).ship


def changed_bytes(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 3, 10])):
        at, size, kind = chance.randrange(len(data) + 1), chance.randrange(60), chance.randrange(6)
        numbers = list(re.finditer(rb"\d+", bytes(data[at : at + 200])))
        if kind == 0:
            data[at : at + 1] = chance.randbytes(1)
        elif kind == 1:
            del data[at : at + size]
        elif kind == 2:
            data[at:at] = data[at : at + size]
        elif kind == 3 and chance.random() < 0.3:
            del data[at:]
        elif kind == 4 and numbers:
            start, end = numbers[0].span()
            data[at + start : at + end] = chance.choice([b"0", b"-1", b"1048577", b"9" * 12, b""])
        else:
            data[at:at] = chance.choice(ODD_BYTES)
    return bytes(data)


def changed_file(data, chance):
    """A zip's own checks would stop nearly everything, so mostly one of its members is changed."""
    if not data.startswith(b"PK") or chance.random() < 0.1:
        return changed_bytes(data, chance)
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        names = source.namelist()
        chosen = chance.choice([n for n in names if re.search("sheet|book|tring|content|styl", n)])
        for name in names:
            member = source.read(name)
            target.writestr(name, changed_bytes(member, chance) if name == chosen else member)
    return packed.getvalue()


def _change_cells(sheet, chance):
    rows = sheet.rows
    row = rows[min(chance.randrange(len(rows)), chance.choice([3, 8, len(rows)]))]
    column, kind = chance.randrange(len(row)), chance.randrange(10)
    other = chance.choice(chance.choice(rows))
    if kind < 4:
        row[column] = chance.choice(ODD_CELLS)
    elif kind == 4:
        row[column] = other
    elif kind == 5:
        text = str(row[column])
        odd = str(chance.choice([other, chance.choice(ODD_CELLS)]))
        row[column] = chance.choice(
            [text[: len(text) // 2], f"{text} {odd}", re.sub(r"\d+", lambda _: odd, text, count=1)]
        )
    elif kind == 6:
        odd = chance.choice([other, chance.choice(ODD_CELLS)])
        for each in rows[chance.choice([0, 1, rows.index(row) + 1]) :]:
            each[column : column + 1] = [odd]
    elif kind == 7:
        times = chance.choice([0, 2])
        for each in rows:
            each[column : column + 1] = each[column : column + 1] * times
    elif kind == 8:
        rows.insert(chance.randrange(len(rows)), list(row))
    else:
        start = chance.randrange(len(rows))
        del rows[start : start + chance.choice([1, 5, len(rows)])]
    rows[:] = [each for each in rows if any(cell != "" for cell in each)]
    sheet.numbers = list(range(1, len(rows) + 1))


def changed_sheets(sheets, chance):
    # The first rows of the first sheets hold every kind of cell, and keep a run short.
    sheets = [
        Sheet(
            s.name, [list(r) for r in s.rows[:200]], s.numbers[:200], s.hidden, s.comma_is_decimal
        )
        for s in sheets[:12]
    ]
    for _ in range(chance.choice([1, 2, 4, 12])):
        if filled := [sheet for sheet in sheets if sheet.rows]:
            _change_cells(chance.choice(filled), chance)
    return sheets


def _commands(path, chance):
    for name in ("due", "lives", "plan", "trend", "plant"):
        if name in main.COMMANDS:
            try:
                with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                    main.run_command([name, str(path), *chance.choice([[], *[["--json"]] * 4])])
            except Refusal:
                pass


def run(seed, folder, files, through_commands=True):
    """RESULT or REFUSAL. Anything else is raised."""
    chance = random.Random(seed)
    sample = files[seed % len(files)]
    path, data = Path(folder, sample.name), sample.read_bytes()
    if chance.random() < 0.25:
        path.write_bytes(changed_file(data, chance))
        reading = nullcontext()
    else:
        path.write_bytes(data)
        sheets = changed_sheets(_sheets(sample), chance)
        reading = mock.patch("core.load.read_sheets", lambda *_: sheets)
    ship = _ship_beside(sample) if chance.random() < 0.6 else None
    try:
        with reading:
            ship = gather([path], ship).ship
    except Refusal as refusal:
        assert sample.name in str(refusal), f"the refusal names no file: {refusal}"
        return REFUSAL
    write_ship(Path(folder, "ship.winterwork"), ship)
    assert load_ship(Path(folder, "ship.winterwork")) == ship, "it does not read back"
    if through_commands:
        _commands(Path(folder, "ship.winterwork"), chance)
    return RESULT
