"""Connections to a ship file, and SQLite's errors in the chief's words."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from core.common.errors import FileBusy, Place, Refusal
from core.store import schema
from core.store.files import ReadOnly

# How to open a file. Only WRITE lets SQLite play a journal back, and none of them creates a file.
READ, WRITE, WITHOUT_JOURNAL = "mode=ro", "mode=rw", "mode=ro&immutable=1"


class Damaged(Refusal):
    """The ship file cannot be trusted. A backup may be restored."""


class Interrupted(FileBusy):
    """A journal lies beside the file, and no running program is writing it."""


def damaged(path: Path) -> Damaged:
    return Damaged(
        "The ship file is damaged, and has been left as it is. Restore a backup from the File"
        " menu.",
        Place(str(path)),
    )


@contextmanager
def connected(path: Path, how: str, shown_as: Path | None = None) -> Iterator[sqlite3.Connection]:
    """A connection for one job. None is kept open, so any thread may save and a stick may go."""
    try:
        # SQLite wants a network share's name in the path.
        address = re.sub("^file://(?!/)", "file:////", path.absolute().as_uri())
        with closing(
            sqlite3.connect(f"{address}?{how}", uri=True, isolation_level=None, timeout=2)
        ) as db:
            db.execute("PRAGMA trusted_schema = OFF")
            db.execute("PRAGMA synchronous = EXTRA")  # a commit survives a blackout just after it
            yield db
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0)
        if code == sqlite3.SQLITE_READONLY_ROLLBACK:
            raise Interrupted(
                "A save was cut short just now. Try again.", Place(str(shown_as or path))
            ) from None
        raise _refusal(code & 0xFF, shown_as or path) from error
    except UnicodeDecodeError as error:  # SQLite's message quoted the damage
        raise damaged(shown_as or path) from error


def _refusal(code: int, path: Path) -> Refusal:
    place = Place(str(path))
    if code == sqlite3.SQLITE_FULL:
        return Refusal(
            "The disk is full, so the change was not saved. The ship file is as it was. Free some"
            " space and try again.",
            place,
        )
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return FileBusy(
            "Another program is using the ship file. Close it there, and try again.", place
        )
    if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
        return ReadOnly(
            "The ship file or its folder is read-only, so nothing was saved. Use File > Save a"
            " copy.",
            place,
        )
    if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR):
        return FileBusy(
            "The ship file cannot be reached, or its disk is full, so the change was not saved."
            " Plug its drive back in and try again, or use File > Save a copy.",
            place,
        )
    return damaged(path)


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def migrate(db: sqlite3.Connection) -> None:
    """Brings the format up to date. It is only ever run on a new file or on a copy in memory."""
    steps = ";".join(schema.MIGRATIONS[format_of(db) :])
    db.executescript(
        f"BEGIN IMMEDIATE; {steps}; PRAGMA application_id = {schema.APPLICATION_ID};"
        f"PRAGMA user_version = {schema.version()}; COMMIT;"
    )
