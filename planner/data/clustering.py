"""Whether the rows that were counted fall in clusters, and what is said about it."""

import numpy as np

from planner.common.errors import Caution, InputError
from planner.common.text import counted, quoted
from planner.data.clusters import ClusterCounts, cluster_counts
from planner.data.ids import NO_ID, Ids, padded_twins
from planner.data.sheet import Column
from planner.model.patterns import Array
from planner.sentences import layouts as says


def clusters_in(
    ids: Ids, numbers: Array, cells: Array, weights: Array, width: int, *, declared: bool
) -> tuple[ClusterCounts | None, list[Caution]]:
    """Of the rows that were counted: their IDs, their `numbers` in the file, their cells and their units.

    With one unit to each ID there are no clusters. An ID that was only found must come in two rows, since beside a
    column of counts it may merely number them.
    """
    name = quoted(ids.column.name)
    blank = (ids.codes == NO_ID) & (weights > 0)
    known = ids.codes != NO_ID
    evidence = weights if declared else weights > 0
    if np.bincount(ids.codes[known], evidence[known]).max(initial=0) <= 1:
        return None, []
    if (several := blank & (weights > 1)).any():
        raise InputError(
            f"Column {name}, row {numbers[several.argmax()]}: there is no ID, and the row counts more than one. "
            "Give it its ID, or if the rows are independent, use --cluster none."
        )
    codes = np.where(known, ids.codes, ids.codes.max() + np.cumsum(~known))
    clusters = cluster_counts(ids.column.name, codes, cells, weights, width, declared=declared)
    if clusters.number < 2:
        raise InputError(
            f"All the rows that were counted have the same ID in column {name}, and one cluster gives no standard "
            "error. Name another column with --cluster, or if the rows are independent, use --cluster none."
        )
    cautions = []
    if not declared:
        rows = np.count_nonzero(weights[known])
        message = says.REPEATED.format(rows=f"{rows:,}", ids=f"{clusters.number - blank.sum():,}", column=name)
        cautions.append(Caution("repeated_subjects", message))
    if blank.any():
        message = says.NO_ID.format(column=name, rows=counted(blank.sum(), "row"), row=numbers[blank.argmax()])
        cautions.append(Caution("missing_ids", message))
    return clusters, cautions


def in_two_arms(ids: Ids, arm: Column, places: Array) -> list[Caution]:
    """`places` holds each row's arm."""
    known = ids.codes != NO_ID
    codes, places = ids.codes[known], places[known]
    one_of_its_arms = np.zeros(codes.max(initial=0) + 1, places.dtype)
    one_of_its_arms[codes] = places
    shared = len(np.unique(codes[places != one_of_its_arms[codes]]))
    if not shared:
        return []
    message = says.IN_TWO_ARMS.format(column=quoted(ids.column.name), ids=counted(shared, "ID"), arm=quoted(arm.name))
    return [Caution("repeated_subjects", message)]


def padding_cautions(columns: list[Column]) -> list[Caution]:
    """A spreadsheet drops the zeros of "007", so that one person may come to have two IDs."""
    for column in columns:
        if twins := padded_twins(column):
            one, other = map(quoted, twins)
            return [Caution("similar_ids", says.PADDED_IDS.format(column=quoted(column.name), one=one, other=other))]
    return []
