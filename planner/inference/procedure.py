"""A hypothesis and its method together, and what follows only from both: the scale of each null value."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from planner.common.records import FrozenMap
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import LOGIT
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import UNDER_EQUALITY, Method
from planner.model.patterns import Array


@dataclass(frozen=True)
class Procedure:
    hypothesis: Hypothesis
    method: Method

    def with_hypothesis(self, **changes: Any) -> "Procedure":
        return replace(self, hypothesis=replace(self.hypothesis, **changes))

    def with_method(self, **changes: Any) -> "Procedure":
        return replace(self, method=replace(self.method, **changes))

    def for_intervals(self) -> "Procedure":
        """A statistic with no interval of its own uses the adjusted one, or Wald's after imputation."""
        if self.method.statistic not in UNDER_EQUALITY:
            return self
        return self.with_method(statistic="wald" if self.method.imputed else "adjusted")

    @property
    def nominal_alpha(self) -> float:
        """The level at which the test is run."""
        return self.method.calibrated_alpha or self.hypothesis.alpha

    @property
    def interval_alpha(self) -> float:
        """One less the level of the two-sided intervals. Where they invert the test, their bound agrees with it."""
        if self.method.inverts or self.method.by_influence:
            return self.nominal_alpha * 2 / self.hypothesis.sides
        return self.nominal_alpha

    def link(self, endpoint: str) -> str:
        """The scale of its contrast: "plain", "log" or "logit". One proportion's score or exact test needs none."""
        if self.hypothesis.single_test and self.method.inverts and ENDPOINTS[endpoint].is_proportion:
            return "plain"
        if self.method.logarithmic:
            return "log"
        return LOGIT if self.method.scale == LOGIT else "plain"

    def linked(self, endpoint: str, values: Array | float) -> Array:
        # Imported late, since the window's first page needs this module but not SciPy.
        from scipy.special import logit

        link = self.link(endpoint)
        if link == "plain":
            return np.asarray(values)
        return np.asarray(np.log(values) if link == "log" else logit(values))

    def null_value(self, endpoint: str) -> float:
        """The difference or ratio under the null hypothesis; or one test's target, which is NaN if there is none."""
        if self.hypothesis.single_test:
            stated, otherwise = self.hypothesis.target, math.nan
        else:
            stated, otherwise = self.hypothesis.margin, self.method.equality
        if stated is None:
            return otherwise
        return stated[endpoint] if isinstance(stated, FrozenMap) else stated

    def null_contrast(self, endpoint: str) -> float:
        return float(self.linked(endpoint, self.null_value(endpoint)))

    def handicap(self, endpoint: str) -> float:
        """Above zero for a non-inferiority margin, below it for a superiority margin."""
        if self.hypothesis.single_test:
            return 0.0
        return self.hypothesis.better(endpoint) * (self.method.equality - self.null_value(endpoint))

    def beyond_margin(self, contrasts: Array) -> Array:
        """[comparison, replicate]: contrasts less their null values, positive where the first test is better."""
        family = self.hypothesis.family
        nulls = np.array([[self.null_contrast(comparison.endpoint)] for comparison in family])
        signs = np.array([[self.hypothesis.better(comparison.endpoint)] for comparison in family])
        return np.asarray((contrasts - nulls) * signs)
