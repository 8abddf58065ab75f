"""What planning returns. Attribute names are the JSON keys, and the screen, report and paragraph all read them."""

import platform
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import scipy

from planner.common.errors import Caution
from planner.common.records import HIDDEN, OPTIONAL, FrozenMap, Record
from planner.design.schema import FORMAT, Design
from planner.inference.procedure import Procedure
from planner.solver.reader_results import ReaderFindings
from planner.solver.setup import Setup
from planner.solver.stage_results import Choice, InterimPlan, ReestimatedRange, Safe
from planner.version import VERSION


@dataclass(frozen=True)
class Profile(Record):
    """One test in every measure. One that rests on a value that was left out is None."""

    name: str
    ppv: float | None
    npv: float | None
    sensitivity: float | None
    specificity: float | None
    lr_positive: float | None
    lr_negative: float | None
    detection_rate: float | None
    recall_rate: float | None
    missed_rate: float | None
    accuracy: float | None = field(default=None, metadata=OPTIONAL)
    outcome_rate: float | None = field(default=None, metadata=OPTIONAL)
    auc: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class PlannedAnalysis(Record):
    """The hypothesis and the method, with every default filled in, under the keys of the design's [hypothesis]."""

    endpoints: tuple[str, ...]
    scale: str
    statistic: str
    alpha: float
    # The level at which the test is run: alpha, unless it is calibrated.
    nominal_alpha: float
    sides: int
    margin: float | FrozenMap[float] | None
    rule: str
    multiplicity: str
    comparisons: str
    missing: str | None = field(metadata=OPTIONAL)
    imputations: int | None = field(metadata=OPTIONAL)
    imputation_model: str | None = field(metadata=OPTIONAL)
    target: float | FrozenMap[float] | None = field(metadata=OPTIONAL)
    minimum_observed: float | FrozenMap[float] | None = field(default=None, metadata=OPTIONAL)
    # Not in the JSON, and read by nothing here. Scripts written against 1.0.0 may read them.
    tests: int = field(metadata=HIDDEN)
    in_arms: bool = field(metadata=HIDDEN)
    agreement: bool = field(metadata=HIDDEN)
    binomial: bool = field(metadata=HIDDEN)
    by_detection: bool = field(metadata=HIDDEN)

    @classmethod
    def of(cls, setup: Setup) -> "PlannedAnalysis":
        hypothesis, method = setup.hypothesis, setup.method
        return cls(
            endpoints=hypothesis.endpoints,
            scale=method.scale,
            statistic=method.statistic,
            alpha=hypothesis.alpha,
            nominal_alpha=setup.procedure.nominal_alpha,
            sides=hypothesis.sides,
            margin=hypothesis.margin,
            rule=hypothesis.rule,
            multiplicity=hypothesis.multiplicity,
            comparisons=hypothesis.comparisons,
            missing=method.missing,
            imputations=method.imputations,
            imputation_model=method.imputation_model,
            target=hypothesis.target,
            minimum_observed=hypothesis.minimum_observed,
            tests=hypothesis.tests,
            in_arms=setup.design.in_arms,
            agreement=setup.design.study.agreement,
            binomial=setup.binomial,
            by_detection=hypothesis.by_detection,
        )


@dataclass(frozen=True)
class Cells(Record):
    """The chance of each pattern of results, given the disease status; in separate arms, of each arm's two results."""

    diseased: tuple[float, ...] | None
    non_diseased: tuple[float, ...] | None


@dataclass(frozen=True, kw_only=True)
class Size(Record):
    """Subjects with usable results."""

    n: int
    cases: int | None = field(default=None, metadata=OPTIONAL)
    controls: int | None = field(default=None, metadata=OPTIONAL)
    verified: int | None = field(default=None, metadata=OPTIONAL)
    arms: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)
    # Where the subjects are clusters, the units expected in them. `verified` counts units too.
    units: int | None = field(default=None, metadata=OPTIONAL)


def size_of(setup: Setup, n: int) -> Size:
    """A result that extends a Size takes these fields with `**vars(size)`."""
    groups = setup.sampling.groups(setup.population, n)
    cluster_size = setup.sampling.cluster_size
    units = round(n * cluster_size) if cluster_size else None
    return Size(
        n=n, cases=groups.cases, controls=groups.controls, verified=groups.verified, arms=groups.arms, units=units
    )


@dataclass(frozen=True, kw_only=True)
class Formula(Size):
    power: float | None
    enrol: int
    least_power: float | None = field(default=None, metadata=OPTIONAL)
    half_width: float | None = field(default=None, metadata=OPTIONAL)
    # By endpoint, where there are several.
    half_widths: FrozenMap[float | None] | None = field(default=None, metadata=OPTIONAL)
    # True where one group is fixed and only simulation finds a size. These figures are then at the recommended one.
    short_of_goal: bool | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class ComparisonPower(Record):
    endpoint: str
    tests: tuple[str, ...]
    power: float
    power_se: float


@dataclass(frozen=True, kw_only=True)
class Power(Size):
    """The simulated power at one size. One test with no target has none, and only the figures of its interval."""

    power: float | None
    power_se: float | None
    not_estimable: float | None
    replicates: int
    seed: int
    comparisons: tuple[ComparisonPower, ...] | None = field(default=None, metadata=OPTIONAL)
    # Where every comparison must have the goal's power: that of the weakest. `power` is still the whole study's.
    least_power: float | None = field(default=None, metadata=OPTIONAL)
    least_power_se: float | None = field(default=None, metadata=OPTIONAL)
    # True where the power and the type I error were summed over every possible study, so no replicates were needed.
    exact: bool | None = field(default=None, metadata=OPTIONAL)
    # True where the study is too large to simulate. Its figures are then the formula's, and it has no type I error.
    unchecked: bool | None = field(default=None, metadata=OPTIONAL)
    # The half-width that a study meets with the goal's chance, and the chance that it meets the goal's half-width.
    half_width: float | None = field(default=None, metadata=OPTIONAL)
    half_width_se: float | None = field(default=None, metadata=OPTIONAL)
    # The same for each endpoint by itself, where there are several.
    half_widths: FrozenMap[float | None] | None = field(default=None, metadata=OPTIONAL)
    chance: float | None = field(default=None, metadata=OPTIONAL)
    chance_se: float | None = field(default=None, metadata=OPTIONAL)
    # For one test: how often its interval holds the truth.
    coverage: float | None = field(default=None, metadata=OPTIONAL)
    coverage_se: float | None = field(default=None, metadata=OPTIONAL)
    # Where the test is calibrated.
    nominal_alpha: float | None = field(default=None, metadata=OPTIONAL)
    # Where the study has stages, its size on average.
    mean_n: float | None = field(default=None, metadata=OPTIONAL)

    @property
    def goal_power(self) -> float | None:
        """The one to hold against the goal's."""
        return self.power if self.least_power is None else self.least_power


@dataclass(frozen=True, kw_only=True)
class EarlySize(Size):
    """The recommended size as soon as it is found, before its type I error and the side tables."""

    enrol: int
    setup: Setup = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class NullCheck(Record):
    """The type I error at one of the nulls that were tried."""

    # "moved" or "nearest".
    kind: str
    # The comparisons that it makes true. Of co-primary ones it is a single one, and the error is that one's own.
    endpoints: tuple[str, ...]
    tests: tuple[str, ...]
    type_i_error: float
    type_i_error_se: float
    # None where it was summed over every possible study.
    replicates: int | None
    exact: bool
    # Where it is at another point of the stated range than the assumed prevalence.
    prevalence: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Check(Power):
    """Power and type I error at one size: at the moved null, if it exists, and the highest of the nulls tried."""

    type_i_error: float | None
    type_i_error_se: float | None
    worst_type_i_error: float | None
    worst_type_i_error_se: float | None
    nulls: tuple[NullCheck, ...] = ()


@dataclass(frozen=True)
class Expected(Record):
    """Mean numbers of subjects. One that rests on a value that was left out is None."""

    diseased: float | None
    non_diseased: float | None
    # By test.
    positives: tuple[float | None, ...]
    true_positives: tuple[float | None, ...]
    # On whom the tests do not all agree: in all, and in each group. A paired sensitivity rests on the diseased alone.
    discordant: float | None = field(metadata=OPTIONAL)
    discordant_diseased: float | None = field(default=None, metadata=OPTIONAL)
    discordant_non_diseased: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Recommended(Check):
    expected: Expected
    enrol: int
    enrol_cases: int | None = field(default=None, metadata=OPTIONAL)
    enrol_controls: int | None = field(default=None, metadata=OPTIONAL)
    enrol_arms: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Reached(Size):
    """A size other than the recommended one, and what it gives."""

    power: float | None = None
    chance: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class FixedGroup(Reached):
    """The size that a tool gives if it fixes the number in one `group`, rounds it up and divides by its share."""

    group: str
    count: int


@dataclass(frozen=True)
class Widths(Record):
    """The size that each endpoint's half-width would need by itself, and the endpoint that needs most.

    An endpoint that rests only on a group whose number is fixed needs that number, and no one else.
    """

    needed: FrozenMap[int]
    set_by: str


@dataclass(frozen=True)
class OtherDesign(Record):
    """The same question by formula, paired or in separate arms."""

    design: str
    # For paired tests whose dependence was not stated: the fraction of its maximum that was tried.
    dependence: float | None
    formula: Formula


@dataclass(frozen=True, kw_only=True)
class ClusterFindings(Record):
    """What the clusters do to a study. The sizes are by formula, and stand beside the plan's own `formula`."""

    # Of the units in a cluster, as simulated.
    mean: float
    sd: float
    # Whether there are so many that the simulation takes their design effect as known.
    pooled: bool
    # The units that the goal would need if they were independent. None for a given size.
    independent: Formula | None
    # With one more unit in a cluster, on average.
    one_more_unit: Formula | None
    # At the recommended size, if the analysis took every unit for a subject of its own.
    type_i_error_if_ignored: float | None


ByTest = FrozenMap[tuple[float | None, ...]]


@dataclass(frozen=True, kw_only=True)
class PrevalenceRow(Record):
    # None where it was left out: the row is then for `factor` times as much disease as is assumed.
    prevalence: float | None
    factor: float
    formula_power: float | None
    power: float | None
    power_se: float | None
    type_i_error: float | None
    type_i_error_se: float | None
    worst_type_i_error: float | None
    worst_type_i_error_se: float | None
    half_width: float | None = field(default=None, metadata=OPTIONAL)
    half_width_se: float | None = field(default=None, metadata=OPTIONAL)
    least_power: float | None = field(default=None, metadata=OPTIONAL)
    # With a stated range, the chance of meeting the goal's half-width.
    chance: float | None = field(default=None, metadata=OPTIONAL)
    # With stages the figures above are the whole procedure's. These are of one analysis at the recommended size.
    fixed_power: float | None = field(default=None, metadata=OPTIONAL)
    fixed_half_width: float | None = field(default=None, metadata=OPTIONAL)
    mean_n: float | None = field(default=None, metadata=OPTIONAL)
    bias: ByTest | None = field(default=None, metadata=OPTIONAL)
    rrmse: ByTest | None = field(default=None, metadata=OPTIONAL)
    coverage: ByTest | None = field(default=None, metadata=OPTIONAL)
    bias_se: ByTest | None = field(default=None, metadata=OPTIONAL)
    rrmse_se: ByTest | None = field(default=None, metadata=OPTIONAL)
    coverage_se: ByTest | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class CurvePoint(Record):
    """A value at a size, with its Monte Carlo error if it was simulated."""

    n: int
    value: float | None
    se: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class Curve(Record):
    """`measure`, which is "power" or "half_width", against the size."""

    measure: str
    formula: tuple[CurvePoint, ...]
    simulation: tuple[CurvePoint, ...]
    # Where the power rises in a sawtooth: its exact value at enough sizes to show that.
    exact: tuple[CurvePoint, ...] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class MethodRow(Record):
    """One method's power and type I error at the recommended size, and the size `n` that it would need."""

    scale: str
    statistic: str
    missing: str | None = field(metadata=OPTIONAL)
    n: int | None
    power: float | None = None
    power_se: float | None = None
    type_i_error: float | None = None
    type_i_error_se: float | None = None
    worst_type_i_error: float | None = None
    worst_type_i_error_se: float | None = None
    not_estimable: float | None = None
    least_power: float | None = field(default=None, metadata=OPTIONAL)
    # For the precision of one test.
    half_width: float | None = field(default=None, metadata=OPTIONAL)
    coverage: float | None = field(default=None, metadata=OPTIONAL)
    procedure: Procedure = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class Detected(Record):
    """Test 1's smallest detectable value, its difference from or ratio to the comparator's, and the power there."""

    endpoint: str
    value: float | None = None
    effect: float | None = None
    power: float | None = None
    power_se: float | None = None
    formula_power: float | None = None
    # Where co-primary endpoints leave no value: the smallest detectable one if this were the only endpoint.
    value_as_sole_endpoint: float | None = field(default=None, metadata=OPTIONAL)
    dependence_held: bool = field(default=True, metadata=HIDDEN)
    # Whether the goal is met with no effect on this endpoint at all.
    met_without: bool = field(default=False, metadata=HIDDEN)


def values_of(detected: tuple[Detected, ...] | None) -> FrozenMap[float | None] | None:
    return None if detected is None else FrozenMap({found.endpoint: found.value for found in detected})


@dataclass(frozen=True)
class Assurance(Record):
    value: float
    se: float
    # None where no bound can be given.
    ceiling: float | None
    ceiling_se: float | None
    curve: tuple[CurvePoint, ...]


@dataclass(frozen=True)
class SizeGrid(Record):
    """Unrounded sizes: a row for each value among the non-diseased, a column for each among the diseased."""

    diseased: tuple[float, ...]
    non_diseased: tuple[float, ...]
    n: tuple[tuple[float | None, ...], ...]


@dataclass(frozen=True)
class WorstCase(Record):
    """The dependence that needs most subjects by formula, and the simulated power there at the recommended size."""

    # None for a group that the answer does not depend on.
    diseased: float | None
    non_diseased: float | None
    n: int | None
    power: float | None
    power_se: float | None
    grid: SizeGrid


@dataclass(frozen=True)
class Swing(Record):
    """The closed-form size at a lower and a higher value of one assumption.

    A value is None where no table has it, and a size alone is None where no size would do.
    """

    key: str
    low: float | None
    high: float | None
    n_low: int | None
    n_high: int | None
    # At the assumed value.
    n: int


@dataclass(frozen=True, kw_only=True)
class Cheapest(Record):
    """The chosen allocation at the recommended size, against equal groups or full verification at their own."""

    controls_per_case: float | None = field(default=None, metadata=OPTIONAL)
    verification: tuple[float, ...] | None = field(default=None, metadata=OPTIONAL)
    cost: float
    plain_n: int | None
    plain_cost: float | None
    saving: float | None


@dataclass(frozen=True, kw_only=True)
class DefaultTest(Record):
    """What the same goal comes to under the default method, for a plan whose own test rejects too often."""

    hypothesis: PlannedAnalysis
    recommended: Recommended
    procedure: Procedure = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class Calibrated(Record):
    """What `calibrate = true` would give, for a plan whose test rejects too often."""

    nominal_alpha: float
    recommended: Recommended
    # Where it takes more readers than the plan has.
    readers: int | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Hopeless(Record):
    """For a given size at which even a perfect result would not be significant."""

    # An endpoint that fails.
    endpoint: str
    # Where it is one test's plain proportion: the subjects whom it counts, and how many a perfect result needs.
    trials: int | None
    fewest_trials: int | None
    # The smallest study that a perfect result would carry. None where there is none.
    smallest: Size | None
    # The size for the goal's power, or else for 80%, if the tests are as assumed. None where none does.
    adequate: Reached | None


@dataclass(frozen=True, kw_only=True)
class Scenario(Record):
    """The figures that `plan` gives for one design, or the reason why it has none."""

    values: FrozenMap[Any]
    formula: Formula | None = None
    recommended: Recommended | None = None
    # The answers that the design asks for besides, by their dotted keys in `plan --json`.
    further: FrozenMap[Any] | None = field(default=None, metadata=OPTIONAL)
    warnings: tuple[Caution, ...] = ()
    reason: str | None = None


@dataclass(frozen=True)
class Sweep(Record):
    """The result of `sweep`.

    Attributes
    ----------
    keys : tuple of str
        The dotted keys that were varied.
    scenarios : tuple of Scenario
        Each has its `values`, and either its `formula` and `recommended` sizes or the `reason` why it has none.
    design : Design
        The design that was varied.
    hold : str or None
        What each test kept as the prevalence was varied: "accuracy" or "stated". None if it was not varied.
    """

    keys: tuple[str, ...]
    scenarios: tuple[Scenario, ...]
    design: Design = field(metadata=HIDDEN, repr=False)
    hold: str | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class Environment(Record):
    """The versions that the figures were computed with."""

    python: str = field(default_factory=platform.python_version)
    numpy: str = np.__version__
    scipy: str = scipy.__version__


@dataclass(frozen=True, kw_only=True)
class Plan(Record):
    """The result of `plan`. Its attributes are the keys of `pvplanner plan --json`, which `to_dict()` gives.

    Attributes
    ----------
    recommended : Recommended
        The answer: `n` subjects with usable results, how many to `enrol`, and the `power` and `type_i_error` there.
    formula : Formula
        The size by formula.
    simulation : Check
        The simulated power and type I error at the formula's size.
    warnings : tuple of Caution
        Each has a `code` and a `message`.
    justification, short_justification : str
        The paragraph for a protocol, in full and in brief.
    design : Design
        What was planned.
    """

    format: int = FORMAT
    version: str = VERSION
    environment: Environment = field(default_factory=Environment)
    tests: tuple[Profile, ...]
    cells: Cells
    hypothesis: PlannedAnalysis
    formula: Formula
    simulation: Check
    recommended: Recommended
    default_test: DefaultTest | None = field(default=None, metadata=OPTIONAL)
    calibrated: Calibrated | None = field(default=None, metadata=OPTIONAL)
    calibrated_with_more_readers: Calibrated | None = field(default=None, metadata=OPTIONAL)
    hopeless: Hopeless | None = field(default=None, metadata=OPTIONAL)
    # By endpoint and test: the interval that the expected table would give.
    expected_intervals: FrozenMap[tuple[tuple[float | None, float | None], ...]]
    widths: Widths | None = field(default=None, metadata=OPTIONAL)
    first_reached: Reached | None = field(default=None, metadata=OPTIONAL)
    fixed_group: FixedGroup | None = field(default=None, metadata=OPTIONAL)
    wald_formula: Formula | None = field(default=None, metadata=OPTIONAL)
    moskowitz_pepe: Formula | None = field(default=None, metadata=OPTIONAL)
    # For an AUC: the size by Obuchowski's variance function, as pROC and PASS give it.
    obuchowski: Formula | None = field(default=None, metadata=OPTIONAL)
    other_designs: tuple[OtherDesign, ...] | None = field(default=None, metadata=OPTIONAL)
    prevalence_sensitivity: tuple[PrevalenceRow, ...]
    safe: Safe | None = field(default=None, metadata=OPTIONAL)
    reestimated: ReestimatedRange | None = field(default=None, metadata=OPTIONAL)
    choices: tuple[Choice, ...] | None = field(default=None, metadata=OPTIONAL)
    interim: InterimPlan | None = field(default=None, metadata=OPTIONAL)
    design_effect: FrozenMap[float] | None = field(default=None, metadata=OPTIONAL)
    clusters: ClusterFindings | None = field(default=None, metadata=OPTIONAL)
    readers: ReaderFindings | None = field(default=None, metadata=OPTIONAL)
    # Where no size would do for the design as stated: by dotted key, the stated values that this plan has changed.
    amended_from: FrozenMap[Any] | None = field(default=None, metadata=OPTIONAL)
    curve: Curve
    methods: tuple[MethodRow, ...] | None = field(default=None, metadata=OPTIONAL)
    detectable: FrozenMap[float | None] | None = field(default=None, metadata=OPTIONAL)
    detectable_checks: tuple[Detected, ...] | None = field(default=None, metadata=OPTIONAL)
    assurance: Assurance | None = field(default=None, metadata=OPTIONAL)
    worst_case: WorstCase | None = field(default=None, metadata=OPTIONAL)
    tornado: tuple[Swing, ...] | None = field(default=None, metadata=OPTIONAL)
    allocation: Cheapest | None = field(default=None, metadata=OPTIONAL)
    budget: float | None = field(default=None, metadata=OPTIONAL)
    scenarios: Sweep | None = field(default=None, metadata=OPTIONAL)
    warnings: tuple[Caution, ...]
    justification: str = ""
    short_justification: str = ""
    setup: Setup = field(metadata=HIDDEN, repr=False)

    @property
    def design(self) -> Design:
        return self.setup.design
