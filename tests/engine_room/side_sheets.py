"""The sheets of a ship's workbook that are not a machine's own."""

from datetime import timedelta
from random import Random

from .model import Sheet, add_months


def menu(ship, sheets):
    sheet = Sheet("Main Menu", holds="menu", widths=[6, 36, 14])
    sheet.add([None, ship.name], bold=True)
    for number, other in enumerate(sheets, 1):
        sheet.add([number, other.name, "Go to sheet"])
    return sheet


def meters(ship):
    sheet = Sheet("Running Hours", holds="meters", widths=[30, 16, 16, 16])
    sheet.add(["Update on", ship.as_of])
    sheet.add(["Machinery", "Previous month", "Present total", "Hours run"], bold=True)
    for machine in ship.machines:
        if machine.hours_a_year:
            before, now = machine.meter(add_months(ship.as_of, -1)), machine.meter(ship.as_of)
            sheet.add([machine.short_name, before, now, now - before])
    return sheet


def class_survey(ship):
    sheet = Sheet("CSM", widths=[12, 56, 16, 16, 16])
    sheet.add(["Class survey status, machinery items (5 year cycle)"], bold=True)
    sheet.add(["Item code", "Survey item", "Cycle", "Last survey", "Due date"], bold=True)
    for machine in ship.machines:
        for task in machine.surveys:
            item = f"{machine.name}, {task.label}".removesuffix(", complete")
            due = task.interval.after(task.done)
            row = sheet.add([task.code, item, task.interval_cell, task.done, due])
            sheet.tasks.append((row, machine, task))
    return sheet


def exhaust_valves(ship):
    """Eight valves go round six cylinders, changing when the engine's own sheet says so."""
    engine = ship.machines[0]
    changes = []
    for task in engine.tasks:
        if task.kind == "overhaul" and task.part in ("Exhaust valve", "Exh. v/v"):
            step = timedelta(round(task.interval.hours / engine.hours_a_year * 365))
            changes += [(task.done - step * back, task.position) for back in range(3)]
    sheet = Sheet("Exh. Valve Monitoring", holds="register", widths=[16] * 6)
    sheet.add(["Main engine exhaust valves, movement record"], bold=True)
    sheet.add(["Date", "Cyl.", "Valve out", "Valve in", "Engine hours", "Old one to"], bold=True)
    fitted, spares = {n: f"EV-{n}" for n in range(1, 7)}, ["EV-7", "EV-8"]
    for day, cylinder in sorted(changes):
        out, fitted[cylinder] = fitted[cylinder], spares.pop(0)
        spares.append(out)
        sheet.add([day, cylinder, out, fitted[cylinder], engine.meter(day), "Workshop"])
    sheet.add()
    sheet.add(["Ready on rack", spares[0], "In workshop", spares[1]])
    return sheet


def fuel_valves(ship):
    rng = Random(f"fuel valves {ship.seed}")
    engine = ship.machines[0]
    places = [f"Cyl {n}{side}" for n in range(1, 7) for side in "AB"] + ["Rack"] * 4
    places += ["Workshop"] * 2
    rng.shuffle(places)
    sheet = Sheet("FIV Monitoring", holds="register", widths=[18] * 5)
    sheet.add(["Main engine fuel injection valves"], bold=True)
    sheet.add(["Valve no.", "Location", "Date fitted", "Hours in use", "Opens at (bar)"], bold=True)
    for number, place in enumerate(places, 1):
        day = ship.as_of - timedelta(rng.randint(60, 400))
        used = [day, engine.meter(ship.as_of) - engine.meter(day)]
        sheet.add([f"FV-{number:02}", place, *(used if "Cyl" in place else [None, 0]), 350])
    return sheet


def settings():
    sheet = Sheet("Controller Settings", holds="settings", widths=[34] + [12] * 5)
    sheet.add(["Controller", "Set point", "P", "I", "D", "Alarm"], bold=True)
    sheet.add(["M/E jacket water outlet, deg C", 85, 30, 120, 0, 90])
    sheet.add(["M/E lube oil inlet, deg C", 45, 25, 90, 0, 55])
    sheet.add(["Fuel viscosity, cSt", 13, 40, 200, 5, 18])
    sheet.add(["Boiler pressure, bar", 6.5, 20, 60, 0, 8])
    sheet.add(["Purifier discharge interval, min", 120])
    return sheet


def oil_analyses(ship):
    rng = Random(f"oil {ship.seed}")
    sheet = Sheet("LO Analysis", holds="analyses", widths=[24] + [14] * 6)
    sheet.add(["Machinery", "Sampled", "Hours", "Visc. 40C", "TBN", "Fe ppm", "Advice"], bold=True)
    for machine in ship.machines[:4]:
        for months in (9, 6, 3):
            day = add_months(ship.as_of, -months)
            results = rng.randint(105, 150), rng.randint(6, 30), rng.randint(4, 45)
            advice = rng.choice(["Normal", "Normal", "Resample", "Renew charge"])
            sheet.add([machine.short_name, day, machine.meter(day), *results, advice])
    return sheet
