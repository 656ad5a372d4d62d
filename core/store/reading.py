"""Reads one ship file and proves it sound. Nothing here writes."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from core.common.errors import Place, Refusal
from core.ship.checks import check_record_fits, check_ship
from core.ship.records import Ship
from core.store import checksum, schema, tables
from core.store.database import connected, damaged, format_of, migrate
from core.store.files import SQLITE

# How a file is written and read: with a journal, or with a log if another program chose that.
_MODES = (b"\1\1", b"\2\2")


class Missing(Refusal):
    """There is no such ship file. Its backups may still be there."""


class NotAShip(Refusal):
    """The file does not begin as a ship file does."""


class Contents(NamedTuple):
    ship: Ship
    format: int
    digests: checksum.Digests
    checksum: str | None  # format 1 has none


def header_of(path: Path) -> bytes:
    place = Place(str(path))
    try:
        with open(path, "rb") as file:
            return file.read(100)
    except FileNotFoundError:
        raise Missing(
            "The ship file was not found. Check its name, and that its drive is plugged in.", place
        ) from None
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: Path, error: OSError) -> Refusal:
    return Refusal(
        f"The ship file cannot be read ({error.strerror}). Copy it to a folder of your own, and"
        " open the copy.",
        Place(str(path)),
    )


def is_ours(header: bytes) -> bool:
    return header.startswith(SQLITE) and int.from_bytes(header[68:72]) == schema.APPLICATION_ID


def check_header(header: bytes, path: Path) -> None:
    """Looks before SQLite does, so that a file that is not ours is never touched."""
    place = Place(str(path))
    if len(header) < 100 and header.startswith(SQLITE):
        raise damaged(path)
    if not is_ours(header):
        raise NotAShip(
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
    if header[18:20] not in _MODES:
        raise damaged(path)


def verify(db: sqlite3.Connection, path: Path) -> tuple[checksum.Digests, str | None]:
    """Raises Damaged unless the file's structure and, where it has one, its checksum hold."""
    if db.execute("PRAGMA quick_check").fetchone() != ("ok",):
        raise damaged(path)
    if format_of(db) < schema.FIRST_WITH_CHECKSUM:
        return {}, None
    digests, stored = checksum.of_every_block(db), checksum.stored(db)
    if checksum.total(db, digests) != stored:
        raise damaged(path)
    return digests, stored


def check_whole(ship: Ship) -> None:
    """What a ship must meet to be opened, and therefore to be saved."""
    check_ship(ship)
    check_record_fits(ship)


def read(path: Path, how: str, shown_as: Path | None = None) -> Contents:
    shown_as = shown_as or path
    check_header(header_of(path), shown_as)
    with (
        connected(path, how, shown_as) as db,
        closing(sqlite3.connect(":memory:", isolation_level=None)) as copy,
    ):
        db.execute("BEGIN")
        digests, stored = verify(db, shown_as)
        found = format_of(db)
        if found < schema.version():
            db.backup(copy)
            migrate(copy)
        try:
            ship = tables.read_ship(copy if found < schema.version() else db)
            check_whole(ship)
        except (Refusal, ValueError, TypeError, LookupError, AttributeError) as error:
            raise damaged(shown_as) from error
    return Contents(ship, found, digests, stored)
