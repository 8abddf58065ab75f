import numpy as np
import pytest
from scipy import integrate, stats

from planner.solver.formula import normal


def equicorrelated(dimensions, correlation, low, high):
    """Given their common factor the variables are independent, which leaves one integral (Dunnett & Sobel, 1955)."""

    def given(common):
        each = stats.norm(np.sqrt(correlation) * common, np.sqrt(1 - correlation))
        return stats.norm.pdf(common) * (each.cdf(high) - each.cdf(low)) ** dimensions

    return integrate.fixed_quad(given, -8, 8, n=200)[0]


@pytest.mark.parametrize("dimensions", [2, 14, 16, 17, 20, 28, 56])
@pytest.mark.parametrize(("correlation", "low", "high"), [(0.5, -np.inf, 2.0), (0.2, -2.5, 2.5), (0.8, -1.5, np.inf)])
def test_equicorrelated_normals_of_any_rank(dimensions, correlation, low, high):
    cholesky = normal.factor(correlation + (1 - correlation) * np.eye(dimensions))
    assert cholesky.shape == (dimensions, dimensions)
    found = normal.box_probability(cholesky, np.full(dimensions, low), np.full(dimensions, high))
    assert found == pytest.approx(equicorrelated(dimensions, correlation, low, high), abs=0.002)


@pytest.mark.parametrize("means", [3, 8, 20])
def test_all_pairs_are_singular_and_give_the_range_of_normals(means):
    first, second = np.triu_indices(means, 1)
    contrasts = (np.eye(means)[first] - np.eye(means)[second]) / np.sqrt(2)
    cholesky = normal.factor(contrasts @ contrasts.T)
    assert cholesky.shape[1] == means - 1
    bound = np.full(len(first), 2.8)
    expected = stats.studentized_range.cdf(2.8 * np.sqrt(2), means, np.inf)
    assert normal.box_probability(cholesky, -bound, bound) == pytest.approx(expected, abs=0.002)
