"""A table with one row for each thing done -> entries."""

import datetime
import math
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from core.logbook import vocabulary, wording
from core.logbook.figures import Dates, Numbers
from core.logbook.harvest import Ask, Harvest, LeftOut, Row
from core.logbook.subjects import Cells, Subjects
from core.logbook.table import Table
from core.logbook.wording import Said, understand
from core.sheets import values
from core.sheets.cells import Cell
from core.ship import records
from core.ship.progress import Progress
from core.ship.records import FAILURE, FOUND, PLANNED, Entry, Reading, Slot
from core.ship.words import folded

ACTIONS = (
    (records.REPLACED, "Replaced with a new one"),
    (records.OVERHAULED, "Overhauled, as good as new"),
    (records.REPAIRED, "Repaired in place"),
    (records.INSPECTED, "Inspected only"),
)
CAUSES = (
    (FAILURE, "It failed in service"),
    (PLANNED, "Planned: it had not failed"),
    (FOUND, "Damage found at an inspection"),
)
_SERIAL = re.compile(r"(?i)\b(?:s/n|serial(?: no| number)?)\b[.:# ]*([a-z0-9][\w-]*\d[\w-]*|\d)")


def read_events(table: Table, rows: list[Row], harvest: Harvest, progress: Progress) -> None:
    reader = _Reader(table, harvest)
    for n, row in enumerate(rows):
        if n % 2000 == 0:
            progress(n / len(rows), None)
        try:  # noqa: SIM105 - suppress() would cost as much as the rest of a plain row
            reader.read(n, row)
        except LeftOut:
            pass


def _texts(table: Table, meaning: str) -> list[str]:
    """Each row's text in all the columns with one meaning."""
    columns = []
    for n in table.columns(meaning):
        cells = [row[n] for row in table.rows]
        spelt = {cell: _as_words(cell, meaning, table.headings[n]) for cell in set(cells)}
        columns.append([spelt[cell] for cell in cells])
    if len(columns) == 1:
        return columns[0]
    return _joined(columns) if columns else [""] * len(table.rows)


def _joined(columns: Iterable[list[str]]) -> list[str]:
    return ["; ".join(filter(None, texts)) for texts in zip(*columns, strict=True)]


def _as_words(cell: Cell, meaning: str, heading: str) -> str:
    text = "" if values.is_blank(cell) else values.text(cell)
    if meaning in ("status", "planned"):  # a column of ticks takes its meaning from its heading
        yes, no = ("failure", "planned") if meaning == "status" else ("planned", "failure")
        if wording.flag(text, "yes") or wording.flag(text, "no"):
            return yes if wording.flag(text, "yes") else no
    if meaning in ("status", "reason") and len(text) == 1:
        return {"f": "failure", "u": "failure", "b": "failure", "p": "planned"}.get(
            text.lower(), text
        )
    return text


class _Reader:
    def __init__(self, table: Table, harvest: Harvest) -> None:
        self.table, self.harvest = table, harvest
        self.subjects = Subjects(harvest, table.sheet)
        self.subjects.engine_column = table.has("engine")
        self.dates = Dates(harvest, table)
        self.numbers = {
            m: Numbers(harvest, table, m) for m in ("meter", "hours", "part_hours", "downtime")
        }
        wanted = (
            "engine",
            "part",
            "position",
            "date",
            "serial",
            "serial_out",
            "block",
            *self.numbers,
        )
        self.cells = {meaning: table.cells(meaning) for meaning in wanted}
        self.actions, self.modes = _texts(table, "action"), _texts(table, "mode")
        self.reasons = _joined(
            _texts(table, meaning) for meaning in ("reason", "status", "planned")
        )
        self.remarks = _texts(table, "remarks")
        self.told = _joined([self.modes, self.remarks])
        self.starts = {engine.name: engine.log_starts_at for engine in harvest.ship.engines}
        self.seen = cache(self._everything_said)
        self.work_in_name = cache(self._work_in_name)

    def _everything_said(self) -> tuple[set[str], bool]:
        """(the actions that the sheet has words for, whether it ever gives a cause)."""
        rows = set(zip(self.actions, self.reasons, self.told, strict=True))
        said = [understand(*texts, frozenset()) for texts in rows]
        return {s.action for s in said} - {""}, any(s.outright and s.cause for s in said)

    def _work_in_name(self, cell: Cell) -> str:
        """The words of a job such as "Exhaust valve overhaul", less the part's own name."""
        text = values.text(cell)
        return (
            ""
            if self.harvest.names.part(text)
            else " ".join(self.harvest.names.mentions(vocabulary.words(text))[1])
        )

    def read(self, n: int, row: Row) -> None:
        cells, harvest = self.cells, self.harvest
        action, reason, told = self.actions[n], self.reasons[n], self.told[n]
        context, part = self.table.contexts[n], cells["part"][n]
        if self._holds_no_work(n, row, bool(action or reason or told)):
            return
        serial, serial_out = self._serial("serial", n), self._serial("serial_out", n)
        if not serial and "s" in told.lower() and len(found := _SERIAL.findall(told)) == 1:
            serial = "" if "removed" in told.lower() else found[0].upper()
        everything = f"{action}; {reason}; {told}"
        subject = Cells(
            cells["engine"][n],
            part,
            cells["position"][n],
            everything,
            context,
            bool(serial) and self.table.has("position"),
        )
        slots = self.subjects.slots(subject, row)
        meter, date, part_hours = self._when(n, row)
        downtime = None
        with suppress(values.Unreadable):  # of too little weight to hold a row back
            downtime = (
                values.hours(cells["downtime"][n], ".") if cells["downtime"][n] != "" else None
            )
        entries, said, last = [], Said(), ""
        for slot in slots:
            if slot.part != last:
                last = slot.part
                named = self.work_in_name(part)
                said = understand(
                    action,
                    reason,
                    f"{named}; {told}" if named else told,
                    harvest.names.own_words(last),
                )
                said = self._complete(said, n, row, slot, meter, bool(serial or serial_out))
            mode = said.mode or (
                folded(self.modes[n])[:40]
                if said.cause != PLANNED and said.cause and not wording.terms(self.modes[n])
                else ""
            )
            entries.append(
                Entry(
                    *slot, meter, said.action, said.cause, date, mode, part_hours, serial, serial_out,
                    False, downtime, told, harvest.file, row.sheet, row.number, row.original,
                )
            )  # fmt: skip
        harvest.entries += entries

    def _serial(self, meaning: str, n: int) -> str:
        cell = self.cells[meaning][n]
        return "" if cell == "" or values.is_blank(cell) else values.text(cell).upper()

    def _holds_no_work(self, n: int, row: Row, has_words: bool) -> bool:
        """Deals with unused lines of a form, bare meter readings and a change of meter."""
        cells = self.cells
        part = cells["part"][n]
        if has_words and part != "" and cells["position"][n] != "":
            return False
        is_timed = any(
            not values.is_blank(cells[m][n]) for m in ("date", "meter", "hours", "part_hours")
        )
        if not is_timed and not has_words:
            return True
        text = f"{values.text(part)}; {self.actions[n]}; {self.told[n]}"
        said = understand("", "", text, frozenset())
        names_part = any(m.part for m in self.harvest.names.mentions(vocabulary.words(text))[0])
        is_reading = (said.about_meter and not names_part) or (
            not has_words and part == "" == cells["position"][n] and not self.table.contexts[n].part
        )
        if not is_reading:
            return False
        engine = self.subjects.engine(cells["engine"][n], self.table.contexts[n], row)
        meter = self.numbers["meter"].read(cells["meter"][n], row)
        date = self.dates.read(cells["date"][n], row, needed=False)
        if (
            date
            and said.about_meter
            and (said.action in records.RENEWALS or re.search("(?i)reset|zero", text))
        ):
            spelt = [
                values.number(t, values.decimal_mark([t], True))
                for t in re.findall(r"\d{1,3}(?:[,.]\d{3})+|\d+", text)
            ]
            self.harvest.meter_changes += [Reading(engine, date, m) for m in (meter, *spelt) if m]
        elif date and meter is not None:
            self.harvest.readings.append(Reading(engine, date, meter))
        self.harvest.skipped["about the meter, not a part"] += 1
        return True

    def _when(self, n: int, row: Row) -> tuple[float, datetime.date | None, float | None]:
        cells = self.cells
        meter = self.numbers["meter"].read(cells["meter"][n], row)
        part_hours = self.numbers["part_hours"].read(cells["part_hours"][n], row)
        if cells["hours"][n] != "":
            message = (
                f"Is “{self.table.heading('hours')}” the engine's meter, or the hours of the part"
                " itself?"
            )
            options = (
                ("meter", "The engine's running hours"),
                ("part_hours", "The part's own hours"),
            )
            key = f"hours:{self.table.key}"
            hours = self.numbers["hours"].read(cells["hours"][n], row)
            if self.harvest.decide(Ask(key, message, options), row) == "meter":
                meter = hours
            else:
                part_hours = hours
        date = self.dates.read(cells["date"][n], row, needed=meter is None)
        if (
            meter is None
            and date is None
            and not (part_hours and not self.table.has("meter", "date"))
        ):
            message = "The row has neither engine hours nor a date. Enter the engine hours."
            meter = float(self.harvest.decide(Ask("meter@", message, (), "hours"), row))
        return math.nan if meter is None else meter, date, part_hours

    def _complete(
        self, said: Said, n: int, row: Row, slot: Slot, meter: float, numbered: bool
    ) -> Said:
        """Settle what the row's words leave open, from the sheet as a whole or by asking."""
        if said.outright and said.action and said.action != records.FITTED:
            return said
        wrote = "; ".join(filter(None, (self.actions[n], self.reasons[n], self.told[n])))
        gist = re.sub(r"\d+", "0", folded(wrote))
        actions, gives_causes = self.seen()
        action = (
            said.action or str(self.cells["block"][n]) or self._implied_action(said, n, actions)
        )
        if not action:
            message = (
                f"What was done to the part in “{wrote}”?"
                if wrote
                else "The row does not say what was done to the part. What was it?"
            )
            action = self.harvest.decide(
                Ask(f"action:{gist or folded(row.sheet)}", message, ACTIONS), row
            )
        if action == records.FITTED and not numbered and records.REMOVED not in actions:
            action = records.REPLACED
        cause = said.cause or (PLANNED if said.moved else "")
        if not said.action and not cause:
            cause = {records.REPAIRED: FAILURE, records.OVERHAULED: PLANNED}.get(action, "")
        no_life_ends = (
            action == records.INSPECTED
            or slot.position == 0
            or meter <= self.starts[slot.engine] == 0
        )
        if no_life_ends or (action == records.FITTED and (gives_causes or cause)):
            return said._replace(action=action, cause=cause)
        if (
            not gives_causes
            and action != records.REPAIRED
            and not said.moved
            and not self.reasons[n]
        ):
            message = (
                "This sheet does not say which jobs were failures and which were planned. What were"
                " they?"
            )
            cause = self.harvest.decide(
                Ask(f"cause of:{self.table.key}/{folded(row.sheet)}/{action}", message, CAUSES), row
            )
        elif not cause:
            message = (
                f"Was “{wrote}” a failure, or planned work?"
                if wrote
                else "Was this a failure, or planned work?"
            )
            cause = self.harvest.decide(Ask(f"cause:{gist}", message, CAUSES), row)
        return said._replace(action=action, cause=cause, mode="" if cause == PLANNED else said.mode)

    def _implied_action(self, said: Said, n: int, actions: set[str]) -> str:
        if self.actions[n] and not said.cause:
            return ""
        title = f"{self.table.contexts[n].text}\n" + "\n".join(self.table.headings)
        titled = {term.kind for term in wording.terms(title)} & {
            records.REPLACED,
            records.OVERHAULED,
        }
        if not self.table.has("action") and len(titled) == 1:
            return titled.pop()
        if not self.table.has("action") and actions <= {records.INSPECTED, records.OVERHAULED}:
            self.harvest.note(
                f"Sheet “{self.table.sheet}” does not say what was done, so each row is taken as a"
                " renewal."
            )
            return records.REPLACED
        return ""
