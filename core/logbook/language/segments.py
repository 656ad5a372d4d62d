"""Cuts a sentence into stretches that each say something of one thing."""

import copy
from collections.abc import Iterator
from functools import lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.clauses import Clause
from core.logbook.language.nouns import OWNS, Run, noun_runs
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Sense, Term, known_terms
from core.logbook.language.subjects import GIVES_A_REASON, take_head, take_other
from core.logbook.language.titles import hedges
from core.logbook.language.tokens import THINGS, Role, Token
from core.logbook.language.unknown_words import weigh_unknown
from core.logbook.language.vocabulary import Words

_EXCEPTS = frozenset(
    {"except", "excepting", "excluding", "excl", "exception", "apart", "save", "minus"}
)
_NOT_TODAY = (Sense.LATER, Sense.LATER_AFTER, Sense.EARLIER, Sense.SUPPLY)
_MAY_EXCEPT = frozenset({"but", "without", "than", "less", "beside"})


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
    cuts = [n for n, token in enumerate(clause) if n and token.words in marks]
    return [*(n for n in cuts if not _is_between(clause, n)), len(clause)]


def _is_between(clause: tuple[Token, ...], at: int) -> bool:
    """The "and" of "between the manifold and the turbocharger" begins nothing new."""
    before = [token for token in clause[max(at - 5, 0) : at] if token.role != Role.POSITION]
    is_open = any(token.words == ("between",) for token in before) and before[-1].role in THINGS
    return is_open and clause[at].words == ("and",)


def names_another_ship(row: Words) -> bool:
    """Other than as the place that a spare came from."""
    found = vocabulary.listed("sentences", "elsewhere").find(row)
    return any("from" not in row[max(match.start - 2, 0) : match.start] for match in found)


def _fill(segment: Segment, stretch: list[Token]) -> None:
    row = tuple(word for token in stretch for word in token.words)
    runs = noun_runs(stretch)
    named = [run for run in runs if run.things]
    head = next((r for lead in ({""}, OWNS) for r in named if r.preposition in lead), None)
    if not head and segment.has(*HARM) and not segment.has(*WORK):  # "damage to the paint"
        head = next((r for r in named if r.things[-1].role == Role.ATTACHMENT), None)
    if head:
        take_head(segment, head, stretch)
    for run in named:
        if run is not head:
            take_other(segment, run, row)
    free = [run.things[-1] for run in named if not run.preposition]
    parts = [thing for thing in free[1:] if thing.role == Role.PART and not thing.is_akin(free[0])]
    if parts and sum(term.kind in (*WORK, Sense.UNDONE) for term in segment.terms) > 1:
        # Two sentences with no mark between them: "gasket renewed changed liner".
        segment.thing, segment.terms = parts[0], [Term(Sense.UNSURE)]
    _take_positions(segment, stretch)
    _take_references(segment, row)
    segment.is_elsewhere = names_another_ship(row)
    bench = vocabulary.listed("sentences", "bench").find(row)
    segment.on_bench = any("by" not in row[max(m.start - 3, 0) : m.start] for m in bench)
    segment.is_shelved = bool(vocabulary.listed("sentences", "shelved").find(row))
    if (
        segment.is_elsewhere
        and segment.has(*WORK)
        and not GIVES_A_REASON.isdisjoint(
            row[: vocabulary.listed("sentences", "elsewhere").find(row)[0].start]
        )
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
    segment.is_condition = row[0] in ("if", "unless", "should")
    segment.says_spare = "spare" in row
    segment.is_told_only = bool(vocabulary.listed("sentences", "told_only").find(row))
    if segment.positions and not segment.terms and "not" in (row[0], row[-1]):
        segment.terms = [Term(Sense.UNDONE)]  # "no. 3 changed, not no. 4"


def _take_positions(segment: Segment, stretch: list[Token]) -> None:
    found = [token for token in stretch if token.role == Role.POSITION]
    written = " or ".join(dict.fromkeys(token.value for token in found))
    segment.is_exception = ("except",) in (stretch[0].words, *(t.words for t in stretch[:3]))
    if segment.is_exception:
        segment.excepted = written
    else:
        segment.positions = written
    segment.of_cylinder = any(token.of_cylinder for token in found)
