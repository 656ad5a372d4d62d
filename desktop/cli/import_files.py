"""`winterwork import`."""

from argparse import ArgumentParser, Namespace

from core import api
from desktop.cli.common import Outcome, add_files, waiting


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ship", metavar="SHIP", help="the ship file (.winterwork)")
    add_files(parser)


def run(options: Namespace) -> Outcome:
    data = api.import_files(options.ship, *options.files)
    return Outcome(data, "\n".join([*data["summary"], *data["notes"]]), waiting(data["questions"]))
