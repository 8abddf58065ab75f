"""The sentences that state a design's assumptions, and what follows from them."""

from planner.common import limits
from planner.common.text import listed, percent, sentences
from planner.design.endpoints import OUTCOME_RATE, PREVALENCE
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE, Design, DiagnosticTest
from planner.inference.hypothesis import Comparison
from planner.report.words import phrases, values, wrong_prevalence
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.sentences.plan import assumptions
from planner.sentences.studies import outcome, paired
from planner.solver.formula.size import has_effect
from planner.solver.setup import Setup


def _fact(setup: Setup, key: str, test: int, *, in_full: bool = False) -> str:
    """'a PPV of 84%', 'a negative result in 50% of subjects'."""
    design, value = setup.design, values.of_test(setup, key, test)
    if key in assumptions.SHARE_OF_RESULTS:
        return design.wording.fill(assumptions.SHARE_OF_RESULTS[key], value=value)
    label = phrases.endpoints_in_full(design, (key,)) if in_full else design.terms[key].label
    return f"{phrases.with_article(label)} of {value}"


def _assumed_outcome(setup: Setup) -> str:
    design = setup.design
    each = (
        outcome.VALUE_IN_ARM.format(value=values.of_test(setup, OUTCOME_RATE, arm), test=name)
        for arm, name in enumerate(design.names)
    )
    return design.wording.fill(outcome.ASSUMED, measure=design.terms[OUTCOME_RATE].label, values=listed(each))


def _implied_prevalence(setup: Setup) -> str:
    """Only where the rest of the paragraph builds on it, as a cohort's does."""
    design, population = setup.design, setup.population
    if design.study.prevalence is not None or not population.knows(PREVALENCE):
        return ""
    if setup.sampling.external_prevalence and not wrong_prevalence.enters_the_analysis(setup):
        return ""
    name = design.wording.prevalence
    return assumptions.IMPLIED_PREVALENCE.format(name=name, value=percent(population.prevalence, 3))


def _missed_rate_means(design: Design) -> str:
    """It is easily taken for the share of the diseased who are missed."""
    if not any("missed_rate" in test.given for test in design.tests):
        return ""
    diseased, _ = design.wording.adjectives
    return design.wording.fill(assumptions.MISSED_RATE_MEANS, diseased=diseased)


def _of_every_test(setup: Setup, endpoint: str) -> str:
    """'PPVs of 84% and 72%'."""
    if setup.hypothesis.single_test:
        return _fact(setup, endpoint, 0)
    label = phrases.fact_label(setup.design, endpoint)
    noun = phrases.plural(label)
    each = [values.of_test(setup, endpoint, test) for test in range(setup.hypothesis.tests)]
    return f"{noun} of {values.sharing_unit(each)}"


def assumed(setup: Setup) -> str:
    design = setup.design
    if phrases.is_about_an_outcome(design):
        return _assumed_outcome(setup)
    items = []
    if design.study.prevalence is not None:
        items.append(words_for(setup).prevalence(percent(design.study.prevalence, values.AS_TYPED)))
    spelled_out = set(setup.hypothesis.endpoints)
    for test, name in enumerate(design.names):
        own = []
        for key in phrases.typed_keys(design.tests[test]):
            own.append(_fact(setup, key, test, in_full=key not in spelled_out))
            spelled_out.add(key)
        items.append(listed(own) if setup.hypothesis.single_test else f"{listed(own)} for {name}")
    return design.wording.fill(assumptions.ASSUMED, values=phrases.series(items, ";" if len(items) > 2 else ","))


def explanations(setup: Setup) -> str:
    """What a reader needs, to make sense of the values as they were stated."""
    return sentences(_missed_rate_means(setup.design), _implied_prevalence(setup), words_for(setup).weighting)


def short_assumed(setup: Setup) -> str:
    design = setup.design
    if phrases.is_about_an_outcome(design):
        return _assumed_outcome(setup)
    items = []
    if design.study.prevalence is not None:
        items.append(words_for(setup).short_prevalence(percent(design.study.prevalence, values.AS_TYPED)))
    forms = {phrases.typed_keys(test) for test in design.tests}
    if len(forms) == 1:
        items += [_of_every_test(setup, key) for key in forms.pop()]
    else:
        # The size can be recomputed only from what was typed.
        for test, name in enumerate(design.names):
            typed = (_fact(setup, key, test) for key in design.tests[test].given)
            items.append(f"{listed(typed)} for {name}")
    if phrases.stated_dependence(setup):
        items.append(_short_dependence(setup))
    return design.wording.fill(assumptions.ASSUMED, values=phrases.series(items))


def _effects_on(setup: Setup, endpoint: str) -> str:
    """'a difference in PPV of 12 percentage points'."""
    label = "rate" if endpoint == OUTCOME_RATE else setup.design.terms[endpoint].label
    comparator = setup.hypothesis.tests - 1
    effects = [setup.effect(Comparison(endpoint, test, comparator)) for test in range(comparator)]
    sizes = values.sharing_unit([values.effect(setup, endpoint, effect) for effect in effects])
    if len(effects) == 1:
        noun = f"{label} ratio" if setup.method.logarithmic else f"difference in {label}"
        return f"{phrases.with_article(noun)} of {sizes}"
    noun = f"{label} ratios" if setup.method.logarithmic else f"differences in {label}"
    return f"{noun} of {sizes}"


def _effects(setup: Setup, sentence: str) -> str:
    design, hypothesis = setup.design, setup.hypothesis
    if hypothesis.single_test or (design.goal.n and not has_effect(setup)):
        return ""
    each = [_effects_on(setup, endpoint) for endpoint in hypothesis.endpoints]
    return sentence.format(effects=phrases.series(each), comparator=design.names[-1])


def _has_one_effect(setup: Setup) -> bool:
    return setup.hypothesis.tests == 2 and len(setup.hypothesis.endpoints) == 1


def _effect_leads(setup: Setup) -> bool:
    return _has_one_effect(setup) and kind_words(setup.design).effect_leads


def target_effect(setup: Setup) -> str:
    """Where the study is sized on one difference or ratio, which then stands beside the assumptions."""
    return _effects(setup, assumptions.EFFECT) if _effect_leads(setup) else ""


def several_effects(setup: Setup) -> str:
    if _effect_leads(setup):
        return ""
    return _effects(setup, assumptions.EFFECTS if setup.hypothesis.tests == 2 else assumptions.EFFECTS_AGAINST)


def _is_typed(test: DiagnosticTest, key: str) -> bool:
    return key in test.facts or key in phrases.typed_keys(test)


def implied(setup: Setup) -> str:
    """The endpoints' values, unless they were typed."""
    tests = setup.design.tests
    untyped = [key for key in setup.hypothesis.endpoints if not all(_is_typed(test, key) for test in tests)]
    if not untyped:
        return ""
    return assumptions.IMPLIED.format(values=phrases.series([_of_every_test(setup, endpoint) for endpoint in untyped]))


def dependence(setup: Setup) -> str:
    if not phrases.stated_dependence(setup):
        return ""
    pairs = kind_words(setup.design).pairs()
    sentence = paired.DEPENDENCE[setup.design.dependence.scale]
    return setup.design.wording.fill(sentence, pairs=pairs, values=phrases.dependence_phrase(setup))


def _short_dependence(setup: Setup) -> str:
    design, by_group = setup.design, phrases.stated_dependence(setup, most=limits.TESTS)
    adjectives = dict(zip(GROUPS, design.wording.adjectives, strict=True))
    each = list(by_group.values())
    if design.dependence.scale == DISCORDANT_RATE:
        shown = phrases.dependence_phrase(setup)
    elif len(each) == 2 and len(set(each)) == 1:
        shown = each[0]
    else:
        shown = listed(f"{value} ({adjectives[group]})" for group, value in by_group.items())
    return paired.SHORT_DEPENDENCE[design.dependence.scale].format(values=shown)
