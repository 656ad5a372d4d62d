"""Where the program's own data is: the vocabulary, the library, examples, icons and the manual.

The wheel and the bundle hold it inside `core`, where no module of a user's can hide it. A checkout
keeps it in resources/ and docs/.
"""

from pathlib import Path

_CORE = Path(__file__).resolve().parent.parent
_IS_CHECKOUT = not (_CORE / "resources").is_dir()

RESOURCES = _CORE.parent / "resources" if _IS_CHECKOUT else _CORE / "resources"
DOCS = _CORE.parent / "docs" if _IS_CHECKOUT else _CORE / "docs"
