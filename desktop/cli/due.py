"""`winterwork due`."""

from argparse import ArgumentParser, Namespace

from core.load import gather
from core.logbook.importer import without_collector
from core.report.common import questions_data
from core.report.schedule.due_data import due_data
from core.report.schedule.due_list import due_report
from core.report.text import as_text
from core.schedule.due import schedule_of
from desktop.cli.common import Outcome, add_files, add_reports, waiting, write_files


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_reports(parser)


@without_collector()
def run(options: Namespace) -> Outcome:
    gathered = gather(options.files)
    schedule = schedule_of(gathered.ship)
    data, text = due_data(schedule) if options.json else {}, ""
    if options.pdf or options.xlsx or not options.json:
        report = due_report(schedule, schedule.in_order(), with_checks=True)
        write_files(options, lambda: report)
        text = "" if options.json else as_text(report)
    return Outcome(data, text, [*gathered.notes, *waiting(questions_data(gathered.ship.questions))])
