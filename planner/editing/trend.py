"""The closed-form answer against one input, for the app's live curve and as a first list to explore."""

import threading
from dataclasses import dataclass

from planner.common import limits
from planner.common.errors import Cancelled, DesignError, InputError
from planner.common.text import number, rate
from planner.design import values
from planner.design.document import Document, get_value, parse_design, to_document
from planner.design.endpoints import AUC, driving_input
from planner.design.grid import PREVALENCE_KEY, scenario_document, split_values
from planner.design.schema import STATED, Design
from planner.editing.attainable_range import Stops, stops_of
from planner.editing.projection import design_of, stated
from planner.report.figures.chart import Axis
from planner.report.figures.plan_charts import half_width_axis
from planner.report.words.inputs import SWITCHES, held_measures, label_of, margin_of, mirrored, unit_of
from planner.sentences import live_curve
from planner.sentences import scenarios as say
from planner.solver.formula.allocation import set_up
from planner.solver.prevalence_range import stated_prevalences
from planner.solver.results import Formula, Plan
from planner.solver.sizing import closed_form

_POINTS = 17
# How far a value of 0 or 1 is followed, at most.
_FROM_AN_END = 0.1
# A checked answer that differs from the formula's by more than this share is marked beside the curve.
_FAR_APART = 0.05
# A ratio is followed from its value over this to its value times this.
_FOLD = 1.6
# The AUC of a score that tells nothing.
_CHANCE = 0.5
# How far a spread of 0 is followed, and the largest that a design takes.
_SOME_SPREAD = 0.05
_MOST_SPREAD = 0.3
_WHOLE_NUMBERS = ("goal.n", "goal.cases", "goal.controls", "readers.count", "readers.succeed")
_DEFAULTS = {
    "study.loss": 0.0,
    "study.arm_ratio": 1.0,
    "study.controls_per_case": 1.0,
    "hypothesis.alpha": 0.05,
    "goal.chance": 0.5,
    "interim.at": 0.5,
    "interim.most": 3.0,
}
_USUAL_RANGES = {
    "goal.power": (0.7, 0.95),
    "study.loss": (0, 0.3),
    "goal.chance": (0.5, 0.95),
    "hypothesis.alpha": (0.01, 0.1),
    "interim.at": (0.3, 0.7),
    "interim.most": (1.5, 4),
    "clusters.disease": (0, 0.6),
    "clusters.results": (0, 0.6),
    "readers.correlation": (0.2, 0.8),
    "readers.consistency": (0.5, 1),
}


@dataclass(frozen=True)
class Trend:
    key: str
    x: Axis
    y: Axis
    points: tuple[tuple[float, float | None], ...]
    caption: str

    def show_answer(self, value: float) -> str:
        return rate(value, 0) if self.y.unit == "percent" else self.y.show(value, 2)


@dataclass(frozen=True)
class Departure:
    checked: float
    remark: str


def departure(curve: Trend, formula: Formula, plan: Plan) -> Departure | None:
    """The plan's own answer, where the formula's curve would seem to contradict it."""
    if plan.amended_from:
        # The plan is for another design than the curve, as its verdict says.
        return None
    name = answer_field(plan.design)
    by_formula = getattr(formula, name)
    checked = getattr(plan.recommended, name)
    if by_formula is None or checked is None or abs(checked - by_formula) <= _FAR_APART * checked:
        return None
    blanks = {"formula": curve.show_answer(by_formula), "checked": curve.show_answer(checked)}
    if blanks["formula"] == blanks["checked"]:
        return None
    return Departure(checked, live_curve.APART.format(**blanks))


def value_at(design: Design, key: str) -> float | None:
    """As the app shows it."""
    document = to_document(design)
    parent = key.rpartition(".")[0]
    found = get_value(document, key)
    if found is None and parent in ("hypothesis.margin", "hypothesis.target"):
        found = get_value(document, parent)
    if found is None:
        found = _default(design, key)
    if isinstance(found, bool) or not isinstance(found, int | float):
        return None
    return mirrored(key, design, found)


def _default(design: Design, key: str) -> float | None:
    if key.endswith(".sd_ratio") and design.has_scores:
        return 1.0
    if key == "readers.consistency" and design.readers:
        return design.readers.consistency
    return _DEFAULTS.get(key)


def first_input(design: Design) -> str:
    """The first test's value that bears most on the first endpoint."""
    test = design.tests[0]
    endpoint = design.hypothesis.endpoints[0]
    return f"tests.1.{test.key_of(driving_input(endpoint, list(test.facts)))}"


def _range_to_follow(design: Design, key: str, value: float) -> tuple[float, float]:
    """How far either side of its value an input is worth following."""
    if key in _USUAL_RANGES:
        low, high = _USUAL_RANGES[key]
        return min(low, value), max(high, value)
    if key == "clusters.mean":
        # A cluster has at least one unit, and a mean of just 1 would leave no room for a stated SD.
        return (1 + value) / 2, 2 * value
    if key == "readers.count" and design.readers:
        fewest = max(2, design.readers.succeed or 2)
        step = max(4, value // 2)
        return max(value - step, fewest), min(value + step, limits.READERS)
    if key == "readers.succeed" and design.readers:
        return 1, design.readers.count
    if key == "readers.spread":
        return 0, min(2 * value, _MOST_SPREAD) or _SOME_SPREAD
    if key.endswith(".sd_ratio"):
        return value / _FOLD, value * _FOLD
    if key.endswith(".lr_positive") and key.startswith("tests."):
        step = min(0.55 * _nearest_gap(design, key, value), 0.9 * (value - 1))
    elif key.startswith("tests.") and value in (0, 1):
        # There is room on one side only.
        step = 0.55 * _nearest_gap(design, key, value) or _FROM_AN_END
        step = min(step, _FROM_AN_END)
        return (0, step) if value == 0 else (1 - step, 1)
    elif key.startswith("tests.") and "rate" not in key:
        # A little over half way to the nearest value that it is compared with, since the size is infinite there.
        step = min(0.55 * _nearest_gap(design, key, value), 0.9 * (1 - value))
        if key.endswith(f".{AUC}"):
            step = min(step, 0.9 * (value - _CHANCE))
    elif key.startswith("dependence.") and design.dependence.scale in ("correlation", "fraction_of_max"):
        step = 0.3
    else:
        share = 0.1 if "rate" in key or key.startswith("hypothesis.target") else 0.5
        room = min(value, 1 - value) if 0 < value < 1 else abs(value)
        step = share * (room or 0.1)
    return value - step, value + step


def _nearest_gap(design: Design, key: str, value: float) -> float:
    """From a test's value to another test's, or to the target; or else to 1."""
    endpoint = key.rpartition(".")[2]
    keys = [f"tests.{i}.{endpoint}" for i in range(1, len(design.tests) + 1)] + [f"hypothesis.target.{endpoint}"]
    gaps = [abs(value - other) for each in keys if (other := value_at(design, each)) is not None]
    return min((gap for gap in gaps if gap > 1e-9), default=abs(1 - value))


def _within_stops(low: float, high: float, value: float, stops: Stops) -> tuple[float, float]:
    """The range cut to a slider's, but never so as to leave out the present value."""
    return min(value, max(low, stops[0])), max(value, min(high, stops[-1]))


def proposed_list(design: Design, key: str, most: int = 7) -> str:
    """A range of round numbers through the input's present value, as the app shows them; or nothing."""
    if key in SWITCHES:
        return "false; true"
    if key == PREVALENCE_KEY and design.uncertainty.prevalence:
        return "; ".join(map(_ungrouped, stated_prevalences(design)))
    if (value := value_at(design, key)) is None:
        return ""
    low, high = _range_to_follow(design, key, value)
    if stops := stops_of(to_document(design)).get(key):
        low, high = _within_stops(low, high, value, stops)

    def steps_in(distance: float, step: float) -> int:
        return int(distance / step + 1e-9)

    finest = 0 if key in _WHOLE_NUMBERS else -9
    round_steps = (size * 10.0**power for power in range(finest, 8) for size in (1, 2, 5))
    step = next(step for step in round_steps if steps_in(high - value, step) + steps_in(value - low, step) < most)
    first = value - step * steps_in(value - low, step)
    last = value + step * steps_in(high - value, step)
    return f"{_ungrouped(first)} to {_ungrouped(last)} by {_ungrouped(step)}"


def _ungrouped(value: float) -> str:
    """In a list, a comma would part two values."""
    return number(round(value, 12), 10).replace(",", "")


def as_stated(design: Design, key: str, typed: str) -> str | list[float]:
    """A list as the design holds it: as typed, but for a margin, which is typed as how much worse it allows."""
    try:
        if margin_of(key, design) and typed.strip():
            return [mirrored(key, design, values.read_ratio(each), to_margin=True) for each in split_values(typed)]
    except (ValueError, InputError):
        return typed
    return typed


def _as_list(held: object) -> list[object]:
    if isinstance(held, str):
        return split_values(held)
    return held if isinstance(held, list) else [held]


def as_typed(design: Design, key: str, held: object) -> str:
    """The inverse of `as_stated`."""
    if isinstance(held, str) and not margin_of(key, design):
        return held
    try:
        held_values = _as_list(held)
        if margin_of(key, design):
            held_values = [mirrored(key, design, values.read_ratio(value)) for value in held_values]
    except (ValueError, InputError):
        return str(held)
    if any(isinstance(value, list) for value in held_values):
        return ", ".join(f"[{', '.join(map(str, value))}]" for value in held_values if isinstance(value, list))
    return "; ".join(f"{value:.12g}" if isinstance(value, float) else str(value) for value in held_values)


def trend(draft: Document, key: str, cancel: threading.Event | None = None) -> Trend | None:
    """Over a slider's whole range where it has one. None where the key holds no number.

    Each point is the answer that typing its value would give, so the tests keep their stated values.
    """
    design = design_of(draft)
    key = key or first_input(design)
    if (value := value_at(design, key)) is None:
        return None
    low, high = _range_to_follow(design, key, value)
    if (stops := stops_of(stated(draft)).get(key)) and key != PREVALENCE_KEY and "rate" not in key:
        # Twice as far as a first list, since a slider is soon beyond that.
        low, high = _within_stops(2 * low - value, 2 * high - value, value, stops)
    places = [low + (high - low) * i / (_POINTS - 1) for i in range(_POINTS)]
    places = sorted({round(x) if key in _WHOLE_NUMBERS else float(f"{x:.8g}") for x in places})
    document = to_document(design)
    name = answer_field(design)
    axis = _answer_axis(design)
    points = []
    for x in places:
        if cancel is not None and cancel.is_set():
            raise Cancelled
        formula = _formula_with(document, key, mirrored(key, design, x, to_margin=True))
        points.append((x, getattr(formula, name) if formula else None))
    across = Axis(label_of(key, design), unit_of(key, design))
    return Trend(key, across, axis, tuple(points), _caption(design, key, axis.label))


def _formula_with(document: Document, key: str, value: float) -> Formula | None:
    try:
        return closed_form(set_up(parse_design(scenario_document(document, {key: value}))))
    except DesignError:
        return None


def _caption(design: Design, key: str, answer: str) -> str:
    varied = label_of(key, design)
    if key == PREVALENCE_KEY:
        varied = say.CURVE_HOLDS.format(input=varied, measures=held_measures(design, STATED))
    sentence = say.CURVE_BEFORE_CALIBRATION if design.hypothesis.calibrate else say.CURVE
    return sentence.format(answer=answer, input=varied)


def answer_field(design: Design) -> str:
    """The field of a `Formula` that the curve follows."""
    if design.goal.n is None:
        return "enrol"
    return "half_width" if design.for_precision else "power"


def _answer_axis(design: Design) -> Axis:
    if design.goal.n is None:
        return Axis("To enrol", "count")
    return half_width_axis(design) if design.for_precision else Axis("Power", "percent")
