"""Reads the sentences of a row whose part has a column of its own, and says when they matter.

Such a row is first read word by word, which is quick and right for "Replaced" and "cracked". A
longer report may be telling of a gasket, a neighbouring part or work that was put off.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import RowMeaning, meaning_of
from core.logbook.language.clauses import kinds_in, terms
from core.logbook.language.job_drafts import Job
from core.logbook.language.part_names import PartNames
from core.logbook.language.positions import read_positions
from core.logbook.language.segments import names_another_ship
from core.logbook.language.senses import WORK, Form, Sense, Term
from core.logbook.language.titles import hedges
from core.sheets import values
from core.ship.records import FAILURE, FITTED, FOUND, INSPECTED, REMOVED, RENEWALS, REPAIRED, Slot

UNSURE = RowMeaning(is_unsure=True)
_FEW_WORDS = 3


class Reasons(NamedTuple):
    """For reading a row's sentences."""

    may_outrank: bool
    names_other_parts: bool
    names_another_ship: bool


@lru_cache(20_000)
def reasons_to_read(action: str, remarks: str, parts: PartNames, part: str) -> Reasons:
    """The texts come without their numbers, so that most of them repeat."""
    said, rest = vocabulary.words(action), vocabulary.words(remarks)
    return Reasons(
        may_outrank=not _is_settled_by(action, remarks) and _needs_sentences(action, remarks),
        names_other_parts=bool({*parts.parts_in(said), *parts.parts_in(rest)} - {part}),
        names_another_ship=names_another_ship(rest),
    )


def _is_settled_by(action: str, remarks: str) -> bool:
    """Whether the Action column reports the job in a word or two, as "Replaced" does."""
    row, told = vocabulary.words(action), terms(action)
    if len(row) > _FEW_WORDS or vocabulary.listed("wording", "terms", Sense.SMALL_PIECE).find(row):
        return False
    is_a_look = Term(Sense.INSPECTED, Form.PAST) in told and kinds_in(remarks).isdisjoint(WORK)
    return is_a_look or any(term.kind in WORK and term.detail != Form.BARE for term in told)


def _needs_sentences(action: str, remarks: str) -> bool:
    said, rest = vocabulary.words(action), vocabulary.words(remarks)
    is_title = any(term.detail == Form.BARE for term in terms(action))
    if len(said) == 1 and is_title:  # "Replace" may be all that this logbook ever writes
        return hedges(rest)
    return len(said) + len(rest) > _FEW_WORDS or bool(is_title and rest)


def outranked(said: RowMeaning, slot: Slot, jobs: Sequence[Job], reason: str) -> RowMeaning:
    """What was done in one place: by the sentences, where they give its life another history."""
    own = [job for job in jobs if job.part == slot.part and _is_at(job, slot.position)]
    told = [meaning_of(job.did, reason, job.rest) for job in own]
    changes = [each for each in told if each.is_unsure or each.action not in ("", INSPECTED)]
    if not told or len({_effect(each) for each in changes}) > 1:
        return said if said.action == INSPECTED else UNSURE
    reading = (changes or told)[-1]
    said = said._replace(is_unexplained=said.is_unexplained and reading.is_unexplained)
    if _effect(reading) == _effect(said) or reading.action == REMOVED:
        return said
    if not (reading.action or reading.is_unsure or reading.is_open):
        return UNSURE if said.action not in ("", INSPECTED) else said
    return reading


def _effect(said: RowMeaning) -> tuple[str, bool]:
    is_new = said.action in (*RENEWALS, FITTED)
    work = "new" if is_new else REPAIRED if said.action == REPAIRED else ""
    return "?" if said.is_unsure else work, bool(work) and said.cause in (FAILURE, FOUND)


def _is_at(job: Job, position: int) -> bool:
    if job.is_borrowed or job.positions in ("", "all", "both"):
        return True
    try:
        return position in read_positions(job.positions, max(position, 96))
    except values.Unreadable:
        return True
