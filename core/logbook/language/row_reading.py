"""Goes through the stretches of a row, and decides what each is about."""

from core.logbook.language.fittings import MAY_BE_A_PART, Fittings, as_attached
from core.logbook.language.job_drafts import DOINGS, UNSURE, Draft, Job, same_job
from core.logbook.language.nouns import Thing
from core.logbook.language.part_names import (
    nouns_for,
    renews_the_whole,
)
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Sense, Term
from core.logbook.language.settling import settled
from core.logbook.language.tokens import Role


class RowReading(Fittings):
    """How parts share a verb or a cylinder is `Gathering`'s to say."""

    def __init__(self, found: list[Segment]) -> None:
        super().__init__()
        self.segments = found

    def jobs(self) -> tuple[Job, ...]:
        for n, segment in enumerate(self.segments):
            following = self.segments[n + 1 : n + 8]
            if not segment.thing and segment.beside and not self.drafts:
                segment.thing = segment.beside[0]
            if segment.is_exception and self._take_exception(segment):
                continue
            if segment.thing is None:
                self._take_words(segment, following)
            elif not self._take_spare(segment, segment.thing):
                self._take_thing(segment, segment.thing, following)
        # A fitting that is named in a later sentence is not what "no. 3 overhauled" was said of.
        is_placed = any(each.has(*WORK) and each.of_cylinder for each in self.lead)
        is_apart = is_placed and self.aside_in and self.aside_in.link in ".?"
        if any(each.has(*WORK) for each in self.lead) and (is_apart or not self.aside):
            lost = self.new(None, next((s.positions for s in self.lead if s.positions), ""))
            for each in self.lead:
                lost.take(each)
        return settled(self.drafts, self.segments, self.planned)

    def _take_exception(self, segment: Segment) -> bool:
        """False if the stretch is still to be taken as any other is."""
        if not self.group:  # "Besides no. 6, all injectors ..."
            self.lead.append(segment)
            return True
        first = self.group[0]
        if not segment.excepted and segment.thing:  # "all renewed except the liner"
            segment.terms = [Term(Sense.UNDONE)]
            return False
        if not segment.excepted:
            for draft in self.group:
                draft.rest.append(UNSURE)
        elif first.has(*WORK):
            for draft in self.group:
                draft.excepted.append(segment.excepted)
            # What follows is of the one that was left out, or gives the reason for them all.
            self.planned = self.planned or segment.has(Sense.PLANNED)
            self.group = [self.new(first.thing, segment.excepted)]
            self.group[0].take(segment)
            self.group[0].rest.append(Term(Sense.UNDONE))
        elif first.has(*DOINGS, Sense.GOOD):  # "all good except no. 4, which was renewed"
            segment.positions, segment.excepted = segment.excepted, ""
            return False
        else:  # "all injectors except no. 2 renewed"
            for draft in self.group:
                draft.excepted.append(segment.excepted)
                draft.take(segment)
        return True

    def _take_words(self, segment: Segment, following: list[Segment]) -> None:
        """A stretch that names no thing speaks of the last that was named, or of the next."""
        spare = self.aside if self.aside and self.aside.role == Role.PART else None
        if spare and segment.positions and segment.has(Sense.FITTED):  # "unpacked and fitted to 5"
            self.group, self.aside = [self.new(spare, segment.positions)], None
            self.group[0].take(segment)
            return
        if not (self.group or self.aside) or _heads_the_next(segment, following):
            self.lead.append(segment)
            return
        if segment.has(Sense.PLANNED) and not segment.has(*HARM):
            is_aside = segment.has_verb or segment.link == "("
            self.planned = self.planned or segment.says_all or not is_aside
        if self.aside and segment.has(*WORK):
            # After "valve leaking, gasket blown", "renewed" may be said of either.
            for draft in self.group:
                doubt = Term(Sense.UNSURE) if segment.says_whole else UNSURE
                draft.rest += [] if draft.has(*WORK) else [doubt]
            self.take_for_owner(segment, following)
            return
        is_chore = segment.has(Sense.TENDED, Sense.INSPECTED) and not segment.has(*WORK, *HARM)
        is_apart = segment.is_measure or (is_chore and segment.has_unknown)
        if not self.group or (is_apart and self.group[0].has(*WORK)):
            return  # "painted floor plates"
        if segment.is_shelved and segment.says_spare and not segment.has(*WORK):
            segment.terms = [t for t in segment.terms if t.kind != Sense.KEPT]  # as a spare
        if is_chore and self.group[-1].was_last_of_a_fitting:
            segment.terms = as_attached(segment.terms)  # "nuts slack, tightened"
        if segment.positions:
            self.place(segment)
        if segment.picks_some and segment.has(*WORK) and len(self.group) > 1:
            segment.is_unsure = True  # "injector and valve looked at, one of them changed"
        is_for_all = segment.says_all and segment.has(*WORK)
        waiting = [d for d in self.drafts if is_for_all and d.has(*HARM) and not d.has(*DOINGS)]
        told_of = list(dict.fromkeys([*self.group, *waiting]))
        if is_for_all:
            _settle_reference(segment, told_of)
        for draft in told_of:
            draft.take(segment)
            draft.says_all = draft.says_all or (is_for_all and not draft.has(Sense.INSPECTED))
        self.take_along(segment, self.group[-1])
        self.listed = []

    def _take_spare(self, segment: Segment, thing: Thing) -> bool:
        """Work on a spare, or on the part that came out, is not work on the machine."""
        same = same_job(self.drafts, segment, thing)
        if segment.is_old and same and same.has(*WORK):
            same.take_terms(segment, (term for term in segment.terms if term.kind not in DOINGS))
            return True
        if not segment.is_spare:
            return False
        is_placed = any(each.positions for each in (segment, *self.lead))
        is_put_in = segment.verb_first and Term(Sense.REPLACED) in segment.terms
        went_in = is_put_in and not (segment.on_bench or segment.is_shelved)
        if segment.has(Sense.FITTED) or (
            segment.has(Sense.REPLACED)
            and (same or is_placed or went_in or (self.group and thing.role == Role.PIECE))
        ):
            segment.terms = [
                Term(Sense.REPLACED, t.detail) if t.kind == Sense.FITTED else t
                for t in segment.terms
            ]
            return False
        if segment.positions and (
            segment.has(*WORK, Sense.UNSURE) or not (segment.has_verb or segment.hedges)
        ):
            segment.is_unsure = True  # "no. 2" may be the spare's own number
            return False
        self.group, self.aside, self.aside_in, self.lead = [], thing, None, []
        return True

    def _take_thing(self, segment: Segment, thing: Thing, following: list[Segment]) -> None:
        last = self.group[-1] if self.group else None
        # In "valve and injector renewed, the valve was burnt" it is not the last one named.
        called = (d for d in reversed(self.drafts) if d.thing and d.thing.words[-1:] == thing.words)
        meant = next(called, last) if thing.role == Role.PIECE else last
        owner = segment.owner or (meant.thing if meant else None)
        if thing.role == Role.ATTACHMENT or _only_adds_to(last, segment, thing):
            self.take_attachment(segment, thing)
        elif thing.role == Role.PART or owner:
            if owner and thing.role == Role.PIECE:
                if not segment.owner and segment.has(*WORK) and self._may_be_another(thing, owner):
                    segment.terms = [UNSURE, Term(Sense.UNSURE)]
                ends_list = segment.link == "and" and any(d.thing == owner for d in self.listed)
                thing = (
                    owner
                    if ends_list and not segment.verb_first
                    else _as_its_owner(segment, thing, owner)
                )
            self.lead_with_fitting(segment, thing)
            self.take_part(segment, thing, following)
            self.aside = None
        elif self.aside:  # a piece of the attachment, as a rule
            self.take_for_owner(segment, following)
        elif segment.has(*WORK) or (segment.has_strange_verb and segment.of_cylinder):
            # "bearings renewed": of what, will have to be asked
            self.group = [self.new(None, segment.positions)]
            self.group[0].take(segment)
        elif _begins_a_list(segment, thing, following):  # "pump and injector changed"
            self.group = self.listed = [self.new(None, segment.positions)]
        else:
            self.lead.append(segment)

    def _may_be_another(self, piece: Thing, owner: Thing) -> bool:
        """As in "turbocharger hit by bits from exhaust valve 4. Valve changed"."""
        others = (thing for segment in self.segments for thing in segment.beside)
        return owner.words[-1:] != piece.words and any(t.words[-1:] == piece.words for t in others)


def _settle_reference(segment: Segment, drafts: list[Draft]) -> None:
    """In "valve 3 broke and hit the cover, both changed" there must be two, in one cylinder."""
    places = {draft.positions for draft in drafts if draft.positions}
    for draft in drafts if len(places) == 1 else ():
        if not draft.positions and not draft.says_all:
            draft.positions, draft.is_borrowed = min(places), True
    if segment.says_both and len(drafts) == 1 and drafts[0].positions.isdigit():
        segment.is_unsure = True


def _heads_the_next(segment: Segment, following: list[Segment]) -> bool:
    """As "cyl 4 hot" does in "cyl 3 injector renewed. Cyl 4 hot, valve changed"."""
    if segment.link == "." and following and following[0].link == ":" and following[0].thing:
        return not segment.has(*WORK)  # "Breakdown: turbocharger repaired"
    if not (segment.positions and following and following[0].thing) or following[0].positions:
        return False
    return not segment.has(*WORK) and (segment.link == "." or not segment.has_verb)


def _begins_a_list(segment: Segment, piece: Thing, following: list[Segment]) -> bool:
    may_be_a_part = piece.words in MAY_BE_A_PART and not segment.terms
    return may_be_a_part and any(s.link == "and" and s.has(*WORK) for s in following[:1])


def _only_adds_to(last: Draft | None, segment: Segment, thing: Thing) -> bool:
    """As a piece that the ship does not follow does in "piston overhauled, crown renewed"."""
    if not (last and last.thing and last.has(Sense.OVERHAULED, Sense.REPLACED)):
        return False
    is_lacked = not (thing.part or segment.owner or segment.positions) and segment.has(*WORK)
    is_piece = last.thing.family == thing.family != thing.kind
    return is_lacked and is_piece and not renews_the_whole(thing.words, thing.family)


def _as_its_owner(segment: Segment, piece: Thing, owner: Thing) -> Thing:
    """A new seat leaves the valve its age. A new "valve", or a bearing's new shells, do not."""
    is_whole = piece.words[-1] in (*owner.words, *owner.family, *nouns_for(owner.family))
    if not is_whole and not renews_the_whole(piece.words, owner.family):
        # A valve in a head, or a pump after an injector, is likely to be a part of its own.
        is_beside = owner.kind == ("cylinder", "head") or (
            not segment.owner and piece.words == ("pump",)
        )
        may_be_a_part = segment.is_unsure or (is_beside and piece.words in MAY_BE_A_PART)
        is_open = segment.has(Sense.OVERHAULED) or (may_be_a_part and segment.has(*WORK))
        segment.terms = [Term(Sense.UNSURE)] if is_open else _as_tending(segment.terms)
    return owner


def _as_tending(terms: list[Term]) -> list[Term]:
    """Work on a piece or an attachment leaves the part its age."""
    return [Term(Sense.TENDED) if t.kind in WORK and t.kind != Sense.REPAIRED else t for t in terms]
