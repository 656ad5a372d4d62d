"""`winterwork trend`: whether each kind of machine is getting worse, and when to replace it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace

from core.common import formatting
from core.common.errors import Refusal
from core.load import READERS, gather
from core.logbook.tables.field_values import typed_text
from core.report.blocks import Block, Heading
from core.report.common import given, marks_of
from core.report.json_data import questions_data
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.trend import report, sheet, study
from core.studies.trend.histories import fleets, kind_names
from core.studies.trend.inputs import Inputs
from desktop.cli.common import Outcome, add_files, add_reports, study_outcome

_FIELDS = [spec for spec in report.KIND_FIELDS if spec.name != "watched_until"]


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_reports(parser)
    parser.add_argument("--kind", metavar="NAME", help="only this kind of machine")
    parser.add_argument("--machine", metavar="NAME", help="only this machine")
    for spec in _FIELDS:
        options = f" One of: {'; '.join(spec.options)}." if spec.options else ""
        parser.add_argument(
            f"--{spec.name.replace('_', '-')}", metavar="X", help=spec.help + options
        )


def run(options: Namespace) -> Outcome:
    # Here, unlike in the general import, a bare list of failures is a repair history too.
    readers = [sheet.LENIENT_READER if each is sheet.READER else each for each in READERS]
    gathered = gather(options.files, readers=readers)
    groups = _groups(_with_options(gathered.ship, options), options)
    data = {**report.data(groups), "questions": questions_data(gathered.ship.questions)}
    return study_outcome(options, gathered, report.QUESTION, _blocks(groups, gathered.ship), data)


def _with_options(ship: Ship, options: Namespace) -> Ship:
    changes = {}
    for spec in _FIELDS:
        if (text := getattr(options, spec.name)) is not None:
            changes[spec.name] = text if spec.options else typed_text(spec, text)
            spec.check(changes[spec.name])
    inputs = inputs_of(ship, Inputs)
    for name in kind_names(ship):
        inputs = replace(inputs, kinds=inputs.kinds_with(inputs.about(name)._replace(**changes)))
    return with_inputs(ship, inputs)


def _groups(ship: Ship, options: Namespace) -> list[study.Group]:
    found = list(fleets(ship))
    if not found:
        raise Refusal(
            "No failures of repaired machines were found. Give a ship with its logbook, or a repair"
            f" history. {sheet.LAYOUTS}"
        )
    if options.kind:
        names = [fleet.kind.name for fleet in found]
        found = [
            f for f in found if formatting.folded(f.kind.name) == formatting.folded(options.kind)
        ]
        if not found:
            raise Refusal(
                f"There is no kind “{options.kind}”. Give {formatting.listed(names, last='or')}."
            )
    if not options.machine:
        return [study.assess(fleet, ship) for fleet in found]
    machines = [(fleet, machine.name) for fleet in found for machine in fleet.machines]
    wanted = [
        each
        for each in machines
        if formatting.folded(each[1]) == formatting.folded(options.machine)
    ]
    if not wanted:
        known = formatting.listed((name for _, name in machines), last="or")
        raise Refusal(f"There is no machine “{options.machine}”. Give {known}.")
    return [study.assess_one(fleet, name, ship) for fleet, name in wanted]


def _blocks(groups: list[study.Group], ship: Ship) -> Iterator[Block]:
    yield from marks_of(ship)
    if len(groups) > 1:
        yield report.overview(groups)
    for group in groups:
        if len(groups) > 1:
            yield Heading(group.name)
        yield from report.group_blocks(group, ship)
        yield from given(group.kind, report.KIND_FIELDS, ship)
