import pytest

from core.logbook.language.machine_names import MachineNames, new_machine

NAMES = MachineNames(
    [
        "Main Engine",
        "Diesel Generator No.1",
        "Diesel Generator No.2",
        "Emergency Generator",
        "Fresh Water Generator",
        "M/E L.O. Purifier",
        "No.1 Main Cooling Sea Water Pump",
        "No.2 Main Cooling Sea Water Pump",
        "Main Air Compressor 1",
        "Emergency Fire Pump",
    ]
)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("M/E R/H", "Main Engine"),
        ("A/E 2", "Diesel Generator No.2"),
        ("No. 1 Generator Engine", "Diesel Generator No.1"),
        ("DG2", "Diesel Generator No.2"),
        ("Em'cy Gen.", "Emergency Generator"),
        ("F.W.G.", "Fresh Water Generator"),
        ("ME LO Sep.", "M/E L.O. Purifier"),
        ("M.C.S.W. P/P #2", "No.2 Main Cooling Sea Water Pump"),
        ("Air compressor No.1", "Main Air Compressor 1"),
        ("Generator", None),
        ("D/G 3", None),
        ("Fire pump", None),
        ("Main L.O. pump", None),
    ],
)
def test_a_cell_names_a_machine_however_it_is_spelt(written, meant):
    assert NAMES.find(written) == meant


@pytest.mark.parametrize(
    ("text", "machine", "rest"),
    [
        ("M/E No.1 cylinder unit", "Main Engine", "No.1 cylinder unit"),
        ("Main Engine, liner No.2", "Main Engine", "liner No.2"),
        ("No.2 D/G cyl 4 injector dripping", "Diesel Generator No.2", "cyl 4 injector dripping"),
        ("M/E L.O. purifier bowl", "M/E L.O. Purifier", "bowl"),
        ("No.2 main bearing", None, "No.2 main bearing"),
    ],
)
def test_a_machine_is_found_in_a_longer_text(text, machine, rest):
    assert NAMES.find_in(text) == (machine, rest)


def test_engines_that_were_named_by_hand_are_main_engines():
    assert MachineNames(["Main"]).find("M/E") == "Main"
    assert MachineNames(["Port", "Starboard"]).find("Stbd Main Engine") == "Starboard"
    assert MachineNames(["Port", "Starboard"]).find("Stbd generator") is None


def test_only_a_main_engine_is_for_propulsion_and_sisters_share_a_type():
    first = new_machine("No.1 Auxiliary Engine")
    second = new_machine("D/G #2", [first])
    assert (first.machine_type, second.machine_type) == ("Auxiliary Engine", "Auxiliary Engine")
    assert second.role == "standby"
    roles = [
        new_machine(name).role for name in ("Port M/E", "M/E L.O. Purifier", "M/E Turbocharger")
    ]
    assert roles == ["propulsion", "other", "other"]
