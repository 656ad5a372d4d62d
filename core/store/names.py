"""What a file may be called. A ship's files travel between PCs, so Windows sets the rules."""

import re
from pathlib import Path

SUFFIX = ".winterwork"

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\ud800-\udfff]')
# Windows takes these for devices, whatever follows a dot.
_DEVICE = re.compile(r"(?i)(con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))")


def file_name(text: str) -> str:
    """Text made fit to name a file."""
    name = _FORBIDDEN.sub(" ", text)[:80]
    # Some disks count bytes, and the backups' folder and the lock add to the name.
    name = name.encode()[:160].decode(errors="ignore").strip(" .") or "Ship"
    device = _DEVICE.match(name)
    return f"{device[0]} ship{name[device.end() :]}" if device else name


def suits_windows(name: str) -> bool:
    return not (_FORBIDDEN.search(name) or _DEVICE.match(name) or name.endswith((" ", ".")))


def with_ending(path: Path, suffix: str) -> Path:
    """The dots in “M.V. Alpha” are part of her name, and no ending."""
    return path if path.name.lower().endswith(suffix) else path.with_name(path.name + suffix)
