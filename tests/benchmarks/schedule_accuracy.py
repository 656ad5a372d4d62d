"""How much of a schedule is read rightly, on simulated files that were written apart from the
reader. Their kinds of task are model-labelled.

    python packaging/dev.py bench schedule_accuracy
"""

import csv
import json
import tempfile
from collections import Counter
from pathlib import Path

from core import api
from core.logbook.language.task_kinds import work_of
from tests.engine_room import write
from tests.engine_room.score import faults
from tests.support import DATA

UNSEEN = DATA / "schedules" / "unseen"
RENEWING = {"renew", "overhaul"}
LAYOUTS = (("sheets", "xlsx"), ("flat", "csv"), ("sections", "xlsx"), ("blocks", "xlsx"))


def wordings():
    with open(UNSEEN / "wordings.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    rules = {
        "Winterwork": lambda row: work_of(row["part"], row["task"]).kind or "inspect",
        "Every task is a look": lambda row: "inspect",
    }
    for name, rule in rules.items():
        said = [(rule(row), {row["kind"], *row["either"].split()}) for row in rows]
        right = sum(kind in accepted for kind, accepted in said)
        made_new = sum(kind in RENEWING and not accepted & RENEWING for kind, accepted in said)
        missed = sum(kind not in RENEWING and accepted <= RENEWING for kind, accepted in said)
        print(f"{name}: {right} of {len(rows)} right, {made_new} false renewals, {missed} missed")


def score(name, cases):
    tasks, questions, found = 0, 0, Counter()
    for path, truth in cases:
        result = api.due(path)
        tasks, questions = tasks + len(truth["tasks"]), questions + len(result["questions"])
        found.update(what for what, _, _ in faults(truth, result))
    print(f"{name}: {tasks:,} tasks, {questions} questions, faults {dict(found)}")


def main():
    wordings()
    for answers in sorted(UNSEEN.glob("*.json")):
        (path,) = (each for each in UNSEEN.glob(f"{answers.stem}.*") if each != answers)
        score(path.name, [(path, json.loads(answers.read_text("utf-8")))])
    with tempfile.TemporaryDirectory() as folder:
        for layout, suffix in LAYOUTS:
            path = Path(folder) / f"{layout}.{suffix}"
            score(layout, ((path, write(path, seed, layout=layout)) for seed in range(100, 105)))


if __name__ == "__main__":
    main()
