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
# On a few hundred numbers, BLAS threads only wait for one another: with two shared cores they
# made ReLife's fit eight times slower.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def cpu_seconds(work, batches=5):
    """For one call, once warm: the median of batches, each long enough for any clock."""
    work()
    times = []
    for _ in range(batches):
        start, calls = time.process_time(), 0
        while (spent := time.process_time() - start) < 0.2:
            work()
            calls += 1
        times.append(spent / calls)
    return statistics.median(times)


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
        env={**os.environ, "MPLBACKEND": "Agg", **ONE_THREAD},
    )
    return json.loads(done.stdout.splitlines()[-1])
