"""The three layouts that give each task a row."""

from random import Random

from . import headings, side_sheets
from .cells import cells_of
from .model import Sheet

FLEET = ["Auk Sextant", "Gannet Compass", "Shearwater Log", "Prion Azimuth", "Noddy Fathom"]
SIGNATURES = [
    ["Prepared by:", "2nd Engineer", "Verified by:", "Chief Engineer"],
    ["C/E signature ______________", None, "Master ______________"],
    ["Checked and found correct", "Chief Engineer"],
]
FOOTNOTE = "NOTE: fill only the yellow cells. Renew = new part, O/H = overhaul."


def sheet_per_machine(ship):
    columns = headings.columns(ship.seed, without=("machine", "meter"))
    sheets = []
    for machine in ship.machines:
        rng = Random(f"sheet {ship.seed} {machine.name}")
        blank_name = rng.random() < 0.1
        tab = machine.name if blank_name or rng.random() < 0.7 else machine.short_name
        if len(tab) > 31:
            tab = machine.short_name
        tab = tab.replace("/", "") + (" " if len(tab) < 31 and rng.random() < 0.1 else "")
        sheet = Sheet(tab, widths=headings.widths(columns))
        _title_block(sheet, ship, machine, blank_name, fleet=rng.random() < 0.5)
        sheet.add(columns.values(), bold=True)
        if rng.random() < 0.06:
            sheet.add(columns.values(), bold=True, bad="heading")
        _task_rows(sheet, ship, machine, machine.tasks, columns, rng)
        if rng.random() < 0.3:
            sheet.add()
            sheet.add([None, *rng.choice(SIGNATURES)], bad="signature")
        if rng.random() < 0.1:
            sheet.add([None, FOOTNOTE], bad="note")
        sheets.append(sheet)
    return [
        side_sheets.menu(ship, sheets),
        side_sheets.meters(ship),
        *sheets,
        side_sheets.class_survey(ship),
        side_sheets.exhaust_valves(ship),
        side_sheets.fuel_valves(ship),
        side_sheets.settings(),
        side_sheets.oil_analyses(ship),
        Sheet("Sheet3", holds="nothing"),
    ]


def flat_export(ship):
    columns = headings.columns(ship.seed)
    sheet = Sheet("Export", widths=headings.widths(columns))
    sheet.add([f"{ship.name} - all engine jobs"], bold=True)
    sheet.add([headings.titles(ship.seed)[3], ship.as_of])
    sheet.add(columns.values(), bold=True)
    for machine in ship.machines:
        for task in machine.tasks + machine.surveys:
            if len(sheet.rows) % 400 == 0:
                sheet.add(columns.values(), bold=True, bad="heading")
            cells = cells_of(ship, machine, task)
            sheet.tasks.append((sheet.add(cells.get(field) for field in columns), machine, task))
    sheet.add([f"End of report: {len(sheet.tasks)} jobs"], bad="note")
    return [sheet]


def sections(ship):
    columns = headings.columns(ship.seed, without=("machine", "meter"))
    _, _, meter_label, date_label = headings.titles(ship.seed)
    sheet = Sheet("Engine PMS", widths=headings.widths(columns))
    sheet.add([ship.name, None, None, date_label, ship.as_of], bold=True)
    sheet.add()
    sheet.add(columns.values(), bold=True)
    for machine in ship.machines:
        rng = Random(f"section {ship.seed} {machine.name}")
        meter = machine.meter(ship.as_of)
        if meter is None:
            row = sheet.add([machine.name.upper()], bold=True)
        elif ship.seed % 2:
            row = sheet.add([f"{machine.name.upper()}  ({meter_label} {meter})"], bold=True)
        else:
            row = sheet.add([machine.name.upper(), None, None, meter_label, meter], bold=True)
        sheet.merged.append(f"A{row}:C{row}")
        if rng.random() < 0.1:
            sheet.add(columns.values(), bold=True, bad="heading")
        _task_rows(sheet, ship, machine, machine.tasks + machine.surveys, columns, rng)
        if rng.random() < 0.5:
            sheet.add()
    sheet.add(SIGNATURES[0], bad="signature")
    return [sheet]


def _title_block(sheet, ship, machine, blank_name, fleet):
    values = ship.name, None if blank_name else machine.name, machine.meter(ship.as_of), ship.as_of
    sheet.add(["PLANNED MAINTENANCE RECORD"], bold=True)
    sheet.merged.append("A1:D1")
    for label, value, other in zip(headings.titles(ship.seed), values, FLEET, strict=False):
        beside = [None] * 4 + [f"MV {other}", f"Hull {len(sheet.rows) + 2040}"] if fleet else []
        row = sheet.add([label, None, value, *beside])
        sheet.merged.append(f"A{row}:B{row}")
    sheet.add()


def _task_rows(sheet, ship, machine, tasks, columns, rng):
    above = None
    for index, task in enumerate(tasks):
        if index and index % 120 == 0:  # A page break, with the last page's signature left in.
            if rng.random() < 0.5:
                sheet.add([None, *rng.choice(SIGNATURES)], bad="signature")
            sheet.add(columns.values(), bold=True, bad="heading")
            above = None
        cells = cells_of(ship, machine, task)
        if task.ditto and task.label == above:
            cells["part"] = None
        above = task.label
        sheet.tasks.append((sheet.add(cells.get(field) for field in columns), machine, task))
