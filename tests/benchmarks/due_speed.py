"""`winterwork due` on a simulated workbook of 3,000 tasks, against pandas only reading it.

    python packaging/dev.py bench due_speed

Each job is a whole process, run five times in turn; the fastest counts. Time is that of the
processor, with the workbook reader's process included. Memory is the peak of the larger process.
Both sides run from compiled modules, as an installed program does.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.engine_room import write

PANDAS = "import sys, pandas; pandas.read_excel(sys.argv[1], sheet_name=None, engine='openpyxl')"


def measured(*arguments):
    """(seconds, MB)."""
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def tasks_written(path, copies):
    return len(write(path, 41, copies=copies)["tasks"])


def main():
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as apart:
        full, tenfold = Path(folder) / "full.xlsx", Path(folder) / "tenfold.xlsx"
        # Apart, since a child starts with its parent's memory.
        tasks, many = apart.map(tasks_written, (full, tenfold), (1, 10))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder) / "compiled")
        jobs = {
            "pandas": ("-c", PANDAS, full),
            "due": ("-m", "desktop", "due", full),
            "due --json": ("-m", "desktop", "due", full, "--json"),
        }
        rounds = [{name: measured(*job) for name, job in jobs.items()} for _ in range(5)]
        best = {name: min(each[name] for each in rounds) for name in jobs}
        large = min(measured("-m", "desktop", "due", tenfold, "--json") for _ in range(2))
    for name, (seconds, memory) in best.items():
        share = seconds / best["pandas"][0]
        print(f"{tasks:,} tasks, {name}: {seconds:.2f} s, {share:.2f} of pandas, {memory:.0f} MB")
    times = large[0] / best["due --json"][0]
    print(f"{many:,} tasks: {large[0]:.2f} s, {times:.1f} times as long, {large[1]:.0f} MB")


if __name__ == "__main__":
    main()
