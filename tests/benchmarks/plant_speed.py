"""The Aralia fault trees beside SCRAM (Debian's package `scram`), which must be on the path.

SCRAM is a command, so its time includes starting and reading its file. It always finds the cut
sets too. Its limit on their size is set to 1 for "chance", which leaves the chance exact, and
left at its default of 20 for "everything", where it also writes them all out.
"Its sums alone" is the time that its own report gives for the analysis.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from core.lives.estimate import estimate_lives
from core.load import gather
from core.studies.plant import fault_tree
from core.studies.plant.model import plant_of
from tests.benchmarks.peers import ROOT, median_seconds
from tests.core.studies.plant.support import ARALIA, aralia_rows, write_csv

TREES = ROOT.parent / "shared" / "real" / "aralia"


def output(*command):
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout


def compare(name, folder):
    tree, report = TREES / f"{name}.xml", folder / "report.xml"
    sheet = write_csv(aralia_rows(tree), folder / f"{name}.csv")
    scram = ("scram", "--bdd", "--probability", "true", "-o", report, tree)
    ours = (sys.executable, "-m", "desktop", "plant", "--json", sheet)
    ship = gather([sheet]).ship

    def from_file():
        return fault_tree.failure_chance(plant_of(estimate_lives(gather([sheet]).ship)))

    their_chance = median_seconds(lambda: output(*scram, "--limit-order", "1"))
    their_all = median_seconds(lambda: output(*scram, "--importance", "true"))
    theirs = ElementTree.parse(report).find(".//sum-of-products")
    their_sums = sum(
        float(each.text) for each in ElementTree.parse(report).iterfind(".//calculation-time/*")
    )
    answer = json.loads(output(*ours))
    print(
        f"{name}: {answer['failure_chance']:.6g} and {answer['minimal_cut_sets']};"
        f" SCRAM {theirs.get('probability')} and {theirs.get('products')}"
    )
    for what, seconds, peer in (
        ("chance, from the file", median_seconds(from_file), their_chance),
        ("everything, in the program", median_seconds(lambda: fault_tree.run(ship)), their_all),
        (
            "the same, beside its sums alone",
            median_seconds(lambda: fault_tree.run(ship)),
            their_sums,
        ),
        ("everything, as a command", median_seconds(lambda: output(*ours), 3), their_all),
    ):
        print(
            f"  {what:33}{1000 * seconds:7.1f} ms, SCRAM {1000 * peer:6.1f} ms:"
            f" {seconds / peer:5.2f}x"
        )


def main():
    if not shutil.which("scram") or not TREES.exists():
        sys.exit("This needs the command scram, and the Aralia trees beside the project.")
    with tempfile.TemporaryDirectory() as folder:
        for name in ARALIA:
            compare(name, Path(folder))


if __name__ == "__main__":
    main()
