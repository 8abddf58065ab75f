"""The justification for a grant or a protocol, with the items that STARD, SPIRIT and DELTA2 ask for."""

from planner.report.sections import cost, uncertainty
from planner.report.words import analysis_plan, caveats, findings, premises
from planner.solver.results import Plan
from planner.text import sentences


def full_paragraph(plan: Plan) -> str:
    """All that a reviewer needs to recompute the size."""
    setup = plan.setup
    return sentences(
        premises.study(setup),
        premises.assumptions(setup),
        premises.effects(setup),
        premises.dependence(setup),
        analysis_plan.analysis(setup),
        analysis_plan.imputation(setup),
        findings.size(plan),
        caveats.liberal(plan),
        caveats.low_coverage(plan),
        caveats.thin_counts(plan),
        findings.allowance(plan),
        *cost.sentences(plan),
        findings.wrong_prevalence(plan),
        *uncertainty.sentences(plan),
        f"Calculations were made with pvplanner {plan.version}.",
    )
