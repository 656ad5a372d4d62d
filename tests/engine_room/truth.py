"""The right answers for a written file, as a plain dict that JSON can hold.

as_of          ISO date.
machines       name, role, hours_now, hours_a_year (None with no meter), and short_name, the
               spelling on the summary sheet and on some tabs.
tasks          sheet (None in CSV), row, machine, part, position, task, and:
  code               The same in a later month's workbook, wherever the row has moved.
  kind, either       The model-labelled kind, and others that an engineer would accept.
  interval_hours, interval_days, each_docking
  hours_left         By the row's own last-done; None where a slip hides it.
  due_date           The calendar limit only, never a forecast from hours. Months are calendar
                     months, so counting in days may differ by three.
  doubtful, slip     Whether and why the row cannot be used or contradicts itself.
  replaced_by_remark None, or {date, own_date}: a checking row's remark says the part was replaced.
                     No other row's hours_left is changed by it.
bad_rows       sheet, row, what: headings, signatures and notes among the tasks.
other_sheets   What each sheet without tasks holds.
"""


def truth_of(ship, sheets):
    used = {machine.name: machine for sheet in sheets for _, machine, _ in sheet.tasks}
    return {
        "ship": ship.name,
        "as_of": ship.as_of.isoformat(),
        "machines": [
            {
                "name": machine.name,
                "short_name": machine.short_name,
                "role": machine.role,
                "hours_now": machine.meter(ship.as_of),
                "hours_a_year": machine.hours_a_year,
            }
            for machine in used.values()
        ],
        "tasks": [
            {"sheet": sheet.name, "row": row} | _task(ship, machine, task)
            for sheet in sheets
            for row, machine, task in sheet.tasks
        ],
        "bad_rows": [
            {"sheet": sheet.name, "row": row, "what": what}
            for sheet in sheets
            for row, what in sheet.bad_rows
        ],
        "other_sheets": {sheet.name: sheet.holds for sheet in sheets if sheet.holds != "tasks"},
    }


def _task(ship, machine, task):
    interval = task.interval
    readable = task.slip != "unreadable interval"
    usable = task.slip in (None, "date does not fit hours")
    hours_left = due_date = None
    if usable and interval.hours:
        hours_left = interval.hours - (machine.meter(ship.as_of) - machine.meter(task.done))
    if usable and interval.unit:
        due_date = interval.after(task.done).isoformat()
    return {
        "code": task.code,
        "machine": machine.name,
        "part": task.part,
        "position": task.position,
        "task": task.wording,
        "kind": task.kind,
        "either": list(task.either),
        "interval_hours": interval.hours if readable else None,
        "interval_days": interval.days if readable else None,
        "each_docking": interval.docking,
        "hours_left": hours_left,
        "due_date": due_date,
        "doubtful": task.slip is not None,
        "slip": task.slip,
        "replaced_by_remark": task.replaced,
    }
