"""The hypothesis as resolved: a list of comparisons, and how each is tested."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from planner.design.endpoints import ENDPOINTS
from planner.design.schema import RESTRICTED
from planner.model.patterns import Array
from planner.records import HIDDEN, OPTIONAL, FrozenMap, Record

# The statistics that estimate their variance under equality, and so have no margin and no interval.
UNDER_EQUALITY = ("pooled", "score", "discordant", "bennett", "bennett_unrestricted", "wu")
# Those among them that have neither a scale nor a global form.
PAIRWISE_ONLY = UNDER_EQUALITY[1:]

# How far apart two tests' positive rates may be for the discordant-pairs test to be about predictive values.
RATE_TOLERANCE = 0.005

_SCALE_CODES = {"difference": "d", "log_ratio": "LR", "ratio": "R"}
_STATISTIC_CODES = {"wald": "", "adjusted": "(a)", "pooled": "(p)"}


@dataclass(frozen=True)
class Comparison:
    """Test `a` against test `b`, counting from 0."""

    endpoint: str
    a: int
    b: int


@dataclass(frozen=True)
class Procedure(Record):
    """How the study will be analysed."""

    endpoints: tuple[str, ...]
    scale: str
    statistic: str
    alpha: float = 0.05
    sides: int = 2
    margin: float | FrozenMap[float] | None = None
    rule: str = "global"
    multiplicity: str = "holm"
    comparisons: str = "against_last"
    missing: str | None = field(default=None, metadata=OPTIONAL)
    imputations: int | None = field(default=None, metadata=OPTIONAL)
    imputation_model: str | None = field(default=None, metadata=OPTIONAL)
    tests: int = field(default=2, metadata=HIDDEN)

    @cached_property
    def pairs(self) -> tuple[tuple[int, int], ...]:
        if self.comparisons == "all_pairs":
            return tuple(combinations(range(self.tests), 2))
        return tuple((a, self.tests - 1) for a in range(self.tests - 1))

    @cached_property
    def family(self) -> tuple[Comparison, ...]:
        """Every comparison, in the order of the rows of all arrays of contrasts."""
        return tuple(Comparison(endpoint, a, b) for endpoint in self.endpoints for a, b in self.pairs)

    @property
    def single(self) -> bool:
        return len(self.family) == 1

    @property
    def joint(self) -> bool:
        """Whether the decision is one chi-square test of several comparisons."""
        return self.rule == "global" and not self.single

    @property
    def co_primary(self) -> bool:
        return self.rule == "all" and not self.single

    @property
    def imputed(self) -> bool:
        return self.missing == "mi"

    @property
    def restricted(self) -> bool:
        return self.statistic == RESTRICTED

    @property
    def interval_alpha(self) -> float:
        """One less the level of the two-sided intervals. Where they invert the test, their bound agrees with it."""
        return self.alpha * 2 / self.sides if self.restricted else self.alpha

    @property
    def logarithmic(self) -> bool:
        return self.scale != "difference"

    @property
    def equality(self) -> float:
        """The difference or ratio of two equal tests."""
        return 1.0 if self.logarithmic else 0.0

    @property
    def code(self) -> str:
        """Martín Andrés and Femia Marzo's name for the method, such as d(p)."""
        if self.statistic not in _STATISTIC_CODES:
            return self.statistic
        return _SCALE_CODES[self.scale] + _STATISTIC_CODES[self.statistic]

    def null_value(self, endpoint: str) -> float:
        """The difference or ratio under the null hypothesis."""
        if self.margin is None:
            return self.equality
        return self.margin[endpoint] if isinstance(self.margin, FrozenMap) else self.margin

    def handicap(self, endpoint: str) -> float:
        """Above zero for a non-inferiority margin, below it for a superiority margin."""
        return ENDPOINTS[endpoint].better * (self.equality - self.null_value(endpoint))

    def beyond_margin(self, contrasts: Array) -> Array:
        """[comparison, replicate]: contrasts less their null values, positive where the first test is better."""
        nulls = np.array([[self.null_value(c.endpoint)] for c in self.family])
        signs = np.array([[ENDPOINTS[c.endpoint].better] for c in self.family])
        result: Array = (contrasts - (np.log(nulls) if self.logarithmic else nulls)) * signs
        return result

    def for_intervals(self) -> "Procedure":
        """A statistic with no interval of its own uses the adjusted one, or Wald's after imputation."""
        if self.statistic not in UNDER_EQUALITY:
            return self
        return replace(self, statistic="wald" if self.imputed else "adjusted")
