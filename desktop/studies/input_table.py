"""A table of a study's inputs that the chief types or pastes into."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, row_type, with_inputs
from desktop.studies.page import StudyPage
from desktop.widgets import basics
from desktop.widgets.editing import EditTable
from desktop.widgets.form import field_column, read_field


class _Numbered:
    """A row with its place in the table, since two rows may be equal."""

    def __init__(self, number: int, row: Any) -> None:
        self.number, self._row = number, row

    def __getattr__(self, name: str) -> Any:
        return getattr(self._row, name)


class InputTable(QWidget):
    """Shows the field `name` of the page's inputs. Its row type needs a default for every field.

    The page calls `refresh` from its `show_inputs`.
    """

    def __init__(
        self,
        page: StudyPage,
        name: str,
        specs: Sequence[Field],
        about: str,
        hint: str,
        *buttons: QWidget,
    ) -> None:
        super().__init__()
        self.page, self.name, self.specs = page, name, specs
        self._new = row_type(page.inputs_type, name)
        self.table = EditTable(page.subject, "a study", self._edit, page.notice, hint, grows=True)
        note = basics.label(about, "muted")
        add, remove = (
            basics.button("Add row", self._add, "add"),
            basics.button("Remove", self._remove, "remove"),
        )
        layout = basics.column(
            note, basics.flow(*buttons, add, remove, None), self.table, grow=self.table
        )
        layout.setContentsMargins(0, basics.GAP, 0, 0)
        self.setLayout(layout)

    @property
    def rows(self) -> tuple[Any, ...]:
        return getattr(self.page.inputs, self.name)

    def refresh(self) -> None:
        columns = [field_column(spec, self.page.subject.ship) for spec in self.specs]
        self.table.show_rows(columns, [_Numbered(n, row) for n, row in enumerate(self.rows)])

    def _edit(self, ship: Ship, record: _Numbered | None, texts: dict[int, str]) -> Ship:
        inputs = inputs_of(ship, self.page.inputs_type)
        rows = list(getattr(inputs, self.name))
        values = {self.specs[n].name: read_field(self.specs[n], text) for n, text in texts.items()}
        if record is None:
            rows.append(self._new(**values))
        else:
            rows[record.number] = rows[record.number]._replace(**values)
        return with_inputs(ship, replace(inputs, **{self.name: tuple(rows)}))

    def _add(self) -> None:
        self.page.set_inputs(**{self.name: (*self.rows, self._new())})
        self.table.setFocus()
        self.table.setCurrentIndex(self.table.rows.index(len(self.table.rows.shown) - 1, 0))

    def _remove(self) -> None:
        gone = {record.number for record in self.table.selected()}
        self.page.set_inputs(
            **{self.name: tuple(row for n, row in enumerate(self.rows) if n not in gone)}
        )
