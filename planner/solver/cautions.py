"""The warnings that go with a plan. Each says what was seen and what to do about it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from planner.common import limits
from planner.common.errors import Caution
from planner.common.text import number, percent, rate, sentences
from planner.design.endpoints import ENDPOINTS
from planner.design.needs import groups_needed
from planner.inference.nulls import margin_cautions
from planner.model.accuracy import Unattainable
from planner.model.patterns import DISEASED
from planner.sampling.allocation import ControlRatio, patterns_used
from planner.sampling.measures import FALSE_NEGATIVE, FALSE_POSITIVE, TRUE_NEGATIVE, TRUE_POSITIVE, Total
from planner.sentences import plan_warnings as words
from planner.sentences.safe_size import PLANNED_SIZE_KEPT
from planner.solver.formula.held_group import holding
from planner.solver.formula.size import has_effect, unrounded_size
from planner.solver.level import is_liberal
from planner.solver.nulls import null_populations
from planner.solver.recommendation import find_size
from planner.solver.results import Check, Expected, Hopeless, PrevalenceRow, Recommended
from planner.solver.safe_size import prevalence_moves_null
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes
from planner.solver.stage_results import Safe
from planner.solver.thin_counts import CellCount, DiscordantCount, thinnest

FORMULA_TOLERANCE = 0.02
SPARSE_COUNT = 5
SPARSE_SHARE = 0.01
FEW_SUBJECTS = 10
FEW_CLUSTERS = 15
# A group this small is there only because a ratio cannot be zero.
_TOKEN_GROUP = 2
# Beyond so many for each subject of a fixed group, more of the other seldom add much.
_MANY_FOR_EACH = 5
_OF_THE_DISEASED_ALONE = {"sensitivity", "detection_rate", "missed_rate"}

# An interval is warned of where it misses the truth this many times as often as it should.
MOST_MISSES = 1.5

_COUNT_NAMES: dict[Total, str] = {
    (TRUE_POSITIVE,): "true positives",
    (FALSE_NEGATIVE,): "false negatives",
    (FALSE_POSITIVE,): "false positives",
    (TRUE_NEGATIVE,): "true negatives",
    (TRUE_POSITIVE, FALSE_POSITIVE): "positive results",
    (TRUE_POSITIVE, TRUE_NEGATIVE): "right results",
    (FALSE_NEGATIVE, FALSE_POSITIVE): "wrong results",
}
_IN_AGREEMENT = _COUNT_NAMES | {
    (TRUE_POSITIVE,): "concordant positives",
    (FALSE_NEGATIVE,): "discordant negatives",
    (FALSE_POSITIVE,): "discordant positives",
    (TRUE_NEGATIVE,): "concordant negatives",
}


def design_cautions(setup: Setup) -> Iterator[Caution]:
    """Those that need no simulation."""
    design, hypothesis = setup.design, setup.hypothesis
    yield from margin_cautions(setup.procedure, design.names[0], design.terms)
    if hypothesis.sides == 1 and "alpha" not in design.hypothesis.model_fields_set:
        yield Caution("one_sided_alpha", words.ONE_SIDED_ALPHA)
    same_twice = len(hypothesis.endpoints) == 2 and set(hypothesis.endpoints) <= _OF_THE_DISEASED_ALONE
    if same_twice and design.has_dependence and hypothesis.margin is None and not design.for_precision:
        yield Caution("same_test_twice", design.wording.fill(words.SAME_TEST_TWICE))
    if design.uncertainty.prevalence_sample and not setup.sampling.external_prevalence:
        yield Caution("unused_setting", words.UNUSED_SURVEY)
    if design.uncertainty.evidence and design.for_precision:
        yield Caution("unused_setting", words.UNUSED_EVIDENCE)
    if (
        "multiplicity" in design.hypothesis.model_fields_set
        and hypothesis.multiplicity != design.hypothesis.multiplicity
    ):
        yield Caution("unused_setting", words.LOOKS_USE_BONFERRONI)
    if design.readers and design.readers.succeed and design.readers.spread:
        yield Caution("unused_setting", words.UNUSED_SPREAD)
    if design.simulation.sparse_tables != "keep":
        yield Caution("tables_altered", words.TABLES_ALTERED)


def hopeless_cautions(sizes: Sizes, hopeless: Hopeless | None) -> Iterator[Caution]:
    if hopeless is None:
        return
    endpoint = sizes.setup.design.terms[hopeless.endpoint]
    wording = sizes.setup.design.wording
    n = f"{sizes.recommended.n:,}"
    if hopeless.trials and hopeless.fewest_trials:
        sentence = words.HOPELESS_PROPORTION if endpoint.better > 0 else words.HOPELESS_LOW_PROPORTION
        target = percent(sizes.setup.procedure.null_value(hopeless.endpoint))
        trials, fewest = f"{hopeless.trials:,}", f"{hopeless.fewest_trials:,}"
        parts = [wording.fill(sentence, n=n, endpoint=endpoint.label, target=target, trials=trials, fewest=fewest)]
    else:
        parts = [wording.fill(words.HOPELESS, n=n, endpoint=endpoint.label)]
    if hopeless.smallest:
        parts.append(wording.fill(words.SMALLEST_THAT_COULD, n=f"{hopeless.smallest.n:,}"))
    if hopeless.adequate and hopeless.adequate.power:
        parts.append(
            wording.fill(words.ADEQUATE_SIZE, power=percent(hopeless.adequate.power), n=f"{hopeless.adequate.n:,}")
        )
    yield Caution("cannot_succeed", sentences(*parts))


def group_cautions(sizes: Sizes, runner: Runner) -> Iterator[Caution]:
    """Cases or controls that no endpoint uses, or that add little."""
    setup = sizes.setup
    used = groups_needed(setup.design)
    yield from _held_group_cautions(sizes)
    if not setup.sampling.external_prevalence or len(used) == 2 or not all(setup.sampling.sizes(None)):
        return
    if used == [DISEASED]:
        warning, fewer_will_do = words.NEEDLESS_CONTROLS, words.FEWER_CASES_WILL_DO
    else:
        warning, fewer_will_do = words.NEEDLESS_CASES, words.FEWER_CONTROLS_WILL_DO
    needed = _needed_without_ratio(sizes, used[0], runner)
    yield Caution("needless_group", sentences(warning, fewer_will_do.format(needed=f"{needed:,}") if needed else ""))


def _held_group_cautions(sizes: Sizes) -> Iterator[Caution]:
    sampling = sizes.setup.sampling
    if not sampling.held or sizes.setup.design.goal.n:
        return
    fixed, other = ("cases", "controls") if sampling.fixed_cases else ("controls", "cases")
    blanks = {"held": f"{sampling.held:,}", "fixed": fixed, "other": other}
    others = sizes.recommended.n - sampling.held
    if sizes.formula.short_of_goal:
        yield Caution("formula_off", words.ONLY_THE_CHECK_FINDS_A_SIZE.format(**blanks))
    if others > _MANY_FOR_EACH * sampling.held and _held_group_decides(sizes):
        yield Caution("extreme_allocation", words.NEAR_THE_CEILING.format(others=f"{others:,}", **blanks))


def _held_group_decides(sizes: Sizes) -> bool:
    """Whether a tenth more in the fixed group would spare a quarter of the other, by formula."""
    setup, held = sizes.setup, sizes.setup.sampling.held
    more = math.ceil(1.1 * held)
    return unrounded_size(holding(setup, more)) - more < 0.75 * (unrounded_size(setup) - held)


def _needed_without_ratio(sizes: Sizes, group: int, runner: Runner) -> int | None:
    """How many of this group the goal needs, where it was made larger only to leave some in the other."""
    setup = sizes.setup
    planned = setup.sampling.sizes(sizes.recommended.n)
    if setup.design.goal.n or setup.sampling.held or planned[1 - group] > _TOKEN_GROUP:
        return None
    equal = replace(setup, sampling=replace(setup.sampling, allocation=ControlRatio(1.0)))
    needed = int(equal.sampling.sizes(find_size(equal, runner).n)[group])
    return needed if needed < (1 - FORMULA_TOLERANCE) * planned[group] else None


def simulation_cautions(sizes: Sizes) -> Iterator[Caution]:
    if sizes.recommended.unchecked:
        yield Caution("unchecked", words.UNCHECKED.format(most=f"{limits.SIMULATED_READS:,}"))
    yield from safe_size_cautions(sizes.found.safe)
    yield from _few_clusters_cautions(sizes.setup, sizes.recommended)
    yield from _null_cautions(sizes)
    yield from _formula_cautions(sizes)
    yield from _few_subjects_cautions(sizes.setup, sizes.recommended)
    yield from _sparse_cautions(sizes.setup, sizes.recommended)
    yield from _coverage_cautions(sizes.setup, sizes.recommended)


def _few_clusters_cautions(setup: Setup, chosen: Recommended) -> Iterator[Caution]:
    clusters = setup.design.clusters
    if clusters and chosen.n < FEW_CLUSTERS:
        yield Caution("few_clusters", setup.design.wording.fill(words.FEW_CLUSTERS, n=chosen.n, fewest=FEW_CLUSTERS))


def _null_cautions(sizes: Sizes) -> Iterator[Caution]:
    try:
        null_populations(sizes.setup)
    except Unattainable as error:
        sentence = words.NO_NULL if sizes.recommended.worst_type_i_error is None else words.ONLY_THE_NEAREST_NULL
        yield Caution("no_null_table", sentence.format(reason=error))


def _formula_cautions(sizes: Sizes) -> Iterator[Caution]:
    setup, formula, check = sizes.setup, sizes.formula, sizes.simulation
    goal = setup.design.goal
    # The exact test only borrows its formula, so it was never expected to agree.
    if setup.design.for_precision or setup.method.exact or check.power is None or not has_effect(setup):
        return
    if formula.short_of_goal:
        return
    # The formula's promise is the goal, unless rounding up a small size has lifted it.
    promised = [power for power in (formula.power, None if goal.n else goal.power) if power is not None]
    tolerance = max(FORMULA_TOLERANCE, 2 * (check.power_se or 0))
    if not promised or any(abs(check.power - power) <= tolerance for power in promised):
        return
    if is_liberal(sizes.recommended.worst_type_i_error, setup.procedure):
        advice = words.DO_NOT_USE_THE_FORMULA
    elif goal.n:
        advice = words.USE_EXACT_POWER if check.exact else words.USE_SIMULATED_POWER
    else:
        advice = words.USE_RECOMMENDED_SIZE if check.exact else words.USE_SIMULATED_SIZE
    finding = words.FORMULA_AGAINST_EXACT_SUM if check.exact else words.FORMULA_AGAINST_SIMULATION
    finding = setup.design.wording.fill(
        finding, promised=rate(formula.power), n=f"{formula.n:,}", found=rate(check.power)
    )
    yield Caution("formula_off", sentences(finding, advice.format(n=f"{sizes.recommended.n:,}")))


def few_subjects(setup: Setup, expected: Expected) -> dict[int, float]:
    """The expected size of each disease group on which the size rests, where it is too small."""
    used = {group for e in setup.hypothesis.endpoints if e != "recall_rate" for group in ENDPOINTS[e].groups}
    sizes = enumerate((expected.diseased, expected.non_diseased))
    return {group: size for group, size in sizes if group in used and size is not None and size < FEW_SUBJECTS}


def _few_subjects_cautions(setup: Setup, chosen: Recommended) -> Iterator[Caution]:
    advice = words.ENROL_MORE if setup.sampling.external_prevalence else words.ENROL_MORE_OR_PICK
    for group, count in few_subjects(setup, chosen.expected).items():
        finding = setup.design.wording.fill(
            words.FEW_IN_A_GROUP, count=number(count, 2), group=setup.design.wording.groups[group]
        )
        yield Caution("few_diseased" if group == DISEASED else "few_non_diseased", sentences(finding, advice))


def _too_thin(setup: Setup, n: int) -> CellCount | DiscordantCount | None:
    """The exact test needs no count to be large, and a study that is no table has none."""
    if not setup.kind.tabulated:
        return None
    count = thinnest(setup, n)
    return count if count.mean < SPARSE_COUNT and not setup.method.exact else None


def _shown(mean: float) -> str:
    return f"{mean:.1f}" if mean >= 0.95 else number(mean, 2)


def thinnest_count(setup: Setup, check: Check) -> str:
    """The thinnest count on which the analysis rests, as a number and a noun phrase, if it is too thin."""
    count, design = _too_thin(setup, check.n), setup.design
    if count is None:
        return ""
    if isinstance(count, CellCount):
        kinds = _IN_AGREEMENT if design.study.agreement else _COUNT_NAMES
        phrase = words.OF_ONE_TEST_VERIFIED if count.partly_verified else words.OF_ONE_TEST
        return f"{_shown(count.mean)} {phrase.format(kind=kinds[count.total], test=design.names[count.test])}"
    if len(count.groups) == 1:
        phrase = words.DISCORDANT_IN_A_GROUP_VERIFIED if count.partly_verified else words.DISCORDANT_IN_A_GROUP
    else:
        phrase = words.DISCORDANT_VERIFIED if count.partly_verified else words.DISCORDANT
    return f"{_shown(count.mean)} {design.wording.fill(phrase, **_discordant_blanks(setup, count))}"


def _discordant_blanks(setup: Setup, count: DiscordantCount) -> dict[str, str]:
    first, second = (setup.design.names[test] for test in count.tests)
    return {"first": first, "second": second, "group": setup.design.wording.groups[count.groups[0]]}


def _sparse_cautions(setup: Setup, chosen: Recommended) -> Iterator[Caution]:
    n, count = f"{chosen.n:,}", _too_thin(setup, chosen.n)
    lost = chosen.not_estimable or 0
    if lost > SPARSE_SHARE:
        finding = setup.design.wording.fill(words.MANY_NOT_ANALYSED, n=n, share=rate(lost))
    elif isinstance(count, DiscordantCount) and _is_part_of_many(count, chosen.expected):
        partly = setup.sampling.partly_verified
        sentence = words.THIN_AMONG_THE_VERIFIED_DISCORDANT if partly else words.THIN_AMONG_THE_DISCORDANT
        discordant = f"{count.in_all:,.0f}"
        finding = setup.design.wording.fill(
            sentence, n=n, discordant=discordant, count=_shown(count.mean), **_discordant_blanks(setup, count)
        )
    elif count:
        finding = setup.design.wording.fill(words.THIN_COUNT, n=n, count=thinnest_count(setup, chosen))
    else:
        return
    # Verifying more helps only where it is verification that leaves the count thin.
    can_verify_more = count.partly_verified if count and lost <= SPARSE_SHARE else _leaves_some_unverified(setup)
    advice = words.ENROL_OR_VERIFY_MORE if can_verify_more else words.ENROL_MORE_IF_YOU_CAN
    yield Caution("sparse_cells", sentences(finding, advice))


def _is_part_of_many(count: DiscordantCount, expected: Expected) -> bool:
    """Whether the discordant are known to be many, and all verified, while the endpoint uses few of them."""
    known = expected.discordant is not None
    return known and len(count.groups) == 1 and not count.partly_verified and count.in_all >= SPARSE_COUNT


def _leaves_some_unverified(setup: Setup) -> bool:
    """Among those whom an endpoint needs verified."""
    rates = setup.sampling.verification(setup.cells.shape[1])
    if rates is None:
        return False
    needed = patterns_used(setup.hypothesis.measures, setup.hypothesis.tests, setup.sampling.layout)
    return bool((rates[needed] < 1).any())


def _coverage_cautions(setup: Setup, chosen: Recommended) -> Iterator[Caution]:
    alpha = setup.procedure.interval_alpha
    if chosen.coverage is None or 1 - chosen.coverage <= MOST_MISSES * alpha:
        return
    if setup.kind.tabulated and not setup.method.inverts:
        advice = words.USE_THE_SCORE_INTERVAL
    elif setup.hypothesis.random_readers:
        advice = words.ADD_READERS_TO_COVER
    elif setup.binomial:
        advice = words.USE_THE_EXACT_INTERVAL
    elif setup.design.goal.n:
        advice = words.ENROL_MORE_IF_YOU_CAN
    else:
        advice = setup.design.wording.fill(words.ASK_FOR_NARROWER)
    finding = setup.design.wording.fill(
        words.LOW_COVERAGE, n=f"{chosen.n:,}", level=percent(1 - alpha), coverage=rate(chosen.coverage)
    )
    yield Caution("low_coverage", sentences(finding, advice))


def safe_size_cautions(safe: Safe | None) -> Iterator[Caution]:
    """For a design that asks for the safe size."""
    if safe and safe.reason:
        yield Caution("no_safe_size", sentences(safe.reason, PLANNED_SIZE_KEPT))


def prevalence_cautions(setup: Setup, rows: tuple[PrevalenceRow, ...]) -> Iterator[Caution]:
    if not prevalence_moves_null(setup):
        return
    parts = [words.PREVALENCE_MOVES_TARGET if setup.hypothesis.single_test else words.PREVALENCE_MOVES_MARGIN]
    worst = max(rows, key=lambda row: row.worst_type_i_error or 0)
    if worst.worst_type_i_error is not None:
        error, prevalence = rate(worst.worst_type_i_error), percent(worst.prevalence or 0)
        parts.append(words.ERROR_REACHES.format(error=error, prevalence=prevalence))
    yield Caution("prevalence_margin", sentences(*parts, words.FIX_THE_PREVALENCE))
