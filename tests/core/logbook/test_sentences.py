"""Whole remarks, imported as rows of a diary. The labels are a model's."""

import random

import pytest

from core.logbook.language.jobs import JobFinder
from core.logbook.language.part_names import PartNames
from tests.benchmarks import remarks
from tests.benchmarks.remarks import RIGHT, WRONG, as_imported, labelled, verdict
from tests.support import DATA

NAMES = {
    "Exhaust valve": ("exhaust valve", "exh. v/v", "EXH VALVE"),
    "Fuel injector": ("injector", "fuel valve", "F.O. injector"),
    "Cylinder liner": ("liner", "cyl. liner"),
    "Main bearing": ("main bearing", "main brg"),
}
PLACES = ("No.{n} {part}", "{part} #{n}", "{part} cyl {n}", "{part} of unit {n}", "{n}# {part}")
# What is said of a part, and whether it is then new after a failure, new, or as it was.
SAYINGS = (
    ("{} cracked, renewed", True),
    ("changed leaking {}", True),
    ("{} replaced as per PMS", False),
    ("overhaul of {} completed", False),
    ("{} inspected, no cracks", None),
    ("{} to be renewed next port", None),
    ("{} not changed", None),
    ("gasket of {} renewed", None),
    ("{} leaking, renewal postponed", None),
)


@pytest.mark.parametrize(
    ("file", "wrong_at_most", "right_at_least"),
    [
        ("tuning.csv", 0.01, 0.7),
        ("traps.csv", 0.01, 0.7),
        ("mixed.csv", 0.005, 0.8),
        ("hurried.csv", 0.01, 0.8),
        ("aimed.csv", 0.015, 0.65),
        ("reports.csv", 0.015, 0.6),
    ],
)
def test_remarks_that_were_tuned_on_stay_understood(file, wrong_at_most, right_at_least):
    found = remarks.remarks_in(DATA / "remarks" / file)
    verdicts = {text: verdict(as_imported(text), labelled(label)) for text, label in found}
    wrong = [text for text, mark in verdicts.items() if mark == WRONG]
    assert len(wrong) <= wrong_at_most * len(found), wrong
    assert list(verdicts.values()).count(RIGHT) >= right_at_least * len(found)


def test_no_jumble_of_words_breaks_the_reader():
    chance = random.Random(1)
    texts = [text for text, _ in remarks.remarks_in(DATA / "remarks" / "reports.csv")]
    finder = JobFinder(PartNames(remarks.SHIP.parts), may_grow=False)
    told = 0
    for n in range(3000):
        words = " ".join(chance.sample(texts, 2)).split()
        words = chance.sample(words, len(words)) if n % 2 else words[chance.randrange(5) :]
        told += bool(finder.jobs((" ".join(words), False)))
    assert told > 2000


@pytest.mark.parametrize("seed", range(60))
def test_the_jobs_of_one_cell_do_not_run_into_each_other(seed):
    chance, sentences, right = random.Random(seed), [], set()
    for part in chance.sample(sorted(NAMES), 3):
        n, (saying, failed) = chance.randint(1, 6), chance.choice(SAYINGS)
        sentences.append(
            saying.format(chance.choice(PLACES).format(n=n, part=chance.choice(NAMES[part])))
        )
        right |= set() if failed is None else {(part, n, "new", failed)}
    text = chance.choice((". ", "; ", " / ", "\n")).join(sentences)
    assert as_imported(text) == right, text


@pytest.mark.parametrize(
    ("remark", "right"),
    [
        ("Changed gasket exhaust valve cyl. 4", "none"),
        ("Head 2 lifted and put back with new gasket", "none"),
        ("Injector 1 pulled and reinstalled with new o-rings", "none"),
        ("Piston 6 drawn, cleaned and boxed up with new rings", "Piston ring|6|new|unstated"),
        ("Injector 1 leaking and replaced with new injector", "Fuel injector|1|new|failure"),
        ("Piston 2 inspected, all rings changed", "Piston ring|2|new|unstated"),
        ("Rings renewed on all units, PMS", "Piston ring|1,2,3,4,5,6|new|planned"),
        ("Reringed piston 4", "Piston ring|4|new|unstated"),
        ("T/C overhauled by a shore workshop, PMS", "Turbocharger|1|new|planned"),
        ("T/C overhauled in workshop", "ask"),
    ],
)
def test_what_is_new_is_told_from_what_it_is_on(remark, right):
    assert as_imported(remark) == labelled(right)


@pytest.mark.parametrize(
    ("remark", "right"),
    [
        ("Liner two renewed", "Cylinder liner|2|new|unstated"),
        ("Changed fuel pumps one, four and six", "Fuel injection pump|1,4,6|new|unstated"),
        ("Fifth exhaust valve burnt, changed", "Exhaust valve|5|new|failure"),
        ("3rd main bearing renewed by third engineer", "Main bearing|3|new|unstated"),
        ("Second ring of piston 5 broken, rings renewed", "Piston ring|5|new|failure"),
        ("Unit four re-ringed", "Piston ring|4|new|unstated"),
        ("Changed injector three times", "ask"),
        ("Changed two liners", "ask"),
        ("Fitted a second injector", "ask"),
    ],
)
def test_a_number_word_is_a_position_unless_it_counts(remark, right):
    assert as_imported(remark) == labelled(right)


@pytest.mark.parametrize(
    ("remark", "right"),
    [
        ("Both exhaust valves renewed", "ask"),
        ("Piston 2 seized in the liner, both changed", "ask"),
        ("Head 3 lifted with injector, both renewed", "ask"),
        ("Liners 1 and 2 renewed, one of them was cracked", "ask"),
        ("Pump and injector of unit 5 renewed", "ask"),
        ("Injector 2 renewed, same with 4", "Fuel injector|2,4|new|unstated"),
        ("Injector 2 renewed, no.4 also tested", "Fuel injector|2|new|unstated"),
        ("Head 1 cracked, renewed; no.5 also cracked but must wait", "Cylinder head|1|new|failure"),
        ("Checked head 2 and renewed its injector", "Fuel injector|2|new|unstated"),
        ("Pistons 1 and 4 cracked; 1 renewed, 4 left in service", "Piston|1|new|failure"),
        ("Changed rings, pistons 3 and 6", "Piston ring|3,6|new|unstated"),
        ("Changed bolts, main bearing 2", "ask"),
        (
            "Piston 2 renewed, as was the liner",
            "Piston|2|new|unstated;Cylinder liner|2|new|unstated",
        ),
    ],
)
def test_a_reference_is_resolved_or_asked_about(remark, right):
    assert as_imported(remark) == labelled(right)


@pytest.mark.parametrize(
    ("remark", "right"),
    [
        ("Liner 2 overheating, sensor wire repaired", "none"),
        ("Leak at fuel pump 5, pipe welded", "none"),
        ("Fuel pump 5 cracked hose renewed", "ask or none"),
        ("Exhaust valve 1 water inlet valve renewed", "ask or none"),
        ("Piston 3 cooling system overhauled, PMS", "ask or none"),
        ("Crack above the turbocharger welded", "ask or none"),
        ("Pitted head 2 lapped on the engine", "Cylinder head|2|repaired|failure"),
        ("Head 2 lapped on the engine", "none"),
    ],
)
def test_work_on_something_else_is_no_repair_of_the_part(remark, right):
    assert as_imported(remark) in [labelled(each) for each in right.split(" or ")]


@pytest.mark.parametrize(
    "remark",
    [
        "Cracked liner 4 cleaned and peened",
        "Head 5 inspected and gazumped",
        "Unit 6 rejigged",
        "No.2 finished",
        "Ditto unit 1",
        "Put a tested fuel pump into unit 3",
        "Liner 1 was gone, renewed",
        "Injector 4 renewed because of the fuel",
        "Have liner 3 renewed",
        "Piston 5 renewal was planned but the berth was taken",
    ],
)
def test_what_is_not_accounted_for_is_asked_about(remark):
    assert as_imported(remark) is None
