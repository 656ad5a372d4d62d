"""A sentence as a row of tokens: parts, pieces, positions, known words and unknown ones."""

import re
from enum import IntEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.denials import with_plain_denials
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
    KNOWN = auto()
    UNKNOWN = auto()
    STOP = auto()  # a mark or word that ends a clause
    NUMBER = auto()  # only until it is known whether it is a position


THINGS = (Role.PART, Role.PIECE, Role.ATTACHMENT)


class Token(NamedTuple):
    role: Role
    words: Words
    value: str = ""  # the ship's name for a part, or positions as they would be typed in a cell
    of_cylinder: bool = False  # a position that was called a cylinder or a unit


_ONES = [
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
]
_FIRSTS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"]
_MEASURE = re.compile(
    r"\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)+|\b0,\d+|\d+:\d\d|\d+/\d+/\d{2,}|\d{3,}"
    r"|\d+(?:,\d+)?\s*°|\b(?:day|box|berth|page|deck|grade|week|hold|tank|pier)\s+(?:no\W*)?\d+"
    r"|\b(?:order|job|part|report|req|po|wo|spare)"
    r"\W*(?:no|nr|number)?\W*\d+(?![\d,])(?= *[,;.)]|$)"
)
_BEFORE_A_POINT = re.compile(r"(/?)\b([A-Za-z]+)\.(?!\s+[A-Z][a-z]+ed\b)")
_SERIAL = re.compile(r"\b(?:s/n|serial(?: no| number)?)\b[.:# ]*[a-z]*-?\d[\w-]*")
_COUNTED = re.compile(
    r"(?<![#\d])(?<!no )(?<!no\.)(?<!cyl )(?<!unit )\d+[\s-]*"
    r"(?:h|hrs?|hours?|mm|cm|bar|deg|rpm|pcs?|pieces|times|sets?|ea|kg|nm|"
    r"y|yrs?|years?|yearly|months?|weeks?|days?|min|sec|men)\b"
)
_REWRITES = [
    (re.compile(pattern), new)
    for pattern, new in (
        (r"\b[1-5](?:/e|(?:st|nd|rd|th) eng\w*)\b", "engineer"),
        (r"\b(\d\d?)\s*#(?!\s*\d)|\b(\d\d?) no\.?(?=\s+(?:unit|cyl))", r"#\1\2"),
        (r"\b(\d\d?)(?:st|nd|rd|th|-th)(?=(?:\W+(?:and )?\d\d?\w\w)*\W+(?:cyl|unit))", r"#\1"),
        (r"\b(\d\d?)(?:st|nd|rd|th)\b", "000"),
        (r"\bw/(?!o\b)", "with "),
        (r"\br ?& ?r\b", "replaced"),
        (r"\d+\s*%", " percent "),
        (r"\bre-?ringed\b", "new rings fitted on"),
        (r"[#№]|\bn[°º]", " no "),
        (r"[&+]", " and "),
        (r"\.{2,}(?=\d)", "-"),
    )
]
_SPELT_NUMBER = re.compile(
    rf"\b(cyl\w*\.?|unit|no\.|number) ({'|'.join(_ONES)})\b|\b({'|'.join(_FIRSTS)}) (?=cyl|unit)"
)
_PIECES = re.compile(
    r"((?<![a-z/])[ablr]-?\d\d?\b|\d+(?:[ablr]\b)?|[,;:!?()\n]|\.(?![a-z]\b)|\s[-–—/|=>]+\s|(?<=\d)[-–/~])"
)
_MARKS = frozenset(
    {"no", "nos", "number", "cylinder", "unit", "position", "sys", "syst", "system", "station"}
)
_RANGES = frozenset({"-", "–", "~", "to", "thru", "through", "till"})
_JOINS = _RANGES | {",", "and", "/", "or", "maybe"}
_DESCRIBING = ("new", "spare", "old", "used", "overhauled", "reconditioned", "rebuilt")
_MORE_THAN_A_FITTING = ("ring", "bearing", "box", "cooler", "actuator")
_NOUN_FIRST = ("valve", "bearing", "pump")
_OF_PLACE = ("cylinder", "unit")
_SAYINGS = (Role.VERB, Role.TERM)
_BEFORE_POSITION = frozenset(
    {"on", "of", "in", "only", "except", "but", "not", "excluding", "minus", "beside", "than"}
)
_STOP_WORDS = frozenset({"but", "however", "then", "so", "therefore", "hence", "while", "wherea"})
_VERBS = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT)


@cache
def _abbreviations() -> frozenset[str]:
    data = vocabulary.data("words")
    shorts = {item for text in data["short"].values() for item in vocabulary.items(text)}
    return frozenset({*shorts, *vocabulary.items(data["abbreviations"])})


def _without_point(match: re.Match[str]) -> str:
    """A point after an abbreviation ends no sentence, unless a capital and a verb follow."""
    word = match[2]
    is_short = word.lower() in _abbreviations() or (len(word) == 1 and not match[1])
    return f"{match[1]}{word} " if is_short else match[0]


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
            (words, (Role.VERB if term.kind in _VERBS else Role.TERM, ""))
            for words, term in known_terms().values.items()
        ]
        pieces, plain = (
            listed(Role.PIECE, "sentences", "pieces"),
            listed(Role.KNOWN, "sentences", "plain"),
        )
        # As a stores list has it: "valve, exhaust".
        turned = [
            ((w[0], ",", *w[1:]), its)
            for w, its in (*owned, *lacked)
            if w[0] in _NOUN_FIRST and w[1:]
        ]
        self._phrases = Phrases([*owned, *lacked, *turned, *pieces, *small, *senses, *plain])

    def tokens(self, text: str) -> list[Token]:
        return _with_positions(self._tagged(_lexed(text)))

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


def _as_digit(match: re.Match[str]) -> str:
    if match[2]:
        return f"{match[1]} {_ONES.index(match[2]) + 1}"
    return f"no {_FIRSTS.index(match[3]) + 1} "


def _lexed(text: str) -> Words:
    """Words and marks. Any number that cannot be a position becomes 000."""
    text = re.sub(r"(?i)\b(no|cyl|unit)\.(?=\d)", r"\1 ", text)
    text = with_plain_denials(_BEFORE_A_POINT.sub(_without_point, text).lower())
    text = _SERIAL.sub(" spare ", text)  # "S/N 17 fitted" is another part fitted
    text = _COUNTED.sub(" 000 ", _MEASURE.sub(" 000 ", _SPELT_NUMBER.sub(_as_digit, text)))
    for pattern, new in _REWRITES:
        text = pattern.sub(new, text)
    row: list[str] = []
    for n, piece in enumerate(_PIECES.split(text)):
        if n % 2:
            row.append(piece.strip()[:1] or "." if piece[0].isspace() else piece)
        elif any(map(str.isalpha, piece)):
            row += vocabulary.words(piece)
    return tuple(row)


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
        elif (
            before
            and before.words[-1] == "engine"
            and written == "1"
            and _number_follows(tokens, end)
        ):
            pass  # "M/E 1 cyl 3"
        elif first > at or _stands_as_position(written, before, tokens[end : end + 2], is_followed):
            end += is_followed
            out.append(Token(Role.POSITION, ("0",), written, bool(marks - {"no", "nos", "number"})))
        else:
            out.append(Token(Role.KNOWN, ("0",)))
        at = end
    return out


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
            for t in tokens[number + 1 : number + 3]
            if t.words[0] not in _OF_PLACE or t.role in THINGS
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
