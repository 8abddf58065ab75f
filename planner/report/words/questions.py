"""What a study sets out to show: the choice among the kinds of question, and the filling of their blanks."""

from planner.common.text import in_words, listed, percent, sentences
from planner.design.endpoints import OUTCOME_RATE
from planner.report.words import phrases, values
from planner.report.words.designs import words_for
from planner.sentences.questions import (
    Claim,
    criteria,
    difference,
    minimum,
    non_inferiority,
    precision,
    rules,
    superiority,
    target,
)
from planner.sentences.questions import superiority_by_margin as by_margin
from planner.sentences.studies import outcome
from planner.solver.setup import Setup

# The short paragraph counts the tests where there are more than this.
_MOST_NAMES = 3


def claim_of(setup: Setup, endpoint: str) -> Claim:
    hypothesis = setup.hypothesis
    higher_is_better = hypothesis.better(endpoint) > 0
    if phrases.counts_either_way(hypothesis):
        return target.EITHER_WAY if hypothesis.single_test else difference.EITHER_WAY
    if hypothesis.single_test:
        return target.HIGHER_IS_BETTER if higher_is_better else target.LOWER_IS_BETTER
    handicap = setup.procedure.handicap(endpoint)
    if handicap == 0:
        return superiority.HIGHER_IS_BETTER if higher_is_better else superiority.LOWER_IS_BETTER
    if handicap > 0 and setup.method.logarithmic:
        return non_inferiority.RATIO_HIGHER_IS_BETTER if higher_is_better else non_inferiority.RATIO_LOWER_IS_BETTER
    if handicap > 0:
        return non_inferiority.HIGHER_IS_BETTER if higher_is_better else non_inferiority.LOWER_IS_BETTER
    if setup.method.logarithmic:
        return by_margin.RATIO_HIGHER_IS_BETTER if higher_is_better else by_margin.RATIO_LOWER_IS_BETTER
    return by_margin.HIGHER_IS_BETTER if higher_is_better else by_margin.LOWER_IS_BETTER


def _contenders(setup: Setup) -> tuple[str, str]:
    """What must do well, and against what."""
    hypothesis, names = setup.hypothesis, setup.design.names
    if hypothesis.tests <= 2:
        return names[0], names[-1]
    noun = "arm" if phrases.is_about_an_outcome(setup.design) else "test"
    if hypothesis.comparisons == "all_pairs":
        if hypothesis.co_primary:
            return f"each {noun}", f"every {noun} listed after it"
        return f"at least one {noun}", f"{phrases.with_article(noun)} listed after it"
    return f"each other {noun}" if hypothesis.co_primary else f"at least one other {noun}", names[-1]


def _blanks(setup: Setup, endpoint: str) -> dict[str, str]:
    test, comparator = _contenders(setup)
    measure = setup.design.terms[endpoint].label
    return {
        "test": test,
        "comparator": comparator,
        "measure": measure,
        "a_measure": phrases.with_article(measure),
        "null": values.null(setup, endpoint),
        "distance": values.contrast(setup, endpoint, abs(setup.procedure.null_value(endpoint))),
    }


def _opening(setup: Setup, design: str, measures: str, tests: str) -> str:
    hypothesis, names = setup.hypothesis, setup.design.names
    against_last = hypothesis.tests > 2 and hypothesis.comparisons == "against_last" and not hypothesis.joint
    if hypothesis.single_test:
        sentence = precision.OPENING if setup.design.for_precision else target.OPENING
    elif phrases.is_about_an_outcome(setup.design):
        sentence = outcome.OPENING_AGAINST_LAST if against_last else outcome.OPENING
    elif against_last:
        sentence = difference.OPENING_AGAINST_LAST
    else:
        sentence = difference.OPENING
    return sentence.format(design=design, measures=measures, tests=tests, comparator=names[-1])


def opening(setup: Setup) -> str:
    measures = phrases.endpoints_in_full(setup.design, setup.hypothesis.endpoints)
    return _opening(setup, words_for(setup).label, measures, listed(setup.design.names))


def short_opening(setup: Setup) -> str:
    """The opening and the aims in one sentence."""
    hypothesis, names = setup.hypothesis, setup.design.names
    design = words_for(setup).short_label
    if setup.design.for_precision or (phrases.counts_either_way(hypothesis) and not hypothesis.single_test):
        measures = listed(setup.design.terms[endpoint].label for endpoint in hypothesis.endpoints)
        nouns = "arms" if phrases.is_about_an_outcome(setup.design) else "tests"
        tests = listed(names) if len(names) <= _MOST_NAMES else f"{in_words(len(names))} {nouns}"
        return _opening(setup, design, measures, tests)
    claims = [claim_of(setup, endpoint).short.format(**_blanks(setup, endpoint)) for endpoint in hypothesis.endpoints]
    test, comparator = _contenders(setup)
    if hypothesis.tests > 2 and hypothesis.comparisons == "against_last":
        test = listed(names[:-1])
    sentence = target.SHORT_OPENING if hypothesis.single_test else superiority.SHORT_OPENING
    conjunction = "and" if hypothesis.co_primary else "or"
    return sentence.format(design=design, test=test, comparator=comparator, claims=listed(claims, conjunction))


def aims(setup: Setup) -> str:
    """In one sentence. A global test, and an interval, have none beyond the opening."""
    hypothesis = setup.hypothesis
    if setup.design.for_precision or hypothesis.joint:
        return ""
    if len(hypothesis.endpoints) == 1:
        (endpoint,) = hypothesis.endpoints
        return claim_of(setup, endpoint).aim.format(**_blanks(setup, endpoint))
    if hypothesis.single_test:
        sentence = target.AIMS
    elif phrases.counts_either_way(hypothesis):
        sentence = difference.AIMS
    else:
        sentence = superiority.AIMS
    claims = [claim_of(setup, each).among_several.format(**_blanks(setup, each)) for each in hypothesis.endpoints]
    test, comparator = _contenders(setup)
    conjunction = "and" if hypothesis.co_primary else "or"
    return sentence.format(test=test, comparator=comparator, claims=listed(claims, conjunction))


def rule_on_estimates(setup: Setup) -> str:
    """What the estimates themselves must reach, if anything."""
    if setup.hypothesis.minimum_observed is None:
        return ""
    sentence = minimum.ALONE if setup.design.for_precision else minimum.BESIDE_TARGET
    return sentence.format(rules=values.minimums(setup))


def _estimate(setup: Setup, endpoint: str) -> str:
    measure = "rate" if endpoint == OUTCOME_RATE else setup.design.terms[endpoint].label
    if setup.hypothesis.single_test:
        return f"the {measure}"
    which = "every" if setup.hypothesis.tests > 2 else "the"
    return f"{which} {measure} {'ratio' if setup.method.logarithmic else 'difference'}"


def success(setup: Setup) -> str:
    """Success as a confidence bound, but only where an interval and the test are bound to agree."""
    procedure, hypothesis = setup.procedure, setup.hypothesis
    if setup.design.for_precision:
        return ""
    if hypothesis.joint:
        return rules.GLOBAL_MEANING
    has_own_interval = procedure.for_intervals() == procedure
    if not has_own_interval or not (hypothesis.single_comparison or hypothesis.co_primary):
        return ""
    confidence = percent(1 - 2 * procedure.nominal_alpha / hypothesis.sides)
    with_looks, parts = phrases.has_looks(setup.design), []
    for endpoint in hypothesis.endpoints:
        criterion = claim_of(setup, endpoint).criterion
        sentence = criteria.AT_A_LOOK[criterion] if with_looks else criterion
        estimate, null = _estimate(setup, endpoint), values.null(setup, endpoint)
        parts.append(sentence.format(confidence=confidence, estimate=estimate, null=null))
    if with_looks and not hypothesis.single_comparison:
        parts.append(criteria.AT_ONE_LOOK)
    return sentences(*parts)
