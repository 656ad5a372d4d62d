"""Editable tables of the ship's engines, parts and jobs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import count
from types import SimpleNamespace
from typing import Any

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from core.common import formatting
from core.lives.reference_life import IN_WORDS, retold, typical_of, way_of
from core.report.blocks import Value
from core.ship import edits, fields
from core.ship.fields import Field
from core.ship.records import Job, Machine, Part, Ship
from core.studies.renaming import put_machine
from desktop.document import Document
from desktop.ship_view import ShipView
from desktop.widgets import basics, message_boxes
from desktop.widgets.editing import EditTable
from desktop.widgets.form import field_column, read_field
from desktop.widgets.machines import EDITED, machine_columns
from desktop.widgets.screen import is_short
from desktop.widgets.table_model import Column


@dataclass(frozen=True)
class Kind:
    name: str
    collection: str  # of Ship
    specs: tuple[Field, ...]
    new: Callable[[Ship, str], Any]
    put: Callable[[Ship, str | None, Any], Ship]


def _new_part(ship: Ship, name: str) -> Part:
    return Part(name, max((part.per_engine for part in ship.parts), default=1))


ENGINES = Kind(
    "machine",
    "machines",
    tuple(fields.named(fields.MACHINE, name) for name in EDITED),
    lambda ship, name: Machine(name),
    put_machine,
)
PARTS = Kind("part", "parts", fields.PART, _new_part, edits.put_part)
JOBS = Kind("job", "jobs", fields.JOB, lambda ship, name: Job(name), edits.put_job)


def _in_words(part: Part) -> dict[str, Any]:
    return {"typical": typical_of(part.shape, part.scale), "way": way_of(part.shape)}


def _life_column(spec: Field, ship: Ship) -> Column:
    """A part's reference life, in the chief's words."""
    column = field_column(spec, ship)

    def shown(part: Part) -> Value:
        return column.value(SimpleNamespace(**_in_words(part)))

    return replace(column, value=shown)


def _column(spec: Field, ship: Ship, editable: bool) -> Column:
    """What was never given shows as a blank, and not as the 0 that is kept for it."""
    column = field_column(spec, ship, editable)
    if spec.name not in fields.ZERO_IF_BLANK:
        return column
    return replace(
        column, value=lambda each: column.value(each) if fields.is_given(spec, each) else ""
    )


class RecordTable(ShipView):
    """With `fixed`, rows cannot be added, removed or renamed here."""

    def __init__(
        self,
        document: Document,
        kind: Kind,
        notice: basics.Notice,
        names: Sequence[str] = (),
        title: str = "",
        about: str = "",
        buttons: Sequence[QWidget] = (),
        fixed: bool = False,
        rows_high: int = 0,
    ) -> None:
        super().__init__(document)
        self.kind, self._fixed, self._rows_high = kind, fixed, rows_high
        self.specs = [fields.named((*kind.specs, *IN_WORDS), name) for name in names] or list(
            kind.specs
        )
        hint = (
            "Add parts on the Parts page."
            if fixed
            else f"No {kind.name}s yet. Press “Add {kind.name}”, or paste rows from Excel."
        )
        self.table = EditTable(document, kind.collection, self._edit, notice, hint, grows=not fixed)
        self.add_button = basics.button(f"Add {kind.name}", self._add, "add")
        self.remove_button = basics.button(
            "Remove", self._remove, "remove", f"Remove the selected {kind.name}."
        )
        note = basics.label(about, "muted")
        head = basics.flow(
            basics.label(title or kind.collection.capitalize(), "heading", wrap=False),
            note,
            *buttons,
            grow=note,
        )
        for widget in () if fixed else (self.add_button, self.remove_button):
            head.addWidget(widget)
        if not rows_high:
            head.addWidget(self.table.filter_box())
        self.setLayout(basics.column(head, self.table, grow=self.table))

    def _records(self, ship: Ship) -> tuple[Any, ...]:
        return getattr(ship, self.kind.collection)

    def refresh(self) -> None:
        ship = self.document.ship
        columns = [
            _life_column(spec, ship)
            if spec in IN_WORDS
            else _column(spec, ship, not (self._fixed and spec.name == "name"))
            for spec in self.specs
        ]
        self.table.show_rows(
            machine_columns(ship) if self.kind is ENGINES else columns, self._records(ship)
        )
        self._set_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_height()

    def _set_height(self) -> None:
        if self._rows_high:
            most = 3 if is_short(self) else 7
            rows = min(max(len(self.table.rows.records), self._rows_high), most)
            heading = self.table.horizontalHeader().minimumHeight()  # it may be folded
            row = self.table.verticalHeader().defaultSectionSize()
            self.table.setFixedHeight(heading + rows * row + 4)

    def _edit(self, ship: Ship, record: Any, texts: dict[int, str]) -> Ship:
        # An earlier cell of the same paste may have changed the record already.
        now = next(
            (each for each in self._records(ship) if record and each.name == record.name), None
        )
        fresh = self.kind.new(ship, "")
        values: dict[str, Any] = {}
        for column, text in texts.items():
            spec = self.specs[column]
            if spec.name == "stock":
                values["stock_counted"] = bool(text.strip())
            if spec.name in fields.ZERO_IF_BLANK:
                values[spec.name] = read_field(spec, text.strip() or "0")
            elif now or text.strip():  # a blank cell of a new row takes the default
                values[spec.name] = read_field(spec, text)
        if told := {spec.name: values.pop(spec.name) for spec in IN_WORDS if spec.name in values}:
            # A row copied from this table brings its life exactly, not only as near as words go.
            alike = (part for part in (now or fresh, *ship.parts) if _in_words(part) == told)
            part = next(alike, now or fresh)
            values["shape"], values["scale"] = retold(part.shape, part.scale, **told)
        return self.kind.put(ship, now.name if now else None, replace(now or fresh, **values))

    def _add(self) -> None:
        taken = {formatting.folded(record.name) for record in self._records(self.document.ship)}
        name = next(
            n for k in count(1) if formatting.folded(n := f"New {self.kind.name} {k}") not in taken
        )
        if self.document.attempt(
            f"new {self.kind.name}",
            lambda ship: self.kind.put(ship, None, self.kind.new(ship, name)),
        ):
            rows = [n for n, record in enumerate(self.table.rows.shown) if record.name == name]
            for row in rows:
                self.table.setFocus()
                self.table.setCurrentIndex(self.table.rows.index(row, 0))
                self.table.edit(self.table.currentIndex())

    def _remove(self) -> None:
        names = [record.name for record in self.table.selected()]
        if not names:
            self.table.notice.tell(f"First select the {self.kind.name} to remove.", "info")
            return
        logged = self.kind is not JOBS and sum(
            (entry.engine if self.kind is ENGINES else entry.part) in names and not entry.deleted
            for entry in self.document.ship.entries
        )
        if logged and not message_boxes.message(
            self,
            f"Removing {formatting.listed(names)} also removes"
            f" {formatting.count(logged, 'logbook entry', 'logbook entries')}.",
            "Remove",
            warning=True,
        ):
            return

        def without(ship: Ship) -> Ship:
            for name in names:
                ship = self.kind.put(ship, name, None)
            return ship

        self.document.attempt(f"removal of {formatting.listed(names)}", without)
