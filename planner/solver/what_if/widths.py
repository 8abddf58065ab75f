"""Which endpoint's half-width sets the size."""

from planner.common.records import FrozenMap
from planner.design.endpoints import ENDPOINTS
from planner.solver.formula.held_group import case_control
from planner.solver.recommendation import find_size
from planner.solver.results import Widths
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes

# An endpoint has no bearing on the size if its interval is too wide in no more than this share of studies.
_NEGLIGIBLE = 0.002


def applies(setup: Setup) -> bool:
    return len(setup.half_widths) > 1


def widths(sizes: Sizes, runner: Runner) -> Widths:
    """All the intervals must be narrow enough in the same study, which can take more than any of them alone."""
    setup, n = sizes.setup.for_sizing(), sizes.recommended.n
    search = sizes.found.search
    chances = search.width.narrow_by_endpoint if search.width and not setup.design.goal.safe else {}
    binding = [endpoint for endpoint, chance in chances.items() if chance < 1 - _NEGLIGIBLE]

    def needed_by(endpoint: str) -> int:
        if setup.sampling.held and ENDPOINTS[endpoint].groups == (case_control(setup).held_group,):
            return setup.sampling.held
        if binding == [endpoint]:
            return n
        # One endpoint needs no more than all do, but for Monte Carlo error.
        return min(n, find_size(setup.only(endpoint), runner).n)

    needed = {endpoint: needed_by(endpoint) for endpoint in setup.half_widths}
    set_by = max(needed, key=lambda endpoint: (needed[endpoint], endpoint == setup.leading_endpoint))
    return Widths(FrozenMap(needed), set_by)
