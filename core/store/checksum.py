"""A checksum of everything in a ship file: its tables, their columns and every value.

Rows are hashed in blocks, and the file stores one hash of those hashes. A save hashes again only
the blocks that it wrote, so its cost does not grow with the ship. This is part of the format.
"""

import hashlib
import itertools
import json
import sqlite3
from collections.abc import Iterable

BLOCK = 256  # row numbers

Block = tuple[str, int]  # a table, and row number // BLOCK
Digests = dict[Block, str]

_OURS = "FROM sqlite_master WHERE substr(name, 1, 7) <> 'sqlite_' ORDER BY name"


def _digest(values: object) -> str:
    text = json.dumps(
        values,
        separators=(",", ":"),
        check_circular=False,
        default=lambda blob: [hashlib.sha256(blob).hexdigest()],
    )
    return hashlib.sha256(text.encode()).hexdigest()


def _select(table: str) -> str:
    quoted = table.replace('"', '""')
    return f'SELECT rowid, * FROM "{quoted}"'


def of_every_block(db: sqlite3.Connection) -> Digests:
    """It goes by what the file holds, so a new table or column is covered unasked."""
    digests = {}
    for kind, table in db.execute(f"SELECT type, name {_OURS}").fetchall():
        if kind == "table" and table != "checksum":
            rows = db.execute(f"{_select(table)} ORDER BY rowid")
            for number, block in itertools.groupby(rows, lambda row: row[0] // BLOCK):
                digests[table, number] = _digest(list(block))
    return digests


def updated(db: sqlite3.Connection, digests: Digests, written: Iterable[Block]) -> Digests:
    digests = dict(digests)
    for table, number in written:
        rows = db.execute(
            f"{_select(table)} WHERE rowid >= ? AND rowid < ? ORDER BY rowid",
            (number * BLOCK, (number + 1) * BLOCK),
        ).fetchall()
        if rows:
            digests[table, number] = _digest(rows)
        else:
            digests.pop((table, number), None)
    return digests


def total(db: sqlite3.Connection, digests: Digests) -> str:
    layout = db.execute(f"SELECT type, name, sql {_OURS}").fetchall()
    return _digest([layout, sorted(digests.items())])


def stored(db: sqlite3.Connection) -> str | None:
    rows = db.execute("SELECT digest FROM checksum").fetchall()
    return rows[0][0] if len(rows) == 1 else None


def store(db: sqlite3.Connection, digests: Digests) -> str:
    """The caller holds the transaction that wrote the rows."""
    digest = total(db, digests)
    db.execute("UPDATE checksum SET digest = ?", (digest,))
    return digest
