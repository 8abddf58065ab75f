"""What the Results page has to offer a draft."""

from planner.design.document import Document, get_value
from planner.design.endpoints import LIKELIHOOD_RATIOS, SENSITIVITY_SPECIFICITY
from planner.editing import shape, study
from planner.editing.prevalence_range import RANGE
from planner.editing.projection import facts_in, is_outcome_only, stated

_FREE_OF_PREVALENCE = {*SENSITIVITY_SPECIFICITY, *LIKELIHOOD_RATIOS}


def prevalence_could_be_wrong(draft: Document) -> bool:
    """A cohort finds its own cases. A case-control study has a prevalence only for the measures that need one."""
    if is_outcome_only(draft):
        return False
    document = stated(draft)
    if shape.sampling_in(document) != shape.CASE_CONTROL or get_value(document, RANGE) is not None:
        return True
    if shape.has_scores(document):
        return False
    endpoints = document["hypothesis"]["endpoints"]
    measures = {*endpoints, *(measure for test in document["tests"] for measure in facts_in(test))}
    return get_value(document, "study.prevalence") not in (None, "") or not measures <= _FREE_OF_PREVALENCE


def trades_readers(draft: Document) -> bool:
    """Whether more readers would spare subjects. Where so many must each succeed, their number is part of the claim."""
    document = stated(draft)
    return shape.has_readers(document) and get_value(document, "readers.succeed") is None


def offers_the_cheapest(draft: Document) -> bool:
    """A reader study has no cheapest allocation. One that is still asked for stays in view, to be unticked."""
    return bool(study.allocation_key(draft)) and (not shape.has_readers(draft) or study.is_optimal(draft))


def is_slow_to_simulate(draft: Document) -> bool:
    """Each scenario takes seconds where subjects are simulated one by one."""
    return shape.has_scores_or_readers(draft)
