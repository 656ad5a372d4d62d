"""The built bundle's size, time to its first window, and memory after planning the whole twin.

The baseline is a bare bundle that shows one pyqtgraph plot. Build first. It needs Linux, a
display with a window manager (Xvfb and openbox will do), and xdotool.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUNDLE, BARE = ROOT / "dist" / "Winterwork", ROOT / "build" / "bare"
ONE_PLOT = "import pyqtgraph as pg\npg.plot([1, 3, 2], title='Bare plot')\npg.exec()\n"


def bare_bundle():
    program = BARE / "dist" / "bare" / "bare"
    if not program.exists():
        BARE.mkdir(parents=True, exist_ok=True)
        (BARE / "bare.py").write_text(ONE_PLOT)
        options = [
            "--noconfirm",
            "--noupx",
            "--log-level=ERROR",
            "--exclude-module=scipy",
            "--exclude-module=pandas",
        ]
        subprocess.run(
            [sys.executable, "-m", "PyInstaller", *options, "bare.py"], cwd=BARE, check=True
        )
    return program


@contextmanager
def started(title, *command):
    """Yields the process and the seconds until its window could be seen."""
    with tempfile.TemporaryDirectory() as home:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, env={**os.environ, "WINTERWORK_HOME": home}, stdout=subprocess.DEVNULL
        )
        try:
            search = [
                "xdotool",
                "search",
                "--all",
                "--onlyvisible",
                "--pid",
                str(process.pid),
                "--name",
                title,
            ]
            while subprocess.run(search, capture_output=True).returncode:
                assert process.poll() is None and time.perf_counter() < start + 60, "no window"
                time.sleep(0.02)
            yield process, time.perf_counter() - start
        finally:
            process.kill()
            process.wait()


def first_window(title, program):
    with started(title, program) as (_, seconds):
        return seconds


def memory_after_planning():
    """(peak megabytes, seconds until the ship's window), once the run has stopped using the CPU."""
    with started(
        "Whole twin", BUNDLE / "winterwork", ROOT / "tests/data/ships/whole-twin.xlsx"
    ) as (process, seconds):

        def ticks():
            return sum(map(int, Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]))

        time.sleep(2)
        before = last = ticks()
        subprocess.run(["xdotool", "key", "F5"], check=True)
        while time.sleep(2) or ticks() - last > 10:
            last = ticks()
        assert last - before > 50, "the plan did not run"
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6, seconds


def main():
    size = sum(
        path.stat().st_size
        for path in BUNDLE.rglob("*")
        if path.is_file() and not path.is_symlink()
    )
    print(f"Linux bundle: {size / 1e6:.0f} MB")
    for archive in sorted(BUNDLE.parent.glob("*.zip")):
        print(f"{archive.name}: {archive.stat().st_size / 1e6:.0f} MB")
    bare = bare_bundle()
    pairs = [
        (first_window("Winterwork", BUNDLE / "winterwork"), first_window("Bare plot", bare))
        for _ in range(7)
    ]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(f"First window: {ours:.2f} s, {ours / theirs:.2f} of the bare bundle's {theirs:.2f} s")
    megabytes, seconds = memory_after_planning()
    print(
        f"Whole twin: on the screen after {seconds:.1f} s; peak memory after planning"
        f" {megabytes:.0f} MB"
    )


if __name__ == "__main__":
    main()
