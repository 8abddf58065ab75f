"""What `compare` returns. Attribute names are the JSON keys."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.common.records import Record
from planner.comparison.differences import differing_keys
from planner.comparison.workload import Workload, workload_of
from planner.solver.results import Plan


@dataclass(frozen=True, kw_only=True)
class Comparison(Record):
    """The result of `compare`. Its attributes are the keys of `pvplanner compare --json`, which `to_dict()` gives.

    Attributes
    ----------
    names : tuple of str
        What each design is called. No two are the same.
    differences : tuple of str
        The dotted keys that differ, such as "goal.power". A default is the same whether stated or left out. Titles,
        authors, sources and scenarios are not compared.
    workloads : tuple of Workload
        For each design, the `tests` and the `reference_standards` that are done on all who are enrolled, and with
        readers their `reads`.
    plans : tuple of Plan
        In the order given.
    """

    names: tuple[str, ...]
    differences: tuple[str, ...]
    workloads: tuple[Workload, ...]
    plans: tuple[Plan, ...]

    @classmethod
    def of(cls, plans: Sequence[Plan], names: Sequence[str]) -> "Comparison":
        return cls(
            names=tuple(names),
            differences=differing_keys([plan.setup for plan in plans]),
            workloads=tuple(map(workload_of, plans)),
            plans=tuple(plans),
        )
