"""Sets what the product read beside a workbook's right answers."""

import datetime
from collections import Counter, defaultdict


def _key(task):
    return (task["sheet"] or "").strip(), task["row"]


def paired(truth, result):
    """Each true task with the product's task from the same row, or None."""
    is_text = all(task["sheet"] is None for task in truth["tasks"])
    rows = defaultdict(list)
    for task in result["tasks"]:
        rows[("", task["row"]) if is_text else _key(task)].append(task)
    wanted = defaultdict(list)
    for task in truth["tasks"]:
        wanted[_key(task)].append(task)
    for key, tasks in wanted.items():
        got = rows.pop(key, [])
        for n, task in enumerate(tasks):
            by_place = [each for each in got if each["position"] == task["position"]]
            if len(got) == len(tasks):
                yield task, got[n]
            else:
                yield task, by_place[0] if by_place else None
    yield from ((None, task) for tasks in rows.values() for task in tasks)


def _days_apart(one, other):
    return abs((datetime.date.fromisoformat(one) - datetime.date.fromisoformat(other)).days)


def faults(truth, result):
    """(what is wrong, the true record, ours) for every difference."""
    if result["as_of"] != truth["as_of"]:
        yield "as of", truth["as_of"], result["as_of"]
    pairs = list(paired(truth, result))
    names = defaultdict(Counter)
    for true, ours in pairs:
        if true and ours:
            names[true["machine"]][ours["machine"]] += 1
    called = {name: counts.most_common(1)[0][0] for name, counts in names.items()}
    yield from _machine_faults(truth, result, called)
    is_text = all(task["sheet"] is None for task in truth["tasks"])
    checked = {("", c["row"]) if is_text else _key(c) for c in result["checks"]}
    doubtful = {_key(task) for task in truth["tasks"] if task["doubtful"]}
    yield from (("slip missed", key, None) for key in doubtful - checked)
    yield from (("false slip", None, key) for key in checked - doubtful)
    for true, ours in pairs:
        if not true or not ours:
            yield "task missed" if true else "false task", true, ours
            continue
        if called[true["machine"]] != ours["machine"]:
            yield "machine", true, ours
        if true["position"] != ours["position"]:
            yield "position", true, ours
        if ours["kind"] not in (true["kind"], *true.get("either", ())):
            is_heavy = {true["kind"], ours["kind"]} & {"renew", "overhaul"}
            yield "renewal or look" if is_heavy else "kind", true, ours
        if not true["doubtful"]:
            yield from _due_faults(true, ours)


def _due_faults(true, ours):
    left, got = true["hours_left"], ours["hours_left"]
    if (left is None) != (got is None) or (left is not None and abs(left - got) > 1):
        yield "hours left", true, ours
    day, got = true["due_date"], ours["due_date"]
    comes_first_by_hours = day and got and left is not None and got < day
    if day and not comes_first_by_hours and (not got or _days_apart(day, got) > 3):
        yield "due date", true, ours


def _machine_faults(truth, result, called):
    machines = {machine["name"]: machine for machine in result["machines"]}
    if not len(machines) == len(truth["machines"]) == len(set(called.values())):
        yield "machines", len(truth["machines"]), sorted(set(machines) - set(called.values()))
    for true in truth["machines"]:
        if ours := machines.get(called.get(true["name"])):
            if true["hours_now"] != ours["hours_now"]:
                yield "meter", true, ours
            use = true["hours_a_year"]
            if use and abs((ours["hours_a_year"] or 0) - use) > 0.03 * use:
                yield "hours a year", true, ours
            if true.get("role", ours["role"]) != ours["role"]:
                yield "role", true, ours
