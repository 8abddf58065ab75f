"""The hypothesis as resolved: a list of comparisons, and how each is tested."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from planner.common.records import HIDDEN, OPTIONAL, FrozenMap, Record
from planner.design.endpoints import ENDPOINTS, Endpoint, named
from planner.design.schema import EXACT, LOGIT, RESTRICTED
from planner.model.patterns import Array

# The statistics that estimate their variance under equality, and so have no margin and no interval.
UNDER_EQUALITY = ("pooled", "score", "discordant", "bennett", "bennett_unrestricted", "wu")
# Those among them that have neither a scale nor a global form.
PAIRWISE_ONLY = UNDER_EQUALITY[1:]

# How far apart two tests' positive rates may be for the discordant-pairs test to be about predictive values.
RATE_TOLERANCE = 0.005

_SCALE_CODES = {"difference": "d", "log_ratio": "LR", "ratio": "R", LOGIT: LOGIT}
_STATISTIC_CODES = {"wald": "", "adjusted": "(a)", "pooled": "(p)"}


@dataclass(frozen=True)
class Comparison:
    """Test `a` against test `b`, counting from 0; or with no `b`, against a target."""

    endpoint: str
    a: int
    b: int | None

    @property
    def tests(self) -> tuple[int, ...]:
        return (self.a,) if self.b is None else (self.a, self.b)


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
    target: float | FrozenMap[float] | None = field(default=None, metadata=OPTIONAL)
    in_arms: bool = field(default=False, metadata=HIDDEN)
    agreement: bool = field(default=False, metadata=HIDDEN)
    # Whether each test's measure is a plain proportion of subjects.
    binomial: bool = field(default=False, metadata=HIDDEN)
    # Whether the ratio of sensitivities is measured as that of the detection rates.
    by_detection: bool = field(default=False, metadata=HIDDEN)

    @property
    def single_test(self) -> bool:
        return self.tests == 1

    @property
    def testable(self) -> bool:
        """False for one test with no target, which has only an interval."""
        return not self.single_test or self.target is not None

    @property
    def comparator(self) -> int | None:
        return None if self.single_test else self.tests - 1

    @property
    def terms(self) -> Mapping[str, Endpoint]:
        return named(agreement=self.agreement)

    def measure(self, endpoint: str) -> str:
        """What is computed from the counts for this endpoint."""
        return "detection_rate" if self.by_detection and endpoint == "sensitivity" else endpoint

    @property
    def measures(self) -> tuple[str, ...]:
        return tuple(map(self.measure, self.endpoints))

    @cached_property
    def pairs(self) -> tuple[tuple[int, int], ...]:
        if self.comparisons == "all_pairs":
            return tuple(combinations(range(self.tests), 2))
        return tuple((a, self.tests - 1) for a in range(self.tests - 1))

    @cached_property
    def family(self) -> tuple[Comparison, ...]:
        """Every comparison, in the order of the rows of all arrays of contrasts."""
        pairs = self.pairs or ((0, None),)
        return tuple(Comparison(endpoint, a, b) for endpoint in self.endpoints for a, b in pairs)

    @property
    def single_comparison(self) -> bool:
        return len(self.family) == 1

    @property
    def joint(self) -> bool:
        """Whether the decision is one chi-square test of several comparisons."""
        return self.rule == "global" and not self.single_comparison

    @property
    def co_primary(self) -> bool:
        return self.rule == "all" and not self.single_comparison

    @property
    def imputed(self) -> bool:
        return self.missing == "mi"

    @property
    def restricted(self) -> bool:
        return self.statistic == RESTRICTED

    @property
    def exact(self) -> bool:
        return self.statistic == EXACT

    @property
    def inverts(self) -> bool:
        """Whether its interval is every null value that the test does not reject."""
        return self.restricted or self.exact

    @property
    def interval_alpha(self) -> float:
        """One less the level of the two-sided intervals. Where they invert the test, their bound agrees with it."""
        return self.alpha * 2 / self.sides if self.inverts else self.alpha

    @property
    def logarithmic(self) -> bool:
        return self.scale in ("log_ratio", "ratio")

    def link(self, endpoint: str) -> str:
        """The scale of its contrast: "plain", "log" or "logit". One proportion's score or exact test needs none."""
        if self.single_test and self.inverts and ENDPOINTS[endpoint].is_proportion:
            return "plain"
        return "log" if self.logarithmic else LOGIT if self.scale == LOGIT else "plain"

    def linked(self, endpoint: str, values: Array | float) -> Array:
        link = self.link(endpoint)
        # Imported late, since the window's first page needs this module but not SciPy.
        from scipy.special import logit

        return np.asarray(values if link == "plain" else np.log(values) if link == "log" else logit(values))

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
        """The difference or ratio under the null hypothesis; or one test's target, which is NaN if there is none."""
        stated = self.target if self.single_test else self.margin
        if stated is None:
            return math.nan if self.single_test else self.equality
        return stated[endpoint] if isinstance(stated, FrozenMap) else stated

    def null_contrast(self, endpoint: str) -> float:
        return float(self.linked(endpoint, self.null_value(endpoint)))

    def handicap(self, endpoint: str) -> float:
        """Above zero for a non-inferiority margin, below it for a superiority margin."""
        return 0.0 if self.single_test else ENDPOINTS[endpoint].better * (self.equality - self.null_value(endpoint))

    def beyond_margin(self, contrasts: Array) -> Array:
        """[comparison, replicate]: contrasts less their null values, positive where the first test is better."""
        nulls = np.array([[self.null_contrast(c.endpoint)] for c in self.family])
        signs = np.array([[ENDPOINTS[c.endpoint].better] for c in self.family])
        result: Array = (contrasts - nulls) * signs
        return result

    def for_intervals(self) -> "Procedure":
        """A statistic with no interval of its own uses the adjusted one, or Wald's after imputation."""
        if self.statistic not in UNDER_EQUALITY:
            return self
        return replace(self, statistic="wald" if self.imputed else "adjusted")
