"""Checks the engine hours of an import against their dates and against Hours now."""

import datetime
import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from itertools import pairwise

from core.common import formatting
from core.common.progress import Progress
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch
from core.logbook.meter.interpolate import (
    SLACK,
    all_points,
    answer_for,
    points_of,
    with_estimates,
)
from core.logbook.meter.resets import AS_WRITTEN, across_meter_changes
from core.logbook.question_keys import Topic
from core.ship.dated_hours import Point, in_order
from core.ship.records import Entry

_LEEWAY = 500  # hours beyond running day and night, for rows that were dated loosely


def settle_meters(batch: ImportBatch, progress: Progress) -> None:
    """Leaves every entry with total engine hours that fit its date and the engine's Hours now."""
    by_engine = defaultdict(list)
    settled = []
    for entry in batch.entries:
        if entry.position == 0 and entry.meter == 0:  # in the store, where no meter runs
            settled.append(entry)
        else:
            by_engine[entry.engine].append(entry)
    read = {reading.engine for reading in batch.readings}
    for n, engine in enumerate(batch.names.machines):
        progress(n / len(batch.names.machines), None)
        if not by_engine[engine] and engine not in read:
            continue
        entries = across_meter_changes(batch, engine, by_engine[engine])
        follows_log = batch.ship.machine(engine).from_files
        if entries or follows_log:
            check = _Check(batch, engine, entries)
            sound = [entry for entry in map(check.corrected, entries) if entry]
            if follows_log:
                reached = (entry.meter for entry in sound if not math.isnan(entry.meter))
                batch.hours_now[engine] = max(check.now, check.last_reading(), *reached)
            settled += with_estimates(batch, engine, sound)
        _note_stale_hours_now(batch, engine)
    batch.entries = settled
    if estimated := Counter(e.engine for e in settled if e.estimated and batch.hours_now[e.engine]):
        entries_of = formatting.count(estimated.total(), "entry", "entries")
        batch.note(
            f"The hours of {entries_of} of {formatting.listed(estimated)} are estimated from the"
            " date."
        )


def _note_stale_hours_now(batch: ImportBatch, engine: str) -> None:
    latest = max((r.meter for r in batch.readings if r.engine == engine), default=0)
    if latest > batch.hours_now[engine]:
        batch.note(
            f"A meter reading of {engine}, {formatting.hours(latest)}, is past its Hours now. Bring"
            " Hours now up to date on the Ship tab."
        )


class _Check:
    def __init__(self, batch: ImportBatch, engine: str, entries: list[Entry]) -> None:
        self.batch, self.engine, self.now = batch, engine, batch.hours_now[engine]
        points = all_points(batch, engine, entries)
        self.sound = in_order(points)
        if len(self.sound) < 0.7 * len(points) and len(points) > 5:
            batch.note(
                f"The hours of {engine} do not rise with the dates, so the dates were not used to"
                " check them."
            )
            self.sound = []
        self.too_far = _too_far_at_the_ends(self.sound)
        self.trusted, self.days = set(self.sound), [day for day, _ in self.sound]
        # The meter of a machine that came from files moves on with them.
        self.follows_log = batch.ship.machine(engine).from_files
        if self.follows_log:
            fitting = (
                e.meter for e in entries if e.meter > self.now and not self._against_dates(e)
            )
            highest = sorted(set(fitting))[-3:]
            # The very highest has nothing after it to vouch for it, so is checked as a leap.
            self.now = max([self.now, *(highest[:-1] if len(highest) > 2 or self.now else highest)])

    def last_reading(self) -> float:
        read = points_of(r for r in self.batch.readings if r.engine == self.engine)
        return max((point[1] for point in read & self.trusted - set(self.too_far)), default=0)

    def corrected(self, entry: Entry) -> Entry | None:
        """The entry as it is or as the chief has put it right; None while it waits for that."""
        fault = self._against_dates(entry)
        if entry.meter > self.now:
            past = f"past the Hours now of {self.engine}, {formatting.hours(self.now)}"
            if not fault and not self._is_leap(entry):
                if self.follows_log:
                    return entry
                message = f"The logbook runs on {past}. Enter what the meter reads today."
                ask = Ask(keys.key(Topic.HOURS_NOW, self.engine), message, (), "hours", stale=True)
                answer_for(self.batch, ask, entry)
                return None
            fault = (
                (fault or "is far past the other readings") if self.follows_log else f"is {past}"
            )
        return self._ask(entry, fault) if fault else entry

    def _against_dates(self, entry: Entry) -> str:
        if not entry.date or len(self.sound) < 2:
            return ""
        day = entry.date.toordinal()
        if neighbour := self.too_far.get((day, entry.meter)):
            return f"is further than the engine can have run from the {_described(neighbour)}"
        if (day, entry.meter) in self.trusted:
            return ""
        before, after = bisect_left(self.days, day) - 1, bisect_right(self.days, day)
        if before >= 0 and entry.meter < self.sound[before][1] - SLACK:
            return f"is below the {_described(self.sound[before])}"
        if after < len(self.sound) and entry.meter > self.sound[after][1] + SLACK:
            return f"is above the {_described(self.sound[after])}"
        return ""

    def _is_leap(self, entry: Entry) -> bool:
        """Whether hours past Hours now are more than the engine can have run, so a typo."""
        if not self.now:
            return False
        day = entry.date.toordinal() if entry.date else 0
        n = bisect_left(self.days, day)
        if n == 0:
            return entry.meter > 2 * self.now + 10_000
        return _is_too_fast(self.sound[n - 1], (day, entry.meter))

    def _ask(self, entry: Entry, fault: str) -> Entry | None:
        may_be_right = entry.meter <= self.now or self.follows_log
        options = ((AS_WRITTEN, "The hours are right"),) if may_be_right else ()
        message = f"{formatting.hours(entry.meter)} {fault}. Enter the right engine hours."
        ask = Ask(keys.one_row(Topic.TYPO), message, options, "hours")
        answer = answer_for(self.batch, ask, entry)
        if answer == AS_WRITTEN:
            return entry if options else None
        if answer and float(answer) > self.now and not self.follows_log:
            answer = answer_for(self.batch, ask._replace(stale=True), entry)
        return entry._replace(meter=float(answer)) if answer else None


def _is_too_fast(earlier: Point, later: Point) -> bool:
    return later[1] - earlier[1] > 24 * (later[0] - earlier[0] + 1) + _LEEWAY


def _too_far_at_the_ends(points: list[Point]) -> dict[Point, Point]:
    """A first reading far too low or a last far too high, with the one next to it."""
    leaps = [_is_too_fast(*step) for step in pairwise(points)]
    if len(leaps) < 4 or any(leaps[1:-1]):
        return {}  # the dates are too loose to judge by
    ends = ((leaps[0], points[0], points[1]), (leaps[-1], points[-1], points[-2]))
    return {point: neighbour for is_leap, point, neighbour in ends if is_leap}


def _described(point: Point) -> str:
    return f"{formatting.hours(point[1])} read on {datetime.date.fromordinal(point[0]):%d %b %Y}"
