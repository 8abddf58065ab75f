"""The formulas of a reader study, with this design's numbers in them."""

from planner.common.text import number, sentences
from planner.inference.boundaries import critical_value
from planner.report.blocks import Block, Equation, Text
from planner.report.equations import Brackets, Fraction, Words
from planner.report.sections.formula_parts import DIGITS, contrast_names, squared
from planner.report.words.phrases import signed
from planner.sentences.plan import readers as say
from planner.solver.formula.approximation import Approximation
from planner.solver.readers.each_alone import KOfR
from planner.solver.readers.hillis import Hillis
from planner.solver.results import Plan

_OTHERS = Brackets("r − 1")
_VARIANCE = Equation(("V =", Fraction("T", "r"), "+", Fraction(Brackets(("S +", _OTHERS, "C")), "r n")))
_DEGREES = Equation(("ν =", Fraction((_OTHERS, squared("r V")), squared("T +", Brackets("S − C"), "/ n"))))
_AT_LEAST_K = Brackets((Words("Binomial"), Brackets(("r , q", Brackets("U"))), "≥ k"))
_POWER_OF_THE_RULE = Equation((Words("power"), "=", Words("mean over "), "U", Words(" of Pr"), _AT_LEAST_K))


def of_the_mean(plan: Plan, hillis: Approximation) -> tuple[list[Block], str]:
    assert isinstance(hillis, Hillis)
    design, procedure, r = plan.design, hillis.procedure, hillis.readers
    terms = [say.LETTERS.format(count=r)]
    if design.has_dependence:
        terms.append(say.OF_TWO_TESTS)
    terms.append(say.FOR_WIDTH if design.for_precision else say.FOR_POWER)
    if not (design.for_precision or procedure.hypothesis.single_comparison or plan.setup.powers_each):
        terms.append(say.JOINED)

    for row, endpoint in enumerate(procedure.hypothesis.endpoints):
        # The variance for one subject is (S + (r - 1) C) / r, and the disagreement is S - C.
        other = hillis.per_subject[row, row] - hillis.disagreement[row] / r
        blanks = {
            "measure": design.terms[endpoint].label,
            "of_readers": signed(r * hillis.fixed[row, row], DIGITS),
            "same": signed(other + hillis.disagreement[row], DIGITS),
            "other": signed(other, DIGITS),
        }
        if design.for_precision:
            terms.append(say.VALUES_FOR_WIDTH.format(**blanks))
        else:
            effect, null = signed(hillis.contrasts[row], DIGITS), signed(procedure.null_contrast(endpoint), DIGITS)
            terms.append(say.VALUES.format(**blanks, effect=effect, null=null))
    return [Text(say.OPENING, "lead"), _VARIANCE, _DEGREES], sentences(*terms)


def of_each_alone(plan: Plan, rule: Approximation) -> tuple[list[Block], str]:
    assert isinstance(rule, KOfR)
    procedure = rule.procedure
    under_null = rule.under_null()[0] if rule.under_null else rule.per_subject.diagonal()
    z = number(critical_value(procedure), DIGITS)
    terms = [say.RULE_LETTERS.format(count=rule.readers, succeed=procedure.hypothesis.readers_to_succeed, z=z)]
    if procedure.method.exact:
        terms.append(say.RULE_OF_EXACT_TEST)
    for row, endpoint in enumerate(procedure.hypothesis.endpoints):
        terms.append(
            say.RULE_VALUES.format(
                measure=plan.design.terms[endpoint].label,
                contrast=contrast_names(procedure)["contrast"],
                effect=signed(rule.contrasts[row], DIGITS),
                null=signed(procedure.null_contrast(endpoint), DIGITS),
                variance=number(rule.per_subject[row, row], DIGITS),
                null_variance=number(under_null[row], DIGITS),
                correlation=signed(rule.other[row, row]),
            )
        )
    return [Text(say.RULE_OPENING, "lead"), _POWER_OF_THE_RULE], sentences(*terms)
