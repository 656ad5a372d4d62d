"""Whether a remark that names no part may still tell of work, and must be asked about."""

import re
from functools import cache, lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.clauses import tells_of_work
from core.logbook.language.part_names import PartNames
from core.logbook.language.senses import WORK, Sense, known_terms
from core.logbook.language.tokens import Role, Tokeniser
from core.logbook.language.unknown_words import is_strange_verb

_MAY_NAME_A_POSITION = re.compile(r"(?i)\b(?:unit|cyl|no\b|no\d|nr\b|number)|[#№]")


@cache
def _tokeniser() -> Tokeniser:
    return Tokeniser(PartNames(()), may_grow=False)


@lru_cache(5000)
def may_tell_of_work(text: str) -> bool:
    """Also "bearings renewed", "no. 5 done" and "same on unit 2"."""
    row = vocabulary.words(text)
    senses = {match.value.kind for match in known_terms().find(row)}
    is_of_piece = not senses.isdisjoint(WORK) and vocabulary.listed("sentences", "pieces").find(row)
    if is_of_piece or tells_of_work(text):
        return True
    if row[:1] == ("did",) and vocabulary.listed("sentences", "same").find(row):
        return True
    tokens = _tokeniser().tokens(text) if _MAY_NAME_A_POSITION.search(text) else []
    places = [token for token in tokens if token.role == Role.POSITION]
    if row[:1] in (("same",), ("ditto",)) and not {"unit", "cylinder"}.isdisjoint(row):
        return True
    verbs = sum(is_strange_verb(tokens, n) for n in range(len(tokens)))
    # In "no. 2 tank sounded" the number is the tank's.
    has_own_noun = sum(token.role in (Role.UNKNOWN, Role.ATTACHMENT) for token in tokens) > verbs
    if not places or (has_own_noun and not any(place.of_cylinder for place in places)):
        return False
    if verbs or any(token.role == Role.PART for token in tokens):
        return True
    refers = vocabulary.listed("sentences", "same").find(row) and not has_own_noun
    return bool(refers or Sense.DONE in senses) and Sense.INSPECTED not in senses
