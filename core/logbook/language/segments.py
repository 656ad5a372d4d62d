"""Cuts a sentence into stretches that each say something of one thing, and finds that thing."""

import copy
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from core.logbook.language import vocabulary
from core.logbook.language.clauses import Clause
from core.logbook.language.nouns import OWNS, Run, Thing, noun_runs
from core.logbook.language.part_names import renews_the_whole
from core.logbook.language.segment_record import VERBS, Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term, known_terms
from core.logbook.language.titles import hedges
from core.logbook.language.tokens import THINGS, Role, Token
from core.logbook.language.unknown_words import name_goes_on, weigh_unknown
from core.logbook.language.vocabulary import Words

_GIVES_A_REASON = frozenset({"to", "because", "after", "for", "as"})
_EXCEPTS = frozenset(
    {"except", "excepting", "excluding", "excl", "exception", "apart", "save", "minus"}
)
_NOT_TODAY = (Sense.LATER, Sense.LATER_AFTER, Sense.EARLIER, Sense.SUPPLY)
_NEAR = frozenset({"near", "beside", "above", "below", "under", "behind", "between"})
_MAY_EXCEPT = frozenset({"but", "without", "than", "less", "beside"})
_OF_ANYTHING = (("piston",), ("cover",), ("head",), ("ring",), ("nozzle",), ("liner",))
_WEAK = frozenset({"cover", "ring", "head", "sleeve", "nozzle", "rotor", "cartridge"})


def segments(tokens: list[Token], is_action: bool) -> Iterator[Segment]:
    for link, clause, is_query in _clauses(tokens):
        for segment in _of_clause(link, tuple(clause), is_query, is_action):
            yield copy.copy(segment)  # its reader may change it, though not its lists


@lru_cache(20_000)
def _of_clause(
    link: str, clause: tuple[Token, ...], is_query: bool, is_action: bool
) -> list[Segment]:
    """A logbook repeats its clauses far more often than its sentences."""
    row = tuple("0" if w.isdigit() else w for token in clause for w in token.words)
    own = frozenset(w for t in clause if t.role in (*THINGS, Role.POSITION) for w in t.words)
    terms = list(Clause(row, own, sorts_things=False).placed())
    found, start, word = [], 0, 0
    for end in _cuts(clause):
        stretch = list(clause[start:end])
        first, size = stretch[0].words[0], sum(len(token.words) for token in stretch)
        if start:
            link = first if first in ("and", ":") else "except"
        elif first == "and" and link != ".":
            link = "and"
        segment = Segment(link, is_action, [term for at, term in terms if word <= at < word + size])
        _fill(segment, stretch)
        segment.is_unsure = segment.is_unsure or (is_query and segment.has(*WORK))
        if is_query and segment.thing and segment.has(Sense.UNDONE):
            segment.terms = [Term(Sense.UNSURE)]
        found.append(segment)
        start, word = end, word + size
    return found


def _clauses(tokens: list[Token]) -> Iterator[tuple[str, list[Token], bool]]:
    """(the mark before it, its tokens, whether it ends in a question mark) of each clause."""
    link, clause = ".", []
    for n, token in enumerate(tokens):
        is_exception = _is_exception(tokens, n)
        if token.role != Role.STOP or token.words == (":",) or is_exception:
            clause.append(Token(Role.KNOWN, ("except",)) if is_exception else token)
        elif clause:
            yield link, clause, token.words == ("?",)
            link, clause = token.words[0], []
        elif token.words[0] in ".;":
            link = "."
    if clause:
        yield link, clause, False


def _is_exception(tokens: list[Token], n: int) -> bool:
    word = tokens[n].words[-1]
    if word not in _MAY_EXCEPT:
        return word in _EXCEPTS
    following = [t.role for t in tokens[n + 1 : n + 4] if t.words[0] not in ("not", "for", "on")]
    is_before_position = following[:1] == [Role.POSITION]
    has_all = any(token.words[0] in ("all", "every") for token in tokens[:n])
    if word == "beside":  # the plural s is gone
        return is_before_position and any(token.words[0] == "all" for token in tokens)
    return is_before_position and has_all


def _cuts(clause: tuple[Token, ...]) -> list[int]:
    marks = (("and",), (":",), ("except",))
    return [*(n for n, token in enumerate(clause) if n and token.words in marks), len(clause)]


def _fill(segment: Segment, stretch: list[Token]) -> None:
    row = tuple(word for token in stretch for word in token.words)
    runs = noun_runs(stretch)
    named = [run for run in runs if run.things]
    head = next((r for lead in ({""}, OWNS) for r in named if r.preposition in lead), None)
    if not head and segment.has(*HARM) and not segment.has(*WORK):  # "damage to the paint"
        head = next((r for r in named if r.things[-1].role == Role.ATTACHMENT), None)
    if head:
        _take_head(segment, head, stretch)
    for run in named:
        if run is not head:
            _take_other(segment, run, row)
    free = [run.things[-1] for run in named if not run.preposition]
    parts = [thing for thing in free[1:] if thing.role == Role.PART and not thing.is_akin(free[0])]
    if parts and sum(term.kind in (*WORK, Sense.UNDONE) for term in segment.terms) > 1:
        # Two sentences with no mark between them: "gasket renewed changed liner".
        segment.thing, segment.terms = parts[0], [Term(Sense.UNSURE)]
    _take_positions(segment, stretch)
    _take_references(segment, row)
    elsewhere = vocabulary.listed("sentences", "elsewhere").find(row)
    segment.is_elsewhere = any("from" not in row[max(m.start - 2, 0) : m.start] for m in elsewhere)
    bench = vocabulary.listed("sentences", "bench").find(row)
    segment.on_bench = any("by" not in row[max(m.start - 3, 0) : m.start] for m in bench)
    segment.is_shelved = bool(vocabulary.listed("sentences", "shelved").find(row))
    if (
        segment.is_elsewhere
        and segment.has(*WORK)
        and not _GIVES_A_REASON.isdisjoint(row[: elsewhere[0].start])
    ):
        segment.is_elsewhere, segment.is_unsure = False, True  # "after a crack on the sister ship"
    weigh_unknown(segment, stretch, runs)
    segment.picks_some = bool(vocabulary.listed("sentences", "some").find(row))
    is_partly = segment.picks_some and (segment.says_all or not segment.positions.isdigit())
    if is_partly and segment.positions:
        segment.positions = f"some of {segment.positions}"
    if is_partly and "them" in row and "one" in row:  # "both changed, one of them was burnt"
        segment.terms = [Term(Sense.DOUBT) if t.kind in HARM else t for t in segment.terms]
    if "serviced" in row and not segment.has(*WORK):
        segment.terms = [Term(Sense.UNSURE)]  # one crew means cleaned, and another overhauled
    if head and any(_may_own(run, head, stretch) for run in runs):
        segment.is_unsure = True
    moods = {match.value.kind for match in known_terms().find(row)}
    segment.hedges = hedges(row)
    if not segment.terms and not moods.isdisjoint(_NOT_TODAY):
        segment.terms.append(Term(Sense.UNDONE))  # "next overhaul of the piston", "piston ordered"


def _may_own(run: Run, head: Run, stretch: list[Token]) -> bool:
    """An unknown name before the part's may be that of its machine, unless it describes a fault."""
    if run.things or run.preposition or run.start >= head.start:
        return False
    following = stretch[run.start + len(run.tokens)]
    sense = known_terms().values.get(following.words)
    return not (sense and sense.kind in HARM and head.preposition)


def _take_references(segment: Segment, row: Words) -> None:
    is_of_piece = segment.thing and segment.thing.role == Role.PIECE and not segment.owner
    is_of_halves = is_of_piece and not {"shell", "half", "halve"}.isdisjoint(row)
    segment.says_both = "both" in row and not is_of_halves and {"end", "side"}.isdisjoint(row)
    segment.says_all = segment.says_both or not {"all", "every", "each"}.isdisjoint(row)
    segment.says_same = bool(vocabulary.listed("sentences", "same").find(row))
    segment.refers_back = segment.says_same or "its" in row or row[-2:] == ("with", "it")
    segment.says_whole = bool(vocabulary.listed("sentences", "whole").find(row))
    segment.names_overhaul = any(
        lead in ("for", "from", "after")
        and not {"overhaul", "overhauling"}.isdisjoint(row[n : n + 4])
        for n, lead in enumerate(row)
    )
    segment.is_ours = not {"we", "our"}.isdisjoint(row) or row[:2] == ("had", "to")
    segment.says_spare = "spare" in row
    segment.is_told_only = bool(vocabulary.listed("sentences", "told_only").find(row))
    if segment.positions and not segment.terms and "not" in (row[0], row[-1]):
        segment.terms = [Term(Sense.UNDONE)]  # "no. 3 changed, not no. 4"


def _take_head(segment: Segment, head: Run, stretch: list[Token]) -> None:
    *owners, thing = head.things
    owner = next((each for each in reversed(owners) if each.role == Role.PART), None)
    fitting = [each for each in owners if each.role == Role.ATTACHMENT and each.words[-1] != "oil"]
    if thing.role == Role.PART and fitting and not owner:
        thing, owner = fitting[-1], thing  # "gasket exhaust valve 3", with the "of" left out
    if thing.role == Role.PART and owners and (not owner or owner.family != thing.family):
        is_piston_ring = thing.words == ("ring",) and owner and owner.family == ("piston",)
        is_valves = thing.words == ("piston",) and owner and owner.kind[-1] == "valve"
        if is_valves or (len(thing.words) == 1 and thing.words[0] in _WEAK and not is_piston_ring):
            thing = Thing(Role.ATTACHMENT, thing.words)  # "rocker cover"
        elif owner and not is_piston_ring and owner.kind != ("cylinder", "head"):
            segment.is_unsure = True
    elif thing.role == Role.PIECE and any(each.role == Role.ATTACHMENT for each in owners):
        thing = Thing(Role.ATTACHMENT, thing.words)  # "drain valve"
    elif thing.words[-1] == "valve" and owner and _is_qualified(head.tokens[-1], stretch):
        thing = Thing(Role.ATTACHMENT, thing.words)  # "exhaust valve water outlet valve"
    segment.thing, segment.owner = thing, owner
    segment.verb_first = any(token.role == Role.VERB for token in stretch[: head.start])
    senses = (known_terms().values.get(token.words) for token in stretch[: head.start])
    segment.verb_first = segment.verb_first or Term(Sense.SUPPLY) in senses
    segment.is_spare = bool(vocabulary.listed("sentences", "spare").find(head.before[-3:]))
    if thing.role == Role.ATTACHMENT and head.preposition and not owner and segment.has(*WORK):
        # In "no. 5 renewed on the platform" the platform is only the place.
        verb = next(
            n for n, token in enumerate(stretch) if token.role == Role.VERB or n == head.start
        )
        if any(token.role == Role.POSITION for token in stretch[:verb]) and verb < head.start:
            segment.thing = None
    segment.is_old = not {"old", "removed", "used"}.isdisjoint(head.before[-1:])
    is_strange = any(t.role == Role.UNKNOWN for t in head.tokens) or name_goes_on(head, stretch)
    if thing.role != Role.ATTACHMENT and is_strange:
        may_be_anothers = head.tokens[0].role == Role.UNKNOWN and head.tokens[1].role == Role.PART
        segment.is_vague = True
        segment.is_unsure = segment.is_unsure or may_be_anothers or segment.has(*WORK)


def _is_qualified(noun: Token, stretch: list[Token]) -> bool:
    return stretch[stretch.index(noun) - 1].role in (Role.KNOWN, Role.PIECE)


def _is_the_same(head: Thing, other: Thing) -> bool:
    return (head.is_akin(other) and other.kind == other.family) or renews_the_whole(
        other.words, head.family
    )


def _keep_apart(segment: Segment, run: Run, thing: Thing) -> None:
    """The "new" of "refitted with new gasket", and the leak of a cooler, are not the part's."""
    new = Term(Sense.REPLACED, Form.BARE)
    if "new" in run.before and new in segment.terms:
        segment.terms.remove(new)
    if thing.role == Role.ATTACHMENT and run.preposition != "with" and segment.has(*WORK):
        segment.terms = [Term(Sense.DOUBT) if t.kind in HARM else t for t in segment.terms]


def _stands_before_of(thing: Thing, row: Words) -> bool:
    return thing.words in _OF_ANYTHING and (*thing.words, "of") in pairwise(row)


def _take_other(segment: Segment, run: Run, row: Words) -> None:
    thing, head = run.things[-1], segment.thing
    part = next((each for each in reversed(run.things) if each.role == Role.PART), None)
    verbs = sum(term.kind in VERBS for term in segment.terms)
    if (
        not head
        and run.preposition == "with"
        and "new" in run.before
        and (verbs > 1 or thing.role == Role.ATTACHMENT)
    ):
        # "... and refitted with new rings" goes on about the part that was named before.
        _keep_apart(segment, run, thing)
        segment.along += [thing] if thing.role == Role.PART else []
    elif not head and run.preposition == "with" and thing.part and segment.has(Sense.REPLACED):
        segment.along.append(thing)  # "..., changed together with the rings"
    elif head and head.role == Role.PART and not _is_the_same(head, thing):
        _keep_apart(segment, run, thing)
    if head and head.role != Role.PART and part and not segment.owner:
        segment.owner = part  # "gasket of no. 2 head"
        if thing.role == Role.ATTACHMENT:
            segment.thing = Thing(Role.ATTACHMENT, head.words)
        segment.is_spare = bool(vocabulary.listed("sentences", "spare").find(run.before[-3:]))
    elif (
        thing.role == Role.ATTACHMENT
        and head
        and (head.role == Role.PIECE or _stands_before_of(head, row))
        and run.preposition == "of"
    ):
        segment.thing = Thing(Role.ATTACHMENT, head.words)  # "valve of the air bottle"
    elif thing.role != Role.PART or (
        head and (head.family == thing.family or head.role != Role.PART)
    ):
        return
    elif run.preposition in ("with", "including", "incl", "for") and "new" in run.before and head:
        segment.along.append(thing)
    elif run.preposition in ("with", "including", "incl") and head and not segment.is_spare:
        if not {"together", "along", "including", "incl"}.isdisjoint(row):
            segment.along.append(thing)
        elif thing.part and segment.has(*WORK):
            segment.is_unsure = True
        elif thing.part:
            segment.has_company = True
    elif not run.preposition and segment.has(*WORK):
        segment.is_unsure = True  # two parts, and no telling which the verb is for
    else:
        segment.beside.append(thing)
        if not head and run.preposition in _NEAR and segment.has(*WORK):
            segment.is_unsure = True  # "crack beside the turbocharger welded"
        if head and run.preposition in _GIVES_A_REASON and segment.has(*HARM):
            segment.terms = [Term(Sense.DOUBT) if t.kind in HARM else t for t in segment.terms]


def _take_positions(segment: Segment, stretch: list[Token]) -> None:
    found = [token for token in stretch if token.role == Role.POSITION]
    written = " or ".join(dict.fromkeys(token.value for token in found))
    segment.is_exception = ("except",) in (stretch[0].words, *(t.words for t in stretch[:3]))
    if segment.is_exception:
        segment.excepted = written
    else:
        segment.positions = written
    segment.of_cylinder = any(token.of_cylinder for token in found)
