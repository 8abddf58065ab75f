"""What the plan says of assumptions that may be wrong: the assurance, the worst dependence and the tornado."""

ASSURANCE = (
    "If the assumptions are as uncertain as estimates from {evidence}, the assurance (the power averaged over the "
    "values that such a study leaves plausible) is {assurance}."
)
ASSURANCE_WITH_CEILING = (
    "If the assumptions are as uncertain as estimates from {evidence}, the assurance (the power averaged over the "
    "values that such a study leaves plausible) is {assurance}; no size could raise it above {ceiling}."
)
ASSURANCE_LABEL = "Assurance"
ASSURANCE_TITLE = "Assurance against size"
ASSURANCE_CAPTION = (
    "The assurance is the chance of success, allowing for unsure values. At the planned size it is {assurance}. Only "
    "a result in the planned direction counts."
)
CEILING_LABEL = "at most {value}"
CEILING_CAPTION = "No size can raise it above the chance, on this evidence, that the truth lies in that direction."

# For the blanks `range`, `worst` and `size`.
RANGE = "from {low} to {high}"
RANGE_BY_GROUP = "{first} among {diseased} and {second} among {non_diseased} {units}"
VALUE_BY_GROUP = "{first} among {diseased} and {second} among {non_diseased}"
IN_BOTH_GROUPS = "{value} in both groups"
NO_SIZE = "no attainable size"
WORST_CASE = (
    "If the {dependence} were anywhere {range}, the worst case would be {worst}, for which the formula gives {size} "
    "rather than {planned:,}."
)
WORST_CASE_AT_GIVEN_SIZE = (
    "If the {dependence} were anywhere {range}, the worst case would be {worst}, for which the formula gives {size}."
)
WORST_POWER = "The simulated power at the planned size would then be {power}."
# An axis has no room for the full name of these scales.
SHORT_SCALE_NAMES = {"fraction_of_max": "Fraction of the maximum", "discordance": "Discordance"}
DEPENDENCE_AXIS = "{dependence}, {group}"
SIZE_AXIS = "{Subjects}, by formula"
DEPENDENCE_TITLE = "Size against the dependence"
LINE_CAPTION = "The size is by formula, and before rounding up."
CONTOUR_CAPTION = (
    "Each line joins the values that need the same number of {subjects} with usable results, by formula and before "
    "rounding up."
)
WORST_MARK = "Worst case"
ASSUMED_MARK = "Assumed"

DEPENDENCE_IN_GROUP = "{dependence} among {group} {units}"
DISCORDANT_RATE_IN_GROUP = "share of all {units} that are {group} and discordant"
MOST_SENSITIVE = (
    "The size is most sensitive to the {assumption}: the formula gives {low_size} at {low} and {high_size} at {high}."
)
MOST_SENSITIVE_ONE_WAY = "The size is most sensitive to the {assumption}: the formula gives {size} at {value}."
TORNADO_TITLE = "Which assumption moves the size most"
TORNADO_AXIS = "Assumption"
TORNADO_LABEL = "{assumption}\n{low} to {high}"
LOWER_VALUE = "Lower value"
HIGHER_VALUE = "Higher value"
MOVED_ALONE = "Each assumption is moved alone, from a size of {size:,} by formula."
ACCURACY_MOVES = "A test's value moves by {swing} of its distance from 100%."
RATE_MOVES = "A rate moves by {swing} of its distance from the nearer of 0 and 100%."
LR_POSITIVE_MOVES = "An LR+ moves by {swing} of its distance from 1."
LR_NEGATIVE_MOVES = "An LR− moves by {swing} of its distance from the nearer of 0 and 1."
PREVALENCE_MOVES = "The {prevalence} moves by {swing} of its distance from the nearer of 0 and 100%."
PREVALENCE_SPANS_RANGE = "The {prevalence} moves over the stated range."
DEPENDENCE_MOVES = "The dependence moves by {swing} in correlation."
DEPENDENCE_SPANS_RANGE = "The dependence moves over the stated range."
