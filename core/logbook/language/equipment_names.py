"""Finds this ship's machines in text, however the logbook spells them, and holds their parts."""

import re
from functools import cache, cached_property, lru_cache
from itertools import pairwise, takewhile

from core.common.formatting import folded
from core.logbook.language import machine_names, vocabulary
from core.logbook.language.clauses import kinds_in
from core.logbook.language.machine_names import MachineNames, machine_key
from core.logbook.language.other_machinery import Named, is_engine, machinery_in
from core.logbook.language.part_names import Mention, PartNames, is_on_each_cylinder, usual_name
from core.logbook.language.senses import WORK, Sense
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
_CYLINDER = re.compile(r"\b(?:cylinder|unit|no) \d|\d (?:cylinder|unit)\b")
_CLAUSE_MARK = re.compile(r"\bbut\b|[,;]|(?<=[a-zA-Z]{4})\.\s|\s/\s|\band\b")
_SENTENCE_END = re.compile(r"(?i)(?:(?<=[a-z]{5})|(?<=['’ew]d)|(?<=\bok))\.\s")
_ONLY_OF_ENGINES = frozenset({"fuel", "injector", "exhaust", "turbocharger", "starting"})
_NEVER_ELSEWHERE = frozenset({("exhaust", "valve"), ("starting", "air", "valve")})
_MEANWHILE = frozenset({"while", "whilst", "when"})
_HAS_AN_ENGINE = frozenset({"diesel", "boat", "lifeboat", "workboat"})
_OWNER_FOLLOWS = frozenset({"of", "on", "for", "in"})


@cache
def _alike() -> dict[str, str]:
    groups = (vocabulary.items(line) for line in vocabulary.data("engines")["alike"])
    return {word: group[0] for group in groups for word in group}


def _engine_key(text: str) -> Words:
    row = vocabulary.plain(text)
    core = vocabulary.less(row, "engines", "generic")
    return tuple(sorted({_alike().get(word, word.lstrip("0") or word) for word in core}))


def names_main_engine(text: str) -> bool:
    return ("main", "engine") in pairwise(vocabulary.words(text))


class Names:
    """With `may_grow`, a ship that came from files also answers to the names of new machines."""

    def __init__(self, ship: Ship, may_grow: bool = False) -> None:
        self.is_open = may_grow and (not ship.machines or any(m.from_files for m in ship.machines))
        self.finds_engines = self.is_open and not ship.engines  # none was known at the start
        self._vessel = folded(ship.settings.name)
        self._by_type: dict[str, PartNames] = {}
        self.take_machines(ship)
        self.take_parts(ship)

    def take_machines(self, ship: Ship) -> None:
        self.ship = ship
        self.engines = [engine.name for engine in ship.engines]
        self.machines = [machine.name for machine in ship.machines]
        self.several = len(self.engines) > 1 or self.finds_engines
        self._exact = {folded(name): name for name in self.machines}
        self._others = MachineNames(m.name for m in ship.machines if m not in ship.engines)
        self._all = MachineNames(self.machines)
        keys = [_engine_key(name) for name in self.engines]
        self._engine_keys = {
            k: n for k, n in zip(keys, self.engines, strict=True) if keys.count(k) == 1
        }
        self._engine_phrases = Phrases((vocabulary.words(name), name) for name in self.engines)
        # A logbook spells the same few names over and over.
        self.engine = lru_cache(5000)(self._engine)
        self.engine_in = lru_cache(5000)(self._engine_in)
        self.machinery_in = lru_cache(5000)(self._machinery_in)

    def take_parts(self, ship: Ship, changed_type: str | None = None) -> None:
        self.ship = ship
        self.per_engine = {part.name: part.per_engine for part in ship.parts}
        if changed_type is not None:
            self._by_type.pop(changed_type, None)

    def parts_of(self, machine: str) -> PartNames:
        record = self.ship.machine(machine)
        kind = record.machine_type
        if kind not in self._by_type:
            of_engine = not kind or machine in self.engines or is_engine(machine)
            self._by_type[kind] = PartNames(self.ship.parts_of(record), of_engine)
        return self._by_type[kind]

    @cached_property
    def any_parts(self) -> PartNames:
        """For text whose machine is not known yet. The main engines' parts come first."""
        return PartNames(sorted(self.ship.parts, key=lambda part: bool(part.machine_type)))

    def mentions(self, row: Words) -> tuple[list[Mention], Words]:
        return self.any_parts.mentions(row)

    def parts_in(self, row: Words) -> list[str]:
        return self.any_parts.parts_in(row)

    def part(self, text: str, row: Words | None = None) -> str | None:
        return self.any_parts.part(text, row)

    def is_part(self, text: str) -> bool:
        """Whether a whole cell names a part that the ship has, or may be given."""
        may_grow = self.is_open or not self.ship.parts
        return bool(self.part(text) or (may_grow and usual_name(vocabulary.words(text))))

    def _engine(self, text: str) -> str | None:
        """The machine, of any type, that a whole cell names."""
        key = _engine_key(text)
        found = self._exact.get(folded(text)) or (key and self._engine_keys.get(key))
        # A ship's only engine is also "M/E" and "M/E No. 1".
        is_the_engine = not key or (key == ("1",) and names_main_engine(text))
        if not found and len(self.engines) == 1 and text and is_the_engine:
            only = self.engines[0]
            return None if key and self.finds_engines and _engine_key(only) else only
        if not found:
            # "Fuel pump" is the engine's, although the ship may have a fuel transfer pump.
            found = self._all.find(text, loosely=not usual_name(vocabulary.words(text)))
        return found or None

    def machine_named(self, text: str) -> str:
        """The ship's machine that a whole cell names, or the cell if it may name a new engine."""
        is_new = self.finds_engines and machine_names.is_main_engine(text) and not text.isdigit()
        return self.engine(text) or (text if is_new else "")

    def _engine_in(self, text: str, loosely: bool = False) -> tuple[str, Words]:
        """(the words in a longer text that name a main engine, the text's other words).

        With `loosely`, "Port" counts by itself; in remarks it might be a harbour.
        """
        row = vocabulary.words(text)
        without_harbours = vocabulary.less(row, "engines", "harbour")
        if "port" in without_harbours and "starboard" in row:
            return "", row
        line = " ".join(row)
        for pattern in _IN_TEXT if "engine" in without_harbours else ():
            if match := pattern.search(line):
                rest = line[: match.start()] + line[match.end() :]
                if not match[1].isdigit() or self._numbers_an_engine(rest):
                    return match[1], tuple(rest.split())
        found = self._bare_names(row) if loosely and without_harbours == row else []
        if len({match.value for match in found}) == 1:
            return found[0].value, vocabulary.without(row, found)
        return "", row

    def _numbers_an_engine(self, rest: str) -> bool:
        """With one engine, the number in "M/E No. 3 exhaust valve" can only be the cylinder."""
        return len(self.engines) > 1 or (self.finds_engines and bool(_CYLINDER.search(rest)))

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

    def _machinery_in(self, text: str) -> Named | None:
        """The generator, pump or the like that a text is about, unless it is an engine's part."""
        named = None if names_main_engine(text) else machinery_in(text)
        if (not named and len(self.machines) == len(self.engines)) or self.engine(
            text
        ) in self.engines:
            return None
        if named and self._owns_the_part(named, text):
            return named
        if len(self.machines) > len(self.engines) and self._may_name_another(text):
            name, rest = self._others.find_in(text)
            # Beside a cylinder, "fuel pump" is the engine's, whatever pumps the ship has.
            if name and not is_on_each_cylinder(name):
                return Named(name, "", rest)
        return None

    def _may_name_another(self, text: str) -> bool:
        """A quick look, which spares most rows the search."""
        nouns = {machine_key(name).words[-1:] for name in self.machines if name not in self.engines}
        is_of_engine = names_main_engine(text) and not self.engine(text)
        return not is_of_engine and any((word,) in nouns for word in machine_key(text).words)

    def _owns_the_part(self, named: Named, text: str) -> bool:
        before, row = vocabulary.words(named.before), vocabulary.words(text)
        end = len(row) - len(vocabulary.words(named.after))
        parts = self.any_parts.find(row)
        is_ours = any(
            match.value and not self.ship.part(match.value).machine_type
            for match in parts
            if match.start < end and len(before) < match.end and "hatch" not in row
        )
        if is_ours or "blower" in row or self._goes_on_to_the_engine(named):
            return False
        # After a part's name it may be a tool or a piece: "head lifted with crane".
        is_first = not any(match.end <= len(before) for match in parts)
        is_owner = not _OWNER_FOLLOWS.isdisjoint(before[-3:]) and "turbocharger" not in before
        if not is_first and not _MEANWHILE.isdisjoint(before[-2:]):
            return False  # "injector changed while no. 1 generator was on load"
        is_tool = before[-1:] in (("with",), ("by",), ("using",))
        return is_engine(named.name) or ((is_first or is_owner) and not is_tool)

    def _goes_on_to_the_engine(self, named: Named) -> bool:
        """As "cleaned the purifier, changed no. 5 injector" does. A compressor has pistons too."""
        if is_engine(named.name) or not _HAS_AN_ENGINE.isdisjoint(vocabulary.words(named.name)):
            return False
        elsewhere = " ".join(_CLAUSE_MARK.split(named.after, maxsplit=1)[1:])
        if not _NEVER_ELSEWHERE.isdisjoint(self._kinds_named(named.after)):
            return True
        kinds = self._kinds_named(elsewhere)
        has_pistons = "compressor" in machine_key(named.name).words
        return any(
            (is_on_each_cylinder(" ".join(kind)) or kind == ("turbocharger",))
            and not (has_pistons and _ONLY_OF_ENGINES.isdisjoint(kind))
            for kind in kinds
        )

    def _kinds_named(self, text: str) -> set[Words]:
        return {usual_name(mention.words) for mention in self.mentions(vocabulary.words(text))[0]}

    def leaves_machine_open(self, text: str) -> bool:
        """As "D/G 2 filters cleaned. Injector 3 changed" does: whose injector?"""
        named = self.machinery_in(text)
        if not named:
            return self._is_after_another_engine(text)
        if not is_engine(named.name):
            return False
        own, *later = _SENTENCE_END.split(named.after)
        *earlier, lead = _SENTENCE_END.split(named.before)
        is_whole = not kinds_in(f"{lead} {own}").isdisjoint((*WORK, Sense.TENDED, Sense.INSPECTED))
        others = " ".join([*earlier, *(later if is_whole else ())])
        is_its_own = set(self.mentions(vocabulary.words(f"{lead} {own}"))[0])
        return bool(set(self.mentions(vocabulary.words(others))[0]) - is_its_own)

    def _is_after_another_engine(self, text: str) -> bool:
        """Whether a row that names the main engine also has a part just after a generator."""
        named = machinery_in(text) if names_main_engine(text) else None
        if not named or not is_engine(named.name) or self.engine(named.name) in self.engines:
            return False
        before_the_engine = takewhile(
            lambda each: not names_main_engine(each), _CLAUSE_MARK.split(named.after)
        )
        return any(map(self._kinds_named, before_the_engine))

    def other_machinery_in(self, text: str) -> str:
        named = self.machinery_in(text)
        return named.name if named else ""

    def side_in(self, text: str) -> str:
        """The engine in remarks such as "Stbd No. 3 injector", with no word for engine."""
        row = vocabulary.words(text)
        parts = {match.start for match in self.any_parts.find(row)}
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
        return vessel_key(text) == vessel_key(self._vessel)


def vessel_key(name: str) -> str:
    return re.sub(r"^(m ?[vts]|s ?s) ", "", folded(name))
