"""The measures of accuracy that a study can estimate or compare."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

PREDICTIVE_VALUES = ("ppv", "npv")
LIKELIHOOD_RATIOS = ("lr_positive", "lr_negative")
SENSITIVITY_SPECIFICITY = ("sensitivity", "specificity")
SCREENING_RATES = ("detection_rate", "recall_rate")
OUTCOME_RATE = "outcome_rate"
AUC = "auc"
# Shares of everyone who is tested.
RATES = (*SCREENING_RATES, "missed_rate")
PAIRS = (PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY, LIKELIHOOD_RATIOS, SCREENING_RATES)
PREVALENCE = "prevalence"
# What a design can say of a test, in the order in which it is used.
FACTS = (
    *SENSITIVITY_SPECIFICITY,
    *PREDICTIVE_VALUES,
    *SCREENING_RATES,
    "negative_rate",
    "missed_rate",
    "accuracy",
    OUTCOME_RATE,
    *LIKELIHOOD_RATIOS,
)


@dataclass(frozen=True)
class Endpoint:
    label: str
    in_full: str
    # This measure and the one that stays when it is moved. Together they fix a test's accuracy.
    pair: tuple[str, str]
    # +1 where a larger value is better, -1 where a smaller one is.
    better: int = 1
    # The groups whose results it depends on: 0 for the diseased, 1 for the others.
    groups: tuple[int, ...] = (0, 1)
    # The results after which it needs the reference standard: 0 for positive, 1 for negative.
    verifies: tuple[int, ...] = (0, 1)
    per_thousand: bool = False
    # Whether it is written as 0.85, and never as 85%.
    decimal: bool = False

    @property
    def is_proportion(self) -> bool:
        return self.pair != LIKELIHOOD_RATIOS

    @property
    def in_percent(self) -> bool:
        return self.is_proportion and not self.decimal


# Those of a test whose result is positive or negative.
BINARY_ENDPOINTS = {
    "ppv": Endpoint("PPV", "positive predictive value", PREDICTIVE_VALUES, verifies=(0,)),
    "npv": Endpoint("NPV", "negative predictive value", PREDICTIVE_VALUES, verifies=(1,)),
    "sensitivity": Endpoint("sensitivity", "sensitivity", SENSITIVITY_SPECIFICITY, groups=(0,)),
    "specificity": Endpoint("specificity", "specificity", SENSITIVITY_SPECIFICITY, groups=(1,)),
    "lr_positive": Endpoint("LR+", "positive likelihood ratio", LIKELIHOOD_RATIOS),
    "lr_negative": Endpoint("LR−", "negative likelihood ratio", LIKELIHOOD_RATIOS, better=-1),
    "detection_rate": Endpoint(
        "detection rate", "detection rate", SCREENING_RATES, groups=(0,), verifies=(0,), per_thousand=True
    ),
    "recall_rate": Endpoint("recall rate", "recall rate", SCREENING_RATES, better=-1, verifies=()),
    "missed_rate": Endpoint(
        "missed rate",
        "missed rate",
        ("missed_rate", "recall_rate"),
        better=-1,
        groups=(0,),
        verifies=(1,),
        per_thousand=True,
    ),
    "accuracy": Endpoint("accuracy", "overall accuracy", ("accuracy", "recall_rate")),
    # It has no reference standard. It is counted as a positive result is, whoever has the disease.
    OUTCOME_RATE: Endpoint("outcome rate", "outcome rate", (OUTCOME_RATE, "lr_positive"), verifies=()),
}
ENDPOINTS = BINARY_ENDPOINTS | {AUC: Endpoint("AUC", "area under the ROC curve", (AUC, AUC), decimal=True)}
_IN_AGREEMENT = ENDPOINTS | {
    "sensitivity": replace(ENDPOINTS["sensitivity"], label="PPA", in_full="positive percent agreement"),
    "specificity": replace(ENDPOINTS["specificity"], label="NPA", in_full="negative percent agreement"),
}

# Few false positives make these good, and few false negatives the others. Each list starts with the surest guide.
_BY_FALSE_POSITIVES = ("specificity", "ppv", "lr_positive", "recall_rate", "negative_rate", "accuracy")
_BY_FALSE_NEGATIVES = ("sensitivity", "npv", "lr_negative", "detection_rate", "missed_rate")


def driving_input(endpoint: str, given: Sequence[str]) -> str:
    """Which of the values that state a test bears most on the endpoint."""
    akin = _BY_FALSE_POSITIVES if endpoint in _BY_FALSE_POSITIVES else _BY_FALSE_NEGATIVES
    return next((key for key in (endpoint, *akin, *given) if key in given), endpoint)


def named(*, agreement: bool, outcome: str = "", outcome_better: int = 1) -> Mapping[str, Endpoint]:
    """The endpoints under the names that this kind of study gives them, and the outcome in the user's own words."""
    terms = _IN_AGREEMENT if agreement else ENDPOINTS
    label = f"rate of {outcome}" if outcome else terms[OUTCOME_RATE].label
    return terms | {OUTCOME_RATE: replace(terms[OUTCOME_RATE], label=label, in_full=label, better=outcome_better)}


def partner(endpoint: str) -> str:
    first, second = ENDPOINTS[endpoint].pair
    return second if endpoint == first else first


def is_mixed(endpoints: tuple[str, ...]) -> bool:
    """Whether they are several that do not form a pair."""
    return len(endpoints) >= 2 and endpoints not in PAIRS
