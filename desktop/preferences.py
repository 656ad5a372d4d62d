"""What the program remembers about this PC, as against a ship: recent files, paper, theme."""

import os
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings, QStandardPaths

_RECENT = 8


def _standard(place: QStandardPaths.StandardLocation, fallback: str) -> Path:
    # WINTERWORK_HOME keeps everything in one folder, such as on a stick or in a test.
    if home := os.environ.get("WINTERWORK_HOME"):
        return Path(home) / fallback
    return Path(QStandardPaths.writableLocation(place)) / "Winterwork"


def data_folder() -> Path:
    return _standard(QStandardPaths.StandardLocation.GenericDataLocation, "data")


def ships_folder() -> Path:
    return _standard(QStandardPaths.StandardLocation.DocumentsLocation, "ships")


def _store() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def get(key: str, default: str = "") -> str:
    return str(_store().value(key, default))


def put(key: str, value: str) -> None:
    _store().setValue(key, value)


def recent() -> list[str]:
    return [line for line in get("recent").split("\n") if line]


def note_opened(path: Path) -> None:
    others = [each for each in recent() if each != str(path)]
    put("recent", "\n".join([str(path), *others][:_RECENT]))


def paper() -> str:
    letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return get("paper", "Letter" if letter else "A4")


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."
