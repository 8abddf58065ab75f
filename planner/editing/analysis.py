"""An analysis's settings, from the Data page's fields. A margin is typed there as on the Hypothesis page."""

from planner.analysis.settings import ANALYSIS_STATISTICS, Settings, read_settings
from planner.common.errors import refuse
from planner.design import values
from planner.design.document import Document
from planner.design.schema import RESTRICTED
from planner.editing.question import typed_margin_problem
from planner.inference.choices import natural_scale
from planner.inference.nulls import worse_and_margin


def statistics_on_offer(*, clustered: bool) -> tuple[str, ...]:
    return (RESTRICTED, "wald") if clustered else ANALYSIS_STATISTICS


def in_use(draft: Document, *, clustered: bool) -> Document:
    """A method that ignores clusters waits while the data have some."""
    if not clustered:
        return draft
    waiting = {"missing", "imputations", "imputation_model", "seed"}
    if draft.get("statistic") not in statistics_on_offer(clustered=True):
        waiting.add("statistic")
    return {key: value for key, value in draft.items() if key not in waiting}


def settings_of(draft: Document, *, single_test: bool) -> Settings:
    chosen = {key: value or None for key, value in draft.items()}
    in_fields = {"first": chosen["endpoints"], "second": chosen.pop("second")}
    endpoints = {place: endpoint for place, endpoint in in_fields.items() if endpoint}

    def by_endpoint(key: str) -> Document:
        return {endpoints[place]: typed for place, typed in (chosen.get(key) or {}).items() if place in endpoints}

    targets = by_endpoint("target") if single_test else {}
    worse_by = {} if single_test else by_endpoint("margin")
    names = list(endpoints.values())
    ratio = (chosen.get("scale") or natural_scale(tuple(names))) != "difference"
    margins = {}
    for endpoint, typed in worse_by.items():
        if message := typed_margin_problem(typed, endpoint, ratio=ratio):
            raise refuse(f"margin.{endpoint}", message)
        margins[endpoint] = worse_and_margin(values.read_ratio(typed), endpoint, ratio=ratio, to_margin=True)
    # Left as they are, they are the default, under which one test gets all four of its proportions.
    default = names == ["ppv", "npv"] and not targets
    return read_settings(
        chosen | {"endpoints": None if default else names, "target": targets or None, "margin": margins or None}
    )
