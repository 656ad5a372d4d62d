"""The ship's stops: two answers that fill the calendar, and the table in which to correct it."""

import datetime
from dataclasses import replace

from core.logbook.readers.stops import stop_kind
from core.report import blocks as b
from core.schedule.calendar import add_months, today_of
from core.schedule.stops import USUAL_DAYS, with_usual_stops
from core.schedule.work import end_date
from core.ship import edits, fields
from core.ship.records import Ship
from core.ship.tasks import Stop, StopKind
from desktop.document import Document
from desktop.ship_view import ShipView
from desktop.widgets import basics
from desktop.widgets.dates import DateBox
from desktop.widgets.editing import EditTable
from desktop.widgets.form import field_column, read_field
from desktop.widgets.table_model import Column

_WAYS = (
    (str(StopKind.LAY_UP), "She lays up each winter"),
    (str(StopKind.DRY_DOCK), "She trades all year, and docks"),
)


class StopsPage(ShipView):
    def __init__(self, document: Document, notice: basics.Notice) -> None:
        super().__init__(document)
        self.way = basics.choice(_WAYS)
        self.next = DateBox(add_months(today_of(document.ship), 1))
        fill = basics.button(
            "Fill the calendar",
            self._fill,
            about="Five years of lay-ups, or a docking every 30 months. Then correct the table.",
            primary=True,
        )
        self.next.returnPressed.connect(self._fill)
        hint = "No stops yet. Answer the two questions above, or paste rows from Excel."
        self.table = EditTable(document, "stops", self._edit, notice, hint, grows=True)
        about = basics.label(
            "Machines gather no hours in a lay-up or a dock. After the last one here, more are"
            " assumed at the same spacing.",
            "muted",
        )
        head = basics.row(
            basics.label("Stops", "heading", wrap=False),
            about,
            basics.button("Add stop", self._add, "add"),
            basics.button("Remove", self._remove, "remove", "Remove the selected stops."),
            grow=about,
        )
        when = basics.label("Her next stop begins on", wrap=False)
        answers = basics.panel(basics.row(self.way, when, self.next, fill, None, margin=10), "card")
        self.setLayout(basics.column(answers, head, self.table, grow=self.table))

    def refresh(self) -> None:
        ship = self.document.ship
        date = Column("Date", lambda stop: b.day(stop.date), editable=lambda _: True)
        self.table.show_rows([date, *(field_column(s, ship) for s in fields.STOP)], ship.stops)
        # The two answers must not contradict the table under them.
        long = (s for s in ship.stops if s.kind != StopKind.PORT and s.date >= today_of(ship))
        if coming := min(long, key=lambda stop: stop.date, default=None):
            self.way.setCurrentIndex(self.way.findData(str(coming.kind)))
            self.next.set_day(coming.date)

    def _fill(self) -> None:
        kind = StopKind(self.way.currentData())
        self.document.attempt(
            "the calendar of stops",
            lambda ship: with_usual_stops(ship, kind, self.next.day(), USUAL_DAYS[kind]),
        )

    def _edit(self, ship: Ship, stop: Stop | None, texts: dict[int, str]) -> Ship:
        # An earlier cell of the same edit may have changed the stop already.
        now = next((each for each in ship.stops if stop and each[:2] == stop[:2]), None)
        new = now or Stop(today_of(ship), StopKind.PORT)
        for column, text in texts.items():
            if not column:
                new = new._replace(date=end_date(text))
            elif (spec := fields.STOP[column - 1]).name == "kind":
                new = new._replace(kind=stop_kind(text))
            else:
                blank = "0" if spec.name == "days" else ""
                new = new._replace(**{spec.name: read_field(spec, text.strip() or blank)})
        return edits.set_stops(ship, [*(each for each in ship.stops if each is not now), new])

    def _add(self) -> None:
        ship = self.document.ship
        last = max([today_of(ship), *(s.date for s in ship.stops if s.kind == StopKind.PORT)])
        new = Stop(last + datetime.timedelta(30), StopKind.PORT, 2)
        self.document.attempt("new stop", lambda ship: edits.set_stops(ship, [*ship.stops, new]))

    def _remove(self) -> None:
        if not (gone := self.table.selected()):
            self.table.notice.tell("First select the stop to remove.", "info")
            return
        ship = self.document.ship
        kept = tuple(stop for stop in ship.stops if stop not in gone)
        self.document.change("removal of a stop", replace(ship, stops=kept))
