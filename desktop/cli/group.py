"""`winterwork group`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from core.common import formatting
from core.common.errors import Place, Refusal
from core.lives.estimate import PartLife, estimate_lives
from core.load import Gathered, gather, source_of
from core.report.common import given, marks_of
from core.report.json_data import questions_data
from core.ship.records import HOURS, Settings, Ship
from core.store.shipfile import is_ship_file
from core.studies.group import report, study
from core.studies.group.bank import COLD, HOT
from core.studies.group.inputs import FIELDS, Inputs, usual_hours
from core.studies.group.sheet import YEARS, read_maker_table
from desktop.cli.common import Outcome, add_reports, study_outcome

_LAYOUTS = (
    "A maker's table needs the headings “Age” and “Share failed”; a table of lives needs “Hours”"
    " and “Status”."
)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--units", metavar="N", type=int, required=True, help="like units in one system")
    add("--failed", metavar="M", type=int, required=True, help="the number failed at a visit")
    add("--setup-cost", metavar="X", type=float, required=True, help="the cost of a visit")
    add("--unit-cost", metavar="X", type=float, required=True, help="the cost of one unit")
    add(
        "--life",
        metavar="FILE",
        required=True,
        help="a maker's table of ages and shares failed, a life table to fit, or a ship file",
    )
    add("--part", metavar="NAME", help="whose life to use, where the file holds several")
    add("--smooth", action="store_true", help="smooth a maker's table, as Dekker and others did")
    add("--standby", choices=[HOT, COLD], default=HOT, help="cold: spare units are switched off")
    add("--systems", metavar="N", type=int, default=1, help="how many such systems there are")
    add("--age-unit", choices=["hours", YEARS], help="for a maker's table that names no unit")
    add("--hours-a-year", metavar="H", type=float, help="running hours in a year")
    add("--power", metavar="KW", type=float, help="what one running unit draws")
    add("--energy-price", metavar="X", type=float, help="the price of a kWh")
    add("--sweep", action="store_true", help="also try fitting more or fewer units")
    add_reports(parser)


def run(options: Namespace) -> Outcome:
    options.files = [options.life]  # so that no report is written over it
    inputs = Inputs(
        smooth=options.smooth, **{spec.name: getattr(options, spec.name) for spec in FIELDS}
    )
    table = None if is_ship_file(options.life) else read_maker_table(source_of(options.life))
    if table:
        gathered = Gathered(Ship(), (), ())
        unit = {"hours": HOURS, YEARS: YEARS}.get(options.age_unit, table.unit)
        if table.unit not in ("", unit):
            raise Refusal(
                f"Its ages are in {table.unit}. Leave out --age-unit.", Place(options.life)
            )
        basis = study.table_basis(replace(inputs, table=table.points, age_unit=unit))
    else:
        gathered = _gather(options.life)
        chosen = _chosen(gathered.ship, options)
        basis, inputs = study.part_basis(chosen), replace(inputs, part=chosen.name)
        unused = "--smooth is not used: a fitted life is smooth already."
        gathered = replace(gathered, notes=(*gathered.notes, *([unused] if options.smooth else [])))
    ship, hours = gathered.ship, inputs.hours_a_year
    if ship.machines:
        hours = hours or usual_hours(ship, inputs.part)
    else:
        ship = replace(ship, settings=Settings(currency=""))
    result = study.study(inputs, basis, hours)
    blocks = [*marks_of(ship), *report.blocks(result, ship), *given(inputs, FIELDS, ship)]
    data = {**report.data(result), "questions": questions_data(ship.questions)}
    gathered = replace(gathered, ship=ship, notes=(*gathered.notes, *basis.warnings))
    return study_outcome(options, gathered, study.QUESTION, blocks, data)


def _gather(path: str) -> Gathered:
    try:
        return gather([path])
    except Refusal as refusal:
        advice = "" if is_ship_file(path) else f" {_LAYOUTS}"
        raise Refusal(refusal.message + advice, refusal.place) from None


def _chosen(ship: Ship, options: Namespace) -> PartLife:
    parts, place = estimate_lives(ship).parts, Place(options.life)
    if not parts:
        why = "".join(f" Row {each.row}: {each.message}" for each in ship.questions[:1])
        raise Refusal(f"No life could be read.{why} {_LAYOUTS}", place)
    wanted = [
        known
        for name, known in parts.items()
        if not options.part or formatting.folded(name) == formatting.folded(options.part)
    ]
    if len(wanted) != 1:
        names = formatting.listed(f"“{name}”" for name in parts)
        raise Refusal(f"It holds the lives of {names}. Name one with --part.", place)
    return wanted[0]
