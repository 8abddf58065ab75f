"""The report's account of how the size was checked: by simulation, or by exact sums."""

from planner.common.text import percent, sentences
from planner.report.blocks import Block, Text
from planner.report.figures import plan_tables
from planner.report.words import method_names
from planner.report.words.designs import words_for
from planner.sentences import simulation as say
from planner.solver.results import Plan
from planner.solver.sawtooth import has_fixed_trials
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.width import width_replicates


def blocks(plan: Plan) -> list[Block | None]:
    if plan.design.for_precision:
        account = _simulated_widths(plan)
    elif plan.recommended.exact:
        account = _exact_sums(plan)
    else:
        account = _simulated_power(plan)
    return [Text(account), plan_tables.formula_against_simulation(plan)]


def _common_points(plan: Plan) -> str:
    return say.COMMON_POINTS.format(seed=plan.design.simulation.seed, batches=BATCHES)


def _simulated_widths(plan: Plan) -> str:
    setup, goal = plan.setup, plan.design.goal
    account = [say.DRAWN.format(study=words_for(setup).drawn), say.NO_INTERVAL]
    if goal.half_width:
        size = say.STEADY_AT_WIDTH if has_fixed_trials(setup) else say.SMALLEST_AT_WIDTH
        account.append(size.format(chance=percent(goal.chance), replicates=width_replicates(setup)))
    return sentences(*account, _common_points(plan))


def _exact_sums(plan: Plan) -> str:
    setup = plan.setup
    account = [say.EXACT_SUMS.format(method=method_names.name_of(setup.procedure, setup.sampling))]
    if not setup.sampling.external_prevalence and not has_fixed_trials(setup):
        account.append(say.RANDOM_DENOMINATORS)
    if plan.design.goal.n is None:
        account.append(say.STEADY_SIZE)
    return sentences(*account)


def _simulated_power(plan: Plan) -> str:
    setup, settings = plan.setup, plan.design.simulation
    account = [
        say.DRAWN.format(study=words_for(setup).drawn),
        say.ANALYSED.format(method=method_names.name_of(setup.procedure, setup.sampling)),
        say.SPARSE_TABLES[settings.sparse_tables],
        say.REPLICATES.format(replicates=settings.replicates),
        _common_points(plan),
    ]
    if plan.assurance:
        account.append(say.ASSURANCE)
    if plan.design.goal.n is None:
        account.append(say.SMALLEST_SIZE.format(replicates=plan.recommended.replicates))
    return sentences(*account)
