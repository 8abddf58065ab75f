"""The headings, labels and notes of a plan's tables."""

MONTE_CARLO_ERROR = "± is one Monte Carlo standard error (the simulation's own), in percentage points."
EXACT_SUMS = "These are exact sums, with no Monte Carlo error."
HIGHEST_NULL = (
    "The type I error is the highest of the nulls tried, each of which is one way for the null hypothesis to be true."
)
TYPE_I_ERROR_MEANING = "The type I error is the risk of a false claim, where there is nothing to find."
MEASURE_OF_TEST = "{measure} of {test}"

POWER = "Power"
SIMULATED_POWER = "Simulated power"
EXACT_POWER = "Exact power"
FORMULA_POWER = "Formula power"
WEAKEST_POWER = "Power of the weakest comparison"
JOINT_POWER = "Joint power"
TYPE_I_ERROR = "Type I error"
NOT_ANALYSED = "Studies that cannot be analysed"
CHANCE_OF_GOAL = "Chance of meeting the goal"
COVERAGE = "Holds the true value in"
REPLICATES = "Replicates"
SEED = "Seed"

# The smallest detectable effect.
DETECTABLE = "Smallest detectable effect"
VALUE = "Value"
OTHERS_STAY = "Every other assumption stays."
NONE_DETECTABLE = (
    'Where the table says "none", no value of that measure alone gives a power of {goal}. At the assumed values the '
    "power is {power}."
)

# The sizes side by side.
GIVEN_SIZE = "At the given size"
RECOMMENDED = "Recommended"
FORMULA_SIZE = "Formula's size"
CALIBRATED = "Calibrated"
NOMINAL_LEVEL = "Nominal level"
SUBJECTS = "{Subjects}"
CASES = "Cases"
CONTROLS = "Controls"
IN_ARM = "In arm {number}, {test}"
VERIFIED = "Verified, expected"
CALIBRATED_NOTE = "The calibrated test is run at a lower nominal level, so that its type I error is at most {alpha}."
FORMULA_GIVES = "The formula gives a power of {power} with {size}."
FORMULA_GIVES_THE_WEAKEST = "The formula gives the weakest comparison a power of {power} with {size}."

MEAN_SUBJECTS = "{Subjects}, on average"
WITH_REESTIMATION = "Re-estimated"
FIXED_FORMULA_SIZE = "Formula's size, fixed"
FORMULA_IS_FIXED = "The formula is for a fixed size, without re-estimation."
ONLY_RECOMMENDED_OVER_RANGE = "At the formula's size, the nulls were tried only at the assumed {prevalence}."

# With a wrong prevalence.
SAME_VERDICT = (
    "The simulated studies give the same verdicts whichever {prevalence} is used. The formula moves only because it "
    "works on the scale of the predictive values."
)
FIXED_POWER = "Power, fixed size"
REESTIMATED_POWER = "Power, re-estimated"
AT_FIXED_SIZE = "At a fixed size"
GOAL_MET = "Goal met"
MEAN_SIZE = "Mean size"

# Half-widths, by the unit in which they are shown.
WIDTH_IN_POINTS = "{width}, percentage points"
WIDTH_PER_THOUSAND = "{width}, per 1,000"
WIDTH_ON_LOG_SCALE = "{width}, log scale"
WIDTH_OF = "{width} of the {measure}"
ENDPOINT = "Endpoint"
WIDTH_GOAL = "Goal"
SIZE_ALONE = "Size for this alone"
WIDTHS_NOTE = "The half-widths are with {size}. The endpoint that sets the size is marked."
WIDTH_ERROR = "No half-width has a Monte Carlo standard error (the simulation's own) above {error}."

# Expected numbers.
EXPECTED_AMONG = "Expected among {size}"
EXPECTED_AFTER_LOSS = "Expected among {size} after loss"
NUMBER = "Number"
POSITIVE = "Positive on {test}"
TRUE_POSITIVE = "Positive on {test}, and {status}"
NEGATIVE = "Negative on {test}"
FALSE_NEGATIVE = "Negative on {test}, and {status}"
DISCORDANT = "On {whom} the tests disagree"
DISCORDANT_IN_GROUP = "On {whom} the tests disagree, and {status}"
RESTS_ON = "The comparison rests on the {status} {units} on {whom} the tests disagree: about {count} are expected."
AS_EXPECTED = "If the study comes out as expected"
ESTIMATE = "Estimate"
INTERVAL_AT_LEVEL = "{level} interval"
AT_PLANNED_SIZE = "They are for the planned size, before any re-estimation."
SCORE_INTERVALS = "These are score intervals, from the expected counts, which need not be whole numbers."
EXACT_INTERVALS = "These are exact intervals, from the expected counts, which need not be whole numbers."

# Several comparisons.
COMPARISON = "Comparison"
OWN_POWER = "This is each comparison's own power with {size}."

# The methods compared.
METHOD = "Method"
INTERVAL = "Interval"
FALSE_CLAIMS = "False claims"
FALSE_CLAIMS_NOTE = "False claims are how often a method finds an effect where there is none: its type I error."
NO_RESULT = "No result"
SIZE_NEEDED = "Size needed"
SAME_STUDIES = "All methods were applied to the same studies of {size}. The planned one is marked."
OFTEN_NO_RESULT = "A method that often gives no result has a low error for that reason alone."
LIBERAL = "† This method makes false claims too often, so its power is not a fair gain."

# Estimates under a wrong prevalence.
PREVALENCE_USED = "Prevalence used"
ESTIMATION_COLUMNS = ("{measure} bias", "{measure} error", "{measure} coverage")
WORST_TEST = "Each figure is that of the test which fares worst."
ESTIMATION = (
    "Bias is in percentage points, and error is the root mean squared error relative to the true value. No Monte "
    "Carlo standard error exceeds {error} points."
)
