"""What an interim analysis returns. Attribute names are the JSON keys."""

from dataclasses import dataclass, field

from planner.analysis.nouns import Nouns
from planner.analysis.results import Interval
from planner.common.errors import Caution
from planner.common.records import HIDDEN, OPTIONAL, FrozenMap, Record
from planner.data.reading import Reading
from planner.solver.setup import Setup
from planner.version import VERSION

SUCCESS, OPPOSITE, FUTILE, CONTINUE, FAILURE = "success", "opposite", "futile", "continue", "failure"


@dataclass(frozen=True, kw_only=True)
class InterimAnalysis(Record):
    """What `interim` returns: a new size, or the decision at a look. Its attributes are the command's JSON keys.

    Attributes
    ----------
    n_so_far, planned_n : int
        The subjects with usable results, and the size that the design's plan recommends. In a design with
        clusters both count clusters, and `units_so_far` counts their units.
    columns : mapping
        For each of the design's tests, the column or the arm that was taken for it.
    conclusion : str
        The answer in words.
    warnings : tuple of Caution
        Each has a `code` and a `message`.
    """

    version: str = VERSION
    n_so_far: int
    units_so_far: int | None = field(default=None, metadata=OPTIONAL)
    # Where groups have planned sizes: the cases and the controls, or each arm.
    groups_so_far: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)
    rows_left_out: int
    planned_n: int
    # Empty where the data hold only the reference standard.
    columns: FrozenMap[str]
    reference: str | None
    conclusion: str = ""
    warnings: tuple[Caution, ...]
    setup: Setup = field(metadata=HIDDEN, repr=False)
    reading: Reading | None = field(default=None, metadata=HIDDEN, repr=False, compare=False)
    nouns: Nouns | None = field(default=None, metadata=HIDDEN, repr=False)


@dataclass(frozen=True)
class Share(Record):
    """A count at the interim, and the estimate that the rule makes of it."""

    # Under partial verification these are maximum-likelihood estimates, and need not be whole.
    count: float
    among: float
    assumed: float
    estimate: float


@dataclass(frozen=True, kw_only=True)
class NewSize(InterimAnalysis):
    """It is blind: nothing here, hidden or not, tells which test is the better."""

    # The size at which the interim was planned, and the most that the rule can give.
    planned_interim: int
    most: int
    # Who stand for the prevalence, as in the plan's table, and their share. None if it is not re-estimated.
    counted: str | None
    share: Share | None
    prevalence: float | None
    # By group, with None for one whose dependence the design leaves out.
    discordant: FrozenMap[Share | None] | None
    discordance: FrozenMap[float | None] | None
    # What the rule gives. `n` is larger where the study, or one of its groups, has already passed that.
    rule_n: int
    n: int
    enrol: int
    cases: int | None = field(default=None, metadata=OPTIONAL)
    controls: int | None = field(default=None, metadata=OPTIONAL)
    arms: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)
    enrol_cases: int | None = field(default=None, metadata=OPTIONAL)
    enrol_controls: int | None = field(default=None, metadata=OPTIONAL)
    enrol_arms: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class LookComparison(Record):
    endpoint: str
    # By the design's names, and each one's own estimate.
    tests: tuple[str, ...]
    values: tuple[float | None, ...]
    # The difference or the ratio; or one test's value.
    estimate: float | None
    interval: Interval
    # Positive in the planned direction, as the bounds are.
    z: float | None


@dataclass(frozen=True, kw_only=True)
class Stage(Record):
    """A look as it really came, and the bounds that follow."""

    n: int
    # Where they are known: the cases and the controls, or each arm.
    groups: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)
    information: float
    bound: float
    futility: float | None
    # For one comparison, and all its sides.
    nominal_alpha: float


@dataclass(frozen=True, kw_only=True)
class Look(InterimAnalysis):
    decision: str
    last: bool
    information: float
    bound: float
    futility: float | None
    nominal_alpha: float
    # Of the repeated intervals, which are two-sided.
    interval_level: float
    # Of the comparison that decides, whose place in `comparisons` is `deciding`.
    z: float | None
    estimate: float | None
    interval: Interval
    deciding: int
    comparisons: tuple[LookComparison, ...]
    # The earlier looks, and then this one.
    looks: tuple[Stage, ...]
    # The size at which the next is planned, unless the study stops here.
    next_n: int | None
