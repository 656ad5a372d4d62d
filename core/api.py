"""The public part of `core`. These names keep working in every later release; no others do.

Results are the dictionaries that the commands print with `--json`: see docs/commands.md.
"""

from pathlib import Path

from core.layup.knowledge import learn
from core.layup.plan import make_plan
from core.report.data import Data, lives_data, plan_data, questions_data
from core.ship.errors import Refusal
from core.store.gather import gather
from core.store.shipfile import ShipFile
from core.studies.lives import assess_all

__all__ = ["Refusal", "import_files", "lives", "plan"]


def import_files(ship_file: str | Path, *files: str | Path) -> Data:
    """Adds the files to a ship file, creating it if need be. All go in, or none."""
    if Path(ship_file).exists():
        with ShipFile(ship_file) as opened:
            gathered = gather(files, opened.ship)
            if gathered.ship != opened.ship:
                opened.back_up()
                opened.save(gathered.ship)
    else:
        gathered = gather(files)
        ShipFile(ship_file, gathered.ship).close()
    counts = ("added", "updated", "unchanged", "removed", "ages", "lives")
    return {
        **{name: sum(getattr(each, name) for each in gathered.imports) for name in counts},
        "summary": [f"{each.file}: {each.summary()}" for each in gathered.imports],
        "notes": list(gathered.notes),
        "questions": questions_data(gathered.ship.questions),
    }


def lives(*files: str | Path) -> Data:
    """Each kind of part's life and each position's age, from files read as one ship."""
    knowledge = learn(gather(files).ship)
    return lives_data(knowledge, assess_all(knowledge))


def plan(*files: str | Path) -> Data:
    """The cheapest lay-up list, from files read as one ship."""
    return plan_data(make_plan(learn(gather(files).ship)))
