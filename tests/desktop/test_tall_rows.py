"""A row or a paragraph that is taller than a page goes on over the next, and loses nothing."""

import re

import pytest
from pypdf import PdfReader

from core.report.blocks import BULLET, WARNING, Heading, Report, Table, Text
from desktop.printing.output import write_pdf

WORDS = [f"w{n:04}" for n in range(4000)]
HEADINGS = ("Machine", "Findings")
FOOT = 55  # points from the paper's lower edge, below which there is only the page's number


def table(text):
    return Table("Work", HEADINGS, (("Pump", "first"), ("Engine", text), ("Boiler", "last")))


def listing(text):
    rows = (("1", "Pump", "first"), ("2", "Engine", BULLET + text), ("3", "Boiler", "last"))
    return Table("Work", ("No.", *HEADINGS), rows, is_listing=True)


BLOCKS = {
    "a cell of prose": table(" ".join(WORDS)),
    "a cell of lines": table("\n".join(" ".join(WORDS[n : n + 10]) for n in range(0, 4000, 10))),
    "one line of a package": listing(" ".join(WORDS)),
    "a caution": Text(" ".join(WORDS), WARNING),
}


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize("name", BLOCKS)
def test_every_word_is_on_the_paper_once(application, tmp_path, name, paper):
    path, block = tmp_path / "tall.pdf", BLOCKS[name]
    write_pdf(Report("Tall", "Ship", "1 Jan 2027", (Heading("Work"), block)), path, paper)
    found, pages = [], PdfReader(path).pages
    for page in pages:

        def note(text, matrix, place, *_):
            if words := re.findall(r"w\d{4}", text):
                assert matrix[3] * place[5] + matrix[5] > FOOT, words

        text = page.extract_text(visitor_text=note)
        found += re.findall(r"w\d{4}", "".join(text.split()))  # the reader may break a word
        assert isinstance(block, Text) or "Machine" in text
    assert found == WORDS and "w0000" in pages[0].extract_text()
    assert isinstance(block, Text) or "Boiler" in text


def test_an_endless_word_is_split_too(application, tmp_path):
    path = tmp_path / "tall.pdf"
    write_pdf(Report("Tall", "Ship", "1 Jan 2027", (table("z" * 20_000),)), path)
    counts = [page.extract_text().count("z") for page in PdfReader(path).pages]
    assert sum(counts) == 20_000 and len(counts) > 1
