"""Reads title blocks, section lines and sheet names for the engine, the part and the meter."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from core.logbook.language import vocabulary
from core.logbook.language.clauses import terms
from core.logbook.language.equipment_names import Names, names_main_engine, vessel_key
from core.logbook.language.machine_names import machine_key
from core.logbook.language.vocabulary import Words
from core.logbook.tables import heading_meanings
from core.logbook.tables.agreement import SHIP_PREFIX
from core.logbook.tables.column_scores import is_date
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import OPEN, SPARE, Context
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.sheets.values import lone_hours

_ONE = r"([ablr] \d\d?|\d\d?)"
_POSITION = re.compile(rf"\b(?:cylinder|unit) (?:no )?{_ONE}\b|\bno {_ONE} (?:cylinder|unit)\b")
_BESIDE_PART = re.compile(rf"(?:^|\bno ){_ONE}\b(?! \d)")
_LABELS_IN_ONE_CELL = re.compile(r"([^\W\d][^:]*?):\s*([^:]+?)(?=\s*[,;|]\s*[^\W\d][^:]*:|$)")
_HOURS_AT_END = re.compile(r"(.*(?:hours|hrs|r/h)\.?)\s*[-=]?\s*(\d[\d,. ]{2,})\s*h?", re.I)
_NOT_THE_METER = frozenset({"previous", "last", "this", "monthly", "start", "beginning", "since"})


def distinct(row: Sequence[Cell]) -> list[Cell]:
    """A row's filled cells, with a merged range counted once."""
    return [cell for cell, _ in groupby(row) if values.text(cell)]


def read_name(name: str, names: Names) -> Context:
    """What the name of a sheet or a file says."""
    bare = re.sub(r"\.[a-zA-Z]{3,4}$|\s*\(\d+\)", "", name)  # "(2)" marks a copy
    bare = bare.replace("_", " ")
    return read_label(bare, names, _with_standing(bare, names, Context()))


def _with_standing(text: str, names: Names, context: Context) -> Context:
    """A line such as "Jobs outstanding" or "Spares", but no note that only has such a word."""
    row = rest = tuple(word for word in vocabulary.words(text) if not word.isdigit())
    for what in ("open_jobs", "done_jobs", "beside_jobs", "section"):
        rest = vocabulary.less(rest, "headings", "titles", what)
    not_open = vocabulary.less(row, "headings", "titles", "open_jobs")
    if not rest and vocabulary.listed("headings", "titles", "done_jobs").find(not_open):
        return replace(context, standing="")
    if not rest and not_open != row:
        return replace(context, standing=OPEN)
    mentions, other = names.mentions(row)
    is_spares = vocabulary.less(other, "headings", "titles", "beside_spares") == ("spare",)
    if is_spares or vocabulary.listed("headings", "titles", "spares").values.get(other):
        return replace(context, standing=SPARE)
    # A part's name may head some of the spares. Any other line ends them.
    is_over = context.standing == SPARE and (other or not mentions)
    return replace(context, standing="") if is_over else context


def _names_a_ship(text: str, names: Names) -> bool:
    """This ship, one with a prefix such as M/V, or one of the same family of names."""
    row, ours = vessel_key(text).split(), vessel_key(names.ship.settings.name).split()
    is_kin = len(row) == len(ours) > 1 and row[0] == ours[0]
    is_kin = is_kin and vocabulary.known_words().isdisjoint(vocabulary.words(row[0]))
    is_bare = len(row) < 5 and not names.mentions(vocabulary.words(text))[0] and not terms(text)
    return names.is_vessel(text) or (is_bare and bool(is_kin or SHIP_PREFIX.match(text)))


def is_another_ship(text: str, ours: str, names: Names) -> bool:
    """Where one section line is this ship's name, a bare name written like it is a ship's too."""
    row = vocabulary.words(text)
    is_alike = text.isupper() if ours.isupper() else text.istitle()
    is_name = len(row) < 5 and bool(_unexplained(row)) and not any(map(str.isdigit, text))
    is_of_work = terms(text) or names.mentions(row)[0] or names.other_machinery_in(text)
    is_plain = not _with_standing(text, names, Context()).standing and not names.engine(text)
    return is_alike and is_name and is_plain and not is_of_work


def read_label(text: str, names: Names, context: Context) -> Context:
    """Adds what a short text says whose whole purpose is to name the subject of the rows."""
    if names.other_machinery_in(text):
        return _under_machinery(text, names, context)
    is_back = names_main_engine(text) or _engine_of(text, names, loosely=True)[0] in names.engines
    if is_back and (context.machinery or names.other_machinery_in(context.engine)):
        context = replace(context, machinery="", engine="", meter=None)
    return _read_line(text, names, context, loosely=True)


def _under_machinery(text: str, names: Names, context: Context) -> Context:
    """The rows below are of a generator or the like, and passed over if the ship has none."""
    named = names.machinery_in(text)
    known = names.engine(text) or (named and names.engine(named.name))
    # "Generator" on a ship with three of them is one of hers, and which will be asked.
    key = machine_key(named.name if named else text)
    is_hers = not key.number and any(machine_key(m).words == key.words for m in names.machines)
    if not named or (
        not (known or is_hers) and not names.is_open and names.is_other_machinery(text)
    ):
        return replace(_noted(context, text), machinery=text)
    engine = known or named.name
    is_another = context.engine and machine_key(context.engine) != machine_key(engine)
    is_sister = machine_key(context.engine).words == machine_key(engine).words
    if is_another and is_sister and not machine_key(engine).number:
        return _noted(context, text)  # "Generators" over the sheet of one of them
    if is_another and not is_sister:
        context = replace(context, part="", position="")
    below = _read_line(f"{named.before} {named.after}", names, context, loosely=False)
    return replace(below, engine=engine, machinery="", meter=None if is_another else context.meter)


def read_section(text: str, names: Names, context: Context, lists_parts: bool) -> Context:
    """A lone cell between rows names their subject, or is only a note.

    With `lists_parts`, earlier section lines have named parts, so an unknown name is one too.
    """
    if _names_a_ship(text, names) and ":" not in text:
        return replace(context, vessel=text)
    if any(label_meaning(label) == "vessel" for label, _ in _pairs([text])):
        return read_block([[text]], names, context)
    before, context = context, _with_standing(text, names, context)
    engine, rest = _engine_of(text, names, loosely=True)
    mentions, other = names.mentions(rest)
    if context.standing != before.standing and not mentions and context.standing:
        return context
    unknown = _unexplained(other)
    if not unknown or names.engine(text):
        return read_label(text, names, context)
    if terms(text):
        return context
    begins_with_part = bool(mentions) and rest[: len(mentions[0].words)] == mentions[0].words
    names_engine = bool(engine) and names_main_engine(text)
    if begins_with_part or names_engine or names.is_other_machinery(text):
        return read_label(text, names, context)
    return replace(context, part=text) if lists_parts and len(unknown) < 4 else context


def _unexplained(row: Words) -> Words:
    row = vocabulary.less(vocabulary.less(row, "headings", "titles", "section"), "words", "filler")
    return tuple(word for word in row if len(word) > 1 and not word.isdigit())


def _noted(context: Context, text: str) -> Context:
    return replace(context, text=f"{context.text[-2000:]}\n{text}")


def _engine_of(text: str, names: Names, loosely: bool) -> tuple[str, Words]:
    # "Unit 2" and "No. 2" are cylinders, even where the engines are numbered.
    is_vague = len(text) < 2 or re.fullmatch(r"(?i)\s*(unit|no|nr)?[\s.#]*\d+\s*", text)
    whole = None if is_vague and text not in names.machines else names.machine_named(text)
    return (whole, ()) if whole else names.engine_in(text, loosely)


def _read_line(text: str, names: Names, context: Context, loosely: bool) -> Context:
    context = _noted(context, text)
    engine, rest = _engine_of(text, names, loosely)
    if engine:
        context = replace(context, engine=engine)
    mentions, other = names.mentions(rest)
    position = _POSITION.search(" ".join(rest))
    if len({mention.part or mention.words for mention in mentions}) == 1:
        part, words = mentions[0]
        if vocabulary.listed("wording", "terms", "small_piece").begins(other):
            context = replace(context, part=text)  # "Exhaust valve gaskets" are not the valves
        elif (
            part or len(words) > 1 or len(rest) == 1 or (names.is_open and not _unexplained(other))
        ):
            label = names.ship.label(part) if part else " ".join(words).capitalize()
            context = replace(context, part=label)
            position = position or _BESIDE_PART.search(" ".join(other))
    if position:
        context = replace(context, position=position[position.lastindex or 0].replace(" ", ""))
    return context


def read_block(rows: Sequence[Sequence[Cell]], names: Names, context: Context) -> Context:
    for row in rows:
        cells = distinct(row)
        if gives_meter(cells) and not values.text(cells[0]).endswith(":"):
            context, cells = read_label(values.text(cells[0]), names, context), cells[1:]
        for label, value in _pairs(cells):
            if label:
                context = _labelled(label, value, names, context)
            elif isinstance(value, str):
                context = _titled(values.text(value), names, context)
    return context


def _titled(text: str, names: Names, context: Context) -> Context:
    """A free line of a title block. It may be the form's printed title, so it overrules nothing."""
    if _names_a_ship(text, names):
        return replace(context, vessel=text)
    context = _with_standing(text, names, context)
    if names.is_other_machinery(text):
        is_settled = context.engine and not names.other_machinery_in(context.engine)
        return context if is_settled else _under_machinery(text, names, context)
    if names.other_machinery_in(context.engine):
        return replace(_read_line(text, names, context, loosely=False), engine=context.engine)
    return _read_line(text, names, context, loosely=len(text) < 25)


def _pairs(cells: list[Cell]) -> Iterator[tuple[str, Cell]]:
    """(label, value) for "Engine:" beside "Port" or "Engine: Port"; ("", text) for the rest."""
    at = 0
    while at < len(cells):
        cell, text, at = cells[at], values.text(cells[at])[:300], at + 1
        has_value = at < len(cells) and not values.text(cells[at]).endswith(":")
        trailing = _HOURS_AT_END.fullmatch(text)
        if isinstance(cell, str) and (inline := _LABELS_IN_ONE_CELL.findall(text)):
            yield from inline
        elif has_value and (text.endswith(":") or label_meaning(text) or _is_number(cells[at])):
            yield text.rstrip(": "), cells[at]
            at += 1
        elif trailing and not re.fullmatch(r"(19|20)\d\d", trailing[2].strip()):
            yield trailing[1], trailing[2]
        else:
            yield "", cell


def _is_number(cell: Cell) -> bool:
    """A year does not count, since it may stand beside a title."""
    number = lone_hours(cell)
    return number is not None and not 1950 < number < 2100


def names_a_machine(text: str, names: Names) -> bool:
    """Whether the whole text is the name of a machine, whether or not the ship has it."""
    named = names.machinery_in(text)
    if named:
        return not vocabulary.words(f"{named.before} {named.after}")
    return names_main_engine(text) and bool(names.machine_named(text))


def gives_meter(cells: Sequence[Cell]) -> bool:
    """Whether a row's cells are such as "Generator 2", "Total hours", 8000."""
    is_labelled = len(cells) == 3 and label_meaning(values.text(cells[1])) == Meaning.METER
    return is_labelled and _is_number(cells[2])


def label_meaning(label: str) -> str:
    """Which fact of a Context a label in a title block announces, if any."""
    if vocabulary.is_listed(label, "headings", "titles", "vessel"):
        return "vessel"
    words, found = set(vocabulary.words(label)), heading_meanings.meanings(label)
    if vocabulary.is_listed(label, "headings", "titles", "meter"):
        return Meaning.METER
    if {Meaning.METER, Meaning.HOURS, Meaning.HOURS_NOW} & set(found) or {"total", "hour"} <= words:
        return "" if words & _NOT_THE_METER else Meaning.METER
    return next(
        (m for m in found if m in (Meaning.ENGINE, Meaning.PART, Meaning.POSITION, Meaning.DATE)),
        "",
    )


def _labelled(label: str, value: Cell, names: Names, context: Context) -> Context:
    meaning, text = label_meaning(label), values.text(value)
    if meaning == "vessel":
        return replace(context, vessel=text)
    if meaning in (Meaning.ENGINE, Meaning.PART, Meaning.POSITION):
        return _with_subject(label, text, names, context)
    with suppress(values.Unreadable):
        if meaning == Meaning.DATE and is_date(value):
            return replace(context, date=dates.date(value))
        if meaning == Meaning.METER and (meter := lone_hours(value)) is not None:
            return replace(_read_line(label, names, context, loosely=True), meter=meter)
    if names_a_machine(label, names) and _is_number(value):
        return replace(read_label(label, names, context), meter=lone_hours(value))
    # Some other label. "Port: Duluth" names no engine, but "Port M/E: renewals" does.
    is_other_figure = vocabulary.listed("headings", "titles", "not_ages").find(
        vocabulary.words(label)
    )
    if len(label) <= 8 or is_other_figure:
        return context
    return _read_line(f"{label} {text}", names, context, loosely=False)


def _with_subject(label: str, text: str, names: Names, context: Context) -> Context:
    options = heading_meanings.meanings(label)
    if Meaning.POSITION in options and text.isdigit():
        return replace(context, position=text)
    if (
        options[0] == Meaning.ENGINE
        and Meaning.POSITION not in options
        and not names.is_other_machinery(text)
    ):
        # It may give the make instead of the name; a short text is a name we must ask about.
        is_name = len(names.engines) > 1 and len(text) < 8 and not context.engine
        if names.engine(text) or (is_name and not names.part(text)):
            context = replace(context, engine=text)
    is_position = Meaning.POSITION in options and not names.engine(text)
    found = read_label(f"{label} {text}" if is_position else text, names, context)
    is_unknown_part = options == (Meaning.PART,) and not names.mentions(vocabulary.words(text))[0]
    return replace(found, part=text) if is_unknown_part and not found.machinery else found
