"""The map of cylinders by parts: each part's hours, shaded by its chance of failing in a year."""

from typing import NamedTuple

from PySide6.QtGui import QColor

from core.common import formatting
from core.common.errors import Refusal
from core.history import derive
from core.history.derive import PartAge
from core.logbook.tables.field_values import typed_text
from core.report.blocks import Figure, Value
from core.ship import edits, fields
from core.ship.records import Ship, Slot
from desktop import preferences, theme
from desktop.document import Document
from desktop.ship_view import ShipView
from desktop.widgets import basics
from desktop.widgets.editing import EditTable
from desktop.widgets.table_model import Column

_HOURS = fields.named(fields.AGE, "hours")
_BASES = {
    derive.LOGGED: "From the logbook.",
    derive.STATED: "As entered, or from a running-hours sheet.",
    derive.ESTIMATED: "Estimated from a date in the logbook.",
    derive.ORIGINAL: "No renewal is on record, so it is taken to be as old as the engine.",
    derive.AT_LEAST: (
        "At least this: it was in place when the logbook began. Type its hours if you know them."
    ),
}
_MARKS = {derive.AT_LEAST: "≥", derive.ESTIMATED: "≈"}


class _Line(NamedTuple):
    engine: str
    part: str
    positions: int

    def slot(self, position: int) -> Slot:
        return Slot(self.engine, self.part, position)


class HoursMap(ShipView):
    def __init__(self, document: Document, notice: basics.Notice) -> None:
        super().__init__(document)
        self._ages: dict[Slot, PartAge] = {}
        self._chances: dict[Slot, float] = {}
        self.table = EditTable(
            document,
            "a part's hours",
            self._edit,
            notice,
            "Add parts on the Parts page, and their hours appear here.",
        )
        self.table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 3)
        self.table.padding, self.table.cells.margin = 9, 3
        self.table.setProperty("tight", True)
        note = basics.label(
            "Under the hours: the chance of failing within a year if kept. Type over the hours, or"
            " paste them from Excel.",
            "muted",
        )
        head = basics.row(
            basics.label("Hours by cylinder", "heading", wrap=False),
            note,
            self.table.filter_box(),
            grow=note,
        )
        self.setLayout(basics.column(head, self.table, grow=self.table))

    def refresh(self) -> None:
        life_models = self.document.life_models
        if life_models is None:
            return  # `learned` will bring us back
        ship = life_models.ship
        self._ages, self._chances = life_models.history.ages, life_models.chances_of_failing()
        lines = [
            _Line(e.name, p.name, p.per_engine)
            for e in ship.machines
            if e.has_meter
            for p in ship.parts_of(e)
        ]
        widest = max((line.positions for line in lines), default=0)
        names = [
            Column("Machine", lambda line: line.engine),
            Column("Part", lambda line: ship.label(line.part)),
        ]
        self.table.show_rows([*names, *map(self._column, range(1, widest + 1))], lines)

    def _column(self, position: int) -> Column:
        def age(line: _Line) -> PartAge | None:
            return self._ages.get(line.slot(position))

        def shown(line: _Line) -> Value:
            if not (known := age(line)):
                return ""
            chance = self._chances.get(line.slot(position))
            risk = (
                ("" if self.document.ship.tasks else "no life")
                if chance is None
                else formatting.chance(chance).replace("under ", "<").replace("over ", ">")
            )
            hours = f"{_MARKS.get(known.basis, '')}{known.hours:,.0f}"
            if known.basis == derive.AT_LEAST and known.hours < 1:
                hours = "not known"
            return Figure(f"{hours}\n{risk}".strip(), known.hours)

        def shade(line: _Line) -> QColor:
            c = theme.colours()
            if not age(line):
                return QColor(c.window)
            # The root spreads out the small chances, where most parts are.
            return theme.mixed(
                c.base,
                c.series[1],
                0.62 * min(self._chances.get(line.slot(position), 0) / 0.6, 1) ** 0.7,
            )

        return Column(
            str(position),
            shown,
            numeric=True,
            tip=lambda line: (
                f"{line.slot(position)}\n{_BASES[known.basis]}" if (known := age(line)) else ""
            ),
            shade=shade,
            editable=lambda line: position <= line.positions,
            typed=lambda line: formatting.exact(known.hours) if (known := age(line)) else "",
        )

    def _edit(self, ship: Ship, line: _Line, texts: dict[int, str]) -> Ship:
        for column, text in texts.items():
            slot = line.slot(column - 1)
            try:
                hours = typed_text(_HOURS, text, preferences.decimal_mark())
                if hours is not None:
                    _HOURS.check(hours)
                ship = edits.set_age(ship, slot, hours)
            except Refusal as refusal:
                raise Refusal(f"{slot}: {refusal}") from None
        return ship
