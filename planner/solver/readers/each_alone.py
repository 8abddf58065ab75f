"""The rule that k of r readers must each succeed, as imaging agents are approved.

The readers are fixed, and all have the stated accuracy. Each is tested alone, by the usual test at the full alpha, and
succeeds by being significantly better on every endpoint.

In the formula a reader's z statistics are S + E: S is what all readers share, and E is the reader's own. Given S the
readers are independent, so

    power = mean over S of P(Binomial(r, P(S + E passes on every endpoint)) >= k)
"""

import math
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np
from scipy.special import bdtrc, ndtr

from planner.common.errors import refuse
from planner.inference.boundaries import critical_value
from planner.inference.decision import Decision, decide, decide_by_contrasts
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.model import patterns
from planner.model.patterns import Array
from planner.model.population import Population
from planner.sampling.table import Table
from planner.solver.formula.approximation import NO_EFFECT, Approximation
from planner.solver.formula.normal import covariance_of_events
from planner.solver.kinds.by_subject import BySubject
from planner.solver.kinds.counts import Counts
from planner.solver.kinds.protocol import Interval
from planner.solver.nulls import Null
from planner.solver.readers import covariances
from planner.solver.readers.drawing import Reads, draw_reads
from planner.solver.readers.model import Panel
from planner.solver.scores import delong
from planner.solver.scores.kind import Scored, Scores
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk

# Tables are quick to test only in a large stack, and reads to draw only in a small one. So a chunk is drawn in parts.
_PARTS = 24
_NODES = 40
_LEAST_VARIANCE = 1e-12


@cache
def _normal_grid(dimensions: int) -> tuple[Array, Array]:
    """Gauss and Hermite's points, [dimension, point], and their weights."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(_NODES)
    points = np.array(list(product(nodes, repeat=dimensions))).T
    return points, np.prod(list(product(weights / weights.sum(), repeat=dimensions)), axis=1)


def power_of_k_readers(z_beta: Array, same: Array, other: Array, readers: int, k: int) -> float:
    """One reader's power on each endpoint is Phi(z_beta). `same` and `other` are the correlations of two z's."""
    points, weights = _normal_grid(len(z_beta))
    variances, axes = np.linalg.eigh(other)
    shared = axes * np.sqrt(np.maximum(variances, 0)) @ points
    own = same - other
    sds = np.sqrt(np.maximum(own.diagonal(), _LEAST_VARIANCE))
    margins = (z_beta[:, None] + shared) / sds[:, None]
    succeeds = ndtr(margins).prod(axis=0)
    if len(z_beta) == 2:
        succeeds += covariance_of_events(margins[0], margins[1], own[0, 1] / sds.prod())
    return float(weights @ bdtrc(k - 1, readers, np.clip(succeeds, 0, 1)))


@dataclass(frozen=True, kw_only=True)
class KOfR(Approximation):
    """Its terms are one reader's."""

    readers: int
    # [endpoint, endpoint]: the correlations of one reader's estimates, and of two readers'.
    same: Array
    other: Array

    def _z_beta(self, n: float) -> Array | None:
        terms = self._terms(n)
        if terms is None:
            return None
        return np.asarray((self.effects - critical_value(self.procedure) * terms.se_null) / terms.se_alternative)

    def _of_endpoints(self, z_beta: Array, rows: list[int]) -> float:
        k = self.procedure.hypothesis.readers_to_succeed
        assert k is not None
        block = np.ix_(rows, rows)
        return power_of_k_readers(z_beta[rows], self.same[block], self.other[block], self.readers, k)

    def power(self, n: float) -> float:
        z_beta = self._z_beta(n)
        return math.nan if z_beta is None else self._of_endpoints(z_beta, list(range(len(z_beta))))

    def power_of_each(self, n: float) -> Array | None:
        z_beta = self._z_beta(n)
        return None if z_beta is None else np.array([self._of_endpoints(z_beta, [row]) for row in range(len(z_beta))])

    def size_for_power(self, power: float) -> float:
        return math.nan if math.isnan(self.power(1.0)) else self._size_by_root_finding(power)


def _counts(reads: Reads) -> Array:
    """[group, pattern, reader, study]."""
    counts = []
    for pattern in patterns.positives(len(reads.results)).T:
        has_pattern = np.all(reads.results == pattern[:, None, None, None], axis=0)
        cases = np.count_nonzero(has_pattern & reads.diseased, axis=-1)
        counts.append([cases, np.count_nonzero(has_pattern, axis=-1) - cases])
    return np.array(counts, dtype=float).swapaxes(0, 1)


def tables_of(*parts: Reads) -> Table:
    """A stack of each reader's table in each study of these parts, with the readers outermost."""
    counts = np.concatenate(list(map(_counts, parts)), axis=-1)
    return Table(counts.reshape(*counts.shape[:2], -1), parts[0].prevalence)


def by_the_rule(alone: Decision, procedure: Procedure, readers: int) -> Decision:
    """From the verdicts on a stack of readers' own studies, with the readers outermost."""
    k = procedure.hypothesis.readers_to_succeed
    assert k is not None and alone.each is not None
    endpoints = len(alone.each)
    better = (alone.each & (procedure.beyond_margin(alone.estimate) > 0)).reshape(endpoints, readers, -1)
    return Decision(
        rejected=better.all(axis=0).sum(axis=0) >= k,
        estimable=alone.estimable.reshape(readers, -1).sum(axis=0) >= k,
        each=better.sum(axis=1) >= k,
        estimate=alone.estimate.reshape(endpoints, readers, -1).mean(axis=1),
    )


@dataclass(frozen=True)
class EachAlone(BySubject):
    panel: Panel
    # At the rule's own null, k - 1 readers stay as assumed, and the population is that of the rest.
    assumed: Population | None = None

    @property
    def results_per_subject(self) -> int:
        return self.panel.count * self.panel.tests

    def _one_reader(self, setup: Setup) -> Setup:
        return replace(setup, kind=Scores.of(setup.design) if self.panel.of_scores else Counts())

    def check(self, setup: Setup) -> None:
        """A two-sided test of the mean can show a test to be worse, but a reader who does so has not succeeded."""
        if setup.hypothesis.sides == 1:
            return
        for comparison, effect in zip(setup.hypothesis.family, self.approximate(setup, None).effects, strict=True):
            if effect < -NO_EFFECT:
                raise refuse(
                    setup.field_of(comparison),
                    f"A reader succeeds by showing that {setup.design.names[0]} is better, but its "
                    f"{setup.design.terms[comparison.endpoint].label} is assumed to be worse. Change it.",
                )

    def numbers_per_study(self, setup: Setup, n: int) -> int:
        return max(1, super().numbers_per_study(setup, n) // (1 if self.panel.of_scores else _PARTS))

    def _reads(self, setup: Setup, chunk: Chunk, n: int) -> Reads:
        reads = draw_reads(self.panel, setup, setup.population, chunk, n)
        unmoved = (setup.hypothesis.readers_to_succeed or 1) - 1
        if self.assumed is not None and unmoved:
            reads.results[:, :unmoved] = draw_reads(self.panel, setup, self.assumed, chunk, n).results[:, :unmoved]
        return reads

    def studies(self, setup: Setup, chunk: Chunk, cells: Array, n: int) -> Reads | Table:
        if self.panel.of_scores:
            return self._reads(setup, chunk, n)
        step, end = math.ceil(chunk.size / _PARTS), chunk.start + chunk.size
        parts = (replace(chunk, start=start, size=min(step, end - start)) for start in range(chunk.start, end, step))
        return tables_of(*(self._reads(setup, part, n) for part in parts))

    def decide(self, studies: Reads | Table, procedure: Procedure, rng: Random) -> Decision:
        if isinstance(studies, Table):
            alone = decide(studies, procedure, rng)
        else:
            own = Scored(studies.results, studies.diseased).auc().contrast()
            contrasts = delong.contrasts(own.value.ravel(), own.variance.ravel(), procedure.method.scale)
            alone = decide_by_contrasts(contrasts, procedure)
        return by_the_rule(alone, procedure, self.panel.count)

    def limits(self, studies: Reads | Table, procedure: Procedure, rng: Random) -> Array:
        raise refuse("readers.succeed", "Readers who are each tested alone have no one interval.")

    @np.errstate(all="ignore")
    def approximate(self, setup: Setup, n: int | None) -> Approximation:
        one_reader = self._one_reader(setup)
        terms = one_reader.kind.approximate(one_reader, n)
        _, found = covariances.of_endpoints(self.panel, setup, n, covariances.contrast_signs(self.panel.tests))
        # An endpoint that is always right does not vary, and so goes with no other.
        sds = np.sqrt(np.maximum(found.same_reader.diagonal(), _LEAST_VARIANCE))
        same, other = (each / np.outer(sds, sds) for each in (found.same_reader, found.other_reader))
        np.fill_diagonal(same, 1.0)
        return KOfR(**vars(terms), readers=self.panel.count, same=same, other=other)

    def expected_intervals(self, setup: Setup, n: int) -> dict[str, list[Interval]]:
        """Of one reader."""
        one_reader = self._one_reader(setup)
        return one_reader.kind.expected_intervals(one_reader, n)

    def nulls(self, setup: Setup) -> list[Null]:
        mixed = replace(self, assumed=setup.population)
        return [replace(null, setup=replace(null.in_force(setup), kind=mixed)) for null in super().nulls(setup)]
