"""A simulated ship's history. Its lives and ages are noted as they happen, not derived."""

import datetime
import random
from typing import NamedTuple

from core.history.derive import derive
from core.ship.records import Machine, Part, Settings, Ship
from tests.core.logbook.support import day

SEASON = 4000
FAILED, PLANNED, LOOKED, MENDED = "failed", "planned", "looked", "mended"

SPELLINGS = {
    "Exhaust valve": ["Exhaust valve", "Exh. v/v", "EXHAUST VALVES", "Valve, exhaust", "Exh vlv"],
    "Fuel injector": ["Fuel injector", "Injector", "F.O. valve", "Fuel v/v", "Fuel injecter"],
    "Cylinder head": ["Cylinder head", "Cyl. cover", "CYL HEAD", "Cylinder head assy"],
    "Turbocharger": ["Turbocharger", "T/C", "Turbo charger", "Turbo"],
    "Cylinder liner": ["Cylinder liner", "Liner", "Cyl liner"],
    "Piston crown": ["Piston crown", "Crown"],
    "Crosshead bearing": ["Crosshead bearing", "X-head brg", "Cross head bearing"],
    "Stuffing box": ["Stuffing box", "Piston rod gland"],
    "Port": ["Port", "PORT M/E", "P", "PME", "Port main engine", "M/E (P)"],
    "Starboard": ["Starboard", "STBD M/E", "S", "SME", "Stbd. main engine", "M/E (S)"],
    "Main": ["Main engine", "M/E", "ME", "Main"],
}
ACTIONS = {
    FAILED: ["Replaced", "Renewed", "Changed", "Exchanged", "New fitted"],
    PLANNED: ["Replaced", "Renewed", "Overhauled", "O/H", "Changed out"],
    LOOKED: ["Inspected", "Checked", "Examined", "Cleaned", "Survey"],
    MENDED: ["Repaired", "Repaired in place", "Welded"],
}
REASONS = {
    FAILED: ["Failure", "Breakdown", "Unplanned", "Corrective", "Cracked", "Defect"],
    PLANNED: ["Planned", "PMS", "Routine", "Scheduled", "Preventive", "Hours due"],
    LOOKED: ["", "Routine", "-"],
    MENDED: ["Failure", "Leak", "Breakdown"],
}
REMARKS = {
    FAILED: ["Found cracked, renewed", "failed at sea - spare fitted", "Leaking badly. Changed."],
    PLANNED: ["Renewed as per PMS", "Routine overhaul, no cracks found", "Changed at lay-up"],
    LOOKED: ["Inspected, found in order", "Checked, not replaced", "Opened up, no defects"],
    MENDED: ["Leak repaired in situ", "Cracked, welded in place, not renewed"],
}


class Event(NamedTuple):
    date: datetime.date
    engine: str
    part: str
    position: int
    meter: int
    kind: str
    age: int  # of the part worked on


class Truth:
    def __init__(self, seed, two_stroke=False, kinds=(FAILED, PLANNED, LOOKED, MENDED)):
        self.random, self.kinds = random.Random(seed), kinds
        names = ["Exhaust valve", "Fuel injector", "Cylinder head"]
        engines = [Machine("Port", 30_000), Machine("Starboard", 27_000)]
        if two_stroke:
            names[2:] = ["Cylinder liner", "Piston crown", "Crosshead bearing", "Stuffing box"]
            engines = [Machine("Main", 30_000)]
        parts = (*(Part(name, 6) for name in names), Part("Turbocharger", 2))
        self.ship = Ship(Settings("Simulated Trader"), tuple(engines), parts)
        self.events, self.lives, self.ages = [], [], {}
        for slot in self.ship.slots():
            self._run(slot, self.ship.machine(slot.engine).hours_now)
        self.events.sort()

    def _run(self, slot, now):
        meter = fitted = watched = 0
        while True:
            kind = self.random.choice(self.kinds)
            meter += self.random.randrange(600, 9000, 10)
            if kind in (PLANNED, LOOKED):
                meter += -meter % SEASON
            if meter >= now:
                break
            # Starboard runs nine hours for Port's ten.
            date = day(meter * 30_000 // now)
            self.events.append(Event(date, *slot, meter, kind, meter - fitted))
            if kind != LOOKED:
                self.lives.append((slot.part, watched, meter - fitted, kind != PLANNED))
                fitted, watched = (fitted, meter - fitted) if kind == MENDED else (meter, 0)
        self.lives.append((slot.part, watched, now - fitted, False))
        self.ages[slot] = now - fitted

    def spell(self, name):
        return self.random.choice(SPELLINGS[name])

    def say(self, wordings, event):
        return self.random.choice(wordings[event.kind])

    def where(self, **wanted):
        return [e for e in self.events if all(getattr(e, k) == v for k, v in wanted.items())]

    def check_ages(self, ship):
        assert {slot: age.hours for slot, age in derive(ship).ages.items()} == self.ages

    def check(self, ship):
        self.check_ages(ship)
        history = derive(ship)
        found = [life for lives in history.lives.values() for life in lives]
        assert sorted((f.part, f.watched_from, f.hours, f.failed) for f in found) == sorted(
            self.lives
        )
        assert history.warnings == ()
