"""Which of the things in a stretch it speaks of, and what the others are to that one."""

from itertools import pairwise

from core.logbook.language import vocabulary
from core.logbook.language.nouns import OWNS, Run, Thing
from core.logbook.language.part_names import renews_the_whole
from core.logbook.language.segment_record import VERBS, Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term, known_terms
from core.logbook.language.tokens import Role, Token
from core.logbook.language.unknown_words import name_goes_on
from core.logbook.language.vocabulary import Words

GIVES_A_REASON = frozenset({"to", "because", "after", "for", "as"})
_NEAR = frozenset(
    {"near", "around", "at", "beside", "above", "below", "under", "behind", "between"}
)
_OF_ANYTHING = (("piston",), ("cover",), ("head",), ("ring",), ("nozzle",), ("liner",))
_WEAK = frozenset({"cover", "ring", "head", "sleeve", "nozzle", "rotor", "cartridge"})


def take_head(segment: Segment, head: Run, stretch: list[Token]) -> None:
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


def take_other(segment: Segment, run: Run, row: Words) -> None:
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
    elif thing.words[-1] == "bottle" and run.preposition in OWNS:
        segment.is_unsure = True  # a starting air bottle has valves and numbers of its own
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
        if head and run.preposition in GIVES_A_REASON and segment.has(*HARM):
            segment.terms = [Term(Sense.DOUBT) if t.kind in HARM else t for t in segment.terms]
