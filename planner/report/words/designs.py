"""Each sampling design in words."""

from dataclasses import dataclass, replace

from planner.common.text import capital, in_words, listed, number, percent
from planner.model.patterns import labels
from planner.sampling.allocation import ControlRatio, Verification
from planner.sampling.unpaired import Unpaired
from planner.solver.setup import Setup


@dataclass(frozen=True)
class DesignWords:
    label: str
    # One clause each: how studies are drawn, and where the variance comes from.
    drawn: str
    variance: str
    # Keys of the references.
    sources: tuple[str, ...] = ()


_SCALED_UP = (
    "the maximum-likelihood estimates, which scale each pattern's verified counts up to its total "
    "(verification missing at random)"
)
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
        _SCALED_UP,
        ("roldan_nofuentes_missing", "marin_jimenez"),
    ),
    "unpaired": DesignWords(
        "parallel-arm",
        "one multinomial table of disease status by test result for each arm",
        "each arm's own multinomial distribution",
    ),
}
# What "optimal" chooses, with its verb.
CHOSEN = {ControlRatio.key: "ratio of controls to cases was", Verification.key: "verification rates were"}


def design_label(name: str, tests: int) -> str:
    return DESIGN_WORDS[name].label.removeprefix("paired " * (tests == 1))


def words_for(setup: Setup) -> DesignWords:
    words, design = DESIGN_WORDS[setup.sampling.name], setup.design
    if not design.has_dependence:
        words = replace(words, label=design_label(setup.sampling.name, len(design.tests)), sources=())
    if design.in_arms and setup.sampling.partly_verified:
        words = replace(words, drawn=f"{words.drawn}, with a third row for the unverified")
    if design.study.agreement:
        drawn, variance = (
            text.replace("disease status", "comparator result") for text in (words.drawn, words.variance)
        )
        words = replace(words, label=f"{words.label} agreement", drawn=drawn, variance=variance)
    return words


def arm_shares(sampling: Unpaired) -> str:
    least = min(sampling.ratio, 1)
    parts = [*[number(sampling.ratio / least)] * (sampling.arms - 1), number(1 / least)]
    return "equal numbers" if sampling.ratio == 1 else f"the ratio {':'.join(parts)}"


def conduct(setup: Setup) -> str:
    """Who gets which test, and who gets the reference standard."""
    sampling, tests, reference = setup.sampling, setup.hypothesis.tests, setup.design.wording.reference
    allocation = sampling.allocation
    which = {1: "the test", 2: "both tests"}.get(tests, f"all {in_words(tests)} tests")
    opening = f"Every subject will receive {which}"
    if isinstance(sampling, Unpaired):
        opening = f"Subjects will be allocated in {arm_shares(sampling)} to receive one of the tests"
    if isinstance(allocation, ControlRatio):
        ratio = allocation.value
        mix = "equal numbers of cases and controls" if ratio == 1 else f"{number(ratio)} controls per case"
        return f"{opening}. There will be {mix}, as classified by {reference}."
    if allocation is None:
        return f"{opening}{', and all will receive' if setup.design.in_arms else ' and'} {reference}."
    return f"{opening}; {reference} will then be applied to {verified(setup)}."


def _share(rate: float) -> str:
    return "all" if rate == 1 else f"a random {percent(rate)}" if rate else "none"


def verified(setup: Setup, most: int = 4) -> str:
    """'all of those with a positive result and none of the others'."""
    allocation, tests = setup.sampling.allocation, setup.hypothesis.tests
    assert isinstance(allocation, Verification)
    stated, rates = allocation.value, [percent(rate, 6) for rate in allocation.value]
    if len(set(rates)) == 1:
        return f"{_share(stated[0])} of them"
    if len(set(rates[:-1])) == 1:
        some = "any" if setup.design.has_dependence else "a"
        return f"{_share(stated[0])} of those with {some} positive result and to {_share(stated[-1])} of the others"
    if tests == 2:
        kinds = ["only the first", "only the second"] if len(rates) == 4 else ["one"]
        shares = [f"{r} of those positive on {k}" for r, k in zip(rates, ["both", *kinds], strict=False)]
        who = listed([*shares, f"{rates[-1]} of those negative on both"])
    elif len(rates) == tests + 1:
        who = f"{listed(rates)} of those with {listed(map(str, range(tests, -1, -1)))} positive results, respectively"
    elif tests <= most:
        who = f"{listed(rates)} of those with the results {listed(labels(tests))}, respectively"
    else:
        who = f"{percent(min(stated))} to {percent(max(stated))} of them, according to their results"
    return f"a random {who}"


def allocation_rows(setup: Setup) -> list[tuple[str, str]]:
    """Each label and value, for the table of assumptions."""
    sampling, tests = setup.sampling, setup.hypothesis.tests
    rows = [("Arms", f"In {arm_shares(sampling)}")] if isinstance(sampling, Unpaired) else []
    if isinstance(sampling.allocation, ControlRatio):
        return [("Controls per case", number(sampling.allocation.value, 6))]
    if sampling.allocation is None:
        return rows
    rates = sampling.allocation.value
    if len(set(rates[:-1])) == 1:
        return [*rows, ("Verified", capital(verified(setup).replace(" and to ", " and ")))]
    kinds = labels(tests) if len(rates) == 2**tests else [f"those with {n} positive" for n in range(tests, -1, -1)]
    shares = (f"{percent(rate, 6)} of {kind}".replace(" ", "\u00a0") for kind, rate in zip(kinds, rates, strict=True))
    return [*rows, ("Verified", ", ".join(shares))]
