"""Opening, creating and saving a ship file. Every save is one durable transaction."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Self

from core.common.errors import FileBusy, Place, Refusal
from core.common.progress import Progress, unwatched
from core.ship.checks import check_record_fits, check_ship
from core.ship.records import Ship
from core.store import backups, schema, tables
from core.store.files import Lock, ReadOnly, whole_file

SUFFIX = ".winterwork"
_SQLITE = b"SQLite format 3\0"


class Damaged(Refusal):
    """The ship file cannot be trusted. A backup may be restored."""


def _header(path: Path) -> bytes:
    with open(path, "rb") as file:
        return file.read(100)


def _is_ours(header: bytes) -> bool:
    return header.startswith(_SQLITE) and int.from_bytes(header[68:72]) == schema.APPLICATION_ID


def is_ship_file(path: str | Path) -> bool:
    """By its content; by its name only where the content is no help."""
    try:
        header = _header(Path(path))
    except OSError:
        header = b""
    return header.startswith(_SQLITE) or (
        Path(path).suffix.lower() == SUFFIX and not header.startswith(b"PK")
    )


def _damaged(path: Path) -> Damaged:
    return Damaged(
        "The ship file is damaged, and has been left as it is. Restore a backup from the File"
        " menu.",
        Place(str(path)),
    )


def _check_header(path: Path) -> None:
    """Looks before SQLite does, so that a file that is not ours is never touched."""
    place = Place(str(path))
    try:
        header = _header(path)
    except FileNotFoundError:
        raise Refusal(
            "The ship file was not found. Check its name, and that its drive is plugged in.", place
        ) from None
    except OSError as error:
        raise Refusal(
            f"The ship file cannot be read ({error.strerror}). Copy it to a folder of your own, and"
            " open the copy.",
            place,
        ) from None
    if not _is_ours(header):
        if backups.listed(path) or (len(header) < 100 and header.startswith(_SQLITE)):
            raise _damaged(path)
        raise Refusal(
            "This is not a Winterwork ship file, and has been left as it is. To read a spreadsheet,"
            " open a ship and import it.",
            place,
        )
    if int.from_bytes(header[60:64]) > schema.version():
        raise Refusal(
            "The ship file was saved by a newer Winterwork, and has been left as it is. Open it"
            " with that version.",
            place,
        )


@contextmanager
def _connected(path: Path, shown_as: Path | None = None) -> Iterator[sqlite3.Connection]:
    """A connection for one job. None is kept open, so any thread may save and a stick may go."""
    place = Place(str(shown_as or path))
    try:
        # SQLite wants a network share's name in the path; mode=rw never creates a file.
        address = re.sub("^file://(?!/)", "file:////", path.absolute().as_uri())
        with closing(
            sqlite3.connect(f"{address}?mode=rw", uri=True, isolation_level=None, timeout=2)
        ) as db:
            db.execute("PRAGMA trusted_schema = OFF")
            db.execute("PRAGMA synchronous = EXTRA")  # a commit survives a blackout just after it
            yield db
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_FULL:
            raise Refusal(
                "The disk is full, so the change was not saved. The ship file is as it was. Free"
                " some space and try again.",
                place,
            ) from None
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise FileBusy(
                "Another program is using the ship file. Close it there, and try again.", place
            ) from None
        if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
            raise ReadOnly(
                "The ship file or its folder is read-only, so nothing was saved. Use File > Save a"
                " copy.",
                place,
            ) from None
        if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR):
            raise FileBusy(
                "The ship file cannot be reached, or its disk is full, so the change was not saved."
                " Plug its drive back in and try again, or use File > Save a copy.",
                place,
            ) from None
        raise _damaged(shown_as or path) from error


def _migrate(db: sqlite3.Connection) -> None:
    """Brings the format up to date in one transaction."""
    (found,) = db.execute("PRAGMA user_version").fetchone()
    if found < schema.version():
        steps = ";".join(schema.MIGRATIONS[found:])
        db.executescript(
            f"BEGIN IMMEDIATE; {steps}; PRAGMA application_id = {schema.APPLICATION_ID};"
            f"PRAGMA user_version = {schema.version()}; COMMIT;"
        )


def _revision(db: sqlite3.Connection) -> int:
    """It starts at random and counts the saves, so it tells both which file and which state."""
    return int(db.execute("SELECT number FROM revision").fetchone()[0])


def _load(path: Path) -> tuple[Ship, int, bool]:
    """(the ship, its revision, whether its format is old). The file is not changed."""
    _check_header(path)
    with _connected(path) as db, closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
        db.execute("BEGIN")
        if db.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise _damaged(path)
        is_old = db.execute("PRAGMA user_version").fetchone()[0] < schema.version()
        if is_old:
            db.backup(copy)
            _migrate(copy)
        source = copy if is_old else db
        try:
            ship = tables.read_ship(source)
            check_ship(ship)
            check_record_fits(ship)
            revision = _revision(source)
        except (Refusal, ValueError, TypeError, KeyError) as error:
            raise _damaged(path) from error
    return ship, revision, is_old


def load_ship(path: str | Path) -> Ship:
    """Reads a ship file without changing or locking it."""
    return _load(Path(path))[0]


def write_ship(path: str | Path, ship: Ship, progress: Progress = unwatched) -> None:
    """Makes a new ship file, taking the place of any file there only once it is complete."""
    with whole_file(path) as scratch, _connected(scratch, Path(path)) as db:
        db.execute("PRAGMA journal_mode = OFF")  # if this fails, the scratch file is thrown away
        _migrate(db)
        db.execute("BEGIN")
        tables.write_changes(db, None, ship, progress)
        db.execute("COMMIT")
        # A journal left by the old file would be played back into the new one.
        Path(f"{path}-journal").unlink(missing_ok=True)


class ShipFile:
    """A ship file open for changes. With `new`, it is first created holding that ship."""

    def __init__(
        self, path: str | Path, new: Ship | None = None, progress: Progress = unwatched
    ) -> None:
        self.path = Path(path).absolute()
        if new is None:
            _check_header(self.path)
        self._lock = Lock(self.path)
        try:
            if new is None:
                self.ship, self._revision, is_old = _load(self.path)
                if is_old:
                    self.back_up()
                    with _connected(self.path) as db:
                        _migrate(db)
            else:
                with suppress(Refusal):  # what is being replaced may be wanted back
                    _load(self.path)
                    backups.back_up(self.path)
                write_ship(self.path, new, progress)
                with _connected(self.path) as db:
                    self.ship, self._revision = new, _revision(db)
        except BaseException:
            self._lock.release()
            raise

    def save(self, ship: Ship, progress: Progress = unwatched) -> None:
        """If this raises, the file and `self.ship` are both as they were."""
        with _connected(self.path) as db:
            db.execute("BEGIN IMMEDIATE")
            if _revision(db) != self._revision:
                raise Refusal(
                    "The ship file was changed by something else since it was opened, so this"
                    " change was not saved. Open the ship again.",
                    Place(str(self.path)),
                )
            tables.write_changes(db, self.ship, ship, progress)
            db.execute("UPDATE revision SET number = number + 1")
            db.execute("COMMIT")
        self.ship, self._revision = ship, self._revision + 1

    def back_up(self) -> None:
        """Keeps a copy of the file as it is now, if it is sound. A failure here stops nothing."""
        with suppress(Refusal):
            with _connected(self.path) as db:
                sound = db.execute("PRAGMA quick_check").fetchone() == ("ok",)
            if sound:
                backups.back_up(self.path)

    def close(self) -> None:
        self._lock.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def restore(path: str | Path, backup: Path) -> ShipFile:
    """Puts a backup in the ship file's place. The file it replaces is kept beside the backups."""
    ship = load_ship(backup)
    if Path(path).exists():
        try:
            load_ship(path)
        except Refusal:
            backups.set_aside(Path(path))
    return ShipFile(path, ship)
