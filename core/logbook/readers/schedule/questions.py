"""The few things that a schedule cannot settle and that would change the list."""

from core.common import formatting
from core.logbook.language.task_kinds import work_of
from core.logbook.question_keys import Topic, key
from core.logbook.readers.schedule.headings import Meaning
from core.logbook.readers.schedule.layout import Layout
from core.logbook.readers.schedule.lines import Line
from core.logbook.readers.schedule.machines import Found
from core.ship.records import Question, Ship
from core.ship.tasks import RENEWING

DAY_FIRST, MONTH_FIRST = "day", "month"
_MOST_METERS = 5  # the other machines that lack one are among the rows to check


def _at(
    line: Line,
    file: str,
    name: str,
    message: str,
    options: tuple[tuple[str, str], ...] = (),
    asks_for: str = "",
) -> Question:
    return Question(
        name, message, file, line.block.sheet.name, line.row, options, asks_for, line.original
    )


def of_schedule(
    ship: Ship,
    file: str,
    layouts: list[Layout],
    lines: list[Line],
    unplaced: list[Line],
    found: dict[str, Found],
) -> list[Question]:
    """Each stands at the first row that it concerns, and settles them all."""
    asked = []
    for layout in (layout for layout in layouts if layout.unsure):
        column = layout.unsure[0]
        waiting = next(
            (line for line in lines if line.waits and any(line.block is b for b in layout.blocks)),
            None,
        )
        named = f"under “{column.heading}”" if column.heading else "in the grid"
        options = (
            (Meaning.SINCE.value, "Hours run since the work was last done"),
            (Meaning.DONE.value, "The machine's meter when it was last done"),
        )
        if waiting:
            asked.append(
                _at(
                    waiting,
                    file,
                    layout.column_key(column),
                    f"What are the numbers {named}?",
                    options,
                )
            )
    if undated := next((line for line in lines if line.has_ambiguous_date), None):
        options = (
            (DAY_FIRST, "Day first: 3/4 is 3 April"),
            (MONTH_FIRST, "Month first: 3/4 is 4 March"),
        )
        asked.append(
            _at(
                undated,
                file,
                key(Topic.DATE_ORDER, layouts[0].key),
                "Do its dates have the day or the month first?",
                options,
            )
        )
    engines = tuple((engine.name, engine.name) for engine in ship.engines)
    for sheet, line in {line.block.sheet.name: line for line in reversed(unplaced)}.items():
        asked.append(
            _at(
                line,
                file,
                key(Topic.ENGINE_OF_SHEET, formatting.folded(sheet)),
                "Which engine is this sheet about?",
                engines,
            )
        )
    return asked + _for_meters(ship, file, found)


def _for_meters(ship: Ship, file: str, found: dict[str, Found]) -> list[Question]:
    metered = {machine.name for machine in ship.machines if machine.has_meter}
    lacking = []
    for each in found.values():
        if each.meter is None and each.name not in metered:
            heavy = [
                line
                for line in each.lines
                if line.interval.hours
                and (not line.text or work_of(line.item, line.text).kind in RENEWING)
            ]
            lacking += [(each.name, heavy)] if heavy else []
    lacking.sort(key=lambda each: -len(each[1]))
    return [
        _at(
            lines[0],
            file,
            key(Topic.HOURS_NOW, name),
            f"{name} has work that falls due by its hours, and the file gives no meter for it."
            " Enter its running hours.",
            asks_for="hours",
        )
        for name, lines in lacking[:_MOST_METERS]
    ]
