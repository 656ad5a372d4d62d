"""What `winterwork plan --json` prints. Its keys are public: add, never remove."""

from collections.abc import Iterable

from core.layup.missing_prices import most_wanted
from core.layup.plan import Line, Plan
from core.layup.time_line import Span, spans
from core.layup.work_list import WorkList
from core.report.common import Data, questions_data
from core.report.layup import summary as of_plan
from core.report.layup.overview import cautions, summary
from core.report.layup.packages import remark
from core.report.schedule.due_data import iso, task_data
from core.schedule.packages import Package
from core.schedule.work import WorkLine
from core.ship.records import RECONDITION, RENEW, Ship

_COSTS = ("layup_cost", "expected_failure_cost", "same_voyage_cost", "total_cost")
_CHANCES = ("expected_failures", "trouble_free")


def plan_data(plan: Plan) -> Data:
    def places(lines: Iterable[Line], action: str) -> list[Data]:
        return [line.slot._asdict() for line in lines if line.action == action]

    totals = plan.totals
    return {
        "replace": places(plan.work, RENEW),
        "recondition": places(plan.work, RECONDITION),
        "layup_cost": totals.layup_cost,
        "expected_failures": totals.expected_failures,
        "expected_failure_cost": totals.failure_cost,
        "same_voyage_cost": totals.same_voyage_cost,
        "trouble_free": totals.trouble_free,
        "total_cost": totals.total_cost,
        "gap": plan.gap,
        "unplanned": [
            {"part": name, "message": why} for name, why in plan.problem.unplanned.items()
        ],
        "summary": of_plan.summary(plan),
        "warnings": of_plan.cautions(plan),
        "questions": questions_data(plan.life_models.questions),
    }


def _line(line: WorkLine, package: Package, ship: Ship) -> Data:
    return {
        **task_data(line.task, ship),
        "when": str(line.when),
        "date": iso(line.date),
        "package": package.name,
        "why": ". ".join(filter(None, (line.why, remark(line)))),
        "layer": str(line.layer),
        "cost": line.cost,
        "due_date": iso(line.due_date),
        "where": str(line.place),
        "clash": line.clash or None,
    }


def _package(package: Package, ship: Ship) -> Data:
    parts = [
        {
            "part": part.label,
            "number": part.number,
            "new": part.is_new,
            "part_number": part.part_number or None,
        }
        for part in package.parts(ship)
    ]
    return {
        "name": package.name,
        "machine": package.machine,
        "when": str(package.when),
        "date": iso(package.date),
        "parts": parts,
    }


def _span(span: Span, work: WorkList) -> Data:
    stop = span.stop
    return {
        "year": span.year,
        "stop": stop and iso(stop.date),
        "kind": stop and str(stop.kind),
        "assumed": stop and work.calendar.is_assumed(stop),
        "packages": span.packages,
        "tasks": span.tasks,
        "labour_hours": span.outlay.labour,
        "cost": span.outlay.cost if work.has_prices else None,
    }


def _next_stop_costs(work: WorkList) -> Data:
    """Of all that `replace` names, whether the schedule or the plan put it there."""
    totals, cost = work.plan.totals, work.outlay(work.at_next_stop).cost
    return {"layup_cost": cost, "total_cost": totals.total_cost - totals.layup_cost + cost}


def work_data(work: WorkList) -> Data:
    ship, data = work.ship, plan_data(work.plan)
    unknown = [
        *(() if work.has_prices else _COSTS),
        *(_CHANCES if work.has_schedule and not work.plan.problem.costs_to_go else ()),
    ]
    return {
        "as_of": iso(work.schedule.today),
        "until": iso(work.until),
        **data,
        **dict.fromkeys(unknown),
        **(_next_stop_costs(work) if work.has_prices else {}),
        "replace": [
            {**slot._asdict(), "part": ship.label(slot.part)} for slot in work.renewed_next()
        ],
        "unplanned": data["unplanned"] if work.has_prices or not work.has_schedule else [],
        "work": [_line(line, package, ship) for package in work.packages for line in package.lines],
        "packages": [_package(package, ship) for package in work.packages],
        "time_line": [_span(span, work) for span in spans(work)],
        "prices_wanted": [part.name for part in most_wanted(work)],
        "summary": summary(work),
        "warnings": cautions(work),
    }
