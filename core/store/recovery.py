"""A ship file with a journal beside it, as a blackout leaves it.

The journal may belong to another file, such as the one that a copy from a stick has replaced. So
it is only ever played back into a scratch copy, and the result must prove itself.
"""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from core.common.errors import Place
from core.store import backups
from core.store.database import READ, WITHOUT_JOURNAL, WRITE, Damaged, Interrupted, connected
from core.store.files import cannot_write, whole_file
from core.store.journal import Owner, has_journal, journal_of, owner
from core.store.reading import Contents, NotAShip, header_of, is_ours, read, unreadable


class Undecided(Damaged):
    """A file with no checksum makes sense both with its journal and without."""


class _Reading(NamedTuple):
    contents: Contents
    file: Path  # the ship file itself, or the scratch copy


def is_interrupted(path: Path) -> bool:
    """Whether there is a journal, other than that of a save which is going on now."""
    if not has_journal(path):
        return False
    if not is_ours(header_of(path)):
        return True
    try:
        with connected(path, READ) as db:
            db.execute("PRAGMA user_version")
    except (Interrupted, Damaged):
        return True
    return False


def _rolled_back(path: Path, copy: Path) -> _Reading | None:
    try:
        shutil.copyfile(path, copy)
        shutil.copyfile(journal_of(path), journal_of(copy))
    except OSError as error:
        raise cannot_write(copy.parent, error) from None
    with suppress(Damaged, NotAShip):
        with connected(copy, WRITE, path) as db:
            db.execute("PRAGMA user_version")
        return _Reading(read(copy, WITHOUT_JOURNAL, path), copy)
    return None


@contextmanager
def _readings(path: Path) -> Iterator[tuple[list[_Reading], bool]]:
    """(What the file may truly hold, whether that is beyond doubt)."""
    found, fault = None, None
    try:
        found = _Reading(read(path, WITHOUT_JOURNAL), path)
    except (Damaged, NotAShip) as refusal:
        fault = refusal
    if found and found.contents.checksum:
        yield [found], True  # whole by its checksum, so it needs no journal
        return
    try:
        whose = owner(path)
    except OSError as error:
        raise unreadable(path, error) from None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        back = None if whose is Owner.ANOTHER else _rolled_back(path, Path(scratch, "ship"))
        if found and back:
            if found.contents.ship == back.contents.ship:
                yield [found], True
            elif whose is Owner.THIS_FILE:
                yield [back], True
            else:
                yield [found, back], False
        elif back:
            yield [back], True
        elif found:  # if its own journal is of no use, it may be half saved
            yield [found], whose is not Owner.THIS_FILE
        else:
            assert fault
            raise fault


def _undecided(path: Path) -> Undecided:
    return Undecided(
        "A save by an earlier Winterwork was cut short, and this file may be half saved. It has"
        " been left as it is. Open it in the window, and choose which state to go on from. If its"
        " folder is read-only, first copy it and its -journal file to a folder of your own.",
        Place(str(path)),
    )


def look(path: Path) -> Contents:
    """What the file holds. Neither it nor its journal is changed, so a read-only stick will do."""
    with _readings(path) as (readings, is_certain):
        if not is_certain:
            raise _undecided(path)
        return readings[0].contents


def recover(path: Path) -> tuple[Contents, str]:
    """Mends the file, and says what was done. The caller holds its lock."""
    with _readings(path) as (readings, is_certain):
        if not is_certain:
            for each in readings:
                label = backups.AS_FOUND if each.file == path else backups.UNDONE
                backups.offer(path, each.file, label)
            raise _undecided(path)
        ((contents, file),) = readings
        kept = backups.set_aside(path)
        if file != path:
            with whole_file(path, is_ship=True) as scratch:
                shutil.copyfile(file, scratch)
    remove_journal(path)
    done = (
        "The ship file is whole, so it was opened as it is."
        if file == path
        else "The half-made change has been undone."
    )
    return contents, (
        f"A save was cut short, as by a blackout. {done} Check your last change. What was found is"
        f" kept in {kept.parent}."
    )


def remove_journal(path: Path) -> None:
    try:
        journal_of(path).unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(journal_of(path), error) from None
