"""A costly function of one variable, interpolated on a grid that is laid only where it is needed."""

from collections.abc import Callable

import numpy as np

from planner.model.patterns import Array

_SPACING, _MOST_HALVINGS = 0.5, 10
# A cell of the grid is halved until the line across it misses its middle by less than this.
_TOLERANCE = 0.002


class Interpolated:
    """The grid depends on the function alone, so a value does not depend on which were asked for before it."""

    def __init__(self, function: Callable[[Array], Array]) -> None:
        self._function = function
        self._known: dict[float, float] = {}

    def __call__(self, x: Array) -> Array:
        found = np.empty(len(x))
        waiting = np.arange(len(x))
        for halving in range(_MOST_HALVINGS + 1):
            width = _SPACING / 2**halving
            cells, cell_of = np.unique(np.floor(x[waiting] / width), return_inverse=True)
            left, middle, right = self._at(width * np.array([cells, cells + 0.5, cells + 1]))[:, cell_of]
            along = 2 * (x[waiting] / width - cells[cell_of])
            found[waiting] = np.where(
                along < 1, left + (middle - left) * along, middle + (right - middle) * (along - 1)
            )
            waiting = waiting[np.abs((left + right) / 2 - middle) > _TOLERANCE]
            if not len(waiting):
                break
        return found

    def _at(self, nodes: Array) -> Array:
        wanted = nodes.ravel().tolist()
        if new := sorted(set(wanted) - self._known.keys()):
            self._known.update(zip(new, self._function(np.array(new)).tolist(), strict=True))
        return np.reshape([self._known[node] for node in wanted], nodes.shape)
