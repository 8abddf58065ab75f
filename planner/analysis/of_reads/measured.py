"""One endpoint's estimates, in the form that scores and readers share."""

import math
from dataclasses import dataclass

from planner.inference.contrasts import Contrasts
from planner.model.patterns import Array


@dataclass(frozen=True)
class Measured:
    # [test, 1]: each test's own value, on the plain scale.
    own: Contrasts
    # [1, 1]: what is tested, on the method's scale. Of one test it is its value; of two, the first's less the second's.
    contrast: Contrasts
    # With clusters, the factor by which they multiply the contrast's variance.
    design_effect: float = math.nan
    # [test, reader]
    by_reader: Array | None = None
