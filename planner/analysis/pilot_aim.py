"""What the next study is to show, as its planner states it, and how the pilot bears on that."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from planner.analysis.compute import analyse
from planner.analysis.of_reads import analyse_reads
from planner.analysis.of_reads.tables import reordered_reads
from planner.analysis.order import in_order
from planner.analysis.results import Analysis
from planner.analysis.settings import OPTIONS, Settings, read_settings, table_by_endpoint
from planner.common.errors import Caution, refuse, suggestion
from planner.common.text import listed, number, percent, quoted, sentences
from planner.data.counts import Counts
from planner.data.reads import Reads
from planner.design import values
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Margins
from planner.inference.nulls import worse_and_margin
from planner.sentences import pilot as says

# One number for every endpoint of the analysis; or a table, which then names the study's endpoints.
Amounts = float | str | Mapping[str, float | str] | None

_MOST_DIGITS = 8


@dataclass(frozen=True)
class Aim:
    """Each table is by endpoint, and is empty where it was not given."""

    new_test: str | None
    gain: dict[str, float]
    no_worse_by: dict[str, float]
    target: dict[str, float]
    half_width: dict[str, float]

    @property
    def endpoints(self) -> tuple[str, ...]:
        return tuple(self.gain | self.no_worse_by | self.target | self.half_width)

    @property
    def sets_new_test(self) -> bool:
        """Whether the new test's values follow from the comparator's, and not from the pilot."""
        return bool(self.gain or self.no_worse_by)

    def new_tests(self, names: tuple[str, ...]) -> tuple[str, ...]:
        return (self.new_test,) if self.new_test else names[:-1]


def read_aim(
    analysis: Analysis,
    *,
    new_test: str | None,
    gain: Amounts,
    no_worse_by: Amounts,
    target: Amounts,
    half_width: Amounts,
) -> Aim:
    aim = Aim(
        new_test=new_test,
        gain=_amounts("gain", gain, analysis),
        no_worse_by=_amounts("no_worse_by", no_worse_by, analysis),
        target=_amounts("target", target, analysis),
        half_width=_amounts("half_width", half_width, analysis),
    )
    if new_test is not None and new_test not in analysis.tests:
        known = listed(map(quoted, analysis.tests))
        raise refuse("new_test", f"These data have no test named {quoted(new_test)}. They have {known}.")
    if len(analysis.tests) == 1 and aim.sets_new_test:
        key = "gain" if aim.gain else "no_worse_by"
        raise refuse(key, "This needs a comparator, and these data have one test. Give a target or a half-width.")
    if len(analysis.tests) > 1 and aim.target:
        raise refuse("target", "A target is for one test alone. For a comparison, give the gain worth finding.")
    if aim.half_width and (aim.target or aim.no_worse_by):
        raise refuse("half_width", "A study is sized for a half-width or for a test, but not both. Leave one out.")
    if aim.gain and not aim.no_worse_by and analysis.settings.margin is None and not any(aim.gain.values()):
        raise refuse(f"gain.{next(iter(aim.gain))}", "No study can find a gain of zero. Give one above zero.")
    if aim.no_worse_by and not any(aim.no_worse_by.values()):
        raise refuse(
            f"no_worse_by.{next(iter(aim.no_worse_by))}", "A margin of zero allows no shortfall. Give one above zero."
        )
    return aim


def _amounts(key: str, given: Amounts, analysis: Analysis) -> dict[str, float]:
    if given is None:
        return {}
    if isinstance(given, str) and "=" in given:
        given = table_by_endpoint(given)
    table = given if isinstance(given, Mapping) else dict.fromkeys(analysis.settings.endpoints, given)
    return {endpoint: _amount(key, endpoint, typed) for endpoint, typed in table.items()}


def _amount(key: str, endpoint: str, typed: float | str) -> float:
    if endpoint not in ENDPOINTS:
        raise refuse(key, f"{quoted(endpoint)} is not an endpoint.{suggestion(endpoint, ENDPOINTS)}")
    if ENDPOINTS[endpoint].is_proportion:
        read = values.share(
            ends="[)" if key in ("gain", "no_worse_by") else "()", rate=ENDPOINTS[endpoint].per_thousand
        )
    else:
        read = values.amount(0, 1000, ratio=True)
    try:
        return read(typed)
    except ValueError as error:
        raise refuse(f"{key}.{endpoint}", str(error)) from None


def analyse_data(data: Counts | Reads, settings: Settings) -> Analysis:
    return analyse_reads(data, settings) if isinstance(data, Reads) else analyse(data, settings)


def asking(analysis: Analysis, **changes: object) -> Analysis:
    """The same data, with some settings changed. None restores a default."""
    settings = analysis.settings
    kept = {option: getattr(settings, option) for option in OPTIONS if settings.states(option)}
    endpoints = changes.get("endpoints")
    if isinstance(endpoints, tuple):
        for option in ("margin", "target", "minimum_observed"):
            if isinstance(table := kept.get(option), Margins):
                kept[option] = table.model_dump(include=set(endpoints), exclude_none=True) or None
    options = kept | {"covariates": None} | changes
    if len(analysis.tests) == 1 and not (options.get("target") or options.get("minimum_observed")):
        options |= {"rule": None, "sides": None, "succeed": None}
    return analyse_data(analysis.data, read_settings(options))


def with_new_test_first(analysis: Analysis, new_test: str | None) -> Analysis:
    if new_test is None or new_test == analysis.tests[0]:
        return analysis
    others = [name for name in analysis.tests if name != new_test]
    names = [new_test, *others]
    if isinstance(analysis.data, Reads):
        order = [analysis.tests.index(name) for name in names]
        return analyse_reads(reordered_reads(analysis.data, order), analysis.settings)
    return analyse(in_order(analysis.data, names), analysis.settings)


def aimed(analysis: Analysis, aim: Aim) -> Analysis:
    """The pilot, analysed as the next study will be."""
    analysis = with_new_test_first(analysis, aim.new_test)
    if aim.target:
        return asking(analysis, endpoints=aim.endpoints, target=aim.target)
    if aim.half_width:
        return asking(analysis, endpoints=aim.endpoints, target=None, minimum_observed=None, margin=None, succeed=None)
    if aim.sets_new_test and not analysis.settings.states("comparisons"):
        # New tests that are assumed alike cannot be told apart.
        analysis = asking(analysis, comparisons="against_last")
    if aim.endpoints:
        analysis = asking(analysis, endpoints=aim.endpoints)
    if not aim.no_worse_by:
        return analysis
    ratio = analysis.procedures.comparisons.method.logarithmic
    margin = {
        endpoint: worse_and_margin(
            aim.no_worse_by.get(endpoint, 0.0), endpoint, ratio=ratio, to_margin=True, terms=analysis.settings.terms
        )
        for endpoint in aim.endpoints
    }
    return asking(analysis, margin=margin, sides=None)


def shown(endpoint: str, *figures: float) -> list[str]:
    """With three digits, or as many as tell them apart."""
    write = percent if ENDPOINTS[endpoint].in_percent else partial(number, zeros=ENDPOINTS[endpoint].decimal)
    for digits in range(3, _MOST_DIGITS):
        written = [write(figure, digits) for figure in figures]
        if len(set(written)) == len(set(figures)):
            break
    return written


def against_the_new_test(analysis: Analysis, new_tests: tuple[str, ...], endpoints: tuple[str, ...]) -> str:
    """Each endpoint on which the pilot's estimates favour the comparator. It is empty if there is none."""
    found = []
    for endpoint in endpoints:
        estimates = analysis.estimates[endpoint]
        *_, comparator = (estimate for estimate in estimates if estimate.test not in new_tests)
        for new in estimates:
            if new.test not in new_tests or new.value is None or comparator.value is None:
                continue
            if analysis.better(endpoint) * (comparator.value - new.value) > 1e-12:
                better, worse = shown(endpoint, comparator.value, new.value)
                found.append(
                    says.FAVOURS_COMPARATOR.format(
                        comparator=comparator.test,
                        new=new.test,
                        measure=analysis.label(endpoint),
                        better=better,
                        worse=worse,
                    )
                )
    return sentences(*found, says.CHECK_THE_NEW_TEST) if found else ""


def doubts_of(analysis: Analysis, aim: Aim) -> list[Caution]:
    if len(analysis.tests) == 1 or not (aim.new_test or aim.sets_new_test):
        return []
    message = against_the_new_test(analysis, aim.new_tests(analysis.tests), analysis.settings.endpoints)
    return [Caution("pilot_favours_comparator", message)] if message else []
