"""Runs calamine in a process of its own.

Calamine is several times faster than openpyxl, but some files make it abort the whole process.
Apart, it can only take itself down; it also leaves the window free, and Cancel can end it.
"""

import gc
import io
import itertools
import os
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from core.common.errors import Refusal
from core.common.progress import Progress, patiently
from core.sheets.cells import Cell, Sheet, damaged

# The bundle has no Python to start, so it starts itself with this argument.
ARGUMENT = "--read-workbook"
_ROWS_AT_ONCE = 2000  # unpickling holds the interpreter, so the window waits for one batch
_ABSURD = 4 * 10**9  # bytes in one piece: no file within the limits needs that, so it is damaged
_KILLED = -9  # as Linux ends the largest process when memory runs out


def read_in_child(data: bytes, progress: Progress) -> list[Sheet]:
    frozen = getattr(sys, "frozen", False)
    command = [sys.executable, *([ARGUMENT] if frozen else ["-P", "-m", __name__])]
    home = str(Path(__file__).parents[2])
    search = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))
    process = subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": search},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    try:
        output, complaint = patiently(lambda: process.communicate(data), progress, 0.3)
    finally:
        process.kill()
    if process.returncode:
        raise MemoryError if _ran_short(process.returncode, complaint) else damaged()
    stream = io.BytesIO(output)
    sheets: list[Sheet] = []
    while (item := pickle.load(stream)) is not None:
        if isinstance(item, str):
            raise Refusal(item)
        if isinstance(item, Sheet):
            sheets.append(item)
        else:
            sheets[-1].rows.extend(item)
        progress(0.9, None)
    return sheets


def _ran_short(status: int, complaint: bytes) -> bool:
    if asked := re.search(rb"memory allocation of (\d+) bytes failed", complaint):
        return int(asked[1]) < _ABSURD
    signs = (b"MemoryError", b"failed to map segment", b"paging file", b"not enough memory")
    return status == _KILLED or any(sign in complaint for sign in signs)


def _shared(rows: list[list[Cell]]) -> list[list[Cell]]:
    """Equal cells become one object, which pickle then sends once."""
    if bool in set(map(type, itertools.chain.from_iterable(rows))):
        return rows  # True equals 1, but is not the same cell
    seen: dict[Cell, Cell] = {}
    return [list(map(seen.setdefault, row, row)) for row in rows]


def main() -> None:
    """The child's side: a workbook in, pickled sheets out."""
    from core.sheets import xlsb, xlsx

    gc.disable()  # it would only walk the growing grid again and again
    # By number, because a windowed executable has no sys.stdin or sys.stdout.
    with open(0, "rb") as source, open(1, "wb") as sink:
        data = source.read()
        archive = zipfile.ZipFile(io.BytesIO(data))
        binary = any(name.lower().endswith("workbook.bin") for name in archive.namelist())
        try:
            for sheet in (xlsb.read_xlsb if binary else xlsx.read_xlsx)(archive, data):
                rows, sheet.rows = sheet.rows, []
                pickle.dump(sheet, sink)
                for start in range(0, len(rows), _ROWS_AT_ONCE):
                    pickle.dump(_shared(rows[start : start + _ROWS_AT_ONCE]), sink)
        except Refusal as refusal:
            pickle.dump(refusal.message, sink)
        pickle.dump(None, sink)


if __name__ == "__main__":
    main()
