"""Seeded changes to sample files: fuzz [RUNS [FIRST [FOLDER...]]]. Each fault is listed once."""

import faulthandler
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from tests import fuzzing

SLOW = 30  # CPU seconds


def main(runs="2000", first="0", *folders):
    files, outcomes = fuzzing.samples(*folders), Counter()
    for seed in range(int(first), int(first) + int(runs)):
        faulthandler.dump_traceback_later(10 * SLOW, exit=True)  # a hang shows where it is
        start, fault, detail = time.process_time(), "", ""
        with tempfile.TemporaryDirectory() as folder:
            try:
                outcomes[fuzzing.run(seed, folder, files)] += 1
            except Exception as error:
                cause = error.__cause__ or error
                ours = [f for f in traceback.extract_tb(cause.__traceback__) if "site-" not in f[0]]
                where = " < ".join(f"{Path(f.filename).name}:{f.lineno}" for f in ours[:-3:-1])
                fault, detail = f"{type(error).__name__} at {where}", str(cause)[:200]
        if time.process_time() - start > SLOW:
            fault = fault or "slow"
        if fault:
            if not outcomes[fault]:
                print(f"{seed}, {files[seed % len(files)].name}: {fault}: {detail}", flush=True)
            outcomes[fault] += 1
    good = outcomes[fuzzing.RESULT], outcomes[fuzzing.REFUSAL]
    faults = outcomes.total() - sum(good)
    print(f"{len(files)} samples: {good[0]} results, {good[1]} refusals, {faults} faults")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
