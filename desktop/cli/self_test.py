"""`winterwork self-test`."""

from argparse import ArgumentParser, Namespace

import core
from core.common import formatting
from core.common.errors import Refusal
from desktop import self_test
from desktop.cli.common import Outcome


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(options: Namespace) -> Outcome:
    faults = self_test.run_checks()
    if failed := [f"{name} ({fault})" for name, fault in faults.items() if fault]:
        raise Refusal(
            f"This copy failed its test, and must not be trusted: {formatting.listed(failed)}."
            " Unpack the zip again, or get a new copy."
        )
    lines = [f"passed: {name}" for name in faults]
    lines.append(
        f"Winterwork {core.__version__} passed all {len(faults)} checks. This copy is sound."
    )
    return Outcome({"version": core.__version__, "passed": list(faults)}, "\n".join(lines))
