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

# Each table, with the collection of Ship that it stores and the record that this holds.
COLLECTIONS = {"engines" if name == "machines" else name: name for name in get_type_hints(Ship)}
_RECORDS: dict[str, Any] = {
    table: Settings if name == "settings" else get_args(get_type_hints(Ship)[name])[0]
    for table, name in COLLECTIONS.items()
}
_BATCH = 5000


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


def write_changes(db: sqlite3.Connection, old: Ship | None, new: Ship, progress: Progress) -> None:
    """Writes only what differs. The caller holds the transaction."""
    for table, collection in COLLECTIONS.items():
        records = getattr(new, collection)
        if old is not None and records is getattr(old, collection):
            continue
        if table == "entries" and old is not None:
            records = _changed_entries(db, old.entries, records)
        elif old is not None and records == getattr(old, collection):
            continue
        else:
            db.execute(f"DELETE FROM {table}")
        records = (records,) if table == "settings" else records
        marks = ", ".join("?" * len(field_names(table)))
        for start in range(0, len(records), _BATCH):
            batch = (
                r if isinstance(r, tuple) else dataclasses.astuple(r)
                for r in records[start : start + _BATCH]
            )
            db.executemany(
                f"INSERT OR REPLACE INTO {table} ({_columns(table)}) VALUES ({marks})",
                _converted(db, table, batch, _WRITE),
            )
            progress(start / len(records), None)


def _changed_entries(
    db: sqlite3.Connection, old: Sequence[Entry], new: Sequence[Entry]
) -> list[Entry]:
    """Deletes the entries that have gone, and returns those to write."""
    before = {entry.id: entry for entry in old}
    changed = [entry for entry in new if before.pop(entry.id, None) is not entry]
    db.executemany("DELETE FROM entries WHERE id = ?", ((number,) for number in before))
    return changed
