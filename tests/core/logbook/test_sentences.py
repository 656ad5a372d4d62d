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
