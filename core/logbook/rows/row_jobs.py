"""The jobs of a logbook's row: from its Part and Cylinder cells, or else out of its sentences."""

import re
from collections import defaultdict
from functools import cache, partial
from typing import NamedTuple

from core.logbook.batch import Ask, ImportBatch, PassedOver, Row
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import RowMeaning, meaning_of, understand
from core.logbook.language.clauses import without_numbers
from core.logbook.language.job_drafts import Job
from core.logbook.language.jobs import JobFinder
from core.logbook.language.other_machinery import is_engine
from core.logbook.language.part_names import WHOLE, PartNames, is_on_each_cylinder, usual_name
from core.logbook.language.positions import read_positions
from core.logbook.rows import reports
from core.logbook.rows.row_text import RowWords
from core.logbook.rows.which_machine import Cells, Decide, NeedsRow
from core.logbook.rows.which_part import SlotResolver, spelt
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.records import INSPECTED, OVERHAULED, REPAIRED, REPLACED, Slot

_VAGUE = (("head",), ("cover",), ("ring",), ("crown",), ("pist",))
_EVERY = ("all", "both")
_NO_PART = "as they tell of no work on a fitted part"


class RowJob(NamedTuple):
    slots: tuple[Slot, ...]  # of an open defect, the part may be blank and the position 0
    said: RowMeaning
    in_sentence: bool = False
    is_defect: bool = False
    is_read: bool = False  # its part has a column, but its sentences were read as well


def _refuse(ask: Ask) -> str:
    raise NeedsRow


class RowJobs:
    def __init__(self, table: Table, words: RowWords, batch: ImportBatch) -> None:
        self.table, self.words, self.batch, self.names = table, words, batch, batch.names
        self.subjects = SlotResolver(batch, table)
        self._finder = cache(JobFinder)
        self._work_in_name = cache(self._work_named_in)
        self._own_words = cache(self._own_words_of)

    def jobs(self, n: int, cells: Cells, row: Row, is_open: bool) -> list[RowJob]:
        """`is_open` says that the row's status has its job still to be done."""
        # Most rows say it all in their own columns, and then their sentences need not be parsed.
        if slots := self.subjects.plain_slots(cells):
            said = self._said(n, cells.part, self._own_words(slots))
            if is_open:
                return [RowJob(slots, said, is_defect=True)]
            return self._with_report(n, cells, slots, said, row)
        decide = partial(self.batch.decide, row=row)
        cells = self.subjects.machines.sorted_out(cells)
        if values.filled_text(cells.part) or cells.context.part or cells.in_store:
            return self._by_columns(n, cells, decide, is_open)
        machines = self.subjects.machines.machines(cells, decide)
        found = [
            job
            for machine in machines
            for job in self._by_sentences(n, machine, cells, decide, is_open)
        ]
        if not found:
            raise PassedOver(_NO_PART)
        return found

    def _by_columns(self, n: int, cells: Cells, decide: Decide, is_open: bool) -> list[RowJob]:
        mentions = self.names.mentions(vocabulary.words(values.text(cells.part)))[0]
        at_a_glance = self._said(n, cells.part, frozenset(w for m in mentions for w in m.words))
        if is_open or at_a_glance.is_open:
            machines = self.subjects.machines.machines(cells, decide)
            slots = tuple(slot for m in machines for slot in self._as_far_as_known(m, cells))
            return [RowJob(slots, at_a_glance, is_defect=True)]
        if at_a_glance.is_idle:
            return [RowJob((), at_a_glance)]
        slots = self.subjects.resolve(cells, decide)
        said = self._said(n, cells.part, self._own_words(slots))
        return [RowJob(slots, said, is_defect=said.is_open)]

    def _with_report(
        self, n: int, cells: Cells, slots: tuple[Slot, ...], said: RowMeaning, row: Row
    ) -> list[RowJob]:
        """The job of the row's own columns as its sentences bear it out, and any others in them."""
        words, (machine, part, position) = self.words, slots[0]
        action, remarks = words.actions[n] or self._work_in_name(cells.part), words.remarks[n]
        own, is_work = self.names.parts_of(machine), said.action not in ("", INSPECTED)
        is_doubted, names_others, is_elsewhere = reports.reasons_to_read(
            without_numbers(action), without_numbers(remarks), own, part
        )
        if is_work and is_elsewhere:
            return [RowJob(slots, reports.UNSURE)]
        if not (is_doubted or names_others) or not position or slots[-1][:2] != (machine, part):
            return [RowJob(slots, said, is_defect=said.is_open)]
        if is_work and self._is_of_another_engine(remarks, machine):
            return [RowJob(slots, reports.UNSURE)]
        texts = [(own.labels[part], False), (action, True), (self._without_machine(remarks), False)]
        jobs = self._finder(own, False).jobs(*texts) or ()
        by_meaning = defaultdict(list)
        for slot in slots:
            by_meaning[
                reports.outranked(said, slot, jobs, words.reasons[n]) if is_doubted else said
            ].append(slot)
        found = [
            RowJob(tuple(at), each, is_defect=each.is_open, is_read=is_doubted)
            for each, at in by_meaning.items()
        ]
        place = cells._replace(position=",".join(str(slot.position) for slot in slots))
        for number, job in enumerate(jobs, 1):
            other = meaning_of(job.did, "", job.rest)
            if job.part not in ("", part) and other.action in (REPLACED, OVERHAULED, REPAIRED):
                subject = self._subject(job, machine, place, own, is_alone=False)
                at = self.subjects.resolve(subject, partial(self.batch.decide, row=row), number)
                found.append(RowJob(at, other, in_sentence=True))
        return found

    def _is_of_another_engine(self, remarks: str, machine: str) -> bool:
        """As "D/G 3 turbocharger overhauled" is, in a row that our own machine was assumed for."""
        other = self.names.other_machinery_in(remarks)
        return (
            machine in self.names.engines
            and bool(other)
            and is_engine(other)
            and self.names.engine(other) != machine
        )

    def _as_far_as_known(self, machine: str, cells: Cells) -> tuple[Slot, ...]:
        """A defect goes on the list in the row's own words, so its place is never asked for."""
        subjects = self.subjects
        try:
            parts = subjects.parts(machine, cells, _refuse)
        except (NeedsRow, PassedOver):
            return (Slot(machine, "", 0),)
        slots = []
        for part in parts:
            try:
                positions = subjects.positions.positions(machine, part, cells, _refuse)
            except NeedsRow:
                positions = (0,)
            slots += [Slot(machine, part, position) for position in positions]
        return tuple(slots)

    def _own_words_of(self, slots: tuple[Slot, ...]) -> frozenset[str]:
        own = (self.names.parts_of(slot.engine).own_words(slot.part) for slot in slots)
        return frozenset().union(*own)

    def _said(self, n: int, part: Cell, own_name: frozenset[str]) -> RowMeaning:
        words, job = self.words, self._work_in_name(part)
        action, remarks = words.actions[n], words.remarks[n]
        if job and action:
            remarks = f"{job}; {remarks}"
        return understand(action or job, words.reasons[n], remarks, own_name)

    def _work_named_in(self, cell: Cell) -> str:
        """The words of a job such as "Exhaust valve overhaul", less the part's own name."""
        text = values.text(cell)
        if self.names.is_part(text):
            return ""
        return " ".join(self.names.mentions(vocabulary.words(text))[1])

    def _by_sentences(
        self, n: int, machine: str, cells: Cells, decide: Decide, is_open: bool
    ) -> list[RowJob]:
        own = self.names.parts_of(machine)
        texts = [
            (self._without_machine(text), is_action) for text, is_action in self.words.in_order(n)
        ]
        jobs = self._finder(own, self.batch.growth.is_open(machine)).jobs(*texts)
        if jobs is None or (self.subjects.machines.file.part and not any(job.name for job in jobs)):
            return self._by_columns(n, cells._replace(engine=machine), decide, is_open)
        found = []
        for number, job in enumerate(jobs):
            said = meaning_of(job.did, self.words.reasons[n], job.rest)
            subject = self._subject(job, machine, cells, own, is_alone=len(jobs) == 1)
            if not own.of_engine and said.action == OVERHAULED and self._is_said_apart(n):
                subject = subject._replace(part=WHOLE, position="")
            is_found = said.action == INSPECTED and said.cause
            if is_open or said.is_open or is_found:
                slots = self._as_far_as_known(machine, subject)
                found.append(RowJob(slots, said, in_sentence=True, is_defect=True))
            elif said.action == INSPECTED and not said.is_idle:
                # A look changes no life, so it is worth no question, and no new part.
                slots = self._as_far_as_known(machine, subject) if job.part else ()
                found.append(
                    RowJob(tuple(slot for slot in slots if slot.position), said, in_sentence=True)
                )
            elif not said.is_idle:
                slots = self.subjects.resolve(subject, decide, number)
                found.append(RowJob(slots, said, in_sentence=True))
        if is_open and not jobs:
            found.append(RowJob((Slot(machine, "", 0),), RowMeaning(), True, is_defect=True))
        return [job for job in found if job.slots]

    def _is_said_apart(self, n: int) -> bool:
        """As "overhauled" is in "bearings damaged; overhauled", where it is of the whole pump."""
        clauses = map(vocabulary.words, re.split("[,;.]", self.words.all_of(n)))
        return any(
            "overhauled" in row
            and not self.names.mentions(row)[0]
            and not vocabulary.listed("sentences", "pieces").find(row)
            for row in clauses
        )

    def _without_machine(self, text: str) -> str:
        if named := self.names.machinery_in(text):
            return f"{named.before} {named.after}"
        return self.names.without_engine_number(text)

    def _subject(
        self, job: Job, machine: str, cells: Cells, own: PartNames, is_alone: bool
    ) -> Cells:
        """The job as a row with its own Part and Cylinder cells."""
        # "Head" and "ring" will do in a sentence, but not as names.
        is_short = own.of_engine and (job.name in _VAGUE or any(len(word) < 2 for word in job.name))
        name = job.part or spelt((usual_name(job.name) or job.name) if is_short else job.name)
        positions = job.positions
        is_single = self.names.per_engine.get(job.part, 1) == 1 and not is_on_each_cylinder(
            own.labels.get(name, name)
        )
        if is_single and (job.is_borrowed or positions in _EVERY):
            positions = ""
        written = values.filled_text(cells.position) or cells.context.position
        position: Cell = positions or cells.position
        if written and positions and is_alone and not job.is_borrowed:
            position = (
                cells.position
                if _agree(cells.position or written, positions)
                else f"{written} or {positions}"
            )
        elif written and is_single and not is_alone:
            position = positions
        return Cells(machine, name, position, "", cells.context)


def _agree(cell: Cell, told: str) -> bool:
    try:
        return told in _EVERY or set(read_positions(cell, 96)) == set(read_positions(told, 96))
    except values.Unreadable:
        return False
