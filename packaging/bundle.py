"""Builds the standalone program for the system it runs on, tests it, and zips it."""

import hashlib
import os
import shutil
import stat
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from notices import copy_licences, copy_system_licences

ROOT = Path(__file__).resolve().parent.parent
WINDOWS = sys.platform == "win32"

READ_ME = """Winterwork {version}

Unpack the whole folder anywhere, and double-click {program}.
It needs no installation, no administrator and no internet.
On Windows it needs 64-bit Windows 10, version 1809 or later. The processor must have SSE4.2.
F1 opens the manual, and Help > Test this copy proves that it works on this PC.
"""
TEST_BUILD = """This is a test build, made under Wine with a repackaged Python that has not been
verified. Do not send it to a ship: build that on Windows.
"""


def version() -> str:
    return (
        (ROOT / "core" / "__init__.py")
        .read_text(encoding="utf-8")
        .split('__version__ = "')[1]
        .split('"')[0]
    )


def write_icon(path: Path) -> None:
    """An .ico is a small directory followed by PNG pictures."""
    from PySide6.QtCore import QBuffer, QIODevice
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    pictures = {}
    for size in (16, 24, 32, 48, 64, 256):
        image, buffer = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
        image.fill(0)
        with QPainter(image) as painter:
            QSvgRenderer(str(ROOT / "resources" / "icons" / "winterwork.svg")).render(painter)
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        pictures[size] = bytes(buffer.data().data())
    directory, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, data in pictures.items():
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(data), offset)
        offset += len(data)
    path.write_bytes(directory + b"".join(pictures.values()))


def write_version_details(path: Path, test_build: bool) -> None:
    numbers = (*map(int, version().split(".")), 0)
    details = {
        "ProductName": "Winterwork",
        "FileDescription": "Winterwork (test build)" if test_build else "Winterwork",
        "FileVersion": version(),
        "ProductVersion": version(),
        "OriginalFilename": "Winterwork.exe",
    }
    strings = ", ".join(f"StringStruct({key!r}, {value!r})" for key, value in details.items())
    path.write_text(
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{strings}])]),"
        "VarFileInfo([VarStruct('Translation', [1033, 1200])])])"
    )


def strip_python(bundle: Path) -> None:
    """A Python built from source carries its debugging symbols. The wheels' libraries are left
    alone, since `strip` can break a library whose search path has been patched."""
    own = [*bundle.glob("_internal/libpython*"), *bundle.glob("_internal/python3*/lib-dynload/*")]
    if own:
        subprocess.run(["strip", "--strip-debug", *own], check=True)


def self_test(program: Path) -> None:
    """From an empty folder, with no Python on the path and none of its variables."""
    kept = ("SYSTEMROOT", "TEMP", "TMP", "HOME", "USERPROFILE", "LOCALAPPDATA", "OPENBLAS_CORETYPE")
    with tempfile.TemporaryDirectory() as empty:
        bare = {name: os.environ[name] for name in kept if name in os.environ} | {"PATH": empty}
        done = subprocess.run(
            [program, "self-test"],
            cwd=empty,
            env=bare,
            timeout=900,
            capture_output=True,
            encoding="utf-8",
        )
    print(done.stdout, done.stderr, sep="", flush=True)
    if done.returncode or "This copy is sound" not in done.stdout:
        sys.exit(f"{program.name} failed its self-test.")


def write_zip(bundle: Path, name: str) -> None:
    target = ROOT / "dist" / f"{name}.zip"
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(bundle.rglob("*")):
            inside = path.relative_to(bundle.parent).as_posix()
            if path.is_symlink():  # or each large library would be stored twice
                link = zipfile.ZipInfo(inside)
                link.external_attr = (stat.S_IFLNK | 0o777) << 16
                archive.writestr(link, os.readlink(path))
            elif path.is_file():
                archive.write(path, inside)
    digest = hashlib.sha256(target.read_bytes()).hexdigest()
    Path(f"{target}.sha256").write_bytes(f"{digest}  {target.name}\n".encode())
    print(f"{target.name}: {target.stat().st_size / 1e6:.0f} MB")


def main(test_build: bool) -> None:
    system = ("windows" if WINDOWS else sys.platform) + ("-test-build" if test_build else "")
    work, dist = ROOT / "build" / system, ROOT / "dist" / ("wine" if test_build else "")
    work.mkdir(parents=True, exist_ok=True)
    if WINDOWS:
        write_icon(work / "winterwork.ico")
        write_version_details(work / "version.txt", test_build)
    subprocess.run(
        [
            sys.executable,
            "-m",
            "PyInstaller",
            "--noconfirm",
            "--log-level=WARN",
            f"--workpath={work}",
            f"--distpath={dist}",
            ROOT / "packaging" / "winterwork.spec",
        ],
        check=True,
        env={**os.environ, "WINTERWORK_BUILD": str(work)},
    )
    bundle = dist / "Winterwork"
    programs = [bundle / "winterwork"]
    if WINDOWS:
        programs = [
            bundle / "Winterwork.exe",
            (bundle / "terminal.exe").rename(bundle / "winterwork.com"),
        ]
    else:
        strip_python(bundle)
    shutil.copytree(ROOT / "resources" / "examples", bundle / "examples")
    shutil.copytree(ROOT / "docs", bundle / "manual")
    copy_licences(bundle / "licences", (work / "modules.txt").read_text().split())
    copy_system_licences(bundle)
    (bundle / "README.txt").write_text(READ_ME.format(version=version(), program=programs[0].name))
    if test_build:
        (bundle / "TEST BUILD.txt").write_text(TEST_BUILD)
    for program in programs:
        self_test(program)
    write_zip(bundle, f"Winterwork-{version()}-{system}")


if __name__ == "__main__":
    main("--test-build" in sys.argv)
