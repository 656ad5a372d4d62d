"""A form made from field descriptions, each box with its unit and its explanation."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from core.common.errors import Refusal
from core.logbook.tables.field_values import typed_text
from core.report.blocks import Figure, Value, in_money
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from desktop import preferences
from desktop.widgets import basics
from desktop.widgets.editing import check_typing
from desktop.widgets.table_model import Column


def read_field(spec: Field, text: str) -> Any:
    value = typed_text(spec, text, preferences.decimal_mark())
    spec.check(value)
    return {fields.TEXT: "", fields.NAMES: ()}.get(spec.kind) if value is None else value


def field_column(spec: Field, ship: Ship, editable: bool = True) -> Column:
    def shown(record: Any) -> Value:
        value = getattr(record, spec.name)
        return (
            Figure(spec.show(value), value)
            if spec.kind in fields.NUMERIC and value is not None
            else spec.show(value)
        )

    heading = in_money(spec.heading, ship) if spec.kind == fields.MONEY else spec.heading
    if spec.unit and "hours" not in heading.lower():
        heading += f", {spec.unit}"
    return Column(
        heading,
        shown,
        spec.kind in fields.NUMERIC,
        spec.help,
        editable=lambda _: editable,
        options=spec.options,
    )


class Form(QWidget):
    """`check` may refuse a value in the light of the others; `accept` is given each good one.

    With `explained`, the explanations stand beside the boxes, not only in tooltips.
    """

    def __init__(
        self,
        specs: Sequence[Field],
        notice: basics.Notice,
        accept: Callable[[Field, Any], object],
        check: Callable[[Field, Any], object] = lambda spec, value: None,
        explained: bool = False,
    ) -> None:
        super().__init__()
        self.specs, self._notice, self._accept, self._check = specs, notice, accept, check
        self.boxes: dict[str, QLineEdit | QComboBox | QCheckBox] = {}
        self._units: dict[str, QLabel] = {}
        self._values: dict[str, Any] = {}
        self._refused_at = -math.inf
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(5)
        for row, spec in enumerate(specs):
            name, box = basics.label(spec.heading), self._box(spec)
            unit = self._units[spec.name] = basics.label(spec.unit, "muted", wrap=False)
            self.boxes[spec.name] = box
            box.setAccessibleName(spec.heading)
            for column, widget in enumerate((name, box, unit)):
                widget.setToolTip(basics.tip(spec.help))
                grid.addWidget(widget, row, column)
            if not explained and not isinstance(box, QComboBox):
                grid.setAlignment(box, Qt.AlignmentFlag.AlignRight)  # beside its unit
            if explained:
                grid.addWidget(basics.label(spec.help, "muted"), row, 3)
        if explained:
            grid.setColumnMinimumWidth(0, 14 * self.fontMetrics().height())
            grid.setColumnMinimumWidth(2, 44)
        grid.setColumnStretch(3 if explained else 0, 1)
        width = 190 if explained else 100
        for box in self.boxes.values():
            if not isinstance(box, QComboBox) or explained:
                box.setFixedWidth(width)

    def _box(self, spec: Field) -> QLineEdit | QComboBox | QCheckBox:
        if spec.kind == fields.CHOICE:
            choice = basics.choice(
                (option, option[:1].upper() + option[1:]) for option in spec.options
            )
            choice.activated.connect(lambda: self._take(spec, choice.currentData()))
            return choice
        if spec.kind == fields.FLAG:
            tick = QCheckBox()
            tick.clicked.connect(lambda: self._take(spec, tick.isChecked()))
            return tick
        line = QLineEdit(placeholderText="none" if spec.optional else "")
        if spec.kind != fields.TEXT:
            line.setAlignment(Qt.AlignmentFlag.AlignRight)
        line.textEdited.connect(
            lambda: check_typing(
                line, self._notice, lambda: self._check(spec, read_field(spec, line.text()))
            )
        )
        line.editingFinished.connect(lambda: self._finish(spec, line))
        return line

    def _take(self, spec: Field, value: Any) -> None:
        self._notice.tell("")  # an earlier refusal is done with
        self._accept(spec, value)

    def _finish(self, spec: Field, line: QLineEdit) -> None:
        if not line.isModified():
            return
        line.setModified(False)
        self._refused_at = -math.inf
        basics.restyle(line, "wrong", False)
        try:
            value = read_field(spec, line.text())
            self._check(spec, value)
            self._take(spec, value)
        except Refusal as refusal:
            self._notice.tell(f"Not changed. {refusal}", "error")
            self._refused_at = time.monotonic()
        line.setText(spec.show(self._values.get(spec.name)))

    def finish(self) -> bool:
        """Takes in a value that is still being typed. False if that has just been refused."""
        for spec in self.specs:
            if isinstance(line := self.boxes[spec.name], QLineEdit):
                self._finish(spec, line)
        # Pressing a button ends the typing a moment before the button itself acts.
        refused, self._refused_at = time.monotonic() - self._refused_at < 1, -math.inf
        return not refused

    def show_values(self, record: object, currency: str) -> None:
        for spec in self.specs:
            box, value = self.boxes[spec.name], getattr(record, spec.name)
            self._values[spec.name] = value
            if isinstance(box, QComboBox):
                box.setCurrentIndex(box.findData(value))
            elif isinstance(box, QCheckBox):
                box.setChecked(value)
            elif not box.isModified():
                box.setText(spec.show(value))
                box.setCursorPosition(0)
            if spec.kind == fields.MONEY:
                self._units[spec.name].setText(currency + spec.unit)
