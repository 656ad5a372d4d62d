"""What each command does. `main` prints the outcome."""

import datetime
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from core import api
from core.layup.knowledge import learn
from core.layup.plan import make_plan
from core.layup.review import review
from core.report import method1991 as method1991_report
from core.report import workbook
from core.report.blocks import Block, Report, report_of
from core.report.data import Data, lives_data, plan_data, questions_data
from core.report.layup import layup_report
from core.report.lives import lives_report
from core.report.plain import as_text
from core.ship import words
from core.ship.errors import Place, Refusal
from core.ship.study_inputs import inputs_of, with_inputs
from core.store.gather import Gathered, gather
from core.studies import method1991
from core.studies.lives import assess_all


class Outcome(NamedTuple):
    data: Data
    text: str
    remarks: Sequence[str] = ()  # for standard error


def _waiting(questions: list[Data]) -> list[str]:
    if not questions:
        return []
    lines = [f"  {Place(q['file'], q['sheet'], q['row'])}: {q['message']}" for q in questions[:10]]
    count = words.count(len(questions), "row is", "rows are")
    return [f"{count} left out pending an answer, which the window's Logbook tab takes:", *lines]


def write_files(options: Namespace, report: Callable[[], Report]) -> None:
    inputs = {Path(file).resolve() for file in getattr(options, "files", ())}
    for target in filter(None, (options.pdf, options.xlsx)):
        if Path(target).resolve() in inputs:
            raise Refusal(
                "This is one of the files being read. Give the report another name.", Place(target)
            )
    if options.pdf:
        from desktop.printing.output import headless, write_pdf

        headless()
        write_pdf(report(), options.pdf)
    if options.xlsx:
        workbook.write_report(report(), options.xlsx)


def run_import(options: Namespace) -> Outcome:
    data = api.import_files(options.ship, *options.files)
    return Outcome(data, "\n".join([*data["summary"], *data["notes"]]), _waiting(data["questions"]))


def run_lives(options: Namespace) -> Outcome:
    gathered, today = gather(options.files), datetime.date.today()
    knowledge = learn(gathered.ship)
    assessments = assess_all(knowledge)
    write_files(options, lambda: lives_report(knowledge, assessments, today))
    data = lives_data(knowledge, assessments)
    text = as_text(lives_report(knowledge, assessments, today, in_full=False))
    return Outcome(data, text, [*gathered.notes, *data["warnings"], *_waiting(data["questions"])])


def run_plan(options: Namespace) -> Outcome:
    if options.method == "1991":
        return run_1991(options)
    if options.take or options.double_failures:
        raise Refusal(
            "--take and --double-failures belong to --method 1991. Add it, or leave them out."
        )
    gathered = gather(options.files)
    plan = make_plan(learn(gathered.ship))
    data, text = plan_data(plan), ""
    if options.pdf or options.xlsx or not options.json:
        report = layup_report(review(plan, in_full=False), datetime.date.today())
        write_files(options, lambda: report)
        text = as_text(report)
    left_out = [
        f"{name} is left out of the plan. {why}" for name, why in plan.problem.unplanned.items()
    ]
    return Outcome(data, text, [*gathered.notes, *left_out, *_waiting(data["questions"])])


def study_outcome(
    options: Namespace, gathered: Gathered, title: str, blocks: Iterable[Block], data: Data
) -> Outcome:
    report = report_of(title, gathered.ship, blocks, datetime.date.today())
    write_files(options, lambda: report)
    waiting = _waiting(questions_data(gathered.ship.questions))
    return Outcome(data, as_text(report), [*gathered.notes, *waiting])


def run_1991(options: Namespace) -> Outcome:
    gathered = gather(options.files)
    ship = gathered.ship
    knowledge = learn(ship)
    named = {
        words.folded("/".join(map(str, slot))): slot for slot in method1991.candidates(knowledge)
    }
    taken = list(inputs_of(ship, method1991.Inputs).parts if not options.take else ())
    for name in options.take or ():
        if name != "oldest" and words.folded(name) not in named:
            raise Refusal(
                f"“{name}” is not a part with a life and a cost. Write it like Port/Piston/3."
            )
        taken += (
            method1991.oldest_of_each(knowledge)
            if name == "oldest"
            else [named[words.folded(name)]]
        )
    try:
        result = method1991.run(
            with_inputs(ship, method1991.Inputs(options.double_failures, tuple(taken)))
        )
    except method1991.TooManyParts as refusal:
        raise Refusal(
            f"{refusal} Add “--take oldest” for the oldest of each kind, or name each like “--take"
            " Port/Piston/3”."
        ) from None
    blocks = method1991_report.blocks(result, ship)
    return study_outcome(
        options, gathered, "The 1991 method", blocks, method1991_report.data(result)
    )
