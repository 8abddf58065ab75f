"""The names of the inputs that can be varied."""

from planner.design.document import get_value, to_document
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Design
from planner.sampling import SAMPLINGS
from planner.text import capital

_LABELS = {
    "study.prevalence": "Prevalence",
    "dependence.diseased": "Dependence among the diseased",
    "dependence.non_diseased": "Dependence among the others",
    "goal.power": "Power",
    "goal.n": "Subjects",
    "goal.half_width": "Half-width",
    "goal.chance": "Chance of that width",
    "hypothesis.target": "Target",
    "study.arm_ratio": "Arm ratio",
    "hypothesis.alpha": "Significance level",
    "hypothesis.margin": "Margin",
    "study.loss": "Loss",
    "study.controls_per_case": "Controls per case",
    "uncertainty.evidence": "Evidence",
    "uncertainty.prevalence_sample": "Size of the survey",
}


def label_of(key: str, design: Design) -> str:
    section, *rest = key.split(".")
    if section == "tests" and rest[-1] in ENDPOINTS:
        return capital(f"{design.terms[rest[-1]].label} of {design.names[int(rest[0]) - 1]}")
    if key.startswith("study.verification."):
        return f"Verification rate {rest[-1]}"
    if key.startswith(("hypothesis.margin.", "hypothesis.target.")) and rest[-1] in ENDPOINTS:
        return f"{capital(rest[0])} for {design.terms[rest[-1]].label}"
    return _LABELS.get(key, key)


def usual_inputs(design: Design) -> dict[str, str]:
    """The keys that are worth varying in this design, with their labels."""
    document = to_document(design)
    keys = ["study.prevalence"] * (design.study.prevalence is not None)
    keys += [f"tests.{i}.{key}" for i, test in enumerate(document["tests"], 1) for key in test if key != "name"]
    always = ["hypothesis.alpha", "study.loss", *["study.arm_ratio"] * design.in_arms]
    always += [f"dependence.{group}" for group in document.get("dependence", {}) if group != "scale"]
    for key in (*_LABELS, "study.verification"):
        stated = get_value(document, key)
        if isinstance(stated, dict) or (isinstance(stated, list) and key not in always):
            keys += [f"{key}.{part}" for part in (stated if isinstance(stated, dict) else range(1, len(stated) + 1))]
        elif key in always or (stated is not None and key in _LABELS):
            keys.append(key)
    if SAMPLINGS[design.study.design].allocation_key == "controls_per_case":
        keys.append("study.controls_per_case")
    return {key: label_of(key, design) for key in keys}
