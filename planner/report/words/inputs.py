"""The names of the inputs that can be varied."""

from planner.common.text import capital, listed
from planner.design.document import get_value, to_document
from planner.design.endpoints import AUC, ENDPOINTS, FACTS, SENSITIVITY_SPECIFICITY
from planner.design.groups import GROUP_KEYS, stated_groups
from planner.design.needs import GROUPS, PREVALENCE
from planner.design.schema import ACCURACY, Design, DiagnosticTest
from planner.design.stated import fit_at
from planner.inference.choices import natural_scale
from planner.inference.nulls import worse_and_margin
from planner.report.words import phrases
from planner.report.words.kinds import kind_words
from planner.sampling import SAMPLINGS
from planner.sentences import scenarios as say
from planner.sentences.plan import scores

_SHARES = (
    "study.prevalence",
    "study.loss",
    "study.verification.",
    "goal.power",
    "goal.chance",
    "hypothesis.alpha",
    "uncertainty.prevalence.",
    "interim.at",
    "interim.looks.",
)
_TEST_KEYS = (*FACTS, "positive_rate", AUC)
_COUNTS = ("goal.n", "goal.cases", "goal.controls", "readers.count", "readers.succeed")
SWITCHES = ("goal.safe", "hypothesis.calibrate", "interim.futility")


def label_of(key: str, design: Design) -> str:
    if endpoint := margin_of(key, design):
        return say.MARGIN.format(measure=capital(design.terms[endpoint].label))
    match key.split("."):
        case ["tests", place, measure] if measure in _TEST_KEYS:
            return capital(phrases.measure_of(design, measure, design.names[int(place) - 1]))
        case ["tests", place, "sd_ratio"]:
            return scores.SD_RATIO_INPUT.format(test=design.names[int(place) - 1])
        case ["study", "verification", arm, result] if arm.isdecimal() and result in say.VERIFIED_IN_ARM:
            return say.VERIFIED_IN_ARM[result].format(test=design.names[int(arm) - 1])
        case ["hypothesis", "minimum_observed", measure] if measure in ENDPOINTS:
            return say.MINIMUM.format(measure=design.terms[measure].label)
        case ["goal", "half_width", measure] if measure in ENDPOINTS:
            return say.HALF_WIDTH_OF.format(measure=design.terms[measure].label)
        case ["study", "verification", place] if place.isdecimal():
            rates = design.study.verification
            if isinstance(rates, tuple) and int(place) == len(rates):
                return say.NEGATIVES_VERIFIED
            return say.VERIFICATION_RATE.format(number=place)
        case ["hypothesis", "target", measure] if measure in ENDPOINTS:
            return say.TARGET.format(measure=design.terms[measure].label)
        case ["uncertainty", "prevalence", end] if end in say.RANGE_ENDS:
            return say.RANGE_ENDS[end]
        case ["interim", "looks", place] if place.isdecimal():
            return say.LOOK.format(number=place)
    if own := kind_words(design).input_names().get(key):
        return own
    if key in say.INPUTS:
        return phrases.wording_of(design).fill(say.INPUTS[key])
    return capital(_last_part(key).replace("_", " "))


def held_measures(design: Design, hold: str) -> str:
    """What each test keeps as the prevalence changes, such as "PPV and NPV"."""
    if design.has_scores:
        return design.terms[AUC].label
    kept = dict.fromkeys(_accuracy_known(test) if hold == ACCURACY else test.given for test in design.tests)
    return listed([listed([phrases.fact_label(design, measure) for measure in measures]) for measures in kept], "or")


def _accuracy_known(test: DiagnosticTest) -> tuple[str, ...]:
    # Which measures follow does not turn on the prevalence, so any that the facts allow will do.
    alone = fit_at(test, None)
    known = (alone.where(PREVALENCE, sum(alone.span(PREVALENCE)) / 2) or alone).known
    return tuple(measure for measure in SENSITIVITY_SPECIFICITY if measure in known) or SENSITIVITY_SPECIFICITY


def _last_part(key: str) -> str:
    return key.rpartition(".")[2]


def margin_of(key: str, design: Design) -> str | None:
    """The endpoint whose margin this key is, if it is one."""
    endpoints = design.hypothesis.endpoints
    if key == "hypothesis.margin" and len(endpoints) == 1:
        return endpoints[0]
    if key.startswith("hypothesis.margin.") and _last_part(key) in ENDPOINTS:
        return _last_part(key)
    return None


def mirrored(key: str, design: Design, value: float, *, to_margin: bool = False) -> float:
    """A margin as how much worse it allows, which is how the app asks for it; or back. Any other value stays."""
    if (endpoint := margin_of(key, design)) is None:
        return value
    ratio = (design.hypothesis.scale or natural_scale(design.hypothesis.endpoints)) != "difference"
    return worse_and_margin(value, endpoint, ratio=ratio, to_margin=to_margin, terms=design.terms)


def _is_in_points(key: str, design: Design) -> bool:
    """A half-width, a margin or a spread, on proportions or their differences. It is typed as a percentage."""
    if key == "readers.spread":
        return not design.has_scores
    if not key.startswith(("hypothesis.margin", "goal.half_width")):
        return False
    endpoints = design.hypothesis.endpoints
    is_difference = (design.hypothesis.scale or natural_scale(endpoints)) == "difference"
    return is_difference and all(ENDPOINTS[endpoint].in_percent for endpoint in endpoints)


def unit_of(key: str, design: Design) -> str:
    if _is_in_points(key, design):
        return "percent"
    of_every_endpoint = key in ("hypothesis.target", "hypothesis.minimum_observed")
    measure = design.hypothesis.endpoints[0] if of_every_endpoint else _last_part(key)
    if measure in _TEST_KEYS and not key.startswith(("hypothesis.margin", "goal.half_width")):
        return "percent" if ENDPOINTS[phrases.written_like(measure)].in_percent else "number"
    if key.startswith(_SHARES):
        return "percent"
    return "count" if key in _COUNTS else "number"


def usual_inputs(design: Design) -> dict[str, str]:
    """The keys that are worth varying in this design, with their labels."""
    document = to_document(design)
    keys = [] if design.study.prevalence is None else ["study.prevalence"]
    for place, test in enumerate(document["tests"], 1):
        keys += [f"tests.{place}.{key}" for key in test if key in (*_TEST_KEYS, "sd_ratio")]
    keys += kind_words(design).inputs()

    # These are varied as a whole, and even where they are left at their defaults.
    always = ["hypothesis.alpha", "study.loss"]
    always += [f"dependence.{group}" for group in document.get("dependence", {}) if group in GROUPS]
    if design.in_arms:
        always.append("study.arm_ratio")
    always += _choices_open(design)
    empty_groups = [f"goal.{GROUP_KEYS[group]}" for group, count in stated_groups(design).items() if count == 0]
    for key in (*say.INPUTS, "study.verification"):
        stated = get_value(document, key)
        if isinstance(stated, dict):
            keys += [f"{key}.{part}" for part in stated]
        elif key in always:
            keys.append(key)
        elif isinstance(stated, list):
            keys += _keys_of_list(key, stated)
        elif stated is not None and key in say.INPUTS and key not in empty_groups:
            keys.append(key)
    if SAMPLINGS[design.study.design].allocation_key == "controls_per_case" and not stated_groups(design):
        keys.append("study.controls_per_case")
    return {key: label_of(key, design) for key in keys}


def _keys_of_list(key: str, stated: list[object]) -> list[str]:
    keys = []
    for place, item in enumerate(stated, 1):
        keys += _keys_of_list(f"{key}.{place}", item) if isinstance(item, list) else [f"{key}.{place}"]
    return keys


def _choices_open(design: Design) -> list[str]:
    """Of calibration, the safe size and stages, the keys that this design can take."""
    reestimates = design.interim is not None and bool(design.interim.reestimate)
    keys = []
    if not design.for_precision:
        keys.append("hypothesis.calibrate")
    if design.uncertainty.prevalence and design.goal.n is None and not reestimates:
        keys.append("goal.safe")
    if reestimates:
        keys += ["interim.at", "interim.most"]
    elif design.interim is not None and design.hypothesis.sides == 1:
        keys.append("interim.futility")
    return keys
