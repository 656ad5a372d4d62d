"""Cuts a sentence into stretches that each say something of one thing, and finds that thing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.clauses import HARM, WORK, Clause, Form, Term, known_terms
from core.logbook.language.part_names import usual_name, whole_of
from core.logbook.language.senses import Sense
from core.logbook.language.tokens import THINGS, Role, Token
from core.logbook.language.vocabulary import Words

_OWNS = frozenset({"of", "on", "in"})
_PREPOSITIONS = _OWNS | {
    "with", "by", "for", "to", "from", "after", "because", "as", "than", "near", "way", "through",
    "thru", "without", "per", "using", "into", "at", "under", "behind", "between", "during", "off",
    "before", "according", "including", "incl", "via", "against", "owing",
}  # fmt: skip
_GIVES_A_REASON = frozenset({"to", "because", "after", "for", "as"})
_EXCEPTS = frozenset({"except", "excepting", "excluding", "excl", "exception", "apart", "save"})
_DESCRIBES = frozenset({"new", "overhauled", "reconditioned", "rebuilt", "repaired", "tested"})
_WORK_NOUNS = frozenset({"test", "overhaul", "repair", "removal", "inspection"})
_ENDS_A_NAME = frozenset(
    {"is", "was", "are", "were", "has", "have", "had", "the", "a", "its", "and"}
)
_NOT_TODAY = (Sense.LATER, Sense.LATER_AFTER, Sense.EARLIER, Sense.SUPPLY)
_WEAK = frozenset({"cover", "ring", "head", "sleeve", "nozzle", "rotor", "cartridge"})
_VERBS = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT, Sense.UNDONE, Sense.UNSURE)


class Thing(NamedTuple):
    role: Role
    words: Words
    part: str = ""  # the ship's name for it

    @property
    def kind(self) -> Words:
        return usual_name(self.words) or self.words

    @property
    def family(self) -> Words:
        """The kind of part that it is, or is a piece of."""
        return whole_of(self.kind)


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
    is_elsewhere: bool = False
    verb_first: bool = False
    has_unknown: bool = False  # words that may tell of a fault
    is_unsure: bool = False  # words that may make it another thing, or not done

    def has(self, *kinds: Sense) -> bool:
        return any(term.kind in kinds for term in self.terms)

    @property
    def has_verb(self) -> bool:
        return self.has(*_VERBS)


class _Run(NamedTuple):
    """Nouns in a row, such as "exhaust valve no. 3 heat shield"."""

    start: int
    tokens: list[Token]
    preposition: str
    before: Words  # the words between it and that preposition, or the last run

    @property
    def things(self) -> list[Thing]:
        return [Thing(t.role, t.words, t.value) for t in self.tokens if t.role in THINGS]


def segments(tokens: list[Token], is_action: bool) -> Iterator[Segment]:
    for link, clause in _clauses(tokens):
        row = tuple("0" if w.isdigit() else w for token in clause for w in token.words)
        own = frozenset(w for t in clause if t.role in (*THINGS, Role.POSITION) for w in t.words)
        terms = list(Clause(row, own, sorts_things=False).placed())
        start = word = 0
        for end in _cuts(clause):
            stretch = clause[start:end]
            size = sum(len(token.words) for token in stretch)
            if start:
                link = stretch[0].words[0] if stretch[0].words[0] in ("and", ":") else "except"
            elif stretch[0].words == ("and",) and link != ".":
                link = "and"
            segment = Segment(
                link, is_action, [term for at, term in terms if word <= at < word + size]
            )
            _fill(segment, stretch)
            yield segment
            start, word = end, word + size


def _clauses(tokens: list[Token]) -> Iterator[tuple[str, list[Token]]]:
    link, clause = ".", []
    for n, token in enumerate(tokens):
        is_exception = _is_exception(tokens, n)
        if token.role != Role.STOP or token.words == (":",) or is_exception:
            clause.append(Token(Role.KNOWN, ("except",)) if is_exception else token)
        elif clause:
            yield link, clause
            link, clause = token.words[0], []
        elif token.words[0] in ".;":
            link = "."
    if clause:
        yield link, clause


def _is_exception(tokens: list[Token], n: int) -> bool:
    word = tokens[n].words[-1]
    if word in _EXCEPTS:
        return True
    following = [t.role for t in tokens[n + 1 : n + 4] if t.words[0] not in ("not", "for", "on")]
    is_before_position = following[:1] == [Role.POSITION]
    has_all = any(token.words[0] in ("all", "every") for token in tokens[:n])
    if word == "beside":  # the plural s is gone
        return is_before_position and any(token.words[0] == "all" for token in tokens)
    return word in ("but", "without", "than", "less") and is_before_position and has_all


def _cuts(clause: list[Token]) -> list[int]:
    marks = (("and",), (":",), ("except",))
    return [*(n for n, token in enumerate(clause) if n and token.words in marks), len(clause)]


def _is_noun(token: Token) -> bool:
    if token.role == Role.UNKNOWN:
        return not token.words[0].endswith(("ing", "ed", "ly"))
    return token.role in THINGS


def _is_inside_name(stretch: list[Token], n: int) -> bool:
    """As "lifting" is in "cover lifting tool", and "water" in "head water pipe"."""
    for token in stretch[n : n + 4]:
        if token.role in (Role.ATTACHMENT, Role.PIECE):
            return True
        is_describing = token.words[0].endswith("ing") or token.words[0] in _WORK_NOUNS
        is_plain = token.role in (Role.KNOWN, Role.UNKNOWN) or (
            token.role == Role.VERB and is_describing
        )
        if not is_plain or token.words[0] in _PREPOSITIONS or token.words[0] in _ENDS_A_NAME:
            return False
    return False


def _runs(stretch: list[Token]) -> list[_Run]:
    runs: list[_Run] = []
    before: list[str] = []
    preposition, is_open = "", False
    for n, token in enumerate(stretch):
        if _is_noun(token):
            if not is_open:
                runs.append(_Run(n, [], preposition, tuple(before)))
            runs[-1].tokens.append(token)
            preposition, before, is_open = "", [], True
        elif token.role != Role.POSITION and not (is_open and _is_inside_name(stretch, n)):
            is_open, word = False, token.words[-1]
            if word == "of" and preposition in ("because", "way", "instead", "place"):
                continue
            if word in _PREPOSITIONS and (len(token.words) == 1 or word == "to"):
                preposition, before = word, []
            else:
                before += token.words
                if token.role == Role.VERB and not _DESCRIBES.issuperset(token.words):
                    preposition = ""
        elif not is_open and preposition in _OWNS and n + 1 < len(stretch):
            preposition = preposition if _is_noun(stretch[n + 1]) else ""
    return runs


def _fill(segment: Segment, stretch: list[Token]) -> None:
    row = tuple(word for token in stretch for word in token.words)
    runs = _runs(stretch)
    named = [run for run in runs if run.things]
    head = next((r for lead in ({""}, _OWNS) for r in named if r.preposition in lead), None)
    if head:
        _take_head(segment, head, stretch)
    for run in named:
        if run is not head:
            _take_other(segment, run, row)
    _take_positions(segment, stretch)
    segment.says_all = not {"all", "every", "both", "each"}.isdisjoint(row)
    segment.says_same = not {"same", "also", "too"}.isdisjoint(row)
    elsewhere = vocabulary.listed("sentences", "elsewhere").find(row)
    segment.is_elsewhere = any("from" not in row[max(m.start - 2, 0) : m.start] for m in elsewhere)
    _weigh_unknown(segment, stretch, runs)
    if head and any(
        not run.things and not run.preposition and run.start < head.start for run in runs
    ):
        segment.is_unsure = True  # an unknown name before the part's may be that of its machine
    moods = {match.value.kind for match in known_terms().find(row)}
    if not segment.terms and not moods.isdisjoint(_NOT_TODAY):
        segment.terms.append(Term(Sense.UNDONE))  # "next overhaul of the piston", "piston ordered"


def _take_head(segment: Segment, head: _Run, stretch: list[Token]) -> None:
    *owners, thing = head.things
    owner = next((each for each in reversed(owners) if each.role == Role.PART), None)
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


def _take_other(segment: Segment, run: _Run, row: Words) -> None:
    thing, head = run.things[-1], segment.thing
    part = next((each for each in reversed(run.things) if each.role == Role.PART), None)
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
    elif run.preposition in ("with", "including", "incl") and head and not segment.is_spare:
        if "new" in run.before or not {"together", "along", "including", "incl"}.isdisjoint(row):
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


def _weigh_unknown(segment: Segment, stretch: list[Token], runs: list[_Run]) -> None:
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
    if work and (may_be_object or is_choice or (is_bare and segment.has_unknown)):
        segment.is_unsure = True
