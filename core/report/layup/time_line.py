"""The five years as a chart and a table, and what cannot be fitted into them."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator

from core.common import formatting
from core.layup import time_line
from core.layup.missing_prices import most_wanted
from core.layup.order import too_late
from core.layup.time_line import Span
from core.layup.work_list import Outlay, WorkList
from core.logbook.language.intervals import MONTH
from core.report import blocks as b
from core.report.blocks import SMALL, Axis, Block, Chart, Series, Table, Text, Value
from core.schedule.packages import Package
from core.schedule.work import When
from core.ship.tasks import Stop, StopKind

RULE = (
    "Work with no price is brought forward by at most this much of its interval: a third to meet a"
    " lay-up, a tenth to meet a docking (a quarter on the main engine), a tenth to join other work"
    " on its unit, and a quarter for a survey to join an overhaul. A ship that lays up has her main"
    " engine's heavy work done then."
)
_ROWS = 7  # kinds of machine with a row of their own
_OTHERS = "All others"


def stop_name(stop: Stop) -> str:
    kind = "port stay" if stop.kind == StopKind.PORT else stop.kind
    return f"{kind} of {stop.date:%d %b %Y}"


def season(work: WorkList) -> str:
    """What “next season” means for a ship with stops. Between dockings it is years."""
    if not work.calendar.is_given:
        return ""
    end = work.plan.problem.grid.season_end
    months = formatting.count(round((end - work.next_stop.date).days / MONTH), "month")
    return f"“Next season” is the {months} from the {stop_name(work.next_stop)} to {end:%d %b %Y}."


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _year(day: datetime.date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 366


def chart(work: WorkList, packages: list[Package]) -> Chart:
    ship, today = work.ship, work.schedule.today
    is_few = len(ship.machines) <= _ROWS
    names = {m.name: m.name if is_few else m.machine_type or m.name for m in ship.machines}
    tasks = Counter(names[task.machine] for task in ship.tasks)
    drives = {names[engine.name] for engine in ship.engines}
    busiest = sorted(
        dict.fromkeys(names.values()), key=lambda name: (name not in drives, -tasks[name])
    )
    rows = ["Stops", *busiest[:_ROWS], *([_OTHERS] if busiest[_ROWS:] else [])]
    heights = {name: float(len(rows) - n) for n, name in enumerate(rows)}
    marks: dict[When, dict[tuple[float, float], list[str]]] = {w: defaultdict(list) for w in When}
    for each in (each for each in packages if each.main and each.date <= work.end):
        place = _year(each.date), heights.get(names[each.machine], 1)
        marks[each.when][place].append(f"{each.date:%d %b %Y}: {each.machine}, {each.what}")
    stops = work.calendar.between(today, work.end)
    stops = stops if work.calendar.is_given or not work.has_schedule else []
    series: list[Series] = [
        b.series(
            b.SPANS,
            "",
            (_year(stop.date) for stop in stops),
            [heights["Stops"]] * len(stops),
            (_year(stop.date) + max(stop.days, 7) / 366 for stop in stops),
            (_capital(stop_name(stop)) for stop in stops),
        )
    ]
    # The second colour is the one that catches the eye.
    labels = {When.STOP: "At a stop", When.OVERDUE: "Overdue", When.SERVICE: "In service"}
    for colour, (when, label) in enumerate(labels.items()):
        if its := marks[when]:
            xs, ys = zip(*its, strict=True)
            tips = ("\n".join(each[:8]) for each in its.values())
            series.append(b.series(b.POINTS, label, xs, ys, tips=tips, colour=colour))
    years = range(today.year + 1, work.end.year + 1)
    return Chart(
        f"Packages up to {work.end:%b %Y}",
        Axis(
            "",
            ticks=tuple((float(year), f"Jan {year}") for year in years),
            limits=(_year(today) - 0.05, _year(work.end) + 0.05),
        ),
        Axis(
            "",
            ticks=tuple((height, name[:28]) for name, height in heights.items()),
            limits=(0.4, len(rows) + 0.6),
        ),
        tuple(series),
        wide=True,
    )


def _name(span: Span, work: WorkList) -> str:
    if not span.stop:
        return f"In service, {span.year}"
    is_assumed = work.calendar.is_given and work.calendar.is_assumed(span.stop)
    return _capital(stop_name(span.stop)) + (" (assumed)" if is_assumed else "")


def table(work: WorkList) -> Table:
    """Only the columns of which something is known."""
    spans, ship = time_line.spans(work), work.ship
    rows: list[list[Value]] = []
    bold = []
    for year in dict.fromkeys(span.year for span in spans):
        its = [span for span in spans if span.year == year]
        sums = [(s.packages, s.tasks, s.outlay.labour, s.outlay.cost) for s in its]
        for span, (packages, tasks, labour, cost) in zip(its, sums, strict=True):
            hours, budget = (
                (span.stop.labour_hours, span.stop.budget) if span.stop else (None, None)
            )
            over = "Over the limit" if max(span.over_budget, span.over_labour) > 0.01 else ""
            numbers = map(b.whole, (packages, tasks, labour or None, hours, cost or None, budget))
            rows.append([_name(span, work), *numbers, over])
        if len(its) > 1:
            packages, tasks, labour, cost = (sum(each) for each in zip(*sums, strict=True))
            bold.append(len(rows))
            rows.append(
                [
                    f"All {year}",
                    *map(b.whole, (packages, tasks, labour or None, None, cost or None, None)),
                    "",
                ]
            )
    headings = (
        "When",
        "Packages",
        "Tasks",
        "Labour, h",
        "Labour at hand, h",
        b.in_money("Cost", ship),
        b.in_money("Budget", ship),
        "",
    )
    known = {3: any(span.outlay.labour for span in spans), 5: work.has_prices}
    known |= {4: known[3], 6: known[5]}
    shown = [n for n in range(len(headings)) if known.get(n, True) and any(r[n] for r in rows)]
    lines = tuple(tuple(row[n] for n in shown) for row in rows)
    return Table("Five years", tuple(headings[n] for n in shown), lines, tuple(bold))


def cautions(work: WorkList) -> Iterator[str]:
    """Each limit that cannot be met, and with what it clashes."""
    currency = work.ship.settings.currency
    for fault, lines in time_line.clashes(work).items():
        first = lines[0]
        due = f", due {first.due_date:%d %b %Y}" if first.due_date else ""
        more = f" So with {formatting.count(len(lines) - 1, 'other task')}." if lines[1:] else ""
        cure = " Postpone it, or add a stop." if first.is_late else ""
        yield f"Clash: “{first.task.title}”{due}, {fault}.{more}{cure}"
    is_told = bool(work.plan.broken_limits()) and not work.has_schedule
    for span in time_line.spans(work):
        if not span.stop or (is_told and span.stop == work.next_stop):
            continue
        cause = "What is due, with your own changes," if work.ship.moves else "What is due"
        name, outlay = stop_name(span.stop), span.outlay
        if span.over_budget > 0.01:
            yield (
                f"Clash: the {name} is {formatting.money(span.over_budget, currency)} over the"
                f" budget. {cause} costs {formatting.money(outlay.cost, currency)} there."
            )
        if span.over_labour > 0.01:
            yield (
                f"Clash: the {name} needs {formatting.hours(span.over_labour)} more labour than it"
                f" has. {cause} takes {formatting.hours(outlay.labour)} there."
            )
    if late := dict.fromkeys(each.needed.label for each in too_late(work)):
        yield f"Too late by their lead times, unless on board: {formatting.listed(late, 4)}."


def prices_wanted(work: WorkList) -> str:
    names = [part.name for part in most_wanted(work)]
    return (
        f"The prices that would most change the plan: {formatting.listed(names)}." if names else ""
    )


def notes(work: WorkList) -> Iterator[Block]:
    if not work.calendar.is_given:
        yield Text(
            "No stops are given, so all work is dated in service. Give them on the Ship tab."
            if work.has_schedule
            else "No stops are given, so there is a lay-up now and one after every season.",
            SMALL,
        )
    lacking = prices_wanted(work)
    counted = "Only parts with a price are counted." if lacking and work.has_prices else ""
    said = (
        "Failures and checks are not counted.",
        counted,
        lacking,
        RULE if work.has_schedule else "",
    )
    yield Text(" ".join(filter(None, said)), SMALL)


def change(before: WorkList, after: WorkList) -> list[str]:
    """What a move does to each stop and year."""
    old, new = ({(s.year, s.stop): s for s in time_line.spans(w)} for w in (before, after))
    currency, said = before.ship.settings.currency, []
    for key, span in {**old, **new}.items():
        none = span._replace(tasks=0, outlay=Outlay(0, 0, 0))
        was, now = old.get(key, none), new.get(key, none)
        changes = [f"{was.tasks:,} to {formatting.count(now.tasks, 'task')}"]
        if round(now.outlay.labour - was.outlay.labour):
            changes.append(f"{was.outlay.labour:,.0f} to {formatting.hours(now.outlay.labour)}")
        if round(now.outlay.cost - was.outlay.cost):
            changes.append(
                f"{was.outlay.cost:,.0f} to {formatting.money(now.outlay.cost, currency)}"
            )
        if was.tasks != now.tasks or changes[1:]:
            said.append(f"{_name(span, after)}: from {', '.join(changes)}.")
    known = set(cautions(before))
    fresh = [line for line in cautions(after) if line not in known]
    return [*fresh, *said] or ["No stop or year has more work or less."]
