import math
import random
from dataclasses import replace

import pytest
from pytest import approx

from core.common.errors import Refusal
from core.report.blocks import Text
from core.ship.records import FAILURE, REPLACED, Entry, Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.machine_renewal import report, study
from core.studies.machine_renewal.example import example
from core.studies.machine_renewal.inputs import Challenger, Inputs, Overhaul
from tests.support import bearing, small_ship

GENERATOR = inputs_of(example(), Inputs)


def run(inputs):
    return study.run(with_inputs(Ship(), inputs))


def every_course(i):
    """(cost, first year, first machine) of every course, paid out a year at a time."""

    def go(year, held, bought, cost, first):
        new, age = None if held is None else i.challengers[held], year - bought
        worth = (1 + i.discount_rate) ** -year
        if new:
            value = new.price * (1 + i.price_rise) ** bought * (1 - new.value_loss) ** age
        else:
            value = i.resale * (1 - i.value_loss) ** year
        if year == i.horizon:
            yield cost - worth * value, *(first or (year, None))
            return
        limit = new.longest_life if new else i.years_left
        if limit is None or age < limit:
            m = new or i
            bill = m.running_cost * (1 + m.running_rise) ** age
            bill += m.repair_cost * (1 + m.repair_rise) ** age
            bill *= (1 - i.improvement) ** bought / (1 + i.discount_rate)
            bill += sum(work.cost for work in i.overhauls if work.year == year and not new)
            yield from go(year + 1, held, bought, cost + worth * bill, first)
        for n, offer in enumerate(i.challengers):
            if year >= offer.first_year and (age or not new):
                paid = offer.price * (1 + i.price_rise) ** year + offer.fitting_cost - value
                yield from go(year, n, year, cost + worth * paid, first or (year, n))

    return list(go(0, None, 0, 0, None))


@pytest.mark.parametrize("seed", range(40))
def test_the_programme_agrees_with_brute_force(seed):
    dice = random.Random(seed)
    u, pick = dice.uniform, dice.choice
    offers = tuple(
        Challenger(
            "", u(20, 150), u(0, 20), u(10, 50), u(0, 0.3), u(0, 20), u(0, 0.9), u(0, 0.5),
            pick([0, 2]) * bool(n), pick([None, 1, 3]),
        )
        for n in range(dice.randint(1, 3))
    )  # fmt: skip
    inputs = Inputs(
        u(20, 60), u(0, 0.2), u(0, 20), u(0, 0.6), "", None, u(0, 60), u(0, 0.5),
        pick([None, None, 0, 3]), dice.randint(1, 6), pick([0, 0.12]), u(0, 0.2), u(-0.1, 0.1), 0,
        offers, (Overhaul("", dice.randint(0, 6), u(0, 50)),),
    )  # fmt: skip
    result, courses = run(inputs), every_course(inputs)
    cost, year, offer = min(courses)
    assert (result.year, result.path[0].offer if result.path else None) == (year, offer)
    assert result.by_year[year] == approx(cost)
    years = range(inputs.horizon + 1)
    least = [min((c for c, y, _ in courses if y == year), default=math.inf) for year in years]
    assert result.by_year.tolist() == approx(least)
    assert sum(purchase.kept for purchase in result.path) == inputs.horizon - year
    assert list(report.blocks(result, Ship()))
    assert list(report.blocks(run(replace(inputs, doubt=0.5)), Ship()))


# Kept, it costs 100, 200, 400. A new one costs 250, and nothing after.
BY_HAND = Inputs(0, 0, 100, 1, horizon=3, discount_rate=0, doubt=0,
                 challengers=(Challenger("New", 250, 0, 0, 0, 0, 0, 1),))  # fmt: skip


def test_a_case_by_hand():
    result = run(BY_HAND)
    assert result.by_year.tolist() == [250, 350, 550, 700]
    assert (
        next(report.blocks(result, Ship())).text
        == "Renew the machine now with “New”: a year later costs about 100 USD more."
    )


def test_keeping_is_an_answer_and_a_short_view_is_pointed_out():
    lead, warning, *_ = report.blocks(run(replace(BY_HAND, horizon=1)), Ship())
    assert "Keep the present machine" in lead.text and "at least 150 USD more" in lead.text
    assert "10 years longer, it is best to renew now" in warning.text


def test_the_chances_are_those_of_two_uniform_costs():
    # Keeping costs U(50, 150) and renewing U(60, 180): keeping loses in a triangle of side 90.
    offer = BY_HAND.challengers[0]._replace(price=120)
    doubt = run(replace(BY_HAND, horizon=1, doubt=0.5, challengers=(offer,))).doubt
    assert doubt.chances[0] == approx(90**2 / 2 / 12_000, abs=0.03)
    assert doubt.mean_loss == approx(90**3 / 6 / 12_000, rel=0.12)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"running_cost": None}, "enter “Running, this year”"),
        ({"challengers": ()}, "add one or more under “New machines”"),
        ({"challengers": (Challenger(),)}, "“Price” is blank for new machine 1"),
        ({"horizon": 51}, "from 1 to 50"),
        ({"trend_of": "Pump"}, "enter “Cost of a failure”"),
        ({"trend_of": "Pump", "failure_cost": 5}, "no longer shows “Pump” getting worse"),
        ({"challengers": (Challenger("", 1, 0, 1, 0, 1, first_year=20),)}, "No new machine is on"),
        (
            {"years_left": 1, "challengers": (Challenger("", 1, 0, 1, 0, 1, first_year=2),)},
            "must go within 1 year, but no new one is on sale for 2 years",
        ),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(Refusal, match=message):
        run(replace(GENERATOR, **changes))


def test_a_trend_that_rests_on_unlogged_hours_is_warned_of_here_too():
    meters = range(81_000, 100_000, 2000)
    entries = tuple(Entry("Main", "Bearing", 1, meter, REPLACED, FAILURE) for meter in meters)
    inputs = replace(GENERATOR, trend_of="Main engines", failure_cost=5000, doubt=0)
    ship = with_inputs(replace(small_ship([bearing()]), entries=entries), inputs)
    texts = [each.text for each in report.blocks(study.run(ship), ship) if isinstance(each, Text)]
    assert "Nothing is logged for Main from 0 h to 81,000 h" in texts[1]
