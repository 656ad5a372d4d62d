"""The printed report of lives and intervals."""

import datetime
from collections.abc import Mapping

from core.lives.assessment import Assessment
from core.lives.estimate import LifeModels
from core.report import blocks as b
from core.report.blocks import LEAD, WARNING, Block, Heading, Report, Text
from core.report.common import marks_of
from core.report.lives import charts as life_charts
from core.report.lives import makers_case
from core.report.lives.tables import figures, intervals, modes, overview
from core.report.lives.text import headline, rank


def lives_report(
    life_models: LifeModels,
    assessments: Mapping[str, Assessment],
    date: datetime.date,
    in_full: bool = True,
) -> Report:
    ship = life_models.ship
    blocks: list[Block] = list(marks_of(ship))
    blocks += [Text(warning, WARNING) for warning in life_models.warnings]
    blocks += [Text(question.message, WARNING) for question in life_models.coverage.questions]
    blocks += makers_case.verdicts(assessments)
    blocks += [
        overview(dict(sorted(assessments.items(), key=lambda pair: rank(pair[1]))), ship),
        Text("Maker's and class limits take precedence over these intervals."),
    ]
    for name, each in assessments.items():
        if not in_full:
            blocks += [
                Text(f"{name}: {warning}", WARNING)
                for warning in (
                    *each.warnings,
                    each.known.no_fit if each.known.recorded and not each.verdict else "",
                )
                if warning
            ]
        elif each.known.has_life:
            blocks += [Heading(name), Text(headline(each, ship), LEAD), Text(each.known.source())]
            blocks += [Text(warning, WARNING) for warning in each.warnings]
            if each.verdict:
                blocks.append(Text(makers_case.sentence(each.verdict)))
            blocks += intervals(each, ship)
            if each.known.fit:
                charts = life_charts.charts(each, life_models)
                blocks += [
                    charts[name] for name in (life_charts.PAPER, life_charts.COST) if name in charts
                ]
                blocks += [*figures(each), *modes(each)]
    return b.report_of("Lives and intervals", ship, blocks, date)
