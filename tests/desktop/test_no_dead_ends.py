import os
import subprocess
import sys
import threading

import openpyxl
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QApplication, QDialog, QLabel

from core.load import gather
from core.ship import edits
from core.store import backups, files
from core.store.shipfile import ShipFile, load_ship, write_ship
from desktop import errors, runner, theme
from desktop.dialogs.manual import Manual
from desktop.tabs.layup import tab as layup
from tests.desktop.chief import pdf_text
from tests.support import DATA, bearing, case, small_ship


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged_and_the_work_goes_on(chief, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    errors.Reporter(chief.window)
    chief.open(case("ship-a"))
    with monkeypatch.context() as patch:
        patch.setattr(layup, "make_plan", lambda *_: 1 / 0)
        chief.run()
        chief.wait(lambda: chief.messages)
    chief.was_told("Something went wrong", "winterwork.log")
    assert "ZeroDivisionError" in errors.log_path().read_text()
    assert chief.run().review.plan.totals.parts == 2


def test_the_log_rotates():
    for _ in range(30):
        errors.log_error(ValueError("x" * 100_000))
    assert len(list(errors.log_path().parent.glob("winterwork.log*"))) == 4


def test_closing_in_mid_run_is_clean(chief):
    path = chief.open(case("tight-budget"))
    chief.turn_to("Work list")
    chief.press("Run")
    chief.bot.waitUntil(lambda: chief.tabs.layup.review is not None, timeout=60_000)
    chief.window.close()
    chief.bot.waitUntil(runner.is_idle)
    ShipFile(path).close()


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "a&b'); DROP TABLE parts;--"])
def test_users_text_stays_text(chief, name):
    path = chief.open(small_ship([bearing(name=name)], [15_000], name=name))
    table = chief.tabs.ship.map.table
    tooltip = QTextDocument()
    tooltip.setHtml(table.rows.index(0, 2).data(Qt.ItemDataRole.ToolTipRole))
    assert name in tooltip.toPlainText()
    chief.turn_to("Lives")
    assert name in chief.run().what.text()
    showing = [label for label in chief.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}
    assert f"1 × {name}." in chief.save_pdf()
    chief.files += [[chief.folder / "list.xlsx"], [chief.folder / "set-up.xlsx"]]
    chief.press("Excel…")
    chief.menu("Export the set-up…")
    cell = openpyxl.load_workbook(chief.folder / "list.xlsx")["Work"]["D2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert (
        gather([chief.folder / "set-up.xlsx"]).ship.parts[0].name
        == load_ship(path).parts[0].name
        == name
    )


def test_a_decimal_comma_pc(chief):
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        chief.open(case("ship-a"))
        chief.pick(chief.tabs.ship.pages.names, "Season")
        forms = chief.tabs.ship.settings.forms
        chief.type(forms["The season"].boxes["speed"], "14,5")
        chief.type(forms["Costs"].boxes["delay_cost"], "2.500")
        chief.type(forms["Costs"].boxes["running_cost"], "1,250")  # as the screen itself shows it
        given = chief.ship.settings
        assert (given.speed, given.delay_cost, given.running_cost) == (14.5, 2500, 1250)
        for page, copied in (("Parts", "\t28500\t"), ("Details", "\t3,432\t31699\t")):
            chief.pick(chief.tabs.ship.pages.names, page)
            table = getattr(chief.tabs.ship, page.lower()).table
            table.selectAll()
            table.copy()
            assert copied in QApplication.clipboard().text()
            table.paste()
            assert chief.tabs.ship.notice.text() == ""
            assert chief.ship.parts == case("ship-a").parts
    finally:
        QLocale.setDefault(before)


def test_a_dark_screen_prints_black_on_white(chief, application):
    from desktop.plots.chart import picture

    chief.open(case("ship-a"))
    chief.menu("Dark")
    try:
        tab = chief.run()
        assert tab.grab().toImage().pixelColor(4, 4).lightness() < 80
        image = picture(tab.list.chart.chart, 600, 300, 1)
        assert image.pixelColor(2, 2).lightness() == image.pixelColor(590, 150).lightness() == 255
        assert (
            min(image.pixelColor(x, y).lightness() for x in range(200) for y in range(8, 24)) < 60
        )
    finally:
        theme.apply(application, "light")


def test_with_no_printer_a_pdf_is_offered(chief, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    chief.open(case("ship-a"))
    chief.run()
    chief.replies, chief.files = ["Save a PDF"], [[chief.folder / "lista é.pdf"]]
    chief.press("Print…")
    chief.was_told("No printer")
    assert "Renew 2 parts" in pdf_text(chief.folder / "lista é.pdf")


def test_an_export_that_is_open_in_excel_offers_retry(chief, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "in use")

    def close_excel():
        monkeypatch.setattr(files, "_replace", replace)
        return "Retry"

    replace = files._replace
    chief.open(case("ship-a"))
    monkeypatch.setattr(files, "_replace", locked)
    chief.replies, chief.files = [close_excel], [[chief.folder / "set-up.xlsx"]]
    chief.press("Export set-up…")
    chief.was_told("open in Excel")
    assert gather([chief.folder / "set-up.xlsx"]).ship == case("ship-a")


def test_a_change_that_cannot_be_saved_is_not_shown_as_made(chief):
    path = chief.open(case("ship-a"))
    path.unlink()
    chief.edit(chief.tabs.ship.map.table, 0, "1", "5")
    chief.was_told("cannot be reached", "Save a copy")
    assert chief.ship == case("ship-a")
    chief.files.append([chief.folder / "rescued.winterwork"])
    chief.menu("Save a copy…")
    chief.wait()
    chief.edit(chief.tabs.ship.map.table, 0, "1", "5")
    assert 5 in [age.hours for age in load_ship(chief.folder / "rescued.winterwork").ages]


def test_a_ship_open_in_another_window_gets_a_message(chief):
    with ShipFile(chief.folder / "s.winterwork", case("ship-a")) as held:
        chief.window.open_ship(held.path)
    chief.was_told("another Winterwork window")
    assert chief.tabs is None


def test_a_read_only_ship_can_be_worked_on_as_a_copy(chief, monkeypatch):
    path = chief.folder / "s.winterwork"
    write_ship(path, case("ship-a"))
    monkeypatch.setattr(os, "access", lambda name, mode: name != path)
    chief.replies = ["Work on a copy"]
    chief.window.open_ship(path)
    chief.was_told("read-only")
    assert (chief.ship, chief.window.document.file.path.name) == (
        case("ship-a"),
        "Ship A.winterwork",
    )


def restoring(chief):
    def act(dialog):
        chief.press("Restore", dialog)

    return chief.answering(QDialog, act, title="Restore a backup")


def test_a_damaged_file_offers_its_backup(chief):
    path = chief.open(case("ship-a"))
    chief.menu("Close ship")
    path.write_bytes(path.read_bytes()[:5000])
    chief.replies = ["Restore a backup…"]
    with restoring(chief):
        chief.window.open_ship(path)
    chief.was_told("damaged")
    assert chief.ship == load_ship(path) == case("ship-a")


def test_restore_from_the_menu_keeps_what_it_replaces(chief):
    path = chief.open(case("ship-a"))
    chief.window.document.change("budget", edits.set_settings(chief.ship, budget=7))
    with restoring(chief):
        chief.menu("Restore a backup…")
    assert load_ship(path) == case("ship-a")
    assert load_ship(backups.listed(path)[0].path).settings.budget == 7


def test_f1_opens_the_page_for_the_tab(chief):
    chief.open(case("ship-a"))
    for tab, page in (
        ("Ship", "ship"),
        ("Logbook", "logbook"),
        ("Lives", "lives"),
        ("Due", "due"),
        ("Work list", "layup"),
    ):
        chief.turn_to(tab)
        chief.menu("Manual")
        manual = chief.window.findChild(Manual)
        title = (
            (DATA.parents[1] / "docs" / "manual" / f"{page}.md").read_text("utf-8").splitlines()[0]
        )
        assert manual.page.toPlainText().startswith(title.lstrip("# "))
        manual.close()
    assert chief.window.menus.actions["Manual"].shortcut().toString() == "F1"


@pytest.mark.parametrize("scale", ["1.5", "2"])
def test_the_self_test_passes_on_a_scaled_screen(scale):
    done = subprocess.run(
        [sys.executable, "-m", "desktop", "self-test"],
        cwd=DATA.parents[1],
        env={**os.environ, "QT_SCALE_FACTOR": scale},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "This copy is sound" in done.stdout) == (0, True), done.stderr


def test_the_self_test_notices_a_wrong_answer(monkeypatch, capsys, application):
    from core import known_answers
    from desktop.cli.main import main

    monkeypatch.setattr(known_answers, "_VALVE_LIVES", known_answers._VALVE_LIVES[1:])
    monkeypatch.setattr(
        known_answers, "CHECKS", {"fitting a life": known_answers.CHECKS["fitting a life"]}
    )
    assert main(["self-test"]) == 1
    assert "fitting a life (the shape is" in capsys.readouterr().err


def test_the_window_fits_a_small_screen_at_150_percent(chief):
    """1366 x 768 at 150% leaves 910 x 512, less the task bar and the title."""
    chief.open(case("whole-twin"))
    chief.run()
    for tab in ("Ship", "Logbook", "Lives", "Studies", "Work list"):
        chief.turn_to(tab)
    least = chief.window.minimumSizeHint()
    assert (least.width() <= 910, least.height() <= 450) == (True, True), least
