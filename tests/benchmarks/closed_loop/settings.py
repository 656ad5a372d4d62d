"""The simulated ships, and the kinds of record that they keep."""

from typing import NamedTuple

SEASON, DELAY, VOYAGE, PORT, RUNNING = 4000, 1900, 50, 8, 750


class Kind(NamedTuple):
    name: str
    count: int
    shape: float  # the reference life, from which each ship's true one differs
    scale: float
    price: float
    repair_cost: float
    repair_hours: float
    renewed: bool = True
    has_reference: bool = True  # whether the chief is told it


class Machine(NamedTuple):
    name: str
    kinds: tuple[Kind, ...]
    type: str = ""  # blank for the main engines
    hours: float = SEASON
    beyond_repair: float = 0  # the further cost of a failure, where it is no main engine


# Six parts of the 1991 paper, and two that are renewed often.
ENGINE = (
    Kind("Connecting rod bearing", 8, 3.432, 31_699, 2000, 4000, 16),
    Kind("Cylinder head", 8, 1.544, 69_764, 20_000, 20_000, 8, renewed=False),
    Kind("Cylinder jacket", 8, 2.195, 74_802, 10_000, 10_000, 16, renewed=False),
    Kind("Cylinder liner", 8, 1.424, 83_769, 10_300, 10_300, 16),
    Kind("Fuel cam", 8, 0.71, 60_358, 3000, 3000, 16, renewed=False),
    Kind("Turbocharger", 1, 1.52, 31_756, 29_700, 27_000, 30),
    Kind("Piston rings", 8, 3.5, 30_000, 3000, 6000, 16),
    Kind("Exhaust valve", 8, 2.23, 14_000, 1500, 3000, 6),
)
WRECKER = Kind("Main bearing", 8, 3.5, 90_000, 2500, 400_000, 200, has_reference=False)
GENERATOR = (
    Kind("Fuel injector", 6, 2.5, 12_000, 400, 900, 3),
    Kind("Piston rings", 6, 3, 35_000, 900, 5000, 20, has_reference=False),
    Kind("Connecting rod bearing", 6, 3.2, 50_000, 700, 40_000, 60, has_reference=False),
)
COMPRESSOR = (Kind("Piston rings", 2, 2, 8000, 200, 600, 6, has_reference=False),)
AUXILIARIES = (
    *(
        Machine(f"Generator {n}", GENERATOR, "Generator", hours, 3000)
        for n, hours in ((1, 3000), (2, 3000), (3, 2000))
    ),
    *(Machine(f"Air compressor {n}", COMPRESSOR, "Air compressor", 1000, 500) for n in (1, 2)),
)


class Setting(NamedTuple):
    title: str
    kept_to_intervals: bool = True
    seasons_logged: int | None = None  # None: the whole life of the engine
    without_reference: int = 0
    lognormal: bool = False
    bad_cylinder: float = 1  # how many times as fast its parts wear
    botched: float = 0
    caught: float = 0
    wrecker: bool = False
    defect_list: bool = False
    auxiliaries: bool = False


SETTINGS = (
    Setting("Everything was run to failure", kept_to_intervals=False),
    Setting("The crew kept to the maker's intervals"),
    Setting("It starts in mid-life, two seasons ago", seasons_logged=2),
    Setting("Five of eight parts have no reference", without_reference=5),
    Setting("Lives are lognormal", lognormal=True),
    Setting("One cylinder's parts last a third as long", bad_cylinder=3),
    Setting("5% of fittings go wrong within hundreds of hours", botched=0.05),
    Setting("Inspection catches 80% of coming failures", caught=0.8),
    Setting("A bearing with no reference can wreck the crankshaft", wrecker=True),
    Setting(
        "Mid-life, that bearing, and 1% of fittings go wrong",
        seasons_logged=2,
        wrecker=True,
        botched=0.01,
    ),
    Setting("A defect list with no overhauls in it, and today's hours", defect_list=True),
    Setting("A whole engine room, with 2% of fittings going wrong", auxiliaries=True, botched=0.02),
)


def failure_cost(machine, kind):
    """On a twin that drops from 13.6 knots to 10 with one engine out, on 80% of the fuel."""
    if machine.type:
        return kind.repair_cost + machine.beyond_repair
    slow, ratio = VOYAGE / 2, 13.6 / 10
    delay = (ratio - 1) * slow + max(kind.repair_hours - PORT, 0)
    return kind.repair_cost + DELAY * delay + RUNNING * (0.8 * ratio - 1) * slow
