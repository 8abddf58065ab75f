"""Each sampling design in words."""

from dataclasses import dataclass

from planner.model.patterns import labels
from planner.sampling.allocation import ControlRatio, Verification
from planner.sampling.base import Sampling
from planner.text import listed, number, percent


@dataclass(frozen=True)
class DesignWords:
    label: str
    # One clause each: how studies are drawn, and where the variance comes from.
    drawn: str
    variance: str
    # Keys of the references.
    sources: tuple[str, ...] = ()


DESIGN_WORDS = {
    "paired": DesignWords(
        "paired cohort",
        "one multinomial table of disease status by test results",
        "the multinomial distribution of the table of disease status by test results",
    ),
    "case-control": DesignWords(
        "paired case-control",
        "two independent multinomial tables of test results, one for the cases and one for the controls",
        "the two independent multinomial distributions of the cases' and the controls' results",
        ("roldan_nofuentes_case_control",),
    ),
    "two-phase": DesignWords(
        "two-phase (partial verification)",
        "one multinomial table of test results by disease status, with a third row for the unverified",
        "the maximum-likelihood estimates, which scale each pattern's verified counts up to its total "
        "(verification missing at random)",
        ("roldan_nofuentes_missing", "marin_jimenez"),
    ),
}
# What "optimal" chooses, with its verb.
CHOSEN = {ControlRatio.key: "ratio of controls to cases was", Verification.key: "verification rates were"}


def words_for(sampling: Sampling) -> DesignWords:
    return DESIGN_WORDS[sampling.name]


def reference_clause(sampling: Sampling, tests: int) -> str:
    """How subjects get the reference standard, to follow "Every subject will receive all the tests"."""
    allocation = sampling.allocation
    if isinstance(allocation, ControlRatio):
        ratio = allocation.value
        mix = "equal numbers of cases and controls" if ratio == 1 else f"{number(ratio)} controls per case"
        return f". There will be {mix}, as classified by the reference standard"
    return _verified(allocation.value, tests) if isinstance(allocation, Verification) else " and the reference standard"


def _verified(stated: tuple[float, ...], tests: int) -> str:
    rates = [percent(rate) for rate in stated]
    if len(set(rates)) == 1:
        return f", and a random {rates[0]} of them the reference standard"
    if len(set(rates[:-1])) == 1:
        some, rest = ({"100%": "all", "0%": "none"}.get(rate, f"a random {rate}") for rate in rates[-2:])
        who = f"{some} of those with any positive result and to {rest} of the others"
        return f"; the reference standard will then be applied to {who}"
    if tests == 2:
        kinds = ["only the first", "only the second"] if len(rates) == 4 else ["one"]
        shares = [f"{r} of those positive on {k}" for r, k in zip(rates, ["both", *kinds], strict=False)]
        who = listed([*shares, f"{rates[-1]} of those negative on both"])
    elif len(rates) == tests + 1:
        who = f"{listed(rates)} of those with {listed(map(str, range(tests, -1, -1)))} positive results, respectively"
    elif tests <= 4:
        who = f"{listed(rates)} of those with the results {listed(labels(tests))}, respectively"
    else:
        who = f"{percent(min(stated))} to {percent(max(stated))} of them, according to their results"
    return f"; the reference standard will then be applied, at random, to {who}"


def allocation_rows(sampling: Sampling, tests: int) -> list[tuple[str, str]]:
    """Its label and value, for the table of assumptions."""
    allocation = sampling.allocation
    if isinstance(allocation, ControlRatio):
        return [("Controls per case", number(allocation.value, 6))]
    if not isinstance(allocation, Verification):
        return []
    rates = allocation.value
    kinds = labels(tests) if len(rates) == 2**tests else [f"{n} positive" for n in range(tests, -1, -1)]
    shares = (f"{percent(rate, 6)} of {kind}".replace(" ", "\u00a0") for kind, rate in zip(kinds, rates, strict=True))
    return [("Verified", ", ".join(shares))]
