"""`winterwork plant`: the fault tree of a ship's plant, or of a Plant sheet by itself."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from core.report import plant as report
from core.report.study import marks_of
from core.ship.plant import NO_REPAIR, SEASON, VOYAGE, Inputs
from core.ship.study_inputs import inputs_of, with_inputs
from core.store.gather import gather
from core.studies.plant import faults
from desktop.cli.common import Outcome, add_files, add_reports, study_outcome

_PERIODS = {"voyage": VOYAGE, "season": SEASON, "no-repairs": NO_REPAIR}


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_reports(parser)
    parser.add_argument(
        "--period",
        choices=list(_PERIODS),
        default="voyage",
        help="the next voyage (the default), a season with repairs in port, or a season with none",
    )


def run(options: Namespace) -> Outcome:
    gathered = gather(options.files)
    inputs = replace(inputs_of(gathered.ship, Inputs), period=_PERIODS[options.period])
    result = faults.run(with_inputs(gathered.ship, inputs))
    words = report.printed if options.pdf or options.xlsx else report.blocks
    blocks = [*marks_of(gathered.ship), *words(result)]
    outcome = study_outcome(options, gathered, report.TITLE, blocks, report.data(result))
    return outcome._replace(remarks=[*outcome.remarks, *(result.warnings if options.json else ())])
