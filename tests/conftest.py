import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "windows" if os.name == "nt" else "offscreen")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test reads or writes the user's own preferences and ships."""
    monkeypatch.setenv("WINTERWORK_HOME", str(tmp_path / "home"))
