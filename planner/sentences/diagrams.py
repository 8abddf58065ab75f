"""The words in the small pictures beside the app's fields."""

OF_PEOPLE = "Of {people:,}"
OF_EACH_GROUP = "Of {people:,} each"
POSITIVE = "Positive"
NEGATIVE = "Negative"

# By the group.
OVERLAP = {
    "diseased": "Of {people:,} {group}, both find {both}, only {first} {first_only}, and only {second} {second_only}.",
    "non_diseased": (
        "Of {people:,} {group}, both wrongly flag {both}, only {first} {first_only}, and only {second} {second_only}."
    ),
}

TARGET = "target {value}"
MARGIN = "margin {value}"
COMPARATOR = "comparator {value}"
ASSUMED = "assumed {value}"
