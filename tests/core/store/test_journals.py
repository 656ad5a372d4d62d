"""A journal beside a ship file, whether it is the file's own or not."""

import random
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from core.common.errors import Refusal
from core.ship import edits
from core.store import backups
from core.store.database import Damaged
from core.store.recovery import Undecided
from core.store.shipfile import ShipFile, load_ship, restore, write_ship
from tests.core.store.faults import caught_save, create, journal
from tests.core.store.writer import NEW, OLD, ship

either_format = pytest.mark.parametrize("version", [1, 2])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "s.winterwork"


def kept(path):
    return [each.read_bytes() for each in backups.folder_of(path).iterdir()]


@either_format
def test_a_copy_put_back_is_not_rolled_back_with_the_lost_files_journal(path, version):
    create(path, ship("new", 0), version)
    left = caught_save(path, OLD, version).journal
    caught_save(path, NEW, version)
    journal(path).write_bytes(left)
    sound = path.read_bytes()
    assert (load_ship(path), path.read_bytes(), journal(path).read_bytes()) == (NEW, sound, left)
    with ShipFile(path) as file:
        assert (file.ship, "opened as it is" in file.notices[0]) == (NEW, True)
    assert (sound in kept(path), left in kept(path), journal(path).exists()) == (True, True, False)


@either_format
@pytest.mark.parametrize("name", ["s.winterwork", "M.V. Alpha"])
def test_a_torn_first_sector_is_recovered(tmp_path, version, name):
    from core.load import gather

    create(path := tmp_path / name, OLD, version)
    save = caught_save(path, NEW, version)
    path.write_bytes(torn := random.Random(1).randbytes(512) + save.after[512:])
    journal(path).write_bytes(save.journal)
    assert gather([path]).ship == OLD
    with ShipFile(path) as file:
        assert (file.ship, "has been undone" in file.notices[0]) == (OLD, True)
    assert (torn in kept(path), save.journal in kept(path)) == (True, True)


def test_nothing_is_recovered_until_both_are_kept(path):
    create(path, OLD, 2)
    save = caught_save(path, NEW, 2)
    path.write_bytes(torn := save.after[:20_000] + save.before[20_000:])
    journal(path).write_bytes(save.journal)
    backups.folder_of(path).write_text("in the way")
    with pytest.raises(Refusal, match="cannot be written"):
        ShipFile(path)
    assert (path.read_bytes(), journal(path).read_bytes()) == (torn, save.journal)
    assert load_ship(path) == OLD


def test_another_ships_journal_does_not_mend_a_damaged_file(path):
    create(path, ship("a", 1), 2)
    save = caught_save(path, ship("b", 2), 2)
    create(path, ship("c", 1), 2)
    path.write_bytes(path.read_bytes().replace(b"c" * 20, b"d" * 20))
    journal(path).write_bytes(save.journal)
    with pytest.raises(Damaged):
        load_ship(path)


def test_where_format_1_leaves_a_doubt_the_chief_chooses(path):
    create(path, NEW, 1)
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        db.executescript("PRAGMA cache_size = 4; BEGIN; UPDATE entries SET meter = meter + 1")
        half, left = path.read_bytes(), journal(path).read_bytes()
    path.write_bytes(half)
    journal(path).write_bytes(left)
    for attempt in (load_ship, ShipFile, ShipFile):
        with pytest.raises(Undecided):
            attempt(path)
    assert (path.read_bytes(), journal(path).read_bytes()) == (half, left)
    undone, found = backups.listed(path)
    assert (undone.label, found.label) == (backups.UNDONE, backups.AS_FOUND)
    assert found.path.read_bytes() == half
    restore(path, undone.path).close()
    assert (load_ship(path), left in kept(path)) == (NEW, True)


def test_a_format_1_import_that_was_cut_short_is_undone(path):
    create(path, OLD, 1)
    half, left = caught_save(path, replace(OLD, entries=ship("old", 2000).entries), 1).midway
    path.write_bytes(half)
    journal(path).write_bytes(left)
    assert load_ship(path) == OLD


def test_a_journal_that_appears_while_the_ship_is_open_touches_no_other_file(path, tmp_path):
    write_ship(other := tmp_path / "other.winterwork", OLD)
    left = caught_save(other, NEW, 2).journal
    with ShipFile(path, NEW) as file:
        journal(path).write_bytes(left)
        file.save(changed := edits.set_settings(NEW, budget=5))
        assert load_ship(path) == changed
        shutil.copy(other, path)
        journal(path).write_bytes(left)
        with pytest.raises(Refusal, match="changed by something else"):
            file.save(OLD)
    assert path.read_bytes() == other.read_bytes()


def test_a_save_that_is_going_on_is_not_taken_for_a_blackout(path):
    def look(done, partial):
        seen.append((journal(path).exists(), load_ship(path)))

    seen = []
    with ShipFile(path, OLD) as file:
        file.save(replace(OLD, entries=NEW.entries), look)
    assert set(seen) == {(True, OLD)}
    assert [each.name for each in path.parent.iterdir()] == [path.name]


def test_the_journal_is_emptied_as_windows_needs(path, monkeypatch):
    def connect(*arguments, real=sqlite3.connect, **options):
        db = real(*arguments, **options)
        db.set_trace_callback(said.append)
        return db

    said = []
    with ShipFile(path, OLD) as file:
        monkeypatch.setattr(sqlite3, "connect", connect)
        file.save(NEW)
    assert said.index("PRAGMA journal_mode = TRUNCATE") < said.index("BEGIN IMMEDIATE")
