# The one PyInstaller recipe, for Windows and Linux. `python packaging/dev.py build` runs it.
# A folder, and no UPX: one-file and packed programs start slowly and trip virus scanners.
import os
import re
import sys
from pathlib import Path

ROOT = Path(SPECPATH).parent
WORK = Path(os.environ["WINTERWORK_BUILD"])  # holds the icon and the version details
WINDOWS = sys.platform == "win32"

# Pulled in by the libraries' own hooks, and never used here.
UNUSED_MODULES = [
    "pandas", "matplotlib", "tkinter", "PIL", "setuptools", "pkg_resources", "pytest", "_pytest",
    "pygments", "rich", "mypy", "ssl", "_ssl", "_hashlib", "readline", "curses",
    "scipy.stats", "scipy.signal", "scipy.ndimage", "scipy.io", "scipy.cluster", "scipy.odr",
    "scipy.integrate", "scipy.interpolate", "pyqtgraph.examples", "pyqtgraph.opengl",
    "PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtDBus", "PySide6.QtUiTools",
]
UNUSED_FILES = re.compile(
    r"opengl32sw|translations|Qt6(Network|Qml|Quick|Pdf|VirtualKeyboard|Wayland|WlShell|EglF)"
    r"|plugins/(tls|networkinformation|generic|egl|wayland|xcbgl|platformthemes|imageformats)"
    r"|platforms/(lib)?q(vnc|linuxfb|eglfs|minimal|vkkhr|wayland|direct2d)"
    r"|lib(gtk|gdk|cairo|pango|atk|atspi|epoxy)|pyqtgraph/colors/maps"
)

analysis = Analysis(
    [str(ROOT / "desktop" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "core/resources"), (str(ROOT / "docs"), "core/docs")],
    # The commands are imported by name.
    hiddenimports=[f"desktop.cli.{p.stem}" for p in ROOT.glob("desktop/cli/[a-z]*.py")],
    excludes=UNUSED_MODULES,
)
binaries, datas = (
    [entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/")) and "__pycache__" not in entry[0]]
    for entries in (analysis.binaries, analysis.datas)
)
archive = PYZ(analysis.pure)
# Whatever went in gets its licence notice.
inside = {re.split(r"[./\\]", entry[0])[0] for entry in (*analysis.pure, *binaries)}
(WORK / "modules.txt").write_text("\n".join(sorted(inside)))


def program(name, console):
    details = {"icon": str(WORK / "winterwork.ico"), "version": str(WORK / "version.txt")}
    return EXE(
        archive, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False,
        **(details if WINDOWS else {}),
    )


# On Windows the second becomes winterwork.com, which a terminal prefers to the .exe and waits for.
programs = [program("Winterwork", False), program("terminal", True)] if WINDOWS else [program("winterwork", True)]
COLLECT(*programs, binaries, datas, name="Winterwork", upx=False)
