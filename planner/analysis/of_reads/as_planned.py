"""The data of a finished study of scores or of readers, held against its design."""

from dataclasses import replace

from planner.analysis.interim.matching import design_order
from planner.analysis.interim.so_far import check_tests
from planner.analysis.of_reads.tables import reordered_reads
from planner.common.errors import Caution, InputError
from planner.data.reads import Reads
from planner.design.schema import Design
from planner.sentences import reads_warnings as says


def check_kind(design: Design, *, scored: bool, with_readers: bool) -> None:
    if design.has_scores and not scored:
        raise InputError("The design is about the AUC, so the data must be scores. Name their columns with --scores.")
    if scored and not design.has_scores:
        raise InputError(
            "The design is about positive and negative results, and not the AUC. Give the columns of scores to "
            "--tests, with a --cutoff."
        )
    if design.readers and not with_readers:
        raise InputError("The design is a reader study. Name the column that says who read each row with --reader.")
    if with_readers and not design.readers:
        raise InputError("The data have readers, but the design has none. Check that they are of one study.")


def planned_reads(design: Design, reads: Reads, *, order_given: bool) -> Reads:
    """With the tests in the design's order, so that its comparator is the last."""
    check_kind(design, scored=reads.scored, with_readers=reads.readers is not None)
    check_tests(design, reads.names, in_arms=reads.in_arms, option="--scores" if reads.scored else "--tests")
    order, cautions = design_order(reads.names, design.names, in_arms=reads.in_arms, order_given=order_given)
    if reads.clusters:
        cautions.append(Caution("not_as_planned", says.CLUSTERS_NOT_PLANNED))
    if design.readers and reads.readers and design.readers.count != len(reads.readers):
        planned, found = design.readers.count, len(reads.readers)
        if design.readers.succeed is not None:
            raise InputError(
                f"In the design {design.readers.succeed} of {planned} readers must succeed, but the data have {found} "
                "readers, which makes that another rule. Check that they are of one study."
            )
        cautions.append(Caution("not_as_planned", says.OTHER_NUMBER_OF_READERS.format(planned=planned, found=found)))
    return replace(reordered_reads(reads, order), cautions=(*reads.cautions, *cautions))
