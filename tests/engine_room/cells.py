"""What a task's row shows, slips included, and what the ship's own formulas make of it."""

from datetime import timedelta

from .model import add_months


def cells_of(ship, machine, task):
    """Every cell that a layout might show, by field."""
    meter = machine.meter(ship.as_of)
    done = task.done
    hours = machine.meter(done) if task.interval.hours else None
    interval = task.interval_cell
    match task.slip:
        case "blank last-done":
            done = hours = None
        case "hours above the meter":
            hours = hours * 10 if hours * 10 > meter else meter + 10000
        case "date does not fit hours":
            done = add_months(done, -36)
        case "date in the future":
            done = add_months(done, 120)
        case "unreadable date":
            done = None
        case "unreadable interval":
            interval = "#REF!"
    cells = {
        "code": task.code,
        "machine": machine.name,
        "part": task.label,
        "task": task.wording,
        "interval": interval,
        "delivered": ship.delivered,
        "done": f"{done:{task.date_format}}" if done and task.date_format else done,
        "done_hours": hours,
        "meter": meter,
        "instruction": task.instruction,
        "remark": task.remark,
        "by": machine.keeper,
    }
    if task.slip == "unreadable date":
        cells["done"] = f"31.02.{task.done.year}" if task.done.day % 2 else "see old file"
    if task.slip != "unreadable interval":
        cells |= _formulas(ship.as_of, task.interval, meter, done, hours)
    return cells


def _formulas(as_of, interval, meter, done, hours):
    """Ships' formulas assume that a machine runs all day, so their next date is no forecast."""
    if hours is not None:
        left = interval.hours - (meter - hours)
        due = as_of + timedelta(left // 24)
    elif interval.unit and done:
        due = interval.after(done)
        left = (due - as_of).days
    else:
        return {}
    status = "OVERDUE" if left < 0 else "DUE SOON" if (due - as_of).days < 15 else "VALID"
    return {"due": due, "left": left, "status": status}
