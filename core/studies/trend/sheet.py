"""Takes a repair history out of an imported file, and keeps it with the trend study's inputs."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.sheets.cells import Sheet
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.trend.inputs import END, FAILED, NOT_STATED, START, Event, Inputs, Run, in_order
from core.studies.trend.sheet_layouts import Found, read_history, shows_signs

Row = TypeVar("Row", Event, Run)

LAYOUTS = (
    "A repair history needs the headings Machine, Hours and Event (failure or end), or Machine,"
    " Installed, Removed and Repaired, with rows below them."
)


def _recognise(file: str, sheets: list[Sheet], lenient: bool = False) -> Claim | None:
    """A history with a bad row is refused whole."""
    found = [(sheet, each) for sheet in sheets if (each := read_history(file, sheet, lenient))]
    return Claim([sheet for sheet, _ in found], partial(_read, file, found)) if found else None


# The ordinary import takes only what can be nothing else. Where the chief has said what the file
# is, a bare list of failures will do.
READER = Reader(Stage.STUDY, _recognise, signs=shows_signs)
LENIENT_READER = Reader(Stage.STUDY, partial(_recognise, lenient=True))


def _read(file: str, found: list[tuple[Sheet, Found]], ship: Ship, progress: Progress) -> Import:
    before = inputs = inputs_of(ship, Inputs)
    notes: list[str] = []
    for sheet, history in found:
        inputs = _merged(inputs, history, Place(file, sheet.name))
        notes += history.notes
    old, new = (Counter([*each.events, *each.runs]) for each in (before, inputs))
    events = [event for _, history in found for event in history.events]
    runs = [run for _, history in found for run in history.runs]
    failures = sum(e.event == FAILED for e in events) + sum(bool(run.removed) for run in runs)
    machines = len({row[:2] for row in (*events, *runs)})
    told = (
        f"A repair history of {formatting.count(failures, 'failure')} on"
        f" {formatting.count(machines, 'machine')}, for the study “Repair it again, or replace"
        " it?”."
    )
    if old == new:
        notes.append("It was there already.")
    elif gone := (old - new).total():
        notes.append(f"It takes the place of {formatting.count(gone, 'earlier row')}.")
    ship = ship if old == new else with_inputs(ship, inputs)
    return Import(
        ship, file, news=("a repair history",), notes=tuple(dict.fromkeys([told, *notes]))
    )


def _by_machine(rows: Iterable[Row]) -> dict[tuple[str, str], list[Row]]:
    found = defaultdict(list)
    for row in rows:
        found[row.kind, row.machine].append(row)
    return found


def _merged(inputs: Inputs, history: Found, place: Place) -> Inputs:
    for name in dict.fromkeys(event.kind for event in history.events):
        kind = inputs.about(name)
        is_known = kind.unit != NOT_STATED and any(e.kind == name for e in inputs.events)
        if not is_known:
            inputs = replace(inputs, kinds=inputs.kinds_with(kind._replace(unit=history.unit)))
        elif history.unit not in (kind.unit, NOT_STATED):
            raise Refusal(
                f"These times are in {history.unit}, but those kept for “{name}” are in"
                f" {kind.unit}. Use one unit, or give this kind of machine another name.",
                place,
            )
    events, runs = _by_machine(inputs.events), _by_machine(inputs.runs)
    for machine, new in _by_machine(history.events).items():
        events[machine] = _later_events(events[machine], new)
    for machine, fresh in _by_machine(history.runs).items():
        runs[machine] = _later_runs(runs[machine], fresh)
    return replace(
        inputs,
        events=tuple(event for each in events.values() for event in each),
        runs=tuple(run for each in runs.values() for run in each),
    )


def _later_events(old: list[Event], new: list[Event]) -> list[Event]:
    """A file that goes on where the record ended adds to it. Any other overwrites its own span."""
    new = sorted(new, key=lambda e: (e.age, (START, FAILED, END).index(e.event)))
    if not old or old[-len(new) :] == new:
        return old or new
    first, last = new[0].age or 0, max(event.age or 0 for event in old)
    is_start = new[0].event == START
    if is_start and first > last:
        return new if all(e.event == START for e in old) else [*old, *new]  # the study says so
    goes_on = new[0].event == FAILED and first > last
    kept = [
        event
        for event in old
        if event.event != END and (goes_on or (is_start and 0 < first >= (event.age or 0)))
    ]
    if not goes_on and new[0].event == END:  # only a later end of watching
        kept = [event for event in old if event.event != END]
    return [*kept, *(new[1:] if kept and is_start else new)]


def _later_runs(old: list[Run], new: list[Run]) -> list[Run]:
    """Runs outside the file's span of dates are kept."""
    first = min(run.installed for run in new)
    last = max(run.removed or "open" for run in new)
    kept = [
        run
        for run in old
        if run not in new
        and (run.installed >= last or (run.installed < first and (run.removed or "") <= first))
    ]
    return sorted([*kept, *new], key=in_order)
