"""The plant as the chief describes it, and the settings of the four studies that share it."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from core.ship.fields import FLAG, MONEY, NUMBER, SHARE, TEXT, WHOLE, Field

# The period that the fault tree is about.
VOYAGE, SEASON, NO_REPAIR = "one voyage", "a season", "no repairs"
# What a failure does to the ship, mildest first.
NO_LOSS, REDUCED, STOPPED = "no loss of power", "reduced power", "ship stopped"
EFFECTS = (NO_LOSS, REDUCED, STOPPED)
# The order of the worksheet.
BY_COST, BY_WORST = "cost a season", "worst case"


class Row(NamedTuple):
    """A row of the Plant sheet. A shared item has one for each group that it is part of."""

    name: str = ""
    part_of: str = ""
    needed: int | None = None
    chance: float | None = None  # in one voyage
    needed_for_full: int | None = None
    rate: float | None = None  # per 1,000 h
    shape: float | None = None
    scale: float | None = None
    hours: float | None = None
    repair_hours: float | None = None
    repair_cost: float | None = None
    standby: bool = False
    start_chance: float | None = None
    waiting_rate: float | None = None  # per 1,000 h


class ModeEdit(NamedTuple):
    """The chief's word on a line of the worksheet. What is blank stays as it was worked out."""

    item: str = ""
    mode: str = ""
    effect: str | None = None
    failures: float | None = None  # in a season
    downtime: float | None = None
    cost: float | None = None
    remedy: str = ""


class Safeguard(NamedTuple):
    """`if_works` and `if_fails` name an outcome or a later safeguard. Blank: the next one."""

    name: str = ""
    item: str = ""
    chance: float | None = None
    if_works: str = ""
    if_fails: str = ""


class Ending(NamedTuple):
    name: str = ""
    cost: float | None = None


@dataclass(frozen=True)
class Inputs:
    study: ClassVar[str] = "plant"

    rows: tuple[Row, ...] = ()  # none: the engines alone
    period: str = VOYAGE
    after_layup: bool = False
    crews: int = 1
    usual_repair_hours: float = 8
    new_start_chance: float = 0.02
    seasons: int = 2000
    fixed_repairs: bool = False
    rank_by: str = BY_COST
    acceptable_cost: float = 20_000
    acceptable_worst: float | None = None
    mode_edits: tuple[ModeEdit, ...] = ()
    start: str = ""
    start_frequency: float | None = None
    safeguards: tuple[Safeguard, ...] = ()
    endings: tuple[Ending, ...] = ()


# fmt: off
ROW = (
    Field("name", "Item", TEXT,
          "A machine or a group of them. The name of an engine brings in all its parts."),
    Field("part_of", "Part of", TEXT, "The group it belongs to. Blank for the top group.",
          optional=True),
    Field("needed", "Needed", WHOLE,
          "A group works while this many of its members work. Blank: all of them.",
          least=1, most=1e6, optional=True),
    Field("chance", "Chance of failure", SHARE,
          "The chance that it fails in one voyage. Give this, or a failure rate, or a life.",
          most=1, optional=True),
    Field("needed_for_full", "Needed for full power", WHOLE,
          "With fewer members than this the ship goes on at reduced power. Blank: as Needed.",
          least=1, most=1e6, optional=True),
    Field("rate", "Failures per 1000 hours", NUMBER,
          "Its failure rate while running. One failure in 20,000 h is 0.05.",
          most=100, optional=True),
    Field("shape", "Shape", NUMBER,
          "Weibull shape of its life. Above 1 it wears out; 1 is failure at random.",
          "", 0.1, 50, optional=True),
    Field("scale", "Scale hours", NUMBER,
          "Weibull scale of its life: the hours by which 63% have failed.", "h", 1, optional=True),
    Field("hours", "Hours now", NUMBER,
          "Running hours since it was new or overhauled. Needed with a life.", "h", optional=True),
    Field("repair_hours", "Repair hours", NUMBER, "How long it is out for one failure.",
          "h", most=100_000, optional=True),
    Field("repair_cost", "Repair cost", MONEY,
          "Parts and call-out for one failure, without the delay.", optional=True),
    Field("standby", "Standby", FLAG,
          "It waits, and is started when its group runs short.", optional=True),
    Field("start_chance", "Chance of not starting", SHARE,
          "The chance that a standby unit fails to start when it is wanted.",
          most=1, optional=True),
    Field("waiting_rate", "Failures per 1000 hours waiting", NUMBER,
          "A standby unit's failure rate while it waits. Blank: none.", most=100, optional=True),
)
# fmt: on
