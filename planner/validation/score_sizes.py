"""Sizes by Obuchowski's variance function, against power.roc.test of pROC 1.19.1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from planner.design.document import Document, parse_design
from planner.inference.boundaries import critical_value
from planner.solver.formula.power import power_of_one
from planner.solver.kinds.stated import stated_setup
from planner.solver.scores import obuchowski
from planner.solver.setup import Setup
from planner.validation.findings import Finding

_CHANCE = 0.5


@dataclass(frozen=True)
class _One:
    auc: float
    # Controls for each case.
    ratio: float
    alpha: float
    sides: int
    power: float
    cases: str


@dataclass(frozen=True)
class _Two:
    """In pROC's order, whose first curve is our comparator. The test is two-sided at 0.05."""

    aucs: tuple[float, float]
    sd_ratios: tuple[float, float]
    # Among the diseased, and among the others.
    correlations: tuple[float, float]
    ratio: float
    power: float
    cases: str


_ONE = (
    _One(0.7, ratio=1, alpha=0.05, sides=2, power=0.8, cases="30.28775"),
    _One(0.75, ratio=2, alpha=0.05, sides=2, power=0.9, cases="19.16321"),
    _One(0.85, ratio=4, alpha=0.025, sides=1, power=0.8, cases="5.793916"),
    _One(0.65, ratio=0.5, alpha=0.05, sides=2, power=0.8, cases="81.29009"),
)
# The settings of Table 4 of Obuchowski et al. (2004), one-sided at 0.05 with a power of 0.9: the cases, by ratio.
_TABLE_AUCS = (0.6, 0.7, 0.8, 0.9, 0.95)
_TABLE = {
    0.25: "333.8938 79.22619 31.54837 14.11911 8.942081",
    1: "134.6380 32.65397 13.38553 6.124355 3.860868",
    4: "84.82056 20.99922 8.825319 4.104452 2.573528",
}
# The AUC, the cases, the controls, and the power two-sided at 0.05.
_POWERS = ((0.72, 30, 60, "0.9440433"), (0.8, 12, 40, "0.9175244"))
_TWO = (
    _Two((0.85, 0.8), (1, 1), (0.5, 0.5), ratio=1, power=0.8, cases="409.1063"),
    _Two((0.8, 0.85), (1, 1), (0.5, 0.5), ratio=1, power=0.8, cases="505.1999"),
    _Two((0.9, 0.8), (1, 1), (0.4, 0.6), ratio=2, power=0.9, cases="95.98328"),
    _Two((0.8, 0.7), (1, 1), (0, 0), ratio=1, power=0.8, cases="194.3759"),
    _Two((0.88, 0.82), (0.8, 0.7), (0.6, 0.5), ratio=3, power=0.8, cases="167.9024"),
)


def _setup(ratio: float, power: float, rest: Document) -> Setup:
    study = {"design": "case-control", "controls_per_case": ratio}
    return stated_setup(parse_design({"study": study, "goal": {"power": power}, **rest}))


def _against_chance(auc: float, alpha: float, sides: int) -> Document:
    """A target is tested on one side, and pROC too counts only that side's power."""
    return {"tests": [{"auc": auc}], "hypothesis": {"endpoints": ["auc"], "target": _CHANCE, "alpha": alpha / sides}}


def _one(case: _One) -> Finding:
    setup = _setup(case.ratio, case.power, _against_chance(case.auc, case.alpha, case.sides))
    quantity = (
        f"Cases for {case.auc} against 0.5: ratio {case.ratio}, {case.sides}-sided {case.alpha}, power {case.power}"
    )
    return Finding(quantity, case.cases, obuchowski.unrounded_size(setup) / (1 + case.ratio))


def _power(auc: float, cases: int, controls: int, published: str) -> Finding:
    setup = _setup(controls / cases, 0.8, _against_chance(auc, alpha=0.05, sides=2))
    se_null, se_assumed = (math.sqrt(variance / (cases + controls)) for variance in obuchowski.variances(setup))
    ours = power_of_one(auc - _CHANCE, se_null, se_assumed, critical_value(setup.procedure))
    return Finding(f"Power for {auc} against 0.5: {cases} cases and {controls} controls", published, ours)


def _two(case: _Two) -> Finding:
    comparator, new = ({"auc": auc, "sd_ratio": b} for auc, b in zip(case.aucs, case.sd_ratios, strict=True))
    diseased, others = case.correlations
    rest = {
        "tests": [new, comparator],
        "dependence": {"diseased": diseased, "non_diseased": others},
        "hypothesis": {"endpoints": ["auc"]},
    }
    ours = obuchowski.unrounded_size(_setup(case.ratio, case.power, rest)) / (1 + case.ratio)
    quantity = (
        f"Cases for {new['auc']} against a comparator of {comparator['auc']}: ratio {case.ratio}, power {case.power}"
    )
    return Finding(quantity, case.cases, ours)


def sizes() -> Iterator[Finding]:
    yield from map(_one, _ONE)
    for ratio, row in _TABLE.items():
        for auc, cases in zip(_TABLE_AUCS, row.split(), strict=True):
            yield _one(_One(auc, ratio, alpha=0.05, sides=1, power=0.9, cases=cases))
    for power in _POWERS:
        yield _power(*power)
    yield from map(_two, _TWO)


SOURCES = {"Obuchowski's sizes for AUCs (pROC 1.19.1)": sizes}
