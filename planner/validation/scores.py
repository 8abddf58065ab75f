"""AUCs of made-up data, against pROC 1.19.1 and, with clusters, the FDA's doAUCcluster."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.validation import made_up
from planner.validation.findings import Finding, findings


@dataclass(frozen=True)
class _Paired:
    name: str
    data: str
    aucs: str
    variances: str
    # The difference, the ends of its 95% interval, and p.
    comparison: str
    z: str | None = None


_PROC = (
    _Paired(
        "120 ratings",
        made_up.RATINGS,
        aucs="0.8202963 0.7422222",
        variances="0.001413875 0.001985770",
        comparison="0.07807407 -0.003401319 0.1595495 0.06036171",
        z="1.878142",
    ),
    _Paired(
        "200 scores",
        made_up.SCORES,
        aucs="0.8512500 0.7819048",
        variances="0.0007083471 0.001210853",
        comparison="0.06934524 0.01185026 0.1268402 0.01808217",
        z="2.363931",
    ),
    _Paired(
        "24 ratings",
        made_up.FEW_RATINGS,
        aucs="0.9642857 0.8857143",
        variances="0.001275510 0.004140938",
        comparison="0.07857143 -0.07030415 0.2274470 0.3009483",
        z="1.034402",
    ),
)
_CLUSTERED = (
    _Paired(
        "219 lesions",
        made_up.MANY_LESIONS,
        aucs="0.9279095 0.8442979",
        variances="0.0002528077 0.0008102819",
        comparison="0.08361162 0.02756795 0.1396553 0.003454840",
    ),
    _Paired(
        "50 lesions",
        made_up.FEW_LESIONS,
        aucs="0.9456169 0.8092532",
        variances="0.001178641 0.005211887",
        comparison="0.1363636 -0.01230520 0.2850325 0.07221831",
    ),
)
# Test 1 of the first data against test 2 of the second: z, and its p by the normal distribution.
_ARMS = (
    ("Arms of 120 and 200", made_up.RATINGS, made_up.SCORES, "0.7493648 0.4536373"),
    ("Arms of 24 and 120", made_up.FEW_RATINGS, made_up.RATINGS, "3.888509 0.0001008620"),
)


def _paired(case: _Paired, cluster: str | None) -> Iterator[Finding]:
    analysis = made_up.analysed("patient,disease,A,B", made_up.units(case.data), scores="A,B", cluster=cluster)
    first, second = analysis.estimates["auc"]
    (compared,) = analysis.comparisons
    lower, upper = compared.interval or (None, None)
    yield from findings(case.name, case.aucs, {"AUC 1": first.value, "AUC 2": second.value})
    yield from findings(
        case.name, case.variances, {"variance 1": first.se and first.se**2, "variance 2": second.se and second.se**2}
    )
    yield from findings(
        case.name,
        case.comparison,
        {"difference": compared.estimate, "lower limit": lower, "upper limit": upper, "p": compared.p},
    )
    if case.z:
        yield from findings(case.name, case.z, {"z": compared.z})


def _in_arms(name: str, first: str, second: str, published: str) -> Iterator[Finding]:
    rows = [("A", disease, score) for _, disease, score, _ in made_up.units(first)]
    rows += [("B", disease, score) for _, disease, _, score in made_up.units(second)]
    (compared,) = made_up.analysed("arm,disease,score", rows, scores="score", arm="arm", arms="A,B").comparisons
    return findings(name, published, {"z": compared.z, "p, by the normal distribution": compared.p})


def delong() -> Iterator[Finding]:
    for case in _PROC:
        yield from _paired(case, cluster=None)
    for arms in _ARMS:
        yield from _in_arms(*arms)


def clustered() -> Iterator[Finding]:
    for case in _CLUSTERED:
        yield from _paired(case, cluster="patient")


SOURCES = {
    "AUCs by DeLong's method (pROC 1.19.1)": delong,
    "Clustered AUCs (doAUCcluster, of mitoticFigureCounts 1.0)": clustered,
}
