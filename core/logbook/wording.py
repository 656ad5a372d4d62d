"""What a row's words say: what was done, whether it was a failure, and how it failed."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from core.logbook import vocabulary
from core.logbook.vocabulary import Phrases, Words
from core.ship import records
from core.ship.records import FAILURE, FOUND, PLANNED

_CLAUSE = re.compile(r"[,;!?()\n]|\.(?!\w)|\s[-–—/|]+\s|\b(?:but|however|then|so|therefore)\b")
_WORK = ("replaced", "overhauled", "reconditioned", "repaired", "fitted", "removed", "moved")
_OCCASIONS = (("at",), ("during",), ("on",))  # "cracked, seen during survey"
_HARM = ("damage", "wear", "failure")


class Term(NamedTuple):
    kind: str  # a key of wording.toml's terms, or "damage" or "wear"
    mode: str = ""


class Said(NamedTuple):
    """The meaning of a row. An empty field is one that the words do not settle."""

    action: str = ""
    cause: str = ""
    mode: str = ""
    outright: bool = False  # the cause was stated, not inferred from the kind of work
    about_meter: bool = False
    moved: bool = False


@cache
def _terms() -> Phrases[Term]:
    data = vocabulary.data("wording")
    groups = [(Term(kind, mode), text) for kind in _HARM[:2] for mode, text in data[kind].items()]
    groups += [(Term(kind), text) for kind, text in data["terms"].items()]
    return Phrases((phrase, term) for term, text in groups for phrase in vocabulary.phrases(text))


def _has(row: Words, kind: str) -> bool:
    return bool(vocabulary.listed("wording", "terms", kind).find(row))


def _clause_terms(row: Words, own_name: frozenset[str]) -> Iterator[Term]:
    """The terms that one clause affirms. Negated work leaves the mark "undone"."""
    found = _terms().find(row)
    negated = later = False
    for n, (start, end, term) in enumerate(found):
        after = row[end : end + 3]
        if term.kind == "not_before" or (term.kind == "not_after" and end < len(row)):
            negated = row[start:end] != ("no",) or not (after and after[0].isdigit())
        elif term.kind == "later":
            later = True
        elif term.kind == "inspected":
            yield term
            if row[start - 1 : start] in _OCCASIONS:
                yield Term("occasion")
            negated = "for" in row[end : end + 4]  # "checked for cracks" finds none
        elif term.kind == "found":
            if not negated:
                yield term
            negated = negated and not _has(row[:start], "inspected")
        elif term.kind in _WORK:
            # A negation that was spent on damage does not reach the work: "no cracks renewed".
            spent = negated and n > 0 and found[n - 1].value.kind in (*_HARM, "found")
            if (negated and not spent) or later or _undone_after(after):
                yield Term("undone")
            else:
                yield Term("tended") if _of_small_piece(row, found, n, own_name) else term
                if term.kind == "overhauled" and row[start - 1 : start] in _OCCASIONS:
                    yield Term("occasion")
            negated = negated and after[:1] == ("or",)
        elif term.kind in _HARM:
            slight = _has(row[max(start - 2, 0) : start], "slight") and term.mode != "cracked"
            if negated or _starts(after, "not_after"):
                yield Term("unharmed" if term.kind == "failure" else "good")
            else:
                yield Term("wear", term.mode) if slight and term.kind == "damage" else term
                if slight:
                    yield Term("slight")
        elif term.kind == "planned":
            if row[start:end] == ("due",) and after[:1] == ("to",):
                continue
            if not later:
                yield Term("failure") if negated and n and found[n - 1].end == start else term
        elif term.kind in ("good", "kept", "tended", "meter") and not negated:
            yield term


def _starts(row: Words, kind: str) -> bool:
    return any(m.start == 0 for m in vocabulary.listed("wording", "terms", kind).find(row))


def _undone_after(after: Words) -> bool:
    rest = after[1:] if after[:1] in (("is",), ("was",), ("part",), ("one",)) else after
    return _starts(rest, "not_after") or _starts(rest, "later_after")


def _of_small_piece(
    row: Words, found: list[vocabulary.Match[Term]], n: int, own_name: frozenset[str]
) -> bool:
    """Whether the work was done to a gasket or the like, not to the part itself."""
    start, end, _ = found[n]
    for piece in found:
        if piece.value.kind == "small_piece" and not own_name & set(row[piece.start : piece.end]):
            between = row[end : piece.start] if piece.start >= end else row[piece.end : start]
            joined = {"with", "and", "due", "because", "after", "for", "including", "incl"}
            # "Valve and gasket renewed" names the part as well.
            also = (
                piece.start > 1
                and row[piece.start - 1] == "and"
                and row[piece.start - 2] in own_name
            )
            harm = any(m.value.kind in _HARM and m.start == piece.end for m in found)
            if len(between) <= 3 and not joined & set(between) and not (also or harm):
                return True
    return False


@lru_cache(maxsize=20_000)
def _text_terms(text: str, own_name: frozenset[str]) -> tuple[Term, ...]:
    # A point after an abbreviation ends no clause.
    text = re.sub(r"\b(no|nr|cyl|exh|approx|pos)\.", r"\1 ", text.lower())
    clauses = (vocabulary.words(clause) for clause in _CLAUSE.split(text))
    return tuple(term for clause in clauses for term in _clause_terms(clause, own_name))


def terms(text: str, own_name: frozenset[str] = frozenset()) -> tuple[Term, ...]:
    # Numbers carry no meaning here, and without them most remarks repeat.
    return _text_terms(re.sub(r"\d+", "0", text), own_name)


def flag(text: str, kind: str) -> bool:
    """Whether the whole cell is one of wording.toml's flags."""
    return vocabulary.plain(text) in vocabulary.listed("wording", "flags", kind).values


@lru_cache(maxsize=20_000)
def understand(action: str, reason: str, remarks: str, own_name: frozenset[str]) -> Said:
    """The Action and Reason columns come first; the remarks fill in what they leave open.

    `own_name` holds the words by which the row's part is known.
    """
    did, why, rest = (terms(text, own_name) for text in (action, reason, remarks))
    everything = (*did, *why, *rest)
    kinds = [term.kind for term in everything]
    done = _action({term.kind for term in did}) or _action(set(kinds))
    if done in (records.FITTED, records.REMOVED) and _action(set(kinds)) == records.REPLACED:
        done = records.REPLACED
    if done == records.INSPECTED and _action(set(kinds)) in records.RENEWALS[:2]:
        done = _action(set(kinds))  # a job called "inspection" that ended in a renewal
    modes = [t.mode for kind in _HARM[:2] for t in everything if t.kind == kind and t.mode]
    cause = _cause(done, [term.kind for term in why], kinds)
    inferred = {
        records.OVERHAULED: PLANNED,
        records.RECONDITIONED: PLANNED,
        records.REPAIRED: FAILURE,
    }
    if done == records.INSPECTED and cause in (FAILURE, FOUND) and "tended" in kinds:
        done = records.REPAIRED
    if done == records.INSPECTED and cause == PLANNED:
        return Said(done, outright=True)
    outright = bool(cause)
    if "failure" not in kinds:
        cause = cause or inferred.get(done, "")
    mode = modes[0] if modes and cause != PLANNED and (cause or done != records.INSPECTED) else ""
    return Said(done, cause, mode, outright, "meter" in kinds, "moved" in kinds)


def _action(kinds: set[str]) -> str:
    if {"removed", "fitted"} <= kinds and not kinds & {"kept", "overhauled"}:
        return records.REPLACED
    for action in (records.REPLACED, records.RECONDITIONED, records.OVERHAULED, records.REPAIRED):
        if action in kinds:
            return action
    if "kept" not in kinds:
        if kinds & {"fitted", "moved"}:
            return records.FITTED
        if "removed" in kinds and not kinds & {"inspected", "tended"}:
            return records.REMOVED
    if kinds & {"inspected", "tended", "kept", "undone"} or (
        "good" in kinds and "planned" not in kinds
    ):
        return records.INSPECTED
    return ""


def _cause(action: str, reason: list[str], kinds: list[str]) -> str:
    """`kinds` is every term of the row in the order written; `reason` those of its Reason."""
    if "failure" in kinds:
        if "planned" in reason:  # the row contradicts itself, unless the job uncovered it
            return FOUND if "found" in kinds and "failure" not in reason else ""
        if "failure" in reason:
            return FOUND if {"found", "inspected"} <= set(kinds) else FAILURE
        return FOUND if "found" in kinds and _uncovered(kinds, "failure") else FAILURE
    if "damage" in kinds:
        return FOUND if "planned" in kinds or _uncovered(kinds, "damage") else FAILURE
    if "planned" in kinds or "unharmed" in kinds:
        return PLANNED
    if (
        "wear" in kinds
        and "slight" not in kinds
        and action not in (records.INSPECTED, records.OVERHAULED)
    ):
        return FOUND if _uncovered(kinds, "wear") else FAILURE
    return ""


def _uncovered(kinds: list[str], harm: str) -> bool:
    """Whether a look brought the harm to light, and not the harm the look.

    "Inspected, cracked" and "crack found at survey" did; "leaking, checked" and a bare
    "found cracked" did not.
    """
    at = kinds.index(harm)
    looks = [n for n, kind in enumerate(kinds) if kind == "inspected"]
    if looks and looks[0] < at:
        return True
    found = "found" in kinds[max(at - 1, 0) : at + 2]
    return "occasion" in kinds or (found and (bool(looks) or "overhauled" in kinds[:at]))
