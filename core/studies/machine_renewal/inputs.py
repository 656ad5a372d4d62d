"""What the chief enters about the present machine and the new ones on offer."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from core.common import formatting, limits
from core.common.errors import Refusal
from core.ship.fields import MONEY, SHARE, TEXT, WHOLE, Field

MOST_CHALLENGERS = 20


class Challenger(NamedTuple):
    name: str = ""
    price: float | None = None
    fitting_cost: float = 0
    running_cost: float | None = None
    running_rise: float = 0.01
    repair_cost: float | None = None
    repair_rise: float = 0.1
    value_loss: float = 0.2
    first_year: int = 0
    longest_life: int | None = None


class Overhaul(NamedTuple):
    """A large cost that falls due if the present machine is still kept."""

    name: str = ""
    year: int = 0
    cost: float = 0


@dataclass(frozen=True)
class Inputs:
    study: ClassVar[str] = "machine"
    running_cost: float | None = None
    running_rise: float = 0.01
    repair_cost: float | None = None
    repair_rise: float = 0.1
    trend_of: str = ""  # the kind of machine whose trend gives the growth of repairs
    failure_cost: float | None = None
    resale: float = 0
    value_loss: float = 0.2
    years_left: int | None = None
    horizon: int = 20
    discount_rate: float | None = None  # None: the ship's
    improvement: float = 0
    price_rise: float = 0
    doubt: float = 0.2
    challengers: tuple[Challenger, ...] = ()
    overhauls: tuple[Overhaul, ...] = ()


# fmt: off
FIELDS = (
    Field("running_cost", "Running, this year", MONEY,
          "Fuel, oil and routine upkeep of the present machine in the coming year.", optional=True),
    Field("running_rise", "Running rises a year by", SHARE,
          "From wear alone. Leave inflation out, here and everywhere.", most=1),
    Field("repair_cost", "Repairs, this year", MONEY,
          "Repairs and lost time to expect in the coming year.", optional=True),
    Field("repair_rise", "Repairs rise a year by", SHARE,
          "How much dearer each year's repairs are than the last's.", most=1),
    Field("failure_cost", "Cost of a failure", MONEY,
          "Repair and lost time for one failure. Used only with repairs from a trend.",
          optional=True),
    Field("resale", "Would sell today for", MONEY, "After the cost of taking it out."),
    Field("value_loss", "Loses value a year by", SHARE,
          "The share of its resale value that it loses each year.", most=1),
    Field("years_left", "Must go within", WHOLE,
          "When rules or a lack of spares will end its service. Blank: no such limit.",
          "years", most=100, optional=True),
    Field("horizon", "Years ahead", WHOLE,
          "How long the ship will need such a machine. Whichever is aboard then is sold.",
          "years", 1, limits.SEASONS),
    Field("discount_rate", "Discount rate", SHARE,
          "How much less money counts for each year that it lies ahead. Blank: the ship's.",
          most=1, optional=True),
    Field("improvement", "New models improve a year by", SHARE,
          "How much less each year's model costs in running and repairs than the last's.",
          most=0.5),
    Field("price_rise", "New prices rise a year by", SHARE,
          "Over and above inflation. It may be negative.", least=-0.5, most=0.5),
    Field("doubt", "Figures may be out by", SHARE,
          "How far each cost and rate may be wrong, either way. It shows how firm the answer is.",
          most=0.9),
)
CHALLENGER_FIELDS = (
    Field("name", "Machine", TEXT, "A name for it.", optional=True),
    Field("price", "Price", MONEY, "The machine itself, at today's prices.", optional=True),
    Field("fitting_cost", "Fitting", MONEY, "Yard work and lost time, which resale never repays."),
    Field("running_cost", "Running a year", MONEY,
          "Fuel, oil and routine upkeep in its first year, for the same duty.", optional=True),
    Field("running_rise", "Running rises by", SHARE, "For each year of its age.", most=1),
    Field("repair_cost", "Repairs a year", MONEY,
          "Repairs and lost time in its first year, with a share of its overhauls.", optional=True),
    Field("repair_rise", "Repairs rise by", SHARE, "For each year of its age.", most=1),
    Field("value_loss", "Loses value by", SHARE,
          "The share of its resale value that it loses each year.", most=1),
    Field("first_year", "On sale in", WHOLE, "Years until it can be had. 0: now.",
          "years", most=100),
    Field("longest_life", "Life limit", WHOLE, "Blank: no limit.",
          "years", 1, 100, optional=True),
)
OVERHAUL_FIELDS = (
    Field("name", "Work", TEXT, "Such as a major overhaul or a class survey.", optional=True),
    Field("year", "Due in", WHOLE, "Years from now. 0: at this lay-up.", "years", most=100),
    Field("cost", "Cost", MONEY, "Saved if the machine is renewed by then."),
)
# fmt: on


def name_of(inputs: Inputs, offer: int) -> str:
    return inputs.challengers[offer].name or f"new machine {offer + 1}"


def in_use(inputs: Inputs) -> tuple[Field, ...]:
    """The settings that count, since repairs are either typed or taken from a trend."""
    idle = ("repair_cost", "repair_rise") if inputs.trend_of else ("failure_cost",)
    return tuple(spec for spec in FIELDS if spec.name not in idle)


def check(inputs: Inputs) -> None:
    blank = [
        f"“{spec.heading}”"
        for spec in in_use(inputs)
        if spec.kind == MONEY and getattr(inputs, spec.name) is None
    ]
    steps = (
        [f"enter {formatting.listed(blank)} for the present machine on the right"] if blank else []
    )
    steps += ["add one or more under “New machines”"] if not inputs.challengers else []
    if steps:
        raise Refusal(
            f"To begin, {', then '.join(steps)}. The worked example above shows what you will get."
        )
    if len(inputs.challengers) > MOST_CHALLENGERS:
        raise Refusal(f"The limit is {MOST_CHALLENGERS} new machines. Remove some.")
    for spec in FIELDS:
        spec.check(getattr(inputs, spec.name))
    for work in inputs.overhauls:
        for spec in OVERHAUL_FIELDS:
            spec.check(getattr(work, spec.name))
    for n, challenger in enumerate(inputs.challengers):
        for spec in CHALLENGER_FIELDS:
            value = getattr(challenger, spec.name)
            if value is None and spec.kind == MONEY:
                raise Refusal(
                    f"“{spec.heading}” is blank for {name_of(inputs, n)}. Enter it under “New"
                    " machines”."
                )
            spec.check(value)
    soonest = min(challenger.first_year for challenger in inputs.challengers)
    if soonest >= inputs.horizon:
        raise Refusal(
            "No new machine is on sale within the years ahead. Look further ahead, or add one that"
            " is on sale sooner."
        )
    if inputs.years_left is not None and inputs.years_left < soonest:
        raise Refusal(
            f"The present machine must go within {formatting.count(inputs.years_left, 'year')}, but"
            f" no new one is on sale for {formatting.count(soonest, 'year')}. Add one that is on"
            " sale sooner."
        )
