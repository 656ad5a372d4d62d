"""Sheets find their readers, and files their order."""

from dataclasses import replace
from itertools import permutations

import pytest

from core import load
from core.common.errors import Refusal
from core.logbook import answers
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.ship.records import Question, Ship
from core.ship.study_inputs import inputs_of
from core.studies.drift.inputs import Inputs
from tests.core.logbook.support import HEADINGS, SINGLE, day, text, workbook

SETUP = {
    "Engines": [["Engine", "Hours now"], ["Main", 30_000]],
    "Parts": [["Part", "Per engine"], ["Exhaust valve", 6]],
}
WEAR = [
    ["Engine hours", "Liner wear 1 (mm)", "Liner wear 2 (mm)"],
    [1000, 0.1, 0.2],
    [5000, 0.3, 0.4],
]


def log(*cylinders, hours=1000):
    rows = [
        [day(1000), "Main", n, "Exhaust valve", hours, "Replaced", "Failure"] for n in cylinders
    ]
    return [HEADINGS, *rows]


def spied(readers, seen):
    def spy(n, reader):
        def recognise(file, sheets):
            seen.extend((n, sheet.name) for sheet in sheets)
            return reader.recognise(file, sheets)

        return replace(reader, recognise=recognise)

    return [spy(*each) for each in enumerate(readers)]


def test_a_sheet_is_shown_to_no_strict_reader_but_its_own():
    seen = []
    source = workbook({**SETUP, "Log": log(1), "Liners": WEAR})
    result = load.import_source(Ship(), source, readers=spied(load.READERS, seen))
    strict = [name for n, name in seen if load.READERS[n].signs]
    assert sorted(strict) == ["Engines", "Liners", "Parts"]
    assert len(result.ship.entries) == 1 and result.passed_over == ()
    assert [each.value for each in inputs_of(result.ship, Inputs).measurements] == [
        0.1,
        0.3,
        0.2,
        0.4,
    ]


def test_a_slip_among_the_wear_keeps_only_the_wear_out():
    bad = [*WEAR, [-5, 0.5, 0.6]]
    result = load.import_source(SINGLE, workbook({"Log": log(1), "Liners": bad}))
    assert len(result.ship.entries) == 1 and "row 4" in result.notes[0]
    with pytest.raises(Refusal, match="no usable engine hours"):
        load.import_source(SINGLE, workbook({"Liners": bad}))


def test_a_logbook_with_a_column_of_wear_is_a_logbook():
    rows = [[*HEADINGS[:7], "Wear (mm)"], *([*row, 0.4] for row in log(1, 2)[1:])]
    assert len(load.import_source(SINGLE, text(rows)).ship.entries) == 2


def test_files_give_one_ship_in_any_order_and_are_read_once(monkeypatch):
    meter = [["Date", "Engine hours"], [day(0), 0], [day(2000), 2000], [day(30_000), 30_000]]
    sources = [workbook(SETUP, "ship.xlsx"), text(log(1, hours="")), text(meter, "meter.csv")]
    opened, read_sheets = [], load.read_sheets
    monkeypatch.setattr(load, "read_sheets", lambda *a: opened.append(a[0]) or read_sheets(*a))
    ships = {load.import_sources(Ship(), order)[0].ship for order in permutations(sources)}
    assert [[entry.meter for entry in ship.entries] for ship in ships] == [[1000]]
    assert len(opened) == 6 * 3


def test_a_reader_that_owns_its_file_leaves_only_plain_logbooks_to_the_rest():
    def read(ship, progress):
        asked = (Question("which", "Which?", "log.xlsx"),)
        return Import(ship, "log.xlsx", news=("3 tasks",), questions=asked, previews=("mine",))

    owner = Reader(Stage.SCHEDULE, lambda _, s: Claim(s[:1], read), owns_file=True, asks=True)
    vague = [["Date", "Cylinder", "Remarks"], [day(1000), 9, "Widget renewed"]]
    source = workbook({"Tasks": [["x"]], "Oil": WEAR, "Vague": vague, "Log": log(1)})
    result = load.import_source(SINGLE, source, readers=[owner, *load.READERS[1:]])
    assert result.summary() == "3 tasks and 1 new entry. 1 row waits for an answer."
    assert (result.passed_over, result.previews) == (("Oil", "Vague"), ("mine",))
    assert [q.key for q in result.ship.questions] == ["which"] and result.ship.sources == (source,)


def test_an_answer_goes_only_to_the_file_that_asked_which_is_opened_once(monkeypatch):
    sources = [text(log(8, 9), "a.csv"), text(log(7, hours=2000), "b.csv")]
    ship = load.import_sources(SINGLE, sources)[0].ship
    opened, read_sheets = [], load.read_sheets
    monkeypatch.setattr(load, "read_sheets", lambda *a: opened.append(a[0]) or read_sheets(*a))
    reread = load.Rereader()
    for answer in "12":
        question = next(q for q in ship.questions if q.file == "a.csv")
        ship = reread(ship, answers.with_answer(ship, question, answer))
    assert opened == ["a.csv"] and [q.file for q in ship.questions] == ["b.csv"]
    assert sorted(entry.position for entry in ship.entries) == [1, 2]
