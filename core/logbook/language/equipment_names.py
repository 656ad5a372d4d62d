"""Finds this ship's engines and parts in text, however the logbook spells them."""

import difflib
import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Match, Phrases, Words
from core.ship.records import Ship

# An engine's number or side, next to a word for engine. Numbers that follow a cylinder word or
# stand before a part belong to the part.
_NUMBERED = r"(?:no |number )?(\d|i{1,3}|iv)"
_SIDE = r"(port|starboard|centre|forward|aft)"
_ENGINE = r"(?:main )?engine"
_NOT_A_PAIR = r"(?<!\b\d )(?<!\b\d and )"  # as in "No. 1 and 2 main engines"
_IN_TEXT = (
    re.compile(rf"\b{_SIDE} (?:side )?{_ENGINE}\b"),
    re.compile(rf"\b{_ENGINE} {_SIDE}\b(?: side)?"),
    re.compile(rf"(?<!cylinder )(?<!unit )(?<!cylinder no ){_NOT_A_PAIR}\b{_NUMBERED} {_ENGINE}\b"),
    re.compile(rf"\b{_ENGINE} {_NUMBERED}\b(?! cylinder(?! (?:no )?\d)| unit(?! \d)| \d)"),
)
_ME = r"(?:m[/.]?e\b\.?|(?:main )?eng(?:ine)?\b\.?|me(?=\d))"
_NO = r"(?:(?:no|nr)\.?\s*|#\s*)?\d\b"
_ENGINE_NUMBER = re.compile(rf"(?i)(?<!cyl )(?<!cyl\. ){_NO}\s*{_ME}|\b{_ME}[\s-]*{_NO}")


class Mention(NamedTuple):
    """A kind of part named in a text. `part` is None when this ship has no such part."""

    part: str | None
    words: Words


@cache
def _kinds() -> tuple[tuple[Words, ...], ...]:
    """Each kind of part's names, also as a stores list turns them round: "valve, exhaust"."""
    kinds = [vocabulary.phrases(line) for line in vocabulary.data("parts")["kinds"]]
    return tuple((*kind, *filter(None, map(_noun_first, kind))) for kind in kinds)


def _noun_first(name: Words) -> Words:
    return (name[-1], *name[:-1]) if name[-1] in ("valve", "bearing", "pump") else ()


@cache
def _alike() -> dict[str, str]:
    groups = (vocabulary.items(line) for line in vocabulary.data("engines")["alike"])
    return {word: group[0] for group in groups for word in group}


def _engine_key(text: str) -> Words:
    row = vocabulary.plain(text)
    core = vocabulary.less(row, "engines", "generic")
    return tuple(sorted({_alike().get(word, word.lstrip("0") or word) for word in core}))


@lru_cache(5000)
def _part_key(row: Words) -> Words:
    """A part's name without filler, in any order: "valve, exhaust (complete)"."""
    return tuple(sorted(vocabulary.less(row, "words", "filler")))


def _is_owner(row: Words, machine: Match[bool]) -> bool:
    is_engine = row[machine.start] in ("generator", "auxiliary")
    return is_engine or not {"of", "on", "for", "in"}.isdisjoint(row[: machine.start][-3:])


def names_main_engine(text: str) -> bool:
    return ("main", "engine") in pairwise(vocabulary.words(text))


@cache
def _kinds_by_key() -> dict[Words, list[tuple[Words, ...]]]:
    found = defaultdict(list)
    for kind in _kinds():
        for key in dict.fromkeys(map(_part_key, kind)):
            found[key].append(kind)
    return dict(found)


@cache
def _kinds_by_name() -> Phrases[tuple[Words, ...]]:
    return Phrases((alias, kind) for kind in _kinds() for alias in kind)


def _aliases(parts: list[str]) -> dict[Words, str | None]:
    """Every known name of a part, with the ship's part that it means, if there is just one."""
    aliases: dict[Words, str | None] = {}
    named = defaultdict(list)
    for name in parts:
        aliases[vocabulary.plain(name)] = aliases[vocabulary.words(name)] = name
        for kind in _kinds_by_key().get(_part_key(vocabulary.words(name)), ()):
            named[kind[0]].append(name)
    for piece, whole in vocabulary.data("parts")["stands_for"].items():
        named.setdefault(vocabulary.plain(piece), named[vocabulary.plain(whole)])
    for kind in _kinds():
        owners = named[kind[0]]
        for alias in kind:
            aliases.setdefault(alias, owners[0] if len(owners) == 1 else None)
    return aliases


def _own_words(aliases: dict[Words, str | None], parts: list[str]) -> dict[str, frozenset[str]]:
    """The words by which each part may be called, also where its name only contains a known one."""
    own: dict[str | None, set[str]] = defaultdict(set)
    for alias, part in aliases.items():
        own[part].update(alias)
    for name in parts:
        words = vocabulary.words(name)
        for match in () if _part_key(words) in _kinds_by_key() else _kinds_by_name().find(words):
            own[name].update(*match.value)
    return {name: frozenset(own[name]) for name in parts}


class Names:
    def __init__(self, ship: Ship) -> None:
        self.engines = [engine.name for engine in ship.engines]
        self._vessel = folded(ship.settings.name)
        self.per_engine = {part.name: part.per_engine for part in ship.parts}
        self._exact_engines = {folded(name): name for name in self.engines}
        keys = [_engine_key(name) for name in self.engines]
        self._engine_keys = {
            k: n for k, n in zip(keys, self.engines, strict=True) if keys.count(k) == 1
        }
        self._exact_parts = {folded(name): name for name in self.per_engine}
        aliases = _aliases(list(self.per_engine))
        self._parts: Phrases[str | None] = Phrases(aliases.items())
        self._part_keys = {_part_key(alias): part for alias, part in reversed(aliases.items())}
        self._own = _own_words(aliases, list(self.per_engine))
        self._engine_phrases = Phrases((vocabulary.words(name), name) for name in self.engines)
        # A logbook spells the same few names over and over.
        self.engine = lru_cache(5000)(self._engine)
        self.engine_in = lru_cache(5000)(self._engine_in)

    def own_words(self, part: str) -> frozenset[str]:
        return self._own[part]

    def _engine(self, text: str) -> str | None:
        """The engine that a whole cell names."""
        key = _engine_key(text)
        found = self._exact_engines.get(folded(text)) or (key and self._engine_keys.get(key))
        # A ship's only engine is also "M/E" and "M/E No. 1".
        is_the_engine = not key or (key == ("1",) and names_main_engine(text))
        if not found and len(self.engines) == 1 and text and is_the_engine:
            return self.engines[0]
        return found or None

    def _engine_in(self, text: str, loosely: bool = False) -> tuple[str, Words]:
        """(the words in a longer text that name an engine, the text's other words).

        With `loosely`, "Port" counts by itself; in remarks it might be a harbour.
        """
        row = vocabulary.words(text)
        without_harbours = vocabulary.less(row, "engines", "harbour")
        if "port" in without_harbours and "starboard" in row:
            return "", row
        line = " ".join(row)
        for pattern in _IN_TEXT if "engine" in row else ():
            match = pattern.search(line)
            # With one engine, the number in "M/E No. 3 exhaust valve" can only be the cylinder.
            if match and (len(self.engines) > 1 or not match[1].isdigit()):
                return match[1], tuple((line[: match.start()] + line[match.end() :]).split())
        found = self._bare_names(row) if loosely and without_harbours == row else []
        if len({match.value for match in found}) == 1:
            return found[0].value, vocabulary.without(row, found)
        return "", row

    def _bare_names(self, row: Words) -> list[Match[str]]:
        named = [
            match
            for match in self._engine_phrases.find(row)
            if len("".join(row[match.start : match.end])) > 2 and row[match.start] != "main"
        ]
        sides = [Match(n, n + 1, w) for n, w in enumerate(row) if w in ("port", "starboard")]
        return named or sides

    def without_engine_number(self, text: str) -> str:
        """The text without "No. 2 M/E", whose number is not a cylinder's."""
        if not self.engine_in(text)[0].isdigit():
            return text
        return _ENGINE_NUMBER.sub(" ", text, count=1)

    def other_machinery_in(self, text: str) -> str:
        """The generator, pump or the like that a text names, unless it is one of our parts."""
        if self.engine(text) or names_main_engine(text):
            return ""
        row = vocabulary.words(text)
        ours = [match for match in self._parts.find(row) if match.value]
        for match in vocabulary.listed("engines", "auxiliary").find(row):
            name = row[match.start : match.end]
            is_ours = any(own.start < match.end and match.start < own.end for own in ours)
            # After a part's name it may be a tool or a piece: "head lifted with crane".
            owns_the_part = not ours or match.start < ours[0].start or _is_owner(row, match)
            if owns_the_part and not is_ours and "blower" not in row:
                return " ".join(name).capitalize()
        return ""

    def side_in(self, text: str) -> str:
        """The engine in remarks such as "Stbd No. 3 injector", with no word for engine."""
        row = vocabulary.words(text)
        parts = {match.start for match in self._parts.find(row)}
        for match in self._bare_names(row) if self.engine_in(text, True)[0] else ():
            before_number = row[match.end : match.end + 1] in (("no",), ("cylinder",), ("unit",))
            if before_number or match.end in parts or re.match(r"\w+\s*:", text):
                return match.value
        return ""

    def is_other_machinery(self, text: str) -> bool:
        """False on a ship whose own engines are generators: there the name must be asked about."""
        listed = vocabulary.listed("engines", "auxiliary")
        ours = any(listed.find(vocabulary.words(name)) for name in self.engines)
        return bool(self.other_machinery_in(text)) and not ours

    def is_vessel(self, text: str) -> bool:
        return folded(text).removeprefix("m v ").removeprefix("mv ") == self._vessel

    def mentions(self, row: Words) -> tuple[list[Mention], Words]:
        """(the kinds of part named in a row of words, its other words)."""
        found = self._parts.find(row)
        mentions = [Mention(match.value, row[match.start : match.end]) for match in found]
        return list(dict.fromkeys(mentions)), vocabulary.without(row, found)

    def parts_in(self, row: Words) -> list[str]:
        """This ship's parts that a row of words names."""
        return list(dict.fromkeys(match.value for match in self._parts.find(row) if match.value))

    def listed_parts(self, row: Words) -> list[str]:
        """The parts in "exhaust valve and injector renewed", which share what is said of them."""
        found = self._parts.find(row)
        joined = all(row[a.end : b.start] == ("and",) for a, b in pairwise(found))
        is_list = len(found) > 1 and joined and all(match.value for match in found)
        return self.parts_in(row) if is_list else []

    def begins_with_part(self, row: Words) -> bool:
        """Whether a part is the subject, as in "No. 3 injector renewed"."""
        first = next((match.start for match in self._parts.find(row) if match.value), len(row))
        return not _part_key(tuple(word for word in row[:first] if not word.isdigit()))

    def part(self, text: str, row: Words | None = None) -> str | None:
        """The one part that a whole cell names, leaving aside numbers and filler."""
        if exact := self._exact_parts.get(folded(text)):
            return exact
        row = vocabulary.words(text) if row is None else row
        if row in self._parts.values:
            return self._parts.values[row]
        key = _part_key(tuple(word for word in row if not word.isdigit()))
        return self._part_keys.get(key) if key else None

    def nearest_parts(self, text: str) -> list[str]:
        """The ship's parts, the likeliest first, to offer in a question."""
        line = " ".join(vocabulary.words(text))
        return sorted(
            self.per_engine,
            key=lambda name: -difflib.SequenceMatcher(None, line, name.lower()).ratio(),
        )
