"""Rotating copies of a ship file, in a folder beside it. The caller holds the file's lock."""

import datetime
import filecmp
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from core.store.files import cannot_write, whole_file

_NEWEST = 10  # always kept
_MONTHS = 12  # and the last of each of so many months, so a slip noticed late can be undone
_STAMP = "%Y-%m-%d %H.%M.%S.%f"


class Backup(NamedTuple):
    made: datetime.datetime
    path: Path


def folder_of(path: Path) -> Path:
    return path.with_name(f"{path.stem} backups")


def listed(path: Path) -> list[Backup]:
    """The newest first."""
    found = []
    with suppress(OSError):
        for file in folder_of(path).iterdir():
            with suppress(ValueError):
                found.append(Backup(datetime.datetime.strptime(file.stem, _STAMP), file))
    return sorted(found, reverse=True)


def _copy(path: Path, name: str) -> None:
    try:
        folder_of(path).mkdir(exist_ok=True)
    except OSError as error:
        raise cannot_write(folder_of(path), error) from None
    with whole_file(folder_of(path) / name) as scratch:
        shutil.copyfile(path, scratch)


def back_up(path: Path, now: datetime.datetime | None = None) -> None:
    older = listed(path)
    with suppress(OSError):
        if older and filecmp.cmp(path, older[0].path, shallow=False):
            return
    made = now or datetime.datetime.now()
    if older:  # a ship's clock may be put back, and the newest must still sort first
        made = max(made, older[0].made + datetime.timedelta(microseconds=1))
    _copy(path, f"{made:{_STAMP}}.winterwork")
    every = listed(path)
    monthly = {(backup.made.year, backup.made.month): backup for backup in reversed(every)}
    kept = {*every[:_NEWEST], *list(monthly.values())[-_MONTHS:]}
    for backup in set(every) - kept:
        with suppress(OSError):
            backup.path.unlink()


def set_aside(path: Path) -> None:
    """Keeps a damaged file, in case something can be got out of it later."""
    _copy(path, f"damaged {datetime.datetime.now():{_STAMP}}.winterwork")
