import datetime

import pytest

from core.sheets import dates, values


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("12,345", 12_345),
        ("12.345", 12_345),
        ("12 345,5", 12_345.5),
        ("12'345.5", 12_345.5),
        ("1.234,5 h", 1234.5),
        ("802,5", 802.5),
        ("4000 hrs.", 4000),
        ("802:30", 802.5),
        ("１２３", 123),
        ("n/a", None),
        (datetime.time(7, 30), 7.5),
        (datetime.datetime(1900, 1, 1, 6), 30),
        (datetime.datetime(1901, 2, 3), 9600),  # day 400 in Excel
    ],
)
def test_hours(cell, hours):
    assert values.hours(cell, values.decimal_mark([cell], whole=True)) == hours


@pytest.mark.parametrize(
    "cell",
    ["10.737.2", "1,23,4", "12O45", "#REF!", "about 5", "1e999", True, datetime.date(2020, 1, 1)],
)
def test_what_is_not_hours(cell):
    with pytest.raises(values.Unreadable):
        values.hours(cell, ".")


def test_the_decimal_mark_is_settled_by_the_column():
    assert values.decimal_mark(["1.234", "5,5"]) == "," and values.decimal_mark(["1.234"]) is None
    with pytest.raises(values.Ambiguous):
        values.number("1.234")


@pytest.mark.parametrize(
    "cell",
    [
        "2020-03-14",
        "14/3/20",
        "3/14/2020",
        "14-Mar-20",
        "March 14th, 2020",
        "14. März 2020",
        "14MAR2020",
        "Sat 14 Mar 2020",
        "2020年3月14日",
        "20200314",
        "14.03.2020 08:30",
        "14/03/2020 0830",
        "2020-03-14T08:30:00Z",
        43904.0,
    ],
)
def test_dates(cell):
    assert dates.date(cell) == datetime.date(2020, 3, 14)


@pytest.mark.parametrize("cell", ["31/02/2020", "3/4/2020", "March", "14/03/202", 802.0, "#N/A"])
def test_what_is_no_sure_date(cell):
    with pytest.raises(values.Unreadable):
        dates.date(cell)


@pytest.mark.parametrize(
    "typed", ["1 Generator - 37", "Separator 2 24", "No 1 main 20", "2 deck 19"]
)
def test_a_word_that_begins_like_a_month_makes_no_date(typed):
    with pytest.raises(values.Unreadable):
        dates.date(typed)


@pytest.mark.parametrize(
    ("typed", "month"), [("Febuary", 2), ("Sept.", 9), ("März", 3), ("ago", 8)]
)
def test_months_cut_short_mistyped_or_foreign(typed, month):
    assert dates.date(f"3 {typed} 2024") == datetime.date(2024, month, 3)
