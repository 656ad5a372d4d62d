"""A sentence as a row of tokens: parts, pieces, positions, known words and unknown ones."""

import re
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.lexing import lexed
from core.logbook.language.part_names import PartNames
from core.logbook.language.senses import WORK, Sense, known_terms
from core.logbook.language.vocabulary import Phrases, Words


class Role(IntEnum):
    PART = auto()
    PIECE = auto()  # of the part itself: a seat, a spindle, a shell
    ATTACHMENT = auto()  # only on it or for it: a gasket, a pipe, a tool
    POSITION = auto()
    VERB = auto()  # work or a look
    TERM = auto()  # any other word with a sense
    KNOWN = auto()  # its value is COMMON if it may be giving a reason
    UNKNOWN = auto()
    STOP = auto()  # a mark or word that ends a clause
    NUMBER = auto()  # only until it is known whether it is a position


COMMON = "common"
THINGS = (Role.PART, Role.PIECE, Role.ATTACHMENT)


class Token(NamedTuple):
    role: Role
    words: Words
    value: str = ""  # the ship's name for a part, or positions as they would be typed in a cell
    of_cylinder: bool = False  # a position that was called a cylinder or a unit


_MARKS = frozenset(
    {"no", "nos", "number", "cylinder", "unit", "position", "sys", "syst", "system", "station"}
)
_RANGES = frozenset({"-", "–", "~", "to", "thru", "through", "till"})
_JOINS = _RANGES | {",", "and", "/", "or", "maybe"}
_DESCRIBING = ("new", "spare", "old", "used", "overhauled", "reconditioned", "rebuilt")
_MORE_THAN_A_FITTING = ("ring", "bearing", "box", "cooler", "actuator")
_NOUN_FIRST = ("valve", "bearing", "pump")
_SAYS_NOTHING_YET = frozenset(
    {"cylinder", "unit", "also", "too", "only", "just", "still", "is", "was", "are", "were", "has"}
)
_SAYINGS = (Role.VERB, Role.TERM)
_BEFORE_POSITION = frozenset(
    {
        "on",
        "of",
        "in",
        "only",
        "except",
        "but",
        "not",
        "excluding",
        "minus",
        "beside",
        "than",
        "and",
    }
)
_STOP_WORDS = frozenset({"but", "however", "then", "so", "therefore", "hence", "while", "wherea"})
VERB_SENSES = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT)


class Tokeniser:
    """With `may_grow`, a kind of part that the machine lacks still counts as a part."""

    def __init__(self, parts: PartNames, may_grow: bool) -> None:
        def listed(role: Role, *path: str) -> list[tuple[Words, tuple[Role, str]]]:
            return [(words, (role, "")) for words in vocabulary.listed(*path).values]

        small = listed(Role.ATTACHMENT, "wording", "terms", Sense.SMALL_PIECE)
        small_words = {words for words, _ in small}
        owned = [(words, (Role.PART, part)) for words, part in parts.aliases.items() if part]
        lacked = [
            (
                words,
                (
                    Role.ATTACHMENT
                    if words[-1:] in small_words and words[-1] not in _MORE_THAN_A_FITTING
                    else Role.PART,
                    "",
                ),
            )
            for words, part in parts.aliases.items()
            if words and not part and (may_grow or words not in small_words)
        ]
        if may_grow and not parts.of_engine:
            lacked = [(words, (Role.PART, "")) for words, _ in lacked]
        senses = [
            (words, (Role.VERB if term.kind in VERB_SENSES else Role.TERM, ""))
            for words, term in known_terms().values.items()
        ]
        pieces, plain = (
            listed(Role.PIECE, "sentences", "pieces"),
            listed(Role.KNOWN, "sentences", "plain"),
        )
        plain += [
            (words, (Role.KNOWN, COMMON)) for words, _ in listed(Role.KNOWN, "sentences", "common")
        ]
        # As a stores list has it, "valve, exhaust", and as many languages do: "valve of exhaust".
        turned = [
            ((w[0], *join, *w[1:]), its)
            for w, its in (*owned, *lacked)
            if w[0] in _NOUN_FIRST and w[1:]
            for join in ((",",), ("of",), ("of", "the"))
            if join == (",",) or w[1:] not in parts.aliases or w[1:] == ("connecting", "rod")
        ]
        self._phrases = Phrases([*owned, *lacked, *turned, *pieces, *small, *senses, *plain])

        self.tokens = lru_cache(5000)(self._tokens)

    def _tokens(self, text: str) -> list[Token]:
        return _with_rings_owned(_with_positions(self._tagged(lexed(text))))

    def _tagged(self, row: Words) -> list[Token]:
        found = {
            m.start: m for m in self._phrases.find(tuple("0" if _is_number(w) else w for w in row))
        }
        tokens, at = [], 0
        while at < len(row):
            word, match = row[at], found.get(at)
            # "Changed no. 3" is not "changed", denied; nor is "swapped with no. 3" only a swap.
            if match and not (word == "no" and _is_number("".join(row[at + 1 : at + 2]))):
                tokens.append(Token(match.value[0], row[at : match.end], match.value[1]))
                at = match.end
                continue
            is_stop = not word[0].isalnum() or word in _STOP_WORDS
            is_plain = word.isdigit() or word in _MARKS
            role = Role.NUMBER if _is_number(word) else Role.KNOWN if is_plain else Role.UNKNOWN
            tokens.append(Token(Role.STOP if is_stop else role, (word,)))
            at += 1
        return tokens


@lru_cache(5000)
def _is_number(word: str) -> bool:
    return not word.isalpha() and bool(re.fullmatch(r"[ablr]?-?\d\d?[ablr]?", word))


def _with_positions(tokens: list[Token]) -> list[Token]:
    """Each run such as "cyl. no. 1, 3 and 5" becomes one token."""
    out: list[Token] = []
    at = 0
    while at < len(tokens):
        first = _after_marks(tokens, at)
        if first == len(tokens) or tokens[first].role != Role.NUMBER:
            out.append(tokens[at])
            at += 1
            continue
        written, end = _number_list(tokens, first, _is_told(out))
        is_followed = end < len(tokens) and tokens[end].words in (("cylinder",), ("unit",))
        # In "unit 3 cylinder no. 2" the mark belongs to the second number.
        is_followed = is_followed and not _number_follows(tokens, end)
        marks = {word for token in tokens[at : end + is_followed] for word in token.words} & _MARKS
        before = out[-1] if out else None
        if before and before.words == ("all",) and written.isdigit():
            end += is_followed  # "all 6"
        elif before and before.words == ("instead", "of") and _is_told(out):
            out.pop()  # "no. 3 changed instead of no. 4"
        elif (
            before
            and before.words[-1] == "engine"
            and written == "1"
            and _number_follows(tokens, end)
        ):
            pass  # "M/E 1 cyl 3"
        elif (
            end < len(tokens)
            and tokens[end].words == ("engine",)
            and before
            and before.words == ("on",)
        ):
            out.append(Token(Role.UNKNOWN, ("0",)))  # "on no. 2 engine"
        elif first > at or _stands_as_position(written, before, tokens[end : end + 2], is_followed):
            end += is_followed
            out.append(Token(Role.POSITION, ("0",), written, bool(marks - {"no", "nos", "number"})))
        else:
            out.append(Token(Role.KNOWN, ("0",)))
        at = end
    return out


def _with_rings_owned(tokens: list[Token]) -> list[Token]:
    """Puts the "of" into "rings no. 2 piston renewed" and "renewed rings, pistons 1 and 2"."""
    for n, token in enumerate(tokens[:-2]):
        if token.role != Role.PART or token.words[-1] != "ring":
            continue
        rest = [t for t in tokens[n + 1 :] if t.words != (".",)]
        shape = ["0" if t.role == Role.POSITION else " ".join(t.words) for t in rest]
        is_listed = any(t.role in THINGS for t in tokens[:n])
        if shape[:2] == ["0", "piston"] and tokens[n + 2].words == ("piston",):
            return [*tokens[: n + 1], Token(Role.KNOWN, ("of",)), *tokens[n + 1 :]]
        if shape in ([",", "piston", "0"], [",", "0", "piston"]) and not is_listed:
            return [*tokens[: n + 1], Token(Role.KNOWN, ("of",)), *rest[1:]]
    return tokens


def _after_marks(tokens: list[Token], at: int) -> int:
    while at < len(tokens) and len(tokens[at].words) == 1 and tokens[at].words[0] in _MARKS:
        at += 1
    return at


def _number_follows(tokens: list[Token], at: int) -> bool:
    first = _after_marks(tokens, at)
    return at < first < len(tokens) and tokens[first].role == Role.NUMBER


def _is_told(before: list[Token]) -> bool:
    """Whether the clause so far has both its thing and its verb."""
    start = max((n + 1 for n, token in enumerate(before) if token.role == Role.STOP), default=0)
    roles = {token.role for token in before[start:]}
    return Role.VERB in roles and not roles.isdisjoint(THINGS)


def _number_list(tokens: list[Token], at: int, is_told: bool) -> tuple[str, int]:
    """In "changed head 2, no. 3 liner checked" the list ends at the comma."""
    written, end = tokens[at].words[0], at + 1
    while True:
        after = end
        while after < min(end + 2, len(tokens)) and " ".join(tokens[after].words) in _JOINS:
            after += 1
        number = _after_marks(tokens, after)
        if number == len(tokens) or tokens[number].role != Role.NUMBER:
            return written, end
        joins, is_marked = {token.words[0] for token in tokens[end:after]}, number > after
        following = [
            t
            for t in tokens[number + 1 : number + 5]
            if t.role in THINGS or t.words[-1] not in _SAYS_NOTHING_YET
        ]
        role = following[0].role if following and not joins & _RANGES else Role.STOP
        is_count = not is_marked and "," in joins and role in THINGS[1:]
        is_new_clause = is_told and (
            role in THINGS or (is_marked and "," in joins and role in _SAYINGS)
        )
        if (is_marked and not joins) or is_count or is_new_clause:
            return written, end
        # In "changed no. 3 and no. 4 checked" there is no telling where the list ends.
        is_choice = "or" in joins or (is_told and role == Role.VERB)
        written += " or " if is_choice else "-" if joins & _RANGES else ","
        written, end = written + tokens[number].words[0], number + 1


def _stands_as_position(
    written: str, before: Token | None, after: list[Token], is_followed: bool
) -> bool:
    """For a number with no "no." or "cyl" before it. In "renewed 2 injectors" it is a count."""
    role = after[0].role if after else Role.STOP
    if not written.isdigit() or (before and before.role == Role.PART and role not in THINGS[1:]):
        return True
    if is_followed:  # "3 cyl injector", but not "renewed on 3 units"
        return before is None or before.role == Role.STOP or before.words[0] not in ("on", "in")
    is_described = len(after) == 2 and after[1].role in THINGS and after[0].words[0] in _DESCRIBING
    if role in THINGS or is_described:
        return bool(before and before.role == Role.PART)
    if before and before.role == Role.PIECE:
        return True
    return before is not None and (before.role == Role.STOP or before.words[-1] in _BEFORE_POSITION)
