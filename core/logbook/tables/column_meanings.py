"""Gives each column of a table one meaning, from its heading and its cells."""

import re
from collections.abc import Callable, Mapping

from core.logbook import question_keys as keys
from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import heading_position
from core.logbook.question_keys import Topic
from core.logbook.tables import heading_meanings
from core.logbook.tables.agreement import against_words, hold_against_arithmetic, hold_against_cells
from core.logbook.tables.classify import is_sideways
from core.logbook.tables.column_scores import ColumnScore, is_wording
from core.logbook.tables.hours_column import rises
from core.logbook.tables.job_columns import drop_plans, is_headed, mark_job_columns
from core.logbook.tables.machine_columns import mark_machine_column, take_machine_of_meter
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.values import lone_hours

_MAY_REPEAT = (
    Meaning.UNUSED,
    Meaning.GRID,
    Meaning.REMARKS,
    Meaning.REASON,
    Meaning.ACTION,
    Meaning.MODE,
    Meaning.STATUS,
    Meaning.TICK,
    Meaning.DONE,
)
_SUITS_A_GROUP = {Meaning.DATE, Meaning.HOURS, Meaning.METER, Meaning.PART, Meaning.ENGINE}
_AT_FITTING = {
    Meaning.DATE: Meaning.FITTED_DATE,
    Meaning.METER: Meaning.FITTED_METER,
    Meaning.HOURS: Meaning.FITTED_METER,
}


def column_key(table: Table, column: int) -> str:
    """The answer under which the chief's own meaning for a column is remembered."""
    return keys.key(Topic.COLUMN, f"{table.key}:{column}")


def give_meanings(table: Table, names: Names, answers: Mapping[str, str]) -> None:
    """A column headed only "Hours" is left as that: see hours_column.py."""
    columns = _Columns(table, names)
    table.meanings = [columns.by_heading(n) for n in range(len(table.headings))]
    columns.mark_grid()
    columns.mark_fitting()
    for n in range(len(table.headings)):
        if answer := answers.get(column_key(table, n)):
            table.meanings[n] = Meaning(answer)
            table.chosen.add(n)
    columns.mark_engine_meters()
    mark_job_columns(table)
    hold_against_cells(table, names)
    mark_machine_column(table, names)
    columns.by_content()
    drop_plans(table)
    take_machine_of_meter(table, names)
    if not is_sideways(table):
        hold_against_arithmetic(table, names)
        columns.drop_repeats()


class _Columns:
    def __init__(self, table: Table, names: Names) -> None:
        self.table, self.names, self.fit = table, names, ColumnScore(names)
        self.samples = [table.sample(n) for n in range(len(table.headings))]

    def _share(self, meaning: Meaning, column: int) -> float:
        return self.fit.share(meaning, self.samples[column])

    def by_heading(self, column: int) -> Meaning:
        """Blank where the heading tells nothing, so that the cells may."""
        if self._is_copy(column):
            return Meaning.UNUSED
        options = self._options(column)
        is_flag_column = bool({Meaning.STATUS, Meaning.PLANNED} & set(options))
        ticked = not is_flag_column and is_wording(self.table.headings[column])
        if ticked and self._share(Meaning.TICK, column) == 1:
            return Meaning.TICK
        if options == (Meaning.SERIAL,) and self._numbers_the_rows(column):
            return Meaning.UNUSED  # "S/N" is also short for "sequence number"
        if Meaning.OTHER_LIFE in options and self._holds_years(column):
            return Meaning.UNUSED
        if options == (Meaning.REASON,) and self._share(Meaning.PART, column) > 0.8:
            return Meaning.UNKNOWN  # "Type" or "Category" may be the kind of part
        if len(options) < 2:
            return options[0] if options else Meaning.UNKNOWN
        return self._best_of(options, column) if self.samples[column] else self._if_empty(options)

    def _is_copy(self, column: int) -> bool:
        """Whether the column is only merged with the one to its left, as on a printed form."""
        head, left = self.table.headings, column - 1
        is_same_heading = column > 0 and head[column] != "" and head[column] == head[left]
        return is_same_heading and all(row[column] in ("", row[left]) for row in self.table.rows)

    def _options(self, column: int) -> tuple[Meaning, ...]:
        table = self.table
        heading, group = table.headings[column], table.group(column)
        options = heading_meanings.meanings(heading or table.groups[column])
        # "Last overhaul" over "Date" and "Hours" changes what they mean.
        is_under = table.groups[column] or _SUITS_A_GROUP.intersection(options)
        if heading and group not in ("", heading) and is_under:
            return heading_meanings.exact_meanings(f"{group} {heading}") or options
        return options

    def _holds_years(self, column: int) -> bool:
        is_named = vocabulary.words(self.table.headings[column]) == ("year",)
        return is_named and all(
            1950 < (lone_hours(cell) or 2000) < 2100 for cell in self.samples[column]
        )

    def _numbers_the_rows(self, column: int) -> bool:
        first = [values.text(row[column]).rstrip(".") for row in self.table.rows[:30]]
        counted = [str(n) for n in range(1, len(first) + 1)]
        return [text.lstrip("0") for text in first if text][:5] == counted[:5]

    @staticmethod
    def _if_empty(options: tuple[Meaning, ...]) -> Meaning:
        return Meaning.REMARKS if set(options) <= set(heading_meanings.WORDING) else Meaning.UNUSED

    def _best_of(self, options: tuple[Meaning, ...], column: int) -> Meaning:
        shares = {
            option: self._share(option, column) for option in options if option != Meaning.UNUSED
        }
        if shares.get(Meaning.STATUS, 0) >= 0.9:
            return Meaning.STATUS
        best = max(shares, key=lambda option: shares[option])
        if shares[best] >= 0.3:
            return best
        # The cells hold names or numbers that we do not know.
        if prose := [option for option in options if option in heading_meanings.WORDING]:
            return prose[-1]
        is_text = all(isinstance(c, str) and not c[:1].isdigit() for c in self.samples[column])
        if is_text and options[0] in (Meaning.METER, Meaning.HOURS):
            return Meaning.UNKNOWN  # names under "Running hours"
        if is_text and options[0] in (Meaning.PART, Meaning.ENGINE):
            return Meaning.PART if Meaning.PART in options else Meaning.ENGINE
        return (
            Meaning.POSITION
            if options[0] == Meaning.POSITION and shares[Meaning.POSITION]
            else Meaning.UNUSED
        )

    def mark_grid(self) -> None:
        """Columns headed by cylinders, parts or engines, whose cells are all of one kind."""
        table = self.table
        tests: list[Callable[[str], object]] = [heading_position]
        if table.has(Meaning.POSITION, Meaning.ENGINE, Meaning.DATE) and not table.has(
            Meaning.PART
        ):
            tests.append(self._heads_a_part)
        if table.has(Meaning.PART) and not table.has(Meaning.DATE, *heading_meanings.WORDING):
            tests.append(self._heads_a_machine)
        for test in tests:
            found = [n for n, heading in enumerate(table.headings) if heading and test(heading)]
            if len(found) > 1 or (found and self._is_lone_part(found[0])):
                table.meanings = [
                    Meaning.GRID if n in found else m for n, m in enumerate(table.meanings)
                ]
                return

    def _is_lone_part(self, column: int) -> bool:
        """As "Liner hours" is, beside a column of cylinders and no word of when or why."""
        table, heading = self.table, self.table.headings[column]
        is_log = table.has(Meaning.DATE, Meaning.ACTION, Meaning.REASON, Meaning.STATUS)
        is_hours = "hour" in vocabulary.words(heading) and table.meanings[column] == Meaning.HOURS
        is_placed = table.has(Meaning.POSITION) and not table.has(Meaning.PART)
        return is_hours and is_placed and not is_log and self._heads_a_part(heading)

    def _heads_a_machine(self, text: str) -> bool:
        names = self.names
        return bool(names.machine_named(text) or (names.is_open and names.is_other_machinery(text)))

    def _heads_a_part(self, text: str) -> bool:
        mentions = self.names.mentions(self.names.engine_in(text)[1])[0]
        is_hours = set(heading_meanings.meanings(text)) <= {
            Meaning.HOURS,
            Meaning.PART_HOURS,
            Meaning.LAST_DONE,
        }
        return bool(self.names.part(text) or (mentions and is_hours))

    def mark_fitting(self) -> None:
        """Beside "Date removed", "Date fitted" is the other end of the same part's life."""
        table = self.table
        timed = table.columns(*_AT_FITTING)
        fitting = [n for n in timed if self._says(n, "fitting") and not self._says(n, "removal")]
        removal = [n for n in timed if self._says(n, "removal")]
        if 0 < len(fitting) <= 2 and 0 < len(removal) <= 2:
            for n in fitting:
                table.meanings[n] = _AT_FITTING[table.meanings[n]]
            for n in removal:
                table.meanings[n] = (
                    Meaning.DATE if table.meanings[n] == Meaning.DATE else Meaning.METER
                )

    def _says(self, column: int, what: str) -> bool:
        words = vocabulary.words(f"{self.table.group(column)} {self.table.headings[column]}")
        return bool(vocabulary.listed("headings", "titles", what).find(words))

    def mark_engine_meters(self) -> None:
        """Columns such as "Port hours" and "Stbd hours", one for each engine."""
        table = self.table
        if len(table.columns(Meaning.DATE)) > 1:
            return
        found: dict[str, int] = {}
        for n, meaning in enumerate(table.meanings):
            may_be = meaning in (
                Meaning.METER,
                Meaning.HOURS,
                Meaning.ENGINE,
                Meaning.UNUSED,
                Meaning.UNKNOWN,
            )
            if not may_be or (n in table.chosen and meaning != Meaning.METER):
                continue
            engine = self._engine_over(n)
            if engine and self._share(Meaning.METER, n) > 0.5:
                found[engine] = n
        if len(found) > 1:
            table.engine_meters = found
            for n in found.values():
                table.meanings[n] = Meaning.METER

    def _engine_over(self, column: int) -> str | None:
        for text in (self.table.headings[column], self.table.group(column)):
            bare = re.sub(r"(?i)\b(total|running|hours|hrs|r/h|counter|meter)\b", "", text)
            named = self.names.engine_in(text, loosely=True)[0]
            names, written = self.names, named or bare.strip(" .,()")
            if (len(names.machines) > 1 or names.is_open) and self._heads_a_machine(written):
                return names.engine(written) or written
        return None

    def by_content(self) -> None:
        """Gives columns with unknown headings the missing meanings, where the cells show them."""
        table = self.table
        for meaning in (
            Meaning.DATE,
            Meaning.ENGINE,
            Meaning.PART,
            Meaning.REMARKS,
            Meaning.POSITION,
            Meaning.HOURS,
        ):
            if self._is_missing(meaning):
                free = (n for n, given in enumerate(table.meanings) if not given)
                fitting = [n for n in free if self._could_be(meaning, n)]
                for n in fitting if meaning == Meaning.REMARKS or len(fitting) == 1 else ():
                    table.meanings[n] = meaning
        table.meanings = [meaning or Meaning.UNUSED for meaning in table.meanings]

    def _is_missing(self, meaning: Meaning) -> bool:
        has = self.table.has
        if meaning == Meaning.HOURS:
            return has(Meaning.DATE) and not has(
                Meaning.METER, Meaning.HOURS, Meaning.PART_HOURS, Meaning.LAST_DONE, Meaning.GRID
            )
        if meaning == Meaning.POSITION:
            return not has(Meaning.POSITION, Meaning.GRID, Meaning.STATUS)
        return meaning == Meaning.REMARKS or not has(meaning)

    def _could_be(self, meaning: Meaning, column: int) -> bool:
        sample = self.samples[column]
        if self._share(meaning, column) < (
            0.4 if meaning in (Meaning.REMARKS, Meaning.PART) else 0.9
        ):
            return False
        is_unheaded = self.table.headings[column].startswith(heading_meanings.UNHEADED)
        if meaning == Meaning.HOURS:
            numbers = [number for cell in sample if (number := lone_hours(cell)) is not None]
            if is_unheaded:
                return max(numbers) > 100
            outruns_rows = max(numbers) - min(numbers) > max(100, 3 * len(self.table.rows))
            return outruns_rows and bool(rises([(self.table, column)], self.names))
        if meaning != Meaning.POSITION:
            return True
        agree, differ = against_words(self.table, column, self.names)
        return agree >= differ and (is_unheaded or len(set(sample)) > 2)

    def drop_repeats(self) -> None:
        """Of several columns with one meaning, keep the best. Spare text serves as remarks."""
        table = self.table
        if (
            table.has(Meaning.METER, Meaning.LAST_DONE)
            and table.has(Meaning.HOURS)
            and not table.has(Meaning.PART_HOURS)
        ):
            column = table.meanings.index(Meaning.HOURS)
            table.meanings[column] = Meaning.HOURS if column in table.chosen else Meaning.PART_HOURS
        for meaning in set(table.meanings) - set(_MAY_REPEAT):
            found = table.columns(meaning)
            if len(found) > 1 and not (meaning == Meaning.METER and table.engine_meters):
                best = max(found, key=self._merit)
                for n in set(found) - {best}:
                    table.meanings[n] = (
                        Meaning.REMARKS if meaning == Meaning.PART else Meaning.UNUSED
                    )

    def _merit(self, column: int) -> tuple[float, ...]:
        table = self.table
        return (
            column in table.chosen,
            round(self._share(table.meanings[column], column), 1),
            not is_headed(table, column, "paperwork"),
            vocabulary.words(table.headings[column]) not in (("no",), ("number",)),
            # Hours since overhaul are a part's age; those since new are not, if it has both.
            {"new", "tsn"}.isdisjoint(vocabulary.words(table.headings[column])),
            round(sum(row[column] != "" for row in table.rows) / len(table.rows), 1),
            -len(heading_meanings.meanings(table.headings[column])),
        )
