"""Marginal regression of the predictive values on the test and on covariates."""

from itertools import product

import numpy as np

from planner.analysis.results import Term
from planner.analysis.settings import Settings
from planner.common.errors import Caution, refuse
from planner.common.records import FrozenMap
from planner.common.text import counted
from planner.data.counts import Counts
from planner.data.covariates import covariate
from planner.data.sheet import Column, Sheet
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.contrasts import p_values
from planner.inference.regression import NoFit, Records, fit_marginal
from planner.model.patterns import Array
from planner.sampling.base import Sampling

_MOST_TERMS = 100


def _factors(sheet: Sheet, term: str) -> list[str]:
    """The parts of an interaction. A column whose own name holds a colon is one part."""
    return (
        [term] if any(column.name == term for column in sheet.columns) else [part.strip() for part in term.split(":")]
    )


def covariate_columns(sheet: Sheet, settings: Settings) -> dict[str, Column]:
    names = (name for term in settings.covariates for name in _factors(sheet, term))
    return {name: sheet.column(name) for name in names if name.casefold() != "test"}


def regress(
    counts: Counts, settings: Settings, sampling: Sampling
) -> tuple[FrozenMap[tuple[Term, ...]], list[Caution]]:
    """Each subject gives one record for each test that is positive (for the PPV) or negative (for the NPV)."""
    subjects = counts.subjects
    if subjects is None:
        raise refuse("covariates", "Covariates need a data file; a table of counts has none.")
    if sampling.external_prevalence or sampling.partly_verified:
        message = (
            f"Marginal regression needs a fully verified cohort; in these {sampling.name} data it would be biased."
        )
        raise refuse("covariates", message)
    if not set(settings.endpoints) <= set(PREDICTIVE_VALUES):
        raise refuse("covariates", "Marginal regression is for the endpoints ppv and npv.")
    columns = {
        name: {label: values[subjects.kept] for label, values in covariate(subjects.sheet, column).items()}
        for name, column in covariate_columns(subjects.sheet, settings).items()
    }
    complete, cautions = np.ones(len(subjects.weights), dtype=bool), []
    for values in (values for terms in columns.values() for values in terms.values()):
        complete &= ~np.isnan(values)
    if lacking := subjects.weights[~complete].sum():
        cautions.append(
            Caution(
                "rows_left_out", f"The regression leaves out {counted(lacking, 'subject')} with a missing covariate."
            )
        )
    terms = [["test"], *(_factors(subjects.sheet, term) for term in settings.covariates)]
    results, fits = counts.layout.results(len(counts.names))[..., subjects.patterns], {}
    for endpoint in settings.endpoints:
        tests, rows = np.nonzero(results[PREDICTIVE_VALUES.index(endpoint)] & complete & (subjects.weights > 0))
        design = _design(terms, columns, counts.names, tests, rows)
        outcome = (subjects.groups[rows] == (endpoint == "npv")).astype(float)
        try:
            fitted = fit_marginal(
                Records(np.column_stack(list(design.values())), outcome, rows, subjects.weights), settings.link
            )
        except NoFit as error:
            cautions.append(
                Caution("not_converged", f"There is no regression for the {ENDPOINTS[endpoint].label}: {error}.")
            )
            fits[endpoint] = tuple(Term(name, None, None, None) for name in design)
            continue
        fits[endpoint] = tuple(
            Term(name, float(b), float(se), float(p_values(np.asarray(b / se), 2)) if se > 1e-7 * scale else None)
            for name, b, se, scale in zip(
                design, *fitted, [1 / max(1e-300, np.abs(v).max()) for v in design.values()], strict=True
            )
        )
        if any(term.p is None for term in fits[endpoint]):
            message = (
                f"A term of the {ENDPOINTS[endpoint].label} regression has no variance, since the tests "
                f"never differ on it."
            )
            cautions.append(Caution("not_estimable", message))
    return FrozenMap(fits), cautions


def _design(
    terms: list[list[str]], columns: dict[str, dict[str, Array]], names: tuple[str, ...], tests: Array, rows: Array
) -> dict[str, Array]:
    """Each term's values on the records. With three or more tests, "test" is one term for each but the comparator."""
    indicators = {"test" if len(names) == 2 else f"test[{name}]": tests == i for i, name in enumerate(names[:-1])}
    design = {"intercept": np.ones(len(rows))}
    for factors in terms:
        parts = [{label: v[rows] for label, v in columns[f].items()} if f in columns else indicators for f in factors]
        for chosen in product(*(part.items() for part in parts)):
            design[":".join(label for label, _ in chosen)] = np.prod(
                [values for _, values in chosen], axis=0, dtype=float
            )
            if len(design) > _MOST_TERMS:
                raise refuse("covariates", f"These make over {_MOST_TERMS} terms. Use fewer covariates or categories.")
    return design
