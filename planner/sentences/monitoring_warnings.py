"""Warnings about the data at an interim."""

# Which column is which test. `taken` lists TAKEN_FOR.
TAKEN_FOR = "{column} for {test}"
COLUMNS_IN_ORDER = (
    "The columns are not named as the design's tests are, so they were taken in order: {taken}. Check that they are "
    "not swapped. To settle it, name them in the design's order with --tests."
)
ARMS_IN_ORDER = (
    "The arms are not named as the design's tests are, so they were taken in order: {taken}. Check that they are not "
    "swapped. To settle it, name them in the design's order with --arms."
)
MATCHED_BY_NAME = (
    "The data have the tests in another order than the design, so they were matched by name: {taken}. The comparator "
    "is {comparator}."
)
ORDER_AGAINST_NAMES = "The order that was given takes {taken}, but the names suggest another. Check that it is right."

# Data that are not as planned.
UNVERIFIED_LEFT_OUT = (
    "Left out {subjects} with no result of {reference}, which the design gives to everyone. That biases the answer if "
    "it depends on the tests' results."
)
RESULTS_IN_ARM = "{results} in the arm of {test}"
VERIFICATION_DIFFERS = (
    "Of the {units} with {results}, {observed} were verified, where the design has {planned}. The planned size rests "
    "on the design's rates. Find out why they differ."
)
PREVALENCE_FAR = (
    "Of the {units} with a verified status, {observed} are {adjective}, where the design expects {assumed}. Check how "
    "that column is coded, and that these are the subjects of this study."
)
UNPLANNED_CLUSTERS = (
    "Column {column} repeats: these are {units_in_clusters}. The design has no clusters, so each was counted as an "
    "independent subject, which overstates both the size reached and the evidence. Do not act on this result: give "
    "one row for each subject, or use a design with clusters. If the rows are independent, use --cluster none."
)

# Re-estimation.
REESTIMATED_EARLY = (
    "The data have only {subjects}, and the size was to be re-estimated at {planned:,}. So few give a less certain "
    "size than the plan allowed for. Wait for the rest before you act on it."
)
GROUP_BEHIND = (
    "One group has only {share} of the subjects that it was to have at the interim. So few give a less certain size "
    "than the plan allowed for. Wait for the rest before you act on it."
)
REESTIMATED_LATE = (
    "The data have {n:,} subjects, and the size was to be re-estimated at {planned:,}. The rule was applied to them "
    "all. Record that as a departure from the protocol, and do not re-estimate twice."
)
BEYOND_MOST = (
    "The data have {n:,} subjects, which is over the most that the design allows, {most:,}. There is no size left to "
    "choose. Check that the data and the design are of one study."
)
SIZE_CAPPED = "The rule has reached the most that the design allows, {most:,}. The study may fall short of its goal."
LOSS_EXCEEDED = (
    "The data have {left_out} with no usable result, and the number to enrol allows for {allowed:,} in the whole "
    "study. Go on enrolling until the usable results reach the final size."
)

# Looks.
EARLIER_LOOK_ASSUMED = (
    "One earlier look was assumed, as planned, at {sizes} {subjects}. The bound depends on it. Give its real size, or "
    "the word none, with --earlier."
)
EARLIER_LOOKS_ASSUMED = (
    "The earlier looks were assumed to be as planned, at {sizes} {subjects}. The bound depends on them. Give their "
    "real sizes, or the word none, with --earlier."
)
TAKEN_FOR_PLANNED_LOOK = (
    "This was taken to be the look that was planned at {subjects}, made late. If that one has been made already, "
    "the bound is wrong. Give the earlier sizes, or the word none, with --earlier."
)
EARLIER_IN_PROPORTION = (
    "The groups were assumed to be in their planned proportions at each earlier look that is given by its total. If "
    "they were not, give that look by its groups, as this one is {example}."
)
LOOK_UNPLANNED = (
    "This look has {share} of the information, which is far from the planned {planned}. The bound allows for that, "
    "provided that the results played no part in choosing the time."
)
EXTRA_LOOKS = (
    "This makes {taken} looks before the last, where the design has {planned}. The bounds allow for that, provided "
    "that the results played no part in adding any."
)
ENDED_EARLY = (
    "The study ends with {share} of its planned information, so it has less than the planned power. The level holds "
    "only if the results played no part in ending it."
)
BEYOND_LARGEST = (
    "The data have {subjects}, which is well over the largest size, {largest:,}. This is the last look, and it "
    "uses them all. Check that the data and the design are of one study."
)
NO_STATISTIC = (
    "These data give no z for the {measures}: a group or a result that it needs is missing, or nothing varies. A "
    "comparison with no z crosses no bound."
)
INTERVAL_DISAGREES = (
    "An interval does not agree with its z, because the planned statistic has no interval of its own. The decision "
    "follows z."
)
