"""`winterwork plant`: the fault tree of a ship's plant, or of a Plant sheet by itself."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from core.load import gather
from core.report.common import marks_of
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.plant import fault_tree
from core.studies.plant.inputs import NO_REPAIR, SEASON, VOYAGE, Inputs
from core.studies.plant.report import fault_tree as report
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
    result = fault_tree.run(with_inputs(gathered.ship, inputs))
    words = report.printed if options.pdf or options.xlsx else report.blocks
    blocks = [*marks_of(gathered.ship), *words(result)]
    outcome = study_outcome(options, gathered, report.TITLE, blocks, report.data(result))
    return outcome._replace(remarks=[*outcome.remarks, *(result.warnings if options.json else ())])
