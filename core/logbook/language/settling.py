"""Settles the jobs of a row once all its sentences have been read."""

from collections.abc import Sequence
from itertools import pairwise

from core.logbook.language.job_doubts import (
    is_in_doubt,
    is_overhauled_apart,
    is_unproven,
    may_have_been_overhauled,
    may_have_had_the_spare,
    tells_of_place,
)
from core.logbook.language.job_drafts import DOINGS, DOUBT, UNSURE, Draft, Job
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Sense, Term
from core.logbook.language.titles import weigh_title


def settled(drafts: Sequence[Draft], segments: Sequence[Segment], planned: bool) -> tuple[Job, ...]:
    """`planned` says that the row as a whole is of planned work."""
    _place_by_last_words(drafts, segments)
    drafts = _without_summaries(drafts)
    is_put_off = any(segment.has(Sense.UNDONE) or segment.link == "but" for segment in segments)
    # "Overdue: piston overhaul", and "damage repairs: two bearings renewed".
    headings = [each for each, after in pairwise(segments) if after.link == ":"]
    is_listed = any(each.is_told_only for each in segments if each.is_title or each in headings)
    loose = [each for each in segments if not any(each in draft.told for draft in drafts)]
    for draft in drafts:
        weigh_title(draft, segments)
        if is_in_doubt(draft):
            draft.rest.append(UNSURE)
        if may_have_had_the_spare(draft, segments) or may_have_been_overhauled(draft):
            draft.rest.append(Term(Sense.UNSURE))
        if any(tells_of_place(each, draft) for each in loose) or any(
            each.has(*HARM) and not each.positions for each in headings
        ):
            draft.rest.append(DOUBT)
        if planned and not draft.has(*HARM, Sense.UNPLANNED):
            draft.rest.append(Term(Sense.PLANNED))
        if (draft.is_told_only or _is_only_observed(draft)) and not draft.has(*DOINGS):
            draft.rest.append(Term(Sense.UNDONE))
        if is_listed and not any(each.reports_work or each.has(Sense.DONE) for each in segments):
            draft.rest.append(UNSURE)
        if _is_out_for_rings(draft, drafts):
            draft.rest.append(Term(Sense.KEPT))
        if not draft.has(*WORK):
            continue
        if is_unproven(draft, is_put_off) or (draft.has_company and draft.has(Sense.REPLACED)):
            draft.rest.append(UNSURE)
        if draft.says_all or "-" in draft.positions:
            draft.excepted += [each.positions for each in drafts if _is_left_out(each, draft)]
    return tuple(draft.job() for draft in drafts if not _is_bench_work(draft))


def _is_only_observed(draft: Draft) -> bool:
    """As in "turbocharger speed 11,400" and "slight knock at fuel pump 5"."""
    harm = [term for term in (*draft.did, *draft.rest) if term.kind in HARM]
    if harm:
        is_mild = draft.has(Sense.SLIGHT) or all(term.detail == "vibration" for term in harm)
        return is_mild and all(term.kind == Sense.WEAR for term in harm)
    return any(each.gives_reading for each in draft.told)


def _is_out_for_rings(draft: Draft, drafts: Sequence[Draft]) -> bool:
    """As the piston is in "piston 3 pulled, rings renewed" and "piston 3 fitted with new rings"."""
    work = {term.kind for term in (*draft.did, *draft.rest) if term.kind in WORK}
    is_piston = draft.thing is not None and draft.thing.kind == ("piston",)
    return (
        is_piston
        and work in ({Sense.REMOVED}, {Sense.FITTED})
        and not draft.has(*HARM)
        and any(
            each.thing
            and each.thing.kind == ("piston", "ring")
            and each.positions == draft.positions
            and each.has(Sense.REPLACED)
            for each in drafts
        )
    )


def _without_summaries(drafts: Sequence[Draft]) -> list[Draft]:
    """In "heads 1 and 2 leaking; 1 renewed, 2 refitted" the first words belong to each."""
    kept = []
    for n, draft in enumerate(drafts):
        places = set(draft.positions.split(","))
        later = [d for d in drafts[n + 1 :] if d.thing == draft.thing and d.positions in places]
        is_summary = not draft.has(*(kind for kind in DOINGS if kind != Sense.REMOVED))
        if len(places) > 1 and is_summary and {d.positions for d in later} == places:
            for each in later:
                each.rest[:0] = [t for t in (*draft.did, *draft.rest) if t.kind != Sense.REMOVED]
        else:
            kept.append(draft)
    return kept


def _place_by_last_words(drafts: Sequence[Draft], segments: Sequence[Segment]) -> None:
    """As in "injector renewed, pump checked, both cyl 3"."""
    placed = [segment for segment in segments if segment.positions]
    if len(placed) == 1 and placed[0].of_cylinder and not placed[0].thing:
        for draft in drafts:
            if not draft.positions and not draft.says_all:
                draft.positions, draft.is_borrowed = placed[0].positions, True


def _is_bench_work(draft: Draft) -> bool:
    return (
        draft.is_shelved and is_overhauled_apart(draft) and not (draft.positions or draft.says_all)
    )


def _is_left_out(draft: Draft, whole: Draft) -> bool:
    """As no. 4 is in "all injectors renewed, no. 4 skipped"."""
    is_within = draft.thing == whole.thing and draft.positions not in ("", *whole.excepted)
    return is_within and not draft.has(*WORK) and draft.has(Sense.UNDONE, Sense.KEPT)
