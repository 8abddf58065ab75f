"""A study whose size is re-estimated part way: in the paragraph, and as text for its protocol."""

from dataclasses import dataclass

# In the paragraph. {what} is such as "the prevalence and the dependence".
DEPENDENCE = "the dependence"
SHARE_POSITIVE = "the share of positive results"
SHARE_NEGATIVE = "the share of negative results"
DETECTION = "the rate of detection"
PLANNED_FOR_POWER = "At a fixed size, a power of {goal} requires {size}."
PLANNED_FOR_WIDTH = "At a fixed size, keeping {intervals} within {width} in {share} of studies requires {size}."
SUMMARY = (
    "After {first} we will re-estimate {what}, blind to which test is better, and may raise the size to at most {most}."
)
SUMMARY_OF_ONE_TEST = (
    "After {first} we will re-estimate {what}, blind to the test's accuracy, and may raise the size to at most {most}."
)
GUARDS_THE_COUNT = "This guards the number of results behind the predictive value, not the value itself."
INCLUDED = "The answer allows for this re-estimation."
PLANNED_SIZE = "a planned size of {size}"
MOST_TO_ENROL = "Re-estimation could raise that to at most {most}."
RULE_IN_BRIEF = (
    "The final size is {planned} times the ratio of the formula's sizes at the blinded estimates and at the assumed "
    "values (after {sources}), but never under {planned}."
)
COUNT_RULE_IN_BRIEF = (
    "The final size is the planned one, scaled to keep the expected number of results behind the predictive value, "
    "and is never under {planned}."
)
MEAN_SIZE = "If the assumptions are right, the final size averages {mean}."
WHOLE_PROCEDURE = "The simulations ran the whole procedure, re-estimation included."
FIXED_POWER_FOUND = "The planned size is that of the fixed design, whose power there is {power}."
FOR_A_FIXED_SIZE = "That is for a fixed size."
HEADLINE = "The size is re-estimated after {first}, and the number to enrol may then rise to at most {most}."
ROW = "Re-estimation"
CELL = "Of {what}, blind, after {at} of the planned size; up to {most} times that size"
FLOW = "The size is the planned one, which re-estimation may raise."
CURVE = "They are for a fixed size, without re-estimation."
SIZES_ARE_FIXED = "The sizes here are those of a fixed design, before any re-estimation."
SEARCH = "The planned size is the one that the fixed design needs. The whole procedure was then simulated from it."

# The protocol.
HEADING = "Re-estimating the size"
WHEN = (
    "When. The size will be re-estimated once, when {first} have usable results, of the {planned} that are planned. "
    "No hypothesis is tested then."
)
ENROLLED_BY_THEN = "With the expected loss, about {enrol} will have been enrolled."


@dataclass(frozen=True)
class Count:
    """One kind of count that stands for the prevalence. {assumed} is its assumed share, as a proportion."""

    what: str
    estimate: str
    # Of the table's first column.
    heading: str


_PREVALENCE_ESTIMATE = (
    "The {name} is estimated as (count + {assumed}) / ({among} + 1), which adds one subject at the assumed value."
)
_SHARE_ESTIMATE = (
    "Their share is estimated as (count + {assumed}) / ({among} + 1), which adds one subject at the assumed share."
)
DISEASED = Count(
    what="The data monitor counts the subjects who {predicate}.",
    estimate=_PREVALENCE_ESTIMATE,
    heading="Number {status} among {among}",
)
DISEASED_PARTLY_VERIFIED = Count(
    what=(
        "The count is the number of subjects who {predicate}, as maximum likelihood estimates it: in each pattern of "
        "test results, the unverified are shared out as the verified are. It need not be a whole number."
    ),
    estimate=_PREVALENCE_ESTIMATE,
    heading="Estimated number {status} among {among}",
)
FOUND = Count(
    what="The data monitor counts the subjects whom {reference} has shown to {predicate}.",
    estimate=_SHARE_ESTIMATE + " The assumed {name} is multiplied by that share over {assumed}.",
    heading="Number found {status} among {among}",
)
DETECTED = Count(
    what="The data monitor counts the subjects who have a positive result and were then shown to {predicate}.",
    estimate=_SHARE_ESTIMATE + " Each assumed detection rate is multiplied by that share over {assumed}.",
    heading="Number detected among {among}",
)
POSITIVES = Count(
    what="The data monitor counts the positive results of the test, whatever {reference} shows.",
    estimate=_SHARE_ESTIMATE,
    heading="Positive results among {among}",
)
NEGATIVES = Count(
    what="The data monitor counts the negative results of the test, whatever {reference} shows.",
    estimate=_SHARE_ESTIMATE,
    heading="Negative results among {among}",
)
WHAT_IS_COUNTED = "What is counted."
POOLED = "The arms are pooled."
DISCORDANT = (
    "In each group by {reference}, the monitor counts the subjects on whom the two tests disagree, but not which test "
    "was right. Their share is estimated as (count + assumed share) / (subjects in the group + 1), and kept within "
    "what tests of the assumed accuracy can attain. The assumed share is {shares}."
)
SHARE_IN_GROUP = "{share} among {status} subjects"
DISCORDANT_PARTLY_VERIFIED = "Where subjects are unverified, these counts are the maximum-likelihood estimates."
DISCORDANT_HEADING = "Tests disagree, among {among} {status}"
BLIND = "Nothing that shows which test is better is reported."
BLIND_OF_ONE_TEST = "No estimate of the test's accuracy is reported."

RULE = (
    "The rule. The final size is {planned} × (the formula's size at the estimates) / (the formula's size at the "
    "assumed values), rounded up."
)
DENOMINATOR = "The second of these is {size}."
KEEPS_THE_POWER = "The formula is solved for the power that it gives the planned size at the assumed values."
KEEPS_THE_WIDTH = "The formula is solved for the half-width that it gives the planned size at the assumed values."
HELD = "The assumed {held} are held."
HELD_ALONE = "The assumed {held} is held."
FALSE_POSITIVES_HELD = "The assumed rates of false positives are held."
COUNT_RULE = "The rule. The final size is {planned} × {assumed} / (the estimated share), rounded up."
COUNT_RULE_OF_BOTH = (
    "The rule. The final size is {planned} times the larger of {assumed} / (the estimated share) and "
    "(1 − {assumed}) / (1 − the estimated share), rounded up."
)
VALUE_IS_HELD = (
    "The assumed predictive value is held. So this guards the number of results on which it rests, and not the value "
    "itself: if another {name} has moved the value toward its target, the power is not restored."
)
LIMITS = "The final size is never under {planned} nor over {most}."
IF_FALSE = "If the hypothesis would be false at the estimates, it is {most}."
FINAL_ANALYSIS = (
    "The final analysis. All subjects, from before and after the interim, are analysed together by the planned test "
    "at the planned level."
)
FINAL_INTERVAL = (
    "The final analysis. All subjects, from before and after the interim, are analysed together, with the planned "
    "interval."
)
TOOL = (
    "Given this design and the data so far, the command “pvplanner interim” or the app's Data page works out the "
    "final size."
)
AFTER = "This adapts published work ({sources})."
DEPENDENCE_IS_A_CHOICE = (
    "The estimate of the dependence rests on few subjects. It helps where the guess was too high, but can cost some "
    "power where the guess was right, so it is a choice and not the default."
)

# The table from the count to the size.
FINAL_SIZE = "Final size"
TO_ENROL = "To enrol"
EXPECTED_COUNT = "About {count} are expected."
SELECTION = "The table has a selection of counts. For any other, use the rule."
OTHER_COUNTS = "For a count outside the table, use the rule."
DEPENDENCE_AS_ASSUMED = "The table takes the dependence as assumed, so the real final size may differ."
OTHER_GROUP_AS_ASSUMED = (
    "The table is for a group of the expected size, with all else as assumed, so the real final size may differ."
)

# What to expect.
IF_RIGHT = "If the assumptions are right"
VALUE = "Value"
MEAN = "Final size, on average"
MEDIAN = "Final size, median"
MIDDLE_HALF = "Final size, in the middle half of studies"
NINE_IN_TEN = "Final size, in nine studies of ten"
UNCHANGED = "Chance that it stays at {planned}"
AT_MOST = "Chance that it reaches {most}"
POWER = "Power, with re-estimation"
FIXED_POWER = "Power, at a fixed size of {planned}"
CHANCE = "Chance of meeting the goal, with re-estimation"
FIXED_CHANCE = "Chance of meeting the goal, at a fixed size of {planned}"
TYPE_I_ERROR = "Type I error, with re-estimation"
SIMULATED_WHOLE = "Each simulated study ran the whole procedure. Sizes count subjects with usable results."
