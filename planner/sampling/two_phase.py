"""A cohort in which everyone has the tests, and only some then have the reference standard."""

from dataclasses import dataclass, field
from typing import Self

from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Design
from planner.errors import refuse
from planner.model.patterns import UNVERIFIED, Array, labels, tests_in
from planner.model.population import Population
from planner.sampling.allocation import Verification, patterns_used
from planner.sampling.base import Sampling


@dataclass(frozen=True)
class TwoPhase(Sampling):
    name = "two-phase"
    allocation_key = Verification.key
    partly_verified = True

    # An analysis needs no rates: it sees who was verified.
    allocation: Verification = field(default_factory=Verification)

    @classmethod
    def from_design(cls, design: Design) -> Self:
        rates, tests = design.study.verification, len(design.tests)
        if isinstance(rates, str):
            return cls(Verification((1.0,) * (tests + 1)))
        if rates is None or len(rates) not in (2**tests, tests + 1):
            raise refuse(
                "study.verification",
                f"Found {len(rates or ())} rates. With {tests} tests give {2**tests}, one for each pattern of "
                f'results, or {tests + 1}, one for each number of positive tests from {tests} down to 0, or "optimal".',
            )
        return cls(Verification(rates))

    def verification(self, columns: int) -> Array:
        return self.allocation.by_pattern(tests_in(columns))

    def check(self, population: Population, endpoints: tuple[str, ...]) -> None:
        tests = len(population.tests)
        never = (self.allocation.by_pattern(tests) == 0) & (population.joint.sum(axis=0) > 0)
        for endpoint in endpoints:
            if (needed := never & patterns_used((endpoint,), tests)).any():
                pattern = labels(tests)[int(needed.argmax())]
                allowed = [e for e in ("ppv", "npv") if not (never & patterns_used((e,), tests)).any()]
                other = (
                    f", or compare only the {ENDPOINTS[allowed[0]].label}s, which do not use them" if allowed else ""
                )
                raise refuse(
                    "study.verification",
                    f"The {ENDPOINTS[endpoint].label} cannot be estimated: it depends on how many subjects with the "
                    f"results {pattern} are diseased, and none of them would be verified. Give them a rate above 0 "
                    f"and up to 1{other}.",
                )

    def groups(self, population: Population, n: int) -> dict[str, int]:
        return {"verified": round(float(self.expected(population, n).counts[:UNVERIFIED].sum()))}
