"""The printed list keeps a line for each piece of work, however much there is."""

import datetime
import itertools
import random
from dataclasses import replace

import pytest
from pypdf import PdfReader

from core.layup.plan import make_plan
from core.layup.review import start_review
from core.lives.estimate import estimate_lives
from core.load import gather
from core.report.layup.printed_list import layup_report
from desktop.printing.listing import two_columns
from desktop.printing.output import write_pdf
from tests.desktop.test_own_workbook import WORKBOOK


def test_a_package_of_400_lines_goes_on_over_the_pages_a_line_for_each(qapp, tmp_path):
    ship = gather([WORKBOOK]).ship
    late = next(task for task in ship.tasks if task.code == "01.013")
    first = max(task.id for task in ship.tasks) + 1
    more = (
        late._replace(id=first + n, item=f"Gland {n:03}", position=0, part="") for n in range(400)
    )
    review = start_review(
        make_plan(estimate_lives(replace(ship, tasks=(*ship.tasks, *more)))), None
    )
    write_pdf(layup_report(review, datetime.date(2026, 11, 1)), tmp_path / "list.pdf", "A4")
    pages = [page.extract_text() for page in PdfReader(tmp_path / "list.pdf").pages]
    lines = [" ".join(line.split()) for page in pages for line in page.split("\n")]
    work = [line for line in lines if "Gland" in line and "Draw" in line]
    assert [line.partition("Gland ")[2][:3] for line in work] == [f"{n:03}" for n in range(400)]
    assert all(line.count("Gland") == 1 for line in work)
    held = [page for page in pages if "Gland" in page]
    # A page of A4 has room for 80 lines of this size in each column, so none ran off its foot.
    assert all(page.count("Gland") <= 160 for page in held)
    assert "Gland" in pages[0] and all("(continued)" in page for page in held[1:])


@pytest.mark.parametrize("seed", range(20))
def test_two_columns_take_as_many_lines_as_any_split_would(seed):
    chance = random.Random(seed)
    heights = [chance.choice([1, 1, 2, 5]) for _ in range(chance.randint(1, 25))]
    room = chance.randint(5, 30)
    splits = itertools.combinations_with_replacement(range(len(heights) + 1), 2)
    most = max(b for a, b in splits if max(sum(heights[:a]), sum(heights[a:b])) <= room)
    left, count, height = two_columns(heights, room, chance.randint(0, len(heights)))
    assert count == most
    assert height == max(sum(heights[:left]), sum(heights[left:count])) <= room
