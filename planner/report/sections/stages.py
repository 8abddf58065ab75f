"""All about a study's stages: text for its protocol, and the tables and the plot that go with it."""

from planner.report.blocks import Block, Heading, Text
from planner.report.figures import look_figures, reestimation_tables
from planner.report.words import looks, reestimation
from planner.sentences.plan import looks as of_looks
from planner.sentences.plan import reestimation as of_reestimation
from planner.solver.results import Plan


def blocks(plan: Plan) -> list[Block]:
    """Under their own heading. There are none for a study of a fixed size."""
    interim = plan.interim
    if interim is None:
        return []
    if interim.reestimate:
        return [
            Heading(of_reestimation.HEADING),
            *map(Text, reestimation.protocol(plan, interim)),
            reestimation_tables.size_table(plan, interim),
            reestimation_tables.outlook(plan, interim),
        ]
    return [
        Heading(of_looks.HEADING),
        *map(Text, looks.protocol(plan, interim)),
        look_figures.bounds_table(plan, interim),
        look_figures.bounds_chart(plan, interim),
        look_figures.stopping_table(plan, interim),
    ]


def plain_blocks(plan: Plan) -> list[Block]:
    """What the stages mean for recruitment, without the rule."""
    interim = plan.interim
    if interim is None:
        return []
    if interim.reestimate:
        return [reestimation_tables.size_table(plan, interim)]
    return [look_figures.schedule_table(plan, interim)]
