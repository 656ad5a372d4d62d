"""Runs `winterwork self-test` from the window."""

import subprocess
import sys

from core.common.errors import Refusal
from core.common.progress import Progress, patiently


def in_own_process(progress: Progress) -> str:
    """For the Help menu: the test opens a window of its own, which must not meet the chief's."""
    start = [] if getattr(sys, "frozen", False) else ["-P", "-m", "desktop"]
    process = subprocess.Popen(
        [sys.executable, *start, "self-test"],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    try:
        lines = patiently(process.communicate, progress, 0.5)[0].strip().splitlines()
    finally:
        process.kill()
    if process.returncode:
        raise Refusal(lines[-1] if lines else "This copy failed its test. Unpack the zip again.")
    return next(line for line in lines if line.startswith("Winterwork "))
