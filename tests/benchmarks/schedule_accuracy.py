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


def whole_files():
    """A file is right if every task is found, on its machine, with its due point."""
    outcomes = Counter()
    for answers in sorted(UNSEEN.glob("*.json")):
        (path,) = (each for each in UNSEEN.glob(f"{answers.stem}.*") if each != answers)
        try:
            result = api.due(path)
        except api.Refusal:
            outcomes["refused"] += 1
            continue
        found = {what for what, _, _ in faults(json.loads(answers.read_text("utf-8")), result)}
        if found <= {"kind", "renewal or look", "false slip", "slip missed"}:
            outcomes["right"] += 1
        elif result["questions"] or "false slip" in found:
            outcomes["wrong, with questions or rows to check"] += 1
        else:
            outcomes["wrong, quietly"] += 1
    print(f"{outcomes.total()} files in other layouts: {dict(outcomes)}")


def main():
    wordings()
    whole_files()
    with tempfile.TemporaryDirectory() as folder:
        for layout, suffix in LAYOUTS:
            path = Path(folder) / f"{layout}.{suffix}"
            score(layout, ((path, write(path, seed, layout=layout)) for seed in range(300, 305)))


if __name__ == "__main__":
    main()
