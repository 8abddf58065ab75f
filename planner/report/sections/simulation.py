"""The report's account of how the size was checked: by simulation, or by exact sums."""

from planner.common import limits
from planner.common.text import capital, error_with_se, listed, percent, sentences
from planner.report.blocks import Block, Grid, Text
from planner.report.figures import plan_tables
from planner.report.words import clusters, method_names, phrases, safe
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.sentences import simulation as say
from planner.sentences import tables
from planner.sentences.plan import at_safe_size, unchecked
from planner.solver.nulls import MOVED, NEAREST
from planner.solver.results import NullCheck, Plan
from planner.solver.sawtooth import has_fixed_trials
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.width import width_replicates


def heading(plan: Plan) -> str:
    if plan.recommended.unchecked:
        return unchecked.HEADING
    return "Exact check" if plan.recommended.exact else "Simulation check"


def blocks(plan: Plan) -> list[Block | None]:
    if plan.recommended.unchecked:
        return [Text(unchecked.ACCOUNT.format(most=f"{limits.SIMULATED_READS:,}"))]
    if plan.design.for_precision:
        account = _simulated_widths(plan)
    elif plan.recommended.exact:
        account = _exact_sums(plan)
    else:
        account = _simulated_power(plan)
    search = sentences(schedule_words(plan.design).search, safe.remark(plan, at_safe_size.SMALLEST))
    found: list[Block | None] = [Text(sentences(account, search))]
    if plan.design.hypothesis.calibrate:
        found.append(Text(_calibration(plan)))
    found.append(plan_tables.formula_against_simulation(plan))
    if plan.recommended.nulls:
        found += [Text(_about_nulls(plan), "lead"), nulls_tried(plan)]
    return found


def _is_smallest_as_assumed(plan: Plan) -> bool:
    """Whether the size is the smallest at which the study, as it will be run, meets its goal at the assumed values."""
    return not (plan.design.goal.n or safe.is_taken(plan) or phrases.reestimates(plan.design))


def _drawn(plan: Plan) -> str:
    study = plan.design.wording.fill(say.DRAWN, study=kind_words(plan.design).drawn() or words_for(plan.setup).drawn)
    return sentences(study, clusters.simulated(plan))


def _common_points(plan: Plan) -> str:
    sentence = kind_words(plan.design).random_numbers
    return plan.design.wording.fill(sentence, seed=plan.design.simulation.seed, batches=BATCHES)


def _simulated_widths(plan: Plan) -> str:
    setup, goal = plan.setup, plan.design.goal
    account = [_drawn(plan), plan.design.wording.fill(say.NO_INTERVAL)]
    if goal.half_width and _is_smallest_as_assumed(plan):
        size = say.STEADY_AT_WIDTH if has_fixed_trials(setup) else say.SMALLEST_AT_WIDTH
        account.append(size.format(chance=percent(goal.chance), replicates=width_replicates(setup)))
    return sentences(*account, _common_points(plan))


def _exact_sums(plan: Plan) -> str:
    setup = plan.setup
    account = [say.EXACT_SUMS.format(method=method_names.name_of(setup.procedure, setup.sampling))]
    if not setup.sampling.external_prevalence and not has_fixed_trials(setup):
        account.append(say.RANDOM_DENOMINATORS)
    if _is_smallest_as_assumed(plan):
        account.append(say.STEADY_SIZE)
    return sentences(*account)


def _simulated_power(plan: Plan) -> str:
    setup, settings = plan.setup, plan.design.simulation
    account = [
        _drawn(plan),
        plan.design.wording.fill(say.ANALYSED, method=method_names.name_of(setup.procedure, setup.sampling)),
        say.SPARSE_TABLES[settings.sparse_tables],
        say.REPLICATES.format(replicates=setup.replicates),
        _common_points(plan),
    ]
    if plan.assurance:
        account.append(plan.design.wording.fill(say.ASSURANCE))
    if _is_smallest_as_assumed(plan):
        smallest = say.SMALLEST_SIZE.format(replicates=plan.recommended.replicates)
        account.append(say.STEADY_SIZE if plan.first_reached and not setup.kind.tabulated else smallest)
    return sentences(*account)


def _calibration(plan: Plan) -> str:
    setup = plan.setup
    alpha = percent(setup.hypothesis.alpha)
    if setup.method.calibrated_alpha is None:
        return say.CALIBRATION_NOT_NEEDED.format(alpha=alpha)
    if phrases.has_looks(plan.design):
        return say.CALIBRATED_WITH_LOOKS.format(nominal=percent(setup.method.calibrated_alpha), alpha=alpha)
    confidence = percent(1 - setup.procedure.interval_alpha)
    return say.CALIBRATED.format(nominal=percent(setup.method.calibrated_alpha), alpha=alpha, confidence=confidence)


def _about_nulls(plan: Plan) -> str:
    design, hypothesis = plan.design, plan.setup.hypothesis
    kinds = {null.kind for null in plan.recommended.nulls}
    account = [say.NULLS_TRIED]
    if MOVED in kinds:
        account.append(say.MOVED_TO_TARGET if hypothesis.single_test else say.MOVED_NULL)
        account.append(kind_words(design).at_the_null())
    if NEAREST in kinds:
        account.append(say.NEAREST_NULL)
    if hypothesis.co_primary:
        account.append(say.CO_PRIMARY)
    return sentences(*account)


def nulls_tried(plan: Plan) -> Grid | None:
    """The type I error at each null, with the highest marked. Of those elsewhere in a range, only the highest."""
    nulls = [null for null in plan.recommended.nulls if null.prevalence is None]
    elsewhere = [null for null in plan.recommended.nulls if null.prevalence is not None]
    if elsewhere:
        nulls.append(max(elsewhere, key=lambda null: null.type_i_error))
    if not nulls:
        return None
    rows = tuple(
        (
            say.NULL_KINDS[null.kind],
            _made_true(plan, null),
            error_with_se(null.type_i_error, null.type_i_error_se, plan.setup.hypothesis.alpha),
            say.EVERY_STUDY if null.exact else f"{null.replicates:,}",
        )
        for null in nulls
    )
    note = [
        say.NULLS_AT_SIZE.format(size=phrases.size_in(plan.design, plan.recommended.n)),
        schedule_words(plan.design).flow,
    ]
    if len(elsewhere) > 1:
        note.append(say.OTHER_PREVALENCES.format(count=len(elsewhere), name=phrases.prevalence_name(plan.design)))
    if any((null.replicates or 0) > plan.setup.replicates for null in nulls):
        note.append(say.MORE_STUDIES)
    if not all(null.exact for null in nulls):
        note.append(tables.MONTE_CARLO_ERROR)
    errors = [null.type_i_error for null in nulls]
    return Grid(say.NULLS_HEADER, rows, sentences(*note), text_columns=2, marked=errors.index(max(errors)))


def _made_true(plan: Plan, null: NullCheck) -> str:
    """The tests are named only where this null is true of some of them and not of others."""
    measures = capital(listed(plan.design.terms[endpoint].label for endpoint in null.endpoints))
    if len(null.tests) != len(plan.design.tests):
        measures = say.MEASURES_OF_TESTS.format(measures=measures, tests=" vs ".join(null.tests))
    if null.prevalence is None:
        return measures
    name = phrases.prevalence_name(plan.design)
    return say.MEASURES_AT_PREVALENCE.format(measures=measures, name=name, prevalence=percent(null.prevalence))
