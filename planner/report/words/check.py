"""How a plan's size was checked: by simulation or by exact sums, and against which formula."""

from planner.common.text import error_rate, percent, rate, sentences
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.report.words import phrases, safe, values
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.sentences.plan import at_safe_size, check, unchecked
from planner.sentences.questions import minimum
from planner.solver.formula.size import has_effect
from planner.solver.level import is_liberal
from planner.solver.results import Plan, size_of
from planner.solver.setup import Setup

# The formulas that count the subjects of one group, where the endpoint is a sensitivity or a specificity.
_FOR_ONE_GROUP = (check.CONNOR, check.FARRINGTON_MANNING)


def simulation(plan: Plan) -> str:
    if plan.recommended.unchecked:
        return unchecked.NOT_SIMULATED
    return sentences(safe.remark(plan, at_safe_size.SEARCH), _found(plan), schedule_words(plan.design).simulated(plan))


def _found(plan: Plan) -> str:
    chosen = plan.recommended
    if plan.design.for_precision:
        return sentences(check.WIDTH_SIMULATED.format(seed=chosen.seed), _chance_of_passing(plan))
    if not plan.detectable_checks:
        return _power(plan)
    search = check.DETECTABLE_EXACT if chosen.exact else check.DETECTABLE_SIMULATED.format(seed=chosen.seed)
    return sentences(search, _power(plan)) if has_effect(plan.setup) else search


def _chance_of_passing(plan: Plan) -> str:
    if not phrases.has_only_a_minimum(plan.design):
        return ""
    return minimum.CHANCE_EXACT if plan.recommended.exact else minimum.CHANCE_SIMULATED


def _power(plan: Plan) -> str:
    chosen = plan.recommended
    if chosen.exact:
        return check.POWER_EXACT.format(power=rate(chosen.goal_power))
    error = chosen.least_power_se if plan.setup.powers_each else chosen.power_se
    sized_by_this_power = not (plan.design.goal.n or safe.is_taken(plan) or phrases.reestimates(plan.design))
    kind = kind_words(plan.design)
    sentence = kind.size_simulated if sized_by_this_power else kind.power_simulated
    return plan.design.wording.fill(
        sentence,
        seed=chosen.seed,
        replicates=f"{chosen.replicates:,}",
        power=rate(chosen.goal_power),
        error=f"{100 * (error or 0):.2f}",
    )


def type_i_error(plan: Plan) -> str:
    """Nothing where it is too high, since the justification itself then warns of it."""
    error, hypothesis = plan.recommended.worst_type_i_error, plan.setup.hypothesis
    if error is None or plan.design.for_precision or is_liberal(error, plan.setup.procedure):
        return ""
    if hypothesis.single_comparison or hypothesis.joint:
        sentence = check.ERROR
    elif hypothesis.co_primary:
        sentence = check.CO_PRIMARY_ERROR
    else:
        sentence = check.FAMILY_WISE_ERROR
    shown = error_rate(error, hypothesis.alpha)
    highest = kind_words(plan.design).type_i_error(shown, percent(hypothesis.alpha)) or sentence.format(error=shown)
    if any(null.prevalence for null in plan.recommended.nulls):
        return sentences(highest, check.OVER_THE_RANGE.format(name=phrases.prevalence_name(plan.design)))
    return highest


def _formula_for_an_interval(setup: Setup) -> str:
    if setup.method.inverts or setup.procedure.link(setup.hypothesis.endpoints[0]) == "logit":
        return check.EXPECTED_INTERVAL
    of_one_group = set(setup.hypothesis.endpoints) <= set(SENSITIVITY_SPECIFICITY)
    plain_proportion = setup.hypothesis.single_test and setup.binomial and setup.method.scale == "difference"
    if of_one_group and plain_proportion and not setup.sampling.external_prevalence:
        return check.BUDERER
    return check.NORMAL_INTERVAL


def _formula_for_one_comparison(setup: Setup) -> str:
    hypothesis, method, sampling = setup.hypothesis, setup.method, setup.sampling
    is_predictive_value = hypothesis.endpoints[0] in PREDICTIVE_VALUES
    paired = setup.design.has_dependence
    if not method.inverts:
        one_multinomial = paired and not (sampling.external_prevalence or sampling.partly_verified)
        if is_predictive_value and one_multinomial:
            return check.MOSKOWITZ_PEPE if method.logarithmic else check.MARTIN_ANDRES
        return check.NORMAL
    if setup.binomial and not (hypothesis.single_test or is_predictive_value):
        # With no margin the formula takes the difference, whichever scale is reported.
        if hypothesis.margin is None:
            return check.CONNOR if paired else check.FARRINGTON_MANNING
        if not (paired or method.logarithmic):
            return check.FARRINGTON_MANNING
    return check.NORMAL_BOTH_VARIANCES


def formula_name(setup: Setup) -> str:
    """The name of what `solver/formula` works out for this study. An author is named only where it is their formula."""
    hypothesis = setup.hypothesis
    if own := kind_words(setup.design).formula_name():
        return own
    if setup.design.for_precision:
        return _formula_for_an_interval(setup)
    if hypothesis.single_comparison:
        return _formula_for_one_comparison(setup)
    if hypothesis.joint:
        return check.CHI_SQUARE
    if setup.powers_each:
        return check.NORMAL_INTERVAL
    if hypothesis.co_primary or hypothesis.multiplicity == "none":
        return check.MULTIVARIATE_NORMAL
    return check.MULTIVARIATE_NORMAL_BONFERRONI


def formula(plan: Plan) -> str:
    """What the named formula gives, and for which prevalence and schedule."""
    gives = _formula_gives(plan)
    if not gives:
        return ""
    where = safe.where_the_formula_is(plan) if safe.is_taken(plan) else ""
    return sentences(gives, where, schedule_words(plan.design).formula(plan))


def _formula_gives(plan: Plan) -> str:
    setup, goal, found = plan.setup, plan.design.goal, plan.formula
    name = formula_name(setup)
    if goal.n and plan.design.for_precision:
        if found.half_width is None:
            return ""
        return plan.design.wording.fill(
            check.FORMULA_WIDTH, formula=name, width=values.half_width(setup, found.half_width)
        )
    if goal.n:
        if not has_effect(setup):
            return ""
        power = found.least_power if setup.powers_each else found.power
        return plan.design.wording.fill(check.FORMULA_POWER, formula=name, power=rate(power))
    if found.short_of_goal:
        return check.FORMULA_FALLS_SHORT.format(formula=name)
    at_safe_point = plan.safe.formula_n if plan.safe and safe.is_taken(plan) else None
    size = phrases.size_in(plan.design, at_safe_point or found.n)
    if setup.sampling.held:
        size = phrases.size_phrase(size_of(setup, at_safe_point or found.n), plan.design.wording)
    endpoint = setup.hypothesis.measures[0]
    if goal.half_width and goal.chance != 0.5:
        return plan.design.wording.fill(check.FORMULA_SIZE_WITHOUT_CHANCE, formula=name, size=size)
    if name in _FOR_ONE_GROUP and endpoint in SENSITIVITY_SPECIFICITY and phrases.only_group(plan.design) is None:
        (group,) = ENDPOINTS[endpoint].groups
        return check.FORMULA_SIZE_SCALED.format(formula=name, group=plan.design.wording.groups[group], size=size)
    return plan.design.wording.fill(check.FORMULA_SIZE, formula=name, size=size)
