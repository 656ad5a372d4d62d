"""Peers are installed apart from the product, in build/peers, and timed in their own process."""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "build" / "peers"
PEERS = [
    "surpyval==0.30.*",
    "reliability==0.9.0",
    "relife==3.0.0",
    "lifelines==0.30.3",
    "repyability==0.15.*",
]


def median_seconds(work, repeats=7):
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_peer_environment(module, *arguments):
    """Runs `module` with the peers, and returns the JSON on its last line."""
    python = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (FOLDER / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", FOLDER], check=True)
        subprocess.run([python, "-m", "pip", "install", "-q", *PEERS], check=True)
        (FOLDER / "ready").touch()
    done = subprocess.run(
        [python, "-m", module, *arguments],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        check=True,
        env={**os.environ, "MPLBACKEND": "Agg"},
    )
    return json.loads(done.stdout.splitlines()[-1])
