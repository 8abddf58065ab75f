"""The study at other prevalences. The tests stay the same tests: sensitivity, specificity and dependence are held."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, logit

from planner.design.schema import Design
from planner.solver.setup import Setup

# The range is shown at its ends, the assumed value, and so many steps between that and each end.
STEPS = 3


def at_prevalence(setup: Setup, prevalence: float) -> Setup:
    """In a cohort it is the truth that differs; in a case-control study, the value put into the analysis.

    Raises Unattainable only where no prevalence was stated.
    """
    sampling, population = setup.sampling.with_wrong_prevalence(setup.population, prevalence)
    return replace(setup, sampling=sampling, population=population)


def spaced(low: float, high: float, steps: int) -> list[float]:
    """From `low` to `high` exactly, in equal steps of the log odds."""
    return [low, *expit(np.linspace(logit(low), logit(high), steps + 1)[1:-1]).tolist(), high]


def stated_prevalences(design: Design) -> list[float]:
    """The points of the user's range, in rising order; none without a range."""
    assumed = design.study.prevalence
    if design.uncertainty.prevalence is None or assumed is None:
        return []
    low, high = design.uncertainty.prevalence
    between = (*spaced(low, assumed, STEPS)[1:-1], *spaced(assumed, high, STEPS)[1:-1])
    rounded = (float(f"{prevalence:.2g}") for prevalence in between)
    return sorted({low, assumed, high, *(prevalence for prevalence in rounded if low < prevalence < high)})
