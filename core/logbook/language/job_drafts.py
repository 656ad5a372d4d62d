"""The jobs of one row while its sentences are being read, and what settles them at the end."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core.logbook.language.nouns import Thing
from core.logbook.language.part_names import renews_the_whole
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term
from core.logbook.language.titles import Report, weigh_report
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

    def take(self, segment: Segment) -> None:
        self.take_terms(segment, segment.terms)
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


def settled(drafts: Sequence[Draft], segments: Sequence[Segment], planned: bool) -> tuple[Job, ...]:
    """`planned` says that the row as a whole is of planned work."""
    _place_by_last_words(drafts, segments)
    drafts = _without_summaries(drafts)
    is_put_off = any(segment.has(Sense.UNDONE) or segment.link == "but" for segment in segments)
    loose = [each for each in segments if not any(each in draft.told for draft in drafts)]
    for draft in drafts:
        _weigh_title(draft, segments)
        if _is_in_doubt(draft):
            draft.rest.append(UNSURE)
        if _may_have_had_the_spare(draft, segments) or _may_have_been_overhauled(draft):
            draft.rest.append(Term(Sense.UNSURE))
        if any(_tells_of_place(each, draft) for each in loose):
            draft.rest.append(DOUBT)
        if planned and not draft.has(*HARM, Sense.UNPLANNED):
            draft.rest.append(Term(Sense.PLANNED))
        if (draft.is_told_only or _is_only_observed(draft)) and not draft.has(*DOINGS):
            draft.rest.append(Term(Sense.UNDONE))
        if _is_out_for_rings(draft, drafts):
            draft.rest.append(Term(Sense.KEPT))
        if not draft.has(*WORK):
            continue
        if _is_unproven(draft, is_put_off) or (draft.has_company and draft.has(Sense.REPLACED)):
            draft.rest.append(UNSURE)
        if draft.says_all or "-" in draft.positions:
            draft.excepted += [each.positions for each in drafts if _is_left_out(each, draft)]
    return tuple(draft.job() for draft in drafts if not _is_bench_work(draft))


def _weigh_title(draft: Draft, segments: Sequence[Segment]) -> None:
    """The report outranks the job's title."""
    title = next((each for each in draft.told if each.is_title), None)
    work = [term for term in (*draft.did, *draft.rest) if term.kind in WORK]
    if not title or not work:
        return
    told = {t.kind for t in work if t.detail != Form.BARE} - {Sense.REMOVED, Sense.MOVED}
    if told == {Sense.REPAIRED} and not title.has(Sense.REPAIRED):
        _drop_title(draft)
        draft.rest += [UNSURE] if title.has(Sense.OVERHAULED) else []
    if told or any(
        each.reports_work and each.has(Sense.REPLACED)
        for each in draft.told
        if each.thing in (None, title.thing)
    ):
        return
    after = segments[segments.index(title) + 1 :]
    report = weigh_report(title, [each for each in after if each in draft.told], after)
    if report == Report.DENIES:
        _drop_title(draft)
        draft.rest.append(Term(Sense.UNDONE))
    elif report == Report.LEAVES_OPEN:
        draft.rest.append(UNSURE)


def _drop_title(draft: Draft) -> None:
    draft.did, draft.rest = (
        [term for term in terms if term.detail != Form.BARE] for terms in (draft.did, draft.rest)
    )


def _is_in_doubt(draft: Draft) -> bool:
    told = draft.told
    if (
        not draft.positions.isdigit()
        and draft.positions
        and any(each.picks_some and not each.positions for each in told)
    ):
        return True
    vague = [each for each in told if each.is_vague]
    plain = [each for each in told if each.reports_work and not each.is_vague]
    is_settled = any(each.thing for each in plain) or (
        plain and all(each.is_title for each in vague)
    )
    is_confirmed = all(each.is_title for each in vague) and draft.has(Sense.DONE)
    return bool(vague) and not (is_settled or is_confirmed)


def _is_only_observed(draft: Draft) -> bool:
    """As in "turbocharger speed 11,400" and "slight knock at fuel pump 5"."""
    harm = [term for term in (*draft.did, *draft.rest) if term.kind in HARM]
    if harm:
        is_mild = draft.has(Sense.SLIGHT) or all(term.detail == "vibration" for term in harm)
        return is_mild and all(term.kind == Sense.WEAR for term in harm)
    return any(each.gives_reading for each in draft.told)


def _tells_of_place(segment: Segment, draft: Draft) -> bool:
    """As "pipe to no. 4 hot" may give the reason for changing valve no. 4."""
    is_odd = segment.has_unknown or segment.has(*HARM)
    return is_odd and bool(segment.positions) and segment.positions == draft.positions


def _may_have_been_overhauled(draft: Draft) -> bool:
    """As in "taken out for overhaul and boxed back", which tells only of the first and last."""
    kinds = [term.kind for term in (*draft.did, *draft.rest)]
    names_one = any(each.names_overhaul for each in draft.told)
    is_back = not {Sense.KEPT, Sense.FITTED}.isdisjoint(kinds) or any(
        each.along for each in draft.told
    )
    return names_one and is_back and not draft.has(Sense.OVERHAULED, Sense.REPLACED)


def _may_have_had_the_spare(draft: Draft, segments: Sequence[Segment]) -> bool:
    """As in "injector failed, so the spare earns its keep"."""
    return (
        draft.has(*HARM)
        and not draft.has(*WORK, Sense.UNDONE)
        and any(each.says_spare and not each.hedges and not each.has(*WORK) for each in segments)
    )


def _is_out_for_rings(draft: Draft, drafts: Sequence[Draft]) -> bool:
    """As the piston is in "piston 3 pulled, rings renewed" and "piston 3 fitted with new rings"."""
    work = {term.kind for term in (*draft.did, *draft.rest) if term.kind in WORK}
    is_piston = draft.thing is not None and draft.thing.kind == ("piston",)
    return (
        is_piston
        and work in ({Sense.REMOVED}, {Sense.FITTED})
        and not draft.has(*HARM)
        and any(
            each.thing
            and each.thing.kind == ("piston", "ring")
            and each.positions == draft.positions
            and each.has(Sense.REPLACED)
            for each in drafts
        )
    )


def _without_summaries(drafts: Sequence[Draft]) -> list[Draft]:
    """In "heads 1 and 2 leaking; 1 renewed, 2 refitted" the first words belong to each."""
    kept = []
    for n, draft in enumerate(drafts):
        places = set(draft.positions.split(","))
        later = [d for d in drafts[n + 1 :] if d.thing == draft.thing and d.positions in places]
        is_summary = not draft.has(*(kind for kind in DOINGS if kind != Sense.REMOVED))
        if len(places) > 1 and is_summary and {d.positions for d in later} == places:
            for each in later:
                each.rest[:0] = [t for t in (*draft.did, *draft.rest) if t.kind != Sense.REMOVED]
        else:
            kept.append(draft)
    return kept


def _place_by_last_words(drafts: Sequence[Draft], segments: Sequence[Segment]) -> None:
    """As in "injector renewed, pump checked, both cyl 3"."""
    placed = [segment for segment in segments if segment.positions]
    if len(placed) == 1 and placed[0].of_cylinder and not placed[0].thing:
        for draft in drafts:
            if not draft.positions and not draft.says_all:
                draft.positions, draft.is_borrowed = placed[0].positions, True


def _is_overhauled_apart(draft: Draft) -> bool:
    is_put_in = draft.has(Sense.REPLACED, Sense.FITTED, Sense.KEPT)
    return (
        (draft.on_bench or draft.is_shelved)
        and draft.has(Sense.OVERHAULED, Sense.REPAIRED, Sense.REMOVED)
        and not is_put_in
    )


def _is_bench_work(draft: Draft) -> bool:
    return (
        draft.is_shelved and _is_overhauled_apart(draft) and not (draft.positions or draft.says_all)
    )


def _is_unproven(draft: Draft, is_put_off: bool) -> bool:
    work = [term for term in (*draft.did, *draft.rest) if term.kind in WORK]
    is_only_named = all(term.detail == Form.BARE for term in work)
    if is_put_off and is_only_named and not draft.has(Sense.DONE, Sense.UNDONE):
        return True
    # In "injector fitted in no. 6 leaks, to be changed" the fitting was another day's.
    kinds = [term.kind for term in draft.rest]
    since = kinds[max((n for n, kind in enumerate(kinds) if kind in WORK), default=len(kinds)) :]
    if Sense.UNDONE in since and not set(HARM).isdisjoint(since) and Sense.FITTED in kinds:
        return True
    # "Pulled, cleaned, installed" may tell of the same part.
    was_handled = draft.has(Sense.REMOVED, Sense.TENDED, Sense.INSPECTED) and not draft.has(
        Sense.KEPT
    )
    only_put_in = {term.kind for term in work} - {Sense.REMOVED} == {Sense.FITTED}
    return (only_put_in and was_handled) or _is_overhauled_apart(draft)


def _is_left_out(draft: Draft, whole: Draft) -> bool:
    """As no. 4 is in "all injectors renewed, no. 4 skipped"."""
    is_within = draft.thing == whole.thing and draft.positions not in ("", *whole.excepted)
    return is_within and not draft.has(*WORK) and draft.has(Sense.UNDONE, Sense.KEPT)
