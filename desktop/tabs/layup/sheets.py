"""The sheets that the Work list tab prints, given the list and its selected packages."""

import datetime
from collections.abc import Callable

from core.layup.work_list import WorkList
from core.report.blocks import Report
from core.report.layup import sheets
from core.schedule.calendar import add_months
from core.schedule.packages import Package

POSTPONEMENTS = "Postponements"


def _cards(work: WorkList, packages: list[Package]) -> Report:
    return sheets.work_cards(work, packages, datetime.date.today())


def _coming_cards(work: WorkList, _: list[Package]) -> Report:
    last = max(work.next_stop.date, add_months(work.schedule.today, 1))
    return _cards(work, [each for each in work.packages if each.main and each.date <= last])


SHEETS: dict[str, Callable[[WorkList, list[Package]], Report] | None] = {
    "The list": None,  # it is kept as printed, so the tab makes it
    "Cards: selected": _cards,
    "Cards: to the next stop": _coming_cards,
    "The order": lambda work, _: sheets.order(work, datetime.date.today()),
    POSTPONEMENTS: lambda work, _: sheets.postponements(work, datetime.date.today()),
}
