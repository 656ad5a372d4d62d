"""The renewals that the copies of a schedule show, each with its reason or else a question."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.common import formatting
from core.history.copies import FAR_SOONER, Copies, Seen
from core.history.observation_start import SLACK
from core.logbook.batch import LEAVE_OUT, SKIP
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import understand
from core.logbook.language.positions import positions_in
from core.logbook.language.task_kinds import says_replaced
from core.logbook.question_keys import Topic, key, row_key, split
from core.logbook.readers.schedule.cells import date_in
from core.logbook.readers.schedule.remarks import tells_of_open_damage
from core.logbook.readers.schedule.titles import dates_in
from core.sheets.values import Unreadable
from core.ship.edits import before_correction
from core.ship.records import (
    FAILURE,
    FOUND,
    FROM_COPIES,
    FROM_EXCHANGES,
    OVERHAULED,
    PLANNED,
    RENEWALS,
    REPLACED,
    Entry,
    Question,
    Ship,
    Slot,
)
from core.ship.tasks import RENEWING, Kind

_ASKED = (
    "This work was done far sooner than its interval, and no remark says why. Had the part failed?"
    " Until you say, it is not counted as a failure."
)
_A_SET = 3  # positions that are renewed on one day by plan, not by chance


class _Work(NamedTuple):
    seen: Seen
    share: float | None  # of the interval that had run
    remark: str  # blank if it was only left standing from the time before


class WorkInCopies:
    def __init__(self, ship: Ship) -> None:
        self.ship, self.answers = ship, dict(ship.answers)
        self.questions: list[Question] = []
        remarked = {done.task for done in ship.done if done.remarks}
        self.copies = Copies(ship, lambda task: task.kind in RENEWING or task.id in remarked)
        self.logged: dict[Slot, list[Entry]] = defaultdict(list)
        for entry in map(before_correction, ship.entries):
            if entry.action in RENEWALS:
                self.logged[entry.slot].append(entry)
        self.any_exchange = any(e.original.startswith(FROM_EXCHANGES) for e in ship.entries)
        self._reasons: dict[int, Entry] = {}  # what the schedule says of a logged job, by its id
        self._asked_on = sorted(k for k in self.answers if split(k)[0] == Topic.EARLY)

    def entries(self) -> Iterator[Entry]:
        jobs = [(slot, *job) for slot, work in self._work().items() for job in _jobs(*work)]
        together = Counter((*slot[:2], job[-1].seen.meter) for slot, _, job in jobs)
        for slot, since, job in jobs:
            seen = job[-1].seen
            step = seen.meter - (since or 0)
            is_set = together[*slot[:2], seen.meter] >= _A_SET
            entry = self._entry(slot, job, None if is_set or since is None else step)
            if entry and (logged := self.copies.telling_of(seen, step, self.logged[slot])):
                self._reasons[logged.id] = entry
            elif entry:
                cause = entry.cause or self._answer(entry, seen.done.first_seen)
                # While it waits, a changed last-done is a gap in the watch. A remark has no such
                # trace, so it goes in as a renewal with no reason, or two lives would run together.
                is_remark = all(work.seen.task.kind not in RENEWING for work in job)
                if cause != SKIP and (cause or is_remark):
                    yield entry._replace(cause=cause)

    def _work(self) -> dict[Slot, tuple[list[float], list[_Work]]]:
        """For each position: the renewals that its rows began with, and all work since."""
        found: dict[Slot, tuple[list[float], list[_Work]]] = defaultdict(lambda: ([], []))
        for times in self.copies.histories():
            task, work, waiting = times[0].task, [], ""
            for before, seen in zip([None, *times], times, strict=False):
                remark = (
                    "" if before and before.done.remarks == seen.done.remarks else seen.done.remarks
                )
                # Damage that waits is the reason for the next renewal, and not for the last.
                reason, waiting = waiting, remark if tells_of_open_damage(task.item, remark) else ""
                remark = "" if waiting else remark
                if task.kind in RENEWING and before:
                    work.append(_Work(seen, seen.share_since(before), reason or remark))
                elif task.kind not in RENEWING and remark and says_replaced(task.item, remark):
                    work.append(_Work(self._as_remarked(seen), 0, remark))
            for slot in self.copies.slots(task):
                found[slot][0].extend([times[0].meter] if task.kind in RENEWING else [])
                found[slot][1].extend(work)
        return found

    def _as_remarked(self, seen: Seen) -> Seen:
        """A remark may have a date of its own."""
        task, done = seen.task, seen.done
        written = [day for text in dates_in(done.remarks) if (day := date_in(text))]
        day = max((d for d in written if d <= (done.last_seen or d)), default=None)
        if day is None:
            return seen
        meter = task.replaced_meter if done.remarks == task.remarks else None
        if meter is None:
            meter = self.copies.meter_on(self.ship.machine(task.machine), day)
        return seen._replace(done=done._replace(date=day), meter=meter, estimated=True)

    def _entry(self, slot: Slot, job: list[_Work], step: float | None) -> Entry | None:
        """Its cause is blank if it must be asked about. No `step`: it cannot be called early."""
        part, (seen, _, _) = self.ship.part(slot.part), job[-1]
        renewing = [work for work in job if work.seen.task.kind in RENEWING]
        is_early = step is not None and all(
            w.share is not None and w.share < FAR_SOONER for w in job
        )
        if not renewing:
            is_early = is_early and (step or 0) < FAR_SOONER * (part.maker_interval or 0)
        is_overhaul = all(work.seen.task.kind == Kind.OVERHAUL for work in job)
        remark = "; ".join(dict.fromkeys(filter(None, (work.remark for work in job))))
        own = frozenset(vocabulary.words(part.label))
        said = understand(
            "Overhauled" if is_overhaul and not is_early else "Replaced", "", remark, own
        )
        cause, mode = said.cause if remark else "", said.mode
        if tells_of_open_damage(seen.task.item, remark):
            cause = FOUND
        if cause in (FAILURE, FOUND) and not seen.task.position and part.per_engine > 1:
            if not (named := _positions(remark, part.per_engine, own)):
                return None  # one of them failed, and which is not said
            if slot.position not in named:
                cause, mode = PLANNED, ""
        task = seen.task._replace(position=slot.position if part.per_engine > 1 else 0)
        return Entry(
            *slot,
            meter=seen.meter,
            action=OVERHAULED if is_overhaul else REPLACED,
            cause=cause or ("" if is_early else PLANNED),
            date=seen.done.date,
            mode=mode,
            estimated=seen.estimated,
            remarks=remark,
            file=seen.done.file,
            sheet=seen.done.sheet,
            row=seen.done.row,
            original=f"{FROM_COPIES} {task.title}, {_when(seen)}. {remark}".strip(),
        )

    def with_reason(self, entry: Entry) -> Entry:
        """An exchange of numbered parts that gives no reason is judged like the schedule's work."""
        if entry.cause or not entry.position or not entry.original.startswith(FROM_EXCHANGES):
            return entry
        if entry.imported_as or entry.action not in RENEWALS:
            return entry
        if (told := self._reasons.get(entry.id)) and told.cause in (FAILURE, FOUND):
            return entry._replace(cause=told.cause, mode=told.mode)
        earlier = [each.meter for each in self.logged[entry.slot] if each.meter < entry.meter]
        interval = self.ship.part(entry.part).maker_interval or 0
        if earlier and entry.meter - max(earlier) < FAR_SOONER * interval:
            cause = self._answer(entry, entry.date)
            return entry if cause == SKIP else entry._replace(cause=cause)
        return entry

    def _answer(self, entry: Entry, known_since: datetime.date | None) -> str:
        """An answer holds for the work that was on record when it was given, and not for later."""
        today = self.ship.settings.as_of or datetime.date.max
        stems = [k.partition("@")[0] for k in self._asked_on]
        for_row = [row_key(stem, entry.original) for stem in stems]
        since = key(Topic.EARLY, min(known_since or today, today))
        for name in (*for_row, *(stem for stem in stems if stem >= since)):
            if answer := self.answers.get(name):
                return answer
        self.questions.append(
            Question(
                key=key(Topic.EARLY, today),
                message=_ASKED,
                file=entry.file,
                sheet=entry.sheet,
                row=entry.row,
                options=(
                    (FAILURE, "It had failed"),
                    (PLANNED, "It was done early by choice"),
                    LEAVE_OUT,
                ),
                original=entry.original,
            )
        )
        return ""


def _jobs(opening: list[float], work: list[_Work]) -> Iterator[tuple[float | None, list[_Work]]]:
    """The rows that tell of one job, with the meter at the renewal before it."""
    jobs: list[list[_Work]] = []
    for each in sorted(
        work, key=lambda each: (each.seen.meter, each.seen.task.kind, each.seen.task.text)
    ):
        last = jobs[-1][-1].seen if jobs else None
        day = each.seen.done.date
        is_same_week = last and day and last.done.date and abs((day - last.done.date).days) <= 7
        is_near = last and (is_same_week or each.seen.meter - last.meter <= SLACK)
        if is_near and all(other.seen.task is not each.seen.task for other in jobs[-1]):
            jobs[-1].append(each)
        else:
            jobs.append([each])
    renewed = [*opening, *(job[-1].seen.meter for job in jobs)]
    for job in jobs:
        yield max((m for m in renewed if m < job[0].seen.meter), default=None), job


def _positions(remark: str, most: int, own: frozenset[str]) -> tuple[int, ...]:
    try:
        return positions_in(remark, most, own, any_number=False)
    except Unreadable:
        return ()


def _when(seen: Seen) -> str:
    day, meter = seen.done.date, seen.done.meter
    said = (f"on {day:%d %b %Y}" if day else "", f"at {formatting.hours(meter)}" if meter else "")
    return " ".join(("done", *filter(None, said)))
