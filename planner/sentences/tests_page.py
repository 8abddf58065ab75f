"""What the app's Tests and Dependence pages say of the values that were typed."""

IMPLIES = "Implies {measures}."
ATTAINABLE = "Attainable: {range}."
AS_CORRELATION = "Attainable: {range}. This is a correlation of {correlation}."

# By the group, where its share of everyone is not known.
OVERLAP_IN_EVERYONE = {
    "diseased": (
        "In {people:,} tested, both find {both} with the disease, only {first} {first_only}, and only {second} "
        "{second_only}."
    ),
    "non_diseased": (
        "In {people:,} tested, both wrongly flag {both}, only {first} {first_only}, and only {second} {second_only}."
    ),
}

# {values} is a list of the names below, or of measures.
SOURCE_OF_SOME = "{source} (only for {values})"
NAMES_OF_VALUES = {
    "prevalence": "the prevalence",
    "positive_rate": "the positive rate",
    "diseased": "the diseased",
    "non_diseased": "those without the disease",
    "auc": "the AUC",
    "sd_ratio": "the ratio of SDs",
    "spread": "the spread",
    "correlation": "the correlation",
    "consistency": "the consistency",
}
EARLIER_VALUES = "values that have since been changed"
ASK_FOR_SOURCES = "Say where these values come from?"
ONE_SOURCE = "Source: {source}"
SOURCES_GIVEN = "Sources are given"
LONGEST_SOURCE_SHOWN = 80

FAVOURS_COMPARATOR = (
    "These values favour {comparator}, the comparator, over {first}. If the two were entered the wrong way round, "
    "swap them."
)
ARM_RATIO_STAYS = "The arm ratio is against the comparator's arm, whichever test is last."
