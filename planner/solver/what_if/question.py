"""A question that follows the size. Each says whether it applies to a design, and about how much work it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes

T = TypeVar("T")


@dataclass(frozen=True)
class WhatIf(Generic[T]):
    # For the progress bar: what is being done, and about how many simulations it takes.
    stage: str
    simulations: int
    applies: Callable[[Setup], bool]
    answer: Callable[[Sizes, Runner], T]


class Questions:
    """Answers those that apply, and paces the progress bar by their work."""

    def __init__(self, setup: Setup, what_ifs: Sequence[WhatIf[Any]], runner: Runner, *, sizing: int) -> None:
        """`sizing` is the work of finding the size, which comes first."""
        self._runner = runner
        self._applying = [what_if for what_if in what_ifs if what_if.applies(setup)]
        self._total = sizing + sum(what_if.simulations for what_if in self._applying)
        self._done = sizing

    @property
    def share_done(self) -> float:
        return self._done / self._total

    def ask(self, what_if: WhatIf[T], sizes: Sizes) -> T | None:
        if what_if not in self._applying:
            return None
        self._done += what_if.simulations
        tables = what_if.simulations * sizes.setup.replicates
        self._runner.stage(what_if.stage, self.share_done, tables)
        return what_if.answer(sizes, self._runner)
