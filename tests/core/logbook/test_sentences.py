"""Whole remarks, imported as rows of a diary. The labels are a model's."""

import random

import pytest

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


@pytest.mark.parametrize("file", ["tuning.csv", "traps.csv"])
def test_remarks_that_were_tuned_on_stay_understood(file):
    found = remarks.remarks_in(DATA / "remarks" / file)
    verdicts = {text: verdict(as_imported(text), labelled(label)) for text, label in found}
    wrong = [text for text, mark in verdicts.items() if mark == WRONG]
    assert len(wrong) <= 0.01 * len(found), wrong
    assert list(verdicts.values()).count(RIGHT) >= 0.7 * len(found)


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
