"""Imports and stores a simulated logbook, against pandas only reading it.

    python packaging/dev.py bench import_speed [ROWS]

Each job runs in a process of its own, three times; the fastest counts. Memory is the peak of the
importing process plus that of its reader, although the two peaks do not coincide.
"""

import datetime
import json
import random
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

SHEET, TYPES = "xl/worksheets/sheet1.xml", "[Content_Types].xml"
STRINGS_TYPE = (
    '<Override PartName="/xl/sharedStrings.xml" ContentType='
    '"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/>'
)
NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
PARTS = ("Exhaust valve", "Fuel injector", "Cylinder head", "Piston", "Cylinder liner")
HEADINGS = (
    "Date", "Engine", "Cylinder", "Part", "Engine hours", "Action", "Reason", "Remarks", "Done by",
    "Work order",
)  # fmt: skip
WORK = (
    ("Replaced", "Failure", ("Found cracked", "Burnt at the seat", "Leaking badly", "Seized")),
    ("Renewed", "Planned", ("No defects", "Slight wear", "As per PMS", "No cracks found")),
    ("Inspected", "", ("All in order", "Cleaned", "Not replaced", "Within limits")),
)
DETAILS = (
    "clearance {:.2f} mm", "exhaust at {:.0f} °C", "spare from box {:.0f}", "took {:.1f} h",
    "photos sent to the office", "gaskets from stock", "alongside at berth {:.0f}", "at anchor",
    "torqued to {:.0f} Nm", "see report {:.0f}", "engine run up afterwards", "two men on the job",
)  # fmt: skip


def write_files(folder: Path, rows: int) -> tuple[Path, Path]:
    import openpyxl

    from core.export import write_setup
    from core.ship.records import Machine, Part, Ship

    ship, log = folder / f"ship{rows}.xlsx", folder / f"log{rows}.xlsx"
    engines = (Machine("Port", 200_001), Machine("Starboard", 200_001))
    write_setup(Ship(machines=engines, parts=tuple(Part(name, 16) for name in PARTS)), ship)
    chance = random.Random(1)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Log")
    sheet.append(HEADINGS)
    for n in range(1, rows + 1):
        meter = n * 200_000 // rows
        action, reason, findings = chance.choice(WORK)
        details = [text.format(chance.uniform(1, 500)) for text in chance.sample(DETAILS, 2)]
        day = datetime.date(1985, 1, 1) + datetime.timedelta(meter // 14)
        where = chance.choice(engines).name, chance.randint(1, 16), chance.choice(PARTS)
        remarks = ", ".join([chance.choice(findings), *details])
        who = chance.choice(("C/E", "2/E", "3/E"))
        sheet.append([day, *where, meter, action, reason or "-", remarks, who, f"WO-{n:06}"])
    book.save(log)
    as_excel_saves_it(log, rows + 1)
    return ship, log


def as_excel_saves_it(path: Path, rows: int) -> None:
    """With a dimension tag and a table of shared strings. Without them pandas is far slower."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    strings: dict[str, int] = {}
    sheet = re.sub(
        r't="inlineStr"><is>(.*?)</is>',
        lambda cell: f't="s"><v>{strings.setdefault(cell[1], len(strings))}</v>',
        members[SHEET],
    )
    members[SHEET] = sheet.replace("<sheetViews>", f'<dimension ref="A1:J{rows}"/><sheetViews>')
    items = "".join(f"<si>{text}</si>" for text in strings)
    members["xl/sharedStrings.xml"] = f'<sst xmlns="{NAMESPACE}">{items}</sst>'
    members[TYPES] = members[TYPES].replace("</Types>", f"{STRINGS_TYPE}</Types>")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)


def peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    who = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    return sum(resource.getrusage(each).ru_maxrss for each in who) * 1024 / 1e6


def job(name: str, ship: str, log: str) -> dict[str, float | None]:
    """One timed job. The imports come before the clock starts, on both sides."""
    if name == "pandas":
        import openpyxl  # noqa: F401
        import pandas

        start = time.perf_counter()
        rows = len(pandas.read_excel(log, engine="openpyxl"))
    else:
        from core import api

        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            result = api.import_files(Path(folder) / "ship.winterwork", ship, log)
        assert not result["questions"], result["questions"][:3]
        rows = result["added"]
    return {"seconds": time.perf_counter() - start, "rows": rows, "memory": peak_megabytes()}


def longest_pause(ship: Path, log: Path) -> float:
    """The longest time between two calls of the progress callback, which is where Cancel acts."""
    from core.load import gather

    calls = [time.perf_counter()]
    gather([ship, log], progress=lambda done, partial: calls.append(time.perf_counter()))
    calls.append(time.perf_counter())
    return max(calls[n + 1] - calls[n] for n in range(len(calls) - 1))


def second_pass(log: Path) -> float:
    """What an early question costs: a log that goes on to grow the ship is then read twice."""
    import openpyxl

    from core.load import import_sheets
    from core.sheets.cells import from_grid
    from core.ship.records import Ship, Source

    book = openpyxl.load_workbook(log, read_only=True)
    grid = [[float(c) if type(c) is int else c for c in row] for row in book["Log"].values]
    book.close()
    seconds = []
    for cylinder in (3.0, 3.0, "3 or 4"):  # the first run fills the caches
        grid[1][HEADINGS.index("Cylinder")] = cylinder
        sheet, start = from_grid("Log", grid), time.process_time()
        result = import_sheets(Ship(), Source(log.name, b""), [sheet])
        seconds.append(time.process_time() - start)
        assert bool(result.questions) == isinstance(cylinder, str), result.questions[:3]
    return seconds[2] / seconds[1]


def run(name: str, files: tuple[Path, Path]) -> dict[str, float]:
    command = [sys.executable, "-m", "tests.benchmarks.import_speed", name, *map(str, files)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def main(rows: int) -> int:
    with tempfile.TemporaryDirectory() as folder:
        # Written elsewhere, since on Linux a process inherits its parent's peak of memory.
        with ProcessPoolExecutor(1) as pool:
            small, large = pool.map(write_files, [Path(folder)] * 2, [rows // 10, rows])
        jobs = (("import", small), ("import", large), ("pandas", large))
        rounds = [[run(*each) for each in jobs] for _ in range(3)]
        pause, again = longest_pause(*large), second_pass(large[1])
    tenth, whole, pandas = (min(r[n]["seconds"] for r in rounds) for n in range(3))
    memory = max(r[1]["memory"] or 0 for r in rounds)
    assert rounds[0][1]["rows"] == rounds[0][2]["rows"] == rows
    print(f"{rows:,} rows: imported and stored in {whole:.2f} s, read by pandas in {pandas:.2f} s")
    targets = (
        ("Time as a share of pandas'", whole / pandas, 1),
        ("Time for ten times the rows, as a multiple", whole / tenth, 12),
        ("Peak memory, MB (0: not measured here)", memory, 500),
        ("Longest wait for Cancel, s", pause, 1),
        ("With no set-up, an early question's time as a multiple (two readings)", again, 2.5),
    )
    for label, figure, most in targets:
        print(f"{label}: {figure:.2f} ({'under' if figure < most else 'NOT under'} {most})")
    return int(any(figure >= most for _, figure, most in targets))


if __name__ == "__main__":
    if len(sys.argv) == 4:
        print(json.dumps(job(*sys.argv[1:])))
    else:
        sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 100_000))
