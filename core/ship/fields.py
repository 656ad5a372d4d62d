"""What the chief may set, with its heading, range and explanation.

The workbook, the Ship tab and the checks all read these lists, so they cannot drift apart.
"""

import math
from dataclasses import dataclass
from typing import Any

from core.common import formatting, limits
from core.common.errors import Refusal
from core.ship.records import BLEND, OWN, REFERENCE, RENEWED, REPAIRED, Role
from core.ship.tasks import StopKind

TEXT, NAMES, CHOICE, FLAG = "text", "names", "choice", "flag"
NUMBER, WHOLE, MONEY, SHARE = "number", "whole", "money", "share"
NUMERIC = (NUMBER, WHOLE, MONEY, SHARE)
_TINY = 1e-6  # the least of a number that others are divided by


@dataclass(frozen=True)
class Field:
    name: str  # the record's attribute
    heading: str  # in the workbook and on the screen
    kind: str
    help: str
    unit: str = ""
    least: float = 0
    most: float = 1e12
    positive: bool = False
    optional: bool = False
    options: tuple[str, ...] = ()

    def check(self, value: Any) -> None:
        if value is None or value == "":
            if not self.optional:
                raise Refusal(f"{self.heading} is blank. Enter a value.")
        elif self.kind == CHOICE:
            if value not in self.options:
                allowed = formatting.listed((f"“{option}”" for option in self.options), last="or")
                raise Refusal(f"{self.heading} is “{value}”. Enter {allowed}.")
        elif self.kind in NUMERIC:
            self._check_number(value)

    def _check_number(self, value: float) -> None:
        if not math.isfinite(value):
            raise Refusal(f"{self.heading} is not a number. Enter a number.")
        given = f"{self.heading} is {self.show(value)}"
        if self.positive and value <= 0:
            raise Refusal(f"{given}, but it must be above zero. Enter a larger number.")
        if value < 0 <= self.least:
            raise Refusal(f"{given}, but it cannot be negative. Enter {self._range()}.")
        if not self.least <= value <= self.most:
            raise Refusal(f"{given}, which is past the limit. Enter {self._range()}.")
        if self.kind == WHOLE and value != int(value):
            raise Refusal(f"{given}. Enter a whole number.")

    def _range(self) -> str:
        if self.most >= 1e12:
            return f"{self.show(self.least)} or more, up to a million million"
        return f"a value from {self.show(self.least)} to {self.show(self.most)}"

    def show(self, value: Any) -> str:
        if value is None:
            return ""
        if self.kind == NAMES:
            return ", ".join(value)
        if self.kind == FLAG:
            return "yes" if value else "no"
        if self.kind == SHARE:
            return f"{formatting.exact(value * 100)}%"
        return value if self.kind in (TEXT, CHOICE) else formatting.exact(value)


# fmt: off
SETTINGS = (
    Field("name", "Name", TEXT, "The ship's name, as it should stand on the printed list."),
    Field("currency", "Currency", TEXT, "Printed beside every cost. Nothing is converted.",
          optional=True),
    Field("season_hours", "Season hours", NUMBER,
          "Running hours of each engine from one lay-up to the next.", "h", 1, 100_000),
    Field("voyage_hours", "Voyage hours", NUMBER,
          "Running hours from one port to the next.", "h", _TINY, 100_000, positive=True),
    Field("port_hours", "Port hours", NUMBER,
          "A usual stay in port. With two or more engines, a repair that fits into it "
          "holds the ship no longer.", "h", most=100_000),
    Field("speed", "Speed", NUMBER, "Service speed on all engines.", "kn", _TINY, positive=True),
    Field("speed_one_out", "Speed with one engine out", NUMBER,
          "Speed on one engine fewer. Not used for a ship with one engine.", "kn", _TINY,
          positive=True),
    Field("running_cost", "Running cost per hour", MONEY,
          "Fuel, oil and crew for an hour under way."),
    Field("running_share", "Running cost share with one engine out", SHARE,
          "What an hour under way costs on one engine fewer, as a share of the usual.", most=2),
    Field("delay_cost", "Delay cost per hour", MONEY,
          "What the company loses for each hour the ship is late."),
    Field("repair_cost_per_hour", "Repair cost per hour", MONEY,
          "Labour for each hour of a repair in the season, on top of the part's Repair cost."),
    Field("repair_cost_rise", "Each further repair dearer by", SHARE,
          "Used only on the Lives tab, for the interval with repair costs that rise.", most=10),
    Field("seasons_ahead", "Seasons ahead", WHOLE,
          "How far the plan looks. A dear part needs several seasons to pay for itself. "
          "Use fewer if the ship will leave service sooner.", "", 1, limits.SEASONS),
    Field("discount_rate", "Discount rate", SHARE,
          "How much less money counts for each year that it lies ahead.", most=1),
    Field("budget", "Budget", MONEY,
          "The most the next stop's parts and jobs may cost. Blank: no limit.", optional=True),
    Field("labour_limit", "Lay-up labour hours", NUMBER,
          "The most labour the next stop can take. Blank: no limit.", "h", optional=True),
    Field("failure_ceiling", "Most failures next season", NUMBER,
          "A ceiling on the failures to expect next season, met even at a loss. Blank: none.",
          optional=True, positive=True),
    Field("spares_chance", "Chance of not running out of spares", SHARE,
          "How sure you want to be that the spares of a part last the season.",
          least=0.5, most=0.9999),
    Field("simulated", "Simulated", FLAG,
          "The logbook was made up by simulation. Every printout then says so."),
)

MACHINE = (
    Field("name", "Engine", TEXT, "The machine's name, as the ship's sheets write it."),
    Field("hours_now", "Hours now", NUMBER,
          "The machine's total running hours today, with those of any earlier meter.", "h"),
    Field("log_starts_at", "Logbook starts at", NUMBER,
          "The running hours from which the logbook is complete. 0: since the machine was new.",
          "h"),
    Field("machine_type", "Type", TEXT,
          "Machines of one type share their parts and pool their lives. Blank: a main engine.",
          optional=True),
    Field("role", "Role", CHOICE,
          "Propulsion: it drives the ship. Standby: another can take over. Or other.",
          options=tuple(map(str, Role))),
    Field("has_meter", "Has a meter", FLAG, "Without one, its tasks go by the calendar alone."),
    Field("hours_a_year", "Hours a year", NUMBER,
          "How much it runs. Due dates are forecast from this. Blank: the ship's Season hours.",
          "h", most=100_000, optional=True),
    Field("failure_cost", "Cost of a failure", MONEY,
          "What a failure costs beyond its repair, if the machine does not drive the ship. Blank: "
          "nothing, or with a standby the risk of losing that too.", optional=True),
)

PART = (
    Field("name", "Part", TEXT, "The kind of part."),
    Field("per_engine", "Per engine", WHOLE, "How many each machine has.", "", 1, limits.POSITIONS),
    Field("shape", "Shape", NUMBER,
          "Weibull shape of the reference life. Above 1 it wears out; 1 is failure at random.",
          "", 0.1, 50, optional=True),
    Field("scale", "Scale hours", NUMBER,
          "Weibull scale of the reference life: the hours by which 63% have failed.",
          "h", 1, optional=True),
    Field("replacement_cost", "Replacement cost", MONEY,
          "Renewing one at the lay-up, without opening-up jobs.", optional=True),
    Field("repair_cost", "Repair cost", MONEY,
          "Parts and call-out for one failure in the season, without the delay. "
          "Blank: the same as Replacement cost.", optional=True),
    Field("repair_hours", "Repair hours", NUMBER,
          "How long the engine is out for one failure.", "h", most=100_000),
    Field("on_failure", "On failure", CHOICE,
          "Repaired: mended, and it keeps its age. Renewed: exchanged for a new one.",
          options=(REPAIRED, RENEWED)),
    Field("needs", "Needs", NAMES,
          "The opening-up jobs it needs, with commas between them.", optional=True),
    Field("limit_hours", "Limit hours", NUMBER,
          "A maker's or class limit that must never be passed. Blank: none.",
          "h", optional=True, positive=True),
    Field("maker_interval", "Maker's interval", NUMBER,
          "The interval the maker advises. The plan is compared with it, not bound by it.",
          "h", optional=True, positive=True),
    Field("life_source", "Life source", TEXT,
          "Where the reference life comes from. It is printed with the list.", optional=True),
    Field("life_choice", "Life to use", CHOICE,
          "Blend: the reference life corrected by the record. Or pin the reference, or the "
          "ship's own record.", options=(BLEND, REFERENCE, OWN)),
    Field("labour_hours", "Labour hours", NUMBER,
          "Labour to renew or recondition one at the lay-up.", "h"),
    Field("recondition_cost", "Reconditioning cost", MONEY,
          "Reconditioning one at the lay-up. Blank: it cannot be reconditioned.", optional=True),
    Field("recondition_share", "Reconditioning takes off", SHARE,
          "The share of its hours that reconditioning takes off a part.",
          most=1, optional=True, positive=True),
    Field("stock", "Spares on board", WHOLE,
          "How many spares the ship carries now. Blank: not counted.", most=1e6),
    Field("class_minimum", "Class minimum", WHOLE, "How many spares class requires.", most=1e6),
    Field("machine_type", "Type of machine", TEXT,
          "The Type of the machines that have this part. Blank: the main engines.", optional=True),
    Field("part_number", "Part number", TEXT, "The maker's number, for the order.", optional=True),
    Field("lead_days", "Lead days", NUMBER, "From ordering it to having it on board.", most=3650,
          optional=True),
)

JOB = (
    Field("name", "Job", TEXT, "Opening-up work, such as lifting a head."),
    Field("cost", "Cost", MONEY, "Paid once for a cylinder, however many of its parts need it."),
    Field("labour_hours", "Labour hours", NUMBER, "Labour for the job on one cylinder.", "h"),
)

STOP = (
    Field("kind", "Kind", CHOICE, "Machines gather no hours in a lay-up or a dry dock.",
          options=tuple(map(str, StopKind))),
    Field("days", "Days", NUMBER, "How long she stays.", most=3650),
    Field("budget", "Budget", MONEY, "The most its parts and jobs may cost. Blank: no limit.",
          optional=True),
    Field("labour_hours", "Labour hours", NUMBER, "The most labour it can take. Blank: no limit.",
          "h", optional=True),
)

AGE = (
    Field("engine", "Engine", TEXT, "The engine."),
    Field("part", "Part", TEXT, "The kind of part."),
    Field("position", "Position", WHOLE, "The cylinder or unit.", "", 1, limits.POSITIONS),
    Field("hours", "Hours", NUMBER, "Running hours since the part was new.", "h"),
)
# fmt: on


def named(fields: tuple[Field, ...], name: str) -> Field:
    return next(field for field in fields if field.name == name)


ZERO_IF_BLANK = ("stock", "class_minimum", "labour_hours")


def is_given(spec: Field, record: Any) -> bool:
    """False for the 0 that is kept in place of a blank. A stock of 0 may be a count."""
    if spec.name not in ZERO_IF_BLANK or getattr(record, spec.name):
        return True
    return spec.name == "stock" and record.stock_counted
