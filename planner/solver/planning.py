"""The whole plan, and the power at one size."""

from dataclasses import replace

from planner.design.document import vary
from planner.design.schema import Design
from planner.solver import cautions, level
from planner.solver.calibration import calibrate
from planner.solver.estimates import estimate_power, power_result
from planner.solver.expected import expected_intervals, profiles, stated_cells
from planner.solver.formula.allocation import at_size, set_up, wants_cheapest
from planner.solver.hopeless import hopeless
from planner.solver.results import Plan, PlannedAnalysis, Power, values_of
from planner.solver.setup import Setup, check_size
from planner.solver.simulation.outcomes import row_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import WidthEstimate, estimate_width
from planner.solver.sizing import find_sizes
from planner.solver.what_if import budget, curve, detectable, other_sizes, prevalence, resizing
from planner.solver.what_if.assurance import assurance, wants_assurance
from planner.solver.what_if.methods import compare_methods
from planner.solver.what_if.tornado import tornado
from planner.solver.what_if.worst_case import worst_case


def _milestones(setup: Setup) -> dict[str, float]:
    """The share of the work that is done at the end of each stage, from rough weights."""
    goal = setup.design.goal
    weights = {
        "sizes": 1 if goal.n else 4,
        "detectable": 4 if goal.n and goal.power else 0,
        "saving": 3 if wants_cheapest(setup) else 0,
        "methods": 16 if setup.design.simulation.compare_methods else 0,
        "assurance": 3 if wants_assurance(setup) else 0,
        "prevalence": 4,
    }
    done, total, milestones = 0, sum(weights.values()) + 1, {}
    for stage, weight in weights.items():
        done += weight
        milestones[stage] = done / total
    return milestones


def make_plan(design: Design, runner: Runner) -> Plan:
    """Everything but the paragraph, which the report layer writes from it."""
    setup = set_up(design)
    until = _milestones(setup)
    sizes = find_sizes(setup, runner, until=until["sizes"])
    setup, chosen = sizes.setup, sizes.recommended
    remedies = level.remedies_for(sizes, runner)
    no_hope = hopeless(setup, chosen, runner)
    detected = detectable.detectable_values(setup, runner, until=until["detectable"])
    cheapest = budget.cheapest(setup, chosen, runner, until=until["saving"])
    methods = compare_methods(setup, chosen, runner, until=until["methods"])
    assured = assurance(setup, chosen.n, runner, until=until["assurance"])
    runner.stage("Varying the assumptions", until["prevalence"], 3 * len(prevalence.FACTORS) * row_replicates(setup))
    rows, sizer = prevalence.prevalence_rows(setup, chosen, runner), resizing.sizer_for(setup, sizes.formula)
    worst, swings = (worst_case(sizer, chosen.n, runner), tornado(sizer, runner)) if sizer else (None, None)
    runner.stage("Drawing the curve", 1.0, len(curve.FACTORS) * row_replicates(setup))
    return Plan(
        format=design.format,
        tests=profiles(setup),
        cells=stated_cells(setup),
        hypothesis=PlannedAnalysis.of(setup),
        formula=sizes.formula,
        simulation=sizes.simulation,
        recommended=chosen,
        default_test=remedies.default,
        calibrated=remedies.calibrated,
        hopeless=no_hope,
        expected_intervals=expected_intervals(setup, chosen.n),
        first_reached=sizes.first_reached,
        fixed_group=other_sizes.fixed_group(setup, runner),
        wald_formula=other_sizes.wald_formula(setup),
        moskowitz_pepe=other_sizes.moskowitz_pepe(setup),
        other_designs=other_sizes.other_designs(setup),
        prevalence_sensitivity=rows,
        curve=curve.size_curve(setup, sizes, runner),
        methods=methods,
        detectable=values_of(detected),
        detectable_checks=detected,
        assurance=assured,
        worst_case=worst,
        tornado=swings,
        allocation=cheapest,
        budget=budget.budget(setup, chosen),
        warnings=(
            *cautions.hopeless_cautions(sizes, no_hope),
            *level.level_cautions(sizes, remedies),
            *cautions.design_cautions(setup),
            *cautions.simulation_cautions(sizes),
            *cautions.group_cautions(sizes, runner),
            *cautions.prevalence_cautions(setup, rows),
            *detectable.detectable_cautions(setup, detected, chosen),
            *resizing.what_if_cautions(setup, sizer),
            *budget.cost_cautions(setup, cheapest, chosen),
        ),
        setup=setup,
    )


def power_at(setup: Setup, n: int, runner: Runner) -> Power:
    """With no effect in the design, this is the type I error."""
    setup = at_size(setup, n)
    check_size(setup.sampling, n, "n")
    if setup.design.hypothesis.calibrate:
        runner.stage("Calibrating the significance level", 0.5, 1)
        at_this_size = replace(setup, design=vary(setup.design, {"goal": {"n": n}}), optimum=None)
        setup = replace(setup, procedure=calibrate(at_this_size, runner).setup.procedure)
    replicates = setup.design.simulation.replicates
    runner.stage("Simulating", 1.0, replicates)
    width = WidthEstimate() if setup.hypothesis.testable else estimate_width(setup, n, runner)
    return power_result(setup, n, estimate_power(setup, n, replicates, runner), width)
