"""The `winterwork` command: reads the arguments, then opens the window or runs a command.

Nothing heavy is imported until it is known to be needed.
"""

import argparse
import io
import json
import os
import sys
from typing import NoReturn

import core
from core.ship.errors import Refusal

_FILES = (
    "a ship file, ship workbook, logbook, running-hours sheet or life table; several are read in"
    " order as one ship"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message[0].upper()}{message[1:]}. See “{self.prog} --help”.")


def _parser() -> tuple[argparse.ArgumentParser, set[str]]:
    parser = _Parser(
        prog="winterwork",
        description=(
            "Which engine parts to renew at the winter lay-up, and why. With no command, or only a"
            " ship file, the window opens."
        ),
    )
    parser.add_argument("--version", action="version", version=f"Winterwork {core.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, about: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=about, description=about)
        added.add_argument("--json", action="store_true", help="print one JSON object")
        return added

    imports = command("import", "add files to a ship file, creating it if need be")
    imports.add_argument("ship", metavar="SHIP", help="the ship file (.winterwork)")
    lives = command("lives", "how long each kind of part lasts, and each part's hours")
    plan = command("plan", "the cheapest list of parts to renew")
    for each in (imports, lives, plan):
        each.add_argument("files", metavar="FILE", nargs="+", help=_FILES)
    for each in (lives, plan):
        each.add_argument("--pdf", metavar="OUT", help="also write the report as a PDF")
        each.add_argument("--xlsx", metavar="OUT", help="also write the report as a workbook")
    plan.add_argument(
        "--method",
        choices=["ordinary", "1991"],
        default="ordinary",
        help="1991: as Perakis and Inozu printed it, for comparison",
    )
    plan.add_argument(
        "--take",
        metavar="ENGINE/PART/NO",
        action="append",
        help=(
            "with --method 1991, a part to take (repeat it), or “oldest” for the oldest of each"
            " kind"
        ),
    )
    plan.add_argument(
        "--double-failures",
        action="store_true",
        help="with --method 1991, count the seasons in which both engines fail",
    )
    return parser, set(commands.choices)


def _guard_output() -> None:
    """Keeps standard output for the result alone, in a form that any terminal can show."""
    if sys.stdout is sys.__stdout__ and sys.stdout is not None:
        # HiGHS prints stray lines from C, which would break the JSON, so file 1 is led away.
        encoding = sys.stdout.encoding
        sys.stdout.flush()
        sys.stdout = open(os.dup(1), "w", encoding=encoding)  # noqa: SIM115 - open until exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    parser, commands = _parser()
    first = arguments[0] if arguments else ""
    looks_like_file = os.path.exists(first) or "." in first or os.sep in first
    if not arguments or (
        len(arguments) == 1 and first not in commands and first[0] != "-" and looks_like_file
    ):
        from desktop.app import run_window

        return run_window(first or None)
    _guard_output()
    try:
        options = parser.parse_args(arguments)
        from desktop.cli import commands as work

        outcome = getattr(work, "run_" + options.command.replace("-", "_"))(options)
        for line in outcome.remarks:
            print(line, file=sys.stderr)
        print(
            json.dumps(outcome.data, indent=1, allow_nan=False) if options.json else outcome.text,
            flush=True,
        )
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
