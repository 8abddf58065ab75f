"""What a reader of the number must be told with it: a test that rejects too often, and counts that are thin."""

from planner.common.text import counted, error_rate, listed, percent, rate, sentences
from planner.model.patterns import DISEASED, POSITIVE
from planner.report.words import analysis_plan, phrases
from planner.solver.cautions import SPARSE_SHARE, few_subjects, thinnest_count
from planner.solver.expected import expected_numbers
from planner.solver.level import is_liberal
from planner.solver.results import Plan
from planner.solver.setup import Setup


def liberal(plan: Plan) -> str:
    """Nothing where the test keeps its level."""
    procedure, error = plan.setup.procedure, plan.recommended.worst_type_i_error
    if not is_liberal(error, procedure):
        return ""
    words = (
        f"This test is liberal here: its type I error reaches {error_rate(error, procedure.hypothesis.alpha)}, above the nominal "
        f"level of {percent(procedure.hypothesis.alpha)}."
    )
    if plan.default_test is None:
        return words
    default, found, goal = plan.default_test.procedure, plan.default_test.recommended, plan.design.goal
    name = analysis_plan.method_phrase(
        plan.setup, "interval" if plan.design.for_precision else "test", detail=False, instead=default
    )
    if default.hypothesis.multiplicity != procedure.hypothesis.multiplicity:
        name += f" and {phrases.MULTIPLICITY_NAMES[default.hypothesis.multiplicity]} adjustment"
    outcome = f"the study would need {counted(found.n, 'subject')}"
    if goal.n:
        outcome = f"these {counted(found.n, 'subject')} would give a power of {rate(found.power)}"
    elif found.enrol != found.n:
        outcome += f" ({found.enrol:,} to enrol)"
    return f"{words} With {name}, whose error is {error_rate(found.worst_type_i_error, default.hypothesis.alpha)}, {outcome}."


def diseased_among(setup: Setup, n: int) -> str:
    """Of a cohort; and of any study whose size rests on very few of a group."""
    expected = expected_numbers(setup, n)
    few, diseased = few_subjects(setup, expected), expected.diseased
    if setup.sampling.external_prevalence:
        return sentences(*(f"This rests on only {counted(count, ('case', 'control')[g])}." for g, count in few.items()))
    if diseased is None:
        verified = setup.sampling.layout.by_test(setup.sampling.expected(setup.population, n).counts[DISEASED])
        known = None not in expected.true_positives and setup.hypothesis.endpoints != ("recall_rate",)
        found = verified[POSITIVE, :, 0].tolist() * known
        arms = ", by arm" * setup.design.in_arms
        return f"We expect to detect about {listed(map(phrases.about, found))} cases{arms}." if found else ""
    count, opening = phrases.about(diseased), "Only about" if DISEASED in few else "About"
    words = f"{opening} {count} {'is' if count == '1' else 'are'} expected to {setup.design.wording.predicate}"
    others = [f", and only about {phrases.about(count)} not to" for group, count in few.items() if group != DISEASED]
    return f"{words}{''.join(others)}."


def expected_diseased(plan: Plan) -> str:
    return diseased_among(plan.setup, plan.recommended.n)


def low_coverage(plan: Plan) -> str:
    if all(caution.code != "low_coverage" for caution in plan.warnings):
        return ""
    return f"At this size the interval holds the true value in only {rate(plan.recommended.coverage)} of studies."


def thin_counts(plan: Plan) -> str:
    thin = thinnest_count(plan.setup, plan.recommended)
    return f"Some counts will be thin: we expect only {thin}." if thin else ""


def expected_results(plan: Plan) -> str:
    """The numbers positive and discordant, where they are known and few enough to read."""
    found = plan.recommended.expected
    if None in found.positives or len(found.positives) > 3:
        return ""
    which = {1: "", 2: " on the two tests", 3: " on the three tests"}[len(found.positives)]
    disagree = "" if found.discordant is None else f", and {phrases.about(found.discordant)} with discordant results"
    return f"We expect about {listed(map(phrases.about, found.positives))} positive{which}{disagree}."


def warnings(plan: Plan) -> str:
    """Those that bear on the number. Both forms of the paragraph carry them."""
    altered = "Sparse tables were discarded or filled in, so a real study may have less power."
    codes = {caution.code for caution in plan.warnings}
    lost = plan.recommended.not_estimable or 0
    failing = f"In {rate(lost)} of studies the test cannot be computed, which is counted against the power."
    return sentences(
        liberal(plan),
        low_coverage(plan),
        thin_counts(plan),
        failing * (lost > SPARSE_SHARE),
        altered * ("tables_altered" in codes),
    )
