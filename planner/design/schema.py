"""The Design: one frozen class for each table of the design file.

Each value is checked here on its own. Whether the values can hold together is for the layers that use them.
"""

import numbers
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, model_validator

from planner.common import limits
from planner.common.errors import suggestion
from planner.common.records import FrozenMap
from planner.common.text import percent, quoted
from planner.design import values
from planner.design.endpoints import AUC, ENDPOINTS, FACTS, PAIRS, SCREENING_RATES, Endpoint, named
from planner.design.wording import Wording, wording

# The format decides only the default method. A design of the first keeps its own, which a protocol may name.
FORMAT, FIRST_FORMAT = 2, 1
OPTIMAL = "optimal"
UNPAIRED = "unpaired"
DESIGNS = ("paired", "case-control", "two-phase", UNPAIRED)
DISCORDANT_RATE = "discordant_rate"
DEPENDENCE_SCALES = (
    "correlation",
    "fraction_of_max",
    "odds_ratio",
    "covariance",
    "factor",
    "discordance",
    DISCORDANT_RATE,
)
SCALES = ("difference", "log_ratio", "ratio")
LOGIT = "logit"
RESTRICTED, EXACT = "restricted", "exact"
# The tests of scores and of readers. There is no choice, so a design never names them.
DELONG, OBUCHOWSKI_ROCKETTE = "delong", "obuchowski_rockette"
STATISTICS = (RESTRICTED, EXACT, "wald", "adjusted", "pooled", "score", "discordant")
MULTIPLICITY = ("holm", "bonferroni", "hochberg", "none")
OBRIEN_FLEMING, POCOCK = "obrien-fleming", "pocock"
REESTIMABLE = ("prevalence", "dependence")
# The key under [scenarios] that says what stays when the prevalence is varied, and its values.
HOLD = "hold"
ACCURACY, STATED = "accuracy", "stated"
# What must have the power: the study's own rule for success, or every comparison by itself.
ALL, EACH = "all", "each"
HIGHER, LOWER = "higher", "lower"
IMPUTATION_MODELS = ("saturated", "main_effects")

Matrix = tuple[tuple[float, ...], ...]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | dict)


def _or_optimal(read: Callable[[Any], object]) -> BeforeValidator:
    def either(value: object) -> object:
        return OPTIMAL if isinstance(value, str) and values.keyword(value) == OPTIMAL else read(value)

    return BeforeValidator(either)


def _optional(read: Callable[[Any], object]) -> BeforeValidator:
    return BeforeValidator(lambda value: None if value is None else read(value))


def _omissible(read: Callable[[Any], object]) -> BeforeValidator:
    """A blank leaves the value out. `needs.py` says whether the study can do without it."""
    return BeforeValidator(
        lambda value: None if value is None or (isinstance(value, str) and not value.strip()) else read(value)
    )


def _choice(*options: str) -> BeforeValidator:
    return BeforeValidator(values.choice(*options))


def _design(value: object) -> str:
    """One test has nothing to be paired with, so its plain design may be called a cohort."""
    name = values.choice(*DESIGNS, "cohort")(value)
    return "paired" if name == "cohort" else name


def _rates(value: Any) -> tuple[float, ...] | Matrix:
    if _is_list(value):
        rate = values.share(ends="[]")
        if not any(map(_is_list, value)):
            return tuple(map(rate, value))
        if all(map(_is_list, value)):
            return tuple(tuple(map(rate, arm)) for arm in value)
    raise ValueError(
        'This must be a list of rates from 0 to 1, such as [1, 0.2]; or in arms, one such list for each; or "optimal". '
        f"It is {quoted(value)}."
    )


def _dependence(value: Any) -> float | Matrix:
    if not (_is_list(value) or isinstance(value, dict)):
        return values.read_ratio(value, thousands=None)
    if isinstance(value, dict) or not all(map(_is_list, value)):
        raise ValueError("This must be one number, or a matrix written as a list of rows.")
    return tuple(
        tuple(_diagonal(x) if i == j else values.read_ratio(x, thousands=None) for j, x in enumerate(row))
        for i, row in enumerate(value)
    )


def _diagonal(value: object) -> float:
    """It is ignored, so it may hold anything, nan included. A 0 or a 1 is kept as it was written."""
    return float(value) if isinstance(value, numbers.Real) and value in (0, 1) else 1.0


def _range(value: Any) -> tuple[float, float]:
    if not _is_list(value) or len(value) != 2:
        raise ValueError(f"This must be two numbers such as [0.1, 0.6], not {quoted(value)}.")
    low, high = (values.read_ratio(end, thousands=None) for end in value)
    if low >= high:
        raise ValueError(f"The first number, {quoted(low)}, must be below the second, {quoted(high)}.")
    return low, high


def _prevalence_range(value: Any) -> tuple[float, float]:
    if not _is_list(value) or len(value) != 2:
        raise ValueError(f"This must be the lowest and the highest, such as [0.02, 0.08], not {quoted(value)}.")
    low, high = map(values.share(), value)
    if low >= high:
        raise ValueError(f"The lowest, {percent(low)}, must be below the highest, {percent(high)}.")
    return low, high


def _reestimated(value: Any) -> tuple[str, ...]:
    items = value.split(",") if isinstance(value, str) else value if _is_list(value) else [value]
    named = set(map(values.choice(*REESTIMABLE), items))
    return tuple(name for name in REESTIMABLE if name in named)


def _looks(value: Any) -> tuple[float, ...]:
    """The last analysis is always made, so a closing 1 may be written or left out."""
    shares = [values.share(ends="(]")(each) for each in (value if _is_list(value) else [value])]
    if len(shares) > 1 and shares[-1] == 1:
        shares.pop()
    if len(shares) > limits.LOOKS:
        raise ValueError(f"Found {len(shares)} looks; the most is {limits.LOOKS} before the last analysis.")
    if any(not 0.05 <= share <= 0.95 for share in shares):
        raise ValueError("Each look must be at a share of the size from 5% to 95%, such as [0.5, 0.75].")
    if any(later - earlier < 0.01 - 1e-12 for earlier, later in pairwise(shares)):
        raise ValueError("The looks must be in rising order, each at least 1% of the size after the one before.")
    return tuple(shares)


def _lr_positive(value: object) -> float:
    ratio = values.read_ratio(value, thousands=None)
    if not 1 < ratio <= 1e9:
        raise ValueError(f"{quoted(value)} is out of range: the LR+ of a test that is better than chance is above 1.")
    return ratio


def _auc(value: object) -> float:
    auc = values.share(ends="[]")(value)
    if not 0.5 < auc < 1:
        raise ValueError(
            f"{quoted(value)} is out of range: the AUC of a score that is better than chance is above 0.5 and below 1."
        )
    return auc


def _noun(value: object) -> str:
    noun = " ".join(values.words(value).split())
    if not 0 < len(noun) <= 40:
        raise ValueError('This must be a word or two in the singular, such as "lesion".')
    return noun


def _spending(value: object) -> str:
    """With or without O'Brien's apostrophe."""
    plain = value.replace("'", "").replace("’", "") if isinstance(value, str) else value
    return values.choice(OBRIEN_FLEMING, POCOCK)(plain)


def _endpoints(value: Any) -> tuple[str, ...]:
    items = value.split(",") if isinstance(value, str) else value if _is_list(value) else [value]
    names = tuple(dict.fromkeys(map(values.choice(*ENDPOINTS), items)))
    if not names:
        raise ValueError("Found none. Choose one endpoint or more.")
    return next((pair for pair in PAIRS if set(pair) == set(names)), names)


Null = Annotated[float | None, _optional(values.read_ratio)]


class Margins(Section):
    """A margin, a target or a half-width for each endpoint."""

    ppv: Null = None
    npv: Null = None
    sensitivity: Null = None
    specificity: Null = None
    lr_positive: Null = None
    lr_negative: Null = None
    detection_rate: Null = None
    recall_rate: Null = None
    missed_rate: Null = None
    accuracy: Null = None
    outcome_rate: Null = None
    auc: Null = None


def _by_endpoint(read: Callable[[Any], float]) -> BeforeValidator:
    """One number for every endpoint, or a table with a number for each."""

    def either(value: object) -> float | Margins:
        if _is_list(value) and not isinstance(value, Margins):
            raise ValueError("This must be one number, or a table such as {sensitivity = …, specificity = …}.")
        table = value.model_dump(exclude_none=True) if isinstance(value, Margins) else value
        if not isinstance(table, dict):
            return read(table)
        for key in table:
            if key not in ENDPOINTS:
                raise ValueError(f"{quoted(key)} is not an endpoint.{suggestion(key, ENDPOINTS)}")
        margins = Margins(**table)
        for _, number in margins:
            if number is not None:
                read(number)
        return margins

    return _optional(either)


def _listed_value(value: Any) -> Any:
    if _is_list(value):
        return tuple(map(_listed_value, value))
    if isinstance(value, bool | str):
        return value if isinstance(value, bool) else values.words(value)
    number = values.read_number(value)
    return int(number) if isinstance(value, numbers.Integral) else number


def read_hold(value: object) -> str:
    try:
        return values.choice(ACCURACY, STATED)(value)
    except ValueError:
        raise ValueError(f'The value of hold must be "accuracy" or "stated", not {quoted(value)}.') from None


def _scenarios(table: Any) -> FrozenMap[Any] | None:
    """A key that was written without quotes arrives as tables within tables."""
    if not isinstance(table, Mapping):
        raise ValueError(f'This must be a table such as "tests.1.ppv" = [0.8, 0.9], not {quoted(table)}.')
    found: dict[str, Any] = {}
    for key, value in table.items():
        if key == HOLD:
            found[key] = read_hold(value)
        elif isinstance(value, Mapping):
            found |= {f"{key}.{rest}": each for rest, each in (_scenarios(value) or {}).items()}
        else:
            found[key] = _listed_value(value if _is_list(value) or isinstance(value, str) else [value])
    return FrozenMap(found) if found else None


def _as_lists(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _as_lists(each) for key, each in value.items()}
    return list(map(_as_lists, value)) if isinstance(value, tuple) else value


Text = Annotated[str, BeforeValidator(values.words)]
Accuracy = Annotated[float | None, _omissible(values.share(ends="[]"))]
Rate = Annotated[float | None, _omissible(values.share(ends="[]", rate=True))]
Cost = Annotated[float, BeforeValidator(values.amount(0, 1e12, money=True))]
Size = Annotated[int | None, _optional(values.whole(limits.SMALLEST_SIZE, limits.SIZE))]
GroupSize = Annotated[int | None, _optional(values.whole(0, limits.SIZE))]


class Study(Section):
    design: Annotated[str, BeforeValidator(_design)]
    prevalence: Annotated[float | None, _omissible(values.share())] = None
    loss: Annotated[float, BeforeValidator(values.share(ends="[)"))] = 0.0
    controls_per_case: Annotated[float | str | None, _or_optimal(values.amount(0.001, 1000))] = None
    verification: Annotated[tuple[float, ...] | Matrix | str | None, _or_optimal(_rates)] = None
    min_verification: Annotated[float, BeforeValidator(values.share(0.001, ends="[]"))] = 0.05
    arm_ratio: Annotated[float | None, _optional(values.amount(0.01, 100, ratio=True))] = None
    agreement: Annotated[bool, BeforeValidator(values.flag)] = False
    # The user's words for what `outcome_rate` counts.
    outcome: Text = ""
    outcome_better: Annotated[str, _choice(HIGHER, LOWER)] = HIGHER
    source: Text = ""


class DiagnosticTest(Section):
    name: Text = ""
    ppv: Accuracy = None
    npv: Accuracy = None
    sensitivity: Accuracy = None
    specificity: Accuracy = None
    lr_positive: Annotated[float | None, _omissible(_lr_positive)] = None
    lr_negative: Annotated[float | None, _omissible(values.share(ends="[)"))] = None
    detection_rate: Rate = None
    recall_rate: Rate = None
    # Another name for `recall_rate`.
    positive_rate: Rate = None
    negative_rate: Rate = None
    missed_rate: Rate = None
    accuracy: Accuracy = None
    outcome_rate: Rate = None
    auc: Annotated[float | None, _omissible(_auc)] = None
    # Of a score: its SD among the non-diseased over that among the diseased. Left out, it is 1.
    sd_ratio: Annotated[float | None, _omissible(values.amount(0.1, 10))] = None
    source: Text = ""

    @property
    def given(self) -> tuple[str, ...]:
        """The keys that have a value."""
        return tuple(self.key_of(measure) for measure in self.facts)

    @property
    def facts(self) -> dict[str, float]:
        """The stated values by measure, in the order in which they are used."""
        stated = {measure: getattr(self, self.key_of(measure)) for measure in FACTS}
        return {measure: value for measure, value in stated.items() if value is not None}

    def key_of(self, measure: str) -> str:
        """The key under which it states a measure."""
        return "positive_rate" if measure == "recall_rate" and self.positive_rate is not None else measure

    @property
    def by_rates(self) -> bool:
        """Whether it is stated by what a screening programme counts, with no word of those who are negative."""
        return bool(self.facts.keys() & set(SCREENING_RATES)) and self.facts.keys() <= {*SCREENING_RATES, "ppv"}


class Dependence(Section):
    scale: Annotated[str, _choice(*DEPENDENCE_SCALES)] = "correlation"
    diseased: Annotated[float | Matrix | None, _omissible(_dependence)] = None
    non_diseased: Annotated[float | Matrix | None, _omissible(_dependence)] = None
    source: Text = ""


class StatedHypothesis(Section):
    endpoints: Annotated[tuple[str, ...], BeforeValidator(_endpoints)]
    scale: Annotated[str | None, _optional(values.choice(*SCALES, LOGIT))] = None
    statistic: Annotated[str | None, _optional(values.choice(*STATISTICS))] = None
    alpha: Annotated[float, BeforeValidator(values.share(0, 0.5))] = 0.05
    sides: Annotated[int, BeforeValidator(values.whole(1, 2))] = 2
    margin: Annotated[float | Margins | None, _by_endpoint(values.read_ratio)] = None
    target: Annotated[float | Margins | None, _by_endpoint(values.read_ratio)] = None
    minimum_observed: Annotated[float | Margins | None, _by_endpoint(values.read_ratio)] = None
    rule: Annotated[str, _choice("global", "any", "all")] = "global"
    multiplicity: Annotated[str, _choice(*MULTIPLICITY)] = "holm"
    comparisons: Annotated[str, _choice("against_last", "all_pairs")] = "against_last"
    missing: Annotated[str, _choice("ml", "mi")] = "ml"
    imputations: Annotated[int, BeforeValidator(values.whole(2, limits.IMPUTATIONS))] = 20
    imputation_model: Annotated[str, _choice(*IMPUTATION_MODELS)] = "saturated"
    calibrate: Annotated[bool, BeforeValidator(values.flag)] = False
    source: Text = ""


class Goal(Section):
    power: Annotated[float | None, _optional(values.share(0, 0.999, ends="(]"))] = None
    n: Size = None
    cases: GroupSize = None
    controls: GroupSize = None
    power_of: Annotated[str, _choice(ALL, EACH)] = ALL
    half_width: Annotated[float | Margins | None, _by_endpoint(values.amount(1e-6, 100, ratio=True))] = None
    chance: Annotated[float, BeforeValidator(values.share(0.01, 0.99, ends="[]"))] = 0.5
    safe: Annotated[bool, BeforeValidator(values.flag)] = False

    @model_validator(mode="after")
    def _with_both_groups_as_n(self) -> Self:
        """It is not marked as set, so it is not written to a file."""
        if self.n is None and self.cases is not None and self.controls is not None:
            object.__setattr__(self, "n", self.cases + self.controls)
        return self


class Simulation(Section):
    replicates: Annotated[int, BeforeValidator(values.whole(1, limits.REPLICATES))] = 20_000
    seed: Annotated[int, BeforeValidator(values.whole(0, 2**53 - 1))] = 1
    sparse_tables: Annotated[str, _choice("keep", "discard", "discard_empty", "fill")] = "keep"
    compare_methods: Annotated[bool, BeforeValidator(values.flag)] = False


class Costs(Section):
    case: Cost = 1.0
    control: Cost = 1.0
    subject: Cost = 1.0
    verification: Cost = 1.0


class Uncertainty(Section):
    evidence: Annotated[float | None, _optional(values.amount(1, 1e9))] = None
    dependence: Annotated[tuple[float, float] | None, _optional(_range)] = None
    prevalence_sample: Annotated[int | None, _optional(values.whole(1, 10**10))] = None
    tornado: Annotated[bool | None, _optional(values.flag)] = None
    prevalence: Annotated[tuple[float, float] | None, _optional(_prevalence_range)] = None


class Interim(Section):
    """What happens part way: the size is re-estimated, or the hypothesis is tested at looks."""

    reestimate: Annotated[tuple[str, ...], BeforeValidator(_reestimated)] = ()
    at: Annotated[float, BeforeValidator(values.share(0.05, 1, ends="[]"))] = 0.5
    most: Annotated[float, BeforeValidator(values.amount(1.01, 100))] = 3.0
    looks: Annotated[tuple[float, ...], BeforeValidator(_looks)] = ()
    spending: Annotated[str, BeforeValidator(_spending)] = OBRIEN_FLEMING
    futility: Annotated[bool, BeforeValidator(values.flag)] = False


class Clusters(Section):
    """Several units in a cluster. The size then counts clusters; accuracy, prevalence and dependence are per unit."""

    # Words for the documents.
    unit: Annotated[str, BeforeValidator(_noun)] = "lesion"
    of: Annotated[str, BeforeValidator(_noun)] = "patient"
    mean: Annotated[float, BeforeValidator(values.amount(1, limits.CLUSTER_SIZE))]
    sd: Annotated[float | None, _omissible(values.amount(0, 5 * limits.CLUSTER_SIZE))] = None
    # Intraclass correlations. A case has only diseased units and a control none, so they need no `disease`.
    disease: Annotated[float | None, _omissible(values.share(ends="[]"))] = None
    results: Annotated[float, BeforeValidator(values.share(ends="[]"))]


class Readers(Section):
    """Every reader reads every subject with each test. The tests' accuracy is the mean over readers."""

    count: Annotated[int, BeforeValidator(values.whole(2, limits.READERS))]
    # Of two readers' latent scores for one subject and test, within a disease group.
    correlation: Annotated[float, BeforeValidator(values.share(0, 0.99, ends="[]"))]
    # The SD, across readers, of their own AUC, or of their own sensitivity and specificity.
    spread: Annotated[float | None, _omissible(values.share(0, 0.3, ends="[]"))] = None
    # The correlation, across readers, of their skill with the two tests.
    consistency: Annotated[float, BeforeValidator(values.share(ends="[]"))] = 0.8
    # So many readers must each succeed alone. Left out, their mean is tested.
    succeed: Annotated[int | None, _omissible(values.whole(1, limits.READERS))] = None
    source: Text = ""


class Design(Section):
    """Everything that the user states about a study. Build one with `parse_design` or `load_design`.

    Attributes
    ----------
    study, tests, dependence, hypothesis, goal, simulation, costs, uncertainty, scenarios
        The tables of the design file, with its keys. The last of `tests` is the comparator.
    title, author : str
        For the report.
    format : int
        The version of the file's format, which decides the default method.
    """

    format: Annotated[int, BeforeValidator(values.whole(1, FORMAT))] = FORMAT
    title: Text = ""
    author: Text = ""
    study: Study
    tests: tuple[DiagnosticTest, ...]
    dependence: Dependence = Dependence()
    hypothesis: StatedHypothesis
    goal: Goal
    simulation: Simulation = Simulation()
    costs: Costs | None = None
    uncertainty: Uncertainty = Uncertainty()
    interim: Interim | None = None
    clusters: Clusters | None = None
    readers: Readers | None = None
    # By dotted key: a list of values, or one text such as "0.78 to 0.90 by 0.02". Beside them may be HOLD.
    scenarios: Annotated[Any, _optional(_scenarios), PlainSerializer(_as_lists)] = None

    @property
    def names(self) -> tuple[str, ...]:
        """The tests' names, with "Test 1" and so on for those that have none."""
        return tuple(test.name if test.name.strip() else f"Test {i}" for i, test in enumerate(self.tests, 1))

    @property
    def scenario_lists(self) -> dict[str, Any]:
        """The values to try, by dotted key."""
        return {key: each for key, each in (self.scenarios or {}).items() if key != HOLD}

    @property
    def hold(self) -> str:
        """What its scenarios keep of each test when they vary the prevalence."""
        return str((self.scenarios or {}).get(HOLD, STATED))

    @property
    def given_size(self) -> int | None:
        """The size, unless it is solved for: `n`, or the cases and the controls together."""
        return self.goal.n

    @property
    def in_arms(self) -> bool:
        return self.study.design == UNPAIRED

    @property
    def has_scores(self) -> bool:
        """Whether its tests give a score, and are judged by the AUC."""
        return AUC in self.hypothesis.endpoints

    @property
    def has_dependence(self) -> bool:
        """Whether anyone has more than one test."""
        return len(self.tests) > 1 and not self.in_arms

    @property
    def for_precision(self) -> bool:
        """Whether the question is an interval's width. One test with nothing to beat has no other."""
        return self.goal.half_width is not None or (len(self.tests) == 1 and self.hypothesis.target is None)

    @property
    def terms(self) -> Mapping[str, Endpoint]:
        study = self.study
        better = 1 if study.outcome_better == HIGHER else -1
        return named(agreement=study.agreement, outcome=" ".join(study.outcome.split()), outcome_better=better)

    @property
    def wording(self) -> Wording:
        words = wording(agreement=self.study.agreement)
        return words.in_clusters(unit=self.clusters.unit, of=self.clusters.of) if self.clusters else words
