"""Where each piece of heavy work can be done, and the labour that it takes."""

from core.report.blocks import whole
from core.schedule import places
from core.schedule.places import Alike
from core.schedule.stops import Calendar
from core.ship import fields
from core.ship.records import Ship
from core.ship.tasks import Where
from desktop.document import Document
from desktop.ship_view import ShipView
from desktop.widgets import basics
from desktop.widgets.editing import EditTable
from desktop.widgets.form import read_field
from desktop.widgets.table_model import Column

_USUAL = "the usual rule"
_WHERE = fields.Field(
    "where", "Where", fields.CHOICE, "", optional=True, options=(*map(str, Where), _USUAL)
)
_LABOUR = fields.Field("labour_hours", "Labour hours", fields.NUMBER, "", "h", optional=True)
_WHERE_COLUMN = 4


class PlacesPage(ShipView):
    def __init__(self, document: Document, notice: basics.Notice) -> None:
        super().__init__(document)
        hint = "This page lists the schedule's work. Import the ship's workbook first."
        self.table = EditTable(document, "where work is done", self._edit, notice, hint)
        about = basics.label(
            "Usually the main engine is opened in port, or at the lay-up if she has one;"
            " under-water work waits for the dock; and the rest is done at any time, one of a set"
            " at once.",
            "muted",
        )
        title = basics.label("Where work is done", "heading", wrap=False)
        head = basics.row(title, about, self.table.filter_box(), grow=about)
        self.setLayout(basics.column(head, self.table, grow=self.table))

    def refresh(self) -> None:
        ship = self.document.ship
        lays_up = Calendar(ship).lays_up
        columns = [
            Column("Machine", lambda each: each.whose),
            Column("Part", lambda each: each.task.item),
            Column("Work", lambda each: each.task.text),
            Column("Tasks", lambda each: whole(len(each.ids)), numeric=True),
            Column(
                "Where",
                lambda each: str(places.place_of(each.task, ship, lays_up)),
                editable=lambda _: True,
                options=_WHERE.options,
            ),
            Column(
                "Labour hours",
                lambda each: _LABOUR.show(each.task.labour_hours),
                numeric=True,
                about="For one unit. Blank: the part's own.",
                editable=lambda _: True,
            ),
            Column("Set by", lambda each: "You" if each.task.where else "The usual rule"),
        ]
        self.table.show_rows(columns, places.alike(ship))

    def _edit(self, ship: Ship, alike: Alike, texts: dict[int, str]) -> Ship:
        for column, text in texts.items():
            if column == _WHERE_COLUMN:
                where = read_field(_WHERE, text) or _USUAL
                ship = places.changed(ship, alike, where="" if where == _USUAL else where)
            else:
                ship = places.changed(ship, alike, labour_hours=read_field(_LABOUR, text))
        return ship
