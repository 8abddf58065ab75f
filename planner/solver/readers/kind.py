"""A study of the readers' mean, as the solver sees it."""

from dataclasses import dataclass

import numpy as np

from planner.common.errors import DesignError, refuse
from planner.common.text import number, rounded_inwards
from planner.design.endpoints import AUC, SENSITIVITY_SPECIFICITY
from planner.design.needs import groups_needed
from planner.inference.contrasts import Contrasts, limits
from planner.inference.decision import Decision, decide_by_contrasts
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.solver.kinds.by_subject import BySubject
from planner.solver.kinds.protocol import Interval
from planner.solver.readers import covariances, obuchowski_rockette, trade
from planner.solver.readers.drawing import Reads, draw_reads
from planner.solver.readers.hillis import Hillis
from planner.solver.readers.measures import estimate_measure
from planner.solver.readers.model import Panel, most_spread
from planner.solver.scores.delong import Estimate
from planner.solver.scores.kind import Scored
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk


def _estimate(reads: Reads, endpoint: str) -> Estimate:
    if endpoint == AUC:
        return Scored(reads.results, reads.diseased).auc()
    return estimate_measure(endpoint, reads.results, reads.diseased, reads.prevalence, np.float32)


def _contrasts(reads: Reads, procedure: Procedure) -> Contrasts:
    return obuchowski_rockette.contrasts([_estimate(reads, endpoint) for endpoint in procedure.hypothesis.endpoints])


@dataclass(frozen=True)
class RandomReaders(BySubject):
    panel: Panel

    @property
    def results_per_subject(self) -> int:
        return self.panel.count * self.panel.tests

    def check(self, setup: Setup) -> None:
        design = setup.design
        measures = [AUC] if design.has_scores else [SENSITIVITY_SPECIFICITY[group] for group in groups_needed(design)]
        for measure in measures:
            for test in range(self.panel.tests):
                self._check_mean(setup, measure, test)

    def _check_mean(self, setup: Setup, measure: str, test: int) -> None:
        design, mean = setup.design, setup.population.value(measure, test)
        of_test = f"{design.terms[measure].label} of {design.names[test]}"
        if mean in (0, 1):
            stated = design.tests[test]
            raise refuse(
                f"tests.{test + 1}.{measure if measure in stated.facts else stated.given[-1]}",
                f"The {of_test} is exactly {mean:g}, so the readers' mean has no standard error to go by. Assume a "
                "value between 0 and 1.",
            )
        if self.panel.spread > most_spread(mean):
            _, most = rounded_inwards(0, most_spread(mean))
            raise refuse(
                "readers.spread",
                f"{number(self.panel.spread)} is out of range: with a mean {of_test} of {number(mean)}, readers can "
                f"differ by an SD of at most {number(most)}.",
            )

    def studies(self, setup: Setup, chunk: Chunk, cells: Array, n: int) -> Reads:
        return draw_reads(self.panel, setup, setup.population, chunk, n)

    def decide(self, studies: Reads, procedure: Procedure, rng: Random) -> Decision:
        return decide_by_contrasts(_contrasts(studies, procedure), procedure)

    def limits(self, studies: Reads, procedure: Procedure, rng: Random) -> Array:
        return limits(_contrasts(studies, procedure), procedure)

    def _hillis(self, setup: Setup, n: int | None, signs: Array) -> Hillis:
        return Hillis.of(setup.procedure, *covariances.of_endpoints(self.panel, setup, n, signs), self.panel.count)

    def approximate(self, setup: Setup, n: int | None) -> Hillis:
        return self._hillis(setup, n, covariances.contrast_signs(self.panel.tests))

    def expected_intervals(self, setup: Setup, n: int) -> dict[str, list[Interval]]:
        found: dict[str, list[Interval]] = {endpoint: [] for endpoint in setup.hypothesis.endpoints}
        for one_test in np.eye(self.panel.tests):
            alone = self._hillis(setup, n, one_test)
            for own, mean, reach in zip(found.values(), alone.contrasts, alone.half_widths(n), strict=True):
                own.append((max(mean - reach, 0.0), min(mean + reach, 1.0)))
        return found

    def why_no_size(self, setup: Setup) -> DesignError | None:
        return trade.too_few_readers(setup, self)

    def why_simulation_falls_short(self, setup: Setup, formula: int) -> DesignError | None:
        return trade.too_few_in_simulation(setup, self, formula)
