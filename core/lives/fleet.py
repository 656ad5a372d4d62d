"""Sorts copies of schedules by ship. Another ship's make her a sister, and change no task."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.logbook.importer import OpenFile, import_files
from core.logbook.result import Import
from core.logbook.which_ship import ship_key
from core.ship.records import Settings, Ship


def import_fleet(
    ship: Ship, files: Sequence[OpenFile], progress: Progress = unwatched
) -> list[Import]:
    """As `import_files`. A ship with no schedule yet is the one of her name, or else the first."""
    vessels = _by_vessel(files)
    own = next((name for name in vessels if _is_same(name, ship.settings.name)), None)
    if own is None and (not ship.tasks or ship.settings.name == Settings().name):
        own = next(iter(vessels), None)
    others = {name: numbers for name, numbers in vessels.items() if name != own}
    sisters: dict[str, Ship] = {}
    done = 0.0
    for name, numbers in others.items():
        step = stage(progress, done, done := done + len(numbers) / len(files))
        sisters[name] = import_files(Ship(), [files[n] for n in numbers], step)[0].ship
    while True:
        mine = [n for n in range(len(files)) if not any(n in others[name] for name in sisters)]
        imported = import_files(ship, [files[n] for n in mine], stage(progress, done, 1))
        known = imported[0].ship if imported else ship
        renamed = [name for name, sister in sisters.items() if _shares_record(sister, known)]
        if not renamed:
            break
        sisters = {name: sister for name, sister in sisters.items() if name not in renamed}
    results = dict(zip(mine, imported, strict=True))
    ship = known
    for name, sister in sisters.items():
        ship, notes = _pooled(ship, sister, len(others[name]))
        for n in others[name]:
            told = notes if n == others[name][0] else ()
            results[n] = Import(
                ship, files[n].source.name, news=(f"a copy from {name}",), notes=told
            )
    return [replace(results[n], ship=ship) for n in range(len(files))]


def _by_vessel(files: Sequence[OpenFile]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = defaultdict(list)
    for n, file in enumerate(files):
        if name := next((claim.vessel for _, claim in file.claims if claim.vessel), ""):
            found[next((known for known in found if _is_same(known, name)), name)].append(n)
    return found


def _is_same(one: str, other: str) -> bool:
    return ship_key(one) == ship_key(other)


def _shares_record(one: Ship, other: Ship) -> bool:
    """Two ships do not do the same jobs on the same days at the same hours."""
    a, b = ({(d.date, d.meter) for d in each.done if d.meter} for each in (one, other))
    return len(a & b) > min(len(a), len(b)) / 5


def _pooled(ship: Ship, sister: Ship, copies: int) -> tuple[Ship, tuple[str, ...]]:
    from core.lives.sisters import with_sister  # it needs numpy, which is slow to load

    name = sister.settings.name
    apart = (
        f"{formatting.count(copies, 'copy is', 'copies are')} of another ship, {name}, and"
        f" {'changes' if copies == 1 else 'change'} no task of {ship.settings.name}."
    )
    if copies == 1:
        return ship, (f"{apart} To pool her lives, bring in all her copies together.",)
    try:
        ship, notes = with_sister(ship, sister)
    except Refusal as refusal:
        return ship, (apart, refusal.message)
    if sister.questions:
        rows = formatting.count(len(sister.questions), "row of hers waits", "rows of hers wait")
        notes.append(
            f"{rows} for an answer. To give it, make a ship file of her own and pool that."
        )
    return ship, (apart, *notes)
