"""Answering questions, and importing later versions of a logbook."""

import pytest

from core.common.errors import Cancelled, Refusal
from core.load import import_source
from core.logbook import answers
from core.logbook.batch import SKIP
from core.logbook.merge import PASTED
from core.logbook.tables.column_meanings import column_key
from core.ship import edits
from core.ship.records import Entry
from tests.core.logbook.support import (
    HEADINGS,
    SINGLE,
    TWIN,
    answered,
    day,
    read,
    settled,
    text,
    work,
)


def row(meter, position=1, **changes):
    cells = [day(meter), "Port", position, "Injector", meter, "Renewed", "Failure", ""]
    return [
        changes.get(name.split()[-1].lower(), c) for name, c in zip(HEADINGS, cells, strict=True)
    ]


ROWS = [row(meter, meter // 1000 % 6 + 1) for meter in range(1000, 11_000, 1000)]


def log(rows, ship=TWIN, name="log.csv"):
    return read([HEADINGS, *rows], ship, name)


def counts(result):
    return result.added, result.updated, result.unchanged, result.removed


@pytest.mark.parametrize(
    ("fault", "answer", "field", "value"),
    [
        ({"engine": "No. 2"}, "Starboard", "engine", "Starboard"),
        ({"engine": ""}, "Port", "engine", "Port"),
        ({"part": "Squirter"}, "Fuel injector", "part", "Fuel injector"),
        ({"part": "Liner"}, "(new part) Liner", "part", "Liner"),
        ({"part": ""}, "Cylinder head", "part", "Cylinder head"),
        ({"cylinder": 9}, "6", "position", 6),
        ({"cylinder": "Fwd"}, "2", "position", 2),
        ({"hours": "#REF!"}, "10,500", "meter", 10_500),
        ({"hours": "", "date": ""}, "10500", "meter", 10_500),
        ({"hours": "", "date": "Easter"}, str(day(9500)), "meter", 9500),
        ({"action": "Seen to"}, "repaired", "action", "repaired"),
        ({"reason": "Other"}, "planned", "cause", "planned"),
    ],
)
def test_an_answer_brings_the_row_in_and_is_remembered(fault, answer, field, value):
    rows = [*ROWS, row(10_500, **fault)]
    ship = log(rows).ship
    assert len(ship.entries) == 10 and [question.row for question in ship.questions] == [12]
    skipped = answered(ship, SKIP)
    assert len(skipped.entries) == 10 and not skipped.questions
    ship = answered(ship, answer)
    assert not ship.questions and not ship.sources
    assert [getattr(entry, field) for entry in ship.entries if entry.row == 12] == [value]
    assert counts(log(rows, ship)) == (0, 0, 11, 0)


def test_one_answer_settles_all_rows_like_it_or_only_its_own():
    ship = log([*ROWS, row(10_500, reason="Other"), row(10_600, reason="other")]).ship
    assert [len(group) for group in answers.grouped(ship.questions)] == [2]
    assert len(answered(ship, "failure").entries) == 12
    assert [q.row for q in answered(ship, "failure", this_row_only=True).questions] == [13]


def test_a_sheet_with_no_word_on_failure_is_one_question():
    ship = log([row(meter, reason="") for meter in (1000, 2000, 3000)]).ship
    assert not ship.entries and len(answers.grouped(ship.questions)) == 1
    assert {entry.cause for entry in answered(ship, "planned").entries} == {"planned"}


def test_rows_past_hours_now_ask_for_todays_reading():
    ship = log([row(29_000), row(29_500), row(30_400)]).ship
    with pytest.raises(Refusal, match="above 30,000"):
        answered(ship, "29000")
    ship = answered(ship, "30500")
    assert len(ship.entries) == 3 and ship.engines[0].hours_now == 30_500


def test_an_answer_that_does_not_fit_leaves_the_question_open():
    ship = log([*ROWS, row(10_500, cylinder=9)]).ship
    assert len(answered(ship, "8").questions) == 1
    with pytest.raises(Refusal, match="Enter a position"):
        answered(ship, "the aft one")


@pytest.mark.parametrize(
    ("answer", "meters"), [("meter", [900, 2500]), ("part_hours", [900, 3400])]
)
def test_a_few_rows_headed_only_hours(answer, meters):
    lines = (
        "Cyl|Part|Hours|Action|Reason\n1|Injector|900|Renewed|Failure\n1|Injector|2500|Renewed|PMS"
    )
    assert [each[3] for each in work(answered(read(lines).ship, answer))] == meters


def test_what_a_long_file_showed_about_its_hours_serves_next_months_short_one():
    headings = [heading.replace("Engine hours", "R/H") for heading in HEADINGS]
    ship = settled(read([headings, *ROWS], TWIN))
    assert work(settled(read([headings, row(12_000)], ship, "May.csv")))[1][3] == 12_000


def test_dates_that_could_be_either_way_round():
    ship = log([row(1000, date="03/04/2015")]).ship
    assert ship.entries[0].date is None
    assert [entry.date.month for entry in answered(ship, "month").entries] == [3]


def test_the_chief_may_give_a_column_its_meaning():
    lines = "Date|Cyl|Part|Tach|Action|Reason\n2020-01-01|1|Injector|900|Renewed|Failure"
    first = read(lines)
    ship = answers.remember(SINGLE, column_key(first.tables[0], 3), "meter")
    assert first.questions and work(settled(read(lines, ship)))[0][3] == 900


@pytest.mark.parametrize("name", ["log.csv", "log (2).csv"])
def test_the_same_longer_and_corrected_versions(name):
    ship = log(ROWS).ship
    assert log(ROWS, ship, name).ship == ship
    assert counts(log([row(500), *reversed(ROWS), row(11_000)], ship, name)) == (2, 0, 10, 0)
    for change in (
        {"hours": 4020},
        {"reason": "Planned"},
        {"cylinder": 6},
        {"part": "Exhaust valve"},
        {"action": "Repaired"},
        {"date": day(4010)},
        {"hours": 4020, "date": day(4020)},
    ):
        rows = [*ROWS[:3], row(4000, 5, **change), *ROWS[4:]]
        result = log(rows, ship, name)
        assert counts(result) == (0, 1, 9, 0), change
        assert work(settled(result)) == work(log(rows).ship)


def test_a_renamed_file_is_followed_from_month_to_month():
    ship, rows = TWIN, list(ROWS)
    for month in range(1, 15):
        rows.append(row(10_000 + month * 300))
        ship = settled(log(rows, ship, f"log {month}.csv"))
    rows[-1][4] += 10
    assert counts(log(rows, ship, "log 15.csv")) == (0, 1, 23, 0)


def test_next_months_rows_under_the_same_name_are_added():
    result = log([row(11_000, 2), row(12_000, 3)], log(ROWS).ship)
    assert counts(result) == (2, 0, 0, 0) and not result.questions


def test_the_chiefs_corrections_and_deletions_stand():
    ship = log(ROWS).ship
    ship = edits.correct_entry(ship, ship.entries[2]._replace(meter=3050, cause="planned"))
    ship = edits.delete_entries(ship, [ship.entries[5].id])
    for name in ("log.csv", "renamed.csv"):
        again = settled(log([*ROWS, row(11_000)], ship, name))
        assert again.entries[:10] == ship.entries and len(again.entries) == 11
    caught_up = [*ROWS[:2], row(3000, 4, hours=3050), *ROWS[3:5], *ROWS[6:]]
    assert settled(log(caught_up, ship)).entries == ship.entries


def test_an_entry_typed_by_hand_is_not_doubled_by_the_file():
    typed = Entry("Port", "Fuel injector", 2, 1000, "replaced", "failure")
    assert len(log(ROWS, edits.add_entries(TWIN, [typed])).ship.entries) == 10


@pytest.mark.parametrize(("answer", "left"), [("keep", 10), (SKIP, 9)])
def test_a_row_struck_out_of_the_file_is_asked_about(answer, left):
    ship = log([*ROWS[:4], *ROWS[5:]], log(ROWS).ship).ship
    assert "no longer in the file" in ship.questions[0].message
    ship = answered(ship, answer)
    assert len(work(ship)) == left and not ship.questions


def test_a_row_mended_in_the_file_closes_its_question():
    ship = log([*ROWS, row(10_500, cylinder=9)]).ship
    mended = settled(log([*ROWS, row(10_500)], ship, "mended.csv"))
    assert not mended.questions and not mended.sources


def test_a_second_paste_keeps_the_first_ones_questions():
    ship = log([row(1000, cylinder=9)], name=PASTED).ship
    ship = log([row(2000)], ship, PASTED).ship
    assert len(answered(ship, "3").entries) == 2


def test_the_same_work_told_two_ways_is_asked_about():
    result = log([row(1000), row(1000), row(1000, reason="Planned")])
    assert len(result.ship.entries) == 1 and [q.row for q in result.questions] == [4]


def test_progress_only_rises_and_can_cancel():
    source, seen = text([HEADINGS, *ROWS]), []
    import_source(TWIN, source, lambda done, _: seen.append(done))
    assert seen == sorted(seen) and 0 <= seen[0] <= seen[-1] <= 1

    def cancel(done, _):
        raise Cancelled

    with pytest.raises(Cancelled):
        import_source(TWIN, source, cancel)
