"""The warnings that go with a plan. Each says what was seen and what to do about it."""

from collections.abc import Iterator

import numpy as np

from planner.common.errors import Caution
from planner.common.text import number, percent, rate
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.nulls import margin_cautions
from planner.model.accuracy import Unattainable
from planner.model.patterns import DISEASED, UNVERIFIED, of_pair
from planner.sampling.estimates import completed
from planner.sampling.measures import FALSE_NEGATIVE, FALSE_POSITIVE, TRUE_NEGATIVE, TRUE_POSITIVE, Total, totals_used
from planner.solver.formula.size import has_effect
from planner.solver.level import is_liberal
from planner.solver.nulls import null_populations
from planner.solver.results import Check, Expected, PrevalenceRow
from planner.solver.setup import Setup
from planner.solver.sizing import Sizes

FORMULA_TOLERANCE = 0.02
SPARSE_COUNT = 5
SPARSE_SHARE = 0.01
FEW_SUBJECTS = 10

# An interval is warned of where it misses the truth this many times as often as it should.
MOST_MISSES = 1.5

_COUNT_NAMES: dict[Total, str] = {
    (TRUE_POSITIVE,): "true positives",
    (FALSE_NEGATIVE,): "false negatives",
    (FALSE_POSITIVE,): "false positives",
    (TRUE_NEGATIVE,): "true negatives",
    (TRUE_POSITIVE, FALSE_POSITIVE): "positive results",
}
_IN_AGREEMENT = _COUNT_NAMES | {
    (TRUE_POSITIVE,): "concordant positives",
    (FALSE_NEGATIVE,): "discordant negatives",
    (FALSE_POSITIVE,): "discordant positives",
    (TRUE_NEGATIVE,): "concordant negatives",
}


def design_cautions(setup: Setup) -> Iterator[Caution]:
    """Those that need no simulation."""
    design = setup.design
    yield from margin_cautions(setup.procedure, design.names[0], design.terms)
    if setup.hypothesis.sides == 1 and "alpha" not in design.hypothesis.model_fields_set:
        yield Caution(
            "one_sided_alpha",
            "The significance level was not given, so it is 5%, all on one side. Regulators and most journals expect "
            "2.5% for a one-sided test: state a level of 0.025 (alpha = 0.025), or 0.05 if you mean it.",
        )
    procedure = setup.procedure
    twice = len(procedure.hypothesis.endpoints) == 2 and set(procedure.hypothesis.endpoints) <= {
        "sensitivity",
        "detection_rate",
        "missed_rate",
    }
    if twice and design.has_dependence and procedure.hypothesis.margin is None and not design.for_precision:
        message = "On the same subjects these two endpoints are one and the same test. Keep one of them."
        yield Caution("same_test_twice", message)
    if design.uncertainty.prevalence_sample and not setup.sampling.external_prevalence:
        yield Caution(
            "unused_setting", "A cohort estimates its own prevalence, so the survey's size was not used. Remove it."
        )
    if design.uncertainty.evidence and design.for_precision:
        yield Caution(
            "unused_setting", "Assurance is an average power, and this goal is a half-width, so evidence was not used."
        )
    if design.simulation.sparse_tables != "keep":
        yield Caution(
            "tables_altered",
            "Sparse tables were discarded or filled in, as some papers do. A real study has no such choice: "
            'analyse each as it fell (sparse_tables = "keep") before you rely on this size.',
        )


def simulation_cautions(sizes: Sizes) -> Iterator[Caution]:
    setup = sizes.setup
    try:
        null_populations(setup)
    except Unattainable as error:
        outcome = "could not be simulated"
        if sizes.recommended.worst_type_i_error is not None:
            outcome = "was simulated only at the nearest null hypothesis"
        yield Caution(
            "no_null_table",
            f"The type I error {outcome}, because no table is on the null with all else held. "
            f"{error} Try values further from their limits to see more of how the test behaves.",
        )
    formula, simulation, goal = sizes.formula, sizes.simulation, setup.design.goal
    # The formula's promise is the goal, unless rounding up a small size has lifted it.
    promised = [power for power in (formula.power, goal.power if goal.n is None else None) if power is not None]
    if (
        # The exact test only borrows its formula, so it was never expected to agree.
        not (setup.design.for_precision or setup.method.exact)
        and simulation.power is not None
        and has_effect(setup)
        and promised
        and all(
            abs(simulation.power - power) > max(FORMULA_TOLERANCE, 2 * (simulation.power_se or 0)) for power in promised
        )
    ):
        how, source = ("exact", "the exact sum") if simulation.exact else ("simulated", "simulation")
        advice = (
            f"Use the {how} power"
            if goal.n
            else f"Use the {'recommended' if simulation.exact else how} size, {sizes.recommended.n:,}"
        )
        if is_liberal(sizes.recommended.worst_type_i_error, setup.procedure):
            advice = "Do not rely on the formula for this test"
        yield Caution(
            "formula_off",
            f"The formula promises a power of {rate(formula.power)} with {formula.n:,} subjects, but {source} gives "
            f"{rate(simulation.power)}. {advice}.",
        )
    chosen = sizes.recommended
    for group, count in few_subjects(setup, chosen.expected).items():
        yield Caution(
            "few_diseased" if group == DISEASED else "few_non_diseased",
            f"This size rests on only about {number(count, 2)} subjects {setup.design.wording.groups[group]}. A "
            "few more or fewer would change the result, and no measure that uses them will be precise. Enrol "
            f"more{'' if setup.sampling.external_prevalence else ', or pick cases and controls'}.",
        )
    thin, lost = thinnest_count(setup, chosen), chosen.not_estimable or 0
    if thin or lost > SPARSE_SHARE:
        sparse = f"you can expect only {thin}"
        if lost > SPARSE_SHARE:
            sparse = f"{rate(lost)} of studies cannot be analysed, which counts against the power"
        advice = "Enrol more if you can" + (", or verify more" if setup.sampling.partly_verified else "")
        yield Caution("sparse_cells", f"With {chosen.n:,} subjects {sparse}. {advice}; and do not rely on the formula.")
    procedure = setup.procedure
    if chosen.coverage is not None and 1 - chosen.coverage > MOST_MISSES * procedure.interval_alpha:
        advice = "Ask for a narrower interval, which needs more subjects"
        if not procedure.method.inverts:
            advice = 'Use the score interval (statistic = "restricted")'
        elif procedure.binomial:
            advice = 'The exact interval (statistic = "exact") never falls short'
        yield Caution(
            "low_coverage",
            f"With {chosen.n:,} subjects this {percent(1 - procedure.interval_alpha)} interval holds the true value in "
            f"only {rate(chosen.coverage)} of studies. {advice}.",
        )


def few_subjects(setup: Setup, expected: Expected) -> dict[int, float]:
    """The expected size of each disease group on which the size rests, where it is too small."""
    used = {group for e in setup.hypothesis.endpoints if e != "recall_rate" for group in ENDPOINTS[e].groups}
    sizes = enumerate((expected.diseased, expected.non_diseased))
    return {group: size for group, size in sizes if group in used and size is not None and size < FEW_SUBJECTS}


def thinnest_count(setup: Setup, check: Check) -> str:
    """The thinnest count on which the analysis rests, in words, if it is too thin. The exact test needs none."""
    table, procedure = setup.sampling.expected(setup.population, check.n), setup.procedure
    names, words, found = setup.design.names, _IN_AGREEMENT if procedure.agreement else _COUNT_NAMES, []
    for endpoint in procedure.hypothesis.measures:
        seen = table.counts[:UNVERIFIED] if ENDPOINTS[endpoint].verifies else completed(table)
        kind = "verified " * (setup.sampling.partly_verified and bool(ENDPOINTS[endpoint].verifies))
        for total in totals_used(endpoint):
            counts = np.sum([table.layout.by_test(seen[group])[result, :, 0] for group, result in total], axis=0)
            found.append((counts.min(), f"{kind}{words[total]} of {names[counts.argmin()]}"))
        for a, b in procedure.hypothesis.pairs * setup.design.has_dependence:
            count = of_pair(seen, a, b)[list(ENDPOINTS[endpoint].groups), 1:3].sum()
            found.append((count, f"{kind}subjects on whom {names[a]} and {names[b]} disagree"))
    count, what = min(found)
    shown = f"{count:.1f}" if count >= 0.95 else number(count, 2)
    return f"{shown} {what}" if count < SPARSE_COUNT and not procedure.method.exact else ""


def prevalence_moves_null(setup: Setup) -> bool:
    procedure = setup.procedure
    shifted = procedure.hypothesis.margin is not None or procedure.hypothesis.target is not None
    return (
        setup.sampling.external_prevalence
        and shifted
        and not set(procedure.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES)
    )


def prevalence_cautions(setup: Setup, rows: tuple[PrevalenceRow, ...]) -> Iterator[Caution]:
    procedure = setup.procedure
    if prevalence_moves_null(setup):
        worst = max(rows, key=lambda row: row.worst_type_i_error or 0)
        seen = ""
        if worst.worst_type_i_error is not None:
            seen = f": it reaches {rate(worst.worst_type_i_error)} if {percent(worst.prevalence or 0)} is used"
        yield Caution(
            "prevalence_margin",
            f"With a {'target' if procedure.hypothesis.single_test else 'margin'}, the type I error depends on the prevalence put into "
            f"the analysis{seen}. Take the prevalence "
            "from a reliable source and fix it in the protocol, or use a cohort.",
        )
