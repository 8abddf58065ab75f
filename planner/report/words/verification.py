"""Who gets the reference standard, and how the others are analysed."""

from dataclasses import replace

from planner.common.text import capital, listed, percent
from planner.inference.choices import is_binomial
from planner.model.patterns import labels
from planner.report.words import phrases
from planner.report.words.values import AS_TYPED
from planner.sampling.allocation import ArmVerification, Verification
from planner.sentences.studies import partly_verified
from planner.solver.setup import Setup

# With more tests than this, a rate for each pattern of results is too much for a sentence.
_MOST_TESTS = 4


def _rates(setup: Setup) -> tuple[float, ...]:
    """From the subjects who are positive on every test to those who are negative on all."""
    allocation = setup.sampling.allocation
    assert isinstance(allocation, Verification)
    return allocation.value


def _share(rate: float) -> str:
    if rate == 1:
        return "all"
    return f"a random {percent(rate)}" if rate else "none"


def _differs_by_arm(setup: Setup) -> bool:
    allocation = setup.sampling.allocation
    return isinstance(allocation, ArmVerification) and allocation.differs_by_arm


def _verified_in_arm(name: str, after_positive: float, after_negative: float) -> str:
    if after_positive == after_negative:
        return partly_verified.ALL_OF_AN_ARM.format(share=_share(after_positive), test=name)
    who = partly_verified.AFTER_ONE_RESULT.format(positive=_share(after_positive), negative=_share(after_negative))
    return partly_verified.IN_AN_ARM.format(verified=who, test=name)


def verified(setup: Setup, *, short: bool = False) -> str:
    """'all of those with a positive result and none of the others'. The `short` form leaves no rate out."""
    rates, tests = _rates(setup), setup.hypothesis.tests
    if _differs_by_arm(setup):
        arms = zip(setup.design.names, rates[::2], rates[1::2], strict=True)
        return phrases.series([_verified_in_arm(*arm) for arm in arms])
    *after_a_positive, after_no_positive = rates
    shown = [percent(rate, AS_TYPED) for rate in rates]
    if len(set(rates)) == 1:
        return partly_verified.SAME_SHARE.format(share=_share(after_no_positive))
    if len(set(after_a_positive)) == 1:
        phrase = partly_verified.AFTER_ANY_RESULT if setup.design.has_dependence else partly_verified.AFTER_ONE_RESULT
        return phrase.format(positive=_share(after_a_positive[0]), negative=_share(after_no_positive))
    by_count = len(rates) == tests + 1
    if tests == 2 and (by_count or not short):
        phrase = partly_verified.BY_COUNT_OF_TWO if by_count else partly_verified.BY_PATTERN_OF_TWO
        return phrase.format(*shown)
    if by_count:
        return partly_verified.BY_COUNT.format(rates=listed(shown), counts=listed(map(str, range(tests, -1, -1))))
    if short or tests <= _MOST_TESTS:
        return partly_verified.BY_PATTERN.format(rates=listed(shown), patterns=listed(labels(tests)))
    return partly_verified.IN_A_RANGE.format(least=percent(min(rates)), most=percent(max(rates)))


def row(setup: Setup) -> tuple[str, str]:
    """For the table of assumptions."""
    rates, tests = _rates(setup), setup.hypothesis.tests
    label = setup.design.wording.fill(partly_verified.ROW_VERIFIED)
    if len(set(rates[:-1])) == 1 or _differs_by_arm(setup):
        return label, capital(verified(setup))
    kinds = labels(tests) if len(rates) == 2**tests else [f"those with {n} positive" for n in range(tests, -1, -1)]
    shares = (f"{percent(rate, AS_TYPED)} of {kind}" for kind, rate in zip(kinds, rates, strict=True))
    # A line may break only between two shares.
    return label, ", ".join(share.replace(" ", "\u00a0") for share in shares)


def method_for_unverified(setup: Setup) -> str:
    """Nothing where the analysis has no use for them."""
    method = setup.method
    if set(_rates(setup)) == {1}:
        return ""
    if method.imputed:
        return partly_verified.IMPUTATION.format(
            count=f"{method.imputations:,}",
            model="saturated" if method.imputation_model == "saturated" else "main-effects logistic",
            rule="combining their p values" if setup.hypothesis.joint else "Rubin's rules",
        )
    plain_proportions = is_binomial(setup.hypothesis, replace(setup.sampling, cluster_size=None))
    if plain_proportions and set(_rates(setup)) <= {0, 1}:
        return ""
    return partly_verified.LIKELIHOOD
