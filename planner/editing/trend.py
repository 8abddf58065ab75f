"""The closed-form answer against one input, for the app's live curve and as a first list to explore."""

import threading
from dataclasses import dataclass

from planner.common.errors import InputError
from planner.common.text import number
from planner.design import values
from planner.design.document import Document, get_value, to_document, with_values
from planner.design.endpoints import driving_input
from planner.design.grid import split_values
from planner.design.schema import Design
from planner.editing.attainable_range import stops_of
from planner.editing.projection import design_of, stated
from planner.report.figures.chart import Axis
from planner.report.words.inputs import label_of, margin_of, mirrored, unit_of
from planner.scenarios.run import sweep

_POINTS = 17


@dataclass(frozen=True)
class Trend:
    key: str
    x: Axis
    y: Axis
    points: tuple[tuple[float, float | None], ...]


def value_at(design: Design, key: str) -> float | None:
    """As the app shows it."""
    document, whole = to_document(design), key.rpartition(".")[0]
    found = get_value(document, key)
    if found is None and whole in ("hypothesis.margin", "hypothesis.target"):
        found = get_value(document, whole)
    defaults = {"study.loss": 0.0, "hypothesis.alpha": 0.05, "goal.chance": 0.5, "study.arm_ratio": 1.0}
    found = (defaults | {"study.controls_per_case": 1.0}).get(key) if found is None else found
    return mirrored(key, design, found) if isinstance(found, int | float) else None


def first_input(design: Design) -> str:
    """The first test's value that bears most on the first endpoint."""
    test, endpoint = design.tests[0], design.hypothesis.endpoints[0]
    preferred = (endpoint, driving_input(endpoint, test.form), *test.given)
    return f"tests.1.{next(key for key in preferred if key in test.given)}"


def _reach(design: Design, key: str, value: float) -> tuple[float, float]:
    """How far either side of its value an input is worth following."""
    if key.startswith("tests.") and "rate" not in key:
        others = [value_at(design, f"tests.{i}.{key.rpartition('.')[2]}") for i in range(1, len(design.tests) + 1)]
        target = value_at(design, f"hypothesis.target.{key.rpartition('.')[2]}")
        gaps = [abs(value - other) for other in (*others, target) if other is not None and abs(value - other) > 1e-9]
        step = min(min(gaps, default=1 - value) * 0.55, 0.9 * (1 - value))
        return value - step, value + step
    fixed = {
        "goal.power": (0.7, 0.95),
        "study.loss": (0, 0.3),
        "goal.chance": (0.5, 0.95),
        "hypothesis.alpha": (0.01, 0.1),
    }
    if key.startswith("dependence.") and design.dependence.scale in ("correlation", "fraction_of_max"):
        return value - 0.3, value + 0.3
    share = 0.1 if "rate" in key or key.startswith("hypothesis.target") else 0.5
    step = share * (min(value, 1 - value) if 0 < value < 1 else abs(value) or 0.1)
    low, high = fixed.get(key, (value - step, value + step))
    return min(low, value), max(high, value)


def proposed_list(design: Design, key: str, most: int = 7) -> str:
    """A range of round numbers through the input's present value, as the app shows them; or nothing."""
    if (value := value_at(design, key)) is None:
        return ""
    low, high = _reach(design, key, value)
    if stops := stops_of(to_document(design)).get(key):
        low, high = min(value, max(low, stops[0])), max(value, min(high, stops[-1]))
    steps = (size * 10.0**power for power in range(-9, 8) for size in (1, 2, 5))
    step = next(step for step in steps if int((high - value) / step + 1e-9) + int((value - low) / step + 1e-9) < most)
    first, last = value - step * int((value - low) / step + 1e-9), value + step * int((high - value) / step + 1e-9)
    return "{} to {} by {}".format(*(number(round(x, 12), 10).replace(",", "") for x in (first, last, step)))


def as_stated(design: Design, key: str, typed: str) -> str | list[float]:
    """A list as the design holds it: as typed, but for a margin, which is typed as how much worse it allows."""
    try:
        if margin_of(key, design) and typed.strip():
            return [mirrored(key, design, values.read_ratio(each), to_margin=True) for each in split_values(typed)]
    except (ValueError, InputError):
        return typed
    return typed


def as_typed(design: Design, key: str, held: object) -> str:
    """The inverse of `as_stated`."""
    if isinstance(held, str) and not margin_of(key, design):
        return held
    try:
        each = split_values(held) if isinstance(held, str) else held if isinstance(held, list) else [held]
        if margin_of(key, design):
            each = [mirrored(key, design, values.read_ratio(value)) for value in each]
    except (ValueError, InputError):
        return str(held)
    if any(isinstance(value, list) for value in each):
        return ", ".join(f"[{', '.join(map(str, value))}]" for value in each if isinstance(value, list))
    return "; ".join(f"{value:.12g}" if isinstance(value, float) else str(value) for value in each)


def trend(draft: Document, key: str, cancel: threading.Event | None = None) -> Trend | None:
    """Over a slider's whole reach where it has one. None where the key holds no number."""
    # Each point would otherwise get a worst case of its own, which the curve does not show.
    design = design_of(with_values(draft, {"uncertainty.dependence": None}))
    key = key or first_input(design)
    if (value := value_at(design, key)) is None:
        return None
    low, high = _reach(design, key, value)
    if (stops := stops_of(stated(draft)).get(key)) and key != "study.prevalence" and "rate" not in key:
        # Twice as far as a first list, since a slider is soon beyond that.
        low, high = min(value, max(2 * low - value, stops[0])), max(value, min(2 * high - value, stops[-1]))
    places = [low + (high - low) * i / (_POINTS - 1) for i in range(_POINTS)]
    places = [round(x) if key == "goal.n" else float(f"{x:.8g}") for x in places]
    listed = [mirrored(key, design, x, to_margin=True) for x in places]
    found = sweep(design, {key: listed}, simulate=False, cancel=cancel).scenarios
    name, axis = answer_of(design)
    answers = [getattr(scenario.formula, name) if scenario.formula else None for scenario in found]
    return Trend(key, Axis(label_of(key, design), unit_of(key, design)), axis, tuple(zip(places, answers, strict=True)))


def answer_of(design: Design) -> tuple[str, Axis]:
    """The field of a `Formula` that the curve follows."""
    if design.goal.n is None:
        return "enrol", Axis("To enrol", "count")
    return ("half_width", Axis("Half-width")) if design.for_precision else ("power", Axis("Power", "percent"))
