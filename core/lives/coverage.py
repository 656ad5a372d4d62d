"""What the logbook covers. It may never mention a part, or hold failures but no overhauls.

Silence is then not survival. Where the record itself cannot tell, the chief is asked once.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from core.common import formatting
from core.common.progress import giving_way
from core.history.derive import AT_LEAST, ORIGINAL, STATED, History
from core.lives.evidence import rate_sample
from core.lives.priors import prior_of
from core.ship import records
from core.ship.records import FAILURE, FOUND, Entry, Part, Question, Ship, Slot
from core.survival import posterior
from core.survival.censored_sample import sample_from

KEY = "covers"  # begins the key of every question asked here
YES, NO = "yes", "no"

_A_LOGBOOK = 10  # entries; fewer are a few notes, from which nobody would expect everything
_UNLIKELY = 0.05
_SETTLED_IN = 1000  # hours; earlier failures may be of fitting, and tell nothing of overhauls
_DEFECT_LIST = re.compile(r"defect|deficienc", re.IGNORECASE)


@dataclass(frozen=True)
class Coverage:
    """All but the last three are by the name of a kind of part."""

    confirmed: set[str] = field(default_factory=set)  # the chief says that the logbook covers it
    silent: set[str] = field(default_factory=set)  # the logbook seems to leave it out
    failures_only: set[str] = field(default_factory=set)  # its overhauls seem to be left out
    # Where a kind has only been looked at: by machine, the hours since, which nothing vouches for.
    unvouched: dict[str, dict[str, float]] = field(default_factory=dict)
    unknown_ages: set[Slot] = field(default_factory=set)  # the logbook's age is only the most
    questions: list[Question] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def coverage_of(ship: Ship, history: History) -> Coverage:
    found, answers = Coverage(), dict(ship.answers)
    types = {machine.name: machine.machine_type for machine in ship.machines}
    by_type, by_part, slots = defaultdict(list), defaultdict(list), defaultdict(list)
    for entry in ship.entries:
        if not entry.deleted:
            by_type[types[entry.engine]].append(entry)
            by_part[entry.part].append(entry)
    for slot in history.ages:
        slots[slot.part].append(slot)
    for machine_type, entries in by_type.items():
        parts = [part for part in ship.parts if part.machine_type == machine_type]
        has_overhauls = any(map(_is_overhaul, entries))
        for part in giving_way(parts):
            own = by_part[part.name]
            if any(e.action != records.INSPECTED or e.cause in (FAILURE, FOUND) for e in own):
                continue
            answer = answers.get(f"{KEY}:{part.name}")
            if answer == YES:
                found.confirmed.add(part.name)
                continue
            since = {m.name: m.hours_now for m in ship.machines_with(part)}
            for entry in (each for each in own if each.engine in since):
                gap = ship.machine(entry.engine).hours_now - entry.meter
                since[entry.engine] = min(since[entry.engine], gap)
            found.unvouched[part.name] = since
            guessed = [s for s in slots[part.name] if history.ages[s].basis in (ORIGINAL, AT_LEAST)]
            spans = [(history.ages[s].hours, since[s.engine]) for s in guessed]
            is_odd = len(entries) >= _A_LOGBOOK and _is_odd_silence(
                ship, part, spans, has_overhauls
            )
            if answer == NO or is_odd:
                found.silent.add(part.name)
                found.unknown_ages.update(guessed)
                if not answer:
                    found.questions.append(_ask_of_part(part, max(min(span) for span in spans)))
        if not has_overhauls:
            timed = [p for p in parts if p.maker_interval and p.name not in found.silent]
            _judge_overhauls(ship, history, timed, entries, found)
    for name in found.failures_only:
        ages, interval = history.ages, ship.part(name).maker_interval or 0
        found.unknown_ages.update(
            s for s in slots[name] if ages[s].basis != STATED and ages[s].hours > interval
        )
    return found


def _is_overhaul(entry: Entry) -> bool:
    """Planned work in the ship's own logbook. Work recorded from our list proves nothing."""
    is_ours = not entry.file and entry.remarks.startswith(records.FROM_PLAN)
    return entry.action in records.RENEWALS and entry.cause not in (FAILURE, FOUND) and not is_ours


def _is_odd_silence(
    ship: Ship, part: Part, spans: list[tuple[float, float]], has_overhauls: bool
) -> bool:
    """`spans` is each position's (age by the logbook, hours since the kind was last mentioned)."""
    if not spans or not (prior := prior_of(part, ship)):
        return False
    ages, gaps = np.array(spans).T
    gaps = np.minimum(gaps, ages)
    if has_overhauls and part.maker_interval and gaps.max() > 1.5 * part.maker_interval:
        return True
    lives = prior.lives()
    hazard = (lives.each(ages) - lives.each(ages - gaps)).sum(axis=0)
    return float(np.exp(-hazard) @ lives.weights) < _UNLIKELY


def _ask_of_part(part: Part, hours: float) -> Question:
    return Question(
        key=f"{KEY}:{part.name}",
        message=(
            f"The logbook shows no failure or renewal of any {part.name} in"
            f" {formatting.about(hours)}. Does it cover that part? Answer on the Lives tab, or"
            " enter the parts' hours."
        ),
        options=((YES, "Yes: none has failed or been renewed"), (NO, "No: it is not logged")),
    )


def _judge_overhauls(
    ship: Ship, history: History, parts: list[Part], entries: list[Entry], found: Coverage
) -> None:
    """A logbook with no planned work is a defect list, or that of a crew who run to failure."""
    lost = any(history.lost_hours[part.name] for part in parts)
    outlived = any(
        life.hours > (part.maker_interval or 0)
        for part in parts
        for life in history.lives[part.name]
        if life.engine and not life.file
    )
    if not (lost or outlived) or not any(e.cause in (FAILURE, FOUND) for e in entries):
        return
    whose = parts[0].machine_type or "the main engines"
    key = f"{KEY} overhauls:{parts[0].machine_type}"
    answer = dict(ship.answers).get(key)
    is_titled = all(_DEFECT_LIST.search(f"{e.file} {e.sheet}") for e in entries if e.file)
    if answer:
        chance = float(answer == NO)
    elif lost or (is_titled and any(e.file for e in entries)):
        chance = 1
    else:
        log_odds = sum(_log_odds_of_overhauls(ship, history, parts))
        chance = 1 / (1 + math.exp(-min(max(log_odds, -30), 30)))
        if len(entries) < _A_LOGBOOK / 2:
            return
        if chance > _UNLIKELY:
            message = (
                f"The logbook of {whose} holds failures but no planned work. Does it hold every"
                " renewal? Answer on the Lives tab, or enter the parts' hours."
            )
            options = ((YES, "Yes: parts run until they fail"), (NO, "No: it is a defect list"))
            found.questions.append(Question(key=key, message=message, options=options))
    if chance > 0.5:
        found.failures_only.update(part.name for part in parts)
        found.warnings.append(
            f"The logbook of {whose} is taken as a defect list, without the routine overhauls."
            " Parts are taken to have been renewed at the maker's intervals, and no saving is"
            " claimed for them."
        )


def _log_odds_of_overhauls(ship: Ship, history: History, parts: list[Part]) -> Iterator[float]:
    """For each kind, the evidence that it was renewed at its interval, against never."""
    for part in parts:
        prior, period = prior_of(part, ship), part.maker_interval
        sample = sample_from([life for life in history.lives[part.name] if not life.file]).usable()
        if prior and period and part.name in history.recorded and (sample.upper > period).any():
            failed = sample.failed & (sample.upper > min(_SETTLED_IN, period / 4))
            whole = replace(sample, failed=failed, lower=sample.upper)
            rate = posterior.blend(rate_sample(whole.failures, whole.exposure, period), prior)
            yield (
                rate.log_evidence
                - whole.failures * math.log(period)
                - posterior.blend(whole, prior).log_evidence
            )
