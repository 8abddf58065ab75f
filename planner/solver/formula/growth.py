"""How many times larger the closed-form size is in other populations, from 1 up to a limit, for many at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from planner.inference.boundaries import critical_value
from planner.inference.contrasts import contrasts_of
from planner.inference.restricted.fit import Effort, nearest_cells_of_each
from planner.inference.restricted.score import null_constraints
from planner.model.patterns import Array
from planner.sampling.estimates import estimate
from planner.sampling.table import Table
from planner.solver.formula.approximation import NO_EFFECT, approximate
from planner.solver.formula.precision import comparison_half_widths
from planner.solver.setup import Setup

# An expected table has no empty cell to need several starts.
_EFFORT = Effort(barrier=1e-6, tolerance=1e-3)
# A half-width is found at so many sizes up to the limit. Between them its log is taken as a line in the log size.
_WIDTH_STEPS = 5
_HALVINGS = 30
_INFINITE_STUDY = 1e40


@dataclass(frozen=True)
class Growth:
    """formula(other population) / formula(assumed one), clipped to [1, most]; `most` where the hypothesis is false."""

    setup: Setup
    # The unrounded closed-form size under the assumptions, and the goal that it meets: a power or else half-widths.
    n: float
    power: float | None
    half_widths: Mapping[str, float]
    most: float

    @property
    def takes_a_stack(self) -> bool:
        hypothesis = self.setup.hypothesis
        return self.power is None or (hypothesis.single_comparison and hypothesis.minimum_observed is None)

    @np.errstate(all="ignore")
    def of_cells(self, cells: Array) -> Array:
        """[population], from its cells, [group, column, population]. Only where it `takes_a_stack`."""
        tables = self.setup.sampling.mean_tables(cells)
        return self._for_half_width(tables) if self.power is None else self._for_one_comparison(tables, self.power)

    def of_setup(self, other: Setup) -> float:
        """For the power of several comparisons, or of a test beside a minimum, which has no formula to solve."""
        from scipy.optimize import brentq

        assert self.power is not None
        approximation, goal = approximate(other), self.power
        as_planned = approximation.effects * np.sign(approximate(self.setup).effects) > NO_EFFECT
        if other.hypothesis.co_primary and not as_planned.all():
            return self.most

        def excess_power(growth: float) -> float:
            return approximation.goal_power(growth * self.n) - goal

        if not excess_power(1.0) < 0:
            return 1.0
        return self.most if excess_power(self.most) < 0 else float(brentq(excess_power, 1.0, self.most, rtol=1e-5))

    def _for_one_comparison(self, tables: Table, power: float) -> Array:
        """The size at which effect = z_alpha se_null + z_beta se_alternative, as in `power.size_of_one`.

        It is found by halving, since with a surveyed prevalence the errors do not shrink as 1 / sqrt(n).
        """
        planned = approximate(self.setup)
        procedure, (direction,) = planned.procedure, np.sign(planned.effects)
        contrast, alternative = self._contrast_and_variance(tables)
        effect = direction * procedure.beyond_margin(contrast)[0]
        null = alternative
        if planned.under_null:
            constraints = null_constraints(procedure, procedure.hypothesis.family, tables.layout)
            null_cells = nearest_cells_of_each(replace(tables, survey=None), constraints, _EFFORT)
            _, null = self._contrast_and_variance(self.setup.sampling.mean_tables(null_cells))
            # A fit that did not settle leaves the variance under the alternative.
            null = np.where(np.isnan(null), alternative, null)
        z_alpha, z_beta = critical_value(procedure), ndtri(power)

        def too_small(growth: Array) -> Array:
            se_null, se_alternative = (np.sqrt(each / (growth * self.n) + fixed) for each, fixed in (null, alternative))
            return np.asarray(effect < z_alpha * se_null + z_beta * se_alternative)

        low, high = np.ones(len(effect)), np.full(len(effect), self.most)
        enough = ~too_small(low * (1 + 1e-5)) & (effect > NO_EFFECT)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            short = too_small(middle) | (effect <= NO_EFFECT)
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.where(enough, 1.0, high)

    def _contrast_and_variance(self, tables: Table) -> tuple[Array, Array]:
        """The contrast, [1, population]; and its variance, [for one subject and from a survey, population]."""
        procedure = approximate(self.setup).procedure
        one_subject, endless = (
            contrasts_of(estimate(study, procedure.hypothesis.measures), procedure, joint=False)
            for study in (tables, tables.with_counts(tables.counts * _INFINITE_STUDY))
        )
        from_survey = endless.variance[0]
        return one_subject.estimate, np.array([one_subject.variance[0] - from_survey, from_survey])

    def _for_half_width(self, tables: Table) -> Array:
        goals = np.array([[self.half_widths[comparison.endpoint]] for comparison in self.setup.hypothesis.family])
        log_growths = np.linspace(0, math.log(self.most), _WIDTH_STEPS)
        studies = np.concatenate([tables.counts * self.n * math.exp(log) for log in log_growths], axis=-1)
        widths = comparison_half_widths(tables.with_counts(studies), self.setup.procedure, _EFFORT)
        # [step, population]: above zero while an interval is too wide, or does not exist.
        excess = np.nan_to_num(np.log((widths / goals).max(axis=0)), nan=np.inf).reshape(_WIDTH_STEPS, -1)
        before, after = excess[:-1], excess[1:]
        part_of_step = np.where(after > 0, 1.0, np.nan_to_num(np.maximum(before, 0) / (before - after), nan=1.0))
        growth = np.exp(np.where(before > 0, part_of_step, 0.0).sum(axis=0) * log_growths[1])
        return np.where(excess[0] > 1e-5, np.minimum(growth, self.most), 1.0)
