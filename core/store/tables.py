"""A ship to and from the tables of an open database. Users' text travels only as parameters."""

import dataclasses
import datetime
import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, get_args, get_type_hints

from core.common.progress import Progress
from core.ship.records import Entry, Settings, Ship
from core.store.checksum import BLOCK, Block

# Each table, with the collection of Ship that it stores and the record that this holds.
COLLECTIONS = {"engines" if name == "machines" else name: name for name in get_type_hints(Ship)}
_RECORDS: dict[str, Any] = {
    table: Settings if name == "settings" else get_args(get_type_hints(Ship)[name])[0]
    for table, name in COLLECTIONS.items()
}


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


Convert = Callable[[Any], Any]
_WRITE: dict[str, Convert] = {"DATE_TEXT": datetime.date.isoformat, "JSON_TEXT": json.dumps}
_READ: dict[str, Convert] = {
    "DATE_TEXT": datetime.date.fromisoformat,
    "JSON_TEXT": lru_cache(1000)(lambda text: _tuples(json.loads(text))),
    "FLAG": bool,
}


def field_names(table: str) -> list[str]:
    record = _RECORDS[table]
    return (
        [f.name for f in dataclasses.fields(record)]
        if dataclasses.is_dataclass(record)
        else list(record._fields)
    )


def _converted(
    db: sqlite3.Connection, table: str, rows: Iterable[Sequence[Any]], ways: dict[str, Convert]
) -> Iterator[list[Any]]:
    types = {name: kind for _, name, kind, *_ in db.execute(f"PRAGMA table_info({table})")}
    steps = [
        (n, ways[types[name]]) for n, name in enumerate(field_names(table)) if types[name] in ways
    ]
    for row in rows:
        values = list(row)
        for n, convert in steps:
            if values[n] is not None:
                values[n] = convert(values[n])
        yield values


def _columns(table: str) -> str:
    return ", ".join(f'"{name}"' for name in field_names(table))


def read_ship(db: sqlite3.Connection) -> Ship:
    collections: dict[str, Any] = {}
    for table, record in _RECORDS.items():
        rows = db.execute(f"SELECT {_columns(table)} FROM {table} ORDER BY rowid")
        records = tuple(record(*row) for row in _converted(db, table, rows, _READ))
        collections[COLLECTIONS[table]] = records
    (collections["settings"],) = collections["settings"]
    return Ship(**collections)


def write_changes(
    db: sqlite3.Connection, old: Ship | None, new: Ship, progress: Progress
) -> list[Block]:
    """Writes the blocks of rows that differ, and returns them. The caller holds the transaction.

    A block is written whole, so that its checksum never vouches for a row that lay on the disk.
    """
    written = []
    for table, collection in COLLECTIONS.items():
        before, after = (getattr(ship, collection) if ship else () for ship in (old, new))
        if before is after:
            continue
        if table == "settings":
            before, after = (before,), (after,)
        is_keyed = table == "entries"  # its row number is its id; any other's is its place
        blocks = _changed_entries(before, after) if is_keyed else _changed_rows(before, after)
        columns = _columns(table) if is_keyed else f"{_columns(table)}, rowid"
        marks = ", ".join("?" * (columns.count(",") + 1))
        for n, (number, rows) in enumerate(blocks.items()):
            db.execute(
                f"DELETE FROM {table} WHERE rowid >= ? AND rowid < ?",
                (number * BLOCK, (number + 1) * BLOCK),
            )
            db.executemany(
                f"INSERT OR REPLACE INTO {table} ({columns}) VALUES ({marks})",
                _converted(db, table, rows, _WRITE),
            )
            written.append((table, number))
            progress(n / len(blocks), None)
    return written


def _changed_rows(old: Sequence[Any], new: Sequence[Any]) -> dict[int, list[Sequence[Any]]]:
    """By block: each record's values, and then its row number, which counts from 1."""
    blocks: dict[int, list[Sequence[Any]]] = {}
    for number in range(max(len(old), len(new)) // BLOCK + 1):
        start, end = max(number * BLOCK - 1, 0), (number + 1) * BLOCK - 1
        if old[start:end] != new[start:end]:
            blocks[number] = [
                (*(record if isinstance(record, tuple) else dataclasses.astuple(record)), row)
                for row, record in enumerate(new[start:end], start + 1)
            ]
    return blocks


def _changed_entries(old: Sequence[Entry], new: Sequence[Entry]) -> dict[int, list[Sequence[Any]]]:
    before = {entry.id: entry for entry in old}
    changed = [entry.id for entry in new if before.pop(entry.id, None) != entry]
    blocks: dict[int, list[Sequence[Any]]] = {key // BLOCK: [] for key in (*changed, *before)}
    for entry in new:
        if entry.id // BLOCK in blocks:
            blocks[entry.id // BLOCK].append(entry)
    return blocks
