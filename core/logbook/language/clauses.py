"""Text -> the terms that it affirms, once negations, doubts and plans have been allowed for."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.senses import Sense
from core.logbook.language.vocabulary import Match, Phrases, Words

WORK = (
    Sense.REPLACED,
    Sense.OVERHAULED,
    Sense.RECONDITIONED,
    Sense.REPAIRED,
    Sense.FITTED,
    Sense.REMOVED,
    Sense.MOVED,
)
HARM = (Sense.DAMAGE, Sense.WEAR, Sense.FAILURE)

# Details of a term: a look that is told in the past tense, and work named by a bare word.
PAST, BARE = "past", "bare"

_CLAUSE = re.compile(r"[,;!?()\n]|\.(?!\w)|\s[-–—/|]+\s|\b(?:but|however|then|so|therefore)\b")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_ABBREVIATION = re.compile(r"\b(no(?=\.\s*[ablr]?\d)|nr|cyl|exh|inl|approx|pos|temp|inj|brg)\.")
_OCCASIONS = ("at", "during", "on")  # "cracked, seen during survey"
_LINKS = frozenset({"with", "and", "due", "because", "after", "for", "including", "incl", "from"})
_GLUE = frozenset({"is", "was", "were", "are", "has", "been", "part", "one", "spare"})
_MOODS = (
    Sense.NOT_BEFORE,
    Sense.NOT_AFTER,
    Sense.LATER,
    Sense.LATER_AFTER,
    Sense.EARLIER,
    Sense.DOUBT,
    Sense.BEFORE,
)
_PLAIN = (Sense.FOUND, Sense.GOOD, Sense.UNHARMED, Sense.KEPT, Sense.TENDED, Sense.METER)
_REACH = 5  # words over which "no", "to be" or "suspected" still acts


class Term(NamedTuple):
    kind: Sense
    detail: str = ""  # the mode of damage, the kind of work that is undone, PAST or BARE


def without_numbers(text: str) -> str:
    """Numbers carry no meaning here, and without them most remarks repeat."""
    return _NUMBER.sub("0", text)


def terms(text: str, own_name: frozenset[str] = frozenset()) -> tuple[Term, ...]:
    """`own_name` holds the words by which the row's part is known."""
    return _text_terms(without_numbers(text), own_name)


def kinds_in(text: str) -> set[Sense]:
    return {term.kind for term in terms(text)}


def tells_of_work(text: str) -> bool:
    """Whether the text says that something was renewed or mended, or came to harm."""
    return not kinds_in(text).isdisjoint((*WORK, Sense.FAILURE, Sense.DAMAGE))


@cache
def _known() -> Phrases[Term]:
    data = vocabulary.data("wording")
    groups = [(Term(kind, mode), text) for kind in HARM[:2] for mode, text in data[kind].items()]
    groups += [(Term(Sense(kind)), text) for kind, text in data["terms"].items() if kind != "bare"]
    return Phrases((phrase, term) for term, text in groups for phrase in vocabulary.phrases(text))


@lru_cache(maxsize=20_000)
def _text_terms(text: str, own_name: frozenset[str]) -> tuple[Term, ...]:
    return tuple(term for row in _clauses(text) for term in _clause_terms(row, own_name))


@lru_cache(maxsize=20_000)
def _clause_terms(row: Words, own_name: frozenset[str]) -> tuple[Term, ...]:
    return tuple(_Clause(row, own_name).affirmed())


def _clauses(text: str) -> list[Words]:
    clauses: list[Words] = []
    for piece in _CLAUSE.split(_ABBREVIATION.sub(r"\1 ", text.lower())):
        row = vocabulary.words(piece)
        # The commas in "no cracks, leaks or burning" part a list, all of which is denied.
        if ("or" in row or "nor" in row) and _begins_with_harm(row):
            while clauses and (len(row) < 20 and _begins_with_harm(row)):
                row = (*clauses.pop(), *row)
        clauses.append(row)
    return clauses


def _begins_with_harm(row: Words) -> bool:
    return any(match.start == 0 and match.value.kind in HARM for match in _known().find(row))


def _begins_with(row: Words, kind: str) -> bool:
    return vocabulary.listed("wording", "terms", kind).begins(row)


class _Clause:
    def __init__(self, row: Words, own_name: frozenset[str]) -> None:
        self.row, self.own_name = row, own_name
        self.found = _known().find(row)
        self.mood = ""  # the kind of the word that colours what follows: "not_before", "later"...
        self.mood_from = 0  # where that word, or the last thing it coloured, ended

    def affirmed(self) -> Iterator[Term]:
        for match in self.found:
            kind = match.value.kind
            # "No visible sign of any kind of cracking" reaches further than usual.
            is_tied = kind in HARM and self.row[match.start - 1] == "of"
            if match.start - self.mood_from >= _REACH and not is_tied:
                self.mood = ""
            if kind in _MOODS:
                self._set_mood(match)
            elif kind == Sense.INSPECTED:
                yield from self._look(match)
            elif kind in WORK:
                yield from self._work(match)
            elif kind in HARM:
                yield from self._harm(match)
            else:
                yield from self._other(match.value)

    def _other(self, term: Term) -> Iterator[Term]:
        if (term.kind in (Sense.PLANNED, Sense.UNPLANNED) and not self.mood) or (
            term.kind in _PLAIN and not self._denied
        ):
            yield term
        # "Checked for cracks found burnt" and "ahead of schedule due to crack" start afresh.
        if (term.kind, self.mood) in ((Sense.FOUND, Sense.SPENT), (Sense.PLANNED, Sense.BEFORE)):
            self.mood = ""

    @property
    def _denied(self) -> bool:
        return self.mood in (Sense.NOT_BEFORE, Sense.NOT_AFTER)

    def _set_mood(self, match: Match[Term]) -> None:
        is_number = self.row[match.start : match.end] == ("no",) and any(
            word.isdigit() for word in self._after(match, skipping=frozenset("ablr"))[:1]
        )
        if not is_number:  # as in "No. 3" or "No. A3"
            self.mood, self.mood_from = (
                match.value.kind.replace(Sense.LATER_AFTER, Sense.LATER),
                match.end,
            )

    def _after(self, match: Match[Term], skipping: frozenset[str] = frozenset()) -> Words:
        start = match.end
        while start < len(self.row) and self.row[start] in skipping:
            start += 1
        return self.row[start:]

    def _as_occasion(self, match: Match[Term]) -> Iterator[Term]:
        before = self.row[max(match.start - 2, 0) : match.start]
        if any(word in _OCCASIONS for word in before):
            yield Term(Sense.OCCASION)

    def _look(self, match: Match[Term]) -> Iterator[Term]:
        if self.mood not in (Sense.LATER, Sense.EARLIER):
            yield Term(Sense.INSPECTED, PAST if self.row[match.end - 1].endswith("ed") else "")
            yield from self._as_occasion(match)
        # "Checked for cracks" finds none.
        self.mood = Sense.NOT_BEFORE if "for" in self._after(match)[:3] else ""
        self.mood_from = match.end

    def _work(self, match: Match[Term]) -> Iterator[Term]:
        kind, after = match.value.kind, self._after(match, _GLUE | self.own_name)
        if self.mood == Sense.SPENT:  # in "no cracks renewed" the denial was of the cracks
            self.mood = ""
        on_other = self._is_of_something_else(match)
        is_denied = self._denied or _begins_with(after, Sense.NOT_AFTER)
        if is_denied or _begins_with(after, Sense.PUT_OFF):
            yield Term(Sense.UNDONE, "" if on_other else kind)
        elif self.mood in (Sense.LATER, Sense.BEFORE) or _begins_with(after, Sense.LATER_AFTER):
            yield Term(Sense.UNDONE)
        elif self.mood != Sense.EARLIER:
            bare = vocabulary.listed("wording", "terms", "bare").values
            is_bare = self.row[match.start : match.end] in bare
            yield Term(Sense.TENDED) if on_other else Term(kind, BARE if is_bare else "")
            if kind == Sense.OVERHAULED:
                yield from self._as_occasion(match)
        if after[:1] != ("or",) and self.mood != Sense.LATER:
            self.mood = ""

    def _harm(self, match: Match[Term]) -> Iterator[Term]:
        term, after = match.value, self._after(match, _GLUE)
        denied_after = after == ("no",) or _begins_with(after, Sense.NOT_AFTER)
        if self._denied or self.mood == Sense.SPENT or denied_after:
            yield Term(Sense.UNHARMED if term.kind == Sense.FAILURE else Sense.GOOD)
            self.mood = Sense.SPENT if self.mood else ""
            self.mood_from = match.end
        elif self.mood in (Sense.DOUBT, Sense.BEFORE) or self._is_beside(match, Sense.NEIGHBOUR):
            yield Term(Sense.DOUBT)
        elif self._is_slight(match):
            yield from (Term(Sense.WEAR, term.detail), Term(Sense.SLIGHT))
        elif term.kind == Sense.DAMAGE and self._is_beside(match, Sense.SMALL_PIECE):
            yield Term(Sense.ASIDE, term.detail)
        else:
            if term.kind == Sense.FAILURE and self._names_a_test(match):  # "failed pressure test"
                yield from (Term(Sense.FOUND), Term(Sense.OCCASION))
            yield term

    def _names_a_test(self, match: Match[Term]) -> bool:
        return "test" in self._after(match)[:3]

    def _is_slight(self, match: Match[Term]) -> bool:
        before = self.row[max(match.start - 2, 0) : match.start]
        is_small = vocabulary.listed("wording", "terms", "slight").find(before)
        # No crack or leak is too small to count.
        serious = match.value.kind == Sense.FAILURE or match.value.detail in ("cracked", "leaking")
        return bool(is_small) and not serious

    def _others(self, *kinds: str) -> Iterator[Match[Term]]:
        """The things named in the clause that are not the row's own part."""
        for match in self.found:
            words = set(self.row[match.start : match.end])
            if match.value.kind in kinds and not words <= self.own_name:
                yield match

    def _is_beside(self, harm: Match[Term], kind: str) -> bool:
        """Whether the harm is to something else, as in "after injector failure"."""
        others = self._others(kind) if self.own_name else ()
        return any(other.end == harm.start or other.start == harm.end for other in others)

    def _is_of_something_else(self, work: Match[Term]) -> bool:
        """Whether the work was done to a gasket or a neighbouring part, not to the part itself."""
        kinds = (Sense.SMALL_PIECE, Sense.NEIGHBOUR) if self.own_name else (Sense.SMALL_PIECE,)
        return any(self._is_object(thing, work) for thing in self._others(*kinds))

    def _is_object(self, thing: Match[Term], work: Match[Term]) -> bool:
        row = self.row
        between = row[work.end : thing.start] or row[thing.end : work.start]
        if len(between) > 3 or _LINKS.intersection(between):
            return False
        # "Valve and gasket renewed" names the part as well.
        before = row[max(thing.start - 2, 0) : thing.start]
        if before[1:] in (("and",), ("with",)) and before[0] in self.own_name:
            return False
        # In "renewed oil leak" the thing belongs to the damage.
        return not any(m.value.kind in HARM and m.start == thing.end for m in self.found)
