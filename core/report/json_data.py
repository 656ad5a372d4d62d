"""Results as the dictionaries that `--json` prints. Their keys are public: add, never remove."""

import math
from collections.abc import Mapping

from core.common.errors import Place, Refusal
from core.lives.assessment import Assessment
from core.lives.estimate import LifeModels
from core.lives.verdict import Verdict
from core.report.common import Data, questions_data
from core.report.lives.makers_case import sentence
from core.report.lives.text import headline


def _bounds(pair: tuple[float, float]) -> list[float | None]:
    """JSON has no infinity, so a side that the record leaves open is null."""
    return [bound if 0 < bound < math.inf else None for bound in pair]


def _verdict_data(verdict: Verdict) -> Data:
    return {
        "hours": verdict.interval,
        "verdict": verdict.finding.value,
        "proposed_hours": verdict.proposed and verdict.proposed.hours,
        "sureness": verdict.sureness,
        "message": sentence(verdict),
    }


def lives_data(life_models: LifeModels, assessments: Mapping[str, Assessment]) -> Data:
    if not assessments and (questions := life_models.ship.questions):
        first = questions[0]
        raise Refusal(first.message, Place(first.file, first.sheet, first.row))
    if not assessments:
        raise Refusal(
            "There are no lives in this: it holds no parts, logbook or life table. For a repair"
            " history, use “winterwork trend”."
        )
    parts = []
    ship = life_models.ship
    for each in assessments.values():
        known, region = each.known, each.region
        machines = ship.machines_with(known.part) if known.part else []
        own, used = (
            known.fit.life if known.fit else None,
            (known.belief.typical if known.belief else None),
        )
        parts.append(
            {
                "part": known.label,
                "machines": [machine.name for machine in machines],
                "failures": known.failures,
                "found_at_inspection": known.found_worn,
                "soon_after_fitting": round(known.bad_fittings),
                "suspensions": known.sample.suspensions,
                "shape": own and own.shape,
                "scale": own and own.scale,
                "shape_bounds": region and _bounds(region.shape),
                "scale_bounds": region and _bounds(region.scale),
                "predictability": each.record_predictability,
                "osl": each.goodness and each.goodness.osl,
                "log_likelihood": known.fit and known.fit.log_likelihood,
                "no_fit": known.no_fit or None,
                "shape_in_use": used and used.shape,
                "scale_in_use": used and used.scale,
                "source": known.source(),
                "advice": headline(each, life_models.ship),
                "warnings": each.warnings,
                "interval": each.verdict and _verdict_data(each.verdict),
            }
        )
    ages = [
        {**slot._asdict(), "part": ship.label(slot.part), "hours": age.hours, "basis": age.basis}
        for slot, age in life_models.history.ages.items()
    ]
    return {
        "parts": parts,
        "ages": ages,
        "questions": questions_data(life_models.questions),
        "warnings": life_models.warnings,
    }
