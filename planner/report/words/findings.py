"""The sentences that state a plan's results: its answer, the allowance for loss, and the counts to expect."""

from planner.common.text import in_words, listed, percent, rate, sentences
from planner.design.endpoints import PREVALENCE
from planner.design.schema import DiagnosticTest
from planner.model.patterns import DISEASED
from planner.report.words import analysis_plan, caveats, phrases, safe, values
from planner.report.words.schedules import schedule_words
from planner.sentences.plan import assumptions, reestimation, unchecked
from planner.sentences.questions import detectable, minimum, power, precision
from planner.sentences.studies import case_control, outcome
from planner.solver.formula.size import has_effect
from planner.solver.results import Detected, Plan

# With more tests than this, their expected counts are left to the report's table.
_MOST_TESTS = 3


def _size(plan: Plan) -> str:
    return schedule_words(plan.design).size(plan)


def answer(plan: Plan, *, short: bool = False) -> str:
    """To whichever question the goal asks."""
    stays = power.STAYS if plan.first_reached else ""
    return sentences(_to_the_goal(plan, short=short), stays, set_by(plan), joint_power(plan), chance_of_passing(plan))


def set_by(plan: Plan) -> str:
    if not plan.widths:
        return ""
    return precision.SET_BY.format(measure=plan.design.terms[plan.widths.set_by].label)


def joint_power(plan: Plan) -> str:
    """Beside the power of each comparison."""
    if not (plan.setup.powers_each and has_effect(plan.setup)):
        return ""
    sentence = power.JOINT_OF_ALL if plan.setup.hypothesis.co_primary else power.JOINT_OF_ANY
    return sentence.format(power=rate(plan.recommended.power))


def chance_of_passing(plan: Plan) -> str:
    if not phrases.has_only_a_minimum(plan.design):
        return ""
    return sentences(minimum.CHANCE.format(chance=rate(plan.recommended.power)), minimum.NO_TEST)


def _to_the_goal(plan: Plan, *, short: bool) -> str:
    goal, size = plan.design.goal, _size(plan)
    if safe.is_taken(plan):
        return safe.answer(plan, size)
    if plan.design.for_precision:
        return _precision(plan)
    if plan.detectable_checks:
        return _detectable(plan, plan.detectable_checks, short=short)
    if plan.setup.powers_each:
        results = analysis_plan.results(plan.setup)
        if goal.power is None:
            return power.POWER_OF_EACH.format(size=size, results=results, power=rate(plan.recommended.least_power))
        return power.SIZE_FOR_EACH.format(size=size, results=results, goal=percent(goal.power))
    if goal.power is None:
        return power.POWER.format(size=size, power=rate(plan.recommended.power))
    if caveats.needless_group(plan):
        sentence = case_control.SIZE_AT_THIS_RATIO
    elif phrases.reestimates(plan.design):
        sentence = reestimation.PLANNED_FOR_POWER
    else:
        sentence = power.SIZE
    return sentence.format(size=size, goal=percent(goal.power))


def _precision_by_formula(plan: Plan) -> str:
    setup, goal = plan.setup, plan.design.goal
    if goal.n:
        return unchecked.WIDTH.format(size=_size(plan), width=values.half_width(setup, plan.recommended.half_width))
    size = unchecked.SIZE_FOR_WIDTH.format(size=_size(plan), width=values.width_goal(setup))
    return size if goal.chance == 0.5 else sentences(size, unchecked.CHANCE_IGNORED)


def _precision(plan: Plan) -> str:
    setup, chosen, goal = plan.setup, plan.recommended, plan.design.goal
    single = setup.hypothesis.single_comparison
    if chosen.unchecked:
        return _precision_by_formula(plan)
    if phrases.has_width_for_each(plan.design):
        sentence = precision.PLANNED_FOR_EACH if phrases.reestimates(plan.design) else precision.SIZE_FOR_EACH
        share = phrases.share_of_studies(plan.design)
        return sentence.format(size=_size(plan), share=share, widths=values.width_goal(setup))
    if goal.half_width:
        sentence = precision.SIZE if single else precision.SIZE_OF_SEVERAL
        if phrases.reestimates(plan.design):
            sentence = reestimation.PLANNED_FOR_WIDTH
        width = values.width_goal(setup)
    elif chosen.half_width:
        sentence = precision.WIDTH if single else precision.WIDTH_OF_SEVERAL
        width = values.half_width(setup, chosen.half_width)
    else:
        return precision.NO_INTERVAL.format(size=_size(plan))
    share = phrases.share_of_studies(plan.design)
    return sentence.format(size=_size(plan), share=share, width=width, intervals=phrases.half_widths(setup))


def as_assumed(plan: Plan) -> str:
    """Nothing where the assumed values obey the null hypothesis, since that rate is no power."""
    return detectable.AS_ASSUMED.format(power=rate(plan.recommended.goal_power)) if has_effect(plan.setup) else ""


def _as_stated(test: DiagnosticTest, measure: str) -> str:
    """To hold the share of negative results is to hold that of the positive ones."""
    if measure == "recall_rate" and "negative_rate" in test.given:
        return "negative_rate"
    return test.key_of(measure)


def _detectable(plan: Plan, checks: tuple[Detected, ...], *, short: bool) -> str:
    setup, terms = plan.setup, plan.design.terms
    blanks = {
        "size": _size(plan),
        "goal": percent(plan.design.goal.power or 0),
        "test": plan.design.names[0],
    }
    found = [check for check in checks if check.value is not None]
    if not found:
        met = [check for check in checks if check.met_without]
        sentence = detectable.ALREADY_MET if met else detectable.NONE_FOUND
        measures = listed((terms[check.endpoint].label for check in met or checks), "or")
        return sentences(sentence.format(**blanks, measures=measures), as_assumed(plan))
    test, parts = setup.population.tests[0], []
    for check in found:
        measure, held = terms[check.endpoint].label, test.held_with(check.endpoint)
        if check is not found[0]:
            sentence = detectable.ALSO_FOUND
        elif held != check.endpoint and held in test.known and not short:
            sentence = detectable.FOUND_WITH_HELD
        else:
            sentence = detectable.FOUND
        value = values.detectable_with_effect(setup, check)
        own = {
            "measure": measure,
            "measure_of_test": phrases.measure_of(plan.design, check.endpoint, plan.design.names[0]),
            "held": phrases.fact_label(plan.design, _as_stated(plan.design.tests[0], held)),
        }
        parts.append(sentence.format(**blanks, **own, value=value))
        if not check.dependence_held:
            parts.append(detectable.DEPENDENCE_CHANGED.format(measure=measure))
    return sentences(*parts, as_assumed(plan))


def allowance(plan: Plan) -> str:
    chosen, loss = plan.recommended, plan.design.study.loss
    if not loss:
        return power.NO_LOSS
    enrolled = phrases.enrolled(plan.setup, chosen.n)
    schedule = schedule_words(plan.design)
    allowed = schedule.loss.format(loss=percent(loss), size=phrases.size_phrase(enrolled, plan.design.wording))
    return sentences(allowed, schedule.after_loss(plan))


def short_allowance(plan: Plan) -> str:
    loss = plan.design.study.loss
    if not loss:
        return ""
    schedule = schedule_words(plan.design)
    enrol = plan.design.wording.of_subjects(f"{plan.recommended.enrol:,}")
    allowed = schedule.short_loss.format(loss=percent(loss), count=enrol)
    return sentences(allowed, schedule.after_loss(plan))


def negative_results(plan: Plan) -> tuple[list[float], list[float]]:
    """By test: how many are expected, and how many of them are false. Each is empty unless it is known.

    They are for a test that is stated by its negative results, and so has no table of which they are a part.
    """
    setup, population = plan.setup, plan.setup.population
    if population.knows(PREVALENCE) or setup.sampling.external_prevalence or not population.knows("missed_rate"):
        return [], []
    cells = setup.sampling.mean_cells(setup.cells, plan.recommended.n)
    _, negative = setup.sampling.layout.results(setup.hypothesis.tests)
    negatives = (negative @ cells.sum(axis=0)).tolist() if population.knows("recall_rate") else []
    return negatives, (negative @ cells[DISEASED]).tolist()


def expected_results(plan: Plan) -> str:
    if len(plan.design.tests) > _MOST_TESTS or not plan.setup.kind.tabulated:
        return ""
    negatives, missed = negative_results(plan)
    if not missed:
        return _expected_positives(plan)
    if not negatives:
        sentence = assumptions.MISSED
    else:
        sentence = assumptions.NEGATIVE_ON_ONE if len(negatives) == 1 else assumptions.NEGATIVE_ON_SEVERAL
    return sentence.format(counts=listed(map(phrases.about, negatives)), missed=listed(map(phrases.about, missed)))


def _expected_positives(plan: Plan) -> str:
    positives = plan.recommended.expected.positives
    if None in positives:
        return ""
    if phrases.is_about_an_outcome(plan.design):
        return plan.design.wording.fill(outcome.EXPECTED, counts=listed(map(phrases.about, positives)))
    sentence = assumptions.POSITIVE_ON_ONE if len(positives) == 1 else assumptions.POSITIVE_ON_SEVERAL
    return sentence.format(counts=listed(map(phrases.about, positives)), tests=in_words(len(positives)))
