"""A table with one row for each life -> lives."""

import re
from contextlib import suppress

from core.common.formatting import folded
from core.common.progress import Progress
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, LeftOut, Row, counted
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag, is_flag, understand
from core.logbook.question_keys import Topic
from core.logbook.rows.numbers_and_dates import Numbers
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.ship.records import HOURS, PLANNED, Life

_STATES = (("failed", "It failed"), ("survived", "It had not failed"))
_ALL_FAILED = frozenset({"failure", "failed", "ttf", "tbf"})  # in a heading: "Time to failure"
_UNNAMED_SHEETS = frozenset({"sheet", "table", "live", "data"})


def read_life_table(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    reader = _Reader(table, batch)
    for n, row in counted(rows, progress):
        with suppress(LeftOut):
            life = reader.read(n, row)
            if life.count:
                batch.lives.append(life)
            if life.running and life.position and life.part in batch.names.per_engine:
                batch.note(
                    f"Sheet “{table.sheet}” is read as a life table, which changes no part's age."
                    " To set ages, import its parts in service on a sheet of their own."
                )


class _Reader:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch = table, batch
        length = Meaning.PART_HOURS if table.has(Meaning.PART_HOURS) else Meaning.OTHER_LIFE
        self.heading = table.heading(length)
        self.unit = _unit(self.heading)
        self.figures = [
            (Numbers(batch, table, meaning, whole=meaning == Meaning.COUNT), table.cells(meaning))
            for meaning in (length, Meaning.COUNT, Meaning.WATCHED_FROM, Meaning.LAST_GOOD)
        ]
        self.parts, self.engines, self.positions, self.modes = (
            [values.text(cell) for cell in table.cells(meaning)]
            for meaning in (Meaning.PART, Meaning.ENGINE, Meaning.POSITION, Meaning.MODE)
        )
        self.named_parts = sorted(set(self.parts) - {""})
        self.states = _States(table, batch)
        self.spelt = {folded(life.part): life.part for life in (*batch.ship.lives, *batch.lives)}

    def read(self, n: int, row: Row) -> Life:
        hours, count, start, good = (numbers.read(cells[n], row) for numbers, cells in self.figures)
        state, start = self.states.texts[n], start or 0
        if hours is None and good is not None:  # last seen good, and never seen failed
            hours, failed = good, False
        else:
            if hours is None:
                message = f"{self.heading} is blank. Enter the length of this life."
                hours = float(
                    self.batch.decide(Ask(keys.one_row(Topic.LIFE), message, (), "hours"), row)
                )
            failed = self.states.failed(state, good is not None, row)
            if failed and good is None and self.states.is_left(state):
                good = start  # inspected once, and found failed: it may have been so at any age
        good = good if failed and good != hours else None
        self._check(hours, count, start, good, row)
        position = self.positions[n].removesuffix(".0")
        return Life(
            self._part(n, row),
            hours,
            failed,
            count=1 if count is None else int(count),
            watched_from=start,
            last_good=good,
            mode=_mode(self.modes[n], state) if failed else "",
            running=flag(state, "running"),
            engine=self.engines[n],
            position=int(position) if position.isdecimal() and len(position) < 5 else 0,
            unit=self.unit,
            file=self.batch.file,
            sheet=row.sheet,
            row=row.number,
        )

    def _check(
        self, hours: float, count: float | None, start: float, good: float | None, row: Row
    ) -> None:
        if count is not None and count != int(count):
            message = "The count is not a whole number. Correct it in the file."
            self.batch.decide(Ask(keys.one_row(Topic.COUNT), message), row)
        if not start <= (hours if good is None else good) <= hours:
            message = (
                "The ages in this row are out of order: watching began, last seen good, end."
                " Correct them in the file."
            )
            self.batch.decide(Ask(keys.one_row(Topic.ORDER), message), row)

    def _part(self, n: int, row: Row) -> str:
        """A life table may be about any part at all. One of this ship's takes its spelling."""
        text = self.parts[n]
        if not text and self.named_parts:
            options = tuple((name, name) for name in self.named_parts)
            ask = Ask(
                keys.one_row(Topic.PART), "The row names no part. Which is it about?", options
            )
            text = self.batch.decide(ask, row)
        text = text or self.table.contexts[n].part or self._name_of_table()
        if folded(text) not in self.spelt:
            self.spelt[folded(text)] = self.batch.names.part(text) or text
        return self.spelt[folded(text)]

    def _name_of_table(self) -> str:
        file, sheet = self.batch.file, self.table.sheet
        is_unnamed = sheet == file or not _UNNAMED_SHEETS.isdisjoint(vocabulary.plain(sheet)[:1])
        return file.rpartition(".")[0] or file if is_unnamed else sheet


class _States:
    """The column that says whether a life ended in failure."""

    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch = table, batch
        self.meaning, self.heading, self.texts = "", "", [""] * len(table.rows)
        for n in (
            *table.columns(Meaning.STATUS, Meaning.PLANNED),
            *table.columns(Meaning.REASON, Meaning.MODE, Meaning.REMARKS),
        ):
            texts = [values.text(row[n]) for row in table.rows]
            if table.meanings[n] not in (Meaning.MODE, Meaning.REMARKS) or any(
                map(_tells_state, set(texts))
            ):
                self.meaning, self.heading, self.texts = table.meanings[n], table.headings[n], texts
                break
        # Among ticks a blank means "no". Among ones and noughts it is a gap.
        filled = set(self.texts) - {""}
        self.is_ticks = bool(filled) and all(flag(t, "yes") and not t.isdigit() for t in filled)

    @staticmethod
    def is_left(state: str) -> bool:
        return vocabulary.plain(state) in (("left",), ("left", "censored"))

    def failed(self, state: str, between_looks: bool, row: Row) -> bool:
        if not self.meaning:
            return between_looks or self._all_failed(row)
        state = state.removesuffix(".0").removesuffix(",0")
        if flag(state, "yes") or flag(state, "no") or self.is_ticks:
            return flag(state, "yes") == (self.meaning != Meaning.PLANNED)
        if self.is_left(state) or vocabulary.plain(state) == ("right",):
            return self.is_left(state)
        if flag(state, "failed") or flag(state, "survived"):
            return flag(state, "failed")
        if cause := understand("", state, "").cause:
            return cause != PLANNED
        if self.meaning == Meaning.MODE and state:
            return True
        message = f"{self.heading} is {f'“{state}”' if state else 'blank'}. Did the part fail?"
        key = keys.key(Topic.STATE, folded(self.heading), folded(state))
        return self.batch.decide(Ask(key, message, _STATES), row) == "failed"

    def _all_failed(self, row: Row) -> bool:
        table = self.table
        length = table.heading(
            Meaning.PART_HOURS if table.has(Meaning.PART_HOURS) else Meaning.OTHER_LIFE
        )
        if _ALL_FAILED.intersection(vocabulary.words(length)):
            return True
        key = keys.key(Topic.STATE_OF_SHEET, table.key, folded(table.sheet))
        message = (
            "This life table has no Status column, so it does not say which lives ended in a"
            " failure. Add one, with “failed” or “running” in each row. Or did they all fail?"
        )
        return self.batch.decide(Ask(key, message, _STATES), row) == "failed"


def _tells_state(text: str) -> bool:
    return is_flag(text) or bool(understand("", text, "").cause)


def _unit(heading: str) -> str:
    said = vocabulary.words(heading)
    others = vocabulary.listed("headings", "meanings", "other_life").find(said)
    # Thousands of hours are never mixed with a ship's hours.
    scale = "thousand " if re.search(r"thousand|(?<![\d,.])1[ ,.]?000\b", heading.lower()) else ""
    if not others:
        return f"{scale}hours" if scale else HOURS
    word = said[others[0].start]
    return scale + (word if word in ("km", "distance") else word + "s")


def _mode(written: str, state: str) -> str:
    known = understand("", "failure", f"{written}; {state}").mode
    return known or ("" if values.is_blank(written) else written)
