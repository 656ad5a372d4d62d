"""What the chief is told of a schedule before he takes it in, and of what has changed."""

import datetime
from dataclasses import dataclass

from core.common import formatting
from core.logbook.readers.schedule.layout import Layout
from core.logbook.readers.schedule.merge import Merged
from core.ship.records import Ship
from core.ship.tasks import Check, Task


@dataclass(frozen=True, eq=False)
class Account:
    file: str
    as_of: datetime.date
    layouts: tuple[Layout, ...]
    machines: tuple[str, ...]
    checks: tuple[Check, ...]
    merged: Merged
    changes: tuple[str, ...]  # none where the ship had no schedule before

    def changed(self) -> list[tuple[str, Task]]:
        """Each task that differs from the ship's, with how."""
        merged = self.merged
        ways = (
            ("Last done has moved back", merged.corrected),
            ("New interval", merged.new_interval),
            ("No longer there", merged.gone),
            ("New", merged.new),
            ("Done", merged.done_since),
        )
        return [(how, task) for how, tasks in ways for task in tasks] if self.changes else []


def changes_told(before: Ship, merged: Merged) -> list[str]:
    since = before.settings.as_of
    if not before.tasks or not since:
        return []
    if merged.is_older:
        return [
            f"It is older than the schedule of {since:%d %b %Y}, which stands. It adds only"
            " history."
        ]
    counts = (
        (merged.done_since, "task was done", "tasks were done"),
        (merged.new, "is new", "are new"),
        (merged.gone, "has gone", "have gone"),
        (merged.new_interval, "has a new interval", "have a new interval"),
        (
            merged.corrected,
            "has an earlier last-done than before",
            "have an earlier last-done than before",
        ),
    )
    said = [formatting.count(len(tasks), one, many) for tasks, one, many in counts if tasks]
    if said and not merged.done_since:
        said[0] = said[0].replace(" ", " task " if said[0].startswith("1 ") else " tasks ", 1)
    return [f"Since {since:%d %b %Y}: {formatting.listed(said) or 'no task has changed'}."]
