"""Finds the parts of one type of machine in text, however the logbook spells them."""

import difflib
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Match, Phrases, Words
from core.ship.records import Part

WHOLE = "Whole unit"  # the part that an overhaul of a pump or purifier makes new

Kind = tuple[Words, ...]  # the names of one kind of part, the usual one first


class Mention(NamedTuple):
    """A kind of part named in a text. `part` is None when the machine has no such part."""

    part: str | None
    words: Words


@cache
def _kinds(of_engine: bool = True) -> tuple[Kind, ...]:
    """Each kind of part's names, also as a stores list turns them round: "valve, exhaust"."""
    data = vocabulary.data("parts")
    lines = data["kinds"] if of_engine else [*data["of_other_machines"], *data["kinds"]]
    kinds = [vocabulary.phrases(line) for line in lines]
    return tuple((*kind, *filter(None, map(_noun_first, kind))) for kind in kinds)


def _noun_first(name: Words) -> Words:
    return (name[-1], *name[:-1]) if name[-1] in ("valve", "bearing", "pump") else ()


@lru_cache(5000)
def part_key(row: Words) -> Words:
    """A part's name without filler, in any order: "valve, exhaust (complete)"."""
    return tuple(sorted(vocabulary.less(row, "words", "filler")))


@cache
def _kinds_by_key(of_engine: bool = True) -> dict[Words, list[Kind]]:
    found = defaultdict(list)
    for kind in _kinds(of_engine):
        for key in dict.fromkeys(map(part_key, kind)):
            found[key].append(kind)
    return dict(found)


@cache
def _kinds_by_name() -> Phrases[Kind]:
    return Phrases((alias, kind) for kind in _kinds() for alias in kind)


@lru_cache(5000)
def usual_name(row: Words) -> Words:
    """The name by which the vocabulary knows an engine's part; empty if it does not."""
    kinds = _kinds_by_key().get(part_key(tuple(word for word in row if not word.isdigit())))
    return kinds[0][0] if kinds else ()


@cache
def nouns_for(kind: Words) -> frozenset[str]:
    """The last words of a kind's English names: an injector is also a "valve"."""
    found = _kinds_by_key().get(part_key(kind), [(kind,)])[0]
    return frozenset(
        name[-1] for name in found if name and name[-1] in ("valve", "pump", "bearing")
    )


@cache
def _wholes(*tables: str) -> dict[Words, Words]:
    data = vocabulary.data("parts")
    pairs = (pair for table in tables for pair in data[table].items())
    return {vocabulary.plain(piece): vocabulary.plain(whole) for piece, whole in pairs}


def whole_of(kind: Words) -> Words:
    """The kind of part that this kind is a piece of, or else itself."""
    return _wholes("piece_of", "stands_for").get(kind, kind)


def renews_the_whole(piece: Words, whole: Words) -> bool:
    working = vocabulary.data("parts")["renewed_by"].get(" ".join(whole), "")
    return (
        piece in vocabulary.phrases(working)
        or _wholes("stands_for").get(usual_name(piece)) == whole
    )


def is_on_each_cylinder(label: str) -> bool:
    usual = usual_name(vocabulary.words(label))
    return usual in vocabulary.listed("parts", "on_each_cylinder").values


def _aliases(parts: Sequence[Part], of_engine: bool) -> dict[Words, str | None]:
    """Every known name of a part, with the ship's part that it means, if there is just one."""
    aliases: dict[Words, str | None] = {}
    named: dict[Words, list[Part]] = defaultdict(list)
    for part in parts:
        for spelt in (vocabulary.plain(part.label), vocabulary.words(part.label)):
            aliases.setdefault(spelt, part.name)
        for kind in _kinds_by_key(of_engine).get(part_key(vocabulary.words(part.label)), ()):
            if all(part.machine_type == other.machine_type for other in named[kind[0]][:1]):
                named[kind[0]].append(part)
    for piece, whole in vocabulary.data("parts")["stands_for"].items():
        named.setdefault(vocabulary.plain(piece), named[vocabulary.plain(whole)])
    for kind in _kinds(of_engine):
        owners = named[kind[0]]
        for alias in kind:
            aliases.setdefault(alias, owners[0].name if len(owners) == 1 else None)
    return aliases


def _shortens(short: str, word: str) -> bool:
    """As "lin" and "lnr" do "liner". A word with a meaning of its own is short for no other."""
    if short == word or short in vocabulary.known_words():
        return short == word
    is_skeleton = not re.search("[aeiou]", short[1:]) and re.match(".*".join(short), word)
    return word.startswith(short) or bool(is_skeleton)


class PartNames:
    """Where parts of several types of machine share a label, the first is the one meant."""

    def __init__(self, parts: Sequence[Part], of_engine: bool = True) -> None:
        self.labels = {part.name: part.label for part in parts}
        self.of_engine = of_engine
        self._exact = {folded(part.label): part.name for part in reversed(parts)}
        self._exact.update({folded(part.name): part.name for part in parts})
        self.aliases = _aliases(parts, of_engine)
        self._phrases: Phrases[str | None] = Phrases(self.aliases.items())
        self._keys = {part_key(alias): part for alias, part in reversed(self.aliases.items())}
        self.own_words = cache(self._own_words)

    def _own_words(self, part: str) -> frozenset[str]:
        """The words by which a part may be called, also where its name only holds a known one."""
        own = {word for alias, name in self.aliases.items() if name == part for word in alias}
        words = vocabulary.words(self.labels[part])
        for match in () if part_key(words) in _kinds_by_key() else _kinds_by_name().find(words):
            own.update(*match.value)
        return frozenset(own.union(words))

    def find(self, row: Words) -> list[Match[str | None]]:
        return self._phrases.find(row)

    def mentions(self, row: Words) -> tuple[list[Mention], Words]:
        """(the kinds of part named in a row of words, its other words)."""
        found = self.find(row)
        mentions = [Mention(match.value, row[match.start : match.end]) for match in found]
        return list(dict.fromkeys(mentions)), vocabulary.without(row, found)

    def parts_in(self, row: Words) -> list[str]:
        """The machine's parts that a row of words names."""
        return list(dict.fromkeys(match.value for match in self.find(row) if match.value))

    def begins_with_part(self, row: Words) -> bool:
        """Whether a part is the subject, as in "No. 3 injector renewed"."""
        first = next((match.start for match in self.find(row) if match.value), len(row))
        return not part_key(tuple(word for word in row[:first] if not word.isdigit()))

    def part(self, text: str, row: Words | None = None) -> str | None:
        """The one part that a whole cell names, leaving aside numbers and filler."""
        if exact := self._exact.get(folded(text)):
            return exact
        row = vocabulary.words(text) if row is None else row
        if row in self.aliases:
            return self.aliases[row]
        key = part_key(tuple(word for word in row if not word.isdigit()))
        return self._keys.get(key) if key else None

    def abbreviated(self, row: Words) -> str | None:
        """The one part for which a cell such as "Cyl. lin." or "S.A.V." can be short."""
        short = [w for w in row if not w.isdigit() and w not in ("no", "number", "unit")]
        letters = "".join(short)
        is_one_word = len(short) == 1 or len(letters) == len(short)
        may_be_initials = is_one_word and not (
            len(short) == 1 and letters in vocabulary.known_words()
        )
        found = set()
        for name, label in self.labels.items() if len(letters) > 1 else ():
            full = vocabulary.words(label)
            forms = (full, full[1:]) if full[0] == "cylinder" else (full,)
            if (may_be_initials and letters == "".join(word[0] for word in full)) or any(
                len(letters) > 2 and len(form) == len(short) and all(map(_shortens, short, form))
                for form in forms
            ):
                found.add(name)
        return found.pop() if len(found) == 1 else None

    def nearest(self, text: str) -> list[str]:
        """The machine's parts, the likeliest first, to offer in a question."""
        line = " ".join(vocabulary.words(text))
        return sorted(
            self.labels,
            key=lambda n: -difflib.SequenceMatcher(None, line, self.labels[n].lower()).ratio(),
        )
