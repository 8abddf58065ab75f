"""The design that a draft states. A draft also holds unused values, and some values as the app asks for them."""

import contextlib
import math
from typing import Any

from planner.common import limits
from planner.design import values
from planner.design.document import Document, get_value, parse_design, with_values
from planner.design.endpoints import AUC, FACTS, OUTCOME_RATE
from planner.design.schema import UNPAIRED, Design
from planner.editing import shape
from planner.editing.stages_in_use import in_use
from planner.editing.unused_values import UNUSED, Slot, unused_value, with_unused
from planner.sampling.loss import allow_for_loss
from planner.sampling.unpaired import Unpaired

# Under a test: a published study's four counts, as typed, from which its sensitivity and specificity are taken.
COUNTS = "counts"
# The same, while the test is stated by its measures.
UNUSED_COUNTS = "unused_counts"
# Under a test: the source of its AUC while it is binary, and of its measures while it is a score.
UNUSED_SOURCE = "unused_source"
SCORE_KEYS = (AUC, "sd_ratio")
FACT_KEYS = (*FACTS, "positive_rate")
CELLS = ("true_positives", "false_negatives", "false_positives", "true_negatives")
_HITS_AND_MISSES = {
    "sensitivity": ("true_positives", "false_negatives"),
    "specificity": ("true_negatives", "false_positives"),
}
# That the draft's "goal.n" is the number enrolled.
SIZE_IS_ENROLLED = Slot("enrolled")
# That the file which was opened has an outcome rate beside facts about the disease, so that all of them are in use.
_ALL_FACTS_IN_USE = Slot("all facts")
_ABOUT_THE_DISEASE = ("study.prevalence", "study.source", "uncertainty.prevalence", "goal.safe")
_NOT_WITH_SCORES_OR_READERS = (
    *("clusters", "interim", "hypothesis.statistic", "hypothesis.scale", "hypothesis.minimum_observed"),
    *("simulation.compare_methods", "simulation.sparse_tables"),
    *("uncertainty.evidence", "uncertainty.dependence", "uncertainty.tornado", "uncertainty.prevalence_sample"),
)


def number_at(document: Document, key: str) -> float | None:
    try:
        return values.read_ratio(get_value(document, key))
    except ValueError:
        return None


def dependence_scale(document: Document) -> str:
    return get_value(document, "dependence.scale") or "correlation"


def stated(document: Document) -> Document:
    """As a design file holds it."""
    result = _fit_for_clusters(in_use(document)) | {"tests": list(map(_test_as_stated, document["tests"]))}
    result = _without(result, keys_ruled_out(document))
    result = {key: value for key, value in _fit_for_endpoint(result).items() if key != UNUSED}
    if lists := document.get("scenarios"):
        # A list for a test that is not in the study waits for it, as does one that is still empty.
        result["scenarios"] = {key: each for key, each in lists.items() if each != "" and _applies(result, key)} or None
    with contextlib.suppress(ValueError):
        if counts_enrolled(document):
            result = with_values(result, {"goal.n": _with_results(result)})
    return {key: value for key, value in result.items() if value is not None}


def keys_ruled_out(document: Document) -> list[str]:
    """By whether the tests give scores, and whether there are readers. Their values wait where they are."""
    of_other_tests = FACT_KEYS if shape.has_scores(document) else SCORE_KEYS
    keys = [f"tests.{place}.{key}" for place in range(1, len(document["tests"]) + 1) for key in of_other_tests]
    if shape.has_scores_or_readers(document):
        keys += _NOT_WITH_SCORES_OR_READERS
    if shape.has_scores(document):
        keys.append("study.agreement")
    if not str(get_value(document, "readers.succeed")).strip():
        # Or a rule whose number is still blank would be planned as a study of the readers' mean.
        keys.append("readers.spread")
    return keys


def _without(document: Document, keys: list[str]) -> Document:
    present = [key for key in keys if get_value(document, key) is not None]
    return with_values(document, dict.fromkeys(present)) if present else document


def facts_in(test: Document) -> Document:
    return {key: value for key, value in test.items() if key in FACT_KEYS}


def _test_as_stated(test: Document) -> Document:
    own = from_counts(test) if COUNTS in test else test
    return {key: value for key, value in own.items() if key not in (UNUSED_COUNTS, UNUSED_SOURCE)}


def is_outcome_only(document: Document) -> bool:
    """Whether each arm is stated by the rate of an outcome, and by nothing else."""
    is_outcome = get_value(document, "hypothesis.endpoints") == [OUTCOME_RATE]
    return is_outcome and not unused_value(document, _ALL_FACTS_IN_USE)


def _fit_for_endpoint(document: Document) -> Document:
    """An outcome rate waits while the study is about the disease, and the other way round."""
    if unused_value(document, _ALL_FACTS_IN_USE):
        return document
    hidden = {OUTCOME_RATE}
    if is_outcome_only(document):
        hidden = set(FACT_KEYS) - hidden
        document = with_values(document, dict.fromkeys(_ABOUT_THE_DISEASE))
    tests = [{key: value for key, value in test.items() if key not in hidden} for test in document["tests"]]
    return document | {"tests": tests}


def with_all_facts_in_use(document: Document) -> Document:
    """For a file, none of whose values may be left to wait."""
    return document if _fit_for_endpoint(document) == document else with_unused(document, {_ALL_FACTS_IN_USE: True})


def _fit_for_clusters(document: Document) -> Document:
    """Without the values whose fields a clustered study hides."""
    if not shape.is_clustered(document):
        return document
    hidden = ["simulation.sparse_tables"]
    if shape.sampling_in(document) == shape.CASE_CONTROL or is_outcome_only(document):
        hidden.append("clusters.disease")
    return with_values(document, dict.fromkeys(hidden))


def design_of(document: Document) -> Design:
    return parse_design(stated(document))


def _applies(document: Document, key: str) -> bool:
    """A key that every design has may be unstated. Another belongs to a choice that is no longer made."""
    if key in keys_ruled_out(document):
        return False
    if key.startswith("readers."):
        is_of_the_mean = key in ("readers.spread", "readers.consistency")
        return shape.has_readers(document) and not (is_of_the_mean and shape.readers_must_succeed(document))
    if key.startswith("tests.") and key.endswith(".sd_ratio"):
        return get_value(document, key.rpartition(".")[0]) is not None
    if key.startswith(("hypothesis.margin.", "hypothesis.target.")):
        whole, _, endpoint = key.rpartition(".")
        return endpoint in document["hypothesis"]["endpoints"] and get_value(document, whole) is not None
    if key.startswith(("hypothesis.minimum_observed.", "goal.half_width.")):
        whole, _, endpoint = key.rpartition(".")
        return endpoint in document["hypothesis"]["endpoints"] and get_value(document, whole) is not None
    if key in ("goal.cases", "goal.controls", "hypothesis.minimum_observed"):
        return get_value(document, key) not in (None, 0)
    if key == "study.controls_per_case" and shape.groups_in(document) != shape.IN_RATIO:
        return False
    if key == "goal.n" and shape.groups_in(document) == shape.BOTH_GIVEN:
        return False
    if key == "clusters.sd":
        return shape.is_clustered(document)
    if key.startswith("clusters."):
        return get_value(document, key) is not None
    if key.startswith("tests."):
        return get_value(document, key) not in (None, "")
    if key.startswith(("dependence.", "hypothesis.margin", "hypothesis.target", "study.verification.")):
        return get_value(document, key) is not None
    only_in = {"study.controls_per_case": "case-control", "study.arm_ratio": UNPAIRED}
    return key not in only_in or only_in[key] == document["study"]["design"]


def from_counts(test: Document) -> Document:
    """The counts take the place of its other facts about the disease."""
    found = {key: value for key, value in test.items() if key == OUTCOME_RATE or key not in (COUNTS, *FACT_KEYS)}
    for key, cells in _HITS_AND_MISSES.items():
        typed: list[Any] = [test[COUNTS].get(cell, "") for cell in cells]
        try:
            hits, misses = map(values.whole(0, 10**9), typed)
            found[key] = f"{hits}/{hits + misses}"
        except ValueError:
            found[key] = "" if "" in typed else " and ".join(map(str, typed))
    return found


def counts_enrolled(document: Document) -> bool:
    """Whether the draft's size is the number enrolled, as the app asks for it. A file holds those with results."""
    return bool(unused_value(document, SIZE_IS_ENROLLED)) and get_value(document, "goal.n") is not None


def _to_enrol(document: Document, n: int) -> int:
    loss = number_at(document, "study.loss") or 0.0
    if not 0 <= loss < 1:
        raise ValueError
    if document["study"]["design"] != UNPAIRED:
        return allow_for_loss(n, loss)
    ratio = min(max(number_at(document, "study.arm_ratio") or 1.0, 0.01), 100)
    arms = Unpaired(None, len(document["tests"]), ratio).sizes(n)
    return sum(allow_for_loss(int(size), loss) for size in arms)


def _with_results(document: Document) -> int:
    enrolled = values.whole(limits.SMALLEST_SIZE, 100 * limits.SIZE)(get_value(document, "goal.n"))
    n = math.floor(enrolled * (1 - (number_at(document, "study.loss") or 0.0)) + 1e-9)
    while n > 0 and _to_enrol(document, n) > enrolled:
        n -= 1
    return n


def as_enrolled(document: Document) -> Document:
    """A file's size as the number to enrol, where that gives the same design back."""
    n = get_value(document, "goal.n")
    with contextlib.suppress(ValueError):
        if isinstance(n, int):
            draft = with_unused(with_values(document, {"goal.n": _to_enrol(document, n)}), {SIZE_IS_ENROLLED: True})
            return draft if _with_results(draft) == n else document
    return document
