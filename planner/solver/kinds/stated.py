"""From a design to its checked Setup, with the kind of study that it is."""

from typing import Any

from planner.common.errors import DesignError, Problem
from planner.design.schema import Design
from planner.inference.choices import resolve
from planner.model.population import population_of
from planner.sampling import sampling_of
from planner.solver.clusters.kind import Clustered
from planner.solver.clusters.model import Clustering
from planner.solver.kinds.counts import Counts
from planner.solver.kinds.protocol import StudyKind
from planner.solver.readers.each_alone import EachAlone
from planner.solver.readers.kind import RandomReaders
from planner.solver.readers.model import Panel
from planner.solver.scores.kind import Scores
from planner.solver.setup import Setup, check_setup


def kind_of(design: Design) -> StudyKind[Any]:
    if design.readers is not None:
        return EachAlone(Panel.of(design)) if design.readers.succeed else RandomReaders(Panel.of(design))
    if design.has_scores:
        return Scores.of(design)
    return Counts() if design.clusters is None else Clustered(Clustering.of(design.clusters))


def stated_setup(design: Design) -> Setup:
    """Or a DesignError. An "optimal" allocation is still the plain one, and there are no stages: `set_up` adds both."""
    try:
        population, sampling = population_of(design), sampling_of(design)
    except DesignError:
        raise DesignError(*later_problems(design)) from None
    setup = Setup(design, population, sampling, resolve(design, sampling), kind_of(design))
    check_setup(setup)
    return setup


def later_problems(design: Design) -> list[Problem]:
    """What the population, the sampling and the method have against a design, which may lack some of its values."""
    problems: list[Problem] = []
    try:
        population_of(design)
    except DesignError as error:
        problems += error.problems
    try:
        resolve(design, sampling_of(design))
    except DesignError as error:
        problems += error.problems
    return list(dict.fromkeys(problems))
