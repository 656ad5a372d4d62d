"""What must be said of the lives that a study's answer rests on."""

from collections.abc import Callable, Iterable, Iterator

from core.common import formatting
from core.lives.estimate import LifeModels
from core.lives.part_life import ASSUMED, ASSUMED_AND_RECORD, BLENDED, GIVEN, PartLife

FEW_FAILURES = 10


def _is_assumed(known: PartLife) -> bool:
    return known.origin in (ASSUMED, ASSUMED_AND_RECORD)


def _is_borrowed(known: PartLife) -> bool:
    """Less than half of it is this ship's own evidence."""
    has_other_source = known.origin == BLENDED or bool(known.sisters)
    return known.origin == GIVEN or (has_other_source and known.own_share < 0.5)


def cautions_of(life_models: LifeModels, names: Iterable[str]) -> Iterator[str]:
    """For these kinds of part, the gravest first."""
    ship, coverage = life_models.ship, life_models.coverage
    used = [life_models.parts[name] for name in dict.fromkeys(names)]

    def those(test: Callable[[PartLife], bool]) -> str:
        labels = dict.fromkeys(f"“{known.label}”" for known in used if test(known))
        return formatting.listed(labels, 5) if labels else ""

    if silent := those(lambda known: known.name in coverage.silent):
        yield (
            f"The logbook seems not to cover {silent}, so the hours are not known. See the Lives"
            " tab."
        )
    if gappy := those(lambda known: known.name in coverage.failures_only):
        yield (
            f"The record has the failures of {gappy} but not the overhauls, so the ages at failure"
            " are not known. Import the overhauls on the Logbook tab."
        )
    if assumed := those(_is_assumed):
        yield (
            f"The lives of {assumed} are partly assumed from the interval, so these figures are"
            " rough. See the Lives tab."
        )
    if poor := those(lambda known: known.fits_poorly):
        yield (
            f"The failures of {poor} do not follow the fitted curve well, so these figures are"
            " rough. See the Lives tab."
        )
    if borrowed := those(lambda known: _is_borrowed(known) and not _is_assumed(known)):
        yield (
            f"The lives of {borrowed} rest more on a reference life or on sister ships than on this"
            " ship's record. Check on the Lives tab that they suit her."
        )
    if few := those(
        lambda known: (
            known.failures < FEW_FAILURES and not (_is_assumed(known) or _is_borrowed(known))
        )
    ):
        yield (
            f"The lives of {few} rest on fewer than {FEW_FAILURES} failures each, so these figures"
            " are rough. Import older records on the Logbook tab."
        )
    if used and ship.questions:
        rows = formatting.count(len(ship.questions), "logbook row is", "logbook rows are")
        yield f"{rows} waiting for an answer, and not counted."
