"""What a plan says of its clusters. Each function has nothing to say of a study that has none.

The user's nouns reach every other sentence through `Wording.fill`.
"""

import contextlib

from planner.common.errors import DesignError
from planner.common.text import error_rate, listed, number, percent, rate, sentences
from planner.report.words import phrases, values
from planner.sentences.plan import clusters as say
from planner.sentences.studies import agreement
from planner.solver.clusters.findings import design_effects, with_one_more_unit
from planner.solver.clusters.model import Clustering
from planner.solver.formula.size import has_effect
from planner.solver.results import Formula, Plan
from planner.solver.setup import Setup
from planner.solver.sizing import closed_form

Row = tuple[str, str]


def with_values(setup: Setup, sentence: str, **blanks: str) -> str:
    """A sentence about a clustered study, filled with what it assumes of its clusters."""
    design, stated = setup.design, setup.design.clusters
    assert stated
    clustering = Clustering.of(stated)
    diseased, _ = design.wording.adjectives
    return design.wording.fill(
        sentence,
        mean=number(clustering.mean, values.AS_TYPED),
        sd=number(clustering.sd, 3) if stated.sd is None else number(stated.sd, values.AS_TYPED),
        disease=number(clustering.disease, values.AS_TYPED),
        results=number(clustering.results, values.AS_TYPED),
        status=agreement.STATUS if design.study.agreement else agreement.STATUS_OTHERWISE,
        prevalence=phrases.prevalence_name(design),
        diseased=diseased,
        **blanks,
    )


def effect_value(effect: float) -> str:
    return number(effect, 3, zeros=True)


def effect_values(setup: Setup) -> str:
    """'1.73', or '1.73 for PPV and 1.41 for NPV'."""
    shown = {endpoint: effect_value(effect) for endpoint, effect in (design_effects(setup) or {}).items()}
    if len(shown) == 1:
        return listed(shown.values())
    terms = setup.design.terms
    return listed(say.FOR_ENDPOINT.format(value=value, measure=terms[key].label) for key, value in shown.items())


def _effects(setup: Setup) -> str:
    if setup.hypothesis.tests > 2:
        phrase = say.LARGEST_EFFECTS
    else:
        phrase = say.EFFECT if len(setup.hypothesis.endpoints) == 1 else say.EFFECTS
    return phrase.format(values=effect_values(setup))


def design_effect(setup: Setup) -> str:
    return say.SUMMARY.format(effects=_effects(setup))


def assumed(setup: Setup) -> str:
    """For the paragraph: all that a reviewer needs, beyond the independent study, to recompute the formula's size."""
    if setup.design.clusters is None:
        return ""
    sentence = say.ASSUMED_OF_CASES_AND_CONTROLS if setup.sampling.external_prevalence else say.ASSUMED
    if phrases.is_about_an_outcome(setup.design):
        sentence = say.ASSUMED_OF_AN_OUTCOME
    return with_values(setup, sentence, effects=_effects(setup))


def rows(setup: Setup) -> list[Row]:
    """For the table of assumptions."""
    stated = setup.design.clusters
    if stated is None:
        return []
    sizes = say.SIZES_BY_DEFAULT if stated.sd is None else say.SIZES
    if phrases.is_about_an_outcome(setup.design):
        correlations = say.ROW_CORRELATION, with_values(setup, say.CORRELATION_OF_AN_OUTCOME)
    elif setup.sampling.external_prevalence:
        correlations = say.ROW_CORRELATION, with_values(setup, say.CORRELATION)
    else:
        correlations = say.ROW_CORRELATIONS, with_values(setup, say.CORRELATIONS)
    return [(with_values(setup, say.ROW_SIZES), with_values(setup, sizes)), correlations]


def too_few(plan: Plan) -> str:
    """For a plan that has the warning."""
    sentence = say.FEW_FOR_PRECISION if plan.design.for_precision else say.FEW
    return sentence.format(size=plan.design.wording.size(plan.recommended.n))


def one_more_unit(setup: Setup, planned: Formula, larger: Formula | None) -> str:
    """What it does to the formula's answer."""
    design, wording = setup.design, setup.design.wording
    if larger is None:
        return ""
    if design.goal.n is None:
        sentence = say.ONE_MORE_SAME_SIZE if larger.n == planned.n else say.ONE_MORE_SIZE
        return wording.fill(sentence, before=f"{planned.n:,}", after=wording.size(larger.n))

    if design.for_precision and planned.half_width and larger.half_width:
        sentence = say.ONE_MORE_WIDTH
        before, after = (values.half_width(setup, formula.half_width) for formula in (planned, larger))
    elif not design.for_precision and has_effect(setup):
        sentence = say.ONE_MORE_POWER
        before, after = (rate(formula.power) for formula in (planned, larger))
    else:
        return ""
    return wording.fill(say.ONE_MORE_NO_CHANGE if before == after else sentence, before=before, after=after)


def formula_summary(setup: Setup) -> str:
    """The design effect, and what one more unit is worth, from the closed form alone."""
    if setup.design.clusters is None:
        return ""
    worth = ""
    # A study that no size would carry still has a design effect.
    with contextlib.suppress(DesignError):
        worth = one_more_unit(setup, closed_form(setup), closed_form(with_one_more_unit(setup)))
    return sentences(design_effect(setup), worth)


def if_independent(plan: Plan) -> str:
    if not (plan.clusters and plan.clusters.independent and plan.formula.units):
        return ""
    independent, planned = plan.clusters.independent.n, plan.formula.units
    return plan.design.wording.fill(say.INDEPENDENT, independent=f"{independent:,}", planned=f"{planned:,}")


def if_ignored(plan: Plan) -> str:
    if plan.clusters is None or plan.clusters.type_i_error_if_ignored is None or plan.design.for_precision:
        return ""
    alpha = plan.setup.hypothesis.alpha
    error = error_rate(plan.clusters.type_i_error_if_ignored, alpha)
    wording = plan.design.wording
    return wording.fill(say.IGNORED, error=error, size=wording.size(plan.recommended.n), alpha=percent(alpha))


def simulated(plan: Plan) -> str:
    """The model from which the clusters are drawn."""
    if plan.clusters is None:
        return ""
    setup = plan.setup
    chances = say.DRAWN_CHANCES_OF_CASES_AND_CONTROLS if setup.sampling.external_prevalence else say.DRAWN_CHANCES
    if phrases.is_about_an_outcome(plan.design):
        chances = say.DRAWN_CHANCES_OF_AN_OUTCOME
    account = [say.DRAWN_SIZES, chances]
    if plan.clusters.pooled:
        account.append(say.POOLED)
    return sentences(*(with_values(setup, sentence) for sentence in account))
