"""What is due: overdue first, then by month. And the rows to check."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import groupby

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, TICK_BOX, WARNING, Block, Heading, Report, Table, Text
from core.report.common import SIMULATED
from core.report.schedule import wording
from core.schedule.calendar import add_months
from core.schedule.due import Due, Schedule
from core.ship.records import Basis, Ship
from core.ship.tasks import HEAVY, Check

FORECAST = "≈ marks a date that is forecast from the machine's hours a year."
NOT_APPROVED = (
    "Winterwork is not a class-approved maintenance system. This sheet is supporting evidence."
)
_STALE_DAYS = 60


def headline(schedule: Schedule) -> str:
    work = [due for due in schedule.dues if not due.is_round]
    late = [due for due in work if due.is_overdue]
    soon = add_months(schedule.today, 3)
    coming = sum(bool(due.date and due.date <= soon and not due.is_overdue) for due in work)
    overdue = formatting.count(len(late), "task is", "tasks are") if late else "nothing is"
    heavy = sum(due.task.kind in HEAVY for due in late)
    of_them = f" ({heavy:,} of them to renew, overhaul or survey)" if 0 < heavy < len(late) else ""
    return (
        f"As of {schedule.today:%d %b %Y}, {overdue} overdue{of_them}, and"
        f" {formatting.count(coming, 'falls', 'fall')} due within three months."
    )


def cautions(schedule: Schedule) -> list[str]:
    """What may keep work off the list or put it on the wrong date, the gravest first."""
    ship, found = schedule.ship, []
    if unseen := sum(
        bool(due.task.doubt) and due.date is None and due.task.kind in HEAVY
        for due in schedule.dues
    ):
        tasks = formatting.count(
            unseen, "renewal, overhaul or survey", "renewals, overhauls or surveys"
        )
        found.append(f"{tasks} cannot be dated, and may be overdue. See the rows to check.")
    if (
        age := (datetime.date.today() - schedule.today).days
    ) > _STALE_DAYS and not ship.settings.simulated:
        found.append(
            f"The ship's files are of {schedule.today:%d %b %Y}, {age:,} days ago. Import the"
            " latest workbook before you act on this."
        )
    by_hours = {due.task.machine for due in schedule.dues if due.by_hours and not due.is_round}
    if guessed := [
        m.name for m in ship.machines if m.use_basis == Basis.GUESS and m.name in by_hours
    ]:
        found.append(
            f"Hours a year are a guess for {formatting.listed(guessed, 3)}, and so are the dates"
            " that rest on them. Enter them on the Ship tab."
        )
    return found


def _month(due: Due) -> str:
    return "Overdue" if due.is_overdue else f"{due.date:%B %Y}" if due.date else "No date"


def _table(name: str, dues: Sequence[Due], schedule: Schedule) -> Table:
    headings = ("Due", "Left", "Machine", "Part", "Work", "Kind", "Interval", "Last done")
    rows = (
        (
            wording.date(due),
            str(wording.left(due, schedule)),
            due.task.machine,
            wording.item(due.task),
            due.task.text,
            due.task.kind.capitalize(),
            wording.interval(due.task),
            wording.last_done(due.task),
        )
        for due in dues
    )
    return b.table(name, headings, rows)


def _by_month(dues: Sequence[Due], schedule: Schedule) -> Iterator[Block]:
    year_on = add_months(schedule.today.replace(day=1), 13)

    def group(due: Due) -> str:
        return "Later" if due.date and due.date >= year_on and not due.is_overdue else _month(due)

    for name, its in groupby(dues, group):
        yield from (Heading(name), _table(name, list(its), schedule))


def due_report(schedule: Schedule, dues: Sequence[Due], with_checks: bool = False) -> Report:
    """`dues` are in the order of `Schedule.in_order`. Rounds stand apart, after the rest."""
    ship = schedule.ship
    blocks: list[Block] = [Text(headline(schedule), LEAD)]
    blocks += [Text(line, WARNING) for line in cautions(schedule)]
    blocks.append(
        Text(
            " ".join(([SIMULATED] if ship.settings.simulated else []) + [FORECAST, NOT_APPROVED]),
            SMALL,
        )
    )
    blocks += _by_month([due for due in dues if not due.is_round], schedule)
    if rounds := [due for due in dues if due.is_round]:
        blocks += [Heading("Routine rounds"), _table("Routine rounds", rounds, schedule)]
    if with_checks and ship.checks:
        blocks += [Heading("Rows to check"), _checks_table(ship.checks)]
    return b.report_of("What is due", ship, blocks, schedule.today)


def _checks_table(checks: Sequence[Check]) -> Table:
    several = len({check.file for check in checks}) > 1
    rows = (
        (
            TICK_BOX,
            f"{check.file}, {check.sheet}"
            if several and check.sheet != check.file
            else check.sheet,
            b.whole(check.row),
            check.message,
        )
        for check in checks
    )
    return b.table("Rows to check", ("", "Sheet", "Row", "What is wrong"), rows)


def checks_report(ship: Ship, date: datetime.date) -> Report:
    files = formatting.listed(dict.fromkeys(check.file for check in ship.checks))
    rows = formatting.count(
        len(ship.checks),
        "row cannot be used or contradicts itself",
        "rows cannot be used or contradict themselves",
    )
    about = f"In {files}, {rows}. Mend them in the workbook, and import it again."
    return b.report_of("Rows to check", ship, [Text(about, LEAD), _checks_table(ship.checks)], date)
