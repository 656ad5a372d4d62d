"""Defender against challengers, by the dynamic programme in Perakis and Inozu (1986, 2.3).

A machine is bought or sold at the start of a year, and a year's costs are paid at its end. Arrays
begin with an axis of cases, so that many draws of the uncertain figures are solved at once.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.survival.distributions import Floats


class Offer(NamedTuple):
    """A new machine as it would be bought today."""

    price: Floats  # (case,)
    fitting: Floats  # (case,); none of it comes back on resale
    yearly: Floats  # (case, year of its life): running and repairs
    resale: Floats  # (case, age from 0), as a share of the price
    first_year: int
    longest: int


@dataclass(frozen=True, eq=False)
class Problem:
    yearly: Floats  # (case, year): the present machine's running and repairs
    lumps: Floats  # (case, year): paid at the start of a year, if it is kept for that year
    resale: Floats  # (case, year from 0 to the horizon)
    years_left: int
    offers: tuple[Offer, ...]
    discount_rate: float
    improvement: Floats  # (case,): each year's model costs this much less to keep than the last
    price_rise: float

    @property
    def horizon(self) -> int:
        return self.yearly.shape[1]


class Purchase(NamedTuple):
    year: int
    offer: int
    kept: int  # years


@dataclass(frozen=True, eq=False)
class Solution:
    """All costs are present values, less resale. One that is not allowed is infinite."""

    keeping: Floats  # (case, year): the present machine, sold in that year
    buying: Floats  # (case, year, offer): all that follows from buying it then; 0 at the horizon
    kept: NDArray[np.intp]  # (case, year, offer): how long it is then best kept

    @property
    def totals(self) -> Floats:
        """(case, year of renewal, offer). The last year stands for never renewing."""
        return self.keeping[:, :, None] + self.buying

    def path(self, year: int, case: int = 0) -> list[Purchase]:
        """The best purchases, if the first is made in this year."""
        purchases = []
        while year < self.kept.shape[1]:
            offer = int(self.buying[case, year].argmin())
            purchases.append(Purchase(year, offer, int(self.kept[case, year, offer])))
            year += purchases[-1].kept
        return purchases


def solve(problem: Problem) -> Solution:
    cases, horizon = problem.yearly.shape
    worth = (1 + problem.discount_rate) ** -np.arange(horizon + 1.0)
    keeping = -problem.resale * worth
    keeping[:, 1:] += (problem.yearly * worth[1:] + problem.lumps * worth[:-1]).cumsum(axis=1)
    keeping[:, problem.years_left + 1 :] = np.inf
    buying = np.full((cases, horizon + 1, len(problem.offers)), np.inf)
    kept = np.zeros((cases, horizon, len(problem.offers)), np.intp)
    buying[:, horizon] = 0
    onward = np.zeros((cases, horizon + 1))  # the review's f: the least cost from a purchase on
    upkeeps = [(offer.yearly * worth[1:]).cumsum(axis=1) for offer in problem.offers]
    for year in reversed(range(horizon)):
        model = (1 - problem.improvement[:, None]) ** year
        for n, (offer, upkeep) in enumerate(zip(problem.offers, upkeeps, strict=True)):
            if year < offer.first_year:
                continue
            most = min(offer.longest, horizon - year)
            price = offer.price[:, None] * (1 + problem.price_rise) ** year
            lost = price * (1 - (offer.resale * worth)[:, 1 : most + 1])
            spell = lost + offer.fitting[:, None] + model * upkeep[:, :most]
            costs = worth[year] * spell + onward[:, year + 1 : year + most + 1]
            buying[:, year, n], kept[:, year, n] = costs.min(axis=1), costs.argmin(axis=1) + 1
        onward[:, year] = buying[:, year].min(axis=1)
    return Solution(keeping, buying, kept)
