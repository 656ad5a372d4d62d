"""What a chief does with a workbook of 3,000 tasks, step by step, for `window_stalls`."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.ship.tasks import Kind
from tests.engine_room import write


def steps(window, folder):
    """Yields (name, what to do, when it is over). Each is made once the one before has ended."""
    first, later = folder / "first.xlsx", folder / "later.xlsx"
    write(first, 5)
    write(later, 5, months_later=1)

    def now():
        return True

    def preview():
        box = QApplication.activeModalWidget()
        return box if hasattr(box, "outcome") else None

    def in_preview(name, start):
        """The preview runs a loop of its own, so its steps are set off by a timer."""
        pages, timer = [], QTimer(window, interval=300)

        def turn():
            if box := preview():
                pages.append(len(pages))
                if pages[-1] < box.tabs.count():
                    box.tabs.setCurrentIndex(pages[-1])
                else:
                    timer.stop()
                    box.accept()

        timer.timeout.connect(turn)
        timer.start()
        return name, start, lambda: pages and not timer.isActive()

    yield in_preview("a first workbook, and its preview", partial(window.open_any, first))
    path = window.document.file.path
    print(f"{len(window.document.ship.tasks):,} tasks")
    yield "opening her file", partial(window.open_ship, path), now
    tabs, document = window.workspace, window.document
    due = tabs.due

    def every_task():
        due.showing.setCurrentIndex(2)
        due.showing.activated.emit(2)

    yield "showing every task", every_task, now
    for column in range(len(due.table.rows.columns)):
        order = Qt.SortOrder.DescendingOrder
        yield "sorting", partial(due.table.sortByColumn, column, order), now
    for words in ("valve", "pump bearing", ""):
        yield "filtering", partial(due.table.rows.set_filter, words), now
    yield "picking a machine in the chart", partial(due.chart.selectRow, 0), now
    yield "picking a machine in the chart", due.chart.clearSelection, now

    def edit_task():
        due.table.selectRow(0)
        kind = Kind.INSPECT if due.table.selected()[0].task.kind != Kind.INSPECT else Kind.RENEW
        due.table.kinds.actions()[list(Kind).index(kind)].trigger()

    def edit_meter():
        one, *others = document.ship.machines
        machines = (replace(one, hours_now=one.hours_now + 10), *others)
        document.change("a meter", replace(document.ship, machines=machines))

    yield "an edit", edit_task, now
    yield "undo", document.undo, now
    for n in (3, 0, 1, 2):
        yield f"the {tabs.tabText(n)} tab", partial(tabs.setCurrentIndex, n), now
        yield "an edit", edit_meter, now
        yield "undo", document.undo, now
    yield "the Lives tab", partial(tabs.turn_to, tabs.lives), now
    for words in ("pump", ""):
        yield "filtering", partial(tabs.lives.search.setText, words), now
    yield "the Work list tab, which makes the list", partial(tabs.setCurrentIndex, 4), now
    yield "the Studies tab", partial(tabs.setCurrentIndex, 5), now
    yield in_preview("next month's workbook, and its preview", partial(tabs.import_files, [later]))
    yield "undo", document.undo, now
