"""What a reader of the number must be told with it: a test that rejects too often, and counts that are thin."""

from planner.model.patterns import DISEASED
from planner.report.words import analysis_plan, phrases
from planner.solver.cautions import few_subjects, thinnest_count
from planner.solver.level import is_liberal
from planner.solver.results import Plan
from planner.text import counted, error_rate, listed, percent, rate


def liberal(plan: Plan) -> str:
    """Nothing where the test keeps its level."""
    procedure, error = plan.hypothesis, plan.recommended.worst_type_i_error
    if not is_liberal(error, procedure):
        return ""
    words = (
        f"This test is liberal here: its type I error reaches {error_rate(error, procedure.alpha)}, above the nominal "
        f"level of {percent(procedure.alpha)}."
    )
    if plan.default_test is None:
        return words
    default, found, goal = plan.default_test.hypothesis, plan.default_test.recommended, plan.design.goal
    name = analysis_plan.method_phrase(
        plan.setup, "interval" if plan.design.for_precision else "test", detail=False, instead=default
    )
    if default.multiplicity != procedure.multiplicity:
        name += f" and {phrases.MULTIPLICITY_NAMES[default.multiplicity]} adjustment"
    outcome = f"the study would need {counted(found.n, 'subject')}"
    if goal.n:
        outcome = f"these {counted(found.n, 'subject')} would give a power of {rate(found.power)}"
    elif found.enrol != found.n:
        outcome += f" ({found.enrol:,} to enrol)"
    return f"{words} With {name}, whose error is {error_rate(found.worst_type_i_error, default.alpha)}, {outcome}."


def expected_diseased(plan: Plan) -> str:
    """Of a cohort; and of any study whose size rests on very few of a group."""
    few, diseased = few_subjects(plan.setup, plan.recommended), plan.recommended.expected.diseased
    if plan.recommended.cases is not None:
        return "".join(
            f"This rests on only {counted(count, ('case', 'control')[group])}. " for group, count in few.items()
        ).strip()
    if diseased is None:
        found = [count for count in plan.recommended.expected.true_positives if count is not None]
        arms = ", by arm" * plan.design.in_arms
        return f"We expect to detect about {listed(map(phrases.about, found))} cases{arms}." if found else ""
    count, opening = phrases.about(diseased), "Only about" if DISEASED in few else "About"
    words = f"{opening} {count} {'is' if count == '1' else 'are'} expected to {plan.design.wording.predicate}"
    others = [f", and only about {phrases.about(count)} not to" for group, count in few.items() if group != DISEASED]
    return f"{words}{''.join(others)}."


def low_coverage(plan: Plan) -> str:
    if all(caution.code != "low_coverage" for caution in plan.warnings):
        return ""
    return f"At this size the interval holds the true value in only {rate(plan.recommended.coverage)} of studies."


def thin_counts(plan: Plan) -> str:
    thin = thinnest_count(plan.setup, plan.recommended)
    return f"Some counts will be thin: we expect only {thin}." if thin else ""
