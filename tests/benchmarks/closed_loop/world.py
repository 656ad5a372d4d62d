"""A ship with true lives that nobody on board knows, sailed season by season."""

from dataclasses import dataclass, replace

import numpy as np

from tests.benchmarks.closed_loop import pricing, settings
from tests.benchmarks.closed_loop.pricing import Truth
from tests.benchmarks.closed_loop.settings import Kind, Machine

_LONGEST_INTERVAL = 80_000


@dataclass
class Position:
    machine: Machine
    kind: Kind
    number: int
    truth: Truth
    reference: Truth
    interval: float | None
    age: float = 0
    fails_at: float = np.inf  # the ages at which wear, and a bad fitting, will break it
    botch_at: float = np.inf

    @property
    def key(self):
        return self.machine.name, self.kind.name, self.number

    @property
    def is_due(self):
        return bool(self.interval) and self.age > 0 and self.age + self.truth.hours > self.interval


def _interval(reference, random):
    """A good maker's: about the cheapest under the reference life. None if renewal never pays."""
    seasons = np.arange(1, 60)
    ages = seasons * reference.hours
    rate = (reference.price + reference.failure_cost * reference.cumulative_hazard(ages)) / ages
    if reference.shape <= 1:
        return None
    chosen = max(round(seasons[rate.argmin()] * random.lognormal(0, 0.2)), 1)
    return min(chosen * reference.hours, _LONGEST_INTERVAL)


class World:
    def __init__(self, setting, seed):
        self.setting, self.random = setting, np.random.default_rng(seed)
        random, kinds = self.random, list(settings.ENGINE)
        for n in random.choice(len(kinds), setting.without_reference, replace=False):
            kinds[n] = kinds[n]._replace(has_reference=False)
        if setting.wrecker:
            kinds.append(settings.WRECKER)
        self.machines = [Machine(name, tuple(kinds)) for name in ("Port", "Starboard")]
        if setting.auxiliaries:
            self.machines += settings.AUXILIARIES
        self.positions, self.rows, self.season = list(self._positions()), [], 0
        before = int(random.integers(6, 13))
        self.log_starts = before - (setting.seasons_logged or before)
        for position in self.positions:
            self._fit(position)
        for _ in range(before):
            due = {p.key for p in self.positions if p.is_due and setting.kept_to_intervals}
            self.winter(due)

    def _positions(self):
        setting, random, drawn = self.setting, self.random, {}
        bad = "Port", int(random.integers(1, 9))
        for machine in self.machines:
            for kind in machine.kinds:
                cost = settings.failure_cost(machine, kind)
                reference = Truth(
                    kind.shape, kind.scale, kind.renewed, kind.price, cost, machine.hours
                )
                if (machine.type, kind) not in drawn:
                    off = random.lognormal(0, [0.25, 0.5])
                    drawn[machine.type, kind] = off, _interval(reference, random)
                off, interval = drawn[machine.type, kind]
                for number in range(1, kind.count + 1):
                    is_bad = (machine.name, number) == bad and kind.count > 1
                    truth = replace(
                        reference,
                        shape=kind.shape * off[0],
                        scale=kind.scale * off[1] / (setting.bad_cylinder if is_bad else 1),
                        lognormal=setting.lognormal,
                        botched=setting.botched,
                        caught=setting.caught,
                    )
                    yield Position(machine, kind, number, truth, reference, interval)

    def _log(self, position, hour, action, reason):
        if self.season >= self.log_starts:
            meter = round(self.season * position.machine.hours + hour)
            self.rows.append((*position.key, meter, action, reason))

    def _fit(self, position):
        position.age = 0
        position.botch_at = np.inf
        if self.random.random() < position.truth.botched:
            position.botch_at = 1 + self.random.exponential(300)
        self._draw_failure(position)

    def _draw_failure(self, position):
        hazards = position.truth.cumulative_hazard(pricing.AGES)
        level = position.truth.cumulative_hazard(position.age) + self.random.exponential()
        at = np.interp(level, hazards, pricing.AGES, right=np.inf)
        position.fails_at = max(at, position.age + 1)

    def winter(self, renew):
        """The lay-up's work, its inspection, and the season after it."""
        for position in self.positions:
            truth = position.truth
            is_failing = position.age > 0 and position.fails_at < position.age + truth.hours
            if position.key in renew:
                if not self.setting.defect_list:
                    self._log(position, 0, "Replaced", "Planned")
                self._fit(position)
            elif is_failing and self.random.random() < truth.caught:
                self._log(position, 0, "Replaced", "Worn")
                self._fit(position)
            self._sail(position)
        self.season += 1

    def _sail(self, position):
        hour, hours = 0, position.truth.hours
        while hour + (run := min(position.fails_at, position.botch_at) - position.age) < hours - 1:
            run = max(run, 1)
            hour, position.age = hour + run, position.age + run
            self._log(
                position, hour, "Replaced" if position.truth.renewed else "Repaired", "Failure"
            )
            if position.truth.renewed:
                self._fit(position)
            elif position.botch_at < position.fails_at:
                position.botch_at = np.inf
            else:
                self._draw_failure(position)
        position.age += hours - hour
