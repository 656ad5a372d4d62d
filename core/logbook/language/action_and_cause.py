"""What a row's words say: what was done, whether it was a failure, and how it failed."""

from functools import lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.clauses import terms
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term
from core.ship import records
from core.ship.records import FAILURE, FOUND, INSPECTED, PLANNED

# The cause that goes without saying for some kinds of work.
USUAL_CAUSE = {
    records.OVERHAULED: PLANNED,
    records.RECONDITIONED: PLANNED,
    records.REPAIRED: FAILURE,
}
_BY_WEIGHT = (records.REPLACED, records.RECONDITIONED, records.OVERHAULED, records.REPAIRED)
_LOOKED = frozenset({Term(Sense.INSPECTED, Form.PAST), Term(Sense.INSPECTED, Form.TESTED)})
_CALLED_OFF = Term(Sense.UNDONE, Form.JOB)
_MAKES_NEW = (records.REPLACED, records.OVERHAULED)
_UPKEEP = ("worn out", "fouled", "vibration")
_OF_A_JOINT = ("leaking", "blow-by")
_HARM = (Sense.FAILURE, Sense.UNPLANNED, Sense.DAMAGE, Sense.ASIDE)


class RowMeaning(NamedTuple):
    """The meaning of a row. An empty field is one that the words do not settle."""

    action: str = ""
    cause: str = ""
    mode: str = ""
    outright: bool = False  # the cause was stated, not inferred from the kind of work
    moved: bool = False
    by_wear: bool = False  # it counts as a failure only because wear is the one reason given
    is_open: bool = False  # there is damage, and the work is still to come
    is_idle: bool = False  # nothing was done, not even a look
    is_unsure: bool = False  # the words may or may not tell of work done
    is_unexplained: bool = False  # nothing in the words so much as hints at a reason


def flag(text: str, kind: str) -> bool:
    """Whether the whole cell is one of wording.toml's flags."""
    return vocabulary.is_listed(text, "wording", "flags", kind)


def is_flag(text: str) -> bool:
    """Whether the cell could stand in a column that says failed or not."""
    bare = text.removesuffix(".0").removesuffix(",0")
    return any(flag(bare, kind) for kind in ("yes", "no", "failed", "survived"))


def understand(
    action: str, reason: str, remarks: str, own_name: frozenset[str] = frozenset()
) -> RowMeaning:
    """The Action and Reason columns come first; the remarks fill in what they leave open.

    `own_name` holds the words by which the row's part is known.
    """
    return _meaning(*_columns(action, reason, own_name), terms(remarks, own_name))


def meaning_of(did: tuple[Term, ...], reason: str, rest: tuple[Term, ...]) -> RowMeaning:
    """As `understand`, for one job out of a row's sentences."""
    return _meaning(did, _columns("", reason, frozenset())[1], rest)


@lru_cache(maxsize=5000)
def _columns(
    action: str, reason: str, own_name: frozenset[str]
) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    # Words such as "Overhaul" or "Hours" mean planned work only when given as the reason.
    why = (Term(Sense.PLANNED),) if flag(reason, "planned") else ()
    return terms(action, own_name), (*why, *terms(reason, own_name))


@lru_cache(maxsize=20_000)
def _meaning(did: tuple[Term, ...], why: tuple[Term, ...], rest: tuple[Term, ...]) -> RowMeaning:
    if _CALLED_OFF in (*did, *rest) and Term(Sense.DONE) not in rest:
        # The report outranks the job's title.
        did, rest = (tuple(t for t in each if t.detail != Form.BARE) for each in (did, rest))
    if _is_unsure(did, rest):
        return RowMeaning(is_unsure=True)
    said = _as_told(did, why, rest)
    kinds = {term.kind for term in (*did, *why, *rest)}
    is_harmed = bool(kinds & {Sense.DAMAGE, Sense.FAILURE}) or (
        Sense.WEAR in kinds and Sense.SLIGHT not in kinds and Sense.UNDONE in kinds
    )
    # A fault that is being lived with is one, even in words that we do not know.
    is_harmed = is_harmed or ({Sense.WATCHED, Sense.DOUBT} <= kinds and Sense.GOOD not in kinds)
    is_untouched = said.action in ("", INSPECTED) and kinds.isdisjoint(WORK)
    return said._replace(
        is_open=is_untouched and is_harmed and not kinds.isdisjoint((Sense.UNDONE, Sense.KEPT)),
        is_idle=is_untouched
        and Sense.UNDONE in kinds
        and kinds.isdisjoint((Sense.INSPECTED, Sense.TENDED, Sense.KEPT, Sense.GOOD)),
        is_unexplained=Term(Sense.UNDONE, Sense.REPAIRED) not in (*did, *rest)
        and kinds.isdisjoint((*HARM, Sense.DOUBT, Sense.ASIDE, Sense.UNPLANNED, Sense.PLANNED)),
    )


def _is_unsure(did: tuple[Term, ...], rest: tuple[Term, ...]) -> bool:
    everything = (*did, *rest)
    work = [term for term in everything if term.kind in WORK]
    if work and (_CALLED_OFF in everything or Term(Sense.UNSURE, Form.JOB) in everything):
        return True
    if not work and Term(Sense.UNSURE) in everything:
        return True
    reported = {term.kind for term in rest}
    if (
        not work
        and reported >= {Sense.UNDONE, Sense.DONE}
        and reported.isdisjoint((Sense.INSPECTED, Sense.TENDED))
    ):
        return True  # "stopped to change it. Done"
    if Term(Sense.UNDONE, Form.IF_NEEDED) in did and not work:
        return reported.isdisjoint(
            (Sense.INSPECTED, Sense.GOOD, Sense.KEPT, Sense.TENDED, Sense.UNDONE)
        )
    # Under the title "Overhaul", the report "checked, found in order" tells of no overhaul.
    is_title = bool(work) and all(term in did and term.detail == Form.BARE for term in work)
    bears_it_out = {*WORK, *HARM, Sense.DONE}
    if Term(Sense.OVERHAULED, Form.BARE) in did:
        bears_it_out |= {Sense.TENDED, Sense.KEPT}
    is_a_look = Term(Sense.INSPECTED, Form.PAST) in rest or bool(
        reported & {Sense.KEPT, Sense.TENDED, Sense.UNDONE}
    )
    return is_title and is_a_look and reported.isdisjoint(bears_it_out)


def _as_told(did: tuple[Term, ...], why: tuple[Term, ...], rest: tuple[Term, ...]) -> RowMeaning:
    everything = (*did, *why, *rest)
    kinds = [term.kind for term in everything]
    done = _action_of_row({term.kind for term in did}, set(kinds))
    if done and _is_in_doubt(done, did, rest):
        return RowMeaning(is_unsure=True)
    if done == INSPECTED and _is_dressed_out(everything):
        if Sense.SLIGHT in kinds:
            return RowMeaning(is_unsure=True)
        kinds = [Sense.DAMAGE if kind == Sense.WEAR else kind for kind in kinds]
    if done == INSPECTED and _is_only_attached(everything):
        is_sound = all(
            t.detail in _OF_A_JOINT for t in everything if t.kind in (Sense.DAMAGE, Sense.FAILURE)
        )
        return RowMeaning(done) if is_sound else RowMeaning(is_unsure=True)
    if done == records.OVERHAULED and _is_marked(everything) and Sense.PLANNED not in kinds:
        kinds.append(Sense.DOUBT)  # the scoring may have been the reason, or only a finding
    # A leaking gasket explains work that has no other reason, but does not make a look a failure.
    was_mended = done == INSPECTED and Sense.TENDED in kinds and Sense.INSPECTED not in kinds
    if was_mended or not (done == INSPECTED or Sense.PLANNED in kinds):
        kinds = [Sense.DAMAGE if kind == Sense.ASIDE else kind for kind in kinds]
    if done == INSPECTED:  # a look out of turn is no failure
        kinds = [kind for kind in kinds if kind != Sense.UNPLANNED]
    cause = _cause(done, {term.kind for term in why}.intersection(kinds), kinds)
    is_only_worn = all(t.detail == "worn out" for t in everything if t.kind in _HARM)
    if cause == FAILURE and is_only_worn:  # "worn beyond limit" is a measurement
        cause = FOUND
    if done == INSPECTED and cause in (PLANNED, ""):
        return RowMeaning(done, outright=bool(cause))
    if done == INSPECTED and Sense.TENDED in kinds and not _is_still_to_do(everything):
        if Term(Sense.UNSURE, Form.JOB) in everything:
            return RowMeaning(is_unsure=True)
        done = records.REPAIRED
    outright, harm = bool(cause), {Sense.FAILURE, Sense.UNPLANNED, Sense.DAMAGE}.intersection(kinds)
    if not (cause or harm or Sense.DOUBT in kinds):
        cause = USUAL_CAUSE.get(done, "")
    return RowMeaning(
        done,
        cause,
        "" if cause == PLANNED else _mode(everything),
        outright,
        moved=Sense.MOVED in kinds,
        by_wear=outright and cause != PLANNED and not harm,
    )


def _is_only_attached(everything: tuple[Term, ...]) -> bool:
    """As in "head leaking, gasket renewed", where the head itself neither failed nor was mended."""
    return {t.detail for t in everything if t.kind == Sense.TENDED} == {Form.ATTACHED}


def _is_still_to_do(everything: tuple[Term, ...]) -> bool:
    """As in "leaking, wiped down, monitoring", where the tending cured nothing."""
    return Term(Sense.UNDONE) in everything and Term(Sense.TENDED, Form.DRESSED) not in everything


def _is_dressed_out(everything: tuple[Term, ...]) -> bool:
    """As in "scored liner honed". Lapping a valve that is merely worn or dirty is upkeep."""
    return Term(Sense.TENDED, Form.DRESSED) in everything and _is_marked(everything)


def _is_marked(everything: tuple[Term, ...]) -> bool:
    return any(term.kind == Sense.WEAR and term.detail not in _UPKEEP for term in everything)


def _is_in_doubt(done: str, did: tuple[Term, ...], rest: tuple[Term, ...]) -> bool:
    told = [term for term in rest if term.kind == done]
    if Term(Sense.UNDONE, done) in rest and not told:
        return True  # the Action column says it was done, and the remarks that it was not
    # "Checked, replace at lay-up" may tell of a renewal, or only advise one.
    words = (*did, *rest)
    mentions = [n for n, term in enumerate(words) if term.kind == done]
    is_bare = all(words[n].detail == Form.BARE for n in mentions)
    return bool(mentions) and is_bare and not _LOOKED.isdisjoint(words[: mentions[0]])


def _mode(everything: tuple[Term, ...]) -> str:
    modes = (
        t.detail
        for kind in (Sense.DAMAGE, Sense.ASIDE, Sense.WEAR)
        for t in everything
        if t.kind == kind
    )
    return next(filter(None, modes), "")


def _action_of_row(in_column: set[Sense], anywhere: set[Sense]) -> str:
    stated, told = _action(in_column), _action(anywhere)
    # "Removed" with "new one fitted", or a job called "Inspection" that ended in a renewal.
    half_told = stated in (records.FITTED, records.REMOVED) and told == records.REPLACED
    grew = stated == INSPECTED and told in _MAKES_NEW
    return told if half_told or grew or not stated else stated


def _action(kinds: set[Sense]) -> str:
    if {Sense.REMOVED, Sense.FITTED} <= kinds and not kinds & {Sense.KEPT, Sense.OVERHAULED}:
        return records.REPLACED
    for action in _BY_WEIGHT:
        if action in kinds:
            return action
    if Sense.KEPT not in kinds:
        if kinds & {Sense.FITTED, Sense.MOVED}:
            return records.FITTED
        if Sense.REMOVED in kinds and not kinds & {Sense.INSPECTED, Sense.TENDED}:
            return records.REMOVED
    if kinds & {Sense.INSPECTED, Sense.TENDED, Sense.KEPT}:
        return INSPECTED
    if kinds & {Sense.FAILURE, Sense.DAMAGE, Sense.UNPLANNED}:
        return ""  # something must have been done about it
    return (
        INSPECTED
        if Sense.UNDONE in kinds or (Sense.GOOD in kinds and Sense.PLANNED not in kinds)
        else ""
    )


def _cause(action: str, reason: set[Sense], kinds: list[Sense]) -> str:
    """`kinds` is every term of the row in the order written; `reason` those of its Reason."""
    if reason & {Sense.FAILURE, Sense.UNPLANNED}:
        if Sense.PLANNED in reason:
            return ""
        return FOUND if {Sense.FOUND, Sense.INSPECTED} <= reason else FAILURE
    if Sense.FAILURE in kinds or Sense.UNPLANNED in kinds:
        if Sense.PLANNED in reason:  # the row contradicts itself, unless the job uncovered it
            return FOUND if Sense.FOUND in kinds else ""
        uncovered = {Sense.FOUND, Sense.FAILURE} <= set(kinds) and _uncovered(kinds, Sense.FAILURE)
        return FOUND if uncovered else FAILURE
    if Sense.DAMAGE in kinds:
        return FOUND if Sense.PLANNED in kinds or _uncovered(kinds, Sense.DAMAGE) else FAILURE
    # Wear is judged by looking, so it ends a life without being a breakdown.
    worn = Sense.WEAR in kinds and Sense.SLIGHT not in kinds
    worn = worn and action not in (INSPECTED, records.OVERHAULED)
    is_why = worn and (Sense.WEAR in reason or Sense.FOUND in kinds)
    if Sense.UNHARMED in kinds or (Sense.PLANNED in kinds and not is_why):
        return PLANNED
    return FOUND if worn else ""


def _uncovered(kinds: list[Sense], harm: Sense) -> bool:
    """Whether a look brought the harm to light, and not the harm the look.

    "Inspected, cracked" and "crack found at survey" did; "leaking, checked" and a bare
    "found cracked" did not.
    """
    at = kinds.index(harm)
    if Sense.INSPECTED in kinds[:at] or Sense.OCCASION in kinds:
        return True
    found = Sense.FOUND in kinds[max(at - 1, 0) : at + 2]
    # A test after the renewal is of the new part.
    until = kinds.index(Sense.REPLACED) if Sense.REPLACED in kinds[at:] else len(kinds)
    return found and (Sense.INSPECTED in kinds[:until] or Sense.OVERHAULED in kinds[:at])
