"""The names of the inputs that can be varied."""

from planner.common.text import capital
from planner.design.document import get_value, to_document
from planner.design.endpoints import ENDPOINTS
from planner.design.needs import GROUPS
from planner.design.schema import Design
from planner.inference.choices import natural_scale
from planner.inference.nulls import worse_and_margin
from planner.sampling import SAMPLINGS

_LABELS = {
    "study.prevalence": "Prevalence",
    "dependence.diseased": "Dependence among the diseased",
    "dependence.non_diseased": "Dependence among the others",
    "goal.power": "Power",
    "goal.n": "Subjects with usable results",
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
    if key.startswith("study.verification.") and rest[-1].isdecimal():
        last = isinstance(design.study.verification, tuple) and int(rest[-1]) == len(design.study.verification)
        return "Share of the negatives verified" if last else f"Verification rate {rest[-1]}"
    if endpoint := margin_of(key, design):
        return f"{capital(design.terms[endpoint].label)}: at most how much worse"
    if key.startswith("hypothesis.target.") and rest[-1] in ENDPOINTS:
        return f"Target for {design.terms[rest[-1]].label}"
    return _LABELS.get(key, capital(key.rpartition(".")[2].replace("_", " ")))


def margin_of(key: str, design: Design) -> str | None:
    """The endpoint whose margin this key is, if it is one."""
    endpoints, last = design.hypothesis.endpoints, key.rpartition(".")[2]
    if key == "hypothesis.margin" and len(endpoints) == 1:
        return endpoints[0]
    return last if key.startswith("hypothesis.margin.") and last in ENDPOINTS else None


def mirrored(key: str, design: Design, value: float, *, to_margin: bool = False) -> float:
    """A margin as how much worse it allows, which is how the app asks for it; or back. Any other value stays."""
    if (endpoint := margin_of(key, design)) is None:
        return value
    ratio = (design.hypothesis.scale or natural_scale(design.hypothesis.endpoints)) != "difference"
    return worse_and_margin(value, endpoint, ratio=ratio, to_margin=to_margin)


def unit_of(key: str, design: Design) -> str:
    last = design.hypothesis.endpoints[0] if key == "hypothesis.target" else key.rpartition(".")[2]
    if last in ENDPOINTS and not key.startswith("hypothesis.margin"):
        return "percent" if ENDPOINTS[last].is_proportion else "number"
    shares = ("study.prevalence", "study.loss", "study.verification.", "goal.power", "goal.chance", "hypothesis.alpha")
    return "percent" if key.startswith(shares) else "count" if key == "goal.n" else "number"


def usual_inputs(design: Design) -> dict[str, str]:
    """The keys that are worth varying in this design, with their labels."""
    document = to_document(design)
    keys = ["study.prevalence"] * (design.study.prevalence is not None)
    keys += [f"tests.{i}.{key}" for i, test in enumerate(document["tests"], 1) for key in test if key in ENDPOINTS]
    always = ["hypothesis.alpha", "study.loss", *["study.arm_ratio"] * design.in_arms]
    always += [f"dependence.{group}" for group in document.get("dependence", {}) if group in GROUPS]
    for key in (*_LABELS, "study.verification"):
        stated = get_value(document, key)
        if isinstance(stated, dict) or (isinstance(stated, list) and key not in always):
            keys += [f"{key}.{part}" for part in (stated if isinstance(stated, dict) else range(1, len(stated) + 1))]
        elif key in always or (stated is not None and key in _LABELS):
            keys.append(key)
    if SAMPLINGS[design.study.design].allocation_key == "controls_per_case":
        keys.append("study.controls_per_case")
    return {key: label_of(key, design) for key in keys}
