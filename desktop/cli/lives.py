"""`winterwork lives`."""

import datetime
from argparse import ArgumentParser, Namespace

from core.lives.assessment import assess_all
from core.lives.estimate import estimate_lives
from core.load import gather
from core.report.json_data import lives_data
from core.report.lives.report import lives_report
from core.report.text import as_text
from desktop.cli.common import Outcome, add_files, add_reports, waiting, write_files


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_reports(parser)


def run(options: Namespace) -> Outcome:
    gathered, today = gather(options.files), datetime.date.today()
    life_models = estimate_lives(gathered.ship)
    assessments = assess_all(life_models)
    data = lives_data(life_models, assessments)
    write_files(options, lambda: lives_report(life_models, assessments, today))
    text = as_text(lives_report(life_models, assessments, today, in_full=False))
    return Outcome(data, text, [*gathered.notes, *data["warnings"], *waiting(data["questions"])])
