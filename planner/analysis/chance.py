"""A test that comes out worse than chance, as one does whose coding or cut-off is the wrong way round."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from planner.common.errors import Caution
from planner.common.text import rate
from planner.design.endpoints import SENSITIVITY_SPECIFICITY, Endpoint
from planner.inference.restricted.score import plain_values
from planner.model.patterns import UNVERIFIED
from planner.sampling.estimates import completed, two_by_two
from planner.sampling.measures import FALSE_NEGATIVE, FALSE_POSITIVE, TRUE_NEGATIVE, TRUE_POSITIVE
from planner.sampling.table import Table
from planner.sentences import analysis_warnings as says

# One-sided, at 5%.
_BEYOND_NOISE = -1.645
_ROUNDING = 1e-9


@np.errstate(all="ignore")
def worse_than_chance(table: Table, names: Sequence[str], terms: Mapping[str, Endpoint]) -> Iterator[Caution]:
    """Where sensitivity + specificity < 1. Pearson's z of the test's own 2 x 2 table only chooses the wording."""
    values = plain_values(table, SENSITIVITY_SPECIFICITY)
    sensitivity, specificity = (values[measure][:, 0] for measure in SENSITIVITY_SPECIFICITY)
    counts = two_by_two(table, completed(table))
    tp, fn, fp, tn = (counts[cell][:, 0] for cell in (TRUE_POSITIVE, FALSE_NEGATIVE, FALSE_POSITIVE, TRUE_NEGATIVE))
    phi = (tp * tn - fp * fn) / np.sqrt((tp + fn) * (fp + tn) * (tp + fp) * (fn + tn))
    verified = table.layout.by_test(table.counts[:UNVERIFIED].sum(axis=0)).sum(axis=0)[:, 0]
    z = phi * np.sqrt(verified)
    for test in np.flatnonzero(sensitivity + specificity < 1 - _ROUNDING).tolist():
        sentence = says.WORSE_THAN_CHANCE if z[test] < _BEYOND_NOISE else says.WORSE_THAN_CHANCE_OR_NOISE
        message = sentence.format(
            test=names[test],
            first_measure=terms["sensitivity"].label,
            first_value=rate(sensitivity[test], 0),
            second_measure=terms["specificity"].label,
            second_value=rate(specificity[test], 0),
        )
        yield Caution("worse_than_chance", message)
