"""Where reports and results go, and what they may not cost."""

import datetime
import gc
import os
import subprocess
import sys

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from core.common.errors import Cancelled
from core.report import blocks, workbook
from core.store.shipfile import write_ship
from desktop import old_pc
from desktop.cli.main import main
from desktop.plots.chart import ChartView
from desktop.printing.output import write_pdf
from desktop.printing.preview import Preview
from tests.benchmarks.print_memory import lives, long_list
from tests.support import DATA, SHIPS, bearing, small_ship

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and devices")


def program(*arguments, before="", **options):
    code = f"import sys; {before or 'pass'}; from desktop.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", code, *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run(command, cwd=DATA.parents[1], **options)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (["--pdf", "other.winterwork"], "name of a ship file"),
        (["--xlsx", "M.V. Beta"], "name of a ship file"),
        (["--pdf", "other.winterwork-journal"], "name of a ship file"),
        (["--pdf", "log.csv"], "another kind"),
        (["--pdf", "r", "--xlsx", "r"], "one name"),
        (["--pdf", "r", "--xlsx", "./R"], "one name"),
        (["--pdf", "."], "folder"),
        (["--xlsx", ".."], "folder"),
    ],
)
def test_a_report_takes_the_place_of_nothing_else(tmp_path, monkeypatch, capsys, options, says):
    monkeypatch.chdir(tmp_path)
    for name in ("other.winterwork", "M.V. Beta"):
        write_ship(name, small_ship([bearing()]))
    (tmp_path / "log.csv").write_text("Date,Part")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(["plan", str(SHIPS / "ship-a.xlsx"), *options]) == 1
    assert says in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_redirected_output_keeps_its_letters_under_a_code_page(tmp_path):
    write_ship(tmp_path / "s.winterwork", small_ship([bearing(name="Tłok 活塞")], [15_000]))
    settings = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    assert "Tłok 活塞" in program("lives", tmp_path / "s.winterwork", env=settings).stdout.decode()
    assert "Żaneta.xlsx" in program("lives", "Żaneta.xlsx", env=settings).stderr.decode()


@linux_only
@pytest.mark.parametrize("arguments", [["lives", SHIPS / "ship-a.xlsx"], ["--version"]])
def test_standard_output_on_a_full_disk(arguments):
    with open("/dev/full", "w") as full:
        done = program(*arguments, stdout=full)
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert b"could not be written out (No space" in done.stderr


@linux_only
def test_a_pdf_on_a_full_disk_leaves_the_old_one(tmp_path):
    (tmp_path / "list.pdf").write_bytes(b"last year's")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))"
    done = program("plan", SHIPS / "ship-a.xlsx", "--pdf", tmp_path / "list.pdf", before=limit)
    assert (done.returncode, b"disk is full" in done.stderr) == (1, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"last year's"]


@pytest.mark.parametrize("where", ["core.sheets.read._read_zip", "desktop.cli.lives.assess_all"])
@pytest.mark.parametrize("error", [MemoryError(), RuntimeError("can't start new thread")])
def test_short_of_memory_is_no_damage_and_no_fault(monkeypatch, capsys, where, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(where, fail)
    assert main(["lives", str(SHIPS / "ship-a.xlsx")]) == 1
    assert "ran short of memory" in capsys.readouterr().err


def test_a_name_that_xml_cannot_hold_still_gives_a_workbook(tmp_path):
    name = "A\uffffB\ufffe\ud800C"
    table = blocks.table(name, [name], [[name]])
    report = blocks.report_of(name, small_ship([]), [table], datetime.date.today())
    workbook.write_report(report, tmp_path / "r.xlsx")
    assert list(openpyxl.load_workbook(tmp_path / "r.xlsx")["A B  C"].values) == [("A B  C",)] * 2


def test_no_chart_outlives_its_page(application, tmp_path):
    def count(*_):
        alive.append(sum(isinstance(each, ChartView) for each in QApplication.allWidgets()))

    alive = []
    gc.collect()
    count()
    write_pdf(lives(3), tmp_path / "r.pdf", progress=count)
    assert sum(len(page.images) for page in PdfReader(tmp_path / "r.pdf").pages) == 6
    assert (len(alive) > 2, len(set(alive))) == (True, 1)


@linux_only
def test_fifteen_times_the_charts_take_no_more_memory():
    def peak(kinds):
        command = [sys.executable, "-m", "tests.benchmarks.print_memory", "--one", "lives", kinds]
        return float(subprocess.check_output(command, cwd=DATA.parents[1]).split()[0])

    assert peak("15") < peak("1") + 40  # MB; each kept chart would take 8


def test_a_cancelled_pdf_leaves_nothing(application, tmp_path):
    def stop(*_):
        raise Cancelled

    with pytest.raises(Cancelled):
        write_pdf(long_list(200), tmp_path / "r.pdf", progress=stop)
    assert list(tmp_path.iterdir()) == []


def test_the_preview_keeps_only_the_pages_in_view(chief):
    preview = Preview(long_list(1000), chief.window)
    preview.show()
    chief.press("Whole page", preview)
    for page in (0, 7, preview.pages.count - 1):
        preview.pages.turn_to(page)
        chief.wait(lambda page=page: page in preview.pages.drawn)
        assert len(preview.pages.drawn) <= 3
    image = preview.pages.drawn[page]
    assert len({image.pixel(x, image.height() // 14) for x in range(image.width())}) > 1
    preview.close()


@pytest.mark.parametrize(
    ("pc", "says"),
    [((9600, None), "Windows is too old"), ((17134, True), "1809"), ((19045, False), "SSE4.2")],
)
def test_a_pc_that_is_too_old_is_told_so(monkeypatch, capsys, pc, says):
    assert old_pc.lack(*old_pc.this_pc()) == old_pc.lack(17763, None) == ""
    monkeypatch.setattr(old_pc, "this_pc", lambda: pc)
    assert main(["self-test"]) == 1
    assert says in capsys.readouterr().err
