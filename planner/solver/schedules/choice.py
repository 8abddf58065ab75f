"""From a design's [interim] table to its schedule."""

from planner.solver.schedules.base import FIXED, Schedule
from planner.solver.schedules.looks import Looks
from planner.solver.schedules.reestimation import Reestimated
from planner.solver.setup import Setup


def schedule_of(setup: Setup) -> Schedule:
    """Raises DesignError for what is not offered."""
    interim = setup.design.interim
    if interim is None:
        return FIXED
    return Looks.of(setup, interim) if interim.looks else Reestimated.of(setup, interim)
