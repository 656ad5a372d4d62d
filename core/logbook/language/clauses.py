"""Text -> the terms that it affirms, once negations, doubts and plans have been allowed for."""

import re
from collections.abc import Iterator
from functools import lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.denials import with_plain_denials
from core.logbook.language.proof import GLUE, WorkProof, begins_with
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term
from core.logbook.language.vocabulary import Match, Words

_CLAUSE = re.compile(r"[,;!?()\n]|\.(?!\w)|\s[-–—/|]+\s|\b(?:but|however|then|so|therefore)\b")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_ABBREVIATION = re.compile(r"\b(no(?=\.\s*[ablr]?\d)|nr|cyl|exh|inl|approx|pos|temp|inj|brg|acc)\.")
_OCCASIONS = frozenset({"at", "during", "on"})  # "cracked, seen during survey"
_LINKS = frozenset({"with", "and", "due", "because", "after", "for", "including", "incl", "from"})
_MOODS = (
    Sense.NOT_BEFORE,
    Sense.NOT_AFTER,
    Sense.LATER,
    Sense.LATER_AFTER,
    Sense.EARLIER,
    Sense.DOUBT,
    Sense.BEFORE,
    Sense.SUPPLY,
)
_PLAIN = (Sense.FOUND, Sense.GOOD, Sense.UNHARMED, Sense.KEPT, Sense.TENDED, Sense.METER)
_REACH = 5  # words over which "no", "to be" or "suspected" surely still acts


@lru_cache(maxsize=16)  # a row's texts are asked for several times running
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
    return not kinds_in(text).isdisjoint((*WORK, Sense.FAILURE, Sense.DAMAGE, Sense.UNSURE))


@lru_cache(maxsize=20_000)
def _text_terms(text: str, own_name: frozenset[str]) -> tuple[Term, ...]:
    pieces = _CLAUSE.split(_ABBREVIATION.sub(r"\1 ", with_plain_denials(text.lower())))
    return tuple(term for piece in pieces for term in _clause_terms(piece, own_name))


@lru_cache(maxsize=20_000)
def _clause_terms(text: str, own_name: frozenset[str]) -> tuple[Term, ...]:
    return tuple(term for _, term in Clause(vocabulary.words(text), own_name).placed())


class Clause(WorkProof):
    """With `sorts_things`, work and damage are kept from the part if they are another thing's."""

    def __init__(self, row: Words, own_name: frozenset[str], sorts_things: bool = True) -> None:
        super().__init__(row, own_name)
        self.sorts_things = sorts_things

    def placed(self) -> Iterator[tuple[int, Term]]:
        """Each term, with the place of its first word."""
        for match in self.found:
            for term in self._terms_of(match):
                yield match.start, term

    def _terms_of(self, match: Match[Term]) -> Iterator[Term]:
        kind = match.value.kind
        # "No visible sign of any kind of cracking" reaches further than usual.
        is_tied = kind in HARM and self.row[match.start - 1] == "of"
        lasts = self.mood in (Sense.LATER, Sense.SUPPLY)
        between = self.row[self.mood_from : match.start]
        if self.row[max(self.mood_from - 1, 0) : self.mood_from + 1] == ("none", "of"):
            between = tuple(word for word in between if word not in self.own_name)
        if len(between) >= _REACH and not is_tied and not lasts:
            self.mood = None
        if lasts and self._is_past_again(match):
            self.mood = None
        if kind in _MOODS:
            yield from self._set_mood(match)
        elif kind == Sense.INSPECTED:
            yield from self._look(match)
        elif kind in WORK:
            yield from self._work(match)
        elif kind in HARM:
            yield from self._harm(match)
        else:
            yield from self._other(match.value)

    def _is_past_again(self, match: Match[Term]) -> bool:
        """As in "the spare arrived and was fitted"."""
        between = self.row[self.mood_from : match.start]
        return "and" in between and between[-1] in ("was", "were")

    def _other(self, term: Term) -> Iterator[Term]:
        kind, is_about_the_job = term.kind, Sense.INSPECTED not in self.kinds
        is_off = self._denied or self.mood == Sense.LATER
        if (
            (kind in (Sense.PLANNED, Sense.UNPLANNED) and self.mood in (None, Sense.SUPPLY))
            or (kind in _PLAIN and not self._denied and not (kind == Sense.TENDED and is_off))
            or (kind == Sense.DONE and not is_off)
        ):
            yield term
        elif kind in (Sense.DONE, Sense.PUT_OFF) and is_about_the_job:
            yield Term(Sense.UNDONE, Form.JOB)
        elif kind == Sense.LOOK_ONLY:
            yield from (Term(Sense.INSPECTED), Term(Sense.UNDONE, Form.JOB))
        elif kind == Sense.WATCHED:
            yield from (Term(Sense.UNDONE), term)
        elif kind == Sense.TENDED and is_off:
            yield Term(Sense.UNDONE)
        elif kind == Sense.UNSURE:
            yield from (term, Term(Sense.UNSURE, Form.JOB))
        elif kind == Sense.SOME_TIME_AGO:
            yield Term(Sense.UNSURE, Form.JOB)
        # "Checked for cracks found burnt" and "ahead of schedule due to crack" start afresh.
        if (kind, self.mood) in ((Sense.FOUND, Sense.SPENT), (Sense.PLANNED, Sense.BEFORE)):
            self.mood = None

    def _set_mood(self, match: Match[Term]) -> Iterator[Term]:
        kind, words = match.value.kind, self.row[match.start : match.end]
        following = self._after(match, skipping=frozenset("ablr"))[:1]
        if words == ("no",) and following and following[0].isdigit():
            return  # as in "No. 3" or "No. A3"
        is_alone = len(self.found) == 1
        of_finding = not {"found", "detected", "seen", "observed"}.isdisjoint(words)
        if kind == Sense.NOT_AFTER and is_alone and "not" in words and not of_finding:
            yield Term(Sense.UNDONE, Form.JOB)  # "Overhaul piston; not required"
        if kind == Sense.LATER_AFTER and is_alone and len(words) == len(self.row):
            yield Term(Sense.UNDONE)  # "Renew; next port"
        if words == ("free",):
            return  # "crack-free" denies nothing that follows
        self.mood = Sense.LATER if kind == Sense.LATER_AFTER else kind
        self.mood_from = match.end

    def _look(self, match: Match[Term]) -> Iterator[Term]:
        last = self.row[match.end - 1]
        if self.mood == Sense.LATER or (
            self._before(match, 1) == ("to",) and not last.endswith("ed")
        ):
            yield Term(Sense.UNDONE)
            return
        if self.mood != Sense.EARLIER:
            yield Term(
                Sense.INSPECTED,
                Form.TESTED if last == "tested" else Form.PAST if last.endswith("ed") else "",
            )
            if not _OCCASIONS.isdisjoint(self._before(match, 2)):
                yield Term(Sense.OCCASION)
        # "Checked for cracks" finds none, and "not checked or renewed" is still denied.
        is_still_denied = self._denied and self._after(match)[:1] in (("or",), ("nor",))
        self.mood = Sense.NOT_BEFORE if "for" in self._after(match)[:3] or is_still_denied else None
        self.mood_from = match.end

    def _work(self, match: Match[Term]) -> Iterator[Term]:
        kind, after = match.value.kind, self._after(match, GLUE | self.own_name)
        if self.mood == Sense.SPENT:  # in "no cracks renewed" the denial was of the cracks
            self.mood = None
        is_bare = self.row[match.start : match.end] in vocabulary.listed("wording", "bare").values
        on_other = self._is_of_something_else(match)
        found = self._not_done(match, is_bare, after)
        if found is None:
            yield Term(Sense.TENDED) if on_other else Term(kind, Form.BARE if is_bare else "")
            if kind == Sense.OVERHAULED and not _OCCASIONS.isdisjoint(self._before(match, 2)):
                yield Term(Sense.OCCASION)
        elif not on_other or found[:1] != [Term(Sense.UNSURE)]:
            yield from (Term(Sense.UNDONE) if on_other else term for term in found)
        if after[:1] not in (("or",), ("nor",)) and self.mood not in (Sense.LATER, Sense.SUPPLY):
            self.mood = None
        self.mood_from = match.end

    def _harm(self, match: Match[Term]) -> Iterator[Term]:
        term, after = match.value, self._after(match, GLUE)
        denied_after = after == ("no",) or begins_with(after, Sense.NOT_AFTER)
        if self._denied and self._is_taken_as_known(match):
            yield term
        elif self._denied and term.kind == Sense.FAILURE and match.start - self.mood_from > 2:
            yield Term(Sense.DOUBT)
        elif self._denied or self.mood == Sense.SPENT or denied_after:
            yield Term(Sense.UNHARMED if term.kind == Sense.FAILURE else Sense.GOOD)
            self.mood = Sense.SPENT if self.mood else None
            self.mood_from = match.end
        elif self.mood in (Sense.DOUBT, Sense.BEFORE) or self._is_beside(match, Sense.NEIGHBOUR):
            yield Term(Sense.DOUBT)
        elif self._is_slight(match):
            yield from (Term(Sense.WEAR, term.detail), Term(Sense.SLIGHT))
        elif term.kind == Sense.DAMAGE and self._is_beside(match, Sense.SMALL_PIECE):
            yield Term(Sense.ASIDE, term.detail)
        else:
            if term.kind == Sense.FAILURE and "test" in self._after(match)[:3]:
                yield from (Term(Sense.FOUND), Term(Sense.OCCASION))  # "failed pressure test"
            yield term

    def _is_taken_as_known(self, match: Match[Term]) -> bool:
        """No denial reaches "burnt" in "instead of lapping the burnt valve"."""
        is_of_part = not self.own_name.isdisjoint(self._after(match)[:1])
        return is_of_part and self._before(match, 1) == ("the",)

    def _is_slight(self, match: Match[Term]) -> bool:
        is_small = vocabulary.listed("wording", "terms", Sense.SLIGHT).find(self._before(match, 2))
        # No crack or leak is too small to count.
        serious = match.value.kind == Sense.FAILURE or match.value.detail in ("cracked", "leaking")
        return bool(is_small) and not serious

    def _others(self, *kinds: Sense) -> Iterator[Match[Term]]:
        """The things named in the clause that are not the row's own part."""
        for match in self.found if self.sorts_things else ():
            words = set(self.row[match.start : match.end])
            if match.value.kind in kinds and not words <= self.own_name:
                yield match

    def _is_beside(self, harm: Match[Term], kind: Sense) -> bool:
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
