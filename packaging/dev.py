"""Set up a pinned environment, then run, test or check Winterwork. Needs only Python 3.11+.

python packaging/dev.py run [ARGS]     the program; ARGS go to `winterwork`
python packaging/dev.py test [ARGS]    the tests; ARGS go to pytest
python packaging/dev.py check          ruff, mypy and the import rules
python packaging/dev.py build [--wine] the standalone program, into dist/
python packaging/dev.py bench NAME     one script of tests/benchmarks
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PINS = ROOT / "packaging" / "pins.txt"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# What Qt's wheels expect of a Debian system; the second group is for a real window.
DEBIAN_PACKAGES = [
    *("libegl1", "libgl1", "libglib2.0-0", "libdbus-1-3", "libfontconfig1", "libxkbcommon0"),
    "fonts-dejavu-core",
    *("libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxcb-image0", "libxcb-randr0"),
    *("libxcb-render-util0", "libxcb-shape0", "libxcb-xkb1", "libxkbcommon-x11-0"),
]
WINE_PACKAGES = ["wine", "wine64", "binutils-mingw-w64-x86-64", "xvfb", "xauth"]


def say(message: str) -> None:
    # Standard output belongs to the program: `run ... --json` must stay parseable.
    print(message, file=sys.stderr, flush=True)


def quietly(*command: str | Path) -> bool:
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=environment)
    return done.returncode == 0


def missing_debian_packages(wanted: list[str]) -> list[str]:
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        return []
    listing = subprocess.run(
        ["dpkg-query", "-W", "-f", "${db:Status-Status} ${Package}\n"],
        capture_output=True,
        text=True,
    ).stdout
    rows = (line.split() for line in listing.splitlines())
    # Debian 13 and Ubuntu 24.04 add "t64" to some of the names.
    installed = {row[1].removesuffix("t64") for row in rows if row[0] == "installed"}
    return [name for name in wanted if name not in installed]


def install_debian_packages(names: list[str]) -> None:
    """Install as root or through a sudo that needs no password; otherwise print the line."""
    root = os.name == "posix" and os.geteuid() == 0
    sudo = [] if root else ["sudo", "-n"]
    if root or (shutil.which("sudo") and quietly(*sudo, "true")):
        say("Installing system libraries: " + " ".join(names))
        quietly(*sudo, "apt-get", "update", "-qq")
        if quietly(*sudo, "apt-get", "install", "-y", "-qq", "--no-install-recommends", *names):
            return
    say("Some system libraries are missing. This line installs them:")
    say("    sudo apt-get update && sudo apt-get install -y " + " ".join(names))


def make_environment() -> None:
    """Build .venv from the pins, unless it was already built from these very pins, here."""
    recipe = PINS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest = hashlib.sha256(recipe).hexdigest()
    stamp = VENV / "winterwork.stamp"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    say("Setting up .venv. The first time takes a few minutes.")
    create: list[str | Path] = [sys.executable, "-m", "venv", VENV]
    if not (PYTHON.exists() and stamp.exists()) and not quietly(*create, "--clear"):
        if shutil.which("apt-get"):  # Debian ships Python without its venv module
            install_debian_packages(["python3-venv"])
        if not quietly(*create, "--clear"):
            sys.exit("Python could not make a virtual environment: see the message above.")
    pip: list[str | Path] = [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    if not (
        quietly(*pip, "--require-hashes", "-r", PINS)
        and quietly(*pip, "--no-deps", "--no-build-isolation", "-e", ROOT)
    ):
        sys.exit("The pinned packages could not be installed: see pip's message above.")
    stamp.write_text(digest)


def python(*arguments: str, cwd: Path | None = ROOT) -> int:
    return subprocess.run([str(PYTHON), *arguments], cwd=cwd).returncode


def check() -> int:
    failures = [
        python("-m", "ruff", "check", "."),
        python("-m", "ruff", "format", "--check", "."),
        python("-m", "mypy"),
        subprocess.run([PYTHON.with_name("lint-imports")], cwd=ROOT).returncode,
    ]
    return int(any(failures))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an old Python meets first
        sys.exit("Winterwork needs Python 3.11 or later.")
    command, rest = (arguments[0] if arguments else ""), arguments[1:]
    if command not in ("run", "test", "check", "bench", "build") or (
        command == "bench" and not rest
    ):
        sys.exit(__doc__)
    wanted = (
        DEBIAN_PACKAGES
        + ["binutils"] * (command == "build")
        + WINE_PACKAGES * (command == "build" and "--wine" in rest)
    )
    if missing := missing_debian_packages(wanted):
        install_debian_packages(missing)
    make_environment()
    if command == "run":
        # Stay in the caller's folder, and keep that folder off the import path.
        return python("-P", "-m", "desktop", *rest, cwd=None)
    if command == "test":
        return python("-m", "pytest", *rest)
    if command == "build":
        return python(str(ROOT / "packaging" / ("wine.py" if "--wine" in rest else "bundle.py")))
    if command == "bench":
        return python("-m", f"tests.benchmarks.{rest[0]}", *rest[1:])
    return check()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
