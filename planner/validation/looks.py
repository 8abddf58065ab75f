"""The boundaries of interim looks at 0.025 a side, against those of rpact 4.4.0."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner import api
from planner.common.text import percent
from planner.design.document import vary
from planner.design.schema import OBRIEN_FLEMING, POCOCK
from planner.examples import examples
from planner.solver.formula.allocation import set_up
from planner.solver.schedules.looks import Looks
from planner.validation.findings import Finding

# rpact and gsDesign integrate numerically, and differ from each other by up to this.
_INTEGRATION = 2e-6
_NAMES = {OBRIEN_FLEMING: "O'Brien-Fleming type", POCOCK: "Pocock type"}


@dataclass(frozen=True)
class _Looks:
    looks: list[float]
    spending: str
    sides: int
    power: float
    bounds: str
    inflation: str
    futility: str = ""


_RPACT = (
    _Looks(
        [0.25, 0.5, 0.75],
        OBRIEN_FLEMING,
        sides=2,
        power=0.9,
        bounds="4.33263 2.96313 2.35904 2.01409",
        inflation="1.01828",
    ),
    _Looks(
        [0.3, 0.7],
        OBRIEN_FLEMING,
        sides=1,
        power=0.8,
        bounds="3.92857 2.43874 2.00001",
        inflation="1.11075",
        futility="-0.45130 1.29449",
    ),
    _Looks([0.6], POCOCK, sides=2, power=0.8, bounds="2.10346 2.23054", inflation="1.12544"),
    _Looks([0.5], POCOCK, sides=1, power=0.8, bounds="2.15700 2.20098", inflation="1.27670", futility="1.08327"),
)


def boundaries() -> Iterator[Finding]:
    paired = api.load_design(examples()["paired"])
    for case in _RPACT:
        changes = {
            "hypothesis.alpha": 0.025 * case.sides,
            "hypothesis.sides": case.sides,
            "goal.power": case.power,
            "interim": {"looks": case.looks, "spending": case.spending, "futility": bool(case.futility)},
        }
        setup = set_up(vary(paired, changes))
        assert isinstance(setup.schedule, Looks)
        ours = setup.schedule.boundaries(setup.procedure)
        sided = "two-sided" if case.sides == 2 else "one-sided with futility"
        name = f"{_NAMES[case.spending]}, {sided}"
        for kind, published, bounds in (
            ("success", case.bounds, ours.efficacy),
            ("futility", case.futility, ours.futility),
        ):
            for share, digits, z in zip(ours.information, published.split(), bounds or (), strict=False):
                yield Finding(f"{name}: z for {kind} at {percent(share)}", digits, z, _INTEGRATION)
        yield Finding(
            f"{name}: inflation for {percent(case.power)} power", case.inflation, ours.inflation, _INTEGRATION
        )


SOURCES = {"Interim looks (rpact)": boundaries}
