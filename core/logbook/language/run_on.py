"""Puts the commas into a cell that was typed with none: "valve 2 seat burnt valve changed"."""

from core.logbook.language.senses import HARM, Sense, known_terms
from core.logbook.language.tokens import THINGS, VERB_SENSES, Role, Token

_COMMA = Token(Role.STOP, (",",))
_STILL_TO_COME = (Sense.LATER_AFTER, Sense.PUT_OFF)


def with_commas(tokens: list[Token]) -> list[Token]:
    out: list[Token] = []
    start = 0  # of the clause that is being read
    for n, token in enumerate(tokens):
        if token.role == Role.STOP or token.words == ("and",):
            start = len(out) + 1
        elif _begins_anew(out[start:], tokens[n : n + 4]):
            out.append(_COMMA)
            start = len(out)
        out.append(token)
    return out


def _sense(token: Token) -> Sense | None:
    term = known_terms().values.get(token.words)
    return term.kind if term and token.role in (Role.VERB, Role.TERM) else None


def _begins_anew(clause: list[Token], ahead: list[Token]) -> bool:
    """Whether a thing and what is said of it are complete, and another pair follows at once."""
    first = next((n for n, token in enumerate(clause) if token.role in THINGS), None)
    if first is None or _sense(clause[-1]) not in (*HARM, *VERB_SENSES, Sense.PLANNED):
        return False
    if any(_sense(token) in VERB_SENSES for token in clause[:first]):
        return False  # with the verb first, what follows a fault may be its object
    rest = [_sense(token) for token in ahead[1:] if token.role != Role.POSITION]
    is_fault = _sense(clause[-1]) in HARM
    if ahead[0].role == Role.VERB:  # "needle seized new fitted"
        return is_fault and ahead[0].words[0] in ("new", "spare") and len(ahead[0].words) > 1
    is_subject = ahead[0].role in (Role.PART, Role.PIECE) or ahead[0].words == ("unit",)
    is_told = bool(rest) and rest[0] in (*VERB_SENSES, *_STILL_TO_COME)
    is_whole = is_fault or (ahead[0].role == Role.PART and clause[-1].words[-1].endswith("ed"))
    return is_subject and is_told and is_whole
