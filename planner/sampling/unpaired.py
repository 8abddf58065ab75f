"""Separate arms: each subject gets one of the tests, and each arm is a cohort of its own."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.common import limits
from planner.design.endpoints import OUTCOME_RATE
from planner.design.schema import UNPAIRED, Costs, Design
from planner.model.patterns import Array
from planner.model.population import Population
from planner.sampling.allocation import ArmVerification
from planner.sampling.base import GroupSizes, Sampling
from planner.sampling.loss import Enrolment, allow_for_loss
from planner.sampling.table import ARMS
from planner.sampling.two_phase import rates_by_result


@dataclass(frozen=True)
class Unpaired(Sampling):
    name = UNPAIRED
    allocation_key = ArmVerification.key
    layout = ARMS

    arms: int = 2
    # Subjects in each other arm for one in the comparator's.
    ratio: float = 1.0

    @classmethod
    def from_design(cls, design: Design) -> "Unpaired":
        rates, arms, ratio = design.study.verification, len(design.tests), design.study.arm_ratio or 1.0
        if design.hypothesis.endpoints == (OUTCOME_RATE,):
            return OutcomeInArms(None, arms, ratio)
        if rates is None:
            return Unpaired(None, arms, ratio)
        if isinstance(rates, str):
            return PartlyVerifiedArms(ArmVerification((1.0, 1.0), provisional=True), arms, ratio)
        pairs = [pair for pair in rates if isinstance(pair, tuple)] or [rates_by_result(rates)]
        if len(set(pairs)) == 1:
            pairs = pairs[:1]
        return PartlyVerifiedArms(ArmVerification(tuple(rate for pair in pairs for rate in pair)), arms, ratio)

    def cells(self, population: Population) -> Array:
        rates = np.array([group.rates for group in population.groups])
        shares = [[population.prevalence], [1 - population.prevalence]]
        return np.asarray(np.stack([rates, 1 - rates], axis=-1).reshape(2, -1) * shares)

    def samples(self, columns: int) -> list[Array]:
        return [np.tile(np.arange(columns) // 2 == arm, (2, 1)) for arm in range(self.arms)]

    def sizes(self, n: int | None) -> tuple[float, ...]:
        """Adams's apportionment, which is what rounding each arm up comes to."""
        shares = [weight / (self.ratio * (self.arms - 1) + 1) for weight in (*[self.ratio] * (self.arms - 1), 1.0)]
        if n is None:
            return tuple(shares)
        sizes = [max(0, math.ceil((n - self.arms) * share - 1e-9)) for share in shares]
        while sum(sizes) < n:
            sizes[min(range(self.arms), key=lambda arm: round(sizes[arm] / shares[arm], 6))] += 1
        return tuple(sizes)

    def round_up(self, n: float) -> int:
        return sum(math.ceil(max(n, self.smallest()) * share - 1e-9) for share in self.sizes(None))

    def smallest(self) -> int:
        return max(limits.SMALLEST_SIZE, 2 * self.arms)

    def groups(self, population: Population, n: int) -> GroupSizes:
        return replace(super().groups(population, n), arms=tuple(map(int, self.sizes(n))))

    def enrolment(self, n: int, loss: float) -> Enrolment:
        arms = tuple(allow_for_loss(int(arm), loss) for arm in self.sizes(n))
        return Enrolment(sum(arms), arms=arms)


@dataclass(frozen=True)
class PartlyVerifiedArms(Unpaired):
    partly_verified = True


@dataclass(frozen=True)
class OutcomeInArms(Unpaired):
    """No one has a reference standard."""

    cost_keys = ("subject",)

    def cost(self, population: Population, costs: Costs, n: int | None = None) -> float:
        return costs.subject * sum(self.sizes(n))
