"""How the parts named in one row share a verb, a reason or a cylinder."""

from core.logbook.language.job_drafts import DOINGS, DOUBT, UNSURE, Draft, same_job
from core.logbook.language.nouns import Thing
from core.logbook.language.part_names import renews_the_whole
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term
from core.logbook.language.tokens import Role

_IN_A_LIST = (",", "and")
_BEAR_RINGS = (("piston",), ("cylinder", "liner"))


class Gathering:
    def __init__(self) -> None:
        self.drafts: list[Draft] = []
        self.group: list[Draft] = []  # what "renewed" or "both leaking" would now be said of
        self.listed: list[Draft] = []  # names that wait for the verb at the end of their list
        self.lead: list[Segment] = []  # what was said before its part was named
        self.verb: Segment | None = None  # the last verb that stood before its part
        self.cylinder = ""  # the last position that the next part may share
        self.planned = False  # said of the whole row

    def new(self, thing: Thing | None, positions: str = "") -> Draft:
        self.drafts.append(Draft(thing, positions))
        return self.drafts[-1]

    def place(self, segment: Segment) -> None:
        """Gives the group its positions, or begins the same parts at others."""
        first = self.group[0]
        if first.positions == segment.positions:
            return
        is_placed = first.says_all or any(
            d.positions and (d.is_headed or not d.is_borrowed) for d in self.group
        )
        if is_placed or (first.has(*WORK) and segment.has_verb):
            earlier, self.group = self.group, [self.new(draft.thing) for draft in self.group]
            if _is_likewise(segment):  # "no. 2 changed, also no. 5"
                for old, new in zip(earlier, self.group, strict=True):
                    new.did, new.rest = list(old.did), list(old.rest)
            else:
                self._share_verb(segment, self.group)
        for draft in self.group:
            draft.positions, draft.is_borrowed = segment.positions, False

    def take_part(self, segment: Segment, thing: Thing, following: list[Segment]) -> None:
        header = next((each.positions for each in reversed(self.lead) if each.positions), "")
        thing = _whole_or_piece(segment, thing)
        draft = None if header else same_job(self.drafts, segment, thing)
        if draft:
            _rename_as_whole(draft, thing)
        is_new, draft = draft is None, draft or self.new(thing)
        if segment.positions:
            draft.positions, draft.is_borrowed = segment.positions, False
        draft.says_all = draft.says_all or (
            segment.says_all and not (draft.positions or self.listed)
        )
        if is_new and self.group and _is_likewise(segment):  # "liner changed, rings too"
            before = self.group[-1]
            draft.did += [term for term in before.did if term.kind in DOINGS]
            draft.rest += [term for term in before.rest if term.kind in DOINGS]
            draft.rest += [DOUBT] if before.has(*HARM) else []
        told_of = self._join_list(segment, draft, following, is_new)
        self._take_lead(segment)
        for each in told_of:
            has_own_reason = each is not draft and each.has(Sense.PLANNED)
            each.take(segment, leaving=HARM if has_own_reason else ())
        if (
            header
            and draft.thing
            and draft.thing.kind == ("piston", "ring")
            and segment.positions not in ("", header)
        ):
            draft.rest.append(UNSURE)  # "cyl 3, no. 1 ring": a ring has a number of its own
        self._borrow(segment, draft, header)
        self.take_along(segment, draft)

    def take_along(self, segment: Segment, draft: Draft) -> None:
        """The parts of "with new rings" go where the part that they came with is."""
        for other in segment.along:
            if draft.thing and draft.thing.is_akin(other):
                continue
            along = self.new(other, draft.positions)
            along.is_borrowed, along.says_all = True, draft.says_all
            along.take_terms(
                segment,
                (t for t in segment.terms if t.kind in (Sense.PLANNED, Sense.UNDONE, Sense.UNSURE)),
            )
            along.take_terms(
                segment, [Term(Sense.REPLACED)] if segment.has(*WORK, Sense.KEPT) else []
            )

    def _join_list(
        self, segment: Segment, draft: Draft, following: list[Segment], is_new: bool
    ) -> list[Draft]:
        """The jobs of which the stretch tells. A list's verb stands before it, or after it."""
        is_joined = segment.link in _IN_A_LIST
        sharing = self.listed if is_joined and not (segment.verb_first and segment.has_verb) else []
        may_join = is_new or (segment.link in ".;" and not draft.has(*WORK))
        only_names = may_join and not (segment.has(*DOINGS, *HARM, Sense.GOOD) or segment.has_past)
        goes_on = is_new and is_joined and not sharing and not _has_later_verb(segment, following)
        if goes_on and (only_names or segment.link == "and") and self._share_verb(segment, [draft]):
            if self._may_be_its_owner(segment, draft):
                draft.rest.append(UNSURE)
            for other in self.group if segment.has(*HARM) else ():
                other.rest.append(DOUBT)  # the reason at the end may be theirs too
            self.group, self.listed = [*self.group, draft], []
            return [draft]
        if only_names and segment.link == "and" and any(d.has(*HARM) for d in self.group):
            draft.rest.append(DOUBT)  # "wrecked the piston and the head"
        self.group = [*sharing, draft]
        self.listed = self.group if only_names else []
        if segment.has_verb:
            self.verb = segment if segment.verb_first else None
        return self.group

    def _may_be_its_owner(self, segment: Segment, draft: Draft) -> bool:
        """As the head may be in "replaced studs, head 3" and "changed seals of liner and head"."""
        verb = self.verb
        if not (verb and verb.thing and draft.thing):
            return False
        if segment.link == "and":
            return verb.thing.role == Role.ATTACHMENT and verb.owner is not None
        if verb.positions or not segment.positions:
            return False
        are_its_rings = verb.thing.kind == ("piston", "ring") and draft.thing.kind == ("piston",)
        return are_its_rings or verb.thing.role != Role.PART

    def _share_verb(self, segment: Segment, drafts: list[Draft]) -> bool:
        verb = self.verb
        if (
            not verb
            or segment.has_verb
            or segment.has(Sense.GOOD)
            or segment.hedges
            or segment.link not in _IN_A_LIST
        ):
            return False
        for draft in drafts:
            draft.take_terms(verb, (t for t in verb.terms if t.kind in (*DOINGS, Sense.PLANNED)))
        return True

    def _take_lead(self, segment: Segment) -> None:
        """What was said before the part was named: "routine overhaul cyl 4: cover ..."."""
        lead, self.lead = self.lead, []
        for n, each in enumerate(lead):
            links = [later.link for later in (*lead[n + 1 :], segment)]
            is_title = links[0] == ":"
            is_its_verb = (
                set(links) == {"and"}
                or not (segment.has_verb or self.listed)
                or each.is_action != segment.is_action
            )
            self.planned = self.planned or (each.has(Sense.PLANNED) and len(self.drafts) == 1)
            for draft in self.group:
                draft.excepted += [each.excepted] if each.excepted else []
                if is_its_verb:
                    draft.take(each)
                elif each.has_unknown and each.has(*HARM) and not {".", ";"}.isdisjoint(links):
                    draft.rest.append(DOUBT)  # "Generator tripped. Injector 3 changed"
                else:
                    draft.take_terms(each, _as_background(each, is_title))
                if is_title and each.has_unknown and not each.terms:
                    draft.rest.append(UNSURE)  # it may name another machine
            if is_its_verb and each.has_verb and not segment.has_verb:
                self.verb = each
            elif not is_its_verb and not is_title and _reports_work(each):
                self.drafts.insert(0, Draft(None, each.positions))  # on something not named
                self.drafts[0].take(each)

    def _borrow(self, segment: Segment, draft: Draft, header: str) -> None:
        """A part with no position of its own is in the cylinder that the row has named."""
        if header or segment.positions:
            self.cylinder = (segment.positions or header) if header or segment.of_cylinder else ""
        in_list = {each.positions for each in self.group if each.positions and not each.is_borrowed}
        shared = min(in_list) if len(in_list) == 1 else self.cylinder
        last = next((d for d in reversed(self.drafts) if d.positions and d is not draft), None)
        if not shared and last and last.thing and draft.thing:
            are_its_rings = (
                draft.thing.kind == ("piston", "ring") and last.thing.family in _BEAR_RINGS
            )
            shared = last.positions if segment.refers_back or are_its_rings else ""
        if (
            shared
            and draft.thing
            and draft.thing.kind == ("piston", "ring")
            and not draft.positions
        ):
            draft.says_all = False  # all the rings of that one piston
        for each in self.group:
            if shared and not each.positions and (header or not each.says_all):
                each.positions, each.is_borrowed, each.is_headed = shared, True, bool(header)


def _is_likewise(segment: Segment) -> bool:
    """Whether a stretch only says that the same goes for its own part or position."""
    says_more = segment.has_unknown or any(term.kind != Sense.PLANNED for term in segment.terms)
    return segment.says_same and not says_more


def _whole_or_piece(segment: Segment, thing: Thing) -> Thing:
    """In "piston no. 5 crown cracked" the part is the piston, unless the ship follows crowns."""
    owner = segment.owner
    if not owner or owner.family != thing.family or thing.part not in ("", owner.part):
        return thing
    is_exchanged = any(t.kind in WORK and t.kind != Sense.REPAIRED for t in segment.terms)
    return owner if renews_the_whole(thing.words, thing.family) or not is_exchanged else thing


def _rename_as_whole(draft: Draft, thing: Thing) -> None:
    """In "T/C bearing failed, cartridge renewed" the job is the turbocharger's."""
    was = draft.thing
    if not was or was.kind in (thing.family, thing.kind) or draft.has(*WORK):
        return
    if thing.part or thing.kind == thing.family:
        draft.thing = (
            thing
            if thing.kind == thing.family or renews_the_whole(thing.words, thing.family)
            else was
        )
    elif renews_the_whole(thing.words, thing.family):
        draft.thing = Thing(Role.PART, thing.family)


def _as_background(segment: Segment, is_title: bool) -> list[Term]:
    """Its reasons and findings, without its own work."""
    own = (*WORK, Sense.TENDED, Sense.DONE, *(() if is_title else (Sense.UNDONE,)))
    terms = [term for term in segment.terms if term.kind not in own]
    return [*terms, DOUBT] if segment.has_unknown and not segment.has_verb else terms


def _reports_work(segment: Segment) -> bool:
    return any(term.kind in WORK and term.detail != Form.BARE for term in segment.terms)


def _has_later_verb(segment: Segment, following: list[Segment]) -> bool:
    """Whether a name begins a list of its own: "changed head 1, piston and liner 2 checked"."""
    for later in following if segment.link == "," else ():
        if later.link not in _IN_A_LIST or not later.thing:
            return False
        if later.has_verb:
            return later.link == "and" and not later.verb_first
    return False
