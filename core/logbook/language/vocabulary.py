"""Text as a row of known words, and a way to find phrases in it. The words are in resources/."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cache, lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from core.common.formatting import folded
from core.common.packaged import RESOURCES

T = TypeVar("T")
Words = tuple[str, ...]

_FILES = ("words", "headings", "engines", "parts", "wording", "sentences")
_RUN_TOGETHER = re.compile(r"(?<=[a-z]{2})(?=[A-Z][A-Za-z])")
_APOSTROPHE = re.compile(r"['’](?:s\b|(?=e?d\b))")  # "ship's", "rnw'd"


@cache
def data(name: str) -> dict[str, Any]:
    path = RESOURCES.joinpath("vocabulary", f"{name}.toml")
    return tomllib.loads(path.read_text(encoding="utf-8"))


def items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


class Match(NamedTuple, Generic[T]):
    start: int
    end: int
    value: T


class Phrases(Generic[T]):
    """Finds phrases in a row of words, from the left, taking the longest at each place."""

    def __init__(self, phrases: Iterable[tuple[Words, T]]) -> None:
        self.values: dict[Words, T] = {}
        self._longest: dict[str, int] = {}
        for phrase, value in phrases:
            if phrase:
                self.values.setdefault(phrase, value)
                self._longest[phrase[0]] = max(len(phrase), self._longest.get(phrase[0], 0))

    def find(self, row: Words) -> list[Match[T]]:
        found, done, longest = [], 0, self._longest
        for start, word in enumerate(row):
            if word in longest and start >= done:
                for end in range(min(start + longest[word], len(row)), start, -1):
                    if row[start:end] in self.values:
                        found.append(Match(start, end, self.values[row[start:end]]))
                        done = end
                        break
        return found

    def begins(self, row: Words) -> bool:
        """Whether the row begins with one of the phrases."""
        longest = self._longest.get(row[0], 0) if row else 0
        return any(row[:end] in self.values for end in range(1, longest + 1))


def spaced(text: str) -> str:
    """An export's headings often run their words together, as in "LastDoneDate"."""
    return _RUN_TOGETHER.sub(" ", text)


def _split(text: str) -> Words:
    text = spaced(text)
    if not text.isascii():
        text = folded(unicodedata.normalize("NFKC", text.replace("№", " no ").replace("#", " no ")))
    text = _APOSTROPHE.sub("", text.lower().replace("#", " no "))
    return tuple(re.findall(r"\d+|[^\W\d_]+", text)) or ((text.strip(),) if text.strip() else ())


def _singular(word: str) -> str:
    plural = len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us", "is", "news"))
    return word[:-1] if plural else word


@cache
def _short_forms() -> Phrases[Words]:
    return Phrases(
        (_split(short), _split(full))
        for full, shorts in data("words")["short"].items()
        for short in items(shorts)
    )


@lru_cache(maxsize=50_000)
def plain(text: str) -> Words:
    """The words of a text, written out in full and in the singular."""
    row, out, done = _split(text), [], 0
    for match in _short_forms().find(row):
        out += [*row[done : match.start], *match.value]
        done = match.end
    return tuple(_singular(word) for word in (*out, *row[done:]))


@lru_cache(maxsize=50_000)
def words(text: str) -> Words:
    """Like `plain`, with a slip of one letter in a long, known word put right."""
    return tuple(_speller().mended(word) if len(word) > 4 else word for word in plain(text))


def phrases(text: str) -> list[Words]:
    """A vocabulary list, in the form in which cells are compared with it."""
    return [plain(item) for item in items(text)]


def is_listed(text: str, file: str, *path: str) -> bool:
    """Whether the whole text is one of a vocabulary list."""
    return plain(text) in listed(file, *path).values


def less(row: Words, file: str, *path: str) -> Words:
    """The row without the phrases of a vocabulary list."""
    return without(row, listed(file, *path).find(row))


@cache
def listed(file: str, *path: str) -> Phrases[bool]:
    node: Any = data(file)
    for key in path:
        node = node[key]
    return Phrases((phrase, True) for phrase in phrases(node))


def without(row: Words, matches: Iterable[Match[Any]]) -> Words:
    covered = {n for match in matches for n in range(match.start, match.end)}
    return tuple(word for n, word in enumerate(row) if n not in covered)


def _texts(node: Any) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    else:
        for child in node.values() if isinstance(node, dict) else node:
            yield from _texts(child)


def _shortened(word: str) -> Sequence[str]:
    return [word, *(word[:n] + word[n + 1 :] for n in range(1, len(word)))]


class Speller:
    """Puts right a slip of one letter in a word of `meant`. Words in `others` are left alone."""

    def __init__(self, meant: Set[str], others: Set[str], shortest: int) -> None:
        self._known, self._shortest = meant | others, shortest
        self._near: dict[str, set[str]] = {}  # by each way of dropping a letter
        for word in meant:
            for form in _shortened(word) if len(word) >= shortest else ():
                self._near.setdefault(form, set()).add(word)
        self.mended = lru_cache(maxsize=50_000)(self._mended)

    def _mended(self, word: str) -> str:
        if word in self._known or not 3 < len(word) <= 24:
            return word
        near = (each for form in _shortened(word) for each in self._near.get(form, ()))
        candidates = {each for each in near if _one_slip(word, each, self._shortest)}
        # "replacd" could be "replace" or "replaced", which mean the same; other ties are left.
        best = max(candidates, key=lambda c: (len(c), c), default=word)
        return best if all(c.startswith(best[: self._shortest]) for c in candidates) else word


@cache
def known_words() -> frozenset[str]:
    return frozenset(w for file in _FILES for text in _texts(data(file)) for w in plain(text))


@cache
def _speller() -> Speller:
    # Plain words are left as they are typed, but no slip is taken for one.
    plain_words = set(plain(data("sentences")["plain"]))
    meant = {w for file in _FILES[:-1] for text in _texts(data(file)) for w in plain(text)}
    others = set(plain(data("words")["other"])) | (plain_words - meant)
    return Speller(known_words() - others, others, shortest=6)


def _one_slip(typed: str, word: str, shortest: int) -> bool:
    """Given that the two share a shortened form: one letter added, lost, wrong or swapped."""
    if len(typed) != len(word):
        return True
    wrong = [n for n in range(len(word)) if typed[n] != word[n]]
    swapped = len(wrong) == 2 and wrong[1] == wrong[0] + 1 and sorted(typed) == sorted(word)
    return swapped or (len(wrong) == 1 and len(word) > shortest)
