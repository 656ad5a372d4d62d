"""A folder of old copies, in the window and on the command line."""

import json

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from desktop.cli.main import main
from tests.core.logbook.schedule.test_old_copies import RUN, copy, row, together, work

HISTORY = [(13_100, "planned"), (15_000, "failure")]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "office").mkdir()
    for each in RUN:
        (tmp_path / "office" / each.name).write_bytes(each.data)
    return tmp_path / "office"


def drop(chief, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    chief.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
    chief.wait(lambda: chief.messages)


def test_a_folder_on_the_first_screen_becomes_a_ship(chief, folder):
    chief.replies.append("Import")
    drop(chief, folder)
    chief.was_told("Tern: 4 files, with 2 new entries", "1 of them after a failure")
    chief.wait(lambda: chief.window.document)
    assert work(chief.ship) == HISTORY


def test_many_copies_are_one_import_that_can_be_refused_or_undone(chief, folder):
    chief.open(together(RUN[-1]))
    drop(chief, *folder.iterdir())
    chief.was_told("The schedule stays that of")
    assert not chief.ship.entries
    chief.replies.append("Import")
    drop(chief, *folder.iterdir())
    chief.was_told("2 new entries")
    chief.wait(lambda: chief.ship.entries)
    assert work(chief.ship) == HISTORY
    chief.window.menus.undo.trigger()
    assert not chief.ship.entries


def test_early_work_is_answered_on_the_logbook_tab(chief):
    chief.open(together(copy(10_000, row(9000)), copy(12_000, row(11_000))))
    chief.turn_to("Logbook")
    chief.turn_to("Questions")
    chief.choose(chief.tabs.logbook.questions.options, "It had failed")
    chief.press("Answer")
    chief.wait(lambda: not chief.ship.questions)
    assert work(chief.ship) == [(11_000, "failure")]


def test_a_folder_on_the_command_line(folder, capsys):
    assert main(["lives", str(folder), "--json"]) == 0
    (part,) = json.loads(capsys.readouterr().out)["parts"]
    assert (part["failures"], part["suspensions"]) == (1, 2)
