"""A table with one row for each thing done -> entries."""

import datetime
import math
import re
from functools import cached_property

from core.common.formatting import folded
from core.common.progress import Progress
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, LeftOut, PassedOver, Row, counted
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import RowMeaning, understand
from core.logbook.language.clauses import kinds_in, terms
from core.logbook.language.equipment_names import names_main_engine
from core.logbook.language.senses import Sense
from core.logbook.language.unnamed_work import may_tell_of_work
from core.logbook.question_keys import Topic
from core.logbook.rows.job_status import JobStatus, State
from core.logbook.rows.missing_action import ACTIONS, CAUSES, MissingAction
from core.logbook.rows.numbers_and_dates import Dates, Numbers
from core.logbook.rows.row_jobs import RowJob, RowJobs
from core.logbook.rows.row_text import RowWords, lists_defects
from core.logbook.rows.serials import read_serial, serials_in
from core.logbook.rows.singled_out import singled_out
from core.logbook.rows.which_machine import Cells
from core.logbook.tables.hours_column import hours_key
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from core.sheets.values import lone_hours
from core.ship import records
from core.ship.records import FAILURE, FOUND, INSPECTED, Entry, Reading, Slot
from core.ship.tasks import Defect

__all__ = ["ACTIONS", "CAUSES", "read_events"]

# Looking a member up in its Enum would take a tenth of a plain row's time.
_ENGINE, _PART, _POSITION = Meaning.ENGINE, Meaning.PART, Meaning.POSITION
_DATE, _METER, _HOURS, _PART_HOURS = Meaning.DATE, Meaning.METER, Meaning.HOURS, Meaning.PART_HOURS
_SERIAL_IN, _SERIAL_OUT, _DOWNTIME = Meaning.SERIAL, Meaning.SERIAL_OUT, Meaning.DOWNTIME
_UNSAID, _ENDED = State.UNSAID, (State.DONE, State.DROPPED)
_TIMES = (_DATE, _METER, _HOURS, _PART_HOURS)
_WHOSE_HOURS = (
    (_METER, "The engine's running hours"),
    (_PART_HOURS, "The part's own hours"),
)


def read_events(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    reader = _Reader(table, batch)
    for n, row in counted(rows, progress):
        try:  # a context manager would cost as much as the rest of a plain row
            reader.read(n, row)
        except LeftOut as reason:
            batch.count_left_out(reason)


class _Reader:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch, self.names = table, batch, batch.names
        self.words = RowWords(table)
        self.status = JobStatus(table, batch)
        self.jobs = RowJobs(table, self.words, batch)
        self.subjects = self.jobs.subjects
        self.verdicts = MissingAction(table, self.words, batch)
        self.dates = Dates(batch, table)
        self.numbers = {m: Numbers(batch, table, m) for m in _TIMES[1:]}
        wanted = (_ENGINE, _PART, _POSITION, _SERIAL_IN, _SERIAL_OUT, _DOWNTIME, *_TIMES)
        self.cells = {meaning: table.cells(meaning) for meaning in wanted}
        if table.engine_meters and not table.has(_ENGINE):
            self.cells[_ENGINE] = [self._engine_with_hours(row) for row in table.rows]
        self.has_positions = table.has(_POSITION)
        self.lists_defects = lists_defects(table)

    def read(self, n: int, row: Row) -> None:
        cells, told = self.cells, self.words.all_of(n)
        is_full = told and cells[_PART][n] != "" and cells[_POSITION][n] != ""
        state = (
            _UNSAID
            if self.status.says_nothing or not (told or cells[_PART][n])
            else self.status.state(n, row)
        )
        if state in _ENDED and self.batch.ship.defects:
            self._close_by_its_words(n, row, told)
        is_open = state is not _UNSAID and self._is_open_defect(n, state)
        if not is_full and not is_open and self._holds_no_work(n, row, told):
            return
        serials = self._serials(n)
        entries: list[Entry] = []
        defects: list[Defect] = []
        try:
            jobs = self.jobs.jobs(n, self._subject(n, told, bool(serials[0])), row, is_open)
        except PassedOver:
            self._take_reading(n, row, told, is_change=False)
            raise
        if len(jobs[0].slots if jobs else ()) > 1:
            jobs = [*singled_out(jobs[0], self.words, n, row, self.batch), *jobs[1:]]
        for job in jobs:
            if job.is_defect or (self.lists_defects and job.slots):
                is_closed = state is State.DONE or not job.is_defect
                (self.batch.closed_defects if is_closed else defects).extend(
                    self._defects(n, row, job)
                )
            # Damage that a look brought to light is on record as that, in a row of its own columns.
            is_look = job.said.action == INSPECTED and not job.in_sentence and not is_open
            if job.said.is_idle and not job.is_defect:
                self.batch.skipped["passed over, as the work was not done"] += 1
            elif not job.is_defect or (is_look and all(slot.position for slot in job.slots)):
                entries += self._entries(n, row, job, *serials)
        self.batch.entries += entries
        self.batch.defects += defects

    def _close_by_its_words(self, n: int, row: Row, told: str) -> None:
        """A defect is closed although its row may name no part, or tell of no work."""
        subject = self._subject(n, told)
        if self.subjects.names_engine(subject):
            anywhere = RowJob((Slot(self.subjects.engine(subject, row), "", 0),), RowMeaning())
            self.batch.closed_defects += self._defects(n, row, anywhere)

    def _is_open_defect(self, n: int, state: State) -> bool:
        """A job that is not done is passed over, unless it tells of damage."""
        if state is State.DONE:
            return False
        kinds = kinds_in(f"{values.text(self.cells[_PART][n])}; {self.words.all_of(n)}")
        is_harmed = self.lists_defects or not kinds.isdisjoint(
            (Sense.DAMAGE, Sense.FAILURE, Sense.ASIDE)
        )
        if state is State.DROPPED or not is_harmed:
            raise PassedOver("as the job is not marked as done")
        return True

    def _defects(self, n: int, row: Row, job: RowJob) -> list[Defect]:
        words = self.words
        text, action = (
            words.remarks[n] or words.actions[n],
            words.actions[n] if words.remarks[n] else "",
        )
        named = values.filled_text(self.cells[_PART][n])
        date = self.dates.read(self.cells[_DATE][n], row, needed=False)
        return [
            Defect(
                machine=slot.engine,
                part=slot.part,
                position=slot.position,
                text=text if slot.part or not named else f"{named}: {text}",
                action=action,
                date=date,
                file=self.batch.file,
                sheet=row.sheet,
                row=row.number,
            )
            for slot in job.slots
        ]

    def _entries(self, n: int, row: Row, job: RowJob, serial: str, serial_out: str) -> list[Entry]:
        out_of_service = self.cells[_DOWNTIME][n]
        downtime = lone_hours(out_of_service) if out_of_service != "" else None
        entries: list[Entry] = []
        for slot in job.slots:
            if not entries or slot.engine != entries[-1].engine:
                meter, date, part_hours = self._when(n, row, slot)
                said = self.verdicts.complete(job, n, row, slot, meter, bool(serial or serial_out))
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
                    remarks=self.words.remarks[n],
                    file=self.batch.file,
                    sheet=row.sheet,
                    row=row.number,
                    original=row.original,
                )
            )
        return entries

    def _subject(self, n: int, told: str, numbered: bool = False) -> Cells:
        cells = self.cells
        named = cells[_ENGINE][n], cells[_PART][n], cells[_POSITION][n]
        return Cells(*named, told, self.table.contexts[n], numbered and self.has_positions)

    def _engine_with_hours(self, row: list[Cell]) -> str:
        """Where each engine has a column of hours and only one is filled in, that is the engine."""
        filled = list(
            {n: name for name, n in self.table.engine_meters.items() if row[n] != ""}.values()
        )
        return filled[0] if len(filled) == 1 else ""

    def _with_own_mode(self, said: RowMeaning, n: int) -> RowMeaning:
        """A failure mode that we have no word for is kept as the logbook names it."""
        mode = self.words.modes[n]
        if mode and not said.mode and said.cause in (FAILURE, FOUND) and not terms(mode):
            return said._replace(mode=folded(mode)[:40])
        return said

    def _serials(self, n: int) -> tuple[str, str]:
        """(of the part that went in or was worked on, of the part that came out)."""
        fitted, removed = self.cells[_SERIAL_IN][n], self.cells[_SERIAL_OUT][n]
        if fitted != "" or removed != "":
            return read_serial(fitted), read_serial(removed)
        remarks = self.words.remarks[n]
        lower = remarks.lower()
        return serials_in(remarks) if "s/n" in lower or "serial" in lower else ("", "")

    def _holds_no_work(self, n: int, row: Row, told: str) -> bool:
        """Deals with unused lines of a form, bare meter readings and the rest of a diary."""
        part, position = (values.text(self.cells[m][n]) for m in (_PART, _POSITION))
        if not told and all(values.is_blank(self.cells[m][n]) for m in _TIMES):
            return True
        text = f"{part}; {told}"
        mentions = self.names.mentions(vocabulary.words(told if not part else text))[0]
        if not any(mention.part for mention in mentions) and Sense.METER in kinds_in(text):
            is_change = understand("", "", text).action in records.RENEWALS
            self._take_reading(n, row, text, is_change or bool(re.search("(?i)reset|zero", text)))
            return True
        if part or position or mentions or (told and self.table.contexts[n].part):
            return False
        if may_tell_of_work(told) or self.table.contexts[n].part:
            return False
        self._take_reading(n, row, text, is_change=False)
        raise PassedOver("as no part is named and no work is told")

    def _take_reading(self, n: int, row: Row, text: str, is_change: bool) -> None:
        batch = self.batch
        date = self.dates.read(self.cells[_DATE][n], row, needed=False)
        subject = self._subject(n, text)
        if not date or not (is_change or self.subjects.names_engine(subject)):
            return
        engine = self.subjects.engine(subject, row)
        meter = self.numbers[_METER].read(self._meter_cell(n, engine), row)
        if is_change:
            spelt = map(lone_hours, re.findall(r"\d{1,3}(?:[,.]\d{3})+|\d+", text))
            batch.meter_changes += [Reading(engine, date, m) for m in (meter, *spelt) if m]
        elif meter is not None:
            batch.readings.append(Reading(engine, date, meter))

    def _has_the_meter(self, n: int, machine: str) -> bool:
        """A generator's row in the main engine's diary stands beside the main engine's hours."""
        if machine in self.names.engines or not self._is_the_engines_meter:
            return True
        return bool(self.names.other_machinery_in(self.table.contexts[n].engine))

    @cached_property
    def _is_the_engines_meter(self) -> bool:
        table, names = self.table, self.names
        if any(names_main_engine(table.headings[n]) for n in table.columns(_METER, _HOURS)):
            return True
        if table.has(_ENGINE) or names.other_machinery_in(self.subjects.machines.file.engine):
            return False
        rows = range(min(len(table.rows), 200))
        texts = (f"{values.text(self.cells[_PART][n])} {self.words.all_of(n)}" for n in rows)
        return not all(map(names.other_machinery_in, texts))

    def _meter_cell(self, n: int, engine: str) -> Cell:
        if not self.table.engine_meters:
            return self.cells[_METER][n] if self._has_the_meter(n, engine) else ""
        meters = self.table.engine_meters
        if engine not in meters:  # the column was headed before its machine was known
            meters.update({self.names.engine(name) or name: n for name, n in list(meters.items())})
        column = meters.get(engine)
        return "" if column is None else self.table.rows[n][column]

    def _when(
        self, n: int, row: Row, slot: Slot
    ) -> tuple[float, datetime.date | None, float | None]:
        """(the meter, or NaN if it is still to be worked out; the date; the part's own hours)."""
        cells, table = self.cells, self.table
        meter = self.numbers[_METER].read(self._meter_cell(n, slot.engine), row)
        part_hours = self.numbers[_PART_HOURS].read(cells[_PART_HOURS][n], row)
        if cells[_HOURS][n] != "" and self._has_the_meter(n, slot.engine):
            hours = self.numbers[_HOURS].read(cells[_HOURS][n], row)
            message = f"Is “{table.heading(_HOURS)}” the engine's meter, or the part's own hours?"
            if self.batch.decide(Ask(hours_key(table), message, _WHOSE_HOURS), row) == _METER:
                meter = hours
            else:
                part_hours = hours
        date = self.dates.read(cells[_DATE][n], row, needed=meter is None)
        if meter is None and slot.position == 0 and date:
            meter = 0  # a part in the store runs with no engine
        if meter is None and date is None and (not part_hours or table.has(_METER, _DATE)):
            message = "The row has neither engine hours nor a date. Enter the engine hours."
            meter = float(
                self.batch.decide(Ask(keys.one_row(Topic.METER), message, (), "hours"), row)
            )
        return math.nan if meter is None else meter, date, part_hours
