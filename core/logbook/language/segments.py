"""Cuts a sentence into stretches that each say something of one thing, and finds that thing."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.clauses import Clause
from core.logbook.language.nouns import OWNS, Run, Thing, noun_runs
from core.logbook.language.part_names import renews_the_whole
from core.logbook.language.senses import HARM, WORK, Form, Sense, Term, known_terms
from core.logbook.language.tokens import THINGS, Role, Token
from core.logbook.language.vocabulary import Words

_GIVES_A_REASON = frozenset({"to", "because", "after", "for", "as"})
_EXCEPTS = frozenset(
    {"except", "excepting", "excluding", "excl", "exception", "apart", "save", "minus"}
)
_NOT_TODAY = (Sense.LATER, Sense.LATER_AFTER, Sense.EARLIER, Sense.SUPPLY)
_MAY_EXCEPT = frozenset({"but", "without", "than", "less", "beside"})
_WEAK = frozenset({"cover", "ring", "head", "sleeve", "nozzle", "rotor", "cartridge"})
_VERBS = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT, Sense.UNDONE, Sense.UNSURE)


@dataclass
class Segment:
    link: str  # the mark or word that joins it to the one before
    is_action: bool  # it stands in the column for what was done
    terms: list[Term] = field(default_factory=list)
    thing: Thing | None = None
    owner: Thing | None = None  # the part that a piece or an attachment is on
    beside: list[Thing] = field(default_factory=list)  # parts named after "with", "from", "near"
    along: list[Thing] = field(default_factory=list)  # "with new rings"
    positions: str = ""
    of_cylinder: bool = False
    excepted: str = ""
    is_exception: bool = False
    says_all: bool = False
    says_same: bool = False
    is_spare: bool = False
    is_old: bool = False
    on_bench: bool = False
    is_shelved: bool = False
    is_elsewhere: bool = False
    verb_first: bool = False
    has_unknown: bool = False  # words that may tell of a fault
    is_unsure: bool = False  # words that may make it another thing, or not done

    def has(self, *kinds: Sense) -> bool:
        return bool(self.terms) and any(term.kind in kinds for term in self.terms)

    @property
    def has_verb(self) -> bool:
        return self.has(*_VERBS)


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
    segment.says_all = not {"all", "every", "both", "each"}.isdisjoint(row)
    segment.says_same = not {"same", "also", "too"}.isdisjoint(row)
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
    _weigh_unknown(segment, stretch, runs)
    is_partly = vocabulary.listed("sentences", "some").find(row) and (
        segment.says_all or not segment.positions.isdigit()
    )
    if is_partly and segment.positions:
        segment.positions = f"some of {segment.positions}"
    if "serviced" in row and not segment.has(*WORK):
        segment.terms = [Term(Sense.UNSURE)]  # one crew means cleaned, and another overhauled
    if head and any(
        not run.things and not run.preposition and run.start < head.start for run in runs
    ):
        segment.is_unsure = True  # an unknown name before the part's may be that of its machine
    moods = {match.value.kind for match in known_terms().find(row)}
    if not segment.terms and not moods.isdisjoint(_NOT_TODAY):
        segment.terms.append(Term(Sense.UNDONE))  # "next overhaul of the piston", "piston ordered"


def _take_head(segment: Segment, head: Run, stretch: list[Token]) -> None:
    *owners, thing = head.things
    owner = next((each for each in reversed(owners) if each.role == Role.PART), None)
    fitting = [each for each in owners if each.role == Role.ATTACHMENT and each.words[-1] != "oil"]
    if thing.role == Role.PART and fitting and not owner:
        thing, owner = fitting[-1], thing  # "gasket exhaust valve 3", with the "of" left out
    if thing.role == Role.PART and owners and (not owner or owner.family != thing.family):
        is_piston_ring = thing.words == ("ring",) and owner and owner.family == ("piston",)
        if len(thing.words) == 1 and thing.words[0] in _WEAK and not is_piston_ring:
            thing = Thing(Role.ATTACHMENT, thing.words)  # "rocker cover"
        elif owner and not is_piston_ring and owner.kind != ("cylinder", "head"):
            segment.is_unsure = True
    elif thing.role == Role.PIECE and any(each.role == Role.ATTACHMENT for each in owners):
        thing = Thing(Role.ATTACHMENT, thing.words)  # "drain valve"
    segment.thing, segment.owner = thing, owner
    segment.verb_first = any(token.role == Role.VERB for token in stretch[: head.start])
    segment.is_spare = bool(vocabulary.listed("sentences", "spare").find(head.before[-3:]))
    segment.is_old = not {"old", "removed", "used"}.isdisjoint(head.before[-1:])
    if thing.role != Role.ATTACHMENT and any(t.role == Role.UNKNOWN for t in head.tokens):
        segment.is_unsure = True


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


def _take_other(segment: Segment, run: Run, row: Words) -> None:
    thing, head = run.things[-1], segment.thing
    part = next((each for each in reversed(run.things) if each.role == Role.PART), None)
    verbs = sum(term.kind in _VERBS for term in segment.terms)
    if not head and run.preposition == "with" and "new" in run.before and verbs > 1:
        # "... and refitted with new rings" goes on about the part that was named before.
        _keep_apart(segment, run, thing)
        segment.along += [thing] if thing.role == Role.PART else []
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
        and head.role == Role.PIECE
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
    elif not run.preposition and segment.has(*WORK):
        segment.is_unsure = True  # two parts, and no telling which the verb is for
    else:
        segment.beside.append(thing)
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


def _weigh_unknown(segment: Segment, stretch: list[Token], runs: list[Run]) -> None:
    """The name of a port or a yard is harmless. Any other unknown word may change the sense."""
    strange = [run for run in runs if not run.things]
    places = [
        run
        for run in strange
        if run.preposition in ("at", "in", "by", "off", "near", "from", "per")
    ]
    unknown = sum(token.role == Role.UNKNOWN for token in stretch)
    is_denied = any(token.words[0] in ("no", "not") and len(token.words) == 1 for token in stretch)
    is_open_denial = is_denied and not segment.has(Sense.GOOD, Sense.UNHARMED, Sense.UNDONE)
    segment.has_unknown = unknown > sum(len(run.tokens) for run in places) or is_open_denial
    work = [term for term in segment.terms if term.kind in WORK]
    is_bare = all(term.detail == Form.BARE for term in work) and not segment.has(Sense.DONE)
    may_be_object = any(run.preposition in ("", "of", "on") for run in strange)
    is_choice = any(token.words == ("or",) for token in stretch) and not is_denied
    if work and (may_be_object or is_choice or (is_bare and _says_more(stretch, places))):
        segment.is_unsure = True


def _says_more(stretch: list[Token], places: list[Run]) -> bool:
    """Whether a title such as "renewal of No. 3 liner" has words that may change its sense."""
    harmless = [token for run in places for token in run.tokens]
    words = tuple(
        w
        for t in stretch
        if t.role in (Role.KNOWN, Role.UNKNOWN) and t not in harmless
        for w in t.words
    )
    row = tuple(word for token in stretch for word in token.words)
    is_idle = any(
        match.value.kind == Sense.IDLE and "changed" in row[match.start : match.end]
        for match in known_terms().find(row)
    )
    rest = vocabulary.less(words, "sentences", "beside_a_title")
    return is_idle or any(word.isalpha() and word != "except" for word in rest)
