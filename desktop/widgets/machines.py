"""The columns of a table of machines, for the Ship tab and the preview."""

from collections import Counter
from dataclasses import replace

from core.report.blocks import Value, whole
from core.ship import fields
from core.ship.records import Basis, Machine, Ship
from core.studies.renaming import put_machine
from desktop.widgets.form import field_column, read_field
from desktop.widgets.table_model import Column

EDITED = (
    "name",
    "hours_now",
    "hours_a_year",
    "role",
    "machine_type",
    "log_starts_at",
    "failure_cost",
)
_HEADINGS = {"name": "Machine"}
_BASES: dict[str, str] = {
    Basis.GIVEN: "You",
    Basis.RECORD: "Its dates and hours",
    Basis.GUESS: "A guess: check it",
}


def _column(name: str, ship: Ship) -> Column:
    column = field_column(fields.named(fields.MACHINE, name), ship)
    plain = column.value

    def shown(machine: Machine) -> Value:
        is_of_the_meter = name in ("hours_now", "hours_a_year", "log_starts_at")
        if is_of_the_meter and not machine.has_meter:
            return "no meter" if name == "hours_now" else ""
        return plain(machine)

    return replace(column, heading=_HEADINGS.get(name, column.heading), value=shown)


def machine_columns(ship: Ship, names: tuple[str, ...] = EDITED) -> list[Column]:
    """Those that can be edited, in the order of `names`, and then what is only told."""
    tasks = Counter(task.machine for task in ship.tasks)

    def basis(machine: Machine) -> str:
        known = _BASES[machine.use_basis] if machine.hours_a_year is not None else "Season hours"
        return known if machine.has_meter else ""

    told = [Column("Hours a year come from", basis)]
    if tasks:
        told.insert(0, Column("Tasks", lambda machine: whole(tasks[machine.name]), numeric=True))
    return [*(_column(name, ship) for name in names), *told]


def edit_machine(ship: Ship, machine: Machine, texts: dict[int, str]) -> Ship:
    values = {
        EDITED[n]: read_field(fields.named(fields.MACHINE, EDITED[n]), text)
        for n, text in texts.items()
    }
    return put_machine(ship, machine.name, replace(ship.machine(machine.name), **values))
