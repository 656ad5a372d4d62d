"""Seeded accidents to a ship file, and a verdict on what is then read from it.

A journal here is always a real one, caught from a real save. A blackout is simulated by letting
any part of that save reach the disk.
"""

import os
import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from core.common.errors import Refusal
from core.ship.records import Entry, Machine, Part, Settings, Ship
from core.store import schema
from core.store.shipfile import ShipFile, load_ship, write_ship
from tests.core.store.writer import NEW, OLD

SECTOR, PAGE = 512, 4096
RIGHT, REFUSED, WRONG, HARMED, LOST = "right", "refused", "wrong data", "harmed", "not recovered"


class Case(NamedTuple):
    true: tuple[Ship, ...]  # what may be read
    is_sound: bool = False  # the file itself is whole
    may_refuse: bool = False


class Save(NamedTuple):
    before: bytes
    after: bytes
    journal: bytes
    midway: tuple[bytes, bytes]  # the file and its journal, before the commit


def journal(path):
    return Path(f"{path}-journal")


def random_ship(chance):
    entries = tuple(
        Entry("Main", "Valve", 1, chance.randrange(28_000), "inspected", remarks="x" * 40, id=n + 1)
        for n in range(chance.choice([5, 200, 900]))
    )
    settings = Settings(f"Ship {chance.random()}", budget=chance.randrange(10**6))
    return Ship(settings, (Machine("Main", 28_000),), (Part("Valve"),), entries=entries)


def changed(ship, chance):
    """One figure, many figures in place, a logbook cut down, or one that grows."""
    kind, entries = chance.randrange(4), ship.entries
    if kind == 1:
        entries = tuple(e._replace(meter=chance.randrange(200, 28_000)) for e in entries)
    elif kind == 2:
        entries = entries[: chance.randrange(len(entries) + 1)]
    elif kind == 3:
        more = range(len(entries), len(entries) + chance.randrange(1, 700))
        entries += tuple(Entry("Main", "Valve", 1, n, "inspected", id=n + 1) for n in more)
    return replace(ship, settings=replace(ship.settings, budget=chance.random()), entries=entries)


def _save_as_release_1(path, ship):
    """As format 1 was written: the rows that differ, then the revision, and no checksum."""
    source = path.with_name("source")
    write_ship(source, ship)
    with closing(sqlite3.connect(source)) as new:
        db = sqlite3.connect(path, isolation_level=None)
        db.execute("BEGIN IMMEDIATE")
        for table in ("settings", "engines", "parts", "entries"):
            names = [f'"{row[1]}"' for row in db.execute(f"PRAGMA table_info({table})")]
            select = f"SELECT {', '.join(names)} FROM {table}"
            rows, old = new.execute(select).fetchall(), db.execute(select).fetchall()
            if rows != old:
                db.execute(f"DELETE FROM {table} WHERE rowid > ?", (len(rows) * (len(rows) > 1),))
                marks = ", ".join("?" * len(names))
                db.executemany(f"INSERT OR REPLACE INTO {table} VALUES ({marks})", rows)
        db.execute("UPDATE revision SET number = number + 1")
        db.execute("COMMIT")
        db.close()
    source.unlink()


def create(path, ship, version):
    path.unlink(missing_ok=True)
    if version > 1:
        write_ship(path, ship)
        return
    with closing(sqlite3.connect(path)) as db:
        db.executescript(
            f"BEGIN; {schema.MIGRATIONS[0]}; PRAGMA user_version = 1;"
            f"PRAGMA application_id = {schema.APPLICATION_ID}; COMMIT"
        )
    _save_as_release_1(path, ship)


def caught_save(path, ship, version):
    """Saves the ship, and returns what lay on the disk along the way."""
    before, link, midway = path.read_bytes(), path.with_name("link"), []

    class Watched(sqlite3.Connection):
        def execute(self, sql, *values):
            if sql == "BEGIN IMMEDIATE":
                # A deleted journal lives on under a second name. A small cache spills early.
                self.executescript("PRAGMA journal_mode = DELETE; PRAGMA cache_size = 4")
            elif sql.startswith("UPDATE revision"):
                midway.extend((path.read_bytes(), journal(path).read_bytes()))
                os.link(journal(path), link)
            return super().execute(sql, *values)

    connect = sqlite3.connect
    with mock.patch("sqlite3.connect", lambda *a, **k: connect(*a, **k, factory=Watched)):
        if version > 1:
            with ShipFile(path) as file:
                file.save(ship)
        else:
            _save_as_release_1(path, ship)
    save = Save(before, path.read_bytes(), link.read_bytes(), tuple(midway))
    link.unlink()
    return save


def _one_save(path, chance, version):
    old = random_ship(chance)
    new = changed(old, chance)
    create(path, old, version)
    return old, new, caught_save(path, new, version)


def _partly(save, chance, unit):
    """The file with some of the save's writes, and where those writes go."""
    data, share = bytearray(save.before.ljust(len(save.after), b"\0")), chance.random() * 1.2
    writes = [
        n for n in range(0, len(data), unit) if data[n : n + unit] != save.after[n : n + unit]
    ]
    for n in writes:
        if chance.random() < share:
            data[n : n + unit] = save.after[n : n + unit]
    return data, writes


def _flip(data, chance):
    data = bytearray(data)
    # Most of a small file is padding, so aim at what is in use.
    at = chance.choice([n for n in chance.choices(range(len(data)), k=400) if data[n]] or [0])
    data[at] ^= 1 << chance.randrange(8)
    return data


def kill(path, chance, version):
    """A real process, as it opens, upgrades, saves and backs up."""
    create(path, OLD, version)
    command = [sys.executable, "-m", "tests.core.store.writer", str(path), "reopen"]
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"ready"
        time.sleep(chance.uniform(0, 0.25))
        assert writer.poll() is None
        writer.kill()
    return Case((OLD, NEW))


def blackout(path, chance, version):
    old, new, save = _one_save(path, chance, version)
    is_early = chance.random() < 0.3
    file, left = save.midway if is_early else (_partly(save, chance, PAGE)[0], save.journal)
    path.write_bytes(file)
    journal(path).write_bytes(left)
    return Case((old, new), may_refuse=version == 1 and is_early)


def torn_sector(path, chance, version):
    old, new, save = _one_save(path, chance, version)
    data, writes = _partly(save, chance, SECTOR)
    at = chance.choice([0, chance.choice(writes)])
    data[at : at + SECTOR] = chance.choice([bytes(SECTOR), chance.randbytes(SECTOR)])
    path.write_bytes(data)
    journal(path).write_bytes(save.journal)
    return Case((old, new))


def foreign_journal(path, chance, version):
    """A sound copy put back beside the journal of an earlier state, a later, or another ship."""
    ships = [random_ship(chance)]
    create(path, ships[0], version)
    saves = []
    for _ in range(3):
        ships.append(changed(ships[-1], chance))
        saves.append(caught_save(path, ships[-1], version))
    copy, cut_short = chance.choice([(0, 1), (0, 2), (1, 2), (2, 0), (2, 2), (None, 1)])
    if copy is None:
        ship = random_ship(chance)
        create(path, ship, chance.choice([1, 2]))
    else:
        ship = ships[copy]
        path.write_bytes(saves[copy].before)
    is_early = chance.random() < 0.4
    journal(path).write_bytes(saves[cut_short].midway[1] if is_early else saves[cut_short].journal)
    return Case((ship,), is_sound=True, may_refuse=path.read_bytes()[63] == 1 and is_early)


def flipped_bit(path, chance, version):
    ship = random_ship(chance)
    create(path, ship, version)
    path.write_bytes(_flip(path.read_bytes(), chance))
    return Case((ship,), may_refuse=True)


def spoilt_journal(path, chance, version):
    old, new, save = _one_save(path, chance, version)
    path.write_bytes(_partly(save, chance, PAGE)[0])
    cut = save.journal[: chance.randrange(len(save.journal))]
    journal(path).write_bytes(chance.choice([cut, _flip(save.journal, chance)]))
    return Case((old, new), may_refuse=True)


# Format 1 has no checksum, so nothing can be promised of its flipped bits.
FAULTS = [
    *((fault, v) for fault in (kill, blackout, torn_sector, foreign_journal) for v in (1, 2)),
    (flipped_bit, 2),
    (spoilt_journal, 2),
]


def make(seed, folder):
    fault, version = FAULTS[seed % len(FAULTS)]
    path = Path(folder, "ship.winterwork")
    return f"{fault.__name__}, format {version}", path, fault(path, random.Random(seed), version)


def _on_disk(path):
    return [each.read_bytes() if each.exists() else None for each in (path, journal(path))]


def verdict(path, case):
    """The file is read as a command does, then opened and changed as the window does."""
    found, seen = _on_disk(path), []
    try:
        seen.append(load_ship(path))
    except Refusal:
        seen.append(None)
    if _on_disk(path) != found:
        return HARMED
    try:
        file = ShipFile(path)
    except Refusal:
        if _on_disk(path) != found:
            return HARMED
        return REFUSED if case.may_refuse and seen == [None] else LOST
    with file:
        if file.ship not in case.true or seen != [file.ship]:
            return WRONG
        kept = [each.read_bytes() for each in path.parent.rglob("*") if each.is_file()]
        is_hot = found[1] and found[1][0]
        if (case.is_sound or is_hot) and found[0] not in kept:
            return HARMED
        if is_hot and found[1] not in kept:
            return HARMED
        later = changed(file.ship, random.Random(0))
        file.save(later)
    return RIGHT if load_ship(path) == later else WRONG
