"""What a reader of the number must be told with it, in every form of the paragraph."""

from dataclasses import replace

from planner.common.text import error_rate, percent, rate, sentences
from planner.design.endpoints import ENDPOINTS
from planner.model.patterns import DISEASED
from planner.report.words import analysis_plan, clusters, discordant, phrases, values
from planner.report.words.designs import words_for
from planner.sentences.plan import caveats, unchecked
from planner.sentences.studies import case_control
from planner.solver.cautions import SPARSE_SHARE, thinnest_count
from planner.solver.level import is_cure, is_liberal
from planner.solver.results import Calibrated, DefaultTest, Plan, Recommended
from planner.solver.thin_counts import DiscordantCount, thinnest


def _warned(plan: Plan, code: str) -> bool:
    return any(caution.code == code for caution in plan.warnings)


def _size_to_enrol(plan: Plan, found: Recommended) -> str:
    size = phrases.size_in(plan.design, found.n)
    return size if found.enrol == found.n else f"{size} ({found.enrol:,} to enrol)"


def _under_the_default(plan: Plan, default: DefaultTest) -> str:
    hypothesis, found = default.procedure.hypothesis, default.recommended
    method = analysis_plan.short_method_phrase(replace(plan.setup, procedure=default.procedure))
    if hypothesis.multiplicity != plan.setup.hypothesis.multiplicity and not phrases.has_looks(plan.design):
        method = f"{method} and {phrases.MULTIPLICITY_NAMES[hypothesis.multiplicity]} adjustment"
    error = error_rate(found.worst_type_i_error, hypothesis.alpha)
    if plan.design.goal.n:
        size = phrases.size_in(plan.design, found.n)
        return caveats.DEFAULT_POWER.format(method=method, error=error, size=size, power=rate(found.goal_power))
    return caveats.DEFAULT_SIZE.format(method=method, error=error, size=_size_to_enrol(plan, found))


def _once_calibrated(plan: Plan, calibrated: Calibrated) -> str:
    sentence = caveats.CALIBRATED_POWER if plan.design.goal.n else caveats.CALIBRATED_SIZE
    if calibrated.readers:
        sentence = caveats.CALIBRATED_WITH_READERS
    return sentence.format(
        readers=calibrated.readers,
        nominal=percent(calibrated.nominal_alpha),
        alpha=percent(plan.setup.hypothesis.alpha),
        size=_size_to_enrol(plan, calibrated.recommended),
        power=rate(calibrated.recommended.goal_power),
    )


def liberal(plan: Plan, *, plain: bool = False) -> str:
    """With its cure. Nothing where the test keeps its level."""
    error, alpha = plan.recommended.worst_type_i_error, plan.setup.hypothesis.alpha
    if not is_liberal(error, plan.setup.procedure):
        return ""
    sentence = caveats.LIBERAL_IN_PLAIN_WORDS if plain else caveats.LIBERAL
    parts = [sentence.format(error=error_rate(error, alpha), alpha=percent(alpha))]
    if plan.default_test and is_cure(plan.default_test):
        parts.append(_under_the_default(plan, plan.default_test))
    elif calibrated := plan.calibrated or plan.calibrated_with_more_readers:
        parts.append(_once_calibrated(plan, calibrated))
    return sentences(*parts)


def hopeless(plan: Plan) -> str:
    """That no result at this size could succeed, and what could."""
    found = plan.hopeless
    if found is None:
        return ""
    measure = plan.design.terms[found.endpoint].label
    if found.trials is None:
        parts = [caveats.CANNOT_SUCCEED.format(measure=measure)]
    else:
        target = values.null(plan.setup, found.endpoint)
        parts = [caveats.CANNOT_SUCCEED_OF_TRIALS.format(trials=f"{found.trials:,}", measure=measure, target=target)]
    if found.smallest and found.fewest_trials:
        size = phrases.size_phrase(found.smallest, plan.design.wording)
        parts.append(caveats.SMALLEST_OF_TRIALS.format(trials=f"{found.fewest_trials:,}", size=size))
    elif found.smallest:
        parts.append(caveats.SMALLEST.format(size=phrases.size_phrase(found.smallest, plan.design.wording)))
    if adequate := found.adequate:
        parts.append(
            caveats.ADEQUATE.format(size=phrases.size_phrase(adequate, plan.design.wording), power=rate(adequate.power))
        )
    return sentences(*parts)


def needless_group(plan: Plan) -> str:
    if not _warned(plan, "needless_group"):
        return ""
    if DISEASED in ENDPOINTS[plan.setup.hypothesis.endpoints[0]].groups:
        return case_control.NEEDLESS.format(needless="controls", needed="cases")
    return case_control.NEEDLESS.format(needless="cases", needed="controls")


def no_safe_size(plan: Plan) -> str:
    """For a design that asks for one: why there is none, what to do, and that the planned size is kept."""
    return sentences(*(caution.message for caution in plan.warnings if caution.code == "no_safe_size"))


def amended(plan: Plan) -> str:
    """What the plan has changed in the design, and why. It leads the verdict and every form of the paragraph."""
    return plan.warnings[0].message if plan.amended_from else ""


def too_few_readers(plan: Plan) -> str:
    """Other than what the plan was amended for."""
    messages = (caution.message for caution in plan.warnings if caution.code == "too_few_readers")
    return sentences(*(message for message in messages if message != amended(plan)))


def expected_groups(plan: Plan) -> str:
    return words_for(plan.setup).expected_groups(plan.setup, plan.recommended.n)


def _prevalence_risk(plan: Plan) -> str:
    null = "target" if plan.setup.hypothesis.single_test else "margin"
    errors = [row.worst_type_i_error for row in plan.prevalence_sensitivity if row.worst_type_i_error]
    if not errors:
        return caveats.PREVALENCE_RISK_UNKNOWN.format(null=null)
    return caveats.PREVALENCE_RISK.format(error=error_rate(max(errors), plan.setup.hypothesis.alpha), null=null)


def _thin_counts(plan: Plan) -> str:
    # They are beside the point in a study that cannot succeed.
    thin = "" if plan.hopeless else thinnest_count(plan.setup, plan.recommended)
    if not thin:
        return discordant.few(plan)
    warning = caveats.THIN_COUNTS.format(count=thin)
    if isinstance(thinnest(plan.setup, plan.recommended.n), DiscordantCount):
        return warning
    return sentences(warning, discordant.few(plan))


def warnings(plan: Plan) -> str:
    """Those that bear on the number."""
    chosen = plan.recommended
    parts = [hopeless(plan), no_safe_size(plan), liberal(plan), needless_group(plan), _thin_counts(plan)]
    parts.append(too_few_readers(plan))
    if chosen.unchecked:
        parts.append(unchecked.CAVEAT)
    if _warned(plan, "few_clusters"):
        parts.append(clusters.too_few(plan))
    if _warned(plan, "low_coverage"):
        parts.append(caveats.LOW_COVERAGE.format(coverage=rate(chosen.coverage)))
    if (chosen.not_estimable or 0) > SPARSE_SHARE:
        parts.append(caveats.NOT_ESTIMABLE.format(share=rate(chosen.not_estimable)))
    if _warned(plan, "tables_altered"):
        parts.append(caveats.TABLES_ALTERED)
    if _warned(plan, "prevalence_margin"):
        parts.append(_prevalence_risk(plan))
    return sentences(*parts)
