"""The phrases that the paragraph, the report and the app share, so that they say the same thing."""

import math
from dataclasses import replace
from itertools import combinations

from planner.common.nouns import Noun
from planner.common.text import capital, counted, listed, number, percent, sentences
from planner.design.endpoints import (
    AUC,
    ENDPOINTS,
    LIKELIHOOD_RATIOS,
    OUTCOME_RATE,
    PREDICTIVE_VALUES,
    PREVALENCE,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.facts import label_of
from planner.design.groups import stated_groups
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE, Design, DiagnosticTest, Margins
from planner.design.wording import Wording
from planner.inference.hypothesis import Hypothesis
from planner.inference.procedure import Procedure
from planner.model.dependence import SCALE_NAMES
from planner.model.group import Group
from planner.report.words.digits import decimals, in_thousands
from planner.sentences import tables
from planner.sentences.plan import choices, clusters
from planner.sentences.studies import case_control, outcome, paired
from planner.solver.results import Power, Recommended, Size, size_of
from planner.solver.setup import Setup

MULTIPLICITY_NAMES = {"holm": "Holm", "bonferroni": "Bonferroni", "hochberg": "Hochberg", "none": "no"}
# A float cannot hold the exponential of much more.
_LARGEST_EXPONENT = 700


def signed(value: float, digits: int = 4) -> str:
    """With a true minus sign, and without the noise that subtraction leaves."""
    return number(round(value, 12), digits).replace("-", "−")


def about(count: float | None) -> str:
    """An expected number of subjects: two digits below ten, and whole from there."""
    if count is None:
        return "–"
    return number(count, 2) if round(count, 1) < 10 else f"{count:,.0f}"


def plural(label: str) -> str:
    if label.endswith("y"):
        return f"{label[:-1]}ies"
    return f"{label}s" if label[-1].isalpha() else f"{label} values"


def with_article(label: str) -> str:
    return f"an {label}" if label.startswith(("NP", "LR", "AUC", "a", "o")) else f"a {label}"


def series(items: list[str], separator: str = ",") -> str:
    """A list whose items may hold an "and" of their own: 'a and b, and c and d'."""
    *first, last = items
    if not first or not any(" and " in item or "," in item for item in items):
        return listed(items)
    return f"{separator} ".join([*first, f"and {last}"])


def is_about_an_outcome(design: Design) -> bool:
    return OUTCOME_RATE in design.hypothesis.endpoints


def typed_keys(test: DiagnosticTest) -> tuple[str, ...]:
    """The measures in which a test is stated."""
    return test.given if test.auc is None else (AUC,)


def counts_either_way(hypothesis: Hypothesis) -> bool:
    """Whether a result in either direction is a success. A reader who is tested alone succeeds only by doing better."""
    return hypothesis.sides == 2 and not hypothesis.readers_to_succeed


def fact_label(design: Design, key: str) -> str:
    """Of any key that can state a test."""
    if key in design.terms:
        return design.terms[key].label
    return "positive rate" if key == "positive_rate" else label_of(key)


def written_like(key: str) -> str:
    """The endpoint whose unit a fact has. The shares of positive and of negative results are no endpoints."""
    return key if key in ENDPOINTS else "recall_rate"


def measure_of(design: Design, key: str, test: str) -> str:
    """'PPV of MRI', 'rate of biopsies with MRI'."""
    phrase = outcome.MEASURE_IN_ARM if key == OUTCOME_RATE else tables.MEASURE_OF_TEST
    return phrase.format(measure=fact_label(design, key), test=test)


def only_group(design: Design) -> int | None:
    """The group, in a study of cases alone or of controls alone."""
    return next((1 - group for group, count in stated_groups(design).items() if count == 0), None)


def wording_of(design: Design) -> Wording:
    """A study of one group counts cases, or controls. Clusters keep the user's own noun."""
    group = only_group(design)
    if group is None or design.clusters:
        return design.wording
    return replace(design.wording, subject=Noun(case_control.GROUPS[group]))


def size_in(design: Design, n: float) -> str:
    """'90 subjects', '90 cases'."""
    return wording_of(design).size(n)


def has_only_a_minimum(design: Design) -> bool:
    """Whether the study can pass or fail, and yet tests nothing."""
    return design.hypothesis.minimum_observed is not None and design.hypothesis.target is None


def has_width_for_each(design: Design) -> bool:
    return isinstance(design.goal.half_width, Margins) and len(design.hypothesis.endpoints) > 1


def endpoints_in_full(design: Design, endpoints: tuple[str, ...]) -> str:
    """'positive and negative predictive values (PPV and NPV)'."""
    terms = [design.terms[endpoint] for endpoint in endpoints]
    if endpoints in (PREDICTIVE_VALUES, LIKELIHOOD_RATIOS):
        positive, negative = terms
        return f"positive and {negative.in_full}s ({positive.label} and {negative.label})"
    return listed(term.in_full if term.label in term.in_full else f"{term.in_full} ({term.label})" for term in terms)


def measure_value(endpoint: str, value: float, digits: int = 4) -> str:
    if in_thousands(endpoint, [value]):
        return f"{number(1000 * value, digits)} per 1,000"
    return percent(value, digits) if ENDPOINTS[endpoint].in_percent else number(value, digits)


def percentage_points(difference: float, digits: int = 4) -> str:
    points = signed(100 * difference, digits)
    return f"{points} percentage point" if points in ("1", "−1") else f"{points} percentage points"


def contrast_value(procedure: Procedure, endpoint: str, value: float, digits: int = 4) -> str:
    """A difference of proportions in percentage points or per 1,000; any other contrast as it is."""
    if procedure.link(endpoint) == "log" or not ENDPOINTS[endpoint].in_percent:
        return signed(value, digits)
    if in_thousands(endpoint, [value]):
        return f"{signed(1000 * value, digits)} per 1,000"
    return percentage_points(value, digits)


def effect_value(procedure: Procedure, endpoint: str, value: float) -> str:
    """To three digits; a ratio near 1 to as many as show two of its distance from 1."""
    digits = 3
    if procedure.link(endpoint) == "log" and 1e-9 < abs(value - 1) < 1:
        digits = max(digits, 2 - math.floor(math.log10(abs(value - 1))))
    return contrast_value(procedure, endpoint, value, digits)


def half_width(procedure: Procedure, value: float | None, digits: int = 3) -> str:
    """On the log scale for a ratio, with the factor that this is."""
    if value is None:
        return "–"
    endpoint = procedure.hypothesis.endpoints[0]
    if procedure.link(endpoint) == "log":
        factor = math.exp(min(value, _LARGEST_EXPONENT))
        return f"{number(value, digits)} on the log scale (a factor of {number(factor, 4)})"
    return contrast_value(procedure, endpoint, value, digits)


def width_name(design: Design, size: Recommended | None = None) -> str:
    """The half-width that is held to the goal. It is a simulated one, unless the `size` is too large for that."""
    if size and size.unchecked:
        return "half-width by formula"
    chance = design.goal.chance
    return "median half-width" if chance == 0.5 else f"half-width met in {percent(chance)} of studies"


def share_of_studies(design: Design) -> str:
    """That must meet the half-width."""
    return "half" if design.goal.chance == 0.5 else percent(design.goal.chance)


def half_widths(setup: Setup) -> str:
    """Those that are held to the goal."""
    return "the half-width" if setup.hypothesis.single_comparison else "every half-width"


def power_kind(result: Power) -> str:
    if result.unchecked:
        return "formula"
    return "exact" if result.exact else "simulated"


def comparison_label(setup: Setup, endpoint: str, tests: tuple[str, ...]) -> str:
    label = capital(setup.design.terms[endpoint].label)
    if setup.hypothesis.single_test:
        target = setup.procedure.null_value(endpoint)
        in_percent = decimals(setup, endpoint).per == 100
        return f"{label}: against {percent(target, 6) if in_percent else measure_value(endpoint, target, 6)}"
    first, second = tests
    return f"{label}: {first} vs {second}"


def size_detail(size: Size, wording: Wording) -> str:
    """'115 cases and 230 controls', '70 in each arm, with about 420 lesions', or nothing."""
    if size.units is None:
        return _groups(size)
    phrase = clusters.UNITS if size.verified is None else clusters.UNITS_VERIFIED
    units = phrase.format(count=wording.unit.counted(size.units), verified=f"{size.verified or 0:,}")
    groups = _groups(Size(n=size.n, cases=size.cases, controls=size.controls, arms=size.arms))
    if group := _sole_group(size):
        groups = case_control.ALL_OF_ONE_GROUP.format(group=group)
    return clusters.GROUPS_WITH_UNITS.format(groups=groups, count=units) if groups else units


def _groups(size: Size) -> str:
    """'115 cases and 230 controls', '70 in each arm, with about 30 verified in all', or nothing."""
    if size.cases is not None and size.controls is not None:
        if 0 in (size.cases, size.controls):
            return ""
        return f"{counted(size.cases, 'case')} and {counted(size.controls, 'control')}"
    if not size.arms:
        return "" if size.verified is None else f"about {size.verified:,} verified"
    if len(set(size.arms)) == 1:
        arms = f"{size.arms[0]:,} in each arm"
    else:
        arms = f"arms of {listed(f'{arm:,}' for arm in size.arms)}"
    return arms if size.verified is None else f"{arms}, with about {size.verified:,} verified in all"


def _sole_group(size: Size) -> str:
    """'case' or 'control', where the other group has no one."""
    case, control = case_control.GROUPS
    if size.controls == 0:
        return case
    return control if size.cases == 0 else ""


def size_phrase(size: Size, wording: Wording) -> str:
    if (group := _sole_group(size)) and not wording.clustered:
        return counted(size.n, group)
    detail = size_detail(size, wording)
    return wording.size(size.n) + (f" ({detail})" if detail else "")


def size_required(setup: Setup, size: Size) -> str:
    """Where one group is given, what is required is the other: '156 controls beside the 80 cases (236 ...)'."""
    wording = setup.design.wording
    if not setup.sampling.held or wording.clustered:
        return size_phrase(size, wording)
    cases, controls = counted(size.cases or 0, "case"), counted(size.controls or 0, "control")
    given, found = (cases, controls) if setup.design.goal.cases else (controls, cases)
    return case_control.BESIDE_THE_GIVEN.format(found=found, given=given, size=wording.size(size.n))


def enrolled(setup: Setup, n: int) -> Size:
    """Those who must be enrolled to leave `n`."""
    counts = setup.enrolment(n)
    units = size_of(setup, counts.total).units
    return Size(n=counts.total, cases=counts.cases, controls=counts.controls, arms=counts.arms, units=units)


def dependence_value(scale: str, value: float, digits: int = 4) -> str:
    return percent(value, digits) if scale in ("discordance", "discordant_rate") else signed(value, digits)


def value_in_group(group: Group, value: float, digits: int = 4) -> str:
    """A dependence. As a share of everyone, that among the diseased has the unit of the detection rates."""
    if group.share is None:
        return dependence_value(group.scale, value, digits)
    detection_rates = [group.share * sensitivity for sensitivity in group.rates]
    if group.key == "diseased" and in_thousands("detection_rate", detection_rates):
        return f"{number(1000 * value, digits)} per 1,000"
    return percent(value, digits)


def group_dependence(group: Group, names: tuple[str, ...], most: int = 4) -> str:
    """One value; each pair's, where there are few enough to read; or their range."""
    values = group.as_stated
    if len(set(values)) == 1:
        return value_in_group(group, values[0], 6)
    if len(names) > most:
        low, high = (value_in_group(group, end(values), 3) for end in (min, max))
        return f"{low} to {high}, depending on the pair,"
    pairs = zip(combinations(names, 2), values, strict=True)
    return listed(f"{value_in_group(group, value)} ({a} with {b})" for (a, b), value in pairs)


def among(setup: Setup, group: Group) -> str:
    return _among(setup.design.wording, group.key)


def _among(wording: Wording, group: str) -> str:
    return f"among {wording.adjectives[GROUPS.index(group)]} {wording.unit.many}"


def stated_dependence(setup: Setup, most: int = 4) -> dict[str, str]:
    """By the key of each group that has one. That of two scores is no property of a table."""
    design = setup.design
    if design.has_scores and design.has_dependence:
        return {group: signed(getattr(design.dependence, group), 6) for group in GROUPS}
    return {group.key: group_dependence(group, design.names, most) for group in setup.population.stated_groups}


def dependence_phrase(setup: Setup) -> str:
    wording, by_group = setup.design.wording, stated_dependence(setup)
    first, second = wording.adjectives
    if setup.design.dependence.scale == DISCORDANT_RATE:
        adjectives = {"diseased": first, "non_diseased": second}
        return listed(
            wording.fill(paired.SHARE_OF_ALL, group=adjectives[group], value=value) for group, value in by_group.items()
        )
    if len(by_group) == 1:
        ((group, value),) = by_group.items()
        return f"{value} {_among(wording, group)}"
    of_first, of_second = by_group.values()
    if of_first == of_second:
        return f"{of_first} among both {first} and {second} {wording.unit.many}"
    return f"{of_first} among {first} and {of_second} among {second} {wording.unit.many}"


def dependence_name(setup: Setup) -> str:
    return SCALE_NAMES[setup.design.dependence.scale]


def prevalence_name(design: Design) -> str:
    return design.wording.prevalence.removeprefix("disease ")


def prevalence_heading(setup: Setup) -> str:
    name = prevalence_name(setup.design)
    if not setup.population.knows(PREVALENCE):
        return "Prevalence, as a share of that assumed"
    return capital(f"{name} used") if setup.sampling.external_prevalence else f"True {name}"


def held(setup: Setup) -> str:
    """What stays when the prevalence changes."""
    if setup.design.has_scores or not setup.population.knows(PREVALENCE):
        return f"the {listed(held_values(setup))}"
    return listed(held_values(setup))


def held_values(setup: Setup, *, dependence: bool = True) -> list[str]:
    """The names of what stays when the prevalence changes."""
    if setup.design.has_scores:
        names = [setup.design.terms[AUC].label]
    elif not setup.population.knows(PREVALENCE):
        names = ["sensitivity", "rate of false alarms"]
    else:
        names = [setup.design.terms[e].label for e in SENSITIVITY_SPECIFICITY if setup.population.knows(e)]
    return [*names, "dependence"] if dependence and setup.design.has_dependence else names


def what_is_held(setup: Setup) -> str:
    """For every plot and table that varies the prevalence."""
    design, names = setup.design, held_values(setup)
    name = prevalence_name(design)
    sentence = choices.HELD if len(names) > 1 else choices.HELD_ALONE
    parts = [sentence.format(name=name, held=listed(names))]
    if setup.sampling.external_prevalence and setup.population.knows(PREVALENCE):
        parts.append(choices.HELD_IN_ANALYSIS.format(name=name, prevalence=percent(setup.population.prevalence)))
    elif setup.population.knows("ppv") and not design.study.agreement:
        parts.append(choices.PREDICTIVE_VALUES_MOVE)
    return sentences(*parts)


def range_blanks(design: Design) -> dict[str, str]:
    """Of a design that has a range of prevalence."""
    assert design.uncertainty.prevalence
    low, high = design.uncertainty.prevalence
    return {"name": prevalence_name(design), "low": percent(low, 6), "high": percent(high, 6)}


def has_looks(design: Design) -> bool:
    return bool(design.interim and design.interim.looks)


def reestimates(design: Design) -> bool:
    return bool(design.interim and design.interim.reestimate)


def multiplicity(setup: Setup) -> str:
    """Looks split alpha as Bonferroni does, whichever adjustment was asked for."""
    asked = setup.hypothesis.multiplicity
    return "bonferroni" if has_looks(setup.design) and asked != "none" else asked
