"""The justification in about 100 words, for a form with a word limit. It is still enough to recompute the size."""

from planner.common.text import sentences
from planner.report.words import analysis_plan, caveats, choices, clusters, findings, premises, questions
from planner.report.words.designs import words_for
from planner.report.words.schedules import schedule_words
from planner.sentences.plan import check
from planner.solver.results import Plan


def short_paragraph(plan: Plan) -> str:
    setup = plan.setup
    software = check.SHORT_SOFTWARE_EXACT if plan.recommended.exact else check.SHORT_SOFTWARE_SIMULATED
    return sentences(
        questions.short_opening(setup),
        premises.short_assumed(setup),
        clusters.assumed(setup),
        words_for(setup).short_conduct(setup),
        analysis_plan.short_analysis(setup),
        questions.rule_on_estimates(setup),
        findings.answer(plan, short=True),
        caveats.expected_groups(plan),
        schedule_words(plan.design).summary(plan),
        caveats.warnings(plan),
        findings.short_allowance(plan),
        choices.loss_in_range(plan),
        choices.advice(plan),
        software.format(version=plan.version),
    )
