"""Remarks as engineers write them, each with the reading that a person would give it."""

import pytest

from core.logbook.language.action_and_cause import understand
from core.logbook.language.equipment_names import Names
from core.ship.records import Machine, Part, Ship

PARTS = (
    "Exhaust valve",
    "Fuel injector",
    "Cylinder head",
    "Turbocharger",
    "Piston",
    "Main bearing",
)
NAMES = Names(Ship(machines=(Machine("Main"),), parts=tuple(Part(name) for name in PARTS)))

# By "action/cause"; a blank is left open, and becomes a question. [Brackets] name another part.
REMARKS = {
    "replaced/failure": """
        Found cracked, renewed
        burnt through - fitted spare
        V/v blowing, c/o with spare
        Stuck open. Replaced w/ o/h'd spare
        Failed in service and was exchanged
        Leaking, new one fitted
        Spindle broken, valve renewed with new gasket
        replaced due to crack
        Renewed due to leaking seat
        Unscheduled renewal
        Emergency change at sea
        High exh temp, pulled valve, found burnt, fitted spare
        Not sealing, changed
        Renewed ahead of schedule due to crack
        No compression, valve changed
        replcd, craked
        Seat burned out; spare installed; tested OK
        Engine stopped, valve seized, renewed, no further damage
        Valve No.3 failed before scheduled overhaul, replaced
        Broke down, had to be replaced
        Removed burnt valve and installed reconditioned one
        Failed, could not be repaired, renewed
        Defekt, getauscht
        Premature failure, renewed under warranty
        Gas leak, renewed. Next overhaul due at 24000
        Renewed after failure, old one to be overhauled
        Burnt, not repairable, replaced
        [Fuel injector] Nozzle dribbling, renewed
        [Fuel injector] Would not hold pressure, swapped
        [Fuel injector] not atomising properly so changed
        [Turbocharger] Bearing failure, cartridge replaced
        [Turbocharger] Blade damage, rotor exchanged
        [Main bearing] Wiped, shells renewed
        [Cylinder head] Water leak from crack, head changed
    """,
    "replaced/planned": """
        Renewed as per PMS
        Routine change, no cracks found
        Scheduled renewal, old one in good condition
        Replaced at lay-up, no defects
        Changed on hours
        Replaced, old one still OK
        Due, renewed
        Preventive replacement, slight pitting
        Replaced as a precaution, had not failed
        Renewed to prevent failure
        Winter work: renewed. No leaks or cracks
        Planned exchange. Cracks: none
        8000 hr service, exchanged
        Renewed at 6000 hrs interval, worn
        Replaced, not a failure
        Changed as per maker's recommendation
        Replaced due to running hours
        Renewed, running hours reached
        PM - changed out, leak tested OK
        Routine renewal, no sign of burning, cracking or leakage
        Renewed in dry dock, free from damage
        Time-expired, replaced
        Planned renewal, checked for leaks
        Replaced per schedule (no fault)
        Renewed for class survey
        Condition-based renewal before failure, planned
    """,
    "replaced/found": """
        Crack found at inspection, renewed
        Opened for survey, found cracked, replaced
        Routine inspection revealed burnt seat, renewed
        Found cracked during overhaul, replaced
        Dye check showed cracks, condemned, new fitted
        Damage found at inspection; replaced
        [Fuel injector] Failed pressure test, renewed
    """,
    "replaced/": """
        Renewed
        Changed No. 3
        Fitted new valve, tested, no leaks
        Replaced, reason unknown
        Replaced, suspected crack
        Changed, possibly leaking?
    """,
    "/": """
        Checked - replace at lay-up
        Inspected new valve
        Checked old weld, ok
    """,
    "/failure": """
        Seized
        Cracked, to be replaced
    """,
    "overhauled/planned": """
        Overhauled as per PMS
        Routine O/H
        Overhauled, all O-rings renewed
        Complete overhaul, new gaskets
        Removed, overhauled and refitted
        [Turbocharger] 12000 h overhaul, bearings renewed
        [Piston] Overhauled, new rings fitted
    """,
    "repaired/failure": """
        Crack welded in place
        Leaking, repaired in situ, not replaced
        Stuck, freed up
        Leak at flange, gasket renewed
        Leaking, tightened
        [Cylinder head] Water leak, O-ring replaced
    """,
    "inspected/": """
        Inspected, found OK
        Checked, no cracks found
        Not replaced
        Inspected - not renewed, good for further service
        Checked for cracks and leaks
        No cracks, leaks or burning seen
        Opened up, cleaned, boxed back
        Pulled, inspected, refitted
        Renewal postponed
        To be renewed at next lay-up
        Inspected, slight wear, will replace next winter
        Borescope: satisfactory
        Clearance adjusted
        Unscheduled inspection, nothing found
        Checked after alarm, no fault found
        Examined, replacement not required
        Crack test negative
        Inspected, no need to change
        Inspected, didn't need replacing
        Checked, hasn't been changed
        Inspected, as good as new
        Checked, looks like new
        Inspected, no change in condition
        Inspected, new spare ordered
        Checked, spare valve on order
        Overhaul deferred, inspected only
        Measured, wear within limits
        Inspected, wear 0.3 mm
        Inspected, no damage or excessive wear
        Checked, not cracked or burnt
        Emergency stop tested, valve inspected OK
        Inspected; last renewed at 12000 h
        Inspected 500 h after renewal, OK
        Checked 2000 hrs since overhaul
        Inspected, crack-free
        Inspected at crew change
        Cracks: no. Leaks: no. Refitted
        Inspected, cracks were not found
        Inspected, no visible external signs of any kind of cracking
        Checked; overhaul due in 500 h
        Tried to replace, no spare, refitted
        Timing changed
        [Cylinder head] Inspected, injector renewed
        [Cylinder head] Checked while exhaust valve was changed
        [Piston] Inspected, rings renewed
        [Turbocharger] Oil changed
        [Turbocharger] Water washed, air filter replaced
        [Fuel injector] Pressure tested OK, refitted
        [Main bearing] Clearance 0.35 mm, ok
    """,
}
CASES = [(line.strip(), wanted) for wanted, text in REMARKS.items() for line in text.split("\n")]


def said(action="", reason="", remarks="", part="Exhaust valve"):
    return understand(action, reason, remarks, NAMES.any_parts.own_words(part))


@pytest.mark.parametrize(("remark", "wanted"), [case for case in CASES if case[0]])
def test_remarks(remark, wanted):
    part, _, text = remark.removeprefix("[").rpartition("] ")
    found = said(remarks=text, part=part or "Exhaust valve")
    assert f"{found.action}/{found.cause}" == wanted


@pytest.mark.parametrize(
    ("action", "reason", "remarks", "wanted"),
    [
        ("Replaced", "Planned", "no cracks found", "replaced/planned"),
        ("Replaced", "Planned", "worn", "replaced/planned"),
        ("Replaced", "Planned", "found cracked", "replaced/found"),
        ("Replaced", "Planned", "failed in service", "replaced/"),
        ("Replaced", "Planned", "after failure of no. 4", "replaced/"),
        ("Replaced", "Failure", "due for overhaul next month", "replaced/failure"),
        ("Replaced", "Breakdown", "checked, found burnt", "replaced/failure"),
        ("Replaced", "Damage found at inspection", "", "replaced/found"),
        ("Replaced", "Running hours", "", "replaced/planned"),
        ("Replaced", "Overhaul", "", "replaced/planned"),
        ("Replaced", "Non-scheduled", "", "replaced/failure"),
        ("Replaced", "Un-planned", "", "replaced/failure"),
        ("Replaced", "Other", "", "replaced/"),
        ("Replaced", "", "not replaced, no spare on board", "/"),
        ("Inspected", "", "replace at lay-up", "/"),
        ("Replaced", "Planned", "stud broken during removal", "replaced/planned"),
        ("Inspected", "", "thermometer defective", "inspected/"),
        ("Replaced", "", "leaking gasket", "replaced/failure"),
        ("Not replaced", "", "", "inspected/"),
        ("Inspected", "Unplanned", "all in order", "inspected/"),
        ("Inspected", "Planned", "", "inspected/"),
        ("Inspected", "", "cracked, left in service", "inspected/found"),
        ("Inspection", "", "found burnt, renewed", "replaced/found"),
        ("Repaired in place", "Failure", "new gasket", "repaired/failure"),
        ("Repaired in place", "Planned", "", "repaired/planned"),
        ("Overhauled", "Failure", "", "overhauled/failure"),
    ],
)
def test_columns_come_before_remarks(action, reason, remarks, wanted):
    found = said(action, reason, remarks)
    assert f"{found.action}/{found.cause}" == wanted


@pytest.mark.parametrize(
    ("remark", "mode"),
    [("Burned, renewed", "burnt"), ("no cracks but leaking, changed", "leaking"), ("failed", "")],
)
def test_the_mode_is_the_damage_that_was_named(remark, mode):
    assert said(remarks=remark).mode == mode
