"""What the commands share."""

import datetime
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from core.common import formatting
from core.common.errors import Place, Refusal
from core.load import Gathered
from core.report import workbook
from core.report.blocks import Block, Report, report_of
from core.report.json_data import Data, questions_data
from core.report.text import as_text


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


def write_files(options: Namespace, report: Callable[[], Report]) -> None:
    inputs = {Path(file).resolve() for file in getattr(options, "files", ())}
    for target in filter(None, (options.pdf, options.xlsx)):
        if Path(target).resolve() in inputs:
            raise Refusal(
                "This is one of the files being read. Give the report another name.", Place(target)
            )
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
