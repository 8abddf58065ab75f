"""The phrases that the paragraph, the report and the app share, so that they say the same thing."""

import math
from itertools import combinations

from planner.common.text import capital, counted, in_words, listed, number, percent
from planner.design.endpoints import ENDPOINTS, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import Design
from planner.inference.hypothesis import Comparison
from planner.inference.procedure import Procedure
from planner.model.dependence import SCALE_NAMES
from planner.model.group import Group
from planner.report.words import digits
from planner.solver.results import Detected, Power, Size
from planner.solver.setup import Setup

MULTIPLICITY_NAMES = {"holm": "Holm", "bonferroni": "Bonferroni", "hochberg": "Hochberg", "none": "no"}


def signed(value: float, digits: int = 4) -> str:
    """With a true minus sign, and without the noise that subtraction leaves."""
    return number(round(value, 12), digits).replace("-", "−")


def about(count: float | None) -> str:
    """An expected number of subjects."""
    return "–" if count is None else number(count, 2) if count < 9.95 else f"{count:,.0f}"


def measure_value(endpoint: str, value: float, digits: int = 4) -> str:
    if ENDPOINTS[endpoint].per_thousand:
        return f"{number(1000 * value, digits)} per 1,000"
    return percent(value, digits) if ENDPOINTS[endpoint].is_proportion else number(value, digits)


def contrast_value(procedure: Procedure, endpoint: str, value: float, digits: int = 4) -> str:
    """A difference of proportions in percentage points or per 1,000; any other contrast as it is."""
    if procedure.link(endpoint) == "log" or not ENDPOINTS[endpoint].is_proportion:
        return signed(value, digits)
    if ENDPOINTS[endpoint].per_thousand:
        return f"{signed(1000 * value, digits)} per 1,000"
    points = signed(100 * value, digits)
    return f"{points} percentage point{'' if points.lstrip('−') == '1' else 's'}"


def effect_value(procedure: Procedure, endpoint: str, value: float) -> str:
    """To three digits; a ratio near 1 to as many as show two of its distance from 1."""
    near = procedure.link(endpoint) == "log" and 1e-9 < abs(value - 1) < 1
    return contrast_value(procedure, endpoint, value, max(3, 2 - math.floor(math.log10(abs(value - 1)))) if near else 3)


def half_width(procedure: Procedure, value: float | None, digits: int = 3) -> str:
    """On the log scale for a ratio, with the factor that this is."""
    if value is None:
        return "–"
    if procedure.link(procedure.hypothesis.endpoints[0]) == "log":
        return f"{number(value, digits)} on the log scale (a factor of {number(math.exp(min(value, 700)), 4)})"
    return contrast_value(procedure, procedure.hypothesis.endpoints[0], value, digits)


def width_name(design: Design) -> str:
    """The simulated half-width that is held to the goal."""
    chance = design.goal.chance
    return "median half-width" if chance == 0.5 else f"half-width met in {percent(chance)} of studies"


def power_kind(result: Power) -> str:
    return "exact" if result.exact else "simulated"


def detected_value(setup: Setup, endpoint: str, value: float) -> str:
    null = setup.boundary(Comparison(endpoint, 0, setup.hypothesis.comparator))
    return digits.fixed(endpoint, value, digits.decimals_for(endpoint, (value, null)))


def detected(setup: Setup, found: Detected) -> str:
    """'83.1% (a difference of 11.1 percentage points)'."""
    if found.value is None or found.effect is None:
        return "any" if found.met_without else "none"
    procedure = setup.procedure
    kind = "ratio" if procedure.link(found.endpoint) == "log" else "difference"
    effect = effect_value(procedure, found.endpoint, found.effect)
    against = (" to the target" if kind == "ratio" else " from the target") * procedure.hypothesis.single_test
    return f"{detected_value(setup, found.endpoint, found.value)} (a {kind} of {effect}{against})"


def comparison_label(procedure: Procedure, endpoint: str, tests: tuple[str, ...]) -> str:
    label = capital(procedure.terms[endpoint].label)
    if procedure.hypothesis.single_test:
        return f"{label}: against {measure_value(endpoint, procedure.null_value(endpoint), 6)}"
    return f"{label}: {tests[0]} vs {tests[1]}"


def size_detail(size: Size) -> str:
    """'115 cases and 230 controls', '70 in each arm, about 30 verified in all', or nothing."""
    if size.cases is not None and size.controls is not None:
        return f"{counted(size.cases, 'case')} and {counted(size.controls, 'control')}"
    verified = "" if size.verified is None else f"about {size.verified:,} verified"
    if not size.arms:
        return verified
    arms = f"arms of {listed(f'{arm:,}' for arm in size.arms)}"
    arms = f"{size.arms[0]:,} in each arm" if len(set(size.arms)) == 1 else arms
    return arms + f", with {verified} in all" * bool(verified)


def size_phrase(size: Size) -> str:
    detail = size_detail(size)
    return counted(size.n, "subject") + (f" ({detail})" if detail else "")


def dependence_value(scale: str, value: float, digits: int = 4) -> str:
    return percent(value, digits) if scale == "discordance" else signed(value, digits)


def group_dependence(group: Group, names: tuple[str, ...], most: int = 4) -> str:
    """One value; each pair's, where there are few enough to read; or their range."""
    if len(set(group.values)) == 1:
        return dependence_value(group.scale, group.values[0], 6)
    if len(names) > most:
        low, high = (dependence_value(group.scale, end(group.values), 3) for end in (min, max))
        return f"{low} to {high}, depending on the pair,"
    pairs = zip(combinations(names, 2), group.values, strict=True)
    return listed(f"{dependence_value(group.scale, value)} ({a} with {b})" for (a, b), value in pairs)


def among(setup: Setup, group: Group) -> str:
    return f"among {setup.design.wording.adjectives[GROUPS.index(group.key)]} subjects"


def dependence_phrase(setup: Setup) -> str:
    groups, (first, second) = setup.population.stated_groups, setup.design.wording.adjectives
    values = [group_dependence(group, setup.design.names) for group in groups]
    if len(groups) == 1:
        return f"{values[0]} {among(setup, groups[0])}"
    if values[0] == values[1]:
        return f"{values[0]} among both {first} and {second} subjects"
    return f"{values[0]} among {first} and {values[1]} among {second} subjects"


def dependence_name(setup: Setup) -> str:
    return SCALE_NAMES[setup.design.dependence.scale]


def prevalence_name(design: Design) -> str:
    return design.wording.prevalence.removeprefix("disease ")


def prevalence_heading(setup: Setup) -> str:
    name = prevalence_name(setup.design)
    if setup.design.study.prevalence is None:
        return "Prevalence, as a share of that assumed"
    return capital(f"{name} used") if setup.sampling.external_prevalence else f"True {name}"


def held(setup: Setup) -> str:
    """What stays when the prevalence changes."""
    if setup.design.study.prevalence is None:
        return "the sensitivity and the rate of false alarms"
    return listed(setup.design.terms[e].label for e in SENSITIVITY_SPECIFICITY if setup.population.knows(e))


def level_phrase(procedure: Procedure) -> str:
    if procedure.hypothesis.joint:
        return f"the {percent(procedure.hypothesis.alpha)} significance level"
    return f"a {in_words(procedure.hypothesis.sides)}-sided significance level of {percent(procedure.hypothesis.alpha)}"


def hypotheses(procedure: Procedure, names: tuple[str, ...]) -> tuple[str, str]:
    """The null and the alternative hypothesis, written out."""
    first, other = names[0], names[-1]
    if procedure.hypothesis.tests > 2:
        first, other = ("a test", "another") if procedure.hypothesis.comparisons == "all_pairs" else ("a test", other)
    nulls, alternatives = [], []
    for endpoint in procedure.hypothesis.endpoints:
        label, better = procedure.terms[endpoint].label, ENDPOINTS[endpoint].better
        contrast = f"{label} of {first} {'÷' if procedure.method.logarithmic else '−'} {label} of {other}"
        null, alternative = ("=", "≠") if procedure.hypothesis.sides == 2 else ("≤", ">") if better > 0 else ("≥", "<")
        value = signed(procedure.null_value(endpoint), 6)
        if procedure.hypothesis.single_test:
            contrast, value = f"{label} of {first}", measure_value(endpoint, procedure.null_value(endpoint), 6)
        nulls.append(f"{contrast} {null} {value}")
        alternatives.append(f"{contrast} {alternative} {value}")
    what = "pair" if procedure.hypothesis.comparisons == "all_pairs" else "test"
    every, some = (f", for every {what}", f", for at least one {what}") if procedure.hypothesis.tests > 2 else ("", "")
    if procedure.hypothesis.co_primary:
        return capital(", or ".join(nulls) + some), capital(", and ".join(alternatives) + every)
    return capital(", and ".join(nulls) + every), capital(", or ".join(alternatives) + some)
