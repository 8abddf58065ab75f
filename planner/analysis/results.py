"""What an analysis returns. Attribute names are the JSON keys, but for `global_`."""

from dataclasses import dataclass, field

from planner.analysis.nouns import Nouns
from planner.analysis.settings import Methods, Settings
from planner.common.errors import Caution
from planner.common.records import HIDDEN, OPTIONAL, FrozenMap, Record
from planner.common.text import counted
from planner.data.counts import Counts
from planner.data.reads import Reads

# An end is None where it is open.
Interval = tuple[float | None, float | None] | None


@dataclass(frozen=True)
class Estimate(Record):
    test: str
    value: float | None
    se: float | None
    interval: Interval
    # Of a mean over readers: those of its t, and each reader's own value.
    df: float | None = field(default=None, metadata=OPTIONAL)
    by_reader: FrozenMap[float | None] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class Compared(Record):
    endpoint: str
    tests: tuple[str, str]
    estimate: float | None
    interval: Interval
    z: float | None
    chi2: float | None
    p: float | None
    p_adjusted: float | None
    # After imputation, or over readers, `z` is Student's t with these degrees of freedom.
    df: float | None = field(default=None, metadata=OPTIONAL)
    # With clusters, the factor by which they divide z².
    design_effect: float | None = field(default=None, metadata=OPTIONAL)
    # Each reader's own difference.
    by_reader: FrozenMap[float | None] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class Targeted(Record):
    """One test against a goal. For the exact test, `z` is the normal deviate that has the same p value."""

    endpoint: str
    target: float
    z: float | None
    p: float | None
    # Where any one of several endpoints will do.
    p_adjusted: float | None = field(default=None, metadata=OPTIONAL)
    design_effect: float | None = field(default=None, metadata=OPTIONAL)
    df: float | None = field(default=None, metadata=OPTIONAL)

    @property
    def deciding_p(self) -> float | None:
        return self.p if self.p_adjusted is None else self.p_adjusted


@dataclass(frozen=True)
class Minimum(Record):
    """One test's estimate against what it must itself reach. Where a smaller value is better, that is a maximum."""

    endpoint: str
    minimum: float
    # None where there is no estimate.
    reached: bool | None


@dataclass(frozen=True)
class Width(Record):
    """An interval's half-width against the one that the study's design asked for."""

    endpoint: str
    # The one test, or the two that are compared.
    tests: tuple[str, ...]
    planned: float
    # None where the interval lacks an end.
    observed: float | None
    reached: bool
    # Whether both are on the log scale, as for a ratio.
    logarithmic: bool


@dataclass(frozen=True)
class Criterion(Record):
    """The study as a whole, by the rule "all" or "any"; or "readers", where so many must each succeed."""

    rule: str
    met: bool
    # How many comparisons, endpoints of one test, or readers passed; and how many were judged.
    passed: int
    of: int
    # How many readers had to.
    needed: int | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class ChiSquare(Record):
    chi2: float | None
    df: int
    p: float | None


@dataclass(frozen=True)
class Pooled(Record):
    f: float | None
    df: int
    df2: float | None
    p: float | None


@dataclass(frozen=True)
class Imputed(Pooled):
    """The global test after imputation is the combination of p values. All three pooled tests stand beside it."""

    wald: Pooled
    combined_p: Pooled
    likelihood_ratio: Pooled


@dataclass(frozen=True)
class Region(Record):
    """The joint confidence region of a test against the comparator: its outline, by endpoint."""

    tests: tuple[str, str]
    boundary: FrozenMap[tuple[float, ...]]


@dataclass(frozen=True)
class Discordant(Record):
    """The chance of disease when only the second test is positive, over that when only the first is."""

    tests: tuple[str, str]
    ratio: float | None
    interval: Interval


@dataclass(frozen=True)
class Term(Record):
    term: str
    coefficient: float | None
    se: float | None
    p: float | None


@dataclass(frozen=True)
class Curve(Record):
    """A test's empirical ROC curve, from the strictest cut-off to the laxest. With readers it is the mean of theirs."""

    test: str
    sensitivity: tuple[float, ...]
    specificity: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Components(Record):
    """Obuchowski and Rockette's components of variance, as estimated, so that one can be negative."""

    # Over subjects: of one reader's estimate; and its covariance with that of the same reader on the other test, of
    # another reader on the same test, and of another reader on the other test.
    var: float | None
    cov1: float | None = field(default=None, metadata=OPTIONAL)
    cov2: float | None
    cov3: float | None = field(default=None, metadata=OPTIONAL)
    # Over readers: of their skill, and of that part of it which differs between the tests.
    var_reader: float | None
    var_test_reader: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class ReaderAlone(Record):
    """One reader's own analysis. To succeed is to be significant, in the better direction, on every endpoint."""

    reader: str
    succeeded: bool
    estimates: FrozenMap[tuple[Estimate, ...]]
    comparisons: tuple[Compared, ...]
    targets: tuple[Targeted, ...] | None = field(metadata=OPTIONAL)
    procedures: Methods = field(metadata=HIDDEN, repr=False)

    @classmethod
    def of(cls, reader: str, alone: "Analysis") -> "ReaderAlone":
        passes = [*map(alone.beats_comparator, alone.comparisons), *map(alone.beats_target, alone.targets or ())]
        return cls(reader, all(passes), alone.estimates, alone.comparisons, alone.targets, alone.procedures)

    @property
    def tested(self) -> tuple[Compared | Targeted, ...]:
        return self.targets or self.comparisons

    def judged(self, endpoint: str) -> tuple[float | None, Interval]:
        """The difference between the tests, or the one test's value; and its interval."""
        for compared in self.comparisons:
            if compared.endpoint == endpoint:
                return compared.estimate, compared.interval
        (estimate,) = self.estimates[endpoint]
        return estimate.value, estimate.interval


@dataclass(frozen=True, kw_only=True)
class Analysis(Record):
    """The result of `analyze`. Its attributes are the keys of `pvplanner analyze --json`, which `to_dict()` gives.

    A figure that the data cannot give is None, and a warning says why.

    Attributes
    ----------
    n, verified : int
        The subjects who were analysed, and those of them who had the reference standard. With clusters these
        count units, such as lesions.
    clusters : int or None
        How many clusters, such as patients, the units are in. Each comparison and target then has a `design_effect`.
    readers : tuple of str or None
        In a reader study, their names. Each estimate and comparison is then their mean, and has each one's own under
        `by_reader`. Its `z` is Hillis's t, on `df` degrees of freedom.
    estimates : mapping
        By endpoint, each test's `value`, `se` and `interval`.
    comparisons : tuple of Compared
        By endpoint and pair of `tests`: the difference or ratio as `estimate`, its `interval`, `p` and `p_adjusted`.
    targets : tuple of Targeted or None
        For one test: the `p` of each endpoint against its `target`.
    minimums : tuple of Minimum or None
        For one test: whether each estimate `reached` its `minimum`.
    widths : tuple of Width or None
        With a design that has a goal of precision: each `planned` and `observed` half-width, and if it was `reached`.
    criterion : Criterion or None
        With a `rule`, a minimum or `succeed`: whether the study as a whole `met` it.
    each_reader : tuple of ReaderAlone or None
        With `succeed`: each reader's own estimates and tests, and whether that reader `succeeded`.
    components : mapping or None
        With readers, by endpoint: `var`, `cov1`, `cov2`, `cov3`, `var_reader` and `var_test_reader`.
    roc : tuple of Curve or None
        With scores: each test's `sensitivity` and `specificity` along its ROC curve, at up to 500 points.
    global_ : ChiSquare or Imputed or None
        The test that all the tests are equal on every endpoint. Its JSON key is "global".
    warnings : tuple of Caution
        Each has a `code` and a `message`.
    """

    design: str
    n: int
    clusters: int | None = field(default=None, metadata=OPTIONAL)
    arms: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)
    readers: tuple[str, ...] | None = field(default=None, metadata=OPTIONAL)
    verified: int
    rows_left_out: int
    # Of those whom a missing or ignored result left out.
    left_out_by_status: FrozenMap[int]
    tests: tuple[str, ...]
    reference: str | None
    counts: FrozenMap[tuple[int, ...]]
    # The scale and the statistic used for "comparisons", "intervals" and "global".
    methods: FrozenMap[FrozenMap[str]]
    # Of every interval and region, which are two-sided.
    interval_level: float
    estimates: FrozenMap[tuple[Estimate, ...]]
    comparisons: tuple[Compared, ...]
    targets: tuple[Targeted, ...] | None = field(default=None, metadata=OPTIONAL)
    minimums: tuple[Minimum, ...] | None = field(default=None, metadata=OPTIONAL)
    widths: tuple[Width, ...] | None = field(default=None, metadata=OPTIONAL)
    criterion: Criterion | None = field(default=None, metadata=OPTIONAL)
    each_reader: tuple[ReaderAlone, ...] | None = field(default=None, metadata=OPTIONAL)
    components: FrozenMap[Components] | None = field(default=None, metadata=OPTIONAL)
    roc: tuple[Curve, ...] | None = field(default=None, metadata=OPTIONAL)
    # None for one test, for endpoints that are not a pair, and for scores or readers.
    global_: ChiSquare | Imputed | None
    regions: tuple[Region, ...]
    discordant: tuple[Discordant, ...] | None = field(default=None, metadata=OPTIONAL)
    regression: FrozenMap[tuple[Term, ...]] | None = field(default=None, metadata=OPTIONAL)
    warnings: tuple[Caution, ...]
    data: Counts | Reads = field(metadata=HIDDEN, repr=False)
    settings: Settings = field(metadata=HIDDEN, repr=False)
    procedures: Methods = field(metadata=HIDDEN, repr=False)
    # None where there are no clusters.
    nouns: Nouns | None = field(default=None, metadata=HIDDEN, repr=False)

    @property
    def clustered(self) -> bool:
        """Whether the methods allow for clusters."""
        return self.procedures.sampling.cluster_size is not None

    @property
    def of_table(self) -> bool:
        """Whether it is of a table of counts, and not of scores or readers."""
        return isinstance(self.data, Counts)

    @property
    def size(self) -> str:
        """As in "80 subjects" or "80 lesions in 20 patients"."""
        if self.nouns and self.clusters:
            return self.nouns.units_in_clusters(self.n, self.clusters)
        return counted(self.n, "subject")

    def label(self, endpoint: str) -> str:
        """The endpoint's name in this kind of study: an agreement study's sensitivity is its PPA."""
        return self.settings.terms[endpoint].label

    def better(self, endpoint: str) -> int:
        """+1 where a larger value is better, -1 where a smaller one is."""
        return self.procedures.comparisons.hypothesis.better(endpoint)

    def is_significant(self, p: float | None) -> bool:
        return p is not None and p < self.procedures.comparisons.hypothesis.alpha

    def beats_target(self, tested: Targeted) -> bool:
        """A two-sided test can be significant on the worse side."""
        if tested.z is None or not self.is_significant(tested.deciding_p):
            return False
        return self.procedures.comparisons.hypothesis.sides == 1 or self.better(tested.endpoint) * tested.z > 0

    def beats_comparator(self, compared: Compared) -> bool:
        if compared.z is None or not self.is_significant(compared.p_adjusted):
            return False
        return self.better(compared.endpoint) * compared.z > 0

    def values_of(self, compared: Compared) -> tuple[float | None, float | None]:
        """The own estimates of the two tests that are compared."""
        values = {estimate.test: estimate.value for estimate in self.estimates[compared.endpoint]}
        first, second = compared.tests
        return values[first], values[second]
