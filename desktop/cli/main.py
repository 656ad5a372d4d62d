"""The `winterwork` command: reads the arguments, then opens the window or runs a command.

Nothing heavy is imported until it is known to be needed.
"""

import argparse
import atexit
import errno
import gc
import importlib
import io
import json
import os
import sys
from contextlib import suppress
from typing import NoReturn

import core
from core.common.errors import SHORT_OF_MEMORY, Refusal, is_short_of_memory
from desktop import old_pc

# Each command's module has `add_arguments(parser)` and `run(options)`, which gives an Outcome.
COMMANDS = {
    "import": ("import_files", "add files to a ship file, creating it if need be"),
    "due": ("due", "every task, and when it falls due"),
    "lives": ("lives", "how long each kind of part lasts, and each part's hours"),
    "plan": ("plan", "the cheapest list of parts to renew"),
    "trend": ("trend", "whether a repaired machine is getting worse, and when to replace it"),
    "group": ("group", "the cost of renewing like units together, by four rules"),
    "plant": ("plant", "the chance that the plant fails, and the smallest ways it can"),
    "self-test": ("self_test", "prove this copy of the program against known answers"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message[0].upper()}{message[1:]}. See “{self.prog} --help”.")


def _parser(wanted: str) -> argparse.ArgumentParser:
    about = (
        "What to renew in the engine room, when, and why. With no command, or only a ship"
        " file, the window opens."
    )
    parser = _Parser(prog="winterwork", description=about)
    parser.add_argument("--version", action="version", version=f"Winterwork {core.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module, about) in COMMANDS.items():
        command = commands.add_parser(name, help=about, description=about)
        if name == wanted:
            work = importlib.import_module(f"desktop.cli.{module}")
            work.add_arguments(command)
            command.add_argument("--json", action="store_true", help="print one JSON object")
            command.set_defaults(run=work.run)
    return parser


def _borrow_console() -> None:
    """A windowed program on Windows has nowhere to print, unless it was started from a terminal."""
    target = os.devnull
    if sys.platform == "win32":
        import ctypes

        target = "CONOUT$" if ctypes.windll.kernel32.AttachConsole(-1) else target
    stream = open(target, "w", encoding="utf-8")  # noqa: SIM115 - open until exit
    sys.stdout, sys.stderr = sys.stdout or stream, sys.stderr or stream


def _guard_output() -> None:
    """Keeps standard output for the result alone, in a form that any terminal can show."""
    if sys.stdout is None or sys.stderr is None:
        _borrow_console()
    if sys.stdout is sys.__stdout__ and sys.stdout is not None:
        # HiGHS prints stray lines from C, which would break the JSON, so file 1 is led away.
        encoding = sys.stdout.encoding
        sys.stdout.flush()
        sys.stdout = open(os.dup(1), "w", encoding=encoding)  # noqa: SIM115 - open until exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Into a file or a pipe, Windows would use a code page, which lacks most letters.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def _remark(text: object) -> None:
    with suppress(OSError):  # there is nowhere left to say that this failed
        print(text, file=sys.stderr, flush=True)


def _result(text: str) -> None:
    try:
        print(text, end="", flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or it fails again at exit
        # The reader, such as `head`, may have seen enough. Windows calls that an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise Refusal(
                f"The work was done, but its result could not be written out ({error.strerror})."
                " Free some space, or send it to another drive."
            ) from None


def _as_json(data: dict[str, object]) -> str:
    """A line for each record. With `indent`, json would take its slow way through thousands."""
    one = json.JSONEncoder(allow_nan=False).encode

    def lines(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict | str):
            return "[\n  " + ",\n  ".join(map(one, value)) + "\n ]"
        return one(value)

    return "{\n" + ",\n".join(f" {one(key)}: {lines(value)}" for key, value in data.items()) + "\n}"


def run_command(arguments: list[str]) -> None:
    gc.disable()  # loading a command's modules makes much for it to walk, and nothing to free
    try:
        options = _parser(arguments[0]).parse_args(arguments)
    except SystemExit:  # after --help or --version
        _result("")
        raise
    finally:
        gc.enable()
    if hasattr(options, "pdf"):
        from desktop.cli.common import check_reports

        check_reports(options)  # before the work, which may be long
    outcome = options.run(options)
    for line in outcome.remarks:
        _remark(line)
    text = _as_json(outcome.data) if options.json else outcome.text
    _result(f"{text}\n")


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    first = arguments[0] if arguments else ""
    if (
        first == "--read-workbook"
    ):  # the bundle, started by itself: see core.sheets.calamine_process
        from core.sheets import calamine_process

        calamine_process.main()
        return 0
    is_file = (
        first not in COMMANDS
        and not first.startswith("-")
        and (os.path.exists(first) or "." in first or os.sep in first)
    )
    wants_window = not arguments or (is_file and len(arguments) == 1)
    if not wants_window:
        _guard_output()
    if lack := old_pc.lack(*old_pc.this_pc()):
        old_pc.tell(lack, in_a_box=wants_window)
        return 1
    if wants_window:
        from desktop.app import run_window

        return run_window(first or None)
    atexit.register(gc.freeze)  # or Python would walk all that the command made, only to exit
    try:
        run_command(arguments)
    except Refusal as refusal:
        _remark(refusal)
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if is_short_of_memory(error):
            _remark(SHORT_OF_MEMORY)
            return 1
        from desktop.errors import log_error, log_path

        log_error(error)
        _remark(f"Something went wrong inside Winterwork ({error!r}). See {log_path()}.")
        return 1
    return 0
