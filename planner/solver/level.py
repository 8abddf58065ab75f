"""Whether the planned test keeps its level, and a way out where it does not.

A way out is offered only once it has been planned and simulated just as the user would, and found to hold. So
following the advice never leads to another warning of this kind.
"""

import contextlib
from collections.abc import Iterator

from planner.common import limits
from planner.common.errors import Caution, DesignError
from planner.common.text import counted, error_rate, listed, percent
from planner.design.document import vary
from planner.design.schema import FORMAT
from planner.inference.choices import in_first_format, resolve, to_default_method
from planner.inference.procedure import Procedure
from planner.sampling import sampling_of
from planner.solver.formula.allocation import set_up, wants_cheapest
from planner.solver.results import Check, DefaultTest, PlannedAnalysis
from planner.solver.setup import Setup
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes, find_sizes

# A test is liberal where its worst type I error is over this multiple of alpha.
LIBERAL = 1.2
# A test that fails on more studies than this keeps its level for the wrong reason.
MOST_LOST = 0.05
# A larger size is advised only where it brings the error clearly down, to this multiple of alpha.
_CURED = 1.12
_LARGER = (1.5, 2, 3, 5)


def is_liberal(error: float | None, procedure: Procedure) -> bool:
    return error is not None and error > LIBERAL * procedure.hypothesis.alpha + 1e-12


def _default_setup(setup: Setup) -> Setup:
    procedure = setup.procedure
    changes = to_default_method(procedure, intervals=setup.design.for_precision)
    changes["hypothesis.missing"] = None
    if (
        procedure.hypothesis.multiplicity == "none"
        and procedure.hypothesis.rule == "any"
        and not procedure.hypothesis.single_comparison
    ):
        changes["hypothesis.multiplicity"] = None
    return set_up(vary(setup.design, changes))


def newer_default(setup: Setup) -> Procedure | None:
    """Today's default method, where a design of an earlier format uses another."""
    if setup.design.format == FORMAT or not in_first_format(setup.procedure, setup.sampling):
        return None
    changes = to_default_method(setup.procedure, intervals=setup.design.for_precision)
    default = resolve(vary(setup.design, changes), sampling_of(setup.design))
    return None if default.method.statistic == setup.method.statistic else default


def default_test(sizes: Sizes, runner: Runner) -> DefaultTest | None:
    """None unless the planned test is liberal, is not the default, and the default can meet the goal."""
    planned = sizes.setup.procedure
    if is_liberal(sizes.recommended.worst_type_i_error, planned):
        with contextlib.suppress(DesignError):
            default = _default_setup(sizes.setup)
            if default.procedure.with_method(scale=planned.method.scale) != planned:
                chosen = find_sizes(default, runner, until=runner.done).recommended
                return DefaultTest(
                    hypothesis=PlannedAnalysis.of(default), procedure=default.procedure, recommended=chosen
                )
    return None


def level_cautions(sizes: Sizes, default: DefaultTest | None, runner: Runner) -> Iterator[Caution]:
    procedure, chosen = sizes.setup.procedure, sizes.recommended

    def excess(check: Check) -> str:
        return (
            f"With {check.n:,} subjects this test rejects a true null hypothesis up to "
            f"{error_rate(check.worst_type_i_error, procedure.hypothesis.alpha)} of the time, not {percent(procedure.hypothesis.alpha)}."
        )

    if is_liberal(chosen.worst_type_i_error, procedure):
        yield Caution("liberal_test", f"{excess(chosen)} {_way_out(sizes, default, runner)}")
    elif is_liberal(sizes.simulation.worst_type_i_error, procedure):
        advice = f"That is the formula's size. Use the simulated size, {chosen.n:,}, at which it keeps its level."
        yield Caution("liberal_test", f"{excess(sizes.simulation)} {advice}")


def _way_out(sizes: Sizes, default: DefaultTest | None, runner: Runner) -> str:
    setup, alpha = sizes.setup, sizes.setup.hypothesis.alpha
    if default is None:
        return _larger_size(setup, sizes.recommended.n, runner, "it")
    found, keys = default.recommended, _settings(setup, default.procedure)
    error, size = error_rate(found.worst_type_i_error, alpha), counted(found.n, "subject")
    if not is_liberal(found.worst_type_i_error, default.procedure) and (found.not_estimable or 0) <= MOST_LOST:
        needs = "" if setup.design.goal.n else f"it needs {size}, and "
        return f"Use the default test ({keys}): {needs}its type I error is {error}."
    fault = f"its type I error is {error}"
    if (found.not_estimable or 0) > MOST_LOST:
        fault = f"{found.not_estimable:.0%} of studies cannot be analysed"
    larger = _larger_size(_default_setup(setup), found.n, runner, "the default")
    return f"The default test ({keys}) is no cure with {size}: {fault}. {larger}"


def _settings(setup: Setup, default: Procedure) -> str:
    """What to write in the design to get the default."""
    wanted, planned = (
        {"statistic": p.method.statistic, "missing": p.method.missing, "multiplicity": p.hypothesis.multiplicity}
        for p in (default, setup.procedure)
    )
    keys = [f'{key} = "{value}"' for key, value in wanted.items() if value != planned[key]]
    if default.method.scale != setup.method.scale and not default.method.inverts:
        keys.append(f'scale = "{default.method.scale}"')
    return listed(keys)


def _larger_size(setup: Setup, n: int, runner: Runner, test: str) -> str:
    replicates = setup.design.simulation.replicates
    for factor in _LARGER:
        size = min(limits.SIZE, setup.sampling.round_up(factor * n))
        larger = set_up(vary(setup.design, {"goal": {"n": size}})) if wants_cheapest(setup) else setup
        worst = type_i_error(larger, size, replicates, runner).highest
        if worst is not None and worst <= _CURED * setup.hypothesis.alpha:
            # A tenth of the studies is enough to see whether many are lost.
            lost = simulate_power(larger, size, -(-replicates // 10), runner).not_estimable
            if lost <= MOST_LOST:
                error = error_rate(worst, setup.hypothesis.alpha)
                return f"With {size:,} subjects {test} keeps its level, at {error}: plan for that size."
    return f"Nor does {test} clearly keep its level with up to {size:,} subjects, so state this error in the protocol."
