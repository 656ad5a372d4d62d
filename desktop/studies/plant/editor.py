"""The tree editor: the plant on the left, and the selected item's figures on the right."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QLineEdit,
    QScrollArea,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from core.common import formatting
from core.common.errors import Refusal
from core.lives import reference_life
from core.ship.fields import Field
from core.studies.plant import edits
from core.studies.plant.edits import Rows
from core.studies.plant.inputs import ROW, Row
from core.studies.plant.model import rows_of
from core.studies.plant.tree import OF_A_GROUP, OF_A_STANDBY, has_data, key, ships_own
from desktop.studies.page import StudyPage
from desktop.widgets import basics, message_boxes
from desktop.widgets.form import Form

_NUMBER = Qt.ItemDataRole.UserRole
_PARAMETERS = ("shape", "scale")
_AS_WELL, _ANOTHER = "Needed as well", "Another of them"
_SHORT = {"rate": "Failures", "waiting_rate": "Failures while waiting"}


def _specs(names: tuple[str, ...]) -> list[Field]:
    return [
        replace(spec, heading=f"{_SHORT[spec.name]} per 1000 h") if spec.name in _SHORT else spec
        for spec in ROW
        if spec.name in names
    ]


class PlantEditor(QWidget):
    def __init__(self, page: StudyPage) -> None:
        super().__init__()
        self.page, self.rows, self.selected = page, rows_of(page.subject.ship), 0
        self._shown: object = None
        self._lines: dict[int, QTreeWidgetItem] = {}
        self.tree = QTreeWidget()
        self.tree.setHeaderLabels(["Item", "Taken as"])
        self.tree.setAccessibleName("Plant")
        self.tree.setIndentation(14)
        self.tree.setColumnWidth(0, 235)
        self.tree.setUniformRowHeights(True)
        self.tree.currentItemChanged.connect(self._picked)
        apart = (*OF_A_GROUP, *OF_A_STANDBY, *_PARAMETERS)
        of_items = tuple(spec.name for spec in ROW[2:] if spec.name not in apart)
        self.name_form, self.group_form, self.item_form, self.standby_form = self.forms = [
            Form(_specs(names), page.notice, self._set)
            for names in (("name",), OF_A_GROUP, of_items, OF_A_STANDBY)
        ]
        self.life_form = Form(reference_life.IN_WORDS, page.notice, self._set_life)
        self.life_form.boxes["way"].setFixedWidth(170)
        self.details_form = Form(_specs(_PARAMETERS), page.notice, self._set)
        self.details = QCheckBox("Show the details of its life")
        self.details.toggled.connect(self._show_selected)
        self.forms += [self.life_form, self.details_form]
        self.name_form.boxes["name"].setFixedWidth(215)
        self.part_of, self.also = basics.CarefulChoice(), basics.CarefulChoice()
        self.part_of.activated.connect(self._move)
        self.also.activated.connect(self._share)
        places = []
        for box, label, about in (
            (self.part_of, "Part of", "Moves it to another group."),
            (self.also, "Also part of", "Shares it: one item that serves several groups."),
        ):
            box.setFixedWidth(190)
            box.setAccessibleName(label)
            box.setToolTip(basics.tip(about))
            places.append(basics.row(basics.label(label, wrap=False), None, box))
        self._hint = basics.label(role="muted")
        side = QScrollArea(widgetResizable=True)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        column = basics.column(
            self.name_form,
            *places,
            self.group_form,
            self.item_form,
            self.life_form,
            self.details,
            self.details_form,
            self.standby_form,
            self._hint,
            None,
        )
        column.setSpacing(5)
        side.setWidget(basics.panel(column))
        side.setFixedWidth(330)
        self.standby_button = basics.button(
            "Add standby", self._add_standby, about="A unit like the selected one, which waits."
        )
        self.remove_button = basics.button("Remove", self._remove, "remove")
        buttons = basics.flow(
            basics.button(
                "Add item", lambda: self._add(False), "add", "A machine, in the selected group."
            ),
            basics.button(
                "Add group", lambda: self._add(True), "add", "A group, in the selected group."
            ),
            self.standby_button,
            self.remove_button,
            None,
        )
        body = basics.row(self.tree, side, grow=self.tree)
        layout = basics.column(buttons, body, grow=body)
        layout.setContentsMargins(0, basics.GAP, 0, 0)
        self.setLayout(layout)

    def refresh(self) -> None:
        ship = self.page.subject.ship
        self.rows = rows_of(ship)
        self.selected = max(min(self.selected, len(self.rows) - 1), 0)
        self._own = ships_own(ship)
        self._members = defaultdict(list)
        for n, row in enumerate(self.rows):
            self._members[key(row.part_of)].append(n)
        self.tree.blockSignals(True)
        if self._shown != (self.rows, self._own):
            self._shown = self.rows, self._own
            self._fill()
        if self.selected in self._lines:
            self.tree.setCurrentItem(self._lines[self.selected])
        self.tree.blockSignals(False)
        self._show_selected()

    def _fill(self) -> None:
        """A shared group shows its members where it first stands."""
        place = self.tree.verticalScrollBar().value()
        self.tree.clear()
        self._lines, opened = {}, set()
        uses = Counter(key(row.name) for row in self.rows)
        todo = [(n, self.tree.invisibleRootItem()) for n in self._members[""]]
        for n, above in todo:
            row, name = self.rows[n], key(self.rows[n].name)
            item = edits.item_of(self.rows, name) if uses[name] > 1 else row
            text = (
                self._summary(item)
                + (", standby" if item.standby else "")
                + (", shared" if uses[name] > 1 else "")
            )
            line = self._lines[n] = QTreeWidgetItem(above, [row.name, text])
            line.setData(0, _NUMBER, n)
            if name not in opened:
                opened.add(name)
                todo += [(member, line) for member in self._members.get(name, ())]
        self.tree.expandAll()
        self.tree.verticalScrollBar().setValue(place)

    def _is_ships(self, row: Row) -> bool:
        is_bare = not has_data(row) and not self._members.get(key(row.name))
        return is_bare and formatting.folded(row.name) in self._own

    def _summary(self, row: Row) -> str:
        if size := len(self._members.get(key(row.name), ())):
            return f"needs {row.needed} of {size}" if row.needed else "needs all"
        if row.chance is not None:
            return f"{formatting.exact(100 * row.chance)}% a voyage"
        if row.rate is not None:
            return f"{formatting.exact(row.rate)} per 1000 h"
        if has_data(row):
            return "a life" + (
                f", at {formatting.hours(row.hours or 0)}" if row.hours is not None else ""
            )
        if self._is_ships(row):
            return "parts from the Ship tab"
        return "NO MEMBERS" if row.needed else "NO DATA YET"

    def _is_group(self, row: Row) -> bool:
        """One that has lost its members is still known by its Needed."""
        return bool(self._members.get(key(row.name)) or row.needed or row.needed_for_full)

    def _picked(self, line: QTreeWidgetItem | None) -> None:
        if line:
            number = line.data(0, _NUMBER)
            for form in self.forms:
                form.finish()
            self.selected = number
            self.refresh()

    def _show_selected(self) -> None:
        self.setEnabled(bool(self.rows))
        if not self.rows:
            return
        here = self.rows[self.selected]
        item = edits.item_of(self.rows, here.name)
        is_group, is_ships = self._is_group(item), self._is_ships(item)
        values = SimpleNamespace(
            **item._asdict(),
            typical=reference_life.typical_of(item.shape, item.scale),
            way=reference_life.way_of(item.shape),
        )
        for form in self.forms:
            form.show_values(values, self.page.subject.ship.settings.currency)
        self.group_form.setVisible(is_group)
        has_figures = has_data(item) or not (is_group or is_ships)
        for widget in (self.item_form, self.life_form, self.details):
            widget.setVisible(has_figures)
        self.details_form.setVisible(has_figures and self.details.isChecked())
        self.standby_form.setVisible(item.standby)
        self.standby_button.setEnabled(has_data(item))
        self.remove_button.setEnabled(bool(here.part_of))
        barred = edits.within(self.rows, here.name)
        groups = {key(r.name): r.name for r in self.rows if self._is_group(r)}
        options = [(name, text) for name, text in groups.items() if name not in barred]
        basics.set_options(self.part_of, options, key(here.part_of))
        basics.set_options(self.also, [("", "Choose to share it"), *options])
        for box in (self.part_of, self.also):
            box.setEnabled(bool(here.part_of))
        if is_group:
            hint = "A group works while Needed of its members do. Blank means all of them."
        elif is_ships:
            hint = "Its parts, lives and hours come from the Ship and Lives tabs."
        else:
            hint = (
                "Give one of three: a chance for one voyage, a failure rate, or a Typical life"
                " with its Hours now."
            )
        self._hint.setText(hint)

    def _change(self, edit: Callable[[], Rows], select_last: bool = False) -> None:
        try:
            rows = edit()
        except Refusal as refusal:
            self.page.notice.tell(f"Not changed. {refusal}", "error")
        else:
            self.page.notice.tell("")
            self.selected = len(rows) - 1 if select_last else self.selected
            self.page.set_inputs(rows=rows)
        self.refresh()

    def _set(self, spec: Field, value: Any) -> None:
        name = self.rows[self.selected].name
        if spec.name == "name":
            inputs = edits.renamed(replace(self.page.inputs, rows=self.rows), name, value)
            self.page.set_inputs(**vars(inputs))
            return
        values = {spec.name: value}
        if spec.name == "standby" and not value:
            values.update(dict.fromkeys(OF_A_STANDBY))
        self._change(lambda: edits.with_values(self.rows, name, **values))

    def _set_life(self, spec: Field, value: Any) -> None:
        item = edits.item_of(self.rows, self.rows[self.selected].name)

        def edit() -> Rows:
            shape, scale = reference_life.retold(item.shape, item.scale, **{spec.name: value})
            return edits.with_values(self.rows, item.name, shape=shape, scale=scale)

        self._change(edit)

    def _move(self) -> None:
        if self.part_of.currentData() != key(self.rows[self.selected].part_of):
            self._change(lambda: edits.moved(self.rows, self.selected, self.part_of.currentText()))

    def _share(self) -> None:
        if self.also.currentData():
            name = self.rows[self.selected].name
            self._change(lambda: edits.shared(self.rows, name, self.also.currentText()), True)

    def _place_for_new(self) -> tuple[Rows, str] | None:
        """(the rows, its group). Among members that stand in for one another, the chief says."""
        here = self.rows[self.selected]
        is_group = self._is_group(edits.item_of(self.rows, here.name))
        group = here.name if is_group or not here.part_of else here.part_of
        item = edits.item_of(self.rows, group)
        members = [self.rows[n].name for n in self._members.get(key(group), ())]
        if not item.needed or len(members) < 2:
            return self.rows, group
        choice = message_boxes.message(
            self,
            f"“{group}” {self._summary(item)}: {formatting.listed(members, 4)}.\n\nIs the new one"
            " needed as well, as a gearbox is with the engines? Or is it another of them, which"
            " can stand in for one that fails?",
            _AS_WELL,
            _ANOTHER,
        )
        if choice == _AS_WELL:
            return edits.needed_with(self.rows, group)
        return (self.rows, group) if choice else None

    def _add(self, as_group: bool) -> None:
        if not (place := self._place_for_new()):
            return
        rows, group = place
        added = [Row(edits.unused_name(rows, "New item"), group)]
        if as_group:  # it is its first member that makes it one
            name = edits.unused_name(rows, "New group")
            added = [added[0]._replace(part_of=name), Row(name, group)]
        self._change(lambda: (*rows, *added), select_last=True)
        box = self.name_form.boxes["name"]
        assert isinstance(box, QLineEdit)
        box.setFocus()
        box.selectAll()

    def _add_standby(self) -> None:
        chance = self.page.inputs.new_start_chance
        self._change(lambda: edits.with_standby(self.rows, self.selected, chance), True)

    def _remove(self) -> None:
        self._change(lambda: edits.removed(self.rows, self.selected))
