"""One observed table with its sampling design, and any imputed copies of it."""

from dataclasses import dataclass, replace

import numpy as np

from planner.analysis.clustering import REPEATED, Clustering, clustering_of, unit_of
from planner.analysis.settings import Methods, Settings, choose_methods
from planner.common.errors import Caution, InputError, refuse
from planner.common.nouns import Noun
from planner.common.text import quoted
from planner.data.counts import Counts
from planner.design.endpoints import AUC, ENDPOINTS, RATES
from planner.design.schema import RESTRICTED
from planner.inference import decision, pooling
from planner.inference.contrasts import Contrasts
from planner.inference.em import MOST_ITERATIONS, NotConverged, em_fit
from planner.inference.procedure import Procedure
from planner.model.patterns import UNVERIFIED, Array
from planner.sampling import CaseControl, Paired, TwoPhase
from planner.sampling.allocation import ArmVerification, Verification
from planner.sampling.base import Sampling
from planner.sampling.estimates import unknown
from planner.sampling.table import ARMS, Table
from planner.sampling.unpaired import PartlyVerifiedArms, Unpaired
from planner.sentences import analysis_warnings as says
from planner.sentences.methods import STATISTICS
from planner.solver.simulation.sampler import Sampler


@dataclass(frozen=True)
class Observed:
    names: tuple[str, ...]
    sampling: Sampling
    table: Table
    methods: Methods
    # The imputed copies of the table, if there are any.
    completed: Table | None
    left_out: int
    cautions: tuple[Caution, ...]
    # Wherever the data have clusters, even if the method takes no notice of them.
    clustering: Clustering | None

    @property
    def clustered(self) -> bool:
        """Whether the method allows for clusters."""
        return self.table.products is not None

    @property
    def unit(self) -> Noun:
        """What the table counts."""
        return unit_of(self.clustering)

    def too_few_clusters_for(self, constraints: int) -> bool:
        """Whether their covariance between clusters must be singular."""
        return self.clustering is not None and self.clustered and self.clustering.number <= constraints

    def clusters_behind(self, endpoint: str) -> Array:
        """[test]: how many clusters can tell of its measure. Independent units are as good as endless clusters."""
        if self.clustering is None or not self.clustered:
            return np.full(len(self.names), np.inf)
        return self.clustering.behind(self.table, endpoint)

    @property
    def in_arms(self) -> bool:
        return self.table.layout is ARMS

    @property
    def has_likelihood_ratio_test(self) -> bool:
        """Meng & Rubin's pooled test is of both endpoints of paired tests."""
        return len(self.methods.joint.hypothesis.endpoints) == 2 and not self.in_arms

    def contrasts(self, procedure: Procedure, *, joint: bool = False) -> Contrasts:
        """On the table, or on each of its completed copies."""
        if self.completed is None:
            return decision.table_contrasts(self.table, procedure, joint=joint)
        return decision.imputed_contrasts(self.table, self.completed, procedure, joint=joint)

    def pooled(self, procedure: Procedure) -> Contrasts:
        """On the table, or from its completed copies by Rubin's rules."""
        contrasts = self.contrasts(procedure)
        return contrasts if self.completed is None else decision.pool(contrasts, procedure)

    def measure(self, endpoint: str, *, adjusted: bool) -> Contrasts:
        """Each test's own value and its variance."""
        procedure = self.methods.intervals.with_hypothesis(endpoints=(endpoint,), sensitivity_measure="sensitivity")
        estimates = decision.estimates_by(self.completed or self.table, procedure, adjusted=adjusted)
        value = estimates.values[endpoint]
        variance = np.einsum("aar->ar", estimates.covariance(endpoint, endpoint))
        if self.completed is None:
            return Contrasts(value, np.where(np.isfinite(value), variance, np.nan))
        value = np.where(unknown(self.table, endpoint, filled=True), np.nan, value)
        return pooling.rubin(value[..., None], variance[..., None])


def observe(counts: Counts, settings: Settings) -> Observed:
    if AUC in settings.endpoints:
        raise refuse("endpoints", "The AUC needs each subject's score. Name the columns of scores with --scores.")
    if settings.succeed is not None:
        raise refuse("succeed", "This is for a reader study. Name the column of readers with --reader.")
    if settings.of_outcome and not counts.in_arms:
        raise refuse("endpoints", "An outcome rate is compared between separate arms. Name their column with --arm.")
    if settings.of_outcome:
        counts = counts.whatever_the_status()
    cells = np.array(counts.rows, dtype=float)[..., None]
    if settings.of_outcome and not cells.any():
        raise InputError("No subject has both an arm and an outcome.")
    if not cells[:UNVERIFIED].any():
        raise InputError("No subject has both a result of every test and the reference standard.")
    sampling = _cohort(counts, cells) if settings.prevalence is None else _case_control(counts, settings)
    table = sampling.table(cells if sampling.partly_verified else cells[:UNVERIFIED])

    left_out = counts.left_out
    cautions = list(counts.cautions)
    clustering = clustering_of(counts, with_unverified=sampling.partly_verified)
    if clustering:
        ignoring = _ignoring_clusters(clustering, settings, sampling)
        if ignoring and not clustering.source.declared:
            cautions = [*(caution for caution in cautions if caution.code != REPEATED), ignoring]
        else:
            sampling = replace(sampling, cluster_size=float(clustering.sizes.mean()))
            table = clustering.added_to(table)

    unverified = int(cells[UNVERIFIED].sum())
    if unverified and not sampling.partly_verified:
        left_out += unverified
        message = says.UNVERIFIED_LEFT_OUT.format(subjects=unit_of(clustering).counted(unverified))
        cautions.append(Caution("rows_left_out", message))
    if settings.missing != "ml" and not sampling.partly_verified:
        cautions.append(Caution("unused_setting", says.MISSING_METHOD_UNUSED[settings.missing]))
    elif settings.missing == "em" and sampling.cluster_size:
        cautions.append(Caution("unused_setting", says.EM_WITH_CLUSTERS))
        settings = settings.model_copy(update={"missing": "ml"})
    elif settings.missing == "em" and not _em_converges(table):
        cautions.append(Caution("not_converged", says.EM_NOT_CONVERGED.format(steps=MOST_ITERATIONS)))
        settings = settings.model_copy(update={"missing": "ml"})

    methods = choose_methods(settings, sampling, table.tests)
    completed = None
    if methods.joint.method.imputed:
        completed = decision.completed_tables(table, methods.joint, Sampler(settings.seed))
    return Observed(counts.names, sampling, table, methods, completed, left_out, tuple(cautions), clustering)


def _ignoring_clusters(clustering: Clustering, settings: Settings, sampling: Sampling) -> Caution | None:
    """The warning for a method that cannot allow for clusters, if one was asked for."""
    blanks = {"column": quoted(clustering.source.column), "units_in_clusters": clustering.description}
    if settings.missing == "mi" and sampling.partly_verified:
        return Caution(REPEATED, says.CLUSTERS_IGNORED_BY_IMPUTATION.format(**blanks))
    if settings.statistic is None or settings.statistic in (RESTRICTED, "wald"):
        return None
    return Caution(REPEATED, says.CLUSTERS_IGNORED.format(**blanks, statistic=STATISTICS[settings.statistic]))


def _cohort(counts: Counts, cells: Array) -> Sampling:
    """With the verification rates that were seen, which tell which measures are plain proportions."""
    tests = len(counts.names)
    if not cells[UNVERIFIED].any():
        return Unpaired(None, tests) if counts.in_arms else Paired()
    if counts.in_arms:
        # Every arm shares one rate for its positives and one for its negatives.
        by_result = cells.reshape(len(cells), tests, 2).sum(axis=1)
        return PartlyVerifiedArms(ArmVerification(_verified_shares(by_result)), tests)
    return TwoPhase(Verification(_verified_shares(cells[..., 0])))


def _verified_shares(cells: Array) -> tuple[float, ...]:
    """Of each column of [group, column]. An empty column counts as fully verified."""
    unverified_share = cells[UNVERIFIED] / np.maximum(cells.sum(axis=0), 1)
    return tuple((1 - unverified_share).tolist())


def _case_control(counts: Counts, settings: Settings) -> Sampling:
    assert settings.prevalence is not None
    if counts.in_arms:
        raise refuse("prevalence", "Separate arms are cohorts, which show their own prevalence. Leave it out.")
    for endpoint in settings.endpoints:
        if endpoint in RATES:
            raise refuse(
                "endpoints",
                f"The {ENDPOINTS[endpoint].label} is a share of everyone screened, which cases and controls do not "
                "show. Use the sensitivity and the specificity.",
            )
    return CaseControl(prevalence=settings.prevalence, survey=settings.prevalence_sample)


def _em_converges(table: Table) -> bool:
    try:
        em_fit(table)
        em_fit(table.adjusted())
    except NotConverged:
        return False
    return True
