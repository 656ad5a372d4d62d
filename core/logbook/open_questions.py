"""Files an import's questions in the ship, with the file itself for as long as one is open."""

from dataclasses import replace
from itertools import count

from core.logbook.merge import PASTED
from core.logbook.result import Import
from core.ship.records import Question, Ship, Source


def with_questions(before: Ship, result: Import, source: Source) -> Ship:
    ship = result.ship
    if source.name not in result.supersedes:
        ship = _keep_earlier_questions(ship, before, source, result.questions)
    return _in_place_of_earlier(ship, source, result.questions, result.supersedes)


def _keep_earlier_questions(
    ship: Ship, before: Ship, source: Source, questions: tuple[Question, ...]
) -> Ship:
    """The same name may come with next month's rows. Then its old questions still stand."""
    earlier = next((each for each in ship.sources if each.name == source.name), None)
    if earlier is None or earlier.data == source.data:
        return ship
    gave_entries = source.name == PASTED or any(e.file == source.name for e in before.entries)
    asks_again = {q.original for q in ship.questions} & {q.original for q in questions}
    if asks_again or not gave_entries:
        return ship
    taken = {each.name for each in ship.sources}
    name = next(n for k in count(1) if (n := f"{source.name} (earlier, {k})") not in taken)
    renamed = (q._replace(file=name) if q.file == source.name else q for q in ship.questions)
    return replace(
        ship, questions=tuple(renamed), sources=(*ship.sources, Source(name, earlier.data))
    )


def _in_place_of_earlier(
    ship: Ship, source: Source, questions: tuple[Question, ...], superseded: tuple[str, ...]
) -> Ship:
    """This file's questions take the place of those from its earlier versions."""
    copies = {each.name for each in ship.sources if each.data == source.data}
    outdated = {source.name, *copies, *superseded}
    kept = (*(q for q in ship.questions if q.file not in outdated), *questions)
    open_files = {question.file for question in kept}
    sources = [*(each for each in ship.sources if each.name not in outdated), source]
    return replace(ship, questions=kept, sources=tuple(s for s in sources if s.name in open_files))
