"""Whether a job's report bears out its title, as in "Renew liner 3. Quotation received"."""

from collections.abc import Sequence
from enum import Enum, auto

from core.logbook.language import vocabulary
from core.logbook.language.job_drafts import UNSURE, Draft
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term, known_terms
from core.logbook.language.vocabulary import Words

_HEDGES = frozenset(
    {
        Sense.NOT_BEFORE,
        Sense.NOT_AFTER,
        Sense.LATER,
        Sense.LATER_AFTER,
        Sense.PUT_OFF,
        Sense.SUPPLY,
        Sense.LOOK_ONLY,
        Sense.WATCHED,
        Sense.DOUBT,
    }
)
_LOOKED = Term(Sense.INSPECTED, Form.PAST)


class _Report(Enum):
    BEARS_OUT = auto()  # or says nothing against it
    LEAVES_OPEN = auto()
    DENIES = auto()


def hedges(row: Words) -> bool:
    """Whether the words deny, put off or narrow anything. "No. 3" denies nothing."""
    return bool(vocabulary.listed("sentences", "otherwise").find(row)) or any(
        match.value.kind in _HEDGES and row[match.start : match.end + 1] != ("no", "0")
        for match in known_terms().find(row)
    )


def weigh_title(draft: Draft, segments: Sequence[Segment]) -> None:
    """The report outranks the job's title."""
    title = next((each for each in draft.told if each.is_title), None)
    work = [term for term in (*draft.did, *draft.rest) if term.kind in WORK]
    if not title or not work:
        return
    told = {t.kind for t in work if t.detail != Form.BARE} - {Sense.REMOVED, Sense.MOVED}
    if told == {Sense.REPAIRED} and not title.has(Sense.REPAIRED):
        _drop_title(draft)
        draft.rest += [UNSURE] if title.has(Sense.OVERHAULED) else []
    if told or any(
        each.reports_work and each.has(Sense.REPLACED)
        for each in draft.told
        if each.thing in (None, title.thing)
    ):
        return
    after = segments[segments.index(title) + 1 :]
    report = _weigh_report(title, [each for each in after if each in draft.told], after)
    if report == _Report.DENIES:
        _drop_title(draft)
        draft.rest.append(Term(Sense.UNDONE))
    elif report == _Report.LEAVES_OPEN:
        draft.rest.append(UNSURE)


def _drop_title(draft: Draft) -> None:
    draft.did, draft.rest = (
        [term for term in terms if term.detail != Form.BARE] for terms in (draft.did, draft.rest)
    )


def _weigh_report(title: Segment, own: Sequence[Segment], rest: Sequence[Segment]) -> _Report:
    """For a report that tells of no work on the part: `own` speaks of it, `rest` of anything."""
    is_overhaul = title.has(Sense.OVERHAULED)
    is_done = any(each.has(Sense.DONE) and not each.hedges and not each.thing for each in own)
    is_done = is_done or any(each.has(Sense.DONE) and each.thing == title.thing for each in own)
    # An overhauled part is cleaned, measured and put back. A renewed one is not.
    if any(each.has(Sense.KEPT) and not each.is_old for each in own) and not is_overhaul:
        return _Report.LEAVES_OPEN if is_done else _Report.DENIES
    if any(each.has(Sense.KEPT) for each in own) and not is_overhaul:
        return _Report.LEAVES_OPEN  # "old shells kept" may be in the engine, or on the shelf
    if is_done:
        return _Report.BEARS_OUT
    is_undone = any(each.has(Sense.UNDONE) and (each.thing or not each.has_unknown) for each in own)
    if is_undone and not any(each.picks_some for each in own):
        return _Report.DENIES
    if title.has(Sense.REPAIRED) and any(
        each.has(Sense.GOOD) and each.has(Sense.FOUND) for each in own
    ):
        return _Report.LEAVES_OPEN  # "no fault found"
    is_worked = is_overhaul and any(
        each.has(Sense.REPLACED, Sense.KEPT) and not each.is_title for each in rest
    )
    is_open = any(_casts_doubt(each, each in own, is_worked) for each in rest)
    return _Report.LEAVES_OPEN if is_open else _Report.BEARS_OUT


def _casts_doubt(segment: Segment, is_own: bool, is_worked: bool) -> bool:
    if segment.is_elsewhere or segment.is_spare or segment.is_told_only:
        return True
    if segment.hedges:  # "no leaks" after a test is no hedge
        return not segment.has(Sense.GOOD, Sense.UNHARMED) or bool(is_own and segment.thing)
    if is_worked or segment.is_title or segment.is_old:
        return False
    if segment.has(*WORK, Sense.TENDED) or _LOOKED in segment.terms:
        return True
    if is_own and segment.thing and segment.has(Sense.GOOD):
        return True
    return segment.has_unknown and not segment.has(*HARM, Sense.PLANNED, Sense.GOOD)
