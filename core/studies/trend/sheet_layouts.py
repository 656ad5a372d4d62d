"""The two layouts of a repair history: events by age, and runs by date."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from typing import NamedTuple

from core.common import formatting, limits
from core.common.errors import Refusal
from core.logbook.tables.strict_table import (
    Spellings,
    StrictTable,
    heading_rows,
    strict_heading_key,
)
from core.sheets import values
from core.sheets.cells import Sheet
from core.studies.trend import inputs
from core.studies.trend.inputs import END, FAILED, START, Event, Run

# fmt: off
_KNOWN = Spellings({
    "machine": "machine, machine id, machine name, machine number, eng no, engine, engine id,"
               "engine number, engine serial, serial, serial number, system, system id, unit,"
               "unit id, unit number, equipment, asset, pump, compressor, generator, id, sys",
    "kind": "e type, engine type, machine type, kind of machine, type of machine, equipment type,"
            "kind, model, type, group",
    "age": "failure time, time of failure, failure hours, hours at failure, age at failure,"
           "failed at, cumulative hours, cumulative time, age, running hours, engine hours,"
           "operating hours, total hours, hours, hrs, meter, time, days, weeks, months, years,"
           "age days, age hours, time days, time hours, thousand hours, thousands of hours,"
           "kilohours, khours, miles, kilomiles, km, kilometres, kilometers, cycles, kilocycles",
    "gap": "time between failures, hours between failures, days between failures, tbf,"
           "survival time",
    "date": "failure date, date of failure, date failed, date",
    "event": "event, event type, status, state, failed, failure",
    "count": "count, number of failures",
    "repair": "repair time, repair days, repair hours, days in repair, downtime, down time,"
              "downtime hours, downtime days",
    "installed": "ins date, installed, date installed, installed date, install date,"
                 "installation date, fitted, date fitted, fitted date, in service",
    "removed": "ret date, removed, date removed, removed date, removal date, taken out",
    "repaired": "r date, repaired, date repaired, repaired date, repair date, repair completed,"
                "repair finished, repair done",
})
_EVENTS = {
    strict_heading_key(word): event for event, listed in {
        START: "start, started, begin, start of watching, start of observation, new, installed",
        END: "end, ended, 0, false, no, censored, suspended, running, still running,"
             "end of watching, end of observation, end of record",
        FAILED: "failure, failed, fail, 1, true, yes, report, repair, repaired, breakdown, fault,"
                "replacement, replaced, event, unscheduled, unplanned",
        "planned": "planned, scheduled, pm, service, inspection, inspected",
    }.items() for word in listed.split(",")
}
# fmt: on
# A heading with one of these words marks a logbook or a life table.
_OF_PARTS = frozenset({"part", "component", "item", "cylinder", "cyl", "position", "life"})
_UNIT_WORDS = (
    (inputs.THOUSANDS, r"thousands?|1 ?000|k(ilo)? ?hours?"),
    (inputs.HOURS, r"hours?|hrs?|h|meter"),
    *((unit, f"{unit}?") for unit in inputs.DAYS_IN),
)
_TOO_FEW_HOURS = 200  # no machine has a history of repairs in so few


class Found(NamedTuple):
    events: list[Event]
    runs: list[Run]
    unit: str
    notes: list[str]


def read_history(file: str, sheet: Sheet, lenient: bool) -> Found | None:
    """None for a sheet that is no repair history."""
    for top, columns in heading_rows(sheet, _KNOWN, lambda found: _may_be(found, lenient)):
        said = {word for cell in sheet.rows[top] for word in strict_heading_key(cell).split()}
        if not _OF_PARTS.isdisjoint(said):
            return None
        if {"installed", "removed"} <= set(columns):
            table = StrictTable(file, sheet, top, columns)
            return Found([], _runs(table), inputs.DAYS, []) if table.rows else None
        if lenient or _has_end_row(sheet, columns["event"]):
            return _events(StrictTable(file, sheet, top, columns), lenient)
    return None


def shows_signs(rows: list[set[str]]) -> bool:
    return any(_may_be(_KNOWN.among(keys), False) for keys in rows)


def _may_be(found: set[str], lenient: bool) -> bool:
    if {"installed", "removed"} <= found:
        return lenient or {"machine", "repaired"} <= found
    is_timed = not found.isdisjoint(("age", "gap", "date"))
    return is_timed and (lenient or {"machine", "event"} <= found)


def _has_end_row(sheet: Sheet, column: int) -> bool:
    """A quick look, so that a long logbook is passed over at little cost."""
    cells = {row[column] for row in sheet.rows if len(row) > column}
    return len(cells) < 100 and any(_event(values.text(cell)) == END for cell in cells)


def _event(text: str) -> str:
    return _EVENTS.get(strict_heading_key(re.sub(r"[.,]0+$", "", text)), "")


def _unit(heading: str) -> str:
    said = formatting.folded(heading)
    found = (unit for unit, pattern in _UNIT_WORDS if re.search(rf"\b({pattern})\b", said))
    return next(found, inputs.NOT_STATED)


def _machines(table: StrictTable) -> list[tuple[str, str]]:
    names = zip(table.names("kind"), table.names("machine"), strict=True)
    return [(kind or table.name, machine or "1") for kind, machine in names]


def _events(table: StrictTable, lenient: bool) -> Found | None:
    if not table.has("event") and any(map(_event, filter(str.isalpha, set(table.texts("kind"))))):
        table.columns["event"] = table.columns.pop("kind")  # "Type" is that of the event
    machines, texts = _machines(table), table.texts("event")
    meant = {text: _event(text) if table.has("event") else FAILED for text in set(texts)}
    events = [meant[text] for text in texts]
    if not _is_history(table, machines, events, lenient):
        return None
    ages, unit = _ages(table, machines)
    last: dict[tuple[str, str], float] = defaultdict(float)
    for machine, age in zip(machines, ages, strict=True):
        last[machine] = max(last[machine], age)
    early = [n for n, event in enumerate(events) if event == END and ages[n] < last[machines[n]]]
    says_end = any(formatting.folded(text).startswith("end") for text in meant)
    if len(early) > len(last) / 5 and not says_end:
        return None  # lives one after another, each counted from nought
    for n in early:
        table.refuse(
            n,
            f"The times of {machines[n][1]} are out of order: it has a row after this end of"
            " watching. Correct the one that is wrong.",
        )
    notes = []
    if unit == inputs.HOURS and max(ages) < _TOO_FEW_HOURS:
        unit = inputs.NOT_STATED
        notes.append(f"The times end at {formatting.exact(max(ages))}, too few to be plain hours.")
    if not table.has("event"):
        notes.append("Every row is taken as a failure.")
    if planned := events.count("planned"):
        notes.append(f"Passed over, as planned work: {formatting.count(planned, 'row')}.")
    if not table.has("age", "gap"):  # by dates, a machine's first row only starts its clock
        first = {machines[n]: n for n in reversed(range(len(ages))) if ages[n] == 0}
        if any(events[n] == FAILED for n in first.values()):
            notes.append("A machine with no start row is watched from its first failure on.")
        for n in first.values():
            events[n] = START
    return Found(_listed(table, machines, ages, events, unit), [], unit, notes)


def _is_history(
    table: StrictTable, machines: list[tuple[str, str]], events: list[str], lenient: bool
) -> bool:
    ends = Counter(m for m, event in zip(machines, events, strict=True) if event == END)
    count = len(set(machines))
    says_end = any(strict_heading_key(text) == "end" for text in set(table.texts("event")))
    is_unknown = events.count("") > len(events) / 2 and not (says_end and len(ends) == count)
    if not events or is_unknown or max(ends.values(), default=0) > 1:
        return False
    if not lenient:
        return count < len(machines) and len(ends) == count
    heading = formatting.folded(" ".join(map(table.heading, ("age", "gap", "date"))))
    says_so = bool(re.search("fail|cumulative|tbf", heading))
    if table.has("event"):
        is_plain = table.has("machine") and (count < len(machines) or count == 1)
        return says_so or is_plain or says_end
    is_bare = len(table.columns) == len(list(filter(None, table.headings)))
    return says_so or (is_bare and table.has("machine") and not table.has("date"))


def _ages(table: StrictTable, machines: list[tuple[str, str]]) -> tuple[list[float], str]:
    meaning = next(filter(table.has, ("age", "gap", "date")))
    if meaning == "date":
        days = table.days("date", table.day_first("date"))
        figures = [float(day.toordinal()) if day else None for day in days]
    else:
        figures = table.figures(meaning)
    ages = []
    for n, figure in enumerate(figures):
        if figure is None or figure < 0:
            fault = "blank" if figure is None else "negative"
            table.refuse(n, f"{table.heading(meaning)} is {fault}. Correct it, or delete the row.")
        ages.append(figure)
    so_far: dict[tuple[str, str], float] = {}
    if meaning == "gap":
        for n, machine in enumerate(machines):
            ages[n] = so_far[machine] = so_far.get(machine, 0) + ages[n]
    if meaning == "date":
        for machine, day in zip(machines, ages, strict=True):
            so_far[machine] = min(so_far.get(machine, day), day)
        return [day - so_far[m] for m, day in zip(machines, ages, strict=True)], inputs.DAYS
    return ages, _unit(table.heading(meaning))


def _listed(
    table: StrictTable,
    machines: list[tuple[str, str]],
    ages: list[float],
    events: list[str],
    unit: str,
) -> list[Event]:
    repair_unit = _unit(table.heading("repair"))
    repair_unit = unit if repair_unit == inputs.NOT_STATED else repair_unit
    days_in = {**inputs.DAYS_IN, inputs.HOURS: 1 / 24}.get(repair_unit)
    found: list[Event] = []
    columns = zip(events, table.figures("repair"), table.figures("count"), strict=True)
    for n, (event, repair, count) in enumerate(columns):
        if not event:
            text = table.texts("event")[n]
            fault = f"“{text}”" if text else "blank"
            table.refuse(n, f"{table.heading('event')} is {fault}. Write failure, start or end.")
        if repair is not None and days_in is None:
            table.refuse(n, "The repair time has no unit. Head it “Repair days” or “Repair hours”.")
        if (repair or 0) < 0:
            table.refuse(n, f"{table.heading('repair')} is negative. Correct it.")
        times = 1 if count is None or event != FAILED else count
        if times != int(times) or not 0 <= times <= limits.ROWS - len(found):
            table.refuse(n, f"The count is {formatting.exact(times)}. Enter a small whole number.")
        days = None if repair is None or event != FAILED else repair * (days_in or 0)
        if event != "planned":
            found += [Event(*machines[n], ages[n], event, days)] * int(times)
    return found


def _runs(table: StrictTable) -> list[Run]:
    order = table.day_first("installed", "removed", "repaired")
    if order is None:
        # Installed, removed and repaired come in that order, which may show how dates are written.
        sound = set()
        for guess in (True, False):
            with suppress(Refusal):
                sound.add(tuple(_dated_runs(table, guess)))
        if len(sound) == 1:
            return list(sound.pop())
    return _dated_runs(table, order)


def _dated_runs(table: StrictTable, day_first: bool | None) -> list[Run]:
    columns = [table.days(meaning, day_first) for meaning in ("installed", "removed", "repaired")]
    runs = [
        Run(*machine, *(day.isoformat() if day else "" for day in days))
        for machine, *days in zip(_machines(table), *columns, strict=True)
    ]
    order = sorted(range(len(runs)), key=lambda n: inputs.in_order(runs[n]))
    earlier = None
    for n in order:
        if runs[n] != earlier and (fault := inputs.fault_of(runs[n], earlier)):
            table.refuse(n, fault)
        earlier = runs[n]
    return list(dict.fromkeys(runs))
