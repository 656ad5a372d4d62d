"""The words for a whole list. They take a look at every line, so a worker asks for them first."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from core.common.progress import giving_way
from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.layup import overview, packages, time_line


class Cells(NamedTuple):
    when: b.Value
    where: str
    cost: b.Value
    why: str


class Worded(NamedTuple):
    summary: list[str]
    cautions: list[str]
    cells: dict[int, Cells]  # by the id of each package, which the list keeps alive
    sums: list[b.Block]  # beside the time line


_known: WeakKeyDictionary[WorkList, Worded] = WeakKeyDictionary()


def worded(work: WorkList) -> Worded:
    if work not in _known:
        cells = {
            id(each): Cells(
                when=packages.date(each),
                where=packages.place(each),
                cost=packages.shown_cost(each, work) if work.has_prices else "",
                why=packages.brief_why(each),
            )
            for each in giving_way(work.packages)
        }
        table = time_line.table(work)
        _known[work] = Worded(
            summary=overview.summary(work),
            cautions=overview.cautions(work),
            cells=cells,
            sums=[*([table] if table.rows else []), *time_line.notes(work)],
        )
    return _known[work]
