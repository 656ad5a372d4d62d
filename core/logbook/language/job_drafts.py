"""The jobs of one row while its sentences are being read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core.logbook.language.nouns import Thing
from core.logbook.language.part_names import renews_the_whole
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term
from core.logbook.language.tokens import Role
from core.logbook.language.vocabulary import Words

UNSURE = Term(Sense.UNSURE, Form.JOB)
DOUBT = Term(Sense.DOUBT)
DOINGS = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT, Sense.UNDONE, Sense.UNSURE, Sense.DONE)


class Job(NamedTuple):
    name: Words  # as the row calls the part; empty if it names none
    part: str  # the ship's name for it; blank if she has no such part
    positions: str  # as they would be typed in a Cylinder cell
    is_borrowed: bool  # the positions were given for another part in the row
    did: tuple[Term, ...]  # from the column for what was done
    rest: tuple[Term, ...]


@dataclass(eq=False)
class Draft:
    thing: Thing | None
    positions: str = ""
    is_borrowed: bool = False
    says_all: bool = False
    says_both: bool = False  # which is all of them only where there are two
    has_company: bool = False
    is_told_only: bool = False
    excepted: list[str] = field(default_factory=list)
    did: list[Term] = field(default_factory=list)
    rest: list[Term] = field(default_factory=list)
    told: list[Segment] = field(default_factory=list)  # the stretches that spoke of it
    is_headed: bool = False  # its positions stood alone, just before its name
    on_bench: bool = False  # its words speak of the workshop
    is_shelved: bool = False  # or of the store

    def has(self, *kinds: Sense) -> bool:
        return any(term.kind in kinds for term in (*self.did, *self.rest))

    @property
    def was_last_of_a_fitting(self) -> bool:
        named = [each.thing for each in self.told if each.thing]
        return bool(named) and named[-1].role == Role.ATTACHMENT

    def take(self, segment: Segment, leaving: Sequence[Sense] = ()) -> None:
        self.take_terms(segment, (term for term in segment.terms if term.kind not in leaving))
        self.on_bench = self.on_bench or segment.on_bench
        self.is_shelved = self.is_shelved or segment.is_shelved
        self.says_both = self.says_both or segment.says_both
        self.has_company = self.has_company or segment.has_company
        self.is_told_only = self.is_told_only or segment.is_told_only
        if segment.has_strange_verb:
            self.rest.append(Term(Sense.UNSURE))
        if segment.is_unsure or segment.has_unknown or (segment.describes and not self.has(*WORK)):
            self.rest.append(UNSURE if segment.is_unsure else DOUBT)

    def take_terms(self, segment: Segment, terms: Iterable[Term]) -> None:
        (self.did if segment.is_action else self.rest).extend(terms)
        if segment not in self.told:
            self.told.append(segment)

    def goes_on_in(self, segment: Segment, thing: Thing) -> bool:
        """Whether a later mention of the same family of part is of this same job."""
        if not self.thing or self._is_elsewhere(segment):
            return False
        if self.thing.part == thing.part and (thing.part or self.thing.kind == thing.kind):
            return True
        is_piece = thing.kind != thing.family
        tells_of_whole = not segment.has(*WORK) or renews_the_whole(thing.words, thing.family)
        was_piece = self.thing.kind != thing.family and not self.has(*WORK)
        return (is_piece and tells_of_whole) or was_piece

    def _is_elsewhere(self, segment: Segment) -> bool:
        if not segment.positions:
            are_rings = self.thing is not None and self.thing.kind == ("piston", "ring")
            is_everywhere = segment.says_all and not (are_rings and self.has(*HARM))
            return is_everywhere and bool(self.positions) and segment.verb_first
        if self.says_all or self.positions:
            return self.positions != segment.positions
        return self.has(*WORK) and segment.has_verb

    def job(self) -> Job:
        every = "both" if self.says_both else "all"
        positions = self.positions or (every if self.says_all or self.excepted else "")
        if self.excepted:
            positions += f" except {','.join(self.excepted)}"
        name, part = (self.thing.words, self.thing.part) if self.thing else ((), "")
        return Job(name, part, positions, self.is_borrowed, tuple(self.did), tuple(self.rest))


def same_job(drafts: Sequence[Draft], segment: Segment, thing: Thing) -> Draft | None:
    """The earlier job that this mention of a part goes on with."""
    for draft in reversed(drafts):
        if draft.thing and draft.thing.is_akin(thing):
            return draft if draft.goes_on_in(segment, thing) else None
    return None
