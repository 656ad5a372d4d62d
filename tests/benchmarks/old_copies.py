"""Importing a run of old copies: how long it takes, and how true the lives from it are.

    python packaging/dev.py bench old_copies [SHIPS]

With 0 ships it is only timed.

The lives come from a simulation that shares nothing with the product: 24 pumps whose seals have a
known Weibull life, and are renewed at about their interval or when they fail.
"""

import datetime
import math
import os
import random
import statistics
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "data" / "schedules"
FILES = [SAMPLES / "sheet-per-machine.xlsx", *sorted((SAMPLES / "earlier").iterdir(), reverse=True)]
JOBS = {
    "ours": "from core.load import gather; gather(FILES)",
    "pandas": "import pandas; [pandas.read_excel(f, None, engine='openpyxl') for f in FILES * 2]",
}
SHAPE, SCALE, INTERVAL, DAILY, PUMPS = 2.5, 9000, 8000, 20, 24
BUILT, FIRST_COPY, LAST_COPY = datetime.date(2008, 1, 1), 2000, 5600  # the last two in days


def seconds(job, files):
    """The CPU time of a whole process with its children, the least of three. Windows gives only
    the time that passed."""
    code = f"FILES = {[str(file) for file in files]!r}; {JOBS[job]}"
    times = []
    for _ in range(3):
        start, used = time.perf_counter(), sum(os.times()[2:4])
        subprocess.run([sys.executable, "-c", code], check=True)
        times.append(sum(os.times()[2:4]) - used or time.perf_counter() - start)
    return min(times)


def renewals(chance):
    """(day, whether it had failed) of one pump's seal."""
    found = [(0, False)]
    while found[-1][0] < LAST_COPY:
        life, due = chance.weibullvariate(SCALE, SHAPE), INTERVAL * chance.uniform(0.9, 1.1)
        found.append((found[-1][0] + max(round(min(life, due) / DAILY), 1), life < due))
    return found


def copies(seed, days_apart):
    from core.ship.records import Source

    chance = random.Random(seed)
    pumps = [renewals(chance) for _ in range(PUMPS)]
    for today in range(LAST_COPY, FIRST_COPY - 1, -days_apart):
        lines = [
            f"Date,{BUILT + datetime.timedelta(today)}",
            "Machinery,Part,Work,Interval,Last done date,Last done hours,Present hours,Remarks",
        ]
        for n, pump in enumerate(pumps, 1):
            day, failed = max(each for each in pump if each[0] <= today)
            date = BUILT + datetime.timedelta(day)
            remark = f"Leaking and renewed ({date:%d %b})" if failed else ""
            lines.append(
                f"Cooling pump No.{n},Mechanical seal,Renew,{INTERVAL},{date},{day * DAILY},"
                f"{today * DAILY},{remark}"
            )
        yield Source(f"{today}.csv", "\n".join(lines).encode())


def failed_by_the_interval(ship):
    from core.history.derive import derive
    from core.survival.censored_sample import sample_from
    from core.survival.fit import fit_weibull

    (lives,) = derive(ship).lives.values()
    if sum(life.failed for life in lives) < 5:
        return None
    life = fit_weibull(sample_from(lives)).life
    return 1 - math.exp(-((INTERVAL / life.scale) ** life.shape))


def as_a_logbook(ship):
    """The same entries, taken for the whole story since the first copy."""
    entries = tuple(entry._replace(original="") for entry in ship.entries)
    return replace(ship, entries=entries, done=(), tasks=())


def told(shares):
    known = [share for share in shares if share is not None]
    if len(known) < 2:
        return "no life is given"
    error = statistics.stdev(known) / math.sqrt(len(known))
    return f"{statistics.mean(known):.1%} ± {error:.1%} ({len(known)} ships)"


def truth(ships):
    from core.load import import_sources
    from core.ship.records import Ship

    print(f"Share failed by the interval; truly {1 - math.exp(-((INTERVAL / SCALE) ** SHAPE)):.1%}")
    for days_apart in (60, 180, 300, 360, 720):
        made = [
            import_sources(Ship(), list(copies(1000 + n, days_apart)))[0].ship for n in range(ships)
        ]
        ours = told([failed_by_the_interval(ship) for ship in made])
        plain = told([failed_by_the_interval(as_a_logbook(ship)) for ship in made])
        print(f"  copies {days_apart} days apart: {ours}; with no allowance for gaps {plain}")


def speed():
    times = {count: seconds("ours", FILES[:count]) for count in (4, 8, 16)}
    peer = seconds("pandas", FILES)
    print(", ".join(f"{count} workbooks {took:.1f} s" for count, took in times.items()))
    print(f"pandas reading 16 twice {peer:.1f} s: a ratio of {times[16] / peer:.2f}")


if __name__ == "__main__":
    speed()
    if ships := int(sys.argv[1]) if len(sys.argv) > 1 else 20:
        truth(ships)
