"""Peak memory while a report is written as a PDF: print_memory [KINDS [ROWS]]. Linux only.

Each size runs in a process of its own, beside a tenth of it: flat memory gives a ratio near 1.
"""

import datetime
import gc
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def lives(kinds):
    """A simulated life table for each kind of part, which gives each its two charts."""
    from core.lives.assessment import assess_all
    from core.lives.estimate import estimate_lives
    from core.report.lives.report import lives_report
    from core.ship.records import Life, Machine, Part, Ship

    chance = random.Random(1)
    parts = tuple(Part(f"Part {n}", 4, replacement_cost=400) for n in range(kinds))
    failures = tuple(
        Life(part.name, chance.weibullvariate(20_000, 3), True) for part in parts for _ in range(20)
    )
    models = estimate_lives(Ship(machines=(Machine("Main", 9000),), parts=parts, lives=failures))
    return lives_report(models, assess_all(models), datetime.date.today())


def long_list(rows):
    from core.report import blocks
    from core.ship.records import Ship

    headings = ("Done", "Machine", "Part", "No.", "Task", "Due", "Why")
    lines = [
        (
            blocks.TICK_BOX,
            f"Pump {n // 50}",
            f"Part {n}",
            n % 9,
            "Open up, clean and gauge",
            "May",
            "Due",
        )
        for n in range(rows)
    ]
    tables = [blocks.table("Work", headings, lines[n : n + 1000]) for n in range(0, rows, 1000)]
    return blocks.report_of("Work", Ship(), tables, datetime.date.today())


def one(kind, size):
    from desktop.printing.output import headless, write_pdf

    headless()
    gc.disable()  # as it is in the window
    report, start = {"lives": lives, "long_list": long_list}[kind](size), time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        write_pdf(report, Path(folder, "report.pdf"))
        written = Path(folder, "report.pdf").stat().st_size / 1e6
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(peak, time.process_time() - start, written)


def main(kinds=300, rows=50_000):
    for kind, size in (("lives", kinds), ("long_list", rows)):
        peaks = []
        for each in (size // 10, size):
            command = [sys.executable, "-m", __spec__.name, "--one", kind, str(each)]
            peak, seconds, written = map(float, subprocess.check_output(command).split())
            print(
                f"{kind} of {each:,}: {peak:.0f} MB, {seconds:.0f} CPU s, PDF of {written:.1f} MB"
            )
            peaks.append(peak)
        print(f"Ten times the size takes {peaks[1] / peaks[0]:.2f} times the memory")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        one(sys.argv[2], int(sys.argv[3]))
    else:
        main(*map(int, sys.argv[1:]))
