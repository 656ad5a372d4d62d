"""Is anything drifting? What stands out, what to renew, and the readings behind it."""

import math
from collections.abc import Iterator

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Block, Heading, Text, Value
from core.ship.records import RENEW, Ship, Slot
from core.ship.study_inputs import inputs_of
from core.studies.drift import charts
from core.studies.drift.inputs import Inputs
from core.studies.drift.series import Panel
from core.studies.drift.statistics import FEWEST
from core.studies.drift.study import Finding, Result

QUESTION = "Is anything drifting?"


def on_list(ship: Ship) -> set[Slot]:
    return {choice.slot for choice in ship.choices if choice.action == RENEW}


def shown_what(result: Result, ship: Ship) -> str:
    wanted = inputs_of(ship, Inputs).what
    is_there = any(panel.watch.what == wanted for panel in result.panels)
    return wanted if is_there else result.findings[0].panel.watch.what


def blocks(result: Result, ship: Ship, on_paper: bool = False) -> Iterator[Block]:
    """The screen plots the reading that is picked; paper adds every one that stands out."""
    marked = [each for each in result.findings if each.stands_out]
    yield Text(headline(result) if result.done else "The readings are being checked.", LEAD)
    yield from (Text(text, WARNING) for text in _warnings(result))
    if marked:
        listed = on_list(ship)
        yield b.table(
            "What stands out",
            ("Reading", "What is seen", "Limit reached in", "What to do"),
            [(_name(f), _seen(f), _left(f), _advice(f, listed)) for f in marked],
        )
    what = shown_what(result, ship)
    for panel in result.panels:
        own = [each for each in result.findings if each.panel is panel]
        if panel.watch.what == what or (on_paper and any(each.stands_out for each in own)):
            yield Heading(panel.name)
            yield from charts.of_panel(panel, own)
            yield _panel_table(panel, own)
    notes = [note for panel in result.panels for note in panel.notes]
    if any(panel.by_date for panel in result.panels):
        notes.append(
            "Where there are no engine hours, next season is the year after the last date."
        )
    yield Text(
        f"Checked: {formatting.listed(dict.fromkeys(p.watch.what for p in result.panels), 30)}. If"
        " all were steady, the chance of any false alarm in one check would be"
        f" {formatting.exact(100 * result.false_alarms)}% at most. A change of load, fuel, weather"
        " or gauge also moves readings. Times to a limit assume that the present pace goes on."
        " Maker's"
        f" and class limits take precedence. {' '.join(notes)}".strip(),
        SMALL,
    )


def _name(finding: Finding) -> str:
    position = finding.track.position
    place = " of all cylinders" if finding.is_shared else f" no. {position}" if position else ""
    return f"{finding.panel.watch.what}{place} ({finding.panel.engine})"


def _can_tell(finding: Finding) -> bool:
    return len(finding.track.x) >= (2 if finding.panel.is_wear else FEWEST)


def headline(result: Result) -> str:
    due = [each for each in result.findings if each.is_due]
    drifting = [each for each in result.findings if each.is_drifting and not each.is_due]
    pieces = []
    if due:
        verb = "will be past"
        if all(each.outlook.is_past for each in due):
            verb = "is past" if len(due) == 1 else "are past"
        when = " next season" if verb == "will be past" else ""
        pieces.append(f"{_some(due)} {verb} the limit{when}")
    if drifting:
        pieces.append(f"{_some(drifting)} {'is' if len(drifting) == 1 else 'are'} drifting")
    if pieces:
        return "; ".join(pieces) + "."
    if not any(map(_can_tell, result.findings)):
        most = max(len(each.track.x) for each in result.findings)
        return (
            f"With {formatting.count(most, 'reading')} of each at most, it is too early to tell:"
            f" drift needs {FEWEST} readings, and the pace of wear needs 2."
        )
    if close := [each for each in result.findings if each.is_close]:
        return f"No drift is seen, but {_some(close)} may reach the limit next season."
    has_limits = any(
        p.watch.highest is not None or p.watch.lowest is not None for p in result.panels
    )
    return (
        "No drift is seen" + (", and no limit is in reach next season" if has_limits else "") + "."
    )


def _some(findings: list[Finding]) -> str:
    return _name(findings[0]) if len(findings) == 1 else formatting.count(len(findings), "reading")


def _warnings(result: Result) -> Iterator[str]:
    yield from (doubt for panel in result.panels for doubt in panel.doubts)
    wearing = [panel.watch for panel in result.panels if panel.is_wear]
    if bare := {w.what: None for w in wearing if w.highest is None and w.lowest is None}:
        yield (
            f"No limit is given for {formatting.listed(bare)}. Enter it, to see the hours that are"
            " left."
        )
    loose = [f for f in result.findings if f.is_due and f.panel.is_wear and not f.track.slot]
    if loose:
        yield (
            f"{formatting.listed(map(_name, loose), 3)} cannot be proposed for the lay-up list."
            " Choose the “Part that wears”, and check that the Ship tab has this engine and"
            " cylinder."
        )
    young = [each for each in result.findings if not _can_tell(each)]
    if young and len(young) < len(result.findings):
        yield f"Too few readings to judge: {formatting.listed(map(_name, young), 3, 'and')}."
    stale = {
        each.panel.name: None
        for each in result.findings
        if len(each.track.x) and each.panel.now - each.track.x[-1] > each.season
    }
    if stale:
        yield f"Last measured more than a season ago: {formatting.listed(stale, 3)}. Measure again."


def _amount(finding: Finding, value: float) -> str:
    return formatting.about(abs(value), finding.panel.watch.unit)


def _pace(finding: Finding) -> float | None:
    line = finding.outlook.line
    return line.slope * (365 if finding.panel.by_date else 1000) if line else None


def _per(panel: Panel) -> str:
    return "a year" if panel.by_date else "in 1,000 h"


def _seen(finding: Finding) -> str:
    sign, pace = finding.odd or finding.own, _pace(finding)
    if finding.panel.is_wear and pace is not None:
        faster = "; others far less" if sign else ""
        return f"Wears {_amount(finding, pace)} {_per(finding.panel)}{faster}"
    if sign is None:
        return (
            f"Reads {formatting.exact(finding.track.y[-1])} {finding.panel.watch.unit}".strip()
            if not finding.outlook.line
            else "Moves with the other cylinders"
        )
    moved = f"{'up' if sign.change > 0 else 'down'} {_amount(finding, sign.change)}"
    against = "the others" if finding.odd else "its past"
    when = {0: "Gradual", 1: "Last reading"}.get(sign.latest, f"Last {sign.latest} readings")
    return f"{when}: {moved} on {against}"


def _left(finding: Finding) -> Value:
    outlook, unit = finding.outlook, "days" if finding.panel.by_date else "h"
    if math.isinf(outlook.left):
        return ""
    if not outlook.left:
        return b.Figure("past it" if outlook.is_past else "probably past it", 0)
    if outlook.left > 25 * finding.season:
        return b.Figure("over 25 seasons", outlook.left)
    text = formatting.about(outlook.left, unit)
    if outlook.earliest is not None and formatting.about(outlook.earliest, unit) != text:
        text += f" (perhaps {formatting.figure(outlook.earliest, 2)})"
    return b.Figure(text, formatting.rounded(outlook.left, 2))


def _advice(finding: Finding, listed: set[Slot]) -> str:
    slot, sign = finding.track.slot, finding.odd or finding.own
    if slot in listed:
        return "On the lay-up list"
    if finding.is_due and finding.panel.is_wear:
        thin = (
            " (measure again first)"
            if len(finding.track.x) < 3 and not finding.outlook.is_past
            else ""
        )
        return f"Renew at the lay-up{thin}"
    if sign and sign.latest == 1:
        return "Take the reading again"
    return "Find the cause" if sign or finding.is_due else "Measure again at the lay-up"


def _panel_table(panel: Panel, findings: list[Finding]) -> b.Table:
    def with_unit(label: str) -> str:
        return f"{label}, {panel.watch.unit}".rstrip(", ")

    def row(each: Finding) -> tuple[Value, ...]:
        y = each.track.y
        quiet = "Nothing unusual" if _can_tell(each) else "Too few readings"
        last = (
            b.Figure(formatting.exact(round(y[-1], 4)), float(y[-1]), "General") if len(y) else ""
        )
        return (
            str(each.track.position or ("All" if each.is_shared else "Engine")),
            b.whole(len(y)),
            b.estimate(y[-1]) if each.is_shared else last,
            b.estimate(_pace(each), 2),
            _left(each),
            (
                "Reaches its limit"
                if each.is_due
                else "Drifting"
                if each.is_drifting
                else "Close call"
                if each.is_close
                else quiet
            ),
        )

    headings = ("Cylinder", "Readings", with_unit("Last"), with_unit(f"Change {_per(panel)}"))
    rows = map(row, sorted(findings, key=lambda each: each.track.position or 0))
    return b.table(panel.name, (*headings, "Limit reached in", "Finding"), rows)
