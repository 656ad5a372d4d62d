"""Reads the sentences of a row whose part has a column of its own, and says when they matter.

Such a row is first read word by word, which is quick and right for "Replaced" and "cracked". A
longer report may be telling of a gasket, a neighbouring part or work that was put off.
"""

from collections.abc import Sequence

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import RowMeaning, meaning_of
from core.logbook.language.clauses import terms, without_numbers
from core.logbook.language.job_drafts import Job
from core.logbook.language.positions import read_positions
from core.logbook.language.senses import WORK, Form, Sense
from core.logbook.language.titles import hedges
from core.sheets import values
from core.ship.records import FAILURE, FITTED, FOUND, INSPECTED, REMOVED, RENEWALS, REPAIRED, Slot

UNSURE = RowMeaning(is_unsure=True)
_FEW_WORDS = 3


def is_settled_by(action: str) -> bool:
    """Whether the Action column reports the work in a word or two, as "Replaced" does."""
    is_short = len(vocabulary.words(without_numbers(action))) <= _FEW_WORDS
    row = vocabulary.words(action)
    if vocabulary.listed("wording", "terms", Sense.SMALL_PIECE).find(row):
        return False
    return is_short and any(t.kind in WORK and t.detail != Form.BARE for t in terms(action))


def needs_sentences(action: str, remarks: str) -> bool:
    said, rest = (vocabulary.words(without_numbers(text)) for text in (action, remarks))
    if len(said) == 1:  # "Replace" may be all that this logbook ever writes
        return hedges(rest)
    is_title = any(term.detail == Form.BARE for term in terms(action))
    return len(said) + len(rest) > _FEW_WORDS or bool(is_title and rest)


def names_another_ship(remarks: str) -> bool:
    """Other than as the place that a spare came from."""
    row = vocabulary.words(without_numbers(remarks))
    found = vocabulary.listed("sentences", "elsewhere").find(row)
    return any("from" not in row[max(match.start - 2, 0) : match.start] for match in found)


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
