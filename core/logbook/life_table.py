"""A table with one row for each life -> lives."""

from contextlib import suppress

from core.logbook import vocabulary, wording
from core.logbook.columns import is_flag
from core.logbook.figures import Numbers
from core.logbook.harvest import Ask, Harvest, LeftOut, Row
from core.logbook.table import Table
from core.sheets import values
from core.ship.records import HOURS, PLANNED, Life
from core.ship.words import folded

_STATES = (("failed", "It failed"), ("survived", "It had not failed"))


def read_life_table(table: Table, rows: list[Row], harvest: Harvest) -> None:
    length = "part_hours" if table.has("part_hours") else "other_life"
    meanings = (length, "count", "watched_from", "last_good")
    numbers = {m: Numbers(harvest, table, m, whole=m == "count") for m in meanings}
    cells = {m: table.cells(m) for m in (*meanings, "part", "engine", "position", "mode")}
    unit = _unit(table.heading(length))
    states = _state_column(table)
    spelt = {life.part: life.part for life in (*harvest.ship.lives, *harvest.lives)}
    for n, row in enumerate(rows):
        with suppress(LeftOut):
            hours, count, start, good = (numbers[m].read(cells[m][n], row) for m in meanings)
            if hours is None and good is not None:  # last seen good, and never seen failed
                hours, good, failed, state = good, None, False, ""
            else:
                if hours is None:
                    message = f"{table.heading(length)} is blank. Enter the length of this life."
                    hours = float(harvest.decide(Ask("life@", message, (), "hours"), row))
                state = "" if states is None else values.text(table.rows[n][states])
                failed = _failed(table, states, state, good is not None, harvest, row)
            if count is not None and count != int(count):
                harvest.decide(
                    Ask("count@", "The count is not a whole number. Correct it in the file."), row
                )
            if max(start or 0, good or 0) > hours or (
                failed and good is not None and good < (start or 0)
            ):
                message = (
                    "The ages in this row are out of order: watching began, last seen good, end."
                    " Correct them in the file."
                )
                harvest.decide(Ask("order@", message), row)
            if count == 0:
                continue
            position = values.text(cells["position"][n]).removesuffix(".0")
            part = _part(values.text(cells["part"][n]), table, n, harvest, row)
            if part not in spelt:  # one of this ship's takes the ship's spelling
                alike = (name for name in spelt.values() if folded(name) == folded(part))
                spelt[part] = harvest.names.part(part) or next(alike, part)
            harvest.lives.append(
                Life(
                    spelt[part],
                    hours,
                    failed,
                    int(count or 1),
                    start or 0,
                    good if failed and good != hours else None,
                    _mode(values.text(cells["mode"][n]), state) if failed else "",
                    wording.flag(state, "running"),
                    values.text(cells["engine"][n]),
                    int(position) if position.isdecimal() and len(position) < 5 else 0,
                    unit=unit,
                    file=harvest.file,
                    sheet=row.sheet,
                    row=row.number,
                )
            )


def _unit(heading: str) -> str:
    others = vocabulary.listed("headings", "meanings", "other_life").find(vocabulary.words(heading))
    if not others:
        return HOURS
    word = vocabulary.words(heading)[others[0].start]
    return word if word in ("km", "distance") else word + "s"


def _state_column(table: Table) -> int | None:
    """The column that says whether a life ended in failure."""
    for n in (*table.columns("status", "planned"), *table.columns("reason", "mode", "remarks")):
        texts = {values.text(row[n]) for row in table.rows}
        if table.meanings[n] in ("status", "planned", "reason") or any(map(is_flag, texts)):
            return n
    return None


def _failed(
    table: Table, column: int | None, state: str, between: bool, harvest: Harvest, row: Row
) -> bool:
    if column is None:
        if between or {"failure", "failed", "ttf", "tbf"} & set(
            vocabulary.words(" ".join(table.headings))
        ):
            return True
        message = "This sheet does not say which of these lives ended in a failure. Did they all?"
        return (
            harvest.decide(
                Ask(f"state of:{table.key}/{folded(table.sheet)}", message, _STATES), row
            )
            == "failed"
        )
    with suppress(values.Unreadable):
        state = values.text(values.number(state) if state[:1].isdigit() else state)  # type: ignore[arg-type]
    if state and (wording.flag(state, "yes") or wording.flag(state, "no")):
        return wording.flag(state, "yes") == (table.meanings[column] != "planned")
    if state and (wording.flag(state, "failed") or wording.flag(state, "survived")):
        return wording.flag(state, "failed")
    if cause := wording.understand("", state, "", frozenset()).cause:
        return cause != PLANNED
    if table.meanings[column] == "mode" and state:
        return True
    heading = table.headings[column]
    message = (
        f"{heading} is “{state}”. Did the part fail?"
        if state
        else f"{heading} is blank. Did the part fail?"
    )
    return harvest.decide(Ask(f"state:{folded(state)}", message, _STATES), row) == "failed"


def _mode(written: str, state: str) -> str:
    known = wording.understand("", "failure", f"{written}; {state}", frozenset()).mode
    return known or ("" if values.is_blank(written) else written)


def _part(text: str, table: Table, n: int, harvest: Harvest, row: Row) -> str:
    """A life table may be about any part at all, and is named after its file if it names none."""
    stem = harvest.file.rpartition(".")[0] or harvest.file
    if not text and table.has("part") and len({values.text(c) for c in table.cells("part")}) > 1:
        options = tuple(
            (name, name) for name in sorted({values.text(c) for c in table.cells("part")} - {""})
        )
        text = harvest.decide(
            Ask("part@", "The row names no part. Which is it about?", options), row
        )
    unnamed = table.sheet == harvest.file or vocabulary.plain(table.sheet)[:1] in (
        ("sheet",),
        ("table",),
        ("live",),
        ("data",),
    )
    return text or table.contexts[n].part or (stem if unnamed else table.sheet)
