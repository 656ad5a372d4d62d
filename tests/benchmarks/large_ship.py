"""What a chief does with a workbook of 3,000 tasks, step by step, for `window_stalls`.

Each step is (its name, what is done), and is made once the one before has ended.
"""

import datetime
from dataclasses import replace
from functools import partial
from unittest import mock

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton, QTabWidget

from core.schedule.work import When
from core.ship.records import KEEP
from core.ship.tasks import Kind
from desktop import runner
from desktop.widgets import message_boxes
from tests.benchmarks.stalls import dialog
from tests.engine_room import write

_DEFECTS = (
    "Date,Machinery,Defect,Action,Status\n"
    "2026-07-20,M/E,No.2 liner scored,To be renewed at next port,Open\n"
)


def steps(window, folder):
    older, first, later = (folder / name for name in ("old/old.xlsx", "first.xlsx", "later.xlsx"))
    older.parent.mkdir()
    for months, path in enumerate((older, first, later)):
        write(path, 5, months_later=months)
    (folder / "defects.csv").write_text(_DEFECTS)

    def file_to_save(parent, title, name, suffix):
        return folder / f"sheet{suffix}"

    with mock.patch.object(message_boxes, "file_to_save", file_to_save):
        yield from _imported("a first workbook", partial(window.open_any, first))
        print(f"{len(window.document.ship.tasks):,} tasks")
        yield "opening her file", partial(window.open_ship, window.document.file.path)
        tabs = window.workspace
        yield from _due(tabs)
        yield from _every_tab(tabs)
        yield from _stops_and_prices(tabs)
        yield from _imported("a defect list", partial(tabs.import_files, [folder / "defects.csv"]))
        yield "old copies: reading", partial(tabs.import_files, [older.parent])
        yield "old copies: accepting", _button("Import", dialog()).click
        yield from _work_list(tabs)
        yield from _meanwhile(tabs.layup, _paper(tabs))
        yield from _meanwhile(tabs.layup, _changes(tabs))
        next_month = _imported("next month's workbook", partial(tabs.import_files, [later]))
        yield from _meanwhile(tabs.layup, next_month)
        yield from _meanwhile(tabs.layup, _recorded(tabs))
        yield "the rest of a run", window.update
        for colours in ("Dark", "Light"):
            yield "changing the colours", window.menus.actions[colours].trigger
        yield "closing the ship", window.close_ship


def _meanwhile(tab, steps):
    """The chief goes on once the list is there, while the rest of the review is worked out."""

    def is_listed():
        is_ready = tab.runner.busy and tab.print_bar.isEnabled() and tab.review.seasons
        return runner.at_work() <= bool(is_ready)

    return ((name, act, is_listed) for name, act in steps)


def _button(text, within):
    found = (b for b in within.findChildren(QPushButton) if b.isVisible() and b.isEnabled())
    return next(b for b in list(found) if b.text().replace("&", "").strip().startswith(text))


def _choose(box, row):
    box.setCurrentIndex(row)
    box.activated.emit(row)


def _pages(name, views: QTabWidget):
    for n in (*range(views.count()), views.currentIndex()):
        if views.isTabVisible(n):
            yield f"{name}: {views.tabText(n).split(' (')[0]}", partial(views.setCurrentIndex, n)


def _imported(name, start):
    yield f"{name}: reading, and its preview", start
    yield from _pages("the preview", dialog().tabs)
    yield f"{name}: accepting", dialog().accept


def _due(tabs):
    due = tabs.due
    yield "showing every task", partial(_choose, due.showing, 2)
    for column in range(len(due.table.rows.columns)):
        yield "sorting", partial(due.table.sortByColumn, column, Qt.SortOrder.DescendingOrder)
    for words in ("valve", "pump bearing", ""):
        yield "filtering", partial(due.table.rows.set_filter, words)
    yield "picking a machine in the chart", partial(due.chart.selectRow, 0)
    yield "picking a machine in the chart", due.chart.clearSelection
    yield from _pages("Due", due.views)
    yield "a PDF of every task", due.print_bar.save_pdf
    due.table.selectRow(0)
    kind = Kind.INSPECT if due.table.selected()[0].task.kind != Kind.INSPECT else Kind.RENEW
    yield "an edit", due.table.kinds.actions()[list(Kind).index(kind)].trigger
    yield "undo", tabs.document.undo


def _every_tab(tabs):
    document = tabs.document

    def edit_meter():
        one, *others = document.ship.machines
        machines = (replace(one, hours_now=one.hours_now + 10), *others)
        document.change("a meter", replace(document.ship, machines=machines))

    for n in (3, 0, 1, 2, 4, 5):
        yield f"the {tabs.tabText(n)} tab", partial(tabs.setCurrentIndex, n)
        yield "an edit", edit_meter
        yield "undo", document.undo
    for row in range(tabs.studies.names.count()):
        yield "turning to each study", partial(tabs.studies.names.setCurrentRow, row)
    yield "the Lives tab", partial(tabs.turn_to, tabs.lives)
    for words in ("pump", ""):
        yield "filtering", partial(tabs.lives.search.setText, words)
    yield "picking a life", partial(tabs.lives.names.setCurrentRow, 1)
    yield from _pages("Lives", tabs.lives.views)


def _stops_and_prices(tabs):
    page, ship = tabs.ship, tabs.document.ship
    names = page.pages.names
    yield "the Ship tab", partial(tabs.turn_to, page)
    for row in (*range(names.count()), 1):
        yield f"Ship: {names.item(row).text()}", partial(names.setCurrentRow, row)
    _choose(page.stops.way, 1)
    page.stops.next.set_day(ship.settings.as_of + datetime.timedelta(250))
    yield "giving the next docking", _button("Fill the calendar", page).click
    parts = [part for part in ship.parts if part.maker_interval][:20]
    machines = {machine.machine_type: machine.name for machine in reversed(ship.machines)}
    prices = [f"{machines[p.machine_type]}\t{p.label}\t{100 * n}" for n, p in enumerate(parts, 1)]
    QApplication.clipboard().setText("\n".join(["Machine\tPart\tPrice", *prices]))
    names.setCurrentItem(names.findItems("Prices", Qt.MatchFlag.MatchStartsWith)[0])
    yield "pasting twenty prices", _button("Paste a price list", page).click
    assert sum(part.replacement_cost is not None for part in tabs.document.ship.parts) == 20


def _select(tab, is_wanted):
    table = tab.packages.table
    rows = [row for row, each in enumerate(table.rows.shown) if each.main and is_wanted(each)]
    largest = max(rows, key=lambda row: len(table.rows.shown[row].lines))
    return "selecting a package", partial(table.selectRow, largest)


def _work_list(tabs):
    tab = tabs.layup
    yield "the Work list tab, with prices", partial(tabs.turn_to, tab)
    yield from _pages("Work list", tab.views)
    yield "all the cautions", tab.cautions.more_button.click
    yield "all the cautions", dialog().reject
    packages, table = tab.packages, tab.packages.table
    yield "showing every package", partial(_choose, packages.showing, 2)
    largest = max(range(len(table.rows.shown)), key=lambda row: len(table.rows.shown[row].lines))
    yield "selecting a package", partial(table.selectRow, largest)
    for column in (*range(len(table.rows.columns)), -1):
        yield "sorting the packages", partial(table.sortByColumn, column, Qt.SortOrder(0))
    for words in ("pump", ""):
        yield "filtering the packages", partial(table.rows.set_filter, words)
    yield "showing every package", partial(_choose, packages.showing, 0)
    for name, row in (("five years' list", tab.period.count() - 1), ("Run", 0)):
        yield name, partial(_choose, tab.period, row), partial(_has_new_list, tab, tab.review.work)


def _has_new_list(tab, before):
    return tab.review.work is not before


def _paper(tabs):
    tab = tabs.layup
    yield _select(tab, lambda each: True)
    for row in range(tab.sheet.count()):
        _choose(tab.sheet, row)
        yield f"a PDF of “{tab.sheet.currentText()}”", tab.print_bar.save_pdf
        if dialog():  # there is nothing to put on this sheet
            yield "closing a message", dialog().reject
    _choose(tab.sheet, 0)
    yield "the list in Excel", tab.print_bar.save_workbook
    yield "the print preview", tab.print_bar.preview
    yield "the print preview", partial(dialog().pages.turn_to, 3)
    yield "the print preview", dialog().reject
    yield "Saved plans", tab.saved_button.click
    yield from _pages("Saved plans", dialog().views)
    yield "Saved plans", dialog().reject


def _changes(tabs):
    tab, today = tabs.layup, tabs.layup.review.work.schedule.today
    yield _select(tab, lambda each: each.when != When.OVERDUE and (each.date - today).days > 60)
    yield "moving: the dialog", _button("Move…", tab).click
    day = dialog().date.day() - datetime.timedelta(30)
    yield "moving: another day", partial(dialog().date.set_day, day)
    yield "moving: agreeing", dialog().accept
    assert tabs.document.ship.moves
    yield "undoing a move", tabs.document.undo
    yield _select(tab, lambda each: each.when == When.OVERDUE)
    yield "postponing: the dialog", _button("Postpone…", tab).click
    dialog().reason.setText("Spares reach us at the yard")
    yield "postponing: agreeing", dialog().accept
    assert tabs.document.ship.postponements
    yield f"a PDF of “{tab.sheet.currentText()}”", tab.print_bar.save_pdf
    yield "Work list: Part by part", partial(tab.views.setCurrentIndex, 2)
    yield "showing every part", partial(_choose, tab.list.showing, 2)
    plan = tab.review.plan
    lines = zip(plan.lines, plan.problem.possible, strict=True)
    line = next(line for line, possible in lines if line.action == KEEP and possible[1])
    yield "ticking a part", partial(tab.list.table.rows.on_tick, line, True)
    assert tabs.document.ship.choices
    yield "undoing a tick", tabs.document.undo
    yield "Work list: The list", partial(tab.views.setCurrentIndex, 0)


def _recorded(tabs):
    tab, entries = tabs.layup, tabs.document.ship.entries
    yield "the Work list tab, with prices", partial(tabs.turn_to, tab)
    yield _select(tab, lambda each: each.when == When.OVERDUE)
    yield "Record as done: the dialog", tab.done_button.click
    dialog().findings.setText("Seat pitted, ground in")
    yield "Record as done: recording", dialog().accept
    assert tabs.document.ship.entries != entries
    yield "undo", tabs.document.undo
