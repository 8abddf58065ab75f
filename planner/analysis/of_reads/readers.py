"""The mean over readers of a measure, by Obuchowski and Rockette's method, and the components of its variance."""

import numpy as np

from planner.analysis.of_reads.measured import Measured
from planner.analysis.results import Components
from planner.common.records import finite
from planner.data.reads import Reads
from planner.design.endpoints import AUC, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.inference.contrasts import Contrasts
from planner.model.patterns import Array
from planner.solver.readers import obuchowski_rockette
from planner.solver.readers.measures import estimate_measure, predictive_value
from planner.solver.scores.delong import Estimate, estimate_auc


def by_reader(reads: Reads, endpoint: str, prevalence: float | None = None) -> Estimate:
    """[test, reader, study], of the one study."""
    results = reads.results[:, :, None]
    diseased = reads.diseased[None]
    if endpoint == AUC:
        return estimate_auc(results, diseased)
    return estimate_measure(endpoint, results == 1, diseased, prevalence)


def measure_readers(reads: Reads, endpoint: str, estimate: Estimate, prevalence: float | None) -> Measured:
    each_test = [obuchowski_rockette.mean_of_readers(estimate.of_test(test)) for test in range(len(reads.names))]
    means, variances, degrees = map(np.array, zip(*each_test, strict=True))
    shown = _plain_values(reads, endpoint, prevalence) if endpoint in PREDICTIVE_VALUES else estimate.value[..., 0]
    return Measured(
        own=Contrasts(means, variances, degrees=degrees),
        contrast=obuchowski_rockette.contrasts([estimate]),
        by_reader=shown,
    )


def _plain_values(reads: Reads, endpoint: str, prevalence: float | None) -> Array:
    """[test, reader]: the predictive value of each reader's own table."""
    sensitivity, specificity = (by_reader(reads, measure).value[..., 0] for measure in SENSITIVITY_SPECIFICITY)
    p = float(reads.diseased.mean()) if prevalence is None else prevalence
    value, *_ = predictive_value(endpoint, sensitivity, specificity, p)
    return value


def components_of(estimate: Estimate) -> Components:
    """Var and Cov1 to Cov3 are means of entries of the estimates' covariance over subjects. With d a reader's
    difference between the tests:

        MS(R)           = 2 var(readers' means over the tests)
        MS(TR)          = var(d) / 2
        var_test_reader = MS(TR) - Var + Cov1 + Cov2 - Cov3
        var_reader      = (MS(R) - MS(TR)) / 2 - Cov1 + Cov3

    For one test, var_reader = var(readers' values) - Var + Cov2.
    """
    values = estimate.value[..., 0]
    tests, readers = values.shape
    influence = estimate.influence.reshape(tests * readers, -1)
    covariance = influence @ influence.T
    test, reader = np.divmod(np.arange(tests * readers), readers)
    same_test = test[:, None] == test
    same_reader = reader[:, None] == reader

    var = covariance[same_test & same_reader].mean()
    cov2 = covariance[same_test & ~same_reader].mean()
    if tests == 1:
        return Components(var=finite(var), cov2=finite(cov2), var_reader=finite(values.var(ddof=1) - var + cov2))
    cov1 = covariance[~same_test & same_reader].mean()
    cov3 = covariance[~same_test & ~same_reader].mean()
    ms_reader = 2 * values.mean(axis=0).var(ddof=1)
    ms_test_reader = (values[0] - values[1]).var(ddof=1) / 2
    return Components(
        var=finite(var),
        cov1=finite(cov1),
        cov2=finite(cov2),
        cov3=finite(cov3),
        var_reader=finite((ms_reader - ms_test_reader) / 2 - cov1 + cov3),
        var_test_reader=finite(ms_test_reader - var + cov1 + cov2 - cov3),
    )
