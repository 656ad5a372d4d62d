import random
import sqlite3
import struct
from contextlib import closing
from dataclasses import replace

import pytest

from core.common.errors import Refusal
from core.ship import edits
from core.ship.tasks import Check
from core.store import backups, tables
from core.store.database import Damaged
from core.store.shipfile import ShipFile, load_ship, write_ship
from tests.core.store.faults import create
from tests.core.store.writer import NEW, OLD, ship
from tests.support import DATA

EVERYTHING = DATA / "formats" / "version-2.winterwork"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "s.winterwork"


def spoil(path):
    """28,000.5 h becomes 27,968.5."""
    data, hours = path.read_bytes(), struct.pack(">d", 28_000.5)
    assert data.count(hours) == 1
    path.write_bytes(data.replace(hours, struct.pack(">d", 27_968.5)))


def with_hours():
    return replace(OLD, machines=(replace(OLD.machines[0], hours_now=28_000.5),))


def test_a_changed_figure_is_noticed(path):
    write_ship(path, with_hours())
    spoil(path)
    with pytest.raises(Damaged):
        load_ship(path)


@pytest.mark.parametrize("table", [*tables.COLLECTIONS, "revision", "checksum"])
def test_every_table_is_covered(path, table):
    path.write_bytes(EVERYTHING.read_bytes())
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        last = f"(SELECT max(rowid) FROM {table})"
        assert db.execute(f"DELETE FROM {table} WHERE rowid = {last}").rowcount == 1
    with pytest.raises(Damaged):
        load_ship(path)


def test_a_columns_type_is_covered(path):
    write_ship(path, OLD)
    path.write_bytes(path.read_bytes().replace(b"date DATE_TEXT", b"date DATE_TEXU"))
    with pytest.raises(Damaged):
        load_ship(path)


def test_any_run_of_changes_reads_back(path):
    chance = random.Random(1)
    with ShipFile(path, OLD) as file:
        for _ in range(40):
            size = chance.choice([0, 1, 254, 255, 256, 257, 511, 512, 700])
            checks = [Check(f"Row {n}") for n in range(size)]
            if size:
                checks[chance.randrange(size)] = Check("Changed")
            entries = tuple(e for e in NEW.entries[: 2 * size] if chance.random() < 0.99)
            file.save(wanted := replace(OLD, checks=tuple(checks), entries=entries))
            assert load_ship(path) == wanted


def test_one_edit_writes_one_block_however_large_the_ship(path):
    large = replace(ship("x", 5000), checks=tuple(Check(f"Row {n}") for n in range(3000)))
    write_ship(path, large)
    edited = replace(
        large,
        checks=(*large.checks[:600], Check("Changed"), *large.checks[601:]),
        entries=(large.entries[0]._replace(meter=7), *large.entries[1:]),
    )
    with closing(sqlite3.connect(path)) as db:
        written = tables.write_changes(db, large, edited, lambda *_: None)
    assert sorted(written) == [("checks", 2), ("entries", 0)]


def test_a_later_save_does_not_vouch_for_damage(path):
    with ShipFile(path, with_hours()) as file:
        spoil(path)
        file.save(edits.set_settings(file.ship, budget=5))
    with pytest.raises(Damaged):
        load_ship(path)


@pytest.mark.parametrize("act", [ShipFile.back_up, lambda file: file.save(file.ship)])
def test_a_file_spoilt_while_open_is_written_anew(path, act):
    with ShipFile(path, with_hours()) as file:
        spoil(path)
        if act is not ShipFile.back_up:
            path.write_bytes(path.read_bytes()[:9000])
        spoilt = path.read_bytes()
        act(file)
        assert "written anew" in file.notices[0]
    assert {load_ship(each) for each in (path, *(b.path for b in backups.listed(path)))} == {
        with_hours()
    }
    assert spoilt in [each.read_bytes() for each in backups.folder_of(path).iterdir()]


def test_a_format_1_file_with_a_vanishing_voyage_opens(path):
    create(path, replace(OLD, settings=replace(OLD.settings, voyage_hours=1e-308)), 1)
    assert load_ship(path) == replace(OLD, settings=replace(OLD.settings, voyage_hours=1e-6))


def test_a_ship_that_would_not_open_again_is_not_saved(path):
    unfit = replace(OLD, machines=(replace(OLD.machines[0], hours_now=5),))
    with ShipFile(path, OLD) as file, pytest.raises(Refusal, match="logbook of Main runs to"):
        file.save(unfit)
    with pytest.raises(Refusal, match="logbook of Main runs to"):
        ShipFile(path, unfit)
    assert load_ship(path) == OLD
