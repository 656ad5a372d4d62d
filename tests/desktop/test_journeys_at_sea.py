"""An ocean-going ship's first months with the program, and two Great Lakes twins, each as a new
user would go about it."""

import csv
import datetime
import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from desktop.dialogs.preview.dialog import ImportPreview
from desktop.tabs.layup.change_dialogs import PostponeDialog
from desktop.tabs.layup.done_dialog import DoneDialog
from tests.desktop import test_old_copies as folders
from tests.desktop.chief import pdf_text
from tests.desktop.test_calendar import select
from tests.desktop.test_own_workbook import drop
from tests.support import DATA, LOGBOOKS

SCHEDULES = DATA / "schedules"
WORKBOOK = SCHEDULES / "sheet-per-machine.xlsx"
DOCKING = datetime.date(2027, 4, 10)


def work_list(chief):
    chief.turn_to("Work list")
    tab = chief.tabs.layup
    if not tab.is_current:
        chief.press("Run")
    chief.wait(lambda: tab.is_current)
    return tab


def give_the_docking(chief):
    chief.turn_to("Ship")
    page = chief.tabs.ship
    chief.pick(page.pages.names, "Stops")
    chief.choose(page.stops.way, "She trades")
    page.stops.next.set_day(DOCKING)
    chief.press("Fill the calendar")


def test_a_workbook_and_the_next_docking_give_the_list_and_a_card(chief, monkeypatch):
    paper = chief.folder / "paper.pdf"
    chief.install_printer(monkeypatch, paper)
    drop(chief, WORKBOOK)
    give_the_docking(chief)
    tab = work_list(chief)
    chief.press("Print…")
    chief.wait()
    text = pdf_text(paper)
    assert "dry dock of 10 Apr 2027" in text and "Overdue on" in text and "USD" not in text

    package = select(tab.packages.table, lambda each: each.machine == "Main Engine" and each.main)
    chief.choose(tab.sheet, "Cards: selected")
    chief.press("Print…")
    chief.wait()
    card = pdf_text(paper)
    assert all(line.task.text in card for line in package.main)
    assert "Findings" in card and "Diesel Generator" not in card


def test_prices_defects_and_old_copies_give_an_order_a_postponement_and_a_case(chief):
    drop(chief, WORKBOOK)
    give_the_docking(chief)
    ship = chief.ship
    parts = [part for part in ship.parts if part.maker_interval][:20]
    machines = {machine.machine_type: machine.name for machine in reversed(ship.machines)}
    prices = [f"{machines[p.machine_type]}\t{p.label}\t{100 * n}" for n, p in enumerate(parts, 1)]
    chief.pick(chief.tabs.ship.pages.names, "Prices")
    QApplication.clipboard().setText("\n".join(["Machine\tPart\tPrice", *prices]))
    chief.press("Paste a price list")
    assert [chief.ship.part(p.name).replacement_cost for p in parts] == list(range(100, 2100, 100))

    defects = chief.folder / "defects.csv"
    with open(defects, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [
                ["Date", "Machinery", "Defect", "Action", "Status"],
                ["2026-07-20", "M/E", "No.2 liner scored", "To be renewed at next port", "Open"],
            ]
        )
    chief.import_file(defects)  # with nothing in it that has been done yet
    chief.replies.append("Import")
    folders.drop(chief, SCHEDULES / "earlier")
    chief.was_told("6 of them after a failure")
    chief.wait(lambda: sum(entry.cause == "failure" for entry in chief.ship.entries) >= 6)

    tab = work_list(chief)
    assert "liner scored" in chief.save_pdf("list")

    def postpone(dialog):
        chief.choose(dialog.stops, "The dry dock of 10 Apr 2027")
        chief.type(dialog.reason, "Spares reach us at the yard", enter=False)
        chief.press("Postpone", dialog)

    select(tab.packages.table, lambda each: each.when == "overdue" and each.main)
    with chief.answering(PostponeDialog, postpone):
        chief.press("Postpone…")
    chief.wait(lambda: tab.is_current)
    assert "Spares reach us at the yard" in chief.save_pdf("postponement")
    chief.choose(tab.sheet, "The order")
    order = chief.save_pdf("order")
    assert "USD" in order and any(part.label in order for part in parts)

    chief.turn_to("Lives")
    lives = chief.tabs.lives
    chief.type(lives.search, "injector diesel generator", enter=False)
    chief.wait()
    assert "supports lengthening the interval from 6,000 h" in lives.verdict.text()
    chief.files.append([chief.folder / "case.pdf"])
    lives.case_bar.pdf_button.click()
    assert "A case for a longer interval" in pdf_text(chief.folder / "case.pdf")


def test_a_month_later_the_work_is_recorded_and_planned_again(chief):
    drop(chief, max((SCHEDULES / "earlier").iterdir()))
    give_the_docking(chief)
    before = work_list(chief).review.work
    told = []
    drop(chief, WORKBOOK, lambda preview: told.append(preview.assumed.text()))
    assert "tasks were done" in told[0]
    tab = work_list(chief)
    assert tab.review.work.schedule.today > before.schedule.today
    package = select(tab.packages.table, lambda each: each.when == "overdue" and each.main)

    def record(dialog):
        chief.type(dialog.findings, "Seat pitted, ground in", enter=False)
        chief.press("Record", dialog)

    with chief.answering(DoneDialog, record):
        chief.press("Record as done…")
    overdue = {
        line.task.id for line in work_list(chief).review.work.lines if line.when == "overdue"
    }
    assert overdue.isdisjoint(line.task.id for line in package.lines)
    assert any("Seat pitted" in entry.remarks for entry in chief.ship.entries)


@pytest.mark.parametrize("by_keyboard", [False, True])
def test_a_twin_from_a_format_1_file(chief, by_keyboard):
    path = shutil.copy(DATA / "formats" / "version-1.winterwork", chief.folder / "old.winterwork")
    chief.files.append([path])
    chief.menu("Open…")
    chief.wait(lambda: chief.tabs)
    if by_keyboard:
        chief.bot.keyClick(chief.window, Qt.Key.Key_F5)
        chief.wait(lambda: chief.tabs.layup.is_current)
    plan = work_list(chief).review.plan
    text = chief.save_pdf()
    assert chief.ship.settings.name in text
    assert plan.work and all(line.slot.part in text for line in plan.work)


def test_a_twin_from_her_logbook_alone(chief):
    chief.files.append([LOGBOOKS / "clean.xlsx"])
    with chief.answering(ImportPreview, lambda preview: chief.press("Import", preview)):
        chief.window.choose_workbook()
    chief.wait(lambda: chief.tabs)
    assert len(chief.ship.engines) == 2 and not chief.ship.questions
    chief.turn_to("Lives")
    assert chief.tabs.lives.assessments["Exhaust valve"].known.sample.failures > 10
    chief.turn_to("Ship")
    chief.pick(chief.tabs.ship.pages.names, "Prices")
    QApplication.clipboard().setText("Part\tPrice\nExhaust valve\t400\nFuel injector\t150\n")
    chief.press("Paste a price list")
    plan = chief.run().review.plan
    assert {line.slot.part for line in plan.work} == {"Exhaust valve", "Fuel injector"}
    assert "Left out of the plan and of its figures: Cylinder head" in chief.save_pdf()
