"""Blinded re-estimation of the size, after Stark and Zapf for the prevalence and McCray and others for the dependence.

The new size is N x formula(estimates) / formula(assumptions), rounded up, with sensitivity and specificity held. It is
never under N nor over `most` x N. All subjects are then analysed together, by the usual test at the usual level.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import expit, logit

from planner.common import limits
from planner.common.errors import refuse
from planner.design.needs import PREVALENCE
from planner.design.schema import Interim
from planner.inference.hypothesis import Hypothesis
from planner.model.patterns import Array
from planner.model.population import Population
from planner.sampling.table import Table
from planner.solver.formula.approximation import formula_goal_power
from planner.solver.formula.growth import Growth
from planner.solver.formula.precision import half_widths_at, sizes_for_half_width
from planner.solver.formula.size import check_effect, unrounded_size
from planner.solver.schedules import blinded
from planner.solver.schedules.base import FIXED, Schedule
from planner.solver.schedules.blinded import BlindedEstimates, Counted
from planner.solver.schedules.interpolation import Interpolated
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk

# The formula is not defined at a prevalence or a sensitivity of 1.
_NEARLY_ONE = 1 - 1e-6
# With a given size the formula's own power there is the one to keep, as far as it is one that a study could aim for.
_KEPT_POWERS = (0.5, 0.999)


@dataclass(frozen=True, kw_only=True)
class Reestimated(Schedule):
    """`n` is the size N that the fixed design recommends."""

    fixed = False
    reads_every_cell = True

    prevalence: bool
    dependence: bool
    at: float
    most: float
    # The rule is written before the study. It keeps these, whatever truth or single comparison is being simulated.
    assumed: Population
    hypothesis: Hypothesis

    @classmethod
    def of(cls, setup: Setup, interim: Interim) -> "Reestimated":
        _check(setup, interim)
        return cls(
            prevalence="prevalence" in interim.reestimate,
            dependence="dependence" in interim.reestimate,
            at=interim.at,
            most=interim.most,
            assumed=setup.population,
            hypothesis=setup.hypothesis,
        )

    def for_sizing(self) -> Schedule:
        return FIXED

    def first_stage(self, n: int) -> int:
        return max(1, round(self.at * n))

    def largest(self, n: int) -> int:
        return max(n, min(limits.SIZE, math.floor(self.most * n + 1e-9)))

    def rule(self, setup: Setup, n: int) -> "SizeRule":
        procedure = replace(setup.procedure, hypothesis=self.hypothesis)
        return _rule(replace(setup.as_fixed(), population=self.assumed, procedure=procedure), self, n)

    def final_tables(self, setup: Setup, chunk: Chunk, cells: Array, n: int) -> tuple[Table, Array]:
        rule, sampling = self.rule(setup, n), setup.sampling
        studies = setup.table_kind.draw(setup, chunk, cells, stages=2)
        first_stage = studies.up_to(sampling.sizes(self.first_stage(n)))
        sizes = rule.sizes(rule.estimates(first_stage), interpolate=True)
        distinct, places = np.unique(sizes, return_inverse=True)
        by_sample = np.array([sampling.sizes(size) for size in distinct.tolist()], dtype=float)
        return studies.up_to(list(by_sample[places].T)), sizes


@dataclass(frozen=True)
class SizeRule:
    """From a first stage to the final size."""

    # As it was planned.
    setup: Setup
    schedule: Reestimated
    n: int

    @cached_property
    def counted(self) -> Counted:
        return blinded.what_is_counted(self.setup)

    @cached_property
    def assumed_share(self) -> float:
        return blinded.assumed_share(self.setup)

    def estimates(self, table: Table) -> BlindedEstimates:
        schedule = self.schedule
        return blinded.blinded_estimates(
            self.setup, table, prevalence=schedule.prevalence, dependence=schedule.dependence
        )

    def sizes(self, estimates: BlindedEstimates, *, interpolate: bool = False) -> Array:
        """[study]. A simulation may `interpolate` the formula, which moves no size by as much as 1%."""
        growth = self._growth_at(estimates, interpolate=interpolate)
        rounded_up = np.ceil(self.n * growth - 1e-6)
        return np.asarray(np.clip(rounded_up, self.n, self.schedule.largest(self.n)), dtype=int)

    def prevalence_at(self, share: Array) -> Array:
        """The assumed prevalence, times the observed over the assumed share."""
        return np.minimum(self.setup.population.prevalence * share / self.assumed_share, _NEARLY_ONE)

    def _growth_at(self, estimates: BlindedEstimates, *, interpolate: bool) -> Array:
        share, discordance = estimates.share, estimates.discordance
        if discordance is not None:
            return self._with_discordance(share, discordance)
        assert share is not None
        if self.counted in (Counted.POSITIVES, Counted.NEGATIVES):
            return self._to_keep_the_count(share)
        if interpolate or not self._growth.takes_a_stack:
            return np.exp(self._log_growth(logit(share) - logit(self.assumed_share)))
        return self._with_share(share)

    def _to_keep_the_count(self, share: Array) -> Array:
        """One test's predictive value is held. The formula would triple a study that can no longer succeed."""
        growth = self.assumed_share / share
        if self.setup.hypothesis.single_comparison:
            return np.asarray(growth)
        return np.asarray(np.maximum(growth, (1 - self.assumed_share) / (1 - share)))

    @cached_property
    def _growth(self) -> Growth:
        setup, goal = self.setup, self.setup.design.goal
        if setup.design.for_precision:
            goals = setup.half_widths or dict.fromkeys(
                setup.hypothesis.endpoints, half_widths_at(setup, [self.n]).item()
            )
            return Growth(setup, sizes_for_half_width([setup], goals)[0], None, goals, self.schedule.most)
        power = goal.power or float(np.clip(formula_goal_power(setup, self.n), *_KEPT_POWERS))
        return Growth(setup, unrounded_size(setup, power), power, {}, self.schedule.most)

    @cached_property
    def _log_growth(self) -> Interpolated:
        """Against the log of the observed over the assumed odds."""
        return Interpolated(lambda x: np.log(self._with_share(expit(logit(self.assumed_share) + x))))

    def _with_share(self, shares: Array) -> Array:
        others = [replace(self.setup, population=self._population_at(share)) for share in shares.tolist()]
        if self._growth.takes_a_stack:
            return self._growth.of_cells(np.stack([other.cells for other in others], axis=-1))
        return np.array([self._growth.of_setup(other) for other in others])

    def _population_at(self, share: float) -> Population:
        population = self.setup.population
        if population.knows(PREVALENCE):
            return population.at_prevalence(float(self.prevalence_at(np.array(share))))
        # Only the rates are known. Those of detection are multiplied, and the false positives stay.
        factor = min(share / self.assumed_share, _NEARLY_ONE / max(test.sensitivity for test in population.tests))
        return population.moved(
            {
                i: {"sensitivity": max(factor * test.sensitivity, 1e-11), "specificity": test.specificity}
                for i, test in enumerate(population.tests)
            }
        )

    def _with_discordance(self, share: Array | None, discordance: Array) -> Array:
        """For two tests. Many studies have the same estimates, and the formula is worked out once for each."""
        population, studies = self.setup.population, discordance.shape[1]
        prevalence = np.full(studies, population.prevalence) if share is None else self.prevalence_at(share)
        distinct, places = np.unique(np.vstack([prevalence, discordance]), axis=1, return_inverse=True)
        prevalence, *discordances = distinct
        cells = []
        for (a, b), disagree in zip((group.rates for group in population.groups), discordances, strict=True):
            both = (a + b - disagree) / 2
            cells.append(np.maximum([both, a - both, b - both, 1 - a - b + both], 0.0))
        shares = np.array([prevalence, 1 - prevalence])
        return np.asarray(self._growth.of_cells(np.array(cells) * shares[:, None])[places.ravel()])


@lru_cache(maxsize=16)
def _rule(planned: Setup, schedule: Reestimated, n: int) -> SizeRule:
    """Every simulation of a plan shares one rule, and so the values of the formula that it has worked out."""
    return SizeRule(planned, schedule, n)


def _check(setup: Setup, interim: Interim) -> None:
    if not setup.design.for_precision:
        check_effect(setup)
    knows_the_diseased = setup.population.knows(PREVALENCE) or setup.population.knows("detection_rate")
    if "prevalence" in interim.reestimate and not knows_the_diseased:
        raise refuse(
            "interim.reestimate",
            "The design says nothing of how many have the disease, so there is nothing to re-estimate. Give the "
            "prevalence, or the detection rate.",
        )
    if "dependence" in interim.reestimate and blinded.has_unverified_results(setup):
        raise refuse(
            "interim.reestimate",
            "The dependence cannot be re-estimated where some results are never verified. Re-estimate the prevalence "
            "alone, or state rates of verification that are all above 0.",
        )
