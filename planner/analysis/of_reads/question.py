"""What may be asked of scores or of readers, and the procedure that answers it."""

from planner.analysis.of_reads.tables import counts_of
from planner.analysis.one_group import for_the_groups_present
from planner.analysis.settings import Methods, Settings, keyed_as_options, with_direction
from planner.common.errors import Caution, refuse
from planner.data.reads import Reads
from planner.design.endpoints import AUC, ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.schema import DELONG, LOGIT, OBUCHOWSKI_ROCKETTE
from planner.inference.checks import check_nulls
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import Method
from planner.inference.nulls import read_target
from planner.inference.procedure import Procedure
from planner.sampling import CaseControl, Paired
from planner.sampling.base import Sampling
from planner.sampling.unpaired import Unpaired

BINARY_MEASURES = PREDICTIVE_VALUES + SENSITIVITY_SPECIFICITY
_ALL_VERIFIED = "With scores or readers, those who lack the reference standard are left out. Leave this out."
_REFUSED = {
    "statistic": "With scores or readers there is one statistical test, so there is no choice. Leave this out.",
    "minimum_observed": "With scores or readers an estimate takes no minimum. Give a target for the lower limit.",
    "prevalence_sample": "With scores or readers an outside prevalence is taken as exact. Leave this out.",
    "covariates": "With scores or readers there is no regression. Analyse each subgroup by itself.",
    "link": "With scores or readers there is no regression. Leave this out.",
    "missing": _ALL_VERIFIED,
    "imputations": _ALL_VERIFIED,
    "imputation_model": _ALL_VERIFIED,
}


def settings_for(reads: Reads, settings: Settings) -> tuple[Settings, tuple[Caution, ...]]:
    """With the endpoints that these data have in place of the default ones. What does not apply is refused."""
    for option, message in _REFUSED.items():
        if getattr(settings, option) != Settings.model_fields[option].default:
            raise refuse(option, message)
    if settings.prevalence is not None and reads.in_arms:
        raise refuse("prevalence", "Separate arms are cohorts, which show their own prevalence. Leave it out.")
    _check_succeed(reads, settings)
    if reads.scored:
        return _of_scores(settings), ()
    if AUC in settings.endpoints:
        raise refuse("endpoints", "The AUC needs scores. Name their columns with --scores.")
    if others := [endpoint for endpoint in settings.endpoints if endpoint not in BINARY_MEASURES]:
        raise refuse(
            "endpoints",
            f"A reader study has no {ENDPOINTS[others[0]].label}. Use the AUC, sensitivity, specificity, PPV or NPV.",
        )
    return for_the_groups_present(counts_of(reads), settings)


def _of_scores(settings: Settings) -> Settings:
    if settings.agreement:
        raise refuse("agreement", "An agreement study is of positive and negative results. Give a --cutoff.")
    if settings.states("endpoints") and settings.endpoints != (AUC,):
        raise refuse(
            "endpoints", "Scores have one endpoint, the AUC. For the others, give them to --tests with a --cutoff."
        )
    return settings.model_copy(update={"endpoints": (AUC,)})


def _check_succeed(reads: Reads, settings: Settings) -> None:
    if settings.succeed is None:
        return
    if reads.readers is None:
        raise refuse("succeed", "This is for a reader study. Name the column of readers with --reader.")
    if settings.succeed > len(reads.readers):
        raise refuse("succeed", f"There are only {len(reads.readers)} readers, so {settings.succeed} cannot succeed.")
    if len(reads.names) == 1 and settings.target is None:
        raise refuse("succeed", "Readers succeed only against a target or a comparator. Give one, or leave this out.")
    if settings.rule == "any":
        raise refuse("rule", 'A reader succeeds only on every endpoint. Use "all", or leave this out.')
    if settings.states("multiplicity") and settings.multiplicity != "none":
        raise refuse("multiplicity", "A reader must be significant on every endpoint, so none is adjusted.")


def methods_for(reads: Reads, settings: Settings) -> Methods:
    """One procedure gives the p values and the intervals. There is no global test."""
    with keyed_as_options():
        procedure = _procedure(reads, settings)
    return Methods(comparisons=procedure, intervals=procedure, joint=procedure, sampling=_sampling(reads, settings))


def _procedure(reads: Reads, settings: Settings) -> Procedure:
    tests = len(reads.names)
    check_nulls(tests, margin=settings.margin is not None, target=settings.target is not None)
    needs_every_endpoint = settings.rule == "all" or settings.succeed is not None
    hypothesis = Hypothesis(
        settings.endpoints,
        tests,
        settings.alpha,
        target=read_target(settings.target, settings.endpoints),
        multiplicity="none" if needs_every_endpoint else settings.multiplicity,
        random_readers=reads.readers is not None,
    )
    if settings.rule and not hypothesis.can_succeed:
        raise refuse("rule", "One test needs a target, if a rule is to judge it. Give one.")
    procedure = with_direction(Procedure(hypothesis, _method(reads, settings)), settings)
    if procedure.hypothesis.sides == 1 and not settings.states("alpha"):
        # The test then agrees with the usual 95% interval.
        return procedure.with_hypothesis(alpha=settings.alpha / 2)
    return procedure


def _method(reads: Reads, settings: Settings) -> Method:
    if reads.readers:
        method = Method("difference", OBUCHOWSKI_ROCKETTE)
    else:
        method = Method(LOGIT if len(reads.names) == 1 else "difference", DELONG)
    if settings.scale not in (None, method.scale):
        raise refuse("scale", "With scores or readers there is no choice of scale. Leave this out.")
    return method


def _sampling(reads: Reads, settings: Settings) -> Sampling:
    cluster_size = reads.n / reads.clusters.number if reads.clusters else None
    if reads.in_arms:
        return Unpaired(None, len(reads.names), cluster_size=cluster_size)
    if settings.prevalence is None:
        return Paired(cluster_size=cluster_size)
    return CaseControl(prevalence=settings.prevalence, cluster_size=cluster_size)
