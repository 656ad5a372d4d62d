"""What was done and why, where a row's own words leave it open: from the sheet, or by asking."""

import re
from functools import cached_property

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Row
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import USUAL_CAUSE, RowMeaning, flag, understand
from core.logbook.language.clauses import kinds_in
from core.logbook.language.senses import Sense, known_terms
from core.logbook.question_keys import Topic
from core.logbook.rows.row_jobs import RowJob
from core.logbook.rows.row_text import RowWords, lists_defects
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.ship import records
from core.ship.records import FAILURE, FITTED, FOUND, INSPECTED, PLANNED, REPLACED, Slot

ACTIONS = (
    (REPLACED, "Replaced with a new one"),
    (records.OVERHAULED, "Overhauled, as good as new"),
    (records.REPAIRED, "Repaired in place"),
    (INSPECTED, "Inspected only"),
)
CAUSES = (
    (FAILURE, "It failed in service"),
    (PLANNED, "Planned: it had not failed"),
    (FOUND, "Damage found at an inspection"),
)


class MissingAction:
    def __init__(self, table: Table, words: RowWords, batch: ImportBatch) -> None:
        self.table, self.words, self.batch = table, words, batch
        self.likely, self.sure = (
            table.cells(Meaning.LIKELY_ACTION),
            table.cells(Meaning.SURE_ACTION),
        )

    def complete(
        self, job: RowJob, n: int, row: Row, slot: Slot, meter: float, numbered: bool
    ) -> RowMeaning:
        """`numbered` says that the row gives a serial number."""
        said = job.said
        # A part that was only taken out may have gone back in.
        is_half_told = job.in_sentence and said.action == records.REMOVED and not numbered
        if (said.is_unsure or is_half_told) and not self.sure[n]:
            said = RowMeaning(self._ask_action(n, row, slot if job.in_sentence else None))
            said = said._replace(cause=USUAL_CAUSE.get(said.action, ""))
        if said.by_wear:
            self.batch.note(
                "A part renewed for wear alone counts as worn out, but not as a breakdown. If the"
                " work was planned, correct the entry."
            )
        if said.cause == FOUND and Sense.PLANNED in kinds_in(self.words.reasons[n]):
            self.batch.note("Damage found during planned work counts as a failure.")
        if said.moved and not numbered and said.action == FITTED:
            said = RowMeaning(self._ask_about_move(row))
        if self.sure[n] == FITTED:
            return RowMeaning(FITTED)
        if self.sure[n]:
            said = said._replace(
                action=str(self.sure[n]), cause=said.cause if said.outright else ""
            )
        if said.outright and said.action not in ("", FITTED):
            return said
        action = said.action or str(self.likely[n]) or self._implied_action(said, n)
        action = (
            action
            or self._action_on_failure(n, slot)
            or self._ask_action(n, row, slot if job.in_sentence else None)
        )
        if (
            action == FITTED
            and not numbered
            and (job.in_sentence or records.REMOVED not in self._actions_named)
        ):
            action = REPLACED
        cause = said.cause or (PLANNED if said.moved else "")
        if not said.action:
            cause = cause or USUAL_CAUSE.get(action, "")
        is_first_fitting = meter == 0 == self.batch.ship.machine(slot.engine).log_starts_at
        ends_life = slot.position > 0 and not is_first_fitting
        # A fitting ends no life: the row about the removal does that.
        if action not in (INSPECTED, FITTED) and ends_life and not said.moved:
            is_plain = (
                (job.in_sentence or job.is_read)
                and job.said.is_unexplained
                and action in (REPLACED, records.OVERHAULED)
            )
            cause = cause if said.outright else self._checked_cause(action, cause, n, row, is_plain)
        return said._replace(action=action, cause=cause, mode="" if cause == PLANNED else said.mode)

    @cached_property
    def _actions_named(self) -> set[str]:
        return {understand(*texts).action for texts in self.words.distinct()} - {""}

    @cached_property
    def _gives_causes(self) -> bool:
        """Sheets with the same headings count too, since each may have only a few rows."""
        known = self.batch.gives_causes
        if self.table.key not in known:
            alike = (t for t in self.batch.tables if t.key == self.table.key and t.kind)
            known[self.table.key] = any(map(_names_a_cause, alike))
        return known[self.table.key]

    def _implied_action(self, said: RowMeaning, n: int) -> str:
        """A list of renewals need not say so in every row."""
        table = self.table
        if table.has(Meaning.ACTION, Meaning.TICK):
            return ""
        title = "\n".join([table.contexts[n].text, *table.headings])
        titled = kinds_in(title) & {REPLACED, records.OVERHAULED}
        if len(titled) == 1:
            return titled.pop()
        # Remarks that say nothing we know may be about anything.
        is_plain = bool(said.cause) or not self.words.remarks[n]
        if is_plain and self._actions_named <= {INSPECTED, records.OVERHAULED}:
            self.batch.note(
                f"Sheet “{table.sheet}” does not say what was done, so each row is taken as a"
                " renewal."
            )
            return REPLACED
        return ""

    def _action_on_failure(self, n: int, slot: Slot) -> str:
        """For a row that says only "Failure", about a part that the ship renews on failure."""
        is_bare = flag(self.words.actions[n] or self.words.reasons[n], "failed")
        if not is_bare or self.batch.ship.part(slot.part).on_failure != records.RENEWED:
            return ""
        self.batch.note(
            f"{slot.part}: a failure with no word on what was done counts as a renewal."
        )
        return REPLACED

    @cached_property
    def _cause_of_sheet(self) -> str:
        """A sheet called "Breakdowns", or with a "Date of failure", speaks for all its rows."""
        table = self.table
        if lists_defects(table):
            return FAILURE
        times = (
            table.headings[n] for n in table.columns(Meaning.DATE, Meaning.METER, Meaning.HOURS)
        )
        # "Breakdowns 2020" says what its rows are. "Storm damage claim, hull" need not.
        name = vocabulary.words(re.sub(r"\.\w{3,4}$", "", table.sheet))
        other = vocabulary.less(self.batch.names.mentions(name)[1], "headings", "titles", "section")
        other = vocabulary.less(
            vocabulary.without(other, known_terms().find(other)), "words", "filler"
        )
        is_label = all(word.isdigit() or self.batch.names.engine(word) for word in other)
        kinds = kinds_in("; ".join([table.sheet if is_label else "", *times]))
        is_failures = bool(kinds & {Sense.FAILURE, Sense.UNPLANNED, Sense.DAMAGE})
        # A planned maintenance system holds the failures too.
        is_planned = Sense.PLANNED in kinds and not re.search("(?i)pms|maintenance", table.sheet)
        if is_failures == (Sense.PLANNED in kinds) or table.has(
            Meaning.REASON, Meaning.STATUS, Meaning.PLANNED
        ):
            return ""
        return FAILURE if is_failures else PLANNED if is_planned else ""

    def _implied_cause(self, n: int) -> str:
        mode = self.words.modes[n]
        if mode and kinds_in(self.table.heading(Meaning.MODE)) & {Sense.FAILURE, Sense.DAMAGE}:
            return FAILURE  # whatever stands under "Failure mode" or "Defect"
        if cause := self._cause_of_sheet:
            kind = "failures" if cause == FAILURE else "planned work"
            self.batch.note(f"Sheet “{self.table.sheet}” is taken as a list of {kind}.")
        return cause

    def _ask_about_move(self, row: Row) -> str:
        message = (
            "The row tells of a part that was moved, which can be followed only by its serial"
            " number. What should it count as?"
        )
        return self.batch.decide(Ask(keys.one_row(Topic.MOVED), message, ACTIONS), row)

    def _ask_action(self, n: int, row: Row, slot: Slot | None) -> str:
        """With `slot`, the row's sentences may tell of other parts as well."""
        wrote = self.words.all_of(n)
        if wrote:
            named = self.batch.names.mentions(vocabulary.words(wrote))[0]
            label = self.batch.ship.label(slot.part) if slot and len(named) > 1 else ""
            key = keys.key(Topic.ACTION, wording_key(wrote), *([folded(label)] if label else []))
            ask = Ask(key, f"What was done to the {label.lower() or 'part'} in “{wrote}”?", ACTIONS)
        else:
            message = "The row does not say what was done to the part. What was it?"
            ask = Ask(keys.key(Topic.ACTION, self.table.key, folded(row.sheet)), message, ACTIONS)
        return self.batch.decide(ask, row)

    def _checked_cause(self, action: str, cause: str, n: int, row: Row, is_plain: bool) -> str:
        """`is_plain` is for a sentence that is understood to the last word, and gives no reason."""
        wrote = self.words.all_of(n)
        if n in self.words.codes:
            heading, code = self.words.codes[n]
            key = keys.key(Topic.CODE, folded(heading), folded(code))
            return self.batch.decide(
                Ask(key, f"What does {heading} “{code}” stand for?", CAUSES), row
            )
        if not self.words.reasons[n] and (implied := self._implied_cause(n)):
            return implied
        is_silent = not self.words.reasons[n] and not self._gives_causes
        if is_silent and action != records.REPAIRED:
            key = keys.key(Topic.CAUSE_OF_SHEET, self.table.key, folded(row.sheet), action)
            message = (
                "This sheet does not say which jobs were failures and which were planned."
                " What were they?"
            )
        elif cause:
            return cause
        elif is_plain and not self.table.has(Meaning.REASON, Meaning.PLANNED):
            self.batch.note(
                f"Sheet “{self.table.sheet}” tells of failures when they happen, so a renewal that"
                " gives no reason is not counted as one. Correct any entry for which that is wrong."
            )
            return ""
        else:
            key = keys.key(Topic.CAUSE, wording_key(wrote))
            message = f"Was {f'“{wrote}”' if wrote else 'this'} a failure, or planned work?"
        return self.batch.decide(Ask(key, message, CAUSES), row)


def wording_key(text: str) -> str:
    """What rows that are worded alike have in common."""
    return re.sub(r"\d+", "0", folded(text))


def _names_a_cause(table: Table) -> bool:
    said = (understand(*texts) for texts in RowWords(table).distinct())
    return any(each.outright and each.cause for each in said)
