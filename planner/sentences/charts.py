"""The titles, labels and captions of the plots that every plan has."""

SUBJECTS = "{Subjects} with usable results"
FORMULA = "Formula"
SIMULATION = "Simulation"
EXACT = "Exact"
GOAL = "goal {value}"
ALPHA = "alpha {value}"
ASSUMED = "assumed"
TRUE = "true"
BARS = "Bars are 95% Monte Carlo intervals, and may be smaller than the points."

POWER_AGAINST_SIZE = "Power against size"
WIDTH_AGAINST_SIZE = "Half-width against size"
LINE_AND_SAWTOOTH = "The smooth line is the large-sample formula, and the jagged one the exact power."
LINE_AND_SUMS = "The line is the large-sample formula and the points are exact sums."
LINE_AND_SIMULATIONS = "The line is the large-sample formula and the points are simulations."

POWER_AGAINST_PREVALENCE = "Power against the {prevalence}"
WIDTH_AGAINST_PREVALENCE = "Half-width against the {prevalence}"
WRONG_IN_ANALYSIS = "With {size}, when the analysis uses a wrong {prevalence}."
NOT_AS_ASSUMED = "With {size}, when the {prevalence} is not as assumed."
FIXED_FORMULA = "Formula, fixed size"
FIXED_SIMULATION = "Simulation, fixed size"
REESTIMATED_SIMULATION = "Simulation, re-estimated"

BIAS_AND_COVERAGE = "Bias and coverage"
BIAS = "Bias of {measure} (points)"
COVERAGE = "Coverage of {measure}"
BIAS_CAPTION = (
    "Bias is the mean estimate less the true value, in percentage points. Coverage is how often the {level} "
    "confidence interval holds the true value."
)
