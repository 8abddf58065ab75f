"""The warnings that go with a plan. Each says what was seen and what to do about it."""

from collections.abc import Iterator

from planner.errors import Caution
from planner.inference.choices import margin_cautions
from planner.model.accuracy import Unattainable
from planner.model.patterns import by_test, of_pair
from planner.sampling.measures import counts_used
from planner.solver.formula.size import has_effect
from planner.solver.results import Check, PrevalenceRow
from planner.solver.setup import Setup
from planner.solver.simulation.null import null_populations, type_i_errors
from planner.solver.simulation.outcomes import row_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes
from planner.solver.what_if.methods import applicable
from planner.text import number, percent, rate

# A test is liberal where its type I error exceeds this multiple of alpha by over two Monte Carlo errors.
LIBERAL = 1.2
FORMULA_TOLERANCE = 0.02
SPARSE_COUNT = 5
SPARSE_SHARE = 0.01

_COUNT_NAMES = {
    (0, 0): "true positives",
    (0, 1): "false negatives",
    (1, 0): "false positives",
    (1, 1): "true negatives",
}


def is_liberal(error: float | None, se: float | None, alpha: float) -> bool:
    return error is not None and se is not None and error - 2 * se > LIBERAL * alpha


def design_cautions(setup: Setup) -> Iterator[Caution]:
    """Those that need no simulation."""
    design = setup.design
    yield from margin_cautions(setup.procedure, design.names[0])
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


def simulation_cautions(setup: Setup, sizes: Sizes, runner: Runner) -> Iterator[Caution]:
    alpha = setup.procedure.alpha
    for check in (sizes.recommended, sizes.simulation):
        if is_liberal(check.type_i_error, check.type_i_error_se, alpha):
            yield _liberal(setup, check, runner)
            break
    try:
        null_populations(setup)
    except Unattainable as error:
        yield Caution(
            "no_null_table",
            f"The type I error could not be simulated, because the tests cannot be moved onto the null hypothesis. "
            f"{error} Try a weaker dependence or a narrower margin to see how the test behaves.",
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
        advice = "the simulated power" if goal.n else f"the simulated size, {sizes.recommended.n:,}"
        yield Caution(
            "formula_off",
            f"The formula promises a power of {rate(formula.power)} with {formula.n:,} subjects, but simulation gives "
            f"{rate(simulation.power)}. Use {advice}.",
        )
    if sparse := _sparseness(setup, sizes.recommended):
        advice = "Enrol more if you can" + (", or verify more" if setup.sampling.partly_verified else "")
        if setup.procedure.statistic == "wald":
            advice += ", or use the adjusted statistic"
        yield Caution(
            "sparse_cells",
            f"With {sizes.recommended.n:,} subjects {sparse}. {advice}; and rely on the simulation, not the formula.",
        )


def _liberal(setup: Setup, check: Check, runner: Runner) -> Caution:
    procedure = setup.procedure
    others = [p for p in applicable(setup) if p != procedure and p.statistic != "discordant" and not p.imputed]
    rates = type_i_errors(setup, others, check.n, row_replicates(setup), runner) if others else []
    held = [(p, r) for p, r in zip(others, rates, strict=True) if r.value <= 1.1 * procedure.alpha]
    advice = "No other statistic held its level here either: use a larger study or a smaller alpha."
    if procedure.rule == "any" and procedure.multiplicity == "none" and not procedure.single:
        advice = 'Several comparisons share that risk with no adjustment: use multiplicity = "holm".'
    elif held:
        # Stay on the user's scale if possible, and then as near to alpha as possible, which costs least power.
        best, seen = max(held, key=lambda pair: (pair[0].scale == procedure.scale, pair[1].value))
        scale = "" if best.scale == procedure.scale else f' with scale = "{best.scale}"'
        missing = "" if best.missing == procedure.missing else ' with missing = "ml"'
        advice = f'Use statistic = "{best.statistic}"{scale}{missing}, whose type I error here was {rate(seen.value)}.'
    return Caution(
        "liberal_test",
        f"With {check.n:,} subjects this test rejects a true null hypothesis {rate(check.type_i_error)} of the time, "
        f"not {percent(procedure.alpha)}. {advice}",
    )


def _sparseness(setup: Setup, check: Check) -> str:
    """The thinnest count on which the analysis rests, in words, if it is too thin."""
    if check.not_estimable > SPARSE_SHARE:
        return f"{rate(check.not_estimable)} of studies cannot be analysed, which counts against the power"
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
    among = " among the verified" if setup.sampling.partly_verified else ""
    return f"you can expect only {number(count, 2)} {what}{among}" if count < SPARSE_COUNT else ""


def prevalence_cautions(setup: Setup, rows: tuple[PrevalenceRow, ...]) -> Iterator[Caution]:
    procedure = setup.procedure
    if setup.sampling.external_prevalence and procedure.margin is not None and procedure.endpoints[0] in ("ppv", "npv"):
        worst = max(rows, key=lambda row: row.type_i_error or 0)
        seen = ""
        if worst.type_i_error is not None:
            seen = f": it reaches {rate(worst.type_i_error)} if {percent(worst.prevalence)} is used"
        yield Caution(
            "prevalence_margin",
            f"With a margin, the type I error depends on the prevalence put into the analysis{seen}. Take the "
            "prevalence from a reliable source and fix it in the protocol, or use a cohort.",
        )
