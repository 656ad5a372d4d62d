"""A running-hours report: a block for each machine, a column for each position.

It holds only metered machines and intervals in hours, and no dates or remarks. Its cells are
hours since the work was done.
"""

from dataclasses import replace

from .model import Interval, Sheet, add_months

# Part, task, interval, position, meter, hours in the past month, what the cells hold.
WORDS = [
    ("Component", "Job", "Limit (hrs)", "Cyl. {}", "Total R/H", "R/H this month",
     "Running hours since last done"),
    ("PARTS", "WORK", "MAKER'S HRS", "No.{}", "HOURS SINCE NEW", "MONTHLY HOURS",
     "HOURS RUN AFTER LAST MAINTENANCE"),
    ("Description", "Action", "TBO", "#{}", "Hour meter", "Run during month",
     "Elapsed hours from last service"),
]  # fmt: skip
SHEET_OF = {"Main Engine": "Propulsion", "Auxiliary Engine": "Gensets"}


def running_hours(ship):
    sheets = {}
    for machine in ship.machines:
        if not machine.hours_a_year:
            continue
        name = SHEET_OF.get(machine.family, "Other plant")
        if name not in sheets:
            sheets[name] = Sheet(name, widths=[32, 52, 16] + [12] * 8)
            sheets[name].add([f"{ship.name} - monthly hours return"], bold=True)
            sheets[name].add(["Period ending", ship.as_of])
        _block(sheets[name], ship, machine)
    for sheet in sheets.values():
        sheet.add()
        sheet.add(["Chief Engineer", "______________"], bad="signature")
    return list(sheets.values())


def _block(sheet, ship, machine):
    part, job, limit, position, total, month, caption = WORDS[ship.seed % len(WORDS)]
    lines = {}
    for task in machine.tasks:
        if task.interval.hours:
            lines.setdefault((task.part, task.wording, task.interval.hours), []).append(task)
    width = max(task.position or 1 for tasks in lines.values() for task in tasks)
    meter = machine.meter(ship.as_of)
    in_month = meter - machine.meter(add_months(ship.as_of, -1))
    sheet.add()
    sheet.add([machine.name, None, total, meter, month, in_month], bold=True)
    sheet.add([None, None, None, caption])
    positions = [position.format(n + 1) for n in range(width)] if width > 1 else ["Hours"]
    sheet.add([part, job, limit, *positions], bold=True)
    for (name, wording, hours), tasks in lines.items():
        since = [None] * width
        for task in tasks:
            slip = task.slip if task.slip in ("blank last-done", "hours above the meter") else None
            run = meter + 10000 if slip else meter - machine.meter(task.done)
            since[(task.position or 1) - 1] = "?" if slip == "blank last-done" else run
            shown = replace(task, interval=Interval(hours), slip=slip, replaced=None)
            sheet.tasks.append((len(sheet.rows) + 1, machine, shown))
        sheet.add([name, wording, hours, *since])
