"""A design as the app first holds it: blank, or from a file."""

from planner.common.errors import DesignError, refuse
from planner.design.document import SECTIONS, Document, get_value, parse_design, to_document, validated, with_values
from planner.design.endpoints import AUC
from planner.design.needs import GROUPS
from planner.design.schema import FORMAT, UNPAIRED, Design
from planner.editing import question, readers, scores, shape, study
from planner.editing.list_of_tests import with_pairwise
from planner.editing.projection import as_enrolled, keys_ruled_out, with_all_facts_in_use
from planner.editing.stages_in_use import KEYS, kind_of
from planner.editing.starts import Start

_CHOICES = (
    *("design", "scale", "endpoints", "statistic", "sides", "rule", "multiplicity", "comparisons"),
    *("missing", "imputation_model", "sparse_tables", "compare_methods", "tornado", "agreement"),
    *("safe", "reestimate", "spending", "futility", "power_of", "outcome_better"),
)


def blank() -> Document:
    """A new design: the assumptions empty, and the conventions filled in."""
    return {
        "format": FORMAT,
        "study": {"design": "paired", "prevalence": ""},
        "tests": [{"name": name, "ppv": "", "npv": ""} for name in ("New test", "Standard test")],
        "dependence": {"scale": "correlation", "diseased": "", "non_diseased": ""},
        "hypothesis": {"endpoints": ["ppv"]},
        "goal": {"power": 0.8},
    }


def started(start: Start) -> Document:
    """A blank design with an aim's choices, made as the wizard would make them, so that each can be changed there."""
    names = start.names or [test["name"] for test in blank()["tests"]]
    tests = [{"name": name} | dict.fromkeys(start.facts, "") for name in names]
    document = study.with_layout(blank() | {"tests": tests}, start.layout)
    if start.only_positives_verified:
        document = study.with_no_negatives_verified(study.with_sampling(document, shape.PARTLY_VERIFIED), True)
    if start.case_control:
        document = study.with_sampling(document, shape.CASE_CONTROL)
    if AUC in start.endpoints:
        # For if the user turns to a cut-off.
        document = question.with_endpoints(document, start.facts)
    document = readers.with_readers(scores.with_endpoints(document, start.endpoints), start.readers)
    for endpoint in start.endpoints:
        document = question.with_aim(document, endpoint, start.aim)
    return document


def editable(document: Document) -> Document:
    """A file's contents in the form that the app's fields expect.

    A number that is missing or out of range is kept, to be put right in its field. What no field could show, such
    as an unknown choice or a ragged matrix, is a DesignError.
    """
    try:
        result = to_document(parse_design(document))
    except DesignError as error:
        if without_field := [problem for problem in error.problems if not _has_field(document, problem.field)]:
            raise DesignError(*without_field) from None
        result = _with_clean_choices(document)
        if hidden := [problem for problem in error.problems if _is_hidden(result, problem.field)]:
            raise DesignError(*hidden) from None
    tests = len(result["tests"])
    matrices = {group: found for group in GROUPS if isinstance(found := get_value(result, f"dependence.{group}"), list)}
    for group, matrix in matrices.items():
        if len(matrix) != tests or not all(isinstance(row, list) and len(row) == tests for row in matrix):
            raise refuse(f"dependence.{group}", f"With {tests} tests this must be a {tests} x {tests} matrix.")
    if matrices:
        result = with_pairwise(result, True)
    return as_enrolled(with_all_facts_in_use(result))


def _is_hidden(document: Document, key: str) -> bool:
    """Whether the study's scores or readers, or its lack of them, leave the key with no field."""
    if key == "study.verification":
        return shape.has_scores_or_readers(document)
    if key == readers.SPREAD and shape.readers_must_succeed(document):
        return True
    if key.startswith("dependence.") and isinstance(get_value(document, key), list):
        return shape.has_scores(document)
    return key in keys_ruled_out(document) and get_value(document, key) not in (None, "")


def _is_single(value: object) -> bool:
    return not isinstance(value, dict | list)


def _has_field(document: Document, key: str) -> bool:
    last = key.rpartition(".")[2]
    value = get_value(document, key)
    if key.startswith("interim.") and not _has_one_kind_of_stages(document["interim"]):
        return False
    if key == "interim.reestimate":
        return True
    if key == "interim.looks" and isinstance(value, list):
        return all(map(_is_single, value))
    if key == "uncertainty.prevalence":
        return isinstance(value, list) and len(value) == 2 and all(map(_is_single, value))
    if key == "study.verification" and isinstance(value, list) and not all(map(_is_single, value)):
        return _has_a_pair_for_each_arm(document, value)
    if last in ("diseased", "non_diseased", "verification", "margin", "target") or key == "uncertainty.dependence":
        return True
    if last in ("half_width", "minimum_observed") and isinstance(value, dict):
        return all(_has_field(document, f"{key}.{endpoint}") for endpoint in value)
    if key.startswith(("goal.half_width.", "hypothesis.minimum_observed.")):
        return _is_endpoint(document, last) and _is_single(value)
    return last not in _CHOICES and "." in key and _is_single(value)


def _is_endpoint(document: Document, name: str) -> bool:
    endpoints = get_value(document, "hypothesis.endpoints")
    return name in endpoints if isinstance(endpoints, list) else name == endpoints


def _has_a_pair_for_each_arm(document: Document, rates: list[object]) -> bool:
    in_arms = get_value(document, "study.design") == UNPAIRED
    are_pairs = all(isinstance(arm, list) and len(arm) == 2 and all(map(_is_single, arm)) for arm in rates)
    return in_arms and are_pairs and len(rates) == len(document.get("tests", []))


def _has_one_kind_of_stages(interim: Document) -> bool:
    return set(interim) <= set(KEYS[kind_of(interim)])


def _with_clean_choices(document: Document) -> Document:
    """The choices in their standard spelling, by parsing them beside placeholder numbers."""
    keys = [
        f"{section}.{key}"
        for section in SECTIONS
        for key in _CHOICES
        if get_value(document, f"{section}.{key}") is not None
    ]
    placeholder = with_values(blank(), {"dependence": None} | {key: get_value(document, key) for key in keys})
    clean = to_document(validated(Design, placeholder))
    return with_values(document, {key: get_value(clean, key) for key in keys})
