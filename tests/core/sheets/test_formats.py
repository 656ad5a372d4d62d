"""Every kind of file, the traps in each, and the refusals."""

import datetime
import io
import random
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from core.common import limits
from core.common.errors import Refusal
from core.sheets import dates, values
from core.sheets.cells import NO_VALUE
from core.sheets.read import read_bytes, read_sheets
from tests.support import DATA, real

SHEET = "xl/worksheets/sheet1.xml"
TABLE = [
    ["Part", "Hours", "Remarks"],
    ["Düse", "802,5", 'said "ok"; 410 °C'],
    ["NA", "601.010", "x"],
]


def traps(epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    sheet = book.active
    sheet.append(["Title"])
    sheet.merge_cells("A1:C1")
    sheet.append([])
    span = datetime.timedelta(hours=802, minutes=30)
    sheet.append(["NA", "601.010", 802.5, datetime.date(2020, 3, 4), "#DIV/0!", span, 1.25, "Ærø"])
    sheet["G3"].number_format = "h:mm"
    book.create_sheet("Old").sheet_state = "hidden"
    book["Old"]["A1"] = "x"
    return book


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def patched(data, member, change):
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = {name: archive.read(name) for name in archive.namelist()}
    changed = change(members[member])
    assert changed != members[member]
    return zipped({**members, member: changed})


def far_off():
    book = traps()
    book.active["XFD1048576"] = "stray"
    return saved(book)


def odd_styles(data):
    return patched(data, "xl/styles.xml", lambda xml: xml.replace(b"<fill>", b"<fill><odd/>"))


def wrong_dimension(data):
    tag = rb'dimension ref="[^"]*"'
    return patched(data, SHEET, lambda xml: re.sub(tag, b'dimension ref="A1"', xml))


FILES = {
    "xlsx": lambda: saved(traps()),
    "1904": lambda: saved(traps(openpyxl.utils.datetime.CALENDAR_MAC_1904)),
    "far-off cell": far_off,
    "wrong dimension": lambda: wrong_dimension(saved(traps())),
    "odd styles": lambda: odd_styles(saved(traps())),
    "all three": lambda: odd_styles(wrong_dimension(far_off())),
    "xls": (DATA / "formats_read" / "traps.xls").read_bytes,
    "ods": (DATA / "formats_read" / "traps.ods").read_bytes,
}


@pytest.mark.parametrize("kind", FILES)
def test_traps(kind):
    sheet, hidden = read_sheets("any name.csv", FILES[kind]())
    title, row = sheet.rows[:2]
    assert sheet.numbers[:2] == [1, 3] and title[:3] == ["Title"] * 3
    assert row[:3] == ["NA", "601.010", 802.5] and (row[4], row[7]) == ("#DIV/0!", "Ærø")
    assert dates.date(row[3]) == datetime.date(2020, 3, 4)
    assert (values.hours(row[5]), values.hours(row[6])) == (802.5, 30)
    assert hidden.hidden and not sheet.hidden


def test_a_formula_with_no_stored_result_is_not_blank_or_nil():
    book = openpyxl.Workbook()
    book.active.append([1, "=A1+1"])
    assert read_sheets("f.xlsx", saved(book))[0].rows == [[1, NO_VALUE]]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_text(separator, encoding, line_end):
    quoted = (separator.join('"{}"'.format(c.replace('"', '""')) for c in row) for row in TABLE)
    assert read_sheets("log.xls", line_end.join(quoted).encode(encoding))[0].rows == TABLE


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Выпускной клапан", "cp1251"), ("Tłok główny", "cp1250"), ("排气阀", "gbk")],
)
def test_the_ships_own_names_tell_the_code_page(word, encoding):
    data = f"Part;Hours\n{word};5".encode(encoding)
    assert read_sheets("log.csv", data, known_words=[word])[0].rows[1][0] == word


def test_pasted_cells_keep_their_rows_and_line_breaks():
    (sheet,) = read_sheets("Pasted", b'Part\tRemarks\r\n\r\nLiner\t"one, two\nthree"\r\n')
    assert (sheet.numbers, sheet.rows[1]) == ([1, 3], ["Liner", "one, two\nthree"])


HTML = b"""<html><meta charset="windows-1252"><h1>Port M/E</h1><table>
<tr><th colspan=2>Part<th>Hours<tr><td rowspan=2>D\xfcse</td><td>1</td><td>5&nbsp;000</td></tr>
<tr><td>2</td><td><b>6</b></td></tr></table></html>"""
XML = b"""<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="Log"><Table>
<Row ss:Index="2"><Cell ss:MergeAcross="1"><Data ss:Type="String">Part</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data ss:Type="Number">5</Data></Cell><Cell ss:Formula="=1"/></Row>
</Table></Worksheet></Workbook>"""


def test_html_saved_as_xls():
    rows = [["Port M/E"], ["Part", "Part", "Hours"], ["Düse", "1", "5 000"], ["Düse", "2", "6"]]
    assert read_sheets("log.xls", HTML)[0].rows == rows


def test_xml_saved_as_xls():
    (sheet,) = read_sheets("log.xls", XML)
    assert (sheet.numbers, sheet.rows) == ([2, 3], [["Part", "Part"], ["", 5, NO_VALUE]])


def sample(name):
    return read_sheets(name, real(f"spreadsheet_formats/{name}").read_bytes())


@pytest.mark.parametrize(
    "name", ["date.xls", "date.xlsx", "date.xlsb", "date_1904.xls", "date_1904.xlsx"]
)
def test_public_dates_and_durations(name):
    rows = sample(name)[0].rows
    assert dates.date(rows[0][0]) == datetime.date(2021, 1, 1)
    assert values.hours(rows[2][0]) == pytest.approx(255 + 10 / 60 + 10 / 3600)


@pytest.mark.parametrize(
    "name",
    [
        "any_sheets.xlsx",
        "date.ods",
        "date_iso.xlsx",
        "header-row.xlsx",
        "inlineStr_with_value.xlsx",
        "issue3.xlsm",
        "merge_cells.xls",
        "merged_cells.ods",
        "merged_range.xlsx",
        "strict_iso_paths.xlsx",
    ],
)
def test_public_samples_have_cells(name):
    assert any(sheet.rows for sheet in sample(name))


def test_public_errors_formulas_and_passwords():
    assert [row[0][0] for row in sample("errors.xlsx")[0].rows] == ["#"] * 7
    assert [row[1] for row in sample("shared_formula_simple.xlsx")[0].rows] == [2, 4, 6]
    assert {row[1] for row in sample("DERIVED_no_cached_values.xlsx")[0].rows} == {NO_VALUE}
    with pytest.raises(Refusal, match="password"):
        sample("pass_protected.xlsx")


@pytest.mark.parametrize(
    ("make", "told"),
    [
        (lambda: b"", "empty"),
        (lambda: b" \r\n", "empty"),
        (lambda: b"%PDF-1.7 ...", "a PDF"),
        (lambda: b"\x89PNG\r\n", "a picture"),
        (lambda: bytes(range(256)) * 20, "binary file"),
        (lambda: zipped({"word/document.xml": ""}), "word-processor"),
        (lambda: zipped({"photo.jpg": ""}), "archive"),
        (lambda: saved(traps())[:3000], "damaged"),
        (lambda: FILES["xls"]()[:2000], "damaged"),
        (lambda: HTML[:120], "damaged"),
        (lambda: XML[:300], "damaged"),
        (lambda: b"<html><p>Sign in</p></html>", "no table"),
        (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (
            lambda: zipped({"content.xml": "", "META-INF/manifest.xml": "encryption-data"}),
            "password",
        ),
        (lambda: b'a,b,c,d\n1,"two,3,4\n5,6,7,8\n9,10,11,12\n', "row 2.*quotation mark"),
        (lambda: b'a,b\n1,"two\n' + b"3,4\n" * 50_000, "row 2.*quotation mark"),
        (lambda: b'a,b\n"1\n1",2\n3,' + b"x" * 200_000, "row 3: A cell .* 131,072 characters"),
        (lambda: b'a,b\n3,"' + b"x" * 200_000 + b'"\n5,6', "row 2: A cell .* characters"),
    ],
)
def test_refusals(make, told):
    with pytest.raises(Refusal, match=f"^log.xlsx.*{told}"):
        read_sheets("log.xlsx", make())


def test_a_missing_file_a_folder_and_a_huge_file(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    for name, told in (("none.csv", "not found"), (".", "folder"), ("huge.csv", "100 MB")):
        with pytest.raises(Refusal, match=told):
            read_bytes(tmp_path / name)


def with_rows(row, times):
    rows = b"<sheetData>" + row * times
    return patched(saved(traps()), SHEET, lambda xml: xml.replace(b"<sheetData>", rows))


ODS_ROW = b"""<table:table-row table:number-rows-repeated="1000001"><table:table-cell
office:value-type="float" office:value="1"/></table:table-row></table:table>"""


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: b"1,2\n" * 1_000_001, "1,000,000 rows"),
        (lambda: (b"1,," * 100 + b"\n") * 200_001, "20 million cells"),
        (lambda: b"<table>" + b"<tr><td>1" * 1_000_001, "1,000,000 rows"),
        (lambda: with_rows(b"<row><c><v>1</v></c></row>", 1_000_001), "1,000,000 rows"),
        (
            lambda: patched(
                FILES["ods"](), "content.xml", lambda x: x.replace(b"</table:table>", ODS_ROW)
            ),
            "1,000,000 rows",
        ),
    ],
)
def test_limits(make, limit):
    with pytest.raises(Refusal, match=limit):
        read_sheets("log", make())


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 5000)
    with pytest.raises(Refusal, match="unpacked"):
        read_sheets("log", saved(traps()))


def test_blank_rows_and_line_breaks_in_cells_do_not_count(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    assert len(read_sheets("log", b'a,b\n,\n\n1,"x\ny\nz"\n,\n2,3\n')[0].rows) == 3


def mangled(data, chance):
    changed = bytearray(data)
    for _ in range(chance.choice([1, 3, 20])):
        at = chance.randrange(len(changed))
        changed[at : at + chance.choice([1, 1, 8])] = chance.randbytes(1)
    return bytes(changed)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "html", "xml", "inside xlsx"])
def test_mangled_files_give_sheets_or_a_refusal(kind):
    chance = random.Random(kind)
    data = {"html": HTML, "xml": XML}.get(kind) or FILES[kind.split()[-1]]()
    for _ in range(6 if "xlsx" in kind else 40):
        is_inside = kind == "inside xlsx"
        broken = (
            patched(data, SHEET, lambda x: mangled(x, chance))
            if is_inside
            else mangled(data, chance)
        )
        try:
            assert all(len(s.rows) == len(s.numbers) for s in read_sheets("log", broken))
        except Refusal as refusal:
            assert refusal.place.file == "log"


@pytest.mark.parametrize(
    ("ending", "told"),
    [
        ("raise MemoryError", "short of memory"),
        ("exit('memory allocation of 81920 bytes failed')", "short of memory"),
        ("exit('memory allocation of 549755813888 bytes failed')", "damaged"),
        ("raise KeyError", "damaged"),
    ],
)
def test_why_the_reading_process_ended(monkeypatch, ending, told):
    start, data = subprocess.Popen, saved(traps())
    monkeypatch.setattr(
        subprocess, "Popen", lambda _, **options: start([sys.executable, "-c", ending], **options)
    )
    with pytest.raises(Refusal, match=told):
        read_sheets("log.xlsx", data)
