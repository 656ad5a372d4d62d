"""The writer is killed, or its disk fills, and the file must be wholly old or wholly new."""

import os
import random
import subprocess
import sys
import time

import pytest

from core.store.shipfile import ShipFile, load_ship, write_ship
from tests.core.store.writer import NEW, OLD
from tests.support import DATA

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs limits on file size")


def writer(*arguments):
    command = [sys.executable, "-m", "tests.core.store.writer", *map(str, arguments)]
    return subprocess.Popen(command, cwd=DATA.parents[1], stdout=subprocess.PIPE, text=True)


def test_killed_at_any_moment(tmp_path):
    path, chance, torn = tmp_path / "s.winterwork", random.Random(1), 0
    write_ship(path, OLD)
    for _ in range(30):
        with writer(path, "forever") as process:
            assert process.stdout.readline() == "ready\n"
            time.sleep(chance.uniform(0, 0.08))
            process.kill()
        torn += os.path.exists(f"{path}-journal")
        assert load_ship(path) in (OLD, NEW)
    assert torn, "no kill fell inside a transaction, so nothing was shown"
    ShipFile(path).close()  # and the dead writer's lock is no obstacle


@posix_only
@pytest.mark.parametrize("how", ["die", "full"])
def test_stopped_at_every_size_of_the_file(tmp_path, how):
    """The system ends the process, or refuses the write, as a file passes the given size."""
    path, outcomes = tmp_path / "s.winterwork", set()
    write_ship(path, NEW)
    for size in range(0, path.stat().st_size * 5 // 4, path.stat().st_size // 14):
        write_ship(path, OLD)
        with writer(path, how, size) as process:
            said = process.stdout.read()
        assert load_ship(path) == (NEW if "saved" in said else OLD)
        if how == "full" and "saved" not in said:
            assert "disk is full" in said
        outcomes.add("saved" in said)
    assert outcomes == {True, False}


@posix_only
def test_an_export_never_leaves_half_a_file(tmp_path):
    (tmp_path / "list.xlsx").write_bytes(b"last year's")
    with writer(tmp_path / "list.xlsx", "export", 3000) as process:
        assert "disk is full" in process.stdout.read()
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [
        ("list.xlsx", b"last year's")
    ]


@posix_only
def test_a_read_only_folder_is_read_but_left_untouched(tmp_path):
    write_ship(tmp_path / "s.winterwork", OLD)
    before = (tmp_path / "s.winterwork").read_bytes()
    tmp_path.chmod(0o555)
    try:
        with writer(tmp_path / "s.winterwork", "unprivileged") as process:
            assert "read-only" in process.stdout.read()
    finally:
        tmp_path.chmod(0o755)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
