"""What a plan says where its size is the safe one."""

from planner.common.text import percent, rate, sentences
from planner.report.words import phrases, values
from planner.sentences.plan import at_safe_size as say
from planner.solver.results import Plan
from planner.solver.setup import Setup


def is_taken(plan: Plan) -> bool:
    """Whether the design asks for the safe size, and there is one."""
    return bool(plan.design.goal.safe and plan.safe and plan.safe.n)


def setting_the_size(plan: Plan) -> Setup:
    """The study at the least favourable point of the range."""
    assert plan.safe and plan.safe.setup
    return plan.safe.setup


def _blanks(plan: Plan) -> dict[str, str]:
    assert plan.safe and plan.safe.prevalence
    blanks = phrases.range_blanks(plan.design) | {
        "prevalence": percent(plan.safe.prevalence, values.AS_TYPED),
        "assumed": percent(plan.setup.population.prevalence, values.AS_TYPED),
    }
    if _covers_dependence(plan):
        blanks["dependence"] = phrases.dependence_name(plan.setup)
        blanks["values"] = phrases.dependence_phrase(setting_the_size(plan))
    return blanks


def _covers_dependence(plan: Plan) -> bool:
    return bool(plan.design.uncertainty.dependence and plan.setup.population.stated_groups)


def remark(plan: Plan, sentence: str) -> str:
    """The sentence, filled in. Nothing where the size is not the safe one."""
    return sentence.format(**_blanks(plan)) if is_taken(plan) else ""


def answer(plan: Plan, size: str) -> str:
    setup, goal, chosen = plan.setup, plan.design.goal, plan.recommended
    in_analysis = setup.sampling.external_prevalence
    blanks = _blanks(plan) | {"size": size, "held": phrases.held(setup)}
    if goal.power:
        sentence = say.FOR_POWER_IN_ANALYSIS if in_analysis else say.FOR_POWER
        blanks |= {"goal": percent(goal.power), "measure": "power", "value": rate(chosen.goal_power)}
    else:
        sentence = say.FOR_WIDTH_IN_ANALYSIS if in_analysis else say.FOR_WIDTH
        blanks |= {
            "share": phrases.share_of_studies(plan.design),
            "intervals": say.EACH_HALF_WIDTH if phrases.has_width_for_each(plan.design) else phrases.half_widths(setup),
            "width": values.width_goal(setup),
            "measure": phrases.width_name(plan.design, plan.recommended),
            "value": values.half_width(setup, chosen.half_width),
        }
    parts = [sentence, say.SET_AS_ASSUMED if blanks["prevalence"] == blanks["assumed"] else say.SET_ELSEWHERE]
    if _covers_dependence(plan):
        parts.append(say.OVER_DEPENDENCE)
    return sentences(*(part.format(**blanks) for part in parts))


def where_the_formula_is(plan: Plan) -> str:
    """It follows the formula's size. Simulation may find another point the worst than the formula does."""
    assert plan.safe
    where = remark(plan, say.FORMULA_AT_DEPENDENCE if _covers_dependence(plan) else say.FORMULA_AT)
    if plan.formula.n == plan.safe.formula_n:
        return where
    return sentences(where, say.FORMULA_ELSEWHERE.format(size=phrases.size_in(plan.design, plan.formula.n)))


def where_the_terms_are(plan: Plan) -> str:
    return remark(plan, say.TERMS_AT_DEPENDENCE if _covers_dependence(plan) else say.TERMS_AT)
