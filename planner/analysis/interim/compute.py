"""From a design and the counts so far to the new size, or the decision."""

from planner.analysis.interim.earlier import Earlier, read_earlier
from planner.analysis.interim.look import look_at
from planner.analysis.interim.new_size import new_size
from planner.analysis.interim.results import Look, NewSize
from planner.analysis.interim.so_far import data_so_far
from planner.common.errors import refuse
from planner.data.counts import Counts
from planner.design.schema import Design
from planner.solver.formula.allocation import set_up
from planner.solver.schedules.looks import Looks
from planner.solver.schedules.reestimation import Reestimated
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import find_sizes


def staged_setup(design: Design) -> Setup:
    if design.interim is None:
        raise refuse(
            "interim",
            "The design has no stages, so it has no rule for a new size and no bounds for a look. They must be planned "
            "before the data are seen, under [interim]. A finished study needs only the ordinary analysis.",
        )
    return set_up(design)


def analyse_interim(
    stated: Setup, counts: Counts, runner: Runner, *, earlier: Earlier, last: bool, order_given: bool
) -> NewSize | Look:
    """`order_given` says that the user has put the columns, or the arms, in order."""
    sizes = read_earlier(earlier)
    if isinstance(stated.schedule, Reestimated) and (sizes or last):
        message = "This is for looks, and the design re-estimates its size, once. Leave it out."
        raise refuse("earlier" if sizes else "last", message)
    # Data that do not fit are refused before the simulation, which is slow.
    data_so_far(stated, counts, order_given=order_given)

    # The size, the allocation and the nominal level are found as the plan finds them.
    found = find_sizes(stated, runner, until=1.0).found
    setup, schedule = found.setup, found.setup.schedule
    data = data_so_far(setup, counts, order_given=order_given)
    if isinstance(schedule, Looks):
        return look_at(setup, schedule, found.n, data, sizes, last=last)
    assert isinstance(schedule, Reestimated)
    return new_size(setup, schedule, found.n, data)
