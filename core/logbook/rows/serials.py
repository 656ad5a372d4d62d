"""The serial numbers of parts, in a cell of their own or in remarks."""

import re

from core.sheets import values
from core.sheets.cells import Cell

_SERIAL = re.compile(r"(?i)\b(?:s/n|serial(?: no| number)?)\b[.:# ]*([a-z]*-?\d[\w-]*)")
_GOES_OUT = re.compile(r"(?i)\b(removed|old|out|off|landed)\b")


def read_serial(cell: Cell) -> str:
    """Without spaces or dashes, so that CH-07 and ch 07 are one part."""
    return "" if values.is_blank(cell) else re.sub(r"[\s-]", "", values.text(cell).upper())


def serials_in(remarks: str) -> tuple[str, str]:
    """From remarks such as "S/N 14 removed, S/N 22 fitted". Blanks where that is not clear."""
    fitted, removed = [], []
    for clause in re.split(r"[,;]|\b(?:and|with|by)\b", remarks):
        found = [read_serial(text) for text in _SERIAL.findall(clause)]
        if _GOES_OUT.search(clause):
            removed += found
        else:
            fitted += found
    if len(fitted) == 2 and not removed:  # "S/N 14 replaced by S/N 22"
        is_exchange = re.search(r"(?i)\b(?:with|by)\b", remarks)
        return (fitted[1], fitted[0]) if is_exchange else ("", "")
    return (fitted[0] if len(fitted) == 1 else "", removed[0] if len(removed) == 1 else "")
