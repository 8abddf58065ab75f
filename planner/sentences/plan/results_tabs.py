"""The verdict with which each tab of the Results page opens. {name} is "prevalence", or what stands for it."""

# The size.
POWER_SIMULATED = "With {size}, the power is {power} in simulated studies."
POWER_EXACT = "With {size}, the power is {power}, counted over every possible result."
WEAKEST_POWER = "With {size}, the weakest comparison has a power of {power}."
POWER_OF_WHOLE_PROCEDURE = "Starting from {size}, and growing if need be, the study has a power of {power}."
NOTHING_TO_SHOW = "With the values as assumed there is nothing to show, so the study has no power to report."
LEVEL_KEPT = "If there is nothing to find, the risk of a false claim is {error}, in keeping with the {alpha} intended."
LEVEL_BROKEN = "If there is nothing to find, the risk of a false claim is {error}, well above the {alpha} intended."
WIDTH_MET = "With {size}, the study is as precise as you asked in {chance} of simulated studies."
WIDTH = "With {size}, the {name} is ±{width}."
NO_WIDTH = "With {size}, too many studies give no confidence interval."
COVERAGE = "The confidence interval holds the true value in {coverage} of studies."

# A wrong prevalence.
IRRELEVANT = "This answer does not depend on the prevalence."
UNKNOWN = (
    "Too little is stated to tell what another prevalence would do. Give the prevalence, and both values of each "
    "test, on the Tests page."
)
PROTECTED = "The study stays at or near its goal at any {name} from {low} to {high}."
POWER_OVER = "At a {name} of {low} to {high}, the power would be {powers}."
POWER_OVER_IN_ANALYSIS = "If the analysis used a {name} of {low} to {high}, the power would be {powers}."
POWER_OVER_MULTIPLES = "With {low} to {high} as much disease as assumed, the power would be {powers}."
WIDTH_OVER = "At a {name} of {low} to {high}, the {width_name} could reach ±{width}."
WIDTH_OVER_IN_ANALYSIS = "If the analysis used a {name} of {low} to {high}, the {width_name} could reach ±{width}."
WIDTH_OVER_MULTIPLES = "With {low} to {high} as much disease as assumed, the {width_name} could reach ±{width}."
NO_INTERVAL_SOMEWHERE = "At another {name}, the study might give no confidence interval at all."

# Other scenarios.
CHOOSE_AN_INPUT = "Choose an input below to see how the answer would change with it."
SLOW_TO_SIMULATE = "Each scenario takes about as long to simulate as the plan did, so all of them can take minutes."
SCENARIOS_SPAN = "Over {count:,} scenarios, the {answer} runs from {low} to {high}."
SCENARIOS_AGREE = "The {answer} is {value} in every scenario that has one."
BY_FORMULA = "That is by formula, which can differ from the checked answer above."
# Noun phrases for {answer}.
ANSWERS = {
    "enrol": "number to enrol",
    "power": "power",
    "least_power": "power of the weakest comparison",
    "half_width": "half-width",
}
CHANCE_OF_PASSING = "chance of passing"
DETECTABLE = "detectable {measure}"
NO_SCENARIO = "None of these scenarios has an answer. The table says why."

# Stages.
REESTIMATED = (
    "Check the size once {first} have usable results. The number to enrol starts at {enrol}, and can rise to {most}."
)
LOOKS = (
    "Analyse the study when {sizes} {subjects} have usable results, and stop if the answer is already clear. If your "
    "assumptions are right, it ends at {mean} on average, and never goes beyond {most}."
)

# Clusters. {effect} is such as "1.72".
CLUSTERS = (
    "{Units} from one {subject} are alike, so the study needs {effect} times as many {units} as it would if each came "
    "from a different {subject}."
)
CLUSTERS_AT_MOST = (
    "{Units} from one {subject} are alike, so the study needs up to {effect} times as many {units} as it would if "
    "each came from a different {subject}."
)

# Other assumptions.
TAKEN_AS_CERTAIN = (
    "The answer takes your assumed values as certain. Say below how sure they are, to see what is at risk."
)
ASSURANCE = "Allowing for how unsure your assumed values are, the chance of success is {assurance}, not {power}."
ASSURANCE_ALONE = "Allowing for how unsure your assumed values are, the chance of success is {assurance}."
FIRMER_VALUES = "Firmer values, or a larger study, would raise it."
WORST_POWER = "At the least favourable dependence in your range, the power would be {power}."
WORST_CASE = "The plot below shows the size that each dependence in your range would need."
MATTERS_MOST = "The assumption that matters most is the {assumption}, so check that one first."

# Cost.
NO_PRICES = "Give your prices below to see what the study would cost."
COST = "Enrolling {size} will cost {total}."

# Methods. {method} is such as "the score test".
NOT_COMPARED = "The study will use {method}. Tick the box to see how other methods would do."
NOTHING_TO_COMPARE = "The study will use {method}, and no other method was compared with it."
INTERVALS_COMPARED = "The study will use {method}. The table sets it beside the others."
METHOD_IS_SOUND = "Keep {method}: it does not make false claims too often in this study."
CHANGE_THE_METHOD = (
    "The planned method makes false claims too often in this study. Choose one without a † on the Hypothesis page."
)
NO_SOUND_METHOD = "Every method here makes false claims too often, or often gives no result. See the warning above."

# Under sizes that are not the recommended one.
SIZES_BY_FORMULA = (
    "The sizes on this tab are by formula. With your own values it gives {formula:,}, where the checked size is {n:,}."
)
SIZES_BY_FORMULA_AFTER_LOSS = (
    "The sizes on this tab are by formula, and count {subjects} with usable results. With your own values the formula "
    "gives {formula:,}, where the checked size is {n:,} ({enrol:,} to enrol)."
)

# The fold.
DETAIL = "For the statistician"
