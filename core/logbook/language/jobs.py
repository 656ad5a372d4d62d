"""A cell's sentences -> the jobs that it tells of: to which part, where, and with what terms."""

from functools import lru_cache

from core.logbook.language.job_drafts import Job
from core.logbook.language.part_names import (
    PartNames,
    usual_name,
    whole_of,
)
from core.logbook.language.row_reading import RowReading
from core.logbook.language.run_on import with_commas
from core.logbook.language.segment_record import Segment
from core.logbook.language.segments import segments
from core.logbook.language.senses import WORK, Sense, Term
from core.logbook.language.tokens import Tokeniser


class JobFinder:
    """For the rows of one type of machine. `may_grow` is as for `Tokeniser`."""

    def __init__(self, parts: PartNames, may_grow: bool) -> None:
        self._parts, self._may_grow = parts, may_grow
        self._tokeniser = Tokeniser(parts, may_grow)
        self.jobs = lru_cache(20_000)(self._jobs)

    def _jobs(self, *texts: tuple[str, bool]) -> tuple[Job, ...] | None:
        """Each text comes with whether it is from the column for what was done.

        None if the texts name nothing; no jobs if what they name is no fitted part of this ship.
        """
        found = [
            s
            for text, is_action in texts
            for s in segments(with_commas(self._tokeniser.tokens(text)), is_action)
        ]
        if not any(segment.thing or segment.beside or segment.is_elsewhere for segment in found):
            return None
        return tuple(map(self._of_the_whole, RowReading(_on_this_ship(found)).jobs()))

    def _of_the_whole(self, job: Job) -> Job:
        """Damage to a piece that the ship does not follow, and its repair, are the part's."""
        whole = whole_of(usual_name(job.name))
        part = "" if job.part or self._may_grow else self._parts.aliases.get(whole)
        is_exchanged = any(
            t.kind in WORK and t.kind != Sense.REPAIRED for t in (*job.did, *job.rest)
        )
        return job._replace(name=whole, part=part) if part and not is_exchanged else job


def _on_this_ship(found: list[Segment]) -> list[Segment]:
    sentences: list[list[Segment]] = []
    for segment in found:
        if segment.link == "." or not sentences:
            sentences.append([])
        if any(each.is_condition for each in sentences[-1]) and segment.is_title:
            segment.terms = [Term(Sense.UNDONE)]  # "if it drips again, change it"
        sentences[-1].append(segment)
    kept: list[Segment] = []
    is_anothers = False  # another ship has been named
    for sentence in sentences:
        at = next((n for n, each in enumerate(sentence) if each.is_elsewhere), None)
        ours = next((n for n, each in enumerate(sentence) if each.is_ours), None)
        was_anothers, is_anothers = is_anothers, (is_anothers or at is not None) and ours is None
        if at is None:
            for each in sentence if was_anothers and is_anothers else ():
                each.is_unsure = True
            kept += sentence
        elif ours is not None and ours > at:  # "unlike the sister ship, we renewed it"
            sentence[ours].has_unknown = True
            kept += sentence[ours:]
        elif not sentence[at].thing and [each.link for each in sentence[at + 1 : at + 2]] == [","]:
            for each in sentence[at + 1 :]:  # "following the fleet circular, liner renewed"
                each.is_unsure = True
            kept += [*sentence[:at], *sentence[at + 1 :]]
        elif any(each.has(*WORK) for each in sentence[:at]):
            # In "liner renewed, as on the sister ship" the work is ours, or may be.
            sentence[at - 1].is_unsure = True
            kept += sentence[:at]
        elif kept and not any(each.thing for each in sentence):  # "That was the sister ship's"
            for each in kept:
                each.is_unsure = each.is_unsure or each.has(*WORK)
    return kept
