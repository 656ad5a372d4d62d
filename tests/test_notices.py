import runpy

from tests.support import DATA

notices = runpy.run_path(str(DATA.parents[1] / "packaging" / "notices.py"))


def test_whatever_is_bundled_gets_its_notice(tmp_path):
    modules = ["os", "core", "scipy", "typing_extensions", "python_calamine", "PySide6"]
    notices["copy_licences"](folder := tmp_path / "licences", modules)
    texts = {
        path.relative_to(folder).as_posix(): path.read_text("utf-8")
        for path in folder.rglob("*")
        if path.is_file()
    }
    assert "PYTHON SOFTWARE FOUNDATION" in texts["typing_extensions/licenses-LICENSE"]
    assert "Copyright (c) 2024 HiGHS" in texts["HiGHS.txt"]
    assert all(name in texts["python-calamine/crates.txt"] for name in ("quick-xml", "zip", "pyo3"))
    assert all(name in texts["Qt-embedded.txt"] for name in ("harfbuzz", "freetype", "pcre2"))
    assert any("QHULL" in name for name in texts)
    assert "winterwork " not in texts["README.txt"]
