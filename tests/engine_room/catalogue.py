"""Reads the lists of machines and tasks in data/.

A file of tasks has three sorts of line, and `~` separates other ways to say the same:

    [group]
    * Part ~ other name x6
    kind/other acceptable kind interval | the manual's wording ~ the crew's wording

`x6` gives six positions. An interval is 8000h, 1d, 2w, 6m, 5y, 8000h/1y, dock or none.
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .model import Interval

DATA = Path(__file__).parent / "data"
TASK_FILES = ("main_engine.txt", "generator.txt", "auxiliaries.txt")


@dataclass(frozen=True)
class Job:
    kind: str
    either: tuple
    interval: Interval
    manual: str
    crew: str


@dataclass(frozen=True)
class Part:
    names: list
    positions: list
    jobs: list


@dataclass(frozen=True)
class Family:
    """Sister machines."""

    name: str
    short_name: str
    count: int
    count_when_small: int
    role: str
    hours_a_year: int
    groups: list
    survey_items: list


@cache
def families():
    found = []
    for line in _lines("machines.txt"):
        name, short, count, small, role, hours, groups, items = _split(line, "|")
        numbers = int(count), int(small)
        surveyed = [_with_positions(item) for item in _split(items, ",") if item]
        found.append(Family(name, short, *numbers, role, int(hours), _split(groups, ","), surveyed))
    return found


@cache
def groups():
    """The parts of each group, by its name."""
    found = {}
    for name in TASK_FILES:
        for line in _lines(name):
            if line.startswith("["):
                parts = found[line.strip("[]")] = []
            elif line.startswith("*"):
                names, positions = _with_positions(line[1:])
                parts.append(Part(_split(names, "~"), positions, []))
            else:
                parts[-1].jobs.append(_job(line))
    return found


def _job(line):
    head, wordings = _split(line, "|")
    kinds, interval = head.split()
    kind, *either = kinds.split("/")
    return Job(kind, tuple(either), _interval(interval), *_split(wordings, "~"))


def _interval(text):
    fields = {"docking": text == "dock"}
    for number, unit in re.findall(r"(\d+)([hdwmy])", text):
        fields |= {"hours": int(number)} if unit == "h" else {"count": int(number), "unit": unit}
    return Interval(**fields)


def _with_positions(text):
    match = re.fullmatch(r"(.*) x(\d+)", text)
    return (match[1], list(range(1, int(match[2]) + 1))) if match else (text, [None])


def _split(text, separator):
    return [piece.strip() for piece in text.split(separator)]


def _lines(name):
    lines = (DATA / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]
