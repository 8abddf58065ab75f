"""The equations, and the names of their terms, that the formulas of several kinds of study share."""

from planner.common.text import number
from planner.design.wording import Wording
from planner.inference.procedure import Procedure
from planner.report.blocks import Equation
from planner.report.equations import Brackets, Fraction, Math, Script, Words
from planner.report.words import phrases
from planner.sentences import formula as say
from planner.solver.formula.approximation import Approximation

# Enough for a reviewer to get the same size from the formula's terms.
DIGITS = 5


def squared(*terms: Math) -> Script:
    return Script(Brackets(terms), above="2")


Z_LEVEL = Script("z", ("1 − α /", Words("sides")))
_Z_POWER = Script("z", Words("power"))
VARIANCE = Script("σ", above="2")
_EFFECT_SQUARED = squared("δ −", Script("δ", "0"))

_ONE_VARIANCE = Equation(("n =", Fraction((squared(Z_LEVEL, "+", _Z_POWER), VARIANCE), _EFFECT_SQUARED)))
_TWO_VARIANCES = Equation(
    ("n =", Fraction(squared(Z_LEVEL, Script("σ", "0"), "+", _Z_POWER, Script("σ", "1")), _EFFECT_SQUARED))
)


def contrast_names(procedure: Procedure) -> dict[str, str]:
    hypothesis = procedure.hypothesis
    if hypothesis.single_test:
        one, several = say.OF_ONE_TEST[procedure.link(hypothesis.endpoints[0])]
    elif hypothesis.by_detection and hypothesis.single_comparison:
        one, several = say.LOG_RATIO_OF_DETECTION
    else:
        one, several = say.LOG_RATIO if procedure.method.logarithmic else say.DIFFERENCE
    return {"contrast": one, "contrasts": several}


def for_one_comparison(approximation: Approximation, wording: Wording) -> tuple[Equation, str]:
    procedure = approximation.procedure
    (endpoint,) = procedure.hypothesis.endpoints
    blanks = contrast_names(procedure) | {
        "effect": phrases.signed(approximation.contrasts.item(), DIGITS),
        "null": phrases.signed(procedure.null_contrast(endpoint), DIGITS),
        "variance": number(approximation.per_subject.item(), DIGITS),
    }
    if not approximation.under_null:
        return _ONE_VARIANCE, wording.fill(say.ONE_VARIANCE_TERMS, **blanks)
    per_subject_under_null, _ = approximation.under_null()
    null_variance = number(per_subject_under_null.item(), DIGITS)
    return _TWO_VARIANCES, wording.fill(say.TWO_VARIANCE_TERMS, null_variance=null_variance, **blanks)
