import dataclasses
import datetime
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from core.common.errors import Cancelled, FileBusy, Refusal
from core.report import blocks
from core.ship import edits
from core.ship.records import Ship
from core.store import backups, schema, tables
from core.store.database import Damaged
from core.store.shipfile import ShipFile, load_ship, restore, write_ship
from tests.support import DATA, case, logged_ship

FORMATS = DATA / "formats"


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


@pytest.fixture
def path(tmp_path):
    write_ship(tmp_path / "Île d'Orléans #2.winterwork", logged_ship())
    return tmp_path / "Île d'Orléans #2.winterwork"


def test_the_file_says_what_it_is(path):
    assert sql(path, "PRAGMA application_id") + sql(path, "PRAGMA user_version") == [
        (0x57574B31,),
        (schema.version(),),
    ]


def test_every_field_of_every_record_has_its_column(path):
    assert list(tables.COLLECTIONS.values()) == [field.name for field in dataclasses.fields(Ship)]
    for table in tables.COLLECTIONS:
        assert sorted(row[1] for row in sql(path, f"PRAGMA table_info({table})")) == sorted(
            tables.field_names(table)
        )


@pytest.mark.parametrize("version", range(1, schema.version() + 1))
def test_a_stored_file_of_every_format_opens_whole(version, tmp_path):
    """The .json beside it is what its own release read from it. Neither may ever be changed."""
    copy = shutil.copy(FORMATS / f"version-{version}.winterwork", tmp_path)
    with ShipFile(copy) as file:
        file.save(edits.set_settings(file.ship, seasons_ahead=file.ship.settings.seasons_ahead))
    ship = load_ship(copy)
    for name, rows in json.loads((FORMATS / f"version-{version}.json").read_text("utf-8")).items():
        records = [ship.settings] if name == "settings" else getattr(ship, tables.COLLECTIONS[name])
        assert rows, f"the stored file has no {name}"
        for record, row in zip(records, rows, strict=True):
            assert (
                json.loads(json.dumps({key: getattr(record, key) for key in row}, default=str))
                == row
            )
    assert blocks.from_json(ship.plans[0].report).title == "Lay-up list"


def test_an_old_file_is_backed_up_and_migrated_only_when_opened_for_changes(path, monkeypatch):
    before, now = path.read_bytes(), schema.version()
    step = "ALTER TABLE jobs ADD COLUMN note TEXT; UPDATE settings SET name = upper(name)"
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, step])
    assert (load_ship(path).settings.name, path.read_bytes()) == ("EXAMPLE TRADER", before)
    ShipFile(path).close()
    assert (sql(path, "PRAGMA user_version"), load_ship(path).entries) == (
        [(now + 1,)],
        logged_ship().entries,
    )
    assert backups.listed(path)[0].path.read_bytes() == before


def newer(path):
    sql(path, "PRAGMA user_version = 99")


def foreign(path):
    path.unlink()
    sql(path, "CREATE TABLE songs (title)")


def cut_short(path):
    path.write_bytes(path.read_bytes()[:9000])


def scribbled(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 9000] = b"\xff" * 9000
    path.write_bytes(data)


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (newer, "newer Winterwork"),
        (foreign, "not a Winterwork ship file"),
        (lambda path: path.write_text("Dear chief"), "not a Winterwork ship file"),
        (cut_short, "damaged"),
        (scribbled, "damaged"),
        (lambda path: sql(path, "UPDATE parts SET per_engine = 'x'"), "damaged"),
        (lambda path: sql(path, "UPDATE entries SET engine = 'Gone' WHERE id = 3"), "damaged"),
    ],
)
def test_a_file_we_cannot_use_is_left_untouched(path, spoil, says):
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(Refusal, match=says):
        ShipFile(path)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [before]


def test_a_second_window_is_turned_away_but_a_command_may_read(path):
    with ShipFile(path):
        for second in (lambda: ShipFile(path), lambda: ShipFile(path, case("ship-a"))):
            with pytest.raises(FileBusy, match="another Winterwork window"):
                second()
        assert load_ship(path) == logged_ship()
    ShipFile(path).close()


def test_a_stick_pulled_out_and_put_back(path):
    with ShipFile(path) as file:
        changed = edits.set_settings(file.ship, budget=5)
        away = path.rename(path.with_name("elsewhere"))
        with pytest.raises(FileBusy, match="Plug its drive back"):
            file.save(changed)
        assert not path.exists()
        away.rename(path)
        file.save(changed)
    assert load_ship(path) == changed


def test_a_file_swapped_under_us_is_not_written_to(path):
    with ShipFile(path) as file:
        write_ship(path, case("ship-a"))
        with pytest.raises(Refusal, match="changed by something else"):
            file.save(edits.set_settings(file.ship, budget=5))
    assert load_ship(path) == case("ship-a")


def test_a_cancelled_save_changes_nothing(path):
    def stop(done, partial):
        raise Cancelled

    with ShipFile(path) as file, pytest.raises(Cancelled):
        file.save(replace(edits.set_settings(file.ship, budget=5), entries=()), stop)
    assert load_ship(path) == file.ship == logged_ship()


def test_backups_rotate_and_keep_one_for_each_month(path):
    with ShipFile(path) as file:
        for week in range(70):
            file.save(edits.set_settings(file.ship, budget=week))
            backups.back_up(path, datetime.datetime(2025, 1, 1) + datetime.timedelta(weeks=week))
            backups.back_up(path)  # unchanged, so not kept twice
    kept = backups.listed(path)
    assert [load_ship(each.path).settings.budget for each in kept[:10]] == list(range(69, 59, -1))
    assert (len({each.made.strftime("%Y%m") for each in kept}), len(kept) <= 22) == (12, True)


@pytest.mark.parametrize("spoil", [scribbled, lambda path: path.write_bytes(b"")])
def test_a_damaged_file_is_restored_and_set_aside(path, spoil):
    with ShipFile(path) as file:
        file.back_up()
    spoil(path)
    damaged = path.read_bytes()
    with pytest.raises(Damaged):
        ShipFile(path)
    restore(path, backups.listed(path)[0].path).close()
    assert load_ship(path) == logged_ship()
    assert damaged in [each.read_bytes() for each in backups.folder_of(path).iterdir()]
