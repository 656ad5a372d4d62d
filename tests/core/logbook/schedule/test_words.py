import pytest
from pytest import approx

from core.logbook.language.intervals import interval_of
from core.logbook.language.task_kinds import says_replaced, work_of
from core.logbook.readers.schedule.items import item_and_work, without_position


@pytest.mark.parametrize(
    ("written", "hours", "days", "stop"),
    [
        (8000.0, 8000, None, ""),
        ("8,000 Hours", 8000, None, ""),
        ("1.6E+04", 16_000, None, ""),
        ("12.000 R/H", 12_000, None, ""),
        ("Daily", None, 1, ""),
        ("Bi-weekly", None, 14, ""),
        ("3M", None, 91, ""),
        ("Every 6 mos.", None, 183, ""),
        ("Half-yearly", None, 183, ""),
        ("2 1/2 years", None, 913, ""),
        ("2,5 yrs", None, 913, ""),
        ("Ten years", None, 3652, ""),
        ("12-18 months", None, 365, ""),
        ("4000 hrs or 1 year", 4000, 365, ""),
        ("4000/6M", 4000, 183, ""),
        ("Each D/D", None, None, "dry dock"),
        ("as required", None, None, ""),
        ("-", None, None, ""),
    ],
)
def test_intervals(written, hours, days, stop):
    assert tuple(interval_of(written)) == (hours, days and approx(days, abs=1), stop)


@pytest.mark.parametrize("written", ["?", "see page 12 of manual", "8ooo x", "#REF!"])
def test_an_interval_that_cannot_be_read_is_not_guessed(written):
    assert interval_of(written) is None


@pytest.mark.parametrize(
    ("item", "text", "kind", "piece"),
    [
        ("Piston", "Check, overhaul according to condition", "overhaul", ""),
        ("Crankpin bearing", "Check overhauled parts after 500 h", "inspect", ""),
        ("Crankpin bearing", "Inspect, replace if necessary", "inspect", ""),
        ("Crankpin bearing", "Check/replace", "inspect", ""),
        ("Crankpin bearing", "Renew shells", "renew", ""),
        ("Liner", "Measure for replacement", "inspect", ""),
        ("Fuel pump", "OVERHUAL", "overhaul", ""),
        ("Fuel pump", "Replacment", "renew", ""),
        ("Piston", "Replace piston rings", "renew", "piston ring"),
        ("Piston", "Renew thingumajig", "renew", "thingumajig"),
        ("Impeller", "Fit new key and impeller", "renew", ""),
        ("Cylinder head", "Overhaul of exhaust valve", "overhaul", "exhaust valve"),
        ("Governor", "Change oil", "routine", ""),
        ("Strainer", "Change over and clean", "routine", ""),
        ("Heat exchanger", "Clean the exchanger", "routine", ""),
        ("Pump", "Dismantle, renew seals", "overhaul", ""),
        ("Boiler", "Class survey", "survey", ""),
    ],
)
def test_a_renewal_is_told_from_a_look(item, text, kind, piece):
    work = work_of(item, text)
    assert (work.kind, " ".join(work.piece)) == (kind, piece)


@pytest.mark.parametrize(
    ("remark", "replaced"),
    [
        ("Replaced with spare", True),
        ("Found cracked. Renewed 12 Mar 2024", True),
        ("New liner fitted", True),
        ("No.3 liner changed due to wear", True),
        ("To be replaced at next port", False),
        ("Not renewed, still good", False),
        ("O-rings renewed", False),
        ("Gasket leaking, renewed", False),
        ("Interval changed by office", False),
        ("Spare requested for renewal", False),
    ],
)
def test_only_a_report_of_the_part_itself_counts_as_a_replacement(remark, replaced):
    assert says_replaced("Cylinder liner", remark) is replaced


@pytest.mark.parametrize(
    ("text", "item", "positions"),
    [
        ("No.3 Main Bearing", "Main Bearing", (3,)),
        ("Piston - Unit 12", "Piston", (12,)),
        ("Liner Cyl.4", "Liner", (4,)),
        ("CYL. HEAD 1", "CYL. HEAD", (1,)),
        ("Injectors No. 1-3", "Injectors", (1, 2, 3)),
        ("Stage valve (No. 1)", "Stage valve", (1,)),
        ("Cylinder 2", "Cylinder", (2,)),
        ("2nd stage valve", "2nd stage valve", ()),
        ("Valve, stage 2", "Valve, stage 2", ()),
        ("Bearing 6308", "Bearing 6308", ()),
    ],
)
def test_positions(text, item, positions):
    assert without_position(text) == (item, positions)


def test_one_cell_for_part_and_work():
    assert item_and_work("Overhaul of exhaust valve no. 2")[0] == "Exhaust valve no. 2"
    assert item_and_work("Piston: draw and clean") == ("Piston", "draw and clean")
