"""Rotating copies of a ship file, in a folder beside it. The caller holds the file's lock.

Backups are numbered, and go by their numbers: a ship's clock may be wrong by any amount.
"""

import datetime
import filecmp
import itertools
import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from core.store.files import cannot_write, whole_file
from core.store.journal import has_journal, journal_of
from core.store.names import SUFFIX

# The two states of a file whose journal leaves it in doubt.
AS_FOUND, UNDONE = "as found", "last save undone"

_NEWEST = 10  # always kept
_MONTHS = 12  # and the last of each of so many months, so a slip noticed late can be undone
_STAMP = "%Y-%m-%d %H.%M.%S"
# Release 1 gave no number, and added microseconds.
_NAME = re.compile(r"(?:(\d+) )?(\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d)(?:\.\d+)?(?: \((.+)\))?")


class Backup(NamedTuple):
    number: int
    made: datetime.datetime
    path: Path
    label: str = ""


def folder_of(path: Path) -> Path:
    if path.suffix.lower() == SUFFIX:
        return path.with_name(f"{path.stem} backups")
    return path.with_name(f"{path.name}.backups")  # “M.V. Alpha” is not “M.V. Beta”


def backup_at(file: Path) -> Backup | None:
    if file.suffix == SUFFIX and (named := _NAME.fullmatch(file.stem)):
        with suppress(ValueError):
            made = datetime.datetime.strptime(named[2], _STAMP)
            return Backup(int(named[1] or 0), made, file, named[3] or "")
    return None


def listed_in(folder: Path) -> list[Backup]:
    """The newest first."""
    try:
        return sorted(filter(None, map(backup_at, folder.iterdir())), reverse=True)
    except OSError:
        return []


def listed(path: Path) -> list[Backup]:
    return listed_in(folder_of(path)) if path.name else []


def _copy(file: Path, target: Path, check: Callable[[Path], None] | None = None) -> None:
    try:
        target.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise cannot_write(target.parent, error) from None
    with whole_file(target, is_ship=True) as scratch:
        shutil.copyfile(file, scratch)
        if check:
            check(scratch)


def _is_same(one: Path, other: Path) -> bool:
    filecmp.clear_cache()  # it goes by size and time, which a stick keeps only to two seconds
    try:
        return filecmp.cmp(one, other, shallow=False)
    except OSError:
        return False


def _next(folder: Path, now: datetime.datetime | None, label: str = "") -> Path:
    number = max((backup.number for backup in listed_in(folder)), default=0) + 1
    name = f"{number:05} {now or datetime.datetime.now():{_STAMP}}"
    return folder / (f"{name} ({label}){SUFFIX}" if label else f"{name}{SUFFIX}")


def back_up(
    path: Path,
    now: datetime.datetime | None = None,
    folder: Path | None = None,
    check: Callable[[Path], None] | None = None,
) -> None:
    """Raises a Refusal if it cannot. `check` may refuse the copy before any older one goes."""
    folder = folder or folder_of(path)
    if (older := listed_in(folder)) and _is_same(path, older[0].path):
        return
    _copy(path, _next(folder, now), check)
    every = listed_in(folder)
    monthly: dict[tuple[int, int], Backup] = {}
    for backup in every:
        monthly.setdefault((backup.made.year, backup.made.month), backup)
    surplus = set(every[_NEWEST:]) - set(list(monthly.values())[:_MONTHS])
    half_made = folder.glob(".*.part")  # left by a blackout
    for file in (*(backup.path for backup in surplus), *half_made):
        with suppress(OSError):
            file.unlink()


def offer(path: Path, file: Path, label: str) -> None:
    """Puts `file` among the backups of `path`, once, for the chief to choose."""
    if not any(backup.label == label and _is_same(file, backup.path) for backup in listed(path)):
        _copy(file, _next(folder_of(path), None, label))


def set_aside(path: Path) -> Path:
    """Keeps a doubtful file and its journal for good, in case something can be got out of them."""
    stamp = f"{datetime.datetime.now():{_STAMP}}"
    names = (folder_of(path) / f"set aside {stamp} no. {n}{SUFFIX}" for n in itertools.count(1))
    kept = next(
        name for name in names if not name.exists() and not name.with_suffix(".journal").exists()
    )
    if has_journal(path):  # under a name that SQLite does not look for
        _copy(journal_of(path), kept.with_suffix(".journal"))
    if path.exists():
        _copy(path, kept)
    return kept
