"""What the commands share."""

import datetime
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from core.common import formatting
from core.common.errors import Place, Refusal
from core.load import Gathered
from core.report import workbook
from core.report.blocks import Block, Report, report_of
from core.report.common import Data, questions_data
from core.report.text import as_text
from core.store.files import begins_with, check_export

_OTHER_ZIPS = (".xlsm", ".xlsb", ".ods", ".docx", ".zip")  # they begin as a workbook does


class Outcome(NamedTuple):
    data: Data
    text: str
    remarks: Sequence[str] = ()  # for standard error


def waiting(questions: list[Data]) -> list[str]:
    if not questions:
        return []
    lines = [f"  {Place(q['file'], q['sheet'], q['row'])}: {q['message']}" for q in questions[:10]]
    count = formatting.count(len(questions), "row is", "rows are")
    return [f"{count} left out pending an answer, which the window's Logbook tab takes:", *lines]


def _is_one_file(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:  # not made yet; a stick takes R and r for one name, on any system
        return os.path.realpath(one).casefold() == os.path.realpath(other).casefold()


def check_reports(options: Namespace) -> None:
    """A report may take the place of an earlier report, and of nothing else."""
    for target, suffix, start in ((options.pdf, ".pdf", b"%PDF"), (options.xlsx, ".xlsx", b"PK")):
        if not target:
            continue
        path, place = Path(target), Place(target)
        if any(_is_one_file(target, file) for file in getattr(options, "files", ()) if file):
            raise Refusal(
                "This is one of the files being read. Give the report another name.", place
            )
        check_export(path)
        is_like = path.suffix.lower() == suffix or (
            begins_with(path, start) and path.suffix.lower() not in _OTHER_ZIPS
        )
        if os.path.exists(path) and path.stat().st_size and not is_like:
            raise Refusal(
                "A file of another kind has this name. Give the report a name that ends in"
                f" {suffix}.",
                place,
            )
    if options.pdf and options.xlsx and _is_one_file(options.pdf, options.xlsx):
        raise Refusal(
            "The PDF and the workbook are given one name. Give each its own.", Place(options.pdf)
        )


def write_files(options: Namespace, report: Callable[[], Report]) -> None:
    check_reports(options)  # a command may have named more of its files by now
    if options.pdf:
        from desktop.printing.output import headless, write_pdf

        headless()
        write_pdf(report(), options.pdf)
    if options.xlsx:
        workbook.write_report(report(), options.xlsx)


def study_outcome(
    options: Namespace, gathered: Gathered, title: str, blocks: Iterable[Block], data: Data
) -> Outcome:
    report = report_of(title, gathered.ship, blocks, datetime.date.today())
    write_files(options, lambda: report)
    left_out = waiting(questions_data(gathered.ship.questions))
    return Outcome(data, as_text(report), [*gathered.notes, *left_out])


def add_files(parser: ArgumentParser) -> None:
    about = (
        "a ship file, ship workbook, logbook or other table; several are read in order as one ship"
    )
    parser.add_argument("files", metavar="FILE", nargs="+", help=about)


def add_reports(parser: ArgumentParser) -> None:
    parser.add_argument("--pdf", metavar="OUT", help="also write the report as a PDF")
    parser.add_argument("--xlsx", metavar="OUT", help="also write the report as a workbook")
