import pytest

from core.common.errors import Refusal
from core.studies.plant import edits
from core.studies.plant.inputs import Inputs, Row, Safeguard
from core.studies.plant.tree import tree_of

ROWS = (
    Row("Top", needed=1),
    Row("Left", "Top"),
    Row("Right", "Top"),
    Row("Cooler", "Left", rate=0.5),
    Row("Cooler", "Right"),
    Row("Pump", "Left", rate=0.1),
)


def test_removing_a_group_keeps_a_shared_item_and_its_figures():
    assert edits.removed(ROWS, 1) == (ROWS[0], ROWS[2], Row("Cooler", "Right", rate=0.5))


def test_a_standby_for_a_shared_item_serves_all_its_groups():
    tree = tree_of(edits.with_standby(ROWS, 4, 0.02))
    assert tree.members["right"] == tree.members["left"][:1] == ["cooler and standby"]
    assert tree.members["cooler and standby"] == ["cooler", "cooler, standby"]
    spare = tree.items["cooler, standby"]
    assert (spare.rate, spare.standby, spare.start_chance) == (0.5, True, 0.02)


def test_no_edit_makes_a_loop_or_a_double():
    with pytest.raises(Refusal, match="“Top” would be part of itself"):
        edits.shared(ROWS, "Top", "Left")
    with pytest.raises(Refusal, match="already part of"):
        edits.moved(ROWS, 3, "Right")
    with pytest.raises(Refusal, match="already an item"):
        edits.renamed(Inputs(ROWS), "Pump", "cooler")


def test_the_event_tree_follows_a_new_name():
    inputs = Inputs(ROWS, start="left", safeguards=(Safeguard("Guard", "Left"),))
    after = edits.renamed(inputs, "Left", "Port")
    assert after.start == after.safeguards[0].item == after.rows[-1].part_of == "Port"
