"""A parts list or a quotation: prices, part numbers, stock and lead times for the ship's parts."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.common.progress import Progress
from core.logbook.language import vocabulary
from core.logbook.language.machine_names import is_main_engine, machine_key
from core.logbook.language.part_names import usual_name
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.logbook.tables.strict_table import Spellings, StrictTable, heading_rows
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship import checks, edits, fields
from core.ship.records import Part, Ship

_HEADINGS = Spellings(
    {
        "name": "part name, description, part description, item description, designation, spare"
        " part, component, part, item, name",
        "machine": "machine, equipment, machinery, engine, type machine, machine type, for",
        "number": "part number, part code, p n, pn, article, article number, maker's number, code",
        "price": "unit price, price each, price per unit, unit cost, net price, each, price,"
        " replacement cost, cost",
        "overhaul": "overhaul price, overhaul cost, overhaul kit, reconditioning cost",
        "stock": "stock, on board, onboard, rob, r o b, spares on board, qty on board, on hand",
        "lead": "lead time, lead days, lead time days, lead time weeks, lead weeks, delivery time,"
        " delivery, delivery days, delivery weeks",
        "quantity": "qty, quantity",
        "currency": "currency, curr",
        # A table with one of these is a logbook or a schedule, though it has costs.
        "record": "date, action, reason, hours, engine hours, running hours, interval, last done,"
        " cylinder, position, date done, work done",
    }
)
_CURRENCY = re.compile(r"\b(USD|EUR|GBP|CAD|NOK|SEK|DKK|JPY|SGD|AUD|CHF|CNY|INR)\b|[€£]", re.I)
_SIGNS = {"€": "EUR", "£": "GBP"}
_WHOLES = ("valve", "pump", "bearing", "cover", "head")
_VAGUE = (("cover",), ("head",), ("lid",), ("ring",))
_DAYS_IN = {"d": 1, "w": 7, "m": 30}


def _meaning(heading: str) -> tuple[str, int] | None:
    said = _CURRENCY.sub("", heading).replace("$", "")
    if re.fullmatch(r"\W*(part|item)\W*(no|nr|num|#)\W*", said, re.I):
        return ("number", 0) if "part" in said.lower() else None
    return _HEADINGS(said)


def _is_a_list(found: set[str]) -> bool:
    has_news = {"price", "stock", "lead", "overhaul"} & found
    return bool({"name", "number"} & found and has_news) and "record" not in found


def _recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    tables = [
        StrictTable(file, sheet, *found)
        for sheet in sheets
        if (found := next(heading_rows(sheet, _meaning, _is_a_list), None))
    ]
    tables = [t for t in tables if not any(re.search(r"\bdate\b", h, re.I) for h in t.headings)]
    return Claim([t.sheet for t in tables], partial(_read, file, tables)) if tables else None


def _shows_signs(rows: list[set[str]]) -> bool:
    words = re.compile("price|cost|stock|board|rob|lead|deliver|each|hand")
    return any(words.search(key) for keys in rows for key in keys)


READER = Reader(Stage.STUDY, _recognise, signs=_shows_signs)


def _words(text: str) -> frozenset[str]:
    idle = ("the", "of", "for", "and", "complete", "assembly", "assy", "set", "new", "spare")
    return frozenset(vocabulary.words(text)).difference(idle)


class _Finder:
    """A row is matched by part number, words or usual name. It never guesses between two."""

    def __init__(self, ship: Ship, listed: list[str]) -> None:
        self.listed = set(map(_words, listed))  # a row under the ship's own name outranks others
        self.by_number = {folded(p.part_number): p for p in ship.parts if p.part_number}
        self.by_words: dict[frozenset[str], list[Part]] = defaultdict(list)
        self.by_kind: dict[vocabulary.Words, list[Part]] = defaultdict(list)
        self.types: dict[frozenset[str], str] = {}
        for machine in ship.machines:
            for name in filter(None, (machine.name, machine.machine_type)):
                self.types[frozenset(machine_key(name).words)] = machine.machine_type
        for part in ship.parts:
            whose = _words(part.machine_type or "main engine")
            for words in {_words(part.label), _words(part.label) | whose}:
                self.by_words[words].append(part)
            if usual := usual_name(vocabulary.words(part.label)):
                self.by_kind[usual].append(part)

    def type_of(self, machine: str) -> str | None:
        found = self.types.get(frozenset(machine_key(machine).words))
        return "" if found is None and is_main_engine(machine) else found

    def __call__(self, name: str, machine: str, number: str) -> list[Part]:
        if known := self.by_number.get(folded(number)):
            return [known]
        parts = self.by_words.get(_words(name)) or self._by_another_name(name)
        return [part for part in parts if not machine or part.machine_type == self.type_of(machine)]

    def _by_another_name(self, name: str) -> list[Part]:
        """ "Cylinder liner" finds "Liner". A spindle's price is not that of its valve."""
        words = vocabulary.words(name)
        pieces = vocabulary.listed("sentences", "pieces").find(words)
        is_piece = any(words[each.start] not in _WHOLES for each in pieces)
        if is_piece or words in _VAGUE or not {"nozzle", "crown", "cartridge"}.isdisjoint(words):
            return []
        parts = self.by_kind.get(usual_name(words), [])
        return [part for part in parts if _words(part.label) not in self.listed]


def _lead_days(table: StrictTable, n: int, cell: Cell) -> float | None:
    """Of a range such as "4-6 weeks", the longer."""
    text = values.filled_text(cell).lower()
    numbers = re.findall(r"\d+(?:[.,]\d+)?", text)
    if not numbers:
        return 0 if "stock" in text else None
    units = f"{text} {table.heading('lead').lower()} days"
    unit = re.search(r"(?<![a-z])(d(ays?)?|w(ee)?ks?|w|months?)\b", units)
    if len(numbers) > 2 or not unit:
        table.refuse(n, f"{table.heading('lead')} is “{text}”. Write it like 30 days or 6 weeks.")
    return float(numbers[-1].replace(",", ".")) * _DAYS_IN[unit[0][0]]


def _prices(table: StrictTable, meaning: str) -> list[float | None]:
    """A word such as “on request” is no price, and no fault."""
    if table.has(meaning):
        at = table.columns[meaning]
        for row in table.rows:
            if isinstance(row[at], str):
                bare = _CURRENCY.sub("", str(row[at])).replace("$", "").strip()
                is_word = not re.search(r"[\d#]", bare)
                row[at] = "" if is_word else bare
    return [price or None for price in table.figures(meaning)]


def _currency(table: StrictTable) -> set[str]:
    cells = (*table.cells("price"), *table.cells("currency"), table.heading("price"))
    found = (match[0] for cell in cells for match in _CURRENCY.finditer(str(cell)))
    return {_SIGNS.get(each, each.upper()) for each in found}


def _in_currency(ship: Ship, named: set[str], place: Place) -> Ship:
    """Nothing is converted. The first prices that a ship is given set her currency."""
    own = ship.settings.currency.strip()
    if not named or named == {_SIGNS.get(own, "USD" if own == "$" else own.upper())}:
        return ship
    if len(named) == 1 and all(part.replacement_cost is None for part in ship.parts):
        return edits.set_settings(ship, currency=min(named))
    raise Refusal(
        f"The prices are in {formatting.listed(sorted(named))}, and the ship's costs in {own}."
        f" Convert them to {own}, and import the list again.",
        place,
    )


def _read(file: str, tables: list[StrictTable], ship: Ship, progress: Progress) -> Import:
    find = _Finder(ship, [name for table in tables for name in table.texts("name")])
    parts = {part.name: part for part in ship.parts}
    given: dict[str, dict[str, Any]] = defaultdict(dict)
    unknown, notes, currency = [], [], ship.settings.currency
    for original in tables:
        table = replace(original)  # its rows are made anew, since `_prices` tidies them
        ship = _in_currency(ship, _currency(table), Place(file, table.sheet.name))
        of_sheet = table.name if find.type_of(table.name) is not None else ""
        columns: dict[str, list[Any]] = {
            "replacement_cost": _prices(table, "price"),
            "recondition_cost": _prices(table, "overhaul"),
            "stock": table.figures("stock"),
            "lead_days": [_lead_days(table, n, c) for n, c in enumerate(table.cells("lead"))],
            "part_number": [text or None for text in table.texts("number")],
        }
        names = zip(table.texts("name"), table.names("machine"), table.texts("number"), strict=True)
        for n, (name, machine, number) in enumerate(names):
            said: dict[str, Any] = {k: c[n] for k, c in columns.items() if c[n] is not None}
            found = find(name, machine or of_sheet, number) if said else []
            if len(found) != 1:
                if found:
                    notes.append(
                        f"Row {table.numbers[n]}: “{name}” is a part of several machines, so it is"
                        " not used. Name its machine in a column “Machine”."
                    )
                elif said:
                    unknown.append(f"“{name or number}”")
                continue
            before = given[found[0].name]
            try:
                if any(before.get(key, value) != value for key, value in said.items()):
                    raise Refusal(f"{found[0].name} is listed twice, differently. Delete one row.")
                checks.check_fields(replace(found[0], **said), fields.PART, found[0].name)
            except Refusal as refusal:
                table.refuse(n, refusal.message)
            before.update(said)
    for name, said in given.items():
        counted = {"stock": int(said["stock"]), "stock_counted": True} if "stock" in said else {}
        parts[name] = replace(parts[name], **{**said, **counted})
    if not given:
        fault = (
            "No row of this price list names one of the ship's parts. Import her workbook too,"
            " and spell the parts as the Ship tab does."
        )
        return Import(ship, file, refusal=Refusal(" ".join([fault, *notes[:1]]), Place(file)))
    if unknown:
        notes.append(f"Not among the ship's parts, so not used: {formatting.listed(unknown)}.")
    if ship.settings.currency != currency:
        notes.append(f"The ship's Currency is now {ship.settings.currency}, as in this list.")
    news = (f"prices or stock of {formatting.count(len(given), 'part')}",)
    ship = edits.checked(replace(ship, parts=tuple(parts.values())))
    return Import(ship, file, news=news, notes=tuple(notes))
