"""A task's wording as clauses, each with its verbs. The words are in vocabulary/tasks.toml."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Match, Phrases, Words

_BETWEEN_CLAUSES = re.compile(r"(?i)[,;:()+&\n]|\s[-–/]\s|(?<=[a-z]{6})\.\s|\b(?:and|then)\b")


class Clause(NamedTuple):
    words: Words
    verbs: tuple[Match[str], ...]  # each with the name of its list


def _forms(verb: str) -> set[str]:
    stem = verb.removesuffix("e")
    doubled = verb + verb[-1]
    return {verb, *(start + end for start in (stem, doubled) for end in ("ed", "ing"))}


@cache
def _verbs() -> Phrases[str]:
    listed = vocabulary.data("tasks")["verbs"].items()
    return Phrases(
        ((*phrase[:at], form, *phrase[at + 1 :]), sort)
        for sort, text in listed
        for phrase in vocabulary.phrases(text)
        for at in [int(phrase[0] == "re")]  # "re-welding"
        for form in _forms(phrase[at])
    )


@cache
def word_set(name: str) -> frozenset[str]:
    phrases = vocabulary.phrases(vocabulary.data("tasks")["words"][name])
    return frozenset(phrase[0] for phrase in phrases if len(phrase) == 1)


@cache
def _speller() -> vocabulary.Speller:
    verbs = {phrase[0] for phrase in _verbs().values if len(phrase) == 1}
    others = {word for name in vocabulary.data("tasks")["words"] for word in word_set(name)}
    return vocabulary.Speller(verbs, others | vocabulary.known_words(), shortest=5)


def _is_noun(row: Words, verb: Match[str]) -> bool:
    """As in "check valve", "drain pipe" and "heat exchange tubes" within a clause."""
    if row[verb.start - 1 : verb.start] == ("heat",):
        return True
    follows = row[verb.end] if verb.end < len(row) else ""
    if verb.value in ("renew", "overhaul"):
        return follows in word_set("named") and row[verb.start] in ("overhaul", "renewal")
    if row[verb.start : verb.end] == ("strip",):
        return verb.start > 0 and not follows
    is_look_or_round = verb.value in ("inspect", "routine")
    return (
        is_look_or_round
        and verb.start > 0
        and follows in ("valve", "pipe", "glass", "cock", "plug")
    )


def _meant(row: Words, verb: Match[str]) -> Match[str]:
    after = [word for word in row[verb.end :] if word not in ("the", "of", "all", "any")]
    is_cleaning = verb.value == "draw" and word_set("dirt").intersection(after[:1])
    return verb._replace(value="routine") if is_cleaning else verb


@lru_cache(20_000)
def clauses(text: str) -> tuple[Clause, ...]:
    found = []
    for piece in _BETWEEN_CLAUSES.split(re.sub(r"(?i)(?<=[a-z]{4})/(?=[a-z]{4})", " or ", text)):
        if row := tuple(map(_speller().mended, vocabulary.plain(piece))):
            verbs = (_meant(row, verb) for verb in _verbs().find(row) if not _is_noun(row, verb))
            opens = [Match(0, 1, "dismantle")] if row == ("open",) else []
            found.append(Clause(row, (*verbs, *opens)))
    return tuple(found)


def has_verb(text: str) -> bool:
    return any(clause.verbs for clause in clauses(text))


def is_conditional(row: Words) -> bool:
    return bool(vocabulary.listed("tasks", "words", "conditional").find(row))


def object_of(clause: Clause, verb: Match[str]) -> Words:
    """What a verb is done to: the words after it, or failing those the words before."""
    covered = {n for each in clause.verbs for n in range(each.start, each.end)}

    def named(start: int, end: int) -> Words:
        found: list[str] = []
        for n in range(start, end):
            word = clause.words[n]
            if word in word_set("stop") or (word == "of" and found):
                break
            if n not in covered and word not in word_set("filler") and not word.isdigit():
                found.append(word)
        return tuple(found)

    return named(verb.end, len(clause.words)) or named(0, verb.start)
