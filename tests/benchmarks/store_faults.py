"""Kills, blackouts, torn sectors, foreign journals and flipped bits: store_faults [RUNS [FIRST]].

The baseline is the same file opened by SQLite alone, with its own check and our rules for a ship.
"""

import shutil
import sqlite3
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import closing
from pathlib import Path

from core.ship.checks import check_record_fits, check_ship
from core.store import tables
from core.store.database import migrate
from tests.core.store import faults


def by_sqlite_alone(path, case):
    try:
        with (
            closing(sqlite3.connect(path)) as db,
            closing(sqlite3.connect(":memory:", isolation_level=None)) as copy,
        ):
            if db.execute("PRAGMA quick_check").fetchone() != ("ok",):
                raise ValueError
            db.backup(copy)
            migrate(copy)
            ship = tables.read_ship(copy)
        check_ship(ship)
        check_record_fits(ship)
    except Exception:
        return faults.HARMED if case.is_sound else faults.REFUSED
    return faults.RIGHT if ship in case.true else faults.WRONG


def main(runs=1000, first=0):
    ours, baseline, failed = defaultdict(Counter), defaultdict(Counter), []
    for seed in range(first, first + runs):
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as other:
            name, path, case = faults.make(seed, folder)
            shutil.copytree(folder, other, dirs_exist_ok=True)
            baseline[name][by_sqlite_alone(Path(other, path.name), case)] += 1
            verdict = faults.verdict(path, case)
        ours[name][verdict] += 1
        if verdict not in (faults.RIGHT, faults.REFUSED):
            failed.append(seed)
    for name, counts in ours.items():
        print(f"{name:27} {dict(counts)}; SQLite alone: {dict(baseline[name])}")
    print(f"{len(failed)} of {runs} runs failed", *failed)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
