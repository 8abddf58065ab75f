"""Labels, help and choices that the Hypothesis page and the Data page share."""

from planner.common.text import capital
from planner.design.endpoints import Endpoint, named


def endpoints(*, agreement: bool = False) -> dict[str, str]:
    return {key: _caption(endpoint) for key, endpoint in named(agreement=agreement).items()}


def _caption(endpoint: Endpoint) -> str:
    if endpoint.in_full.endswith(endpoint.label):
        return capital(endpoint.in_full)
    return f"{capital(endpoint.in_full)} ({endpoint.label})"


MULTIPLICITY = (
    "Multiplicity",
    "How the level is tightened, since several comparisons give several chances of a false claim. Holm's method is "
    "always valid, and never less powerful than Bonferroni's.",
    {"holm": "Holm", "bonferroni": "Bonferroni", "hochberg": "Hochberg", "none": "No adjustment"},
)
IMPUTATIONS = (
    "Imputations",
    "Copies of the data, with the unverified filled in. 20 is usual; more make the result steadier.",
)
IMPUTATION_MODEL = (
    "Imputation model",
    "Main effects is the published model, but it is biased where the tests interact.",
    {"saturated": "Saturated: each pattern of results by itself", "main_effects": "Main effects: each test by itself"},
)
