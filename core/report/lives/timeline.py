"""Each position's history as a line along the engine's hours."""

from core.history.observation_start import engine_cover
from core.lives.estimate import LifeModels
from core.report import blocks as b
from core.report.blocks import Axis, Chart
from core.report.lives.charts import entry_text
from core.ship.records import FAILURE, FOUND, INSPECTED, Entry, Slot

_MOST_ENTRIES = 4000  # the latest; more could not be told apart


def _kind(entry: Entry) -> tuple[str, int]:
    if entry.cause in (FAILURE, FOUND):
        return "Failure", 1
    return ("Inspection", 2) if entry.action == INSPECTED else ("Planned work", 3)


def timeline(life_models: LifeModels, engine_name: str, part: str) -> Chart:
    ship = life_models.ship
    engine = ship.machine(engine_name)
    positions = range(1, ship.part(part).per_engine + 1)
    ages = [life_models.history.ages[Slot(engine_name, part, n)].hours for n in positions]
    rows = tuple(-float(position) for position in positions)
    now = (engine.hours_now,) * len(rows)
    fitted = tuple(max(engine.hours_now - age, 0) for age in ages)
    watched = (engine_cover(ship)[engine_name],) * len(rows)
    found = [
        b.Series(b.SPANS, "", watched, rows, now, colour=2, thickness=0.02),
        b.Series(b.SPANS, "The part in place now", fitted, rows, now, thickness=0.4),
    ]
    entries = [
        e for e in ship.entries if e[:2] == (engine_name, part) and e.position and not e.deleted
    ][-_MOST_ENTRIES:]
    for name, colour in sorted({_kind(entry) for entry in entries}, reverse=True):
        alike = [entry for entry in entries if _kind(entry)[0] == name]
        found.append(
            b.series(
                b.POINTS,
                name,
                (e.meter for e in alike),
                (-e.position for e in alike),
                tips=map(entry_text, alike),
                colour=colour,
            )
        )
    ticks = tuple((row, f"No. {-row:.0f}") for row in rows[:: 1 + len(rows) // 21])
    return Chart(
        f"{part}, {engine_name}", Axis("Engine hours, h"), Axis("", ticks=ticks), tuple(found)
    )
