"""Stops, prices, a move and a postponement, as the chief makes them."""

import datetime

from PySide6.QtWidgets import QApplication

from core.load import gather
from desktop.tabs.layup.change_dialogs import MoveDialog, PostponeDialog
from tests.support import DATA

WINTER = datetime.date(2027, 1, 15)


def select(table, test):
    table.selectRow(next(n for n, each in enumerate(table.rows.shown) if test(each)))
    return table.selected()[0]


def test_from_two_answers_to_a_moved_and_a_postponed_package(chief):
    chief.open(gather([DATA / "schedules" / "sheet-per-machine.xlsx"]).ship)
    chief.turn_to("Ship")
    page = chief.tabs.ship
    chief.pick(page.pages.names, "Stops")
    page.stops.next.set_day(WINTER)
    chief.press("Fill the calendar")
    chief.edit(page.stops.table, 0, "Days", "65")
    assert [stop[:3] for stop in chief.ship.stops][::4] == [
        (WINTER, "lay-up", 65),
        (WINTER.replace(year=2031), "lay-up", 60),
    ]
    chief.pick(page.pages.names, "Where work")
    table = page.places.table
    row = next(n for n, each in enumerate(table.rows.shown) if each.task.item == "Injector")
    table.enter([(table.rows.shown[row], {4: "in port"})])
    assert sum(task.where == "in port" for task in chief.ship.tasks) == 18
    chief.pick(page.pages.names, "Prices")
    QApplication.clipboard().setText("Machine\tPart\tPrice\nAir compressor\tPiston ring\t120\n")
    chief.press("Paste a price list")
    assert chief.ship.part("Piston ring (Air Compressor)").replacement_cost == 120

    chief.turn_to("Work list")
    tab = chief.tabs.layup
    select(tab.packages.table, lambda each: each.machine == "Air Compressor No.1")
    said = []

    def move(dialog):
        dialog.date.set_day(datetime.date(2030, 1, 1))
        said.append(dialog.notice.text())
        dialog.date.set_day(datetime.date(2027, 6, 1))
        chief.wait()
        said.append(dialog.effect.text())
        chief.press("Move", dialog)

    with chief.answering(MoveDialog, move):
        chief.press("Move…")
    assert (
        "postpone" in said[0] and "Lay-up of 15 Jan 2027" in said[1] and "120 to 0 USD" in said[1]
    )
    assert tab.is_current
    moved = select(tab.packages.table, lambda each: each.machine == "Air Compressor No.1")
    assert moved.date == datetime.date(2027, 6, 1)
    chief.choose(tab.sheet, "Cards: selected")
    assert "Air Compressor No.2, which must stay ready" in chief.save_pdf("card")

    def postpone(dialog):
        chief.choose(dialog.stops, "The lay-up of 15 Jan 2027")
        chief.type(dialog.reason, "No <b>berth</b>", enter=False)
        chief.press("Postpone", dialog)

    select(tab.packages.table, lambda each: each.machine == "Main Engine" and each.main)
    with chief.answering(PostponeDialog, postpone):
        chief.press("Postpone…")
    assert "Reason: No <b>berth</b>" in chief.save_pdf("postponement")
    assert not any(
        p.machine == "Main Engine" and p.main and p.when == "overdue"
        for p in tab.review.work.packages
    )
    chief.turn_to("Time line")
    assert {each.name for each in tab.time_line.chart.chart.series} >= {"At a stop", "In service"}
