"""A cohort in which every subject has every test and the reference standard."""

from dataclasses import dataclass

from planner.sampling.base import Sampling


@dataclass(frozen=True)
class Paired(Sampling):
    name = "paired"
