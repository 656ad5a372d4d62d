"""A cell's sentences -> the jobs that it tells of: to which part, where, and with what terms."""

from functools import lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.job_drafts import DOINGS, DOUBT, UNSURE, Draft, Job, same_job, settled
from core.logbook.language.job_lists import Gathering
from core.logbook.language.nouns import Thing
from core.logbook.language.part_names import (
    PartNames,
    nouns_for,
    renews_the_whole,
    usual_name,
    whole_of,
)
from core.logbook.language.segment_record import Segment
from core.logbook.language.segments import segments
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term
from core.logbook.language.tokens import Role, Tokeniser

_FASTENERS = frozenset({"stud", "bolt", "nut", "screw"})
_MAY_BE_A_PART = (("valve",), ("pump",), ("bearing",))


class JobFinder:
    """For the rows of one type of machine. `may_grow` is as for `Tokeniser`."""

    def __init__(self, parts: PartNames, may_grow: bool) -> None:
        self._parts, self._may_grow = parts, may_grow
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
        return tuple(map(self._of_the_whole, _Row(_on_this_ship(found)).jobs()))

    def _of_the_whole(self, job: Job) -> Job:
        """Damage to a piece that the ship does not follow, and its repair, are the part's."""
        whole = whole_of(usual_name(job.name))
        part = "" if job.part or self._may_grow else self._parts.aliases.get(whole)
        is_exchanged = any(
            t.kind in WORK and t.kind != Sense.REPAIRED for t in (*job.did, *job.rest)
        )
        return job._replace(name=whole, part=part) if part and not is_exchanged else job


def _on_this_ship(found: list[Segment]) -> list[Segment]:
    sentences: list[list[Segment]] = []
    for segment in found:
        if segment.link == "." or not sentences:
            sentences.append([])
        sentences[-1].append(segment)
    kept: list[Segment] = []
    is_anothers = False  # another ship has been named
    for sentence in sentences:
        at = next((n for n, each in enumerate(sentence) if each.is_elsewhere), None)
        ours = next((n for n, each in enumerate(sentence) if each.is_ours), None)
        was_anothers, is_anothers = is_anothers, (is_anothers or at is not None) and ours is None
        if at is None:
            for each in sentence if was_anothers and is_anothers else ():
                each.is_unsure = True
            kept += sentence
        elif ours is not None and ours > at:  # "unlike the sister ship, we renewed it"
            sentence[ours].has_unknown = True
            kept += sentence[ours:]
        elif any(each.has(*WORK) for each in sentence[:at]):
            # In "liner renewed, as on the sister ship" the work is ours, or may be.
            sentence[at - 1].is_unsure = True
            kept += sentence[:at]
        elif kept and not any(each.thing for each in sentence):  # "That was the sister ship's"
            for each in kept:
                each.is_unsure = each.is_unsure or each.is_title
    return kept


class _Row(Gathering):
    """Decides what each stretch is about. How parts share a verb or a cylinder is `Gathering`'s."""

    def __init__(self, found: list[Segment]) -> None:
        super().__init__()
        self.segments = found
        self.aside: Thing | None = None  # an attachment or spare that "renewed" would be said of
        self.aside_in: Segment | None = None  # the stretch that named it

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
        if any(each.has(*WORK) for each in self.lead) and not self.aside:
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
            self._take_for_owner(segment, following)
            return
        is_chore = segment.has(Sense.TENDED, Sense.INSPECTED) and not segment.has(*WORK, *HARM)
        is_apart = segment.is_measure or (is_chore and segment.has_unknown)
        if not self.group or (is_apart and self.group[0].has(*WORK)):
            return  # "painted floor plates"
        if is_chore and self.group[-1].was_last_of_a_fitting:
            segment.terms = _as_attached(segment.terms)  # "nuts slack, tightened"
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
        if segment.has(Sense.FITTED) or (
            segment.has(Sense.REPLACED)
            and (same or segment.positions or (self.group and thing.role == Role.PIECE))
        ):
            segment.terms = [
                Term(Sense.REPLACED, t.detail) if t.kind == Sense.FITTED else t
                for t in segment.terms
            ]
            return False
        if segment.positions and (segment.has(*WORK, Sense.UNSURE) or not segment.terms):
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
            self._take_attachment(segment, thing)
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
            self._lead_with_fitting(segment, thing)
            self.take_part(segment, thing, following)
            self.aside = None
        elif self.aside:  # a piece of the attachment, as a rule
            self._take_for_owner(segment, following)
        elif segment.has(*WORK) or (segment.has_strange_verb and segment.of_cylinder):
            # "bearings renewed": of what, will have to be asked
            self.group = [self.new(None, segment.positions)]
            self.group[0].take(segment)
        elif _begins_a_list(segment, thing, following):  # "pump and injector changed"
            self.group = self.listed = [self.new(None, segment.positions)]
        else:
            self.lead.append(segment)

    def _lead_with_fitting(self, segment: Segment, thing: Thing) -> None:
        """In "injector 1 spring broken, injector changed" the spring gives the place and reason."""
        named = self.aside_in if self.aside else None
        if named and named.owner and named.owner.is_akin(thing) and not segment.positions:
            harm = [term for term in named.terms if term.kind in HARM]
            self.lead.append(
                Segment(".", named.is_action, harm or [DOUBT], positions=named.positions)
            )

    def _take_for_owner(self, segment: Segment, following: list[Segment]) -> None:
        """Work told after a fitting may yet be on the part: "spring broken, valve changed"."""
        named = self.aside_in
        if self.group or not named or named.has(*WORK) or not segment.has(*WORK):
            return
        owner, piece = named.owner, segment.thing
        if piece and not owner:
            if (
                piece.words in _MAY_BE_A_PART
                and named.thing
                and piece.words[0] not in named.thing.words
            ):
                self.group, self.aside = [self.new(None, named.positions)], None
                self.group[0].take(segment)
            return
        if not owner:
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

    def _may_be_another(self, piece: Thing, owner: Thing) -> bool:
        """As in "turbocharger hit by bits from exhaust valve 4. Valve changed"."""
        others = (thing for segment in self.segments for thing in segment.beside)
        return owner.words[-1:] != piece.words and any(t.words[-1:] == piece.words for t in others)

    def _take_attachment(self, segment: Segment, thing: Thing) -> None:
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
                    for t in _as_attached(segment.terms)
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
    if not (segment.positions and following and following[0].thing) or following[0].positions:
        return False
    return not segment.has(*WORK) and (segment.link == "." or not segment.has_verb)


def _begins_a_list(segment: Segment, piece: Thing, following: list[Segment]) -> bool:
    may_be_a_part = piece.words in _MAY_BE_A_PART and not segment.terms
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
        is_open = segment.has(Sense.OVERHAULED) or (segment.is_unsure and segment.has(*WORK))
        segment.terms = [Term(Sense.UNSURE)] if is_open else _as_tending(segment.terms)
    return owner


def _is_apart(thing: Thing) -> bool:
    return thing.words[-1:] in vocabulary.listed("sentences", "apart").values


def _is_attached(draft: Draft, segment: Segment, thing: Thing) -> bool:
    """A filter or a fuel pipe is a thing in its own right, and a job put off is not mended."""
    if not draft.thing or usual_name(thing.words) or draft.has(Sense.UNDONE):
        return False
    is_anothers = segment.owner and segment.owner.family != draft.thing.family
    return segment.positions in ("", draft.positions) and not is_anothers


def _as_attached(terms: list[Term]) -> list[Term]:
    done = (*WORK, Sense.TENDED)
    return [
        Term(Sense.TENDED, Form.ATTACHED) if t.kind in done and t.detail != Form.DRESSED else t
        for t in terms
    ]


def _as_tending(terms: list[Term]) -> list[Term]:
    """Work on a piece or an attachment leaves the part its age."""
    return [Term(Sense.TENDED) if t.kind in WORK and t.kind != Sense.REPAIRED else t for t in terms]
