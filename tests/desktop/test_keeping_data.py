"""In the window: backups that fail, files that are lost, and the second place."""

import datetime
import os
import shutil

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QFileDialog

from core.ship import edits
from core.store import backups, second_place
from core.store.shipfile import load_ship
from desktop import preferences, second_backup
from desktop.second_backup import PlaceDialog
from desktop.widgets.message_boxes import file_to_save
from tests.core.store.faults import caught_save, create, journal
from tests.core.store.writer import NEW, OLD


def restoring(chief, which=""):
    def act(dialog):
        choice = dialog.findChild(QComboBox)
        choice.setCurrentIndex(
            next(n for n in range(choice.count()) if which in choice.itemText(n))
        )
        chief.press("Restore", dialog)

    return chief.answering(QDialog, act, title="Restore a backup")


def set_budget(chief, budget):
    assert chief.window.document.change("budget", edits.set_settings(chief.ship, budget=budget))


@pytest.fixture
def stick(chief, monkeypatch):
    """The open ship has a second place, named through the dialog."""

    def name_it(dialog):
        chief.press("Choose a folder…", dialog)
        assert "She has not changed since" in dialog.state.text()
        assert "same disk" in dialog.notice.text()
        chief.press("Close", dialog)

    for folder in ("stick", "disk"):
        (chief.folder / folder).mkdir()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(chief.folder / "stick"))
    chief.open(OLD, "disk/ship")
    with chief.answering(PlaceDialog, name_it):
        chief.press("No second backup")
    return chief.folder / "stick"


def test_the_second_place_outlives_the_disk(chief, stick):
    path = chief.window.document.file.path
    set_budget(chief, 7)
    chief.menu("Close ship")
    shutil.rmtree(path.parent)
    chief.replies = ["Restore a backup…"]
    with restoring(chief, "second place"):
        chief.window.open_ship(path)
    chief.was_told("not found")
    assert load_ship(chief.window.document.file.path) == edits.set_settings(OLD, budget=7)


def test_on_a_new_pc_a_backup_is_opened_as_a_copy(chief, stick):
    chief.menu("Close ship")
    (backup,) = stick.rglob("*.winterwork")
    before, chief.replies = backup.read_bytes(), ["Work on a copy"]
    chief.window.open_ship(backup)
    chief.was_told("This is a backup")
    set_budget(chief, 7)
    assert (chief.ship.entries, backup.read_bytes()) == (OLD.entries, before)


def test_a_stick_left_out_is_told_only_once_it_is_stale(chief, stick, monkeypatch):
    def plug_in():
        away.rename(stick)
        return "Retry"

    path, status = chief.window.document.file.path, chief.window.second_backup
    away = stick.rename(stick.with_name("pocket"))
    stick.mkdir()  # another stick at the same letter
    set_budget(chief, 7)
    chief.window.open_ship(path)
    assert (chief.messages, status.text().startswith("Second backup: ")) == ([], True)
    monkeypatch.setattr(second_place, "STALE_AFTER", datetime.timedelta(0))
    status.look()
    assert "out of date" in status.text()
    stick.rmdir()  # which shows that it is still empty
    chief.replies = [plug_in]
    chief.menu("Close ship")
    chief.was_told("out of date", "She has changed since", "Plug its drive in")
    assert load_ship(second_backup.listed(path)[0].path).settings.budget == 7


def test_a_ship_left_open_is_copied_daily(chief, stick, monkeypatch):
    path = chief.window.document.file.path
    set_budget(chief, 7)
    chief.wait()
    for days, budget in ((1, None), (0, 7)):
        monkeypatch.setattr(second_backup, "_COPY_EVERY", datetime.timedelta(days))
        chief.window.second_backup.look()
        assert load_ship(second_backup.listed(path)[0].path).settings.budget == budget


def test_the_second_place_can_be_given_up(chief, stick):
    def give_up(dialog):
        chief.press("Stop using it", dialog)
        chief.press("Close", dialog)

    with chief.answering(PlaceDialog, give_up):
        chief.menu("Second backup place…")
    assert chief.window.second_backup.text() == "No second backup"
    assert list(stick.rglob("*.winterwork"))


def test_a_missing_ship_file_is_restored_from_the_menu(chief):
    path = chief.open(OLD)
    chief.menu("Close ship")
    path.unlink()
    with restoring(chief):
        chief.menu("Restore a backup…")
    assert chief.ship == load_ship(path) == OLD


def test_a_file_lost_while_open_is_restored_too(chief):
    chief.open(OLD).unlink()
    with restoring(chief):
        chief.menu("Restore a backup…")
    assert load_ship(chief.window.document.file.path) == OLD


def test_a_failed_checksum_offers_the_backup(chief):
    path = chief.open(OLD)
    chief.menu("Close ship")
    path.write_bytes(path.read_bytes().replace(b"oldold", b"oldolf", 1))
    chief.replies = ["Restore a backup…"]
    with restoring(chief):
        chief.window.open_ship(path)
    chief.was_told("damaged")
    assert load_ship(path) == OLD


def test_a_backup_that_fails_is_told_on_opening_and_closing(chief):
    backups.folder_of(chief.folder / "ship.winterwork").write_text("in the way")
    chief.open(OLD)
    chief.was_told("No backup could be made")
    chief.menu("Close ship")
    chief.was_told("No backup could be made")


@pytest.mark.parametrize("version", [1, 2])
def test_a_read_only_stick_with_a_journal_can_be_worked_on_as_a_copy(chief, monkeypatch, version):
    create(path := chief.folder / "s.winterwork", OLD, version)
    save = caught_save(path, NEW, version)
    path.write_bytes(torn := save.after[:20_000] + save.before[20_000:])
    journal(path).write_bytes(save.journal)
    monkeypatch.setattr(os, "access", lambda name, mode: name != path)
    chief.replies = ["Work on a copy"]
    chief.window.open_ship(path)
    chief.was_told("read-only")
    assert (chief.ship, path.read_bytes(), journal(path).read_bytes()) == (OLD, torn, save.journal)


def test_a_name_with_dots_gets_its_ending(chief):
    def type_name():
        dialog = QApplication.activeModalWidget()
        dialog.selectFile("M.V. Alpha")
        dialog.accept()

    preferences.put("folder", str(chief.folder))
    QTimer.singleShot(0, type_name)
    chosen = file_to_save(chief.window, "Save", "M.V. Alpha", ".winterwork")
    assert chosen == chief.folder / "M.V. Alpha.winterwork"
