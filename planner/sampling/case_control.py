"""Separate samples of cases and controls, with the prevalence supplied from outside."""

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from planner.common import limits
from planner.design.groups import FEWEST_IN_A_GROUP
from planner.design.schema import Costs, Design
from planner.model.patterns import DISEASED, NON_DISEASED, Array
from planner.model.population import Population
from planner.model.stated import working_prevalence
from planner.sampling.allocation import ControlRatio
from planner.sampling.base import GroupSizes, Sampling
from planner.sampling.loss import Enrolment, allow_for_loss
from planner.sampling.table import Table


@dataclass(frozen=True, kw_only=True)
class CaseControl(Sampling):
    """Where one group is `held`, the ratio is that at the formula's size, and serves only where no size is named.

    Where both are given, a study of another size has them in the same ratio.
    """

    name = "case-control"
    allocation_key = ControlRatio.key
    external_prevalence = True
    cost_keys = ("case", "control")

    allocation: ControlRatio = field(default_factory=ControlRatio)
    # The value used in the analysis, which need not be the truth.
    prevalence: float
    survey: int | None = None

    @classmethod
    def from_design(cls, design: Design) -> Self:
        ratio = design.study.controls_per_case
        cases, controls = design.goal.cases, design.goal.controls
        if cases and controls:
            ratio = controls / cases
        return cls(
            allocation=ControlRatio(ratio if isinstance(ratio, float) else 1.0),
            fixed_cases=cases,
            fixed_controls=controls,
            prevalence=working_prevalence(design),
            survey=design.uncertainty.prevalence_sample,
        )

    @property
    def held(self) -> int:
        if self.fixed_cases is not None and self.fixed_controls is not None:
            return 0
        return self.fixed_cases or self.fixed_controls or 0

    @property
    def outside_prevalence(self) -> float:
        return self.prevalence

    @property
    def held_group(self) -> int:
        assert self.held
        return DISEASED if self.fixed_cases else NON_DISEASED

    @property
    def one_group(self) -> bool:
        return 0 in (self.fixed_cases, self.fixed_controls)

    def holding(self, count: int) -> Self:
        """With another number in the group that is held."""
        return replace(self, fixed_cases=count) if self.fixed_cases else replace(self, fixed_controls=count)

    def ratio_at(self, n: float) -> ControlRatio:
        """In a study of `n` subjects, of whom some are held."""
        others = n - self.held
        return ControlRatio(others / self.held if self.fixed_cases else self.held / others)

    def cells(self, population: Population) -> Array:
        return population.cells

    def samples(self, columns: int) -> list[Array]:
        return [np.repeat(own[:, None], columns, axis=1) for own in np.eye(2, dtype=bool)]

    def sizes(self, n: int | None) -> tuple[float, ...]:
        """Cases and controls."""
        if self.one_group:
            everyone = 1 if n is None else n
            return (everyone, 0) if self.fixed_controls == 0 else (0, everyone)
        ratio = self.allocation.value
        if n is None:
            return 1 / (1 + ratio), ratio / (1 + ratio)
        if self.held:
            return (self.held, n - self.held) if self.fixed_cases else (n - self.held, self.held)
        cases = round(n / (1 + ratio))
        return cases, n - cases

    def table(self, counts: Array) -> Table:
        return Table(counts, self.prevalence, self.survey)

    def round_up(self, n: float) -> int:
        """The cases are rounded up, then the controls from the cases."""
        if self.held or self.one_group:
            return max(self.smallest(), math.ceil(n - 1e-9))
        ratio = self.allocation.value
        cases = max(2, math.ceil(n / (1 + ratio) - 1e-9))
        while True:
            controls = math.ceil(cases * ratio - 1e-9)
            # With fewer controls than cases, not every such pair is what its total splits into.
            if controls >= 2 and self.sizes(cases + controls)[0] == cases:
                return cases + controls
            cases += 1

    def smallest(self) -> int:
        if self.held or self.one_group:
            return max(limits.SMALLEST_SIZE, self.held + FEWEST_IN_A_GROUP)
        return max(4, math.ceil(1 / min(self.sizes(None))))

    def groups(self, population: Population, n: int) -> GroupSizes:
        cases, controls = self.sizes(n)
        return GroupSizes(cases=int(cases), controls=int(controls))

    def enrolment(self, n: int, loss: float) -> Enrolment:
        """The smaller group is the one that is rounded up, since each of its subjects counts for more."""
        cases, controls = map(int, self.sizes(n))
        if self.fixed_cases or self.fixed_controls:
            # A number that was given must be left whole after the loss, whichever group is the smaller.
            cases, controls = allow_for_loss(cases, loss), allow_for_loss(controls, loss)
            return Enrolment(cases + controls, cases=cases, controls=controls)
        total = allow_for_loss(n, loss)
        enrolled_cases = allow_for_loss(cases, loss) if cases <= controls else total - allow_for_loss(controls, loss)
        return Enrolment(total, cases=enrolled_cases, controls=total - enrolled_cases)

    def with_wrong_prevalence(self, population: Population, value: float) -> tuple[Sampling, Population]:
        return replace(self, prevalence=value), population

    def cost(self, population: Population, costs: Costs, n: int | None = None) -> float:
        cases, controls = self.sizes(n)
        return costs.case * cases + costs.control * controls
