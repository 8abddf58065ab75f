"""Designs drawn at random, with four names for their tests and title."""

import contextlib

import planner
from planner.design.document import with_values
from planner.design.endpoints import BINARY_ENDPOINTS as MEASURES
from planner.model.accuracy import Accuracy

ENDPOINTS = [
    ["ppv"],
    ["npv"],
    ["ppv", "npv"],
    ["sensitivity"],
    ["sensitivity", "specificity"],
    ["lr_positive"],
    ["lr_negative"],
    ["lr_positive", "lr_negative"],
]


# An outcome rate takes no facts about the disease, and overall accuracy has tests of its own.
OF_THE_DISEASE = [endpoint for endpoint in MEASURES if endpoint not in ("outcome_rate", "accuracy")]


def maybe(rng, *options):
    return rng.choice([None, *options])


def documents(rng, names):
    """Mostly valid designs, crowded at the edges of what is allowed."""
    count, kind = rng.choice([2, 2, 2, 3]), rng.choice(["paired", "case-control", "two-phase"])
    accuracy, dependence = (
        [0.8, 0.9, 0.7, 0.95, 0.6, 0.999, 0.999999],
        [0.3, 0, 1, 0.9] + [-1] * (count == 2),
    )
    endpoints, sides = rng.choice(ENDPOINTS), rng.choice([2, 1])
    margins = {e: {"lr_positive": 0.9, "lr_negative": 1.1}.get(e, -0.0005) for e in endpoints}
    study = {"design": kind, "prevalence": rng.choice([0.3, 0.001, 0.99, 0.05]), "loss": maybe(rng, 0.1, 0.99)}
    if kind == "case-control":
        study["controls_per_case"] = maybe(rng, 3, 0.01, 1000, "optimal")
    elif kind == "two-phase":
        study["verification"] = rng.choice([[rng.choice([1, 0.5, 0.001]) for _ in range(count + 1)], "optimal"])
    return {
        "format": maybe(rng, None, 1),
        "title": names[3],
        "study": study,
        "tests": [
            {"name": names[i] + str(i), "sensitivity": rng.choice(accuracy), "specificity": rng.choice(accuracy)}
            for i in range(count)
        ],
        "dependence": {
            "scale": "fraction_of_max",
            "diseased": rng.choice(dependence),
            "non_diseased": rng.choice(dependence),
        },
        "hypothesis": {
            "endpoints": endpoints,
            "sides": sides,
            "scale": maybe(rng, None, "log_ratio", "ratio", "difference"),
            "statistic": maybe(rng, None, "restricted", "wald", "adjusted", *["pooled", "score"] * (kind == "paired")),
            "rule": rng.choice(["any", "all"] + ["global"] * (sides == 2)),
            "margin": maybe(rng, margins) if sides == 1 else None,
            "missing": maybe(rng, None, None, "mi") if kind == "two-phase" else None,
            "imputations": 2,
        },
        "goal": rng.choice(
            [
                {"power": 0.8},
                {"power": 0.999},
                {"n": 4},
                {"n": 10**7},
                {"n": 300, "power": 0.8},
                {"half_width": 0.1},
            ]
        ),
        "simulation": {"replicates": rng.choice([200, 1])},
        "costs": maybe(rng, {"case": 5, "verification": 30}, {"control": 0, "subject": 0}),
        "uncertainty": maybe(rng, {"evidence": 1}, {"evidence": 100, "prevalence_sample": 5}, {"dependence": [-1, 1]}),
    }


def whole_documents(rng, names):
    """One test, separate arms and screening, with keys that may not go together."""
    count = rng.choice([1, 1, 2, 2, 3])
    kind = rng.choice(["paired", "two-phase", *(["case-control"] if count == 1 else ["unpaired"] * 2)])
    endpoints = rng.sample(OF_THE_DISEASE, rng.choice([1, 2]))
    form = rng.choice([("sensitivity", "specificity"), ("detection_rate", "recall_rate")])
    prevalence = rng.choice([0.3, 0.001, 0.9, 0.05])
    tests = [Accuracy(rng.choice([0.8, 0.9, 0.7, 0.999]), rng.choice([0.9, 0.8, 0.99])) for _ in range(count)]
    tests[0] = Accuracy(1 - (1 - tests[-1].sensitivity) / 2, 1 - (1 - tests[-1].specificity) / 2)
    study = {"design": kind, "prevalence": prevalence, "loss": maybe(rng, 0.1)}
    rates = [1] * (count - 1) * (kind != "unpaired") + [rng.choice([1, 1, 0.5]), rng.choice([0, 0.2, 1])]
    if kind == "two-phase" or (kind == "unpaired" and rng.choice([False, True])):
        study["verification"] = rng.choice([rates, rates, "optimal"])
    study["arm_ratio"] = maybe(rng, 2, 0.3) if kind == "unpaired" else None
    study["controls_per_case"] = maybe(rng, 3, 0.2, "optimal") if kind == "case-control" else None
    study["agreement"] = maybe(rng, True) if set(endpoints) <= {"sensitivity", "specificity"} else None
    worse = Accuracy(2 * tests[0].sensitivity - 1, 2 * tests[0].specificity - 1)
    hypothesis = {"endpoints": endpoints, "rule": rng.choice(["all", "any"]), "imputations": 2}
    hypothesis["statistic"] = maybe(rng, None, None, "restricted", "wald", "adjusted")
    hypothesis["missing"] = maybe(rng, None, None, "mi") if "verification" in study else None
    hypothesis["scale"] = maybe(rng, None, "log_ratio", *["logit"] * (count == 1))
    if count == 1:
        hypothesis["target"] = maybe(rng, *[{e: worse.value(e, prevalence) for e in endpoints}] * 3)
    elif rng.choice([False, True]):
        margins = {e: 1 - 0.001 * MEASURES[e].better for e in endpoints}
        hypothesis |= {"sides": 1, "scale": "log_ratio", "margin": margins}
    goals = [{"power": 0.8}] * 3 + [{"n": 500}, {"n": 3000, "power": 0.8}, {"half_width": 0.05, "chance": 0.8}]
    paired = count > 1 and kind != "unpaired"
    return {
        "format": maybe(rng, None, 1),
        "title": names[3],
        "study": study,
        "tests": [{key: test.value(key, prevalence) for key in form} for test in tests],
        "dependence": {"scale": "fraction_of_max", "diseased": 0.5, "non_diseased": 0.2} if paired else None,
        "hypothesis": hypothesis,
        "goal": rng.choice(goals),
        "simulation": {
            "replicates": 200,
            "compare_methods": maybe(rng, None, None, None, True) if count == 1 else None,
        },
        "costs": maybe(rng, None, {"verification": 30}),
        "uncertainty": maybe(rng, {"evidence": 100}, {"dependence": [0, 0.8]} if paired else {"tornado": True}),
    }


def without_the_needless(stated):
    """Whatever the design can do without is left out."""
    count, paired = len(stated["tests"]), stated["dependence"] is not None
    omissible = [["study.prevalence"], *([f"tests.{i + 1}.{key}" for i in range(count)] for key in stated["tests"][0])]
    for keys in omissible + [["dependence.diseased"], ["dependence.non_diseased"]] * paired:
        with contextlib.suppress(planner.DesignError):
            planner.parse_design(fewer := with_values(stated, dict.fromkeys(keys)))
            stated = fewer
    return stated


def new_documents(rng, names):
    return without_the_needless(whole_documents(rng, names))


def _range_about(rng, prevalence):
    odds = prevalence / (1 - prevalence)
    ends = (odds / rng.choice([1, 1.1, 2, 2, 20]), odds * rng.choice([1.1, 2, 2, 20]))
    return [float(f"{end / (1 + end):.6g}") for end in ends]


def _interim(rng, stated):
    if rng.choice([False, True]):
        return {
            "looks": rng.choice([[0.5], [0.1], [0.95], [0.25, 0.5, 0.75], [0.5, 0.6]]),
            "spending": maybe(rng, "pocock"),
            "futility": maybe(rng, True) if len(stated["hypothesis"]["endpoints"]) == 1 else None,
        }
    estimated = [["dependence"]] if stated["study"]["design"] == "case-control" else [["prevalence"]]
    if stated["dependence"] and len(stated["tests"]) == 2 and len(stated["hypothesis"]["endpoints"]) == 1:
        estimated += [["dependence"], ["prevalence", "dependence"]]
    return {"reestimate": rng.choice(estimated), "at": maybe(rng, 0.05, 0.9, 1), "most": maybe(rng, 1.01, 100)}


def staged_documents(rng, names):
    """A design that has a size by formula, given a range of prevalence, the safe size or stages."""
    while True:
        stated = rng.choice([documents, new_documents])(rng, names)
        with contextlib.suppress(planner.DesignError):
            planner.closed_form(planner.parse_design(stated))
            break
    changes = {
        "interim": maybe(rng, *[_interim(rng, stated)] * 3),
        "hypothesis.calibrate": maybe(rng, *[None] * 8, True),
    }
    prevalence = stated["study"].get("prevalence")
    if prevalence and (changes["interim"] is None or rng.choice([False, True])):
        stated["uncertainty"] = (stated.get("uncertainty") or {}) | {"prevalence": _range_about(rng, prevalence)}
        if "n" not in stated["goal"] and "reestimate" not in (changes["interim"] or {}):
            changes["goal.safe"] = maybe(rng, True)
    return with_values(stated, changes)


def clustered_documents(rng, names):
    """A design of any kind that a modest number of clusters will carry."""
    while True:
        stated = rng.choice([documents, whole_documents])(rng, names)
        clusters = {
            "unit": rng.choice(["tooth", "biopsy", "patient"]),
            "of": rng.choice(["woman", "clinic", "batch"]),
            "mean": rng.choice([1, 1.5, 3, 12]),
            "sd": maybe(rng, 2),
            "disease": rng.choice([0, 0.3, 1]),
            "results": rng.choice([0, 0.2, 1]),
        }
        stated = with_values(
            stated, {"format": None, "clusters": clusters, "interim": maybe(rng, None, {"looks": [0.5]})}
        )
        with contextlib.suppress(planner.DesignError):
            if planner.closed_form(planner.parse_design(stated)).units <= 400:
                return stated


def extreme_clustered_documents(rng, names):
    """A design that has a size by formula, with its units put in clusters, and sometimes a range or stages."""
    while True:
        stated = rng.choice([documents, new_documents, staged_documents])(rng, names)
        plain = {"format": None, "hypothesis.missing": None, "hypothesis.statistic": maybe(rng, None, None, "wald")}
        stated = with_values(stated, plain)
        with contextlib.suppress(planner.DesignError):
            planner.closed_form(planner.parse_design(stated))
            break
    mean, sd = rng.choice([(1, None), (1.01, None), (2, 0), (2.5, 0.5), (3, 2), (3, 10), (40, None), (1000, 800)])
    correlations = [0, 0.05, 0.3, 0.3, 0.9, 1]
    clusters = {"mean": mean, "sd": sd, "disease": rng.choice(correlations), "results": rng.choice(correlations)}
    return with_values(stated, {"clusters": clusters})
