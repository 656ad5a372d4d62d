"""Wording that the four plant studies share. Their chances are too small for whole percentages."""

from collections.abc import Iterable, Iterator

from core.common import formatting
from core.report.blocks import WARNING, Block, Figure, Text, Value


def odds(chance: float) -> str:
    if chance <= 0 or chance >= 0.01:
        return formatting.chance(chance)
    if chance >= 1e-4:
        return f"{formatting.figure(100 * chance, 2)}%"
    return f"1 in {_large(1 / chance)}" if chance >= 1e-12 else "next to none"


def _large(number: float) -> str:
    if number < 1e6:
        return formatting.figure(number, 2)
    return f"{formatting.figure(number / 1e6, 2)} million"


def odds_cell(chance: float) -> Value:
    return Figure(odds(chance), chance, "0.00%" if chance >= 1e-3 else "0.0E+00")


def how_often(frequency: float, span: str = "year") -> str:
    if frequency < 1e-12:
        return "next to never" if frequency > 0 else "never"
    if frequency >= 0.5:
        times = formatting.figure(frequency, 2)
        return f"once a {span}" if times == "1" else f"{times} times a {span}"
    return f"once in {_large(1 / frequency)} {span}s"


def often_cell(frequency: float, span: str = "year") -> Value:
    return Figure(how_often(frequency, span), frequency, "General")


def warned(warnings: Iterable[str]) -> Iterator[Block]:
    return (Text(warning, WARNING) for warning in warnings)
