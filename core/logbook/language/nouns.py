"""The things that a stretch of a sentence names, each with the preposition that governs it."""

from typing import NamedTuple

from core.logbook.language.part_names import usual_name, whole_of
from core.logbook.language.tokens import THINGS, Role, Token
from core.logbook.language.vocabulary import Words

OWNS = frozenset({"of", "on", "in"})
PREPOSITIONS = OWNS | {
    "with", "by", "for", "to", "from", "after", "because", "as", "than", "near", "way", "through",
    "thru", "without", "per", "using", "into", "at", "under", "behind", "between", "during", "off",
    "before", "according", "including", "incl", "via", "against", "owing", "beside", "above",
    "below",
}  # fmt: skip
_DESCRIBES = frozenset({"new", "overhauled", "reconditioned", "rebuilt", "repaired", "tested"})
_WORK_NOUNS = frozenset({"test", "overhaul", "repair", "removal", "inspection"})
_ENDS_A_NAME = frozenset(
    {"is", "was", "are", "were", "has", "have", "had", "the", "a", "its", "and"}
)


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

    def is_akin(self, other: "Thing") -> bool:
        """Whether the other can be this one again: "valve" after "exhaust valve", or a piece."""
        is_same_part = bool(self.part) and self.part == other.part
        return is_same_part or self.family == other.family or other.words == self.words[-1:]


class Run(NamedTuple):
    """Nouns in a row, such as "exhaust valve no. 3 heat shield"."""

    start: int
    tokens: list[Token]
    preposition: str
    before: Words  # the words between it and that preposition, or the last run

    @property
    def things(self) -> list[Thing]:
        return [Thing(t.role, t.words, t.value) for t in self.tokens if t.role in THINGS]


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
        if not is_plain or token.words[0] in PREPOSITIONS or token.words[0] in _ENDS_A_NAME:
            return False
    return False


def noun_runs(stretch: list[Token]) -> list[Run]:
    runs: list[Run] = []
    before: list[str] = []
    preposition, is_open = "", False
    for n, token in enumerate(stretch):
        if _is_noun(token):
            if not is_open:
                runs.append(Run(n, [], preposition, tuple(before)))
            runs[-1].tokens.append(token)
            preposition, before, is_open = "", [], True
        elif token.role != Role.POSITION and not (is_open and _is_inside_name(stretch, n)):
            is_open, word = False, token.words[-1]
            if word == "and" and runs and runs[-1].preposition == "between":
                word = "between"
            if word == "of" and preposition in ("because", "way", "instead", "place"):
                continue
            if word in PREPOSITIONS and (len(token.words) == 1 or word == "to"):
                preposition, before = word, []
            else:
                before += token.words
                # In "due to crack new liner fitted" the reason ends before "new".
                follows_reason = preposition in ("per", "to") and stretch[n - 1].role == Role.TERM
                is_verb = follows_reason or not _DESCRIBES.issuperset(token.words)
                if token.role == Role.VERB and is_verb:
                    preposition = ""
        elif not is_open and preposition in OWNS and n + 1 < len(stretch):
            preposition = preposition if _is_noun(stretch[n + 1]) else ""
    return runs
