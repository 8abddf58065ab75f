"""One observed table with its sampling design, and any imputed copies of it."""

from dataclasses import dataclass, replace

import numpy as np

from planner.analysis.settings import Methods, Settings, choose_methods
from planner.common.errors import Caution, InputError, refuse
from planner.common.text import counted
from planner.data.counts import Counts
from planner.design.endpoints import ENDPOINTS, RATES
from planner.inference import decision, pooling
from planner.inference.contrasts import Contrasts
from planner.inference.em import MOST_ITERATIONS, NotConverged, em_fit
from planner.inference.procedure import Procedure
from planner.model.patterns import UNVERIFIED, Array
from planner.sampling import CaseControl, Paired, TwoPhase
from planner.sampling.allocation import ArmVerification, Verification
from planner.sampling.base import Sampling
from planner.sampling.estimates import unknown
from planner.sampling.table import Table
from planner.sampling.unpaired import PartlyVerifiedArms, Unpaired


@dataclass(frozen=True)
class Observed:
    names: tuple[str, ...]
    sampling: Sampling
    table: Table
    methods: Methods
    completed: Table | None
    left_out: int
    cautions: tuple[Caution, ...]

    def contrasts(self, procedure: Procedure, *, joint: bool = False) -> Contrasts:
        """On the table, or on each of its completed copies."""
        if self.completed is None:
            return decision.table_contrasts(self.table, procedure, joint=joint)
        return decision.imputed_contrasts(self.table, self.completed, procedure, joint=joint)

    def pooled(self, procedure: Procedure) -> Contrasts:
        contrasts = self.contrasts(procedure)
        return contrasts if self.completed is None else decision.pool(contrasts, procedure)

    def measure(self, endpoint: str, *, adjusted: bool) -> Contrasts:
        """Each test's own value and its variance."""
        procedure = self.methods.intervals.with_hypothesis(endpoints=(endpoint,), sensitivity_measure="sensitivity")
        estimates = decision.estimates_by(self.completed or self.table, procedure, adjusted=adjusted)
        value, variance = estimates.values[endpoint], np.einsum("aar->ar", estimates.covariance(endpoint, endpoint))
        if self.completed is None:
            return Contrasts(value, variance + 0 * value)
        value = np.where(unknown(self.table, endpoint, filled=True), np.nan, value)
        return pooling.rubin(value[..., None], variance[..., None])


def _cohort(counts: Counts, cells: Array) -> Sampling:
    """With the verification rates that were seen, which tell which measures are plain proportions."""
    arms = len(counts.names)
    if not cells[UNVERIFIED].any():
        return Unpaired(None, arms) if counts.in_arms else Paired()
    columns = cells[..., 0].reshape(3, arms if counts.in_arms else 1, -1).sum(axis=1)
    rates = tuple((1 - columns[UNVERIFIED] / np.maximum(columns.sum(axis=0), 1)).tolist())
    return PartlyVerifiedArms(ArmVerification(rates), arms) if counts.in_arms else TwoPhase(Verification(rates))


def _check_case_control(counts: Counts, settings: Settings) -> None:
    if counts.in_arms:
        raise refuse("prevalence", "Separate arms are cohorts, which show their own prevalence. Leave it out.")
    if rates := [endpoint for endpoint in settings.endpoints if endpoint in RATES]:
        message = (
            f"The {ENDPOINTS[rates[0]].label} is a share of everyone screened, which cases and controls do not show."
        )
        raise refuse("endpoints", f"{message} Use the sensitivity and the specificity.")


def observe(counts: Counts, settings: Settings) -> Observed:
    cells, left_out, cautions = np.array(counts.rows, dtype=float)[..., None], counts.left_out, list(counts.cautions)
    unverified = int(cells[UNVERIFIED].sum())
    if not cells[:UNVERIFIED].any():
        raise InputError("No subject has both a result of every test and the reference standard.")
    sampling: Sampling
    if settings.prevalence is not None:
        _check_case_control(counts, settings)
        sampling = CaseControl(prevalence=settings.prevalence, survey=settings.prevalence_sample)
        table = sampling.table(cells[:UNVERIFIED])
        if unverified:
            left_out += unverified
            message = (
                f"Left out {counted(unverified, 'subject')} with no reference standard, who are neither "
                f"cases nor controls."
            )
            cautions.append(Caution("rows_left_out", message))
    else:
        sampling = _cohort(counts, cells)
        table = sampling.table(cells if unverified else cells[:UNVERIFIED])
    if settings.missing != "ml" and not sampling.partly_verified:
        cautions.append(
            Caution("unused_setting", f'No unverified subjects are analysed, so "{settings.missing}" was not needed.')
        )
    elif settings.missing == "em":
        try:
            em_fit(table)
            em_fit(table.adjusted())
        except NotConverged:
            message = (
                f"EM had not converged after {MOST_ITERATIONS:,} steps, so the closed form of the same "
                f"estimates was used."
            )
            cautions.append(Caution("not_converged", message))
            settings = settings.model_copy(update={"missing": "ml"})
    methods = choose_methods(settings, sampling, table.tests)
    observed = Observed(counts.names, sampling, table, methods, None, left_out, tuple(cautions))
    if not methods.joint.method.imputed:
        return observed
    return replace(
        observed, completed=decision.completed_tables(table, methods.joint, np.random.default_rng(settings.seed))
    )
