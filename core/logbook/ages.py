"""Tables that say how old the parts are: the running-hours sheet and the due list."""

import datetime
from contextlib import suppress
from dataclasses import replace

from core.logbook import vocabulary
from core.logbook.figures import Dates, Numbers
from core.logbook.harvest import Ask, Harvest, LeftOut, Row
from core.logbook.headings import WORDING
from core.logbook.meter import meter_offset
from core.logbook.positions import heading_position
from core.logbook.readings import Calendar
from core.logbook.subjects import Cells, Subjects
from core.logbook.table import Context, Table
from core.logbook.wording import terms
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.ship import words
from core.ship.records import Age, Reading, Slot

_GRID = (
    ("ages", "Hours each part has run since it was renewed"),
    ("last_done", "Engine hours when each part was last renewed"),
)
_RENEWING = {"replaced", "overhauled"}
_LONGEST_LEAP = 30_000  # hours by which a title block may move Hours now on unasked


def title_meter(harvest: Harvest, engine: str, context: Context, row: Row) -> float:
    """The meter reading that a sheet speaks of. One past Hours now moves Hours now on."""
    now = harvest.hours_now[engine]
    if context.meter is None:
        return now
    offset = meter_offset(harvest, engine, context.date)
    meter = context.meter + (offset if context.date or context.meter < offset else 0)
    if meter < 0 or (now and meter > now + _LONGEST_LEAP):
        message = (
            f"The sheet gives {engine} {words.hours(meter)}, far from its Hours now of "
            f"{words.hours(now)}. Enter the right engine hours."
        )
        meter = float(harvest.decide(Ask(f"title:{engine}/{meter:.0f}", message, (), "hours"), row))
    harvest.hours_now[engine] = max(now, meter)
    if (
        context.date
        and (reading := Reading(engine, context.date, meter - offset)) not in harvest.readings[-8:]
    ):
        harvest.readings.append(reading)
    return meter


class _Ages:
    def __init__(self, table: Table, harvest: Harvest, whole_engine: bool) -> None:
        self.table, self.harvest = table, harvest
        self.subjects = Subjects(harvest, table.sheet, whole_engine)
        self.subjects.engine_column = table.has("engine")
        self.intervals = Numbers(harvest, table, "interval")
        self.cells = {m: table.cells(m) for m in ("engine", "part", "position", "interval")}
        self.stated = {(age.slot, age.meter): age.hours for age in harvest.ages}

    def is_renewal(self, n: int) -> bool:
        """A due list also holds checks and cleanings, whose hours say nothing of a part's age."""
        line = self.table.rows[n]
        tasks = [values.text(line[c]) for c in self.table.columns("part", "action")]
        tasks += [
            values.text(line[c])
            for c in self.table.columns(*WORDING)
            if not self.table.has("action")
        ]
        part = self.harvest.names.mentions(vocabulary.words(values.text(self.cells["part"][n])))[0]
        own = frozenset(word for mention in part for word in mention.words)
        kinds = {term.kind for task in tasks for term in terms(task, own)}
        if kinds & {"inspected", "tended"} and not kinds & _RENEWING:
            self.harvest.skipped[
                "about a check or a cleaning, which leaves a part's age alone"
            ] += 1
            return False
        return True

    def interval(self, n: int, part: str) -> None:
        cell = self.cells["interval"][n]
        with suppress(values.Unreadable):  # "12 months" is no interval in hours
            if (hours := values.hours(cell, self.intervals.mark)) and hours >= 100:
                self.harvest.intervals[part] = min(hours, self.harvest.intervals.get(part, hours))

    def since(self, slot: Slot, last_done: float, meter: float, row: Row) -> float:
        if last_done > meter:
            message = (
                f"{slot.part} no. {slot.position} was last done at {words.hours(last_done)}, past"
                f" the engine's {words.hours(meter)}. Enter the right engine hours, or raise Hours"
                " now."
            )
            ask = Ask(f"last done {slot.position}@", message, (), "hours")
            last_done = float(self.harvest.decide(ask, row))
            if last_done > meter:
                self.harvest.decide(ask._replace(stale=True), row)
        return meter - last_done

    def since_date(self, slot: Slot, day: datetime.date, meter: float, row: Row) -> float:
        calendar = Calendar(
            self.harvest, slot.engine, [e for e in self.harvest.entries if e.engine == slot.engine]
        )
        then = calendar.meter(day)
        if then is None:
            self.harvest.decide(calendar.question(day, (day, day)), row)
        self.harvest.note(
            f"Sheet “{self.table.sheet}”: some hours are estimates from the date last done."
        )
        return max(meter - (then or 0), 0)

    def add(self, slot: Slot, hours: float, meter: float, row: Row) -> None:
        other = self.stated.get((slot, meter), hours)
        if (meter and hours > meter + 1) or abs(other - hours) > 1:
            fault = (
                f"but another row gives it {words.hours(other)}" if abs(other - hours) > 1
                else f"more than the engine's own {words.hours(meter)}"
            )  # fmt: skip
            message = (
                f"{slot.part} no. {slot.position} has run {words.hours(hours)}, {fault}. Enter the"
                " part's hours."
            )
            ask = Ask(
                f"age {slot.part} {slot.position}@",
                message,
                ((str(hours), f"{words.hours(hours)} is right"),),
                "hours",
            )
            hours = float(self.harvest.decide(ask, row))
        self.stated[slot, meter] = hours
        self.harvest.ages.append(Age(*slot, hours, meter))


def read_matrix(table: Table, rows: list[Row], harvest: Harvest) -> None:
    """Parts down the side and cylinders along the top, or the other way round."""
    reader = _Ages(table, harvest, whole_engine=False)
    numbers, days = Numbers(harvest, table, "grid"), Dates(harvest, table, "grid")
    groups = [
        next((g for g in reversed(table.groups[: n + 1]) if g), "")
        for n in range(len(table.groups))
    ]
    for n, (line, row) in enumerate(zip(table.rows, rows, strict=True)):
        if not reader.is_renewal(n):
            continue
        for column in table.columns("grid"):
            cell, heading, context = line[column], table.headings[column], table.contexts[n]
            if values.is_blank(cell):
                continue
            if named := harvest.names.engine_in(groups[column], loosely=True)[0]:
                context = replace(context, engine=named)
            part, position = reader.cells["part"][n], heading_position(heading)
            subject = (part, position) if position else (heading, reader.cells["position"][n])
            asked = len(harvest.questions)
            with suppress(LeftOut):
                for slot in reader.subjects.slots(
                    Cells(reader.cells["engine"][n], *subject, "", context), row
                ):
                    meter = title_meter(harvest, slot.engine, context, row)
                    if _is_date(cell):
                        hours = reader.since_date(
                            slot, days.read(cell, row, True) or datetime.date.min, meter, row
                        )
                    else:
                        hours = numbers.read(cell, row) or 0
                        if _grid_holds(table, n, column, harvest, row) == "last_done":
                            hours = reader.since(slot, hours, meter, row)
                    reader.add(slot, hours, meter, row)
                    reader.interval(n, slot.part)
            if (
                harvest.questions[asked:]
                and harvest.questions[asked] in harvest.questions[:asked][-20:]
            ):
                del harvest.questions[asked:]  # once for the row is enough


def _is_date(cell: Cell) -> bool:
    if isinstance(cell, datetime.date):
        return cell.year >= 1940
    with suppress(values.Unreadable):
        return (
            isinstance(cell, str)
            and len(vocabulary.plain(cell)) == 3
            and bool(dates.short_form(cell) or dates.date(cell))
        )
    return False


def _grid_holds(table: Table, n: int, column: int, harvest: Harvest, row: Row) -> str:
    """Whether a grid's numbers are the parts' own hours or meter readings. It may be neither."""
    beside = [
        values.text(c) for c, m in zip(table.rows[n], table.meanings, strict=True) if m != "grid"
    ]
    above = [
        table.contexts[n].text,
        *table.groups,
        *(h for h, m in zip(table.headings, table.meanings, strict=True) if m in ("grid", "part")),
    ]
    for texts in (beside, above):
        said = vocabulary.words(" ".join(texts))
        for meaning in ("ages", "last_done"):
            if vocabulary.listed("headings", "titles", meaning).find(said):
                return meaning
    if "hour" in said and not {"month", "daily", "week"} & {
        w for a, w in zip(said, said[1:], strict=False) if a in ("this", "per", "in")
    }:
        return "ages"
    message = "What are the numbers on this sheet?"
    return harvest.decide(Ask(f"grid:{table.key}/{words.folded(table.sheet)}", message, _GRID), row)


def read_due_list(table: Table, rows: list[Row], harvest: Harvest) -> None:
    reader = _Ages(table, harvest, whole_engine=not table.has("position"))
    last = "last_done" if table.has("last_done") or table.has("part_hours") else "meter"
    numbers = {m: Numbers(harvest, table, m) for m in (last, "part_hours", "hours_now")}
    cells = {meaning: table.cells(meaning) for meaning in (*numbers, "last_date", "meter")}
    days = Dates(harvest, table, "last_date")
    for n, row in enumerate(rows):
        if not reader.is_renewal(n):
            continue
        told = " ".join(values.text(table.rows[n][c]) for c in table.columns(*WORDING))
        subject = Cells(
            reader.cells["engine"][n],
            reader.cells["part"][n],
            reader.cells["position"][n],
            told,
            table.contexts[n],
        )
        with suppress(LeftOut):
            slots = reader.subjects.slots(subject, row)
            done, hours, now = (numbers[m].read(cells[m][n], row) for m in numbers)
            if last != "meter" and now is None and table.has("meter"):
                now = Numbers(harvest, table, "meter").read(cells["meter"][n], row)
            # "Current hours" beside "Last done" may be the engine's or the part's.
            if now is not None and (done is None or now < done) and hours is None:
                hours, now = now, None
            context = (
                replace(table.contexts[n], meter=now) if now is not None else table.contexts[n]
            )
            if now is None and context.meter is None and done is not None and hours is not None:
                context = replace(context, meter=done + hours)
            for slot in slots:
                reader.interval(n, slot.part)
                meter = title_meter(harvest, slot.engine, context, row)
                if done is not None:
                    reader.add(slot, reader.since(slot, done, meter, row), meter, row)
                elif hours is not None:
                    reader.add(slot, hours, meter, row)
                elif day := days.read(cells["last_date"][n], row, needed=True):
                    reader.add(slot, reader.since_date(slot, day, meter, row), meter, row)


def read_readings(table: Table, rows: list[Row], harvest: Harvest) -> None:
    """Dates and meter readings, in one column or in one for each engine."""
    meaning = "grid" if table.has("grid") else "meter"
    numbers, days = Numbers(harvest, table, meaning), Dates(harvest, table)
    subjects, engines, when = (
        Subjects(harvest, table.sheet),
        table.cells("engine"),
        table.cells("date"),
    )
    found = []
    for n, row in enumerate(rows):
        for column in table.columns(meaning):
            with suppress(LeftOut):
                if (meter := numbers.read(table.rows[n][column], row)) is not None:
                    named = table.headings[column] if meaning == "grid" else engines[n]
                    engine = subjects.engine(named, table.contexts[n], row)
                    if day := days.read(when[n], row, needed=True):
                        found.append(Reading(engine, day, meter))
    found.sort()
    falls = sum(
        a.engine == b.engine and b.meter < a.meter for a, b in zip(found, found[1:], strict=False)
    )
    if falls > max(len(found) / 10, 2):  # hours run in each month, not readings of the meter
        harvest.skipped["of hours that do not rise with the date, so are no meter readings"] += len(
            rows
        )
    else:
        harvest.readings += found
