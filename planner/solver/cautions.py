"""The warnings that go with a plan. Each says what was seen and what to do about it."""

from collections.abc import Iterator

from planner.errors import Caution
from planner.inference.choices import margin_cautions
from planner.model.accuracy import Unattainable
from planner.model.patterns import DISEASED, by_test, of_pair
from planner.sampling.measures import counts_used
from planner.solver.formula.size import has_effect
from planner.solver.level import is_liberal
from planner.solver.results import Check, PrevalenceRow, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation.null import null_populations
from planner.solver.sizing import Sizes
from planner.text import number, percent, rate

FORMULA_TOLERANCE = 0.02
SPARSE_COUNT = 5
SPARSE_SHARE = 0.01
FEW_SUBJECTS = 10

_COUNT_NAMES = {
    (0, 0): "true positives",
    (0, 1): "false negatives",
    (1, 0): "false positives",
    (1, 1): "true negatives",
}


def design_cautions(setup: Setup) -> Iterator[Caution]:
    """Those that need no simulation."""
    design = setup.design
    yield from margin_cautions(setup.procedure, design.names[0])
    if setup.procedure.sides == 1 and "alpha" not in design.hypothesis.model_fields_set:
        yield Caution(
            "one_sided_alpha",
            "The significance level was not given, so it is 5%, all on one side. Regulators and most journals expect "
            "2.5% for a one-sided test: state alpha = 0.025, or 0.05 if you mean it.",
        )
    if design.uncertainty.prevalence_sample and not setup.sampling.external_prevalence:
        yield Caution(
            "unused_setting", "A cohort estimates its own prevalence, so prevalence_sample was not used. Remove it."
        )
    if design.uncertainty.evidence and design.goal.half_width:
        yield Caution(
            "unused_setting", "Assurance is an average power, and this goal is a half-width, so evidence was not used."
        )
    if design.simulation.sparse_tables != "keep":
        yield Caution(
            "tables_altered",
            "Sparse tables were discarded or filled in, as some papers do. A real study has no such choice: "
            'set sparse_tables = "keep" before you rely on this size.',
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
            f"The type I error {outcome}, because the tests cannot be moved onto the null with all else held. "
            f"{error} Try a weaker dependence or a narrower margin to see more of how the test behaves.",
        )
    formula, simulation, goal = sizes.formula, sizes.simulation, setup.design.goal
    # The formula's promise is the goal, unless rounding up a small size has lifted it.
    promised = [power for power in (formula.power, goal.power if goal.n is None else None) if power is not None]
    if (
        goal.half_width is None
        and has_effect(setup)
        and promised
        and all(abs(simulation.power - power) > max(FORMULA_TOLERANCE, 2 * simulation.power_se) for power in promised)
    ):
        advice = "Use the simulated power" if goal.n else f"Use the simulated size, {sizes.recommended.n:,}"
        if is_liberal(sizes.recommended.worst_type_i_error, setup.procedure):
            advice = "Do not rely on the formula for this test"
        yield Caution(
            "formula_off",
            f"The formula promises a power of {rate(formula.power)} with {formula.n:,} subjects, but simulation gives "
            f"{rate(simulation.power)}. {advice}.",
        )
    chosen = sizes.recommended
    for group, count in few_subjects(setup, chosen).items():
        yield Caution(
            "few_diseased" if group == DISEASED else "few_non_diseased",
            f"This size rests on only about {number(count, 2)} subjects {('with', 'without')[group]} the disease. A "
            "few more or fewer would change the result, and no measure that uses them will be precise. Enrol "
            f"more{'' if setup.sampling.external_prevalence else ', or pick cases and controls'}.",
        )
    thin = thinnest_count(setup, chosen)
    if thin or chosen.not_estimable > SPARSE_SHARE:
        sparse = f"you can expect only {thin}"
        if chosen.not_estimable > SPARSE_SHARE:
            sparse = f"{rate(chosen.not_estimable)} of studies cannot be analysed, which counts against the power"
        advice = "Enrol more if you can" + (", or verify more" if setup.sampling.partly_verified else "")
        yield Caution(
            "sparse_cells",
            f"With {chosen.n:,} subjects {sparse}. {advice}; and rely on the simulation, not the formula.",
        )


def few_subjects(setup: Setup, chosen: Recommended) -> dict[int, float]:
    """The expected size of each disease group on which the size rests, where it is too small."""
    used = {group for endpoint in setup.procedure.endpoints for group, _ in counts_used(endpoint)}
    sizes = (chosen.expected.diseased, chosen.expected.non_diseased)
    return {group: sizes[group] for group in sorted(used) if sizes[group] < FEW_SUBJECTS}


def thinnest_count(setup: Setup, check: Check) -> str:
    """The thinnest count on which the analysis rests, in words, if it is too thin."""
    verified = setup.sampling.expected(setup.population, check.n).counts[:2]
    names, found = setup.design.names, []
    for endpoint in setup.procedure.endpoints:
        for group, result in counts_used(endpoint):
            counts = by_test(verified[group])[result, :, 0]
            found.append((counts.min(), f"{_COUNT_NAMES[group, result]} of {names[counts.argmin()]}"))
        groups = sorted({group for group, _ in counts_used(endpoint)})
        for a, b in setup.procedure.pairs:
            found.append(
                (of_pair(verified, a, b)[groups, 1:3].sum(), f"subjects on whom {names[a]} and {names[b]} disagree")
            )
    count, what = min(found)
    shown = f"{count:.1f}" if count >= 0.95 else number(count, 2)
    return f"{shown} {'verified ' * setup.sampling.partly_verified}{what}" if count < SPARSE_COUNT else ""


def prevalence_cautions(setup: Setup, rows: tuple[PrevalenceRow, ...]) -> Iterator[Caution]:
    procedure = setup.procedure
    if setup.sampling.external_prevalence and procedure.margin is not None and procedure.endpoints[0] in ("ppv", "npv"):
        worst = max(rows, key=lambda row: row.worst_type_i_error or 0)
        seen = ""
        if worst.worst_type_i_error is not None:
            seen = f": it reaches {rate(worst.worst_type_i_error)} if {percent(worst.prevalence)} is used"
        yield Caution(
            "prevalence_margin",
            f"With a margin, the type I error depends on the prevalence put into the analysis{seen}. Take the "
            "prevalence from a reliable source and fix it in the protocol, or use a cohort.",
        )
