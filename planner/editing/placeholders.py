"""Parts of a design in progress, with placeholders for the rest, so that they can be read while it is incomplete."""

import contextlib

from planner.common import limits
from planner.common.errors import DesignError, Problem
from planner.design import needs, scores, values
from planner.design.document import Document, get_value, tidy, validated
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Dependence, Design, DiagnosticTest, Study
from planner.editing import shape
from planner.editing.nouns import nouns_in
from planner.editing.projection import FACT_KEYS, SCORE_KEYS, number_at
from planner.model.population import Population, population_of

_CHOICES = ("endpoints", "scale", "statistic", "sides", "rule", "multiplicity", "comparisons", "missing")
_PLACEHOLDER = 0.5


def _bounds(document: Document, key: str) -> dict[str, float]:
    """The margins or the targets by endpoint, with a placeholder for one that is no number yet."""
    found = get_value(document, key)
    if isinstance(found, dict) and found:
        keys = {endpoint: f"{key}.{endpoint}" for endpoint in found}
    else:
        keys = dict.fromkeys(document["hypothesis"]["endpoints"], key)
    typed = {endpoint: number_at(document, own) for endpoint, own in keys.items() if endpoint in ENDPOINTS}
    return {endpoint: _PLACEHOLDER if value is None else value for endpoint, value in typed.items()}


def _rates(document: Document, key: str) -> object:
    """Of the verification rates, only "none" and "all" bear on the question."""
    rates = get_value(document, key)
    if not isinstance(rates, list):
        return rates
    found: list[object] = []
    for place, typed in enumerate(rates, 1):
        if isinstance(typed, list):
            found.append(_rates(document, f"{key}.{place}"))
        else:
            rate = number_at(document, f"{key}.{place}")
            found.append(rate if rate in (0, 1) else _PLACEHOLDER)
    return found


def _goal(document: Document) -> Document:
    """Of the groups, only that one is absent bears on the question."""
    absent = {key: 0 for key in ("cases", "controls") if number_at(document, f"goal.{key}") == 0}
    return {"n": 100} | absent if len(absent) == 1 else {"n": 100}


def _clusters(document: Document) -> Document | None:
    if not shape.is_clustered(document):
        return None
    nouns = nouns_in(document)
    return {"unit": nouns.unit, "of": nouns.subject, "mean": 2, "disease": _PLACEHOLDER, "results": _PLACEHOLDER}


def _readers(document: Document) -> Document | None:
    if not shape.has_readers(document):
        return None
    readers = {"count": limits.READERS, "correlation": _PLACEHOLDER}
    for key, least in (("count", 2), ("succeed", 1)):
        with contextlib.suppress(ValueError):
            readers[key] = values.whole(least, limits.READERS)(document["readers"].get(key, ""))
    return readers


def question_with_placeholders(document: Document) -> Design:
    """The choices and any margin or target, with placeholders for the other numbers. It is not fit to be planned."""
    hypothesis = document["hypothesis"]
    study = document["study"]
    question = {key: hypothesis[key] for key in _CHOICES if key in hypothesis}
    for key in ("margin", "target"):
        if hypothesis.get(key) is not None:
            question[key] = _bounds(document, f"hypothesis.{key}")
    part = {
        "format": document.get("format"),
        "study": {
            "design": study["design"],
            "prevalence": _PLACEHOLDER,
            "verification": _rates(document, "study.verification"),
            "agreement": study.get("agreement"),
            "outcome": study.get("outcome"),
            "outcome_better": study.get("outcome_better"),
        },
        "tests": [{"name": str(test.get("name", ""))[:200].replace("\0", "")} for test in document["tests"]],
        "hypothesis": question,
        "goal": _goal(document),
        "clusters": _clusters(document),
        "readers": _readers(document),
    }
    try:
        return validated(Design, tidy(part))
    except DesignError:
        unnamed = {"tests": [{}] * len(document["tests"]), "study": {"design": study["design"]}}
        return validated(Design, tidy(part | unnamed))


def _accuracy_in(test: Document) -> Document:
    return {key: value for key, value in test.items() if key in (*FACT_KEYS, *SCORE_KEYS)}


def missing_assumptions(document: Document) -> list[Problem]:
    """What the tests and their dependence still lack, while a later page's fields are blank or wrong."""
    question = question_with_placeholders(document)
    study = validated(Study, {"design": "paired", "prevalence": get_value(document, "study.prevalence")})
    assumptions = {
        "study": question.study.model_copy(update={"prevalence": study.prevalence}),
        "tests": tuple(validated(DiagnosticTest, _accuracy_in(test)) for test in document["tests"]),
        "dependence": validated(Dependence, document.get("dependence", {})),
    }
    design = question.model_copy(update=assumptions)
    return list(scores.missing(design) if design.has_scores else needs.missing(design))


def population_in(document: Document, *, independent: bool = False) -> Population:
    """Only the population, whatever is wrong with the rest. A DesignError has no problems where values are missing."""
    paired = shape.layout_in(document) == shape.SAME_PEOPLE and not independent
    part = {
        "study": {"design": "paired", "prevalence": get_value(document, "study.prevalence")},
        "tests": [
            {
                key: value
                for key, value in test.items()
                if key in DiagnosticTest.model_fields and key not in ("name", "source")
            }
            for test in document["tests"]
        ],
        "dependence": document.get("dependence") if paired else None,
        "hypothesis": {"endpoints": ["ppv"]},
        "goal": {},
    }
    design = validated(Design, tidy(part))
    if not all(test.given for test in design.tests):
        raise DesignError
    return population_of(design)
