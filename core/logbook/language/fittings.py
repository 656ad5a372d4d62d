"""Keeps work on a gasket, a pipe or a tool apart from work on the part that it is on."""

from core.logbook.language import vocabulary
from core.logbook.language.job_drafts import DOUBT, UNSURE, Draft
from core.logbook.language.job_lists import Gathering
from core.logbook.language.nouns import Thing
from core.logbook.language.part_names import (
    renews_the_whole,
    usual_name,
)
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term

_FASTENERS = frozenset({"stud", "bolt", "nut", "screw"})
MAY_BE_A_PART = (("valve",), ("pump",), ("bearing",))


class Fittings(Gathering):
    def __init__(self) -> None:
        super().__init__()
        self.aside: Thing | None = None  # an attachment or spare that "renewed" would be said of
        self.aside_in: Segment | None = None  # the stretch that named it

    def take_attachment(self, segment: Segment, thing: Thing) -> None:
        ends_list = segment.link == "and" and segment.has_verb and not segment.verb_first
        for draft in self.listed if ends_list else ():
            draft.take(segment)  # "liner and seals renewed"
        if ends_list and self.listed:
            self.listed = []
        elif self.group and segment.has(*WORK, Sense.TENDED) and _is_apart(thing):
            for draft in self.group:  # the fault lay in the sensor or the pipe
                draft.rest += [] if draft.has(*WORK, Sense.UNDONE) else [Term(Sense.KEPT)]
            self.aside = None
        elif self.group and _is_attached(self.group[-1], segment, thing):
            for draft in self.group:
                harm = Sense.DOUBT if draft.has(*WORK) else Sense.ASIDE
                terms = (
                    Term(harm, t.detail) if t.kind in HARM else t
                    for t in as_attached(segment.terms)
                )
                draft.take_terms(segment, terms)
            is_open = segment.has(*HARM) and not segment.has_verb
            self.aside = thing if is_open and thing.words[-1] not in _FASTENERS else None
        else:
            if self.aside and self.aside_in and not (segment.owner or segment.positions):
                segment.owner, segment.positions = self.aside_in.owner, self.aside_in.positions
            self.group, self.aside, self.aside_in = [], thing, segment
            self.lead = [each for each in self.lead if not each.has(*HARM)]
            self.verb = segment if segment.verb_first else None
        self.listed = [] if segment.terms else self.listed

    def lead_with_fitting(self, segment: Segment, thing: Thing) -> None:
        """In "injector 1 spring broken, injector changed" the spring gives the place and reason."""
        named = self.aside_in if self.aside else None
        if named and named.owner and named.owner.is_akin(thing) and not segment.positions:
            harm = [term for term in named.terms if term.kind in HARM]
            self.lead.append(
                Segment(".", named.is_action, harm or [DOUBT], positions=named.positions)
            )

    def take_for_owner(self, segment: Segment, following: list[Segment]) -> None:
        """Work told after a fitting may yet be on the part: "spring broken, valve changed"."""
        named = self.aside_in
        if self.group or not named or named.has(*WORK) or not segment.has(*WORK, *HARM):
            return
        owner, piece = named.owner, segment.thing
        if piece and not owner:
            if (
                piece.words in MAY_BE_A_PART
                and named.thing
                and piece.words[0] not in named.thing.words
            ):
                self.group, self.aside = [self.new(None, named.positions)], None
                self.group[0].take(segment)
            return
        if not owner or not segment.has(*WORK):
            return
        is_whole = piece and (
            piece.words[-1] in owner.words or renews_the_whole(piece.words, owner.family)
        )
        is_shaky = named.has_unknown or not named.has(*HARM) or named.has_verb
        if not (is_whole or segment.says_whole or is_shaky):
            return
        self.group, self.aside = [self.new(owner, named.positions)], None
        self.group[0].take_terms(named, (term for term in named.terms if term.kind in HARM))
        self.group[0].take(segment)
        self.group[0].rest.append(DOUBT if is_whole else UNSURE)


def _is_apart(thing: Thing) -> bool:
    return thing.words[-1:] in vocabulary.listed("sentences", "apart").values


def _is_attached(draft: Draft, segment: Segment, thing: Thing) -> bool:
    """A filter or a fuel pipe is a thing in its own right, and a job put off is not mended."""
    if not draft.thing or usual_name(thing.words) or draft.has(Sense.UNDONE):
        return False
    is_anothers = segment.owner and segment.owner.family != draft.thing.family
    return segment.positions in ("", draft.positions) and not is_anothers


def as_attached(terms: list[Term]) -> list[Term]:
    done = (*WORK, Sense.TENDED)
    return [
        Term(Sense.TENDED, Form.ATTACHED) if t.kind in done and t.detail != Form.DRESSED else t
        for t in terms
    ]
