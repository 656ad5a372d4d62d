"""The program's own data is found in a checkout and in the wheel, whatever lies beside it."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = """
import json
from core import api
from core.common.packaged import DOCS, RESOURCES
plan = api.plan(RESOURCES / "examples" / "ship-a.xlsx")
print(json.dumps([api.__file__, len(plan["replace"]), (DOCS / "manual" / "start.md").exists()]))
"""


def test_the_wheel_works_beside_a_users_own_resources_module(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert {path.name for path in site.iterdir() if not path.suffix} == {"core", "desktop"}
    (tmp_path / "resources.py").write_text("mine = True")
    (tmp_path / "script.py").write_text(SCRIPT)
    printed = subprocess.check_output(
        [sys.executable, tmp_path / "script.py"], env={**os.environ, "PYTHONPATH": str(site)}
    )
    assert json.loads(printed) == [str(site / "core" / "api.py"), 2, True]
