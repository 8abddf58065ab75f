"""Marginal regression of the predictive values on the test and on covariates."""

from itertools import product

import numpy as np

from planner.analysis.observed import Observed
from planner.analysis.results import Term
from planner.analysis.settings import Settings
from planner.common.errors import Caution, refuse
from planner.common.records import FrozenMap
from planner.data.counts import Counts, Subjects
from planner.data.covariates import covariate
from planner.data.sheet import Column, Sheet
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.contrasts import p_values
from planner.inference.regression import NoFit, Records, fit_marginal
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, POSITIVE, Array
from planner.sampling.base import Sampling
from planner.sentences import analysis_warnings as says

_MOST_TERMS = 100
# A standard error that moves the linear predictor by less than this is rounding error.
_NO_VARIANCE = 1e-7
# The result that makes a subject a record of each endpoint's regression, and the status that makes it a success.
_RESULT = {"ppv": POSITIVE, "npv": NEGATIVE}
_SUCCESS = {"ppv": DISEASED, "npv": NON_DISEASED}

# A covariate's columns of the design matrix, by label. A categorical one has several.
Columns = dict[str, Array]


def _factors(sheet: Sheet, term: str) -> list[str]:
    """The parts of an interaction. A column whose own name holds a colon is one part."""
    if any(column.name == term for column in sheet.columns):
        return [term]
    return [part.strip() for part in term.split(":")]


def covariate_columns(sheet: Sheet, settings: Settings) -> dict[str, Column]:
    names = (name for term in settings.covariates for name in _factors(sheet, term))
    return {name: sheet.column(name) for name in names if name.casefold() != "test"}


def regress(
    counts: Counts, settings: Settings, observed: Observed
) -> tuple[FrozenMap[tuple[Term, ...]], list[Caution]]:
    """Each subject gives one record for each test that is positive (for the PPV) or negative (for the NPV)."""
    subjects = _checked_subjects(counts, settings, observed.sampling)
    clusters = counts.clusters.of_rows if counts.clusters and observed.clustered else None
    covariates = {
        name: {label: values[subjects.kept] for label, values in covariate(subjects.sheet, column).items()}
        for name, column in covariate_columns(subjects.sheet, settings).items()
    }
    complete = np.ones(len(subjects.weights), dtype=bool)
    for columns in covariates.values():
        for values in columns.values():
            complete &= ~np.isnan(values)
    cautions = []
    if incomplete := subjects.weights[~complete].sum():
        message = says.COVARIATE_MISSING.format(subjects=observed.unit.counted(incomplete))
        cautions.append(Caution("rows_left_out", message))

    terms = [["test"], *(_factors(subjects.sheet, term) for term in settings.covariates)]
    has_result = counts.layout.results(len(counts.names))[..., subjects.patterns]
    fits = {}
    for endpoint in settings.endpoints:
        label = ENDPOINTS[endpoint].label
        tests, rows = np.nonzero(has_result[_RESULT[endpoint]] & complete & (subjects.weights > 0))
        design = _design_matrix(terms, covariates, counts.names, tests, rows)
        outcome = (subjects.groups[rows] == _SUCCESS[endpoint]).astype(float)
        records = Records(np.column_stack(list(design.values())), outcome, rows, subjects.weights, clusters)
        try:
            coefficients, errors = fit_marginal(records, settings.link)
        except NoFit as error:
            cautions.append(Caution("not_converged", f"There is no regression for the {label}: {error}."))
            fits[endpoint] = tuple(Term(name, None, None, None) for name in design)
            continue
        fits[endpoint] = tuple(
            _term(name, design[name], coefficient, se)
            for name, coefficient, se in zip(design, coefficients, errors, strict=True)
        )
        if any(term.p is None for term in fits[endpoint]):
            cautions.append(Caution("not_estimable", says.TERM_WITHOUT_VARIANCE.format(measure=label)))
    return FrozenMap(fits), cautions


def _checked_subjects(counts: Counts, settings: Settings, sampling: Sampling) -> Subjects:
    if counts.subjects is None:
        raise refuse("covariates", "Covariates need a data file; a table of counts has none.")
    if sampling.external_prevalence or sampling.partly_verified:
        raise refuse(
            "covariates",
            f"Marginal regression needs a fully verified cohort; in these {sampling.name} data it would be biased.",
        )
    if not set(settings.endpoints) <= set(PREDICTIVE_VALUES):
        raise refuse("covariates", "Marginal regression is for the endpoints ppv and npv.")
    return counts.subjects


def _term(name: str, values: Array, coefficient: float, se: float) -> Term:
    """With the two-sided p value of Wald's test."""
    has_variance = se * np.abs(values).max() > _NO_VARIANCE
    p = float(p_values(np.asarray(coefficient / se), 2)) if has_variance else None
    return Term(name, float(coefficient), float(se), p)


def _design_matrix(
    terms: list[list[str]], covariates: dict[str, Columns], names: tuple[str, ...], tests: Array, rows: Array
) -> Columns:
    """Each term's values on the records. With three or more tests, "test" is one term for each but the comparator."""
    if len(names) == 2:
        indicators = {"test": tests == 0}
    else:
        indicators = {f"test[{name}]": tests == i for i, name in enumerate(names[:-1])}

    def columns_of(factor: str) -> Columns:
        if factor not in covariates:
            return indicators
        return {label: values[rows] for label, values in covariates[factor].items()}

    design = {"intercept": np.ones(len(rows))}
    for factors in terms:
        for chosen in product(*(columns_of(factor).items() for factor in factors)):
            labels, columns = zip(*chosen, strict=True)
            design[":".join(labels)] = np.prod(columns, axis=0, dtype=float)
            if len(design) > _MOST_TERMS:
                raise refuse("covariates", f"These make over {_MOST_TERMS} terms. Use fewer covariates or categories.")
    return design
