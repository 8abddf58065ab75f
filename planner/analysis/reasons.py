"""Why a table cannot give a statistic. Every null in an analysis comes with one of these."""

from collections.abc import Iterator

import numpy as np

from planner.analysis.observed import Observed
from planner.analysis.results import Analysis, Imputed
from planner.common.errors import Caution
from planner.common.text import counted, listed, percent
from planner.design.endpoints import ENDPOINTS
from planner.design.wording import wording
from planner.inference.method import RATE_TOLERANCE
from planner.inference.nulls import margin_cautions
from planner.model.patterns import of_pair
from planner.sampling.measures import results_used, within_one_result
from planner.sampling.table import PATTERNS

NOT_ESTIMABLE = "not_estimable"
_UNSETTLED = "the restricted fit did not settle on so sparse a table"


def _why_no_value(observed: Observed, endpoint: str, test: int) -> str:
    table, results = observed.table, results_used(endpoint)
    if observed.sampling.partly_verified:
        used = table.layout.results(table.tests)[results, test].any(axis=0)
        unseen = np.where(table.unseen(filled=observed.completed is not None)[:, 0] & used, table.counts[2, :, 0], 0)
        if unseen.any():
            worst = int(unseen.argmax())
            return (
                f"none of the {counted(unseen[worst], 'subject')} with the results "
                f"{table.layout.labels(table.tests)[worst]} was verified"
            )
    if observed.completed is not None and np.isnan(observed.completed.counts).any():
        return "the main-effects imputation model cannot be fitted to these data; use the saturated one"
    by_test = table.layout.by_test
    if within_one_result(endpoint) and not by_test(table.counts.sum(axis=0))[results[0], test, 0]:
        return f"it was never {('positive', 'negative')[results[0]]}"
    for group, name in enumerate(wording(agreement=observed.methods.joint.agreement).adjectives):
        if not by_test(table.counts[group])[:, test].any():
            return f"there are no {name} subjects"
    return f"it has no {'false positives' if endpoint == 'lr_positive' else 'true negatives'}, so the ratio is infinite"


def explain(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    names, each = observed.names, observed.methods.comparisons
    for endpoint, estimates in analysis.estimates.items():
        label = each.terms[endpoint].label
        for test, estimate in enumerate(estimates):
            if estimate.value is None:
                reason = _why_no_value(observed, endpoint, test)
                bound = " Its interval has no upper limit." * (estimate.interval is not None and each.method.restricted)
                yield Caution(NOT_ESTIMABLE, f"The {label} of {estimate.test} cannot be estimated: {reason}.{bound}")
            elif estimate.interval is None and each.method.restricted:
                yield Caution("not_converged", f"The {label} of {estimate.test} has no interval: {_UNSETTLED}.")
            elif estimate.interval is None:
                yield Caution(
                    NOT_ESTIMABLE,
                    f"The {label} of {estimate.test} is at its limit, so it has no Wald interval. Use the "
                    "restricted statistic.",
                )
    for tested in analysis.targets or ():
        if tested.p is None and analysis.estimates[tested.endpoint][0].value is not None:
            reason = (
                _UNSETTLED
                if each.method.inverts
                else "it is at its limit, so it has no variance; use the default statistic"
            )
            yield Caution(NOT_ESTIMABLE, f"The {each.terms[tested.endpoint].label} has no p value: {reason}.")
    for c, compared in zip(each.hypothesis.family, analysis.comparisons, strict=False):
        lacking = [name for name in ("estimate", "interval", "p") if getattr(compared, name) is None]
        values = [analysis.estimates[c.endpoint][test].value for test in c.tests]
        if not lacking:
            continue
        if None in values:
            reason = "one of the two values cannot be estimated"
            rates = observed.sampling.verification(observed.table.counts.shape[1])
            if (
                c.endpoint == "sensitivity"
                and not each.hypothesis.by_detection
                and rates is not None
                and rates[:-1].all()
            ):
                reason += "; their ratio can be, so use the log ratio"
        elif each.method.logarithmic and 0 in values:
            reason = "one of the two values is zero, which has no logarithm; use the difference"
        elif each.method.restricted:
            reason = _UNSETTLED
        elif not (each.in_arms or of_pair(observed.table.counts, *c.tests)[:, 1:3].any()):
            reason = "the two tests agree on every subject, so the difference has no variance"
        else:
            reason = "empty cells leave it with no variance; the restricted statistic can test it"
        what = " or ".join(lacking).replace("or p", "or p value") if lacking != ["p"] else "p value"
        yield Caution(
            "not_converged" if reason == _UNSETTLED else NOT_ESTIMABLE,
            f"The {each.terms[c.endpoint].label} comparison of {' with '.join(compared.tests)} has no {what}: "
            f"{reason}.",
        )
    if analysis.global_ and analysis.global_.p is None:
        known = all(e.value is not None for estimates in analysis.estimates.values() for e in estimates)
        reason = "a value that it needs cannot be estimated"
        if known and observed.methods.joint.method.restricted:
            reason = _UNSETTLED
        elif known:
            reason = "empty cells make its covariance singular; try the restricted statistic"
        yield Caution(NOT_ESTIMABLE, f"There is no global test: {reason}.")
    elif isinstance(analysis.global_, Imputed) and (len(each.hypothesis.endpoints) == 1 or each.in_arms):
        yield Caution(
            NOT_ESTIMABLE, "The pooled likelihood-ratio test is for both endpoints of paired tests, so it is not given."
        )
    if each.method.restricted and len(each.hypothesis.endpoints) == 2 and len(analysis.regions) < len(names) - 1:
        reason = "an estimate is missing or at the edge of its range, or the table is too sparse to trace it"
        yield Caution(NOT_ESTIMABLE, f"A joint confidence region is not given: {reason}.")
    if analysis.targets and "endpoints" not in analysis.settings.model_fields_set:
        message = (
            "The target was applied to the PPV and the NPV. If it is for other measures, name them with --endpoints."
        )
        yield Caution("endpoints_assumed", message)
    yield from _excluded(analysis)
    yield from _doubts(observed)


def _excluded(analysis: Analysis) -> Iterator[Caution]:
    """An adjusted interval is centred on a padded table, and so can miss the plain estimate."""
    rows = [
        (f"{ENDPOINTS[key].label} of {e.test}", e.value, e.interval)
        for key, row in analysis.estimates.items()
        for e in row
    ]
    rows += [
        (f"{ENDPOINTS[c.endpoint].label} comparison of {c.tests[0]} with {c.tests[1]}", c.estimate, c.interval)
        for c in analysis.comparisons
    ]
    missed = [
        f"the {name}"
        for name, value, ends in rows
        if ends
        and ends[0] is not None
        and ends[1] is not None
        and not (value is not None and ends[0] - 1e-12 <= value <= ends[1] + 1e-12)
    ]
    if missed and not analysis.procedures.intervals.method.inverts:
        named = missed if len(missed) <= 4 else [*missed[:3], f"{len(missed) - 3} more"]
        yield Caution(
            "interval_excludes_estimate",
            f"This method's interval does not hold its own estimate for {listed(named)}. The restricted statistic's "
            "always does.",
        )


def _doubts(observed: Observed) -> Iterator[Caution]:
    """Reasons to distrust a result that was given."""
    table, methods = observed.table, observed.methods
    yield from margin_cautions(methods.comparisons, observed.names[0], methods.comparisons.terms)
    empty = any(
        not of_pair(table.counts[:2], a, b).all()
        for a, b in methods.comparisons.hypothesis.pairs
        if table.layout is PATTERNS
    )
    empty |= (table.layout is not PATTERNS or table.tests == 1) and not table.counts[:2].all()
    if (
        empty
        and observed.completed is None
        and "wald" in (methods.comparisons.method.statistic, methods.joint.method.statistic)
    ):
        yield Caution(
            "sparse_cells",
            "The table has empty cells, with which a Wald test can reject too readily. Check it against the "
            "restricted statistic.",
        )
    if methods.comparisons.method.statistic == "discordant":
        rates = table.layout.by_test(table.counts.sum(axis=0))[0, :, 0] / table.counts.sum()
        if np.ptp(rates) > RATE_TOLERANCE:
            yield Caution(
                "unequal_positive_rates",
                f"The tests are positive in {percent(rates.min(), 3)} to {percent(rates.max(), 3)} of subjects. The "
                "discordant-pairs test compares predictive values only where those shares are equal. Use the "
                "restricted statistic.",
            )
