"""What, in the whole of a row, leaves one of its jobs in doubt."""

from collections.abc import Sequence

from core.logbook.language.job_drafts import Draft
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term


def is_in_doubt(draft: Draft) -> bool:
    told = draft.told
    is_several = (draft.positions or draft.says_all) and not draft.positions.isdigit()
    if is_several and any(each.picks_some and not each.positions for each in told):
        return True
    if _contradicts_itself(draft):
        return True
    vague = [each for each in told if each.is_vague]
    plain = [each for each in told if each.reports_work and not each.is_vague]
    is_settled = any(each.thing for each in plain) or (
        plain and all(each.is_title for each in vague)
    )
    is_confirmed = all(each.is_title for each in vague) and draft.has(Sense.DONE)
    return bool(vague) and not (is_settled or is_confirmed)


def _contradicts_itself(draft: Draft) -> bool:
    """As "changed, not changed" does, and "put right by fitting the spare"."""
    terms = (*draft.did, *draft.rest)
    is_denied = Term(Sense.REPLACED) in terms and Term(Sense.UNDONE, Sense.REPLACED) in terms
    is_by_spare = any(
        each.has(Sense.REPAIRED) and each.says_spare and not each.hedges for each in draft.told
    )
    is_denied = is_denied or (
        Term(Sense.UNDONE, Sense.FITTED) in terms
        and draft.has(Sense.REPLACED)
        and not draft.has(Sense.FITTED)
    )
    return is_denied or (is_by_spare and not draft.has(Sense.REPLACED))


def tells_of_place(segment: Segment, draft: Draft) -> bool:
    """As "pipe to no. 4 hot" may give the reason for changing valve no. 4."""
    is_odd = segment.has_unknown or segment.has(*HARM)
    return is_odd and bool(segment.positions) and segment.positions == draft.positions


def may_have_been_overhauled(draft: Draft) -> bool:
    """As in "taken out for overhaul and boxed back", which tells only of the first and last."""
    kinds = [term.kind for term in (*draft.did, *draft.rest)]
    names_one = any(each.names_overhaul for each in draft.told)
    is_back = not {Sense.KEPT, Sense.FITTED}.isdisjoint(kinds) or any(
        each.along for each in draft.told
    )
    return names_one and is_back and not draft.has(Sense.OVERHAULED, Sense.REPLACED)


def may_have_had_the_spare(draft: Draft, segments: Sequence[Segment]) -> bool:
    """As in "injector failed, so the spare earns its keep"."""
    return (
        draft.has(*HARM)
        and not draft.has(*WORK, Sense.UNDONE)
        and any(each.says_spare and not each.hedges and not each.has(*WORK) for each in segments)
    )


def is_overhauled_apart(draft: Draft) -> bool:
    is_put_in = draft.has(Sense.REPLACED, Sense.FITTED, Sense.KEPT)
    return (
        (draft.on_bench or draft.is_shelved)
        and draft.has(Sense.OVERHAULED, Sense.REPAIRED, Sense.REMOVED)
        and not is_put_in
    )


def is_unproven(draft: Draft, is_put_off: bool) -> bool:
    work = [term for term in (*draft.did, *draft.rest) if term.kind in WORK]
    is_only_named = all(term.detail == Form.BARE for term in work)
    if is_put_off and is_only_named and not draft.has(Sense.DONE, Sense.UNDONE):
        return True
    # In "injector fitted in no. 6 leaks, to be changed" the fitting was another day's.
    kinds = [term.kind for term in draft.rest]
    since = kinds[max((n for n, kind in enumerate(kinds) if kind in WORK), default=len(kinds)) :]
    if Sense.UNDONE in since and not set(HARM).isdisjoint(since) and Sense.FITTED in kinds:
        return True
    # "Pulled, cleaned, installed" may tell of the same part.
    was_handled = draft.has(Sense.REMOVED, Sense.TENDED, Sense.INSPECTED) and not draft.has(
        Sense.KEPT
    )
    only_put_in = {term.kind for term in work} - {Sense.REMOVED} == {Sense.FITTED}
    return (only_put_in and was_handled) or is_overhauled_apart(draft)
