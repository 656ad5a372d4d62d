"""`winterwork plan`, by the ordinary method or that of 1991."""

import datetime
from argparse import ArgumentParser, Namespace

from core.common import formatting
from core.common.errors import Refusal
from core.layup.plan import make_plan
from core.layup.review import review
from core.layup.work_list import WorkList, work_list
from core.lives.estimate import estimate_lives
from core.load import gather
from core.report.blocks import Report
from core.report.layup import sheets
from core.report.layup.printed_list import layup_report
from core.report.layup.work_data import work_data
from core.report.text import as_text
from core.schedule.work import end_date
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.method1991 import report as method1991_report
from core.studies.method1991 import study
from core.studies.method1991.inputs import Inputs
from desktop.cli.common import Outcome, add_files, add_reports, study_outcome, waiting, write_files


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_reports(parser)
    parser.add_argument(
        "--until",
        metavar="DATE",
        help="list the work up to this date (default: the stop after next, or a year on)",
    )
    parser.add_argument(
        "--sheet",
        choices=["list", "cards", "order", "postponements"],
        default="list",
        help="what to print: the list, its work cards, the order, or the postponements on record",
    )
    parser.add_argument(
        "--method",
        choices=["ordinary", "1991"],
        default="ordinary",
        help="1991: as Perakis and Inozu printed it, for comparison",
    )
    parser.add_argument(
        "--take",
        metavar="ENGINE/PART/NO",
        action="append",
        help=(
            "with --method 1991, a part to take (repeat it), or “oldest” for the oldest of each"
            " kind"
        ),
    )
    parser.add_argument(
        "--double-failures",
        action="store_true",
        help="with --method 1991, count the seasons in which both engines fail",
    )


def run(options: Namespace) -> Outcome:
    if options.method == "1991":
        return _run_1991(options)
    if options.take or options.double_failures:
        raise Refusal(
            "--take and --double-failures belong to --method 1991. Add it, or leave them out."
        )
    until = end_date(options.until) if options.until else None
    gathered = gather(options.files)
    plan = make_plan(estimate_lives(gathered.ship))
    work = work_list(plan, until)
    data, text = work_data(work), ""
    if options.pdf or options.xlsx or not options.json:
        report = _sheet(options.sheet, work, until)
        write_files(options, lambda: report)
        text = as_text(report)
    left_out = [
        f"{name} is left out of the plan. {why}"
        for name, why in plan.problem.unplanned.items()
        if not plan.ship.tasks
    ]
    return Outcome(data, text, [*gathered.notes, *left_out, *waiting(data["questions"])])


def _sheet(name: str, work: WorkList, until: datetime.date | None) -> Report:
    today = datetime.date.today()
    if name == "cards":
        return sheets.work_cards(work, (each for each in work.packages if each.main), today)
    if name == "order":
        return sheets.order(work, today)
    if name == "postponements":
        return sheets.postponements(work, today)
    return layup_report(review(work.plan, in_full=False, until=until), today)


def _run_1991(options: Namespace) -> Outcome:
    gathered = gather(options.files)
    ship = gathered.ship
    life_models = estimate_lives(ship)
    named = {
        formatting.folded("/".join(map(str, slot))): slot for slot in study.candidates(life_models)
    }
    taken = list(inputs_of(ship, Inputs).parts if not options.take else ())
    for name in options.take or ():
        if name != "oldest" and formatting.folded(name) not in named:
            raise Refusal(
                f"“{name}” is not a part with a life and a cost. Write it like Port/Piston/3."
            )
        taken += (
            study.oldest_of_each(life_models)
            if name == "oldest"
            else [named[formatting.folded(name)]]
        )
    try:
        result = study.run(with_inputs(ship, Inputs(options.double_failures, tuple(taken))))
    except study.TooManyParts as refusal:
        raise Refusal(
            f"{refusal} Add “--take oldest” for the oldest of each kind, or name each like “--take"
            " Port/Piston/3”."
        ) from None
    blocks = method1991_report.blocks(result, ship)
    return study_outcome(
        options, gathered, "The 1991 method", blocks, method1991_report.data(result)
    )
