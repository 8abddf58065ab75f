"""The phrases that the paragraph, the report and the app share, so that they say the same thing."""

import math
from itertools import combinations

from planner.design.endpoints import ENDPOINTS
from planner.inference.procedure import Procedure
from planner.model.dependence import SCALE_NAMES
from planner.model.population import Group
from planner.report.words.score_names import score_name
from planner.solver.results import Detected, Size
from planner.solver.setup import Setup
from planner.text import capital, counted, listed, number, percent

STATISTIC_NAMES = {
    "restricted": "restricted score",
    "wald": "Wald",
    "adjusted": "adjusted Wald",
    "pooled": "pooled",
    "score": "generalised score",
    "discordant": "discordant-pairs",
    "bennett": "Bennett",
    "bennett_unrestricted": "unrestricted Bennett",
    "wu": "Wu",
}
SCALE_WORDS = {"difference": "difference", "log_ratio": "log ratio", "ratio": "ratio"}
MULTIPLICITY_NAMES = {"holm": "Holm", "bonferroni": "Bonferroni", "hochberg": "Hochberg", "none": "no"}
_AUTHORS = {"d": "Wang", "d(p)": "Kosinski", "LR": "Moskowitz and Pepe"}
_NUMBER_WORDS = dict(enumerate(("one", "two", "three", "four", "five", "six", "seven", "eight"), 1))


def in_words(count: int) -> str:
    return _NUMBER_WORDS.get(count, str(count))


def signed(value: float, digits: int = 4) -> str:
    """With a true minus sign, and without the noise that subtraction leaves."""
    return number(round(value, 12), digits).replace("-", "−")


def method_label(procedure: Procedure) -> str:
    """A short name with the published one: 'Pooled test of the difference, d(p) (Kosinski)'."""
    if procedure.restricted:
        return capital(score_name(procedure).label)
    name = capital(STATISTIC_NAMES[procedure.statistic])
    if procedure.code == procedure.statistic:
        label = f"{name} test" + (" (Leisenring)" if procedure.statistic == "score" else "")
    else:
        label = f"{name} test of the {SCALE_WORDS[procedure.scale]}"
        if procedure.endpoints[0] in ("ppv", "npv"):
            author = None if procedure.joint else _AUTHORS.get(procedure.code)
            label += f" [{procedure.code}, {author}]" if author else f" [{procedure.code}]"
    return label + (", after multiple imputation" if procedure.imputed else "")


def interval_label(procedure: Procedure) -> str:
    if procedure.restricted:
        return capital(score_name(procedure, interval=True).label)
    return method_label(procedure.for_intervals()).replace("test of", "interval for")


def old_method_notice(kept: Procedure, newer: Procedure) -> str:
    name = score_name(newer).phrase if newer.restricted else f"the {STATISTIC_NAMES[newer.statistic]} test"
    return (
        f"This design was saved by an earlier release, and keeps its method: {method_label(kept)}. The default is now "
        f"{name}, which holds its error rate better."
    )


def about(count: float) -> str:
    """An expected number of subjects."""
    return number(count, 2) if count < 9.95 else f"{count:,.0f}"


def measure_value(endpoint: str, value: float, digits: int = 4) -> str:
    return percent(value, digits) if ENDPOINTS[endpoint].is_proportion else number(value, digits)


def contrast_value(procedure: Procedure, endpoint: str, value: float, digits: int = 4) -> str:
    """A difference of proportions in percentage points; any other contrast as it is."""
    if procedure.logarithmic or not ENDPOINTS[endpoint].is_proportion:
        return signed(value, digits)
    points = signed(100 * value, digits)
    return f"{points} percentage point{'' if points.lstrip('−') == '1' else 's'}"


def half_width(procedure: Procedure, value: float | None, digits: int = 3) -> str:
    """On the log scale for a ratio, with the factor that this is."""
    if value is None:
        return "–"
    if procedure.logarithmic:
        return f"{number(value, digits)} on the log scale (a factor of {number(math.exp(min(value, 700)), 4)})"
    return contrast_value(procedure, procedure.endpoints[0], value, digits)


def detected(procedure: Procedure, found: Detected) -> str:
    """'83.1% (a difference of 11.1 percentage points)'."""
    if found.value is None or found.effect is None:
        return "any" if found.met_without else "none"
    kind, effect = (
        "ratio" if procedure.logarithmic else "difference",
        contrast_value(procedure, found.endpoint, found.effect, 3),
    )
    return f"{measure_value(found.endpoint, found.value, 3)} (a {kind} of {effect})"


def comparison_label(endpoint: str, tests: tuple[str, str]) -> str:
    return f"{capital(ENDPOINTS[endpoint].label)}: {tests[0]} vs {tests[1]}"


def size_detail(size: Size) -> str:
    """'115 cases and 230 controls', 'about 140 verified', or nothing."""
    if size.cases is not None and size.controls is not None:
        return f"{counted(size.cases, 'case')} and {counted(size.controls, 'control')}"
    return "" if size.verified is None else f"about {size.verified:,} verified"


def size_phrase(size: Size) -> str:
    detail = size_detail(size)
    return counted(size.n, "subject") + (f" ({detail})" if detail else "")


def group_dependence(group: Group, names: tuple[str, ...]) -> str:
    """One value; each pair's, where there are few enough to read; or their range."""
    if len(set(group.values)) == 1:
        return signed(group.values[0])
    if len(names) > 4:
        return f"{signed(min(group.values), 3)} to {signed(max(group.values), 3)}, depending on the pair,"
    pairs = zip(combinations(names, 2), group.values, strict=True)
    return listed(f"{signed(value)} ({a} with {b})" for (a, b), value in pairs)


def dependence_phrase(setup: Setup) -> str:
    diseased, others = (group_dependence(group, setup.design.names) for group in setup.population.groups)
    if diseased == others:
        return f"{diseased} among both diseased and non-diseased subjects"
    return f"{diseased} among diseased and {others} among non-diseased subjects"


def dependence_name(setup: Setup) -> str:
    return SCALE_NAMES[setup.design.dependence.scale]


def level_phrase(procedure: Procedure) -> str:
    if procedure.joint:
        return f"the {percent(procedure.alpha)} significance level"
    return f"a {in_words(procedure.sides)}-sided significance level of {percent(procedure.alpha)}"


def hypotheses(procedure: Procedure, names: tuple[str, ...]) -> tuple[str, str]:
    """The null and the alternative hypothesis, written out."""
    first, other = names[0], names[-1]
    if procedure.tests > 2:
        first, other = ("a test", "another") if procedure.comparisons == "all_pairs" else ("a test", other)
    nulls, alternatives = [], []
    for endpoint in procedure.endpoints:
        label, better = ENDPOINTS[endpoint].label, ENDPOINTS[endpoint].better
        contrast = f"{label} of {first} {'÷' if procedure.logarithmic else '−'} {label} of {other}"
        null, alternative = ("=", "≠") if procedure.sides == 2 else ("≤", ">") if better > 0 else ("≥", "<")
        nulls.append(f"{contrast} {null} {signed(procedure.null_value(endpoint), 6)}")
        alternatives.append(f"{contrast} {alternative} {signed(procedure.null_value(endpoint), 6)}")
    what = "pair" if procedure.comparisons == "all_pairs" else "test"
    every, some = (f", for every {what}", f", for at least one {what}") if procedure.tests > 2 else ("", "")
    if procedure.co_primary:
        return capital(", or ".join(nulls) + some), capital(", and ".join(alternatives) + every)
    return capital(", and ".join(nulls) + every), capital(", or ".join(alternatives) + some)
