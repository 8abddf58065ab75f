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
