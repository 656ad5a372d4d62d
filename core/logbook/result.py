"""What an import makes of the ship, and the account of it that the chief is shown."""

from dataclasses import dataclass, fields, replace

from core.common import formatting
from core.common.errors import Refusal
from core.logbook.tables.table import Table
from core.ship.records import Question, Ship


@dataclass(frozen=True)
class Import:
    """Each reader returns one, with its questions not yet in `ship`: the importer files them."""

    ship: Ship
    file: str
    tables: tuple[Table, ...] = ()  # those with no `kind` were not understood
    passed_over: tuple[str, ...] = ()  # sheets that hold no table
    has_setup: bool = False
    news: tuple[str, ...] = ()  # for the summary, such as "the plant" or "59 machines"
    previews: tuple[object, ...] = ()  # a reader's own account, for a preview that knows its type
    supersedes: tuple[str, ...] = ()  # files of which this is a later version, questions and all
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    ages: int = 0
    lives: int = 0
    readings: int = 0
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()
    refusal: Refusal | None = None  # of some sheets only; it is raised if the file held no others

    @property
    def understood(self) -> bool:
        return self.has_setup or bool(self.news) or any(table.kind for table in self.tables)

    def then(self, later: "Import") -> "Import":
        """This account and the next reader's as one: counts are added, and lists joined."""
        sums = {
            field.name: getattr(self, field.name) + getattr(later, field.name)
            for field in fields(self)
            if field.name not in ("ship", "file", "has_setup", "refusal")
        }
        has_setup, refusal = self.has_setup or later.has_setup, self.refusal or later.refusal
        return replace(later, has_setup=has_setup, refusal=refusal, **sums)

    def summary(self) -> str:
        counts = (
            (self.added, "new entry", "new entries"),
            (self.updated, "corrected entry", "corrected entries"),
            (self.removed, "entry removed", "entries removed"),
            (0 if self.previews else self.ages, "part's hours", "parts' hours"),
            (self.lives, "life", "lives"),
            (self.readings, "meter reading", "meter readings"),
        )
        news = (["the ship's set-up"] if self.has_setup else []) + list(self.news)
        news += [formatting.count(*c) for c in counts if c[0]]
        # A schedule's news is a list in itself, so the rest gets a sentence of its own.
        own = next((n + 1 for n, each in enumerate(news[:-1]) if ", " in each), len(news))
        text = formatting.listed(news[:own]) or "nothing new"
        sentences = [f"{text[0].upper()}{text[1:]}."]
        if news[own:]:
            sentences.append(f"Also {formatting.listed(news[own:])}.")
        if self.unchanged:
            known = formatting.count(self.unchanged, "entry is", "entries are")
            sentences.append(f"{known} in the logbook already.")
        if self.questions:
            waiting = formatting.count(len(self.questions), "row waits", "rows wait")
            sentences.append(f"{waiting} for an answer.")
        return " ".join(sentences)
