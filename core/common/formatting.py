"""Numbers and lists as a chief would write them: with a unit, and no false precision."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


def rounded(value: float, digits: int) -> float:
    """`value` to so many significant digits."""
    if value == 0 or not math.isfinite(value):
        return value
    return round(value, digits - 1 - math.floor(math.log10(abs(value))))


def figure(value: float, digits: int = 3) -> str:
    """An estimate, cut to its significant digits."""
    if not math.isfinite(value):
        return "no limit"
    return exact(rounded(value, digits))


def exact(value: float) -> str:
    """A number that was given, not estimated."""
    if value and abs(value) < 1e-6:
        return f"{value:.3g}"
    text = f"{value:,.{2 if abs(value) >= 1e6 else 8}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def hours(value: float) -> str:
    return f"{value:,.0f} h"


def rounded_down(value: float) -> float:
    """To two digits."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1) if value > 0 else 1
    return math.floor(value / step + 1e-9) * step


def about(value: float, unit: str = "h", digits: int = 2) -> str:
    return f"{figure(value, digits)} {unit}".strip() if math.isfinite(value) else "no limit"


def money(value: float, currency: str) -> str:
    return f"{round(value):,} {currency}".strip()


def about_money(value: float, currency: str) -> str:
    return money(rounded(value, 3), currency)


def chance(value: float) -> str:
    """A percentage that never rounds to a false "never" or "certain"."""
    if value <= 0 or value >= 1:
        return "0%" if value <= 0 else "100%"
    if value < 0.001:
        return "under 0.1%"
    if value > 0.995:
        return "over 99%"
    return f"{value:.1%}" if value < 0.0995 else f"{value:.0%}"


def count(number: float, one: str, many: str = "") -> str:
    return f"{number:,.0f} {one if number == 1 else many or one + 's'}"


def listed(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    texts = [str(item) for item in items]
    if len(texts) > most:
        texts = [*texts[: most - 1], f"{len(texts) - most + 1:,} more"]
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)


def spans(numbers: Iterable[int]) -> str:
    """1, 2, 3, 5 as "1–3, 5"."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(a) if a == b else f"{a}{'–' if b > a + 1 else ', '}{b}" for a, b in runs)


@lru_cache(50_000)
def folded(text: str) -> str:
    """Text for comparing names: no case, accents, punctuation or spare spaces."""
    plain = text.casefold()
    if not plain.isascii():
        plain = unicodedata.normalize("NFKD", plain)
        plain = "".join(c for c in plain if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(re.findall(r"[^\W_]+", plain)) or plain.strip()
