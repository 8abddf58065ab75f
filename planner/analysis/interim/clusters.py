"""The clusters of the data so far, held against those of the design."""

from dataclasses import replace

import numpy as np

from planner.analysis.clustering import REPEATED, Clustering
from planner.common.errors import Caution, InputError
from planner.common.text import quoted
from planner.data.counts import Counts
from planner.data.ids import find_ids
from planner.design.schema import Design
from planner.sampling.table import Table
from planner.sentences import monitoring_warnings as says


def check_ids(design: Design, counts: Counts) -> None:
    """A clustered design must not take each row for a cluster, unless the file's IDs say so."""
    if design.clusters is None or design.clusters.mean == 1 or counts.clusters:
        return
    ids = find_ids(counts.subjects.sheet) if counts.subjects else None
    if ids is None or ids.repeat:
        cluster, units = design.wording.subject, design.wording.unit.many
        raise InputError(
            f"The design has several {units} to each {cluster.one}, but the data do not say which {cluster.one} each "
            f"row belongs to. Name the column that does with --cluster. In separate arms, each {cluster.one} must lie "
            "in one arm."
        )


def unplanned_clusters(clustering: Clustering) -> Caution:
    """The design has none, so its sizes and bounds are those of independent subjects."""
    column = quoted(clustering.source.column)
    if clustering.source.declared:
        raise InputError(
            f"By column {column} the data are {clustering.description}, but the design has no clusters, so its size "
            "and its rule are for independent subjects. Give one row for each subject, or use a design with [clusters]."
        )
    return Caution(REPEATED, says.UNPLANNED_CLUSTERS.format(column=column, units_in_clusters=clustering.description))


def as_clusters_of_one(table: Table) -> Table:
    return replace(table, products=np.diag(table.counts.reshape(-1))[..., None])
