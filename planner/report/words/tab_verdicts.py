"""The verdict with which each tab of the Results page opens."""

from planner.common.text import error_rate, listed, money, percent, rate, sentences
from planner.design.endpoints import PREVALENCE
from planner.report.words import caveats, choices, clusters, method_names, phrases, safe, values
from planner.report.words.kinds import kind_words
from planner.report.words.verdict import usable
from planner.sentences.plan import results_tabs as say
from planner.sentences.plan import unchecked
from planner.solver.formula.size import has_effect
from planner.solver.level import MOST_LOST, is_liberal
from planner.solver.results import MethodRow, Plan


def size(plan: Plan) -> str:
    if plan.recommended.unchecked:
        return _by_formula(plan)
    if plan.design.for_precision:
        coverage = plan.recommended.coverage
        return sentences(_width(plan), "" if coverage is None else say.COVERAGE.format(coverage=rate(coverage)))
    return sentences(_power(plan), _level(plan))


def _by_formula(plan: Plan) -> str:
    setup, chosen = plan.setup, plan.recommended
    count = usable(setup, chosen)
    if plan.design.for_precision:
        width = values.half_width(setup, chosen.half_width)
        return sentences(unchecked.WIDTH_TAB.format(size=count, width=width), unchecked.WIDTH_TAB_CAVEAT)
    power = unchecked.POWER_TAB.format(size=count, power=rate(chosen.goal_power))
    return sentences(power if has_effect(setup) else say.NOTHING_TO_SHOW, unchecked.TAB)


def _width(plan: Plan) -> str:
    chosen = plan.recommended
    count = usable(plan.setup, chosen)
    if chosen.chance is not None:
        return say.WIDTH_MET.format(size=count, chance=rate(chosen.chance, 0))
    if not chosen.half_width:
        return say.NO_WIDTH.format(size=count)
    width = values.half_width(plan.setup, chosen.half_width)
    return say.WIDTH.format(size=count, name=phrases.width_name(plan.design, plan.recommended), width=width)


def _power(plan: Plan) -> str:
    if not has_effect(plan.setup):
        return say.NOTHING_TO_SHOW
    if plan.setup.powers_each:
        sentence = say.WEAKEST_POWER
    elif phrases.reestimates(plan.design):
        sentence = say.POWER_OF_WHOLE_PROCEDURE
    else:
        sentence = say.POWER_EXACT if plan.recommended.exact else say.POWER_SIMULATED
    return sentence.format(size=usable(plan.setup, plan.recommended), power=rate(plan.recommended.goal_power))


def _level(plan: Plan) -> str:
    error, alpha = plan.recommended.worst_type_i_error, plan.setup.hypothesis.alpha
    if error is None:
        return ""
    if own := kind_words(plan.design).type_i_error(error_rate(error, alpha), percent(alpha), plain=True):
        return own
    sentence = say.LEVEL_BROKEN if is_liberal(error, plan.setup.procedure) else say.LEVEL_KEPT
    return sentence.format(error=error_rate(error, alpha), alpha=percent(alpha))


def prevalence(plan: Plan) -> str:
    if not plan.prevalence_sensitivity:
        return say.IRRELEVANT if plan.setup.sampling.external_prevalence else say.UNKNOWN
    if trouble := sentences(choices.loss_in_range(plan), caveats.no_safe_size(plan), choices.advice(plan)):
        return trouble
    if not (plan.design.for_precision or has_effect(plan.setup)):
        return say.NOTHING_TO_SHOW
    if plan.choices and (safe.is_taken(plan) or not plan.design.goal.n):
        return say.PROTECTED.format(**phrases.range_blanks(plan.design))
    return _over_the_prevalences_tried(plan)


def _over_the_prevalences_tried(plan: Plan) -> str:
    setup, rows = plan.setup, plan.prevalence_sensitivity
    tried = [row.prevalence or row.factor for row in rows]
    blanks = {"name": phrases.prevalence_name(plan.design), "low": percent(min(tried)), "high": percent(max(tried))}
    if not setup.population.knows(PREVALENCE):
        of_power, of_width = say.POWER_OVER_MULTIPLES, say.WIDTH_OVER_MULTIPLES
    elif setup.sampling.external_prevalence:
        of_power, of_width = say.POWER_OVER_IN_ANALYSIS, say.WIDTH_OVER_IN_ANALYSIS
    else:
        of_power, of_width = say.POWER_OVER, say.WIDTH_OVER
    if not plan.design.for_precision:
        powers = [(row.least_power if setup.powers_each else row.power) or 0 for row in rows]
        return of_power.format(**blanks, powers=choices.span_of(powers, choices.whole_percent))
    widths = [row.half_width for row in rows if row.half_width]
    if len(widths) < len(rows):
        return say.NO_INTERVAL_SOMEWHERE.format(**blanks)
    widest = values.half_width(setup, max(widths))
    return of_width.format(**blanks, width_name=phrases.width_name(plan.design, plan.recommended), width=widest)


def stages(plan: Plan) -> str:
    interim = plan.interim
    if interim is None:
        return ""
    *earlier, last = interim.sizes
    if interim.reestimate:
        first = phrases.size_in(plan.design, earlier[0])
        return say.REESTIMATED.format(first=first, enrol=f"{plan.recommended.enrol:,}", most=f"{interim.most_enrol:,}")
    sizes = listed(f"{n:,}" for n in earlier)
    return plan.design.wording.fill(say.LOOKS, sizes=sizes, mean=f"{interim.mean_n:,.0f}", most=f"{last:,}")


def clustering(plan: Plan) -> str:
    if not plan.design_effect:
        return ""
    sentence = say.CLUSTERS if plan.setup.hypothesis.single_comparison else say.CLUSTERS_AT_MOST
    return plan.design.wording.fill(sentence, effect=clusters.effect_value(max(plan.design_effect.values())))


def assurance(plan: Plan) -> str:
    if plan.assurance is None:
        return ""
    chance, power = plan.assurance.value, plan.recommended.power or 0
    if round(chance, 2) >= round(power, 2) or not has_effect(plan.setup):
        return say.ASSURANCE_ALONE.format(assurance=rate(chance, 0))
    return sentences(say.ASSURANCE.format(assurance=rate(chance, 0), power=rate(power, 0)), say.FIRMER_VALUES)


def worst_case(plan: Plan) -> str:
    if plan.worst_case is None:
        return ""
    power = plan.worst_case.power
    return say.WORST_CASE if power is None else say.WORST_POWER.format(power=rate(power, 0))


def formula_sizes(plan: Plan) -> str:
    """Why a tab's sizes do not start from the headline's. Nothing where they do."""
    chosen = plan.recommended
    if plan.design.goal.n or safe.is_taken(plan) or plan.formula.n == chosen.enrol:
        return ""
    sentence = say.SIZES_BY_FORMULA if chosen.enrol == chosen.n else say.SIZES_BY_FORMULA_AFTER_LOSS
    return plan.design.wording.fill(sentence, formula=plan.formula.n, n=chosen.n, enrol=chosen.enrol)


def cost(plan: Plan) -> str:
    if plan.budget is None:
        return say.NO_PRICES
    return say.COST.format(size=phrases.size_in(plan.design, plan.recommended.enrol), total=money(plan.budget))


def methods(plan: Plan) -> str:
    setup = plan.setup
    method = method_names.name_of(setup.procedure, setup.sampling, interval=plan.design.for_precision)
    if not plan.methods:
        cannot_compare = plan.design.simulation.compare_methods or not setup.kind.tabulated
        sentence = say.NOTHING_TO_COMPARE if cannot_compare else say.NOT_COMPARED
        return sentence.format(method=method)
    if plan.design.for_precision or plan.recommended.worst_type_i_error is None:
        return say.INTERVALS_COMPARED.format(method=method)
    if not caveats.liberal(plan):
        return say.METHOD_IS_SOUND.format(method=method)
    return say.CHANGE_THE_METHOD if any(_is_sound(plan, row) for row in plan.methods) else say.NO_SOUND_METHOD


def _is_sound(plan: Plan, row: MethodRow) -> bool:
    if row.worst_type_i_error is None or (row.not_estimable or 0) > MOST_LOST:
        return False
    return not is_liberal(row.worst_type_i_error, plan.setup.procedure)
