"""The availability study in words, tables and a chart."""

from collections.abc import Iterator

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Block, Figure, Heading, Text
from core.ship.records import Ship
from core.studies.plant.availability import Result, lost_money
from core.studies.plant.report.formatting import how_often, warned
from core.studies.plant.states import FULL, REDUCED, STOPPED

_LEVELS = ("Full power", "Reduced power", "Stopped")


def _share(share: float) -> str:
    """Two digits of whichever is smaller: the share, or the rest."""
    rest = formatting.rounded(100 * min(share, 1 - share), 2)
    if 0 < rest < 0.001:
        return "under 0.001%" if share < 0.5 else "over 99.999%"
    return f"{formatting.exact(rest if share < 0.5 else 100 - rest)}%"


def _hours(hours: float) -> b.Value:
    if abs(hours) < 0.01:
        return Figure("0" if abs(hours) < 1e-9 else "next to 0", hours, "0.00")
    return b.whole(hours) if hours >= 100 else b.estimate(hours, 2)


def blocks(result: Result, ship: Ship) -> Iterator[Block]:
    shares, season = result.shares, result.plant.settings.season_hours
    levels = [FULL, REDUCED, STOPPED] if result.plant.has_reduced_power else [FULL, STOPPED]
    last = result.simulated[-1] if result.simulated else None
    verdict = _verdict(result, levels[1:]) if result.is_complete else None
    is_doubted = shares.is_rough or bool(verdict and verdict.style == WARNING)
    trusted = last.by_power if last and is_doubted else shares.by_power
    hours = [share * season for share in trusted]
    slow = f" {_hours(hours[REDUCED])} h at reduced power and" if REDUCED in levels else ""
    yield Text(
        f"{'By the simulation, expect' if last and is_doubted else 'Expect'} full power"
        f" {_share(trusted[FULL])} of the time, with{slow} {_hours(hours[STOPPED])} h stopped in a"
        f" season of {formatting.hours(season)}.",
        LEAD,
    )
    yield from warned(result.warnings)
    yield b.table(
        "Availability",
        (
            "Power",
            "Share of the time",
            "Calculated, h a season",
            "Simulated, h a season",
            "Give or take, h",
        ),
        (
            (
                _LEVELS[n],
                Figure(_share(trusted[n]), trusted[n], "0.000%"),
                _hours(shares.by_power[n] * season),
                _hours(last.by_power[n] * season) if last else "",
                _hours(last.margins[n] * season) if last and last.margins[n] else "",
            )
            for n in levels
        ),
    )
    lost = lost_money(hours[STOPPED], hours[REDUCED], ship.settings)
    stops = f"The ship stops {how_often(shares.stops * season, 'season')}. "
    yield Text(
        f"{'' if is_doubted else stops}The lost time costs about"
        f" {formatting.about_money(lost, ship.settings.currency)} a season. Here repairs begin at"
        f" once, at sea too, with {formatting.count(result.inputs.crews, 'crew')}; what gives back"
        " most power is mended first."
    )
    if result.options is not None:
        yield from _options(result, ship)
    if last:
        yield Heading("The check by simulation")
        yield verdict or Text(f"{last.seasons:,} seasons are played out so far.")
        yield _chart(result, season)


def _options(result: Result, ship: Ship) -> Iterator[Block]:
    yield Heading("What one more standby unit would buy")
    if not result.options:
        yield Text(
            "No auxiliary costs any power. Add pumps, coolers and generators on the Plant tab."
        )
        return
    rows = (
        (
            option.like + (f", in {option.beside}" if option.beside != option.like else ""),
            _hours(option.stopped_hours),
            _hours(option.reduced_hours),
            b.cost(option.money, 2),
        )
        for option in result.options
    )
    headings = ("One more like", "Fewer hours stopped", "Fewer hours at reduced power")
    yield b.table("One more standby", (*headings, b.in_money("Saved a season", ship)), rows)
    yield Text(
        "Each row is one change by itself, in a season. A figure below zero is hours gained that"
        " are then sailed slowly, or a crew kept busier. Set the saving against the unit's price"
        " and upkeep, and judge whether it can be fitted at all.",
        SMALL,
    )


def _verdict(result: Result, levels: list[int]) -> Text:
    last, shares = result.simulated[-1], result.shares
    is_fixed = result.inputs.fixed_repairs
    done = (
        f"{formatting.count(last.seasons, 'season')} were played out with each part's own life and"
        f" hours{', and repairs of fixed length' if is_fixed else ''}."
    )
    expected = shares.stops * result.plant.settings.season_hours * last.seasons
    is_rare = expected < 30 and not shares.is_rough
    if is_rare:
        levels, done = levels[:-1], f"{done} Stops are too rare in them to check the hours stopped."
    # 1.8 margins are three standard errors.
    apart = [
        _LEVELS[n].lower()
        for n in levels
        if abs(last.by_power[n] - shares.by_power[n])
        > 1.8 * last.margins[n] + 0.05 * shares.by_power[n]
    ]
    if apart:
        return Text(
            f"{done} They differ from the calculation for “{'” and “'.join(apart)}”. The"
            " calculation takes failure rates as"
            f" steady{' and repair times as scattered' if is_fixed else ''}, so go by the"
            " simulation.",
            WARNING,
        )
    rest = " The rest agrees" if is_rare else " They agree"
    return Text(done + (f"{rest} with the calculation, within chance and 5%." if levels else ""))


def _chart(result: Result, season: float) -> b.Chart:
    runs = result.simulated
    x = [run.seasons for run in runs]
    lost = [(1 - run.by_power[FULL]) * season for run in runs]
    margins = [run.margins[FULL] * season for run in runs]
    low = [max(hours - margin, 0) for hours, margin in zip(lost, margins, strict=True)]
    high = [hours + margin for hours, margin in zip(lost, margins, strict=True)]
    calculated = (1 - result.shares.by_power[FULL]) * season
    return b.Chart(
        "Hours short of full power, as the simulation settles",
        b.Axis("Seasons simulated", whole=True),
        b.Axis("Hours a season"),
        (
            b.series(b.BAND, "Give or take (90%)", x, low, high),
            b.series(b.LINE, "Simulated", x, lost),
            b.series(b.DASHED, "Calculated", (0, x[-1]), (calculated, calculated), colour=1),
        ),
    )
