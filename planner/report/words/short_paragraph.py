"""The justification in about 100 words, for a form with a word limit. It is still enough to recompute the size."""

from planner.common.text import sentences
from planner.report.words import analysis_plan, caveats, choices, clusters, findings, premises, questions
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.sentences.plan import check
from planner.solver.results import Plan


def short_paragraph(plan: Plan) -> str:
    setup = plan.setup
    chosen, kind = plan.recommended, kind_words(plan.design)
    software = check.SHORT_SOFTWARE_EXACT if chosen.exact or chosen.unchecked else check.SHORT_SOFTWARE_SIMULATED
    return sentences(
        caveats.amended(plan),
        questions.short_opening(setup),
        kind.conduct(),
        premises.short_assumed(setup),
        kind.assumed(),
        clusters.assumed(setup),
        words_for(setup).short_conduct(setup),
        analysis_plan.short_analysis(setup),
        questions.rule_on_estimates(setup),
        findings.answer(plan, short=True),
        caveats.expected_groups(plan),
        schedule_words(plan.design).summary(plan),
        caveats.warnings(plan),
        findings.short_allowance(plan),
        kind.work(setup, chosen.n),
        choices.loss_in_range(plan),
        choices.advice(plan),
        software.format(version=plan.version),
    )
