"""Which cylinders a cell names: 3, "#3", "1, 4 & 6", "1-4", "all", "B2", or a range made a date."""

import datetime
import re
import unicodedata

from core.logbook.language import vocabulary
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.sheets.values import Unreadable

_MARK = r"(?:(?:cyl(?:inder)?s?|units?|pos(?:ition)?s?|nos?|nr|number|zyl)(?![a-z])\.?\s*|#\s*)"
_ONE = r"(?:\b[ablr]-?)?\d{1,4}(?!\d)(?:[ablr]\b)?"
_JOIN = r"\s*(?:[,;&+/]|and\b|to\b|thru\b|through\b|[-–—~]|\.\.+)\s*(?:and\b\s*)?"
_LIST = rf"{_ONE}(?:{_JOIN}{_MARK}*{_ONE})*"
_UNITS = r"h\b|hrs|hours|mm\b|bar\b|°|deg|rpm|%|pcs|pieces|times"
_NOT_A_UNIT = rf"(?![\d.,]*\s*(?:{_UNITS}))"
_NOT_A_REFERENCE = "".join(
    f"(?<!{word} )" for word in ("serial", "order", "job", "part", "report", "pms", "spare")
)
_MARKED = re.compile(
    rf"(?<![a-z]){_NOT_A_REFERENCE}{_MARK}+({_LIST}){_NOT_A_UNIT}"
    rf"|\b({_LIST})\s*(?:cyl(?:inder)?s?|units?)\b"
)
_AFTER_A_WORD = re.compile(rf"([a-z/]+)\.? ({_LIST}){_NOT_A_UNIT}")
_POSITION_LAST = re.compile(r"(?i)(.*?\w\)?)[\s,./-]*\b((?:cyl\w*|unit)(?![a-z]).*\d)")
_BANKS = {"a": {"a", "l", "left", "lh"}, "b": {"b", "r", "right"}}
_ALL = re.compile(r"\b(all|every|each|both)\b")
_EXCEPT = re.compile(
    r"\b(?:except(?:ing| for)?|excl(?:uding|\.)?|but(?: not)?|other than|apart from|besides"
    r"|with (?:the )?exception of|save|less)(?![a-z])"
)
_EITHER = re.compile(rf"(?<![\d.])\d\d?\s+or\s+(?:maybe\s+)?{_MARK}*\d\d?(?!\d){_NOT_A_UNIT}")
_RANGE = re.compile(r"to|thru|through|[-–—~]|\.\.")


class NoSuchPosition(Unreadable):
    """A position past the part's last. With `needs` positions the part would have it."""

    def __init__(self, message: str, needs: int) -> None:
        super().__init__(message)
        self.needs = needs


def _plain(cell: Cell) -> str:
    return unicodedata.normalize("NFKC", values.text(cell).replace("№", "#")).lower()


def read_positions(cell: Cell, most: int) -> tuple[int, ...]:
    """The positions in a Cylinder cell, for a part with `most` of them; none if it is blank."""
    if values.is_blank(cell):
        return ()
    values.refuse_errors(cell)
    if isinstance(cell, datetime.date):
        return _from_date(cell, most, cell)
    text = _plain(cell)
    if re.fullmatch(r"\d+[.,]0+|\d(\.\d+)?e\+?\d+", text):
        text = values.text(float(text.replace(",", ".")))
    if re.fullmatch(r"\d{1,2}[-. ]+[a-z]{3}|[a-z]{3}[-. ]+\d{1,2}|\d{4}-\d\d-\d\d", text):
        try:
            day = dates.date(text if text[:4].isdigit() else f"{text} 2096")
            if day:
                return _from_date(day, most, cell)
        except Unreadable:
            pass  # "cyl 3" has this form too
    if (but := _EXCEPT.search(text)) and re.search(r"\d", text[but.end() :]):
        left_out = read_positions(text[but.end() :], most)
        return _less(read_positions(text[: but.start()].strip(" ,(") or "all", most), left_out)
    bare = re.sub(_MARK, "", text).strip(" .()")
    every = _ALL.fullmatch(re.sub(r"\s*\(?\d+([-–]\d+)?\)?$", "", bare))
    if every and (every[1] != "both" or most == 2):
        return tuple(range(1, most + 1))
    bare = re.sub(r"(?<=\d)\s+(?=\d)", ",", bare)
    if not re.fullmatch(_LIST, bare):
        raise Unreadable(f"is “{values.text(cell)}”, which is not a cylinder number")
    return _expand(bare, most)


def positions_in(
    text: str, most: int, own_name: frozenset[str], any_number: bool
) -> tuple[int, ...]:
    """The positions named inside a longer text, of the part known by the words `own_name`.

    In a part's name `any_number` will do; in remarks it needs a word such as "cyl" or "No."
    """
    plain = _plain(text)
    if _EITHER.search(plain):
        raise Unreadable("is not clear, as the row gives a choice of them")
    but = _EXCEPT.search(plain)
    if but and (excepted := re.match(rf"\s*{_MARK}*({_LIST}){_NOT_A_UNIT}", plain[but.end() :])):
        named = positions_in(plain[: but.start()], most, own_name, any_number)
        if named or but[0] != "but":
            return _less(named or tuple(range(1, most + 1)), _expand(excepted[1], most))
    lists = [match[1] or match[2] for match in _MARKED.finditer(plain)]
    if not lists and any_number:
        lists = re.findall(rf"{_LIST}{_NOT_A_UNIT}", plain)
    if not lists:
        lists = [m[2] for m in _AFTER_A_WORD.finditer(plain) if _is_name(m[1], m[2], own_name)]
    if not lists and _speaks_of_all(plain, most, own_name):
        return tuple(range(1, most + 1))
    found = {_expand(each, most) for each in lists}
    if len(found) > 1:  # "No. 3 renewed, No. 4 checked"
        raise Unreadable("is not clear, as the row names several and may say different things")
    return found.pop() if found else ()


def _less(positions: tuple[int, ...], left_out: tuple[int, ...]) -> tuple[int, ...]:
    if rest := tuple(position for position in positions if position not in left_out):
        return rest
    raise Unreadable("is not clear, as the row leaves out all that it names")


def _is_name(word: str, numbers: str, own_name: frozenset[str]) -> bool:
    """As in "injector 3" and "injectors 1-4". In "injectors 3" the number may be a count."""
    is_count = word.endswith("s") and numbers.isdigit()
    return own_name.issuperset(vocabulary.words(word)[-1:]) and not is_count


def _speaks_of_all(plain: str, most: int, own_name: frozenset[str]) -> bool:
    """As "all injectors" and "all renewed" do, but not "all bolts" or "all in order"."""
    for match in _ALL.finditer(plain):
        after = vocabulary.words(re.split(r"[,;.)]", plain[match.end() :])[0])[:1]
        is_ours = not after or after[0] in {*own_name, "cylinder", "unit", str(most)}
        is_work = bool(after) and after[0].endswith("ed")
        if (is_ours or is_work) and (match[1] != "both" or most == 2):
            return True
    return False


def _expand(text: str, most: int) -> tuple[int, ...]:
    found: list[int] = []
    done = 0
    for match in re.finditer(r"(?:\b([ablr])-?)?(\d+)([ablr]\b)?", text):
        number, bank = int(match[2]), match[1] or match[3]
        if not 1 <= number <= (most // 2 if bank else most) or (bank and most % 2):
            needs = max(2 * number, most + most % 2) if bank and number else number
            message = f"is {match[0].upper()}, but this part has positions 1 to {most}"
            raise NoSuchPosition(message, needs)
        if bank in ("b", "r"):  # the second bank of a V engine follows the first
            number += most // 2
        if found and _RANGE.search(text[done : match.start()]):
            if number <= found[-1] or re.search(r"\d\s*-\s*\d+\s*-\s*\d", text):
                raise Unreadable(f"is “{text}”, which could be a range or a list")
            found.extend(range(found[-1] + 1, number))
        found.append(number)
        done = match.end()
    return tuple(dict.fromkeys(found))


def _from_date(day: datetime.date, most: int, cell: Cell) -> tuple[int, ...]:
    """Excel turns 1-4 into 4 January or 1 April. Either way the two numbers survive."""
    first, last = sorted((day.day, day.month))
    # 1-16 may have become January 2016, and 1-2-3 a day in 2003: then the year is a cylinder too.
    year_counts = 2000 < day.year <= 2000 + most and (day.day == 1 or day.year < 2013)
    if first == last or last > most or year_counts:
        raise Unreadable(f"was turned by Excel into the date {values.text(cell)}")
    return tuple(range(first, last + 1))


def bank_letter(cell: Cell) -> str:
    """Which bank of a V engine a cell names, as A or B; blank if neither."""
    words = set(vocabulary.plain(values.text(cell))) - {"bank", "side", "hand"}
    for letter, spellings in _BANKS.items():
        if words and words <= spellings:
            return letter
    return ""


def split_position(text: str) -> tuple[str, str]:
    """(what stands before the position, the position) of a text such as "Port M/E cyl 3"."""
    match = _POSITION_LAST.fullmatch(text.strip())
    return (match[1], match[2]) if match else (text, "")


def heading_position(cell: Cell) -> str | None:
    """The position that a column is headed with, such as "Cyl 3", "No. 3 unit" or "A3"."""
    if isinstance(cell, datetime.date) or (isinstance(cell, str) and len(cell) > 24):
        return None
    bare = re.sub(rf"{_MARK}|\(?\b(hrs|hours|h)\b\)?", "", _plain(cell)).strip(" .")
    return bare if re.fullmatch(r"[ablr]-?\d\d?|\d\d?[ablr]?", bare) else None
