"""The spreadsheets in a folder and in the folders below it."""

import os
from pathlib import Path

from core.common.errors import Place, Refusal

MOST_FILES = 2000
_ENDINGS = frozenset({".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv"})


def spreadsheets_in(folder: str | Path) -> list[Path]:
    """In order of name, without hidden files and the lock files of Excel and LibreOffice."""
    found: list[Path] = []
    for inside, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        paths = (Path(inside, name) for name in names if not name.startswith((".", "~$")))
        found += [path for path in paths if path.suffix.lower() in _ENDINGS and path.is_file()]
        if len(found) > MOST_FILES:
            raise Refusal(
                f"The folder is past the limit of {MOST_FILES:,} spreadsheets. Choose one inside"
                " it.",
                Place(str(folder)),
            )
    if not found:
        raise Refusal(
            "The folder holds no Excel, OpenDocument or csv file. Choose another.",
            Place(str(folder)),
        )
    return sorted(found)
