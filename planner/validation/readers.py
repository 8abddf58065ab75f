"""Made-up reader studies against MRMCaov 0.3.0, and Hillis's power against RJafroc 2.1.2 and MRMCsamplesize 1.0.0."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from planner.design.document import parse_design
from planner.design.endpoints import AUC, ENDPOINTS
from planner.solver.kinds.stated import stated_setup
from planner.solver.readers.covariances import Covariances
from planner.solver.readers.hillis import Hillis, power_of_t
from planner.validation import made_up
from planner.validation.findings import Finding, findings

_LOWEST_POSITIVE = 3


@dataclass(frozen=True)
class _Analysed:
    data: str
    endpoint: str
    # The readers' mean, its standard error and its degrees of freedom.
    each_test: tuple[str, str]
    # var_reader, var_test_reader, Var, Cov1, Cov2 and Cov3.
    components: str
    # F, its degrees of freedom, p, and the ends of the 95% interval.
    comparison: str


@dataclass(frozen=True)
class _Pilot:
    subjects: int
    var_test_reader: float
    var: float
    cov1: float
    cov2: float
    cov3: float
    # For each of `_STUDIES`.
    powers: str
    degrees: str
    # By the number of readers: the subjects for a power of 0.8; or, with too few, the power where RJafroc gives up.
    sizes: dict[int, int]
    unreached: dict[int, str] = field(default_factory=dict)


_MRMCAOV = (
    _Analysed(
        made_up.FIVE_READERS,
        "auc",
        each_test=("0.8906286 0.02794070 118.5000", "0.8292571 0.04868033 10.74007"),
        components="0.001118872 0.001447085 0.002188570 0.0007454257 0.0007804042 0.0003699792",
        comparison="2.077731 13.35954 0.1724902 -0.03035884 0.1531017",
    ),
    _Analysed(
        made_up.FIVE_READERS,
        "sensitivity",
        each_test=("0.8880000 0.04136021 11.16326", "0.7760000 0.08761278 5.319898"),
        components="0.008583333 0.006416667 0.005053333 0.0009733333 0.0008533333 0.0001166667",
        comparison="2.332755 7.588821 0.1672199 -0.05870814 0.2827081",
    ),
    _Analysed(
        made_up.FIVE_READERS,
        "specificity",
        each_test=("0.6914286 0.05191645 28.36017", "0.7371429 0.05203194 80.34315"),
        components="0.0006302521 -0.0005882353 0.005891957 0.001791116 0.001893157 0.001360144",
        comparison="0.9255636 14.35561 0.3519445 -0.1473917 0.05596316",
    ),
    _Analysed(
        made_up.FOUR_READERS,
        "auc",
        each_test=("0.9246094 0.01863608 82.89407", "0.8449219 0.05427851 4.279269"),
        components="-0.0002867289 0.002743975 0.002988770 0.001030171 0.0003803011 0.0005247324",
        comparison="2.620215 3.000000 0.2039438 -0.07698141 0.2363564",
    ),
    _Analysed(
        made_up.FOUR_READERS,
        "sensitivity",
        each_test=("0.8906250 0.02918526 36.51704", "0.8125000 0.06750772 3.000000"),
        components="-0.002083333 0.003819444 0.007845052 0.002799479 -0.00002170139 0.0007161458",
        comparison="1.271186 3.000000 0.3415760 -0.1423942 0.2986442",
    ),
    _Analysed(
        made_up.FOUR_READERS,
        "specificity",
        each_test=("0.7625000 0.04494758 37.30471", "0.7875000 0.06932080 9.818328"),
        components="-0.005482456 0.004824561 0.008914474 0.004078947 0.001798246 0.002554825",
        comparison="0.1200000 3.000000 0.7519072 -0.2546733 0.2046733",
    ),
)

_DIFFERENCE, _ALPHA, _POWER = 0.05, 0.05, 0.8
# Readers and subjects.
_STUDIES = ((5, 100), (8, 150), (12, 200))
_GIVES_UP_AT = 2001
_RJAFROC = (
    _Pilot(
        100,
        var_test_reader=0.0002,
        var=0.0012,
        cov1=0.0005,
        cov2=0.0004,
        cov3=0.0003,
        powers="0.5128335 0.8144941 0.9520820",
        degrees="10.56250 24.97531 53.24000",
        sizes={6: 196, 10: 122, 15: 98},
    ),
    _Pilot(
        80,
        var_test_reader=0,
        var=0.002,
        cov1=0.001,
        cov2=0.0005,
        cov3=0.0006,
        powers="0.5621718 0.9578976 0.9998224",
        degrees="4.000000 7.000000 11.00000",
        sizes={6: 132, 10: 64, 15: 39},
    ),
    _Pilot(
        60,
        var_test_reader=0.00144709,
        var=0.00218857,
        cov1=0.000745426,
        cov2=0.000780404,
        cov3=0.000369979,
        powers="0.2392242 0.3943041 0.5548581",
        degrees="10.18583 20.37401 37.28145",
        sizes={15: 552},
        unreached={6: "0.4432006", 10: "0.7171063"},
    ),
)
# The readers, and the noncentrality that MRMCsamplesize finds for this power on one degree of freedom fewer.
_NONCENTRALITIES = (
    (10, 9.92018731941, "0.8000"),
    (8, 10.6913294138, "0.8000"),
    (20, 8.72366358322, "0.8000"),
    (12, 9.47647683869, "0.8000"),
    (12, 12.7177386434, "0.9000"),
)


def _analysis(case: _Analysed) -> Iterator[Finding]:
    def result(rating: str) -> int:
        return int(rating) if case.endpoint == AUC else int(int(rating) >= _LOWEST_POSITIVE)

    rows = [
        (patient, reader, disease, result(a), result(b))
        for patient, disease, first, second in made_up.units(case.data)
        for reader, (a, b) in enumerate(zip(first, second, strict=True), 1)
    ]
    columns = {"scores": "A,B"} if case.endpoint == AUC else {"tests": "A,B", "endpoints": case.endpoint}
    analysis = made_up.analysed("patient,reader,disease,A,B", rows, reader="reader", **columns)
    assert analysis.readers and analysis.components
    name = f"{len(analysis.readers)} readers, {ENDPOINTS[case.endpoint].label}"

    for test, (published, own) in enumerate(zip(case.each_test, analysis.estimates[case.endpoint], strict=True), 1):
        yield from findings(f"{name} of test {test}", published, {"mean": own.value, "SE": own.se, "df": own.df})
    parts = analysis.components[case.endpoint]
    of_readers = {"reader variance": parts.var_reader, "test × reader variance": parts.var_test_reader}
    of_subjects = {"Var": parts.var, "Cov1": parts.cov1, "Cov2": parts.cov2, "Cov3": parts.cov3}
    yield from findings(name, case.components, of_readers | of_subjects)
    (compared,) = analysis.comparisons
    lower, upper = compared.interval or (None, None)
    tested = {"F": compared.chi2, "df": compared.df, "p": compared.p, "lower limit": lower, "upper limit": upper}
    yield from findings(name, case.comparison, tested)


def analyses() -> Iterator[Finding]:
    for case in _MRMCAOV:
        yield from _analysis(case)


def _hillis(pilot: _Pilot, readers: int) -> Hillis:
    """With the pilot's components in place of the model's. Those never have Cov2 below Cov3, which RJafroc cuts off."""
    any_two_aucs = {
        "study": {"design": "case-control"},
        "tests": [{"auc": 0.85}, {"auc": 0.8}],
        "dependence": {"diseased": 0.5, "non_diseased": 0.5},
        "hypothesis": {"endpoints": [AUC], "alpha": _ALPHA},
        "goal": {"power": _POWER},
        "readers": {"count": readers, "correlation": 0.5, "spread": 0.03},
    }
    of_difference = Covariances(
        of_readers=np.array([[2.0 * pilot.var_test_reader]]),
        same_reader=np.array([[2 * pilot.subjects * (pilot.var - pilot.cov1)]]),
        other_reader=np.array([[2 * pilot.subjects * max(pilot.cov2 - pilot.cov3, 0.0)]]),
    )
    procedure = stated_setup(parse_design(any_two_aucs)).procedure
    return Hillis.of(procedure, np.array([_DIFFERENCE]), of_difference, readers)


def powers() -> Iterator[Finding]:
    for number, pilot in enumerate(_RJAFROC, 1):
        for (readers, n), power, df in zip(_STUDIES, pilot.powers.split(), pilot.degrees.split(), strict=True):
            hillis, name = _hillis(pilot, readers), f"Pilot {number}, {readers} readers of {n}"
            yield Finding(f"{name}: power", power, hillis.power(n))
            yield Finding(f"{name}: df", df, hillis.degrees(n).item())
        for readers, power in pilot.unreached.items():
            quantity = f"Pilot {number}, {readers} readers, who are too few: power with {_GIVES_UP_AT:,}"
            yield Finding(quantity, power, _hillis(pilot, readers).power(_GIVES_UP_AT))
        for readers, n in pilot.sizes.items():
            ours = math.ceil(_hillis(pilot, readers).size_for_power(_POWER))
            yield Finding(f"Pilot {number}, {readers} readers: subjects for 80% power", str(n), ours)
    for readers, noncentrality, power in _NONCENTRALITIES:
        quantity = f"Power at MRMCsamplesize's noncentrality of {noncentrality:.3f} on {readers - 1} df"
        yield Finding(quantity, power, power_of_t(math.sqrt(noncentrality), readers - 1, _ALPHA, sides=2))


SOURCES = {
    "Reader studies by Obuchowski and Rockette's method (MRMCaov 0.3.0)": analyses,
    "Hillis's power for reader studies (RJafroc 2.1.2 and MRMCsamplesize 1.0.0)": powers,
}
