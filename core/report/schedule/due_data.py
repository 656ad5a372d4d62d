"""What `winterwork due --json` prints. Its keys are public: add, never remove."""

import datetime

from core.report.common import Data, questions_data
from core.schedule.due import Due, Schedule
from core.ship.records import Basis, Machine, Ship
from core.ship.tasks import Task


def iso(day: datetime.date | None) -> str | None:
    return day.isoformat() if day else None


def task_data(task: Task, ship: Ship) -> Data:
    """The keys by which `due` and `plan` both name a task."""
    return {
        "machine": task.machine,
        "part": ship.part_of(task) or None,
        "position": task.position or None,
        "task": task.text,
        "kind": str(task.kind),
        "code": task.code or None,
        "file": task.file or None,
        "sheet": task.sheet or None,
        "row": task.row,
    }


def _machine(machine: Machine, ship: Ship) -> Data:
    has_meter = machine.has_meter
    return {
        "name": machine.name,
        "role": str(machine.role),
        "hours_now": machine.hours_now if has_meter else None,
        "hours_a_year": ship.hours_a_year(machine) if has_meter else None,
        "hours_a_year_guessed": machine.use_basis == Basis.GUESS if has_meter else None,
    }


def _due(due: Due, ship: Ship) -> Data:
    days = due.task.interval_days
    return {
        **task_data(due.task, ship),
        "interval_hours": due.task.interval_hours,
        "interval_days": round(days) if days and days > 4 else days,
        "hours_left": due.hours_left,
        "due_date": iso(due.date),
        "overdue": due.is_overdue,
    }


def due_data(schedule: Schedule) -> Data:
    ship = schedule.ship
    return {
        "as_of": iso(schedule.today),
        "machines": [_machine(machine, ship) for machine in ship.machines],
        "tasks": [_due(due, ship) for due in schedule.dues],
        "checks": [
            {"file": c.file, "sheet": c.sheet, "row": c.row, "message": c.message}
            for c in ship.checks
        ],
        "questions": questions_data(ship.questions),
    }
