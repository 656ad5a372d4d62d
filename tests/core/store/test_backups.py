"""Backups, the second place, and the names of files."""

import datetime
import os
from pathlib import Path

import pytest

from core import api
from core.common.errors import FileBusy, Refusal
from core.ship import edits
from core.store import backups, files, names, second_place
from core.store.shipfile import NoBackup, ShipFile, load_ship, write_ship
from tests.core.store.writer import NEW, OLD
from tests.support import LOGBOOKS, logged_ship

START = datetime.datetime(2025, 1, 1)
DAY = datetime.timedelta(days=1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "s.winterwork"


@pytest.mark.parametrize("year", [2099, 1980])
def test_one_backup_under_a_wrong_clock_upsets_no_other(path, year):
    times = [START + 10 * n * DAY for n in range(30)]
    times[2] = datetime.datetime(year, 6, 1)
    with ShipFile(path, OLD) as file:
        for n, now in enumerate(times):
            file.save(edits.set_settings(OLD, budget=n))
            backups.back_up(path, now)
    kept = backups.listed(path)
    assert [load_ship(each.path).settings.budget for each in kept[:10]] == list(range(29, 19, -1))
    assert [each.made for each in kept[:10]] == times[:-11:-1]
    assert {each.made.month for each in kept if each.made.year == 2025} == set(range(1, 11))


def test_release_1s_backups_are_listed_as_the_older_whatever_their_dates(path):
    backups.folder_of(path).mkdir()
    write_ship(backups.folder_of(path) / "2099-01-01 10.00.00.000001.winterwork", OLD)
    write_ship(path, NEW)
    backups.back_up(path, START)
    assert [(each.made.year, load_ship(each.path)) for each in backups.listed(path)] == [
        (2025, NEW),
        (2099, OLD),
    ]


def test_no_two_ships_share_a_folder():
    called = ("M.V. Alpha", "M.V. Beta", "M.V. Alpha.winterwork", "M.V.winterwork", "a.db", "a")
    assert len({backups.folder_of(Path(name)) for name in called}) == len(called)
    twins = {second_place.folder_in(Path("E"), Path(each, "a.winterwork")) for each in "xy"}
    assert len(twins) == 2


def test_a_backup_that_cannot_be_made_is_told(path):
    api.import_files(path, LOGBOOKS / "ship.xlsx")
    backups.folder_of(path).write_text("in the way")
    assert "No backup could be made" in api.import_files(path, LOGBOOKS / "clean.xlsx")["notes"][0]
    with ShipFile(path) as file, pytest.raises(NoBackup, match="s backups"):
        assert file.ship == logged_ship()
        file.back_up()


def test_an_import_where_a_ship_was_lost_points_to_her_backups(path):
    with ShipFile(path, OLD) as file:
        file.back_up()
    path.unlink()
    assert "has left backups" in api.import_files(path, LOGBOOKS / "ship.xlsx")["notes"][0]


def test_a_half_made_backup_is_cleared_away(path):
    backups.folder_of(path).mkdir()
    (backups.folder_of(path) / ".00001 2025-01-01 00.00.00.winterwork.77.part").write_text("half")
    with ShipFile(path, OLD) as file:
        file.back_up()
    assert [load_ship(each) for each in backups.folder_of(path).iterdir()] == [OLD]


def test_a_copy_that_the_stick_spoils_is_not_kept(path, tmp_path, monkeypatch):
    def spoiling(source, target):
        target.write_bytes(source.read_bytes().replace(b"oldold", b"oldolf"))

    monkeypatch.setattr(backups.shutil, "copyfile", spoiling)
    with ShipFile(path, OLD) as file, pytest.raises(NoBackup, match="did not read back"):
        file.back_up(tmp_path / "stick")
    assert list((tmp_path / "stick").iterdir()) == []


def test_two_first_imports_both_go_in(path, monkeypatch):
    def overtaken(*arguments, gather=api.gather):
        gathered = gather(*arguments)
        monkeypatch.undo()
        api.import_files(path, LOGBOOKS / "ship.xlsx", LOGBOOKS / "clean.xlsx")
        return gathered

    monkeypatch.setattr(api, "gather", overtaken)
    api.import_files(path, LOGBOOKS / "ship.xlsx")
    assert load_ship(path).entries == logged_ship().entries


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_a_link_shares_the_files_lock_and_stays_a_link(path, tmp_path):
    (link := tmp_path / "link.winterwork").symlink_to(path)
    with ShipFile(path, OLD), pytest.raises(FileBusy):
        ShipFile(link)
    ShipFile(link, NEW).close()
    assert (link.is_symlink(), load_ship(path)) == (True, NEW)


@pytest.mark.parametrize(
    ("days", "checksum", "is_stale"),
    [(6.9, "b", False), (7, "b", True), (400, "a", False), (-1, "b", True), (-1, "a", False)],
)
def test_when_a_second_copy_is_stale(days, checksum, is_stale):
    last = second_place.LastCopy(START, "a")
    assert second_place.is_stale(last, checksum, START + days * DAY) == is_stale


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Aux. engine list", "Aux ship. engine list"),
        ("CON", "CON ship"),
        ("nul .x", "nul ship .x"),
        ("COM²", "COM² ship"),
        ("Conqueror", "Conqueror"),
        ("M/V Alpha: list.", "M V Alpha  list"),
        ("...", "Ship"),
        ("船" * 80, "船" * 53),
    ],
)
def test_a_name_is_made_fit_for_windows(text, name):
    assert (names.file_name(text), names.suits_windows(name)) == (name, True)


@pytest.mark.parametrize("name", ["aux.v2.winterwork", "NUL", "list.pdf:x", "list.", "a?.pdf"])
def test_windows_own_names_are_refused_there(tmp_path, name, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(Refusal, match="keeps this name"):
        patch.setattr(files.sys, "platform", "win32")
        files.check_name(tmp_path / name)
