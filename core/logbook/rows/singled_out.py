"""A row for several cylinders, whose remark speaks of only some of them."""

from contextlib import suppress

from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Row
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import understand
from core.logbook.language.positions import positions_in, read_positions
from core.logbook.language.titles import hedges
from core.logbook.question_keys import Topic
from core.logbook.rows.row_jobs import RowJob
from core.logbook.rows.row_text import RowWords
from core.sheets import values
from core.ship.records import FAILURE, FOUND, PLANNED, RENEWALS


def singled_out(job: RowJob, words: RowWords, n: int, row: Row, batch: ImportBatch) -> list[RowJob]:
    """Beside cylinders 1-3, "no. 2 burnt" is one failure, and "only 1 and 3" a question."""
    said, remarks, part = job.said, words.remarks[n], job.slots[0].part
    if job.in_sentence or job.is_defect or not remarks or said.action not in RENEWALS:
        return [job]
    most, every = batch.names.per_engine[part], {slot.position for slot in job.slots}
    named: set[int] = set()
    is_hedged = hedges(vocabulary.words(remarks))
    with suppress(values.Unreadable):
        own_name = batch.names.parts_of(job.slots[0].engine).own_words(part)
        named = set(positions_in(remarks, most, own_name | {"only"}, False))
    if not named or not named < every:
        return [job]
    is_blamed_anyway = understand(words.actions[n], words.reasons[n], "").cause in (FAILURE, FOUND)
    if said.cause in (FAILURE, FOUND) and not is_blamed_anyway:
        sound = said._replace(cause=PLANNED, mode="", by_wear=False, outright=True)
        return [
            job._replace(slots=tuple(s for s in job.slots if s.position in named)),
            job._replace(slots=tuple(s for s in job.slots if s.position not in named), said=sound),
        ]
    if not is_hedged or job.is_read:
        return [job]
    message = f"The remark “{remarks}” names only some of the row's positions. Which were done?"
    ask = Ask(keys.one_row(Topic.POSITION, "some"), message, (("all", "All of them"),), "position")
    try:
        done = read_positions(batch.decide(ask, row), most)
    except values.Unreadable:  # the answer does not fit this part, so the question stands
        done = read_positions(batch.decide(ask._replace(stale=True), row), most)
    return [job._replace(slots=tuple(slot for slot in job.slots if slot.position in done))]
