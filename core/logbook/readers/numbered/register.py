"""A register of where each numbered part is, and its hours -> ages, where the schedule has none."""

from collections import defaultdict

from core.common import formatting
from core.history.scheduled import renewals_by_position
from core.logbook.readers.numbered.exchanges import LEEWAY, serial_of
from core.logbook.readers.numbered.tables import Column, Numbered, place_in
from core.logbook.readers.schedule.cells import number_in
from core.logbook.result import Import
from core.sheets import values
from core.ship import edits
from core.ship.records import Age, Machine, Part, Ship


def with_register(ship: Ship, file: str, table: Numbered, machine: Machine, part: Part) -> Import:
    hours = _hours_by_position(table)
    hours = {n: h for n, h in hours.items() if 1 <= n <= part.per_engine and h <= machine.hours_now}
    own = {n: machine.hours_now - m for n, m in renewals_by_position(ship, machine, part).items()}
    apart = [
        f"no. {n} has {formatting.hours(hours[n])} against {formatting.hours(own[n])}"
        for n in sorted(hours.keys() & own.keys())
        if abs(hours[n] - own[n]) > LEEWAY
    ]
    note = (
        f"“{table.sheet}” differs from the sheet of {machine.name}, which is followed:"
        f" {formatting.listed(apart, 4)}. Correct the one that is wrong."
    )
    ages = [
        Age(machine.name, part.name, n, hours[n], machine.hours_now) for n in hours if n not in own
    ]
    changed = edits.with_ages(ship, ages) if ages else ship
    return Import(
        ship=changed,
        file=file,
        ages=len(set(changed.ages) - set(ship.ages)),
        notes=(note,) if apart else (),
    )


def _hours_by_position(table: Numbered) -> dict[int, float]:
    """Those of the oldest part in each cylinder."""
    mark = values.decimal_mark((cells.get(Column.HOURS, "") for _, cells in table.rows), whole=True)
    pieces: dict[str, list[float]] = defaultdict(list)
    places: dict[str, int] = {}
    for _, cells in table.rows:
        serial = serial_of(cells[Column.NUMBER])
        run = number_in(cells.get(Column.HOURS, ""), mark)
        pieces[serial] += [] if run is None or run < 0 else [run]
        if place := place_in(cells[Column.PLACE]):
            places[serial] = place[0]
    hours: dict[int, float] = {}
    for serial, position in places.items():
        if pieces[serial]:  # it was last opened when its youngest piece went in
            hours[position] = max(min(pieces[serial]), hours.get(position, 0))
    return hours
