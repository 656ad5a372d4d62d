"""A cell, or text typed on the Ship tab, as the value of one field of the set-up."""

import re
from typing import Any

from core.common.errors import Refusal
from core.common.formatting import folded
from core.logbook.language.action_and_cause import flag
from core.sheets import values
from core.sheets.cells import Cell
from core.ship import fields

_SYNONYMS = {"repair": "repaired", "renew": "renewed", "replace": "renewed", "replaced": "renewed"}


def typed_value(spec: fields.Field, cell: Cell, mark: str | None = None) -> Any:
    """None for a blank. `mark` is the decimal mark, where it is known."""
    text = values.text(cell)
    if not text or (spec.kind != fields.TEXT and values.is_blank(cell)):
        return None
    try:
        values.refuse_errors(cell)
        if spec.kind == fields.TEXT:
            return text
        if spec.kind == fields.NAMES:
            return tuple(name.strip() for name in re.split("[,;]", text) if name.strip())
        if spec.kind == fields.CHOICE:
            word = _SYNONYMS.get(folded(text), folded(text))
            return word if word in spec.options else text
        if spec.kind == fields.FLAG:
            if not (flag(text, "yes") or flag(text, "no")):
                raise Refusal(f"{spec.heading} is “{text}”. Enter yes or no.")
            return flag(text, "yes")
        return _number(spec, cell, mark)
    except values.Ambiguous as fault:
        raise Refusal(f"{spec.heading} {fault}. Write it with no mark between thousands.") from None
    except values.Unreadable as fault:
        raise Refusal(f"{spec.heading} {fault}. Enter a plain number.") from None


def _number(spec: fields.Field, cell: Cell, mark: str | None) -> float | None:
    if isinstance(cell, str):
        if spec.most <= 100 or spec.unit == "kn":  # too small to have thousands
            mark = "," if "," in cell else "."
        elif mark is None and "." not in cell:
            mark = "."  # 20,000 is twenty thousand: no cost or hours are kept to a thousandth
    number = values.hours(cell, mark) if spec.unit == "h" else values.number(cell, mark)
    if number is None:
        return None
    is_bare_percentage = spec.most < number <= 100 * spec.most and "%" not in str(cell)
    if spec.kind == fields.SHARE and is_bare_percentage:
        shown = values.text(cell)
        raise Refusal(
            f"{spec.heading} is {shown}, which is too large for a share. Write {shown}% if that is"
            " meant."
        )
    return int(number) if spec.kind == fields.WHOLE and number == int(number) else number


def typed_text(spec: fields.Field, text: str, mark: str = ".") -> Any:
    """As `typed_value`, for the screen, where a share is shown and typed as a percentage."""
    if spec.kind == fields.SHARE and text.strip() and not text.rstrip().endswith("%"):
        text += "%"
    # The screen shows 20,000 whatever the PC's settings, so that must read back as it stands.
    shown = re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d+)?", text.strip())
    return typed_value(spec, text, "." if shown else mark)
