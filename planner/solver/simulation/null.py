"""The type I error at each null, simulated for as long as it takes to tell whether the test keeps its level."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from planner.inference.procedure import Procedure
from planner.solver.enumeration import enumerated_rate
from planner.solver.nulls import MOVED, Null, nulls_over_range
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate
from planner.solver.simulation.outcomes import MOST_REPLICATES, outcomes
from planner.solver.simulation.runner import Runner

# A test is liberal where its type I error is over this multiple of alpha.
LIBERAL = 1.2
# An estimate within so many standard errors of a limit does not tell which side of it the truth is on.
_DOUBTFUL = 3
# It is then made again with this many times the studies, and again, up to `_MOST_TIMES` the usual number.
_MORE, _MOST_TIMES = 4, 16
# Where clusters or subjects are drawn one by one, more would take minutes.
_MOST_TIMES_ONE_BY_ONE = 4


@dataclass(frozen=True)
class NullRate:
    null: Null
    rate: Rate
    # Whether it was summed over every possible study.
    exact: bool


@dataclass(frozen=True)
class TypeIError:
    """At the moved null, and the highest of all the nulls tried. Each is None where its tables do not exist."""

    nulls: tuple[NullRate, ...]

    @property
    def moved(self) -> float | None:
        return _top(self._moved_as_assumed)[0]

    @property
    def moved_se(self) -> float | None:
        return _top(self._moved_as_assumed)[1]

    @property
    def highest(self) -> float | None:
        return _top(self.nulls)[0]

    @property
    def highest_se(self) -> float | None:
        return _top(self.nulls)[1]

    @property
    def _moved_as_assumed(self) -> list[NullRate]:
        return [each for each in self.nulls if each.null.kind == MOVED and each.null.prevalence is None]


def _top(found: Sequence[NullRate]) -> tuple[float | None, float | None]:
    if not found:
        return None, None
    top = max((each.rate for each in found), key=lambda rate: rate.value)
    return top.value, top.se


def type_i_errors(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner, *, over_range: bool = False
) -> list[TypeIError]:
    """Each procedure's rates of rejection at the setup's nulls, on the same studies."""
    if not setup.kind.simulates(n):
        return [TypeIError(()) for _ in procedures]
    nulls = setup.kind.nulls(setup) + nulls_over_range(setup) if over_range else setup.kind.nulls(setup)
    by_null = runner.each(lambda null: _rates(setup, null, procedures, n, replicates, runner), nulls)
    return [TypeIError(tuple(rates[i] for rates in by_null)) for i in range(len(procedures))]


def type_i_error(setup: Setup, n: int, replicates: int, runner: Runner, *, over_range: bool = False) -> TypeIError:
    return type_i_errors(setup, [setup.procedure], n, replicates, runner, over_range=over_range)[0]


def _rates(
    setup: Setup, null: Null, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner
) -> list[NullRate]:
    tested = [null.tested(procedure) for procedure in procedures]
    found = outcomes(replace(null.in_force(setup), procedure=tested[0]), tested, n, replicates, runner, null.cells)
    return [NullRate(null, outcome.rejected, outcome.exact) for outcome in found]


def settled(error: TypeIError, setup: Setup, n: int, runner: Runner) -> TypeIError:
    """`error`, made exact enough to tell whether it is over its limit: alpha if calibrated, and else 1.2 alpha."""
    alpha = setup.hypothesis.alpha
    limit = alpha if setup.design.hypothesis.calibrate else LIBERAL * alpha
    replicates = setup.replicates
    # Seven or eight tests are slow to draw, and get a half or a quarter as many.
    times = _MOST_TIMES // max(1, setup.cells.size // 128)
    if not setup.kind.independent:
        times = min(times, _MOST_TIMES_ONE_BY_ONE)
    most = times * min(max(replicates, setup.kind.fewest_in_a_search()), MOST_REPLICATES)

    def doubtful(found: NullRate) -> bool:
        return not found.exact and abs(found.rate.value - limit) <= _DOUBTFUL * found.rate.se

    def improved(found: NullRate, replicates: int) -> NullRate:
        if not doubtful(found):
            return found
        tested = replace(setup, procedure=found.null.tested(setup.procedure))
        summed = enumerated_rate(tested, found.null.cells, n, runner, most_tables=most)
        if summed is not None:
            return NullRate(found.null, Rate(summed, 0.0, found.rate.replicates), exact=True)
        return _rates(setup, found.null, [setup.procedure], n, replicates, runner)[0]

    nulls = error.nulls
    while replicates < most and any(map(doubtful, nulls)):
        if any(found.rate.value > limit and not doubtful(found) for found in nulls):
            break
        replicates = min(_MORE * replicates, most)
        nulls = tuple(improved(found, replicates) for found in nulls)
    return TypeIError(nulls)
