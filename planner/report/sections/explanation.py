"""The report's account of the formula and of the simulation, with this design's numbers in it."""

from planner.common.text import error_rate, number, percent, sentences
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.report.blocks import Block, Equation, Text
from planner.report.equations import Brackets, Fraction, Math, Script, Words
from planner.report.words import method_names, phrases
from planner.report.words.designs import words_for
from planner.solver.formula.approximation import approximate
from planner.solver.formula.size import unrounded_size
from planner.solver.results import Plan
from planner.solver.sawtooth import has_fixed_trials
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.width import width_replicates

_LEVEL, _POWER = Script("z", ("1 − α /", Words("sides"))), Script("z", Words("power"))


def _squared(math: Math) -> Script:
    return Script(math if isinstance(math, str) and len(math) == 1 else Brackets(math), above="2")


def _power(threshold: Math, which: str) -> Equation:
    event = Brackets((Script("Z", "k"), ">", threshold, Words(f" for {which} "), "k"))
    return Equation((Words("power"), "=", Words("Pr"), event))


_EFFECT = _squared(("δ −", Script("δ", "0")))
_SINGLE = Equation(("n =", Fraction((_squared((_LEVEL, "+", _POWER)), _squared("σ")), _EFFECT)))
_BOTH_VARIANCES = Equation(
    ("n =", Fraction(_squared((_LEVEL, Script("σ", "0"), "+", _POWER, Script("σ", "1"))), _EFFECT))
)
_SCORE_BLOCKS = (
    Text(
        "The restricted score test finds the likeliest table m that obeys the null hypothesis, and compares the "
        "counts x with it. Its confidence interval holds every null value that it does not reject.",
        "lead",
    ),
    Equation((_squared("X"), "= ∑", Fraction(_squared("x − m"), "m"))),
)
_GLOBAL = Equation(("n =", Fraction("λ", (Script("δ", above="⊤"), Script("Σ", above="− 1"), "δ"))))
_PRECISION = Equation(("n =", Fraction((Script("z", "1 − α / 2", "2"), _squared("σ")), _squared("h"))))
_ALL, _ANY = _power(_LEVEL, "every"), _power("c", "at least one")


def formula_blocks(plan: Plan) -> list[Block]:
    setup, approximation = plan.setup, approximate(plan.setup)
    procedure = approximation.procedure
    equation: Equation | None
    link, precision = procedure.link(procedure.hypothesis.endpoints[0]), plan.design.for_precision
    contrast = "log ratio" if procedure.method.logarithmic else "difference"
    contrast += " of the detection rates" * (
        procedure.hypothesis.by_detection and procedure.hypothesis.single_comparison
    )
    if procedure.hypothesis.single_test:
        contrast = {"plain": "value", "log": "logarithm", "logit": "logit"}[link]
    if precision and not plan.design.goal.half_width:
        equation, terms = (
            None,
            f"That table gives a half-width of {phrases.half_width(procedure, plan.formula.half_width)}.",
        )
    elif plan.design.goal.half_width and (procedure.method.inverts or link == "logit"):
        which = "interval" if procedure.hypothesis.single_comparison else "widest interval"
        equation, terms = (
            None,
            f"The size is the one at which that table's {which} has a half-width of "
            f"{number(plan.design.goal.half_width, 6)}.",
        )
    elif plan.design.goal.half_width:
        largest = "" if procedure.hypothesis.single_comparison else "the largest "
        equation, terms = (
            _PRECISION,
            (
                f"Here h = {number(plan.design.goal.half_width, 6)} is the half-width, and "
                f"σ² = {number(approximation.per_subject.diagonal().max(), 5)} is {largest or 'the '}variance of "
                f"{'a' if largest else 'the'} {contrast} for one subject."
            ),
        )
    elif procedure.hypothesis.single_comparison:
        equation, terms = (
            _SINGLE,
            (
                f"Here δ = {phrases.signed(approximation.contrasts[0], 5)} is the assumed {contrast}, "
                f"δ₀ = {phrases.signed(procedure.null_contrast(procedure.hypothesis.endpoints[0]), 5)} its value under the null "
                f"hypothesis, and σ² = {number(approximation.per_subject[0, 0], 5)} its variance for one subject."
            ),
        )
        if approximation.under_null:
            equation = _BOTH_VARIANCES
            terms = (
                f"{terms.partition(', and σ²')[0]}. Its variance for one subject is σ₁² = "
                f"{number(approximation.per_subject[0, 0], 5)} as assumed, and σ₀² = "
                f"{number(approximation.under_null()[0][0], 5)} at the nearest table that obeys the null hypothesis."
            )
    elif procedure.hypothesis.joint:
        equation, terms = (
            _GLOBAL,
            (
                f"Here δ holds the {len(procedure.hypothesis.family)} assumed {contrast}s, Σ is their covariance for one subject, "
                "and λ is the noncentrality that gives the chi-square test its power."
            ),
        )
        if not approximation.fixed.any():
            terms += f" The denominator is {number(approximation.noncentrality(1), 5)}."
    else:
        equation = _ALL if procedure.hypothesis.co_primary else _ANY
        terms = (
            f"Here the Z are the {len(procedure.hypothesis.family)} test statistics, which are jointly normal with the means and "
            f"correlations that the assumed {contrast}s imply."
        )
        if not procedure.hypothesis.co_primary:
            level = "unadjusted" if procedure.hypothesis.multiplicity == "none" else "Bonferroni"
            terms += f" The critical value c is the {level} one{', applied to both tails' if procedure.hypothesis.sides == 2 else ''}."
        if approximation.under_null:
            terms += (
                " Each critical value is scaled by the ratio of its contrast's standard deviation at the nearest null "
                "table to that as assumed."
            )
    if approximation.fixed.any():
        terms += " The sampling variance of the estimated prevalence is added, and does not shrink as n grows."
    if plan.design.goal.n is None:
        terms += (
            f" This gives n = {unrounded_size(setup):,.2f}, which is rounded up to {phrases.size_phrase(plan.formula)}."
        )
    opening = "The formula applies the planned analysis to the expected table."
    # The score test of one proportion needs no introduction.
    score = (
        _SCORE_BLOCKS
        if procedure.method.restricted and not (procedure.hypothesis.single_test and procedure.binomial)
        else ()
    )
    if procedure.method.exact and not precision:
        opening = "The exact test has no closed form, so this is the score test's, applied to the expected table."
    if equation is None:
        return [*score, Text(f"{opening} {terms}")]
    where = "" if approximation.under_null else "under the alternative hypothesis, "
    opening += f" Variances are taken {where}by the delta method, from {words_for(setup).variance}."
    return [*score, Text(opening, "lead"), equation, Text(terms)]


def simulation_text(plan: Plan) -> str:
    setup, settings = plan.setup, plan.design.simulation
    handling = {
        "keep": "Every table was analysed as it fell. One that could not be analysed counts as a failure.",
        "discard": "Tables that could not be analysed were discarded.",
        "discard_empty": "Tables with an empty cell were discarded.",
        "fill": "Empty cells were replaced by 0.05.",
    }[settings.sparse_tables]
    drawn = f"Each simulated study is {words_for(setup).drawn}."
    steady = (
        f"Every size and assumption is simulated at the same scrambled Sobol points (seed {settings.seed}), in "
        f"{BATCHES} independent batches whose spread gives the standard errors."
    )
    if plan.design.for_precision:
        size = (
            f"The recommended size is the smallest {'from' if has_fixed_trials(setup) else 'at'} which "
            f"{percent(plan.design.goal.chance)} of {width_replicates(setup):,} studies have no interval wider "
            "than the goal."
        )
        endless = "One that gives no interval counts as endlessly wide."
        return sentences(drawn, endless, size * bool(plan.design.goal.half_width), steady)
    if plan.recommended.exact:
        random = not setup.sampling.external_prevalence and not has_fixed_trials(setup)
        return sentences(
            f"Method: {method_names.method_label(setup.procedure, setup.sampling)}. The power and the type I error are sums of "
            "binomial probabilities over every possible study.",
            "The sums also run over the number of subjects behind each proportion, which is random." * random,
            _nulls(plan),
            "The recommended size is the one from which the power stays at the goal." * (plan.design.goal.n is None),
        )
    text = (
        f"{drawn} Method: {method_names.method_label(setup.procedure, setup.sampling)}. {handling} {_nulls(plan)} The checks use "
        f"{settings.replicates:,} replicates. {steady}"
    )
    if plan.assurance:
        text += (
            " For the assurance, each study first draws its true cell probabilities from a Dirichlet distribution, "
            "the usual prior for shares that sum to 1, weighted by the stated evidence."
        )
    if plan.design.goal.n is None:
        text += f" The recommended size is the smallest that meets the goal in {plan.recommended.replicates:,} studies."
    return text


def _nulls(plan: Plan) -> str:
    chosen, alpha = plan.recommended, plan.setup.hypothesis.alpha
    nearest = "the nearest table that obeys the null hypothesis"
    each = " Co-primary comparisons are made null one at a time." * plan.setup.hypothesis.co_primary
    if (
        plan.setup.hypothesis.single_test
        and plan.setup.procedure.binomial
        and plan.setup.hypothesis.endpoints[0] not in PREDICTIVE_VALUES
    ):
        return f"The type I error is that with the true value at its target.{each}"
    if chosen.type_i_error is None:
        return f"The type I error is that at {nearest}.{each}"
    held = "odds ratio" if plan.design.dependence.scale == "odds_ratio" else "fraction of the maximum"
    who = plan.design.names[0] if plan.setup.hypothesis.tests <= 2 else f"every test but {plan.design.names[-1]}"
    keeps = f" while the dependence keeps its {held}" * plan.design.has_dependence
    return (
        f"The type I error is the worse of two: at {nearest}, and with {who} moved onto the null boundary{keeps}. "
        f"The second alone gives {error_rate(chosen.type_i_error, alpha)}.{each}"
    )
