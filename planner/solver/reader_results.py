"""What a plan holds of its readers. Attribute names are the JSON keys."""

from dataclasses import dataclass, field

from planner.common.records import OPTIONAL, FrozenMap, Record


@dataclass(frozen=True, kw_only=True)
class ReaderTerms(Record):
    """Obuchowski and Rockette's components under the model at the recommended size, and Hillis's degrees of freedom."""

    var_reader: float
    var_error: float
    cov2: float
    df: float | None
    # Where there are two tests.
    var_test_reader: float | None = field(default=None, metadata=OPTIONAL)
    cov1: float | None = field(default=None, metadata=OPTIONAL)
    cov3: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class ReaderTrade(Record):
    """By formula: the subjects that so many readers need, or what they give with the design's own number."""

    count: int
    n: int
    enrol: int
    reads: int
    power: float | None
    half_width: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class ReaderFindings(Record):
    count: int
    # Readers times tests times subjects: those with usable results, and all who are enrolled.
    reads: int
    enrol_reads: int
    # Where so many must each succeed alone. The rest are only for a test of the readers' mean.
    succeed: int | None = field(default=None, metadata=OPTIONAL)
    # By formula, with any number of subjects.
    most_power: float | None = field(default=None, metadata=OPTIONAL)
    # By endpoint.
    terms: FrozenMap[ReaderTerms] | None = field(default=None, metadata=OPTIONAL)
    # A number of readers that no size would do for is left out.
    trade: tuple[ReaderTrade, ...] = ()
