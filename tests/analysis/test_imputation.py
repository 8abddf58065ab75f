"""Imputation's random numbers, and Student's t in every p value and interval that follows it."""

import math

import numpy as np
import pytest
from scipy import special, stats

import planner
from planner.analysis.observed import observe
from tests import oracle
from tests.helpers import ALZHEIMER

COPIES = 3
ONE_TEST = [36, 4], [35, 74], [28, 411]


def imputed(rows, **options):
    """The analysis, and its completed tables as [copy, group, pattern]."""
    analysis = planner.analyze_counts(*rows, missing="mi", imputations=COPIES, **options)
    return analysis, np.moveaxis(observe(analysis.data, analysis.settings).completed.counts, -1, 0)


def rubin(estimates, variances):
    """The estimate, its standard error, and Student's t on Rubin's degrees of freedom."""
    within = np.mean(variances)
    between = (1 + 1 / COPIES) * np.var(estimates, ddof=1)
    df = (COPIES - 1) * (1 + within / between) ** 2
    assert df < 100, "with more, t could hardly be told from z"
    return np.mean(estimates), math.sqrt(within + between), stats.t(df)


def npvs(copies):
    """Of the first test, with their binomial variances. Its negatives are the second half of the patterns."""
    diseased, others = copies[..., copies.shape[-1] // 2 :].sum(axis=-1).T
    values = others / (diseased + others)
    return values, values * (1 - values) / (diseased + others)


@pytest.mark.parametrize("model", ["saturated", "main_effects"])
def test_numpys_samplers_are_not_used(model, monkeypatch):
    for name in ("default_rng", "Generator", "RandomState", "beta", "binomial", "standard_normal"):
        monkeypatch.setattr(np.random, name, lambda *arguments, name=name: pytest.fail(f"{name} was used"))
    assert planner.analyze_counts(*ALZHEIMER, missing="mi", imputation_model=model).comparisons[0].p < 0.05


def test_a_seed_fixes_the_completed_tables_in_every_release():
    """No paper gives these counts. They are held still because a published analysis must repeat."""
    assert imputed(ALZHEIMER, seed=7)[1][:, 0].tolist() == [[43, 8, 11, 13], [44, 7, 7, 4], [39, 6, 12, 5]]
    assert imputed(ALZHEIMER, seed=7, imputation_model="main_effects")[1][:, 0].tolist() == [
        [43, 6, 5, 6],
        [42, 5, 12, 4],
        [43, 6, 17, 23],
    ]
    assert imputed(ALZHEIMER, seed=8)[1].tolist() != imputed(ALZHEIMER, seed=7)[1].tolist()


def test_huge_counts_are_imputed_at_the_verified_rate():
    found = planner.analyze_counts([3e9, 1e9], [1e9, 9e9], [4e11, 9e11], missing="mi", endpoints="ppv,npv")
    assert [row[0].value for row in found.estimates.values()] == pytest.approx([0.75, 0.9], abs=1e-4)


@pytest.mark.parametrize("scale", ["difference", "log_ratio", "ratio"])
@pytest.mark.parametrize("sides", [1, 2])
def test_a_comparison_uses_t(scale, sides):
    analysis, copies = imputed(ALZHEIMER, endpoints="sensitivity", scale=scale, sides=sides)
    each = [oracle.contrasts(copy, ["sensitivity"], log=scale != "difference") for copy in copies]
    effect, se, t = rubin([value[0] for value, _ in each], [variance[0, 0] for _, variance in each])
    half_width = t.isf(0.025) * se
    if scale == "ratio":
        # Martín Andrés & Femia Marzo's statistic is (R - 1) / sqrt(R variance), and its interval inverts it.
        ratio = math.exp(effect)
        statistic = (ratio - 1) / (math.sqrt(ratio) * se)
        y = 1 + half_width**2 / 2
        limits = [ratio * (y - math.sqrt(y**2 - 1)), ratio * (y + math.sqrt(y**2 - 1))]
    else:
        statistic = effect / se
        limits = [effect - half_width, effect + half_width]
    (found,) = analysis.comparisons
    assert (found.z, found.df) == pytest.approx((statistic, t.args[0]), rel=1e-5)
    assert found.p == pytest.approx(t.sf(statistic) if sides == 1 else 2 * t.sf(abs(statistic)), rel=1e-5)
    assert found.interval == pytest.approx(np.exp(limits) if scale == "log_ratio" else limits, rel=1e-5)


@pytest.mark.parametrize(
    ("rows", "scale"),
    [(ALZHEIMER, "difference"), (ALZHEIMER, "log_ratio"), (ONE_TEST, "difference"), (ONE_TEST, "logit")],
)
def test_a_tests_own_interval_uses_t(rows, scale):
    analysis, copies = imputed(rows, endpoints="npv", scale=scale)
    value, se, t = rubin(*npvs(copies))
    errors = t.ppf([0.025, 0.975]) * se
    limits = {
        "difference": value + errors,
        "log_ratio": value * np.exp(errors / value),
        "logit": special.expit(special.logit(value) + errors / (value * (1 - value))),
    }
    found = analysis.estimates["npv"][0]
    assert (found.value, found.se) == pytest.approx((value, se))
    assert found.interval == pytest.approx(np.minimum(limits[scale], 1))


def test_a_target_uses_t():
    analysis, copies = imputed(ONE_TEST, target="npv=0.9")
    value, se, t = rubin(*npvs(copies))
    assert analysis.targets[0].p == pytest.approx(t.sf((value - 0.9) / se))
