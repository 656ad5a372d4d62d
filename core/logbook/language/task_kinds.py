"""Tells a renewal from a look, and what it is that a task or a remark makes new."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.task_words import (
    Clause,
    clauses,
    has_verb,
    is_conditional,
    object_of,
    word_set,
)
from core.logbook.language.vocabulary import Match, Words
from core.ship.tasks import Kind

_NOT_DONE = re.compile(
    r"(?i)\b(not|no(?!\.?\s*\d)|never|un\w+ed|to be|will|shall|should|must|need\w*|requi\w+"
    r"|request\w*|order\w*|await\w*|pending|postpon\w+|defer\w*|planning|next|if|when|unless"
    r"|recommend\w*|can|cannot|cancel\w*|interval|schedule|counter|meter|over)\b|n't|\?"
)
_WAS_DONE = ("renewed", "replaced", "changed", "exchanged", "swapped")


class Work(NamedTuple):
    kind: Kind | None  # None: the words do not say
    piece: Words = ()  # what is made new, where that is not the row's own part
    on_condition: bool = False


class _Act(NamedTuple):
    sort: str
    thing: Words
    conditional: bool


def _is_only_mentioned(clause: Clause, verb: Match[str]) -> bool:
    """As in "check after overhaul", "test overhauled spares" and "inspect for renewal"."""
    before, word = clause.words[: verb.start], clause.words[verb.start]
    if not word_set("reference").isdisjoint(w for w in before[-4:] if w != "no"):
        return True
    looked = any(v.value == "inspect" and v.start < verb.start for v in clause.verbs)
    is_adjective = word.endswith("ed") and "be" not in before[-2:] and "or" not in before[-1:]
    return (looked and (is_adjective or "for" in before[-2:])) or (
        is_adjective and not {"with", "new"}.isdisjoint(before)
    )


def _is_on_condition(found: tuple[Clause, ...], n: int, verb: Match[str]) -> bool:
    clause = found[n]
    if is_conditional(clause.words):
        return True
    choices = [v for v in clause.verbs if v.value in ("inspect", "routine")]
    if "or" in clause.words and (choices or clause.words[0] == "or" or "repair" in clause.words):
        return True
    # The condition may stand by itself, before or after: "renew seals and rings, if worn".
    for other in found[n + 1 :]:
        if other.verbs and not is_conditional(other.words[:1]):
            break
        if is_conditional(other.words) and not other.verbs:
            return True
    return n > 0 and found[n - 1].words[0] in ("if", "when") and verb.start == 0


def _acts(text: str) -> Iterator[_Act]:
    found = clauses(text)
    for n, clause in enumerate(found):
        for verb in clause.verbs:
            if verb.value not in ("renew", "overhaul"):
                yield _Act(verb.value, (), False)
            elif not _is_only_mentioned(clause, verb):
                thing = object_of(clause, verb)
                yield _Act(verb.value, thing, _is_on_condition(found, n, verb))
                # "Renew key and impeller", "bearings and belt renew".
                beside = found[n + 1 : n + 2] if verb.start == 0 else found[max(n - 1, 0) : n]
                for other in (each for each in beside if thing and not each.verbs):
                    if more := object_of(other, Match(0, 0, "")):
                        yield _Act(verb.value, more, _is_on_condition(found, n, verb))
        is_looked_at = (
            any(v.value == "inspect" for v in clause.verbs) and "with" not in clause.words
        )
        is_said = any(verb.value == "renew" for verb in clause.verbs)
        if "new" in clause.words and not is_looked_at and not is_said:
            verb = Match(at := clause.words.index("new"), at + 1, "renew")
            yield _Act("renew", object_of(clause, verb), _is_on_condition(found, n, verb))


@cache
def _stand_ins() -> dict[str, set[str]]:
    listed = vocabulary.data("tasks")["stands_for"].items()
    return {part: set(vocabulary.items(pieces)) for part, pieces in listed}


def _is_the_item(thing: Words, item: Words) -> bool:
    own = [word for word in item if word not in word_set("filler") and not word.isdigit()]
    if not thing or (own and thing[-1] == own[-1]):
        return True
    # "Piston" in a row about piston rings is no piece of them, nor is "shells" of a bearing.
    return set(thing) <= set(own) or (bool(own) and thing[-1] in _stand_ins().get(own[-1], ()))


def _piece(acts: list[_Act], item: Words, any_word: bool) -> Words:
    """Nothing if one of the acts is done to the item itself. With `any_word`, a word that we do
    not know is taken for a piece, so that an unknown piece never makes the whole part young."""
    things = [act.thing for act in acts if act.thing] if any_word else [a.thing for a in acts]
    for thing in things:
        if _is_the_item(thing, item) or not (any_word or thing[-1] in word_set("pieces")):
            return ()
    return things[0] if things else ()


@lru_cache(20_000)
def work_of(item: str, text: str) -> Work:
    # In "Gear case - oil to be changed" the first words only say where.
    label, *rest = re.split(r":\s+|\s+[-–]\s+", text, maxsplit=1)
    if rest and vocabulary.words(label) == vocabulary.words(item) and not has_verb(label):
        text = rest[0]
    own, acts = vocabulary.words(item), list(_acts(text))
    sorts = {act.sort for act in acts}
    overhauls = [act for act in acts if act.sort == "overhaul"]
    changes = [act for act in acts if act.sort == "renew"]
    of_parts = [a for a in changes if (a.thing or own or ("",))[-1] not in word_set("consumable")]
    if len(of_parts) < len(changes):  # the filter goes with its oil
        of_parts = [act for act in of_parts if not is_filter(item, act.thing)]
    renewals = [act for act in of_parts if not act.conditional]
    if any(not act.conditional for act in overhauls):
        return Work(Kind.OVERHAUL, _piece(overhauls, own, any_word=False))
    if renewals:
        piece = _piece(renewals, own, any_word=True)
        # "Dismantle, new seals" and "draw, clean, new rings" are what an overhaul is.
        is_tended = not sorts.isdisjoint(("routine", "inspect"))
        is_opened = "dismantle" in sorts or ("draw" in sorts and is_tended)
        is_whole = is_opened and (piece or is_tended)
        return Work(Kind.OVERHAUL) if is_whole else Work(Kind.RENEW, piece)
    if "survey" in sorts:
        return Work(Kind.SURVEY)
    if overhauls and "may" not in vocabulary.plain(text):
        return Work(Kind.OVERHAUL, _piece(overhauls, own, any_word=False), on_condition=True)
    is_serviced = "service" in sorts or vocabulary.plain(text) in (("service",), ("maintenance",))
    is_only_drawn = sorts == {"draw"} and "piston" in (*own, *vocabulary.words(text))
    if (
        is_serviced
        or is_only_drawn
        or ("dismantle" in sorts and of_parts and "inspect" not in sorts)
    ):
        return Work(Kind.OVERHAUL, on_condition=True)
    if any(not act.conditional for act in changes):
        return Work(Kind.ROUTINE)
    if "inspect" in sorts and not _is_a_round(text):
        return Work(Kind.INSPECT)
    if "routine" in sorts or (changes and not of_parts):
        return Work(Kind.ROUTINE)
    return Work(Kind.INSPECT if sorts else None)


def _is_a_round(text: str) -> bool:
    """Topping up and its checks, where "clean and gauge" is a look."""
    row = vocabulary.plain(text)
    return "level" in row and any(v.value == "routine" for c in clauses(text) for v in c.verbs)


def is_filter(item: str, piece: Words) -> bool:
    return (piece or vocabulary.words(item) or ("",))[-1] in word_set("filter")


@lru_cache(5000)
def says_replaced(item: str, remark: str) -> bool:
    """Whether a remark reports that the row's own part was replaced."""
    own = vocabulary.words(item)
    for sentence in re.split(r"[;\n]|(?<=[a-z]{3})\.\s|\bbut\b", remark):
        if _NOT_DONE.search(sentence):
            continue
        subject: Words = ()
        for clause in clauses(sentence):
            thing = _replaced_in(clause)
            if thing is None:
                # In "gasket leaking, renewed" it is the gasket that was renewed.
                named = [w for w in clause.words if w in word_set("pieces") or w in own[-1:]]
                subject = tuple(named[-1:]) or subject
            elif _is_the_item(thing or subject, own):
                return True
    return False


def _replaced_in(clause: Clause) -> Words | None:
    """What the clause says was replaced, if it names it. None if it tells of no replacement."""
    row = clause.words
    at = next((n for n, word in enumerate(row) if word in _WAS_DONE), None)
    if at is None and {"fitted", "installed"} & set(row) and {"new", "spare"} & set(row):
        at = row.index("new" if "new" in row else "spare")
    if at is None:
        return None
    thing = object_of(clause, Match(at, at + 1, "renew"))
    nouns = word_set("pieces") | word_set("consumable") | word_set("filter")
    # Dates and words such as "cracked" name nothing.
    kept = [w for w in thing if w in nouns or not (w.endswith(("ed", "ing")) or _is_month(w))]
    return tuple(kept)


def _is_month(word: str) -> bool:
    months = "january february march april may june july august september october november december"
    return any(month.startswith(word) for month in months.split())
