"""Interim looks: the planned test on all subjects so far, against boundaries that spend alpha by degrees."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.common.errors import refuse
from planner.design.schema import Interim
from planner.inference import sequential
from planner.inference.boundaries import comparison_alpha
from planner.inference.decision import Decision, estimates_and_scores
from planner.inference.hypothesis import Comparison, Hypothesis
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.schedules.base import Run, Schedule, Verdict
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk

# Where the goal is only a size, the futility bounds and the inflation are those of this power.
_USUAL_POWER = 0.8
# An assumed effect this small has no direction.
_NO_EFFECT = 1e-10


@dataclass(frozen=True, kw_only=True)
class Looks(Schedule):
    """`n` is the largest size."""

    fixed = False

    # Shares of the size, the last of which is 1.
    information: tuple[float, ...]
    spending: str
    futility: bool
    power: float
    # The two-sided comparisons in which the first test is assumed to be worse. There, worse is the planned direction.
    assumed_worse: frozenset[Comparison] = frozenset()

    @classmethod
    def of(cls, setup: Setup, interim: Interim) -> "Looks":
        _check(setup.hypothesis, interim)
        two_sided = setup.hypothesis.family if setup.hypothesis.sides == 2 else ()
        return cls(
            information=(*interim.looks, 1.0),
            spending=interim.spending,
            futility=interim.futility,
            power=setup.design.goal.power or _USUAL_POWER,
            assumed_worse=frozenset(comparison for comparison in two_sided if _is_worse(setup, comparison)),
        )

    def boundaries(self, procedure: Procedure) -> sequential.Boundaries:
        """Of each comparison. Under "any" alpha is first split between them, as Bonferroni does."""
        alpha, sides = comparison_alpha(procedure), procedure.hypothesis.sides
        return sequential.boundaries(self.information, alpha, sides, self.power, self.spending, futility=self.futility)

    def inflation(self, procedure: Procedure) -> float:
        return self.boundaries(procedure).inflation

    def sizes(self, n: int) -> tuple[int, ...]:
        return tuple(round(share * n) for share in self.information)

    def towards_success(self, hypothesis: Hypothesis, z: Array) -> Array:
        """[comparison, study]: scores that are positive where the first test is better, turned the planned way."""
        signs = [[-1.0 if comparison in self.assumed_worse else 1.0] for comparison in hypothesis.family]
        return np.asarray(z * signs)

    def run(
        self, setup: Setup, chunk: Chunk, cells: Array, n: int, procedures: Sequence[Procedure], *, under_null: bool
    ) -> list[Run]:
        studies = setup.table_kind.draw(setup, chunk, cells, stages=len(self.information))
        tables = [studies.up_to(setup.sampling.sizes(size)) for size in self.sizes(n)]
        return [self._monitor(tables, chunk, n, procedure, under_null=under_null) for procedure in procedures]

    def _monitor(self, tables: list[Table], chunk: Chunk, n: int, procedure: Procedure, *, under_null: bool) -> Run:
        """Futility does not bind, so under the null it is ignored."""
        hypothesis, bounds = procedure.hypothesis, self.boundaries(procedure)
        shape = (len(hypothesis.family), chunk.size)
        estimates, significant, known = np.empty(shape), np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)
        verdicts, sizes = np.full(chunk.size, Verdict.CONTINUE), np.zeros(chunk.size, dtype=int)
        for look, (table, size) in enumerate(zip(tables, self.sizes(n), strict=True)):
            running = np.flatnonzero(verdicts == Verdict.CONTINUE)
            if not len(running):
                break
            last, bound = look == len(tables) - 1, bounds.efficacy[look]
            futility = bounds.futility[look] if bounds.futility and not (last or under_null) else None
            critical = (bound,) if futility is None else (futility, bound)
            estimates[:, running], z = estimates_and_scores(
                table.of_tables(running), procedure, chunk.sampler(), critical
            )
            z = self.towards_success(hypothesis, z)
            verdicts[running] = verdict_at_look(hypothesis, z, bound, futility, last=last)
            significant[:, running], known[:, running], sizes[running] = z > bound, ~np.isnan(z), size
        rejected = verdicts == Verdict.SUCCESS
        if under_null:
            rejected |= verdicts == Verdict.OPPOSITE
        estimable = np.asarray(known.all(axis=0) if hypothesis.co_primary else known.any(axis=0))
        return Run(Decision(rejected, estimable, significant, estimates), sizes, verdicts)


def verdict_at_look(hypothesis: Hypothesis, z: Array, bound: float, futility: float | None, *, last: bool) -> Array:
    """[study], from z, [comparison, study], which is positive in the planned direction. A z of NaN crosses nothing."""
    over = z > bound
    verdicts = np.full(z.shape[1], Verdict.FAILURE if last else Verdict.CONTINUE)
    if futility is not None:
        verdicts[(z < futility).all(axis=0)] = Verdict.FUTILE
    if hypothesis.sides == 2:
        verdicts[(z < -bound).any(axis=0)] = Verdict.OPPOSITE
    verdicts[over.all(axis=0) if hypothesis.co_primary else over.any(axis=0)] = Verdict.SUCCESS
    return verdicts


def _is_worse(setup: Setup, comparison: Comparison) -> bool:
    beyond_null = setup.population.value(comparison.endpoint, comparison.a) - setup.boundary(comparison)
    return setup.hypothesis.better(comparison.endpoint) * beyond_null < -_NO_EFFECT


def _check(hypothesis: Hypothesis, interim: Interim) -> None:
    if hypothesis.joint:
        raise refuse(
            "interim.looks",
            'A global test has no direction in which to stop early. Use rule = "all" if every comparison must be '
            'significant, or "any" if one will do.',
        )
    if interim.futility and hypothesis.sides == 2:
        raise refuse(
            "interim.futility", "Stopping for futility needs a one-sided test. Use sides = 1, or leave it out."
        )
    if interim.futility and not hypothesis.single_comparison:
        message = "Stopping for futility needs one comparison. Keep one endpoint and two tests, or leave it out."
        raise refuse("interim.futility", message)
