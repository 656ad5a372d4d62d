"""The docs hold together: links lead somewhere, and every page can be reached."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def links(page):
    found = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    return [(page.parent / link).resolve() for link in found]


def test_every_link_and_picture_exists():
    assert [(page.name, to) for page in PAGES for to in links(page) if not to.exists()] == []


def test_every_page_is_for_one_reader_and_is_linked_from_another():
    linked = {to for page in PAGES for to in links(page) if to != page}
    assert [page.name for page in PAGES[1:] if page not in linked] == []
    assert {page.parent.name for page in PAGES[1:]} == {"manual", "methods", "developers"}


def test_the_architecture_page_lists_the_layers_in_the_order_of_the_import_rule():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    rule = project["tool"]["importlinter"]["contracts"][0]["layers"]
    page = (ROOT / "docs" / "developers" / "architecture.md").read_text("utf-8")
    cells = re.findall(r"(?m)^\| (`(?:core|desktop)[^|]*)\|", page)
    assert re.findall(r"[\w.]+", " ".join(cells)) == re.findall(r"[\w.]+", " ".join(rule))
    inside = {f"core.{path.stem}" for path in (ROOT / "core").glob("[a-z]*")}
    assert inside <= set(re.findall(r"[\w.]+", " ".join(rule)))
