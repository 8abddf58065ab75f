"""A made-up study of 50 lesions in 22 patients, against geepack 1.3.9 and clust.bin.pair 0.1.2."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scipy.special import ndtri

from planner import api
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.validation.findings import Finding

# A word for each patient, and a digit for each lesion: 0 to 3 are diseased with the results ++, +-, -+ and --, and
# 4 to 7 are the others, in that order.
LESIONS = "7 77 117 07 477 7 0 7 7 57 7 3 000000 7 0 0677 0022 0 6667 06 00447 077"
_CELLS = ("1,1,1", "1,0,1", "0,1,1", "0,0,1", "1,1,0", "1,0,0", "0,1,0", "0,0,0")

# Of test 1, test 2 and their difference, by geeglm with the identity link and independence.
_STANDARD_ERRORS = {
    "sensitivity": "0.0887228 0.1006264 0.1285649",
    "specificity": "0.0728717 0.0940770 0.1089498",
    "ppv": "0.0933386 0.1225696 0.1037535",
    "npv": "0.0789437 0.0851711 0.1003938",
}
# Obuchowski's statistic for the specificities, which has the factor (K - 1) / K for the K patients who have one.
_OBUCHOWSKI = "1.250000"
_PATIENTS_WITH_A_SPECIFICITY = 16
_Z = float(ndtri(0.975))


def as_csv(patients: str) -> str:
    rows = [f"{patient},{_CELLS[int(cell)]}" for patient, cells in enumerate(patients.split(), 1) for cell in cells]
    return "\n".join(["patient,Test 1,Test 2,disease", *rows])


def _standard_errors(path: Path) -> Iterator[Finding]:
    for endpoints in (SENSITIVITY_SPECIFICITY, PREDICTIVE_VALUES):
        analysis = api.analyze(path, cluster="patient", endpoints=endpoints, statistic="wald", scale="difference")
        for compared in analysis.comparisons:
            label = ENDPOINTS[compared.endpoint].label
            *of_each, of_difference = _STANDARD_ERRORS[compared.endpoint].split()
            for estimate, digits in zip(analysis.estimates[compared.endpoint], of_each, strict=True):
                yield Finding(f"Sandwich standard error, {label} of {estimate.test.lower()}", digits, estimate.se)
            lower, upper = compared.interval or (None, None)
            ours = None if lower is None or upper is None else (upper - lower) / (2 * _Z)
            yield Finding(f"Sandwich standard error, difference in {label}", of_difference, ours)


def _obuchowski(path: Path) -> Finding:
    (compared,) = api.analyze(path, cluster="patient", endpoints="specificity").comparisons
    k = _PATIENTS_WITH_A_SPECIFICITY
    ours = None if compared.chi2 is None else compared.chi2 * (k - 1) / k
    return Finding("Obuchowski's chi-square for the specificities: ours times 15/16", _OBUCHOWSKI, ours)


def lesions() -> Iterator[Finding]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "lesions.csv"
        path.write_text(as_csv(LESIONS), encoding="utf-8")
        findings = [*_standard_errors(path), _obuchowski(path)]
    yield from findings


SOURCES = {"Clustered lesions (geepack 1.3.9 and clust.bin.pair 0.1.2)": lesions}
