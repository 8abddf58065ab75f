"""What a study asks to be done. As in its cost, a subject who is lost counts as much as any other."""

from dataclasses import dataclass, field

from planner.common.records import OPTIONAL, Record
from planner.design.endpoints import OUTCOME_RATE
from planner.solver.results import Plan, size_of


@dataclass(frozen=True)
class Workload(Record):
    tests: int
    # None where the number rests on a value that was left out.
    reference_standards: int | None
    reads: int | None = field(default=None, metadata=OPTIONAL)


def workload_of(plan: Plan) -> Workload:
    design = plan.design
    enrolled = size_of(plan.setup, plan.recommended.enrol)
    units = enrolled.units or enrolled.n
    tests_on_each = len(design.tests) if design.has_dependence else 1
    if OUTCOME_RATE in design.hypothesis.endpoints:
        verified: int | None = 0
    elif plan.setup.sampling.partly_verified:
        verified = enrolled.verified
    else:
        verified = units
    reads = plan.readers.enrol_reads if plan.readers else None
    return Workload(tests=units * tests_on_each, reference_standards=verified, reads=reads)
