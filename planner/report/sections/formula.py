"""The report's account of the large-sample formula, with this design's numbers in it."""

import math
from collections.abc import Callable

from planner.common.text import number, percent, sentences
from planner.design.wording import Wording
from planner.report.blocks import Block, Equation, Text
from planner.report.equations import Brackets, Fraction, Math, Script, Words
from planner.report.sections import clusters, reader_formulas, score_formulas
from planner.report.sections.formula_parts import DIGITS, VARIANCE, Z_LEVEL, contrast_names, for_one_comparison, squared
from planner.report.words import phrases, safe, values
from planner.report.words.designs import words_for
from planner.sentences import formula as say
from planner.solver.formula.approximation import Approximation, approximate
from planner.solver.formula.size import unrounded_size
from planner.solver.readers.each_alone import EachAlone
from planner.solver.readers.kind import RandomReaders
from planner.solver.results import Plan, size_of
from planner.solver.scores.kind import Scores
from planner.solver.setup import Setup


def _power_is_chance_of(threshold: Math, which: str) -> Equation:
    event = Brackets((Script("Z", "k"), ">", threshold, Words(f" for {which} "), "k"))
    return Equation((Words("power"), "=", Words("Pr"), event))


_SCORE_STATISTIC = Equation((Script("X", above="2"), "= ∑", Fraction(squared("x − m"), "m")))
_GLOBAL = Equation(("n =", Fraction("λ", (Script("δ", above="⊤"), Script("Σ", above="− 1"), "δ"))))
_PRECISION = Equation(("n =", Fraction((Script("z", "1 − α / 2", "2"), VARIANCE), Script("h", above="2"))))
_EVERY = _power_is_chance_of(Z_LEVEL, "every")
_AT_LEAST_ONE = _power_is_chance_of("c", "at least one")


# Each gives its blocks from the plan and the terms, and ends on the text of those terms.
_NOT_OF_TABLES: dict[type, Callable[[Plan, Approximation], tuple[list[Block], str]]] = {
    Scores: score_formulas.formula,
    RandomReaders: reader_formulas.of_the_mean,
    EachAlone: reader_formulas.of_each_alone,
}


def blocks(plan: Plan) -> list[Block]:
    setup = safe.setting_the_size(plan) if safe.is_taken(plan) else plan.setup
    if plan.formula.short_of_goal:
        return [Text(sentences(say.OPENING if setup.kind.tabulated else "", say.FALLS_SHORT))]
    approximation = approximate(setup.as_fixed())
    if setup.kind.tabulated:
        return _of_a_table(plan, setup, approximation)
    found, terms = _NOT_OF_TABLES[type(setup.kind)](plan, approximation)
    held = say.ONE_GROUP_FIXED if setup.sampling.held else ""
    return [*found, Text(_with_result(plan, setup, approximation, sentences(terms, held)))]


def _with_result(plan: Plan, setup: Setup, approximation: Approximation, terms: str) -> str:
    if nominal := approximation.procedure.method.calibrated_alpha:
        terms = sentences(terms, say.CALIBRATED.format(nominal=percent(nominal)))
    if safe.is_taken(plan):
        terms = sentences(safe.where_the_terms_are(plan), terms)
    return sentences(terms, _inflation(plan, setup), _result(setup) if plan.design.goal.n is None else "")


def _of_a_table(plan: Plan, setup: Setup, approximation: Approximation) -> list[Block]:
    hypothesis, method = approximation.procedure.hypothesis, approximation.procedure.method
    equation, terms = _formula(plan, approximation)
    if approximation.fixed.any():
        terms = sentences(terms, say.SURVEY_VARIANCE)
    if setup.sampling.held and equation:
        terms = sentences(terms, say.ONE_GROUP_FIXED)
    terms = _with_result(plan, setup, approximation, terms)
    wording = plan.design.wording
    found: list[Block] = []
    # The score test of one proportion needs no introduction.
    if method.restricted and not (hypothesis.single_test and setup.binomial):
        found += [Text(wording.fill(say.SCORE_TEST), "lead"), _SCORE_STATISTIC]
    opening = say.OPENING_EXACT if method.exact and not plan.design.for_precision else say.OPENING
    if equation is None:
        return [*found, Text(sentences(opening, terms)), *clusters.formula_blocks(setup)]
    variances = say.VARIANCES if approximation.under_null else say.VARIANCES_AS_ASSUMED
    opening = sentences(opening, wording.fill(variances, source=words_for(setup).variance))
    return [*found, Text(opening, "lead"), equation, Text(terms), *clusters.formula_blocks(setup)]


def _formula(plan: Plan, approximation: Approximation) -> tuple[Equation | None, str]:
    """The equation, where there is a closed one, and what its terms are."""
    hypothesis = approximation.procedure.hypothesis
    if plan.design.for_precision:
        return _for_precision(plan, approximation)
    if hypothesis.minimum_observed is not None:
        return None, say.WITH_MINIMUM
    if plan.setup.powers_each:
        return None, say.EACH_BY_ITSELF.format(count=len(hypothesis.family), **contrast_names(approximation.procedure))
    if hypothesis.single_comparison:
        return for_one_comparison(approximation, plan.design.wording)
    if hypothesis.joint:
        return _for_global_test(approximation, plan.design.wording)
    return _for_separate_tests(approximation)


def _for_precision(plan: Plan, approximation: Approximation) -> tuple[Equation | None, str]:
    procedure, goal = approximation.procedure, plan.setup.half_width
    hypothesis = procedure.hypothesis
    if not goal:
        return None, say.WIDTH_AT_SIZE.format(width=values.half_width(plan.setup, plan.formula.half_width))
    if phrases.has_width_for_each(plan.design):
        return None, say.SIZE_AT_EACH_WIDTH.format(widths=values.width_goal(plan.setup))
    if procedure.method.inverts or procedure.link(hypothesis.endpoints[0]) == "logit":
        terms = say.SIZE_AT_WIDTH if hypothesis.single_comparison else say.SIZE_AT_WIDEST
        return None, terms.format(width=values.width_goal(plan.setup))
    terms = say.PRECISION_TERMS if hypothesis.single_comparison else say.PRECISION_TERMS_OF_SEVERAL
    variance = number(approximation.per_subject.diagonal().max(), DIGITS)
    return _PRECISION, plan.design.wording.fill(
        terms, width=number(goal, 6), variance=variance, **contrast_names(procedure)
    )


def _for_global_test(approximation: Approximation, wording: Wording) -> tuple[Equation, str]:
    procedure = approximation.procedure
    terms = wording.fill(say.GLOBAL_TERMS, count=len(procedure.hypothesis.family), **contrast_names(procedure))
    if not approximation.fixed.any():
        terms = sentences(terms, say.DENOMINATOR.format(value=number(approximation.noncentrality(1), DIGITS)))
    return _GLOBAL, terms


def _for_separate_tests(approximation: Approximation) -> tuple[Equation, str]:
    hypothesis = approximation.procedure.hypothesis
    terms = [say.JOINTLY_NORMAL.format(count=len(hypothesis.family), **contrast_names(approximation.procedure))]
    if not hypothesis.co_primary:
        critical = say.UNADJUSTED_CRITICAL_VALUE if hypothesis.multiplicity == "none" else say.BONFERRONI_CRITICAL_VALUE
        terms.append(critical[hypothesis.sides])
    if approximation.under_null:
        terms.append(say.SCALED_CRITICAL_VALUES)
    return _EVERY if hypothesis.co_primary else _AT_LEAST_ONE, sentences(*terms)


def _inflation(plan: Plan, setup: Setup) -> str:
    if not (plan.interim and plan.interim.inflation):
        return ""
    inflation = number(plan.interim.inflation, DIGITS)
    if plan.design.goal.n:
        return say.INFLATED_AT_GIVEN_SIZE.format(inflation=inflation)
    return say.INFLATED.format(fixed=f"{unrounded_size(setup.as_fixed()):,.2f}", inflation=inflation)


def _result(setup: Setup) -> str:
    unrounded = unrounded_size(setup)
    size = size_of(setup, setup.sampling.round_up(unrounded))
    result = say.ROUNDED_UP if size.n == math.ceil(unrounded) else say.NEXT_SIZE
    return result.format(unrounded=f"{unrounded:,.2f}", size=phrases.size_phrase(size, setup.design.wording))
