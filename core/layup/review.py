"""A plan with everything that is said about it, worked out step by step."""

import datetime
import time
from dataclasses import dataclass, replace

from core.common.progress import Progress, stage, unwatched
from core.layup import alternatives, sensitivity
from core.layup.alternatives import Alternative
from core.layup.forecast import Year, years_ahead
from core.layup.plan import AT_LIMIT, CHIEFS, Line, Plan
from core.layup.sensitivity import Swing
from core.layup.simulate import Seasons, simulate
from core.layup.spares import Spares, spares_for
from core.layup.work_list import WorkList, work_list
from core.survival.distributions import Floats

_UNSURE = 0.67  # advice that holds for fewer of the plausible lives is a close call
_PATIENCE = 4.0  # seconds that a print may wait for the close calls


@dataclass(frozen=True, eq=False)
class Review:
    """A field that is None has not been worked out yet."""

    plan: Plan
    work: WorkList
    spares: list[Spares]
    seasons: Seasons | None = None
    years: list[Year] | None = None
    fleet_years: list[Year] | None = None  # with the sister ships, if there are any
    agreement: Floats | None = None
    best_lists: list[Alternative] | None = None
    by_budget: list[tuple[float, float]] | None = None
    swings: list[Swing] | None = None

    def close_calls(self) -> list[tuple[Line, float]]:
        """Parts that could go either way, with their agreement; the least sure first."""
        if self.agreement is None:
            return []
        calls = [
            (line, float(share))
            for line, share in zip(self.plan.lines, self.agreement, strict=True)
            if line.saving is not None and line.reason not in (AT_LIMIT, CHIEFS) and share < _UNSURE
        ]
        return sorted(calls, key=lambda call: call[1])


def start_review(plan: Plan, until: datetime.date | None = None) -> Review:
    return Review(plan, work_list(plan, until), spares_for(plan))


def review(
    plan: Plan,
    progress: Progress = unwatched,
    in_full: bool = True,
    until: datetime.date | None = None,
) -> Review:
    """`progress` is given the review as it grows. Without `in_full` it stops at what is printed."""
    so_far = start_review(plan, until)
    so_far.work.work_out(stage(progress, 0, 0))  # here, and not on the window's thread
    progress(0, so_far)

    def step(start: float, end: float) -> Progress:
        progress(start, so_far)
        return stage(progress, start, end)

    def sailing(done: float, seasons: Seasons | None) -> None:
        progress(0.3 * done, seasons and replace(so_far, seasons=seasons))

    so_far = replace(so_far, seasons=simulate(plan, sailing))
    if not so_far.work.calendar.is_given:  # or else the time line tells of the years after
        so_far = replace(so_far, years=years_ahead(plan, step(0.3, 0.33)))
    if so_far.years and any(life.running for life in plan.ship.sister_lives):
        so_far = replace(so_far, fleet_years=years_ahead(plan, step(0.33, 0.35), with_sisters=True))
    so_far = replace(so_far, agreement=sensitivity.agreement(plan, step(0.35, 0.6)))
    if in_full:
        so_far = replace(so_far, best_lists=alternatives.best_lists(plan, step(0.6, 0.7)))
        so_far = replace(so_far, by_budget=alternatives.saving_by_budget(plan, step(0.7, 0.8)))
        so_far = replace(so_far, swings=sensitivity.sensitivity(plan, step(0.8, 1)))
    return so_far


class _TooSlow(Exception):
    pass


def with_close_calls(
    so_far: Review, progress: Progress = unwatched, seconds: float = _PATIENCE
) -> Review:
    """With its agreement, or as it is once it is plain that this would take over `seconds`."""
    start = time.monotonic()

    def watch(done: float, _: object) -> None:
        progress(done, None)
        if time.monotonic() - start > seconds * max(done, 0.25):
            raise _TooSlow

    try:
        return replace(so_far, agreement=sensitivity.agreement(so_far.plan, watch))
    except _TooSlow:
        return so_far
