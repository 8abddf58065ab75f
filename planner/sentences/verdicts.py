"""What an analysis found. `first` is compared with `second`, and `figures` lists an interval and p values."""

# Two tests, with no margin.
BETTER = "{first} has a better {measure} than {second}."
WORSE = "{first} has a worse {measure} than {second}."
NO_DIFFERENCE_SHOWN = "{first} is not shown to differ from {second} in {measure}."
NOT_SHOWN_BETTER = "{first} is not shown to be better than {second} in {measure}."
CANNOT_COMPARE = "These data cannot compare the {measure} of {first} and {second}."
# Some statistics do not rest on the plain estimates, and can point the other way.
NO_DIRECTION = (
    "The test of {first} against {second} is significant, but the estimates do not lie in its direction, so neither "
    "is shown to have the better {measure}."
)

# Two tests, with a margin.
NON_INFERIOR = "{first} is non-inferior to {second} in {measure}, at a margin of {margin}."
NOT_SHOWN_NON_INFERIOR = "{first} is not shown to be non-inferior to {second} in {measure}, at a margin of {margin}."
BETTER_BY_MARGIN = "{first} is better than {second} in {measure}, beyond a margin of {margin}."
NOT_SHOWN_BETTER_BY_MARGIN = "{first} is not shown to be better than {second} in {measure} beyond a margin of {margin}."

# The figures behind the verdict on two tests.
DIFFERENCE = "The estimates are {first_value} against {second_value}, a difference of {effect} ({figures})."
RATIO = "The estimates are {first_value} against {second_value}, a ratio of {effect} ({figures})."
DIFFERENCE_ALONE = "The difference is {effect} ({figures})."
RATIO_ALONE = "The ratio is {effect} ({figures})."
NO_FINITE_DIFFERENCE = "The difference has no finite estimate ({figures})."
NO_FINITE_RATIO = "The ratio has no finite estimate ({figures})."

# One test.
ESTIMATE = "The {measure} of {test} is {value} ({figures})."
ESTIMATE_ALONE = "The {measure} of {test} is {value}."
NO_ESTIMATE = "The {measure} of {test} cannot be estimated."
TARGET_MET = "The {measure} is shown to be better than the target of {target} ({figures})."
TARGET_NOT_MET = "The {measure} is not shown to be better than the target of {target} ({figures})."
WORSE_THAN_TARGET = "The {measure} is shown to be worse than the target of {target} ({figures})."
NO_DIFFERENCE_FROM_TARGET = "The {measure} is not shown to differ from the target of {target} ({figures})."
CANNOT_TEST_TARGET = "These data cannot test the {measure} against the target of {target}."

# One test's estimate against what it must itself reach.
MINIMUM_REACHED = "The estimate reaches the required minimum of {minimum}."
MINIMUM_NOT_REACHED = "The estimate is below the required minimum of {minimum}."
MAXIMUM_KEPT = "The estimate does not exceed the allowed maximum of {minimum}."
MAXIMUM_EXCEEDED = "The estimate is above the allowed maximum of {minimum}."
CANNOT_JUDGE_ESTIMATE = "With no estimate, the requirement of {minimum} is not met."
# By whether the target is beaten, and whether the estimate passes.
BOTH_REQUIREMENTS = {
    (True, True): "So the {measure} meets both requirements.",
    (True, False): "So the {measure} meets the target, but not the requirement on the estimate.",
    (False, True): "So the {measure} meets the requirement on the estimate, but not the target.",
    (False, False): "So the {measure} meets neither requirement.",
}

# The study as a whole, by its rule and whether that is met.
ENDPOINTS_JUDGED = {
    ("all", True): "The study meets its criterion: every endpoint had to pass, and {passed} of the {total} did.",
    (
        "all",
        False,
    ): "The study does not meet its criterion: every endpoint had to pass, and {passed} of the {total} did.",
    ("any", True): "The study meets its criterion: one endpoint had to pass, and {passed} of the {total} did.",
    ("any", False): "The study does not meet its criterion: one endpoint had to pass, and none of the {total} did.",
}
# A two-sided comparison can be significant against the new test, so these claim no success.
COMPARISONS_JUDGED = {
    ("all", True): "All {total} comparisons are significant, as the rule requires.",
    ("all", False): "The rule that all {total} comparisons be significant is not met.",
    ("any", True): "At least one of the {total} comparisons is significant, as the rule requires.",
    ("any", False): "The rule that at least one of the {total} comparisons be significant is not met.",
}

OUTCOME_DIRECTION = {"higher": "A higher rate counts as better.", "lower": "A lower rate counts as better."}

# The limit that a one-sided test turns on. `null` is "margin" or "target".
LOWER_LIMIT_ABOVE = "The lower limit, {limit}, is above the {null}."
LOWER_LIMIT_NOT_ABOVE = "The lower limit, {limit}, is not above the {null}."
UPPER_LIMIT_BELOW = "The upper limit, {limit}, is below the {null}."
UPPER_LIMIT_NOT_BELOW = "The upper limit, {limit}, is not below the {null}."
LIMIT_NOT_ADJUSTED = "The verdict follows the adjusted p value, and the interval is not adjusted."
LIMIT_AT_OTHER_LEVEL = "The verdict follows the one-sided test at {alpha}, which this interval does not invert."

# Three or more tests.
NONE_SIGNIFICANT = "None of the {total} comparisons is significant."
ONE_SIGNIFICANT = "One of the {total} comparisons is significant."
SOME_SIGNIFICANT = "Of the {total} comparisons, {count} are significant."
SOME_NOT_MADE = "These data cannot make {count} of the {total} comparisons."
NONE_MADE = "These data cannot make any of the {total} comparisons."

# All the comparisons together. `measures` is "PPV or NPV".
GLOBAL_DIFFERENCE = "The global test shows that the tests differ in {measures} ({figures})."
NO_GLOBAL_DIFFERENCE = "The global test does not show that the tests differ in {measures} ({figures})."
NO_GLOBAL_TEST = "These data give no global test."

# The items of `figures`.
INTERVAL = "{level} interval {limits}"
P = "p {value}"
ONE_SIDED_P = "one-sided p {value}"
ADJUSTED_P = "adjusted p {value}"
ADJUSTED_ONE_SIDED_P = "adjusted one-sided p {value}"
UNADJUSTED_P = "p {value} by itself"
