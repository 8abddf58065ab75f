"""The justification for a grant or a protocol, with the items that STARD, SPIRIT and DELTA2 ask for."""

from planner.common.text import sentences
from planner.report.sections import cost, uncertainty
from planner.report.words import (
    analysis_plan,
    caveats,
    check,
    choices,
    clusters,
    discordant,
    findings,
    meaning,
    other_sizes,
    premises,
    questions,
)
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.sentences.plan.check import SOFTWARE
from planner.solver.results import Plan


def _has_range(plan: Plan) -> bool:
    """A stated range of prevalence is one of the assumptions. Without one, a wrong prevalence is only a what-if."""
    return bool(plan.design.uncertainty.prevalence)


def _justification(plan: Plan) -> str:
    """The design, the assumptions, the test, the size and what protects it: enough to recompute the size."""
    setup = plan.setup
    study, kind = words_for(setup), kind_words(plan.design)
    return sentences(
        caveats.amended(plan),
        questions.opening(setup),
        study.conduct(setup),
        kind.conduct(),
        questions.aims(setup),
        premises.assumed(setup),
        premises.target_effect(setup),
        premises.explanations(setup),
        premises.dependence(setup),
        kind.assumed(),
        clusters.assumed(setup),
        analysis_plan.analysis(setup),
        questions.rule_on_estimates(setup),
        study.unverified(setup),
        findings.answer(plan),
        caveats.expected_groups(plan),
        schedule_words(plan.design).summary(plan),
        caveats.warnings(plan),
        findings.allowance(plan),
        kind.work(setup, plan.recommended.n),
        study.wrong_prevalence(plan) if _has_range(plan) else "",
        choices.advice(plan),
    )


def _interpretation(plan: Plan) -> str:
    """What a result will mean, what to expect of the study, and whatever else the design asked about."""
    setup = plan.setup
    study = words_for(setup)
    return sentences(
        premises.implied(setup),
        premises.several_effects(setup),
        questions.success(setup),
        kind_words(plan.design).meaning(),
        schedule_words(plan.design).in_brief(plan),
        *(meaning.margin(setup, endpoint) for endpoint in setup.hypothesis.endpoints),
        study.reference,
        findings.expected_results(plan),
        discordant.expected(plan),
        "" if _has_range(plan) else study.wrong_prevalence(plan),
        study.bias(plan),
        *cost.sentences(plan),
        *uncertainty.sentences(plan),
    )


def _how_checked(plan: Plan) -> str:
    return sentences(
        check.simulation(plan),
        check.type_i_error(plan),
        check.formula(plan),
        clusters.if_independent(plan),
        other_sizes.first_reached(plan),
        other_sizes.buderer(plan),
        other_sizes.obuchowski(plan),
        other_sizes.moskowitz_pepe(plan),
        other_sizes.fixed_group(plan),
        SOFTWARE.format(version=plan.version),
    )


def parts(plan: Plan) -> tuple[str, ...]:
    """Its paragraphs."""
    return _justification(plan), _interpretation(plan), _how_checked(plan)


def full_paragraph(plan: Plan) -> str:
    return "\n\n".join(parts(plan))
