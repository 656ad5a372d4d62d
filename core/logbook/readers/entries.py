"""A table with one row for each thing done -> entries."""

import datetime
import math
import re
from functools import cache

from core.common.formatting import folded
from core.common.progress import Progress
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, LeftOut, Row, counted
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import RowMeaning, understand
from core.logbook.language.clauses import kinds_in, tells_of_work, terms
from core.logbook.language.senses import Sense
from core.logbook.question_keys import Topic
from core.logbook.rows.missing_action import ACTIONS, CAUSES, MissingAction
from core.logbook.rows.numbers_and_dates import Dates, Numbers
from core.logbook.rows.row_text import RowWords, jobs_not_done
from core.logbook.rows.which_part import Cells, SlotResolver
from core.logbook.tables.column_scores import hours_in
from core.logbook.tables.hours_column import hours_key
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from core.ship import records
from core.ship.records import FAILURE, FOUND, Entry, Reading, Slot

__all__ = ["ACTIONS", "CAUSES", "read_events"]

_SERIAL = re.compile(r"(?i)\b(?:s/n|serial(?: no| number)?)\b[.:# ]*([a-z]*-?\d[\w-]*)")
_GOES_OUT = re.compile(r"(?i)\b(removed|old|out|off|landed)\b")
_TIMES = (Meaning.DATE, Meaning.METER, Meaning.HOURS, Meaning.PART_HOURS)
_WHOSE_HOURS = (
    (Meaning.METER, "The engine's running hours"),
    (Meaning.PART_HOURS, "The part's own hours"),
)


def read_events(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    reader, not_done = _Reader(table, batch), jobs_not_done(table)
    for n, row in counted(rows, progress):
        if n in not_done:
            batch.skipped["passed over, as the job is not marked as done"] += 1
            continue
        try:  # noqa: SIM105 - suppress() would cost as much as the rest of a plain row
            reader.read(n, row)
        except LeftOut:
            pass


class _Reader:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch, self.names = table, batch, batch.names
        self.words = RowWords(table)
        self.subjects = SlotResolver(batch, table)
        self.verdicts = MissingAction(table, self.words, batch)
        self.dates = Dates(batch, table)
        self.numbers = {
            m: Numbers(batch, table, m) for m in (Meaning.METER, Meaning.HOURS, Meaning.PART_HOURS)
        }
        wanted = (
            Meaning.ENGINE,
            Meaning.PART,
            Meaning.POSITION,
            Meaning.SERIAL,
            Meaning.SERIAL_OUT,
            Meaning.DOWNTIME,
            *_TIMES,
        )
        self.cells = {meaning: table.cells(meaning) for meaning in wanted}
        if table.engine_meters and not table.has(Meaning.ENGINE):
            self.cells[Meaning.ENGINE] = [self._engine_with_hours(row) for row in table.rows]
        self.has_positions = table.has(Meaning.POSITION)
        self.work_in_name = cache(self._work_in_name)

    def read(self, n: int, row: Row) -> None:
        cells, remarks = self.cells, self.words.remarks[n]
        told = self.words.all_of(n)
        is_full = told and cells[Meaning.PART][n] != "" and cells[Meaning.POSITION][n] != ""
        if not is_full and self._holds_no_work(n, row, told):
            return
        serial, serial_out = self._serials(n)
        slots = self.subjects.slots(self._subject(n, told, bool(serial)), row)
        downtime = (
            hours_in(cells[Meaning.DOWNTIME][n]) if cells[Meaning.DOWNTIME][n] != "" else None
        )
        as_written = self._said(n, self._own_words(slots))
        entries: list[Entry] = []
        for slot in slots:
            if not entries or slot.engine != entries[-1].engine:
                meter, date, part_hours = self._when(n, row, slot)
                is_numbered = bool(serial or serial_out)
                said = self.verdicts.complete(as_written, n, row, slot, meter, is_numbered)
                said = self._with_own_mode(said, n)
            entries.append(
                Entry(
                    engine=slot.engine,
                    part=slot.part,
                    position=slot.position,
                    meter=meter,
                    action=said.action,
                    cause=said.cause,
                    date=date,
                    mode=said.mode,
                    part_hours=part_hours,
                    serial=serial,
                    serial_out=serial_out,
                    downtime=downtime,
                    remarks=remarks,
                    file=self.batch.file,
                    sheet=row.sheet,
                    row=row.number,
                    original=row.original,
                )
            )
        self.batch.entries += entries

    def _subject(self, n: int, told: str, numbered: bool = False) -> Cells:
        cells = self.cells
        named = cells[Meaning.ENGINE][n], cells[Meaning.PART][n], cells[Meaning.POSITION][n]
        return Cells(*named, told, self.table.contexts[n], numbered and self.has_positions)

    def _engine_with_hours(self, row: list[Cell]) -> str:
        """Where each engine has a column of hours and only one is filled in, that is the engine."""
        filled = [name for name, n in self.table.engine_meters.items() if row[n] != ""]
        return filled[0] if len(filled) == 1 else ""

    def _own_words(self, slots: tuple[Slot, ...]) -> frozenset[str]:
        if len(slots) == 1:
            return self.names.own_words(slots[0].part)
        return frozenset().union(*(self.names.own_words(slot.part) for slot in slots))

    def _said(self, n: int, own_name: frozenset[str]) -> RowMeaning:
        words = self.words
        job = self.work_in_name(self.cells[Meaning.PART][n])
        remarks = f"{job}; {words.remarks[n]}" if job else words.remarks[n]
        return understand(words.actions[n], words.reasons[n], remarks, own_name)

    def _with_own_mode(self, said: RowMeaning, n: int) -> RowMeaning:
        """A failure mode that we have no word for is kept as the logbook names it."""
        mode = self.words.modes[n]
        if mode and not said.mode and said.cause in (FAILURE, FOUND) and not terms(mode):
            return said._replace(mode=folded(mode)[:40])
        return said

    def _work_in_name(self, cell: Cell) -> str:
        """The words of a job such as "Exhaust valve overhaul", less the part's own name."""
        text = values.text(cell)
        if self.names.part(text):
            return ""
        return " ".join(self.names.mentions(vocabulary.words(text))[1])

    def _serials(self, n: int) -> tuple[str, str]:
        """(of the part that went in or was worked on, of the part that came out)."""
        fitted, removed = self.cells[Meaning.SERIAL][n], self.cells[Meaning.SERIAL_OUT][n]
        if fitted != "" or removed != "":
            return _serial(fitted), _serial(removed)
        remarks = self.words.remarks[n]
        lower = remarks.lower()
        return _serials_in(remarks) if "s/n" in lower or "serial" in lower else ("", "")

    def _holds_no_work(self, n: int, row: Row, told: str) -> bool:
        """Deals with unused lines of a form, bare meter readings and the rest of a diary."""
        part, position = (values.text(self.cells[m][n]) for m in (Meaning.PART, Meaning.POSITION))
        if not told and all(values.is_blank(self.cells[m][n]) for m in _TIMES):
            return True
        text = f"{part}; {told}"
        mentions = self.names.mentions(vocabulary.words(text))[0]
        if Sense.METER in kinds_in(text) and not any(mention.part for mention in mentions):
            is_change = understand("", "", text).action in records.RENEWALS
            self._take_reading(n, row, text, is_change or bool(re.search("(?i)reset|zero", text)))
            return True
        if part or position or mentions or (told and self.table.contexts[n].part):
            return False
        if tells_of_work(told) or self.table.contexts[n].part:
            return False
        self._take_reading(n, row, text, is_change=False)
        return True

    def _take_reading(self, n: int, row: Row, text: str, is_change: bool) -> None:
        batch = self.batch
        batch.skipped["passed over, as no part is named and no work is told"] += not is_change
        date = self.dates.read(self.cells[Meaning.DATE][n], row, needed=False)
        subject = self._subject(n, text)
        if not date or not (is_change or self.subjects.names_engine(subject)):
            return
        engine = self.subjects.engine(subject, row)
        meter = self.numbers[Meaning.METER].read(self._meter_cell(n, engine), row)
        if is_change:
            spelt = map(hours_in, re.findall(r"\d{1,3}(?:[,.]\d{3})+|\d+", text))
            batch.meter_changes += [Reading(engine, date, m) for m in (meter, *spelt) if m]
        elif meter is not None:
            batch.readings.append(Reading(engine, date, meter))

    def _meter_cell(self, n: int, engine: str) -> Cell:
        if not self.table.engine_meters:
            return self.cells[Meaning.METER][n]
        column = self.table.engine_meters.get(engine)
        return "" if column is None else self.table.rows[n][column]

    def _when(
        self, n: int, row: Row, slot: Slot
    ) -> tuple[float, datetime.date | None, float | None]:
        """(the meter, or NaN if it is still to be worked out; the date; the part's own hours)."""
        cells, table = self.cells, self.table
        meter = self.numbers[Meaning.METER].read(self._meter_cell(n, slot.engine), row)
        part_hours = self.numbers[Meaning.PART_HOURS].read(cells[Meaning.PART_HOURS][n], row)
        if cells[Meaning.HOURS][n] != "":
            hours = self.numbers[Meaning.HOURS].read(cells[Meaning.HOURS][n], row)
            message = (
                f"Is “{table.heading(Meaning.HOURS)}” the engine's meter, or the part's own hours?"
            )
            if (
                self.batch.decide(Ask(hours_key(table), message, _WHOSE_HOURS), row)
                == Meaning.METER
            ):
                meter = hours
            else:
                part_hours = hours
        date = self.dates.read(cells[Meaning.DATE][n], row, needed=meter is None)
        if meter is None and slot.position == 0 and date:
            meter = 0  # a part in the store runs with no engine
        if (
            meter is None
            and date is None
            and (not part_hours or table.has(Meaning.METER, Meaning.DATE))
        ):
            message = "The row has neither engine hours nor a date. Enter the engine hours."
            meter = float(
                self.batch.decide(Ask(keys.one_row(Topic.METER), message, (), "hours"), row)
            )
        return math.nan if meter is None else meter, date, part_hours


def _serial(cell: Cell) -> str:
    """Without spaces or dashes, so that CH-07 and ch 07 are one part."""
    return "" if values.is_blank(cell) else re.sub(r"[\s-]", "", values.text(cell).upper())


def _serials_in(remarks: str) -> tuple[str, str]:
    """From remarks such as "S/N 14 removed, S/N 22 fitted". Blanks where that is not clear."""
    fitted, removed = [], []
    for clause in re.split(r"[,;]|\b(?:and|with|by)\b", remarks):
        found = [_serial(text) for text in _SERIAL.findall(clause)]
        if _GOES_OUT.search(clause):
            removed += found
        else:
            fitted += found
    if len(fitted) == 2 and not removed:  # "S/N 14 replaced by S/N 22"
        is_exchange = re.search(r"(?i)\b(?:with|by)\b", remarks)
        return (fitted[1], fitted[0]) if is_exchange else ("", "")
    return (fitted[0] if len(fitted) == 1 else "", removed[0] if len(removed) == 1 else "")
