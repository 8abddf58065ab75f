"""The sentences that state a design's assumptions, and what follows from them."""

from planner.common import limits
from planner.common.text import listed, percent
from planner.design.needs import GROUPS
from planner.inference.hypothesis import Comparison
from planner.report.words import phrases, values
from planner.report.words.designs import words_for
from planner.sentences.plan import assumptions
from planner.sentences.studies import paired
from planner.solver.formula.size import has_effect
from planner.solver.setup import Setup


def _series(items: list[str], separator: str = ",") -> str:
    """A list whose items may hold an "and" of their own: 'a and b, and c and d'."""
    *first, last = items
    if not first or not any(" and " in item or "," in item for item in items):
        return listed(items)
    return f"{separator} ".join([*first, f"and {last}"])


def _of_every_test(setup: Setup, endpoint: str) -> str:
    """'PPVs of 84% and 72%'."""
    label = setup.design.terms[endpoint].label
    noun = phrases.with_article(label) if setup.hypothesis.single_test else phrases.plural(label)
    each = [values.of_test(setup, endpoint, test) for test in range(setup.hypothesis.tests)]
    return f"{noun} of {values.sharing_unit(each)}"


def assumed(setup: Setup) -> str:
    design = setup.design
    items = []
    if design.study.prevalence is not None:
        items.append(words_for(setup).prevalence(percent(design.study.prevalence, values.AS_TYPED)))
    spelled_out = set(setup.hypothesis.endpoints)
    for test, name in enumerate(design.names):
        own = []
        for key in design.tests[test].given:
            label = design.terms[key].label if key in spelled_out else phrases.endpoints_in_full(design, (key,))
            spelled_out.add(key)
            own.append(f"{phrases.with_article(label)} of {values.of_test(setup, key, test)}")
        items.append(listed(own) if setup.hypothesis.single_test else f"{listed(own)} for {name}")
    return design.wording.fill(assumptions.ASSUMED, values=_series(items, ";" if len(items) > 2 else ","))


def short_assumed(setup: Setup) -> str:
    design, population = setup.design, setup.population
    items = []
    if design.study.prevalence is not None:
        items.append(words_for(setup).short_prevalence(percent(design.study.prevalence, values.AS_TYPED)))
    forms = {test.given for test in design.tests}
    if len(forms) == 1:
        items += [_of_every_test(setup, key) for key in forms.pop()]
    else:
        # The size can be recomputed only from what was typed.
        for test, name in enumerate(design.names):
            typed = (
                f"{phrases.with_article(design.terms[key].label)} of {values.of_test(setup, key, test)}"
                for key in design.tests[test].given
            )
            items.append(f"{listed(typed)} for {name}")
    if population.stated_groups:
        items.append(_short_dependence(setup))
    return design.wording.fill(assumptions.ASSUMED, values=_series(items))


def _effects_on(setup: Setup, endpoint: str) -> str:
    """'a difference in PPV of 12 percentage points'."""
    label, comparator = setup.design.terms[endpoint].label, setup.hypothesis.tests - 1
    effects = [setup.effect(Comparison(endpoint, test, comparator)) for test in range(comparator)]
    sizes = values.sharing_unit([values.effect(setup, endpoint, effect) for effect in effects])
    if len(effects) == 1:
        noun = f"{label} ratio" if setup.method.logarithmic else f"difference in {label}"
        return f"{phrases.with_article(noun)} of {sizes}"
    noun = f"{label} ratios" if setup.method.logarithmic else f"differences in {label}"
    return f"{noun} of {sizes}"


def effects(setup: Setup) -> str:
    design, hypothesis = setup.design, setup.hypothesis
    if hypothesis.single_test or (design.goal.n and not has_effect(setup)):
        return ""
    sentence = assumptions.EFFECTS if hypothesis.tests == 2 else assumptions.EFFECTS_AGAINST
    each = [_effects_on(setup, endpoint) for endpoint in hypothesis.endpoints]
    return sentence.format(effects=_series(each), comparator=design.names[-1])


def implied(setup: Setup) -> str:
    """The endpoints' values, unless they were typed."""
    tests = setup.design.tests
    untyped = [key for key in setup.hypothesis.endpoints if any(key not in test.given for test in tests)]
    if not untyped:
        return ""
    return assumptions.IMPLIED.format(values=_series([_of_every_test(setup, endpoint) for endpoint in untyped]))


def dependence(setup: Setup) -> str:
    if not setup.population.stated_groups:
        return ""
    pairs = "the two tests" if setup.hypothesis.tests == 2 else "each pair of tests"
    sentence = paired.DEPENDENCE[setup.design.dependence.scale]
    return setup.design.wording.fill(sentence, pairs=pairs, values=phrases.dependence_phrase(setup))


def _short_dependence(setup: Setup) -> str:
    design, groups = setup.design, setup.population.stated_groups
    adjectives = dict(zip(GROUPS, design.wording.adjectives, strict=True))
    each = [phrases.group_dependence(group, design.names, most=limits.TESTS) for group in groups]
    if len(each) == 2 and len(set(each)) == 1:
        shown = each[0]
    else:
        shown = listed(f"{value} ({adjectives[group.key]})" for value, group in zip(each, groups, strict=True))
    return paired.SHORT_DEPENDENCE[design.dependence.scale].format(values=shown)
