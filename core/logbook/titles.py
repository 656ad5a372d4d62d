"""Reads title blocks, section lines and sheet names for the engine, the part and the meter."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from core.logbook import headings, vocabulary
from core.logbook.names import Names, is_auxiliary
from core.logbook.table import Context
from core.sheets import dates, values
from core.sheets.cells import Cell

_POSITION = re.compile(r"\b(?:cylinder|unit) (?:no )?(\d\d?)\b|\bno (\d\d?) (?:cylinder|unit)\b")


def distinct(row: Sequence[Cell]) -> list[Cell]:
    """A row's filled cells, with a merged range counted once."""
    return [cell for cell, _ in groupby(row) if values.text(cell)]


def read_line(text: str, names: Names, context: Context, loosely: bool) -> Context:
    """Add what one line of free text says. `loosely` is for a sheet's name or a section line."""
    context = replace(context, text=f"{context.text}\n{text}")
    if is_auxiliary(text):
        return replace(context, engine=text)
    whole = names.engine(text) if not text.strip().isdigit() and len(text) > 1 else None
    engine, rest = (whole, ()) if whole else names.engine_in(text, loosely)
    if engine:
        context = replace(context, engine=engine)
    if position := _POSITION.search(" ".join(rest)):
        context = replace(context, position=position[1] or position[2])
    mentions, _ = names.mentions(rest)
    if len({mention.part or mention.words for mention in mentions}) == 1:
        part, words = mentions[0]
        if part or len(words) > 1 or len(rest) == 1:
            context = replace(context, part=part or " ".join(words).capitalize())
    return context


def read_block(rows: Sequence[Sequence[Cell]], names: Names, context: Context) -> Context:
    for row in rows:
        cells = distinct(row)
        for label, value in _pairs(cells):
            if label:
                context = _labelled(label, value, names, context)
            elif isinstance(value, str):
                context = read_line(values.text(value), names, context, len(value) < 25)
    return context


def _pairs(cells: list[Cell]) -> Iterator[tuple[str, Cell]]:
    """(label, value) for "Engine:" beside "Port" or "Engine: Port"; ("", text) for the rest."""
    at = 0
    while at < len(cells):
        text, at = values.text(cells[at]), at + 1
        if inline := re.findall(r"([^\W\d][^:]*?):\s*([^:]+?)(?=\s*[,;|]\s*[^\W\d][^:]*:|$)", text):
            yield from inline
        elif at < len(cells) and (text.endswith(":") or _label_meaning(text)):
            yield text.rstrip(": "), cells[at]
            at += 1
        elif trailing := re.fullmatch(
            r"(.*(?:hours|hrs|r/h)\.?)\s*[-=]?\s*(\d[\d,. ]{2,})\s*h?", text, re.I
        ):
            is_year = re.fullmatch(r"(19|20)\d\d", trailing[2].strip())
            yield ("", text) if is_year else (trailing[1], trailing[2])
        else:
            yield "", cells[at - 1]


def _label_meaning(label: str) -> str:
    row = vocabulary.words(label)
    if row in vocabulary.listed("headings", "titles", "vessel").values:
        return "vessel"
    found = headings.meanings(label)
    if {"meter", "hours", "hours_now"} & set(found) or {"total", "hour"} <= set(row):
        return "" if {"previous", "last", "this", "monthly"} & set(row) else "meter"
    return next((m for m in found if m in ("engine", "part", "position", "date")), "")


def _labelled(label: str, value: Cell, names: Names, context: Context) -> Context:
    meaning, text = _label_meaning(label), values.text(value)
    with suppress(values.Unreadable):
        if meaning == "vessel":
            return replace(context, vessel=text)
        if meaning == "date":
            return replace(context, date=dates.date(value))
        if meaning == "meter":
            meter = values.hours(value, values.decimal_mark([value], whole=True))
            return replace(read_line(label, names, context, True), meter=meter)
    if meaning == "engine" and "position" not in headings.meanings(label):
        # It may give the make instead of the name; a short text is a name we must ask about.
        named = names.engine(text) or (len(names.engines) > 1 and len(text) < 8 and text)
        if named and not (context.engine and not names.engine(text)):
            return replace(context, engine=text)
    if meaning == "position" or "position" in headings.meanings(label):
        if text.isdigit():
            return replace(context, position=text)
        text = text if names.engine(text) else f"{label} {text}"
    if meaning in ("engine", "part", "position"):
        found = read_line(text, names, context, True)
        unknown = meaning == "part" and not found.part and headings.meanings(label) == ("part",)
        return replace(found, part=text) if unknown else found
    # Some other label. "Port: Duluth" names no engine, but "Port M/E: renewals" does.
    return read_line(f"{label} {text}", names, context, False) if len(label) > 8 else context
