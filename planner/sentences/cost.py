"""What the study costs, and what the cheapest allocation saves. The tables are by the key of the allocation."""

PRICES = {
    "case": "{price} per case",
    "control": "{price} per control",
    "subject": "{price} per {subject} tested",
    "verification": "{price} per reference standard",
}
TOTAL_AT_PRICES = "At {prices}, enrolling {size} will cost {total}."
TOTAL = "Enrolling {size} will cost {total}."

CHOSEN = {
    "controls_per_case": "The ratio of controls to cases was chosen to minimise the cost by formula, at {prices}.",
    "verification": "The verification rates were chosen to minimise the cost by formula, at {prices}.",
}
CHOSEN_WITH_FLOOR = {
    "controls_per_case": (
        "The ratio of controls to cases was chosen to minimise the cost by formula, at {prices}, with at least "
        "{fewest} in each group."
    ),
    "verification": (
        "The verification rates were chosen to minimise the cost by formula, at {prices}, with at least {fewest} "
        "verified in each pattern of results that is used, or all of it."
    ),
}
# What it is compared with, for the blank `plain`.
PLAIN = {"controls_per_case": "equal groups", "verification": "full verification"}
SIMULATED = {
    "less": "In simulation this costs {share} less than {plain}, which would need {size}.",
    "more": "In simulation this costs {share} more than {plain}, which would need {size}.",
    "same": "In simulation this costs about the same as {plain}, which would need {size}.",
}
EXACT = {
    "less": "This costs {share} less than {plain}, which would need {size}.",
    "more": "This costs {share} more than {plain}, which would need {size}.",
    "same": "This costs about the same as {plain}, which would need {size}.",
}

HEADER = ("Allocation", "Size", "Cost")
CHEAPEST = "Cheapest by formula"
NOTE = "Each size was found as the plan's was, for the same goal. These costs are before the allowance for loss."
