"""Each published value, and how pvplanner recomputes it through the functions that users call.

The values have more digits than the papers print: they were recomputed independently from the papers' data.
"""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from planner import api
from planner.analysis.results import Analysis, ChiSquare, Estimate, Imputed
from planner.design.document import parse_design, vary
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Design
from planner.examples import examples
from planner.report.words.method_names import SCALE_WORDS, STATISTIC_NAMES
from planner.solver.formula.allocation import set_up
from planner.solver.formula.approximation import approximate
from planner.solver.formula.size import unrounded_size
from planner.validation.findings import Finding

REPLICATES = 60_000
_METHODS: dict[str, dict[str, Any]] = {
    f"{scale_code}{suffix}": {"scale": scale, "statistic": statistic}
    for suffix, statistic in (("", "wald"), ("(a)", "adjusted"), ("(p)", "pooled"))
    for scale_code, scale in (("d", "difference"), ("LR", "log_ratio"), ("R", "ratio"))
}
_NAMES = {
    code: f"{STATISTIC_NAMES[method['statistic']]}, {SCALE_WORDS[method['scale']]}" for code, method in _METHODS.items()
}
_RATIOS = ["lr_positive", "lr_negative"]

CASS = [473, 81, 29, 25], [22, 44, 46, 151]
SECOND_TABLE = [152, 17, 7, 36], [25, 10, 11, 290]
TRYPANOSOMIASIS = [57, 4, 6, 8], [1, 4, 0, 60]
ALZHEIMER = [31, 5, 3, 1], [25, 10, 19, 55], [22, 6, 65, 346]
STENOSIS = [457, 30, 84, 5, 34, 0, 7, 1], [41, 23, 5, 61, 16, 86, 32, 95], [92, 31, 85, 120, 42, 195, 88, 825]


def _several(names: Iterable[str], published: str, ours: Iterable[float | None], slack: float = 0) -> Iterator[Finding]:
    for name, digits, value in zip(names, published.split(), ours, strict=True):
        yield Finding(name, digits, value, slack)


def _chi2(analysis: Analysis) -> float | None:
    assert isinstance(analysis.global_, ChiSquare)
    return analysis.global_.chi2


def _own(analysis: Analysis) -> dict[str, Estimate]:
    return {
        f"{ENDPOINTS[endpoint].label} of {estimate.test.lower()}": estimate
        for endpoint, estimates in analysis.estimates.items()
        for estimate in estimates
    }


def _estimates(analysis: Analysis, published: str, prefix: str = "", slack: float = 0) -> Iterator[Finding]:
    own = _own(analysis)
    return _several((prefix + name for name in own), published, (estimate.value for estimate in own.values()), slack)


def _standard_errors(analysis: Analysis, published: str, prefix: str) -> Iterator[Finding]:
    own = _own(analysis)
    names = (f"{prefix}standard error, {name}" for name in own)
    return _several(names, published, (estimate.se for estimate in own.values()))


def _power(name: str, published: str, design: Design, n: int) -> Finding:
    """The published figure was simulated too, with independent draws, so both errors count."""
    result = api.simulate(design, n, replicates=REPLICATES)
    assert result.power is not None and result.power_se is not None
    theirs = math.sqrt(result.power * (1 - result.power) / REPLICATES)
    return Finding(name, published, result.power, 4 * math.hypot(theirs, result.power_se))


def sample_size() -> Iterator[Finding]:
    design = api.load_design(examples()["moskowitz-pepe"])
    setup = set_up(design)
    yield Finding("variance of the log ratio", "0.7424", float(approximate(setup).per_subject[0, 0]))
    yield Finding("size, unrounded", "191.26", unrounded_size(setup))
    yield Finding("size", "192", api.closed_form(design).n)
    yield _power(f"simulated power at 192: {_NAMES['LR']}", "0.949", design, 192)
    yield _power(f"simulated power at 192: {_NAMES['d(p)']}", "0.933", _with_method(design, "d(p)"), 192)


def coronary_surgery() -> Iterator[Finding]:
    for code, published in {
        "d": "0.80203 23.72539 25.94449",
        "LR": "0.80014 22.43735 24.36602",
        "R": "0.80016 22.50627 24.44511",
        "d(a)": "0.80879 23.43945 25.67651",
        "LR(a)": "0.80687 22.19515 24.14475",
        "R(a)": "0.80688 22.26235 24.22210",
        "d(p)": "0.80706 22.50225 24.78243",
        "LR(p)": "0.80758 22.24987 24.48633",
        "R(p)": "0.80759 22.31821 24.56620",
    }.items():
        found = api.analyze_counts(*CASS, None, **_METHODS[code])
        names = (f"{_NAMES[code]}: {what}" for what in ("z² PPV", "z² NPV", "global χ²"))
        yield from _several(names, published, [*(c.chi2 for c in found.comparisons), _chi2(found)])
    for statistic, published in {
        "score": "0.80154 23.57935",
        "bennett": "0.79987 20.22030",
        "bennett_unrestricted": "0.80282 22.29017",
        "wu": "0.80263 22.14528",
    }.items():
        ours = (c.chi2 for c in api.analyze_counts(*CASS, statistic=statistic).comparisons)
        yield from _several((f"{STATISTIC_NAMES[statistic]}: z² {e}" for e in ("PPV", "NPV")), published, ours)
    for code, published in {
        "d": "-0.01527 0.04096 0.08189 0.19215",
        "d(a)": "-0.01523 0.04105 0.08079 0.19070",
        "LR": "0.98290 1.04730 1.11904 1.31160",
        "R(a)": "0.98292 1.04747 1.11769 1.30961",
    }.items():
        ends = (
            end
            for c in api.analyze_counts(*CASS, None, **_METHODS[code]).comparisons
            for end in c.interval or (None, None)
        )
        yield from _several(
            (f"{_NAMES[code]}: {side} limit, {e}" for e in ("PPV", "NPV") for side in ("lower", "upper")),
            published,
            ends,
        )


def second_table() -> Iterator[Finding]:
    for code, published in {"d": "4.25168", "R": "4.20667", "LR": "4.20637"}.items():
        yield Finding(
            f"{_NAMES[code]}: global χ²", published, _chi2(api.analyze_counts(*SECOND_TABLE, None, **_METHODS[code]))
        )
    for code, published in {"d": "4.24611", "d(p)": "4.20762", "d(a)": "4.07302"}.items():
        yield Finding(
            f"{_NAMES[code]}: z² NPV",
            published,
            api.analyze_counts(*SECOND_TABLE, None, **_METHODS[code]).comparisons[1].chi2,
        )


def _tests(analysis: Analysis, published: str, prefix: str = "") -> Iterator[Finding]:
    names = (f"{prefix}{what}" for what in ("global χ²", "z PPV", "z NPV"))
    return _several(names, published, [_chi2(analysis), *(c.z for c in analysis.comparisons)])


def trypanosomiasis() -> Iterator[Finding]:
    for prevalence, values, tests in (
        (0.1, "0.54019 0.85849 0.97802 0.98226", "6.9536 -2.60625 -0.88622"),
        (0.5, "0.91359 0.98201 0.83179 0.86022", "5.0482 -2.21002 -0.89158"),
    ):
        found = api.analyze_counts(*TRYPANOSOMIASIS, prevalence=prevalence, statistic="wald")
        yield from _estimates(found, values, f"prevalence {prevalence}: ")
        yield from _tests(found, tests, f"prevalence {prevalence}: ")


def alzheimer() -> Iterator[Finding]:
    for missing in ("ml", "em"):
        found = api.analyze_counts(*ALZHEIMER, statistic="wald", missing=missing)
        yield from _estimates(found, "0.50685 0.33359 0.96106 0.96648", f"{missing.upper()}: ")
        yield from _standard_errors(found, "0.05906 0.05232 0.01963 0.01818", f"{missing.upper()}: ")
        yield from _tests(found, "30.0916 3.25135 -0.36137", f"{missing.upper()}: ")
    for model, published in {"saturated": "0.507 0.340 0.953 0.959", "main_effects": "0.507 0.326 0.951 0.951"}.items():
        found = api.analyze_counts(*ALZHEIMER, missing="mi", imputations=2000, imputation_model=model)
        yield from _estimates(found, published, f"imputation, {model.replace('_', ' ')}: ", slack=0.0025)
    assert isinstance(found.global_, Imputed)
    # With 20 imputations, 95% of runs fall within 1.15 of it; a hundred times as many narrow that tenfold.
    yield Finding("imputation, main effects: F from combined p values", "16.3", found.global_.f, slack=0.25)


def stenosis() -> Iterator[Finding]:
    found = api.analyze_counts(*STENOSIS, endpoints=_RATIOS, scale="difference", statistic="wald")
    yield from _estimates(found, "5.31424 3.04334 7.61052 0.13227 0.32508 0.09394")
    yield Finding("likelihood ratios: global χ²", "126.2044", _chi2(found))
    yield Finding("likelihood ratios: degrees of freedom", "4", found.global_.df if found.global_ else None)
    names = (f"absolute z, {e}, tests {pair}" for e in ("LR+", "LR−") for pair in ("1 and 2", "1 and 3", "2 and 3"))
    yield from _several(names, "6.237 3.302 7.292 7.528 1.769 9.193", (c.z and abs(c.z) for c in found.comparisons))
    yield Finding("predictive values: global χ²", "145.1029", _chi2(api.analyze_counts(*STENOSIS, statistic="wald")))


def _design(
    study: dict[str, Any],
    tests: list[dict[str, float]],
    dependence: tuple[str, float, float],
    endpoints: list[str],
    sparse: str,
) -> Design:
    return parse_design(
        {
            "study": study,
            "tests": tests,
            "dependence": dict(zip(("scale", "diseased", "non_diseased"), dependence, strict=True)),
            "hypothesis": {"endpoints": endpoints, "scale": "difference", "statistic": "wald"},
            "goal": {"power": 0.8},
            "simulation": {"sparse_tables": sparse},
        }
    )


def _values(*pairs: tuple[float, float]) -> list[dict[str, float]]:
    return [{"ppv": ppv, "npv": npv} for ppv, npv in pairs]


def _with_method(design: Design, code: str) -> Design:
    return vary(design, {f"hypothesis.{key}": value for key, value in _METHODS[code].items()})


def paired_simulations() -> Iterator[Finding]:
    codes = ("d", "d(a)", "d(p)", "LR", "LR(a)", "LR(p)", "R", "R(a)", "R(p)")
    odds = ("odds_ratio", 5, 2)
    for npv, published in (
        (0.8, "0.061 0.043 0.049 0.044 0.031 0.048 0.045 0.031 0.048"),
        (0.7, "0.100 0.032 0.042 0.072 0.012 0.050 0.072 0.013 0.051"),
    ):
        design = _design(
            {"design": "paired", "prevalence": 0.35}, _values((0.8, 0.8), (0.8, npv)), odds, ["ppv"], "fill"
        )
        for code, digits in zip(codes, published.split(), strict=True):
            yield _power(
                f"Table 3, NPVs 0.8 and {npv}, type I error: {_NAMES[code]}", digits, _with_method(design, code), 100
            )
    design = _design({"design": "paired", "prevalence": 0.65}, _values((0.8, 0.7), (0.7, 0.7)), odds, ["ppv"], "fill")
    yield _power(f"Table 4, power: {_NAMES['d(p)']}", "0.727", _with_method(design, "d(p)"), 100)
    both = vary(design, {"hypothesis.endpoints": ["ppv", "npv"]})
    yield _power(f"Table 6, global power: {_NAMES['R']}", "0.865", _with_method(both, "R"), 100)


def other_simulations() -> Iterator[Finding]:
    study: dict[str, Any] = {"design": "case-control", "prevalence": 0.25}
    design = _design(study, _values((0.75, 0.95), (0.6, 0.95)), ("correlation", 0.23, 0.17), ["ppv", "npv"], "discard")
    yield _power("Roldán-Nofuentes & Sidaty-Regad: global power (printed 0.822)", "0.826", design, 400)
    study = {"design": "two-phase", "prevalence": 0.75, "verification": [0.5, 0.3, 0.3, 0.05]}
    design = _design(study, _values((0.9, 0.8), (0.85, 0.75)), ("factor", 1.03, 1.5), ["ppv", "npv"], "discard")
    yield _power("Roldán-Nofuentes: global power (printed 0.975)", "0.98", design, 1000)
    study = {"design": "two-phase", "prevalence": 0.1, "verification": [0.95, 0.6, 0.6, 0.3]}
    tests = [{"sensitivity": 0.9, "specificity": 0.85}, {"sensitivity": 0.8, "specificity": 0.75}]
    design = _design(study, tests, ("covariance", 0.03, 0.05), _RATIOS, "discard")
    yield _power("Marín-Jiménez & Roldán-Nofuentes: global power", "0.974", design, 500)


SOURCES = {
    "Sample size (Moskowitz & Pepe)": sample_size,
    "Coronary artery surgery study (Martín Andrés & Femia Marzo; data of Weiner et al.)": coronary_surgery,
    "Second paired example (Martín Andrés & Femia Marzo)": second_table,
    "Trypanosomiasis, case-control (Roldán-Nofuentes & Sidaty-Regad)": trypanosomiasis,
    "Alzheimer's disease, two-phase (Roldán-Nofuentes; data of Hall et al.)": alzheimer,
    "Coronary stenosis, three tests (Marín-Jiménez & Roldán-Nofuentes)": stenosis,
    "Paired simulations (Martín Andrés & Femia Marzo)": paired_simulations,
    "Case-control and two-phase simulations": other_simulations,
}
