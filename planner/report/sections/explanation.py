"""The report's account of the formula and of the simulation, with this design's numbers in it."""

import math

from planner.report.blocks import Block, Equation, Text
from planner.report.words import phrases
from planner.report.words.designs import words_for
from planner.solver.formula.approximation import approximate
from planner.solver.formula.size import unrounded_size
from planner.solver.results import Plan
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.width import width_replicates
from planner.text import number

_SINGLE = Equation(
    'n = ((z_(1 - alpha\\/"sides") + z_"power")^2 thin sigma^2) / (delta - delta_0)^2',
    "n = (z(1 − α/sides) + z(power))² σ² / (δ − δ₀)²",
)
_GLOBAL = Equation("n = lambda / (bold(delta)^top bold(Sigma)^(-1) bold(delta))", "n = λ / (δ′ Σ⁻¹ δ)")
_ALL = Equation(
    '"power" = Pr(Z_k > z_(1 - alpha\\/"sides") "for every" k)', "power = Pr(Zₖ > z(1 − α/sides) for every k)"
)
_PRECISION = Equation("n = (z_(1 - alpha\\/2)^2 thin sigma^2) / h^2", "n = z(1 − α/2)² σ² / h²")
_ANY = Equation('"power" = Pr(Z_k > c "for at least one" k)', "power = Pr(Zₖ > c for at least one k)")


def formula_blocks(plan: Plan) -> list[Block]:
    setup, procedure = plan.setup, plan.hypothesis
    approximation = approximate(setup)
    contrast = "log ratio" if procedure.logarithmic else "difference"
    if plan.design.goal.half_width:
        largest = "" if procedure.single else "the largest "
        equation, terms = (
            _PRECISION,
            (
                f"Here h = {number(plan.design.goal.half_width, 6)} is the half-width, and "
                f"σ² = {number(approximation.per_subject.diagonal().max(), 5)} is {largest or 'the '}variance of "
                f"{'a' if largest else 'the'} {contrast} for one subject."
            ),
        )
    elif procedure.single:
        null = procedure.null_value(procedure.endpoints[0])
        equation, terms = (
            _SINGLE,
            (
                f"Here δ = {phrases.signed(approximation.contrasts[0], 5)} is the assumed {contrast}, "
                f"δ₀ = {phrases.signed(math.log(null) if procedure.logarithmic else null, 5)} its value under the null "
                f"hypothesis, and σ² = {number(approximation.per_subject[0, 0], 5)} its variance for one subject."
            ),
        )
    elif procedure.joint:
        equation, terms = (
            _GLOBAL,
            (
                f"Here δ holds the {len(procedure.family)} assumed {contrast}s, Σ is their covariance for one subject, "
                "and λ is the noncentrality that gives the chi-square test its power."
            ),
        )
        if not approximation.fixed.any():
            terms += f" The denominator is {number(approximation.noncentrality(1), 5)}."
    else:
        equation = _ALL if procedure.co_primary else _ANY
        terms = (
            f"Here the Z are the {len(procedure.family)} test statistics, which are jointly normal with the means and "
            f"correlations that the assumed {contrast}s imply."
        )
        if not procedure.co_primary:
            level = "unadjusted" if procedure.multiplicity == "none" else "Bonferroni"
            terms += (
                f" The critical value c is the {level} one{', applied to both tails' if procedure.sides == 2 else ''}."
            )
    if approximation.fixed.any():
        terms += " The sampling variance of the estimated prevalence is added, and does not shrink as n grows."
    if plan.design.goal.n is None:
        terms += (
            f" This gives n = {unrounded_size(setup):,.2f}, which is rounded up to {phrases.size_phrase(plan.formula)}."
        )
    opening = (
        "The formula applies the planned analysis to the expected table. Variances are taken under the alternative "
        f"hypothesis, by the delta method, from {words_for(setup.sampling).variance}."
    )
    return [Text(opening), equation, Text(terms)]


def simulation_text(plan: Plan) -> str:
    setup, settings = plan.setup, plan.design.simulation
    handling = {
        "keep": "Every table was analysed as it fell. One that could not be analysed counts as a failure.",
        "discard": "Tables that could not be analysed were discarded.",
        "discard_empty": "Tables with an empty cell were discarded.",
        "fill": "Empty cells were replaced by 0.05.",
    }[settings.sparse_tables]
    moved = "one comparison at a time was moved onto its null boundary, and the worst is shown"
    if not plan.hypothesis.co_primary:
        moved = f"every test but {plan.design.names[-1]} was moved onto the null boundary"
    held = "odds ratio" if plan.design.dependence.scale == "odds_ratio" else "fraction of the maximum"
    drawn = f"Each simulated study is {words_for(setup.sampling).drawn}."
    steady = (
        f"Every size and assumption is simulated at the same scrambled Sobol points (seed {settings.seed}), in "
        f"{BATCHES} independent batches whose spread gives the standard errors."
    )
    if plan.design.goal.half_width:
        return (
            f"{drawn} One that gives no interval counts as endlessly wide. The recommended size is the smallest at "
            f"which half of {width_replicates(setup):,} studies have no interval wider than the goal. {steady}"
        )
    text = (
        f"{drawn} Method: {phrases.method_label(plan.hypothesis)}. {handling} For the type I error, {moved}; the "
        f"dependence kept its {held}. The checks use {settings.replicates:,} replicates. {steady}"
    )
    if plan.design.goal.n is None:
        text += f" The recommended size is the smallest that meets the goal in {plan.recommended.replicates:,} studies."
    return text
