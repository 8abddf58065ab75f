"""What planning returns for a range of prevalence and for a study in stages. Attribute names are the JSON keys."""

from dataclasses import dataclass, field
from typing import Any

from planner.common.records import HIDDEN, OPTIONAL, FrozenMap, Record
from planner.solver.setup import Setup

PLANNED, SAFE, REESTIMATED = "planned", "safe", "reestimated"


@dataclass(frozen=True, kw_only=True)
class FixedPrevalence(Record):
    """The size of a case-control study whose protocol fixes this prevalence."""

    prevalence: float
    n: int
    enrol: int
    cases: int | None
    controls: int | None


@dataclass(frozen=True, kw_only=True)
class Safe(Record):
    """The smallest size that meets the goal all over the range, and the prevalence that sets it; or why none does."""

    n: int | None = None
    enrol: int | None = None
    prevalence: float | None = None
    cases: int | None = field(default=None, metadata=OPTIONAL)
    controls: int | None = field(default=None, metadata=OPTIONAL)
    arms: tuple[int, ...] | None = field(default=None, metadata=OPTIONAL)
    # The closed form's size at that prevalence.
    formula_n: int | None = field(default=None, metadata=OPTIONAL)
    reason: str | None = field(default=None, metadata=OPTIONAL)
    # The prevalence from which the hypothesis is false.
    false_from: float | None = field(default=None, metadata=OPTIONAL)
    least_favourable: FixedPrevalence | None = field(default=None, metadata=OPTIONAL)
    # The study at the point that sets the size, from which the report gives the formula's terms.
    setup: Setup | None = field(default=None, metadata=HIDDEN, repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class ChoicePoint(Record):
    prevalence: float
    # The one that the goal is for: a power; or a half-width, and the chance of meeting the goal's.
    power: float | None
    half_width: float | None = field(default=None, metadata=OPTIONAL)
    chance: float | None = field(default=None, metadata=OPTIONAL)
    # On average: the subjects with usable results, those enrolled, and with [costs] what they cost.
    mean_n: float
    mean_enrol: float
    cost: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Choice(Record):
    """One answer to an unsure prevalence, across the range. One that is not offered has only a reason."""

    # PLANNED, SAFE or REESTIMATED.
    kind: str
    # Whether it is the design's own.
    chosen: bool = False
    n: int | None = None
    enrol: int | None = None
    # For re-estimation, the most that could be enrolled.
    most_enrol: int | None = field(default=None, metadata=OPTIONAL)
    points: tuple[ChoicePoint, ...] = ()
    reason: str | None = field(default=None, metadata=OPTIONAL)
    # For `vary`: the design that takes this choice.
    changes: FrozenMap[Any] = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class ReestimatedRange(Record):
    """What re-estimating the prevalence would give: the lowest and the highest over the range."""

    power: tuple[float, float] | None
    chance: tuple[float, float] | None = field(default=None, metadata=OPTIONAL)
    mean_n: tuple[float, float]


@dataclass(frozen=True)
class SizeRow(Record):
    """A count at the interim from `low` to `high` gives this final size."""

    low: int
    high: int
    n: int
    enrol: int


@dataclass(frozen=True, kw_only=True)
class SizeTable(Record):
    """From a count at the interim to the final size, with whatever else is re-estimated as it was assumed."""

    # "diseased", "found", "positives" or "negatives". Or where only the dependence is re-estimated, those on whom the
    # tests disagree: "discordant_diseased" or "discordant_non_diseased".
    counted: str
    # How many it is a count among, and the share that was assumed.
    among: int
    assumed_share: float
    rows: tuple[SizeRow, ...]
    # Whether the rows have every count from the first to the last. Otherwise they are a selection.
    complete: bool


@dataclass(frozen=True, kw_only=True)
class Spread(Record):
    """Of the final size, if the assumptions are right."""

    median: int
    # The quartiles, and the 5th and 95th percentiles.
    middle_half: tuple[int, int]
    nine_in_ten: tuple[int, int]
    # The chances that it stays at the planned size, and that it reaches the most.
    unchanged: float
    at_most: float


@dataclass(frozen=True, kw_only=True)
class Stopping(Record):
    """The chance of stopping at each stage, the last included, with futility obeyed."""

    success: tuple[float, ...]
    futile: tuple[float, ...]
    opposite: tuple[float, ...]
    any: tuple[float, ...]
    mean_n: float


@dataclass(frozen=True, kw_only=True)
class InterimPlan(Record):
    """The stages of a study. Its means and chances are those of the assumed values."""

    # The planned size at each stage, the last included, and the number to enrol for it.
    sizes: tuple[int, ...]
    enrol: tuple[int, ...]
    mean_n: float

    # For re-estimation.
    reestimate: tuple[str, ...] | None = field(default=None, metadata=OPTIONAL)
    most: int | None = field(default=None, metadata=OPTIONAL)
    most_enrol: int | None = field(default=None, metadata=OPTIONAL)
    # What the planned size alone would give: its power, or its chance of meeting the half-width.
    fixed_power: float | None = field(default=None, metadata=OPTIONAL)
    fixed_chance: float | None = field(default=None, metadata=OPTIONAL)
    spread: Spread | None = field(default=None, metadata=OPTIONAL)
    table: SizeTable | None = field(default=None, metadata=OPTIONAL)

    # For looks. The bounds are z in the planned direction, and a level is for one comparison and all its sides.
    information: tuple[float, ...] | None = field(default=None, metadata=OPTIONAL)
    spending: str | None = field(default=None, metadata=OPTIONAL)
    bounds: tuple[float, ...] | None = field(default=None, metadata=OPTIONAL)
    nominal_alpha: tuple[float, ...] | None = field(default=None, metadata=OPTIONAL)
    # At every stage but the last.
    futility: tuple[float, ...] | None = None
    inflation: float | None = field(default=None, metadata=OPTIONAL)
    # The size that the same goal needs with no looks.
    fixed_n: int | None = field(default=None, metadata=OPTIONAL)
    stopping: Stopping | None = field(default=None, metadata=OPTIONAL)
    # At the moved null, where there is one.
    stopping_under_null: Stopping | None = field(default=None, metadata=OPTIONAL)
