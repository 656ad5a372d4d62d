"""Tells that "A/E 3" and "Diesel Generator No.3" are one machine, and what sort it is."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Phrases, Words
from core.ship.records import Machine, Role

MAIN_ENGINE = ("main", "engine")
_SIDES = ("port", "starboard", "centre", "forward", "aft")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "p": "port", "s": "starboard"}
_INITIALS = re.compile(r"(?<![^\W\d_])[^\W\d_](?:[./][^\W\d_](?![^\W\d_]))+")
_ITS_NUMBER = re.compile(
    r"(?i)(?:\b(?:no|nr|number)\.?\s*|#\s*)?(?<!\d)\d\d?(?![\w.])|\b(?:no|nr)\.?\s*\d\d?\b"
    r"|\b(?:port|starboard|stbd|centre|fwd|forward|aft)\b\.?(?: side)?|\([ps]\)|\s(?:i{1,3}|iv)$"
)


class MachineKey(NamedTuple):
    words: Words
    number: str  # or side; blank if the name has neither


def _split(text: str) -> Words:
    joined = _INITIALS.sub(lambda match: re.sub("[./]", "", match[0]), re.sub("['’]", "", text))
    return tuple(re.findall(r"\d+|[^\W\d]+", folded(joined)))


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(vocabulary.items(vocabulary.data("machines")[name]))


@cache
def _short_forms() -> Phrases[Words]:
    forms = vocabulary.data("machines")["short"].items()
    return Phrases(
        (_split(s), _split(full)) for full, text in forms for s in vocabulary.items(text)
    )


@lru_cache(20_000)
def _written_out(text: str) -> Words:
    row = tuple(w[:-1] if len(w) > 4 and re.search("[^su]s$", w) else w for w in _split(text))
    out: list[str] = []
    done = 0
    for match in _short_forms().find(row):
        out += [*row[done : match.start], *match.value]
        done = match.end
    return tuple(word for word in (*out, *row[done:]) if word not in _listed("filler"))


@lru_cache(20_000)
def machine_key(text: str) -> MachineKey:
    row = _written_out(text)
    row = (*row[:-1], _ROMAN.get(row[-1], row[-1])) if row else row
    marks = [word for word in row if word in _SIDES or (word.isdigit() and len(word) < 4)]
    words = tuple(word for word in row if word not in marks)
    # A ship set up by hand calls her engines "Main", "Port" or "No. 2".
    if words in (("main",), ("engine",)) or (marks and not words):
        words = MAIN_ENGINE
    return MachineKey(words, " ".join(mark.lstrip("0") for mark in marks))


def is_machine_like(text: str) -> bool:
    """Whether a name ends as the names of machines do."""
    words = machine_key(re.sub(r"\([^)]*\)", "", text)).words
    return 0 < len(words) < 9 and words[-1] in _listed("nouns")


def is_main_engine(text: str) -> bool:
    """Also "Main engine MAN B&W 6S50", but not "M/E L.O. purifier"."""
    words = machine_key(text).words
    return (
        words[:2] == MAIN_ENGINE
        and _listed("nouns").isdisjoint(words[2:])
        and (len(words) == 2 or bool(re.search(r"\d[A-Za-z]+\d|\(", text)))
    )


def type_of(name: str) -> str:
    """The name without its number or side. Blank for a main engine."""
    if is_main_engine(name):
        return ""
    bare = _ITS_NUMBER.sub(" ", re.sub(r"(?<=[A-Za-z])(?<![Nn][Oo])(\d\d?)$", r" \1", name))
    return " ".join(re.sub(r"\(\s*\)", "", bare).split()).strip(" -,#") or name


def new_machine(name: str, others: Iterable[Machine] = ()) -> Machine:
    """A machine known only by its name. It takes the type of a sister among `others`."""
    words = machine_key(name).words
    sister = next(
        (m for m in others if words and _are_alike(words, machine_key(m.name).words)), None
    )
    machine_type = sister.machine_type if sister else type_of(name)
    role = Role.PROPULSION if not machine_type else Role.STANDBY if sister else Role.OTHER
    return Machine(name, machine_type=machine_type, role=role, from_files=True)


def guessed_use(name: str) -> float:
    """Hours a year that are usual for a machine of this name."""
    guesses, words = vocabulary.data("machines")["guess"], machine_key(name).words
    sort = "emergency" if "emergency" in words else words[-1] if words else ""
    return float(guesses.get(sort, guesses["other"]))


def _abbreviates(short: Words, full: Words) -> bool:
    """Each short word begins the next full word, or is the initials of the next few."""
    if not short or not full:
        return not short and not full
    word, size = short[0], len(short[0])
    if full[0].startswith(word) and _abbreviates(short[1:], full[1:]):
        return True
    is_initials = size > 1 and word == "".join(each[0] for each in full[:size])
    return is_initials and _abbreviates(short[1:], full[size:])


def _are_alike(one: Words, other: Words) -> bool:
    if one and other and one[0][0] == other[0][0]:
        return sorted(one) == sorted(other) or _abbreviates(one, other) or _abbreviates(other, one)
    return len(one) == len(other) and sorted(one) == sorted(other)


def _is_shortened(one: Words, other: Words) -> bool:
    """One name leaves out words of the other, but none that would make it another machine."""
    few, many = sorted((set(one), set(other)), key=len)
    left_out = many - few - ({"water"} if "cooling" in few else set())
    is_same_sort = one[-1:] == other[-1:] and left_out.isdisjoint(_listed("nouns"))
    return few < many and is_same_sort and left_out.isdisjoint(_listed("distinct"))


class MachineNames:
    def __init__(self, names: Iterable[str] = ()) -> None:
        self._exact: dict[str, str] = {}
        self._by_number: dict[str, list[tuple[Words, str]]] = defaultdict(list)
        self._found: dict[tuple[str, bool], str | None] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        if folded(name) not in self._exact:
            self._exact[folded(name)] = name
            key = machine_key(name)
            words = MAIN_ENGINE if is_main_engine(name) else key.words
            self._by_number[key.number if words == key.words else ""].append((words, name))
            self._found.clear()

    def find(self, text: str, loosely: bool = True) -> str | None:
        """The machine that a whole cell names. Only `loosely` may it leave out a word."""
        if (text, loosely) not in self._found:
            found = self._exact.get(folded(text)) or self._match(machine_key(text), loosely)
            self._found[text, loosely] = found
        return self._found[text, loosely]

    def _match(self, key: MachineKey, loosely: bool) -> str | None:
        words, named = key.words, self._by_number.get(key.number, [])
        if not words:
            return None
        found = [name for theirs, name in named if sorted(theirs) == sorted(words)]
        found = found or [name for theirs, name in named if _are_alike(words, theirs)]
        if not found and loosely:
            found = [name for theirs, name in named if _is_shortened(words, theirs)]
        if not found and loosely and key.number in ("", "1"):
            # The only one of its sort may be called No. 1, or not.
            sort = [n for each in self._by_number.values() for theirs, n in each if theirs == words]
            found = [name for name in sort if machine_key(name).number in ("", "1")]
            found = found if len(sort) == 1 else []
        return found[0] if len(found) == 1 else None

    def find_in(self, text: str) -> tuple[str | None, str]:
        """(the machine that a longer text names, the rest of the text). The longest name wins."""
        pieces = re.findall(r"[^\s,:;]+[\s,:;]*", text)[:24]
        for size in range(min(len(pieces), 8), 0, -1):
            for start in range(len(pieces) - size + 1):
                said = "".join(pieces[start : start + size])
                if (name := self._named_by(said, whole=size == len(pieces))) is not None:
                    rest = "".join(pieces[:start] + pieces[start + size :])
                    return name, rest.strip(" ,:;-–")
        return None, text

    def _named_by(self, said: str, whole: bool) -> str | None:
        row = _written_out(said)
        # Within a sentence, a bare "No. 2", "port" or "main" is no engine.
        words = [w for w in row if not w.isdigit() and w not in (*_SIDES, *_ROMAN)]
        if not whole and words in ([], ["main"], ["engine"]):
            return None
        ends = _split(said)[-1:] + _split(said)[:1]
        if not whole and (not ends or ends[0] in _listed("filler") or ends[1] in ("of", "for")):
            return None
        name = self.find(said, loosely=False)
        if not name and (name := self.find(said)):
            # Here words beyond the name are the rest of the sentence.
            name = name if set(machine_key(said).words) <= set(machine_key(name).words) else None
        # In "M/E No. 1 liner" the number is the cylinder's, unless the engine has one too.
        is_borrowed = name and not whole and machine_key(said).number != machine_key(name).number
        return None if is_borrowed else name
