"""Gathers the licence of everything that goes into the bundle."""

import importlib.metadata
import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from pathlib import Path

KEPT = Path(__file__).resolve().parent / "licences"  # the texts that the wheels leave out

_IS_NOTICE = re.compile(r"(?i)(^|/)(licen[cs]e|copying|notice)[^/]*$|\.dist-info/licenses/")
_UNDER_QT = ("pyside6", "shiboken6")  # their wheels hold no text; KEPT does


def shipped(modules: Iterable[str]) -> list[str]:
    """The packages that these top-level modules come from, and PyInstaller for its starter."""
    owners = importlib.metadata.packages_distributions()
    found = {owner for module in modules for owner in owners.get(module, ())}
    return sorted({*found, "pyinstaller"} - {"winterwork"}, key=str.lower)


def _crates(package: importlib.metadata.Distribution) -> Iterator[str]:
    """A wheel built from Rust lists what is compiled into it."""
    for file in package.files or ():
        if file.name.endswith(".cyclonedx.json"):
            for crate in json.loads(file.read_text("utf-8"))["components"]:
                if crate.get("scope") != "excluded":  # only used to build it
                    licence = " and ".join(each["expression"] for each in crate["licenses"])
                    authors = crate.get("author") or f"the authors of {crate['name']}"
                    yield f"{crate['name']} {crate['version']}: {licence}\n  Copyright {authors}\n"


def _copy_package(name: str, folder: Path) -> str:
    package = importlib.metadata.distribution(name)
    files = [
        file
        for file in package.files or ()
        if _IS_NOTICE.search(file.as_posix()) and file.suffix not in (".py", ".pyc")
    ]
    if not files and not name.lower().startswith(_UNDER_QT):
        sys.exit(f"{name} is in the bundle, and its wheel holds no licence.")
    for file in files:
        target = folder / name / "-".join(file.parts[1:][-3:])
        target.parent.mkdir(exist_ok=True)
        shutil.copy(str(file.locate()), target)
    if crates := list(_crates(package)):
        (folder / name / "crates.txt").write_text(
            f"The Rust crates inside {name}. Where there is a choice, they are used under the MIT"
            " licence.\nEach licence's text is in the folder above.\n\n" + "\n".join(crates),
            encoding="utf-8",
        )
    elif "calamine" in name:
        sys.exit(f"{name} no longer lists its crates, so their notices cannot be written.")
    stated = package.metadata.get_all("License-Expression") or package.metadata.get_all("License")
    return f"{name} {package.version}: {stated[0].splitlines()[0] if stated else 'see its folder'}"


def copy_licences(folder: Path, modules: Iterable[str]) -> None:
    shutil.copytree(KEPT, folder)
    for home in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (Path(home) / "LICENSE.txt").exists():
            shutil.copy(Path(home) / "LICENSE.txt", folder / "Python.txt")
    lines = [f"Python {platform.python_version()}: PSF-2.0"]
    lines += [_copy_package(name, folder) for name in shipped(modules)]
    with open(folder / "README.txt", "a", encoding="utf-8") as index:
        index.write("\n" + "\n".join(lines) + "\n")


def copy_system_licences(bundle: Path) -> None:
    """On Debian, PyInstaller takes some of the system's libraries along."""
    if shutil.which("dpkg-query"):
        names = [
            f"*/{path.name}"
            for path in (bundle / "_internal").glob("lib*.so*")
            if not path.is_symlink()
        ]
        owners = subprocess.run(["dpkg-query", "-S", *names], capture_output=True, text=True).stdout
        (bundle / "licences" / "system").mkdir()
        for package in {line.split(":")[0] for line in owners.splitlines()}:
            if (notice := Path("/usr/share/doc", package, "copyright")).exists():
                shutil.copy(notice, bundle / "licences" / "system" / f"{package}.txt")
