"""Recognises the sheets of a schedule, and reads them into the ship."""

import datetime
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress, stage, unwatched
from core.logbook.question_keys import Topic, key
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.readers.schedule import questions
from core.logbook.readers.schedule.account import Account, changes_told
from core.logbook.readers.schedule.blocks import Block, blocks_of
from core.logbook.readers.schedule.cells import is_date, is_month
from core.logbook.readers.schedule.columns import layouts_of
from core.logbook.readers.schedule.engine_room import count_from_new, with_machines, with_use
from core.logbook.readers.schedule.fleet_rows import of_this_ship, vessels_of
from core.logbook.readers.schedule.layout import Layout
from core.logbook.readers.schedule.lines import Line, LineReader
from core.logbook.readers.schedule.machines import Sorter
from core.logbook.readers.schedule.merge import Merged, merge
from core.logbook.readers.schedule.meters import Meter, meters_on
from core.logbook.readers.schedule.parts import with_parts
from core.logbook.readers.schedule.readings import date_by_meter, date_of_file, take_meters
from core.logbook.readers.schedule.remarks import with_remarked_defects
from core.logbook.readers.schedule.tasks import TaskMaker
from core.logbook.readers.schedule.titles import report_date
from core.logbook.result import Import
from core.logbook.which_ship import ship_key
from core.sheets import dates
from core.sheets.cells import Sheet
from core.ship import edits
from core.ship.records import Settings, Ship
from core.ship.tasks import RENEWING, Check, Task


@dataclass(frozen=True)
class _Schedule:
    file: str
    blocks: list[Block]
    layouts: list[Layout]  # before any correction of the chief's
    summary: list[Meter]
    vessels: dict[str, str]  # those that its rows name, by their keys
    month: str = ""  # of its sheet, in a workbook that has one for each month
    dated_by_meter: datetime.date | None = None


def recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    layouts = layouts_of([block for sheet in sheets for block in blocks_of(sheet)], {})
    layouts = [layout for layout in layouts if layout.is_schedule and not layout.is_history]
    if not layouts:
        return None
    order = {id(sheet): n for n, sheet in enumerate(sheets)}
    blocks = [block for layout in layouts for block in layout.blocks]
    blocks.sort(key=lambda block: (order[id(block.source)], block.numbers[:1]))
    taken = {id(block.source): block.source for block in blocks}
    summary = [meter for block in blocks for meter in block.listed]
    for sheet in sheets:
        if id(sheet) not in taken and (meters := meters_on(sheet)):
            summary += meters
            taken[id(sheet)] = sheet
    schedule = _Schedule(file, blocks, layouts, summary, vessels_of(blocks))
    claim = Claim(
        list(taken.values()), partial(_read_copies, _copies(schedule)), vessel=_vessel(schedule)
    )
    if day := date_of_file(file, (block.title.date for block in blocks), [], None)[0]:
        return replace(claim, rank=lambda ship: day.toordinal())  # copies are read oldest first
    return _undated(claim, schedule)


def _undated(claim: Claim, schedule: _Schedule) -> Claim:
    """Its rows may still tell its date, or at least its place among other copies."""
    layouts = schedule.layouts
    lines = [line for its in _lines(schedule, layouts, True, unwatched).values() for line in its]
    day = date_of_file(schedule.file, [], lines, None)[0]
    meter = max((line.now or line.block.title.meter or 0 for line in lines), default=0)
    rank = day.toordinal() if day else datetime.date.max.toordinal() + meter
    claim = replace(claim, rank=lambda ship: rank)
    guess = None if day else date_by_meter(lines)
    if not guess:
        return claim
    read = partial(_read_copies, _copies(replace(schedule, dated_by_meter=guess)))
    machines = {
        line.machine or line.block.title.machine or line.block.title.named for line in lines
    }
    return replace(
        claim,
        series=(layouts[0].key, min(machines)),
        among_copies=replace(claim, sheets=(), read=read, rank=lambda ship: guess.toordinal()),
    )


def _copies(schedule: _Schedule) -> list[_Schedule]:
    """A workbook with a sheet for each month is a run of copies. The oldest comes first."""
    by_sheet: dict[str, list[Block]] = {}
    for block in schedule.blocks:
        by_sheet.setdefault(block.sheet.name, []).append(block)
    days = {name: _day_of_sheet(name, its) for name, its in by_sheet.items()}
    months = sorted((day, name) for name, day in days.items() if day)
    if len({day for day, _ in months}) < max(len(months), 2):
        return [schedule]
    by_sheet[months[-1][1]] += [b for b in schedule.blocks if not days[b.sheet.name]]
    return [
        replace(
            schedule,
            blocks=by_sheet[name],
            layouts=layouts_of(by_sheet[name], {}),
            summary=[
                m
                for m in schedule.summary
                if m.sheet == name or (name == months[-1][1] and not days.get(m.sheet))
            ],
            month=name,
        )
        for _, name in months
    ]


def _day_of_sheet(name: str, blocks: list[Block]) -> datetime.date | None:
    """Only of a sheet whose name is no more than a date or a month."""
    titled = report_date(blocks[0].title.date, None) if blocks[0].title.date else None
    if is_date(name):
        return titled or report_date(name, None)
    return titled if is_month(name) else None


READER = Reader(Stage.SCHEDULE, recognise, owns_file=True, asks=True)


def _days_first(schedule: _Schedule, layouts: list[Layout], ship: Ship) -> bool | None:
    """The order of day and month, for a column whose own dates do not show it."""
    answer = dict(ship.answers).get(key(Topic.DATE_ORDER, layouts[0].key))
    if answer in (questions.DAY_FIRST, questions.MONTH_FIRST):
        return answer == questions.DAY_FIRST
    shown = {column.days_first for layout in layouts for column in layout.columns} - {None}
    shown = shown or {dates.day_first(block.title.date for block in schedule.blocks)}
    return shown.pop() if len(shown) == 1 else None


def _lines(
    schedule: _Schedule, layouts: list[Layout], days_first: bool | None, progress: Progress
) -> dict[int, list[Line]]:
    readers = {
        id(b): reader
        for layout in layouts
        for reader in [LineReader(layout, days_first)]
        for b in layout.blocks
    }
    lines: dict[int, list[Line]] = {}
    for n, block in enumerate(schedule.blocks):
        progress(0.5 * n / len(schedule.blocks), None)
        lines[n] = list(readers[id(block)].lines(block))
    return lines


def _read_copies(copies: list[_Schedule], ship: Ship, progress: Progress) -> Import:
    """The account is that of the newest."""
    for n, copy in enumerate(copies):
        result = _read_own(copy, ship, stage(progress, n / len(copies), (n + 1) / len(copies)))
        ship = result.ship
    return result


def _read_own(schedule: _Schedule, ship: Ship, progress: Progress) -> Import:
    if len(schedule.vessels) < 2:
        return _read(schedule, ship, progress)
    own = of_this_ship(schedule.file, schedule.blocks, schedule.vessels, ship)
    if not own.blocks:
        asked = (own.question,) if own.question else ()
        return Import(ship, schedule.file, news=("the schedules of a fleet",), questions=asked)
    schedule = replace(
        schedule,
        blocks=own.blocks,
        layouts=layouts_of(own.blocks, {}),
        vessels={ship_key(own.vessel): own.vessel},
    )
    result = _read(schedule, ship, progress)
    return replace(result, notes=(own.note, *result.notes))


def _read(schedule: _Schedule, before: Ship, progress: Progress) -> Import:
    file, answers = schedule.file, dict(before.answers)
    layouts = schedule.layouts
    if any(layout.is_corrected(answers) for layout in layouts):
        layouts = layouts_of(schedule.blocks, answers)
    days_first = _days_first(schedule, layouts, before)
    lines = _lines(schedule, layouts, days_first, progress)
    every = [line for its in lines.values() for line in its]
    stated = [
        *(block.title.date for block in schedule.blocks),
        *(m.date for m in schedule.summary[:1]),
    ]
    dated, note = date_of_file(file, stated if any(stated) else [schedule.month], every, days_first)
    if not dated and schedule.dated_by_meter:
        dated = schedule.dated_by_meter
        note = "It bears no date, so one is worked out from its latest work and its meter."
    day = dated or max(datetime.date.today(), before.settings.as_of or datetime.date.min)
    shown = f", as of {day.day} {day:%B %Y}" if dated else ""

    sorter = Sorter(before, file, schedule.blocks)
    sorter.sort(lines)
    found = {name: each for name, each in sorter.found.items() if each.lines}
    checks = take_meters(list(found.values()), schedule.summary, file, day, days_first)
    for each in found.values():
        count_from_new(each, before, day)
    asked = questions.of_schedule(before, file, layouts, every, sorter.unplaced, found)
    ship, moved = with_machines(before, list(found.values()), dated)
    for each in found.values():
        if each.meter is None and (machine := ship.machine(each.name)).has_meter:
            each.meter, each.read_on = machine.hours_now, machine.meter_date
    progress(0.6, None)

    makers = {name: TaskMaker(each, day, days_first is not False) for name, each in found.items()}
    timelines = {name: maker.timeline for name, maker in makers.items() if maker.timeline}
    ship = with_use(ship, found, timelines, day)
    made: list[tuple[Line, Task]] = []
    for n, (name, maker) in enumerate(makers.items()):
        progress(0.6 + 0.3 * n / len(makers), None)
        tasks = maker.tasks(file, ship.hours_a_year(ship.machine(name)))
        made += zip(maker.found.lines, tasks, strict=True)
    place = {id(line): n for n, line in enumerate(every)}
    made.sort(key=lambda pair: place[id(pair[0])])
    checks += _checks(made)
    merged = merge(ship, [task._replace(seen=dated) for _, task in made], day)
    ship = _with_schedule(ship, merged, checks, file)
    if not merged.is_older:
        ship = with_remarked_defects(ship, before)
    ship = replace(ship, settings=_settings(ship, schedule, dated))
    try:
        ship = edits.checked(ship)
    except Refusal as refusal:
        raise Refusal(refusal.message, Place(file)) from None

    counts = formatting.count(len(found), "machine"), formatting.count(len(made), "task")
    news = f"{', '.join(counts)}{shown}"
    changes = changes_told(before, merged)
    notes = [
        *changes,
        *filter(None, [note]),
        *_other_ship(before, schedule),
        *moved[:6],
        *sorter.notes,
    ]
    account = Account(
        file, day, tuple(layouts), tuple(found), tuple(checks), merged, tuple(changes)
    )
    return Import(
        ship,
        file,
        news=(news,),
        previews=(account,),
        supersedes=tuple(sorted(merged.superseded)),
        ages=len(
            {
                (t.machine, t.item, t.position)
                for t in (*merged.new, *merged.done_since)
                if t.kind in RENEWING and t.done_meter is not None
            }
        ),
        questions=tuple(asked),
        notes=tuple(notes),
    )


def _checks(made: list[tuple[Line, Task]]) -> list[Check]:
    """One for each row, which in a grid may hold several tasks."""
    checks: dict[tuple[str, int | None], Check] = {}
    for line, task in made:
        if task.doubt and (task.sheet, task.row) not in checks:
            message = f"{task.title}. {task.doubt}"
            checks[task.sheet, task.row] = Check(
                message, task.file, task.sheet, task.row, line.original
            )
    return list(checks.values())


def _with_schedule(ship: Ship, merged: Merged, checks: list[Check], file: str) -> Ship:
    if merged.is_older:
        return replace(ship, done=tuple(merged.done))
    outdated = {file, *merged.superseded}
    kept = (check for check in ship.checks if check.file not in outdated)
    ship = with_parts(
        replace(ship, tasks=tuple(merged.tasks), done=tuple(merged.done), checks=(*kept, *checks))
    )
    # Where the schedule has news of a part, hours that were stated before give way to it.
    news = {task.id for task in (*merged.new, *merged.done_since, *merged.corrected)}
    told = {
        (task.machine, task.part, task.position)
        for task in ship.tasks
        if task.id in news
        and task.kind in RENEWING
        and task.done_meter is not None
        and not task.estimated
    }
    ages = (a for a in ship.ages if a.slot not in told and (a.engine, a.part, 0) not in told)
    return replace(ship, ages=tuple(ages))


def _vessel(schedule: _Schedule) -> str:
    if schedule.vessels:  # a fleet's file is no one ship's
        return next(iter(schedule.vessels.values())) if len(schedule.vessels) == 1 else ""
    named = Counter(block.title.vessel for block in schedule.blocks if block.title.vessel)
    return named.most_common(1)[0][0] if named else ""


def _settings(ship: Ship, schedule: _Schedule, day: datetime.date | None) -> Settings:
    settings = ship.settings
    name = _vessel(schedule) if settings.name == Settings().name else ""
    texts = [name, *(text for block in schedule.blocks[:1] for text in block.title.texts)]
    return replace(
        settings,
        name=re.sub(r"(?i)\s*\(simulated\)", "", name)[:80] or settings.name,
        as_of=max(filter(None, (day, settings.as_of)), default=None),
        simulated=settings.simulated or any("(simulated)" in text.lower() for text in texts),
    )


def _other_ship(ship: Ship, schedule: _Schedule) -> list[str]:
    written, name = _vessel(schedule), ship.settings.name
    theirs, ours = formatting.folded(written), formatting.folded(name)
    if written and name != Settings().name and ours not in theirs and theirs not in ours:
        return [f"Check the ship: the sheets are headed “{written}”, and this is “{name}”."]
    return []
