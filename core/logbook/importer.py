"""Hands each sheet to its reader, and runs the readers over a ship in the order of their stages.

Nothing is stored here, so the same call serves the preview and the import itself.
"""

import gc
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress, stage, unwatched
from core.logbook.from_copies import history_told, with_history, without_history
from core.logbook.open_questions import with_questions
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.logbook.tables.strict_table import heading_keys
from core.sheets.cells import Sheet
from core.ship.dated_hours import following_the_meter
from core.ship.records import Ship, Source


class OpenFile(NamedTuple):
    """A file whose sheets have found their readers. It can be imported any number of times."""

    source: Source
    claims: tuple[tuple[Reader, Claim], ...]
    unclaimed: tuple[str, ...]

    def holds(self, kind: Stage) -> bool:
        return any(reader.stage == kind for reader, _ in self.claims)

    def only(self, wanted: Callable[[Reader], bool]) -> "OpenFile":
        return self._replace(claims=tuple(each for each in self.claims if wanted(each[0])))


class _Step(NamedTuple):
    file: int
    reader: Reader
    claim: Claim


@contextmanager
def without_collector() -> Iterator[None]:
    """An import makes many objects and next to no cycles, so collecting would only stall it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@without_collector()
def claim_sheets(readers: Sequence[Reader], source: Source, sheets: list[Sheet]) -> OpenFile:
    """One look at each sheet's headings spares it the readers whose signs it does not show."""
    left = [(sheet, heading_keys(sheet)) for sheet in sheets]
    claims: list[tuple[Reader, Claim]] = []
    for reader in readers:
        shown = [sheet for sheet, keys in left if reader.signs is None or reader.signs(keys)]
        if any(earlier.owns_file for earlier, _ in claims):
            shown = shown if reader.only_beside else list(filter(reader.sure, shown))
        elif reader.only_beside:
            continue
        if shown and (claim := reader.recognise(source.name, shown)):
            taken = set(map(id, claim.sheets))
            left = [each for each in left if id(each[0]) not in taken]
            # A reader that has made its own rows of the cells lets their memory go.
            claims.append((reader, replace(claim, sheets=())))
    return OpenFile(source, tuple(claims), tuple(sheet.name for sheet, _ in left))


@without_collector()
def import_files(
    ship: Ship, files: Sequence[OpenFile], progress: Progress = unwatched
) -> list[Import]:
    """An account of each file, in the order given. Each has the ship as all of them leave it."""
    results = [Import(ship, file.source.name, passed_over=file.unclaimed) for file in files]
    before, ship = ship, without_history(ship)
    steps = [_Step(n, *each) for n, file in enumerate(files) for each in file.claims]
    undated = Counter(step.claim.series for step in steps)
    steps = [
        step._replace(claim=step.claim.among_copies)
        if step.claim.among_copies and undated[step.claim.series] > 1
        else step
        for step in steps
    ]
    # A file's questions take the place of its earlier ones when all of them are known.
    to_ask = Counter(step.file for step in steps if step.reader.asks)
    for n in (n for n in range(len(files)) if not to_ask[n]):
        ship = with_questions(ship, Import(ship, results[n].file), files[n].source)
    done, newest = 0, None
    for each_stage in Stage:
        of_stage = [step for step in steps if step.reader.stage == each_stage]
        if len(of_stage) > 1:
            of_stage.sort(key=lambda step: step.claim.rank(ship))
        for n, reader, claim in of_stage:
            result = claim.read(ship, stage(progress, done / len(steps), (done + 1) / len(steps)))
            result = replace(result, ship=following_the_meter(ship, result.ship))
            results[n], done = results[n].then(result), done + 1
            newest = n if each_stage == Stage.SCHEDULE else newest
            to_ask[n] -= reader.asks
            is_last = reader.asks and not to_ask[n]
            ship = with_questions(ship, results[n], files[n].source) if is_last else result.ship
    ship = with_history(ship, before)
    if steps:  # history is made of all the copies together, so the newest tells of it
        n = newest if newest is not None else steps[-1].file
        results[n] = results[n].then(history_told(before, ship, results[n].file))
    return [_with_last_note(replace(result, ship=ship)) for result in results]


def _with_last_note(result: Import) -> Import:
    if not result.passed_over:
        return result
    names = formatting.listed((f"“{name}”" for name in result.passed_over), most=12)
    sheets = "Sheet" if len(result.passed_over) == 1 else "Sheets"
    note = f"{sheets} passed over, with no table of use: {names}."
    return replace(result, notes=(*result.notes, note))


def nothing_found(file: str) -> Refusal:
    return Refusal(
        "No schedule, logbook, price list or other table of use was found in it. A schedule needs"
        " a row of headings such as Part, Work, Interval and Last done, with tasks below it. A"
        " logbook needs ones such as Date, Engine, Cylinder, Part, Engine hours, Action and"
        " Reason.",
        Place(file),
    )
