"""The tests as the design states them. What is left out, because it cannot matter, gets a placeholder."""

from collections.abc import Sequence

from planner.common.errors import refuse
from planner.common.text import proportion
from planner.design.endpoints import LIKELIHOOD_RATIOS, OUTCOME_RATE, PREVALENCE, SENSITIVITY_SPECIFICITY, partner
from planner.design.facts import Fit, Unattainable, tables_that_fit
from planner.design.schema import DISCORDANT_RATE, Design, Matrix
from planner.design.stated import fits
from planner.model.accuracy import Accuracy

# For a sensitivity or a specificity on which the facts have no bearing.
_PLACEHOLDER = 0.9
_SHARES_BY_RESULT = {"recall_rate", "negative_rate", OUTCOME_RATE}


def working_prevalence(design: Design) -> float:
    """The known one; or else a placeholder, midway between the least and the most that all the facts allow."""
    found = fits(design)
    if PREVALENCE in found[0].known:
        return found[0].known[PREVALENCE]
    lows, highs = zip(*(fit.span(PREVALENCE) for fit in found), strict=True)
    least, most = max(lows), min(highs)
    if least > most:
        place = lows.index(least)
        raise refuse(
            f"tests.{place + 1}.{design.tests[place].given[0]}",
            f"This is out of range: the tests share one prevalence, which must be at least {proportion(least)} for "
            f"this test and at most {proportion(most)} for test {highs.index(most) + 1}.",
        )
    if design.dependence.scale == DISCORDANT_RATE and design.has_dependence:
        diseased = _positive_on_any(design.dependence.diseased, lows)
        well = _positive_on_any(design.dependence.non_diseased, [1 - high for high in highs])
        if diseased < 1 - well:
            least, most = max(least, diseased), min(most, 1 - well)
    return float(least + most) / 2


def _positive_on_any(discordant: float | Matrix | None, positive: Sequence[float]) -> float:
    """The share of everyone who are in one group and positive on some test: exact for two tests, else a bound."""
    if len(positive) == 2 and discordant is not None and not isinstance(discordant, tuple):
        return (sum(positive) + discordant) / 2
    return sum(positive)


def accuracy_of(fit: Fit, prevalence: float) -> Accuracy:
    """One of the tests that fit the facts at this prevalence, with the names of the measures that they all share."""
    known = frozenset(fit.known)
    if known - {PREVALENCE} <= _SHARES_BY_RESULT and "recall_rate" in known:
        # A test that ignores the disease has this positive rate at every prevalence.
        rate = fit.known["recall_rate"]
        return Accuracy(sensitivity=rate, specificity=1 - rate, known=known)
    chosen: Fit | None = fit
    if len(fit.sets) > 1:
        # Two tables that differ in their prevalence: only what the proportions give is used.
        known -= set(LIKELIHOOD_RATIOS)
        chosen = tables_that_fit({measure: fit.known[measure] for measure in known})
    if chosen and PREVALENCE not in known:
        chosen = chosen.where(PREVALENCE, prevalence)
    for measure in SENSITIVITY_SPECIFICITY:
        if chosen and measure not in chosen.known:
            free = partner(measure) in chosen.known
            chosen = chosen.where(measure, _PLACEHOLDER if free else sum(chosen.span(measure)) / 2)
    if chosen is None:
        raise Unattainable(fit.used[-1][0], "No prevalence fits both this test and the others.")
    values = chosen.known | fit.known
    return Accuracy(values["sensitivity"], values["specificity"], known)
