"""What the trend study says: its answer, and the cautions that go with it."""

import math
from collections.abc import Iterator

from core.common import formatting
from core.lives.cautions import FEW_FAILURES
from core.studies.trend import inputs, study
from core.studies.trend.arithmetic_process import Span
from core.studies.trend.histories import RepairHistory
from core.studies.trend.power_law import tested
from core.studies.trend.study import Group

FINDINGS = {
    study.TOO_SHORT: "Too short a record to tell",
    study.STEADY: "No clear trend",
    study.IMPROVING: "Failing less often",
    study.WORSENING: "Failing more often",
    study.SLOWER_REPAIRS: "Repairs take longer",
}
_REACH = 2  # the power law is trusted to so many times the greatest age on record


def unit_of(group: Group) -> str:
    names = {inputs.NOT_STATED: "units of time", inputs.THOUSANDS: "thousand hours"}
    return names.get(group.kind.unit, group.kind.unit)


def per_unit(group: Group) -> str:
    names = {inputs.NOT_STATED: "unit of time", inputs.THOUSANDS: "1,000 hours"}
    return "per " + names.get(group.kind.unit, group.kind.unit.removesuffix("s"))


def ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10)
    return f"{number:,}{ending or 'th'}"


def age_text(group: Group, age: float) -> str:
    text = formatting.about(age, unit_of(group), 3)
    if group.per_year and group.kind.unit != "years" and age > group.per_year / 2:
        text += f" ({age / group.per_year:,.1f} years)"
    return text


def age_in_reach(group: Group) -> float | None:
    age = group.cheapest_age()
    return age if age and age <= _REACH * max(m.age for m in group.machines) else None


def headline(group: Group) -> str:
    return f"{group.name}: {_answer(group)}"


def _answer(group: Group) -> str:
    if group.verdict == study.TOO_SHORT:
        count = formatting.count(group.failures, "failure")
        return (
            f"with {count}, the record is too short to show a trend, so it is no ground for"
            " replacing."
        )
    if group.verdict == study.STEADY:
        return "failures show no clear trend, so the record is no ground for replacing."
    if group.verdict == study.IMPROVING:
        return "failures are coming less often, so go on repairing."
    found = (
        "failures are coming faster"
        if group.verdict == study.WORSENING
        else "each repair takes longer than the last"
    )
    if group.best:
        due = sum(len(machine.failures) >= group.best for machine in group.machines)
        reached = ""
        if due:
            many = f"{due} of the {len(group.machines)} {'has' if due == 1 else 'have'}"
            reached = f", which {'it has' if len(group.machines) == 1 else many} reached"
        return (
            f"{found}, and it is cheapest to replace at the {ordinal(group.best)} failure{reached}."
        )
    if not group.cycles and not group.is_growing:
        return f"{found}, but the record is too short or uneven to say when to replace."
    if not group.is_costed:
        return f"{found}; whether replacing pays depends on the costs, which are not yet given."
    if not group.cycles and (age := age_in_reach(group)):
        return f"{found}, and it is cheapest to replace at an age of about {age_text(group, age)}."
    return f"{found}, but at these costs repairing stays cheaper as far as the record can see."


def standing(group: Group, machine: RepairHistory) -> str:
    if group.best:
        left = group.best - len(machine.failures)
        if left > 1:
            return f"Repair {formatting.count(left - 1, 'more time')}, then replace"
        if left <= 0 and machine.end is None:
            return "Replace rather than repair again"
        return "Replace at its next failure" + (" (overdue)" if left <= 0 else "")
    if not group.cycles and (age := age_in_reach(group)):
        left_to_run = formatting.about(age - machine.age, unit_of(group))
        return "Replace: past that age" if machine.age >= age else f"Repair for {left_to_run} more"
    is_open = not group.is_costed and (group.cycles or group.is_growing)
    return "Depends on the costs" if is_open else "Go on repairing"


def holding(span: Span, currency: str) -> str:
    least, most = (
        formatting.about_money(span.least, currency),
        formatting.about(span.most, currency, 3),
    )
    if math.isinf(span.most):
        return f"{least} or more" if span.least else "any sum"
    return f"between {least} and {most}" if span.least else f"up to {most}"


def to_do(group: Group) -> Iterator[str]:
    """What the chief should enter or look at before acting on the answer."""
    yield from group.fleet.doubts
    if group.verdict == study.TOO_SHORT:
        usable = sum(len(tested(machine)) for machine in group.machines)
        yield (
            f"A trend needs at least {study.FEWEST} failures that were followed by more running,"
            f" and the record has {usable}. Add earlier failures, or machines of the same kind."
        )
    if not (group.cycles or group.is_growing):
        return
    wanted = ["“Replacement cost”"] if not group.kind.replacement_cost else []
    if not group.repair_bill:
        wanted.append(
            "“Cost of a repair”" + (" or “Cost of a day in repair”" if group.repairs else "")
        )
    if group.kind.unit == inputs.NOT_STATED:
        wanted.append("“Ages are in”, as the record does not settle its unit")
    if wanted:
        yield f"Enter {formatting.listed(wanted)}."
    if group.verdict == study.WORSENING and (group.laplace_apart or 0) <= study.CRITICAL:
        yield (
            "The trend rests on failures that came at the same moment. Counted once each, they"
            " show no clear trend, so wait for more of the record before spending on it."
        )
    most = max(len(machine.failures) for machine in group.machines)
    if group.cycles and most > len(group.cycles.runs):
        yield (
            "The runs do not shorten evenly: the straight line leaves none after the"
            f" {ordinal(len(group.cycles.runs))} failure, yet the record goes on to the"
            f" {ordinal(most)}. Take the failure to replace at as a rough guide."
        )


def cautions(group: Group) -> Iterator[str]:
    """The gravest first."""
    if group.verdict != study.TOO_SHORT and group.failures < FEW_FAILURES:
        yield (
            f"The finding rests on only {formatting.count(group.failures, 'failure')}, so it is"
            " rough. Import earlier failures, or machines of the same kind."
        )
    if group.cycles:
        yield (
            "A short record exaggerates the trend, since only short runs fit into it twice. The"
            " new machine is taken to be as the old one was when new."
        )
        if any(machine.start for machine in group.machines):
            yield (
                "The record does not go back to new, so failures are numbered from where it"
                " begins, and a new machine may last longer than is shown."
            )
    elif group.verdict in (study.WORSENING, study.SLOWER_REPAIRS):
        why = "the runs do not shorten by a clear, even step"
        if group.unseen > study.MOST_UNSEEN:
            why = (
                f"{formatting.chance(group.unseen)} of the running lies before the record begins,"
                " so failures cannot be counted from new"
            )
        elif group.unfinished > study.MOST_UNFINISHED:
            why = (
                f"{formatting.chance(group.unfinished)} of the record lies in runs that have not"
                " ended, so the ended ones are the short ones"
            )
        yield f"No failure is named to replace at: {why}."
    if group.kind.repair_day_cost and not group.repairs:
        yield "The record has no repair times, so “Cost of a day in repair” is not used."
    yield from group.fleet.notes
