"""Whether the words round "renewed" or "overhaul" show that the work was really done."""

from core.logbook.language import vocabulary
from core.logbook.language.senses import Form, Sense, Term, known_terms
from core.logbook.language.vocabulary import Match, Words

_REFERS_TO = frozenset({"during", "at", "after", "in", "following"})
_LEADS_TO = frozenset({"for", "to", "about", "regarding"})
GLUE = frozenset({"is", "was", "were", "are", "has", "been", "part", "one", "spare"})
_AUXILIARIES = GLUE | {
    "be",
    "being",
    "yet",
    "get",
    "got",
    "have",
    "had",
    "to",
    "can",
    "0",
    "of",
    "the",
    "them",
    "it",
    "any",
    "actually",
    "fully",
    "completely",
}
_NOT_YET = (Sense.PUT_OFF, Sense.NOT_AFTER, Sense.LATER_AFTER, Sense.LATER)


def begins_with(row: Words, kind: Sense) -> bool:
    return vocabulary.listed("wording", "terms", kind).begins(row)


class WorkProof:
    """One clause, read from the left. `own_name` holds the words by which its part is known."""

    def __init__(self, row: Words, own_name: frozenset[str]) -> None:
        self.row, self.own_name = row, own_name
        self.found = known_terms().find(row)
        self.kinds = {match.value.kind for match in self.found}
        self.mood: Sense | None = None  # of the word that colours what follows: "not", "to be"
        self.mood_from = 0  # where that word, or the last thing it coloured, ended

    @property
    def _denied(self) -> bool:
        return self.mood in (Sense.NOT_BEFORE, Sense.NOT_AFTER)

    def _after(self, match: Match[Term], skipping: frozenset[str] = frozenset()) -> Words:
        start = match.end
        while start < len(self.row) and self.row[start] in skipping:
            start += 1
        return self.row[start:]

    def _before(self, match: Match[Term], words: int) -> Words:
        return self.row[max(match.start - words, 0) : match.start]

    def _not_done(self, match: Match[Term], is_bare: bool, after: Words) -> list[Term] | None:
        """What stands in the work's place, unless the words show that it was done."""
        kind, mood = match.value.kind, self.mood
        between = set(self.row[self.mood_from : match.start]) - self.own_name
        is_close = between <= _AUXILIARIES | {"or", "nor", "and"}
        if begins_with(after, Sense.NOT_AFTER) or begins_with(after, Sense.PUT_OFF):
            return [Term(Sense.UNDONE, kind)]
        if self._denied and "for" not in between:
            return [Term(Sense.UNDONE, kind) if is_close or is_bare else Term(Sense.UNSURE)]
        if mood == Sense.DOUBT and is_close:
            return [Term(Sense.UNSURE)]
        if self._is_a_choice(match) or (not is_bare and after[:1] == ("if",)):
            return [Term(Sense.UNSURE, Form.JOB)]
        if mood == Sense.SUPPLY and not (self._before(match, 1) == ("and",) and not is_bare):
            return [
                Term(Sense.UNDONE) if self._may_describe(match, is_bare) else Term(Sense.UNSURE)
            ]
        if mood == Sense.LATER or (mood == Sense.BEFORE and (is_bare or is_close)):
            is_plain = (
                is_bare
                or (is_close and ("and" not in between or "be" in self.row))
                or "be" in between
            )
            return [Term(Sense.UNDONE) if is_plain else Term(Sense.UNSURE)]
        if begins_with(after, Sense.LATER_AFTER) or self._is_supplied(match, is_bare):
            return [Term(Sense.UNDONE)]
        if mood == Sense.EARLIER and (is_bare or not between):
            return []
        if self._before(match, 1) == ("be",) and "had" not in self._before(match, 3):
            return [Term(Sense.UNDONE)]
        if self._only_describes(match, is_bare):
            return []
        if self._before(match, 1) == ("being",) or self._is_what_was_seen(match):
            return [Term(Sense.UNSURE)]
        return self._only_named(match) if is_bare else None

    def _only_describes(self, match: Match[Term], is_bare: bool) -> bool:
        """As in "the new injector failed" and "photos of renewed valve"."""
        word = self.row[match.start]
        is_adjective = match.end == match.start + 1 and (word == "new" or not is_bare)
        return is_adjective and self._before(match, 1) in (
            ("the",),
            ("of",),
            ("newly",),
            ("recently",),
        )

    def _is_what_was_seen(self, match: Match[Term]) -> bool:
        """As in "inspected overhauled piston", which may also have lost a comma."""
        follows_look = self._before(match, 1) in (("inspected",), ("checked",), ("tested",))
        is_first = self.own_name.isdisjoint(self.row[: match.start])
        return follows_look and is_first and not self.own_name.isdisjoint(self._after(match)[:1])

    def _is_a_choice(self, match: Match[Term]) -> bool:
        """As in "replaced/repaired"."""
        kinds = {match.value.kind, *(m.value.kind for m in self.found if m.start == match.end)}
        return kinds == {Sense.REPLACED, Sense.REPAIRED} and "new" not in self.row

    def _is_forced(self, match: Match[Term]) -> bool:
        """As in "had to renew", or is no verb at all: "changed to new"."""
        return self.row[match.start] == "new" or "had" in self._before(match, 2)

    def _may_describe(self, match: Match[Term], is_bare: bool) -> bool:
        """As "overhauled" does in "two overhauled injectors received"."""
        return (
            is_bare
            or match.value.kind == Sense.OVERHAULED
            or "spare" in self.row[match.start : match.end]
        )

    def _is_supplied(self, match: Match[Term], is_bare: bool) -> bool:
        supply = next(
            (m for m in self.found if m.value.kind == Sense.SUPPLY and m.start >= match.end), None
        )
        is_apart = supply is None or not {"and", "with"}.isdisjoint(
            self.row[match.end : supply.start]
        )
        is_put_in = any(m.value.kind == Sense.FITTED for m in self.found)
        return not is_apart and not is_put_in and self._may_describe(match, is_bare)

    def _only_named(self, match: Match[Term]) -> list[Term] | None:
        """A noun or an order tells of work done only if nothing round it says otherwise."""
        kind, before, rest = match.value.kind, self._before(match, 3), self.row[match.end :]
        later = [m.value.kind for m in self.found if m.start >= match.end]
        if vocabulary.listed("wording", "if_needed").find(rest):
            return [Term(Sense.UNDONE, Form.IF_NEEDED)]
        is_due = "overdue" in rest or (
            "due" in rest and rest[rest.index("due") + 1 :][:1] != ("to",) and "per" not in rest
        )
        if any(each in _NOT_YET for each in later) or (is_due and Sense.DONE not in self.kinds):
            return [Term(Sense.UNDONE, kind if Sense.PUT_OFF in later else "")]
        lead = [word for word in before if word in _REFERS_TO | _LEADS_TO][-1:]
        if not lead or self._is_forced(match) or Sense.DONE in self.kinds:
            return None
        if lead[0] in _LEADS_TO:
            # "Liner to renew" is a plan. After "stopped to renew the liner" it may be done.
            is_plan = (
                self.own_name.issuperset(self.row[: match.start - 1]) or Sense.REMOVED in self.kinds
            )
            return [Term(Sense.UNDONE if is_plan else Sense.UNSURE)]
        if kind == Sense.OVERHAULED and self._describes(before[before.index(lead[0]) + 1 :]):
            return [Term(Sense.OCCASION), Term(Sense.PLANNED)]
        return [Term(Sense.UNSURE)] if before[-1] == lead[0] else None

    def _describes(self, words: Words) -> bool:
        """Whether such words may stand between "during" and "overhaul"."""
        return not any(word in ("port", "sea", "anchor", "anchorage") for word in words)
