"""Opening, creating and saving a ship file. Every save is one durable transaction."""

from contextlib import suppress
from pathlib import Path
from typing import Self

from core.common.errors import FileBusy, Place, Refusal
from core.common.progress import Progress, unwatched
from core.ship.records import Ship
from core.store import backups, checksum, recovery, schema, tables
from core.store.database import (
    READ,
    WITHOUT_JOURNAL,
    WRITE,
    Damaged,
    Interrupted,
    connected,
    damaged,
    format_of,
    migrate,
)
from core.store.files import SQLITE, Lock, check_name, whole_file
from core.store.journal import has_journal, journal_of
from core.store.names import SUFFIX
from core.store.reading import (
    Contents,
    Missing,
    NotAShip,
    check_whole,
    header_of,
    is_ours,
    read,
    verify,
)


class AlreadyThere(FileBusy):
    """Another program made the file first."""


class NoBackup(Refusal):
    """A backup could not be made. The ship file itself is not affected."""


def is_ship_file(path: str | Path) -> bool:
    """By its content; by its name only where the content is no help."""
    try:
        header = header_of(Path(path))
    except Refusal:
        header = b""
    is_named = Path(path).suffix.lower() == SUFFIX or (bool(header) and has_journal(Path(path)))
    return header.startswith(SQLITE) or (is_named and not header.startswith(b"PK"))


def _load(path: Path, notices: list[str] | None = None) -> Contents:
    """With `notices`, for the holder of the lock, a save that was cut short is also mended."""
    try:
        with suppress(Interrupted):  # the writer died just now
            if not recovery.is_interrupted(path):
                return read(path, READ)
        if notices is None:
            return recovery.look(path)
        contents, told = recovery.recover(path)
        notices.append(told)
        return contents
    except NotAShip:
        if backups.listed(path):  # so it was one
            raise damaged(path) from None
        raise
    except Missing as refusal:
        if backups.listed(path):
            raise Missing(
                "The ship file was not found, but its backups are there. Restore a backup from the"
                " File menu.",
                refusal.place,
            ) from None
        raise


def load_ship(path: str | Path) -> Ship:
    """Reads a ship file without changing or locking it."""
    return _load(Path(path)).ship


def write_ship(path: str | Path, ship: Ship, progress: Progress = unwatched) -> Contents:
    """Makes a new ship file, taking the place of any file there only once it is complete."""
    with (
        whole_file(path, is_ship=True) as scratch,
        connected(scratch, WRITE, Path(path)) as db,
    ):
        db.execute("PRAGMA journal_mode = OFF")  # if this fails, the scratch file is thrown away
        migrate(db)
        db.execute("BEGIN")
        tables.write_changes(db, None, ship, progress)
        digests = checksum.of_every_block(db)
        digest = checksum.store(db, digests)
        db.execute("COMMIT")
    recovery.remove_journal(Path(path))  # only now: the old file may have needed it
    return Contents(ship, schema.version(), digests, digest)


class ShipFile:
    """A ship file open for changes. With `new`, it is first created holding that ship.

    A file that is in the way is kept among the backups or, with `only_new`, left alone.
    `notices` gathers what the chief should be told; whoever tells him empties it.
    """

    def __init__(
        self,
        path: str | Path,
        new: Ship | None = None,
        progress: Progress = unwatched,
        only_new: bool = False,
    ) -> None:
        self.path = Path(path).absolute()
        self.notices: list[str] = []
        if new is not None:
            check_name(self.path)
            check_whole(new)
        elif not self.path.is_file() or not is_ours(header_of(self.path)):
            _load(self.path)  # no lock is put beside a file that is no ship's
        self._lock = Lock(self.path)
        try:
            if new is None:
                self._open()
            elif only_new and self.path.exists():
                raise AlreadyThere(
                    "Another program has just made a file of this name. Try again.",
                    Place(str(self.path)),
                )
            else:
                if only_new and backups.listed(self.path):
                    self.notices.append(
                        "This is a new ship file, but an earlier one of this name has left backups"
                        f" in {backups.folder_of(self.path)}. If she was lost, restore one now."
                    )
                self._keep_what_is_there()
                self._contents = write_ship(self.path, new, progress)
        except BaseException:
            self._lock.release()
            raise

    @property
    def ship(self) -> Ship:
        return self._contents.ship

    @property
    def checksum(self) -> str:
        """It changes with every save."""
        return self._contents.checksum or ""

    @property
    def is_open(self) -> bool:
        return self._lock.is_held

    def _open(self) -> None:
        self._contents = _load(self.path, self.notices)
        if self._contents.format < schema.version():
            self.try_back_up()
            self._contents = write_ship(self.path, self.ship)

    def _keep_what_is_there(self) -> None:
        if self.path.exists() and not has_journal(self.path):
            with suppress(Refusal):
                read(self.path, READ)
                backups.back_up(self.path)
                return
        if self.path.exists() or has_journal(self.path):
            backups.set_aside(self.path)

    def save(self, ship: Ship, progress: Progress = unwatched) -> None:
        """If this raises, the file and `self.ship` are both as they were."""
        check_whole(ship)
        try:
            self._settle()
            self._write_changes(ship, progress)
        except Damaged:
            self._rewrite(ship)
        finally:
            with suppress(OSError):
                if not journal_of(self.path).stat().st_size:
                    journal_of(self.path).unlink()

    def _settle(self) -> None:
        """A stick that was pulled out during a save comes back with a journal."""
        if self.path.exists() and recovery.is_interrupted(self.path):
            recovery.recover(self.path)

    def _write_changes(self, ship: Ship, progress: Progress) -> None:
        with connected(self.path, WRITE) as db:
            # Windows may undo the deletion of a journal in a blackout, but not its emptying.
            db.execute("PRAGMA journal_mode = TRUNCATE")
            db.execute("BEGIN IMMEDIATE")
            if format_of(db) != schema.version() or checksum.stored(db) != self.checksum:
                verify(db, self.path)
                raise Refusal(
                    "The ship file was changed by something else since it was opened, so this"
                    " change was not saved. Open the ship again, or use File > Save a copy.",
                    Place(str(self.path)),
                )
            written = tables.write_changes(db, self.ship, ship, progress)
            db.execute("UPDATE revision SET number = number + 1")
            digests = checksum.updated(db, self._contents.digests, [*written, ("revision", 0)])
            digest = checksum.store(db, digests)
            db.execute("COMMIT")
        self._contents = Contents(ship, schema.version(), digests, digest)

    def _rewrite(self, ship: Ship) -> None:
        """The file was spoilt while it was open, and the ship in memory is still sound."""
        kept = backups.set_aside(self.path)
        self._contents = write_ship(self.path, ship)
        self.notices.append(
            "The ship file was damaged while it was open, and has been written anew from what is"
            " on the screen. Its disk may be failing: use File > Save a copy, onto another. The"
            f" damaged file is kept in {kept.parent}."
        )

    def back_up(self, folder: Path | None = None) -> None:
        """Keeps a proven copy of the file, beside it or in `folder`. Raises NoBackup if not."""

        def check(copy: Path) -> None:
            with connected(copy, WITHOUT_JOURNAL, self.path) as db:
                verify(db, self.path)

        try:
            header_of(self.path)
            try:
                self._settle()
                backups.back_up(self.path, folder=folder, check=check)
            except Damaged:
                with suppress(Damaged):
                    check(self.path)
                    raise Refusal("The copy did not read back as it was written.") from None
                self._rewrite(self.ship)
                backups.back_up(self.path, folder=folder, check=check)
        except Refusal as refusal:
            raise NoBackup(
                f"No backup could be made in {folder or backups.folder_of(self.path)}."
                f" {refusal.message}"
            ) from None

    def try_back_up(self) -> None:
        """As `back_up`, but a failure stops nothing: it becomes a notice."""
        try:
            self.back_up()
        except NoBackup as refusal:
            if refusal.message not in self.notices:
                self.notices.append(refusal.message)

    def close(self) -> None:
        self._lock.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def restore(path: str | Path, backup: Path) -> ShipFile:
    """Puts a backup in the ship file's place. The file it replaces is kept with the backups."""
    return ShipFile(path, load_ship(backup))
