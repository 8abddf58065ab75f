"""Data of cases alone, or of controls alone. They show one measure."""

from collections.abc import Iterator

from planner.analysis.settings import Settings
from planner.common.errors import Caution
from planner.common.text import listed
from planner.data.counts import Counts
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.design.schema import Margins
from planner.sentences import analysis_warnings as says


def for_the_groups_present(counts: Counts, settings: Settings) -> tuple[Settings, tuple[Caution, ...]]:
    """With that measure in place of the default endpoints. Those that were asked for stay."""
    group = counts.only_group
    if group is None or settings.of_outcome:
        return settings, ()
    if settings.states("endpoints") or settings.covariates or isinstance(settings.margin, Margins):
        return settings, tuple(_measures_that_mislead(settings, group))
    measure = SENSITIVITY_SPECIFICITY[group]
    message = says.ONE_GROUP.format(group=settings.wording.adjectives[group], measure=settings.terms[measure].label)
    return settings.model_copy(update={"endpoints": (measure,)}), (Caution("one_group", message),)


def _measures_that_mislead(settings: Settings, group: int) -> Iterator[Caution]:
    """These turn on the prevalence, which such data would put at 0 or 1."""
    if settings.prevalence is not None:
        return
    by_prevalence = {"ppv", "npv", "accuracy", "detection_rate", "recall_rate", "missed_rate"}
    if labels := [settings.terms[endpoint].label for endpoint in settings.endpoints if endpoint in by_prevalence]:
        message = says.ONE_GROUP_MISLEADS.format(
            group=settings.wording.adjectives[group],
            measures=listed(labels, "or"),
            measure=settings.terms[SENSITIVITY_SPECIFICITY[group]].label,
        )
        yield Caution("one_group", message)
