"""What an interim analysis found: the new size, or the decision at a look."""

# Which data were read. `taken` lists TAKEN_FOR.
TAKEN_FOR = "{column} for {test}"
COLUMNS = "The columns taken were {taken}."
COLUMN = "The column taken was {taken}."
ARMS = "The arms taken were {taken}."
COMPARATOR = "The comparator is {test}."
REFERENCE = "The results of {reference} are those of {column}."
NO_TESTS_READ = "No result of a test was read, so every subject counts as having usable ones."

# The new size.
SIZE_STAYS = "The size stays as planned, at {n:,} subjects with usable results."
SIZE_RISES = "The size rises from the planned {planned:,} to {n:,} subjects with usable results."
SIZE_PASSED = (
    "The rule gives {rule:,} subjects with usable results. The study has already passed that, so its size is the "
    "{n:,} that it has."
)
GROUP_PASSED = (
    "The rule gives {rule:,} subjects with usable results. A group has already passed its part of that, which brings "
    "the size to {n:,}."
)
STILL_NEEDED = "With {so_far:,} so far, the study needs {more:,} more."
NONE_NEEDED = "No more are needed."
ENROL = "To allow for a loss of {loss}, enrol {enrol:,} in all."
RULE = (
    "The new size is the planned one, times the formula's size at these estimates over its size at the assumptions, "
    "with sensitivity and specificity held. It is never under {planned:,} nor over {most:,}."
)
RULE_FOR_COUNT = (
    "The new size is the planned one, times the assumed over the estimated share. That guards the count on which the "
    "predictive value rests, and not the value. It is never under {planned:,} nor over {most:,}."
)
BLIND = (
    "Nothing here shows how accurate any test is. At the end, all subjects are analysed together, by the planned "
    "method at the planned level."
)
ONE_MORE = "Each estimate counts one more subject, at the assumed value."
KEPT_ATTAINABLE = "A share who disagree is kept within what tests of the assumed accuracy can attain."
ESTIMATED_COUNTS = "Counts are as maximum likelihood estimates them, had everyone been verified."
# The rows of the estimates, by who is counted.
COUNTED = {
    "diseased": "Subjects {group}",
    "found": "Subjects found {group}",
    "positives": "Subjects with a positive result",
    "negatives": "Subjects with a negative result",
}
DISAGREE = "The tests disagree, among those {group}"

# The decision at a look.
SUCCESS_EARLY = "The study may stop for success."
SUCCESS_AT_END = "The study ends in success."
OPPOSITE_EARLY = "The study may stop, but not for success: the result is against the planned direction."
OPPOSITE_AT_END = "The study ends without success: the result is against the planned direction."
FUTILE = "The study may stop for futility."
NOT_BINDING = "That bound does not bind: the study may also go on, with no harm to its type I error."
CONTINUE = "The study continues."
FAILURE = "The study ends without success."

# One test against its target. Two tests have those of `verdicts`.
TARGET_MET = "The {measure} of {test} is better than the target of {target}."
WORSE_THAN_TARGET = "The {measure} of {test} is worse than the target of {target}."
TARGET_NOT_MET = "The {measure} of {test} is not shown to be better than the target of {target}."
NO_DIFFERENCE_FROM_TARGET = "The {measure} of {test} is not shown to differ from the target of {target}."
CANNOT_TEST_TARGET = "These data cannot test the {measure} of {test} against the target of {target}."

# The figures behind the decision.
OVER_BOUND = "At {share} of the information, z is {z}, which is over the bound of {bound}."
NOT_OVER_BOUND = "At {share} of the information, z is {z}, which is not over the bound of {bound}."
UNDER_LOWER_BOUND = "At {share} of the information, z is {z}, which is under the lower bound of {bound}."
BETWEEN_BOUNDS = "At {share} of the information, z is {z}, which is between the bounds of {lower} and {bound}."
UNDER_FUTILITY = "At {share} of the information, z is {z}, which is under the futility bound of {bound}."
WEAKEST = "Each of the {total} comparisons must be over the bound at one look, and this is the weakest."
STRONGEST = "Any one of the {total} comparisons will do, and this is the strongest."
FURTHEST_AGAINST = "Of the {total} comparisons, this is the furthest against the planned direction."
NEXT_LOOK = "The next look is planned at {subjects}."
LAST_LOOK = "The last look is planned at {subjects}."
IF_IT_ENDS = (
    "If no more {subjects} will come, repeat this look as the last one, which spends all the alpha that is left."
)
GIVE_EARLIER = "For the earlier sizes at that look, give {sizes}."

REPEATED = (
    "The method is {method}. A z is positive in the planned direction. The repeated {level} interval is at this "
    "look's nominal level, and holds whenever the study stops."
)
NOT_IMPUTED = "The estimates are those of maximum likelihood. The interval and z rest on the imputations."
ESTIMATE_FLATTERS = "An estimate from a study that stops early tends to overstate what it found."
SOME_COMPARISONS = "These are the {shown} of the {total} comparisons that are nearest to deciding."
SPENDING = (
    "A {sides} alpha of {alpha} is spent by Lan and DeMets's function of the {spending} type, at the share of the "
    "information that was really reached."
)
ALPHA_SPLIT = "Each comparison has an alpha of {alpha}, by Bonferroni's rule."
CALIBRATED = "The plan's calibration lowered alpha from {alpha}."
IN_CLUSTERS = "The information is counted in {clusters}, and z allows for the likeness of the {units} of each."
SLOWEST_GROUP = "That share is the smallest among the groups that the endpoints need."
LAST_SPENDS_ALL = "The last look spends all that is left."
