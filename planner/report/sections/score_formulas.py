"""The formula of a study of scores, with this design's numbers in it."""

from scipy.special import ndtri

from planner.common.text import number, sentences
from planner.report.blocks import Block, Equation, Text
from planner.report.equations import Brackets, Fraction, Math, Script
from planner.report.sections.formula_parts import DIGITS, for_one_comparison
from planner.report.words import values
from planner.sentences.plan import scores as say
from planner.solver.formula.approximation import Approximation
from planner.solver.results import Plan


def _over_the_groups(name: Math, arguments: Math, product: Math) -> Equation:
    both_right = (Script("Φ", "2"), Brackets(arguments))
    return Equation((name, "= ∑", Fraction(Brackets((both_right, "−", product)), Script("p", "g"))))


_VARIANCE = _over_the_groups("v", ("z , z ,", Script("s", "g", "2")), Script("A", above="2"))
_COVARIANCE = _over_the_groups(
    Script("c", "i j"),
    (Script("z", "i"), ",", Script("z", "j"), ",", Script("ρ", "g"), Script("s", "i g"), Script("s", "j g")),
    (Script("A", "i"), Script("A", "j")),
)


def formula(plan: Plan, approximation: Approximation) -> tuple[list[Block], str]:
    design = plan.design
    if design.has_dependence:
        lead, covariance, letters = say.COVARIANCE, _COVARIANCE, say.COVARIANCE_TERMS
    else:
        lead, covariance = say.VARIANCE, _VARIANCE
        letters = sentences(say.VARIANCE_TERMS, say.IN_ARMS if design.in_arms else say.ON_LOGIT_SCALE)
    found: list[Block] = [Text(sentences(say.OPENING, lead), "lead"), covariance, Text(letters, "lead")]
    if design.for_precision:
        return found, _for_precision(plan, approximation)
    equation, terms = for_one_comparison(approximation, design.wording)
    return [*found, equation], terms


def _for_precision(plan: Plan, approximation: Approximation) -> str:
    setup = plan.setup
    interval = say.LOGIT_INTERVAL if setup.hypothesis.single_test else say.DIFFERENCE_INTERVAL
    z = -float(ndtri(setup.procedure.interval_alpha / 2))
    terms = interval.format(z=number(z, DIGITS), variance=number(approximation.per_subject.item(), DIGITS))
    if setup.half_width:
        return sentences(terms, say.SIZE_AT_WIDTH.format(width=values.width_goal(setup)))
    return sentences(terms, say.WIDTH_AT_SIZE.format(width=values.half_width(setup, plan.formula.half_width)))
