"""The justification for a grant or a protocol, with the items that STARD, SPIRIT and DELTA2 ask for."""

from planner.common.text import sentences
from planner.report.sections import cost, uncertainty
from planner.report.words import analysis_plan, caveats, findings, meaning, premises
from planner.solver.results import Plan


def parts(plan: Plan) -> tuple[str, str, str]:
    """The study and its assumptions; its analysis; and the size, with what could move it."""
    setup = plan.setup
    margins = (meaning.margin(setup, endpoint) for endpoint in plan.setup.hypothesis.endpoints)
    return (
        sentences(
            premises.study(setup),
            meaning.reference(setup),
            premises.assumptions(setup),
            premises.effects(setup),
            premises.dependence(setup),
        ),
        sentences(analysis_plan.analysis(setup), meaning.success(setup), *margins, analysis_plan.imputation(setup)),
        sentences(
            findings.size(plan),
            caveats.warnings(plan),
            findings.allowance(plan),
            *cost.sentences(plan),
            findings.wrong_prevalence(plan),
            *uncertainty.sentences(plan),
            f"Calculations were made with pvplanner {plan.version}.",
        ),
    )


def full_paragraph(plan: Plan) -> str:
    """All that a reviewer needs to recompute the size."""
    return sentences(*parts(plan))
