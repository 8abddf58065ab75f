"""The answer of an analysis or of an interim in plain words, and what to do where it is no."""

# Two tests. `measures` lists those that share the finding.
BETTER = "{first} is shown to be better than {second} in {measures}."
WORSE = "{first} is shown to be worse than {second} in {measures}."
NO_WORSE = "{first} is shown to be no worse than {second} in {measures}, within the margin."
BETTER_BY_MARGIN = "{first} is shown to be better than {second} in {measures}, by more than the margin."
NO_DIFFERENCE = "These data do not show a difference between {first} and {second} in {measures}."
NOT_BETTER = "These data do not show that {first} is better than {second} in {measures}."
MAY_BE_WORSE = "These data do not rule out that {first} is worse than {second} in {measures} by more than the margin."
NOT_BETTER_BY_MARGIN = "These data do not show that {first} beats {second} in {measures} by more than the margin."
NO_DIRECTION = "These data do not show which of {first} and {second} is the better in {measures}."
CANNOT_COMPARE = "These data cannot compare {first} and {second} in {measures}."

# Three or more.
NONE_DIFFERS = "These data do not show a difference between any two of the tests in {measures}."
NONE_SHOWN = "These data do not show what was asked of any pair of the tests in {measures}."
NONE_COMPARED = "These data cannot compare the tests in {measures}."
MANY_SHOWN = "Of the {total} comparisons between the tests, {count} give a clear result."
OTHERS_UNSETTLED = "The other comparisons are not settled."
DIFFER_TOGETHER = "With all the comparisons taken together, though, the tests are shown to differ."

# One test. `estimates` lists ESTIMATE.
ESTIMATE = "{value} for the {measure}"
ESTIMATES = "The best estimates for {test} are {estimates}."
ONE_ESTIMATE = "The best estimate for {test} is {estimates}."
NO_ESTIMATES = "These data cannot estimate the {measures} of {test}."
BEATS_TARGET = "{test} is shown to beat its target for {measures}."
BELOW_TARGET = "{test} is shown to be worse than its target for {measures}."
TARGET_NOT_SHOWN = "These data do not show that {test} beats its target for {measures}."
TARGET_NOT_TESTED = "{test} cannot be tested against its target for {measures} on these data."
MINIMUM_MET = "The estimate is as good as was required for {measures}."
MINIMUM_NOT_MET = "The estimate is not as good as was required for {measures}."

# The half-widths that a design asked for. `interval` is one of the two noun phrases.
OWN_INTERVAL = "the {measure}"
COMPARISON_INTERVAL = "the {measure} of {first} against {second}"
WIDTH_REACHED = (
    "The planned precision was reached for {interval}: the half-width is {observed}, and the goal was {planned}."
)
WIDTH_MISSED = (
    "The planned precision was not reached for {interval}: the half-width is {observed}, and the goal was {planned}."
)
NO_WIDTH = "The planned precision was not reached for {interval}, which has no interval with two ends."
POINTS = "{amount} percentage points"
PER_THOUSAND = "{amount} per 1,000"
FACTOR = "a factor of {amount}"

# What to do.
NOT_EQUAL = (
    "That does not mean that the tests are equally good. The intervals show how large a difference is still possible, "
    "and a larger study would narrow them."
)
UNSETTLED = (
    "The intervals show what is still possible. If the estimates are good enough, a larger study could settle the "
    "question."
)
SEE_WARNINGS = "The warnings say what the data lack."
TOO_WIDE = "Report the intervals as they are. Only more data would narrow them."
PLAN_IT = 'To find the size of such a study, press "Plan a study from these data".'
STRICTER_THAN_INTERVAL = (
    "An interval here clears its line, yet the answer above does not count that as shown. With several comparisons "
    "one may do so by chance, so the answer asks more of each."
)

# Under the table of estimates.
MEANINGS = {
    "auc": (
        "The AUC is the chance that someone with the disease scores as more suspicious than someone without it: 0.5 "
        "is guessing, and 1 is perfect."
    ),
    "ppv": "The PPV is the share of positive results that are right.",
    "npv": "The NPV is the share of negative results that are right.",
    "lr_positive": "The LR+ is the factor by which a positive result multiplies the odds of disease.",
    "lr_negative": "The LR− is the factor by which a negative result multiplies the odds of disease.",
}
PLAIN_ESTIMATES = "An interval holds the true values with which the data are compatible."

# An interim look.
FUTILE = "The study may stop, since it is now unlikely to show what it set out to. It may also go on as planned."
GO_ON = "Go on to {subjects}, and analyse all the data so far again then."
