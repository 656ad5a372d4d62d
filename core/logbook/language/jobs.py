"""A cell's sentences -> the jobs that it tells of: to which part, where, and with what terms."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from core.logbook.language.clauses import HARM, WORK, Form, Term
from core.logbook.language.part_names import PartNames, renews_the_whole, usual_name
from core.logbook.language.segments import Segment, Thing, segments
from core.logbook.language.senses import Sense
from core.logbook.language.tokens import Role, Tokeniser
from core.logbook.language.vocabulary import Words

_UNSURE = Term(Sense.UNSURE, Form.JOB)
_DOINGS = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT, Sense.UNDONE, Sense.UNSURE, Sense.DONE)
_FASTENERS = frozenset({"stud", "bolt", "nut", "screw"})
_IN_A_LIST = (",", "and")


class Job(NamedTuple):
    name: Words  # as the row calls the part; empty if it names none
    part: str  # the ship's name for it; blank if she has no such part
    positions: str  # as they would be typed in a Cylinder cell
    is_borrowed: bool  # the positions were given for another part in the row
    did: tuple[Term, ...]  # from the column for what was done
    rest: tuple[Term, ...]


@dataclass(eq=False)
class _Draft:
    thing: Thing | None
    positions: str = ""
    is_borrowed: bool = False
    says_all: bool = False
    excepted: list[str] = field(default_factory=list)
    did: list[Term] = field(default_factory=list)
    rest: list[Term] = field(default_factory=list)

    def has(self, *kinds: Sense) -> bool:
        return any(term.kind in kinds for term in (*self.did, *self.rest))

    def take(self, segment: Segment, terms: Sequence[Term] | None = None) -> None:
        (self.did if segment.is_action else self.rest).extend(
            segment.terms if terms is None else terms
        )
        if terms is None:
            self.rest += (
                [_UNSURE]
                if segment.is_unsure
                else [Term(Sense.DOUBT)]
                if segment.has_unknown
                else []
            )

    def job(self) -> Job:
        positions = self.positions or ("all" if self.says_all or self.excepted else "")
        if self.excepted:
            positions += f" except {','.join(self.excepted)}"
        name, part = (self.thing.words, self.thing.part) if self.thing else ((), "")
        return Job(name, part, positions, self.is_borrowed, tuple(self.did), tuple(self.rest))


class JobFinder:
    """For the rows of one type of machine. `may_grow` is as for `Tokeniser`."""

    def __init__(self, parts: PartNames, may_grow: bool) -> None:
        self._tokeniser = Tokeniser(parts, may_grow)
        self.jobs = lru_cache(20_000)(self._jobs)

    def _jobs(self, *texts: tuple[str, bool]) -> tuple[Job, ...] | None:
        """Each text comes with whether it is from the column for what was done.

        None if the texts name nothing; no jobs if what they name is no fitted part of this ship.
        """
        found = [
            s
            for text, is_action in texts
            for s in segments(self._tokeniser.tokens(text), is_action)
        ]
        if not any(segment.thing or segment.beside or segment.is_elsewhere for segment in found):
            return None
        return _Row(_on_this_ship(found)).jobs()


def _on_this_ship(found: list[Segment]) -> list[Segment]:
    sentences: list[list[Segment]] = []
    for segment in found:
        if segment.link == "." or not sentences:
            sentences.append([])
        sentences[-1].append(segment)
    kept = []
    for sentence in sentences:
        at = next((n for n, each in enumerate(sentence) if each.is_elsewhere), len(sentence))
        # In "liner renewed, as on the sister ship" the work is ours, or may be.
        if any(each.has(*WORK) for each in sentence[:at]) and at < len(sentence):
            sentence[at - 1].is_unsure = True
            kept += sentence[:at]
        elif at == len(sentence):
            kept += sentence
    return kept


class _Row:
    def __init__(self, found: list[Segment]) -> None:
        self.segments = found
        self.drafts: list[_Draft] = []
        self.group: list[_Draft] = []  # what "renewed" or "both leaking" would now be said of
        self.listed: list[_Draft] = []  # names that wait for the verb at the end of their list
        self.lead: list[Segment] = []  # what was said before its part was named
        self.verb: Segment | None = None  # the last verb that stood before its part
        self.cylinder = ""  # the last position that the next part may share
        self.aside: Thing | None = None  # an attachment that "renewed" would now be said of
        self.planned = False  # said of the whole row

    def jobs(self) -> tuple[Job, ...]:
        for n, segment in enumerate(self.segments):
            following = self.segments[n + 1 :]
            if not segment.thing and segment.beside and not self.drafts:
                segment.thing = segment.beside[0]
            if segment.is_exception and self._take_exception(segment):
                continue
            if segment.thing is None:
                self._take_words(segment, following)
            elif not (self._take_spare(segment) or self._take_piece(segment, segment.thing)):
                self._take_part(segment, segment.thing, following)
        self._finish()
        return tuple(draft.job() for draft in self.drafts)

    def _take_exception(self, segment: Segment) -> bool:
        if not self.group:  # "Besides no. 6, all injectors ..."
            self.lead.append(segment)
            return True
        is_done, is_told = self.group[0].has(*WORK), self.group[0].has(*_DOINGS, Sense.GOOD)
        if not segment.excepted:
            segment.terms = [Term(Sense.UNDONE)]  # "all renewed except the liner"
            for draft in self.group if not segment.thing else ():
                draft.rest.append(_UNSURE)
            return not segment.thing
        if is_told and not is_done:  # "all good except no. 4, which was renewed"
            segment.positions, segment.excepted = segment.excepted, ""
            return False
        for draft in self.group:
            draft.excepted.append(segment.excepted)
            if not is_done:
                draft.take(segment)
        if is_done:  # what follows is of the one that was left out, or gives the reason
            self.planned = self.planned or segment.has(Sense.PLANNED)
            self.group = [self._new(self.group[0].thing, segment.excepted)]
            self.group[0].take(segment)
            self.group[0].rest.append(Term(Sense.UNDONE))
        return True

    def _new(self, thing: Thing | None, positions: str) -> _Draft:
        self.drafts.append(_Draft(thing, positions))
        return self.drafts[-1]

    def _take_words(self, segment: Segment, following: list[Segment]) -> None:
        """A stretch that names no thing speaks of the last that was named, or of the next."""
        heads_next = (
            segment.positions
            and not segment.has(*WORK)
            and following[:1]
            and following[0].thing
            and not following[0].positions
        )
        if not (self.group or self.aside) or (
            heads_next and (segment.link == "." or not segment.has_verb)
        ):
            self.lead.append(segment)
            return
        if segment.has(Sense.PLANNED) and not segment.has(*HARM):
            self.planned = (
                self.planned or segment.says_all or not (segment.has_verb or segment.link == "(")
            )
        if self.aside and segment.has(*WORK):
            self._mend_attachment(segment)
            return
        is_chore = segment.has(Sense.TENDED, Sense.INSPECTED) and not segment.has(*WORK, *HARM)
        if is_chore and segment.has_unknown and self.group and self.group[0].has(*WORK):
            return  # "painted floor plates"
        if segment.positions and self.group and not self._place(segment):
            return
        waiting = [d for d in self.drafts if d.has(*HARM) and not d.has(*_DOINGS)]
        is_for_all = segment.says_all and segment.has(*WORK)
        for draft in dict.fromkeys([*self.group, *(waiting if is_for_all else ())]):
            draft.take(segment)
            draft.says_all = draft.says_all or (is_for_all and not draft.has(Sense.INSPECTED))
        self.listed = []

    def _place(self, segment: Segment) -> bool:
        """Gives the group its positions, or begins the same parts at others."""
        first = self.group[0]
        is_placed = (first.positions and not first.is_borrowed) or first.says_all
        if first.positions == segment.positions:
            return True
        if is_placed or (first.has(*WORK) and segment.has_verb):
            self.group = [self._new(draft.thing, segment.positions) for draft in self.group]
            self._share_verb(segment, self.group)
        for draft in self.group:
            draft.positions, draft.is_borrowed = segment.positions, False
        return True

    def _mend_attachment(self, segment: Segment) -> None:
        """After "valve leaking, gasket blown", "renewed" may be said of either."""
        for draft in self.group:
            if not draft.has(*WORK):
                draft.rest.append(_UNSURE)
        self.aside = None if self.group else self.aside

    def _take_spare(self, segment: Segment) -> bool:
        """Work on a spare, or on the part that came out, is not work on the machine."""
        same = self._same(segment.thing, segment) if segment.thing else None
        if segment.is_old and same and same.has(*WORK):
            same.take(segment, [term for term in segment.terms if term.kind not in _DOINGS])
            return True
        goes_in = segment.has(Sense.FITTED) or (
            segment.has(Sense.REPLACED) and (same or segment.positions)
        )
        if segment.is_spare and not goes_in:
            if segment.positions and segment.has(*WORK):
                segment.is_unsure = True  # "spare no. 2" may be its own number
                return False
            self.group, self.aside, self.lead = [], segment.thing, []
            return True
        return False

    def _take_piece(self, segment: Segment, thing: Thing) -> bool:
        """False if the stretch is to be taken as about a part, which is then its `thing`."""
        last = self.group[-1] if self.group else None
        owner = segment.owner or (last.thing if last else None)
        is_lacked = thing.role == Role.PART and not thing.part and not segment.owner
        is_extra = (
            is_lacked
            and segment.has(*WORK)
            and last
            and last.has(Sense.OVERHAULED, Sense.REPLACED)
            and not segment.positions
        )
        is_of_last = bool(last and last.thing and last.thing.family == thing.family != thing.kind)
        if thing.role == Role.PART and not (
            is_extra and is_of_last and not renews_the_whole(thing.words, thing.family)
        ):
            return False
        if thing.role == Role.PIECE and not owner:
            self._take_lone_piece(segment)
            return True
        renews = segment.has(Sense.REPLACED, Sense.FITTED, Sense.OVERHAULED)
        if thing.role == Role.PIECE and owner:
            is_whole = thing.words[-1] in (*owner.words, *owner.kind) or renews_the_whole(
                thing.words, owner.family
            )
            if renews and not is_whole:
                segment.terms = _as_tending(segment.terms)
            segment.thing = owner
            self._take_part(segment, owner, self.segments[self.segments.index(segment) + 1 :])
            return True
        self._take_attachment(segment, thing)
        return True

    def _take_lone_piece(self, segment: Segment) -> None:
        """A seat or a bearing, before any part is named."""
        if segment.has(*WORK) and not self.aside:
            self.group = [self._new(None, segment.positions)]
            self.group[0].take(segment)
        elif not self.aside:
            self.lead.append(segment)

    def _take_attachment(self, segment: Segment, thing: Thing) -> None:
        last = self.group[-1] if self.group else None
        is_its_own = last and last.thing and segment.positions in ("", last.positions)
        if last and last.thing and segment.owner:
            is_its_own = is_its_own and segment.owner.family == last.thing.family
        # A filter or a fuel pipe is a thing in its own right, and a job put off is not mended.
        if not is_its_own or not last or usual_name(thing.words) or last.has(Sense.UNDONE):
            self.group, self.aside, self.lead = (
                [],
                thing,
                [s for s in self.lead if not s.has(*HARM)],
            )
            self.verb = segment if segment.verb_first else None
            self.listed = [draft for draft in self.listed if not self._ends_list(segment, draft)]
            return
        for draft in self.group:
            if draft in self.listed and segment.link in _IN_A_LIST and not segment.verb_first:
                draft.take(segment)  # "liner and seals renewed"
                continue
            harm = Sense.DOUBT if draft.has(*WORK) else Sense.ASIDE
            terms = _as_tending(segment.terms)
            draft.take(segment, [Term(harm, t.detail) if t.kind in HARM else t for t in terms])
        self.listed = self.listed if not segment.terms else []
        is_open = segment.has(*HARM) and not segment.has_verb and thing.words[-1] not in _FASTENERS
        self.aside = thing if is_open else None

    @staticmethod
    def _ends_list(segment: Segment, draft: _Draft) -> bool:
        """In "injector 3 and pipe 4 renewed" the verb is the injector's too."""
        if segment.link == "and" and segment.has_verb and not segment.verb_first:
            draft.take(segment)
        return bool(segment.terms)

    def _same(self, thing: Thing, segment: Segment) -> _Draft | None:
        """The earlier job that this mention goes on with."""
        for draft in reversed(self.drafts):
            if draft.thing and (
                draft.thing.family == thing.family
                or (thing.part and thing.part == draft.thing.part)
                or thing.words == draft.thing.words[-1:]
            ):
                is_one = draft.thing.part == thing.part and (
                    thing.part or draft.thing.kind == thing.kind
                )
                is_piece = thing.kind != thing.family and (
                    not segment.has(*WORK) or renews_the_whole(thing.words, thing.family)
                )
                was_piece = draft.thing.kind != thing.family and not draft.has(*WORK)
                is_elsewhere = segment.positions and (
                    draft.says_all
                    or draft.positions not in ("", segment.positions)
                    or (not draft.positions and draft.has(*WORK) and segment.has_verb)
                )
                if (
                    (is_one or is_piece or was_piece)
                    and not is_elsewhere
                    and not (segment.says_all and draft.positions and segment.verb_first)
                ):
                    return draft
                return None
        return None

    def _take_part(self, segment: Segment, thing: Thing, following: list[Segment]) -> None:
        header = next((each.positions for each in reversed(self.lead) if each.positions), "")
        owner = segment.owner
        if owner and thing.part in ("", owner.part) and owner.family == thing.family:
            thing = (
                owner
                if renews_the_whole(thing.words, thing.family) or not segment.has(*WORK)
                else thing
            )
        draft = None if header else self._same(thing, segment)
        if draft and draft.thing and draft.thing.kind != thing.family and not draft.has(*WORK):
            is_whole = thing.kind == thing.family or renews_the_whole(thing.words, thing.family)
            if (
                is_whole and draft.thing.kind != thing.kind
            ):  # "T/C bearing failed, cartridge renewed"
                draft.thing = (
                    thing
                    if thing.part or thing.kind == thing.family
                    else Thing(Role.PART, thing.family)
                )
        is_new = draft is None
        draft = draft or self._new(thing, "")
        if segment.positions:
            draft.positions, draft.is_borrowed = segment.positions, False
        draft.says_all = draft.says_all or (
            segment.says_all and not draft.positions and not self.listed
        )
        self._join_list(segment, draft, following, is_new)
        self._take_lead(segment)
        for each in self.group if draft in self.listed[-1:] or not self.listed else [draft]:
            if each is draft or each in self._sharing:
                each.take(segment)
        self._borrow(segment, draft, header)
        for other in segment.along:
            along = self._new(other, draft.positions)
            along.is_borrowed, along.says_all = True, draft.says_all
            along.take(
                segment,
                [
                    Term(Sense.REPLACED) if t.kind in WORK else t
                    for t in segment.terms
                    if t.kind not in HARM
                ],
            )
        self.aside = None

    def _join_list(
        self, segment: Segment, draft: _Draft, following: list[Segment], is_new: bool
    ) -> None:
        """Names in a list share one verb, which stands before the first or after the last."""
        is_joined = segment.link in _IN_A_LIST
        self._sharing = (
            self.listed if is_joined and not (segment.verb_first and segment.has_verb) else []
        )
        only_names = is_new and not segment.has(*_DOINGS, *HARM, Sense.GOOD)
        takes_earlier = (
            is_new and is_joined and not self._sharing and not _has_later_verb(segment, following)
        )
        if (
            takes_earlier
            and (only_names or segment.link == "and")
            and self._share_verb(segment, [draft])
        ):
            for other in self.group if segment.has(*HARM) else ():
                other.rest.append(Term(Sense.DOUBT))  # the reason at the end may be theirs too
            self.group, self.listed = [*self.group, draft], []
            return
        self.group = [*self._sharing, draft]
        self.listed = self.group if only_names else []
        if segment.has_verb:
            self.verb = segment if segment.verb_first else None

    def _share_verb(self, segment: Segment, drafts: list[_Draft]) -> bool:
        verb = self.verb
        if (
            not verb
            or segment.has_verb
            or segment.has(Sense.GOOD)
            or segment.link not in _IN_A_LIST
        ):
            return False
        for draft in drafts:
            draft.take(
                verb, [term for term in verb.terms if term.kind in (*_DOINGS, Sense.PLANNED)]
            )
        return True

    def _take_lead(self, segment: Segment) -> None:
        for n, each in enumerate(self.lead):
            links = [later.link for later in (*self.lead[n + 1 :], segment)]
            is_its_verb = (
                set(links) == {"and"}
                or (not segment.has_verb and not self.listed)
                or each.is_action != segment.is_action
            )
            self.planned = self.planned or (each.has(Sense.PLANNED) and not self.drafts[:-1])
            is_title = links[0] == ":"
            for draft in self.group:
                draft.excepted += [each.excepted] if each.excepted else []
                if is_its_verb:
                    draft.take(each)
                else:
                    kept = [
                        t
                        for t in each.terms
                        if t.kind not in (*WORK, Sense.TENDED, Sense.DONE)
                        and (is_title or t.kind != Sense.UNDONE)
                    ]
                    draft.take(
                        each,
                        kept
                        + ([Term(Sense.DOUBT)] if each.has_unknown and not each.has_verb else []),
                    )
                if is_title and each.has_unknown and not each.terms:
                    draft.rest.append(_UNSURE)
            if is_its_verb and each.has_verb and not segment.has_verb:
                self.verb = each
            elif (
                not is_its_verb
                and not is_title
                and any(t.kind in WORK and t.detail != Form.BARE for t in each.terms)
            ):
                self.drafts.insert(0, lost := _Draft(None, each.positions))
                lost.take(each)  # work on something that is not named
        self.lead = []

    def _borrow(self, segment: Segment, draft: _Draft, header: str) -> None:
        """A part with no position of its own is in the cylinder that the row has named."""
        if header or (segment.positions and segment.of_cylinder):
            self.cylinder = segment.positions or header
        elif segment.positions:
            self.cylinder = ""
        earlier = [d for d in self.drafts if d.positions and d is not draft and d.thing]
        goes_with_piston = (
            draft.thing
            and draft.thing.kind == ("piston", "ring")
            and earlier[-1:]
            and earlier[-1].thing
            and earlier[-1].thing.family in (("piston",), ("cylinder", "liner"))
        )
        in_list = [each.positions for each in self.group if each.positions and not each.is_borrowed]
        shared = in_list[0] if len(set(in_list)) == 1 else self.cylinder
        if not shared and earlier and (segment.says_same or goes_with_piston):
            shared = earlier[-1].positions
        for each in self.group:
            if shared and not each.positions and (header or not each.says_all):
                each.positions, each.is_borrowed = shared, True

    def _finish(self) -> None:
        if any(each.has(*WORK) for each in self.lead) and not self.aside:
            lost = self._new(None, next((s.positions for s in self.lead if s.positions), ""))
            for each in self.lead:
                lost.take(each)
        self._place_by_last_words()
        is_put_off = any(segment.has(Sense.UNDONE) for segment in self.segments)
        for draft in self.drafts:
            if self.planned and not draft.has(*HARM, Sense.UNPLANNED):
                draft.rest.append(Term(Sense.PLANNED))
            work = [t for t in (*draft.did, *draft.rest) if t.kind in WORK]
            is_only_named = work and all(term.detail == Form.BARE for term in work)
            if is_put_off and is_only_named and not draft.has(Sense.DONE, Sense.UNDONE):
                draft.rest.append(_UNSURE)
            if work and (draft.says_all or "-" in draft.positions):
                draft.excepted += [d.positions for d in self.drafts if self._is_left_out(d, draft)]

    def _place_by_last_words(self) -> None:
        """As in "injector renewed, pump checked, both cyl 3"."""
        named = {
            s.positions for s in self.segments if s.positions and s.of_cylinder and not s.thing
        }
        for draft in (
            self.drafts
            if len(named) == 1 == len({s.positions for s in self.segments} - {""})
            else ()
        ):
            if not draft.positions and not draft.says_all:
                draft.positions, draft.is_borrowed = min(named), True

    @staticmethod
    def _is_left_out(draft: _Draft, whole: _Draft) -> bool:
        is_same = (
            draft is not whole
            and draft.thing == whole.thing
            and draft.positions not in ("", *whole.excepted)
        )
        return is_same and not draft.has(*WORK) and draft.has(Sense.UNDONE, Sense.KEPT)


def _has_later_verb(segment: Segment, following: list[Segment]) -> bool:
    """Whether a name begins a list of its own: "changed head 1, piston and liner 2 checked"."""
    for later in following if segment.link == "," else ():
        if later.link not in _IN_A_LIST or not later.thing:
            return False
        if later.has_verb:
            return later.link == "and" and not later.verb_first
    return False


def _as_tending(terms: list[Term]) -> list[Term]:
    """Work on a piece or an attachment leaves the part its age."""
    return [Term(Sense.TENDED) if t.kind in WORK and t.kind != Sense.REPAIRED else t for t in terms]
