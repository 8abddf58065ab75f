"""What the clusters do to a study: the design effect, what one more unit is worth, and the cost of ignoring them."""

from planner.common.text import capital, number, sentences
from planner.report.blocks import Block, Equation, Grid, Text
from planner.report.equations import Brackets, Fraction, Math, Script
from planner.report.words import clusters, phrases
from planner.sentences.plan import clusters as say
from planner.solver.results import Plan
from planner.solver.setup import Setup

_COMPANIONS = Brackets(("μ +", Fraction(Script("s", above="2"), "μ"), "− 1"))


def _within_group(share: str, group: str) -> Math:
    return Brackets((Script(share, above="2"), "+ a p q")), Script("v", group)


_EFFECT = Equation(("D = 1 +", _COMPANIONS, Fraction("C", "V")))
_EFFECT_OF_ONE_CORRELATION = Equation(("D = 1 +", _COMPANIONS, "b"))
_BETWEEN_CLUSTERS = Equation(
    (
        "C = a p q",
        Script(Brackets((Script("g", "1"), "−", Script("g", "0"))), above="2"),
        "+ b",
        Brackets((_within_group("p", "1"), "+", _within_group("q", "0"))),
    )
)


def heading(plan: Plan) -> str:
    return plan.design.wording.fill(say.HEADING)


def blocks(plan: Plan) -> list[Block]:
    """Without their heading. There are none for a study of independent subjects."""
    return [*plain_blocks(plan), *if_analysed_wrongly(plan)]


def if_analysed_wrongly(plan: Plan) -> list[Block]:
    ignored = clusters.if_ignored(plan) if plan.clusters else ""
    return [Text(ignored)] if ignored else []


def plain_blocks(plan: Plan) -> list[Block]:
    if plan.clusters is None:
        return []
    found: list[Block] = [Text(plan.design.wording.fill(say.MEANING), "lead"), _effects_table(plan)]
    one_more = clusters.one_more_unit(plan.setup, plan.formula, plan.clusters.one_more_unit)
    if consequences := sentences(clusters.if_independent(plan), one_more):
        found.append(Text(consequences))
    return found


def _effects_table(plan: Plan) -> Grid:
    assert plan.clusters and plan.design_effect
    design, mean = plan.design, plan.clusters.mean
    rows = tuple(
        (capital(design.terms[endpoint].label), clusters.effect_value(effect), number(mean / effect, 2, zeros=True))
        for endpoint, effect in plan.design_effect.items()
    )
    note = [clusters.with_values(plan.setup, say.WORTH_NOTE)]
    if plan.setup.hypothesis.tests > 2:
        note.append(say.LARGEST_NOTE)
    if design.uncertainty.prevalence:
        note.append(say.AS_ASSUMED_NOTE.format(name=phrases.prevalence_name(design)))
    return Grid((say.ENDPOINT, say.DESIGN_EFFECT, design.wording.fill(say.WORTH)), rows, sentences(*note))


def formula_blocks(setup: Setup) -> list[Block]:
    """The design effect's formula, with its terms."""
    if setup.design.clusters is None:
        return []
    is_about_an_outcome = phrases.is_about_an_outcome(setup.design)
    if is_about_an_outcome:
        equations, terms = [_EFFECT_OF_ONE_CORRELATION], [say.EFFECT_TERMS_OF_AN_OUTCOME]
    elif setup.sampling.external_prevalence:
        equations, terms = [_EFFECT_OF_ONE_CORRELATION], [say.EFFECT_TERMS_OF_CASES_AND_CONTROLS]
    else:
        equations, terms = [_EFFECT, _BETWEEN_CLUSTERS], [say.EFFECT_TERMS]
    if setup.design.in_arms and not is_about_an_outcome:
        terms.append(say.EFFECT_IN_ARMS)
    if setup.sampling.partly_verified:
        terms.append(say.EFFECT_PARTLY_VERIFIED)
    filled = [clusters.with_values(setup, sentence) for sentence in terms]
    return [Text(say.EFFECT_FORMULA, "lead"), *equations, Text(sentences(*filled, clusters.design_effect(setup)))]
