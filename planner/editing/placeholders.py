"""Parts of a design in progress, each with stand-ins for the rest, so that they can be read while it is incomplete."""

from planner.common.errors import DesignError
from planner.design.document import Document, get_value, tidy, validated
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.design.schema import Design
from planner.editing import shape
from planner.editing.projection import number_at
from planner.model.population import Population, population_of

_CHOICES = ("endpoints", "scale", "statistic", "sides", "rule", "multiplicity", "comparisons", "missing")


def question_alone(document: Document) -> Design:
    """The choices and any margin or target, around numbers that stand in. It is not fit to be planned."""
    hypothesis, study = document["hypothesis"], document["study"]
    question = {key: hypothesis[key] for key in _CHOICES if key in hypothesis}
    for key in ("margin", "target"):
        if (found := hypothesis.get(key)) is not None:
            places = {e: f"hypothesis.{key}.{e}" for e in found} if isinstance(found, dict) else None
            places = places or dict.fromkeys(hypothesis["endpoints"], f"hypothesis.{key}")
            question[key] = {
                e: 0.5 if (x := number_at(document, at)) is None else x for e, at in places.items() if e in ENDPOINTS
            }
    rates = study.get("verification")
    if isinstance(rates, list):
        typed = (number_at(document, f"study.verification.{i}") for i in range(1, len(rates) + 1))
        rates = [rate if rate in (0, 1) else 0.5 for rate in typed]
    part = {
        "format": document.get("format"),
        "study": {
            "design": study["design"],
            "prevalence": 0.5,
            "verification": rates,
            "agreement": study.get("agreement"),
        },
        "tests": [{"name": str(test.get("name", ""))[:200].replace("\0", "")} for test in document["tests"]],
        "hypothesis": question,
        "goal": {"n": 100},
    }
    try:
        return validated(Design, tidy(part))
    except DesignError:
        return validated(
            Design, tidy(part | {"tests": [{}] * len(document["tests"]), "study": {"design": study["design"]}})
        )


def population_in(document: Document, *, independent: bool = False) -> Population:
    """The population alone, whatever is wrong with the rest. A DesignError has no problems where values are missing."""
    paired = shape.layout_in(document) == shape.SAME_PEOPLE and not independent
    part = {
        "study": {"design": "paired", "prevalence": get_value(document, "study.prevalence")},
        "tests": [{key: value for key, value in test.items() if key in ENDPOINTS} for test in document["tests"]],
        "dependence": document.get("dependence") if paired else None,
        "hypothesis": {"endpoints": ["ppv"]},
        "goal": {},
    }
    design = validated(Design, tidy(part))
    for test in design.tests:
        whole = len(test.given) == 2 and design.study.prevalence is not None
        if not test.given or not set(test.given) <= set(test.form) or (test.form == PREDICTIVE_VALUES and not whole):
            raise DesignError
    return population_of(design)
