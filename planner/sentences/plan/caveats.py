"""The warnings that bear on the number, as every form of the paragraph gives them."""

LIBERAL = "This test is liberal here: its type I error reaches {error}, above the nominal level of {alpha}."
LIBERAL_IN_PLAIN_WORDS = (
    "If there is nothing to find, this statistical test makes a false claim in up to {error} of studies, above the "
    "{alpha} intended."
)
# {size} is such as "600 subjects" or "600 subjects (667 to enrol)".
DEFAULT_SIZE = "With {method}, whose error is {error}, the study would need {size}."
DEFAULT_POWER = "With {method}, whose error is {error}, these {size} would give a power of {power}."
CALIBRATED_SIZE = "Run at a nominal level of {nominal}, it keeps its error within {alpha}, and needs {size}."
CALIBRATED_POWER = "Run at a nominal level of {nominal}, it keeps its error within {alpha}, with a power of {power}."
CALIBRATED_WITH_READERS = (
    "With {readers} readers, and run at a nominal level of {nominal}, it keeps its error within {alpha}, and needs "
    "{size}."
)

LOW_COVERAGE = "At this size the interval holds the true value in only {coverage} of studies."
THIN_COUNTS = "Some counts will be thin: we expect only {count}."
NOT_ESTIMABLE = "In {share} of studies the test cannot be computed, which is counted against the power."
TABLES_ALTERED = "Sparse tables were discarded or filled in, so a real study may have less power."

# {null} is "margin" or "target".
PREVALENCE_RISK = "A wrong prevalence could raise the type I error to {error}, because of the {null}."
PREVALENCE_RISK_UNKNOWN = "A wrong prevalence could raise the type I error, because of the {null}."

CANNOT_SUCCEED = "This study cannot succeed: even a perfect result for the {measure} would not be significant."
CANNOT_SUCCEED_OF_TRIALS = (
    "This study cannot succeed: even {trials} of {trials} correct would not show that the {measure} beats {target}."
)
SMALLEST = "A perfect result would need {size}."
SMALLEST_OF_TRIALS = "A perfect result would need {trials} of {trials}, and so {size}."
ADEQUATE = "With the values as assumed, {size} give a power of {power}."
