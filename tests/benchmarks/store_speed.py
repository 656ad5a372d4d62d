"""Saving one edit on a large ship, beside the same on a tiny one and beside writing it whole."""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from core.ship.tasks import Kind, Task
from core.store.shipfile import ShipFile, load_ship
from tests.core.store.writer import ship


def seconds(work, *arguments):
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def edited(before, name, n):
    records = list(getattr(before, name))
    record, at = records[len(records) // 2], len(records) // 2
    change = record._replace if isinstance(record, tuple) else lambda **new: replace(record, **new)
    records[at] = change(remarks=f"Edit {n}")
    return replace(before, **{name: tuple(records)})


def main():
    for name, size in (("tasks", 10), ("tasks", 3000), ("tasks", 50_000), ("entries", 100_000)):
        large = ship("x", size if name == "entries" else 0)
        large = replace(large, machines=(replace(large.machines[0], hours_now=10**6),))
        if name == "tasks":
            tasks = (
                Task(n + 1, "Main", "Valve", 1, "Overhaul", Kind.OVERHAUL) for n in range(size)
            )
            large = replace(large, tasks=tuple(tasks))
        with tempfile.TemporaryDirectory() as folder:
            whole, file = seconds(ShipFile, Path(folder, "s.winterwork"), large)
            with file:
                saves = [seconds(file.save, edited(file.ship, name, n))[0] for n in range(9)]
            opening = seconds(load_ship, file.path)[0]
        print(
            f"{size:,} {name}: one edit {1000 * statistics.median(saves):.0f} ms of CPU,"
            f" written whole {1000 * whole:.0f} ms, opened and proved {1000 * opening:.0f} ms"
        )


if __name__ == "__main__":
    main()
