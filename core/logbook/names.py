"""Finds this ship's engines and parts in text, however the logbook spells them."""

import difflib
import re
from functools import cache
from typing import NamedTuple

from core.logbook import vocabulary
from core.logbook.vocabulary import Match, Phrases, Words
from core.ship.records import Ship
from core.ship.words import folded

# An engine's number or side, next to a word for engine. Numbers that follow a cylinder word or
# stand before a part belong to the part.
_NUMBERED = r"(?:no |number )?(\d|i{1,3}|iv)"
_SIDE = r"(port|starboard|centre|forward|aft)"
_ENGINE = r"(?:main )?engine"
_IN_TEXT = (
    re.compile(rf"\b{_SIDE} (?:side )?{_ENGINE}\b"),
    re.compile(rf"\b{_ENGINE} {_SIDE}\b(?: side)?"),
    re.compile(rf"(?<!cylinder )(?<!unit )(?<!cylinder no )\b{_NUMBERED} {_ENGINE}\b"),
    re.compile(rf"\b{_ENGINE} {_NUMBERED}\b(?! cylinder(?! (?:no )?\d)| unit(?! \d)| \d)"),
)


class Mention(NamedTuple):
    """A kind of part named in a text. `part` is None when this ship has no such part."""

    part: str | None
    words: Words


@cache
def _kinds() -> tuple[tuple[Words, ...], ...]:
    return tuple(tuple(vocabulary.phrases(line)) for line in vocabulary.data("parts")["kinds"])


@cache
def _alike() -> dict[str, str]:
    groups = (vocabulary.items(line) for line in vocabulary.data("engines")["alike"])
    return {word: group[0] for group in groups for word in group}


def _engine_key(text: str) -> Words:
    row = vocabulary.plain(text)
    core = vocabulary.without(row, vocabulary.listed("engines", "generic").find(row))
    return tuple(sorted({_alike().get(word, word.lstrip("0") or word) for word in core}))


def _gist(row: Words) -> Words:
    """A part's name without filler, in any order: "valve, exhaust (complete)"."""
    return tuple(sorted(vocabulary.without(row, vocabulary.listed("words", "filler").find(row))))


def is_auxiliary(text: str) -> bool:
    row = vocabulary.words(text)
    return bool(vocabulary.listed("engines", "auxiliary").find(row)) and "blower" not in row


class Names:
    def __init__(self, ship: Ship) -> None:
        self.engines = [engine.name for engine in ship.engines]
        self.per_engine = {part.name: part.per_engine for part in ship.parts}
        self._exact_engines = {folded(name): name for name in self.engines}
        keys = [_engine_key(name) for name in self.engines]
        self._engine_keys = {
            k: n for k, n in zip(keys, self.engines, strict=True) if keys.count(k) == 1
        }
        self._exact_parts = {folded(name): name for name in self.per_engine}
        aliases = self._aliases()
        self._parts: Phrases[str | None] = Phrases(aliases.items())
        self._gists = {_gist(alias): part for alias, part in reversed(aliases.items())}
        self._own = {
            name: frozenset(w for alias, part in aliases.items() if part == name for w in alias)
            for name in self.per_engine
        }

    def _aliases(self) -> dict[Words, str | None]:
        aliases: dict[Words, str | None] = {}
        for name in self.per_engine:
            aliases[vocabulary.plain(name)] = aliases[vocabulary.words(name)] = name
        gists = {name: _gist(vocabulary.words(name)) for name in self.per_engine}
        owners: dict[Words, str | None] = {}
        for kind in _kinds():
            spellings = {_gist(alias) for alias in kind}
            named = [name for name, gist in gists.items() if gist in spellings]
            owners[kind[0]] = named[0] if len(named) == 1 else None
        for piece, whole in vocabulary.data("parts")["stands_for"].items():
            key = vocabulary.plain(piece)
            owners[key] = owners[key] or owners[vocabulary.plain(whole)]
        for kind in _kinds():
            for alias in kind:
                aliases.setdefault(alias, owners[kind[0]])
        return aliases

    def own_words(self, part: str) -> frozenset[str]:
        return self._own[part]

    def engine(self, text: str) -> str | None:
        """The engine that a whole cell names."""
        key = _engine_key(text)
        if not key and len(self.engines) == 1 and text:
            return self.engines[0]  # "M/E"
        return self._exact_engines.get(folded(text)) or (
            self._engine_keys.get(key) if key else None
        )

    def engine_in(self, text: str, loosely: bool = False) -> tuple[str, Words]:
        """(the words in a longer text that name an engine, the text's other words).

        With `loosely`, "Port" counts by itself; in remarks it might be a harbour.
        """
        row = vocabulary.words(text)
        line = " ".join(row)
        for pattern in _IN_TEXT:
            match = pattern.search(line)
            # With one engine, the number in "M/E No. 3 exhaust valve" can only be the cylinder.
            if match and (len(self.engines) > 1 or not match[1].isdigit()):
                return match[1], tuple((line[: match.start()] + line[match.end() :]).split())
        if loosely:
            named = Phrases((vocabulary.words(name), name) for name in self.engines).find(row)
            found = [
                m
                for m in named
                if len("".join(row[m.start : m.end])) > 2 and row[m.start] != "main"
            ]
            found = found or [
                Match(n, n + 1, w) for n, w in enumerate(row) if w in ("port", "starboard")
            ]
            if len({match.value for match in found}) == 1:
                return found[0].value, vocabulary.without(row, found)
        return "", row

    def mentions(self, row: Words) -> tuple[list[Mention], Words]:
        """(the kinds of part named in a row of words, its other words)."""
        found = self._parts.find(row)
        mentions = [Mention(match.value, row[match.start : match.end]) for match in found]
        return list(dict.fromkeys(mentions)), vocabulary.without(row, found)

    def part(self, text: str, row: Words | None = None) -> str | None:
        """The one part that a whole cell names, leaving aside numbers and filler."""
        if exact := self._exact_parts.get(folded(text)):
            return exact
        row = vocabulary.words(text) if row is None else row
        if row in self._parts.values:
            return self._parts.values[row]
        gist = _gist(tuple(word for word in row if not word.isdigit()))
        return self._gists.get(gist) if gist else None

    def nearest_parts(self, text: str) -> list[str]:
        """The ship's parts, the likeliest first, to offer in a question."""
        line = " ".join(vocabulary.words(text))
        return sorted(
            self.per_engine,
            key=lambda name: -difflib.SequenceMatcher(None, line, name.lower()).ratio(),
        )
