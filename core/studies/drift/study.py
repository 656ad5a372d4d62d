"""Is anything drifting? Each reading against its own past, its neighbours and its limit.

After the monthly abstract of full-power readings in Perakis and Inozu's review (1986, 3.2).
"""

import math
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.layup.build import why_unplanned
from core.lives.estimate import estimate_lives
from core.ship.edits import set_choices
from core.ship.records import RENEW, Ship, Slot
from core.ship.study_inputs import inputs_of
from core.studies.drift import statistics
from core.studies.drift.inputs import Inputs
from core.studies.drift.series import Panel, Track, panels
from core.studies.drift.statistics import NO_SIGN, Line, Sign
from core.survival.distributions import Floats

FASTER = 1.5  # no two parts wear quite alike, so less than this against the others is no news


@dataclass(frozen=True)
class CostToGo:
    """Where a reading is heading. Hours, or days, count from the panel's `now`."""

    line: Line | None
    limit: float | None = None
    left: float = math.inf
    earliest: float | None = None
    is_past: bool = False  # the last reading is


@dataclass(frozen=True)
class Finding:
    panel: Panel
    track: Track
    season: float  # on the scale of the readings
    outlook: CostToGo
    own: Sign | None = None  # against its own past
    odd: Sign | None = None  # against its neighbours
    is_shared: bool = False  # the track is that of all the cylinders together

    @property
    def is_drifting(self) -> bool:
        return bool(self.own or self.odd)

    @property
    def is_due(self) -> bool:
        return self.outlook.left <= self.season

    @property
    def is_close(self) -> bool:
        earliest = self.outlook.earliest
        return not self.is_due and earliest is not None and earliest <= self.season

    @property
    def stands_out(self) -> bool:
        return self.is_due or self.is_drifting or self.is_close


@dataclass(frozen=True)
class Result:
    panels: tuple[Panel, ...]
    findings: tuple[Finding, ...]  # one for each track, the most pressing first
    false_alarms: float
    done: bool = True

    @property
    def proposed(self) -> tuple[Slot, ...]:
        due = (each.track.slot for each in self.findings if each.is_due)
        return tuple(dict.fromkeys(filter(None, due)))


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    found, chance = [], inputs_of(ship, Inputs).false_alarms
    for panel in panels(ship):
        progress(0, None)
        found.append(panel)
    if not found:
        raise Refusal(
            "There are no readings yet. Import a sheet of monthly full-power readings or wear"
            " measurements, type them under Readings, or look at the worked example."
        )
    # The chance is shared among all the tests, so it holds for the ship and not for each reading.
    level = chance / max(statistics.TESTS * sum(map(_comparisons, found)), 1)
    findings: list[Finding] = []
    for n, panel in enumerate(found, 1):
        findings += _judged(panel, level, panel.season)
        partial = Result((panel,), _ranked(findings), chance, False) if n == 1 else None
        progress(n / len(found), partial)
    return Result(tuple(found), _ranked(findings), chance)


def _ranked(findings: list[Finding]) -> tuple[Finding, ...]:
    def urgency(each: Finding) -> tuple[float, ...]:
        return (
            not each.is_due,
            not each.is_drifting,
            not each.is_close,
            each.outlook.left / each.season,
        )

    return tuple(sorted(findings, key=urgency))


def _comparisons(panel: Panel) -> int:
    cylinders = sum(track.position is not None for track in panel.tracks)
    with_neighbours = cylinders * (cylinders >= 3)
    return with_neighbours + (0 if panel.is_wear else len(panel.tracks) + (cylinders >= 3))


def grid_of(panel: Panel) -> tuple[list[Track], Floats, Floats]:
    """(the cylinders' tracks, all their moments, their readings by cylinder and moment)."""
    tracks = [track for track in panel.tracks if track.position is not None and len(track.x)]
    x = np.unique([moment for track in tracks for moment in track.x])
    grid = np.full((len(tracks), len(x)), np.nan)
    for row, track in zip(grid, tracks, strict=True):
        row[np.searchsorted(x, track.x)] = track.y
    return tracks, x, grid


def _judged(panel: Panel, level: float, season: float) -> list[Finding]:
    floor = statistics.least_scatter(np.concatenate([track.y for track in panel.tracks]))
    cylinders, x, grid = grid_of(panel)
    odd = {cylinders[n]: sign for n, sign in statistics.odd_ones(x, grid, floor, level).items()}

    def own_sign(track: Track) -> Sign | None:
        sign = min(statistics.signs(track.x, track.y, floor, swaying=True), default=NO_SIGN)
        return sign if sign.p < level and not panel.is_wear else None

    findings, shared = [], None
    if len(cylinders) >= 3:
        rest = statistics.levelled(grid[[track not in odd for track in cylinders]])
        seen = ~np.isnan(rest).all(axis=0)
        together = Track(None, x[seen], np.nanmean(rest[:, seen], axis=0))
        if shared := own_sign(together):
            outlook = _outlook(panel, together, floor, True)
            findings.append(Finding(panel, together, season, outlook, shared, is_shared=True))
    if panel.is_wear:
        odd = {track: sign for track, sign in odd.items() if _is_faster(track, cylinders, floor)}
    for track in panel.tracks:
        follows = bool(shared) and track in cylinders
        own = None if follows else own_sign(track)
        outlook = _outlook(
            panel, track, floor, bool(panel.is_wear or own or follows or track in odd)
        )
        findings.append(Finding(panel, track, season, outlook, own, odd.get(track)))
    return findings


def _is_faster(track: Track, cylinders: list[Track], floor: float) -> bool:
    paces = {t: abs(statistics.pace(t.x, t.y, floor).slope) for t in cylinders if len(t.x) > 1}
    own = paces.pop(track)
    return bool(paces) and own > FASTER * median(paces.values())


def _outlook(panel: Panel, track: Track, floor: float, is_moving: bool) -> CostToGo:
    """A reading that only scatters is not projected: its line would point anywhere."""
    highest, lowest = panel.watch.highest, panel.watch.lowest
    fit = statistics.pace(track.x, track.y, floor) if is_moving and len(track.x) > 1 else None
    for limit, side in ((highest, 1), (lowest, -1)):
        if limit is None or not len(track.y):
            continue
        over = side * (track.y[-1] - limit)
        # A new part may be fitted right at the limit that it wears away from.
        is_new_end = panel.is_wear and (side > 0) == panel.falls
        if over > 0 or (over == 0 and not is_new_end):
            return CostToGo(fit, limit, 0, is_past=True)
    if fit is None or abs(fit.slope) * np.ptp(track.x) <= 1e-9 * abs(fit.y):
        return CostToGo(fit)
    limit = highest if fit.slope > 0 else lowest
    if limit is None:
        return CostToGo(fit)
    likely, earliest = statistics.reaching(fit, limit)
    outlook = CostToGo(fit, limit, max(likely - panel.now, 0))
    return outlook if earliest is None else replace(outlook, earliest=max(earliest - panel.now, 0))


def put_on_list(
    ship: Ship, slots: tuple[Slot, ...], progress: Progress = unwatched
) -> tuple[Ship, list[str]]:
    """The ship with these parts fixed for renewal, and why any cannot be."""
    life_models = estimate_lives(ship, progress)
    faults = {slot.part: why_unplanned(ship.part(slot.part), life_models) for slot in slots}
    changed = set_choices(ship, {slot: RENEW for slot in slots if not faults[slot.part]})
    return changed, [
        f"{part} cannot go on the list yet. {why}" for part, why in faults.items() if why
    ]
