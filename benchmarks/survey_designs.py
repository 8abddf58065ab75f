"""Seeded random designs of every kind, for the surveys."""

import contextlib
import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import planner
from planner.model.accuracy import Accuracy

SEED = 9
# Smaller or larger studies than these are not ones that anyone would plan.
SIZES = (40, 300_000)
# The clustered test is hardest pressed where the clusters are few.
CLUSTERS = (18, 150)
# So are the tests of scores and of readers where the subjects are few.
SCORED = (40, 800)
READ = (40, 200)
PAIRS = (("ppv", "npv"), ("sensitivity", "specificity"), ("lr_positive", "lr_negative"))
RATES = ("detection_rate", "recall_rate")


class Dice(random.Random):
    """Only `random()` is promised to stay the same between Python's releases."""

    def between(self, low: float, high: float) -> float:
        return round(low + (high - low) * self.random(), 3)

    def pick(self, options: Sequence[Any]) -> Any:
        return options[int(self.random() * len(options))]


def _study(dice: Dice, tests: int) -> dict[str, Any]:
    prevalence = round(math.exp(dice.between(math.log(0.005), math.log(0.6))), 4)
    study = {"design": dice.pick(["paired", "case-control", "two-phase"]), "prevalence": prevalence}
    if study["design"] == "case-control":
        study["controls_per_case"] = dice.pick([0.5, 1, 1, 2, 4])
    if study["design"] == "two-phase":
        study["verification"] = [*[dice.pick([1, 1, 0.8, 0.5])] * tests, dice.pick([0.05, 0.1, 0.2, 0.5])]
    return study


def _hypothesis(dice: Dice, aim: str, tests: int, prevalence: float) -> dict[str, Any]:
    pair = dice.pick(PAIRS)
    endpoints = dice.pick([pair[:1], pair[1:], pair[:1], pair[1:], pair])
    hypothesis: dict[str, Any] = {"endpoints": list(endpoints)}
    if aim != "differs":
        hypothesis |= {"sides": 1, "alpha": 0.025}
    if len(endpoints) * (tests - 1) > 1:
        hypothesis["rule"] = dice.pick(["global", "any", "all"] if aim == "differs" else ["any", "all"])
    if aim == "not worse":
        loss = dice.pick([0.03, 0.05, 0.1])
        margins = {"npv": -loss * min(1, 2 * prevalence), "lr_positive": 1 - 3 * loss, "lr_negative": 1 + 5 * loss}
        hypothesis["margin"] = {endpoint: round(margins.get(endpoint, -loss), 6) for endpoint in endpoints}
    return hypothesis


def _document(dice: Dice) -> dict[str, Any]:
    count, aim = dice.pick([2, 2, 2, 2, 2, 3]), dice.pick(["differs", "better", "not worse", "not worse"])
    study, comparator = _study(dice, count), [dice.between(0.6, 0.95), dice.between(0.7, 0.98)]
    # Each new test removes this share of the comparator's errors.
    gain = (0, 0.15) if aim == "not worse" else (0.15, 0.6)
    tests = [[value + (1 - value) * dice.between(*gain) for value in comparator] for _ in range(count - 1)]
    return {
        "study": study,
        "tests": [{"sensitivity": round(se, 4), "specificity": round(sp, 4)} for se, sp in [*tests, comparator]],
        "dependence": {
            "scale": "fraction_of_max",
            "diseased": dice.between(0, 0.8),
            "non_diseased": dice.between(0, 0.7),
        },
        "hypothesis": _hypothesis(dice, aim, count, study["prevalence"]),
        "goal": {"power": dice.pick([0.8, 0.9])},
    }


def _one_test(dice: Dice) -> dict[str, Any]:
    study, poor = _study(dice, 1), [dice.between(0.6, 0.95), dice.between(0.7, 0.98)]
    pair = dice.pick([*PAIRS, RATES])
    endpoints = dice.pick([pair[:1], pair[1:], pair])
    good = Accuracy(*(round(value + (1 - value) * dice.between(0.3, 0.7), 4) for value in poor))
    targets = {e: Accuracy(*poor).value(e, study["prevalence"]) for e in endpoints}
    return {
        "study": study,
        "tests": [{"sensitivity": good.sensitivity, "specificity": good.specificity}],
        "hypothesis": {"endpoints": list(endpoints), "target": targets, "alpha": 0.025},
        "goal": {"power": dice.pick([0.8, 0.9])},
    }


def _arms(dice: Dice) -> dict[str, Any]:
    document = _document(dice) | {"dependence": None}
    rates = dice.pick([None, [dice.pick([1, 0.5]), dice.pick([0.1, 0.5])]])
    study = {"design": "unpaired", "arm_ratio": dice.pick([1, 1, 2, 0.5]), "verification": rates}
    return document | {"study": study | {"prevalence": document["study"]["prevalence"]}}


def _screening(dice: Dice) -> dict[str, Any]:
    """Only the recalled are verified, in separate arms or paired."""
    document, prevalence = _document(dice), round(math.exp(dice.between(math.log(0.001), math.log(0.05))), 4)
    endpoints = dice.pick([["detection_rate"], ["recall_rate"], ["ppv"], ["detection_rate", "ppv"], list(RATES)])
    hypothesis = {"endpoints": endpoints, "scale": "log_ratio", "sides": 1, "alpha": 0.025, "rule": "all"}
    hypothesis["margin"] = {"detection_rate": dice.pick([0.8, 0.9, 1])} if "detection_rate" in endpoints else None
    study = {"design": "two-phase", "prevalence": prevalence, "verification": [1] * len(document["tests"]) + [0]}
    if dice.random() < 0.5:
        study, document["dependence"] = study | {"design": "unpaired", "verification": [1, 0]}, None
    return document | {"study": study, "hypothesis": hypothesis}


def _accurate_tests(dice: Dice, document: dict[str, Any]) -> dict[str, Any]:
    """A comparator of 0.8 to 0.97, and new tests up to 0.99, whose errors are few."""
    comparator = [dice.between(0.8, 0.97), dice.between(0.8, 0.97)]
    gain = (0, 0.3) if "margin" in document["hypothesis"] else (0.5, 0.9)
    tests = [[min(0.99, x + (1 - x) * dice.between(*gain)) for x in comparator] for _ in document["tests"][1:]]
    return document | {
        "tests": [{"sensitivity": round(se, 4), "specificity": round(sp, 4)} for se, sp in [*tests, comparator]]
    }


def _accurate(dice: Dice) -> dict[str, Any]:
    return _accurate_tests(dice, dice.pick([_document, _arms])(dice))


def _unequal_arms(dice: Dice) -> dict[str, Any]:
    document = _arms(dice)
    document["study"]["arm_ratio"] = dice.pick([0.25, 0.33, 3, 4])
    return _accurate_tests(dice, document) if dice.random() < 0.5 else document


def _co_primary(dice: Dice) -> dict[str, Any]:
    document = dice.pick([_document, _accurate, _unequal_arms])(dice)
    endpoints = list(dice.pick(PAIRS))
    return document | {"hypothesis": {"endpoints": endpoints, "rule": "all", "sides": 1, "alpha": 0.025}}


# Each kind's designs, and how many of them for every one of the last kind.
ORDINARY = {"": (_document, 4), "one test": (_one_test, 1), "arms": (_arms, 1), "screening": (_screening, 1)}
# Where the default test is known to struggle.
HARD = {"unequal arms": (_unequal_arms, 1), "accurate tests": (_accurate, 1), "co-primary": (_co_primary, 1)}
KINDS = ORDINARY | HARD


def designs(count: int, kind: str = "") -> Iterator[planner.Design]:
    return _plannable(count, KINDS[kind][0])


def _plannable(
    count: int, document: Callable[[Dice], dict[str, Any]], sizes: tuple[int, int] = SIZES
) -> Iterator[planner.Design]:
    dice = Dice(SEED)
    while count:
        with contextlib.suppress(planner.DesignError):
            design = planner.parse_design(document(dice))
            if sizes[0] <= planner.closed_form(design).n <= sizes[1]:
                count -= 1
                yield design


def _stages(dice: Dice, kind: str) -> dict[str, Any]:
    """A cohort of any ordinary kind, whose true prevalence may be from half to twice the guess."""
    document = dice.pick([_document, _document, _one_test, _arms, _screening])(dice)
    prevalence = min(document["study"]["prevalence"], 0.45)
    if document["study"]["design"] == "case-control" or prevalence != document["study"]["prevalence"]:
        return _stages(dice, kind)
    if kind == "looks":
        interim = {
            "looks": dice.pick([[0.5], [0.33, 0.67], [0.25, 0.5, 0.75]]),
            "spending": dice.pick(["obrien-fleming", "obrien-fleming", "pocock"]),
            "futility": dice.pick([False, True]),
        }
    else:
        interim = {"reestimate": kind.split(" and "), "at": dice.pick([0.33, 0.5, 0.5]), "most": dice.pick([2, 3, 3])}
    return document | {"interim": interim, "uncertainty": {"prevalence": [prevalence / 2, 2 * prevalence]}}


def _clustered(dice: Dice) -> dict[str, Any]:
    """Lesions within patients, or now and then patients within clinics. One in five has looks."""
    document = dice.pick([_document, _document, _document, _one_test, _arms])(dice)
    document["study"]["prevalence"] = dice.between(0.15, 0.6)
    mean = dice.pick([1.5, 2, 3, 3, 5, 8, 20])
    clusters = {
        "mean": mean,
        "sd": dice.pick([None, 0.5, round(0.7 * mean, 1)]),
        "disease": dice.between(0, 0.5),
        "results": dice.between(0, 0.5) / (5 if mean > 10 else 1),
    }
    return document | {"clusters": clusters, "interim": dice.pick([None] * 4 + [{"looks": [0.5]}])}


def clustered_designs(count: int) -> Iterator[planner.Design]:
    return _plannable(count, _clustered, CLUSTERS)


# Each kind of stages, and how many designs have it.
STAGES = {"prevalence": 60, "prevalence and dependence": 20, "looks": 40}


def designs_with_stages(kind: str) -> Iterator[planner.Design]:
    return _plannable(STAGES[kind], partial(_stages, kind=kind))


def _aim(dice: Dice, tests: int) -> tuple[str, dict[str, Any]]:
    aim = "target" if tests == 1 else dice.pick(["differs", "better", "not worse", "not worse"])
    return aim, ({} if aim == "differs" else {"sides": 1, "alpha": 0.025})


def _fully_verified(dice: Dice, design: str) -> dict[str, Any]:
    study = {"design": design, "prevalence": dice.between(0.1, 0.5)}
    if design == "case-control":
        study["controls_per_case"] = dice.pick([0.5, 1, 1, 2, 4])
    if design == "unpaired":
        study["arm_ratio"] = dice.pick([1, 1, 2, 0.5])
    return study


def _improved(dice: Dice, value: float, aim: str) -> float:
    """The new test removes a share of the comparator's errors, or of the target's."""
    gain = dice.between(0, 0.15) if aim == "not worse" else dice.between(0.3, 0.6)
    return round(value + (1 - value) * gain, 3)


def _aucs(dice: Dice, tests: int) -> dict[str, Any]:
    """One in three has a comparator or target of 0.88 to 0.94."""
    aim, hypothesis = _aim(dice, tests)
    poorer = dice.pick([dice.between(0.65, 0.88), dice.between(0.65, 0.88), dice.between(0.88, 0.94)])
    aucs = [_improved(dice, poorer, aim), poorer]
    if aim == "target":
        hypothesis["target"] = poorer
    if aim == "not worse":
        hypothesis["margin"] = -dice.pick([0.03, 0.05, 0.1])
    return {
        "tests": [{"auc": auc, "sd_ratio": dice.pick([1, 1, 0.5, 0.75, 1.5])} for auc in aucs[:tests]],
        "hypothesis": {"endpoints": ["auc"], **hypothesis},
    }


def _binary_reads(dice: Dice, tests: int, prevalence: float) -> dict[str, Any]:
    aim, hypothesis = _aim(dice, tests)
    pair = dice.pick(PAIRS[:2])
    endpoints = dice.pick([pair[:1], pair[1:], pair])
    poorer = [dice.between(0.6, 0.88), dice.between(0.6, 0.9)]
    accuracies = [[_improved(dice, value, aim) for value in poorer], poorer]
    if aim == "target":
        hypothesis["target"] = {e: round(Accuracy(*poorer).value(e, prevalence), 3) for e in endpoints}
    if aim == "not worse":
        hypothesis["margin"] = -dice.pick([0.05, 0.1])
    if len(endpoints) > 1:
        hypothesis["rule"] = dice.pick(["all", "all", "any"])
    return {
        "tests": [{"sensitivity": se, "specificity": sp} for se, sp in accuracies[:tests]],
        "hypothesis": {"endpoints": list(endpoints), **hypothesis},
    }


def _scores(dice: Dice) -> dict[str, Any]:
    tests = dice.pick([1, 2, 2, 2])
    design = dice.pick(["paired", "case-control", "unpaired"][: 1 + tests])
    document = _aucs(dice, tests) | {"study": _fully_verified(dice, design), "goal": {"power": dice.pick([0.8, 0.9])}}
    if tests == 2 and design != "unpaired":
        document["dependence"] = {"diseased": dice.between(0, 0.8), "non_diseased": dice.between(0, 0.8)}
    return document


def _readers(dice: Dice, each_alone: bool) -> dict[str, Any]:
    tests, study = dice.pick([1, 2, 2]), _fully_verified(dice, dice.pick(["paired", "case-control"]))
    document = _aucs(dice, tests) if dice.random() < 0.3 else _binary_reads(dice, tests, study["prevalence"])
    readers = {"correlation": dice.between(0.2, 0.8)}
    if each_alone:
        readers |= dice.pick([{"count": 3, "succeed": 2}, {"count": 3, "succeed": 2}, {"count": 5, "succeed": 3}])
    else:
        readers["count"] = dice.pick([3, 3, 4, 5, 6, 8])
        readers["spread"] = dice.pick([0.01, 0.02, 0.03, 0.05])
        readers["consistency"] = dice.pick([0.5, 0.8, 0.9])
    if tests == 2:
        document["dependence"] = {"diseased": dice.between(0.1, 0.6), "non_diseased": dice.between(0.1, 0.6)}
    return document | {"study": study, "readers": readers, "goal": {"power": dice.pick([0.8, 0.9])}}


def designs_of_scores(count: int) -> Iterator[planner.Design]:
    return _plannable(count, _scores, SCORED)


def designs_with_readers(count: int, *, each_alone: bool = False) -> Iterator[planner.Design]:
    return _plannable(count, partial(_readers, each_alone=each_alone), READ)
