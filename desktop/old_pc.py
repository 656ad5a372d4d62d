"""Says plainly that a PC is too old, before Qt or numpy fails on it without a word."""

import sys
from contextlib import suppress

_WINDOWS_1809, _WINDOWS_2004 = 17763, 19041  # their build numbers
_SSE4_2 = 38  # for IsProcessorFeaturePresent, which knows of it only from version 2004

OLD_WINDOWS = (
    "This PC's Windows is too old for Winterwork, which needs 64-bit Windows 10, version 1809 or"
    " later. Update Windows, or use another PC."
)
OLD_PROCESSOR = (
    "This PC's processor is too old for Winterwork, which needs one with SSE4.2, as nearly all"
    " made since 2012 have. Use another PC."
)


def lack(windows_build: int | None, has_sse4_2: bool | None) -> str:
    """What is wrong, or nothing. What is not known stops nobody."""
    if windows_build is not None and windows_build < _WINDOWS_1809:
        return OLD_WINDOWS
    return OLD_PROCESSOR if has_sse4_2 is False else ""


def this_pc() -> tuple[int | None, bool | None]:
    if sys.platform == "win32":
        import ctypes

        build = sys.getwindowsversion().build
        is_present = ctypes.windll.kernel32.IsProcessorFeaturePresent
        return build, bool(is_present(_SSE4_2)) if build >= _WINDOWS_2004 else None
    with suppress(OSError), open("/proc/cpuinfo", encoding="ascii", errors="replace") as lines:
        for line in lines:
            if line.startswith("flags"):  # only an x86 processor has this line
                return None, "sse4_2" in line.split()
    return None, None


def tell(text: str, in_a_box: bool) -> None:
    if sys.platform == "win32" and in_a_box:
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Winterwork", 0x10)
    else:
        print(text, file=sys.stderr)
