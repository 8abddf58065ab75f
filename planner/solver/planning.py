"""The whole plan, and the power at one size."""

from dataclasses import replace

from planner.common.records import FrozenMap
from planner.design.document import get_value, to_document
from planner.design.schema import Design
from planner.solver import cautions, level
from planner.solver.amending import with_amendments
from planner.solver.calibration import calibrate
from planner.solver.clusters import findings as clusters
from planner.solver.estimates import estimate_power, power_result
from planner.solver.expected import expected_intervals, profiles, stated_cells
from planner.solver.formula.allocation import at_size, set_up, wants_cheapest
from planner.solver.hopeless import hopeless
from planner.solver.readers.findings import reader_cautions, reader_findings
from planner.solver.results import Plan, PlannedAnalysis, Power, Swing, WorstCase, values_of
from planner.solver.scores.obuchowski import obuchowski_formula
from planner.solver.setup import Setup, check_size
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import WidthEstimate, estimate_width
from planner.solver.sizing import OnSize, Sizes, find_sizes
from planner.solver.what_if import (
    budget,
    choices,
    curve,
    detectable,
    methods,
    other_sizes,
    prevalence,
    resizing,
    stages,
    widths,
)
from planner.solver.what_if.assurance import assurance, wants_assurance
from planner.solver.what_if.question import Questions, WhatIf
from planner.solver.what_if.tornado import tornado
from planner.solver.what_if.worst_case import worst_case


def _always(setup: Setup) -> bool:
    return True


def _size_under_other_assumptions(sizes: Sizes, runner: Runner) -> tuple[WorstCase | None, tuple[Swing, ...] | None]:
    sizer = resizing.sizer_for(sizes.setup, sizes.formula)
    return (worst_case(sizer, sizes.recommended.n, runner), tornado(sizer, runner)) if sizer else (None, None)


_WIDTHS = WhatIf("Sizing each interval", 2, widths.applies, widths.widths)
_DETECTABLE = WhatIf(
    "Finding the smallest detectable effect",
    10,
    detectable.applies,
    lambda sizes, runner: detectable.detectable_values(sizes.setup, runner),
)
_SAVING = WhatIf(
    "Confirming the saving",
    6,
    wants_cheapest,
    lambda sizes, runner: budget.cheapest(sizes.setup, sizes.recommended, runner),
)
_METHODS = WhatIf(
    "Comparing methods",
    50,
    methods.applies,
    lambda sizes, runner: methods.compare_methods(sizes.setup, sizes.recommended, runner),
)
_ASSURANCE = WhatIf(
    "Averaging over the evidence",
    9,
    wants_assurance,
    lambda sizes, runner: assurance(sizes.setup, sizes.recommended.n, runner),
)
_STAGES = WhatIf(
    "Following the stages",
    6,
    stages.applies,
    lambda sizes, runner: stages.interim_plan(sizes.setup, sizes.recommended.n, runner),
)
_PREVALENCE = WhatIf(
    "Varying the prevalence",
    18,
    prevalence.applies,
    lambda sizes, runner: prevalence.prevalence_rows(sizes.setup, sizes.recommended, runner),
)
_CHOICES = WhatIf(
    "Protecting against a wrong prevalence",
    50,
    choices.applies,
    lambda sizes, runner: choices.choices(sizes.found, runner),
)
_CLUSTERS = WhatIf(
    "Weighing the clusters",
    2,
    clusters.applies,
    lambda sizes, runner: clusters.findings(sizes.setup, sizes.recommended.n, runner),
)
_ASSUMPTIONS = WhatIf("Varying the assumptions", 1, resizing.applies, _size_under_other_assumptions)
_CURVE = WhatIf("Drawing the curve", 6, _always, curve.size_curve)
_WHAT_IFS = (
    _WIDTHS,
    _DETECTABLE,
    _SAVING,
    _METHODS,
    _ASSURANCE,
    _STAGES,
    _PREVALENCE,
    _CHOICES,
    _CLUSTERS,
    _ASSUMPTIONS,
    _CURVE,
)


def make_plan(design: Design, runner: Runner, on_size: OnSize | None = None) -> Plan:
    """Everything but the paragraph, which the report layer writes from it."""
    plan, amended = with_amendments(design, lambda each: _as_stated(each, runner, on_size))
    if amended is None:
        return plan
    stated = FrozenMap({key: get_value(to_document(design), key) for key in amended.changes})
    return replace(plan, amended_from=stated, warnings=(amended.caution, *plan.warnings))


def _as_stated(design: Design, runner: Runner, on_size: OnSize | None) -> Plan:
    stated = set_up(design)
    questions = Questions(stated, _WHAT_IFS, runner, sizing=3 if design.goal.n else 12)
    sizes = find_sizes(stated, runner, until=questions.share_done, on_size=on_size)
    setup, chosen = sizes.setup, sizes.recommended
    remedies = level.remedies_for(sizes, runner)
    no_hope = hopeless(setup, chosen, runner)
    by_endpoint = questions.ask(_WIDTHS, sizes)
    detected = questions.ask(_DETECTABLE, sizes)
    cheapest = questions.ask(_SAVING, sizes)
    compared = questions.ask(_METHODS, sizes)
    assured = questions.ask(_ASSURANCE, sizes)
    interim = questions.ask(_STAGES, sizes)
    rows = questions.ask(_PREVALENCE, sizes) or ()
    offered = questions.ask(_CHOICES, sizes)
    of_clusters = questions.ask(_CLUSTERS, sizes)
    worst, swings = questions.ask(_ASSUMPTIONS, sizes) or (None, None)
    size_curve = questions.ask(_CURVE, sizes)
    assert size_curve is not None
    like_other_tools = other_sizes.applies(setup)
    of_readers = reader_findings(setup, chosen.n)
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
        calibrated_with_more_readers=remedies.calibrated_with_more_readers,
        hopeless=no_hope,
        expected_intervals=expected_intervals(setup, chosen.n),
        widths=by_endpoint,
        first_reached=sizes.first_reached,
        fixed_group=other_sizes.fixed_group(setup, runner) if like_other_tools else None,
        wald_formula=other_sizes.wald_formula(setup) if like_other_tools else None,
        moskowitz_pepe=other_sizes.moskowitz_pepe(setup) if like_other_tools else None,
        obuchowski=obuchowski_formula(setup),
        other_designs=other_sizes.other_designs(setup),
        prevalence_sensitivity=rows,
        safe=offered.safe if offered else None,
        reestimated=offered.reestimated if offered else None,
        choices=offered.each if offered else None,
        interim=interim,
        design_effect=clusters.design_effects(setup),
        clusters=of_clusters,
        readers=of_readers,
        curve=size_curve,
        methods=compared,
        detectable=values_of(detected),
        detectable_checks=detected,
        assurance=assured,
        worst_case=worst,
        tornado=swings,
        allocation=cheapest,
        budget=budget.budget(setup, chosen),
        warnings=(
            *cautions.hopeless_cautions(sizes, no_hope),
            *reader_cautions(setup, of_readers),
            *level.level_cautions(sizes, remedies),
            *cautions.design_cautions(setup),
            *cautions.simulation_cautions(sizes),
            *cautions.group_cautions(sizes, runner),
            *cautions.prevalence_cautions(setup, rows),
            *detectable.detectable_cautions(setup, detected, chosen),
            *resizing.what_if_cautions(setup, resizing.sizer_for(setup, sizes.formula)),
            *budget.cost_cautions(setup, cheapest, chosen),
        ),
        setup=setup,
    )


def power_at(setup: Setup, n: int, runner: Runner) -> Power:
    """With no effect in the design, this is the type I error."""
    setup = replace(at_size(setup, n), kind=setup.kind.for_size(setup, n))
    check_size(setup.sampling, n, "n")
    if setup.design.hypothesis.calibrate:
        runner.stage("Calibrating the significance level", 0.5, 1)
        given = setup.design.goal.model_copy(update={"n": n, "safe": False})
        at_this_size = replace(setup, design=setup.design.model_copy(update={"goal": given}), optimum=None)
        setup = replace(setup, procedure=calibrate(at_this_size, runner).found.setup.procedure)
    replicates = setup.replicates
    runner.stage("Simulating", 1.0, replicates)
    width = WidthEstimate() if setup.hypothesis.testable else estimate_width(setup, n, runner)
    return power_result(setup, n, estimate_power(setup, n, replicates, runner), width)
